//! Reads one item of an `.mc` file. Every method first skips spaces and comments.

use std::ops::Range;

use super::Source;
use crate::algebra::CharSet;
use crate::algebra::words::quoted;
use crate::error::clipped;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub source: Source<'a>,
    /// The end of what has been read.
    pub at: usize,
    end: usize,
}

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The plain primes that `c` stands for, if any.
pub(crate) fn primes(c: char) -> &'static str {
    match c {
        '\'' | '’' | '′' => "'",
        '″' => "''",
        '‴' => "'''",
        _ => "",
    }
}

/// A state's or a machine's name, in quotes if it needs them.
pub(crate) fn spell_name(name: &str) -> String {
    const DIRECTIVES: [&str; 11] = [
        "start", "final", "states", "let", "alphabet", "blank", "head", "input", "tapes", "alias",
        "marker",
    ];
    let is_directive = DIRECTIVES.iter().any(|word| word.eq_ignore_ascii_case(name));
    let plain = !name.is_empty() && name.chars().all(is_name_char) && !is_directive;
    if plain { name.into() } else { quoted(name) }
}

impl<'a> Cursor<'a> {
    pub fn new(source: Source<'a>, span: Range<usize>) -> Self {
        Self { source, at: span.start, end: span.end }
    }

    /// What is left, from the next token on.
    pub fn rest(&self) -> &'a str {
        let mut rest = &self.source.text[self.at..self.end];
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{200b}');
            if !rest.starts_with("//") {
                return rest;
            }
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        }
    }

    /// Where the next token begins.
    pub fn next_at(&self) -> usize {
        self.end - self.rest().len()
    }

    pub fn span_of_rest(&self) -> Range<usize> {
        self.next_at()..self.end
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let start = self.next_at();
        self.at = start + bytes;
        &self.source.text[start..self.at]
    }

    pub fn next_char(&mut self) -> Option<char> {
        self.peek().inspect(|c| _ = self.take(c.len_utf8()))
    }

    /// The very next character, space or not, within the line.
    pub fn raw_char(&mut self) -> Option<char> {
        let c = self.source.text[self.at..self.end].chars().next().filter(|&c| c != '\n')?;
        self.at += c.len_utf8();
        Some(c)
    }

    /// Whether `c` follows with no space before it.
    pub fn touches(&self, c: char) -> bool {
        self.source.text[self.at..self.end].starts_with(c)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.rest().starts_with(token) && !self.take(token.len()).is_empty()
    }

    pub fn expect(&mut self, token: &str, help: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"), help)) }
    }

    /// `->`, or what a word processor makes of it.
    pub fn eat_arrow(&mut self) -> bool {
        ["->", "→", "⟶", "–>", "—>", "−>", "➔", "-->"].iter().any(|arrow| self.eat(arrow))
    }

    /// The next run of letters, digits and `_`, which may be empty.
    pub fn peek_word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_name_char(c)).unwrap_or(rest.len())]
    }

    pub fn word(&mut self) -> &'a str {
        self.take(self.peek_word().len())
    }

    /// A keyword, in any letter case.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.peek_word().eq_ignore_ascii_case(keyword) && !self.word().is_empty()
    }

    /// Text in straight or typographic double quotes, if that comes next.
    pub fn string(&mut self) -> Result<Option<String>> {
        let start = self.next_at();
        let closers = match self.peek() {
            Some('"') => "\"",
            Some('“' | '”' | '„') => "”“",
            _ => return Ok(None),
        };
        self.next_char();
        let mut text = String::new();
        loop {
            match self.raw_char() {
                Some(c) if closers.contains(c) => return Ok(Some(text)),
                Some('\\') => text.push(self.escape()?),
                Some(c) => text.push(c),
                None => {
                    let help = r#"close it on the same line; a quote itself is written "\"""#;
                    return Err(self.error_from(start, "this quote is never closed", help));
                }
            }
        }
    }

    /// What a backslash, just read, stands for.
    pub fn escape(&mut self) -> Result<char> {
        let start = self.at - 1;
        let escaped = match self.raw_char() {
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            Some('r') => Some('\r'),
            Some('u') if self.raw_char() == Some('{') => {
                let digits = std::iter::from_fn(|| self.raw_char().filter(|&c| c != '}'));
                let digits: String = digits.take(9).collect();
                let closed = self.source.text[..self.at].ends_with('}');
                u32::from_str_radix(&digits, 16).ok().filter(|_| closed).and_then(char::from_u32)
            }
            other => other.filter(|c| !c.is_ascii_alphanumeric()),
        };
        let help = r#"the escapes are \", \\, \n, \t and \u{…} with a code point in hexadecimal"#;
        escaped.ok_or_else(|| self.error_from(start, "this is not an escape", help))
    }

    /// A class such as `[0-9a-f]` or `[^a]`, whose bracket comes next.
    pub fn class(&mut self) -> Result<CharSet> {
        let start = self.next_at();
        self.take(1);
        let negated = self.touches('^') && self.raw_char().is_some();
        let member = |cursor: &mut Self| match cursor.raw_char() {
            Some('\\') => cursor.escape(),
            Some(c) => Ok(c),
            None => {
                let help = r#"close it with `]`; the bracket itself is written "[""#;
                Err(cursor.source.error(start..start + 1, "this class is never closed", help))
            }
        };
        let mut ranges = Vec::new();
        while !self.touches(']') {
            let (from, low) = (self.at, member(self)?);
            let is_range = self.touches('-') && !self.source.text[self.at..].starts_with("-]");
            let high = if is_range && self.raw_char().is_some() { member(self)? } else { low };
            if low > high {
                return Err(self.error_from(
                    from,
                    "this range runs backwards",
                    "put its ends in order",
                ));
            }
            ranges.push((low, high));
        }
        self.at += 1;
        if ranges.is_empty() && !negated {
            let help = r#"the two brackets as a word are written "[]""#;
            return Err(self.error_from(start, "this class is empty", help));
        }
        let listed = CharSet::from_ranges(ranges);
        Ok(if negated { listed.complement() } else { listed })
    }

    /// A state's name, which may have primes: `q'`.
    pub fn state(&mut self) -> Result<String> {
        let is_quoted = self.peek_word().is_empty();
        let mut name = self.unprimed_state()?;
        for c in self.source.text[self.at..self.end].chars().take_while(|_| !is_quoted) {
            match primes(c) {
                "" if is_name_char(c) => name.push(c),
                "" => break,
                primes => name += primes,
            }
            self.at += c.len_utf8();
        }
        Ok(name)
    }

    pub fn unprimed_state(&mut self) -> Result<String> {
        match self.string()? {
            Some(name) => Ok(name),
            None if self.peek_word().is_empty() => Err(self.expected(
                "a state's name",
                "a name is letters, digits and `_`, or any text in double quotes",
            )),
            None => Ok(self.word().into()),
        }
    }

    /// The names up to the end of the item, with or without commas and braces.
    pub fn states(&mut self) -> Result<Vec<String>> {
        _ = self.eat(":") || self.eat("=");
        let names = if self.eat("∅") { Vec::new() } else { self.state_set()? };
        self.finish("the states go in one pair of braces")?;
        Ok(names)
    }

    /// Names in braces, or else up to the end of the item.
    fn state_set(&mut self) -> Result<Vec<String>> {
        let (is_braced, mut names) = (self.eat("{"), Vec::new());
        while !(if is_braced { self.eat("}") } else { self.peek().is_none() }) {
            if self.peek().is_none() {
                return Err(self.expected("`}`", "close the set of states"));
            }
            names.push(self.state()?);
            self.eat(",");
        }
        Ok(names)
    }

    /// `FROM -> TO, TO:` or `FROM -> {TO, TO}:`, if the item begins so.
    pub fn cell_targets(&mut self) -> Result<Option<(String, Vec<String>)>> {
        let mut ahead = *self;
        let from = ahead.state()?;
        if !ahead.eat_arrow() {
            return Ok(None);
        }
        let mut targets = Vec::new();
        if ahead.peek() == Some('{') {
            targets = ahead.state_set()?;
        } else {
            targets.push(ahead.state()?);
            while ahead.eat(",") {
                targets.push(ahead.state()?);
            }
        }
        ahead.expect(":", "a cell is written `FROM -> TO: CELL`")?;
        *self = ahead;
        Ok(Some((from, targets)))
    }

    /// `FROM -> TO:`, if the item begins so.
    pub fn cell_ends(&mut self) -> Result<Option<(String, String)>> {
        let mut ahead = *self;
        let from = ahead.state()?;
        if !ahead.eat_arrow() {
            return Ok(None);
        }
        let to = ahead.state()?;
        ahead.expect(":", "a cell is written `FROM -> TO: CELL`")?;
        *self = ahead;
        Ok(Some((from, to)))
    }

    pub fn finish(&self, help: &str) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the line", help)) }
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str, help: &str) -> Error {
        let Some(first) = self.peek() else {
            let message = format!("expected {what}, but the line ends");
            return self.source.error(self.at..self.at, message, help);
        };
        let found = &self.rest()[..self.peek_word().len().max(first.len_utf8())];
        let on_next_line = self.source.text[self.at..self.next_at()].contains('\n');
        let indented = "; an indented line continues the line above";
        let help = format!("{help}{}", if on_next_line { indented } else { "" });
        let message = format!("expected {what}, found `{}`", clipped(found, 40));
        self.source.error(self.source.span(found), message, &help)
    }

    /// An error at what was read since `start`.
    pub fn error_from(&self, start: usize, message: impl Into<String>, help: &str) -> Error {
        self.source.error(start..self.at, message, help)
    }
}
