//! Mata's symbols are bare tokens, and ours are characters.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::formula::OPERATORS;
use super::numeral;
use super::tokens::unquoted;
use crate::Result;
use crate::algebra::CharSet;
use crate::formats::context::Context;
use crate::fsm::legend::{Legend, own_character};
use crate::text::Source;

/// The character for each token. A number is a code point, unless the file says `are_chars`. A name
/// or a larger number gets a stand-in.
pub(super) fn letters(
    source: Source,
    tokens: &[&str],
    are_chars: bool,
    context: &mut Context,
) -> Result<(Legend, Vec<CharSet>)> {
    let symbols = tokens.iter().map(|token| unquoted(token)).collect_vec();
    let own = |symbol: &str| symbol.parse().ok().filter(|_| are_chars).or(own_character(symbol));
    let is_padded = |symbol: &str| symbol.len() > 1 && symbol.starts_with('0');
    let legend = if symbols.iter().any(|symbol| own(symbol).is_none() || is_padded(symbol)) {
        let is_plain = |symbol: &str| numeral(symbol.as_bytes()).is_some() && own(symbol).is_some();
        let names = symbols.iter().map(|symbol| &**symbol).filter(|&symbol| !is_plain(symbol));
        let taken = symbols.iter().filter_map(|symbol| own(symbol)).collect();
        Legend::of_names(names, &taken)
            .map_err(|error| source.refuse(error.to_string(), "number the symbols from 0"))?
    } else {
        Legend::Characters
    };
    let named: FxHashMap<_, _> = legend.names().map(|(c, name)| (name, c)).collect();
    let (mut letters, mut codes, mut spellings) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (&token, symbol) in tokens.iter().zip(&symbols) {
        if own(symbol).is_none() && !token.starts_with('"') && token.contains(OPERATORS) {
            return Err(source.error(
                source.span(token),
                "expected one symbol, found a formula",
                "formulas belong in @NFA-bits; a name with such signs goes in quotes",
            ));
        }
        if own(symbol).is_none() && symbol.contains('\n') {
            let (message, help) = ("a symbol's name has a line break", "write it on one line");
            return Err(source.error(source.span(token), message, help));
        }
        let is_code =
            symbol.bytes().all(|byte| byte.is_ascii_digit()) && !(are_chars && symbol.len() == 1);
        let letter = own(symbol).unwrap_or_else(|| named[&**symbol]);
        let first = spellings.entry(letter).or_insert_with(|| symbol.clone());
        if first != symbol {
            context.warn(|| {
                let message = format!("`{first}` and `{symbol}` are both read as {letter:?}");
                source.mark(source.span(token), message).advise("to Mata they are two symbols")
            });
        }
        if is_code && legend == Legend::Characters {
            codes.push((token, letter));
        }
        letters.push(letter.into());
    }
    if let Some((token, letter)) = unmeant_control(&codes) {
        context.warn(|| {
            let message = format!("the symbol {token} is a code point: the control character {letter:?}");
            source.mark(source.span(token), message).advise(
                "for the digits 0, 1, … write 48, 49, …, or put `%Alphabet-chars` after the first line",
            )
        });
    }
    Ok((legend, letters))
}

/// A file that has the code of `0` knows of code points, and one with text may well have line ends.
fn unmeant_control<'a>(codes: &[(&'a str, char)]) -> Option<(&'a str, char)> {
    if codes.iter().any(|&(_, letter)| letter == '0') {
        return None;
    }
    let has_text = codes.iter().any(|&(_, letter)| letter >= ' ');
    codes.iter().copied().find(|&(_, letter)| letter < ' ' && !(has_text && letter.is_whitespace()))
}
