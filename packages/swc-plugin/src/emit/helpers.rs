//! Hands out the runtime's helpers, and inlines or imports those that were used.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use swc_core::common::{DUMMY_SP, SyntaxContext, source_map::PURE_SP, util::take::Take};
use swc_core::ecma::ast::*;

use super::nodes::{body, call, declaration, declarator, dot, read, statement, string};
use super::trees::{Globals, Reader};
use crate::analysis::references::Destination;
use crate::common::driver::Loader;
use crate::names::fresh_context;

/// Built from packages/runtime. The first line lists the tokens. Each other has a helper's name,
/// what it needs, and its tree, in which a space stands for the first token, `!` for the next, and so on.
const TABLE: &str = include_str!("../../../../dist/runtime/helpers.tsv");
pub const RUNTIME: &str = "ownkey/runtime";

/// What goes before and after the user's statements.
#[derive(Default)]
pub struct Additions {
    pub import: Option<ImportDecl>,
    pub before: Vec<Stmt>,
    pub after: Vec<Stmt>,
}

/// Where a file or a function gets its helpers.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    File(Loader),
    Carried(Destination),
}

pub struct Helpers {
    prefix: String,
    origin: Origin,
    runtime: Rc<str>,
    used: BTreeSet<&'static str>,
    context: SyntaxContext,
    globals: Globals,
    /// What all the worklets of the file use, and the function that gives it to them.
    for_worklets: Rc<(RefCell<BTreeSet<&'static str>>, Ident)>,
}

impl Helpers {
    pub fn new(prefix: String, loader: Loader, runtime: &str, globals: Globals) -> Self {
        let context = fresh_context();
        let source = Ident::new(format!("{prefix}forWorklets").into(), DUMMY_SP, context);
        let for_worklets = Rc::new((RefCell::default(), source));
        Self {
            prefix,
            origin: Origin::File(loader),
            runtime: runtime.into(),
            used: BTreeSet::new(),
            context,
            globals,
            for_worklets,
        }
    }

    /// New helpers for a function that runs at `destination`. Nothing if the present ones travel
    /// with it. Their names are new too, since a generator's parameters still use the present ones.
    pub fn carried_to(&self, destination: Destination) -> Option<Self> {
        let is_there = self.origin == Origin::Carried(Destination::Text)
            && destination == Destination::Worklet;
        let mark = if destination == Destination::Text { "c_" } else { "" };
        (!is_there)
            .then(|| Self { prefix: self.prefix.clone() + mark, ..self.sibling(destination) })
    }

    fn sibling(&self, destination: Destination) -> Self {
        Self {
            prefix: self.prefix.clone(),
            origin: Origin::Carried(destination),
            runtime: self.runtime.clone(),
            used: BTreeSet::new(),
            context: fresh_context(),
            globals: self.globals,
            for_worklets: self.for_worklets.clone(),
        }
    }

    pub fn are_carried(&self) -> bool {
        matches!(self.origin, Origin::Carried(_))
    }

    pub fn reference(&mut self, name: &'static str) -> Expr {
        self.used.insert(name);
        if self.origin == Origin::Carried(Destination::Worklet) {
            self.for_worklets.0.borrow_mut().insert(name);
        }
        self.local(name).into()
    }

    pub fn call(&mut self, name: &'static str, args: Vec<Expr>) -> Expr {
        call(self.reference(name), args).into()
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.used.iter().copied().collect()
    }

    /// Functions are hoisted, so they go last and leave the user's code in view.
    pub fn additions(&self) -> Additions {
        let used = self.names();
        match self.origin {
            _ if used.is_empty() => Additions::default(),
            Origin::File(Loader::Unbound | Loader::Global) => Additions::default(),
            Origin::File(Loader::Inline) | Origin::Carried(Destination::Text) => self.inline(used),
            _ => self.load(&used),
        }
    }

