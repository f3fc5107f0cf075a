//! Splits a pattern into steps, so that each guarded key is read from `at(source, key)`.
//! The steps evaluate keys, getters, defaults and iterators in the order that the pattern did.

use swc_core::common::{DUMMY_SP, Spanned, util::take::Take};
use swc_core::ecma::ast::*;

use crate::context::{Context, Site};
use crate::emit::nodes::*;
use crate::emit::templates::{Guard, guard_call};
use crate::syntax::{property_target, unwrap};

/// `target = value`, as a declarator, an assignment or a default.
pub struct Step {
    pub target: Pat,
    pub value: Expr,
}

pub fn needs_split(cx: &Context, node: &Pat) -> bool {
    match node {
        Pat::Object(object) => object.props.iter().any(|each| {
            site_of(cx, each).is_some()
                || property_target(each).is_some_and(|inner| needs_split(cx, inner))
        }),
        Pat::Array(array) => array.elems.iter().flatten().any(|each| needs_split(cx, each)),
        Pat::Assign(AssignPat { left: inner, .. }) | Pat::Rest(RestPat { arg: inner, .. }) => {
            needs_split(cx, inner)
        }
        _ => false,
    }
}

fn site_of(cx: &Context, property: &ObjectPatProp) -> Option<Site> {
    cx.pattern_sites.get(&property.as_key_value()?.key.as_computed()?.span.lo).copied()
}

/// The steps that give `value` to `target`. A default is allowed only around a split pattern.
pub fn split(cx: &mut Context, target: Pat, value: Expr) -> Vec<Step> {
    let is_split = needs_split(cx, &target);
    match target {
        Pat::Object(pattern) if is_split => split_object(cx, pattern, value),
        Pat::Array(pattern) if is_split => vec![split_array(cx, pattern, value)],
        Pat::Assign(AssignPat { left, right, .. }) if is_split => {
            // (t = value) === void 0 ? fallback : t
            let given = cx.temps.unique("given");
            split(
                cx,
                *left,
                conditional(equals(store(&given, value), void_zero()), *right, read(&given)),
            )
        }
        target => vec![Step { target, value }],
    }
}

/// `[absent()]: target`: a place inside a pattern that is matched against an array.
pub fn absent_property(cx: &mut Context, target: Pat) -> ObjectPatProp {
    property(computed(cx.helpers.call("absent", Vec::new())).into(), target)
}

/// `[absent()]: target = value`
pub fn as_default(cx: &mut Context, Step { target, value }: Step) -> ObjectPatProp {
    absent_property(cx, with_default(target, value))
}

fn is_member_target(node: &Pat) -> bool {
    match node {
        Pat::Assign(default) => is_member_target(&default.left),
        other => other.as_expr().is_some_and(|target| !unwrap(target).is_ident()),
    }
}

fn split_object(cx: &mut Context, mut pattern: ObjectPat, value: Expr) -> Vec<Step> {
    let source = cx.temps.unique("source");
    let properties = pattern.props.take();
    let has_rest = properties.last().is_some_and(ObjectPatProp::is_rest);
    let mut taken = Vec::new();
    // The first step, even with no properties, throws for `null` before any key is evaluated.
    let mut steps = vec![Step { target: pattern.into(), value: store(&source, value) }];
    // Lowered by TypeScript, `{ a: t().b } = value` would call `t` first.
    let first = properties.first().and_then(ObjectPatProp::as_key_value);
    let mut in_run = !first.is_some_and(|pair| is_member_target(&pair.value));

    for mut each in properties {
        let site = site_of(cx, &each);
        let is_nested = property_target(&each).is_some_and(|inner| needs_split(cx, inner));
        let mut guarded = read(&source);
        match &mut each {
            ObjectPatProp::Rest(rest) => {
                let value = cx.helpers.call("rest", vec![guarded, array(taken.take())]);
                steps.push(Step { target: *rest.arg.take(), value: at(rest.span, value) });
                continue;
            }
            ObjectPatProp::KeyValue(KeyValuePatProp { key: PropName::Computed(key), .. })
                if site.is_some() || is_nested || has_rest =>
            {
                // Coerced once, here: the step and the rest both need the result.
                let (name, origin) = (cx.temps.unique("name"), key.expr.span());
                let coerced = cx.helpers.call("toKey", vec![*key.expr.take()]);
                *key.expr = store(&name, at(origin, coerced));
                if let Some(site) = site {
                    let coerce = std::mem::replace(&mut *key.expr, at(origin, read(&name)));
                    guarded = sequence(vec![
                        coerce,
                        guard_call(cx, site, Guard::At, [guarded, read(&name)]),
                    ]);
                }
                taken.push(read(&name));
            }
            ObjectPatProp::KeyValue(pair) if has_rest => {
                taken.push(at(DUMMY_SP, key_value(pair.key.clone())))
            }
            ObjectPatProp::Assign(shorthand) => taken.push(string(&shorthand.key.sym)),
            _ => {}
        }

        match each {
            ObjectPatProp::KeyValue(KeyValuePatProp { key, value }) if is_nested => {
                let origin = key.span();
                let access = match key {
                    PropName::Ident(name) => dot(guarded, &name.sym),
                    other => index(guarded, key_value(other)).into(),
                };
                steps.extend(split(cx, *value, at(origin, access)));
            }
            each => match steps.last_mut() {
                Some(Step { target: Pat::Object(run), .. }) if in_run && site.is_none() => {
                    run.props.push(each)
                }
                _ => steps.push(Step { target: object_pattern(vec![each]), value: guarded }),
            },
        }
        in_run = !is_nested && site.is_none();
    }
    steps
}

fn key_value(key: PropName) -> Expr {
    match key {
        PropName::Ident(name) => string(&name.sym),
        PropName::Str(text) => text.into(),
        PropName::Num(value) => value.into(),
        PropName::BigInt(value) => value.into(),
        other => other.computed().map(|key| *key.expr).unwrap_or_default(),
    }
}

/// `[a, { [absent()]: step } = []] = items(value, held = ["pass", "hold"])`
///
/// The steps stay inside the array pattern, so its iterator is advanced and closed as before.
fn split_array(cx: &mut Context, mut pattern: ArrayPat, value: Expr) -> Step {
    let held = cx.temps.unique("held");
    let mut plan = Vec::new();
    for (position, element) in pattern.elems.iter_mut().enumerate() {
        // In `[...a.b]`, `a` is evaluated before the rest is collected, so the engine must do
        // this step.
        let is_rest = matches!(element, Some(Pat::Rest(rest)) if !is_member_target(&rest.arg));
        let target = element.take_if(|element| is_rest || needs_split(cx, element));
        plan.push(string(if is_rest {
            "rest"
        } else if target.is_some() {
            "hold"
        } else {
            "pass"
        }));
        let target = match target {
            Some(Pat::Rest(rest)) => *rest.arg,
            Some(target) => target,
            None => continue,
        };
        let steps = split(cx, target, index(read(&held), number(position)).into());
        let inner = object_pattern(steps.into_iter().map(|step| as_default(cx, step)).collect());
        *element = Some(with_default(inner, array(Vec::new())));
    }
    Step {
        target: pattern.into(),
        value: cx.helpers.call("items", vec![value, store(&held, array(plan))]),
    }
}
