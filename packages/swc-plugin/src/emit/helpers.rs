//! Hands out the runtime's helpers, and inlines or imports those that were used.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use swc_core::common::{DUMMY_SP, SyntaxContext, util::take::Take};
use swc_core::ecma::ast::*;

use super::nodes::{call, declaration, declarator, dot, read, string};
use super::trees::Reader;
use crate::analysis::modules::Loader;
use crate::context::Context;
use crate::names::fresh_context;

/// Built from packages/runtime, with one helper to a line so that only those in use are parsed.
const TABLE: &str = include_str!("../../../../dist/runtime/helpers.json");
const RUNTIME: &str = "ownkey/runtime";
/// These work by being as strict as the code around them.
const NEVER_IMPORTED: [&str; 2] = ["assign", "assignStrict"];

/// What goes before and after the user's statements.
#[derive(Default)]
pub struct Additions {
    pub import: Option<ImportDecl>,
    pub before: Vec<Stmt>,
    pub after: Vec<Stmt>,
}

pub struct Helpers {
    pub prefix: String,
    loader: Loader,
    used: BTreeSet<&'static str>,
    context: SyntaxContext,
}

impl Helpers {
    pub fn new(prefix: String, loader: Loader) -> Self {
        Self { prefix, loader, used: BTreeSet::new(), context: fresh_context() }
    }

    pub fn reference(&mut self, name: &'static str) -> Expr {
        self.used.insert(name);
        self.local(name).into()
    }

    pub fn call(&mut self, name: &'static str, args: Vec<Expr>) -> Expr {
        call(self.reference(name), args).into()
    }

    /// Functions are hoisted, so they go last and leave the user's code in view.
    pub fn additions(&self, cx: &Context) -> Additions {
        let global_this = cx.references.own_global_this.unwrap_or(cx.unresolved);
        let (imported, inlined): (Vec<&str>, Vec<&str>) = self
            .used
            .iter()
            .partition(|name| self.loader != Loader::None && !NEVER_IMPORTED.contains(name));
        let mut additions = self.load(&imported, cx.unresolved);
        for tree in closure(inlined).values() {
            let reader = Reader { helpers: self, global_this, locals: fresh_context() };
            match reader.statement(&tree["tree"]) {
                function @ Stmt::Decl(Decl::Fn(_)) => additions.after.push(function),
                state => additions.before.push(state),
            }
        }
        additions
    }

    pub fn local(&self, name: &str) -> Ident {
        Ident::new(format!("{}{name}", self.prefix).into(), DUMMY_SP, self.context)
    }

    fn load(&self, names: &[&str], unresolved: SyntaxContext) -> Additions {
        if names.is_empty() {
            return Additions::default();
        }
        if self.loader == Loader::Import {
            // import { guard as _ownkey_guard } from "ownkey/runtime";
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
            let import =
                ImportDecl { specifiers, src: Box::new(RUNTIME.into()), ..ImportDecl::dummy() };
            return Additions { import: Some(import), ..Default::default() };
        }
        // var _ownkey_runtime = require("ownkey/runtime"), _ownkey_guard = _ownkey_runtime.guard;
        let runtime = self.local("runtime");
        let require = Ident::new("require".into(), DUMMY_SP, unresolved);
        let loaded = call(require.into(), vec![string(RUNTIME)]);
        let mut declarators = vec![declarator(runtime.clone().into(), Some(loaded.into()))];
        declarators.extend(
            names
                .iter()
                .map(|name| declarator(self.local(name).into(), Some(dot(read(&runtime), name)))),
        );
        Additions {
            before: vec![declaration(VarDeclKind::Var, declarators).into()],
            ..Default::default()
        }
    }
}

/// The table's entries for `names` and all that they need.
fn closure(names: Vec<&str>) -> BTreeMap<String, Value> {
    let mut pending: Vec<String> = names.into_iter().map(String::from).collect();
    let mut all = BTreeMap::new();
    while let Some(name) = pending.pop() {
        all.entry(name).or_insert_with_key(|name| {
            let key = format!("\"{name}\":");
            let line = TABLE.lines().find_map(|line| line.strip_prefix(&key));
            let entry: Value = line
                .and_then(|line| serde_json::from_str(line.trim_end_matches(',')).ok())
                .expect("the runtime has every helper");
            let needs = entry["needs"].as_array().into_iter().flatten();
            pending.extend(needs.filter_map(Value::as_str).map(String::from));
            entry
        });
    }
    all
}
