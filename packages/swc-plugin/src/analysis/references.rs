//! One walk that ties each use of a name to its variable, and collects what each variable is given.
//!
//! It is not the host's scope analysis, so that both twins decide alike, and because no host says
//! whether a variable has been assigned by the time it is read.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use super::hoisting::{declare_lexical, declare_vars};
use super::proofs::{Premise, assignment_premises, premises};
use super::scopes::{BindingId, Reference, Scopes, TOP};
use crate::abi::{self, ArrowBlock, ArrowBody, Body};
use crate::names::generated_prefix;
use crate::syntax::*;

pub struct References {
    /// By the node's address, which holds until the rewrite moves the node.
    by_node: FxHashMap<*const Ident, Reference>,
    pub scopes: Scopes,
    pub globals: FxHashSet<Atom>,
    pub written_globals: FxHashSet<Atom>,
    /// The starts of loops whose subject names the loop's own `let` or `const`.
    pub self_referring: FxHashSet<BytePos>,
    /// The generated prefixes that the file already uses.
    pub prefixes: Vec<String>,
    pub has_import_meta: bool,
    /// The mark of the file's own top-level `globalThis`. SWC would rename it to spare a helper's.
    pub own_global_this: Option<SyntaxContext>,

    clock: u32,
    hoisted_since: u32,
    trail: Vec<(BindingId, u32)>,
}

impl References {
    /// Unless the file is certainly a module, other scripts can write its top-level variables.
    pub fn new(program: &Program, is_module: bool) -> Self {
        let mut references = Self {
            by_node: Default::default(),
            scopes: Scopes::new(),
            globals: Default::default(),
            written_globals: Default::default(),
            self_referring: Default::default(),
            prefixes: Vec::new(),
            has_import_meta: false,
            own_global_this: None,
            clock: 0,
            hoisted_since: 0,
            trail: Vec::new(),
        };
        match program {
            Program::Module(module) => references.body(&module.body, !is_module),
            Program::Script(script) => references.body(&script.body, !is_module),
            _ => {}
        }
        references
    }

    pub fn of(&self, node: &Ident) -> Option<Reference> {
        self.by_node.get(&std::ptr::from_ref(node)).copied()
    }

    fn use_name(&mut self, node: &Ident) -> Reference {
        let reference = self.scopes.resolve(&node.sym, self.hoisted_since);
        if let Some(prefix) = generated_prefix(&node.sym)
            && !self.prefixes.iter().any(|known| known == prefix)
        {
            self.prefixes.push(prefix.into());
        }
        match reference.binding {
            None => drop(self.globals.insert(node.sym.clone())),
            Some(id) if self.scopes.bindings[id].scope == TOP && node.sym == "globalThis" => {
                self.own_global_this = Some(node.ctxt)
            }
            Some(_) => {}
        }
        self.by_node.insert(node, reference);
        reference
    }

    /// Notes a write to a name that has been walked. Without premises, what it gets is not safe.
    fn write(&mut self, node: &Ident, premises: Option<Vec<Premise>>) {
        match (self.of(node).and_then(|reference| reference.binding), premises) {
            (Some(id), Some(premises)) => self.scopes.bindings[id].premises.extend(premises),
            (Some(id), None) => self.scopes.bindings[id].opaque = true,
            (None, _) => drop(self.written_globals.insert(node.sym.clone())),
        }
    }

    /// Walks something that is written to, with a value that is not known.
    fn target(&mut self, node: &Pat) {
        match node {
            Pat::Array(array) => {
                array.elems.iter().flatten().for_each(|element| self.target(element))
            }
            Pat::Object(object) => self.object_target(object),
            Pat::Assign(default) => {
                default.right.visit_with(self);
                self.target(&default.left);
            }
            Pat::Rest(rest) => self.target(&rest.arg),
            _ => {
                node.visit_children_with(self);
                if let Some(variable) = pattern_variable(node) {
                    self.write(variable, None);
                }
            }
        }
    }

