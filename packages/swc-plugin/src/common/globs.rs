//! The glob grammar of docs/options.md. It is written out here and in packages/common, because no
//! two libraries agree on it. A property test holds the two to the same answers.

const SEPARATORS: [char; 2] = ['/', '\\'];

/// The sign that opens a list of alternatives, the one between them, and the one that closes it.
const GROUPS: [&[u8; 3]; 2] = [b"{,}", b"(|)"];

/// The last glob that matches decides, and one that starts with `!` says no. `if_only_negated` is
/// the answer for other files when every glob starts so.
pub fn matches_globs(
    globs: &[&str],
    path: &[String],
    folder: &[String],
    if_only_negated: bool,
) -> bool {
    let is_negated = |glob: &&str| glob.starts_with('!');
    let decisive = globs.iter().rfind(|glob| {
        let alternatives = alternatives_of(glob.strip_prefix('!').unwrap_or(glob));
        alternatives.iter().any(|each| matches_path(each, path, folder))
    });
    match decisive {
        Some(glob) => !is_negated(glob),
        None => if_only_negated && !globs.is_empty() && globs.iter().all(is_negated),
    }
}

/// The names in a path, with `\` as a separator too, and without the `\\?\` of Windows.
pub fn segments_of(path: &str) -> Vec<String> {
    let plain = [r"\\?\UNC\", r"\\?\"].iter().find_map(|prefix| path.strip_prefix(prefix));
    let mut path = plain.unwrap_or(path).to_string();
    if matches!(path.as_bytes(), [b'a'..=b'z', b':', ..]) {
        path[..1].make_ascii_uppercase();
    }
    path.split(SEPARATORS).filter(|name| !matches!(*name, "" | ".")).map(String::from).collect()
}

/// How many leading names two paths have in common.
pub fn shared_depth(path: &[String], folder: &[String]) -> usize {
    path.iter().zip(folder).take_while(|(a, b)| a == b).count()
}

pub fn is_absolute(path: &str) -> bool {
    matches!(
        path.as_bytes(),
        [b'/' | b'\\', ..] | [b'A'..=b'Z' | b'a'..=b'z', b':', b'/' | b'\\', ..]
    )
}

/// Whether the glob matches at any depth: it has no slash, or starts with `**`.
fn floats(glob: &str) -> bool {
    let mut names = glob.split(SEPARATORS);
    let first = names.next().unwrap_or_default();
    !is_absolute(glob)
        && !matches!(first, "." | "..")
        && (first == "**" || names.all(str::is_empty))
}

/// `a.{js,ts}` and `a.(js|ts)` both give `a.js` and `a.ts`. `(admin)` has no list, and stays.
pub fn alternatives_of(glob: &str) -> Vec<String> {
    let bytes = glob.as_bytes();
    let Some(cuts) = offsets(bytes, 0).find_map(|start| cuts_of_group(bytes, start)) else {
        return vec![glob.into()];
    };
    let (before, after) = (&glob[..cuts[0]], &glob[cuts[cuts.len() - 1] + 1..]);
    let whole = |pair: &[usize]| [before, &glob[pair[0] + 1..pair[1]], after].concat();
    cuts.windows(2).flat_map(|pair| alternatives_of(&whole(pair))).collect()
}

/// The offsets from `start` on, less the inside of each `[,]`, which makes any sign a plain one.
fn offsets(glob: &[u8], start: usize) -> impl Iterator<Item = usize> {
    let step = |at: &usize| match glob.get(*at..)? {
        [b'[', ..=b'~', b']', ..] => Some(at + 3),
        _ => Some(at + 1),
    };
    std::iter::successors(Some(start), step).take_while(|at| *at < glob.len())
}

/// The offsets of the signs of the list that opens at `start`, if one does.
fn cuts_of_group(glob: &[u8], start: usize) -> Option<Vec<usize>> {
    let [open, between, close] = **GROUPS.iter().find(|signs| signs[0] == glob[start])?;
    let (mut cuts, mut depth) = (vec![start], 0);
    for at in offsets(glob, start) {
        depth += i32::from(glob[at] == open) - i32::from(glob[at] == close);
        if depth == 0 || (depth == 1 && glob[at] == between) {
            cuts.push(at);
        }
        if depth == 0 {
            return (cuts.len() > 2).then_some(cuts);
        }
    }
    None
}

fn matches_path(glob: &str, path: &[String], folder: &[String]) -> bool {
    let mut depth = if is_absolute(glob) { 0 } else { folder.len() };
    let mut patterns = Vec::new();
    for name in segments_of(glob) {
        if name != ".." {
            patterns.push(name);
        } else if patterns.pop().is_none() {
            depth = depth.saturating_sub(1);
        }
    }
    let shared = shared_depth(path, folder);
    if floats(glob) {
        // For a file outside the project, the folders that also hold the project do not count.
        patterns.insert(0, "**".into());
        return !glob.is_empty() && starts_with(&path[shared..], &patterns);
    }
    shared >= depth && starts_with(&path[depth..], &patterns)
}

/// Matching the start is enough, since a glob that names a folder matches all inside it.
fn starts_with(path: &[String], patterns: &[String]) -> bool {
    let Some((pattern, rest)) = patterns.split_first() else { return true };
    if pattern == "**" {
        return (0..=path.len()).any(|skipped| starts_with(&path[skipped..], rest));
    }
    let characters = |text: &str| Vec::from_iter(text.chars());
    path.first().is_some_and(|name| matches_name(&characters(pattern), &characters(name)))
        && starts_with(&path[1..], rest)
}

pub fn matches_name(pattern: &[char], name: &[char]) -> bool {
    let Some((&sign, rest)) = pattern.split_first() else { return name.is_empty() };
    if sign == '*' {
        return (0..=name.len()).any(|skipped| matches_name(rest, &name[skipped..]));
    }
    let Some((&character, name)) = name.split_first() else { return false };
    // A bracket also stands for itself, so `[id]` matches the folder of a Next.js route.
    if (sign == '?' || sign == character) && matches_name(rest, name) {
        return true;
    }
    let is_negated = matches!(rest, ['!' | '^', ..]);
    let set = &rest[usize::from(is_negated)..];
    let end = (1..set.len()).find(|at| sign == '[' && set[*at] == ']');
    end.is_some_and(|end| {
        is_in_set(&set[..end], character) != is_negated && matches_name(&set[end + 1..], name)
    })
}

fn is_in_set(set: &[char], character: char) -> bool {
    match set {
        [low, '-', high, rest @ ..] => {
            (*low..=*high).contains(&character) || is_in_set(rest, character)
        }
        [one, rest @ ..] => *one == character || is_in_set(rest, character),
        [] => false,
    }
}
