//! Splits a Mata file into lines of tokens.

use std::borrow::Cow;

use crate::Result;
use crate::text::Source;

pub(super) struct Lines<'a> {
    source: Source<'a>,
    at: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, at: 0 }
    }

    /// The length of the space at `at`, or 0.
    #[inline]
    fn space(&self, at: usize) -> usize {
        match self.source.text.as_bytes()[at] {
            ..=b' ' => 1,
            0xc2.. => self.source.text[at..]
                .chars()
                .next()
                .filter(|c| c.is_whitespace())
                .map_or(0, char::len_utf8),
            _ => 0,
        }
    }

    /// Fills `tokens` from the next line that has any. They keep their quotes.
    pub fn next(&mut self, tokens: &mut Vec<&'a str>) -> Result<bool> {
        let (text, bytes) = (self.source.text, self.source.text.as_bytes());
        let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |end| at + end);
        tokens.clear();
        while let Some(&byte) = bytes.get(self.at) {
            let start = self.at;
            match byte {
                b'\n' if !tokens.is_empty() => break,
                b'#' if self.is_hash_symbol(tokens) => {
                    self.at += 1;
                    tokens.push(&text[start..self.at]);
                }
                b'#' => self.at = line_end(start),
                b'\\' if self.continues(start) => self.at = (line_end(start) + 1).min(text.len()),
                _ if self.space(start) > 0 => self.at += self.space(start),
                _ => {
                    self.skip_token()?;
                    tokens.push(&text[start..self.at]);
                }
            }
        }
        Ok(!tokens.is_empty())
    }

    /// In `q0 # q1` the sign is a symbol, since a state alone is no line.
    fn is_hash_symbol(&self, before: &[&str]) -> bool {
        matches!(before, [state] if !state.starts_with(['%', '@']))
            && self.source.text[self.at + 1..].starts_with([' ', '\t'])
    }

    /// Whether the backslash at `at` ends its line.
    fn continues(&self, at: usize) -> bool {
        matches!(
            self.source.text[at + 1..].trim_start_matches([' ', '\t']).bytes().next(),
            None | Some(b'\n')
        )
    }

    #[inline]
    fn skip_token(&mut self) -> Result<()> {
        let bytes = self.source.text.as_bytes();
        while let Some(&byte) = bytes.get(self.at) {
            match byte {
                b'0'..=b'9' | b'a'..=b'z' => {}
                b'"' => self.skip_quoted()?,
                b'#' => break,
                b'\\' if self.continues(self.at) => break,
                _ if self.space(self.at) > 0 => break,
                _ => {}
            }
            self.at += 1;
        }
        Ok(())
    }

    /// Moves from an opening quote to its closing one.
    fn skip_quoted(&mut self) -> Result<()> {
        let start = self.at;
        loop {
            self.at += 1;
            match self.source.text.as_bytes().get(self.at) {
                Some(b'"') => return Ok(()),
                Some(b'\\') => self.at += 1,
                Some(b'\n') | None => {
                    return Err(self.source.error(
                        start..start + 1,
                        "this quote is never closed",
                        "close it on the same line",
                    ));
                }
                _ => {}
            }
        }
    }
}

#[inline]
pub(super) fn unquoted(token: &str) -> Cow<'_, str> {
    let Some(inner) = token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return token.into();
    };
    let mut chars = inner.chars();
    std::iter::from_fn(|| {
        chars.next().map(|c| if c == '\\' { chars.next().unwrap_or(c) } else { c })
    })
    .collect()
}
