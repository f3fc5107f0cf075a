//! What is known of a file's names and values once walk.rs has been over it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span, SyntaxContext};
use swc_core::ecma::ast::*;

use super::scopes::{Binding, BindingId, Callable, Reference, ScopeId, Scopes, Value};
use crate::source::Source;
use crate::syntax::{computed_key, is_named, unwrap};

/// Where a function given to a call will run, if not among the file's own helpers.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Text,
    Worklet,
}

#[derive(Clone, Copy)]
pub enum Sending {
    To(Destination),
    /// The call has a name that other libraries use too.
    PerhapsText,
}

/// The traps of the file's Proxies. traps.rs finds them.
#[derive(Default)]
pub struct Traps {
    /// Each trap that only the engine calls, by its key parameter.
    pub proven: FxHashMap<BindingId, Rc<Callable>>,
    /// The calls that make a Proxy whose handler must go through the runtime.
    pub relayed: FxHashSet<Span>,

    /// Each with the `new Proxy` that is given it, if that is the engine's own.
    pub(super) handlers: Vec<(Value, Option<Span>)>,
    /// Each `a.get` that is called or has a method called, with what `a` holds.
    pub(super) called_by_name: Vec<(Atom, Value)>,
    pub(super) has_proxy: bool,
    pub(super) has_handler_type: bool,
}

/// What the file turns into text. texts.rs follows it.
#[derive(Default)]
pub struct Texts {
    /// What is joined with other text, as any value may be.
    pub(super) joined: Vec<Value>,
    /// What is asked for its text, or stands before `")("`.
    pub(super) printed: Vec<Value>,
    /// Each callee with its arguments.
    pub(super) calls: Vec<(Value, Vec<Value>)>,
    /// The file runs text as code, or has text such as `")("`.
    pub(super) handles_code: bool,
    /// It starts a worker, or runs text in another realm.
    pub(super) ships_code: bool,
}

/// The functions that have a special role. roles.rs finds them.
#[derive(Default)]
pub struct Roles<'a> {
    pub traps: Traps,
    pub destinations: FxHashMap<Span, Destination>,
    /// Functions that React Compiler may take for a component or a hook.
    pub components: FxHashSet<Span>,

    pub(super) texts: Texts,
    pub(super) sent: Vec<(Sending, Value)>,
    pub(super) worklets: Vec<Span>,
    pub(super) senders: &'a [String],
}

pub struct References<'a> {
    pub source: &'a Source<'a>,
    /// By the node's address, which holds until the rewrite moves the node.
    pub(super) by_node: FxHashMap<*const Ident, Reference>,
    pub scopes: Scopes,
    pub globals: FxHashSet<Atom>,
    /// The modules that it imports from.
    pub imports: Vec<String>,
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
    /// It asks whether `module`, `exports` or `define` exists, so it is made to run as a script too.
    pub is_umd: bool,
    /// The file has the directive "worklet".
    pub is_worklet_file: bool,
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
    /// The outermost scope whose variable has been the key or the object of a lookup.
    pub(super) outermost: ScopeId,
    pub(super) is_in_function: bool,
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
            imports: Vec::new(),
            is_umd: false,
            is_worklet_file: false,
            outermost: ScopeId::MAX,
            is_in_function: false,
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

    pub(super) fn count_lookup(&mut self, operand: &Expr) {
        if let Some(id) = self.of_expression(operand).and_then(|found| found.binding) {
            self.scopes.bindings[id].lookups += 1;
        }
    }

    pub fn binding_of(&self, wrapped: &Expr) -> Option<&Binding> {
        Some(&self.scopes.bindings[self.of_expression(wrapped)?.binding?])
    }

    pub fn of(&self, node: &Ident) -> Option<Reference> {
        self.by_node.get(&std::ptr::from_ref(node)).copied()
    }
}
