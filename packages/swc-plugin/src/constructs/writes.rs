//! Writes, and operators that read and then write.
//!
//! ```text
//! o[k] = v   ->  into(o, k)[k] = v
//! o[k] += v  ->  into(o, key = once(k))[key] += v
//! ```
//!
//! Only the target changes. The operator stays the engine's, with its order and its strictness.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::reads::visit_parts;
use crate::context::Context;
use crate::emit::templates::{Guard, guard_member};
use crate::syntax::unwrap_mut;

/// A "write" is the target of `=`, of a pattern or of a loop; an "update" that of `+=`, `++` or `??=`.
pub fn rewrite_target(cx: &mut Context, target: &mut Expr, construct: &'static str) {
    match unwrap_mut(target) {
        Expr::Member(member) => {
            if let Some(site) = visit_parts(cx, member, construct) {
                guard_member(cx, site, member, Guard::Into);
            }
        }
        other => other.visit_mut_with(cx),
    }
}
