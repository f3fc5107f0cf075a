//! Errors that point at the user's code.

use swc_core::common::BytePos;

/// Where something is wrong, and what.
pub type Problem = (BytePos, String);

/// Both count from 1. Columns are UTF-16 units, as in JavaScript.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

pub fn error_at(filename: &str, Position { line, column }: Position, cause: &str) -> String {
    failure(&format!("{filename}:{line}:{column}: {cause}"))
}

/// File names and comments reach a terminal through these messages, so what it would act on is
/// escaped: controls, line separators and the marks that reorder text.
pub fn failure(problem: &str) -> String {
    let is_unprintable = |c: char| {
        (c.is_control() && c != '\t') || matches!(c as u32, 0x2028..=0x202e | 0x2066..=0x2069)
    };
    let escape = |c| if is_unprintable(c) { format!("\\u{:04x}", c as u32) } else { c.into() };
    "ownkey: ".chars().chain(problem.chars()).map(escape).collect()
}
