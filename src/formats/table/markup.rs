//! The cells of Markdown and HTML tables.

use super::grid::{GridCell, split};
use super::tex;
use crate::text::Source;

pub(super) fn markdown_row(source: Source, line: &str) -> Vec<GridCell> {
    let (mut unescaped, mut chars) = (Vec::new(), line.char_indices());
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            _ => unescaped.push((at, c)),
        }
    }
    let cell = |raw| GridCell::new(source, raw, &markdown(raw));
    split(line, unescaped, |c| c == '|').into_iter().map(cell).collect()
}

fn markdown(cell: &str) -> String {
    let (mut text, mut rest) = (String::new(), cell.trim());
    if let Some(italic) = rest.strip_prefix('*').and_then(|rest| rest.strip_suffix('*'))
        && italic.starts_with(char::is_alphanumeric)
        && !italic.ends_with('\\')
    {
        rest = italic;
    }
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        rest = match c {
            '\\' if after.starts_with(|c: char| c.is_ascii_punctuation()) => {
                text += &after[..1];
                &after[1..]
            }
            '$' if let Some((formula, after)) = after.split_once('$') => {
                text += &tex::plain(formula);
                after
            }
            '`' if let Some((code, after)) = after.split_once('`') => {
                text += code;
                after
            }
            '*' if after.starts_with('*') => &after[1..],
            _ => html_piece(rest, &mut text),
        };
    }
    if text.contains('$') { text } else { tex::within_text(&text) }
}

/// Reads one tag, entity or character, and returns what follows it.
fn html_piece<'a>(rest: &'a str, text: &mut String) -> &'a str {
    const ENTITIES: &str = "lt< gt> amp& quot\" nbsp\u{a0} rarr→ larr← harr↔ empty∅ epsilon\u{3b5} \
                            lambdaλ deltaδ ast* ndash– mdash—";
    let near = &rest[..rest.floor_char_boundary(200)];
    if let Some((tag, _)) = near.strip_prefix('<').and_then(|near| near.split_once('>'))
        && tag.trim_start_matches('/').starts_with(|c: char| c.is_ascii_alphabetic())
        && !tag.contains(',')
    {
        match tag.trim_end_matches([' ', '/']) {
            "sub" => text.push('_'),
            "br" => text.push(' '),
            _ => {}
        }
        return &rest[tag.len() + 2..];
    }
    if let Some((name, _)) = near.strip_prefix('&').and_then(|near| near.split_once(';')) {
        let named = ENTITIES.split(' ').find_map(|entry| entry.strip_prefix(name)?.parse().ok());
        let numbered = || char::from_u32(name.strip_prefix('#')?.parse().ok()?);
        if let Some(c) = named.or_else(numbered) {
            text.push(c);
            return &rest[name.len() + 2..];
        }
    }
    let mut chars = rest.chars();
    text.extend(chars.next());
    chars.as_str()
}

pub(super) fn html_rows(source: Source) -> Vec<Vec<GridCell>> {
    let cell = |element: &str| {
        let content = element.strip_prefix(['d', 'h'])?.split_once('>')?.1;
        let raw = content.split("</t").next()?;
        let (mut text, mut rest) = (String::new(), raw);
        while !rest.is_empty() {
            rest = html_piece(rest, &mut text);
        }
        Some(GridCell::new(source, raw, &text))
    };
    let rows = source.text.split("<tr").skip(1);
    rows.map(|row| row.split("<t").skip(1).filter_map(cell).collect()).collect()
}
