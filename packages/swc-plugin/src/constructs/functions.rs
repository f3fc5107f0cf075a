//! Functions, class fields and the other places that have their own temporaries.

use swc_core::common::util::take::Take;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::params::{Callable, Kind, delegate, split_params};
use crate::abi::ArrowBlock;
use crate::analysis::references::Destination;
use crate::context::{Context, Surroundings};
use crate::emit::header::add_to_body;
use crate::emit::helpers::{Additions, Helpers};
use crate::emit::templates::declare_temps;
use crate::syntax::{Item, has_directive};

pub fn rewrite_function(cx: &mut Context, node: &mut Function, kind: Kind) {
    node.decorators.visit_mut_with(cx);
    let Some(block) = node.body.take() else { return };
    let params = node.params.drain(..).map(Into::into).collect();
    let Function { is_async, is_generator, span, .. } = *node;
    let mut function =
        Callable { params, body: ArrowBlock(block), kind, is_async, is_generator, span };
    rewrite_callable(cx, &mut function);
    node.params = function.take_params().collect();
    node.body = Some(function.take_block());
    node.is_async = function.is_async;
}

pub fn rewrite_arrow(cx: &mut Context, node: &mut ArrowExpr) {
    let params = node.params.drain(..).map(|pattern| Param::from(pattern).into()).collect();
    let ArrowExpr { is_async, is_generator, span, .. } = *node;
    let mut function = Callable {
        params,
        body: (*node.body).take(),
        kind: Kind::Arrow,
        is_async,
        is_generator,
        span,
    };
    rewrite_callable(cx, &mut function);
    node.params = function.take_patterns();
    *node.body = function.body;
    node.is_async = function.is_async;
}

pub fn rewrite_constructor(cx: &mut Context, node: &mut Constructor) {
    let Some(block) = node.body.take() else { return };
    let mut function = Callable {
        params: node.params.take(),
        body: ArrowBlock(block),
        kind: Kind::Plain,
        is_async: false,
        is_generator: false,
        span: node.span,
    };
    rewrite_callable(cx, &mut function);
    node.body = Some(function.take_block());
    node.params = function.params;
}

fn rewrite_callable(cx: &mut Context, function: &mut Callable) {
    let is_memoised = cx.references.roles.is_memoised(function.span, cx.around.is_memoised);
    let around = Surroundings {
        // StyleX runs a function without parameters while it compiles, and ships one that has some.
        at_build_time: cx.around.at_build_time && function.params.is_empty(),
        is_memoised,
        in_component: cx.around.in_component || is_memoised,
        ..cx.around
    };
    let (own, suspensions) = (helpers_of_its_own(cx, function), cx.suspensions);
    cx.within(around, |cx| match own {
        Some(own) => rewrite_carried(cx, function, own),
        None => {
            visit_params(cx, function);
            rewrite_body(cx, function);
            split_params(cx, function);
        }
    });
    cx.suspensions = suspensions;
}

/// A function that runs elsewhere cannot reach the file's helpers.
fn helpers_of_its_own(cx: &Context, function: &Callable) -> Option<Box<Helpers>> {
    let is_worklet = matches!(&function.body, ArrowBlock(block) if has_directive(&block.stmts, "worklet"))
        || (cx.is_worklet_file && cx.temps.at_top_level());
    let noted = cx.references.roles.destinations.get(&function.span).copied();
    cx.helpers.carried_to(if is_worklet { Destination::Worklet } else { noted? }).map(Box::new)
}

/// Parameters cannot see what the body declares, so those that need a helper move into it.
#[inline(never)]
fn rewrite_carried(cx: &mut Context, function: &mut Callable, mut own: Box<Helpers>) {
    // A generator's parameters cannot move into its body, which does not run at the call.
    if function.is_generator {
        visit_params(cx, function);
        split_params(cx, function);
    }
    std::mem::swap(&mut cx.helpers, &mut own);
    let before = cx.guarded.len();
    let ((), temps) = cx.collect(|cx| {
        if !function.is_generator {
            visit_params(cx, function);
        }
        let needs_helpers = cx.guarded.len() > before;
        rewrite_body(cx, function);
        if needs_helpers {
            delegate(cx, function);
        }
    });
    std::mem::swap(&mut cx.helpers, &mut own);
    let Additions { mut before, after, .. } = own.additions();
    before.extend(declare_temps(cx, temps));
    add(function, before, after);
}

fn visit_params(cx: &mut Context, function: &mut Callable) {
    cx.detach(|cx| function.params.visit_mut_with(cx));
}

fn rewrite_body(cx: &mut Context, function: &mut Callable) {
    let ((), temps) = cx.collect(|cx| function.body.visit_mut_with(cx));
    add(function, Vec::from_iter(declare_temps(cx, temps)), Vec::new());
}

fn add(function: &mut Callable, before: Vec<Stmt>, after: Vec<Stmt>) {
    if before.len() + after.len() > 0 {
        let mut block = function.take_block();
        add_to_body(&mut block.stmts, before, after);
        function.body = ArrowBlock(block);
    }
}

pub fn rewrite_member(cx: &mut Context, member: &mut ClassMember) {
    let value = match member {
        ClassMember::Method(ClassMethod { key, function, kind: MethodKind::Setter, .. }) => {
            key.visit_mut_with(cx);
            return rewrite_function(cx, function, Kind::Setter);
        }
        ClassMember::PrivateMethod(PrivateMethod {
            function, kind: MethodKind::Setter, ..
        }) => {
            return rewrite_function(cx, function, Kind::Setter);
        }
        ClassMember::ClassProp(ClassProp { decorators, key, value, .. })
        | ClassMember::AutoAccessor(AutoAccessor {
            decorators,
            key: Key::Public(key),
            value,
            ..
        }) => {
            decorators.visit_mut_with(cx);
            key.visit_mut_with(cx);
            value
        }
        ClassMember::PrivateProp(PrivateProp { decorators, value, .. })
        | ClassMember::AutoAccessor(AutoAccessor { decorators, value, .. }) => {
            decorators.visit_mut_with(cx);
            value
        }
        ClassMember::StaticBlock(block) => return rewrite_var_block(cx, &mut block.body.stmts),
        _ => return member.visit_mut_children_with(cx),
    };
    cx.detach(|cx| value.visit_mut_with(cx));
}

/// A static block or a namespace, which holds variables as a function does.
pub fn rewrite_var_block<'a>(
    cx: &mut Context<'a>,
    items: &mut Vec<impl Item + VisitMutWith<Context<'a>>>,
) {
    let ((), temps) = cx.collect(|cx| items.iter_mut().for_each(|item| item.visit_mut_with(cx)));
    add_to_body(items, Vec::from_iter(declare_temps(cx, temps)), Vec::new());
}
