//! Turns a helper's tree, which is Babel's syntax for ES5, into SWC's nodes. Shipping trees
//! instead of text keeps a parser out of the plugin.

use serde_json::Value;
use swc_core::common::{DUMMY_SP, SyntaxContext};
use swc_core::ecma::ast::*;

use super::helpers::Helpers;
use super::nodes::*;
use crate::names::fresh_context;

pub struct Reader<'a> {
    pub helpers: &'a Helpers,
    pub global_this: SyntaxContext,
    /// One is enough for a helper, as the linter keeps it from shadowing its own names.
    pub locals: SyntaxContext,
}

impl Reader<'_> {
    pub fn statement(&self, node: &Value) -> Stmt {
        let span = DUMMY_SP;
        let inner = |key: &str| Box::new(self.statement(&node[key]));
        match text(node, "type") {
            "BlockStatement" => self.block(node).into(),
            "ExpressionStatement" => statement(self.expression(&node["expression"])),
            "VariableDeclaration" => self.declaration(node).into(),
            "ReturnStatement" => ReturnStmt { span, arg: self.optional(&node["argument"]) }.into(),
            "FunctionDeclaration" => FnDecl {
                ident: self.name(&node["id"]),
                declare: false,
                function: self.function(node),
            }
            .into(),
            "IfStatement" => {
                let alt = node["alternate"].is_object().then(|| inner("alternate"));
                IfStmt {
                    span,
                    test: self.expression(&node["test"]).into(),
                    cons: inner("consequent"),
                    alt,
                }
                .into()
            }
            "WhileStatement" => {
                WhileStmt { span, test: self.expression(&node["test"]).into(), body: inner("body") }
                    .into()
            }
            "ForStatement" => {
                let init = node["init"].is_object().then(|| self.declaration(&node["init"]).into());
                let (test, update) = (self.optional(&node["test"]), self.optional(&node["update"]));
                ForStmt { span, init, test, update, body: inner("body") }.into()
            }
            "ForInStatement" => {
                let left = ForHead::VarDecl(self.declaration(&node["left"]).into());
                ForInStmt {
                    span,
                    left,
                    right: self.expression(&node["right"]).into(),
                    body: inner("body"),
                }
                .into()
            }
            "TryStatement" => {
                let param = Some(self.name(&node["handler"]["param"]).into());
                let handler =
                    Some(CatchClause { span, param, body: self.block(&node["handler"]["body"]) });
                TryStmt { span, block: self.block(&node["block"]), handler, finalizer: None }.into()
            }
            other => unreachable!("a helper has a {other}"),
        }
    }

    fn expression(&self, node: &Value) -> Expr {
        let span = DUMMY_SP;
        let part = |key: &str| self.expression(&node[key]);
        let parts = |key: &str| list(node, key).map(|each| self.expression(each)).collect();
        let operator = text(node, "operator");
        match text(node, "type") {
            "Identifier" => self.name(node).into(),
            "StringLiteral" => string(text(node, "value")),
            "NumericLiteral" => node["value"].as_f64().unwrap_or_default().into(),
            "BooleanLiteral" => boolean(node["value"] == true),
            "NullLiteral" => null_literal(),
            "ArrayExpression" => array(parts("elements")),
            "CallExpression" => call(part("callee"), parts("arguments")).into(),
            "MemberExpression" if node["computed"] == true => {
                index(part("object"), part("property")).into()
            }
            "MemberExpression" => dot(part("object"), text(&node["property"], "name")),
            "FunctionExpression" => FnExpr { ident: None, function: self.function(node) }.into(),
            "ConditionalExpression" => {
                conditional(part("test"), part("consequent"), part("alternate"))
            }
            "UnaryExpression" => parenthesized(unary(find(UNARY, operator), part("argument"))),
            "BinaryExpression" | "LogicalExpression" => {
                parenthesized(binary(part("left"), find(BINARY, operator), part("right")))
            }
            "UpdateExpression" => {
                let op = find(&[UpdateOp::PlusPlus, UpdateOp::MinusMinus], operator);
                UpdateExpr {
                    span,
                    op,
                    prefix: node["prefix"] == true,
                    arg: part("argument").into(),
                }
                .into()
            }
            "AssignmentExpression" => {
                let op = find(&[AssignOp::Assign, AssignOp::AddAssign], operator);
                let left = Box::new(part("left")).try_into().unwrap_or_default();
                parenthesized(AssignExpr { span, op, left, right: part("right").into() })
            }
            "ObjectExpression" => {
                let entry = |each: &Value| {
                    let key = IdentName::from(text(&each["key"], "name")).into();
                    Prop::from(KeyValueProp { key, value: self.expression(&each["value"]).into() })
                        .into()
                };
                ObjectLit { span, props: list(node, "properties").map(entry).collect() }.into()
            }
            other => unreachable!("a helper has a {other}"),
        }
    }

    /// In the table, a "$" stands for the prefix.
    fn name(&self, node: &Value) -> Ident {
        let name = text(node, "name");
        match name.strip_prefix('$') {
            Some(helper) => self.helpers.local(helper),
            None if name == "globalThis" => Ident::new(name.into(), DUMMY_SP, self.global_this),
            None => Ident::new(name.into(), DUMMY_SP, self.locals),
        }
    }

    fn optional(&self, node: &Value) -> Option<Box<Expr>> {
        node.is_object().then(|| self.expression(node).into())
    }

    fn statements(&self, node: &Value) -> Vec<Stmt> {
        let directives =
            list(node, "directives").map(|each| statement(string(text(&each["value"], "value"))));
        directives.chain(list(node, "body").map(|each| self.statement(each))).collect()
    }

    fn block(&self, node: &Value) -> BlockStmt {
        block(self.statements(node))
    }

    fn declaration(&self, node: &Value) -> VarDecl {
        let each = |node: &Value| {
            declarator(
                self.name(&node["id"]).into(),
                self.optional(&node["init"]).map(|init| *init),
            )
        };
        declaration(VarDeclKind::Var, list(node, "declarations").map(each).collect())
    }

    fn function(&self, node: &Value) -> Box<Function> {
        Box::new(Function {
            params: list(node, "params").map(|param| Pat::from(self.name(param)).into()).collect(),
            body: Some(body(self.statements(&node["body"]))),
            ctxt: fresh_context(),
            ..Default::default()
        })
    }
}

const UNARY: &[UnaryOp] = {
    use UnaryOp::*;
    &[Bang, Delete, Minus, Plus, TypeOf, Void]
};

const BINARY: &[BinaryOp] = {
    use BinaryOp::*;
    &[
        Add,
        Sub,
        EqEqEq,
        NotEqEq,
        Lt,
        LtEq,
        Gt,
        GtEq,
        In,
        InstanceOf,
        LogicalAnd,
        LogicalOr,
        ZeroFillRShift,
    ]
};

fn find<Operator: Copy + ToString>(known: &[Operator], written: &str) -> Operator {
    *known
        .iter()
        .find(|operator| operator.to_string() == written)
        .expect("a helper's operator is listed")
}

fn text<'a>(node: &'a Value, key: &str) -> &'a str {
    node[key].as_str().unwrap_or_default()
}

fn list<'a>(node: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    node[key].as_array().into_iter().flatten()
}
