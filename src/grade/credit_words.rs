//! The words from which the sample for partial credit is taken.

use fastrand::Rng;
use itertools::Itertools;

use super::{Grader, symbols, words};
use crate::{Budget, Fsm};

/// The shortest words of a language, and the lengths beyond them from which more are drawn.
const FIRST_WORDS: usize = 12;
const LENGTHS: usize = 12;
const SHORT_WORDS: usize = 31;
const NEAR_MISSES: usize = 100;
const WALKS: usize = 80;

/// At most `most` of the items, evenly spread.
pub(super) fn thinned<T>(items: Vec<T>, most: usize) -> impl Iterator<Item = T> {
    let count = items.len();
    let is_kept = move |at: usize| at * most % count < most;
    items.into_iter().enumerate().filter(move |(at, _)| is_kept(*at)).map(|(_, item)| item)
}

/// The first words of a language, and two of each of the next lengths.
fn spread(fsm: &Fsm, budget: Budget) -> Vec<String> {
    let mut words = fsm.words(FIRST_WORDS, budget).unwrap_or_default();
    let reached = words.last().map_or(0, |word| word.chars().count());
    let drawn = (reached..reached + LENGTHS).map_while(|n| fsm.sample(2, n, n as u64, budget).ok());
    words.extend(drawn.flatten());
    words
}

impl Grader {
    /// Short words, words of the language and of its complement, and near misses of those.
    pub(super) fn candidates(&self) -> Vec<String> {
        if let Some(Ok(test)) = self.test.get().filter(|_| self.reference.as_turing().is_some()) {
            let halting = test.cases.iter().filter(|(_, answer)| answer.is_ok());
            return halting.map(|(input, _)| input.clone()).collect();
        }
        let budget = self.hint_budget();
        let mut symbols = symbols::of_class(&self.reference.as_kind().symbols());
        let mut seeds = if let Some(fsm) = self.plain_reference() {
            let rejected = fsm.complement(budget).map(|others| spread(&others, budget));
            [spread(fsm, budget), rejected.unwrap_or_default()].concat()
        } else if let Ok(grammar) = self.reference.to_grammar(self.settings.budget) {
            let grammar = grammar.trim().spelt_out();
            let mut drawn = words::in_order(grammar.drawn_words());
            drawn.retain(|word| word.chars().count() <= 2 * LENGTHS);
            let first = grammar.words(FIRST_WORDS, Budget::default()).unwrap_or_default();
            first.into_iter().chain(thinned(drawn, LENGTHS)).collect()
        } else {
            self.walks()
        };
        symbols.extend(seeds.iter().flat_map(|word| word.chars()));
        let symbols = symbols.into_iter().sorted().dedup().collect_vec();
        if symbols.is_empty() {
            return vec![String::new()];
        }
        let (mut rng, each) = (Rng::with_seed(2013), NEAR_MISSES.div_ceil(seeds.len().max(1)));
        let misses = seeds.iter().flat_map(|word| {
            words::near_misses(&word.chars().collect_vec(), &symbols, each, &mut rng)
        });
        seeds.extend(misses.collect_vec());
        seeds.extend(words::short(&symbols).into_iter().take(SHORT_WORDS));
        seeds.extend(self.settings.inputs.iter().flatten().cloned());
        seeds
    }

    /// Words along random paths of a reference that gives values.
    fn walks(&self) -> Vec<String> {
        let (mut starts, mut arcs) = (Vec::new(), Vec::new());
        if let Some(transducer) = self.reference.as_transducer() {
            starts.extend(transducer.starts());
            arcs.extend(
                transducer.moves().map(|(from, step, to)| (from, (step.read.as_str(), to))),
            );
        } else if let Some(weighted) = self.reference.as_weighted() {
            starts.extend(weighted.starts());
            arcs.extend(weighted.arcs().map(|(from, word, _, to)| (from, (word, to))));
        }
        let (arcs, mut rng) = (arcs.into_iter().into_group_map(), Rng::with_seed(1955));
        let walk = |number: usize| {
            let (mut state, mut word) = (*rng.choice(&starts)?, String::new());
            for _ in 0..=number % LENGTHS {
                let Some(&(read, to)) = arcs.get(&state).and_then(|out| rng.choice(out)) else {
                    break;
                };
                word += read;
                state = to;
            }
            Some(word)
        };
        (0..WALKS).filter_map(walk).collect()
    }
}
