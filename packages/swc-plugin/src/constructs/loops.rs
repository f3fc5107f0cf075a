//! `for...in`, and the heads of `for...of`.
//!
//! ```text
//! for (const k in o) body
//! ->  for (const k in keysOf(o)(o)) {
//!       if (!owns(o, k)) continue;
//!       body
//!     }
//! ```
//!
//! It is still one loop, so labels, `break` and `continue` need no change. A head that can be seen
//! from outside the turn, such as `var k`, moves below the test, where a skipped key cannot reach it.
//! The runtime's loops.ts explains `keysOf`.

use swc_core::common::{DUMMY_SP, Span, Spanned, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::patterns::bind_head;
use super::steps::needs_split;
use crate::analysis::filters::{Filter, filter_of, leading_test};
use crate::analysis::references::References;
use crate::analysis::sites::loop_site;
use crate::context::{Context, Site};
use crate::emit::nodes::*;
use crate::emit::templates::{describe_site, reports, variable_kind};
use crate::names::is_generated;
use crate::syntax::{bound_names, declared_names, head_target, pattern_variable, unwrap};

/// What `for...in` and `for...of` have in common.
struct Loop<'a> {
    span: Span,
    left: &'a mut ForHead,
    right: &'a mut Expr,
    body: &'a mut Stmt,
}

