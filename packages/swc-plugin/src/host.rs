//! The functions that an SWC host calls.
//!
//! `#[plugin_transform]` would write these, but it decodes the tree before any of our code runs:
//! a tree too deep for the Wasm stack would trap instead of being refused, and an untouched one
//! would be encoded again for nothing.

use swc_core::common::errors::{Diagnostic, Level};
use swc_core::common::plugin::PLUGIN_TRANSFORM_AST_SCHEMA_VERSION;
use swc_core::common::plugin::diagnostics::PluginCorePkgDiagnostics;
use swc_core::common::plugin::emit::PluginEmitOutput;
use swc_core::common::plugin::serialized::{PluginSerializedBytes, VersionedSerializable};
use swc_core::common::{BytePos, Mark, SourceMapper, Spanned, SyntaxContext, sync::OnceCell};
use swc_core::plugin::metadata::TransformPluginMetadataContextKind as Kind;
use swc_core::plugin::proxies::{
    PluginCommentsProxy, PluginSourceMapProxy, TransformPluginProgramMetadata,
};

use crate::abi::Tree;
use crate::common::errors::{Problem, error_at, failure};
use crate::common::selection::{absolute, runtime_for, settings_for, sites_for};
use crate::common::{driver, validation};
use crate::source::Source;
use crate::{limits, rewrite};

#[link(wasm_import_module = "env")]
unsafe extern "C" {
    safe fn __set_transform_result(start: u32, length: u32);
    safe fn __set_transform_plugin_core_pkg_diagnostics(start: u32, length: u32);
    safe fn __emit_diagnostics(start: u32, length: u32);
    safe fn __emit_output(start: u32, length: u32);
}

macro_rules! encoded {
    ($value:expr) => {
        PluginSerializedBytes::try_serialize(&VersionedSerializable::new($value))
            .expect("writing to memory cannot fail")
    };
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
    let rewritten = run(&tree, &host).unwrap_or_else(|message| {
        send(__emit_diagnostics, &encoded!(Diagnostic::new(Level::Error, &message)));
        None
    });
    send(__set_transform_result, &rewritten.unwrap_or(tree));
    0
}

/// Returns the rewritten tree, or nothing if the file stays as it is.
fn run(tree: &Tree, host: &TransformPluginProgramMetadata) -> Result<Option<Tree>, String> {
    let json = host.get_transform_plugin_config();
    let mut options = serde_json::from_str(json.as_deref().unwrap_or("{}")).unwrap_or_default();
    let request = driver::take_request(&mut options);
    validation::check(&options).map_err(|problem| failure(&problem))?;
    let cwd = host.get_context(&Kind::Cwd).unwrap_or_default();
    let given = host.get_context(&Kind::Filename).unwrap_or_default();
    let name = absolute(&given, &cwd, &options);
    let Some(mut settings) = settings_for(&options, name.as_deref(), &cwd) else { return Ok(None) };
    settings.sites = sites_for(&options, &given);
    if settings.has_default_helpers
        && let Some(runtime) = name.as_deref().and_then(|name| runtime_for(&options, name))
    {
        (settings.helpers, settings.runtime) = ("import", Some(runtime));
    }

    let filename = name.as_deref().unwrap_or("<input>");
    let file_at = |at: BytePos| (!at.is_dummy()).then(|| host.source_map.lookup_char_pos(at).file);
    let locate =
        |(at, cause): Problem| error_at(filename, Source::of(&file_at(at)).position(at), &cause);

    let mut program = limits::decode(tree).map_err(locate)?;
    let file = file_at(program.span_lo());
    let input = rewrite::Input {
        source: Source::of(&file),
        filename,
        comments: host.comments.as_ref().map(|comments| comments as _),
        unresolved: SyntaxContext::empty().apply_mark(host.unresolved_mark),
        request,
    };
    let outcome = rewrite::rewrite_file(&mut program, input, &settings).map_err(locate)?;
    if request.is_some() {
        let source = Source::of(&file);
        let value = outcome.to_json(|at| source.position(at));
        send(__emit_output, &encoded!(PluginEmitOutput { key: "ownkey".into(), value }));
    }
    if outcome.sites.is_empty() && outcome.helpers.is_empty() {
        return Ok(None);
    }
    let result = encoded!(program);
    limits::check_result(&result).map_err(locate)?;
    Ok(Some(result))
}
