//! How a file can load `ownkey/runtime`. That the host parsed it as a module is no evidence:
//! CommonJS files and scripts routinely are. Nor is `.MJS` or `.CJS`: Node knows them in lower case only.

use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;

use super::references::References;
use super::scopes::TOP;

#[derive(Clone, Copy, PartialEq)]
pub enum Loader {
    Import,
    Require,
    None,
}

pub fn has_extension(filename: &str, extensions: &[&str]) -> bool {
    filename.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension))
}

pub fn is_certainly_module(program: &Program, filename: &str) -> bool {
    use ModuleDecl::*;
    let is_module_syntax = |item: &ModuleItem| {
        matches!(
            item.as_module_decl(),
            Some(
                Import(_)
                    | ExportAll(_)
                    | ExportDecl(_)
                    | ExportDefaultDecl(_)
                    | ExportDefaultExpr(_)
                    | ExportNamed(_)
            )
        )
    };
    has_extension(filename, &["mjs", "mts"])
        || program.as_module().is_some_and(|module| module.body.iter().any(is_module_syntax))
}

/// React Compiler adds this import to each file in which it memoises something.
pub fn imports_compiler_runtime(program: &Program) -> bool {
    let items = program.as_module().into_iter().flat_map(|module| &module.body);
    let mut imports =
        items.filter_map(|item| item.as_module_decl()?.as_import()?.src.value.as_str());
    imports.any(|source| matches!(source, "react/compiler-runtime" | "react-compiler-runtime"))
}

pub fn loader_of(is_module: bool, filename: &str, references: &References) -> Loader {
    let uses = |name: &&str| references.globals.contains(&Atom::from(*name));
    if is_module || references.has_import_meta {
        Loader::Import
    } else if references.scopes.all[TOP].bindings.contains_key(&Atom::from("require")) {
        Loader::None
    } else if ["require", "module", "exports"].iter().any(uses)
        || has_extension(filename, &["cjs", "cts"])
    {
        Loader::Require
    } else {
        Loader::None
    }
}
