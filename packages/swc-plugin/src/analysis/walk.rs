//! One walk that ties each use of a name to its variable, and collects what each variable is given.
//!
//! It is not the host's scope analysis, so that both twins decide alike, and because no host says
//! whether a variable has been assigned by the time it is read.

use std::rc::Rc;

use swc_core::atoms::Atom;
use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use super::defences::constructor_test_key;
use super::hoisting::{declare_as, declare_lexical, declare_vars};
use super::proofs::{assignment_premises, premises};
use super::references::{References, Roles};
use super::scopes::{BindingId, Callable, Kind, Premise, Reference, ScopeId, TOP, Table, Value};
use super::tools::is_hook;
use super::values::{part_of, take_from};
use crate::abi::{self, ArrowBlock, ArrowBody, Body};
use crate::names::{ALIAS_PREFIX, generated_prefix, is_generated_name, is_v1_helper};
use crate::source::Source;
use crate::syntax::*;

/// Unless the file is certainly a module, other scripts can write its top-level variables.
pub fn analyse<'a>(
    program: &Program,
    is_module: bool,
    source: &'a Source,
    senders: &'a [String],
) -> References<'a> {
    let mut references = References::new(is_module, source, Roles::new(source.text, senders));
    match program {
        Program::Module(module) => references.program(&module.body, is_module),
        Program::Script(script) => references.program(&script.body, is_module),
        _ => {}
    }
    references.roles.resolve(&references.scopes, !references.prefixes.is_empty());
    references
}

