//! What the symbols of an AT&T file stand for.

use std::borrow::Cow;

use super::lines::{Listing, is_numeral};
use crate::error::clipped;
use crate::formats::context::Context;
use crate::signs::looks_empty;
use crate::text::Source;
use crate::{Error, Result};

pub(super) const EMPTY: &str = "@0@";
/// Any symbol that the file does not name.
pub(super) const OTHER: &str = "@_IDENTITY_SYMBOL_@";
pub(super) const SPACE: &str = "@_SPACE_@";
pub(super) const TAB: &str = "@_TAB_@";

fn named(symbol: &str) -> Option<&'static str> {
    match symbol {
        EMPTY | "@_EPSILON_SYMBOL_@" | "<eps>" | "<epsilon>" => Some(""),
        SPACE | "<space>" => Some(" "),
        TAB => Some("\t"),
        "@_COLON_@" => Some(":"),
        _ => None,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub source: Source<'a>,
    /// OpenFst prints numbers where it has no table of symbols.
    is_numeric: bool,
}

impl<'a> Spelling<'a> {
    pub fn of(source: Source<'a>, listing: &Listing<'a>, context: &mut Context) -> Self {
        let inputs = || listing.arcs.iter().map(|arc| arc.input);
        let symbols = || inputs().chain(listing.arcs.iter().map(|arc| arc.output));
        let are_numerals = symbols().all(is_numeral);
        let is_long = |symbol: &&str| symbol.chars().nth(1).is_some();
        let is_word =
            |symbol: &&str| is_long(symbol) && named(symbol).is_none() && *symbol != OTHER;
        let mut warn = |symbol: Option<&str>, meaning: &str, advice: &str| {
            if let Some(symbol) = symbol {
                let message = format!("`{}` is read as {meaning}", clipped(symbol, 40));
                context.warn(|| source.mark(source.span(symbol), message).advise(advice));
            }
        };
        let is_numeric = are_numerals && inputs().any(|symbol| is_long(&symbol));
        let by_name = "for a file from OpenFst, give fstprint --isymbols and --osymbols";
        if is_numeric {
            warn(inputs().find(is_long), "a code point, and 0 as the empty word", by_name);
        } else if are_numerals {
            let zero = symbols().find(|&symbol| symbol == "0");
            warn(zero, "a digit, and not as the empty word", by_name);
        } else {
            let advice = "a symbol is one character here, and the empty word is @0@ or <eps>";
            warn(inputs().find(is_word), "its letters, one after another", advice);
            let sign = symbols().find(|symbol| symbol.parse().is_ok_and(looks_empty));
            warn(sign, "an ordinary symbol", "the empty word is @0@ or <eps>");
            warn(
                inputs().find(|&symbol| symbol == OTHER),
                "any symbol that the file does not name",
                "foma leaves out a symbol that is on no arc, such as the a of \\a",
            );
        }
        Self { source, is_numeric }
    }

    pub fn word(&self, symbol: &'a str) -> Result<Cow<'a, str>> {
        let refuse = |message: &str, help| -> Error {
            self.source.error(self.source.span(symbol), message, help)
        };
        if self.is_numeric {
            return match symbol.parse().ok().and_then(char::from_u32) {
                Some('\0') => Ok("".into()),
                Some(c) => Ok(c.to_string().into()),
                None => Err(refuse("no character has this number", "name the symbols")),
            };
        }
        match (named(symbol), symbol.as_bytes()) {
            (Some(word), _) => Ok(word.into()),
            _ if [OTHER, "@_UNKNOWN_SYMBOL_@"].contains(&symbol) => Err(refuse(
                "a machine with weights or outputs has no arc for any other symbol",
                "list the symbols in the place of `?`",
            )),
            (_, [b'@', _, b'.', .., b'@']) => Err(refuse(
                "flag diacritics are not read",
                "remove them with foma's `eliminate flags`",
            )),
            _ => Ok(symbol.into()),
        }
    }
}
