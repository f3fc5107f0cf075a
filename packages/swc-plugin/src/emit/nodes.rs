//! Builds nodes. Loosely binding expressions come in parentheses, since not every host adds those
//! after a plugin has run; those that do also drop the needless ones.

use swc_core::common::{DUMMY_SP, Span, Spanned, util::take::Take};
use swc_core::ecma::ast::*;

use crate::abi::{ArrowBody, Body};
use crate::names::fresh_context;
use crate::syntax::{takes_name, unwrap};

pub fn read(variable: &Ident) -> Expr {
    variable.clone().into()
}

pub fn string(value: &str) -> Expr {
    Str::from(value).into()
}

pub fn number(value: usize) -> Expr {
    Number::from(value).into()
}

pub fn boolean(value: bool) -> Expr {
    Bool::from(value).into()
}

pub fn null_literal() -> Expr {
    Null::dummy().into()
}

pub fn void_zero() -> Expr {
    unary(UnaryOp::Void, number(0))
}

pub fn parenthesized(inner: impl Into<Expr>) -> Expr {
    ParenExpr { span: DUMMY_SP, expr: Box::new(inner.into()) }.into()
}

/// An expression for a place where a comma would end it.
fn operand(value: Expr) -> Box<Expr> {
    Box::new(if value.is_seq() { parenthesized(value) } else { value })
}

pub fn arguments(values: Vec<Expr>) -> Vec<ExprOrSpread> {
    values.into_iter().map(|value| operand(value).into()).collect()
}

pub fn array(elements: Vec<Expr>) -> Expr {
    ArrayLit { span: DUMMY_SP, elems: arguments(elements).into_iter().map(Some).collect() }.into()
}

pub fn call(callee: Expr, args: Vec<Expr>) -> CallExpr {
    CallExpr { callee: Callee::Expr(callee.into()), args: arguments(args), ..Default::default() }
}

/// `object[property]`
pub fn index(object: Expr, property: Expr) -> MemberExpr {
    MemberExpr { span: DUMMY_SP, obj: object.into(), prop: computed(property).into() }
}

pub fn computed(key: Expr) -> ComputedPropName {
    ComputedPropName { span: DUMMY_SP, expr: key.into() }
}

/// `object.name`
pub fn dot(object: Expr, name: &str) -> Expr {
    MemberExpr { span: DUMMY_SP, obj: object.into(), prop: IdentName::from(name).into() }.into()
}

pub fn unary(op: UnaryOp, argument: Expr) -> Expr {
    UnaryExpr { span: DUMMY_SP, op, arg: argument.into() }.into()
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    BinExpr { span: DUMMY_SP, op, left: left.into(), right: right.into() }.into()
}

pub fn equals(left: Expr, right: Expr) -> Expr {
    binary(left, BinaryOp::EqEqEq, right)
}

pub fn conditional(test: Expr, consequent: Expr, alternate: Expr) -> Expr {
    parenthesized(CondExpr {
        span: DUMMY_SP,
        test: test.into(),
        cons: consequent.into(),
        alt: alternate.into(),
    })
}

pub fn sequence(mut expressions: Vec<Expr>) -> Expr {
    if expressions.len() == 1 {
        return expressions.remove(0);
    }
    parenthesized(SeqExpr {
        span: DUMMY_SP,
        exprs: expressions.into_iter().map(Box::new).collect(),
    })
}

pub fn assign(target: Pat, value: Expr) -> Expr {
    let left = target.try_into().unwrap_or_default();
    parenthesized(AssignExpr { span: DUMMY_SP, op: AssignOp::Assign, left, right: operand(value) })
}

/// `variable = value`, without giving an anonymous function that name.
pub fn store(variable: &Ident, value: Expr) -> Expr {
    assign(
        variable.clone().into(),
        if takes_name(&value) { sequence(vec![number(0), value]) } else { value },
    )
}

pub fn arrow(params: Vec<Pat>, body: ArrowBody, is_async: bool) -> Expr {
    parenthesized(ArrowExpr {
        params,
        body: body.into(),
        is_async,
        ctxt: fresh_context(),
        ..Default::default()
    })
}

pub fn property(key: PropName, value: Pat) -> ObjectPatProp {
    KeyValuePatProp { key, value: value.into() }.into()
}

pub fn object_pattern(props: Vec<ObjectPatProp>) -> Pat {
    ObjectPat { span: DUMMY_SP, props, optional: false, type_ann: None }.into()
}

/// `left = right` inside a pattern.
pub fn with_default(left: Pat, right: Expr) -> Pat {
    AssignPat { span: DUMMY_SP, left: left.into(), right: right.into() }.into()
}

pub fn statement(expression: Expr) -> Stmt {
    ExprStmt { span: DUMMY_SP, expr: expression.into() }.into()
}

pub fn block(stmts: Vec<Stmt>) -> BlockStmt {
    BlockStmt { span: DUMMY_SP, ctxt: fresh_context(), stmts }
}

pub fn body(stmts: Vec<Stmt>) -> Body {
    let mut built = Body::dummy();
    built.stmts = stmts;
    built
}

pub fn declarator(name: Pat, init: Option<Expr>) -> VarDeclarator {
    VarDeclarator { span: DUMMY_SP, name, init: init.map(Box::new), definite: false }
}

pub fn declaration(kind: VarDeclKind, decls: Vec<VarDeclarator>) -> VarDecl {
    VarDecl { kind, decls, ..Default::default() }
}

/// Makes source maps point from `node` to `origin`.
pub fn at(origin: Span, node: impl Into<Expr>) -> Expr {
    let mut node = node.into();
    node.set_span(origin);
    node
}

/// A second use of a variable or of `this`.
pub fn again(wrapped: &Expr) -> Expr {
    match unwrap(wrapped) {
        Expr::Ident(variable) => read(variable),
        other => ThisExpr { span: other.span() }.into(),
    }
}
