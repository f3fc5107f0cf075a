//! Adds statements to a body without parting comments from what they describe.

use swc_core::common::comments::{Comment, Comments};
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use super::helpers::Additions;
use crate::comments::is_node_override;
use crate::source::Source;
use crate::syntax::{Item, directives};

/// Comments that only work, or only make sense, at the top of a file.
const FILE_LEVEL: [&str; 13] = [
    "ownkey-file",
    "@flow",
    "@noflow",
    "@jsx",
    "@license",
    "@preserve",
    "@file",
    "@ts-nocheck",
    "@ts-check",
    "@preval",
    "@codegen",
    "@jest-",
    "@vitest-",
];

pub fn add_to_body(body: &mut Vec<impl Item>, before: Vec<Stmt>, after: Vec<Stmt>) {
    let start = directives(body).count();
    body.splice(start..start, before.into_iter().map(Into::into));
    body.extend(after.into_iter().map(Into::into));
}

/// Where the file's first statement after its directives begins.
pub fn first_statement(program: &Program) -> Option<BytePos> {
    fn first(body: &[impl Item]) -> Option<BytePos> {
        let starts = body[directives(body).count()..].iter().map(Spanned::span_lo);
        starts.filter(|start| !start.is_dummy()).min()
    }
    match program {
        Program::Module(module) => first(&module.body),
        _ => first(&program.as_script()?.body),
    }
}

pub fn add_to_program(
    program: &mut Program,
    mut additions: Additions,
    source: &Source,
    comments: Option<&dyn Comments>,
) {
    if let (Some(comments), Some(first)) = (comments, first_statement(program)) {
        let span = match (&mut additions.import, additions.before.first_mut()) {
            (Some(import), _) => Some(&mut import.span),
            (_, Some(Stmt::Decl(Decl::Var(declaration)))) => Some(&mut declaration.span),
            (_, Some(Stmt::Decl(Decl::Fn(declared)))) => Some(&mut declared.function.span),
            _ => None,
        };
        if let Some(span) = span
            && let Some(top) = move_header(first, source, comments)
        {
            *span = Span::new(top, top);
            // Or the printer would take the first statement's comments for the file's.
            match program {
                Program::Module(Module { span, .. }) | Program::Script(Script { span, .. }) => {
                    span.lo = span.lo.min(top)
                }
                _ => {}
            }
        }
    }
    match program {
        Program::Module(Module { body, .. }) => {
            let start = directives(body).count();
            add_to_body(body, additions.before, additions.after);
            body.splice(
                start..start,
                additions.import.map(|import| ModuleDecl::from(import).into()),
            );
        }
        Program::Script(script) => add_to_body(&mut script.body, additions.before, additions.after),
        _ => {}
    }
}

/// Moves the comments that are about the file off the first statement, and says where to.
fn move_header(first: BytePos, source: &Source, comments: &dyn Comments) -> Option<BytePos> {
    let mut header = comments.take_leading(first)?;
    let top = header.first().map(|comment| comment.span.lo).filter(|top| !top.is_dummy());
    let own = header.split_off(top.map_or(0, |_| header_length(&header, first, source)));
    comments.add_leading_comments(first, own);
    comments.add_leading_comments(top?, header);
    top
}

/// How many of the comments before the first statement are about the file.
fn header_length(comments: &[Comment], first: BytePos, source: &Source) -> usize {
    let mut length = 0;
    for (index, Comment { text, span, .. }) in comments.iter().enumerate() {
        if is_node_override(text) {
            break;
        }
        let next = comments.get(index + 1).map_or(first, |comment| comment.span.lo);
        let stands_apart = source.position(next).line > source.position(span.hi).line + 1;
        let is_reference =
            text.strip_prefix('/').is_some_and(|rest| rest.trim_start().starts_with('<'));
        if stands_apart
            || is_reference
            || text.starts_with('!')
            || FILE_LEVEL.iter().any(|mark| text.contains(mark))
        {
            length = index + 1;
        }
    }
    length
}
