//! The cells of a LaTeX table, and the TeX that people type in other tables.

use itertools::Itertools;

use super::grid::GridCell;
use crate::signs::{SUBSCRIPTS, Sign, greek_letter};
use crate::text::Source;
use crate::text::tex::read;

const ENVIRONMENTS: [&str; 5] = ["tabular", "array", "longtable", "tabularx", "tabular*"];

/// Commands that stand for a character.
const CHARACTERS: [(char, &str); 26] = [
    ('→', "rightarrow to longrightarrow Rightarrow textrightarrow mapsto triangleright rhd"),
    ('←', "leftarrow gets longleftarrow textleftarrow"),
    ('↔', "leftrightarrow"),
    ('\\', "textbackslash backslash setminus"),
    ('^', "textasciicircum"),
    ('~', "textasciitilde"),
    ('<', "textless"),
    ('>', "textgreater"),
    ('|', "textbar"),
    ('{', "lbrace"),
    ('}', "rbrace"),
    ('⟨', "langle"),
    ('⟩', "rangle"),
    ('\'', "prime"),
    ('—', "textemdash"),
    ('Σ', "Sigma"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('∪', "cup"),
    ('·', "cdot"),
    ('≤', "leq"),
    ('∞', "infty"),
    ('…', "ldots"),
    ('□', "Box square"),
    ('⊔', "sqcup textvisiblespace"),
    ('✓', "checkmark"),
];

/// Commands that say nothing, and how many of their arguments say nothing either.
const SILENT: [(usize, &str); 3] = [
    (
        0,
        "hline toprule midrule bottomrule text texttt textbf textit textrm textsf emph mathrm mathtt \
         mathbf mathit mathsf boldsymbol bm mbox ensuremath left right bf it tt rm quad qquad \
         centering endhead hfill",
    ),
    (1, "cline cmidrule phantom hphantom hspace rowcolor cellcolor color textcolor caption label"),
    (2, "multicolumn multirow rule"),
];

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// What follows the group in braces with which `text` begins, after any options.
fn after_argument(text: &str) -> &str {
    let text = after_option(text.trim_start());
    if !text.starts_with('{') {
        return text;
    }
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    });
    &text[end.map_or(text.len(), |end| end + 1)..]
}

/// What follows an option such as `[2pt]` or `[t]`.
fn after_option(text: &str) -> &str {
    let near = &text[..text.floor_char_boundary(16)];
    match near.strip_prefix('[').and_then(|near| near.split_once(']')) {
        Some((option, _)) => &text[option.len() + 2..],
        None => text,
    }
}

/// The rows of every table, so that a second one is noticed. The `\begin` may be left out.
pub(super) fn rows(source: Source) -> Vec<Vec<GridCell>> {
    // Each group of rows, and whether it has further columns of the table before it.
    let mut bands: Vec<(bool, Vec<_>)> = Vec::new();
    for (before, rest) in source.text.split("\\begin{").tuple_windows() {
        if let Some((name, rest)) = rest.split_once('}')
            && ENVIRONMENTS.contains(&name)
        {
            let has_width = name == "tabularx" || name == "tabular*";
            let body = after_argument(if has_width { after_argument(rest) } else { rest });
            let mut rows = body_rows(source, body.split("\\end{").next().unwrap_or(body));
            rows.retain(|row| row.iter().any(|cell| !cell.text.is_empty()));
            let says = |comment: &str| before.contains(comment.trim_end());
            match bands.last_mut() {
                Some((_, band)) if says(read::MORE_ROWS) && same_headings(band, &rows) => {
                    band.extend(rows.into_iter().skip(1));
                }
                _ => bands.push((says(read::MORE_COLUMNS), rows)),
            }
        }
    }
    let ends_row = |line: &str| line.contains(" & ") && line.contains(" \\\\");
    if bands.is_empty() && source.text.lines().filter(|line| ends_row(line)).count() > 1 {
        return body_rows(source, source.text);
    }
    let mut table: Vec<Vec<GridCell>> = Vec::new();
    for (has_more_columns, band) in bands {
        if has_more_columns && same_states(&table, &band) {
            for (row, more) in table.iter_mut().zip(band) {
                row.extend(more.into_iter().skip(1));
            }
        } else {
            table.extend(band);
        }
    }
    table
}

fn same_headings(a: &[Vec<GridCell>], b: &[Vec<GridCell>]) -> bool {
    let [a, b] = [a, b].map(|rows| rows.iter().take(1).flatten().map(|cell| &cell.text));
    a.eq(b)
}

/// Whether the rows of `b` go on from those of `a`, none of which is short of a cell.
fn same_states(a: &[Vec<GridCell>], b: &[Vec<GridCell>]) -> bool {
    let [left, right] = [a, b].map(|rows| rows.iter().map(|row| &row[0].text));
    left.eq(right) && a.iter().map(Vec::len).all_equal()
}

