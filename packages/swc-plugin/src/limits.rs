//! A guard makes the tree deeper, and hosts recurse over it. Past a limit that every host can take,
//! a clear refusal beats a stack overflow in a later pass.

use swc_core::common::BytePos;
use swc_core::ecma::ast::Program;

use crate::abi::Tree;
use crate::common::errors::Problem;
use crate::context::{Context, Site};

const MAX_NESTING: usize = 100;
/// A host gives a plugin a small, fixed stack. This many levels of nodes fit in it.
const MAX_DEPTH: usize = 2000;
/// What the decoder of trees allows, in the host as in the plugin.
const MAX_LISTS: usize = 256;

/// Walks code that will end up inside the guard of `site`, if there is one.
pub fn deeper(cx: &mut Context, site: Option<Site>, walk: impl FnOnce(&mut Context)) {
    let Some(site) = site else { return walk(cx) };
    if cx.nesting == MAX_NESTING {
        let cause = format!(
            "more than {MAX_NESTING} guarded lookups are nested here. \
             Split the expression, or put \"// ownkey: off\" before its statement."
        );
        cx.problem.get_or_insert((site.start, cause));
        return;
    }
    cx.nesting += 1;
    walk(cx);
    cx.nesting -= 1;
}

/// Decodes a tree, unless that would exhaust the stack or pass the decoder's own limit on lists.
pub fn decode(tree: &Tree) -> Result<Program, Problem> {
    match deepest(tree.as_slice()) {
        (depth, at) if depth > MAX_DEPTH => {
            Err(refusal(at, &format!("is nested more than {MAX_DEPTH} nodes deep, too deep")))
        }
        (_, at) => read(tree, at),
    }
}

/// Guards add lists, and the host reads our result with the same decoder.
pub fn check_result(tree: &Tree) -> Result<(), Problem> {
    match deepest(tree.as_slice()) {
        (depth, at) if depth > MAX_LISTS => read(tree, at).map(drop),
        _ => Ok(()),
    }
}

fn read(tree: &Tree, deepest_at: BytePos) -> Result<Program, Problem> {
    tree.deserialize().map(|program| program.into_inner()).map_err(|error| {
        if format!("{error:#}").contains("DepthOverflow") {
            return refusal(
                deepest_at,
                &format!("has more than {MAX_LISTS} nested blocks or lists, too many"),
            );
        }
        let advice = "Use ownkey/swc with @swc/core 1.16, and ownkey/swc-1.15 with 1.15.";
        (BytePos::DUMMY, format!("this build cannot read the host's tree ({error:#}). {advice}"))
    })
}

fn refusal(at: BytePos, reason: &str) -> Problem {
    let advice = "Split it, exclude the file, or use ownkey/babel.";
    (at, format!("the code here {reason} for an SWC plugin. {advice}"))
}

/// How deeply the arrays and maps of some CBOR nest, and where the last span before that begins.
fn deepest(mut bytes: &[u8]) -> (usize, BytePos) {
    // How many items each open container still holds.
    let mut open: Vec<u64> = Vec::new();
    let (mut most, mut span) = ((0, BytePos::DUMMY), BytePos::DUMMY);
    let mut in_pair = false;
    while let Some((kind, value)) = read_head(&mut bytes) {
        match kind {
            // A span is a pair that starts with a number.
            NUMBER if in_pair && value > 0 => span = BytePos(value as u32),
            BYTES | TEXT => bytes = bytes.get(value as usize..).unwrap_or_default(),
            TAG => continue,
            // An optional child comes wrapped in an array of one, which is no node.
            ARRAY if value == 1 => continue,
            _ => {}
        }
        in_pair = kind == ARRAY && value == 2;
        if let Some(left) = open.last_mut() {
            *left -= 1;
        }
        if kind == ARRAY || kind == MAP {
            open.push(if kind == MAP { value * 2 } else { value });
            if open.len() > most.0 {
                most = (open.len(), span);
            }
        }
        while open.pop_if(|left| *left == 0).is_some() {}
    }
    most
}

const NUMBER: u8 = 0;
const BYTES: u8 = 2;
const TEXT: u8 = 3;
const ARRAY: u8 = 4;
const MAP: u8 = 5;
const TAG: u8 = 6;

/// An item's major type and its argument (RFC 8949, section 3). SWC writes no indefinite lengths.
fn read_head(bytes: &mut &[u8]) -> Option<(u8, u64)> {
    let first = *bytes.split_off_first()?;
    let value = match first & 31 {
        small @ ..24 => u64::from(small),
        size @ 24..28 => bytes
            .split_off(..1 << (size - 24))?
            .iter()
            .fold(0, |value, byte| value << 8 | u64::from(*byte)),
        _ => return None,
    };
    Some((first >> 5, value))
}
