//! The `in` operator.
//!
//! ```text
//! k in o  ->  contains(k, o)
//! ```

use swc_core::common::util::take::Take;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use crate::analysis::sites::key_site;
use crate::context::Context;
use crate::emit::nodes::at;
use crate::emit::templates::{reports, with_policy};
use crate::limits::deeper;

/// Rewrites the parts of `node`, and returns what takes its place if it cannot stay.
pub fn rewrite_in(cx: &mut Context, node: &mut BinExpr) -> Option<Expr> {
    let site = key_site(cx, &node.left, node.span, "in");
    deeper(cx, site, |cx| node.visit_mut_children_with(cx));
    let args = with_policy(cx, site?, vec![*node.left.take(), *node.right.take()]);
    Some(at(node.span, cx.helpers.call(if reports(cx) { "watchIn" } else { "contains" }, args)))
}
