//! How a file can load `ownkey/runtime`. That the host parsed it as a module is no evidence:
//! CommonJS files and scripts routinely are. Nor is `.MJS` or `.CJS`: Node knows them in lower case only.

use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;

use super::references::References;
use super::scopes::TOP;
use crate::common::driver::Loader;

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

/// `script_loader` is how a bundler lets other files than ES modules load, if one has said. With a
/// `runtime` nobody has asked for imports, so a file that may run with no bundler gets none.
pub fn loader_of(
    is_module: bool,
    filename: &str,
    references: &References,
    script_loader: Option<Loader>,
    runtime: Option<&str>,
) -> Loader {
    if script_loader == Some(Loader::Global) {
        return Loader::Global;
    }
    if is_module || references.has_import_meta {
        return Loader::Import;
    }
    if script_loader.is_none() && runtime.is_some() && references.is_umd {
        return Loader::Inline;
    }
    let uses = |name: &&str| references.globals.contains(&Atom::from(*name));
    let uses_common_js = has_extension(filename, &["cjs", "cts"])
        || ["require", "module", "exports"].iter().any(uses);
    let hides_require = references.scopes.all[TOP].bindings.contains_key(&Atom::from("require"));
    match script_loader.unwrap_or(if uses_common_js { Loader::Require } else { Loader::Inline }) {
        Loader::Require if hides_require => Loader::Inline,
        loader => loader,
    }
}
