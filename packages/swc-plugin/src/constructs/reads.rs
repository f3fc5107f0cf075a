//! Reads and calls.
//!
//! ```text
//! o[k]     ->  typeof k === "number" ? o[k] : guard(o, k)[key()]
//! o[k](x)  ->  guard(o, k)[key()](x)
//! ```
//!
//! A read lets numbers through at the site, where the engine knows their type and the test is free.

use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::chains::rewrite_link;
use crate::analysis::sites::{Site, member_site};
use crate::context::Context;
use crate::emit::nodes::*;
use crate::emit::templates::{guard_member, is_repeatable, key_of, reports};
use crate::names::is_generated;
use crate::syntax::{computed_key, is_named, unwrap, unwrap_mut};

/// Rewrites the parts of `member`, and returns what takes its place if it cannot stay.
pub fn rewrite_read(cx: &mut Context, member: &mut MemberExpr) -> Option<Expr> {
    let Some(site) = member_site(cx, member, "read") else {
        member.visit_mut_children_with(cx);
        return None;
    };
    let is_plain = is_repeatable(cx, &member.obj) && is_repeatable(cx, key_of(member));
    member.obj.visit_mut_with(cx);
    cx.keeping("object", |cx| member.prop.visit_mut_with(cx));
    guard_read(cx, site, member, is_plain)
}

/// Kept out of the recursion above, whose frames bound how deep an expression can be.
#[inline(never)]
fn guard_read(
    cx: &mut Context,
    site: Site,
    member: &mut MemberExpr,
    is_plain: bool,
) -> Option<Expr> {
    if reports(cx) || is_text(key_of(member)) || !(is_plain || cx.temps.can_keep()) {
        guard_member(cx, site, member);
        return None;
    }
    Some(if is_plain {
        read_plain(cx, site, member.take())
    } else {
        read_stored(cx, site, member.take())
    })
}

/// Rewrites what is called, which must stay a member expression to keep its `this`.
pub fn rewrite_callee(cx: &mut Context, callee: &mut Expr) {
    match unwrap_mut(callee) {
        Expr::Member(member) => {
            if let Some(site) = visit_parts(cx, member, "call") {
                guard_member(cx, site, member);
            }
        }
        Expr::OptChain(link) => rewrite_link(cx, link, "call"),
        other => other.visit_mut_with(cx),
    }
}

/// `delete o[k]` only ever touches an own key.
pub fn rewrite_deleted(cx: &mut Context, operand: &mut Expr) {
    match unwrap_mut(operand) {
        Expr::Member(member) => member.visit_mut_children_with(cx),
        Expr::OptChain(link) if link.base.is_member() => link.visit_mut_children_with(cx),
        other => other.visit_mut_with(cx),
    }
}

/// Whether an earlier run wrote this as the two paths of a read.
pub fn is_guarded_read(node: &CondExpr) -> bool {
    let is_guard = |member: &MemberExpr| {
        is_generated(&member.obj) && computed_key(member).is_some_and(is_generated)
    };
    node.alt.as_member().is_some_and(is_guard)
}

/// Rewrites the object and the key, and returns the site if `member` itself needs a guard.
pub fn visit_parts(
    cx: &mut Context,
    member: &mut MemberExpr,
    construct: &'static str,
) -> Option<Site> {
    let site = member_site(cx, member, construct);
    member.visit_mut_children_with(cx);
    site
}

/// `typeof k === "number" ? o[k] : guard(o, k)[key()]`
fn read_plain(cx: &mut Context, site: Site, mut member: MemberExpr) -> Expr {
    let (object, key) = (again(&member.obj), again(key_of(&mut member)));
    // In `for (k in o)`, V8 proves this test from the loop and reads `o[k]` by position.
    let in_loop = cx
        .loop_pairs
        .iter()
        .any(|(subject, name)| is_named(&object, subject) && is_named(&key, name));
    let test = if in_loop {
        cx.helpers.call("owns", vec![again(&object), again(&key)])
    } else {
        is_number(again(&key))
    };
    let mut slow = MemberExpr { span: member.span, ..index(object, key) };
    guard_member(cx, site, &mut slow);
    conditional(test, member.into(), slow.into())
}

/// `(o = object, typeof (k = key) === "number" ? o[k] : guard(o, k)[key()])`
fn read_stored(cx: &mut Context, site: Site, mut member: MemberExpr) -> Expr {
    let (object, key) = (cx.temps.nested("object", "object"), cx.temps.scratch("name"));
    let written = key_of(&mut member).take();
    let access = || MemberExpr {
        span: member.span,
        ..index(at(member.obj.span(), read(&object)), at(written.span(), read(&key)))
    };
    let (fast, mut slow) = (access(), access());
    guard_member(cx, site, &mut slow);
    let chosen = conditional(is_number(store(&key, written)), fast.into(), slow.into());
    let mut steps = store_flat(&object, *member.obj);
    steps.exprs.push(chosen.into());
    parenthesized(steps)
}

/// Keeps `a[b][c]...` one flat list, so that no later pass recurses deeper than it would have.
fn store_flat(variable: &Ident, mut value: Expr) -> SeqExpr {
    let mut steps = SeqExpr::dummy();
    if let Expr::Seq(earlier) = unwrap_mut(&mut value)
        && is_generated(&earlier.exprs[0])
    {
        steps = earlier.take();
    }
    let last = steps.exprs.pop().map_or(value, |last| *last);
    steps.exprs.push(store(variable, last).into());
    steps
}

fn is_number(key: Expr) -> Expr {
    equals(unary(UnaryOp::TypeOf, key), string("number"))
}

/// A key that is certainly a string gains nothing from a test for numbers.
fn is_text(wrapped: &Expr) -> bool {
    let mut node = unwrap(wrapped);
    while let Expr::Bin(BinExpr { op: BinaryOp::Add, left, right, .. }) = node {
        if matches!(unwrap(right), Expr::Lit(Lit::Str(_))) {
            return true;
        }
        node = unwrap(left);
    }
    matches!(node, Expr::Lit(Lit::Str(_)) | Expr::Tpl(_))
}
