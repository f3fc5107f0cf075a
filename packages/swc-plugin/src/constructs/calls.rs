//! Calls: of the built-in methods that data can break, and of what other tools compile.
//!
//! ```text
//! o.hasOwnProperty(k)  ->  method(o, "hasOwnProperty")(k)
//! Object.assign(a, b)  ->  assignOwn(Object.assign, a, b)
//! new Proxy(a, b)      ->  new Proxy(a, traps(b))
//! ```

use swc_core::common::{Span, Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::chains::optional_guard;
use super::reads::rewrite_callee;
use crate::analysis::sites::{assign_site, is_own_test_method, method_site};
use crate::analysis::tools::{is_vue_macro, runs_at_build_time};
use crate::context::{Context, Site, Surroundings};
use crate::emit::nodes::{arguments, at, parenthesized, string};
use crate::emit::templates::{
    Guard, describe_site, guard_call, helper_for, reports, rewrite_detached,
};
use crate::limits::deeper;
use crate::syntax::{as_member, as_member_mut, unwrap, unwrap_mut};

pub fn rewrite_call(cx: &mut Context, node: &mut CallExpr) {
    let site = assign_site(cx, node);
    let Callee::Expr(callee) = &mut node.callee else { return node.args.visit_mut_with(cx) };
    rewrite_parts(cx, callee, &mut node.args, false);
    relay_traps(cx, node.span, &mut node.args);
    if let Some(site) = site {
        guard_assign(cx, site, callee, &mut node.args);
    }
}

pub fn rewrite_optional_call(cx: &mut Context, link: &mut OptChainExpr) {
    if let Some(OptCall { span, callee, args, .. }) = link.base.as_mut_call() {
        rewrite_parts(cx, callee, args, link.optional);
        relay_traps(cx, *span, args);
    }
}

pub fn rewrite_new(cx: &mut Context, node: &mut NewExpr) {
    let guarded = cx.guarded.len();
    rewrite_callee(cx, &mut node.callee, Guard::At);
    // Or `new` would take the guard's arguments for its own.
    if cx.guarded.len() > guarded {
        *node.callee = parenthesized(*node.callee.take());
    }
    node.args.visit_mut_with(cx);
    relay_traps(cx, node.span, node.args.as_deref_mut().unwrap_or_default());
}

#[inline(never)]
fn relay_traps(cx: &mut Context, maker: Span, args: &mut [ExprOrSpread]) {
    if let Some(handler) = args.get_mut(1)
        && cx.references.roles.traps.relayed.contains(&maker)
    {
        let origin = handler.expr.span();
        *handler.expr = at(origin, cx.helpers.call("traps", vec![*handler.expr.take()]));
    }
}

fn rewrite_parts(
    cx: &mut Context,
    callee: &mut Expr,
    args: &mut [ExprOrSpread],
    is_optional: bool,
) {
    let is_macro = is_vue_macro(&cx.references, callee);
    let at_build_time = cx.around.at_build_time || runs_at_build_time(&cx.references, callee);
    // With `o.hasOwnProperty?.(k)`, the author has provided for a missing method.
    if !is_optional
        && as_member(unwrap(callee)).is_some_and(|member| is_own_test_method(cx, member))
    {
        rewrite_own_test(cx, callee);
    } else {
        rewrite_callee(cx, callee, Guard::On);
    }
    cx.within(Surroundings { at_build_time, ..cx.around }, |cx| {
        for each in args {
            if is_macro { rewrite_moved(cx, &mut each.expr) } else { each.expr.visit_mut_with(cx) }
        }
    });
}

/// The call keeps its node, and with it an annotation such as `@__PURE__`.
#[inline(never)]
fn guard_assign(cx: &mut Context, site: Site, callee: &mut Expr, args: &mut Vec<ExprOrSpread>) {
    let helper = at(callee.span(), cx.helpers.reference(helper_for(cx, site, Guard::AssignOwn)));
    let mut first = Vec::from_iter(reports(cx).then(|| describe_site(cx, site)));
    first.push(std::mem::replace(callee, helper));
    args.splice(0..0, arguments(first));
}

#[inline(never)]
fn rewrite_own_test(cx: &mut Context, wrapped: &mut Expr) {
    let callee = unwrap_mut(wrapped);
    let is_optional = callee.as_opt_chain().map(|link| link.optional);
    let Some(member) = as_member_mut(callee) else { return };
    let site = method_site(cx, member);
    deeper(cx, site, |cx| member.visit_mut_children_with(cx));
    let Some(site) = site else { return };
    let name = match member.prop.take() {
        MemberProp::Ident(name) => at(name.span, string(&name.sym)),
        other => *other.expect_computed().expr,
    };
    *callee = match is_optional {
        Some(is_optional) => {
            optional_guard(cx, site, &mut member.obj, is_optional, Guard::Method, name)
        }
        None => guard_call(cx, site, Guard::Method, [(*member.obj).take(), name]),
    };
}

/// Vue moves an argument of `defineProps` and reads its keys. So only the values are wrapped, each
/// with its own temporaries.
fn rewrite_moved(cx: &mut Context, given: &mut Expr) {
    let Expr::Object(object) = unwrap_mut(given) else {
        return rewrite_detached(cx, given);
    };
    for entry in &mut object.props {
        cx.under(entry, |cx, entry| match entry {
            PropOrSpread::Spread(spread) => rewrite_moved(cx, &mut spread.expr),
            PropOrSpread::Prop(property) => match &mut **property {
                Prop::KeyValue(KeyValueProp { key, value }) => {
                    key.as_mut_computed()
                        .into_iter()
                        .for_each(|key| rewrite_moved(cx, &mut key.expr));
                    rewrite_moved(cx, value);
                }
                other => other.visit_mut_with(cx),
            },
            _ => {}
        });
    }
}
