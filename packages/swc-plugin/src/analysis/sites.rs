//! Which sites need a guard. Nothing here knows what a guard looks like.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use super::intent::{is_intended, meant_methods};
use super::tools::holds_styles;
use crate::common::errors::Position;
use crate::common::options::Policy;
use crate::context::{Context, Site};
use crate::names::{is_generated, is_generated_name, is_guarded_object, is_helper_call};
use crate::syntax::*;

/// The methods of `Object.prototype` that code calls on data.
const OWN_TESTS: [&str; 3] = ["hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable"];

/// The site of `member`, if it needs a guard.
pub fn member_site(cx: &mut Context, member: &MemberExpr, construct: &'static str) -> Option<Site> {
    let key = computed_key(member).filter(|_| !is_guarded_object(&member.obj))?;
    key_site(cx, key, member.span, construct, Some(&member.obj))
}

/// The site of a lookup by `wrapped`, if it needs a guard.
pub fn key_site(
    cx: &mut Context,
    wrapped: &Expr,
    around: Span,
    construct: &'static str,
    object: Option<&Expr>,
) -> Option<Site> {
    let key = unwrap(wrapped);
    if is_hosts_own(cx, around) || !is_dynamic(cx, key) || is_generated(key) {
        return None;
    }
    let start = if key.span().is_dummy() { around.lo } else { key.span_lo() };
    let is_proven = cx.proofs.is_safe(&cx.references, key)
        || is_intended(cx, key, construct, object.map(unwrap));
    let site = lookup_site(cx, start, construct, is_proven)?;
    if let Some(table) = object
        .filter(|object| holds_styles(&cx.references, object))
        .and_then(|object| unwrap(object).as_ident())
    {
        cx.guarded_styles.insert(table.sym.to_string(), table.ctxt);
    }
    Some(site)
}

/// Whether `callee` is `o.hasOwnProperty` or one of its kind.
pub fn is_own_test_method(cx: &Context, callee: &MemberExpr) -> bool {
    if cx.references.is_v1_output || is_hosts_own(cx, callee.span) {
        return false;
    }
    match cx.references.literal_name(callee) {
        Some(name) => OWN_TESTS.contains(&name),
        None => computed_key(callee)
            .and_then(|key| meant_methods(&cx.references, key))
            .is_some_and(|names| names.iter().all(|name| OWN_TESTS.contains(&&**name))),
    }
}

/// The site of a call for which `is_own_test_method` holds, if it needs a guard.
pub fn method_site(cx: &mut Context, callee: &MemberExpr) -> Option<Site> {
    lookup_site(cx, name_start(callee), "call", false)
}

/// The site of `node`, if it is a call of `Object.assign` that needs a guard.
pub fn assign_site(cx: &mut Context, node: &CallExpr) -> Option<Site> {
    let callee = node
        .callee
        .as_expr()
        .filter(|_| !cx.references.is_v1_output && !is_hosts_own(cx, node.span))?;
    cx.references.global_method(callee, "Object").filter(|name| *name == "assign")?;
    // Only a source that is not written out here can own `__proto__`.
    let is_written_out = |source: &Expr| {
        let is_plain = |entry| entry_name(entry).is_some_and(|name| name != "__proto__");
        unwrap(source).as_object().is_some_and(|source| source.props.iter().all(is_plain))
    };
    let is_proven =
        node.args.iter().enumerate().all(|(index, each)| {
            each.spread.is_none() && (index == 0 || is_written_out(&each.expr))
        });
    lookup_site(
        cx,
        name_start(unwrap(callee).as_member()?),
        "write",
        is_proven || cx.around.at_build_time,
    )
}

/// What SWC has generated has no span. Nor has the user's code, once React Compiler has rebuilt it.
fn is_hosts_own(cx: &Context, span: Span) -> bool {
    span.is_dummy() && !cx.source.is_rebuilt
}

fn name_start(member: &MemberExpr) -> BytePos {
    computed_key(member).map_or(member.prop.span_lo(), |key| unwrap(key).span_lo())
}

fn lookup_site(
    cx: &mut Context,
    start: BytePos,
    construct: &'static str,
    is_proven: bool,
) -> Option<Site> {
    let policy = policy_at(cx, start);
    (policy.lookups != "off" && !is_proven).then(|| announce(cx, start, construct, policy))
}

/// The site of `node`, if it needs a guard.
pub fn loop_site(cx: &mut Context, node: &ForInStmt) -> Option<Site> {
    let subject = unwrap(&node.right);
    let start = subject.as_seq().map_or(subject, |list| &list.exprs[0]);
    let head = node.left.as_pat().and_then(|pattern| pattern_variable(pattern));
    if is_hosts_own(cx, node.span) || head.is_some_and(is_generated_name) || is_generated(start) {
        return None;
    }
    let policy = policy_at(cx, node.span.lo);
    (policy.loops != "off").then(|| announce(cx, node.span.lo, "loop", policy))
}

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

fn is_dynamic(cx: &Context, key: &Expr) -> bool {
    match key {
        Expr::Tpl(template) => !template.exprs.is_empty(),
        Expr::Lit(Lit::Str(text)) => !cx.source.spells(text),
        Expr::Lit(_) | Expr::PrivateName(_) => false,
        _ => true,
    }
}

fn policy_at(cx: &Context, start: BytePos) -> Policy {
    let here = cx.settings.sites.iter().filter(|site| {
        let Position { line, column } = cx.source.position(start);
        site["line"] == line && site["column"].as_u64().unwrap_or(1) == column as u64
    });
    here.fold(cx.policy, Policy::under)
}

fn announce(cx: &mut Context, start: BytePos, construct: &'static str, policy: Policy) -> Site {
    cx.guarded.push((start, construct));
    Site { start, construct, policy, suspends: false }
}
