//! The `in` operator.
//!
//! ```text
//! k in o  ->  isIn(k, o)
//! ```

use swc_core::common::util::take::Take;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use crate::analysis::sites::key_site;
use crate::context::Context;
use crate::emit::nodes::{at, dot};
use crate::emit::templates::{Guard, guard_call};
use crate::limits::deeper;

/// Rewrites the parts of `node`, and returns what takes its place if it cannot stay.
pub fn rewrite_in(cx: &mut Context, node: &mut BinExpr) -> Option<Expr> {
    let site = key_site(cx, &node.left, node.span, "in", Some(&node.right));
    deeper(cx, site, |cx| node.visit_mut_children_with(cx));
    let guard = if cx.around.in_component { Guard::RefIn } else { Guard::IsIn };
    let call = guard_call(cx, site?, guard, [*node.left.take(), *node.right.take()]);
    Some(at(node.span, if guard == Guard::RefIn { dot(call, "result") } else { call }))
}
