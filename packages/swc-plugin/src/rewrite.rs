//! The walk: sets up a file's context, and sends each node to its construct.

use swc_core::common::comments::Comments;
use swc_core::common::{BytePos, DUMMY_SP, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::abi::{change_getter, change_setter};
use crate::analysis::modules::{
    has_extension, imports_compiler_runtime, is_certainly_module, loader_of,
};
use crate::analysis::{proofs::Proofs, walk::analyse};
use crate::comments::Overrides;
use crate::common::driver::{GLOBAL_PREFIX, Loader, Outcome, Request};
use crate::common::errors::Problem;
use crate::common::options::Settings;
use crate::constructs::calls::{rewrite_call, rewrite_new, rewrite_optional_call};
use crate::constructs::functions::*;
use crate::constructs::loops::{rewrite_labeled, rewrite_loop};
use crate::constructs::membership::rewrite_in;
use crate::constructs::params::Kind;
use crate::constructs::patterns::*;
use crate::constructs::reads::{
    is_v1_read, rewrite_callee, rewrite_deleted, rewrite_link, rewrite_read,
};
use crate::constructs::writes::rewrite_target;
use crate::context::Context;
use crate::emit::header::{add_to_program, first_statement};
use crate::emit::helpers::{Helpers, RUNTIME};
use crate::emit::nodes::{statement, unary};
use crate::emit::templates::{Guard, declare_temps, rewrite_reordered};
use crate::emit::temps::Temps;
use crate::emit::trees::Globals;
use crate::names::{fresh_prefix, is_generated_name, source_tag};
use crate::source::Source;

pub struct Input<'a> {
    pub source: Source<'a>,
    pub filename: &'a str,
    pub comments: Option<&'a dyn Comments>,
    pub unresolved: SyntaxContext,
    /// Present when core runs the twin, and prints the result without any other pass of SWC's.
    pub request: Option<Request>,
}

/// Rewrites the tree in place. With an empty outcome, the caller keeps the tree that it was given.
pub fn rewrite_file(
    program: &mut Program,
    input: Input,
    settings: &Settings,
) -> Result<Outcome, Problem> {
    let Input { mut source, filename, comments, unresolved, request } = input;
    source.is_rebuilt = imports_compiler_runtime(program);

    let is_module = is_certainly_module(program, filename);
    let references = analyse(program, is_module, &source, &settings.senders);
    let globals =
        Globals { unresolved, global_this: references.own_global_this.unwrap_or(unresolved) };
    let prefix = fresh_prefix(&references.prefixes);
    let script_loader = request.and_then(|it| it.script_loader);
    let runtime = settings.runtime.as_deref();
    let loader = match loader_of(is_module, filename, &references, script_loader, runtime) {
        // The host aborts if it gave a script and gets a module back.
        Loader::Import if program.is_script() => Loader::Inline,
        loader if settings.helpers == "import" => loader,
        _ => Loader::Inline,
    };
    // In ownkey's own output the printer may have moved comments, so their places are not checked.
    let is_output = !references.prefixes.is_empty();
    // The positions of `sites` are those of the source, and the first run has followed them.
    if is_output && !settings.sites.is_empty() {
        return Ok(Outcome { helpers: Vec::new(), sites: Vec::new(), loader, prefix });
    }
    let first = first_statement(program).filter(|_| !is_output).unwrap_or(BytePos(u32::MAX));
    let found = if source.text.contains("ownkey") { source.comments(program) } else { Vec::new() };
    let overrides = Overrides::new(&found, first)?;

    let helper_prefix = if loader == Loader::Global { GLOBAL_PREFIX } else { &prefix }.to_string();
    let mut cx = Context {
        filename,
        settings,
        unresolved,
        proofs: Proofs::new(&references),
        temps: Temps::new(
            prefix,
            if is_module { String::new() } else { source_tag(source.text) },
            references.has_alias_name,
        ),
        references,
        source: &source,
        pattern_sites: Default::default(),
        moved_exports: Vec::new(),
        guarded_styles: Default::default(),
        helpers: Helpers::new(helper_prefix.clone(), loader, runtime.unwrap_or(RUNTIME), globals),
        policy: overrides.file.apply(settings.policy),
        overrides,
        around: Default::default(),
        turns: Vec::new(),
        nesting: 0,
        suspensions: 0,
        guarded: Vec::new(),
        problem: None,
    };
    program.visit_mut_children_with(&mut cx);
    let unclaimed = cx.overrides.reject_unclaimed(|next| is_output || may_be_stripped(&cx, next));
    if let Some(problem) = cx.problem.take().or(unclaimed.err()) {
        return Err(problem);
    }

    // A trap can hand its key to another file only where the two share their helpers.
    let shares_guards = loader != Loader::Inline && cx.policy.lookups != "off";
    if cx.guarded.is_empty() && !shares_guards {
        return Ok(Outcome {
            helpers: Vec::new(),
            sites: Vec::new(),
            loader,
            prefix: helper_prefix,
        });
    }

    let mut additions = cx.helpers.additions();
    additions.before.extend(declare_temps(&cx, cx.temps.names()));
    additions.before.extend(cx.helpers.worklet_source());
    if let Program::Module(module) = program {
        // SWC prints `export = a` without its semicolon, and a guard after it may start with `(`.
        let is_unended = |item: &ModuleItem| {
            request.is_some()
                && matches!(item, ModuleItem::ModuleDecl(ModuleDecl::TsExportAssignment(_)))
        };
        if let Some(index) = module.body.iter().position(is_unended) {
            module.body.insert(index + 1, Stmt::from(EmptyStmt { span: DUMMY_SP }).into());
        }
        module.body.extend(export_list(&mut cx));
        for (name, context) in &cx.guarded_styles {
            let variable = Ident::new(name.as_str().into(), DUMMY_SP, *context);
            module.body.push(statement(unary(UnaryOp::Void, variable.into())).into());
        }
    }
    add_to_program(program, additions, &source, comments);
    Ok(Outcome { helpers: cx.helpers.names(), sites: cx.guarded, loader, prefix: helper_prefix })
}

