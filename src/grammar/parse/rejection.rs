//! Where a word goes wrong.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use crate::text::quote;

/// Characters before the fault, and expected terminals, that a message names.
const SHOWN: usize = 12;

/// The first place at which a word stops being the start of a word of the language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rejection {
    /// How many characters come before that place.
    pub read: usize,
    /// The character that stands there, unless the word has ended.
    pub found: Option<char>,
    /// Each terminal, or rest of a terminal, that could stand there.
    pub expected: Vec<String>,
    /// Whether the word could have ended there.
    pub may_end: bool,
    #[serde(skip)]
    before: String,
}

impl Rejection {
    /// After that many `bytes` of the word.
    pub(crate) fn new(word: &str, bytes: usize, expected: Vec<String>, may_end: bool) -> Self {
        let (before, rest) = word.split_at(bytes);
        let read = before.chars().count();
        let before = match before.char_indices().nth_back(2 * SHOWN) {
            Some((cut, _)) if cut > 0 => format!("…{}", &before[cut..]),
            _ => before.into(),
        };
        Self { read, found: rest.chars().next(), expected, may_end, before }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut choices = self.expected.iter().take(SHOWN).map(|word| quote(word)).collect_vec();
        if self.expected.len() > SHOWN {
            choices.push(format!("{} more", self.expected.len() - SHOWN));
        }
        choices.extend(self.may_end.then(|| "the end".into()));
        let expected = match &choices[..] {
            [] => return f.write_str("the grammar derives no word at all"),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        };
        match (self.found.map(|found| quote(&found.to_string())), self.read) {
            (None, 0) => write!(f, "the word is empty")?,
            (None, _) => write!(f, "the word ends too soon")?,
            (Some(found), 0) => write!(f, "no word begins with {found}")?,
            (Some(found), read) => {
                write!(
                    f,
                    "{found} at position {} cannot follow {}",
                    read + 1,
                    quote(&self.before)
                )?;
            }
        }
        write!(f, "; expected {expected}")
    }
}
