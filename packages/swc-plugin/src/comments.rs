//! Override comments.
//!
//! ```js
//! // ownkey: loops=inherited lookups=own -- a reason
//! // ownkey-file: off
//! ```

use std::collections::BTreeMap;

use serde_json::Value;
use swc_core::common::BytePos;

use crate::common::errors::Problem;
use crate::common::options::Policy;
use crate::common::validation::{unknown_option, valid_value};
use crate::source::Comment;

const OVERRIDABLE: [&str; 3] = ["loops", "lookups", "order"];
const MISPLACED: &str =
    "an ownkey comment must come directly before a statement, class member or object property.";
const LATE: &str = "an ownkey-file comment must come before the first statement.";

/// New values, in the order of `OVERRIDABLE`.
#[derive(Clone, Copy, Default)]
pub struct Changes([Option<&'static str>; 3]);

impl Changes {
    pub fn apply(self, policy: Policy) -> Policy {
        let [loops, lookups, order] = self.0;
        Policy {
            loops: loops.unwrap_or(policy.loops),
            lookups: lookups.unwrap_or(policy.lookups),
            order: order.unwrap_or(policy.order),
        }
    }

    fn add(&mut self, later: Changes) {
        self.0 = std::array::from_fn(|index| later.0[index].or(self.0[index]));
    }
}

#[derive(Default)]
pub struct Overrides {
    /// What the `ownkey-file` comments set.
    pub file: Changes,
    /// By the position of the code that follows.
    nodes: BTreeMap<BytePos, NodeOverride>,
}

struct NodeOverride {
    start: BytePos,
    changes: Changes,
    /// It stays after that, since SWC may have copied its node.
    claimed: bool,
}

impl Overrides {
    /// `first_statement` is the position before which file comments must stand.
    pub fn new(comments: &[Comment], first_statement: BytePos) -> Result<Self, Problem> {
        let mut overrides = Self::default();
        for comment in comments {
            let Some((scope, text)) = split_override(comment.text) else { continue };
            let changes = match scope {
                "" | "-file" => parse_changes(text),
                _ => Err(format!(
                    "unknown comment \"ownkey{scope}\". Valid comments: ownkey, ownkey-file."
                )),
            }
            .map_err(|cause| (comment.start, cause))?;
            if scope.is_empty() {
                let first = NodeOverride { start: comment.start, changes, claimed: false };
                overrides.nodes.entry(comment.next).or_insert(first).changes.add(changes);
            } else if comment.start < first_statement {
                overrides.file.add(changes);
            } else {
                return Err((comment.start, LATE.into()));
            }
        }
        Ok(overrides)
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// What the comments directly before this position set, if there are any.
    pub fn claim(&mut self, start: BytePos) -> Option<Changes> {
        let found = self.nodes.get_mut(&start)?;
        found.claimed = true;
        Some(found.changes)
    }

    /// Refuses a comment that applies to nothing, since its author believes that it has an effect.
    /// `was_stripped` says whether the host has removed the code at a position.
    pub fn reject_unclaimed(&self, was_stripped: impl Fn(BytePos) -> bool) -> Result<(), Problem> {
        match self.nodes.iter().find(|(next, each)| !each.claimed && !was_stripped(**next)) {
            Some((_, each)) => Err((each.start, MISPLACED.into())),
            None => Ok(()),
        }
    }
}

/// Whether this comment's text belongs to the node after it.
pub fn is_node_override(text: &str) -> bool {
    split_override(text).is_some_and(|(scope, _)| scope.is_empty())
}

/// What follows "ownkey" in the comment's name, and the text after the colon.
fn split_override(comment: &str) -> Option<(&str, &str)> {
    let named = comment.trim_start_matches(|c: char| c.is_whitespace() || c == '*');
    let (scope, text) = named.strip_prefix("ownkey")?.split_once(':')?;
    let scope = scope.trim_end();
    let is_word = scope.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    (scope.is_empty() || (scope.starts_with('-') && is_word)).then_some((scope, text))
}

/// The settings after the colon, or what is wrong with them.
fn parse_changes(text: &str) -> Result<Changes, String> {
    let all = text.split_whitespace().filter(|word| word.chars().any(|c| c != '*'));
    let words: Vec<&str> = all.take_while(|word| *word != "--").collect();
    match words[..] {
        ["off"] => return Ok(Changes([Some("off"), Some("off"), None])),
        [] => return Err(expected("nothing")),
        _ => {}
    }

    let mut changes = Changes::default();
    for word in words {
        let (name, value) =
            word.split_once('=').ok_or_else(|| expected(&Value::from(word).to_string()))?;
        let index = OVERRIDABLE.iter().position(|option| *option == name);
        let slot = &mut changes.0[index.ok_or_else(|| unknown_option(name, &OVERRIDABLE))?];
        if slot.is_some() {
            return Err(format!("\"{name}\" is set twice."));
        }
        *slot = Some(valid_value(name, &value.into())?);
    }
    Ok(changes)
}

fn expected(found: &str) -> String {
    format!(
        "expected \"off\" alone or settings such as \"loops=inherited\", found {found}. \
         A reason goes after \" -- \"."
    )
}
