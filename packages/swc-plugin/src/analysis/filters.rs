//! The own-key test with which a loop's author has already filtered its keys.

use swc_core::ecma::ast::*;

use crate::names::is_helper_call;
use crate::syntax::*;

/// The variable that a loop's keys go to, if it is a plain one.
fn loop_variable(node: &ForInStmt) -> Option<&Ident> {
    pattern_variable(head_target(&node.left)?)
}

/// How a loop's body starts by testing its key, as in `if (has(o, k)) ...`.
pub enum Filter {
    /// With `hasOwnProperty` or `hasOwn`.
    OwnTest,
    /// With another function, of which only a run can tell. These are it, the subject and the key.
    Unknown([Expr; 3]),
}

pub fn filter_of(node: &mut ForInStmt) -> Option<Filter> {
    let key = loop_variable(node).map(|variable| variable.sym.clone());
    let call = leading_test(&mut node.body)?.as_call()?;
    let subject = match unwrap(&node.right) {
        Expr::Call(call) if is_named(call.callee.as_expr()?, "Object") => {
            unwrap(&call.args.first()?.expr)
        }
        plain => plain,
    }
    .as_ident()?;
    let mut test = unwrap(call.callee.as_expr()?);
    // An earlier run has made `o.hasOwnProperty(k)` into `helper(o, "hasOwnProperty")(k)`.
    if is_helper_call(test) {
        return Some(Filter::OwnTest);
    }
    let plain = call.args.iter().map(|arg| arg.spread.is_none().then_some(unwrap(&arg.expr)));
    let mut args: Vec<&Expr> = plain.collect::<Option<_>>()?;
    match as_member(test) {
        Some(member) if property_name(test) == Some("call") => test = unwrap(&member.obj),
        Some(member) if args.len() == 1 => args.insert(0, unwrap(&member.obj)),
        _ => {}
    }

    let named = |name: &str| args.iter().find(|each| args.len() == 2 && is_named(each, name));
    let (object, key) = (*named(&subject.sym)?, *named(&key?)?);
    if matches!(callee_name(test), Some("hasOwnProperty" | "hasOwn"))
        && is_named(args[0], &subject.sym)
    {
        return Some(Filter::OwnTest);
    }
    is_plain_name(test).then(|| Filter::Unknown([test, object, key].map(Expr::clone)))
}

/// The `test` of `if (test && ...) { all of the body }`, or of `if (!test || ...) continue`.
pub fn leading_test(body: &mut Stmt) -> Option<&mut Expr> {
    let statements = as_list(body);
    let is_alone = statements.len() == 1;
    let Stmt::If(IfStmt { test, cons, alt: None, .. }) = statements.first_mut()? else {
        return None;
    };
    let skips =
        matches!(as_list(cons).first(), Some(Stmt::Continue(ContinueStmt { label: None, .. })));

    let joiner = if skips { BinaryOp::LogicalOr } else { BinaryOp::LogicalAnd };
    let mut test = unwrap_mut(test);
    while test.as_bin().is_some_and(|joined| joined.op == joiner) {
        test = unwrap_mut(&mut test.as_mut_bin()?.left);
    }
    if !skips {
        return is_alone.then_some(test);
    }
    let negation = test.as_mut_unary().filter(|unary| unary.op == UnaryOp::Bang)?;
    Some(unwrap_mut(&mut negation.arg))
}

fn as_list(statement: &mut Stmt) -> &mut [Stmt] {
    match statement {
        Stmt::Block(block) => &mut block.stmts,
        other => std::slice::from_mut(other),
    }
}

/// `has` or `utils.has`, which can be read a second time.
fn is_plain_name(node: &Expr) -> bool {
    let dotted = node.as_member().filter(|member| member.prop.is_ident());
    dotted.map_or(node, |member| &member.obj).as_ident().is_some_and(|name| name.sym != "eval")
}
