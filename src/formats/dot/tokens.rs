//! The tokens of Graphviz's DOT language.

use std::ops::Range;

use crate::Result;
use crate::text::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DotLexeme {
    Bare,
    Quoted,
    Html,
    Arrow,
    Mark,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct DotToken<'a> {
    pub kind: DotLexeme,
    /// Without its quotes or angle brackets, but with its escapes.
    pub text: &'a str,
}

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub source: Source<'a>,
    rest: &'a str,
}

const ARROWS: [&str; 6] = ["->", "→", "⟶", "–>", "—>", "−>"];

fn is_id_char(c: char) -> bool {
    let is_foreign = !c.is_ascii() && !c.is_whitespace() && !"→⟶–—−“”„".contains(c);
    c.is_ascii_alphanumeric() || "_.'".contains(c) || is_foreign
}

impl DotToken<'_> {
    pub fn is_id(&self) -> bool {
        matches!(self.kind, DotLexeme::Bare | DotLexeme::Quoted | DotLexeme::Html)
    }

    /// Whether it is that mark, or that keyword in any letter case.
    pub fn is(&self, word: &str) -> bool {
        matches!(self.kind, DotLexeme::Bare | DotLexeme::Mark)
            && self.text.eq_ignore_ascii_case(word)
    }
}

impl<'a> Tokens<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, rest: source.text }
    }

    fn skip_comments(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            let end = if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                comment.find("*/").ok_or_else(|| self.never_closed("comment", "*/"))? + 4
            } else {
                return Ok(());
            };
            self.rest = &self.rest[end..];
        }
    }

    fn never_closed(&self, what: &str, closer: &str) -> crate::Error {
        let start = self.source.span(self.rest).start;
        let message = format!("this {what} is never closed");
        self.source.error(start..start, message, &format!("close it with `{closer}`"))
    }

    /// The token whose text lies at `inner`, and which ends at `end`.
    fn take(&mut self, kind: DotLexeme, inner: Range<usize>, end: usize) -> DotToken<'a> {
        let text = &self.rest[inner];
        self.rest = &self.rest[end..];
        DotToken { kind, text }
    }

    pub fn next(&mut self) -> Result<DotToken<'a>> {
        self.skip_comments()?;
        let rest = self.rest;
        let Some(first) = rest.chars().next() else {
            return Ok(self.take(DotLexeme::End, 0..0, 0));
        };
        let width = first.len_utf8();
        if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
            return Ok(self.take(DotLexeme::Arrow, 0..arrow.len(), arrow.len()));
        }
        match first {
            '"' | '“' | '”' | '„' => {
                let (closers, mut is_escaped) = (if first == '"' { "\"" } else { "”“" }, false);
                let closer = rest.char_indices().skip(1).find(|&(_, c)| {
                    let closes = !is_escaped && closers.contains(c);
                    is_escaped = !is_escaped && c == '\\';
                    closes
                });
                let (end, c) = closer.ok_or_else(|| self.never_closed("quote", "\""))?;
                Ok(self.take(DotLexeme::Quoted, width..end, end + c.len_utf8()))
            }
            '<' => {
                let mut depth = 0_isize;
                let end = rest.find(|c| {
                    depth += isize::from(c == '<') - isize::from(c == '>');
                    depth == 0
                });
                let end = end.ok_or_else(|| self.never_closed("HTML label", ">"))?;
                Ok(self.take(DotLexeme::Html, 1..end, end + 1))
            }
            _ if is_id_char(first) || first == '-' && rest[1..].starts_with(is_id_char) => {
                let end =
                    rest[width..].find(|c| !is_id_char(c)).map_or(rest.len(), |at| at + width);
                Ok(self.take(DotLexeme::Bare, 0..end, end))
            }
            _ => Ok(self.take(DotLexeme::Mark, 0..width, width)),
        }
    }
}
