//! Checks options, and says what the first mistake in them is.

use serde_json::Value;

use super::globs::{alternatives_of, is_absolute};
use super::options::{CHOICES, choices, items_of};

const SELECTION: [&str; 5] = ["senders", "include", "exclude", "overrides", "packages"];

const PACKAGE_ENTRY: &str =
    r#"the name of a package or a pattern, such as "minimist", "@scope/*" or "!core-js""#;

/// A plugin cannot read what a package depends on.
const WITHOUT_DEPENDENCIES: &str =
    r#"given through loadOptions() or the Babel plugin's "config", since it ends in "...""#;

pub fn check(options: &Value) -> Result<(), String> {
    check_object(
        options,
        &names(&[], &["root", "workspaces", "sites", "folders", "runtime", "cacheKey"]),
        "",
    )
}

/// The keys of an object. One without `last` keys is an override, and selects no files itself.
fn names(first: &[&'static str], last: &[&'static str]) -> Vec<&'static str> {
    let selection = if last.is_empty() { &[][..] } else { &SELECTION };
    [first, &CHOICES.map(|(name, _)| name), selection, last].concat()
}

fn check_object(value: &Value, valid: &[&str], path: &str) -> Result<(), String> {
    let Some(object) = value.as_object() else { return must(false, path, "an object") };
    if let Some(name) = object.keys().find(|name| !valid.contains(&name.as_str())) {
        return Err(unknown_option(name, valid));
    }
    let mut given = valid.iter().filter_map(|name| Some((name, object.get(*name)?)));
    given.try_for_each(|(name, value)| check_key(name, value, path))
}

fn check_key(name: &str, value: &Value, parent: &str) -> Result<(), String> {
    let path = &if parent.is_empty() { name.into() } else { format!("{parent}.{name}") };
    let is_text = |each: &Value| each.as_str().is_some_and(|text| !text.is_empty());
    let objects = |required: &str, valid: Vec<&str>| {
        each_of(value, path, &format!("an array of objects with \"{required}\""), &|item, path| {
            check_object(item, &valid, path)?;
            check_key(required, &item[required], path)
        })
    };
    match name {
        "include" | "exclude" | "files" => {
            must(items_of(value).iter().all(is_text), path, "a glob or an array of globs")
        }
        "senders" => must(
            value.as_array().is_some_and(|list| list.iter().all(is_function_name)),
            path,
            "an array of function names, such as [\"runInBrowser\"]",
        ),
        "packages" => each_of(value, path, "an array of package names", &|item, path| {
            let entry = item.as_str().unwrap_or_default();
            let alternatives = alternatives_of(entry.strip_prefix('!').unwrap_or(entry));
            must(alternatives.iter().all(|each| is_package_name(each)), path, PACKAGE_ENTRY)?;
            must(!entry.ends_with("..."), path, WITHOUT_DEPENDENCIES)
        }),
        "overrides" => objects("files", names(&["files"], &[])),
        "workspaces" => objects("root", names(&[], &["root"])),
        "sites" => objects("line", vec!["file", "line", "column", "loops", "lookups", "order"]),
        "line" | "column" => must(value.as_u64().is_some_and(|n| n > 0), path, "a number from 1"),
        "root" | "file" | "runtime" => {
            must(value.as_str().is_some_and(is_absolute), path, "an absolute path")
        }
        "folders" => {
            let holds = value.as_object().is_some_and(|paths| paths.values().all(is_text));
            must(holds, path, "an object of paths")
        }
        "cacheKey" => must(is_text(value), path, "a string"),
        _ => valid_value(name, value).map(drop),
    }
}

type Check<'a> = &'a dyn Fn(&Value, &str) -> Result<(), String>;

fn each_of(value: &Value, path: &str, expected: &str, check: Check) -> Result<(), String> {
    must(value.is_array(), path, expected)?;
    let mut items = items_of(value).iter().enumerate();
    items.try_for_each(|(index, item)| check(item, &format!("{path}[{index}]")))
}

fn must(holds: bool, path: &str, expected: &str) -> Result<(), String> {
    match path {
        _ if holds => Ok(()),
        "" => Err(format!("the options must be {expected}.")),
        _ => Err(format!("\"{path}\" must be {expected}.")),
    }
}

/// A name as it stands before a call's parentheses: `send`, or `bridge.send`.
fn is_function_name(value: &Value) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || "_$".contains(c) || !c.is_ascii();
    let is_word = |word: &str| !word.is_empty() && word.chars().all(is_letter);
    value.as_str().is_some_and(|name| name.split('.').all(is_word))
}

fn is_package_name(text: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && !word.contains(|c: char| c.is_whitespace() || "@/\\".contains(c))
    };
    let scoped = text.strip_prefix('@').and_then(|rest| rest.split_once('/'));
    let (scope, name) = scoped.unwrap_or(("none", text));
    is_word(scope) && is_word(name) && !name.starts_with('.')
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
