//! Reads and calls.
//!
//! ```text
//! o[k]     ->  typeof k === "number" || owns(o, k) ? o[k] : guard(o, k)[key()]
//! o[k](x)  ->  guard(o, k)[key()](x)
//! ```
//!
//! A read lets numbers and own keys through at the site, where the engine can often prove the test:
//! from the key's type, or from a `for...in` over the same object.

use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::chains::rewrite_link;
use crate::analysis::sites::{Site, member_site};
use crate::context::Context;
use crate::emit::nodes::*;
use crate::emit::templates::{guard_member, is_repeatable, key_of, reports};
use crate::limits::deeper;
use crate::names::is_generated;
use crate::syntax::{computed_key, unwrap, unwrap_mut};

/// Rewrites the parts of `member`, and returns what takes its place if it cannot stay.
pub fn rewrite_read(cx: &mut Context, member: &mut MemberExpr) -> Option<Expr> {
    let site = member_site(cx, member, "read");
    let is_plain =
        site.is_some() && is_repeatable(cx, &member.obj) && is_repeatable(cx, key_of(member));
    let Some(site) = site.filter(|_| tests_at_site(cx, member, is_plain)) else {
        guard_in_place(cx, site, member);
        return None;
    };
    // The object's own steps join this read's list, and so get no deeper.
    member.obj.visit_mut_with(cx);
    deeper(cx, Some(site), |cx| cx.keeping("object", |cx| member.prop.visit_mut_with(cx)));
    Some(if is_plain { read_plain(cx, site, member) } else { read_stored(cx, site, member) })
}

/// Rewrites what is called, which must stay a member expression to keep its `this`.
pub fn rewrite_callee(cx: &mut Context, callee: &mut Expr) {
    match unwrap_mut(callee) {
        Expr::Member(member) => {
            let site = member_site(cx, member, "call");
            guard_in_place(cx, site, member);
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
    deeper(cx, site, |cx| member.visit_mut_children_with(cx));
    site
}

fn guard_in_place(cx: &mut Context, site: Option<Site>, member: &mut MemberExpr) {
    deeper(cx, site, |cx| member.visit_mut_children_with(cx));
    if let Some(site) = site {
        guard_member(cx, site, member);
    }
}

fn tests_at_site(cx: &Context, member: &mut MemberExpr, is_plain: bool) -> bool {
    !reports(cx) && !is_text(key_of(member)) && (is_plain || cx.temps.can_keep())
}

// These two stay out of line, since the size of the walk's frames bounds how deep code can be.

#[inline(never)]
fn read_plain(cx: &mut Context, site: Site, member: &mut MemberExpr) -> Expr {
    let first = again(key_of(member));
    two_paths(cx, site, member.take(), first)
}

/// `(o = object, typeof (k = key) === "number" || ...)`
#[inline(never)]
fn read_stored(cx: &mut Context, site: Site, member: &mut MemberExpr) -> Expr {
    let (object, key) = (cx.temps.nested("object", "object"), cx.temps.scratch("name"));
    let written = key_of(member).take();
    let access = index(at(member.obj.span(), read(&object)), at(written.span(), read(&key)));
    let chosen =
        two_paths(cx, site, MemberExpr { span: member.span, ..access }, store(&key, written));
    let mut steps = store_flat(&object, *member.obj.take());
    steps.exprs.push(chosen.into());
    parenthesized(steps)
}

/// `typeof first === "number" || owns(o, k) ? o[k] : guard(o, k)[key()]`
fn two_paths(cx: &mut Context, site: Site, mut member: MemberExpr, first: Expr) -> Expr {
    let (object, key) = (again(&member.obj), again(key_of(&mut member)));
    let is_number = equals(unary(UnaryOp::TypeOf, first), string("number"));
    let is_own = cx.helpers.call("owns", vec![again(&object), again(&key)]);
    let mut slow = MemberExpr { span: member.span, ..index(object, key) };
    guard_member(cx, site, &mut slow);
    conditional(binary(is_number, BinaryOp::LogicalOr, is_own), member.into(), slow.into())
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
