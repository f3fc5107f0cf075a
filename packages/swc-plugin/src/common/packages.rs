//! Which dependency a file belongs to, and whether the option `packages` selects it.

use super::globs::{alternatives_of, matches_name};

/// A package that is named in full gets the project's options. Another gets a lighter policy.
#[derive(Clone, Copy, PartialEq)]
pub enum Selected {
    ByName,
    ByPattern,
}

/// The last entry that matches decides. In a name, `*` also matches the slash after a scope.
pub fn selection_of(packages: &[&str], name: &str) -> Option<Selected> {
    let letters = |text: &str| Vec::from_iter(text.chars());
    let decisive = packages.iter().rfind(|entry| {
        let alternatives = alternatives_of(entry.strip_prefix('!').unwrap_or(entry));
        alternatives.iter().any(|each| matches_name(&letters(each), &letters(name)))
    })?;
    let how = if packages.contains(&name) { Selected::ByName } else { Selected::ByPattern };
    // A folder such as .vite or .cache holds what a tool has built.
    (!decisive.starts_with('!') && name != "ownkey" && !name.starts_with('.')).then_some(how)
}

/// The dependency that holds this file. A project that itself lies in node_modules is not one.
pub fn package_of(path: &[String], root: &[String]) -> Option<String> {
    let inside = path.strip_prefix(root).unwrap_or(path);
    let modules = inside.split_last()?.1.iter().rposition(|name| name == "node_modules")?;
    match &inside[modules + 1..] {
        [scope, name, ..] if scope.starts_with('@') => Some(format!("{scope}/{name}")),
        names => names.first().cloned(),
    }
}
