//! The algorithm of Cocke, Younger and Kasami.

use std::borrow::Cow;

use itertools::Itertools;

use crate::grammar::{Grammar, Production, Symbol};
use crate::{Budget, NormalForm, Result};

/// Which variables of a grammar in Chomsky normal form derive each stretch of a word.
#[derive(Clone, Debug)]
pub struct Triangle<'a> {
    grammar: Cow<'a, Grammar>,
    pieces: Vec<String>,
    /// For each variable and start, a bit for each end of a stretch that it derives.
    ends: Vec<u64>,
}

impl Grammar {
    /// The CYK table of `input`. A grammar that is not in Chomsky normal form is converted first.
    ///
    /// # Errors
    ///
    /// If the budget runs out. Each cell counts as a state.
    pub fn cyk(&self, input: &str, budget: Budget) -> Result<Triangle<'_>> {
        let grammar = match self.suits_cyk() {
            true => Cow::Borrowed(self),
            false => Cow::Owned(self.normalize(NormalForm::Chomsky, budget)?),
        };
        let word = self.word_of(input);
        let cuts = self.cuts(&word);
        let (places, width) = (cuts.len(), cuts.len().div_ceil(64));
        let size = (grammar.variables.len() * places).saturating_mul(width);
        budget.check_size(places.saturating_mul(places - 1) / 2, size.saturating_mul(16))?;
        // With the starts of each end as well, all the ways to split a stretch are tried at once.
        let (mut ends, mut starts) = (vec![0_u64; size], vec![0_u64; size]);
        let row = |variable: usize, place: usize| (variable * places + place) * width;
        for length in 1..places {
            for (from, to) in (0..).zip(length..places) {
                for rule in &grammar.rules {
                    let is_derived = match rule.body[..] {
                        [Symbol::Variable(left), Symbol::Variable(right)] => (from / 64..=to / 64)
                            .any(|at| {
                                ends[row(left, from) + at] & starts[row(right, to) + at] != 0
                            }),
                        [terminal] => grammar.text_of(terminal) == &word[cuts[from]..cuts[to]],
                        _ => false,
                    };
                    if is_derived {
                        ends[row(rule.head, from) + to / 64] |= 1 << (to % 64);
                        starts[row(rule.head, to) + from / 64] |= 1 << (from % 64);
                    }
                }
            }
        }
        let pieces = cuts.iter().tuple_windows().map(|(&from, &to)| word[from..to].into());
        Ok(Triangle { grammar, pieces: pieces.collect(), ends })
    }

    fn suits_cyk(&self) -> bool {
        let is_start_used =
            self.rules.iter().flat_map(Production::variables).contains(&Self::START);
        self.rules.iter().all(|rule| match rule.body[..] {
            [] => rule.head == Self::START && !is_start_used,
            [Symbol::Terminal(_)] | [Symbol::Variable(_), Symbol::Variable(_)] => true,
            _ => false,
        })
    }

    /// The bytes at which some way to read the word as terminals cuts it, both ends included. A
    /// character that begins no terminal stands alone.
    fn cuts(&self, word: &str) -> Vec<usize> {
        let mut is_cut = vec![false; word.len() + 1];
        is_cut[0] = true;
        for (at, letter) in word.char_indices() {
            if is_cut[at] {
                let fitting = self.terminals.iter().filter(|&next| word[at..].starts_with(next));
                let lengths = fitting.map(String::len).pad_using(1, |_| letter.len_utf8());
                lengths.for_each(|length| is_cut[at + length] = true);
            }
        }
        is_cut.into_iter().positions(|is_cut| is_cut).collect()
    }
}

impl Triangle<'_> {
    /// The grammar in Chomsky normal form whose variables fill the table.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Whether that is another grammar than the one that was given.
    pub fn is_converted(&self) -> bool {
        matches!(self.grammar, Cow::Owned(_))
    }

    /// The word, cut into terminals.
    pub fn pieces(&self) -> &[String] {
        &self.pieces
    }

    /// The variables that derive the pieces from `start` up to but without `end`, which is later.
    pub fn cell(&self, start: usize, end: usize) -> impl Iterator<Item = usize> + '_ {
        let places = self.pieces.len() + 1;
        (0..self.grammar.variables.len()).filter(move |variable| {
            let row = (variable * places + start) * places.div_ceil(64);
            start < end && end < places && self.ends[row + end / 64] >> (end % 64) & 1 == 1
        })
    }

    /// Whether the grammar derives the word.
    pub fn is_accepted(&self) -> bool {
        match self.pieces.len() {
            0 => self.grammar.rules_of(Grammar::START).iter().any(|rule| rule.body.is_empty()),
            length => self.cell(0, length).contains(&Grammar::START),
        }
    }
}
