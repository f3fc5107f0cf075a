//! Finds the functions that a file turns into text, as for a worker or another realm.
//!
//! ```text
//! new Worker(`(${work})()`, { eval: true })
//! ```
//!
//! It searches backwards from each value that becomes text. Where that text is likely to be code, it
//! follows the value through parameters, loops and lists too. A function that it finds in error only
//! carries helpers that it did not need.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::references::{References, Texts};
use super::scopes::{BindingId, Reference, Scopes, Value};
use super::tools::lists;
use super::values::{possibly, properties_named};
use crate::syntax::{as_member, callee_name, property_name, unwrap};

/// How deep a search goes.
const MAX_DEPTH: usize = 100;
/// How many values it looks at in one file, before it gives up.
const MAX_STEPS: usize = 2_000_000;

/// Methods that give each element of a list to their callback.
const ITERATORS: [&str; 4] = ["flatMap", "forEach", "map", "reduce"];

type Inflows = FxHashMap<BindingId, Vec<Value>>;

impl References<'_> {
    pub fn observe_template(&mut self, node: &Tpl) {
        for (each, after) in node.exprs.iter().zip(node.quasis.iter().skip(1)) {
            self.note_text(self.value_of(each), Some(&after.raw));
        }
    }

    pub fn observe_sum(&mut self, left: &Expr, right: &Expr) {
        let sum = unwrap(left).as_bin().filter(|sum| sum.op == BinaryOp::Add);
        let last = sum.map_or(left, |sum| &sum.right);
        if let Expr::Lit(Lit::Str(after)) = unwrap(right) {
            self.note_text(self.value_of(last), after.value.as_str().or(Some("")));
        } else if matches!(unwrap(last), Expr::Lit(Lit::Str(_))) {
            self.note_text(self.value_of(right), Some(""));
        }
    }

    /// The right side of `+=`.
    pub fn observe_appended(&mut self, right: &Expr) {
        self.note_text(self.value_of(right), Some(""));
    }

    pub fn observe_text_call(&mut self, callee: &Expr, args: &[ExprOrSpread]) {
        let (name, first) = (callee_name(callee).unwrap_or_default(), args.first());
        if first.is_some() {
            self.roles.texts.handles_code |= lists("evaluators", name);
            self.roles.texts.ships_code |= lists("realms", name);
            let values = args.iter().map(|each| self.argument_value(each)).collect();
            let call = (self.value_of(callee), values);
            self.roles.texts.calls.push(call);
        }
        let owner = as_member(callee).map(|member| unwrap(&member.obj));
        let value = match (name, owner, first) {
            ("String" | "Blob", None, Some(first)) => self.argument_value(first),
            ("join", Some(owner), _) | ("toString", Some(owner), None) => self.value_of(owner),
            ("call", Some(owner), Some(first)) if self.is_function_to_string(owner) => {
                self.argument_value(first)
            }
            ("map", Some(owner), Some(first)) if self.is_global(&first.expr, "String") => {
                self.value_of(owner)
            }
            _ => return,
        };
        self.note_text(value, matches!(name, "String" | "Blob" | "join").then_some(""));
    }

    /// Not `Object.prototype.toString`, which only asks what a value is.
    fn is_function_to_string(&self, method: &Expr) -> bool {
        let holder = as_member(method).and_then(|member| as_member(unwrap(&member.obj)));
        property_name(method) == Some("toString")
            && holder.is_some_and(|holder| self.is_global(&holder.obj, "Function"))
    }

    /// Without `after`, the value is asked for its text.
    fn note_text(&mut self, value: Value, after: Option<&str>) {
        if !matches!(value, Value::Unknown | Value::Text(_) | Value::Joined(_)) {
            let is_called =
                after.is_some_and(|text| text.starts_with(")(") || text.starts_with(")."));
            let Texts { joined, printed, handles_code, .. } = &mut self.roles.texts;
            if is_called || after.is_none() { printed } else { joined }.push(value);
            *handles_code |= is_called;
        }
    }
}

impl Texts {
    /// The functions that become text, once the whole file has been walked.
    pub fn resolve(&self, scopes: &Scopes) -> Vec<Span> {
        let inflows = (self.handles_code || self.ships_code).then(|| self.inflows(scopes));
        let start =
            |inflows| Search { scopes, inflows, known: Default::default(), steps: MAX_STEPS };
        let (mut search, mut shallow) = (start(inflows.as_ref()), start(None));
        let mut found = search.all(&self.printed, 0);
        found.extend(if self.ships_code { &mut search } else { &mut shallow }.all(&self.joined, 0));
        // The text of a class has its methods in it. Those of a constructor function are sent beside it.
        let is_class = |each: &&Value| matches!(each, Value::Table(table) if table.is_class);
        let classes = Vec::from_iter(found.iter().filter(is_class).cloned());
        found.extend(search.all(properties_named(&classes, None), 0));
        found.into_iter().filter_map(Value::into_function).map(|function| function.span).collect()
    }

