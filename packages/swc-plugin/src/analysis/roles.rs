//! Finds the functions that have a special role: the traps of a Proxy, those that run away from this
//! file, and React's components. A function may reach the first two through variables.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use super::references::{Destination, References, Roles};
use super::scopes::{Scopes, Value};
use super::tools::destination_of;
use super::values::{definition_span, possibly, properties_named};
use crate::syntax::{as_member, callee_name, entry_name, key_name};

/// The traps whose second parameter is a key.
const KEYED_TRAPS: [&str; 6] =
    ["defineProperty", "deleteProperty", "get", "getOwnPropertyDescriptor", "has", "set"];

/// Properties that make a worklet of each method beside them.
const WORKLET_MARKERS: [&str; 2] = ["__workletClass", "__workletContextObject"];

const HANDLER_TYPE: &str = "ProxyHandler";

impl<'a> Roles<'a> {
    pub fn new(source: &str, senders: &'a [String]) -> Self {
        Self { has_handler_type: source.contains(HANDLER_TYPE), senders, ..Default::default() }
    }

    /// Follows what was noted, once the whole file has been walked.
    pub fn resolve(&mut self, scopes: &Scopes) {
        for (destination, value) in std::mem::take(&mut self.noted) {
            let found = possibly(scopes, &value);
            let members = properties_named(&found, destination.is_none().then_some(&KEYED_TRAPS));
            let inside = members.into_iter().flat_map(|member| possibly(scopes, member));
            for each in found.iter().filter(|_| destination.is_some()).cloned().chain(inside) {
                let Value::Function(function) = each else { continue };
                if let Some(destination) = destination {
                    self.destinations.insert(function.span, destination);
                } else if let Some(Some(key)) = function.params.get(1) {
                    self.traps.insert(*key, function.clone());
                }
            }
        }
    }

    /// Whether React Compiler may cache parts of this function's own body.
    pub fn is_memoised(&self, function: Span, outer_is_memoised: bool) -> bool {
        self.components.contains(&function)
            || (outer_is_memoised && self.inlined.contains(&function))
    }
}

/// Each notes what a node gives a role to. Its variables may get their values later in the file.
/// Types are read from the text, because SWC strips them before a plugin sees the tree.
impl References<'_> {
    pub fn observe_call(&mut self, callee: &Expr, args: &[ExprOrSpread], is_new: bool) {
        let name = callee_name(callee);
        let plain = || args.iter().filter(|each| each.spread.is_none()).map(|each| &*each.expr);

        // A callback is no component, unless it is the argument of `memo` or `forwardRef`.
        self.roles.inlined.extend(definition_span(callee));
        for argument in plain().filter_map(definition_span) {
            if name == Some("useMemo") {
                self.roles.inlined.insert(argument);
            }
            if !matches!(name, Some("memo" | "forwardRef")) {
                self.roles.components.remove(&argument);
            }
        }

        // `new Proxy(...)` or `Proxy.revocable(...)`, also by way of `globalThis`.
        let owner =
            as_member(callee).filter(|_| name == Some("revocable")).map(|member| &*member.obj);
        let makes_proxy = if is_new { name } else { owner.and_then(callee_name) } == Some("Proxy");
        if let Some(handler) = args.get(1).filter(|handler| makes_proxy && handler.spread.is_none())
        {
            self.roles.noted.push((None, self.value_of(&handler.expr)));
        }
        if let Some(destination) = destination_of(self, callee, self.roles.senders) {
            for argument in plain() {
                self.roles.noted.push((Some(destination), self.value_of(argument)));
            }
        }
    }

    pub fn observe_component(&mut self, span: Span) {
        if matches!(self.definitions.get(&span), Some(Value::Function(summary)) if summary.renders)
        {
            self.roles.components.insert(span);
        }
    }

    pub fn observe_object(&mut self, node: &ObjectLit) {
        if node.props.iter().filter_map(entry_name).any(|name| WORKLET_MARKERS.contains(&name)) {
            self.roles.noted.push((Some(Destination::Worklet), self.object_value(node, 0)));
        }
        if self.roles.has_handler_type {
            let after = self.source.from(node.span.hi).trim_start();
            let asserted = after.strip_prefix("as").or(after.strip_prefix("satisfies"));
            if asserted.is_some_and(|rest| rest.trim_start().starts_with(HANDLER_TYPE)) {
                self.note_typed(self.object_value(node, 0));
            }
        }
    }

    pub fn observe_class(&mut self, node: &Class) {
        let mut names =
            node.body.iter().filter_map(|member| key_name(&member.as_class_prop()?.key));
        if names.any(|name| WORKLET_MARKERS.contains(&name)) {
            self.roles.noted.push((Some(Destination::Worklet), self.definition(node.span)));
        }
        if self.roles.has_handler_type
            && let Some((_, interfaces)) =
                class_head(self.source.from(node.span.lo)).split_once("implements")
            && interfaces.contains(HANDLER_TYPE)
        {
            self.note_typed(self.definition(node.span));
        }
    }

    pub fn observe_declarator(&mut self, node: &VarDeclarator) {
        if let Some(init) = node.init.as_ref().filter(|_| self.roles.has_handler_type)
            && self.source.between(node.span.lo, init.span_lo()).contains(HANDLER_TYPE)
        {
            self.note_typed(self.value_of(init));
        }
    }

    pub fn observe_function(&mut self, span: Span, body: BytePos) {
        let head =
            if self.roles.has_handler_type { self.source.between(span.lo, body) } else { "" };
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
        self.roles.noted.push((None, Value::Result(value.into())));
    }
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
