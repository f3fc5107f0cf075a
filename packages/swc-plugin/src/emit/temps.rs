//! Temporary variables. Each has one site, and belongs to the function that the site is in. So no
//! other site, call or suspended generator can overwrite it, however a later step reorders the code.

use std::collections::BTreeSet;

use swc_core::common::{DUMMY_SP, SyntaxContext};
use swc_core::ecma::ast::*;

use crate::names::{ALIAS_PREFIX, fresh_context};

#[derive(Default)]
pub struct Frame {
    names: BTreeSet<String>,
    /// Added to each name. It keeps the globals of a script apart from another script's, and the
    /// parameters of a function apart from its body's variables.
    pub suffix: String,
    count: usize,
    context: Option<SyntaxContext>,
    is_top: bool,
}

pub struct Temps {
    prefix: String,
    has_alias_name: bool,
    pub frame: Frame,
}

impl Temps {
    pub fn new(prefix: String, top_level_suffix: String, has_alias_name: bool) -> Self {
        Self {
            prefix,
            has_alias_name,
            frame: Frame { suffix: top_level_suffix, is_top: true, ..Default::default() },
        }
    }

    pub fn at_top_level(&self) -> bool {
        self.frame.is_top
    }

    /// A name that the caller declares. It has a digit and no helper's name does, so they cannot
    /// clash.
    pub fn name(&self, role: &str, number: usize) -> Ident {
        Ident::new(format!("{}{role}{number}", self.prefix).into(), DUMMY_SP, fresh_context())
    }

    /// A new name for the head of a loop to declare. As a `var`, it may be a global.
    pub fn local(&mut self, role: &str) -> Ident {
        let name = self.next(role);
        self.in_frame(&name)
    }

    /// A new variable.
    pub fn unique(&mut self, role: &str) -> Ident {
        let name = self.next(role);
        self.add(name)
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

    fn next(&mut self, role: &str) -> String {
        self.frame.count += 1;
        format!("{}{role}{}{}", self.prefix, self.frame.count - 1, self.frame.suffix)
    }

    fn add(&mut self, name: String) -> Ident {
        let variable = self.in_frame(&name);
        self.frame.names.insert(name);
        variable
    }

    fn in_frame(&mut self, name: &str) -> Ident {
        Ident::new(name.into(), DUMMY_SP, *self.frame.context.get_or_insert_with(fresh_context))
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
