//! `for...in`, and the heads of `for...of`.
//!
//! ```text
//! for (const k in o) body
//! ->  for (turn in (cursor = ownKeys(subject = o)) ? cursor.laps : subject) {
//!       if (!owns(subject, cursor ? (turn = next(cursor)) : turn)) continue;
//!       const k = turn;
//!       body
//!     }
//! ```
//!
//! It is still one loop, so labels, `break` and `continue` need no change. The head moves into the
//! body, where a skipped key cannot reach it. The runtime's loops.ts explains the cursor.

use swc_core::common::{DUMMY_SP, Span, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::patterns::bind_head;
use super::steps::needs_split;
use crate::analysis::sites::{Site, filters_itself, loop_site};
use crate::context::Context;
use crate::emit::nodes::*;
use crate::emit::templates::{describe_site, reports};
use crate::syntax::{bound_names, declared_names, head_target};

/// What `for...in` and `for...of` have in common.
struct Loop<'a> {
    span: Span,
    left: &'a mut ForHead,
    right: &'a mut Expr,
    body: &'a mut Stmt,
}

/// Leaves the loop, or a block of what must run before it and the loop.
pub fn rewrite_loop(cx: &mut Context, node: &mut Stmt) {
    let (mut site, mut checks_turns) = (None, None);
    if let Stmt::ForIn(node) = node {
        site = loop_site(cx, node);
        checks_turns = site.filter(|_| !(reports(cx) && filters_itself(node)));
    }
    let (Stmt::ForIn(ForInStmt { span, left, right, body })
    | Stmt::ForOf(ForOfStmt { span, left, right, body, .. })) = node
    else {
        return;
    };
    left.visit_mut_with(cx);
    right.visit_mut_with(cx);

    cx.keeping("loop", |cx| body.visit_mut_with(cx));

    let span = *span;
    if let Some(prelude) = reshape(cx, Loop { span, left, right, body }, site, checks_turns) {
        *node = BlockStmt { span, ..block(vec![prelude, node.take()]) }.into();
    }
}

/// `label: { prelude; loop }` becomes `{ prelude; label: loop }`, so `continue label` still works.
pub fn rewrite_labeled(cx: &mut Context, node: &mut Stmt) {
    let Stmt::Labeled(labeled) = node else { return };
    let was_block = labeled.body.is_block();
    labeled.body.visit_mut_with(cx);
    if let Some(mut outer) = labeled.body.as_mut_block().filter(|_| !was_block).map(Take::take) {
        outer.span = labeled.span;
        *labeled.body = outer.stmts.remove(1);
        outer.stmts.push(node.take());
        *node = outer.into();
    }
}

/// Reshapes a loop whose parts have been rewritten, and returns what must run before it.
#[inline(never)]
fn reshape(
    cx: &mut Context,
    mut node: Loop,
    site: Option<Site>,
    checks_turns: Option<Site>,
) -> Option<Stmt> {
    if let Some(site) = site.filter(|site| reports(cx) && site.policy.order == "sorted") {
        let args = vec![node.right.take(), describe_site(cx, site)];
        *node.right = cx.helpers.call("watchLoop", args);
    }
    let target = head_target(node.left)?;
    if checks_turns.is_none() && !needs_split(cx, target) {
        return None;
    }
    let variable = target.as_ident().map(|binding| binding.sym.clone());

    let prelude = take_prelude(cx, &mut node);
    let turn = cx.temps.nested("turn", "loop");
    let check = if reports(cx) { watch_turns } else { guard_turns };
    let mut opening = Vec::from_iter(checks_turns.map(|site| check(cx, site, node.right, &turn)));
    let head = std::mem::replace(node.left, ForHead::Pat(Box::new(turn.clone().into())));
    opening.push(bind_head(cx, head, turn.into()));
    open_body(node.body, opening, variable.as_deref());
    prelude
}

/// What the head did before the first turn, now that it moves into the body.
fn take_prelude(cx: &mut Context, node: &mut Loop) -> Option<Stmt> {
    let declared = node.left.as_mut_var_decl()?.decls.first_mut()?;
    let mut names = bound_names(&declared.name).into_iter().map(|name| Pat::from(name.clone()));
    // for (var k = init in o)
    if let Some(init) = declared.init.take() {
        return Some(
            declaration(VarDeclKind::Var, vec![declarator(names.next()?, Some(*init))]).into(),
        );
    }
    if !cx.references.self_referring.contains(&node.span.lo) {
        return None;
    }

    // The subject must still find the head's names uninitialised:
    // for (let [k] in (subject = o, null));
    let subject = cx.temps.nested("subject", "loop");
    let value = std::mem::replace(node.right, read(&subject));
    let right = sequence(vec![store(&subject, value), null_literal()]).into();
    let names = ArrayPat {
        span: DUMMY_SP,
        elems: names.map(Some).collect(),
        optional: false,
        type_ann: None,
    };
    let left = declaration(VarDeclKind::Let, vec![declarator(names.into(), None)]).into();
    Some(ForInStmt { span: DUMMY_SP, left, right, body: Box::new(Stmt::dummy()) }.into())
}

/// Sets the loop's subject, and returns the statement that skips a key.
fn guard_turns(
    cx: &mut Context,
    Site { policy, .. }: Site,
    right: &mut Expr,
    turn: &Ident,
) -> Stmt {
    let (subject, cursor) = (cx.temps.nested("subject", "loop"), cx.temps.nested("cursor", "loop"));
    let (list, check) =
        if policy.loops == "own" { ("ownKeys", "owns") } else { ("inheritedKeys", "reaches") };
    let mut args = vec![store(&subject, right.take())];
    args.extend((policy.order == "sorted").then(|| cx.helpers.reference("sortKeys")));
    let start = store(&cursor, cx.helpers.call(list, args));
    *right = conditional(start, dot(read(&cursor), "laps"), read(&subject));

    let advance = store(turn, cx.helpers.call("next", vec![read(&cursor)]));
    let key = conditional(read(&cursor), advance, read(turn));
    let test = unary(UnaryOp::Bang, cx.helpers.call(check, vec![read(&subject), key])).into();
    let cons = Box::new(ContinueStmt { span: DUMMY_SP, label: None }.into());
    IfStmt { span: DUMMY_SP, test, cons, alt: None }.into()
}

/// `for (turn in subject = o) { watchTurn(subject, turn, site); ... }`
fn watch_turns(cx: &mut Context, site: Site, right: &mut Expr, turn: &Ident) -> Stmt {
    let subject = cx.temps.nested("subject", "loop");
    *right = store(&subject, right.take());
    let args = vec![read(&subject), read(turn), describe_site(cx, site)];
    statement(cx.helpers.call("watchTurn", args))
}

/// The body keeps a block of its own if what it declares could be seen by the head.
fn open_body(body: &mut Stmt, mut opening: Vec<Stmt>, variable: Option<&str>) {
    if let (Stmt::Block(own), Some(variable)) = (&mut *body, variable)
        && !own.stmts.iter().flat_map(declared_names).any(|name| name.sym == variable)
    {
        own.stmts.splice(0..0, opening);
    } else {
        opening.push(body.take());
        *body = block(opening).into();
    }
}
