//! The pieces of emitted code that several constructs share.

use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;

use super::nodes::{array, at, number, string};
use crate::analysis::sites::Site;
use crate::context::Context;
use crate::syntax::unwrap;

pub fn reports(cx: &Context) -> bool {
    cx.settings.mode == "report"
}

/// A variable or `this`: reading it twice in a row runs no code and gives the same value.
pub fn is_repeatable(cx: &Context, wrapped: &Expr) -> bool {
    let node = unwrap(wrapped);
    let reference = node.as_ident().and_then(|variable| cx.references.of(variable));
    node.is_this() || reference.is_some_and(|found| found.binding.is_some() && !found.intercepted)
}

/// Ends the arguments of a lookup helper: `"own"` or nothing, or in report mode the site.
pub fn with_policy(cx: &Context, site: Site, mut args: Vec<Expr>) -> Vec<Expr> {
    if reports(cx) {
        args.push(describe_site(cx, site));
    } else if site.policy.lookups == "own" {
        args.push(string("own"));
    }
    args
}

/// `["/src/a.js", 3, 7, "read", "inherited"]`
pub fn describe_site(cx: &Context, Site { start, construct, policy }: Site) -> Expr {
    let position = cx.source.position(start);
    let rule = if construct == "loop" { policy.loops } else { policy.lookups };
    array(vec![
        string(cx.filename),
        number(position.line),
        number(position.column),
        string(construct),
        string(rule),
    ])
}

/// `guard(object, key)`, or in report mode `watch(object, key, site)`
pub fn guard_call(cx: &mut Context, site: Site, object: Expr, key: Expr) -> Expr {
    let origin = object.span();
    let args = with_policy(cx, site, vec![object, key]);
    at(origin, cx.helpers.call(if reports(cx) { "watch" } else { "guard" }, args))
}

/// The key of a member that has a site.
pub fn key_of(member: &mut MemberExpr) -> &mut Expr {
    &mut member.prop.as_mut_computed().expect("a site has a computed key").expr
}

/// Takes the key out of `member` and leaves `key()`, for an object that announces it.
pub fn take_key(cx: &mut Context, member: &mut MemberExpr) -> Expr {
    let place = key_of(member);
    std::mem::replace(place, at(place.span(), cx.helpers.call("key", Vec::new())))
}

/// `o[k]` becomes `guard(o, k)[key()]`: still a member expression, and with no temporary.
pub fn guard_member(cx: &mut Context, site: Site, member: &mut MemberExpr) {
    let key = take_key(cx, member);
    *member.obj = guard_call(cx, site, (*member.obj).take(), key);
}
