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
    printable(&format!("ownkey: {filename}:{line}:{column}: {cause}"))
}

/// File names and comments reach a terminal through these messages.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() })
        .collect()
}
