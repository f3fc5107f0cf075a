//! Proves that a key can only be a number, a bigint or a symbol, which are never hidden.
//!
//! ```js
//! for (var i = 0; i < n; i++) a[i + 1]
//! ```
//!
//! A variable is safe if all it is ever given is safe, and it has been given something by the time
//! it is read: `undefined` makes a string key. Types, `.length` and calls such as `Math.floor`
//! prove nothing, since each can be a string at run time.

use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;

use super::references::References;
use super::scopes::{Premise, TOP};
use crate::syntax::{assigned_variable, property_name, unwrap};

// Only those that every engine with symbols has. A missing one could be planted.
const WELL_KNOWN_SYMBOLS: [&str; 9] = [
    "hasInstance",
    "isConcatSpreadable",
    "iterator",
    "match",
    "replace",
    "search",
    "split",
    "toPrimitive",
    "toStringTag",
];

pub struct Proofs {
    is_unsafe: Vec<bool>,
    real_symbol: bool,
}

impl Proofs {
    /// Starts from "all are safe", and withdraws that along the writes until nothing changes.
    pub fn new(References { scopes, written_globals, .. }: &References) -> Self {
        let real_symbol =
            !scopes.all[TOP].evals && !written_globals.contains(&Atom::from("Symbol"));
        let mut dependants = vec![Vec::new(); scopes.bindings.len()];
        let mut pending = Vec::new();
        for (id, binding) in scopes.bindings.iter().enumerate() {
            if binding.opaque
                || binding.exposed
                || binding.gets_unsafe
                || scopes.all[binding.scope].evals
            {
                pending.push(id);
            }
            for premise in &binding.premises {
                match premise {
                    Premise::Safe(other) => dependants[*other].push(id),
                    Premise::RealSymbol if !real_symbol => pending.push(id),
                    Premise::RealSymbol => {}
                }
            }
        }
        let mut is_unsafe = vec![false; dependants.len()];
        while let Some(id) = pending.pop() {
            is_unsafe[id] = true;
            pending.append(&mut dependants[id]);
        }
        Self { is_unsafe, real_symbol }
    }

    pub fn is_safe(&self, references: &References, key: &Expr) -> bool {
        let holds = |premise: &Premise| match premise {
            Premise::Safe(id) => !self.is_unsafe[*id],
            Premise::RealSymbol => self.real_symbol,
        };
        premises(references, key).is_some_and(|all| all.iter().all(holds))
    }
}

/// What the safety of `value` rests on, or nothing if it is not safe.
pub fn premises(references: &References, value: &Expr) -> Option<Vec<Premise>> {
    Search { references, pending: vec![value], found: Vec::new() }.finish()
}

pub fn assignment_premises(references: &References, node: &AssignExpr) -> Option<Vec<Premise>> {
    let mut search = Search { references, pending: Vec::new(), found: Vec::new() };
    search.assignment(node)?;
    search.finish()
}

struct Search<'a> {
    references: &'a References<'a>,
    pending: Vec<&'a Expr>,
    found: Vec<Premise>,
}

impl<'a> Search<'a> {
    fn finish(mut self) -> Option<Vec<Premise>> {
        while let Some(next) = self.pending.pop() {
            self.operands(unwrap(next))?;
        }
        Some(self.found)
    }

    /// Notes what must be safe for `node` to be. Adding to a symbol throws, so one kind serves both.
    fn operands(&mut self, node: &'a Expr) -> Option<()> {
        use BinaryOp::{Add, LogicalAnd, LogicalOr, NullishCoalescing};
        match node {
            Expr::Lit(Lit::Num(_) | Lit::BigInt(_)) | Expr::Update(_) => {}
            Expr::Unary(UnaryExpr {
                op: UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Tilde, ..
            }) => {}
            Expr::Bin(BinExpr {
                op: Add | LogicalAnd | LogicalOr | NullishCoalescing,
                left,
                right,
                ..
            })
            | Expr::Cond(CondExpr { cons: left, alt: right, .. }) => {
                self.pending.extend([&**left, &**right])
            }
            Expr::Bin(binary) if is_arithmetic(binary.op) => {}
            Expr::Ident(variable) => self.variable(variable)?,
            Expr::Assign(assignment) => self.assignment(assignment)?,
            Expr::Seq(list) => self.pending.push(list.exprs.last()?),
            Expr::Member(member) if WELL_KNOWN_SYMBOLS.contains(&property_name(node)?) => {
                self.symbol(&member.obj)?
            }
            Expr::Call(call) => self.symbol(call.callee.as_expr()?)?,
            _ => return None,
        }
        Some(())
    }

    fn assignment(&mut self, node: &'a AssignExpr) -> Option<()> {
        match node.op.to_update() {
            Some(operator) if is_arithmetic(operator) => return Some(()),
            Some(_) => self.variable(assigned_variable(&node.left)?)?,
            None => {}
        }
        self.pending.push(&node.right);
        Some(())
    }

    fn variable(&mut self, node: &Ident) -> Option<()> {
        let reference = self.references.of(node)?;
        self.found.push(Premise::Safe(reference.binding?));
        (reference.assigned && !reference.intercepted && node.sym != "arguments").then_some(())
    }

    fn symbol(&mut self, wrapped: &Expr) -> Option<()> {
        self.found.push(Premise::RealSymbol);
        self.references.is_global(wrapped, "Symbol").then_some(())
    }
}

fn is_arithmetic(operator: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(
        operator,
        Sub | Mul | Div | Mod | Exp | BitOr | BitAnd | BitXor | LShift | RShift | ZeroFillRShift
    )
}
