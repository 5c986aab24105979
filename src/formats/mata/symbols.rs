//! Mata's symbols are bare tokens, and ours are characters.

use rustc_hash::FxHashMap;

use super::tokens::unquoted;
use crate::Result;
use crate::formats::context::Context;
use crate::text::Source;

/// The character for each token. A number is a code point, unless the file says `are_chars`.
pub(super) fn letters(
    source: Source,
    tokens: &[&str],
    are_chars: bool,
    context: &mut Context,
) -> Result<Vec<char>> {
    let (mut letters, mut codes, mut spellings) = (Vec::new(), Vec::new(), FxHashMap::default());
    for &token in tokens {
        let symbol = unquoted(token);
        let is_code =
            symbol.bytes().all(|byte| byte.is_ascii_digit()) && !(are_chars && symbol.len() == 1);
        let letter = if is_code {
            symbol.parse().ok().and_then(char::from_u32)
        } else {
            symbol.parse().ok()
        };
        let letter = letter.ok_or_else(|| {
            source.error(
                source.span(token),
                format!("the symbol `{symbol}` is not a character"),
                "a symbol is one character, or a number that is a character's code point",
            )
        })?;
        let first = spellings.entry(letter).or_insert_with(|| symbol.clone());
        if *first != symbol {
            context.warn(|| {
                let message = format!("`{first}` and `{symbol}` are both read as {letter:?}");
                source.mark(source.span(token), message).advise("to Mata they are two symbols")
            });
        }
        if is_code {
            codes.push((token, letter));
        }
        letters.push(letter);
    }
    if let Some((token, letter)) = unmeant_control(&codes) {
        context.warn(|| {
            let message = format!("the symbol {token} is a code point: the control character {letter:?}");
            source.mark(source.span(token), message).advise(
                "for the digits 0, 1, … write 48, 49, …, or put `%Alphabet-chars` after the first line",
            )
        });
    }
    Ok(letters)
}

/// A file that has the code of `0` knows of code points, and one with text may well have line ends.
fn unmeant_control<'a>(codes: &[(&'a str, char)]) -> Option<(&'a str, char)> {
    if codes.iter().any(|&(_, letter)| letter == '0') {
        return None;
    }
    let has_text = codes.iter().any(|&(_, letter)| letter >= ' ');
    codes.iter().copied().find(|&(_, letter)| letter < ' ' && !(has_text && letter.is_whitespace()))
}
