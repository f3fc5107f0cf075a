//! `ownkey/swc`: adapts an SWC host to the rewrite. The files mirror the Babel twin's.

mod abi;
mod analysis {
    pub mod hoisting;
    pub mod modules;
    pub mod proofs;
    pub mod references;
    pub mod scopes;
    pub mod sites;
}
mod comments;
mod constructs {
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
mod names;
mod options;
mod rewrite;
mod source;
mod syntax;

use swc_core::common::{SourceMapper, Spanned, SyntaxContext, errors::HANDLER};
use swc_core::ecma::ast::Program;
use swc_core::plugin::metadata::TransformPluginMetadataContextKind as Kind;
use swc_core::plugin::{plugin_transform, proxies::TransformPluginProgramMetadata};

#[plugin_transform]
fn ownkey(mut program: Program, host: TransformPluginProgramMetadata) -> Program {
    if let Err(message) = run(&mut program, &host) {
        HANDLER.with(|handler| handler.err(&message));
    }
    program
}

fn run(program: &mut Program, host: &TransformPluginProgramMetadata) -> Result<(), String> {
    let settings = options::resolve_options(host.get_transform_plugin_config().as_deref())?;
    let cwd = host.get_context(&Kind::Cwd).unwrap_or_default();
    let filename = host.get_context(&Kind::Filename).and_then(|name| files::absolute(&name, &cwd));
    if !files::is_selected(&settings, filename.as_deref(), &cwd) {
        return Ok(());
    }
    let start = program.span().lo;
    let file = (!start.is_dummy()).then(|| host.source_map.lookup_char_pos(start).file);
    let input = rewrite::Input {
        source: file
            .as_ref()
            .map_or_else(Default::default, |file| source::Source::new(&file.src, file.start_pos)),
        filename: filename.as_deref().unwrap_or("<input>"),
        comments: host.comments.as_ref().map(|comments| comments as _),
        unresolved: SyntaxContext::empty().apply_mark(host.unresolved_mark),
    };
    rewrite::rewrite_file(program, input, &settings)
}
