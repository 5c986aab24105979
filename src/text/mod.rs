//! The user's text: splitting it into items, and reading those token by token.

mod cursor;
mod items;
pub(crate) mod tex;
mod wording;

use std::ops::Range;

pub(crate) use cursor::{Cursor, is_name_char, primes, spell_name};
pub(crate) use wording::{count, first_few, quote, visible, wrap, xml};

use crate::{Diagnostic, Error};

/// Decoded text, with the name by which messages know it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    pub fn mark(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.name, message).at(self.text, span)
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>, help: &str) -> Error {
        self.mark(span, message).advise(help).into()
    }

    /// Refuses text of the kind `what` that is longer than `most` bytes.
    pub fn at_most(&self, most: usize, what: &str) -> Result<(), Error> {
        if self.text.len() <= most {
            return Ok(());
        }
        Err(Diagnostic::new(
            self.name,
            format!("{what} passes the size limit of {} KiB", most >> 10),
        )
        .into())
    }

    pub fn too_many_letters(&self, span: Range<usize>) -> Error {
        let message =
            format!("the cells pass the limit of {} letters", crate::limits::WRITTEN_LETTERS);
        self.error(span, message, "the Mata format holds larger automata")
    }

    /// Refuses too long an output for a Moore machine's state.
    pub fn check_state_output(&self, output: &str, span: Range<usize>) -> Result<(), Error> {
        let most = crate::limits::STATE_OUTPUT;
        if output.len() <= most {
            return Ok(());
        }
        let message = format!("this state's output passes the limit of {most} bytes");
        Err(self.error(span, message, "a Mealy machine's outputs may be longer"))
    }

    pub fn too_deep(&self, span: Range<usize>) -> Error {
        let message = format!("the nesting is deeper than the limit of {}", crate::limits::NESTING);
        self.error(span, message, "write it with fewer brackets")
    }

    /// An error about the text as a whole.
    pub fn refuse(&self, message: impl Into<String>, help: &str) -> Error {
        Diagnostic::new(self.name, message).advise(help).into()
    }

    /// Where `part`, a slice of the text, lies in it.
    pub fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }
}

/// A line without the `3.`, `3)` or `•` that makes it an item of a list.
pub(crate) fn unnumbered(line: &str) -> &str {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let item = match rest.len() < line.len() {
        true => rest.strip_prefix(['.', ')']),
        false => rest.strip_prefix('•'),
    };
    item.filter(|item| item.starts_with(char::is_whitespace)).map_or(line, str::trim_start)
}

/// The straight quote or the plain space that a word processor has replaced by `c`.
pub(crate) fn plain_form(c: char) -> char {
    match c {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ' ',
        _ => c,
    }
}
