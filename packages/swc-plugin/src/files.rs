//! Decides which files `include` and `exclude` select.

use std::collections::BTreeSet;

use fast_glob::glob_match;

use crate::options::Settings;

/// The file's full path, as Babel would give it. SWC calls code without a file name `<anon>`.
pub fn absolute(name: &str, cwd: &str) -> Option<String> {
    if name.is_empty() || name.starts_with('<') {
        return None;
    }
    if cwd.is_empty() || is_absolute(&forward_slashes(name)) {
        return Some(name.into());
    }
    let separator = if cwd.starts_with('/') { '/' } else { '\\' };
    let mut parts: Vec<&str> = cwd.trim_end_matches(separator).split(separator).collect();
    for part in name.split(['/', separator]) {
        match part {
            "" | "." => {}
            ".." => parts.truncate((parts.len() - 1).max(1)),
            _ => parts.push(part),
        }
    }
    Some(parts.join(&separator.to_string()))
}

/// Whether the plugin transforms this file. Code without a file name matches no glob.
pub fn is_selected(settings: &Settings, filename: Option<&str>, cwd: &str) -> bool {
    let matches = |globs: &Vec<String>| filename.is_some_and(|name| matches_any(globs, name, cwd));
    settings.include.as_ref().is_none_or(matches) && !settings.exclude.as_ref().is_some_and(matches)
}

/// Globs are relative to `cwd` unless absolute. One that names a folder matches all inside it,
/// and one without a slash matches at any depth.
fn matches_any(globs: &[String], filename: &str, cwd: &str) -> bool {
    let path = forward_slashes(filename);
    let base = format!("{}/", forward_slashes(cwd).trim_end_matches('/'));
    let relative = path.strip_prefix(&base).unwrap_or(&path);
    globs.iter().any(|written| {
        let glob = forward_slashes(written);
        let glob = glob.strip_suffix('/').unwrap_or(&glob);
        let anchored = if glob.contains('/') {
            // A leading "!" is part of a name, not a negation.
            let escape = if glob.starts_with('!') { "\\" } else { "" };
            format!("{escape}{}", glob.strip_prefix("./").unwrap_or(glob))
        } else {
            format!("**/{glob}")
        };
        let subject = if is_absolute(glob) { &path } else { relative };
        is_match(&anchored, subject) || is_match(&format!("{anchored}/**"), subject)
    })
}

/// The matcher reads bytes, so for `?` and `[...]` to take a whole letter, each gets one byte.
fn is_match(glob: &str, path: &str) -> bool {
    let wide: BTreeSet<u16> =
        glob.encode_utf16().chain(path.encode_utf16()).filter(|unit| *unit > 127).collect();
    let narrow = |text: &str| -> Option<Vec<u8>> {
        let byte =
            |unit: u16| u8::try_from(usize::from(unit.min(128)) + wide.range(..unit).count()).ok();
        text.encode_utf16().map(byte).collect()
    };
    narrow(glob)
        .zip(narrow(path))
        .map_or_else(|| glob_match(glob, path), |(glob, path)| glob_match(glob, path))
}

fn forward_slashes(path: &str) -> String {
    path.replace('\\', "/")
}

fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/', ..] | [b'A'..=b'Z' | b'a'..=b'z', b':', b'/', ..])
}
