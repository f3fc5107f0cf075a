//! The functions that an SWC host calls.
//!
//! `#[plugin_transform]` would write these, but it decodes the tree before any of our code runs:
//! a tree too deep for the Wasm stack would trap instead of being refused, and an untouched one
//! would be encoded again for nothing.

use swc_core::common::errors::{Diagnostic, Level};
use swc_core::common::plugin::PLUGIN_TRANSFORM_AST_SCHEMA_VERSION;
use swc_core::common::plugin::diagnostics::PluginCorePkgDiagnostics;
use swc_core::common::plugin::serialized::{PluginSerializedBytes, VersionedSerializable};
use swc_core::common::{Mark, sync::OnceCell};
use swc_core::ecma::ast::Program;
use swc_core::plugin::proxies::{
    PluginCommentsProxy, PluginSourceMapProxy, TransformPluginProgramMetadata,
};

/// A syntax tree as it crosses between host and plugin, in CBOR.
pub type Tree = PluginSerializedBytes;

#[link(wasm_import_module = "env")]
unsafe extern "C" {
    safe fn __set_transform_result(start: u32, length: u32);
    safe fn __set_transform_plugin_core_pkg_diagnostics(start: u32, length: u32);
    safe fn __emit_diagnostics(start: u32, length: u32);
}

macro_rules! encoded {
    ($value:expr) => {
        PluginSerializedBytes::try_serialize(&VersionedSerializable::new($value))
            .expect("writing to memory cannot fail")
    };
}

pub fn encode(program: Program) -> Tree {
    encoded!(program)
}

/// The host copies the bytes before it returns.
fn send(receiver: extern "C" fn(u32, u32), bytes: &PluginSerializedBytes) {
    let (start, length) = bytes.as_ptr();
    receiver(start as u32, length as u32);
}

/// Tells the host which version of the ABI this build speaks.
#[unsafe(no_mangle)]
pub extern "C" fn __get_transform_plugin_core_pkg_diag() -> u32 {
    let core = swc_core::diagnostics::get_core_engine_diagnostics();
    let version = PluginCorePkgDiagnostics {
        pkg_version: core.package_semver,
        git_sha: core.git_sha,
        cargo_features: core.cargo_features,
        ast_schema_version: PLUGIN_TRANSFORM_AST_SCHEMA_VERSION,
    };
    send(__set_transform_plugin_core_pkg_diagnostics, &encoded!(version));
    0
}

/// # Safety
///
/// `start` must point to `length` readable bytes. The host has just written them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __transform_plugin_process_impl(
    start: *const u8,
    length: usize,
    unresolved: u32,
    has_comments: i32,
) -> u32 {
    let tree = unsafe { Tree::from_raw_ptr(start, length) };
    let host = TransformPluginProgramMetadata {
        unresolved_mark: Mark::from_u32(unresolved),
        comments: (has_comments == 1).then_some(PluginCommentsProxy),
        source_map: PluginSourceMapProxy { source_file: OnceCell::new() },
    };
    // Hosts print a diagnostic as it is, but wrap a failure of the plugin in advice on versions.
    let rewritten = crate::run(&tree, &host).unwrap_or_else(|message| {
        send(__emit_diagnostics, &encoded!(Diagnostic::new(Level::Error, &message)));
        None
    });
    send(__set_transform_result, &rewritten.unwrap_or(tree));
    0
}
