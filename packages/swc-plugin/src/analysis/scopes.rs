//! Variables, the scopes that hold them, and which of them have certainly been given a value.

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;

use super::proofs::Premise;

pub type BindingId = usize;
pub type ScopeId = usize;

pub const TOP: ScopeId = 0;

pub struct Binding {
    pub scope: ScopeId,
    /// It can get a value that is not known to be safe: it is a parameter, an import, and so on.
    pub opaque: bool,
    /// What must hold for all that it is given to be safe.
    pub premises: Vec<Premise>,
    /// When the walk passed a statement that must have given it a value; 0 outside its reach.
    pub assigned_at: u32,
}

/// One use of a name.
#[derive(Clone, Copy)]
pub struct Reference {
    /// Missing for a global.
    pub binding: Option<BindingId>,
    /// A `with` object or an enum may answer instead.
    pub intercepted: bool,
    pub assigned: bool,
}

#[derive(Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub intercepts: bool,
    pub bindings: FxHashMap<Atom, BindingId>,
    /// A direct `eval` in here, at any depth, can write these variables or shadow them.
    pub evals: bool,
    /// Counts the references that ended here.
    pub uses: usize,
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

    pub fn declare(&mut self, name: &Atom, opaque: bool) {
        let next = self.bindings.len();
        let id = *self.all[self.current].bindings.entry(name.clone()).or_insert(next);
        if id == next {
            let scope = self.current;
            self.bindings.push(Binding { scope, opaque, premises: Vec::new(), assigned_at: 0 });
        }
        self.bindings[id].opaque |= opaque;
    }

    /// Gives up on every variable of this name that is in sight.
    pub fn poison(&mut self, name: &Atom) {
        let mut at = Some(self.current);
        while let Some(scope) = at.map(|id| &self.all[id]) {
            if let Some(id) = scope.bindings.get(name) {
                self.bindings[*id].opaque = true;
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
            let scope = &mut self.all[id];
            if let Some(&binding) = scope.bindings.get(name) {
                scope.uses += 1;
                let assigned = self.bindings[binding].assigned_at > since;
                return Reference { binding: Some(binding), intercepted, assigned };
            }
            intercepted |= scope.intercepts;
            at = scope.parent;
        }
        Reference { binding: None, intercepted, assigned: false }
    }
}
