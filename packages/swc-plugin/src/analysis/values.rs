//! What an expression is known to hold, as far as this file shows.
//!
//! The walk sums up each value that a variable is given. Once it has seen the whole file, `certainly`
//! and `possibly` follow those summaries from one variable to the next.

use std::rc::Rc;

use swc_core::atoms::Atom;
use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::references::References;
use super::scopes::{Kind, Reference, Scopes, Table, Value};
use crate::names::is_generated;
use crate::syntax::{entry_name, key_name, unwrap};

/// How deep a summary goes.
const MAX_DEPTH: usize = 12;
/// How many values a search looks at before it gives up. This also ends cycles.
const MAX_STEPS: usize = 200;
/// How many alternatives a value may have.
const MAX_CHOICES: usize = 16;

impl Table {
    pub fn loose(properties: Vec<(Atom, Value)>, bases: Vec<Value>, is_class: bool) -> Value {
        Value::Table(Rc::new(Table { properties, bases, is_exact: false, is_class }))
    }
}

/// Some element or property of `whole`.
pub fn part_of(whole: Value) -> Value {
    Value::Member(Rc::new((whole, Value::Unknown)))
}

impl References<'_> {
    /// Sums up an expression that has been walked.
    pub fn value_of(&self, node: &Expr) -> Value {
        self.summary(node, 0)
    }

    pub fn argument_value(&self, node: &ExprOrSpread) -> Value {
        if node.spread.is_some() { Value::Unknown } else { self.value_of(&node.expr) }
    }

    fn summary(&self, wrapped: &Expr, depth: usize) -> Value {
        let inner = |part: &Expr| self.summary(part, depth + 1);
        let text =
            |value: Option<&str>| value.map_or(Value::Unknown, |text| Value::Text(text.into()));
        let is_text = |side: &Expr| matches!(unwrap(side), Expr::Lit(Lit::Str(text)) if self.source.spells(text));
        match unwrap(wrapped) {
            _ if depth > MAX_DEPTH => Value::Unknown,
            Expr::Lit(Lit::Str(node)) if self.source.spells(node) => text(node.value.as_str()),
            Expr::Tpl(node) => {
                let parts = node.quasis.iter().enumerate().flat_map(|(index, quasi)| {
                    let written = text(quasi.cooked.as_ref().and_then(|cooked| cooked.as_str()));
                    [written].into_iter().chain(node.exprs.get(index).map(|part| inner(part)))
                });
                Value::Joined(parts.collect())
            }
            // A string on one side rules out a sum of numbers.
            Expr::Bin(BinExpr { op: BinaryOp::Add, left, right, .. })
                if is_text(left) || is_text(right) =>
            {
                Value::Joined([inner(left), inner(right)].into())
            }
            Expr::Cond(node) => Value::Either([inner(&node.cons), inner(&node.alt)].into()),
            Expr::Bin(node) if node.op.may_short_circuit() => {
                Value::Either([inner(&node.left), inner(&node.right)].into())
            }
            Expr::This(_) => Value::Variable(Reference {
                binding: self.instance,
                intercepted: true,
                ..Default::default()
            }),
            Expr::Ident(node) => self.variable(node),
            Expr::Member(node) if !node.prop.is_private_name() => {
                let key = match &node.prop {
                    MemberProp::Computed(key) => inner(&key.expr),
                    other => text(other.as_ident().map(|name| &*name.sym)),
                };
                Value::Member(Rc::new((inner(&node.obj), key)))
            }
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => {
                self.result(callee, args, depth)
            }
            Expr::New(node) => {
                self.result(&node.callee, node.args.as_deref().unwrap_or_default(), depth)
            }
            Expr::Array(node) => {
                let values = node.elems.iter().flatten().map(|each| inner(&each.expr));
                let parts: Rc<[Value]> = values
                    .filter(|each| !matches!(each, Value::Unknown | Value::Text(_)))
                    .collect();
                if parts.is_empty() { Value::Unknown } else { Value::List(parts) }
            }
            Expr::Object(node) => self.object_value(node, depth),
            other => definition_span(other).map_or(Value::Unknown, |span| self.definition(span)),
        }
    }

    fn variable(&self, node: &Ident) -> Value {
        self.of(node)
            .filter(|found| found.binding.is_some())
            .map_or(Value::Unknown, Value::Variable)
    }

    pub fn definition(&self, span: Span) -> Value {
        self.definitions.get(&span).cloned().unwrap_or(Value::Unknown)
    }

    fn result(&self, callee: &Expr, args: &[ExprOrSpread], depth: usize) -> Value {
        let given = |each: &ExprOrSpread| match each.spread {
            Some(_) => Value::Unknown,
            None => self.summary(&each.expr, depth + 1),
        };
        match (self.global_method(callee, "Object"), args.first()) {
            (Some("freeze"), Some(first)) => given(first),
            (Some("values" | "entries"), Some(first)) => part_of(given(first)),
            // An earlier run has made `Object.assign` into a helper's call.
            (method, _) if matches!(method, Some("assign" | "create")) || is_generated(callee) => {
                Table::loose(Vec::new(), args.iter().map(given).collect(), false)
            }
            _ => Value::Result(self.summary(callee, depth + 1).into()),
        }
    }

    /// `additions` are the properties that its methods give to `this`.
    pub fn class_value(&self, node: &Class, additions: Vec<Value>) -> Value {
        let parent = node.super_class.iter().map(|parent| self.value_of(parent));
        let properties = node.body.iter().filter_map(|member| match member {
            ClassMember::Method(each) => {
                // Reading an accessor does not give its function.
                let mark = if each.kind == MethodKind::Method { "" } else { " accessor" };
                let name = format!("{}{mark}", key_name(&each.key)?);
                Some((name.into(), self.definition(each.function.span)))
            }
            ClassMember::Constructor(each) => {
                Some(("constructor".into(), self.definition(each.span)))
            }
            ClassMember::ClassProp(each) => {
                Some((key_name(&each.key)?.into(), self.value_of(each.value.as_ref()?)))
            }
            _ => None,
        });
        Table::loose(properties.collect(), parent.chain(additions).collect(), true)
    }

    pub fn object_value(&self, node: &ObjectLit, depth: usize) -> Value {
        let mut built =
            Table { properties: Vec::new(), bases: Vec::new(), is_exact: true, is_class: false };
        for entry in &node.props {
            built
                .bases
                .extend(entry.as_spread().map(|spread| self.summary(&spread.expr, depth + 1)));
            let (Some(name), Some(property)) =
                (entry_name(entry).filter(|name| *name != "__proto__"), entry.as_prop())
            else {
                built.is_exact = false;
                continue;
            };
            let value = match &**property {
                _ if depth >= MAX_DEPTH => Value::Unknown,
                Prop::Shorthand(variable) => self.variable(variable),
                Prop::KeyValue(pair) => self.summary(&pair.value, depth + 1),
                Prop::Method(method) => self.definition(method.function.span),
                _ => Value::Unknown,
            };
            built.properties.push((name.into(), value));
        }
        Value::Table(built.into())
    }

    /// All that `value` can be, each a text, a table or a function. Nothing if it can be anything else.
    pub fn certainly(&self, value: &Value) -> Option<Vec<Value>> {
        self.narrow(value, &mut { MAX_STEPS })
    }

    /// The same for whichever of `values`.
    pub fn certainly_any(&self, values: &[Value]) -> Option<Vec<Value>> {
        let mut steps = MAX_STEPS - 1;
        flat_all(values, |each| self.narrow(each, &mut steps))
    }

    fn narrow(&self, value: &Value, steps: &mut usize) -> Option<Vec<Value>> {
        *steps = steps.checked_sub(1)?;
        match value {
            Value::Unknown | Value::Result(_) | Value::List(_) => None,
            Value::Variable(reference) => {
                let binding = &self.scopes.bindings[reference.binding?];
                let is_seen =
                    !binding.opaque && !binding.exposed && !self.scopes.all[binding.scope].evals;
                let has_value = reference.assigned || binding.kind == Kind::Const;
                (is_seen && has_value && !reference.intercepted).then_some(())?;
                flat_all(&binding.values, |each| self.narrow(each, steps))
            }
            Value::Either(parts) => flat_all(parts, |each| self.narrow(each, steps)),
            Value::Joined(parts) => {
                let mut joined = String::new();
                for part in parts.iter() {
                    let [text] = &texts_of(&self.narrow(part, steps)?)?[..] else { return None };
                    joined.push_str(text);
                }
                Some(vec![Value::Text(joined.into())])
            }
            Value::Member(member) => {
                let names = texts_of(&self.narrow(&member.1, steps)?)?;
                (!names.iter().any(|name| self.may_replace(name))).then_some(())?;
                let found = flat_all(&self.narrow(&member.0, steps)?, |object| {
                    flat_all(&names, |name| self.narrow(own_value(object, name)?, steps))
                })?;
                // Never a key: other files may change `state.tab`, and nothing would check its new value.
                found.iter().all(|each| matches!(each, Value::Table(_))).then_some(found)
            }
            _ => Some(vec![value.clone()]),
        }
    }
}

