//! The names of the variables, and where they stand within a word such as `aS'b`.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::signs::{SUBSCRIPTS, plain_digit};
use crate::text::{is_name_char, primes};

/// The most letters of a name that is looked for within a longer word.
const LONGEST_NAME: usize = 32;

/// A stretch of a word.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub text: &'a str,
    pub variable: Option<usize>,
}

/// The first character of `text`, with its primes and subscripts if it is a letter.
pub(super) fn letter(text: &str) -> &str {
    let mut chars = text.chars();
    let first = chars.next();
    let mut rest = chars.as_str();
    while first.is_some_and(char::is_alphabetic) {
        let is_mark = |c: char| !primes(c).is_empty() || SUBSCRIPTS.contains(c);
        let subscript = rest.strip_prefix('_').filter(|_| first.is_some_and(char::is_uppercase));
        let after = match subscript {
            Some(index) if index.starts_with('{') => index.split_once('}').map(|(_, rest)| rest),
            Some(index) => index.strip_prefix(char::is_alphanumeric),
            None => rest.strip_prefix(is_mark),
        };
        let Some(after) = after else { break };
        rest = after;
    }
    &text[..text.len() - rest.len()]
}

pub(super) fn letters(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = letter(text);
        text = &text[first.len()..];
        (!first.is_empty()).then_some(first)
    })
}

/// Whether it is one letter, but for digits, primes and subscripts.
pub(super) fn is_short(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name[letter(name).len()..].chars().all(|c| c.is_numeric() || !primes(c).is_empty())
}

/// Three different small letters in a row are more likely a word than three terminals.
pub(super) fn looks_like_a_word(text: &str) -> bool {
    text.split(|c: char| !c.is_lowercase()).any(|run| run.chars().unique().count() > 2)
}

/// Whether a variable touches a letter, a digit or another variable.
pub(super) fn is_run_together(pieces: &[Piece]) -> bool {
    pieces.iter().tuple_windows().any(|(left, right)| {
        (left.variable.is_some() || left.text.ends_with(is_name_char))
            && (right.variable.is_some() || right.text.starts_with(is_name_char))
    })
}

/// The same for `S₁′`, `S_1'` and `S_{1}'`. `S1` is not, since `0S1` is three symbols.
fn key(name: &str) -> String {
    let (mut key, mut in_subscript) = (String::new(), false);
    let is_braced = name.contains("_{");
    for c in name.chars().filter(|c| !is_braced || !"{}".contains(*c)) {
        let digit = plain_digit(c, SUBSCRIPTS);
        key.extend((digit.is_some() && !in_subscript).then_some('_'));
        in_subscript = digit.is_some();
        match primes(c) {
            "" => key.push(digit.unwrap_or(c)),
            primes => key += primes,
        }
    }
    key
}

#[derive(Default)]
pub(super) struct Names {
    by_key: FxHashMap<String, usize>,
    /// How many letters the names have.
    lengths: BTreeSet<usize>,
}

impl Names {
    pub fn insert(&mut self, name: &str, variable: usize) {
        self.by_key.insert(key(name), variable);
        self.lengths.insert(letters(name).count().min(LONGEST_NAME));
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.by_key.get(&key(name)).copied()
    }

    /// The variables in `word`, longest first, and the text between them. A name in small letters
    /// must stand apart from other letters, unless it is short and nothing `is_spaced`.
    pub fn pieces<'a>(&self, word: &'a str, is_spaced: bool) -> Vec<Piece<'a>> {
        let ends = letters(word).scan(0, |end, letter| {
            *end += letter.len();
            Some(*end)
        });
        let cuts: Vec<usize> = [0].into_iter().chain(ends).collect();
        let (mut pieces, mut index, mut done) = (Vec::new(), 0, 0);
        let plain = |text: &'a str| (!text.is_empty()).then_some(Piece { text, variable: None });
        while let Some(&start) = cuts.get(index) {
            let found = self.lengths.iter().rev().find_map(|&length| {
                let end = *cuts.get(index + length)?;
                let text = &word[start..end];
                let is_apart = !word[..start].ends_with(is_name_char)
                    && !word[end..].starts_with(is_name_char);
                let may_touch = text.starts_with(|c: char| c.is_uppercase() || c == '[')
                    || !is_spaced && is_short(text);
                let variable = Some(self.get(text).filter(|_| is_apart || may_touch)?);
                Some((length, Piece { text, variable }))
            });
            index += found.map_or(1, |(length, piece)| {
                pieces.extend(plain(&word[done..start]).into_iter().chain([piece]));
                done = start + piece.text.len();
                length
            });
        }
        pieces.extend(plain(&word[done..]));
        pieces
    }
}
