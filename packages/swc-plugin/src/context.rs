//! What the rewrite knows at one point of its walk.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use swc_core::common::{BytePos, Spanned, SyntaxContext};
use swc_core::ecma::ast::Ident;

use crate::analysis::{proofs::Proofs, references::References, sites::Site};
use crate::comments::Overrides;
use crate::emit::{helpers::Helpers, temps::Temps};
use crate::errors::Problem;
use crate::options::{Policy, Settings};
use crate::source::Source;

/// What holds for one part of the file, and changes back after it.
#[derive(Clone, Copy, Default)]
pub struct Surroundings {
    /// Another compiler works this code out, and it is never shipped.
    pub at_build_time: bool,
    /// Vue moves the defaults of this pattern out of `<script setup>`.
    pub moves_defaults: bool,
    /// React Compiler may split this code up and cache the parts: it is a component's or a hook's own.
    pub is_memoised: bool,
    /// It is in a component or a hook, at any depth. React Compiler gives up on one with a `var`.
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
    /// The React Compiler inside SWC or Turbopack has been here first.
    pub is_rebuilt: bool,
    /// A directive makes a worklet of each outermost function.
    pub is_worklet_file: bool,

    pub helpers: Helpers,
    pub policy: Policy,
    pub around: Surroundings,
    /// How many guards this point will end up inside.
    pub nesting: usize,
    /// How many times `await` or `yield` has stood in this function so far.
    pub suspensions: usize,
    /// How many sites have needed a guard.
    pub guarded: usize,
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
}