    /// What each parameter is given by the calls in this file.
    fn inflows(&self, scopes: &Scopes) -> Inflows {
        let mut inflows = Inflows::default();
        let mut give = |callee: &Value, values: &[Value]| {
            for each in possibly(scopes, callee).into_iter().filter_map(Value::into_function) {
                let Some(last) = each.inputs.len().checked_sub(1) else { continue };
                for (position, value) in values.iter().enumerate() {
                    // The last parameter may be a rest.
                    let index = position.min(last);
                    if index == position || each.params[index].is_none() {
                        inflows.entry(each.inputs[index]).or_default().push(value.clone());
                    }
                }
            }
        };
        for (callee, values) in &self.calls {
            give(callee, values);
            if let Value::Member(member) = callee
                && matches!(&member.1, Value::Text(name) if ITERATORS.contains(&&**name))
            {
                give(&values[0], &[member.0.clone(), member.0.clone()]);
            }
        }
        inflows
    }
}

/// What a search has followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Followed {
    Variable(BindingId),
    Member(usize),
    ResultOf(Span),
}

/// A list stands for its elements. Each variable and each lookup is followed once.
struct Search<'a> {
    scopes: &'a Scopes,
    inflows: Option<&'a Inflows>,
    known: FxHashMap<Followed, Vec<Value>>,
    steps: usize,
}

impl Search<'_> {
    fn all<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>, depth: usize) -> Vec<Value> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for value in values {
            if depth >= MAX_DEPTH || self.steps == 0 {
                break;
            }
            let results = self.one(value, depth + 1);
            self.steps = self.steps.saturating_sub(1 + results.len());
            found.extend(results.into_iter().filter(|each| match each {
                Value::Table(table) => seen.insert(Rc::as_ptr(table).addr()),
                Value::Function(function) => seen.insert(Rc::as_ptr(function).addr()),
                _ => false,
            }));
        }
        found
    }

    fn one(&mut self, value: &Value, depth: usize) -> Vec<Value> {
        match value {
            // `this` is an instance, whose text has none of its class.
            Value::Variable(Reference { binding: Some(id), intercepted: false, .. }) => {
                self.once(Followed::Variable(*id), |this| this.variable(*id, depth))
            }
            Value::Either(parts) | Value::List(parts) => self.all(parts.iter(), depth),
            Value::Member(member) => {
                let key = Followed::Member(Rc::as_ptr(member).addr());
                self.once(key, |this| this.member(&member.0, &member.1, depth))
            }
            Value::Result(callee) => {
                let callees = self.all([&**callee], depth);
                let results = callees.into_iter().filter_map(Value::into_function).map(|each| {
                    self.once(Followed::ResultOf(each.span), |this| this.all(&each.returns, depth))
                });
                results.flatten().collect()
            }
            Value::Table(table) => [vec![value.clone()], self.all(&table.bases, depth)].concat(),
            Value::Function(_) => vec![value.clone()],
            _ => Vec::new(),
        }
    }

    fn variable(&mut self, id: BindingId, depth: usize) -> Vec<Value> {
        let binding = &self.scopes.bindings[id];
        let given = self.inflows.into_iter().flat_map(|inflows| {
            binding.sources.iter().chain(inflows.get(&id).into_iter().flatten())
        });
        self.all(binding.values.iter().chain(&binding.additions).chain(given), depth)
    }

    fn member(&mut self, object: &Value, key: &Value, depth: usize) -> Vec<Value> {
        let name = if let Value::Text(name) = key { Some(name) } else { None };
        if name.is_none() && self.inflows.is_none() {
            return Vec::new();
        }
        let mut owners = match object {
            Value::Variable(Reference { binding: Some(id), intercepted: true, .. })
                if name.is_some() =>
            {
                self.all(&self.scopes.bindings[*id].values, depth)
            }
            _ => self.all([object], depth),
        };
        if name.is_some_and(|name| name == "prototype") {
            return owners;
        }
        let properties = self.all(properties_named(&owners, name), depth);
        owners.retain(|each| name.is_none() && matches!(each, Value::Function(_)));
        [owners, properties].concat()
    }

    fn once(&mut self, key: Followed, follow: impl FnOnce(&mut Self) -> Vec<Value>) -> Vec<Value> {
        if let Some(found) = self.known.get(&key) {
            return found.clone();
        }
        // This also ends cycles.
        self.known.insert(key, Vec::new());
        let found = follow(self);
        self.known.insert(key, found.clone());
        found
    }
}
