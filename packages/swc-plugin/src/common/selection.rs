//! Works out whether a file is transformed, and with which options.

use serde_json::Value;

use super::globs::{is_absolute, matches_globs, segments_of, shared_depth};
use super::options::{Settings, items_of, texts_of};

/// The file's full path, as Babel would give it. SWC calls code without a file name `<anon>`.
pub fn absolute(name: &str, cwd: &str) -> Option<String> {
    if name.is_empty() || name.starts_with('<') {
        return None;
    }
    if cwd.is_empty() || is_absolute(name) {
        return Some(name.into());
    }
    let separator = if cwd.starts_with('/') { '/' } else { '\\' };
    let mut parts: Vec<&str> = cwd.trim_end_matches(separator).split(separator).collect();
    for part in name.split(['/', separator]) {
        match part {
            "" | "." => {}
            ".." => parts.truncate((parts.len() - 1).max(1)),
            _ => parts.push(part),
        }
    }
    Some(parts.join(&separator.to_string()))
}

/// The settings for a file, or nothing if it is left alone. Code without a name matches no glob.
pub fn settings_for(options: &Value, file: Option<&str>, cwd: &str) -> Option<Settings> {
    let Some(file) = file else {
        return options.get("include").is_none().then(|| Settings::of(&[options]));
    };
    let path = segments_of(file);
    let root_of = |rules: &Value| segments_of(rules["root"].as_str().unwrap_or(cwd));

    // A package that the main options name follows them, wherever it was installed.
    let mut rules = options;
    if is_named(options, &path, &root_of(options)) != Some(true) {
        let mut deepest = None;
        for each in [options].into_iter().chain(list(options, "workspaces")) {
            let root = root_of(each);
            if shared_depth(&path, &root) == root.len() && Some(root.len()) > deepest {
                (rules, deepest) = (each, Some(root.len()));
            }
        }
    }
    settings_under(rules, &path, &root_of(rules))
}

fn settings_under(rules: &Value, path: &[String], root: &[String]) -> Option<Settings> {
    let matches = |globs: &Value, or_else| matches_globs(&texts_of(globs), path, root, or_else);
    // Naming a package is enough: `include` describes the project's own files.
    let is_wanted = is_named(rules, path, root)
        .unwrap_or_else(|| rules.get("include").is_none_or(|globs| matches(globs, true)));
    if !is_wanted || matches(&rules["exclude"], false) {
        return None;
    }
    let overrides = list(rules, "overrides").iter().filter(|each| matches(&each["files"], true));
    Some(Settings::of(&Vec::from_iter([rules].into_iter().chain(overrides))))
}

fn list<'a>(rules: &'a Value, name: &str) -> &'a [Value] {
    rules.get(name).map_or(&[], items_of)
}

/// For a dependency's file under options that have `packages`: whether they name its package.
fn is_named(rules: &Value, path: &[String], root: &[String]) -> Option<bool> {
    Some(texts_of(rules.get("packages")?).contains(&package_of(path, root)?.as_str()))
}

/// The dependency that holds this file. A project that itself lies in node_modules is not one.
fn package_of(path: &[String], root: &[String]) -> Option<String> {
    let inside = path.strip_prefix(root).unwrap_or(path);
    let modules = inside.split_last()?.1.iter().rposition(|name| name == "node_modules")?;
    match &inside[modules + 1..] {
        [scope, name, ..] if scope.starts_with('@') => Some(format!("{scope}/{name}")),
        names => names.first().cloned(),
    }
}
