//! The file's text: its positions and its comments, which Babel's parser hands to the other twin.
//!
//! A host only answers "which comments stand at this position", one call at a time, so it cannot
//! list those that stand nowhere useful.

use std::cell::{Cell, OnceCell};

use swc_core::common::{BytePos, SourceFile, Span, sync::Lrc};
use swc_core::ecma::ast::{JSXAttr, JSXAttrValue, JSXText, Program, Regex, Str, TplElement};
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::common::errors::Position;

#[derive(Default)]
pub struct Source<'a> {
    pub text: &'a str,
    /// The React Compiler inside SWC or Turbopack has been here first, and left no spans.
    pub is_rebuilt: bool,
    start: u32,
    line_starts: OnceCell<Vec<usize>>,
    /// The last offset asked for and its column, so that one long line is not counted over and over.
    last: Cell<(usize, usize)>,
}

pub struct Comment<'a> {
    pub start: BytePos,
    pub text: &'a str,
    /// Where the code after it begins.
    pub next: BytePos,
}

impl<'a> Source<'a> {
    /// A host that was given a tree rather than text has no file.
    pub fn of(file: &'a Option<Lrc<SourceFile>>) -> Self {
        let (text, start) = file.as_ref().map_or(("", 0), |file| (&file.src, file.start_pos.0));
        Self { text, start, ..Default::default() }
    }

    /// The text from `at` on. Empty for a position that the host made up.
    pub fn from(&self, at: BytePos) -> &'a str {
        at.0.checked_sub(self.start)
            .and_then(|offset| self.text.get(offset as usize..))
            .unwrap_or("")
    }

    /// The text from `start` up to `end`.
    pub fn between(&self, start: BytePos, end: BytePos) -> &'a str {
        self.from(start).get(..end.0.saturating_sub(start.0) as usize).unwrap_or("")
    }

    /// Whether the source has this string. SWC also puts the values of an enum's members in their place.
    pub fn spells(&self, text: &Str) -> bool {
        self.text.is_empty()
            || (text.span.is_dummy() && self.is_rebuilt)
            || self.from(text.span.lo).starts_with(['"', '\''])
    }

    pub fn position(&self, at: BytePos) -> Position {
        let offset = self.text.len() - self.from(at).len();
        let starts = self.line_starts.get_or_init(|| line_starts(self.text));
        let line = starts.partition_point(|start| *start <= offset);
        let units = |from: usize, to: usize| self.text[from..to].encode_utf16().count();
        let (last, known) = self.last.get();
        let column = if last < starts[line - 1] || starts.get(line).is_some_and(|end| last >= *end)
        {
            units(starts[line - 1], offset)
        } else if last <= offset {
            known + units(last, offset)
        } else {
            known - units(offset, last)
        };
        self.last.set((offset, column));
        Position { line, column: column + 1 }
    }

    pub fn comments(&self, program: &Program) -> Vec<Comment<'a>> {
        let mut literals = Literals::default();
        program.visit_with(&mut literals);
        literals.0.sort_unstable_by_key(|span| std::cmp::Reverse(span.lo));

        let mut comments: Vec<Comment> = Vec::new();
        let mut waiting = 0;
        let mut rest = self.text;
        if rest.starts_with("#!") {
            rest = rest.trim_start_matches(|c| !is_line_end(c));
        }
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let here = BytePos(self.start + (self.text.len() - rest.len()) as u32);
            while literals.0.pop_if(|span| span.hi <= here).is_some() {}
            let literal = literals.0.last().filter(|span| span.lo <= here);
            if let Some((text, after)) = split_comment(rest).filter(|_| literal.is_none()) {
                comments.push(Comment { start: here, text, next: here });
                rest = after;
                continue;
            }
            comments[waiting..].iter_mut().for_each(|comment| comment.next = here);
            waiting = comments.len();
            if rest.is_empty() {
                return comments;
            }
            rest = literal.map_or_else(|| skip_token(rest), |span| self.from(span.hi));
        }
    }
}

/// The stretches of text that only a parser can tell from code. Strings are skipped by hand,
/// since those in types may have been stripped from the tree.
#[derive(Default)]
struct Literals(Vec<Span>);

impl Visit for Literals {
    noop_visit_type!();

    fn visit_regex(&mut self, node: &Regex) {
        self.0.push(node.span);
    }

    fn visit_tpl_element(&mut self, node: &TplElement) {
        self.0.push(node.span);
    }

    fn visit_jsx_text(&mut self, node: &JSXText) {
        self.0.push(node.span);
    }

    fn visit_jsx_attr(&mut self, node: &JSXAttr) {
        match &node.value {
            Some(JSXAttrValue::Str(text)) => self.0.push(text.span),
            value => value.visit_with(self),
        }
    }
}

/// The comment that `text` starts with, and what follows it.
fn split_comment(text: &str) -> Option<(&str, &str)> {
    if let Some(line) = text.strip_prefix("//") {
        return Some(line.split_at(line.find(is_line_end).unwrap_or(line.len())));
    }
    text.strip_prefix("/*")?.split_once("*/")
}

/// Skips a string, or else one character.
fn skip_token(text: &str) -> &str {
    let mut chars = text.chars();
    if let Some(quote @ ('"' | '\'')) = chars.next() {
        while let Some(next) = chars.next().filter(|next| *next != quote && *next != '\n') {
            if next == '\\' && chars.next() == Some('\r') && chars.as_str().starts_with('\n') {
                chars.next();
            }
        }
    }
    chars.as_str()
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(is_line_end).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, end)| at + end.len())).collect()
}
