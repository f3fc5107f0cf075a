//! The pieces of emitted code that several constructs share.

use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::nodes::*;
use crate::context::{Context, Site};
use crate::names::is_generated;
use crate::syntax::{takes_name, unwrap};

/// The helpers that guard a lookup.
#[derive(Clone, Copy, PartialEq)]
pub enum Guard {
    AssignOwn,
    At,
    Into,
    IsIn,
    Method,
    On,
    Ref,
    RefIn,
}

pub fn reports(cx: &Context) -> bool {
    cx.settings.mode == "report"
}

pub fn helper_for(cx: &Context, site: Site, guard: Guard) -> &'static str {
    // By default, for `lookups: "own"` and `"minimal"`, and in report mode.
    let [plain, own, minimal, watcher] = match guard {
        Guard::AssignOwn => ["assignOwn", "assignOwn", "assignOwn", "watchAssignOwn"],
        Guard::At => ["at", "atOwn", "atMinimal", "watchAt"],
        Guard::Into => ["into", "intoOwn", "intoMinimal", "watchAt"],
        Guard::IsIn => ["isIn", "isIn", "isIn", "watchIsIn"],
        Guard::Method => ["method", "method", "method", "watchMethod"],
        Guard::On => ["on", "onOwn", "onMinimal", "watchOn"],
        Guard::Ref => ["ref", "ref", "ref", "watchRef"],
        Guard::RefIn => ["refIn", "refIn", "refIn", "watchRefIn"],
    };
    match site.policy.lookups {
        _ if reports(cx) => watcher,
        "own" => own,
        "minimal" => minimal,
        _ => plain,
    }
}

/// A variable or `this`: reading it twice in a row runs no code and gives the same value.
pub fn is_repeatable(cx: &Context, wrapped: &Expr) -> bool {
    let reference = cx.references.of_expression(wrapped);
    unwrap(wrapped).is_this()
        || reference.is_some_and(|found| found.binding.is_some() && !found.intercepted)
}

/// Two uses of one value, between which none of the user's code runs: `x` and `x`, or `t = f()` and
/// `t`. It returns the first, and leaves the second in place.
pub fn twice(cx: &mut Context, value: &mut Expr, role: &str) -> Expr {
    if is_repeatable(cx, value) {
        let second = again(value);
        return std::mem::replace(value, second);
    }
    let temp = cx.temps.scratch(role);
    // Its end, since a node that starts where `value` did would take the comments there.
    let second = at(value.span().shrink_to_hi(), read(&temp));
    store(&temp, std::mem::replace(value, second))
}

/// `["/src/a.js", 3, 7, "read", "inherited"]`
pub fn describe_site(cx: &Context, Site { start, construct, policy, .. }: Site) -> Expr {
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

/// `operands`, and then the policy if the helper takes that, or in report mode the site.
pub fn guard_arguments(cx: &Context, site: Site, guard: Guard, operands: [Expr; 2]) -> Vec<Expr> {
    let mut args = Vec::from(operands);
    if reports(cx) {
        args.push(describe_site(cx, site));
    } else if site.policy.lookups != "inherited"
        && matches!(guard, Guard::IsIn | Guard::Ref | Guard::RefIn)
    {
        args.push(string(site.policy.lookups));
    }
    args
}

/// `at(object, key)`, or in report mode `watchAt(object, key, site)`
pub fn guard_call(cx: &mut Context, site: Site, guard: Guard, operands: [Expr; 2]) -> Expr {
    let origin = operands[0].span();
    let (helper, args) = (helper_for(cx, site, guard), guard_arguments(cx, site, guard, operands));
    at(origin, cx.helpers.call(helper, args))
}

/// The key of a member that has a site.
pub fn key_of(member: &mut MemberExpr) -> &mut Expr {
    &mut member.prop.as_mut_computed().expect("a site has a computed key").expr
}

/// `o[k]` becomes `at(o, k)[k]`, or `ref(o, k).value` where there can be no temporary.
#[inline(never)]
pub fn guard_member(cx: &mut Context, site: Site, member: &mut MemberExpr, guard: Guard) {
    let (guard, key) = take_key(cx, site, member, guard);
    let object = (*member.obj).take();
    *member.obj = if site.suspends && guard == Guard::Into && is_generated(key_of(member)) {
        // (object = o, key = await k, into(object, key))[key]. A ref would lose the strictness of the write.
        let temp = cx.temps.unique("object");
        let guarded = guard_call(cx, site, guard, [read(&temp), again(key_of(member))]);
        sequence(vec![store(&temp, object), key, guarded])
    } else {
        guard_call(cx, site, guard, [object, key])
    };
}

/// Leaves in `member` what goes after the guard. Returns that guard and the key to give it.
pub fn take_key(
    cx: &mut Context,
    site: Site,
    member: &mut MemberExpr,
    guard: Guard,
) -> (Guard, Expr) {
    let key = key_of(member);
    let is_coerced_once = site.construct == "update" && !reports(cx);
    let needs_temp = is_coerced_once || !is_repeatable(cx, key);
    // Babel's lowering of generators reads the last `key` of `at(o, key = await k)[key]` too early.
    if needs_temp && (cx.around.is_memoised || (site.suspends && guard != Guard::Into)) {
        let key = key.take();
        member.prop = IdentName::from(if guard == Guard::On { "method" } else { "value" }).into();
        return (Guard::Ref, key);
    }
    if is_coerced_once {
        *key = at(key.span(), cx.helpers.call("once", vec![key.take()]));
    }
    (guard, twice(cx, key, "key"))
}

/// Rewrites a default or the test of a `case`. In a component it may become `pass[pass(value)]`.
pub fn rewrite_reordered(cx: &mut Context, value: &mut Expr) {
    let before = cx.guarded.len();
    if cx.around.moves_defaults {
        rewrite_enclosed(cx, value);
    } else {
        value.visit_mut_with(cx);
    }
    if cx.around.in_component && cx.guarded.len() > before && !takes_name(value) {
        let origin = value.span();
        let key = cx.helpers.call("pass", vec![value.take()]);
        *value = at(origin, index(cx.helpers.reference("pass"), key));
    }
}

/// Rewrites `value` so that it uses no temporary of the code around it.
pub fn rewrite_enclosed(cx: &mut Context, value: &mut Expr) {
    *value = cx.enclose(|cx| {
        value.visit_mut_with(cx);
        value.take()
    });
}

pub fn variable_kind(cx: &Context) -> VarDeclKind {
    if cx.around.in_component && cx.references.has_new_syntax {
        VarDeclKind::Let
    } else {
        VarDeclKind::Var
    }
}

/// `var a, b;`, or nothing for no names.
pub fn declare_temps(cx: &Context, names: Vec<Ident>) -> Option<Stmt> {
    let declarators: Vec<_> = names.into_iter().map(|name| declarator(name.into(), None)).collect();
    (!declarators.is_empty()).then(|| declaration(variable_kind(cx), declarators).into())
}