fn body_rows(source: Source, body: &str) -> Vec<Vec<GridCell>> {
    let cell =
        |raw: &str| GridCell::new(source, raw.trim().lines().last().unwrap_or(raw), &plain(raw));
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    let (mut start, mut rest) = (body, body);
    while let Some(at) = rest.find(['&', '\\', '%']) {
        let (raw, sign) = (&start[..start.len() - rest.len() + at], &rest[at..]);
        if let Some(after) = sign.strip_prefix('&') {
            row.push(cell(raw));
            (start, rest) = (after, after);
        } else if let Some(after) = sign.strip_prefix("\\\\") {
            row.push(cell(raw));
            rows.push(std::mem::take(&mut row));
            (start, rest) = (after_option(after), after_option(after));
        } else if sign.starts_with('%') {
            rest = &sign[sign.find('\n').unwrap_or(sign.len())..];
        } else {
            rest = &sign[sign.ceil_char_boundary(2)..];
        }
    }
    row.push(cell(start));
    rows.push(row);
    rows
}

/// A cell of a table that is not LaTeX. Quotes and classes have backslashes of their own.
pub(super) fn within_text(cell: &str) -> String {
    let cell = cell.trim();
    let has_tex = cell.matches('$').count() > 1 || cell.contains("_{") || {
        let mut commands = cell.split('\\').skip(1);
        commands.any(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase() || "{*".contains(c)))
    };
    let is_class = cell.starts_with('[') && !cell.contains("_{");
    if has_tex && !is_class && !cell.contains('"') { convert(cell, true) } else { cell.into() }
}

/// The text that `tex` prints. An unknown command stays, so that a message can show it.
pub(in crate::formats) fn plain(tex: &str) -> String {
    convert(tex, false)
}

fn convert(tex: &str, keeps_sets: bool) -> String {
    let (mut text, mut rest) = (String::new(), tex);
    // For each open brace, whether it is printed.
    let mut braces = Vec::new();
    while let Some(c) = rest.chars().next() {
        if let Some((characters, after)) = read::characters(rest) {
            text += &characters;
            rest = after;
            continue;
        }
        let before = &tex[..tex.len() - rest.len()];
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' => rest = command(rest, &mut text),
            '%' => rest = &rest[rest.find('\n').unwrap_or(rest.len())..],
            '$' | '^' => {}
            '~' | '\n' => text.push(' '),
            '_' => rest = subscript(rest, &mut text),
            '{' => {
                let is_argument = before.ends_with(|c: char| c.is_alphabetic() || "_^".contains(c));
                braces.push(keeps_sets && !is_argument);
                if keeps_sets && !is_argument {
                    text.push(c);
                }
            }
            '}' if braces.pop() != Some(true) => {}
            _ => text.push(c),
        }
    }
    with_code_points(&text)
}

fn subscript<'a>(rest: &'a str, text: &mut String) -> &'a str {
    let inner = rest.strip_prefix('{').unwrap_or(rest);
    let after = inner.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &inner[..inner.len() - after.len()];
    match if rest.starts_with('{') { after.strip_prefix('}') } else { Some(after) } {
        Some(after) if !digits.is_empty() => {
            text.extend(digits.bytes().filter_map(|d| SUBSCRIPTS.chars().nth((d - b'0').into())));
            after
        }
        _ => {
            text.push('_');
            rest
        }
    }
}

/// Reads the command whose backslash is just before `rest`, and returns what follows it.
fn command<'a>(rest: &'a str, text: &mut String) -> &'a str {
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = &rest[..rest.len() - after.len()];
    if name.is_empty() {
        let mut chars = rest.chars();
        match chars.next() {
            Some(',' | ';' | ':') => text.push(' '),
            Some('(' | ')' | '!') => {}
            other => text.extend(other),
        }
        return chars.as_str();
    }
    if let Some((arguments, _)) = SILENT.iter().find(|(_, names)| is_among(names, name)) {
        return (0..*arguments).fold(after, |rest, _| after_argument(rest));
    }
    let listed = CHARACTERS.iter().find(|(_, names)| is_among(names, name)).map(|&(c, _)| c);
    match (name, listed.or_else(|| greek_letter(name)), Sign::named(name)) {
        ("char", ..) if let Some(after) = after.strip_prefix("34") => {
            text.push('"');
            return after;
        }
        ("framebox", ..) if after.starts_with('[') => {
            text.push('□');
            return after_argument(after);
        }
        ("diagbox" | "backslashbox", ..) => {
            text.push('δ');
            return after_argument(after_argument(after));
        }
        (_, Some(c), _) => text.push(c),
        (.., Some(Sign::EmptyWord)) => text.push('ε'),
        (.., Some(Sign::EmptySet)) => text.push('∅'),
        (.., Some(Sign::Star)) => text.push('*'),
        _ if let Some(c) = read::sign(name) => text.push(c),
        _ => text.extend(["\\", name]),
    }
    after
}

/// Our own LaTeX shows an invisible character as `⟨U+200B⟩`.
fn with_code_points(text: &str) -> String {
    let mut parts = text.split("⟨U+");
    let mut plain = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let decoded = part.split_once('⟩').and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        });
        match decoded {
            Some((c, rest)) => plain.extend([c].into_iter().chain(rest.chars())),
            None => plain.extend(["⟨U+", part]),
        }
    }
    plain
}