    fn object_target(&mut self, node: &ObjectPat) {
        for property in &node.props {
            match property {
                ObjectPatProp::Assign(shorthand) => {
                    shorthand.visit_children_with(self);
                    self.write(&shorthand.key.id, None);
                }
                ObjectPatProp::KeyValue(pair) => pair.key.visit_with(self),
                _ => {}
            }
            if let Some(inner) = property_target(property) {
                self.target(inner);
            }
        }
    }

    fn within(&mut self, intercepts: bool, walk: impl FnOnce(&mut Self)) {
        self.scopes.enter(intercepts);
        walk(self);
        self.scopes.leave();
    }

    fn body(&mut self, items: &[impl Item + VisitWith<Self>], exposed: bool) {
        declare_vars(&mut self.scopes, items, exposed);
        declare_lexical(&mut self.scopes, items, exposed);
        self.statements(items);
    }

    /// What a statement assigns holds until the end of its list: nothing can jump into the middle.
    fn statements(&mut self, items: &[impl Item + VisitWith<Self>]) {
        self.forgetting(|this| {
            for item in items {
                match (item.declaration(), item.statement()) {
                    (Some(Decl::Var(node)), _) => this.step_declaration(node),
                    (_, Some(Stmt::Expr(statement))) => this.step(&statement.expr),
                    _ => item.visit_with(this),
                }
            }
        });
    }

    fn forgetting(&mut self, walk: impl FnOnce(&mut Self)) {
        let start = self.trail.len();
        walk(self);
        for (id, before) in self.trail.drain(start..).rev() {
            self.scopes.bindings[id].assigned_at = before;
        }
    }

    /// Walks something that certainly runs, and notes the variables that it certainly assigns.
    fn step(&mut self, wrapped: &Expr) {
        match unwrap(wrapped) {
            Expr::Seq(list) => list.exprs.iter().for_each(|each| self.step(each)),
            Expr::Assign(node) if node.op == AssignOp::Assign => {
                node.visit_with(self);
                self.assigned(assigned_variable(&node.left));
            }
            node => node.visit_with(self),
        }
    }

    fn step_declaration(&mut self, node: &VarDecl) {
        for VarDeclarator { name, init, .. } in node.decls.iter().filter(|_| !node.declare) {
            init.visit_with(self);
            let Some(variable) = pattern_variable(name) else {
                self.target(name);
                continue;
            };
            self.use_name(variable);
            if let Some(init) = init {
                self.write(variable, premises(self, init));
                self.assigned(Some(variable));
            }
        }
    }

    fn assigned(&mut self, variable: Option<&Ident>) {
        let reference = variable.and_then(|node| self.of(node)).filter(|found| !found.intercepted);
        let Some(id) = reference.and_then(|found| found.binding) else { return };
        self.clock += 1;
        let before = std::mem::replace(&mut self.scopes.bindings[id].assigned_at, self.clock);
        self.trail.push((id, before));
    }

    fn declare_opaque(&mut self, names: &[&Ident]) {
        for name in names {
            self.scopes.declare(&name.sym, true);
        }
    }

    fn function(&mut self, params: &[&Pat], body: Option<&Body>, expression: Option<&Expr>) {
        let names: Vec<&Ident> = params.iter().copied().flat_map(bound_names).collect();
        self.within(false, |this| {
            this.declare_opaque(&names);
            params.iter().for_each(|param| this.target(param));
            if let Some(expression) = expression {
                expression.visit_with(this);
            }
            let Some(body) = body else { return };
            this.within(false, |this| {
                // A `var` of a parameter's name starts with the parameter's value.
                this.declare_opaque(&names);
                this.body(&body.stmts, false);
            });
        });
    }

    /// A function that is no arrow.
    fn method(&mut self, params: &[&Pat], body: Option<&Body>) {
        self.within(false, |this| {
            this.scopes.declare(&"arguments".into(), true);
            this.function(params, body, None);
        });
    }

