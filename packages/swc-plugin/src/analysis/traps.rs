//! Finds the traps of each Proxy. A trap's key was judged where the Proxy was used, so it needs no
//! second guard. That is a proof only for a function that nothing but the engine calls. For other
//! traps, and for the functions that a trap hands its key to, the runtime's traps.ts decides.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use super::references::{References, Traps};
use super::scopes::{Binding, Callable, Reference, Scopes, Value};
use super::values::{possibly, properties_of};
use crate::names::is_generated;
use crate::syntax::{as_member, callee_name, property_name, unwrap};

/// The traps whose second parameter is a key.
const KEYED_TRAPS: [&str; 6] =
    ["defineProperty", "deleteProperty", "get", "getOwnPropertyDescriptor", "has", "set"];

const HANDLER_TYPE: &str = "ProxyHandler";

impl Traps {
    pub fn new(source: &str) -> Self {
        let has_proxy = source.contains("Proxy");
        let has_handler_type = has_proxy && source.contains(HANDLER_TYPE);
        Self { has_proxy, has_handler_type, ..Default::default() }
    }

    /// Follows what was noted, once the whole file has been walked.
    pub fn resolve(&mut self, scopes: &Scopes, can_relay: impl Fn(Span) -> bool) {
        if self.handlers.is_empty() {
            return;
        }
        let mut called = FxHashSet::default();
        for (name, owner) in &self.called_by_name {
            for (_, trap) in traps_of(&possibly(scopes, owner), &[name]) {
                called.extend(functions_of(scopes, trap).iter().map(|function| function.span));
            }
        }
        let mut shared = FxHashSet::default();
        for (value, maker) in &self.handlers {
            let tables = possibly(scopes, value);
            let relay = maker.filter(|maker| can_relay(*maker));
            // Only a literal in the call itself cannot gain other traps.
            let mut is_simple = matches!(value, Value::Table(table) if table.is_exact);
            for (name, trap) in traps_of(&tables, &KEYED_TRAPS) {
                let functions = functions_of(scopes, trap);
                let is_lookup = name == "get" || name == "has";
                is_simple &= !functions.is_empty() || !is_lookup;
                for each in functions {
                    let key = each.params.get(1).copied().flatten();
                    let is_shared = called.contains(&each.span) || has_other_uses(scopes, trap);
                    if relay.is_some() && is_shared {
                        shared.insert(each.span);
                    }
                    let stays = |key: usize| is_only_looked_up(&scopes.bindings[key]);
                    is_simple &= !is_lookup || (!is_shared && key.is_some_and(stays));
                    self.proven.extend(key.map(|key| (key, each)));
                }
            }
            self.relayed.extend(relay.filter(|_| !is_simple));
        }
        self.proven.retain(|_, trap| !shared.contains(&trap.span));
    }
}

