//! Rules that are set in TeX, as the plain text that they print.

use std::borrow::Cow;

use super::lines::has_arrow;
use crate::signs::{Sign, greek_letter};

const ARROWS: [&str; 5] = ["to", "rightarrow", "longrightarrow", "Rightarrow", "Coloneqq"];

fn command_name(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// The text itself, unless its first rule is in TeX. Lines keep their numbers.
pub(super) fn printed(text: &str) -> Cow<'_, str> {
    let has_tex_arrow =
        |line: &str| line.split('\\').skip(1).any(|rest| ARROWS.contains(&command_name(rest)));
    let mut lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let first_rule = lines.find(|line| has_tex_arrow(line) || has_arrow(line));
    match first_rule.is_some_and(|line| has_tex_arrow(line) && !line.contains('"')) {
        true => text.lines().map(|line| printed_line(line) + "\n").collect(),
        false => text.into(),
    }
}

fn printed_line(line: &str) -> String {
    let (mut printed, mut rest) = (String::new(), line);
    // For each open group, whether its braces are those of a subscript.
    let mut groups = Vec::new();
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '%' => break,
            '$' | '&' => {}
            '~' => printed.push(' '),
            '{' => {
                groups.push(printed.ends_with('_'));
                printed.extend(printed.ends_with('_').then_some('{'));
            }
            '}' => printed.extend(groups.pop().unwrap_or(false).then_some('}')),
            '^' if rest.trim_start_matches('{').starts_with("\\prime") => {}
            '\\' => rest = command(rest, &mut printed),
            _ => printed.push(c),
        }
    }
    printed
}

/// Prints the command that begins `text`, and gives what follows it.
fn command<'a>(text: &'a str, printed: &mut String) -> &'a str {
    let name = command_name(text);
    let rest = &text[name.len()..];
    match name {
        "" => {
            let mut chars = rest.chars();
            match chars.next() {
                Some('\\') if has_arrow(&printed_arrows(chars.as_str())) => printed.push(';'),
                Some('\\' | ',' | ';' | ':' | '!' | ' ') => printed.push(' '),
                Some('(' | ')' | '[' | ']') | None => {}
                Some(c) => printed.push(c),
            }
            return chars.as_str();
        }
        "begin" | "end" | "documentclass" | "usepackage" => {
            let mut rest = rest;
            while let Some((_, after)) = rest.strip_prefix('{').and_then(|r| r.split_once('}')) {
                rest = after;
            }
            return rest;
        }
        _ if ARROWS.contains(&name) => printed.push('→'),
        "mid" | "vert" => printed.push('|'),
        "langle" => {
            printed.push('<');
            return rest.trim_start();
        }
        "rangle" => {
            printed.truncate(printed.trim_end().len());
            printed.push('>');
        }
        "prime" => printed.push('\''),
        "quad" | "qquad" => printed.push(' '),
        "dots" | "ldots" | "cdots" => printed.push('…'),
        "times" => printed.push('×'),
        "cdot" => printed.push('·'),
        "ast" => printed.push('*'),
        "Sigma" => printed.push('Σ'),
        "left" | "right" | "big" | "item" | "nonumber" | "tt" | "mbox" | "emph" => {}
        _ if rest.starts_with('{') && (name.starts_with("text") || name.starts_with("math")) => {}
        _ => match (Sign::named(name), greek_letter(name)) {
            (Some(Sign::EmptyWord), _) => printed.push('ε'),
            (Some(Sign::EmptySet), _) => printed.push('∅'),
            (_, Some(letter)) => printed.push(letter),
            // It is refused once it is seen to be in a rule.
            _ => printed.extend(["\\", name]),
        },
    }
    rest
}

/// The next row of an alignment, with its arrows alone made plain.
fn printed_arrows(rest: &str) -> String {
    let row = rest.split("\\\\").next().unwrap_or(rest);
    ARROWS.iter().fold(row.into(), |row, name| row.replace(&format!("\\{name}"), "→"))
}
