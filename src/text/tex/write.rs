//! The user's text in TeX's text mode.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::signs::{self, ACCENTS, Mode};
use crate::algebra::chars::is_invisible;

/// TeX nests a group for each accent, and has room for only so many.
const MOST_ACCENTS: usize = 4;

/// A longer run is set in parts, so that a line can end between them.
const LONGEST_SCRIPT: usize = 12;

const LONGEST_WHOLE_WORD: usize = 45;

/// A letter with its accents, or a run of raised or lowered characters.
pub(crate) enum Piece {
    Text(String),
    Math(String),
    /// `_` or `^`, and what follows it.
    Script(char, String),
}

impl Piece {
    pub fn in_text(self) -> String {
        match self {
            Self::Text(tex) => tex,
            Self::Math(tex) => format!("\\ensuremath{{{tex}}}"),
            Self::Script(sign, tex) => format!("\\ensuremath{{{{}}{sign}{{{tex}}}}}"),
        }
    }
}

/// Text for pdflatex with no package. A script that it lacks stays as it is: see [`engine_note`].
pub(crate) fn latex(text: &str) -> String {
    pieces(text).map(|(_, piece)| piece.in_text()).collect()
}

/// The same for a paragraph, in which a word that could pass the margin may break.
pub(crate) fn prose(text: &str) -> String {
    let word = |word: &str| match word.chars().count() > LONGEST_WHOLE_WORD {
        true => {
            let glyphs = pieces(word).map(|(_, piece)| piece.in_text()).collect_vec();
            // TeX reads only so long a line, so each part has one of its own.
            glyphs.chunks(8).map(<[_]>::concat).join("\\hfil\\penalty0\\hfilneg\n")
        }
        false => latex(word),
    };
    text.split(' ').map(word).join(" ")
}

/// A comment line to put above `tex` if pdflatex cannot set it, and otherwise `""`.
pub(crate) fn engine_note(tex: &str) -> &'static str {
    if tex.chars().all(|c| c <= 'ÿ') {
        return "";
    }
    "% pdflatex lacks some of these characters: use LuaLaTeX or XeLaTeX, with a font that has them.\n"
}

/// Each piece of `text`, after the characters that it sets.
pub(crate) fn pieces(mut text: &str) -> impl Iterator<Item = (&str, Piece)> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let mode = |c| signs::find(c).map(|(mode, _)| mode);
        let script = match mode(first) {
            Some(Mode::Subscript) => Some('_'),
            Some(Mode::Superscript) => Some('^'),
            _ => None,
        };
        let mut length = 0;
        let rest = text[first.len_utf8()..].trim_start_matches(|c| match script {
            Some(_) => {
                length += 1;
                length < LONGEST_SCRIPT && mode(c) == mode(first)
            }
            None => is_combining_mark(c) && !first.is_whitespace(),
        });
        let typed = &text[..text.len() - rest.len()];
        text = rest;
        let piece = match script {
            Some(sign) => {
                Piece::Script(sign, typed.chars().filter_map(signs::find).map(|s| s.1).collect())
            }
            None => letter(first, &typed[first.len_utf8()..]),
        };
        Some((typed, piece))
    })
}

fn letter(base: char, marks: &str) -> Piece {
    if marks.is_empty()
        && let Some(piece) = character(base)
    {
        return piece;
    }
    accented([base].into_iter().chain(marks.chars()).nfd()).unwrap_or_else(|| {
        let base = character(base).map_or_else(|| base.into(), Piece::in_text);
        Piece::Text(base + marks)
    })
}

fn in_t1(tex: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{tex}}}")
}

fn character(c: char) -> Option<Piece> {
    Some(Piece::Text(match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        // Braces stop ligatures, and stop a bracket from being read as an option.
        '[' | ']' | '-' | '`' => format!("{{{c}}}"),
        ' '..='~' => c.into(),
        _ => match signs::find(c) {
            Some((Mode::Math, tex)) => return Some(Piece::Math(tex.into())),
            Some((Mode::Text, tex)) => tex.into(),
            Some((Mode::T1, tex)) => in_t1(tex),
            None if ('À'..='ÿ').contains(&c) => c.into(),
            None if c <= 'ÿ' || is_invisible(c) => {
                format!("\\ensuremath{{\\langle}}U+{:04X}\\ensuremath{{\\rangle}}", c as u32)
            }
            _ => return None,
        },
    }))
}

/// A letter under its marks, if TeX has them all.
fn accented(mut chars: impl Iterator<Item = char>) -> Option<Piece> {
    let base = chars.next()?;
    let accent = |mark| ACCENTS.iter().find(|accent| accent.0 == mark);
    let accents = chars.map(accent).collect::<Option<Vec<_>>>()?;
    if accents.len() > MOST_ACCENTS {
        return None;
    }
    let has = |mark| accents.iter().any(|accent| accent.0 == mark);
    let is_covered = accents.iter().any(|accent| accent.0 < '\u{316}');
    let cover = |tex, accent: &&(_, _, &str)| format!("\\{}{{{tex}}}", accent.2);
    let in_formula = |tex| Piece::Math(accents.iter().fold(tex, cover));
    let bare = match character(base)? {
        Piece::Text(_) if is_covered && "ij".contains(base) => format!("\\{base}"),
        Piece::Text(tex) if tex.chars().eq([base]) || "ıȷœŒ".contains(base) => tex,
        // A formula's accent goes over anything.
        _ if accents.iter().any(|accent| accent.2.is_empty()) => return None,
        Piece::Text(tex) => return Some(in_formula(format!("\\mbox{{{tex}}}"))),
        Piece::Math(tex) | Piece::Script(_, tex) => return Some(in_formula(tex)),
    };
    let tex = match accents[..] {
        // An accent of text mode cannot stand on another.
        [first, second] if first.0 < '\u{316}' && !second.2.is_empty() => {
            format!("\\ensuremath{{\\{}{{\\mbox{{\\{}{{{bare}}}}}}}}}", second.2, first.1)
        }
        _ => accents.iter().rev().fold(bare, |tex, accent| format!("\\{}{{{tex}}}", accent.1)),
    };
    Some(Piece::Text(if has('\u{328}') {
        in_t1(&tex)
    } else if has('\u{307}') || has('\u{30b}') {
        // The typewriter font has other signs in the places of these two.
        format!("\\textrm{{{tex}}}")
    } else {
        tex
    }))
}
