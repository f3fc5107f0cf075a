//! Lookups that need no guard although their key is a string, because of what the code around them
//! says: the key has been judged already, the author has spelt it out, or the object owns it.

use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;

use super::references::References;
use super::scopes::Kind;
use super::tools::is_theme_module;
use super::values::{own_value, texts_of};
use crate::common::options::Policy;
use crate::context::Context;

const BUILTIN_METHODS: [&str; 10] = [
    "__defineGetter__",
    "__defineSetter__",
    "__lookupGetter__",
    "__lookupSetter__",
    "hasOwnProperty",
    "isPrototypeOf",
    "propertyIsEnumerable",
    "toLocaleString",
    "toString",
    "valueOf",
];

/// `object` is missing for the key of a pattern.
pub fn is_intended(
    cx: &Context,
    key: &Expr,
    construct: &str,
    object: Option<&Expr>,
    policy: Policy,
) -> bool {
    let (references, writes) = (&cx.references, matches!(construct, "write" | "update"));
    if cx.around.at_build_time || forwards_trap_key(references, key, writes, object).is_some() {
        return true;
    }
    // No data can choose such a key, and "minimal" is there to stop data.
    let is_one = |texts: Vec<Atom>| texts.iter().all(|text| *text == texts[0]);
    if policy.lookups == "minimal" && literals_of(references, key).is_some_and(is_one) {
        return true;
    }
    let Some(object) = object.filter(|_| !writes) else { return false };
    // `k in {}` asks whether a name is built in.
    (construct == "in" && object.as_object().is_some_and(|literal| literal.props.is_empty()))
        || references.of_expression(key).is_some_and(|found| found.is_spelt_out)
        || meant_methods(references, key).is_some()
        || owns_constant(references, object, key).unwrap_or(false)
}

/// `get: (target, key) => target[key]`: the key was judged where the Proxy was used. A write is only
/// let through to the target, since the judgement made room for the key there and nowhere else.
fn forwards_trap_key(
    references: &References,
    key: &Expr,
    writes: bool,
    object: Option<&Expr>,
) -> Option<()> {
    let is_fixed = |id: &usize| references.scopes.is_fixed(*id);
    let id = references
        .of_expression(key)
        .filter(|found| !found.intercepted)?
        .binding
        .filter(is_fixed)?;
    let trap = references.roles.traps.proven.get(&id)?;
    if !writes {
        return Some(());
    }
    let target = references.of_expression(object?)?.binding.filter(is_fixed)?;
    (trap.params[0] == Some(target)).then_some(())
}

/// `var has = "hasOwnProperty"; o[has](k)`: the names, if `key` is called and only holds such names.
pub fn meant_methods(references: &References, key: &Expr) -> Option<Vec<Atom>> {
    references.of_expression(key).filter(|found| found.is_called)?;
    let names = literals_of(references, key)?;
    names.iter().all(|name| BUILTIN_METHODS.contains(&&**name)).then_some(names)
}

/// The texts that a variable holds, if it is only ever given a few literals.
fn literals_of(references: &References, key: &Expr) -> Option<Vec<Atom>> {
    references.of_expression(key).filter(|found| !found.intercepted)?;
    // It need not have been assigned yet, and may be a script's global: legacy code has it so.
    let binding = references
        .binding_of(key)
        .filter(|binding| !binding.opaque && !references.scopes.all[binding.scope].evals)?;
    texts_of(&references.certainly_any(&binding.values)?)
}

/// `const table = { a: 1 }, K = "a"; table[K]`, or `icons[K]` on a namespace. Bundlers and
/// compile-time evaluators work these out, and a guard would stop them.
fn owns_constant(references: &References, object: &Expr, key: &Expr) -> Option<bool> {
    let names = texts_of(&references.certainly(&references.value_of(key))?)?;
    if names.iter().any(|name| is_builtin_name(name)) {
        return None;
    }
    let binding = references.binding_of(object);
    if binding
        .is_some_and(|binding| binding.kind == Kind::Namespace || is_theme_module(&binding.source))
    {
        return Some(true);
    }
    let tables =
        references.certainly(&references.value_of(object)).filter(|_| !references.deletes)?;
    Some(tables.iter().all(|each| names.iter().all(|name| own_value(each, name).is_some())))
}

fn is_builtin_name(name: &str) -> bool {
    BUILTIN_METHODS.contains(&name) || name == "constructor" || name == "__proto__"
}
