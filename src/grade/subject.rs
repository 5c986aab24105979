//! A machine under test, and its runs.

use std::borrow::Cow;

use itertools::Itertools;

use super::symbols;
use crate::turing::{Move, Read, Write};
use crate::{Budget, Exhausted, Fsm, Outcome, Result, Turing};

/// The most states of a DFA that is tested beside a Turing machine.
const MOST_STATES: usize = 50_000;
/// Runs that get the whole budget and exhaust it, before the rest get less.
const FULL_RUNS: usize = 2;

#[derive(Debug)]
pub(super) struct Subject<'a> {
    pub turing: Cow<'a, Turing>,
    /// The symbols that it names.
    pub named: Vec<char>,
    /// Those of them that look like input.
    pub input: Vec<char>,
    /// False if it stands for an automaton.
    pub has_tape: bool,
}

impl<'a> Subject<'a> {
    pub fn new(turing: Cow<'a, Turing>) -> Self {
        let (named, input) = (symbols::named(&turing), symbols::of_input(&turing));
        Self { turing, named, input, has_tape: true }
    }

    /// The minimal DFA, as a Turing machine that only moves right.
    pub fn of_fsm(fsm: &Fsm, budget: Budget) -> Result<Self> {
        const BLANK: char = char::MAX;
        let dfa = fsm.minimize(budget)?.nfa;
        if dfa.len() > MOST_STATES {
            return Err(crate::Error::TooLarge(format!(
                "an automaton that is tested beside a Turing machine has up to {MOST_STATES} states"
            )));
        }
        let start = dfa.starts.first().map_or("S".into(), u32::to_string);
        let mut builder = Turing::builder("dfa").blank(BLANK).start(&start).finals(["H"]);
        for (from, arc) in dfa.all_arcs() {
            let unread = dfa.alphabet.class(arc.letter).complement().union(&BLANK.into());
            let (from, to) = (from.to_string(), arc.to.to_string());
            builder = builder.quintuple(&from, Read::Except(unread), &to, Write::Same, Move::Right);
        }
        for state in dfa.states().filter(|&state| dfa.is_final(state)) {
            builder = builder.quintuple(&state.to_string(), BLANK, "H", BLANK, Move::Stay);
        }
        let classes = fsm.nfa.alphabet.classes().iter();
        let named = classes.flat_map(symbols::of_class).sorted().dedup().collect_vec();
        let turing = Cow::Owned(builder.build()?);
        Ok(Self { turing, input: named.clone(), named, has_tape: false })
    }

    pub fn runs(&self, budget: Budget) -> Runs<'_> {
        Runs { turing: &self.turing, budget, exhausted: 0, slowest: 0 }
    }
}

/// The first tape without its outer blanks, in a form that does not depend on the blank.
pub(super) type Output = Vec<Option<char>>;

/// The output if the input is accepted, and `None` if it is rejected.
pub(super) type Answer = Result<Option<Output>, Exhausted>;

/// Runs of one machine on many inputs.
pub(super) struct Runs<'a> {
    turing: &'a Turing,
    budget: Budget,
    /// How many ran out of budget.
    pub exhausted: usize,
    /// The most steps after which one halted.
    slowest: u64,
}

impl Runs<'_> {
    /// A machine that seems to loop gets only several times the steps that it has needed so far.
    pub fn answer(&mut self, input: &str) -> Answer {
        let is_trusted = self.exhausted < FULL_RUNS;
        let answer = if is_trusted { self.in_full(input) } else { self.in_brief(input) };
        self.exhausted += usize::from(answer.is_err());
        answer
    }

    pub fn in_full(&mut self, input: &str) -> Answer {
        self.within(input, self.budget)
    }

    pub fn in_brief(&mut self, input: &str) -> Answer {
        let steps = (self.budget.steps / 100).max(self.slowest.saturating_mul(4));
        self.within(input, self.budget.with_steps(steps.min(self.budget.steps)))
    }

    fn within(&mut self, input: &str, budget: Budget) -> Answer {
        let run = self.turing.run(input, budget);
        let output = match run.outcome {
            Outcome::Success => {
                let (tape, blank) = (&run.data[0], self.turing.blank());
                let symbols = tape.extent().map(|square| tape.get(square));
                Some(symbols.map(|symbol| (symbol != blank).then_some(symbol)).collect())
            }
            Outcome::Failure => None,
            Outcome::Limit(exhausted) => return Err(exhausted),
            _ => return Err(budget.out_of_steps()),
        };
        self.slowest = self.slowest.max(run.steps);
        Ok(output)
    }
}
