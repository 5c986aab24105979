//! The variables of a law, each of which is one letter to an automaton.

use indexmap::IndexSet;
use itertools::Itertools;

/// A variable with a longer name, such as x₀, takes a letter of private use.
const SPARE: std::ops::RangeInclusive<char> = '\u{f0000}'..='\u{ffffd}';

#[derive(Clone, Debug, Default)]
pub(crate) struct Variables(IndexSet<String>);

impl Variables {
    /// None when the spare letters have run out.
    pub fn letter_for(&mut self, name: String) -> Option<char> {
        let only = name.chars().exactly_one().ok();
        let number = self.0.insert_full(name).0;
        only.or_else(|| SPARE.clone().nth(number))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `word` with each variable under its own name.
    pub fn spell(&self, word: &str) -> String {
        let name = |letter: char| {
            let number = (letter as usize).checked_sub(*SPARE.start() as usize);
            let known = number.and_then(|number| self.0.get_index(number));
            known.cloned().unwrap_or_else(|| letter.into())
        };
        word.chars().map(name).collect()
    }
}
