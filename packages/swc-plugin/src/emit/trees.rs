//! Turns a helper's tree into SWC's nodes. It comes as tokens, which the runtime's build writes and
//! scripts/build-runtime-tokens.mjs describes. That keeps a JavaScript parser out of the plugin.

use std::iter::Peekable;
use std::vec::IntoIter;

use swc_core::common::{DUMMY_SP, SyntaxContext};
use swc_core::ecma::ast::*;

use super::nodes::*;
use crate::names::fresh_context;

/// What SWC marks the names of globals with, in this file.
#[derive(Clone, Copy)]
pub struct Globals {
    pub unresolved: SyntaxContext,
    pub global_this: SyntaxContext,
}

pub struct Reader<'a> {
    pub tokens: Peekable<IntoIter<&'static str>>,
    /// Gives the file's name for a helper.
    pub helper: &'a dyn Fn(&str) -> Ident,
    pub globals: Globals,
    /// One is enough for a helper, as the linter keeps it from shadowing its own names.
    pub locals: SyntaxContext,
}

impl Reader<'_> {
    pub fn statement(&mut self) -> Stmt {
        let span = DUMMY_SP;
        match self.peek() {
            "block" => return self.block().into(),
            "var" => return self.declaration().into(),
            _ => {}
        }
        match self.token() {
            "do" => statement(self.expression()),
            "return" => ReturnStmt { span, arg: self.optional(Self::boxed) }.into(),
            "function" => {
                FnDecl { ident: self.name(), declare: false, function: self.function() }.into()
            }
            "if" => IfStmt {
                span,
                test: self.boxed(),
                cons: self.inner(),
                alt: self.optional(Self::inner),
            }
            .into(),
            "while" => WhileStmt { span, test: self.boxed(), body: self.inner() }.into(),
            "for" => {
                let init = self.optional(Self::declaration).map(Into::into);
                let (test, update) = (self.optional(Self::boxed), self.optional(Self::boxed));
                ForStmt { span, init, test, update, body: self.inner() }.into()
            }
            "forin" => {
                let left = ForHead::VarDecl(self.declaration().into());
                ForInStmt { span, left, right: self.boxed(), body: self.inner() }.into()
            }
            "try" => {
                let block = self.block();
                let handler = self.optional(|this| {
                    let param = Some(this.untagged().name().into());
                    CatchClause { span, param, body: this.block() }
                });
                TryStmt { span, block, handler, finalizer: self.optional(Self::block) }.into()
            }
            other => unreachable!("a helper has a {other}"),
        }
    }

    fn expression(&mut self) -> Expr {
        let span = DUMMY_SP;
        if self.peek() == "id" {
            return self.name().into();
        }
        match self.token() {
            "string" => string(self.token()),
            "number" => number(self.number()),
            "boolean" => boolean(self.flag()),
            "null" => null_literal(),
            "this" => ThisExpr { span }.into(),
            "array" => array(self.list(Self::expression)),
            "call" => call(self.expression(), self.list(Self::expression)).into(),
            "new" => {
                let (callee, args) = (self.boxed(), Some(arguments(self.list(Self::expression))));
                NewExpr { callee, args, ..Default::default() }.into()
            }
            "member" => match (self.flag(), self.expression()) {
                (true, object) => index(object, self.expression()).into(),
                (false, object) => dot(object, self.untagged().token()),
            },
            "function" => FnExpr { ident: None, function: self.function() }.into(),
            "cond" => conditional(self.expression(), self.expression(), self.expression()),
            "unary" => parenthesized(unary(self.operator(UNARY), self.expression())),
            "binary" => {
                let op = self.operator(BINARY);
                parenthesized(binary(self.expression(), op, self.expression()))
            }
            "update" => {
                let op = self.operator(&[UpdateOp::PlusPlus, UpdateOp::MinusMinus]);
                UpdateExpr { span, op, prefix: self.flag(), arg: self.boxed() }.into()
            }
            "assign" => {
                let op = self.operator(&[AssignOp::Assign, AssignOp::AddAssign]);
                let left = self.boxed().try_into().unwrap_or_default();
                parenthesized(AssignExpr { span, op, left, right: self.boxed() })
            }
            "object" => {
                let props = self.list(|this| {
                    let key = IdentName::from(this.untagged().untagged().token()).into();
                    Prop::from(KeyValueProp { key, value: this.boxed() }).into()
                });
                ObjectLit { span, props }.into()
            }
            other => unreachable!("a helper has a {other}"),
        }
    }

    /// Copies a helper's tree. A "$" in a name becomes the file's prefix.
    fn name(&mut self) -> Ident {
        let name = self.untagged().token();
        let context = match name {
            "globalThis" => self.globals.global_this,
            "arguments" => self.globals.unresolved,
            _ => self.locals,
        };
        name.strip_prefix('$')
            .map_or_else(|| Ident::new(name.into(), DUMMY_SP, context), self.helper)
    }

    /// A block's directives and statements.
    fn statements(&mut self) -> Vec<Stmt> {
        let mut all = self.untagged().list(Self::statement);
        all.extend(self.list(Self::statement));
        all
    }

    fn block(&mut self) -> BlockStmt {
        block(self.statements())
    }

    fn declaration(&mut self) -> VarDecl {
        let each = |this: &mut Self| {
            declarator(this.untagged().name().into(), this.optional(Self::expression))
        };
        declaration(VarDeclKind::Var, self.untagged().list(each))
    }

    fn function(&mut self) -> Box<Function> {
        Box::new(Function {
            params: self.list(|this| Pat::from(this.name()).into()),
            body: Some(body(self.statements())),
            ctxt: fresh_context(),
            ..Default::default()
        })
    }

    fn boxed(&mut self) -> Box<Expr> {
        self.expression().into()
    }

    fn inner(&mut self) -> Box<Stmt> {
        self.statement().into()
    }

    fn optional<Node>(&mut self, read: impl FnOnce(&mut Self) -> Node) -> Option<Node> {
        self.tokens.next_if_eq(&"").is_none().then(|| read(self))
    }

    fn list<Node>(&mut self, read: impl Fn(&mut Self) -> Node) -> Vec<Node> {
        (0..self.number()).map(|_| read(self)).collect()
    }

    fn operator<Operator: Copy + ToString>(&mut self, known: &[Operator]) -> Operator {
        let written = self.token();
        *known
            .iter()
            .find(|each| each.to_string() == written)
            .expect("a helper's operator is listed")
    }

    fn number(&mut self) -> usize {
        self.token().parse().expect("a helper's numbers are whole")
    }

    fn flag(&mut self) -> bool {
        self.token() == "true"
    }

    /// Skips the tag of a node whose kind is known.
    fn untagged(&mut self) -> &mut Self {
        self.token();
        self
    }

    fn peek(&mut self) -> &'static str {
        self.tokens.peek().copied().unwrap_or_default()
    }

    fn token(&mut self) -> &'static str {
        self.tokens.next().unwrap_or_default()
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
        Mul,
        BitAnd,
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
