//! One side of a comparison. What is found out about it is kept for the next.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use itertools::Itertools;

use crate::algebra::CharSet;
use crate::fsm::nfa::EMPTY;
use crate::grammar::words::{NO_WORD, Series, WordSets};
use crate::grammar::{Grammar, GrammarBuilder, Symbol};
use crate::machine::Kind;
use crate::{Budget, Fsm, NormalForm, Result};

/// An automaton is minimized first if that takes no more states than this.
const MOST_MINIMIZED: usize = 10_000;
/// The most symbols of a conversion that is tried as a proof.
const MOST_CONVERTED: usize = 50_000;

#[derive(Debug)]
pub(crate) struct Comparand {
    /// As it was given.
    source: Grammar,
    /// Trimmed and spelt out.
    pub(super) grammar: Grammar,
    /// The same language, if it is plainly regular.
    pub(super) automaton: Option<Fsm>,
    pub(super) budget: Budget,
    shortest: usize,
    longest: usize,
    sets: Mutex<Solved>,
    drawn: OnceLock<Vec<String>>,
    conversions: OnceLock<Vec<Grammar>>,
}

/// The words of each length, as far as they have been asked for.
#[derive(Debug)]
pub(super) struct Solved {
    pub series: Series<WordSets>,
    /// The error that ended the series.
    end: Option<crate::Exhausted>,
}

impl Comparand {
    pub fn of_grammar(source: Grammar, budget: Budget) -> Self {
        let automaton = source.to_fsm().ok();
        Self::new(source, automaton, budget)
    }

    /// For a comparison with a language over `symbols`. Of the other symbols that the automaton does
    /// not tell apart, one stands for all.
    pub fn of_automaton(fsm: &Fsm, symbols: &CharSet, budget: Budget) -> Result<Self> {
        let small = budget.with_states(budget.states.min(MOST_MINIMIZED));
        let fsm = fsm.minimize(small).unwrap_or_else(|_| fsm.clone());
        let (nfa, mut builder) = (&fsm.nfa, GrammarBuilder::new(fsm.name()));
        let tried = |class: &CharSet| {
            let others = class.difference(symbols);
            let is_plain = |c: &char| c.is_ascii_graphic();
            let plain =
                ['a', '0', '!'].into_iter().filter_map(|c| others.first_from(c)).find(is_plain);
            let first = others.first().map(|c| plain.filter(|_| c.is_control()).unwrap_or(c));
            class.intersection(symbols).chars().chain(first).collect_vec()
        };
        let letters = nfa.alphabet.classes().iter().map(tried).collect_vec();
        (0..=nfa.len()).for_each(|number| _ = builder.variable(&format!("Q{number}")));
        let variable = |state: u32| Symbol::Variable(state as usize + 1);
        nfa.starts.iter().for_each(|&start| builder.add(Grammar::START, vec![variable(start)]));
        nfa.final_states().for_each(|state| builder.add(state as usize + 1, Vec::new()));
        for (from, arc) in nfa.all_arcs() {
            let head = from as usize + 1;
            if arc.letter == EMPTY {
                builder.add(head, vec![variable(arc.to)]);
                continue;
            }
            for c in &letters[arc.letter as usize] {
                let body = vec![builder.terminal(&c.to_string()), variable(arc.to)];
                builder.add(head, body);
            }
            builder.check_size(budget)?;
        }
        Ok(Self::new(builder.build(), Some(fsm), budget))
    }

    fn new(source: Grammar, automaton: Option<Fsm>, budget: Budget) -> Self {
        let grammar = source.trim().spelt_out();
        let series = Series::new(&grammar, WordSets::new(), grammar.search_budget(budget));
        Self {
            shortest: grammar.shortest_lengths()[Grammar::START],
            longest: grammar.longest_lengths()[Grammar::START],
            sets: Mutex::new(Solved { series, end: None }),
            drawn: OnceLock::new(),
            conversions: OnceLock::new(),
            source,
            grammar,
            automaton,
            budget,
        }
    }

    fn symbols(&self) -> CharSet {
        self.grammar.symbols()
    }

    pub(super) fn is_finite(&self) -> bool {
        self.longest < usize::MAX
    }

    /// The first length from `least` on that a word may have.
    pub(super) fn next_length(&self, least: usize) -> Option<usize> {
        Some(least.max(self.shortest)).filter(|&length| length <= self.longest)
    }

    pub(super) fn words_of_length(&self, length: usize) -> Result<(MutexGuard<'_, Solved>, u32)> {
        let mut solved = self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        if length > self.longest {
            return Ok((solved, NO_WORD));
        }
        if let Some(end) = solved.end.filter(|_| !solved.series.has_solved(length)) {
            return Err(end.into());
        }
        match solved.series.at(length) {
            Ok(set) => Ok((solved, set.unwrap_or(NO_WORD))),
            Err(error) => {
                solved.end = Some(self.budget.out_of_states());
                Err(error)
            }
        }
    }

    /// Membership of a word as it stands: its spaces are not dropped.
    pub fn acceptor(&self) -> impl Fn(&str) -> Result<bool> {
        let (parser, symbols) = (self.grammar.parser(), self.symbols());
        move |word| match &self.automaton {
            Some(fsm) => Ok(fsm.accepts(word)),
            None => {
                Ok(word.chars().all(|c| symbols.contains(c))
                    && parser.accepts(word, self.budget)?)
            }
        }
    }

    pub fn word_of(&self, input: &str) -> String {
        self.source.word_of(input)
    }

    fn conversion_budget(&self) -> Budget {
        self.budget.with_states(self.budget.states.min(MOST_CONVERTED))
    }

    /// Trimmed and spelt out, if it stays small.
    pub(super) fn in_form(&self, form: NormalForm) -> Option<Grammar> {
        Some(self.source.normalize(form, self.conversion_budget()).ok()?.trim().spelt_out())
    }

    /// What `normalize` and `convert` make of it.
    pub(super) fn conversions(&self) -> &[Grammar] {
        use NormalForm::{Chomsky, Greibach, LeftFactored, NoEpsilon, NoLeftRecursion, NoUnit};
        self.conversions.get_or_init(|| {
            let forms = [NoEpsilon, NoUnit, Chomsky, Greibach, NoLeftRecursion, LeftFactored];
            forms.into_iter().filter_map(|form| self.in_form(form)).collect()
        })
    }

    pub(super) fn drawn(&self) -> &[String] {
        self.drawn.get_or_init(|| self.grammar.drawn_words())
    }
}
