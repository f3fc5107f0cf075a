//! Finds the functions that have a special role: the traps of a Proxy, those that run away from this
//! file, and React's components. A function may reach the first two through variables.

use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::references::{Destination, References, Roles, Sending, Traps};
use super::scopes::{Scopes, Value};
use super::tools::{destination_of, lists};
use super::values::{definition_span, possibly, properties_named};
use crate::syntax::{callee_name, entry_name, key_name};

impl<'a> Roles<'a> {
    pub fn new(source: &str, senders: &'a [String]) -> Self {
        Self { traps: Traps::new(source), senders, ..Default::default() }
    }

    /// Follows what was noted, once the whole file has been walked.
    pub fn resolve(&mut self, scopes: &Scopes, is_output: bool) {
        let texts = self.texts.resolve(scopes);
        self.destinations.extend(texts.into_iter().map(|span| (span, Destination::Text)));
        for (sending, value) in &self.sent {
            let found = possibly(scopes, value);
            let members = properties_named(&found, None).flat_map(|each| possibly(scopes, each));
            for each in found.iter().cloned().chain(members).filter_map(Value::into_function) {
                let destination = match sending {
                    Sending::To(destination) => *destination,
                    // What looks up a variable of the code around it cannot run without that code.
                    Sending::PerhapsText if each.looks_outside => continue,
                    Sending::PerhapsText => Destination::Text,
                };
                self.destinations.insert(each.span, destination);
            }
        }
        self.destinations.extend(self.worklets.iter().map(|span| (*span, Destination::Worklet)));

        // A carried guard knows nothing of a relay, and earlier output is left as it is.
        let is_carried = |inner| self.destinations.keys().any(|outer| outer.contains(inner));
        self.traps.resolve(scopes, |maker| !is_output && !is_carried(maker));
    }
}

/// Each notes what a node gives a role to. Its variables may get their values later in the file.
impl References<'_> {
    pub fn observe_call(&mut self, span: Span, callee: &Expr, args: &[ExprOrSpread], is_new: bool) {
        self.observe_proxy(span, callee, args, is_new);
        self.observe_text_call(callee, args);
        let plain = || args.iter().filter(|each| each.spread.is_none()).map(|each| &*each.expr);
        if let Some(sending) = destination_of(self, callee, self.roles.senders) {
            for argument in plain() {
                self.roles.sent.push((sending, self.value_of(argument)));
            }
        }

        // What is called in place is no component. Nor is a callback, but for `memo` and `forwardRef`.
        let wraps = matches!(callee_name(callee), Some("memo" | "forwardRef"));
        for function in plain().filter(|_| !wraps).chain([callee]).filter_map(definition_span) {
            self.roles.components.remove(&function);
        }
    }

    pub fn observe_component(&mut self, span: Span) {
        if matches!(self.definitions.get(&span), Some(Value::Function(summary)) if summary.renders)
        {
            self.roles.components.insert(span);
        }
    }

    pub fn observe_object(&mut self, node: &ObjectLit) {
        self.observe_typed_object(node);
        if node.props.iter().filter_map(entry_name).any(is_worklet_marker) {
            self.roles.sent.push((Sending::To(Destination::Worklet), self.object_value(node, 0)));
        }
    }

    pub fn observe_class(&mut self, node: &Class) {
        self.observe_typed_class(node);
        let mut names =
            node.body.iter().filter_map(|member| key_name(&member.as_class_prop()?.key));
        if names.any(is_worklet_marker) {
            self.roles.sent.push((Sending::To(Destination::Worklet), self.definition(node.span)));
        }
    }
}

fn is_worklet_marker(name: &str) -> bool {
    lists("workletMarkers", name)
}
