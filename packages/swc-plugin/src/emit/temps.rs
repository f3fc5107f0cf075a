//! Temporary variables. Each belongs to the function that uses it, so recursion and suspended
//! generators keep their own.

use std::collections::{BTreeMap, BTreeSet};

use swc_core::common::{DUMMY_SP, SyntaxContext};
use swc_core::ecma::ast::*;

use crate::names::{ALIAS_PREFIX, fresh_context};

#[derive(Default)]
pub struct Frame {
    names: BTreeSet<String>,
    /// Added to each name. At a script's top level, it keeps these globals apart from another
    /// script's.
    suffix: String,
    /// How many of each role are in use around this point.
    pub depths: BTreeMap<&'static str, usize>,
    count: usize,
    context: Option<SyntaxContext>,
    is_top: bool,
}

pub struct Temps {
    prefix: String,
    has_alias_name: bool,
    pub frame: Frame,
    /// True in parameters and class fields. They have no `var`s of their own, and calls would share
    /// the outer ones.
    pub detached: bool,
}

impl Temps {
    pub fn new(prefix: String, top_level_suffix: String, has_alias_name: bool) -> Self {
        Self {
            prefix,
            has_alias_name,
            frame: Frame { suffix: top_level_suffix, is_top: true, ..Default::default() },
            detached: false,
        }
    }

    pub fn at_top_level(&self) -> bool {
        self.frame.is_top
    }

    /// Whether a temporary here may be kept while the user's code runs.
    pub fn can_keep(&self) -> bool {
        !self.detached
    }

    /// A name that the caller declares. It has a digit and no helper's name does, so they cannot
    /// clash.
    pub fn name(&self, role: &str, number: usize) -> Ident {
        Ident::new(format!("{}{role}{number}", self.prefix).into(), DUMMY_SP, fresh_context())
    }

    /// A variable that is read again before any other code runs, so that all sites can share it.
    pub fn scratch(&mut self, role: &str) -> Ident {
        self.declare(role, 0)
    }

    /// A name for the head of a loop to declare. As a `var`, it may be a global.
    pub fn local(&mut self, role: &str) -> Ident {
        self.in_frame(&format!("{}{role}0{}", self.prefix, self.frame.suffix))
    }

    /// The `_$o` of `(_$o = on(o, k))[k]()`. It is never read, and only names the object in errors.
    pub fn alias(&mut self, name: &str) -> Ident {
        let is_global = !self.frame.suffix.is_empty();
        self.add(if is_global || self.has_alias_name {
            format!("{}${name}", self.prefix)
        } else {
            format!("{ALIAS_PREFIX}{name}")
        })
    }

    fn declare(&mut self, role: &str, number: usize) -> Ident {
        self.add(format!("{}{role}{number}{}", self.prefix, self.frame.suffix))
    }

    fn add(&mut self, name: String) -> Ident {
        let variable = self.in_frame(&name);
        self.frame.names.insert(name);
        variable
    }

    fn in_frame(&mut self, name: &str) -> Ident {
        Ident::new(name.into(), DUMMY_SP, *self.frame.context.get_or_insert_with(fresh_context))
    }

    /// A variable for one site alone.
    pub fn unique(&mut self, role: &str) -> Ident {
        self.frame.count += 1;
        self.declare(role, self.frame.count)
    }

    /// A variable that must outlast `keeping(kind, ...)`. Sites that are not nested share one.
    pub fn nested(&mut self, role: &str, kind: &str) -> Ident {
        self.declare(role, self.frame.depths.get(kind).copied().unwrap_or(0))
    }

    pub fn names(&self) -> Vec<Ident> {
        let context = self.frame.context.unwrap_or_default();
        self.frame
            .names
            .iter()
            .map(|name| Ident::new(name.as_str().into(), DUMMY_SP, context))
            .collect()
    }
}
