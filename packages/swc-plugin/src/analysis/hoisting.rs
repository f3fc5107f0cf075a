//! Declares what a body binds, before any of it is walked.

use swc_core::ecma::ast::*;

use super::scopes::{Kind, Scopes};
use crate::syntax::{Item, declarator_names, declared_names};

/// Declares the names of a block's own statements. With `exposed`, other code can write them.
pub fn declare_lexical(scopes: &mut Scopes, body: &[impl Item], exposed: bool) {
    for item in body {
        let is_exported = item
            .module_declaration()
            .is_some_and(|it| !it.is_import() && !it.is_ts_import_equals());
        let kind = match item.declaration() {
            Some(Decl::Var(node)) if node.kind == VarDeclKind::Var && !is_exported => continue,
            Some(Decl::Var(node)) => Some(node.kind),
            _ => None,
        };
        if let Some(ModuleDecl::Import(node)) = item.module_declaration() {
            declare_imports(scopes, node);
        }
        for name in declared_names(item) {
            declare_as(scopes, name, kind, exposed);
            scopes.declare(&name.sym, false).is_exported |= is_exported;
        }
    }
}

/// `kind` is missing for a function, a class or an import.
pub fn declare_as(scopes: &mut Scopes, name: &Ident, kind: Option<VarDeclKind>, exposed: bool) {
    let binding = scopes.declare(&name.sym, kind.is_none());
    match kind {
        Some(VarDeclKind::Const) => binding.kind = Kind::Const,
        _ => binding.exposed |= exposed,
    }
}

fn declare_imports(scopes: &mut Scopes, node: &ImportDecl) {
    for specifier in &node.specifiers {
        let binding = scopes.declare(&specifier.local().sym, true);
        binding.source = node.src.value.to_string_lossy().into();
        if specifier.is_namespace() {
            binding.kind = Kind::Namespace;
        }
    }
}

/// Declares the `var`s of a function or file, from however deep a block.
pub fn declare_vars(scopes: &mut Scopes, body: &[impl Item], exposed: bool) {
    let mut pending = Vec::new();
    for item in body {
        match item.declaration() {
            Some(declaration) => {
                declare_var(scopes, declaration.as_var().map(|node| &**node), exposed)
            }
            None => pending.extend(item.statement()),
        }
    }
    while let Some(statement) = pending.pop() {
        let declaration = match statement {
            Stmt::Decl(Decl::Fn(function)) => {
                // In sloppy code a function in a block is also a `var`; in strict code the name
                // is an outer variable's. Which it is can change after this plugin, so neither
                // is trusted.
                scopes.declare(&function.ident.sym, true);
                scopes.poison(&function.ident.sym);
                None
            }
            Stmt::Decl(declaration) => declaration.as_var(),
            Stmt::For(node) => node.init.as_ref().and_then(VarDeclOrExpr::as_var_decl),
            Stmt::ForIn(ForInStmt { left, .. }) | Stmt::ForOf(ForOfStmt { left, .. }) => {
                left.as_var_decl()
            }
            _ => None,
        };
        declare_var(scopes, declaration.map(|node| &**node), exposed);
        push_inner_statements(statement, &mut pending);
    }
}

fn declare_var(scopes: &mut Scopes, declaration: Option<&VarDecl>, exposed: bool) {
    if let Some(node) = declaration.filter(|node| node.kind == VarDeclKind::Var && !node.declare) {
        for name in declarator_names(&node.decls) {
            declare_as(scopes, name, Some(node.kind), exposed);
        }
    }
}

fn push_inner_statements<'a>(statement: &'a Stmt, pending: &mut Vec<&'a Stmt>) {
    match statement {
        Stmt::Block(block) => pending.extend(&block.stmts),
        Stmt::If(node) => pending.extend([&*node.cons].into_iter().chain(node.alt.as_deref())),
        Stmt::For(ForStmt { body, .. })
        | Stmt::ForIn(ForInStmt { body, .. })
        | Stmt::ForOf(ForOfStmt { body, .. })
        | Stmt::While(WhileStmt { body, .. })
        | Stmt::DoWhile(DoWhileStmt { body, .. })
        | Stmt::With(WithStmt { body, .. })
        | Stmt::Labeled(LabeledStmt { body, .. }) => pending.push(body),
        Stmt::Try(node) => {
            let handler = node.handler.as_ref().map(|clause| &clause.body);
            let blocks = [Some(&node.block), handler, node.finalizer.as_ref()];
            pending.extend(blocks.into_iter().flatten().flat_map(|block| &block.stmts));
        }
        Stmt::Switch(node) => pending.extend(node.cases.iter().flat_map(|case| &case.cons)),
        _ => {}
    }
}
