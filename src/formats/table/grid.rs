//! From text to rows of cells, each of which knows its place in the text.

use std::ops::Range;

use super::{markup, tex};
use crate::signs::is_space;
use crate::text::{Source, plain_form};

pub(super) const BOX_BARS: &str = "│║┃┆┊╎¦｜";

#[derive(Clone, Debug, Default)]
pub(super) struct GridCell {
    /// Without padding, markup, or the quotes of CSV.
    pub text: String,
    pub span: Range<usize>,
}

/// What stands between two cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    /// Bars, `&` or tags.
    Ruled,
    Tabs,
    Csv,
    Spaces,
    /// Two spaces or more, so that a cell may hold single ones.
    Gaps,
}

/// Every row that holds something, titles included.
pub(super) struct Grid<'a> {
    pub source: Source<'a>,
    pub style: Separator,
    pub rows: Vec<Vec<GridCell>>,
}

/// Each way to cut the text into cells, the least doubtful first.
pub(super) fn grids(source: Source<'_>) -> impl Iterator<Item = Grid<'_>> {
    type Cut = fn(Source) -> Vec<Vec<GridCell>>;
    let cuts: [(Separator, Cut); 8] = [
        (Separator::Ruled, tex::rows),
        (Separator::Ruled, markup::html_rows),
        (Separator::Ruled, between_bars),
        (Separator::Tabs, |source| separated(source, '\t')),
        (Separator::Csv, |source| separated(source, ';')),
        (Separator::Csv, |source| separated(source, ',')),
        (Separator::Spaces, |source| aligned(source, 1)),
        (Separator::Gaps, |source| aligned(source, 2)),
    ];
    cuts.into_iter().map(move |(style, cut)| {
        let mut rows = cut(source);
        rows.retain(|row| row.iter().any(|cell| !cell.text.is_empty()));
        Grid { source, style, rows }
    })
}

impl GridCell {
    /// The cell that stands at `raw`, a slice of the source, and says `text`.
    pub fn new(source: Source, raw: &str, text: &str) -> Self {
        let text = text.trim_matches(is_space).chars().map(plain_character).collect();
        Self { text, span: source.span(raw.trim_matches(is_space)) }
    }

    fn typed(source: Source, raw: &str) -> Self {
        Self::new(source, raw, &tex::within_text(raw))
    }
}

/// Undoes what a word processor does. Its Symbol and Wingdings fonts paste as private characters.
pub(super) fn plain_character(c: char) -> char {
    match c {
        '\u{f0e0}' | '\u{f0e8}' | '\u{f0ae}' => '→',
        '\u{f0df}' | '\u{f0ac}' => '←',
        '\u{f0c6}' => '∅',
        '\u{f064}' => 'δ',
        '\u{f065}' => 'ε',
        '\u{f06c}' => 'λ',
        _ => plain_form(c),
    }
}

fn is_bar(c: char) -> bool {
    c == '|' || BOX_BARS.contains(c)
}

fn is_rule(line: &str) -> bool {
    let is_drawn = |c: char| ('\u{2500}'..='\u{257f}').contains(&c);
    let has_stroke = ["--", "==", "__", "—", "─", "━", "═", ":-", "-:", "|-|", "| - |"];
    line.chars().all(|c| is_space(c) || is_drawn(c) || "-=_+|:—–".contains(c))
        && has_stroke.iter().any(|stroke| line.contains(stroke))
}

fn lines(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.text.lines().filter(|line| !is_rule(line) && !line.trim_start().starts_with("```"))
}

/// The characters of `line` that are outside quotes, and outside brackets too if `grouped`.
/// A quote or a bracket that is never closed is an ordinary character.
pub(super) fn outside(line: &str, grouped: bool) -> Vec<(usize, char)> {
    let (mut seen, mut open) = (Vec::new(), Vec::new());
    let (mut quote, mut escaped) = (None, false);
    for (at, c) in line.char_indices() {
        seen.push((at, c));
        let is_alone = line[at + c.len_utf8()..].starts_with([' ', '\t', ',', ';']);
        match (quote, c) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), '\\') => escaped = true,
            (Some(start), '"') => {
                seen.truncate(start);
                quote = None;
            }
            (Some(_), _) => {}
            (None, '"') => quote = Some(seen.len()),
            (None, '(' | '[') if grouped && !is_alone => open.push(seen.len()),
            (None, '{' | '⟨') if grouped && !line[at..].starts_with("{,") => {
                open.push(seen.len())
            }
            (None, ')' | ']' | '}' | '⟩') => seen.truncate(open.pop().unwrap_or(seen.len())),
            _ => {}
        }
    }
    seen
}

