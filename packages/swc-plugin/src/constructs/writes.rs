//! Writes, and operators that read and then write.
//!
//! ```text
//! o[k] = v   ->  o[writeKey(o, k)] = v
//! o[k] += v  ->  slot(o, k, assign)[key()] += v
//! ```
//!
//! Only the target changes. The operator stays the engine's, with its order and its strictness.

use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::reads::visit_parts;
use crate::analysis::sites::Site;
use crate::context::Context;
use crate::emit::nodes::{again, at, read, store};
use crate::emit::templates::*;
use crate::syntax::unwrap_mut;

/// Rewrites the target of `=`, of a pattern or of a loop.
pub fn rewrite_written(cx: &mut Context, target: &mut Expr) {
    let Some((site, member)) = enforced_target(cx, target, "write") else { return };
    let object = if is_repeatable(cx, &member.obj) {
        again(&member.obj)
    } else {
        let temp = cx.temps.scratch("base");
        *member.obj = store(&temp, (*member.obj).take());
        read(&temp)
    };
    let key = key_of(member);
    let origin = key.span();
    let args = with_policy(cx, site, vec![object, key.take()]);
    *key = at(origin, cx.helpers.call("writeKey", args));
}

/// Rewrites the target of `+=`, `++`, `??=` and their kind.
pub fn rewrite_updated(cx: &mut Context, target: &mut Expr) {
    let Some((site, member)) = enforced_target(cx, target, "update") else { return };
    let write = cx.helpers.reference(if cx.strict { "assignStrict" } else { "assign" });
    let (origin, key) = (member.obj.span(), take_key(cx, member));
    let args = with_policy(cx, site, vec![(*member.obj).take(), key, write]);
    *member.obj = at(origin, cx.helpers.call("slot", args));
}

/// Does all that is needed, unless `target` is a member whose guard must be enforced.
fn enforced_target<'a>(
    cx: &mut Context,
    target: &'a mut Expr,
    construct: &'static str,
) -> Option<(Site, &'a mut MemberExpr)> {
    match unwrap_mut(target) {
        Expr::Member(member) => {
            let site = visit_parts(cx, member, construct)?;
            if !reports(cx) {
                return Some((site, member));
            }
            guard_member(cx, site, member);
        }
        other => other.visit_mut_with(cx),
    }
    None
}
