//! Which sites need a guard. Nothing here knows what a guard looks like.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use crate::context::Context;
use crate::names::{is_generated, is_generated_name};
use crate::options::Policy;
use crate::syntax::*;

/// A `for...in` loop, or a lookup with a dynamic key, that needs a guard.
#[derive(Clone, Copy)]
pub struct Site {
    pub start: BytePos,
    pub construct: &'static str,
    pub policy: Policy,
}

/// The site of `member`, if it needs a guard. What SWC has generated has no span.
pub fn member_site(cx: &mut Context, member: &MemberExpr, construct: &'static str) -> Option<Site> {
    key_site(cx, computed_key(member)?, member.span, construct)
}

/// The site of a lookup by `wrapped`, if it needs a guard.
pub fn key_site(
    cx: &mut Context,
    wrapped: &Expr,
    around: Span,
    construct: &'static str,
) -> Option<Site> {
    let key = unwrap(wrapped);
    if around.is_dummy() || !is_dynamic(cx, key) || is_generated(key) {
        return None;
    }
    let start = if key.span().is_dummy() { around.lo } else { key.span_lo() };
    let is_guarded = cx.policy.lookups != "off" && !cx.proofs.is_safe(&cx.references, key);
    is_guarded.then(|| announce(cx, start, construct))
}

/// The site of `node`, if it needs a guard.
pub fn loop_site(cx: &mut Context, node: &ForInStmt) -> Option<Site> {
    let subject = unwrap(&node.right);
    let start = subject.as_seq().map_or(subject, |list| &list.exprs[0]);
    let head = node.left.as_pat().and_then(|pattern| pattern_variable(pattern));
    if node.span.is_dummy() || head.is_some_and(is_generated_name) || is_generated(start) {
        return None;
    }
    (cx.policy.loops != "off").then(|| announce(cx, node.span.lo, "loop"))
}

/// The variable that a loop's keys go to, if it is a plain one.
fn loop_variable(node: &ForInStmt) -> Option<&Ident> {
    pattern_variable(head_target(&node.left)?)
}

/// Whether a loop already skips inherited keys with `hasOwnProperty` or `hasOwn`.
pub fn filters_itself(node: &ForInStmt) -> bool {
    let statements = as_list(&node.body);
    let Some(Stmt::If(IfStmt { test, cons, alt: None, .. })) = statements.first() else {
        return false;
    };
    let skips =
        matches!(as_list(cons).first(), Some(Stmt::Continue(ContinueStmt { label: None, .. })));

    // `if (own && ...) { all of the body }`, or `if (!own || ...) continue`
    let joiner = if skips { BinaryOp::LogicalOr } else { BinaryOp::LogicalAnd };
    let mut test = unwrap(test);
    while let Some(joined) = test.as_bin().filter(|joined| joined.op == joiner) {
        test = unwrap(&joined.left);
    }
    let own = match test {
        Expr::Unary(UnaryExpr { op: UnaryOp::Bang, arg, .. }) if skips => arg,
        _ if !skips && statements.len() == 1 => test,
        _ => return false,
    };
    is_own_test(own, node).unwrap_or(false)
}

fn as_list(statement: &Stmt) -> &[Stmt] {
    statement.as_block().map_or(std::slice::from_ref(statement), |block| &block.stmts)
}

fn is_own_test(wrapped: &Expr, node: &ForInStmt) -> Option<bool> {
    let test = unwrap(wrapped).as_call()?;
    let subject = match unwrap(&node.right) {
        Expr::Call(call) if is_named(call.callee.as_expr()?, "Object") => {
            unwrap(&call.args.first()?.expr)
        }
        plain => plain,
    }
    .as_ident()?;
    let mut callee = unwrap(test.callee.as_expr()?);
    let plain = test.args.iter().map(|arg| arg.spread.is_none().then_some(&*arg.expr));
    let mut args: Vec<&Expr> = plain.collect::<Option<_>>()?;
    match as_member(callee) {
        Some(member) if property_name(callee) == Some("call") => callee = unwrap(&member.obj),
        Some(member) if args.len() == 1 => args.insert(0, &member.obj),
        _ => {}
    }
    let method = callee.as_ident().map(|name| &*name.sym).or(property_name(callee))?;
    let [object, key] = args[..] else { return None };
    Some(
        matches!(method, "hasOwnProperty" | "hasOwn")
            && is_named(object, &subject.sym)
            && is_named(key, &loop_variable(node)?.sym),
    )
}

fn is_dynamic(cx: &Context, key: &Expr) -> bool {
    match key {
        Expr::Tpl(template) => !template.exprs.is_empty(),
        // SWC has already put the values of an enum's members in their place.
        Expr::Lit(Lit::Str(text)) => {
            !cx.source.text.is_empty() && !cx.source.from(text.span.lo).starts_with(['"', '\''])
        }
        Expr::Lit(_) | Expr::PrivateName(_) => false,
        _ => true,
    }
}

fn announce(cx: &mut Context, start: BytePos, construct: &'static str) -> Site {
    cx.guarded += 1;
    Site { start, construct, policy: cx.policy }
}
