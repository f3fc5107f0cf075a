//! Functions, class fields and the other places that have their own temporaries.

use swc_core::common::util::take::Take;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::params::{Callable, Kind, delegate, split_params};
use crate::abi::ArrowBlock;
use crate::context::{Context, Surroundings};
use crate::emit::header::add_to_body;
use crate::emit::helpers::{Additions, Helpers};
use crate::emit::templates::{declare_temps, rewrite_detached};
use crate::syntax::Item;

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
    let roles = &cx.references.roles;
    let around = Surroundings {
        // StyleX runs a function without parameters while it compiles, and ships one that has some.
        at_build_time: cx.around.at_build_time && function.params.is_empty(),
        is_detached: false,
        in_component: cx.around.in_component || roles.components.contains(&function.span),
    };
    // A function that runs elsewhere cannot reach the file's helpers.
    let destination = roles.destinations.get(&function.span);
    let own = destination.and_then(|to| cx.helpers.carried_to(*to)).map(Box::new);
    let suspensions = cx.suspensions;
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
    let detached = Surroundings { is_detached: true, ..cx.around };
    for param in &mut function.params {
        match param {
            ParamOrTsParamProp::Param(Param { decorators, pat, .. }) => {
                decorators.visit_mut_with(cx);
                cx.within(detached, |cx| pat.visit_mut_with(cx));
            }
            ParamOrTsParamProp::TsParamProp(TsParamProp { decorators, param, .. }) => {
                decorators.visit_mut_with(cx);
                cx.within(detached, |cx| param.visit_mut_with(cx));
            }
            _ => {}
        }
    }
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
    value.iter_mut().for_each(|value| rewrite_detached(cx, value));
}

/// A static block or a namespace, which holds variables as a function does.
pub fn rewrite_var_block<'a>(
    cx: &mut Context<'a>,
    items: &mut Vec<impl Item + VisitMutWith<Context<'a>>>,
) {
    let around = Surroundings { is_detached: false, ..cx.around };
    let ((), temps) = cx.collect(|cx| {
        cx.within(around, |cx| items.iter_mut().for_each(|item| item.visit_mut_with(cx)));
    });
    add_to_body(items, Vec::from_iter(declare_temps(cx, temps)), Vec::new());
}
