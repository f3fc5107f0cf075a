//! Reads, and what is called.
//!
//! ```text
//! o[k]     ->  at(o, k)[k]
//! o[a.b]   ->  at(o, key = a.b)[key]
//! o[k](x)  ->  (_$o = on(o, k))[k](x)
//! ```
//!
//! The result is still a member expression, with no branch in it and no state outside the function.
//! So other compilers can assign to it or memoise it, and coverage tools count nothing new.
//!
//! The alias `_$o` is never read. V8 quotes it in an error: `_$o[k] is not a function`. React Compiler
//! gives up on a variable that is never read, so a component has none.

use swc_core::atoms::Atom;
use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::chains::guard_link;
use crate::analysis::sites::member_site;
use crate::context::{Context, Site};
use crate::emit::nodes::*;
use crate::emit::templates::{Guard, guard_member};
use crate::limits::deeper;
use crate::names::{is_generated, is_helper_call};
use crate::syntax::{as_member, as_member_mut, callee_of, computed_key, unwrap, unwrap_mut};

/// From this many links on, `a[b][c]...` becomes a list. Hosts recurse over nested calls.
const LONG_CHAIN: usize = 32;

/// Rewrites the parts of `member`, and returns what takes its place if it cannot stay.
pub fn rewrite_read(cx: &mut Context, member: &mut MemberExpr) -> Option<Expr> {
    if !member.prop.is_computed() || !is_long_chain(member) {
        let site = visit_parts(cx, member, "read")?;
        guard_member(cx, site, member, Guard::At);
        return None;
    }
    let site = member_site(cx, member, "read");
    // The object's own steps join this read's list, and so get no deeper.
    member.obj.visit_mut_with(cx);
    let before = cx.suspensions;
    deeper(cx, site, |cx| member.prop.visit_mut_with(cx));
    Some(read_in_steps(cx, Site { suspends: cx.suspensions > before, ..site? }, member))
}

/// Rewrites what is called, which must stay a member expression to keep its `this`.
pub fn rewrite_callee(cx: &mut Context, callee: &mut Expr, guard: Guard) {
    let callee = unwrap_mut(callee);
    let Some(member) = as_member_mut(callee) else { return callee.visit_mut_with(cx) };
    if member.prop.is_computed() {
        return guard_named(cx, callee, "call", guard);
    }
    // In `groups[k].push(x)`, an error quotes the lookup too.
    let inner = unwrap_mut(&mut member.obj);
    if as_member(inner).is_some_and(|inner| inner.prop.is_computed())
        && !inner.as_member().is_some_and(is_long_chain)
    {
        guard_named(cx, inner, "read", Guard::At);
    } else {
        member.obj.visit_mut_with(cx);
    }
}

/// Rewrites a link of an optional chain that is a member.
pub fn rewrite_link(
    cx: &mut Context,
    link: &mut OptChainExpr,
    construct: &'static str,
    guard: Guard,
    name: Option<Atom>,
) {
    let Some(member) = link.base.as_mut_member() else { return };
    let Some(site) = visit_parts(cx, member, construct) else { return };
    if guard_link(cx, site, member, link.optional, guard) {
        link.optional = false;
    } else {
        guard_with_alias(cx, site, member, guard, name);
    }
}

/// `delete o[k]` only ever touches an own key.
pub fn rewrite_deleted(cx: &mut Context, operand: &mut Expr) {
    match as_member_mut(unwrap_mut(operand)) {
        Some(member) => member.visit_mut_children_with(cx),
        None => operand.visit_mut_with(cx),
    }
}

/// Whether ownkey 0.1 wrote this: `owns(o, k) ? o[k] : guard(o, k)[key()]`.
pub fn is_v1_read(node: &CondExpr) -> bool {
    let is_guard = |member: &MemberExpr| {
        is_generated(&member.obj) && computed_key(member).is_some_and(is_helper_call)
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
    let before = cx.suspensions;
    deeper(cx, site, |cx| member.visit_mut_children_with(cx));
    Some(Site { suspends: cx.suspensions > before, ..site? })
}

/// Rewrites a member, in a chain or not, that an error may quote.
fn guard_named(cx: &mut Context, node: &mut Expr, construct: &'static str, guard: Guard) {
    let name = as_member(node).and_then(|member| name_of(&member.obj));
    match node {
        Expr::OptChain(link) => rewrite_link(cx, link, construct, guard, name),
        Expr::Member(member) => {
            if let Some(site) = visit_parts(cx, member, construct) {
                guard_with_alias(cx, site, member, guard, name);
            }
        }
        _ => {}
    }
}

// These two stay out of line, since the size of the walk's frames bounds how deep code can be.

#[inline(never)]
fn guard_with_alias(
    cx: &mut Context,
    site: Site,
    member: &mut MemberExpr,
    guard: Guard,
    name: Option<Atom>,
) {
    guard_member(cx, site, member, guard);
    if let Some(name) = name.filter(|_| !cx.around.is_detached && !cx.around.in_component) {
        *member.obj = at(member.obj.span(), store(&cx.temps.alias(&name), (*member.obj).take()));
    }
}

/// `(link = at(a, b)[b], link = at(link, c)[c], at(link, d)[d])`
#[inline(never)]
fn read_in_steps(cx: &mut Context, site: Site, member: &mut MemberExpr) -> Expr {
    let link = cx.temps.unique("link");
    let mut object = std::mem::replace(&mut *member.obj, read(&link));
    let mut steps = SeqExpr::dummy();
    if let Expr::Seq(earlier) = unwrap_mut(&mut object)
        && is_generated(&earlier.exprs[0])
    {
        steps = earlier.take();
    }
    let last = steps.exprs.pop().map_or(object, |last| *last);
    guard_member(cx, site, member, Guard::At);
    steps.exprs.extend([store(&link, last).into(), member.take().into()]);
    parenthesized(steps)
}

fn is_long_chain(member: &MemberExpr) -> bool {
    let links = std::iter::successors(Some(member), |link| unwrap(&link.obj).as_member());
    links.take(LONG_CHAIN).count() == LONG_CHAIN
}

/// The last name in `a.b[c]()`, which is what its author calls it.
fn name_of(wrapped: &Expr) -> Option<Atom> {
    let mut node = unwrap(wrapped);
    loop {
        node = unwrap(match (node, as_member(node)) {
            (Expr::Ident(variable), _) => return Some(variable.sym.clone()),
            (Expr::This(_), _) => return Some("this".into()),
            (Expr::SuperProp(member), _) => {
                return member.prop.as_ident().map(|name| name.sym.clone());
            }
            (_, Some(MemberExpr { prop: MemberProp::Ident(name), .. })) => {
                return Some(name.sym.clone());
            }
            (_, Some(MemberExpr { prop: MemberProp::PrivateName(name), .. })) => {
                return Some(name.name.clone());
            }
            (_, Some(member)) => &member.obj,
            _ => callee_of(node)?,
        });
    }
}