    /// `function forWorklets() { "worklet"; ...helpers; return { at: at }; }`
    ///
    /// A worklet can call another, so one copy serves the file. A copy inside each worklet would
    /// also stop React Compiler from memoising the component around it.
    pub fn worklet_source(&self) -> Option<Stmt> {
        let (used, ident) = &*self.for_worklets;
        let used =
            Some(Vec::from_iter(used.borrow().iter().copied())).filter(|used| !used.is_empty())?;
        let inner = self.sibling(Destination::Text);
        let entry = |name: &&str| {
            Prop::from(KeyValueProp {
                key: IdentName::from(*name).into(),
                value: inner.local(name).into(),
            })
            .into()
        };
        let result = ObjectLit { span: DUMMY_SP, props: used.iter().map(entry).collect() };
        let Additions { before, after, .. } = inner.inline(used);
        let mut statements = vec![statement(string("worklet"))];
        statements.extend(before);
        statements.push(ReturnStmt { span: DUMMY_SP, arg: Some(result.into()) }.into());
        statements.extend(after);
        let function =
            Function { body: Some(body(statements)), ctxt: fresh_context(), ..Default::default() };
        Some(FnDecl { ident: ident.clone(), declare: false, function: function.into() }.into())
    }

    pub fn local(&self, name: &str) -> Ident {
        Ident::new(format!("{}{name}", self.prefix).into(), DUMMY_SP, self.context)
    }

    fn inline(&self, names: Vec<&'static str>) -> Additions {
        let helper = &|name: &str| self.local(name);
        let mut additions = Additions::default();
        let known = Vec::from_iter(TABLE.lines().take(1).flat_map(|line| line.split('\t')));
        for tree in closure(names).into_values() {
            let tokens = Vec::from_iter(tree.chars().map(|code| known[code as usize - 32]));
            let tokens = tokens.into_iter().peekable();
            let mut reader =
                Reader { tokens, helper, globals: self.globals, locals: fresh_context() };
            match reader.statement() {
                Stmt::Decl(Decl::Var(mut state)) => {
                    // So that a bundler drops the helpers along with their last use.
                    state.decls[0].init.iter_mut().for_each(|init| init.set_span(PURE_SP));
                    additions.before.push(state.into());
                }
                function => additions.after.push(function),
            }
        }
        additions
    }

    fn load(&self, names: &[&str]) -> Additions {
        if self.origin == Origin::File(Loader::Import) {
            // import { at as _ownkey_at } from "ownkey/runtime";
            let specifier = |name: &&str| {
                let imported = Some(Ident::from(*name).into());
                ImportNamedSpecifier {
                    span: DUMMY_SP,
                    local: self.local(name),
                    imported,
                    is_type_only: false,
                }
                .into()
            };
            let specifiers = names.iter().map(specifier).collect();
            let import = ImportDecl {
                specifiers,
                src: Box::new((*self.runtime).into()),
                ..ImportDecl::dummy()
            };
            return Additions { import: Some(import), ..Default::default() };
        }
        let runtime = self.local("runtime");
        let require = Ident::new("require".into(), DUMMY_SP, self.globals.unresolved);
        let (kind, mut declarators, loaded) = match self.origin {
            // var _ownkey_at = require("ownkey/runtime").at;
            // webpack sees from this form which exports are used, and drops the others.
            Origin::File(_) => (
                VarDeclKind::Var,
                Vec::new(),
                call(require.into(), vec![string(&self.runtime)]).into(),
            ),
            // const _ownkey_runtime = _ownkey_forWorklets(), _ownkey_at = _ownkey_runtime.at;
            Origin::Carried(_) => {
                let all = call(read(&self.for_worklets.1), Vec::new()).into();
                let first = declarator(runtime.clone().into(), Some(all));
                (VarDeclKind::Const, vec![first], read(&runtime))
            }
        };
        let bind =
            |name: &&str| declarator(self.local(name).into(), Some(dot(loaded.clone(), name)));
        declarators.extend(names.iter().map(bind));
        Additions { before: vec![declaration(kind, declarators).into()], ..Default::default() }
    }
}

/// The trees of `names` and of all that they need.
fn closure(mut pending: Vec<&'static str>) -> BTreeMap<&'static str, &'static str> {
    let lines: BTreeMap<_, _> =
        TABLE.lines().skip(1).filter_map(|line| line.split_once('\t')).collect();
    let mut all = BTreeMap::new();
    while let Some(name) = pending.pop() {
        all.entry(name).or_insert_with(|| {
            let (needs, tree) = lines[name].split_once('\t').unwrap_or_default();
            pending.extend(needs.split_whitespace());
            tree
        });
    }
    all
}