/// Notes what each variable of `target` gets from `value`.
pub fn take_from(scopes: &mut Scopes, target: &Pat, value: Value) {
    match target {
        Pat::Ident(name) => {
            if let Some(id) = scopes.look_up(&name.sym) {
                scopes.bindings[id].sources.push(value);
            }
        }
        Pat::Assign(AssignPat { left: inner, .. }) | Pat::Rest(RestPat { arg: inner, .. }) => {
            take_from(scopes, inner, value)
        }
        Pat::Array(array) => {
            for each in array.elems.iter().flatten() {
                take_from(scopes, each, part_of(value.clone()));
            }
        }
        Pat::Object(object) => {
            for each in &object.props {
                let member =
                    |name: &str| Value::Member(Rc::new((value.clone(), Value::Text(name.into()))));
                if let Some(AssignPatProp { key, .. }) = each.as_assign() {
                    take_from(scopes, &key.clone().into(), member(&key.sym));
                } else if let Some(pair) = each.as_key_value()
                    && let Some(name) = key_name(&pair.key)
                {
                    take_from(scopes, &pair.value, member(name));
                }
            }
        }
        _ => {}
    }
}

/// What `definitions` knows a function or class by.
pub fn definition_span(wrapped: &Expr) -> Option<Span> {
    match unwrap(wrapped) {
        Expr::Arrow(node) => Some(node.span),
        Expr::Fn(node) => Some(node.function.span),
        Expr::Class(node) => Some(node.class.span),
        _ => None,
    }
}