/// Leaves the loop, or a block of what must run before it and the loop.
pub fn rewrite_loop(cx: &mut Context, node: &mut Stmt) {
    let (mut site, mut filter) = (None, None);
    if let Stmt::ForIn(node) = node {
        site = loop_site(cx, node);
        filter = site.filter(|_| reports(cx)).and_then(|_| filter_of(node)).map(Box::new);
    }
    let (Stmt::ForIn(ForInStmt { span, left, right, body })
    | Stmt::ForOf(ForOfStmt { span, left, right, body, .. })) = node
    else {
        return;
    };
    left.visit_mut_with(cx);
    right.visit_mut_with(cx);
    let outer = cx.turns.len();
    let names = unwrap(right).as_ident().zip(head_target(left).and_then(pattern_variable));
    cx.turns.extend(site.and(names).map(|(subject, key)| (subject.sym.clone(), key.sym.clone())));
    body.visit_mut_with(cx);
    cx.turns.truncate(outer);

    let span = *span;
    if let Some(prelude) = reshape(cx, Loop { span, left, right, body }, site, filter) {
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
    filter: Option<Box<Filter>>,
) -> Option<Stmt> {
    let checks_turns = site.filter(|_| filter.is_none());
    if let Some(site) = site.filter(|_| reports(cx)) {
        let helper = if site.policy.order == "sorted" { "watchOrder" } else { "watchEntry" };
        let args = vec![node.right.take(), describe_site(cx, site)];
        *node.right = cx.helpers.call(helper, args);
        // `has(o, k)` becomes `watchFilter(has(o, k), has, o, k, site)`.
        if let Some(Filter::Unknown(names)) = filter.map(|filter| *filter)
            && let Some(test) = leading_test(node.body)
        {
            let args = [test.take()].into_iter().chain(names).chain([describe_site(cx, site)]);
            *test = cx.helpers.call("watchFilter", args.collect());
        }
    }
    let target = head_target(node.left)?;
    if checks_turns.is_none() && !needs_split(cx, target) {
        return None;
    }
    let variable = target.as_ident().map(|binding| binding.id.clone());
    let is_lexical = node.left.as_var_decl().is_some_and(|head| head.kind != VarDeclKind::Var);
    let staying = variable.clone().filter(|name| is_lexical && !is_shadowed(node.body, name));

    let prelude = if staying.is_some() { None } else { take_prelude(cx, &mut node) };
    let turn =
        Ident { span: DUMMY_SP, ..staying.clone().unwrap_or_else(|| cx.temps.local("turn")) };
    let check = if reports(cx) { watch_turns } else { guard_turns };
    let mut opening = Vec::from_iter(checks_turns.map(|site| check(cx, site, &mut node, &turn)));
    if staying.is_none() {
        let head = move_head(cx, node.left, &turn);
        opening.push(bind_head(cx, head, turn.into()));
    }
    open_body(node.body, opening, variable);
    prelude
}

/// Declares `turn` in the place of `head`, and returns that. A plain name hands on its position and
/// so its comments: below the test it stands for nothing in the source, and must not count in coverage.
fn move_head(cx: &Context, head: &mut ForHead, turn: &Ident) -> ForHead {
    let (mut span, mut turn) = (DUMMY_SP, turn.clone());
    match head {
        ForHead::VarDecl(node) => {
            if let Pat::Ident(name) = &mut node.decls[0].name {
                (turn.span, span) = (name.id.span.take(), node.span.take());
            }
        }
        ForHead::Pat(target) => {
            if let Pat::Ident(name) = &mut **target {
                turn.span = name.id.span.take();
            }
        }
        _ => {}
    }
    let declared = declaration(variable_kind(cx), vec![declarator(turn.into(), None)]);
    std::mem::replace(head, VarDecl { span, ..declared }.into())
}

/// The head moves into the body. This returns what it did before the loop began, such as `var k =
/// init`.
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
    let subject = cx.temps.unique("subject");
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
    Loop { right, body, .. }: &mut Loop,
    turn: &Ident,
) -> Stmt {
    let References { scopes, .. } = &cx.references;
    let reference = cx
        .references
        .of_expression(right)
        .filter(|found| !found.intercepted && !is_generated(right));
    let keeps_value = reference
        .and_then(|found| found.binding)
        .is_some_and(|id| !scopes.bindings[id].exposed && scopes.is_fixed(id));
    let keeps_value =
        keeps_value && !unwrap(right).as_ident().is_some_and(|name| is_shadowed(body, name));
    let origin = unwrap(right).span();
    let (subject, first) = if keeps_value {
        (at(DUMMY_SP, again(right)), right.take())
    } else {
        let temp = cx.temps.unique("subject");
        (read(&temp), store(&temp, right.take()))
    };

    let is_own = policy.loops == "own";
    let snapshot = if is_own { "ownSnapshot" } else { "inheritedSnapshot" };
    let mut args = vec![first];
    let keys = if policy.order == "sorted" {
        args.push(cx.helpers.reference("sortKeys"));
        cx.helpers.call(snapshot, args)
    } else {
        args.extend((!is_own).then(|| cx.helpers.reference(snapshot)));
        call(cx.helpers.call("keysOf", args), vec![again(&subject)]).into()
    };
    **right = at(origin, keys);
    let visits =
        cx.helpers.call(if is_own { "owns" } else { "reaches" }, vec![subject, read(turn)]);
    let test = unary(UnaryOp::Bang, visits).into();
    let cons = Box::new(ContinueStmt { span: DUMMY_SP, label: None }.into());
    IfStmt { span: DUMMY_SP, test, cons, alt: None }.into()
}

/// `for (const k in subject = o) { watchKey(subject, k, site); ... }`
fn watch_turns(cx: &mut Context, site: Site, Loop { right, .. }: &mut Loop, turn: &Ident) -> Stmt {
    let subject = cx.temps.unique("subject");
    **right = store(&subject, right.take());
    let args = vec![read(&subject), read(turn), describe_site(cx, site)];
    statement(cx.helpers.call("watchKey", args))
}

/// Whether the body declares this name.
fn is_shadowed(body: &Stmt, variable: &Ident) -> bool {
    let statements = body.as_block().into_iter().flat_map(|block| &block.stmts);
    statements.flat_map(declared_names).any(|name| name.sym == variable.sym)
}

/// Puts `opening` before the body. If the body declares a name that the head uses, it keeps its own
/// block.
fn open_body(body: &mut Stmt, mut opening: Vec<Stmt>, variable: Option<Ident>) {
    if variable.is_some_and(|name| !is_shadowed(body, &name))
        && let Stmt::Block(own) = &mut *body
    {
        own.stmts.splice(0..0, opening);
    } else {
        // Coverage tools drop a loop whose end maps to nothing.
        let span = body.span();
        opening.push(body.take());
        *body = BlockStmt { span, ..block(opening) }.into();
    }
}
