//! Parameters that hold a guarded key.
//!
//! ```text
//! function f({ [k]: v }, b = v) {}
//! ->  function f(p0, p1 = void 0, ...{ [absent()]: step, [absent()]: step }) {}
//! ```
//!
//! The steps become defaults in a rest parameter. So they still run at the call (a generator's body
//! does not), in the parameters' own scope, and `f.length` is the same.

use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned, util::take::Take};
use swc_core::ecma::ast::*;

use super::steps::{Step, absent_property, as_default, needs_split, split};
use crate::abi::{ArrowBlock, ArrowBody, Body};
use crate::context::Context;
use crate::emit::nodes::*;
use crate::syntax::{bound_names, directives};

const PROPERTY_DEFAULT: &str =
    "a parameter property with a default cannot follow a pattern with a dynamic key.";
const ARGUMENTS_HIDDEN: &str = "a rest parameter cannot follow both a parameter named \"arguments\" \
                                and a pattern with a dynamic key.";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Plain,
    Arrow,
    Setter,
}

/// Any kind of function, taken out of its node for as long as it is rewritten.
pub struct Callable {
    pub params: Vec<ParamOrTsParamProp>,
    pub body: ArrowBody,
    pub kind: Kind,
    pub is_async: bool,
    pub is_generator: bool,
    pub span: Span,
}

impl Callable {
    pub fn take_params(&mut self) -> impl Iterator<Item = Param> {
        self.params.drain(..).filter_map(ParamOrTsParamProp::param)
    }

    pub fn take_patterns(&mut self) -> Vec<Pat> {
        self.take_params().map(|param| param.pat).collect()
    }

    /// The body as a block, which an arrow's expression is made into.
    pub fn take_block(&mut self) -> Body {
        match self.body.take() {
            ArrowBlock(block) => block,
            other => {
                let span = other.span();
                Body { span, ..body(vec![ReturnStmt { span, arg: other.expr() }.into()]) }
            }
        }
    }
}

/// Splits the parameters of `function`, whose parts have all been rewritten.
#[inline(never)]
pub fn split_params(cx: &mut Context, function: &mut Callable) {
    let is_split = |param: &ParamOrTsParamProp| {
        param.as_param().is_some_and(|plain| needs_split(cx, &plain.pat))
    };
    let Some(first) = function.params.iter().position(is_split) else { return };
    let has_rest = function
        .params
        .last()
        .and_then(|last| last.as_param())
        .is_some_and(|last| last.pat.is_rest());
    if function.kind == Kind::Setter || (function.kind == Kind::Arrow && has_rest) {
        return delegate(cx, function);
    }
    let patterns = function.params.iter().filter_map(|param| Some(&param.as_param()?.pat));
    let names: Vec<&Ident> = patterns.flat_map(bound_names).collect();
    // TypeScript's `this` can stand among the parameters, but is no argument.
    let offset = usize::from(names.first().is_some_and(|name| name.sym == "this"));
    if has_rest && names.iter().any(|name| name.sym == "arguments") {
        return refuse(cx, function.params[function.params.len() - 1].span_lo(), ARGUMENTS_HIDDEN);
    }

    let (steps, temps) = cx.collect(|cx| {
        cx.temps.frame.suffix = "p".into();
        let mut steps = Vec::new();
        for (position, param) in function.params.iter_mut().enumerate().skip(first) {
            match param {
                ParamOrTsParamProp::Param(Param { pat: Pat::Rest(rest), .. }) => {
                    // [].slice.call(arguments, position)
                    let slice = dot(dot(array(Vec::new()), "slice"), "call");
                    let all = Ident::new("arguments".into(), DUMMY_SP, cx.unresolved);
                    let value = call(slice, vec![all.into(), number(position - offset)]);
                    steps.extend(split(cx, *rest.arg.take(), value.into()));
                }
                ParamOrTsParamProp::Param(Param { pat, .. }) => {
                    let name = cx.temps.name("param", position - offset);
                    steps.extend(steps_of(cx, take_param(pat, &name), read(&name)));
                }
                // A parameter property must stay a parameter, so its default would run before the
                // pattern's steps.
                ParamOrTsParamProp::TsParamProp(property) if property.param.is_assign() => {
                    refuse(cx, property.span.lo, PROPERTY_DEFAULT);
                }
                _ => {}
            }
        }
        steps
    });
    let mut properties: Vec<_> =
        temps.into_iter().map(|name| absent_property(cx, name.into())).collect();
    properties.extend(steps.into_iter().map(|step| as_default(cx, step)));
    let rest = RestPat {
        span: DUMMY_SP,
        dot3_token: DUMMY_SP,
        arg: object_pattern(properties).into(),
        type_ann: None,
    };
    function.params.pop_if(|_| has_rest);
    function.params.push(Param::from(Pat::from(rest)).into());
}