/// Types are read from the text, because SWC strips them before a plugin sees the tree.
impl References<'_> {
    pub fn observe_proxy(
        &mut self,
        span: Span,
        callee: &Expr,
        args: &[ExprOrSpread],
        is_new: bool,
    ) {
        if !self.roles.traps.has_proxy {
            return;
        }
        let member = as_member(callee);
        let revocable = member.filter(|_| property_name(callee) == Some("revocable"));
        let maker = if is_new { Some(callee) } else { revocable.map(|member| &*member.obj) };
        if let Some(maker) = maker.filter(|maker| callee_name(maker) == Some("Proxy"))
            && let Some(handler) = args.get(1)
        {
            let is_native = self.is_global(maker, "Proxy")
                && args.iter().all(|each| each.spread.is_none() && !is_generated(&each.expr));
            let value = self.argument_value(handler);
            self.roles.traps.handlers.push((value, is_native.then_some(span)));
        }
        if member.is_some_and(|member| self.is_global(&member.obj, "Reflect")) {
            for each in args.iter().filter(|each| each.spread.is_none()) {
                self.count_lookup(&each.expr);
            }
        }
        for each in member.into_iter().flat_map(|member| [callee, unwrap(&member.obj)]) {
            if let Some(name) = property_name(each).filter(|name| KEYED_TRAPS.contains(name))
                && let Some(member) = as_member(each)
            {
                let owner = self.value_of(&member.obj);
                self.roles.traps.called_by_name.push((name.into(), owner));
            }
        }
    }

    pub fn observe_typed_object(&mut self, node: &ObjectLit) {
        if self.roles.traps.has_handler_type {
            let after = self.source.from(node.span.hi).trim_start();
            let asserted = after.strip_prefix("as").or(after.strip_prefix("satisfies"));
            if asserted.is_some_and(|rest| rest.trim_start().starts_with(HANDLER_TYPE)) {
                self.note_typed(self.object_value(node, 0));
            }
        }
    }

    pub fn observe_typed_class(&mut self, node: &Class) {
        if self.roles.traps.has_handler_type
            && let Some((_, interfaces)) =
                class_head(self.source.from(node.span.lo)).split_once("implements")
            && interfaces.contains(HANDLER_TYPE)
        {
            self.note_typed(self.definition(node.span));
        }
    }

    pub fn observe_declarator(&mut self, node: &VarDeclarator) {
        if let Some(init) = node.init.as_ref().filter(|_| self.roles.traps.has_handler_type)
            && self.source.between(node.span.lo, init.span_lo()).contains(HANDLER_TYPE)
        {
            self.note_typed(self.value_of(init));
        }
    }

    pub fn observe_function(&mut self, span: Span, body: BytePos) {
        let head =
            if self.roles.traps.has_handler_type { self.source.between(span.lo, body) } else { "" };
        let is_return_type = |(at, _)| {
            head[..at]
                .trim_end()
                .strip_suffix(':')
                .is_some_and(|before| before.trim_end().ends_with(')'))
        };
        if head.match_indices(HANDLER_TYPE).any(is_return_type) {
            self.note_typed(self.definition(span));
        }
    }

    /// As in `function make(): ProxyHandler<T>`, whose result is the handler.
    fn note_typed(&mut self, value: Value) {
        self.roles.traps.handlers.push((Value::Result(value.into()), None));
    }
}

/// The properties of these names, with their names.
fn traps_of<'a>(values: &'a [Value], names: &[&str]) -> Vec<&'a (Atom, Value)> {
    properties_of(values).filter(|(name, _)| names.contains(&&**name)).collect()
}

fn functions_of(scopes: &Scopes, value: &Value) -> Vec<Rc<Callable>> {
    possibly(scopes, value).into_iter().filter_map(Value::into_function).collect()
}

/// Whether a parameter is handed to nothing else: its one other use is its declaration.
fn is_only_looked_up(key: &Binding) -> bool {
    key.uses == key.lookups + 1 && !key.exposed
}

/// Whether this is a variable that stands anywhere but in its declaration and in the handler.
fn has_other_uses(scopes: &Scopes, trap: &Value) -> bool {
    let Value::Variable(Reference { binding: Some(id), .. }) = trap else {
        return matches!(trap, Value::Member(_) | Value::Either(_));
    };
    let binding = &scopes.bindings[*id];
    let is_alias = |value| !matches!(value, &Value::Function(_) | &Value::Result(_));
    binding.is_exported || binding.uses > 2 || binding.values.iter().any(is_alias)
}

/// The text before the brace that opens a class's body. Type arguments may hold braces too.
fn class_head(text: &str) -> &str {
    let mut depth = 0;
    for (index, sign) in text.match_indices(['<', '>', '{']) {
        match sign {
            "{" if depth <= 0 => return &text[..index],
            "<" => depth += 1,
            ">" if !text[..index].ends_with('=') => depth -= 1,
            _ => {}
        }
    }
    ""
}
