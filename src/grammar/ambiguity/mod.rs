//! Whether some word has two trees: shown by such a word, ruled out by a proof, or left open.

mod overlap;

use std::collections::BTreeSet;
use std::fmt;

use super::words::{Series, WordSets, length_of};
use super::{Grammar, GrammarBuilder, ParseTree, Parser, ParserClass};
use crate::{Budget, Result, limits};

/// The states that the tables of one proof may take.
const PROOF_STATES: usize = 100_000;

/// What is known of a grammar's ambiguity. Words are strings, so `ab` beside `a b` makes two trees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// A word has two trees.
    Ambiguous {
        /// The word.
        word: String,
        /// Two of its trees.
        trees: [ParseTree; 2],
        /// `None` if no shorter word has two trees; else the length up to which none has.
        checked_up_to: Option<usize>,
    },
    /// No word has.
    Unambiguous(UnambiguityProof),
    /// None was found, which proves nothing.
    Undecided {
        /// No word of up to this length has two trees.
        checked_up_to: usize,
        /// Nor have this many longer words, drawn from the rules.
        drawn: usize,
    },
}

/// Why no word has two trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum UnambiguityProof {
    /// The useful rules are LR(1), and no string is spelt by two sequences of terminals.
    Lr1,
    /// The same holds when every body is read backwards.
    ReversedLr1,
    /// By their lengths and their symbols, no two bodies of a variable share a word, and no word of
    /// a body can be cut in two ways.
    NoOverlap,
    /// The language is finite, and each word was tried.
    Finite,
}

impl fmt::Display for UnambiguityProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Lr1 => "its useful rules are LR(1)",
            Self::ReversedLr1 => "its useful rules are LR(1) when they are read backwards",
            Self::NoOverlap => {
                "no two bodies of a variable share a word, and no body splits a word in two ways"
            }
            Self::Finite => "the language is finite, and each word has one tree",
        })
    }
}

impl Grammar {
    /// Looks for a proof that each word has one tree, and then for a shortest word that has two.
    ///
    /// ```
    /// use matrix_code::{Budget, Grammar, grammar::Ambiguity};
    ///
    /// let pairs: Grammar = "grammar pairs\nS -> S S | a".parse()?;
    /// let found = pairs.ambiguity(Budget::default())?;
    /// assert!(matches!(found, Ambiguity::Ambiguous { word, .. } if word == "aaa"));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget does not even suffice for the empty word, or for the trees of the word found.
    pub fn ambiguity(&self, budget: Budget) -> Result<Ambiguity> {
        let grammar = self.trim();
        if let Some(proof) = grammar.prove_unambiguous(budget) {
            return Ok(Ambiguity::Unambiguous(proof));
        }
        let longest = grammar.longest_lengths()[Self::START];
        let last =
            if longest < usize::MAX { longest } else { limits::searched_length(budget.states) };
        let mut series =
            Series::new(&grammar, WordSets::counting_trees(), grammar.search_budget(budget));
        let mut length = grammar.shortest_lengths()[Self::START];
        while length <= last {
            let Ok(set) = series.at(length) else { break };
            if let Some(word) = set.and_then(|set| series.coefficients.first_repeated(set)) {
                let trees =
                    two_trees(&self.parser(), &word, budget)?.ok_or(budget.out_of_states())?;
                return Ok(Ambiguity::Ambiguous { word, trees, checked_up_to: None });
            }
            length += 1;
        }
        if length > longest {
            return Ok(Ambiguity::Unambiguous(UnambiguityProof::Finite));
        }
        let checked_up_to = length.checked_sub(1).ok_or(budget.out_of_states())?;
        Ok(self.ambiguity_among(grammar.drawn_words(), checked_up_to, budget))
    }

    fn ambiguity_among(
        &self,
        words: Vec<String>,
        checked_up_to: usize,
        budget: Budget,
    ) -> Ambiguity {
        let (parser, mut effort, mut drawn) = (self.parser(), budget.states, 0);
        for word in words.into_iter().filter(|word| length_of(word) > checked_up_to) {
            let length = length_of(&word);
            let Some(rest) = effort.checked_sub(length * length) else { break };
            effort = rest;
            match two_trees(&parser, &word, budget) {
                Ok(Some(trees)) => {
                    let checked_up_to = Some(checked_up_to).filter(|checked| checked + 1 < length);
                    return Ambiguity::Ambiguous { word, trees, checked_up_to };
                }
                Ok(None) => drawn += 1,
                Err(_) => break,
            }
        }
        Ambiguity::Undecided { checked_up_to, drawn }
    }

    /// The grammar must be trimmed.
    pub(super) fn prove_unambiguous(&self, budget: Budget) -> Option<UnambiguityProof> {
        let budget = budget.with_states(budget.states.min(PROOF_STATES));
        let is_code = is_code(&self.terminals);
        let has_long_terminal = self.terminals.iter().any(|word| length_of(word) > 1);
        let spelt_out = has_long_terminal.then(|| self.spelt_out());
        let forms = || is_code.then_some(self).into_iter().chain(&spelt_out);
        let is_lr1 = |form: &Self| form.is_in_class(ParserClass::Lr1, budget).unwrap_or(false);
        if forms().any(&is_lr1) {
            Some(UnambiguityProof::Lr1)
        } else if self.has_no_overlap(budget.states) {
            Some(UnambiguityProof::NoOverlap)
        } else {
            forms().any(|form| is_lr1(&form.mirrored())).then_some(UnambiguityProof::ReversedLr1)
        }
    }

    /// Each body backwards. The terminals are not turned round, and no tree is lost.
    fn mirrored(&self) -> Self {
        let mut builder = GrammarBuilder::with_symbols_of(self);
        for rule in &self.rules {
            builder.add_even_if_known(rule.head, rule.body.iter().rev().copied().collect());
        }
        builder.build()
    }
}

fn two_trees(parser: &Parser, word: &str, budget: Budget) -> Result<Option<[ParseTree; 2]>> {
    let trees: Vec<_> = parser.parse(word, budget)?.trees().take(2).collect::<Result<_>>()?;
    Ok(trees.try_into().ok())
}

/// Whether no string is spelt by two sequences of these words, by Sardinas and Patterson's test:
/// what one spelling has left over beyond the other must never be a word.
fn is_code(words: &[String]) -> bool {
    let words: BTreeSet<&str> = words.iter().map(String::as_str).collect();
    let mut seen = BTreeSet::new();
    let mut waiting: Vec<&str> = words.iter().flat_map(|word| overhangs(&words, word)).collect();
    while let Some(rest) = waiting.pop() {
        if words.contains(rest) {
            return false;
        }
        if seen.insert(rest) {
            waiting.extend(overhangs(&words, rest));
        }
    }
    true
}

/// What is left of `text` after a word, and of a word after `text`, where that is not nothing.
fn overhangs<'a>(words: &BTreeSet<&'a str>, text: &'a str) -> Vec<&'a str> {
    let longer = words.range(text..).map_while(|word| word.strip_prefix(text));
    let cuts = text.char_indices().map(|(at, _)| text.split_at(at));
    let after_word = cuts.filter(|(start, _)| words.contains(start)).map(|(_, rest)| rest);
    longer.chain(after_word).filter(|rest| !rest.is_empty()).collect()
}
