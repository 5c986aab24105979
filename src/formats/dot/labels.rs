//! The text that a label shows, and the words that it stands for.

use itertools::Itertools;

use super::graph::Text;
use crate::Result;
use crate::algebra::{Semiring, Words};
use crate::error::clipped;
use crate::formats::tuple::is_empty_word;
use crate::signs::{Sign, greek_letter};
use crate::text::Cursor;

impl Text {
    /// As Graphviz paints it. `node` is what `\N` stands for.
    pub fn shown(&self, node: &str) -> String {
        let text = if self.is_html { without_tags(&self.raw) } else { unescaped(&self.raw, node) };
        let mut parts = text.split('&');
        let mut shown = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            match part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
                Some((c, rest)) => shown.extend([c].into_iter().chain(rest.chars())),
                None => shown.extend(["&", part]),
            }
        }
        shown
    }
}

fn entity(name: &str) -> Option<char> {
    let number = |digits, radix| u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" | "prime" => Some('\''),
        "nbsp" => Some(' '),
        "epsilon" => Some('ε'),
        "empty" => Some('∅'),
        "Sigma" => Some('Σ'),
        "rarr" => Some('→'),
        "larr" => Some('←'),
        _ => match name.strip_prefix('#') {
            Some(hex) if hex.starts_with(['x', 'X']) => number(&hex[1..], 16),
            Some(decimal) => number(decimal, 10),
            None => greek_letter(name),
        },
    }
}

fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (tag, after) in parts.filter_map(|part| part.split_once('>')) {
        if tag.to_lowercase().starts_with("br") || tag.eq_ignore_ascii_case("/td") {
            text.push('\n');
        }
        text += after;
    }
    text.trim().into()
}

fn unescaped(raw: &str, node: &str) -> String {
    let (mut text, mut chars) = (String::new(), raw.chars());
    let mut node = Some(node);
    while let Some(c) = chars.next() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        // `\lambda` is TeX, although `\l` ends a line.
        let is_tex = chars.as_str().starts_with("lambda");
        match chars.next() {
            Some('n' | 'l' | 'r') if !is_tex => text.push('\n'),
            Some('N') => text += node.take().unwrap_or_default(),
            Some('\n') | None => {}
            Some(other) => text.push(other),
        }
    }
    text
}

/// The alternatives of an automaton's label, and a doubt about them with its advice.
pub(super) fn words(mut label: Cursor) -> Result<(Words, Option<(String, String)>)> {
    if let Ok(mark @ (',' | '|' | '"' | '[')) = label.rest().trim_end().parse() {
        return Ok((mark.into(), None));
    }
    let (mut all, mut doubt) = (Vec::new(), None);
    loop {
        all.push(alternative(&mut label, &mut doubt)?);
        if label.peek().is_none() {
            break;
        }
        let begins_line = label.source.text[label.at..label.next_at()].contains('\n');
        if ![",", "|", "∪"].iter().any(|separator| label.eat(separator)) && !begins_line {
            let help = r#"write `a, b` for a choice of symbols, or \"ab\" for one after the other"#;
            return Err(label.expected("a comma in this label", help));
        }
    }
    Ok((all.into_iter().tree_reduce(|a, b| a + b).unwrap_or_default(), doubt))
}

fn alternative(label: &mut Cursor, doubt: &mut Option<(String, String)>) -> Result<Words> {
    if let Some(word) = label.string()? {
        return Ok(word.as_str().into());
    }
    let rest = label.rest();
    let end = rest.find(|c: char| c.is_whitespace() || ",|∪".contains(c)).unwrap_or(rest.len());
    if rest.starts_with('[')
        && (end > 1
            || rest.lines().next().is_some_and(|line| line.contains(']'))
                && !rest.starts_with("[, "))
    {
        let mut classes = vec![Words::from(label.class()?)];
        while label.touches('[') {
            classes.push(label.class()?.into());
        }
        return Ok(classes.into_iter().tree_reduce(|a, b| a * b).unwrap_or_default());
    }
    if end == 0 {
        return Err(
            label.expected("a symbol in this label", r#"a comma as a symbol is written \",\""#)
        );
    }
    let (start, typed) = (label.next_at(), label.take(end));
    let text = typed.strip_prefix('$').and_then(|tex| tex.strip_suffix('$')).unwrap_or(typed);
    let shown = clipped(text, 40);
    match text.chars().collect_vec()[..] {
        _ if is_empty_word(text) => Ok(Words::nil()),
        _ if Sign::spelt(text) == Some(Sign::EmptySet) => Ok(Words::zero()),
        ['Σ'] => {
            let message = "`Σ` is read as a letter, and not as any symbol";
            *doubt = Some((message.into(), "list the symbols if any is meant".into()));
            Ok('Σ'.into())
        }
        [letter] => Ok(letter.into()),
        [low, '-' | '–', high] | [low, '.', '.', high] if low < high => {
            let message = format!("`{shown}` is read as a range, and not as a word");
            *doubt = Some((message, format!("write `[{low}-{high}]` to leave no doubt")));
            Ok((low..=high).into())
        }
        [_, ..] if text.chars().all(char::is_alphanumeric) => {
            let message = format!("`{shown}` is read as a word, one symbol after another");
            *doubt = Some((message, "for a choice of symbols, put commas between them".into()));
            Ok(text.into())
        }
        _ => {
            let help = r#"write `a, b` for a choice, or \"a+b\" for those very symbols; outputs, stacks and expressions are not read"#;
            Err(label.error_from(start, format!("the label `{shown}` is not a symbol"), help))
        }
    }
}
