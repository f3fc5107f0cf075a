//! Works out whether a file is transformed, and with which options.

use serde_json::{Value, json};

use super::globs::{is_absolute, matches_globs, segments_of, shared_depth};
use super::options::{Settings, items_of, texts_of};
use super::packages::{Selected, package_of, selection_of};

/// The file's full path, as Babel would give it. SWC calls code without a file name `<anon>`.
pub fn absolute(name: &str, cwd: &str, options: &Value) -> Option<String> {
    if name.is_empty() || name.starts_with('<') {
        return None;
    }
    if cwd.is_empty() || is_absolute(name) {
        return Some(name.into());
    }
    // The longest start that `folders` knows counts.
    let folders = options["folders"].as_object().into_iter().flatten();
    let known = folders.filter_map(|(start, folder)| {
        Some((name.strip_prefix(start.as_str())?.strip_prefix('/')?, folder.as_str()?))
    });
    let (name, cwd) = known.min_by_key(|(rest, _)| rest.len()).unwrap_or((name, cwd));
    let separator = if cwd.contains('\\') && !cwd.starts_with('/') { '\\' } else { '/' };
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

    // A package that the main options select follows them, wherever it was installed.
    let mut rules = options;
    if selection_of_file(options, &path, &root_of(options)).is_none() {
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
    let selected = selection_of_file(rules, path, root);
    // Naming a package is enough: `include` describes the project's own files.
    let is_wanted = if rules.get("packages").is_some() && package_of(path, root).is_some() {
        selected.is_some()
    } else {
        rules.get("include").is_none_or(|globs| matches(globs, true))
    };
    if !is_wanted || matches(&rules["exclude"], false) {
        return None;
    }
    let lighter = (selected == Some(Selected::ByPattern)).then(|| lightened(rules));
    let overrides = list(rules, "overrides").iter().filter(|each| matches(&each["files"], true));
    Some(Settings::of(&Vec::from_iter([rules].into_iter().chain(&lighter).chain(overrides))))
}

/// The policy for code that nobody has read: it never guards more than the project's own does.
fn lightened(rules: &Value) -> Value {
    let unless_off = |name, value| if rules[name] == "off" { "off" } else { value };
    let (loops, lookups) = (unless_off("loops", "inherited"), unless_off("lookups", "minimal"));
    json!({ "loops": loops, "lookups": lookups, "order": "standard" })
}

/// The plugin's `runtime` as a specifier for `file`. Nothing if it is on another drive.
pub fn runtime_for(options: &Value, file: &str) -> Option<String> {
    let (runtime, mut folder) = (segments_of(options["runtime"].as_str()?), segments_of(file));
    folder.pop();
    let shared = shared_depth(&runtime, &folder);
    let up = if shared == folder.len() { "./".into() } else { "../".repeat(folder.len() - shared) };
    (shared > 0 || file.starts_with('/')).then(|| up + &runtime[shared..].join("/"))
}

/// Those of the plugin's `sites` that are in the file, which is named as the host names it.
pub fn sites_for(options: &Value, name: &str) -> Vec<Value> {
    let mut path = segments_of(name);
    path.retain(|step| step != "..");
    let is_named = |file: &str| !path.is_empty() && segments_of(file).ends_with(&path);
    let is_here = |site: &&Value| site["file"].as_str().is_none_or(is_named);
    list(options, "sites").iter().filter(is_here).cloned().collect()
}

fn list<'a>(rules: &'a Value, name: &str) -> &'a [Value] {
    rules.get(name).map_or(&[], items_of)
}

fn selection_of_file(rules: &Value, path: &[String], root: &[String]) -> Option<Selected> {
    selection_of(&texts_of(rules.get("packages")?), &package_of(path, root)?)
}
