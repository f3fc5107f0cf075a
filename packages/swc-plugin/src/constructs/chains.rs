//! Lookups in optional chains.
//!
//! ```text
//! a?.b[k].c  ->  ((t = a) === null || t === void 0 ? void 0 : required(guard(t.b, k)))?.[key()].c
//! ```
//!
//! The part before the lookup moves into the parentheses, so the key is evaluated only if the chain
//! gets that far. What follows is still a native chain, so `this` and `delete` work as before.

use swc_core::common::{DUMMY_SP, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::functions::rewrite_arguments;
use super::reads::{rewrite_callee, visit_parts};
use crate::analysis::sites::Site;
use crate::context::Context;
use crate::emit::nodes::*;
use crate::emit::templates::{guard_call, is_repeatable, take_key};
use crate::syntax::unwrap_mut;

pub fn rewrite_link(cx: &mut Context, link: &mut OptChainExpr, construct: &'static str) {
    match &mut *link.base {
        OptChainBase::Member(member) => {
            if let Some(site) = visit_parts(cx, member, construct) {
                guard_link(cx, site, member, link.optional);
                link.optional = true;
            }
        }
        OptChainBase::Call(call) => {
            rewrite_callee(cx, &mut call.callee);
            rewrite_arguments(cx, &mut call.args, false);
        }
        other => other.visit_mut_children_with(cx),
    }
}

/// Guards `member`, whose parts have been rewritten.
#[inline(never)]
fn guard_link(cx: &mut Context, site: Site, member: &mut MemberExpr, is_optional: bool) {
    let key = take_key(cx, member);
    // Boxed, it stays where the analysis saw it.
    let mut object = member.obj.take();
    let guard = |cx: &mut Context, object: Expr| {
        let guarded = guard_call(cx, site, object, key);
        if is_optional { guarded } else { cx.helpers.call("required", vec![guarded]) }
    };
    *member.obj = if !is_optional && optional_call(&mut object).is_some() {
        cx.isolate(|cx| after_optional_call(cx, *object, guard))
    } else {
        // (t = base) === null || t === void 0 ? void 0 : guard(t.rest)
        let base = if is_optional { &mut *object } else { make_plain(&mut object) };
        let missing = test_base(cx, base);
        conditional(missing, void_zero(), guard(cx, *object))
    };
}

/// The nearest `?.` in `prefix`, if it is a call.
fn optional_call(prefix: &mut Expr) -> Option<&mut OptCall> {
    let link = unwrap_mut(prefix).as_mut_opt_chain()?;
    match &mut *link.base {
        OptChainBase::Call(call) => {
            if link.optional {
                Some(call)
            } else {
                optional_call(&mut call.callee)
            }
        }
        OptChainBase::Member(member) if !link.optional => optional_call(&mut member.obj),
        _ => None,
    }
}

/// Takes the links back to the nearest `?.` out of the chain, and returns what that `?.` tested.
fn make_plain(prefix: &mut Expr) -> &mut Expr {
    let node = unwrap_mut(prefix);
    let Expr::OptChain(OptChainExpr { optional, base, .. }) = node else { return node };
    let optional = *optional;
    *node = match std::mem::take(&mut **base) {
        OptChainBase::Call(call) => CallExpr::from(call).into(),
        other => other.member().unwrap_or_default().into(),
    };
    let inner = match node {
        Expr::Member(MemberExpr { obj: inner, .. })
        | Expr::Call(CallExpr { callee: Callee::Expr(inner), .. }) => inner,
        _ => unreachable!("a link is a member or a call"),
    };
    if optional { inner } else { make_plain(inner) }
}

/// Returns the test for a missing `base`, and leaves a second use of it in its place.
fn test_base(cx: &mut Context, base: &mut Expr) -> Expr {
    let (second, first) = if is_repeatable(cx, base) {
        (again(base), base.take())
    } else {
        let temp = cx.temps.scratch("base");
        (read(&temp), store(&temp, base.take()))
    };
    *base = again(&second);
    binary(equals(first, null_literal()), BinaryOp::LogicalOr, equals(second, void_zero()))
}

/// `(called = false, t = f?.(x, ...(called = true, [])).rest, called ? guard(t) : void 0)`
///
/// Leaving the call where it is keeps its `this` without going through a replaceable `.call`.
fn after_optional_call(
    cx: &mut Context,
    mut object: Expr,
    guard: impl FnOnce(&mut Context, Expr) -> Expr,
) -> Expr {
    let (called, base) = (cx.temps.unique("called"), cx.temps.scratch("base"));
    if let Some(call) = optional_call(&mut object) {
        let flag = sequence(vec![store(&called, boolean(true)), array(Vec::new())]);
        call.args.push(ExprOrSpread { spread: Some(DUMMY_SP), expr: flag.into() });
    }
    let chosen = conditional(read(&called), guard(cx, read(&base)), void_zero());
    sequence(vec![store(&called, boolean(false)), store(&base, object), chosen])
}
