//! Guards inside optional chains.
//!
//! ```text
//! a?.[k]    ->  at(a, k)?.[k]
//! a?.b[f()] ->  when(a, at)?.(a.b, key = f())[key]
//! ```
//!
//! The second form moves the `?.` onto the guard, so the key is evaluated only if the chain gets
//! that far. What follows is still the same native chain, so `this` and `delete` work as before.

use swc_core::common::{DUMMY_SP, Spanned, util::take::Take};
use swc_core::ecma::ast::*;

use crate::analysis::scopes::Kind;
use crate::context::{Context, Site};
use crate::emit::nodes::*;
use crate::emit::templates::{Guard, guard_arguments, helper_for, key_of, take_key, twice};
use crate::names::is_when_call;
use crate::syntax::unwrap_mut;

/// Guards a lookup inside an optional chain. Returns false if the plain `at(o, k)[k]` will do.
#[inline(never)]
pub fn guard_link(
    cx: &mut Context,
    site: Site,
    member: &mut MemberExpr,
    is_optional: bool,
    guard: Guard,
) -> bool {
    if is_optional && can_read_early(cx, key_of(member)) {
        return false;
    }
    let (guard, key) = take_key(cx, site, member, guard, true);
    *member.obj = optional_guard(cx, site, &mut member.obj, is_optional, guard, key);
    true
}

/// `when(base, helper)?.(object, key)`, where `base` is what the nearest `?.` tests. With
/// `is_optional`, that is the one right after `object`.
pub fn optional_guard(
    cx: &mut Context,
    site: Site,
    object: &mut Expr,
    is_optional: bool,
    guard: Guard,
    key: Expr,
) -> Expr {
    let span = object.span();
    let base = if is_optional {
        twice(cx, object, "base")
    } else if optional_call(object).is_some_and(|call| !is_when_call(&call.callee)) {
        after_optional_call(cx, object)
    } else {
        make_plain(cx, object)
    };
    let helper = cx.helpers.reference(helper_for(cx, site, guard));
    let callee = cx.helpers.call("when", vec![base, helper]).into();
    let args = arguments(guard_arguments(cx, site, guard, [object.take(), key]));
    let call = OptCall { callee, args, ..Default::default() };
    OptChainExpr { span, optional: true, base: Box::new(call.into()) }.into()
}

/// Whether this key may be read even when the chain stops at `?.`: that runs no code and cannot
/// throw.
fn can_read_early(cx: &Context, key: &Expr) -> bool {
    let is_param = cx.references.binding_of(key).is_some_and(|binding| binding.kind == Kind::Param);
    let reference = cx.references.of_expression(key).filter(|found| !found.intercepted);
    reference.is_some_and(|found| found.assigned || (is_param && !cx.around.is_detached))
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
fn make_plain(cx: &mut Context, prefix: &mut Expr) -> Expr {
    let node = unwrap_mut(prefix);
    let Expr::OptChain(OptChainExpr { optional, base, .. }) = node else {
        return twice(cx, node, "base");
    };
    let optional = *optional;
    *node = match std::mem::take(&mut **base) {
        OptChainBase::Call(call) => CallExpr::from(call).into(),
        other => other.member().unwrap_or_default().into(),
    };
    match node {
        Expr::Member(member) if optional => twice(cx, &mut member.obj, "base"),
        Expr::Call(CallExpr { callee: Callee::Expr(callee), .. }) if optional => {
            // An earlier link's `when(base, helper)?.(...)`.
            let mut args = callee.take().expect_call().args;
            *callee = args.remove(1).expr;
            *args.remove(0).expr
        }
        Expr::Member(MemberExpr { obj: inner, .. })
        | Expr::Call(CallExpr { callee: Callee::Expr(inner), .. }) => make_plain(cx, inner),
        _ => unreachable!("a link is a member or a call"),
    }
}

/// `f?.(x).b` gives `(called = [null], base = f?.(x, ...(called[0] = true, [])).b, called[0])`,
/// and leaves `base`.
///
/// Leaving the call where it is keeps its `this` without going through a replaceable `.call`. The
/// flag is in an array because React Compiler takes a variable that is set in a branch for an input.
fn after_optional_call(cx: &mut Context, place: &mut Expr) -> Expr {
    let (base, called) = (cx.temps.unique("base"), cx.temps.unique("called"));
    let mut object = std::mem::replace(place, read(&base));
    let flag = || Expr::from(index(read(&called), number(0)));
    if let Some(call) = optional_call(&mut object) {
        let last =
            sequence(vec![assign(Pat::Expr(flag().into()), boolean(true)), array(Vec::new())]);
        call.args.push(ExprOrSpread { spread: Some(DUMMY_SP), expr: last.into() });
    }
    sequence(vec![store(&called, array(vec![null_literal()])), store(&base, object), flag()])
}
