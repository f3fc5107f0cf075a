//! Functions, classes and the other places that have their own temporaries or strictness.

use swc_core::common::{Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::params::split_params;
use crate::abi::{ArrowBlock, ArrowBody, Body};
use crate::analysis::modules::Loader;
use crate::context::Context;
use crate::emit::header::add_to_body;
use crate::emit::helpers::{Additions, Helpers};
use crate::emit::nodes::body;
use crate::emit::temps::declare_temps;
use crate::syntax::{Item, has_use_strict, property_name, unwrap_mut};

/// Test runners lift these calls above the file's imports, and jest forbids them outer names.
const LIFTED_CALLS: [&str; 3] = ["mock", "unstable_mockModule", "hoisted"];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Plain,
    Arrow,
    Setter,
}

/// Any kind of function, taken out of its node for as long as it is rewritten.
pub struct Callable {
    pub params: Vec<ParamOrTsParamProp>,
    pub body: ArrowBody,
    pub kind: Kind,
    pub is_async: bool,
}

impl Callable {
    fn take_params(&mut self) -> impl Iterator<Item = Param> {
        self.params.drain(..).filter_map(ParamOrTsParamProp::param)
    }

    pub fn take_patterns(&mut self) -> Vec<Pat> {
        self.take_params().map(|param| param.pat).collect()
    }

    /// The body as a block, which an arrow's expression is made into.
    fn take_block(&mut self) -> Body {
        match self.body.take() {
            ArrowBlock(block) => block,
            other => body(vec![ReturnStmt { span: other.span(), arg: other.expr() }.into()]),
        }
    }
}

/// With `self_contained`, the function gets its own copy of the helpers that it uses.
pub fn rewrite_function(cx: &mut Context, node: &mut Function, kind: Kind, self_contained: bool) {
    node.decorators.visit_mut_with(cx);
    let Some(block) = node.body.take() else { return };
    let params = node.params.drain(..).map(Into::into).collect();
    let mut function = Callable { params, body: ArrowBlock(block), kind, is_async: node.is_async };
    rewrite_callable(cx, &mut function, self_contained);
    node.params = function.take_params().collect();
    node.body = Some(function.take_block());
}

pub fn rewrite_arrow(cx: &mut Context, node: &mut ArrowExpr, self_contained: bool) {
    let params = node.params.drain(..).map(|pattern| Param::from(pattern).into()).collect();
    let mut function =
        Callable { params, body: (*node.body).take(), kind: Kind::Arrow, is_async: node.is_async };
    rewrite_callable(cx, &mut function, self_contained);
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
    };
    rewrite_callable(cx, &mut function, false);
    node.body = Some(function.take_block());
    node.params = function.params;
}

fn rewrite_callable(cx: &mut Context, function: &mut Callable, self_contained: bool) {
    cx.detach(|cx| function.params.visit_mut_with(cx));

    let strict = cx.strict;
    cx.strict |= matches!(&function.body, ArrowBlock(block) if has_use_strict(&block.stmts));
    let own = self_contained.then(|| Helpers::new(cx.helpers.prefix.clone(), Loader::None));
    let outer = own.map(|own| std::mem::replace(&mut cx.helpers, own));
    let ((), temps) = cx.collect(|cx| function.body.visit_mut_with(cx));
    let own = outer.map(|outer| std::mem::replace(&mut cx.helpers, outer));
    cx.strict = strict;

    let Additions { mut before, after, .. } = own.map(|own| own.additions(cx)).unwrap_or_default();
    before.extend(declare_temps(temps));
    if before.len() + after.len() > 0 {
        let mut block = function.take_block();
        add_to_body(&mut block.stmts, before, after);
        function.body = ArrowBlock(block);
    }
    split_params(cx, function);
}

pub fn is_lifted(callee: &Expr) -> bool {
    callee.is_member() && property_name(callee).is_some_and(|name| LIFTED_CALLS.contains(&name))
}

/// Rewrites the arguments of a call, which may be the factory of a mock.
pub fn rewrite_arguments(cx: &mut Context, args: &mut [ExprOrSpread], is_lifted: bool) {
    for arg in args {
        match unwrap_mut(&mut arg.expr) {
            Expr::Arrow(factory) if is_lifted => rewrite_arrow(cx, factory, true),
            Expr::Fn(factory) if is_lifted => {
                rewrite_function(cx, &mut factory.function, Kind::Plain, true)
            }
            _ => arg.visit_mut_with(cx),
        }
    }
}

pub fn rewrite_member(cx: &mut Context, member: &mut ClassMember) {
    let value = match member {
        ClassMember::Method(ClassMethod { key, function, kind: MethodKind::Setter, .. }) => {
            key.visit_mut_with(cx);
            return rewrite_function(cx, function, Kind::Setter, false);
        }
        ClassMember::PrivateMethod(PrivateMethod {
            function, kind: MethodKind::Setter, ..
        }) => {
            return rewrite_function(cx, function, Kind::Setter, false);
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

/// A static block or a namespace, which holds `var`s as a function does.
pub fn rewrite_var_block<'a>(
    cx: &mut Context<'a>,
    items: &mut Vec<impl Item + VisitMutWith<Context<'a>>>,
) {
    let ((), temps) = cx.collect(|cx| items.iter_mut().for_each(|item| item.visit_mut_with(cx)));
    add_to_body(items, Vec::from_iter(declare_temps(temps)), Vec::new());
}
