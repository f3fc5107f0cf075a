//! What the rewrite knows at one point of its walk.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Spanned, SyntaxContext};
use swc_core::ecma::ast::Ident;

use crate::analysis::{proofs::Proofs, references::References};
use crate::comments::Overrides;
use crate::common::errors::Problem;
use crate::common::options::{Policy, Settings};
use crate::emit::{helpers::Helpers, temps::Temps};
use crate::source::Source;

/// A `for...in` loop, or a lookup with a dynamic key, that needs a guard.
#[derive(Clone, Copy)]
pub struct Site {
    pub start: BytePos,
    pub construct: &'static str,
    pub policy: Policy,
    /// Its object or key has an `await` or a `yield`.
    pub suspends: bool,
}

/// What holds for one part of the file, and changes back after it.
#[derive(Clone, Copy, Default)]
pub struct Surroundings {
    /// Another compiler works this code out, and it is never shipped.
    pub at_build_time: bool,
    /// This code has no variables of its own: it is a parameter, a class field, or something that
    /// Vue moves out of `<script setup>`.
    pub is_detached: bool,
    /// It is in a component or a hook, at any depth, where React Compiler takes only some shapes.
    pub in_component: bool,
}

pub struct Context<'a> {
    pub filename: &'a str,
    pub source: &'a Source<'a>,
    pub settings: &'a Settings,
    /// What SWC marks globals with.
    pub unresolved: SyntaxContext,
    pub references: References<'a>,
    pub proofs: Proofs,
    pub overrides: Overrides,
    pub temps: Temps,
    /// The keys of patterns that wait for their pattern to be split, by position.
    pub pattern_sites: FxHashMap<BytePos, Site>,
    /// Names whose `export` has moved to the end of the file.
    pub moved_exports: Vec<Ident>,
    /// Variables with StyleX styles that a guard is given. StyleX would drop them as unused.
    pub guarded_styles: BTreeMap<String, SyntaxContext>,

    pub helpers: Helpers,
    pub policy: Policy,
    pub around: Surroundings,
    /// The `o` and `k` of each guarded `for (k in o)` around this point.
    pub turns: Vec<(Atom, Atom)>,
    /// How many guards this point will end up inside.
    pub nesting: usize,
    /// How many times `await` or `yield` has stood in this function so far.
    pub suspensions: usize,
    /// The start and the construct of each site that has needed a guard so far.
    pub guarded: Vec<(BytePos, &'static str)>,
    /// The first thing that could not be rewritten. A visitor cannot return it.
    pub problem: Option<Problem>,
}

impl Context<'_> {
    pub fn within(&mut self, around: Surroundings, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.around, around);
        walk(self);
        self.around = outer;
    }

    /// Runs `walk` on `holder` under the override comments before it.
    pub fn under<Holder: Spanned, Result>(
        &mut self,
        holder: &mut Holder,
        walk: impl FnOnce(&mut Self, &mut Holder) -> Result,
    ) -> Result {
        let policy = self.policy;
        if !self.overrides.is_empty() {
            self.claim(holder.span_lo());
        }
        let result = walk(self, holder);
        self.policy = policy;
        result
    }

    /// Applies the comments before `start` until the end of the holder being walked.
    pub fn claim(&mut self, start: BytePos) {
        if let Some(changes) = self.overrides.claim(start) {
            self.policy = changes.apply(self.policy);
        }
    }

    /// Walks with a frame of its own, and also returns the variables that the caller must declare.
    pub fn collect<Result>(
        &mut self,
        walk: impl FnOnce(&mut Self) -> Result,
    ) -> (Result, Vec<Ident>) {
        let frame = std::mem::take(&mut self.temps.frame);
        let collected = (walk(self), self.temps.names());
        self.temps.frame = frame;
        collected
    }
}
