//! `ownkey/swc`: adapts an SWC host to the rewrite. The files mirror the Babel twin's.

mod abi;
mod analysis {
    pub mod hoisting;
    pub mod intent;
    pub mod modules;
    pub mod proofs;
    pub mod references;
    pub mod roles;
    pub mod scopes;
    pub mod sites;
    pub mod tools;
    pub mod values;
    mod walk;
}
mod comments;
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
mod errors;
mod files;
mod host;
mod limits;
mod names;
mod options;
mod rewrite;
mod source;
mod syntax;

use swc_core::common::{BytePos, SourceMapper, Spanned, SyntaxContext};
use swc_core::plugin::metadata::TransformPluginMetadataContextKind as Kind;
use swc_core::plugin::proxies::TransformPluginProgramMetadata;

use crate::errors::Problem;
use crate::host::Tree;
use crate::source::Source;

/// Returns the rewritten tree, or nothing if the file stays as it is.
fn run(tree: &Tree, host: &TransformPluginProgramMetadata) -> Result<Option<Tree>, String> {
    let settings = options::resolve_options(host.get_transform_plugin_config().as_deref())?;
    let cwd = host.get_context(&Kind::Cwd).unwrap_or_default();
    let name = host.get_context(&Kind::Filename).and_then(|name| files::absolute(&name, &cwd));
    if !files::is_selected(&settings, name.as_deref(), &cwd) {
        return Ok(None);
    }
    let filename = name.as_deref().unwrap_or("<input>");
    let file_at = |at: BytePos| (!at.is_dummy()).then(|| host.source_map.lookup_char_pos(at).file);
    let locate = |(at, cause): Problem| {
        errors::error_at(filename, Source::of(&file_at(at)).position(at), &cause)
    };

    let mut program = limits::decode(tree).map_err(locate)?;
    let file = file_at(program.span_lo());
    let input = rewrite::Input {
        source: Source::of(&file),
        filename,
        comments: host.comments.as_ref().map(|comments| comments as _),
        unresolved: SyntaxContext::empty().apply_mark(host.unresolved_mark),
    };
    if !rewrite::rewrite_file(&mut program, input, &settings).map_err(locate)? {
        return Ok(None);
    }
    let result = host::encode(program);
    limits::check_result(&result).map_err(locate)?;
    Ok(Some(result))
}
