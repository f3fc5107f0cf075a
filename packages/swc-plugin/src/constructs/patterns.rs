//! Destructuring: finds the patterns that hold a guarded key, wherever they stand, and puts their
//! steps in their place.
//!
//! ```text
//! const { [k]: v } = o;  ->  const { [k]: v } = at(o, k);
//! const { a, [k]: v } = o;
//! ->  const { a } = (s = o), { [n]: v } = (n = toKey(k), at(s, n));
//! ```

use swc_core::common::{DUMMY_SP, util::take::Take};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::steps::{needs_split, split};
use super::writes::rewrite_target;
use crate::analysis::sites::key_site;
use crate::analysis::tools::is_vue_macro;
use crate::context::{Context, Surroundings};
use crate::emit::nodes::*;
use crate::emit::templates::{Guard, guard_call, is_repeatable, rewrite_in_place};
use crate::names::is_helper_call;
use crate::syntax::{declarator_names, unwrap};

/// Rewrites the expressions inside a pattern, and notes its keys that need a guard.
pub fn visit_pattern(cx: &mut Context, node: &mut Pat) {
    match node {
        Pat::Expr(target) => rewrite_target(cx, target, "write"),
        _ => node.visit_mut_children_with(cx),
    }
}

pub fn visit_property(cx: &mut Context, node: &mut ObjectPatProp) {
    let ObjectPatProp::KeyValue(KeyValuePatProp { key: PropName::Computed(key), value }) = node
    else {
        return node.visit_mut_children_with(cx);
    };
    if let Some(site) = key_site(cx, &key.expr, key.span, "destructure", None) {
        cx.pattern_sites.insert(key.span.lo, site);
    }
    rewrite_in_place(cx, &mut key.expr);
    value.visit_mut_with(cx);
}

/// Rewrites `node` in place, and says whether a pattern of it was split.
pub fn rewrite_declaration(cx: &mut Context, node: &mut VarDecl) -> bool {
    let mut is_split = false;
    for mut each in node.decls.take() {
        let callee = each.init.as_ref().and_then(|init| unwrap(init).as_call()?.callee.as_expr());
        let is_detached = callee.is_some_and(|callee| is_vue_macro(&cx.references, callee));
        // In ownkey's own output, the value is already the call of a guard.
        let is_guarded = each.init.as_ref().is_some_and(|init| is_helper_call(unwrap(init)));
        cx.within(Surroundings { is_detached, ..cx.around }, |cx| {
            match only_property(&mut each.name) {
                Some((_, value)) if is_guarded => value.visit_mut_with(cx),
                _ => each.name.visit_mut_with(cx),
            }
        });
        each.init.visit_mut_with(cx);
        if let Some(init) = &mut each.init
            && let Some((key, value)) = only_property(&mut each.name)
            && is_repeatable(cx, &key.expr)
            && !needs_split(cx, value)
            && let Some(site) = cx.pattern_sites.remove(&key.span.lo)
        {
            **init =
                guard_call(cx, site, Guard::At, [(**init).take(), at(DUMMY_SP, again(&key.expr))]);
        }
        match each.init.take_if(|_| needs_split(cx, &each.name)) {
            Some(init) => {
                let mut parts = declarators(cx, each.name, *init);
                parts[0].span = each.span;
                node.decls.append(&mut parts);
                is_split = true;
            }
            None => node.decls.push(each),
        }
    }
    is_split
}

fn only_property(pattern: &mut Pat) -> Option<(&ComputedPropName, &mut Pat)> {
    let [ObjectPatProp::KeyValue(pair)] = &mut pattern.as_mut_object()?.props[..] else {
        return None;
    };
    Some((pair.key.as_computed()?, &mut pair.value))
}

/// `const step, step;`, and `export { a }` at the end of the file. Lowering the steps to ES5 makes
/// temporaries, and SWC would export those too.
pub fn rewrite_export(cx: &mut Context, node: &mut ModuleItem) {
    let Some(ModuleDecl::ExportDecl(ExportDecl { span, decl: Decl::Var(declared) })) =
        node.as_mut_module_decl()
    else {
        return node.visit_mut_children_with(cx);
    };
    // A namespace has no export lists.
    if rewrite_declaration(cx, declared) && cx.temps.at_top_level() {
        cx.moved_exports.extend(declarator_names(&declared.decls).into_iter().cloned());
        *node = Stmt::from(VarDecl { span: *span, ..*declared.take() }).into();
    }
}

pub fn export_list(cx: &mut Context) -> Option<ModuleItem> {
    let specifier = |name: Ident| {
        ExportNamedSpecifier {
            span: DUMMY_SP,
            orig: Ident { span: DUMMY_SP, ..name }.into(),
            exported: None,
            is_type_only: false,
        }
        .into()
    };
    let specifiers: Vec<_> = cx.moved_exports.drain(..).map(specifier).collect();
    (!specifiers.is_empty())
        .then(|| ModuleDecl::from(NamedExport { specifiers, ..NamedExport::dummy() }).into())
}

/// Rewrites the parts of `node`. A split pattern gives `(r = value, step, step, r)`.
pub fn rewrite_assignment(cx: &mut Context, node: &mut AssignExpr) -> Option<Expr> {
    if node.left.as_ident().is_some() {
        node.right.visit_mut_with(cx);
        return None;
    }
    let mut target = match node.left.take() {
        AssignTarget::Simple(simple) => Pat::Expr(simple.into()),
        other => other.pat().map(Pat::from).unwrap_or_default(),
    };
    match &mut target {
        Pat::Expr(updated) if node.op != AssignOp::Assign => rewrite_target(cx, updated, "update"),
        written => visit_pattern(cx, written),
    }
    node.right.visit_mut_with(cx);
    if !needs_split(cx, &target) {
        node.left = target.try_into().unwrap_or_default();
        return None;
    }
    let result = cx.temps.unique("result");
    let mut steps = vec![store(&result, *node.right.take())];
    steps.extend(assignments(cx, target, read(&result)));
    steps.push(read(&result));
    Some(sequence(steps))
}

/// `catch (caught) { let step, step; { body } }`
pub fn rewrite_catch(cx: &mut Context, node: &mut CatchClause) {
    node.visit_mut_children_with(cx);
    let Some(param) = node.param.take_if(|param| needs_split(cx, param)) else { return };
    let caught = cx.temps.name("caught", 0);
    let binding = declaration(VarDeclKind::Let, declarators(cx, param, read(&caught)));
    node.param = Some(caught.into());
    node.body = block(vec![binding.into(), node.body.take().into()]);
}

/// The statement that gives `value` to what was the head of a loop.
pub fn bind_head(cx: &mut Context, head: ForHead, value: Expr) -> Stmt {
    match head {
        ForHead::VarDecl(mut node) => {
            node.decls = declarators(cx, node.decls.remove(0).name, value);
            Decl::Var(node).into()
        }
        ForHead::Pat(target) => statement(sequence(assignments(cx, *target, value))),
        _ => unreachable!("`using` is for `for...of` alone, and takes no pattern"),
    }
}

fn declarators(cx: &mut Context, pattern: Pat, value: Expr) -> Vec<VarDeclarator> {
    split(cx, pattern, value)
        .into_iter()
        .map(|step| declarator(step.target, Some(step.value)))
        .collect()
}

fn assignments(cx: &mut Context, pattern: Pat, value: Expr) -> Vec<Expr> {
    split(cx, pattern, value).into_iter().map(|step| assign(step.target, step.value)).collect()
}
