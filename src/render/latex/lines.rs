//! A cell in typewriter type, measured and broken into lines.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::text::tex::read::{BREAK_AT_SPACE, BREAK_IN_WORD};
use crate::text::tex::{Piece, pieces};
use crate::text::visible;

/// The width of a typewriter letter. Every width here is in tenths of it.
pub(super) const LETTER: usize = 10;

const INDENT: (&str, usize) = ("\\hspace*{.5em}", LETTER);

/// Whether a line may end before a glyph, from the worst place to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Punctuation,
    Space,
    /// A space after a comma, or before `&&`, `||` or `|`.
    Clause,
    /// A space after a semicolon.
    Statement,
}

struct Glyph {
    tex: String,
    width: usize,
    gap: Gap,
    /// The number of brackets that are open before it.
    depth: usize,
}

pub(super) struct Line {
    pub tex: String,
    pub width: usize,
    /// What parts it from the line above.
    pub break_above: &'static str,
}

pub(super) struct TypedCell {
    paragraphs: Vec<Vec<Glyph>>,
    /// Code has a statement to a line, and an indent where a statement goes on.
    is_code: bool,
}

impl TypedCell {
    pub fn new(text: &str, is_code: bool) -> Self {
        let mut paragraphs = Vec::new();
        for line in text.lines() {
            paragraphs.push(Vec::new());
            for glyph in glyphs(&visible(line)) {
                match paragraphs.last_mut() {
                    Some(last) if !is_code || glyph.gap != Gap::Statement => last.push(glyph),
                    _ => paragraphs.push(Vec::new()),
                }
            }
        }
        Self { paragraphs, is_code }
    }

    /// Its width if nothing is wrapped.
    pub fn width(&self) -> usize {
        self.paragraphs.iter().map(|glyphs| width(glyphs)).max().unwrap_or(0)
    }

    /// The least width at which no word is broken.
    pub fn word_width(&self) -> usize {
        let indent = if self.is_code { INDENT.1 } else { 0 };
        let words = self.paragraphs.iter().flat_map(|all| all.chunk_by(|_, b| b.gap == Gap::None));
        let widest = words.map(|word| width(without_space(word))).max().unwrap_or(0);
        self.width().min(widest + indent)
    }

    pub fn lines(&self, room: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        for paragraph in &self.paragraphs {
            let (mut rest, mut indent, mut break_above) = (&paragraph[..], ("", 0), BREAK_AT_SPACE);
            loop {
                let (line, after) = rest.split_at(line_end(rest, room.saturating_sub(indent.1)));
                let mut tex = indent.0.to_owned() + &line.iter().map(|glyph| &glyph.tex).join("");
                if tex.trim().is_empty() {
                    // TeX refuses to end a line that has not begun.
                    tex += "\\mbox{}";
                }
                lines.push(Line { tex, width: indent.1 + width(line), break_above });
                rest = without_space(after);
                break_above = if rest.len() < after.len() { BREAK_AT_SPACE } else { BREAK_IN_WORD };
                indent = if self.is_code { INDENT } else { indent };
                if rest.is_empty() {
                    break;
                }
            }
        }
        lines
    }
}

fn width(glyphs: &[Glyph]) -> usize {
    glyphs.iter().map(|glyph| glyph.width).sum()
}

fn without_space(glyphs: &[Glyph]) -> &[Glyph] {
    match glyphs {
        [first, rest @ ..] if first.gap >= Gap::Space => rest,
        _ => glyphs,
    }
}

/// How many glyphs go on the next line. Once it is a third full, the sense decides where it ends.
fn line_end(glyphs: &[Glyph], room: usize) -> usize {
    let mut used = 0;
    let mut best = None;
    for (at, glyph) in glyphs.iter().enumerate() {
        if at > 0 {
            let is_gap = glyph.gap != Gap::None;
            let sense = (glyph.gap >= Gap::Space, std::cmp::Reverse(glyph.depth), glyph.gap);
            best = best.max(Some((is_gap, (is_gap && 3 * used >= room).then_some(sense), at)));
        }
        used += glyph.width;
        if used > room
            && let Some((.., end)) = best
        {
            return end;
        }
    }
    glyphs.len()
}

fn glyphs(text: &str) -> Vec<Glyph> {
    let (mut glyphs, mut rest) = (Vec::new(), text);
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    for (typed, piece) in pieces(text) {
        let before = &text[..text.len() - rest.len()];
        rest = &rest[typed.len()..];
        let gap = match typed {
            _ if is_quoted => Gap::None,
            " " if depth == 0 && before.ends_with(';') && !before.ends_with(" ;") => Gap::Statement,
            " " if before.ends_with(',') || rest.starts_with(['&', '|']) => Gap::Clause,
            " " => Gap::Space,
            _ if before.ends_with([',', '|']) && typed != "|" => Gap::Punctuation,
            "(" if before.ends_with([')', '*', '?']) => Gap::Punctuation,
            _ => Gap::None,
        };
        let width = widest(typed, &piece);
        let tex = match typed {
            // The typewriter font has these, but in some encodings two of them are a ligature.
            "<" | ">" | "-" | "," if rest.starts_with(typed) => format!("{typed}{{}}"),
            "<" | ">" | "-" | "|" | "[" | "]" => typed.into(),
            _ => piece.in_text(),
        };
        glyphs.push(Glyph { tex, width, gap, depth });
        match typed {
            "\"" if !is_escaped => is_quoted = !is_quoted,
            "(" | "[" | "{" if !is_quoted => depth += 1,
            ")" | "]" | "}" if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = typed == "\\" && !is_escaped;
    }
    glyphs
}

/// A bound on the width of a piece at every size. Signs are widest, for their size, in small type.
fn widest(typed: &str, piece: &Piece) -> usize {
    match piece {
        _ if typed.is_ascii() => LETTER,
        Piece::Script(_, tex) => {
            2 + tex.chars().map(|c| if c.is_ascii_digit() { 10 } else { 17 }).sum::<usize>()
        }
        Piece::Math(_) if "∅ε·′".contains(typed) => 12,
        Piece::Math(_) if typed.starts_with(|c| ('α'..='ω').contains(&c)) => 16,
        Piece::Math(_) if typed.starts_with(|c| ('⟵'..='⟿').contains(&c)) => 44,
        Piece::Math(_) if "⋯⋱≔∑∏∐⊨⊭⋈‴".contains(typed) => 32,
        Piece::Math(_) => 22,
        Piece::Text(tex) if tex == typed => LETTER * typed.width().max(1),
        Piece::Text(tex) if tex.contains("U+") => 10 * LETTER,
        Piece::Text(tex) if tex.contains("textrm") || "ĲĳĿŀŉ".contains(typed) => 22,
        Piece::Text(_) if typed.starts_with(char::is_alphabetic) => LETTER + 1,
        Piece::Text(_) if "␣□¢".contains(typed) => 13,
        Piece::Text(_) => 30,
    }
}
