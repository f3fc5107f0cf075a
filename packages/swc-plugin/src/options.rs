//! The options, their defaults and their validation.

use serde_json::{Map, Value};

/// The valid values of each option. The first is the default.
const CHOICES: [(&str, &[&str]); 5] = [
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
    pub include: Option<Vec<String>>,
    pub exclude: Option<Vec<String>>,
}

/// Checks users' options and fills in the defaults.
pub fn resolve_options(json: Option<&str>) -> Result<Settings, String> {
    read(json.unwrap_or("{}")).map_err(|problem| format!("ownkey: {problem}"))
}

fn read(json: &str) -> Result<Settings, String> {
    let Ok(Value::Object(given)) = serde_json::from_str(json) else {
        return Err("the options must be an object.".into());
    };
    let names: Vec<&str> =
        CHOICES.iter().map(|(name, _)| *name).chain(["senders", "include", "exclude"]).collect();
    if let Some(name) = given.keys().find(|name| !names.contains(&name.as_str())) {
        return Err(unknown_option(name, &names));
    }
    let choice =
        |name| given.get(name).map_or(Ok(choices(name)[0]), |value| valid_value(name, value));
    Ok(Settings {
        policy: Policy {
            loops: choice("loops")?,
            lookups: choice("lookups")?,
            order: choice("order")?,
        },
        mode: choice("mode")?,
        helpers: choice("helpers")?,
        senders: senders(&given)?,
        include: globs(&given, "include")?,
        exclude: globs(&given, "exclude")?,
    })
}

/// Names as they stand before a call's parentheses: `send`, or `bridge.send`.
fn senders(given: &Map<String, Value>) -> Result<Vec<String>, String> {
    let Some(value) = given.get("senders") else { return Ok(Vec::new()) };
    let is_letter = |c: char| c.is_ascii_alphanumeric() || "_$".contains(c) || !c.is_ascii();
    let is_word = |word: &str| !word.is_empty() && word.chars().all(is_letter);
    let name =
        |each: &Value| each.as_str().filter(|name| name.split('.').all(is_word)).map(String::from);
    value.as_array().and_then(|list| list.iter().map(name).collect()).ok_or_else(|| {
        "\"senders\" must be an array of function names, such as [\"runInBrowser\"].".into()
    })
}

fn globs(given: &Map<String, Value>, name: &str) -> Result<Option<Vec<String>>, String> {
    let Some(value) = given.get(name) else { return Ok(None) };
    let list = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    list.iter()
        .map(|glob| glob.as_str().filter(|glob| !glob.is_empty()).map(String::from))
        .collect::<Option<_>>()
        .map(Some)
        .ok_or_else(|| format!("\"{name}\" must be a glob or an array of globs."))
}

fn choices(name: &str) -> &'static [&'static str] {
    CHOICES.iter().find(|(option, _)| *option == name).map_or(&[], |(_, valid)| valid)
}

pub fn unknown_option(name: &str, valid: &[&str]) -> String {
    format!("unknown option {}. Valid options: {}.", Value::from(name), valid.join(", "))
}

/// The choice that `value` names, or why it names none.
pub fn valid_value(name: &str, value: &Value) -> Result<&'static str, String> {
    let valid = choices(name);
    valid.iter().copied().find(|choice| value.as_str() == Some(choice)).ok_or_else(|| {
        format!("invalid value {value} for \"{name}\". Valid values: {}.", valid.join(", "))
    })
}