impl References<'_> {
    fn program(&mut self, items: &[impl Item + VisitWith<Self>], is_module: bool) {
        self.is_worklet_file = has_directive(items, "worklet");
        self.body(items, !is_module, &[]);
    }

    /// Notes the operands of a lookup or a loop. Only those that hold data count: an import may be a type.
    fn lookup(&mut self, operands: &[&Expr]) {
        for each in operands {
            self.count_lookup(each);
            if let Some(binding) = self
                .binding_of(each)
                .filter(|found| !found.opaque || matches!(found.kind, Kind::Const | Kind::Param))
            {
                self.outermost = self.outermost.min(binding.scope);
            }
        }
    }

    /// A variable that stands for the argument of a parameter which is no plain name.
    fn input_of(&mut self, param: &Pat) -> BindingId {
        let id = self.scopes.unnamed();
        let reference = Reference { binding: Some(id), ..Default::default() };
        take_from(&mut self.scopes, param, Value::Variable(reference));
        id
    }

    fn use_name(&mut self, node: &Ident) -> Reference {
        let reference = self.scopes.resolve(&node.sym, self.hoisted_since);
        if let Some(prefix) = generated_prefix(&node.sym) {
            self.is_v1_output |= is_v1_helper(&node.sym[prefix.len()..]);
            if !self.prefixes.iter().any(|known| known == prefix) {
                self.prefixes.push(prefix.into());
            }
        }
        self.has_alias_name |= node.sym.starts_with(ALIAS_PREFIX);
        self.arguments_uses += usize::from(node.sym == "arguments");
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
    fn write(&mut self, node: &Ident, premises: Option<Vec<Premise>>, value: Option<Value>) {
        let Some(id) = self.of(node).and_then(|reference| reference.binding) else {
            self.written_globals.insert(node.sym.clone());
            return;
        };
        let binding = &mut self.scopes.bindings[id];
        binding.gets_unsafe |= premises.is_none();
        binding.premises.extend(premises.into_iter().flatten());
        binding.opaque |= value.is_none();
        binding.values.push(value.unwrap_or(Value::Unknown));
    }

    /// Notes `a.name = value`. `A.prototype.name = value` counts for `A`, as a class's methods do.
    fn add_property(&mut self, member: &MemberExpr, value: Value) {
        if member.span.is_dummy() && member.prop.is_computed() {
            return;
        }
        let name = self.literal_name(member).map(Atom::from);
        self.assigned_properties.insert(name.clone());
        let mut owner = unwrap(&member.obj);
        let is_class = property_name(owner) == Some("prototype");
        if let Some(inner) = as_member(owner).filter(|_| is_class) {
            owner = unwrap(&inner.obj);
        }
        let id = if owner.is_this() {
            self.instance
        } else {
            self.of_expression(owner).and_then(|found| found.binding)
        };
        if let (Some(id), Some(name), false) = (id, name, matches!(value, Value::Unknown)) {
            let addition = if name == "prototype" {
                value
            } else {
                Table::loose(vec![(name, value)], Vec::new(), is_class)
            };
            self.scopes.bindings[id].additions.push(addition);
        }
    }

    /// Notes a call whose parts have been walked.
    fn call(&mut self, span: Span, wrapped: &Expr, args: &[ExprOrSpread], is_optional: bool) {
        let mut callee = unwrap(wrapped);
        self.renderings += usize::from(is_hook(callee));
        self.observe_call(span, callee, args, false);

        if is_optional {
            return;
        }
        if let Some(member) = as_member(callee)
            && matches!(property_name(callee), Some("call" | "apply" | "bind"))
        {
            if callee.as_opt_chain().is_some_and(|link| link.optional) {
                return;
            }
            callee = unwrap(&member.obj);
        }
        let key = as_member(callee).and_then(computed_key).and_then(|key| unwrap(key).as_ident());
        if let Some(reference) = key.and_then(|key| self.by_node.get_mut(&std::ptr::from_ref(key)))
        {
            reference.is_called = true;
        }
    }

    fn returned(&mut self, node: &Expr) {
        node.visit_with(self);
        self.returns.push(self.value_of(node));
    }

    /// Gives the name of a declared function or class its summary.
    fn name_definition(&mut self, name: &Ident, span: Span) {
        if let (Some(id), Some(summary)) =
            (self.scopes.look_up(&name.sym), self.definitions.get(&span))
        {
            self.scopes.bindings[id].values.push(summary.clone());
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
                    self.write(variable, None, None);
                } else if let Some(member) =
                    node.as_expr().and_then(|target| unwrap(target).as_member())
                {
                    self.add_property(member, Value::Unknown);
                }
            }
        }
    }

    fn object_target(&mut self, node: &ObjectPat) {
        for property in &node.props {
            match property {
                ObjectPatProp::Assign(shorthand) => {
                    shorthand.visit_children_with(self);
                    self.write(&shorthand.key.id, None, None);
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

    pub(super) fn body(
        &mut self,
        items: &[impl Item + VisitWith<Self>],
        exposed: bool,
        params: &[&Ident],
    ) {
        declare_vars(&mut self.scopes, items, exposed);
        declare_lexical(&mut self.scopes, items, exposed);
        // A `var` of a parameter's name starts with the parameter's value.
        for id in Vec::from_iter(params.iter().filter_map(|name| self.scopes.own(&name.sym))) {
            self.scopes.bindings[id].opaque = true;
        }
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
        self.has_new_syntax |=
            node.kind != VarDeclKind::Var && !node.declare && !node.span.is_dummy();
        for declarator in node.decls.iter().filter(|_| !node.declare) {
            let VarDeclarator { name, init, .. } = declarator;
            init.visit_with(self);
            if let Some(variable) = pattern_variable(name) {
                self.use_name(variable);
                if let Some(init) = init {
                    self.write(variable, premises(self, init), Some(self.value_of(init)));
                    self.assigned(Some(variable));
                }
            } else {
                self.target(name);
                if let Some(value) = init.as_ref().map(|init| self.value_of(init)) {
                    take_from(&mut self.scopes, name, value);
                }
            }
            self.observe_declarator(declarator);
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

    fn function(
        &mut self,
        span: Span,
        params: &[&Pat],
        body: Option<&Body>,
        expression: Option<&Expr>,
    ) {
        // TypeScript's `this` can stand among the parameters, but is no argument.
        let is_given = |param: &&Pat| param.as_ident().is_none_or(|name| name.sym != "this");
        let params = Vec::from_iter(params.iter().copied().filter(is_given));
        let names: Vec<&Ident> = params.iter().copied().flat_map(bound_names).collect();
        let (arguments_uses, renderings) = (self.arguments_uses, self.renderings);
        let outer_returns = std::mem::take(&mut self.returns);
        let outermost = std::mem::replace(&mut self.outermost, ScopeId::MAX);
        let is_nested = std::mem::replace(&mut self.is_in_function, true);
        // Scopes are numbered as they open.
        let first_scope = self.scopes.all.len();
        let (mut plain, mut inputs) = (Vec::new(), Vec::new());
        self.within(false, |this| {
            for name in &names {
                this.scopes.declare(&name.sym, true).kind = Kind::Param;
            }
            for param in &params {
                let variable = param.as_ident().and_then(|name| this.scopes.own(&name.sym));
                inputs.push(variable.unwrap_or_else(|| this.input_of(param)));
                plain.push(variable);
            }
            params.iter().for_each(|param| this.target(param));
            if let Some(expression) = expression {
                this.returned(expression);
            }
            if let Some(body) = body {
                this.within(false, |this| this.body(&body.stmts, false, &names));
            }
            for name in names.iter().filter(|_| this.arguments_uses > arguments_uses) {
                this.scopes.declare(&name.sym, true).exposed = true;
            }
        });
        let returns = std::mem::replace(&mut self.returns, outer_returns);
        let looks_outside = self.outermost < first_scope;
        self.outermost = self.outermost.min(outermost);
        self.is_in_function = is_nested;
        if span.is_dummy() {
            return;
        }
        // A directive makes a worklet of its function, or of each outermost function of its file.
        if (self.is_worklet_file && !is_nested)
            || body.is_some_and(|body| has_directive(&body.stmts, "worklet"))
        {
            self.roles.worklets.push(span);
        }
        let asks_for_memo = body.is_some_and(|body| has_directive(&body.stmts, "use memo"));
        let renders = self.renderings > renderings || asks_for_memo;
        let summary = Value::Function(Rc::new(Callable {
            span,
            params: plain,
            inputs,
            returns,
            renders,
            looks_outside,
        }));
        self.definitions.insert(span, summary);
        let start = body.map(Spanned::span_lo).or(expression.map(Spanned::span_lo));
        self.observe_function(span, start.unwrap_or(span.lo));
    }

    /// A function that is no arrow.
    fn method(&mut self, span: Span, params: &[&Pat], body: Option<&Body>) {
        self.within(false, |this| {
            this.scopes.declare(&"arguments".into(), true);
            this.function(span, params, body, None);
        });
    }

    fn hoisted(&mut self, function: &Function) {
        let since = std::mem::replace(&mut self.hoisted_since, self.clock);
        let renderings = self.renderings;
        function.visit_with(self);
        // A declared component makes none of the function around it.
        self.renderings = renderings;
        self.hoisted_since = since;
        self.observe_component(function.span);
    }

    fn each_loop(
        &mut self,
        start: BytePos,
        is_for_in: bool,
        head: &ForHead,
        subject: &Expr,
        body: &Stmt,
    ) {
        self.within(false, |this| {
            let declarators = head_declarators(head);
            let kind = head.as_var_decl().map(|node| node.kind);
            for name in
                declarator_names(declarators).into_iter().filter(|_| kind != Some(VarDeclKind::Var))
            {
                this.has_new_syntax = true;
                declare_as(&mut this.scopes, name, kind, false);
            }
            declarators.iter().for_each(|each| each.init.visit_with(this));
            subject.visit_with(this);
            let scope = &this.scopes.all[this.scopes.current];
            if scope.bindings.values().any(|id| scope.evals || this.scopes.bindings[*id].uses > 0) {
                this.self_referring.insert(start);
            }
            if is_for_in {
                this.lookup(&[subject]);
            }
            if let Some(target) = head_target(head) {
                if !is_for_in {
                    let element = part_of(this.value_of(subject));
                    take_from(&mut this.scopes, target, element);
                }
                this.target(target);
            }
            body.visit_with(this);
        });
    }
}

impl Visit for References<'_> {
    noop_visit_type!();

    fn visit_ident(&mut self, node: &Ident) {
        self.use_name(node);
    }

    fn visit_jsx_element_name(&mut self, _: &JSXElementName) {}

    fn visit_jsx_opening_element(&mut self, node: &JSXOpeningElement) {
        self.has_new_syntax = true;
        self.renderings += 1;
        node.visit_children_with(self);
    }

    fn visit_jsx_opening_fragment(&mut self, _: &JSXOpeningFragment) {
        self.has_new_syntax = true;
        self.renderings += 1;
    }

    fn visit_member_prop(&mut self, node: &MemberProp) {
        self.deletes |= node.is_ident_with("deleteProperty");
        node.visit_children_with(self);
    }

    fn visit_unary_expr(&mut self, node: &UnaryExpr) {
        self.deletes |= node.op == UnaryOp::Delete;
        node.arg.visit_with(self);
        self.is_umd |= node.op == UnaryOp::TypeOf
            && ["define", "exports", "module"].iter().any(|name| self.is_global(&node.arg, name));
    }

    fn visit_member_expr(&mut self, node: &MemberExpr) {
        node.visit_children_with(self);
        if let Some(key) = computed_key(node) {
            self.lookup(&[&node.obj, key]);
        }
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        node.visit_children_with(self);
        match node.op {
            BinaryOp::In => self.lookup(&[&node.left, &node.right]),
            BinaryOp::Add => self.observe_sum(&node.left, &node.right),
            _ => {}
        }
        let key = constructor_test_key(node).map(std::ptr::from_ref);
        if let Some(reference) = key.and_then(|key| self.by_node.get_mut(&key)) {
            reference.is_spelt_out = true;
        }
    }

    fn visit_tpl(&mut self, node: &Tpl) {
        node.visit_children_with(self);
        self.observe_template(node);
    }

    /// Its tag gets the values as they are.
    fn visit_tagged_tpl(&mut self, node: &TaggedTpl) {
        node.tag.visit_with(self);
        node.tpl.visit_children_with(self);
    }

    fn visit_import_decl(&mut self, node: &ImportDecl) {
        self.imports.extend(node.src.value.as_str().map(String::from));
        node.visit_children_with(self);
    }

    fn visit_return_stmt(&mut self, node: &ReturnStmt) {
        if let Some(value) = &node.arg {
            self.returned(value);
        }
    }

    fn visit_object_lit(&mut self, node: &ObjectLit) {
        node.visit_children_with(self);
        self.observe_object(node);
    }

    fn visit_new_expr(&mut self, node: &NewExpr) {
        node.visit_children_with(self);
        self.observe_call(
            node.span,
            unwrap(&node.callee),
            node.args.as_deref().unwrap_or_default(),
            true,
        );
    }

    fn visit_opt_chain_expr(&mut self, node: &OptChainExpr) {
        node.visit_children_with(self);
        if let Some(call) = node.base.as_call() {
            self.call(call.span, &call.callee, &call.args, node.optional);
        }
    }

    fn visit_class(&mut self, node: &Class) {
        let instance = self.scopes.unnamed();
        let outer = self.instance.replace(instance);
        node.visit_children_with(self);
        let additions = std::mem::take(&mut self.scopes.bindings[instance].additions);
        let summary = self.class_value(node, additions);
        self.instance = outer;
        self.scopes.bindings[instance].values.push(summary.clone());
        self.definitions.insert(node.span, summary);
        self.observe_class(node);
    }

    fn visit_class_decl(&mut self, node: &ClassDecl) {
        node.visit_children_with(self);
        self.name_definition(&node.ident, node.class.span);
    }

    fn visit_meta_prop_expr(&mut self, node: &MetaPropExpr) {
        self.has_import_meta |= node.kind == MetaPropKind::ImportMeta;
    }

    fn visit_call_expr(&mut self, node: &CallExpr) {
        if node.callee.as_expr().is_some_and(|callee| is_named(callee, "eval")) {
            self.scopes.mark_eval();
        }
        node.visit_children_with(self);
        if let Some(callee) = node.callee.as_expr() {
            self.call(node.span, callee, &node.args, false);
        }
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
        let value =
            if node.op == AssignOp::Assign { self.value_of(&node.right) } else { Value::Unknown };
        if let Some(variable) = assigned_variable(&node.left) {
            self.write(variable, assignment_premises(self, node), Some(value));
        } else if let Some(member) = assigned_member(&node.left) {
            self.add_property(member, value);
        }
        if node.op == AssignOp::AddAssign {
            self.observe_appended(&node.right);
        }
    }

    fn visit_update_expr(&mut self, node: &UpdateExpr) {
        node.arg.visit_with(self);
        if let Some(variable) = unwrap(&node.arg).as_ident() {
            self.write(variable, Some(Vec::new()), Some(Value::Unknown));
        } else if let Some(member) = unwrap(&node.arg).as_member() {
            self.add_property(member, Value::Unknown);
        }
    }

    /// After `if (a) var i = 0`, `i` may still be unassigned.
    fn visit_var_decl(&mut self, node: &VarDecl) {
        self.forgetting(|this| this.step_declaration(node));
    }

    fn visit_fn_decl(&mut self, node: &FnDecl) {
        self.use_name(&node.ident);
        // An inline helper says nothing about the user's code.
        if !is_generated_name(&node.ident) {
            self.hoisted(&node.function);
            self.name_definition(&node.ident, node.function.span);
        }
    }

    fn visit_default_decl(&mut self, node: &DefaultDecl) {
        match node {
            DefaultDecl::Fn(FnExpr { ident, function }) => {
                self.hoisted(function);
                ident.iter().for_each(|name| self.name_definition(name, function.span));
            }
            DefaultDecl::Class(ClassExpr { ident, class }) => {
                class.visit_with(self);
                ident.iter().for_each(|name| self.name_definition(name, class.span));
            }
            _ => {}
        }
    }

    fn visit_fn_expr(&mut self, node: &FnExpr) {
        self.within(false, |this| {
            this.declare_opaque(&Vec::from_iter(&node.ident));
            node.visit_children_with(this);
            node.ident.iter().for_each(|name| this.name_definition(name, node.function.span));
        });
        self.observe_component(node.function.span);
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
            node.span,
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
            this.method(node.span, &params, node.body.as_ref());
        });
    }

    fn visit_getter_prop(&mut self, node: &GetterProp) {
        node.key.visit_with(self);
        self.method(DUMMY_SP, &[], abi::read_getter(node));
    }

    fn visit_setter_prop(&mut self, node: &SetterProp) {
        node.key.visit_with(self);
        let (params, body) = abi::read_setter(node);
        self.method(DUMMY_SP, &params, body);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        let params = Vec::from_iter(&node.params);
        match &*node.body {
            ArrowBlock(body) => self.function(node.span, &params, Some(body), None),
            ArrowBody::Expr(body) => self.function(node.span, &params, None, Some(body)),
            _ => {}
        }
        self.observe_component(node.span);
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
        self.within(false, |this| this.body(&node.body.stmts, false, &[]));
    }

    fn visit_ts_module_block(&mut self, node: &TsModuleBlock) {
        self.within(false, |this| this.body(&node.body, true, &[]));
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
                            declare_as(&mut this.scopes, name, Some(init.kind), false);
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
        self.each_loop(node.span.lo, true, &node.left, &node.right, &node.body);
    }

    fn visit_for_of_stmt(&mut self, node: &ForOfStmt) {
        self.each_loop(node.span.lo, false, &node.left, &node.right, &node.body);
    }
}