    fn hoisted(&mut self, function: &Function) {
        let since = std::mem::replace(&mut self.hoisted_since, self.clock);
        function.visit_with(self);
        self.hoisted_since = since;
    }

    fn each_loop(&mut self, start: BytePos, head: &ForHead, subject: &Expr, body: &Stmt) {
        self.within(false, |this| {
            let declarators = head_declarators(head);
            if head.as_var_decl().is_none_or(|node| node.kind != VarDeclKind::Var) {
                this.declare_opaque(&declarator_names(declarators));
            }
            declarators.iter().for_each(|each| each.init.visit_with(this));
            subject.visit_with(this);
            let scope = &this.scopes.all[this.scopes.current];
            if scope.uses > 0 || (scope.evals && !scope.bindings.is_empty()) {
                this.self_referring.insert(start);
            }
            if let Some(target) = head_target(head) {
                this.target(target);
            }
            body.visit_with(this);
        });
    }
}

impl Visit for References {
    noop_visit_type!();

    fn visit_ident(&mut self, node: &Ident) {
        self.use_name(node);
    }

    fn visit_jsx_element_name(&mut self, _: &JSXElementName) {}

    fn visit_meta_prop_expr(&mut self, node: &MetaPropExpr) {
        self.has_import_meta |= node.kind == MetaPropKind::ImportMeta;
    }

    fn visit_call_expr(&mut self, node: &CallExpr) {
        if node.callee.as_expr().is_some_and(|callee| is_named(callee, "eval")) {
            self.scopes.mark_eval();
        }
        node.visit_children_with(self);
    }

    fn visit_assign_expr(&mut self, node: &AssignExpr) {
        node.right.visit_with(self);
        match &node.left {
            AssignTarget::Pat(AssignTargetPat::Object(object)) => self.object_target(object),
            AssignTarget::Pat(AssignTargetPat::Array(array)) => {
                array.elems.iter().flatten().for_each(|element| self.target(element));
            }
            simple => simple.visit_with(self),
        }
        if let Some(variable) = assigned_variable(&node.left) {
            self.write(variable, assignment_premises(self, node));
        }
    }

    fn visit_update_expr(&mut self, node: &UpdateExpr) {
        node.arg.visit_with(self);
        if let Some(variable) = unwrap(&node.arg).as_ident() {
            self.write(variable, Some(Vec::new()));
        }
    }

    /// Not in a list, as in `if (a) var i = 0`: what it assigns ends with it.
    fn visit_var_decl(&mut self, node: &VarDecl) {
        self.forgetting(|this| this.step_declaration(node));
    }

    fn visit_fn_decl(&mut self, node: &FnDecl) {
        self.use_name(&node.ident);
        self.hoisted(&node.function);
    }

    fn visit_default_decl(&mut self, node: &DefaultDecl) {
        match node {
            DefaultDecl::Fn(declared) => self.hoisted(&declared.function),
            _ => node.visit_children_with(self),
        }
    }

    fn visit_fn_expr(&mut self, node: &FnExpr) {
        self.within(false, |this| {
            this.declare_opaque(&Vec::from_iter(&node.ident));
            node.visit_children_with(this);
        });
    }

    fn visit_class_expr(&mut self, node: &ClassExpr) {
        self.within(false, |this| {
            this.declare_opaque(&Vec::from_iter(&node.ident));
            node.visit_children_with(this);
        });
    }

    fn visit_function(&mut self, node: &Function) {
        node.decorators.visit_with(self);
        node.params.iter().for_each(|param| param.decorators.visit_with(self));
        self.method(
            &Vec::from_iter(node.params.iter().map(|param| &param.pat)),
            node.body.as_ref(),
        );
    }

