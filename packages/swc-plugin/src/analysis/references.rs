//! What is known of a file's names and values once walk.rs has been over it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span, SyntaxContext};
use swc_core::ecma::ast::*;

use super::scopes::{Binding, BindingId, Callable, Reference, Scopes, Value};
use crate::source::Source;
use crate::syntax::{computed_key, is_named, unwrap};

/// Where a function given to a call will run, if not among the file's own helpers.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Text,
    Worklet,
}

/// The functions that have a special role. roles.rs finds them.
#[derive(Default)]
pub struct Roles<'a> {
    /// Each trap, by its key parameter.
    pub traps: FxHashMap<BindingId, Rc<Callable>>,
    pub destinations: FxHashMap<Span, Destination>,

    /// Functions that React Compiler may take for a component or a hook.
    pub(super) components: FxHashSet<Span>,
    /// Functions whose body React Compiler moves into the component around them.
    pub(super) inlined: FxHashSet<Span>,
    /// Values with their destination. One without is the handler of a Proxy.
    pub(super) noted: Vec<(Option<Destination>, Value)>,
    pub(super) has_handler_type: bool,
    pub(super) senders: &'a [String],
}

pub struct References<'a> {
    pub source: &'a Source<'a>,
    /// By the node's address, which holds until the rewrite moves the node.
    pub(super) by_node: FxHashMap<*const Ident, Reference>,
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
    /// The summary of each function and class.
    pub definitions: FxHashMap<Span, Value>,
    pub roles: Roles<'a>,
    /// The file is a module or has `let`, `const` or JSX, so we may emit `let` too.
    pub has_new_syntax: bool,
    /// The file already has a name that starts with `_$`, so our aliases need a longer prefix.
    pub has_alias_name: bool,
    /// The file is the output of ownkey 0.1.
    pub is_v1_output: bool,
    pub deletes: bool,
    /// Stands for `this` in the class that is being walked.
    pub instance: Option<BindingId>,

    /// The names of the properties that it assigns. `None` stands for a dynamic key.
    pub(super) assigned_properties: FxHashSet<Option<Atom>>,
    /// What the function that is being walked returns.
    pub(super) returns: Vec<Value>,
    pub(super) arguments_uses: usize,
    /// Counts JSX elements and calls of hooks.
    pub(super) renderings: usize,
    pub(super) clock: u32,
    pub(super) hoisted_since: u32,
    pub(super) trail: Vec<(BindingId, u32)>,
}

impl<'a> References<'a> {
    pub fn new(is_module: bool, source: &'a Source, roles: Roles<'a>) -> Self {
        Self {
            source,
            by_node: Default::default(),
            scopes: Scopes::new(),
            globals: Default::default(),
            written_globals: Default::default(),
            self_referring: Default::default(),
            prefixes: Vec::new(),
            has_import_meta: false,
            own_global_this: None,
            definitions: Default::default(),
            roles,
            has_new_syntax: is_module,
            has_alias_name: false,
            is_v1_output: false,
            deletes: false,
            instance: None,
            assigned_properties: Default::default(),
            returns: Vec::new(),
            arguments_uses: 0,
            renderings: 0,
            clock: 0,
            hoisted_since: 0,
            trail: Vec::new(),
        }
    }

    /// Whether this file may give some object another value under `name`.
    pub fn may_replace(&self, name: &Atom) -> bool {
        let assigns = |name| self.assigned_properties.contains(&name);
        self.deletes || assigns(Some(name.clone())) || assigns(None)
    }

    pub fn is_global(&self, wrapped: &Expr, name: &str) -> bool {
        let reference = self.of_expression(wrapped).filter(|_| is_named(wrapped, name));
        reference.is_some_and(|found| found.binding.is_none() && !found.intercepted)
    }

    /// The `b` of `A.b`, if `A` is the global called `owner`.
    pub fn global_method<'n>(&self, wrapped: &'n Expr, owner: &str) -> Option<&'n str> {
        self.literal_name(
            unwrap(wrapped).as_member().filter(|node| self.is_global(&node.obj, owner))?,
        )
    }

    /// The `b` of `a.b` or of `a["b"]`.
    pub fn literal_name<'n>(&self, member: &'n MemberExpr) -> Option<&'n str> {
        match computed_key(member) {
            Some(key) => unwrap(key)
                .as_lit()?
                .as_str()
                .filter(|text| self.source.spells(text))?
                .value
                .as_str(),
            None => member.prop.as_ident().map(|name| &*name.sym),
        }
    }

    pub fn of_expression(&self, wrapped: &Expr) -> Option<Reference> {
        self.of(unwrap(wrapped).as_ident()?)
    }

    pub fn binding_of(&self, wrapped: &Expr) -> Option<&Binding> {
        Some(&self.scopes.bindings[self.of_expression(wrapped)?.binding?])
    }

    pub fn of(&self, node: &Ident) -> Option<Reference> {
        self.by_node.get(&std::ptr::from_ref(node)).copied()
    }
}
