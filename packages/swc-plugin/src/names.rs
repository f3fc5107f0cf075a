//! Generated names, and how to know generated code when it comes round again.

use swc_core::common::{Mark, SyntaxContext};
use swc_core::ecma::ast::*;

use crate::syntax::{assigned_variable, callee_of, unwrap};

/// Starts the aliases that name an object in an error: `_$handlers[name] is not a function`.
pub const ALIAS_PREFIX: &str = "_$";

/// Every file that ownkey 0.1 changed calls one of these, and no later output does.
pub fn is_v1_helper(name: &str) -> bool {
    "guard writeKey slot contains ownKeys inheritedKeys watch watchIn watchLoop watchTurn"
        .split(' ')
        .any(|each| each == name)
}

/// The prefix of `name`, if it is of the reserved form.
pub fn generated_prefix(name: &str) -> Option<&str> {
    let after = name.strip_prefix("_ownkey")?.trim_start_matches(|c: char| c.is_ascii_digit());
    after.strip_prefix('_').map(|own| &name[..name.len() - own.len()])
}

/// A prefix that no name in the file has.
pub fn fresh_prefix(taken: &[String]) -> String {
    let mut prefix = String::from("_ownkey_");
    let mut count = 1;
    while taken.contains(&prefix) {
        count += 1;
        prefix = format!("_ownkey{count}_");
    }
    prefix
}

/// SWC's later passes tell variables apart by this, not by where they are declared.
pub fn fresh_context() -> SyntaxContext {
    SyntaxContext::empty().apply_mark(Mark::new())
}

/// Tells apart the top-level variables of scripts that share one global scope (FNV-1a).
pub fn source_tag(source: &str) -> String {
    let step = |hash: u32, unit: u16| (hash ^ u32::from(unit)).wrapping_mul(0x0100_0193);
    format!("${:08x}", source.encode_utf16().fold(0x811c_9dc5, step))
}

pub fn is_generated_name(ident: &Ident) -> bool {
    generated_prefix(&ident.sym).is_some()
}

/// Whether an earlier run wrote this: a temporary, a store to one, or a helper's result.
pub fn is_generated(node: &Expr) -> bool {
    match unwrap(node) {
        Expr::Ident(ident) => is_generated_name(ident),
        Expr::Assign(assignment) => {
            assigned_variable(&assignment.left).is_some_and(is_generated_name)
        }
        other => is_helper_call(other),
    }
}

/// `helper(...)`, or a call of its result.
pub fn is_helper_call(node: &Expr) -> bool {
    let callee = callee_of(node).map(|callee| callee_of(callee).unwrap_or(callee));
    callee.and_then(Expr::as_ident).is_some_and(is_generated_name)
}

/// Whether an earlier run put this guard, or a temporary that holds one, in the place of a lookup's object.
pub fn is_guarded_object(wrapped: &Expr) -> bool {
    match unwrap(wrapped) {
        Expr::Ident(ident) => is_generated_name(ident),
        Expr::Assign(assignment) => is_helper_call(&assignment.right),
        other => is_helper_call(other),
    }
}

/// `when(base, helper)`
pub fn is_when_call(node: &Expr) -> bool {
    let helper = callee_of(node).and_then(Expr::as_ident);
    helper.is_some_and(|helper| is_generated_name(helper) && helper.sym.ends_with("_when"))
}
