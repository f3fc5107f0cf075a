//! What core tells this twin when it runs it directly, and what the twin tells it in return.

use serde_json::{Value, json};
use swc_core::common::BytePos;

use super::errors::Position;

/// How a file gets its helpers. With `Unbound` it only uses their names, and the caller must add
/// the declarations. With `Global` the Node hook has declared them, once for all files.
#[derive(Clone, Copy, PartialEq)]
pub enum Loader {
    Import,
    Require,
    Unbound,
    Global,
    Inline,
}

/// What the names of global helpers start with. No file is ever given this prefix for its own.
pub const GLOBAL_PREFIX: &str = "_ownkey0_";

/// In the order of `Loader`.
const LOADERS: [(&str, Loader); 5] = [
    ("import", Loader::Import),
    ("require", Loader::Require),
    ("unbound", Loader::Unbound),
    ("global", Loader::Global),
    ("inline", Loader::Inline),
];

#[derive(Clone, Copy)]
pub struct Request {
    /// How a file that is no ES module gets imported helpers. By default its text decides.
    pub script_loader: Option<Loader>,
}

/// Core adds the key `$driver` to the options.
pub fn take_request(options: &mut Value) -> Option<Request> {
    let given = options.as_object_mut()?.remove("$driver")?;
    let found = LOADERS.iter().find(|(name, _)| given["scriptLoader"] == *name);
    Some(Request { script_loader: found.map(|(_, loader)| *loader) })
}

/// What the twin did to a file.
pub struct Outcome {
    /// The start and the construct of each site that got a guard.
    pub sites: Vec<(BytePos, &'static str)>,
    /// With none of these and no site, the file is unchanged.
    pub helpers: Vec<&'static str>,
    pub loader: Loader,
    pub prefix: String,
}

impl Outcome {
    pub fn to_json(&self, position: impl Fn(BytePos) -> Position) -> String {
        let sites = Vec::from_iter(self.sites.iter().map(|(start, construct)| {
            let Position { line, column } = position(*start);
            format!(r#"{{"line":{line},"column":{column},"construct":"{construct}"}}"#)
        }));
        let (sites, helpers) = (sites.join(","), json!(self.helpers));
        let (loader, prefix) = (LOADERS[self.loader as usize].0, &self.prefix);
        format!(
            r#"{{"sites":[{sites}],"helpers":{helpers},"loader":"{loader}","prefix":"{prefix}"}}"#
        )
    }
}