/// Hosts strip types before plugins run, so a comment's statement or member may be gone.
fn may_be_stripped(cx: &Context, start: BytePos) -> bool {
    let is_typed = has_extension(&cx.filename.to_ascii_lowercase(), &["ts", "tsx", "mts", "cts"])
        || cx.source.text.contains("@flow");
    is_typed && cx.source.from(start).starts_with(char::is_alphabetic)
}

/// Without `useDefineForClassFields`, SWC has turned `x = v` in a class into `this.x = v`.
fn was_field(node: &AssignExpr) -> bool {
    let member = node.left.as_simple().and_then(SimpleAssignTarget::as_member);
    member.is_some_and(|member| member.obj.span().is_dummy())
}

impl VisitMut for Context<'_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        let replacement = match node {
            Expr::Member(member) => rewrite_read(self, member),
            Expr::Bin(test) if test.op == BinaryOp::In => rewrite_in(self, test),
            Expr::Assign(field) if was_field(field) => self.under(field, rewrite_assignment),
            Expr::Assign(assignment) => rewrite_assignment(self, assignment),
            other => {
                self.suspensions += usize::from(other.is_await_expr() || other.is_yield_expr());
                return other.visit_mut_children_with(self);
            }
        };
        if let Some(replacement) = replacement {
            *node = replacement;
        }
    }

    fn visit_mut_opt_chain_expr(&mut self, node: &mut OptChainExpr) {
        if node.base.is_call() {
            rewrite_optional_call(self, node);
        } else {
            rewrite_link(self, node, "read", Guard::At, None);
        }
    }

    fn visit_mut_call_expr(&mut self, node: &mut CallExpr) {
        rewrite_call(self, node);
    }

    fn visit_mut_new_expr(&mut self, node: &mut NewExpr) {
        rewrite_new(self, node);
    }

    fn visit_mut_tagged_tpl(&mut self, node: &mut TaggedTpl) {
        rewrite_callee(self, &mut node.tag, Guard::On);
        node.tpl.visit_mut_with(self);
    }

    fn visit_mut_decorator(&mut self, node: &mut Decorator) {
        rewrite_callee(self, &mut node.expr, Guard::On);
    }

    fn visit_mut_unary_expr(&mut self, node: &mut UnaryExpr) {
        match node.op {
            UnaryOp::Delete => rewrite_deleted(self, &mut node.arg),
            _ => node.arg.visit_mut_with(self),
        }
    }

    fn visit_mut_cond_expr(&mut self, node: &mut CondExpr) {
        if is_v1_read(node) {
            node.test.visit_mut_with(self);
        } else {
            node.visit_mut_children_with(self);
        }
    }

    fn visit_mut_update_expr(&mut self, node: &mut UpdateExpr) {
        rewrite_target(self, &mut node.arg, "update");
    }

    fn visit_mut_pat(&mut self, node: &mut Pat) {
        visit_pattern(self, node);
    }

    fn visit_mut_assign_pat(&mut self, node: &mut AssignPat) {
        node.left.visit_mut_with(self);
        rewrite_reordered(self, &mut node.right);
    }

    fn visit_mut_assign_pat_prop(&mut self, node: &mut AssignPatProp) {
        node.value.iter_mut().for_each(|value| rewrite_reordered(self, value));
    }

    fn visit_mut_switch_case(&mut self, node: &mut SwitchCase) {
        node.test.iter_mut().for_each(|test| rewrite_reordered(self, test));
        node.cons.visit_mut_with(self);
    }

    fn visit_mut_var_decl(&mut self, node: &mut VarDecl) {
        rewrite_declaration(self, node);
    }

    fn visit_mut_catch_clause(&mut self, node: &mut CatchClause) {
        rewrite_catch(self, node);
    }

    fn visit_mut_fn_decl(&mut self, node: &mut FnDecl) {
        if !is_generated_name(&node.ident) {
            node.function.visit_mut_with(self);
        }
    }

    fn visit_mut_function(&mut self, node: &mut Function) {
        rewrite_function(self, node, Kind::Plain);
    }

    fn visit_mut_arrow_expr(&mut self, node: &mut ArrowExpr) {
        rewrite_arrow(self, node);
    }

    fn visit_mut_constructor(&mut self, node: &mut Constructor) {
        rewrite_constructor(self, node);
    }

    fn visit_mut_getter_prop(&mut self, node: &mut GetterProp) {
        node.key.visit_mut_with(self);
        change_getter(node, |function| rewrite_function(self, function, Kind::Plain));
    }

    fn visit_mut_setter_prop(&mut self, node: &mut SetterProp) {
        node.key.visit_mut_with(self);
        change_setter(node, |function| rewrite_function(self, function, Kind::Setter));
    }

    fn visit_mut_ts_module_block(&mut self, node: &mut TsModuleBlock) {
        rewrite_var_block(self, &mut node.body);
    }

    // The places where an override comment can stand.

    fn visit_mut_module_item(&mut self, node: &mut ModuleItem) {
        self.under(node, |cx, node| {
            let class = match node.as_module_decl() {
                Some(ModuleDecl::ExportDecl(export)) => {
                    export.decl.as_class().map(|node| &node.class)
                }
                Some(ModuleDecl::ExportDefaultDecl(export)) => {
                    export.decl.as_class().map(|node| &node.class)
                }
                _ => None,
            };
            // In `@decorator export class`, the statement's span starts at `export`.
            if let Some(decorator) = class.and_then(|class| class.decorators.first()) {
                cx.claim(decorator.span.lo);
            }
            rewrite_export(cx, node);
        });
    }

    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        self.under(node, |cx, node| match node {
            Stmt::ForIn(_) | Stmt::ForOf(_) => rewrite_loop(cx, node),
            Stmt::Labeled(_) => rewrite_labeled(cx, node),
            _ => node.visit_mut_children_with(cx),
        });
    }

    fn visit_mut_class_member(&mut self, node: &mut ClassMember) {
        self.under(node, rewrite_member);
    }

    fn visit_mut_prop_or_spread(&mut self, node: &mut PropOrSpread) {
        self.under(node, |cx, node| node.visit_mut_children_with(cx));
    }

    fn visit_mut_object_pat_prop(&mut self, node: &mut ObjectPatProp) {
        self.under(node, visit_property);
    }
}
