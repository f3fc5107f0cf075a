//! The options and their defaults. validation.rs checks them.

use serde_json::Value;

/// The valid values of each option. The first is the default.
pub const CHOICES: [(&str, &[&str]); 5] = [
    ("loops", &["own", "inherited", "off"]),
    ("lookups", &["inherited", "own", "off"]),
    ("order", &["standard", "sorted"]),
    ("mode", &["enforce", "report"]),
    ("helpers", &["inline", "import"]),
];

/// The options that a comment can override.
#[derive(Clone, Copy)]
pub struct Policy {
    pub loops: &'static str,
    pub lookups: &'static str,
    pub order: &'static str,
}

pub struct Settings {
    pub policy: Policy,
    pub mode: &'static str,
    pub helpers: &'static str,
    pub senders: Vec<String>,
}

impl Settings {
    /// Each option comes from the last of the `layers` that has it. They have been checked.
    pub fn of(layers: &[&Value]) -> Self {
        let given = |name: &str| layers.iter().rev().find_map(|layer| layer.get(name));
        let choice = |name| {
            let valid = choices(name);
            let value = given(name).and_then(Value::as_str);
            valid.iter().copied().find(|choice| Some(*choice) == value).unwrap_or(valid[0])
        };
        let senders = given("senders").map(texts_of).unwrap_or_default();
        Self {
            policy: Policy {
                loops: choice("loops"),
                lookups: choice("lookups"),
                order: choice("order"),
            },
            mode: choice("mode"),
            helpers: choice("helpers"),
            senders: senders.into_iter().map(String::from).collect(),
        }
    }
}

pub fn choices(name: &str) -> &'static [&'static str] {
    CHOICES.iter().find(|(option, _)| *option == name).map_or(&[], |(_, valid)| valid)
}

/// The items of an array, or else the value alone.
pub fn items_of(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

pub fn texts_of(value: &Value) -> Vec<&str> {
    items_of(value).iter().filter_map(Value::as_str).collect()
}