/// What an exact table holds under `name`.
pub fn own_value<'a>(value: &'a Value, name: &Atom) -> Option<&'a Value> {
    let Value::Table(table) = value else { return None };
    let found = table.properties.iter().rfind(|(each, _)| each == name);
    found.filter(|_| table.is_exact).map(|(_, value)| value)
}

pub fn texts_of(values: &[Value]) -> Option<Vec<Atom>> {
    flat_all(
        values,
        |value| if let Value::Text(text) = value { Some(vec![text.clone()]) } else { None },
    )
}

/// Like `flat_map`, but gives nothing if any item does, or if there are none or too many.
fn flat_all<Item, Result>(
    items: &[Item],
    mut map: impl FnMut(&Item) -> Option<Vec<Result>>,
) -> Option<Vec<Result>> {
    let mut all = Vec::new();
    for item in items {
        all.extend(map(item)?);
        (all.len() <= MAX_CHOICES).then_some(())?;
    }
    (!all.is_empty()).then_some(all)
}

/// The tables and functions that `value` may be, and those that it may take properties from.
pub fn possibly(scopes: &Scopes, value: &Value) -> Vec<Value> {
    let mut search = Search { scopes, steps: MAX_STEPS };
    search.each([value])
}

struct Search<'a> {
    scopes: &'a Scopes,
    steps: usize,
}

impl Search<'_> {
    fn each<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Vec<Value> {
        values.into_iter().flat_map(|value| self.one(value)).collect()
    }

    fn one(&mut self, value: &Value) -> Vec<Value> {
        let Some(left) = self.steps.checked_sub(1) else { return Vec::new() };
        self.steps = left;
        match value {
            Value::Variable(Reference { binding: Some(id), .. }) => {
                let binding = &self.scopes.bindings[*id];
                // Each takes a step, so those past the budget would give nothing.
                let (values, additions) = (binding.values.iter(), binding.additions.iter());
                self.each(values.take(MAX_STEPS).chain(additions.take(MAX_STEPS)))
            }
            Value::Either(parts) => self.each(parts.iter()),
            Value::Member(member) => {
                let Value::Text(name) = &member.1 else { return Vec::new() };
                let objects = self.one(&member.0);
                self.each(properties_named(&objects, Some(name)))
            }
            Value::Result(callee) => {
                let callees = self.one(callee).into_iter();
                let results = callees.flat_map(|callee| match &callee {
                    Value::Function(function) => self.each(&function.returns),
                    _ => vec![callee],
                });
                results.collect()
            }
            Value::Table(table) => {
                [value.clone()].into_iter().chain(self.each(&table.bases)).collect()
            }
            Value::Function(_) => vec![value.clone()],
            _ => Vec::new(),
        }
    }
}

pub fn properties_of(values: &[Value]) -> impl Iterator<Item = &(Atom, Value)> {
    let tables = values
        .iter()
        .filter_map(|value| if let Value::Table(table) = value { Some(table) } else { None });
    tables.flat_map(|table| &table.properties)
}

/// The values of the properties with this name, or with any.
pub fn properties_named<'a>(
    values: &'a [Value],
    wanted: Option<&'a Atom>,
) -> impl Iterator<Item = &'a Value> {
    let named = properties_of(values).filter(move |(name, _)| wanted.is_none_or(|it| it == name));
    named.map(|(_, value)| value)
}
