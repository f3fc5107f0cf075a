//! The options and their defaults. validation.rs checks them.

use serde_json::Value;

/// The valid values of each option. The first is the default.
pub const CHOICES: [(&str, &[&str]); 5] = [
    ("loops", &["own", "inherited", "off"]),
    ("lookups", &["inherited", "own", "minimal", "off"]),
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

impl Policy {
    /// This policy, with the options that `layer` has. They have been checked.
    pub fn under(self, layer: &Value) -> Self {
        Self {
            loops: choice_in(layer, "loops").unwrap_or(self.loops),
            lookups: choice_in(layer, "lookups").unwrap_or(self.lookups),
            order: choice_in(layer, "order").unwrap_or(self.order),
        }
    }
}

pub struct Settings {
    pub policy: Policy,
    pub mode: &'static str,
    pub helpers: &'static str,
    /// The specifier that imported helpers come from, if it is not `ownkey/runtime`.
    pub runtime: Option<String>,
    /// No layer of the options has `helpers`.
    pub has_default_helpers: bool,
    pub senders: Vec<String>,
    /// Settings for single sites, each with a `line` and a `column`. They win over comments.
    pub sites: Vec<Value>,
}

impl Settings {
    /// Each option comes from the last of the `layers` that has it. They have been checked.
    pub fn of(layers: &[&Value]) -> Self {
        let given = |name: &str| layers.iter().rev().find_map(|layer| layer.get(name));
        let choice = |name| {
            layers.iter().rev().find_map(|layer| choice_in(layer, name)).unwrap_or(choices(name)[0])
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
            runtime: None,
            has_default_helpers: given("helpers").is_none(),
            sites: Vec::new(),
        }
    }
}

fn choice_in(layer: &Value, name: &str) -> Option<&'static str> {
    choices(name).iter().copied().find(|choice| layer[name] == *choice)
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