    fn visit_constructor(&mut self, node: &Constructor) {
        let mut properties = Vec::new();
        let mut params = Vec::new();
        for param in &node.params {
            match param {
                ParamOrTsParamProp::Param(plain) => {
                    plain.decorators.visit_with(self);
                    params.push(&plain.pat);
                }
                ParamOrTsParamProp::TsParamProp(property) => properties.push(property),
                _ => {}
            }
        }
        self.within(false, |this| {
            for property in &properties {
                this.declare_opaque(&match &property.param {
                    TsParamPropParam::Assign(default) => bound_names(&default.left),
                    plain => Vec::from_iter(plain.as_ident().map(|binding| &binding.id)),
                });
            }
            // A parameter property's default sees the other parameters.
            this.declare_opaque(&Vec::from_iter(params.iter().copied().flat_map(bound_names)));
            properties.iter().for_each(|property| property.visit_with(this));
            this.method(&params, node.body.as_ref());
        });
    }

    fn visit_getter_prop(&mut self, node: &GetterProp) {
        node.key.visit_with(self);
        self.method(&[], abi::read_getter(node));
    }

    fn visit_setter_prop(&mut self, node: &SetterProp) {
        node.key.visit_with(self);
        let (params, body) = abi::read_setter(node);
        self.method(&params, body);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        let params = Vec::from_iter(&node.params);
        match &*node.body {
            ArrowBlock(body) => self.function(&params, Some(body), None),
            ArrowBody::Expr(body) => self.function(&params, None, Some(body)),
            _ => {}
        }
    }

    fn visit_catch_clause(&mut self, node: &CatchClause) {
        self.within(false, |this| {
            this.declare_opaque(&Vec::from_iter(node.param.iter().flat_map(bound_names)));
            node.visit_children_with(this);
        });
    }

    fn visit_block_stmt(&mut self, node: &BlockStmt) {
        self.within(false, |this| {
            declare_lexical(&mut this.scopes, &node.stmts, false);
            this.statements(&node.stmts);
        });
    }

    fn visit_static_block(&mut self, node: &StaticBlock) {
        self.within(false, |this| this.body(&node.body.stmts, false));
    }

    fn visit_ts_module_block(&mut self, node: &TsModuleBlock) {
        self.within(false, |this| this.body(&node.body, true));
    }

    fn visit_ts_enum_decl(&mut self, node: &TsEnumDecl) {
        self.within(true, |this| node.visit_children_with(this));
    }

    fn visit_with_stmt(&mut self, node: &WithStmt) {
        node.obj.visit_with(self);
        self.within(true, |this| node.body.visit_with(this));
    }

    fn visit_switch_stmt(&mut self, node: &SwitchStmt) {
        node.discriminant.visit_with(self);
        self.within(false, |this| {
            for case in &node.cases {
                declare_lexical(&mut this.scopes, &case.cons, false);
            }
            for case in &node.cases {
                case.test.visit_with(this);
                this.statements(&case.cons);
            }
        });
    }

    fn visit_for_stmt(&mut self, node: &ForStmt) {
        self.scopes.enter(false);
        self.forgetting(|this| {
            match &node.init {
                Some(VarDeclOrExpr::VarDecl(init)) => {
                    if init.kind != VarDeclKind::Var {
                        for name in declarator_names(&init.decls) {
                            this.scopes.declare(&name.sym, false);
                        }
                    }
                    this.step_declaration(init);
                }
                Some(VarDeclOrExpr::Expr(init)) => this.step(init),
                _ => {}
            }
            node.test.visit_with(this);
            node.update.visit_with(this);
            node.body.visit_with(this);
        });
        self.scopes.leave();
    }

    fn visit_for_in_stmt(&mut self, node: &ForInStmt) {
        self.each_loop(node.span.lo, &node.left, &node.right, &node.body);
    }

    fn visit_for_of_stmt(&mut self, node: &ForOfStmt) {
        self.each_loop(node.span.lo, &node.left, &node.right, &node.body);
    }
}