/// A plain default goes through `{ 0: b = v } = [p]`, which names a function as `b = v` did.
fn steps_of(cx: &mut Context, param: Pat, value: Expr) -> Vec<Step> {
    if !param.is_assign() || needs_split(cx, &param) {
        return split(cx, param, value);
    }
    let target = object_pattern(vec![property(Number::from(0).into(), param)]);
    vec![Step { target, value: array(vec![value]) }]
}

/// Moves the parameters into a function of their own. A setter can have no rest parameter, and an
/// arrow cannot rebuild its own from `arguments`.
///
/// ```text
/// (pattern, ...r) => body  ->  (p0, ...p1) => { return ((pattern, r) => body)(p0, p1); }
/// ```
pub fn delegate(cx: &mut Context, function: &mut Callable) {
    let mut inner = Callable {
        params: Vec::new(),
        body: function.body.take(),
        kind: Kind::Arrow,
        is_async: false,
        is_generator: false,
        span: DUMMY_SP,
    };
    // A directive such as "worklet" is about the outer function.
    let mut statements = match &mut inner.body {
        ArrowBlock(block) => block.stmts.drain(..directives(&block.stmts).count()).collect(),
        _ => Vec::new(),
    };
    let mut args = Vec::new();
    for (position, param) in
        function.params.iter_mut().filter_map(|param| param.as_mut_param()).enumerate()
    {
        let name = cx.temps.name("argument", position);
        inner.params.push(Param::from(take_param(&mut param.pat, &name)).into());
        args.push(name.into());
    }
    split_params(cx, &mut inner);
    let is_async = std::mem::take(&mut function.is_async);
    let forward: Expr = call(arrow(inner.take_patterns(), inner.body, is_async), args).into();
    statements.push(ReturnStmt { span: DUMMY_SP, arg: Some(forward.into()) }.into());
    function.body = ArrowBlock(body(statements));
}

/// Takes the pattern out of `param`, and leaves `name` there with the pattern's type.
fn take_param(param: &mut Pat, name: &Ident) -> Pat {
    if let Pat::Rest(rest) = param {
        return std::mem::replace(&mut *rest.arg, name.clone().into());
    }
    let has_default = param.is_assign();
    let written = match &mut *param {
        Pat::Assign(default) => &mut *default.left,
        plain => plain,
    };
    let mut placeholder = BindingIdent::from(name.clone());
    if let Pat::Object(ObjectPat { type_ann, optional, .. })
    | Pat::Array(ArrayPat { type_ann, optional, .. })
    | Pat::Ident(BindingIdent { type_ann, id: Ident { optional, .. } }) = written
    {
        placeholder.type_ann = type_ann.take();
        placeholder.id.optional = std::mem::take(optional);
    }
    let plain = Pat::from(placeholder);
    std::mem::replace(param, if has_default { with_default(plain, void_zero()) } else { plain })
}

fn refuse(cx: &mut Context, param: BytePos, cause: &str) {
    cx.problem.get_or_insert((param, format!("{cause} Destructure in the function's body.")));
}
