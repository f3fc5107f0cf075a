//! Generated names, and how to know generated code when it comes round again.

use swc_core::common::{Mark, SyntaxContext};
use swc_core::ecma::ast::*;

use crate::syntax::{assigned_variable, unwrap};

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
        Expr::Ident(ident) => Some(ident),
        Expr::Call(call) => call.callee.as_expr().and_then(|callee| callee.as_ident()),
        Expr::Assign(assignment) => assigned_variable(&assignment.left),
        _ => None,
    }
    .is_some_and(is_generated_name)
}
