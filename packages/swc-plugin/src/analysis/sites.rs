//! Which sites need a guard. Nothing here knows what a guard looks like.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use super::intent::{is_intended, meant_methods};
use super::tools::holds_styles;
use crate::common::errors::Position;
use crate::common::options::Policy;
use crate::context::{Context, Site};
use crate::names::{is_generated, is_generated_name, is_guarded_object};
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
        || is_intended(cx, key, construct, object.map(unwrap), policy_at(cx, start));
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

fn is_dynamic(cx: &Context, key: &Expr) -> bool {
    match key {
        Expr::Tpl(template) => !template.exprs.is_empty(),
        Expr::Lit(Lit::Str(text)) => !cx.source.spells(text),
        Expr::Lit(_) | Expr::PrivateName(_) => false,
        _ => true,
    }
}

fn policy_at(cx: &Context, start: BytePos) -> Policy {
    if cx.settings.sites.is_empty() {
        return cx.policy;
    }
    let Position { line, column } = cx.source.position(start);
    let here = cx.settings.sites.iter().filter(|site| {
        site["line"] == line && site["column"].as_u64().unwrap_or(1) == column as u64
    });
    here.fold(cx.policy, Policy::under)
}

fn announce(cx: &mut Context, start: BytePos, construct: &'static str, policy: Policy) -> Site {
    cx.guarded.push((start, construct));
    Site { start, construct, policy, suspends: false }
}
