//! The pieces of emitted code that several constructs share.

use swc_core::atoms::Atom;
use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::nodes::*;
use crate::abi::ArrowBody;
use crate::context::{Context, Site, Surroundings};
use crate::names::is_generated;
use crate::syntax::{computed_key, is_named, takes_name, unwrap};

/// The helpers that guard a lookup.
#[derive(Clone, Copy, PartialEq)]
pub enum Guard {
    AssignOwn,
    At,
    AtTurn,
    Into,
    IsIn,
    Method,
    On,
    Ref,
    RefIn,
    RefInto,
}

pub fn reports(cx: &Context) -> bool {
    cx.settings.mode == "report"
}

pub fn helper_for(cx: &Context, site: Site, guard: Guard) -> &'static str {
    // By default, for `lookups: "own"` and `"minimal"`, in a function that carries its helpers,
    // and in report mode.
    let [plain, own, minimal, portable, watcher] = match guard {
        Guard::AssignOwn => ["assignOwn", "assignOwn", "assignOwn", "assignOwn", "watchAssignOwn"],
        Guard::At => ["at", "atOwn", "atMinimal", "near", "watchAt"],
        Guard::AtTurn => ["atTurn", "atTurn", "atTurn", "atTurn", "watchAt"],
        Guard::Into => ["into", "intoOwn", "intoMinimal", "near", "watchAt"],
        Guard::IsIn => ["isIn", "isIn", "isIn", "nearIn", "watchIsIn"],
        Guard::Method => ["method", "method", "method", "method", "watchMethod"],
        Guard::On => ["on", "onOwn", "onMinimal", "near", "watchOn"],
        Guard::Ref => ["ref", "ref", "ref", "ref", "watchRef"],
        Guard::RefIn => ["refIn", "refIn", "refIn", "refIn", "watchRefIn"],
        Guard::RefInto => ["refInto", "refInto", "refInto", "refInto", "watchRefInto"],
    };
    match site.policy.lookups {
        _ if reports(cx) => watcher,
        _ if cx.helpers.are_carried() => portable,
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

/// Two uses of one value: `x` and `x`, or `t = f()` and `t`. It returns the first, and leaves the
/// second in place.
pub fn twice(cx: &mut Context, value: &mut Expr, role: &str) -> Expr {
    if is_repeatable(cx, value) {
        let second = again(value);
        return std::mem::replace(value, second);
    }
    let temp = cx.temps.unique(role);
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
    let takes_policy = match guard {
        Guard::At | Guard::Into | Guard::On => cx.helpers.are_carried(),
        other => !matches!(other, Guard::AssignOwn | Guard::Method),
    };
    if reports(cx) {
        args.push(describe_site(cx, site));
    } else if cx.helpers.are_carried() && guard == Guard::On {
        args.extend([site.policy.lookups, "call"].map(string));
    } else if takes_policy && site.policy.lookups != "inherited" {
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
    let (guard, key) = take_key(cx, site, member, guard, false);
    let object = (*member.obj).take();
    *member.obj = if site.suspends && computed_key(member).is_some_and(is_generated) {
        // (object = o, key = await k, at(object, key))[key]
        // Babel's lowering of generators reads the last `key` of `at(o, key = await k)[key]` too early.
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
    is_link: bool,
) -> (Guard, Expr) {
    let guard = if reads_turn(cx, site, member) { Guard::AtTurn } else { guard };
    let key = key_of(member);
    let is_coerced_once = site.construct == "update" && !reports(cx);
    let needs_temp = is_coerced_once || !is_repeatable(cx, key);
    // React Compiler miscompiles `at(o, key = p.k)[key]`. A link of a chain cannot take a list.
    let has_no_temps = cx.around.is_detached || cx.around.in_component;
    if needs_temp && if site.suspends { is_link } else { has_no_temps } {
        let key = key.take();
        member.prop = IdentName::from(if guard == Guard::On { "method" } else { "value" }).into();
        return (if guard == Guard::Into { Guard::RefInto } else { Guard::Ref }, key);
    }
    if is_coerced_once {
        let once = if cx.helpers.are_carried() { "nearOnce" } else { "once" };
        *key = at(key.span(), cx.helpers.call(once, vec![key.take()]));
    }
    (guard, twice(cx, key, "key"))
}

/// `o[k]` inside `for (k in o)`. Names are enough, since `atTurn` is only quicker there.
fn reads_turn(cx: &Context, site: Site, member: &MemberExpr) -> bool {
    let key = computed_key(member).filter(|key| is_repeatable(cx, key));
    let is_turn = |(subject, name): &(Atom, Atom)| {
        is_named(&member.obj, subject) && key.is_some_and(|key| is_named(key, name))
    };
    (site.construct == "read" && site.policy.lookups != "own" && !cx.helpers.are_carried())
        && cx.turns.iter().any(is_turn)
}

/// Rewrites a default or the test of a `case`. In a component it may become `pass[pass(value)]`.
pub fn rewrite_reordered(cx: &mut Context, value: &mut Expr) {
    let before = cx.guarded.len();
    rewrite_in_place(cx, value);
    if cx.around.in_component && cx.guarded.len() > before && !takes_name(value) {
        let origin = value.span();
        let key = cx.helpers.call("pass", vec![value.take()]);
        *value = at(origin, index(cx.helpers.reference("pass"), key));
    }
}

/// Rewrites a part of a pattern, which may be a parameter.
pub fn rewrite_in_place(cx: &mut Context, value: &mut Expr) {
    if cx.around.is_detached { rewrite_detached(cx, value) } else { value.visit_mut_with(cx) }
}

/// Rewrites a value so that it uses no variable of the code around it: `((temps) => value)()`, or
/// just the value if it needs no temporary. A function or class stays bare, to get its name.
pub fn rewrite_detached(cx: &mut Context, value: &mut Expr) {
    let around = Surroundings { is_detached: true, ..cx.around };
    if takes_name(value) {
        return cx.within(around, |cx| value.visit_mut_with(cx));
    }
    let ((), names) = cx.collect(|cx| cx.within(around, |cx| value.visit_mut_with(cx)));
    if !names.is_empty() {
        let params = names.into_iter().map(Pat::from).collect();
        let function = arrow(params, ArrowBody::Expr(value.take().into()), false);
        *value = call(function, Vec::new()).into();
    }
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
