//! Variables, the scopes that hold them, and which of them have certainly been given a value.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::common::Span;

pub type BindingId = usize;
pub type ScopeId = usize;

pub const TOP: ScopeId = 0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    Const,
    Param,
    Namespace,
    #[default]
    Other,
}

#[derive(Default)]
pub struct Binding {
    pub scope: ScopeId,
    /// It can get a value that the file does not show: it is a parameter, an import, and so on.
    pub opaque: bool,
    /// Code that the walk does not see can write it: another script, or a write to `arguments`.
    pub exposed: bool,
    pub kind: Kind,
    /// The module that it is imported from.
    pub source: String,
    /// It is given something that is not known to be a safe key.
    pub gets_unsafe: bool,
    /// What must hold for all else that it is given to be safe.
    pub premises: Vec<Premise>,
    /// A summary of each thing that it is given.
    pub values: Vec<Value>,
    /// The properties that it is given later, as in `handler.get = ...`.
    pub additions: Vec<Value>,
    /// What a pattern or a `for...of` may give it.
    pub sources: Vec<Value>,
    pub is_exported: bool,
    /// In how many places its name stands, those that declare it included.
    pub uses: usize,
    /// How many of those are an operand of a lookup, or an argument of one of `Reflect`'s methods.
    pub lookups: usize,
    /// When the walk passed a statement that certainly assigns it. 0 where that may not have run.
    pub assigned_at: u32,
}

/// Something that is only known once the whole file has been walked.
#[derive(Clone, Copy)]
pub enum Premise {
    Safe(BindingId),
    /// The file cannot have replaced the global `Symbol`.
    RealSymbol,
}

/// A summary of what an expression holds. values.rs makes and follows these.
#[derive(Clone)]
pub enum Value {
    Unknown,
    Text(Atom),
    Variable(Reference),
    /// An object and a key.
    Member(Rc<(Value, Value)>),
    /// Of calling this, with or without `new`.
    Result(Rc<Value>),
    Either(Rc<[Value]>),
    /// All of the parts, as one string.
    Joined(Rc<[Value]>),
    /// It holds the parts.
    List(Rc<[Value]>),
    Table(Rc<Table>),
    Function(Rc<Callable>),
}

impl Value {
    pub fn into_function(self) -> Option<Rc<Callable>> {
        if let Value::Function(function) = self { Some(function) } else { None }
    }
}

/// An object literal, or a class with its members.
pub struct Table {
    pub properties: Vec<(Atom, Value)>,
    /// What it spreads or extends.
    pub bases: Vec<Value>,
    /// It is a literal with no spread or computed key, so `properties` is all that it has.
    pub is_exact: bool,
    /// It holds the methods of a class, or of a function's `prototype`.
    pub is_class: bool,
}

pub struct Callable {
    pub span: Span,
    /// The parameters that are plain names.
    pub params: Vec<Option<BindingId>>,
    /// For each parameter, a variable that stands for its argument.
    pub inputs: Vec<BindingId>,
    pub returns: Vec<Value>,
    /// It has JSX or calls a hook, itself or in a function expression, or has the directive "use memo".
    pub renders: bool,
    /// The key or the object of a lookup in it is a variable of the code around it.
    pub looks_outside: bool,
}

/// One use of a name.
#[derive(Clone, Copy, Default)]
pub struct Reference {
    /// Missing for a global.
    pub binding: Option<BindingId>,
    /// The name may mean a property of a `with` object, or a member of an enum, instead.
    pub intercepted: bool,
    pub assigned: bool,
    /// It is the key of a method that is called: `o[name](x)`, or `o[name].call(x)`.
    pub is_called: bool,
    /// It is the second `k` of `k === "constructor" && typeof o[k] === "function"`.
    pub is_spelt_out: bool,
}

#[derive(Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub intercepts: bool,
    pub bindings: FxHashMap<Atom, BindingId>,
    /// A direct `eval` in here, at any depth, can write these variables or shadow them.
    pub evals: bool,
}

pub struct Scopes {
    pub all: Vec<Scope>,
    pub bindings: Vec<Binding>,
    pub current: ScopeId,
}

impl Scopes {
    pub fn new() -> Self {
        Self { all: vec![Scope::default()], bindings: Vec::new(), current: TOP }
    }

    pub fn enter(&mut self, intercepts: bool) {
        self.all.push(Scope { parent: Some(self.current), intercepts, ..Default::default() });
        self.current = self.all.len() - 1;
    }

    pub fn leave(&mut self) {
        self.current = self.all[self.current].parent.unwrap_or(TOP);
    }

    pub fn declare(&mut self, name: &Atom, opaque: bool) -> &mut Binding {
        let next = self.bindings.len();
        let id = *self.all[self.current].bindings.entry(name.clone()).or_insert(next);
        if id == next {
            let scope = self.current;
            self.bindings.push(Binding { scope, ..Default::default() });
        }
        self.bindings[id].opaque |= opaque;
        &mut self.bindings[id]
    }

    /// A variable that has no name, and is in no scope.
    pub fn unnamed(&mut self) -> BindingId {
        self.bindings.push(Binding { opaque: true, ..Default::default() });
        self.bindings.len() - 1
    }

    /// The variable of this name that the current scope itself declares.
    pub fn own(&self, name: &Atom) -> Option<BindingId> {
        self.all[self.current].bindings.get(name).copied()
    }

    /// The variable that `name` means here. Nothing for a global.
    pub fn look_up(&self, name: &Atom) -> Option<BindingId> {
        let mut scopes = std::iter::successors(Some(self.current), |id| self.all[*id].parent);
        scopes.find_map(|id| self.all[id].bindings.get(name).copied())
    }

    /// It has one value for as long as it exists.
    pub fn is_fixed(&self, id: BindingId) -> bool {
        let Binding { kind, values, scope, .. } = &self.bindings[id];
        *kind == Kind::Const
            || (*kind == Kind::Param && values.len() == 1 && !self.all[*scope].evals)
    }

    /// Marks every visible variable of this name as one whose value cannot be known.
    pub fn poison(&mut self, name: &Atom) {
        let mut at = Some(self.current);
        while let Some(scope) = at.map(|id| &self.all[id]) {
            if let Some(id) = scope.bindings.get(name) {
                self.bindings[*id].opaque = true;
                self.bindings[*id].exposed = true;
            }
            at = scope.parent;
        }
    }

    pub fn mark_eval(&mut self) {
        let mut at = Some(self.current);
        while let Some(id) = at {
            self.all[id].evals = true;
            at = self.all[id].parent;
        }
    }

    /// Assignments before `since` do not count: a hoisted function can run ahead of them.
    pub fn resolve(&mut self, name: &Atom, since: u32) -> Reference {
        let mut intercepted = false;
        let mut at = Some(self.current);
        while let Some(id) = at {
            let scope = &self.all[id];
            if let Some(&binding) = scope.bindings.get(name) {
                self.bindings[binding].uses += 1;
                let assigned = self.bindings[binding].assigned_at > since;
                return Reference {
                    binding: Some(binding),
                    intercepted,
                    assigned,
                    ..Default::default()
                };
            }
            intercepted |= scope.intercepts;
            at = scope.parent;
        }
        Reference { binding: None, intercepted, ..Default::default() }
    }
}
