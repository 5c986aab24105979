//! Turns what turingmachine.io's lenient parser takes, and what a paste does to it, into strict
//! YAML. Every line keeps its number.

use crate::limits;
use crate::text::plain_form;

/// A typographic quote is closed within this many characters, or it is no quote.
const LONGEST_CURLY: usize = 1_000;

pub fn tidied(text: &str) -> String {
    let spaced = |c: char| if c.is_whitespace() { plain_form(c) } else { c };
    let text = dedented(&text.chars().map(spaced).collect::<String>());
    let mut scanner = Tidier { rest: &text, out: String::new(), depth: 0, margin: 0 };
    scanner.begin_line();
    while let Some(c) = scanner.rest.chars().next() {
        scanner.token(c);
    }
    scanner.out
}

fn margin(line: &str) -> usize {
    line.bytes().take_while(|byte| b" \t".contains(byte)).count()
}

/// With the first line as far in as a paste has put the rest.
fn dedented(text: &str) -> String {
    let mut content =
        text.lines().filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    let is_opener = content.next().is_some_and(|line| line.trim_end().ends_with([':', '|']));
    let common = content.map(margin).min().filter(|_| !is_opener).unwrap_or(0);
    text.split_inclusive('\n').map(|line| &line[margin(line).min(common)..]).collect()
}

struct Tidier<'a> {
    rest: &'a str,
    out: String,
    /// The brackets that are open, and the margin of the last line that began outside all.
    depth: usize,
    margin: usize,
}

impl<'a> Tidier<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn copy(&mut self, length: usize) {
        let taken = self.take(length);
        self.out.push_str(taken);
    }

    fn line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or_default()
    }

    fn begin_line(&mut self) {
        let own = margin(self.rest);
        if self.depth == 0 {
            self.margin = own;
            self.copy(own);
        } else if !self.line().trim().is_empty() {
            // Indenting must not swell the text without bound.
            let least = if self.out.len() < 2 * limits::TURING_BYTES { self.margin + 1 } else { 0 };
            self.take(own);
            self.out.push_str(&" ".repeat(own.max(least)));
        }
    }

    /// Moves past the token that begins with `first`.
    fn token(&mut self, first: char) {
        match first {
            '\n' => {
                self.copy(1);
                self.begin_line();
            }
            ' ' | '\t' => {
                self.take(1);
                self.out.push(' ');
            }
            '#' => {
                if !self.out.is_empty() && !self.out.ends_with([' ', '\t', '\n']) {
                    self.out.push(' ');
                }
                self.copy(self.line().len());
            }
            '[' | '{' => {
                self.depth += 1;
                self.copy(1);
            }
            ']' | '}' => {
                self.depth = self.depth.saturating_sub(1);
                self.copy(1);
            }
            ',' if self.depth > 0 => self.copy(1),
            ':' if self.depth > 0 && self.out.ends_with(['"', '\'']) => self.copy(1),
            ':' | '-' | '?' if self.ends_token(&self.rest[1..]) => self.copy(1),
            '&' | '!' => {
                let end = self.rest.find([' ', '\t', '\n', ',', ']', '}']);
                self.copy(end.unwrap_or(self.rest.len()));
            }
            '|' | '>' if self.depth == 0 => self.block(),
            '’' | '”' if self.is_lone(first) => self.plain(),
            _ if "'\"".contains(plain_form(first)) => self.quoted(first),
            _ => self.plain(),
        }
    }

    fn ends_token(&self, rest: &str) -> bool {
        rest.chars()
            .next()
            .is_none_or(|c| " \t\n".contains(c) || self.depth > 0 && ",[]{}".contains(c))
    }

    /// Whether `sign`, which comes next, is a whole key or item.
    fn is_lone(&self, sign: char) -> bool {
        self.rest[sign.len_utf8()..].trim_start_matches(' ').starts_with([',', ':', ']', '}', '\n'])
    }

    /// A scalar without quotes.
    fn plain(&mut self) {
        let is_end = |&(at, c): &(usize, char)| match c {
            '\n' => true,
            ':' => self.ends_token(&self.rest[at + 1..]),
            '#' => self.rest[..at].ends_with([' ', '\t']),
            _ => self.depth > 0 && ",[]{}".contains(c),
        };
        let end = self.rest.char_indices().skip(1).find(is_end);
        let mut scalar = self.take(end.map_or(self.rest.len(), |(at, _)| at)).chars();
        // Made straight, a first quote would open a string.
        self.out.extend(scalar.next());
        self.out.extend(scalar.map(plain_form));
    }

    /// The lines under `|` or `>` are text, and stay as they are.
    fn block(&mut self) {
        self.copy(self.line().len());
        while let Some(next) = self.rest.strip_prefix('\n').and_then(|rest| rest.split('\n').next())
            && (margin(next) > self.margin || next.trim().is_empty())
        {
            self.copy(1 + next.len());
        }
    }

    /// A typographic quote is made straight only where it opens or closes a string.
    fn quoted(&mut self, opener: char) {
        let quote = plain_form(opener);
        let inner = &self.rest[opener.len_utf8()..];
        let ends_scalar = |&(at, c): &(usize, char)| {
            let after = inner[at + c.len_utf8()..].trim_start_matches([' ', '\t']);
            after.chars().next().is_none_or(|c| ":,]}#\n".contains(c))
        };
        let straight = if opener == quote { closing(inner, quote) } else { None };
        let loose = || {
            let near = inner.char_indices().take(LONGEST_CURLY).take_while(|&(_, c)| c != '\n');
            near.filter(|&(_, c)| plain_form(c) == quote).find(ends_scalar)
        };
        let on_this_line = |&(at, _): &(usize, char)| !inner[..at].contains('\n');
        match straight.filter(ends_scalar).filter(on_this_line).or_else(loose).or(straight) {
            Some((at, closer)) => {
                self.out.extend([quote].into_iter().chain(inner[..at].chars()).chain([quote]));
                self.rest = &inner[at + closer.len_utf8()..];
            }
            None if opener == quote => self.copy(self.rest.len()),
            None => self.plain(),
        }
    }
}

/// Where YAML ends the string that `inner` begins.
fn closing(inner: &str, quote: char) -> Option<(usize, char)> {
    let mut chars = inner.char_indices();
    while let Some((at, c)) = chars.next() {
        if inner[at..].starts_with(if quote == '"' { "\\" } else { "''" }) {
            chars.next();
        } else if c == quote {
            return Some((at, c));
        }
    }
    None
}
