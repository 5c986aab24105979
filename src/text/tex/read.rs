//! The way back from our TeX to characters, so that a table reads as it was written.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::signs::{self, Mode};
use super::write::latex;
use crate::algebra::chars::is_invisible;

/// What stands between two lines of a cell, in place of a space.
pub(crate) const BREAK_AT_SPACE: &str = "\\newline ";
/// The same, within a word.
pub(crate) const BREAK_IN_WORD: &str = "\\nobreak\\newline ";

/// The comment above a `tabular` that has the next rows of the one before it.
pub(crate) const MORE_ROWS: &str = "% More rows of the same table.\n";
/// The comment above one that begins again at the first row, with the next columns.
pub(crate) const MORE_COLUMNS: &str = "% More columns of the same table.\n";

/// The TeX of each character beyond ASCII that is not written as itself.
static SPELLINGS: LazyLock<FxHashMap<String, char>> = LazyLock::new(|| {
    let accented = ('Ā'..='ɏ').chain('Ά'..='ϔ').chain('Ḁ'..='ῼ');
    let mut spellings = FxHashMap::default();
    for c in signs::all().map(|sign| sign.0).chain(accented).filter(|&c| !is_invisible(c)) {
        let tex = latex(&c.to_string());
        if tex.ends_with('}') {
            spellings.entry(tex).or_insert(c);
        }
    }
    spellings
});

/// No spelling is longer than this.
const LONGEST: usize = 80;

/// The characters whose TeX begins `tex`, and what follows.
pub(crate) fn characters(tex: &str) -> Option<(String, &str)> {
    if !tex.starts_with('\\') && !tex.starts_with("{\\") {
        return None;
    }
    for (line_break, text) in [(BREAK_AT_SPACE, " "), (BREAK_IN_WORD, "")] {
        if let Some(rest) = tex.strip_prefix(line_break) {
            return Some((text.into(), rest));
        }
    }
    let mut ends = tex[..tex.floor_char_boundary(LONGEST)].match_indices('}');
    let single = ends.find_map(|(at, _)| Some((SPELLINGS.get(&tex[..=at])?, &tex[at + 1..])));
    single.map(|(c, rest)| (c.to_string(), rest)).or_else(|| script(tex))
}

fn script(tex: &str) -> Option<(String, &str)> {
    let tex = tex.strip_prefix("\\ensuremath{{}")?;
    let (mode, mut rest) = match tex.strip_prefix("_{") {
        Some(rest) => (Mode::Subscript, rest),
        None => (Mode::Superscript, tex.strip_prefix("^{")?),
    };
    let mut text = String::new();
    while !rest.starts_with("}}") {
        let (c, _, tex) = signs::all().find(|sign| sign.1 == mode && rest.starts_with(sign.2))?;
        text.push(c);
        rest = &rest[tex.len()..];
    }
    Some((text, &rest[2..]))
}

/// The sign that a command such as `vdash` stands for.
pub(crate) fn sign(command: &str) -> Option<char> {
    SPELLINGS.get(&format!("\\ensuremath{{\\{command}}}")).copied()
}

/// Whether `c` has a spelling of its own. TeX has one glyph for ≤ and ⩽, for example.
pub(crate) fn comes_back(c: char) -> bool {
    if c.is_ascii() {
        return true;
    }
    let tex = latex(&c.to_string());
    tex.chars().eq([c]) || SPELLINGS.get(&tex) == Some(&c)
}