/// The parts of `line` between the separators that are among `candidates`.
pub(super) fn split(
    line: &str,
    candidates: Vec<(usize, char)>,
    is_separator: impl Fn(char) -> bool,
) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, c) in candidates.into_iter().filter(|&(_, c)| is_separator(c)) {
        parts.push(&line[start..at]);
        start = at + c.len_utf8();
    }
    parts.push(&line[start..]);
    parts
}

fn between_bars(source: Source) -> Vec<Vec<GridCell>> {
    let is_drawn = source.text.contains(|c| BOX_BARS.contains(c));
    if !is_drawn && !source.text.contains('|') {
        return Vec::new();
    }
    let is_markdown_rule = |line: &str| {
        is_rule(line) && line.contains('|') && !line.contains(['+', '=']) && !line.contains("||")
    };
    if source.text.lines().any(is_markdown_rule) {
        return lines(source).map(|line| markup::markdown_row(source, line)).collect();
    }
    let row = |line| {
        let mut parts = split(line, outside(line, false), |c| is_bar(c) && (c != '|') == is_drawn);
        // Two bars that touch are one double rule.
        let last = parts.len() - 1;
        let mut places = 0..;
        parts.retain(|part| [Some(0), Some(last)].contains(&places.next()) || !part.is_empty());
        parts.into_iter().map(|part| GridCell::typed(source, part)).collect()
    };
    lines(source).map(row).collect()
}

/// CSV and its kin. The csv crate tells no field's place, and would cut a bare `{p,q}` in two.
fn separated(source: Source, separator: char) -> Vec<Vec<GridCell>> {
    if !source.text.contains(separator) {
        return Vec::new();
    }
    let cell = |raw: &str| {
        let quoted = raw.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let text = quoted.map_or_else(|| raw.trim().into(), |text| text.replace("\"\"", "\""));
        // A spreadsheet's guard against formulas.
        let guarded = text
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(super::write::FORMULA_SIGNS) && !rest.ends_with('\''));
        GridCell::new(source, raw, &tex::within_text(guarded.unwrap_or(&text)))
    };
    let row = |line: &str| {
        // In CSV a backslash escapes nothing.
        let candidates = outside(&line.replace('\\', "/"), separator != '\t');
        split(line, candidates, |c| c == separator).into_iter().map(cell).collect()
    };
    lines(source).map(row).collect()
}

/// Cells with at least `gap` spaces between them. A bar counts as a wide space.
fn aligned(source: Source, gap: usize) -> Vec<Vec<GridCell>> {
    let row = |line: &str| {
        let mut spans: Vec<Range<usize>> = Vec::new();
        let words = split(line, outside(line, true), |c| is_space(c) || is_bar(c));
        for word in words.into_iter().filter(|word| !word.is_empty()) {
            let span = source.span(word);
            let continues = |last: &&mut Range<usize>| {
                let before = &source.text[last.start..last.end];
                let between = &source.text[last.end..span.start];
                let is_open_list = before.len() > 1 && before.ends_with(',');
                let is_open_formula = before.len() > 1
                    && before.len() < 100
                    && before.starts_with('$')
                    && before.matches('$').count() == 1;
                let is_narrow = between.chars().count() == 1 && !between.contains(is_bar);
                is_narrow && between != "\t" && (gap > 1 || is_open_list || is_open_formula)
            };
            match spans.last_mut().filter(continues) {
                Some(last) => last.end = span.end,
                None => spans.push(span),
            }
        }
        spans.into_iter().map(|span| GridCell::typed(source, &source.text[span])).collect()
    };
    lines(source).map(row).collect()
}
