//! `ownkey/swc`: the SWC twin. host.rs is its entry. The files mirror those of the Babel twin, and
//! `common` mirrors packages/common.

mod abi;
mod analysis {
    pub mod defences;
    pub mod filters;
    pub mod hoisting;
    pub mod intent;
    pub mod modules;
    pub mod proofs;
    pub mod references;
    pub mod roles;
    pub mod scopes;
    pub mod sites;
    pub mod texts;
    pub mod tools;
    pub mod traps;
    pub mod values;
    pub mod walk;
}
mod comments;
mod common {
    pub mod driver;
    pub mod errors;
    pub mod globs;
    pub mod options;
    pub mod packages;
    pub mod selection;
    pub mod validation;
}
mod constructs {
    pub mod calls;
    pub mod chains;
    pub mod functions;
    pub mod loops;
    pub mod membership;
    pub mod params;
    pub mod patterns;
    pub mod reads;
    pub mod steps;
    pub mod writes;
}
mod context;
mod emit {
    pub mod header;
    pub mod helpers;
    pub mod nodes;
    pub mod templates;
    pub mod temps;
    pub mod trees;
}
mod host;
mod limits;
mod names;
mod rewrite;
mod source;
mod syntax;
