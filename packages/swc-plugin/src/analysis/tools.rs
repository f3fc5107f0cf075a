//! The calls that other tools treat in a way of their own, and that a guard must not get in the way
//! of. The names are in the Babel twin's tools.json, which its tools.ts explains.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use swc_core::ecma::ast::*;

use super::references::{Destination, References, Sending};
use super::scopes::{Reference, TOP, Value};
use crate::syntax::{as_member, callee_name, is_named, root_of, unwrap};

/// Each name, with the list that has it. The table is an object of arrays of plain strings, so what
/// stands between its quotes is a list's name if a colon follows, and else one of its entries.
static NAMES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let mut parts =
        include_str!("../../../babel-plugin/src/analysis/tools.json").split('"').skip(1);
    let (mut names, mut list) = (FxHashMap::default(), "");
    while let (Some(text), Some(after)) = (parts.next(), parts.next()) {
        if after.starts_with(':') {
            list = text;
        } else {
            assert!(names.insert(text, list).is_none(), "{text} is in two lists");
        }
    }
    names
});

pub fn lists(list: &str, name: &str) -> bool {
    NAMES.get(name) == Some(&list)
}

/// `senders` are the user's own. Only the last word of each counts.
pub fn destination_of(
    references: &References,
    callee: &Expr,
    senders: &[String],
) -> Option<Sending> {
    const TEXT: Sending = Sending::To(Destination::Text);
    const WORKLET: Sending = Sending::To(Destination::Worklet);
    let name = callee_name(callee)?;
    if senders.iter().any(|sender| sender.rsplit('.').next() == Some(name)) {
        return Some(TEXT);
    }
    if lists("workletCalls", name) {
        return Some(WORKLET);
    }
    let object = &as_member(unwrap(callee))?.obj;
    if lists("senders", name) {
        return Some(TEXT);
    }
    if lists("commonSenders", name) {
        return Some(if is_browser(references, object) { TEXT } else { Sending::PerhapsText });
    }
    // `Gesture.Pan().onUpdate(...)`
    let is_callback = name == "custom" || name.strip_prefix("on").is_some_and(starts_with_capital);
    let root = is_callback.then(|| root_of(callee))?;
    let is_builder =
        is_named(root, "Gesture") || is_from("workletModules", source_of(references, root));
    is_builder.then_some(WORKLET)
}

/// Whether the object has the name that a browser's driver goes by, or the file imports one.
fn is_browser(references: &References, object: &Expr) -> bool {
    let mut names = [object, root_of(object)].into_iter().filter_map(callee_name);
    names.any(|name| lists("browserObjects", name))
        || references.imports.iter().any(|source| is_from("browserModules", source))
}

fn is_from(list: &str, source: &str) -> bool {
    NAMES.iter().any(|(start, holder)| *holder == list && source.starts_with(start))
}

/// `useThing` or `React.useThing`
pub fn is_hook(callee: &Expr) -> bool {
    let is_hook_name = |rest: &str| {
        rest.chars().next().is_none_or(|c| c.is_ascii_uppercase() || c.is_ascii_digit())
    };
    callee_name(callee).and_then(|name| name.strip_prefix("use")).is_some_and(is_hook_name)
        && as_member(callee)
            .is_none_or(|member| callee_name(&member.obj).is_some_and(starts_with_capital))
}

pub fn is_vue_macro(references: &References, callee: &Expr) -> bool {
    callee_name(callee)
        .is_some_and(|name| lists("vueMacros", name) && references.is_global(callee, name))
}

pub fn runs_at_build_time(references: &References, callee: &Expr) -> bool {
    callee_name(callee).is_some_and(|name| lists("styleCalls", name))
        && lists("styleModules", source_of(references, root_of(callee)))
}

/// Whether this is a top-level variable that holds what `stylex.create` returned.
pub fn holds_styles(references: &References, variable: &Expr) -> bool {
    let binding = references.binding_of(variable).filter(|binding| binding.scope == TOP);
    let Some(Value::Result(callee)) = binding.and_then(|binding| binding.values.first()) else {
        return false;
    };
    let root = if let Value::Member(member) = &**callee { &member.0 } else { callee };
    matches!(root, Value::Variable(Reference { binding: Some(id), .. }) if lists("styleModules", &references.scopes.bindings[*id].source))
}

/// StyleX makes up the properties of what `tokens.stylex.js` exports, from their names alone.
pub fn is_theme_module(source: &str) -> bool {
    source.contains(".stylex")
}

fn source_of<'a>(references: &'a References, variable: &Expr) -> &'a str {
    references.binding_of(variable).map_or("", |binding| &binding.source)
}

fn starts_with_capital(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}
