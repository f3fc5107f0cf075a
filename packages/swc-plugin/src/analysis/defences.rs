//! A library's own test against pollution, which a guard would blind:
//!
//! ```text
//! if (k === "constructor" && typeof o[k] === "function") return;
//! ```
//!
//! The author has spelt the key out, and only the type of the value gets out.

use swc_core::ecma::ast::*;

use crate::syntax::{computed_key, unwrap};

/// The `k` of `o[k]`, if `node` is that test.
pub fn constructor_test_key(node: &BinExpr) -> Option<&Ident> {
    (node.op == BinaryOp::LogicalAnd).then_some(())?;
    let name = compared_with(&node.left, "constructor")?.as_ident()?;
    let kind = compared_with(&node.right, "function")?.as_unary()?;
    let key = unwrap(computed_key(unwrap(&kind.arg).as_member()?)?).as_ident()?;
    (kind.op == UnaryOp::TypeOf && key.sym == name.sym).then_some(key)
}

/// The `x` of `x === text` or of `text == x`.
fn compared_with<'a>(wrapped: &'a Expr, text: &str) -> Option<&'a Expr> {
    let node = unwrap(wrapped).as_bin()?;
    matches!(node.op, BinaryOp::EqEq | BinaryOp::EqEqEq).then_some(())?;
    let (left, right) = (unwrap(&node.left), unwrap(&node.right));
    let is_text = |side: &Expr| matches!(side, Expr::Lit(Lit::Str(found)) if found.value == *text);
    if is_text(right) { Some(left) } else { is_text(left).then_some(right) }
}
