//! A machine under test, and its runs.

use std::borrow::Cow;

use super::{symbols, words};
use crate::machine::{Kind, Trial};
use crate::turing::Effort;
use crate::{AnyMachine, Budget, Exhausted, Outcome, Turing};

/// Runs that get the whole budget and exhaust it, before the rest get less.
const FULL_RUNS: usize = 2;

#[derive(Debug)]
pub(super) struct Subject<'a> {
    machine: Cow<'a, AnyMachine>,
    /// The symbols that it names.
    pub named: Vec<char>,
    /// Those of them that look like input.
    pub input: Vec<char>,
}

impl<'a> Subject<'a> {
    pub fn new(machine: Cow<'a, AnyMachine>) -> Self {
        let (named, input) = match machine.as_turing() {
            Some(turing) => (symbols::named(turing), symbols::of_input(turing)),
            None => {
                let named = symbols::of_class(&machine.as_kind().symbols());
                (named.clone(), named)
            }
        };
        Self { machine, named, input }
    }

    /// A Turing machine can be searched for the inputs that it accepts.
    pub fn turing(&self) -> Option<&Turing> {
        self.machine.as_turing()
    }

    pub fn blank(&self) -> Option<char> {
        self.turing().map(Turing::blank)
    }

    pub fn has_wildcard(&self) -> bool {
        self.turing().is_some_and(symbols::has_wildcard)
    }

    /// Inputs that are longer than the short words.
    pub fn drawn(&self, symbols: &[char], effort: Effort, misses: usize) -> Vec<String> {
        match self.turing() {
            Some(turing) => words::drawn(turing, symbols, effort, misses),
            None => words::random(symbols, misses),
        }
    }

    pub fn runs(&self, budget: Budget) -> Runs<'_> {
        Runs { kind: self.machine.as_kind(), budget, exhausted: 0, slowest: 0 }
    }
}

/// What a machine that accepts leaves behind, if its kind leaves anything.
pub(super) type Output = Option<String>;

/// The output if the input is accepted, and `None` if it is rejected.
pub(super) type Answer = Result<Option<Output>, Exhausted>;

/// Runs of one machine on many inputs.
pub(super) struct Runs<'a> {
    kind: &'a dyn Kind,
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
        let Ok(Trial { run, .. }) = self.kind.trial(input, budget) else { return Ok(None) };
        let output = match run.outcome {
            Outcome::Success => Some(run.data.output()),
            Outcome::Failure | Outcome::Fault => None,
            Outcome::Limit(exhausted) => return Err(exhausted),
            _ => return Err(budget.out_of_steps()),
        };
        self.slowest = self.slowest.max(run.steps);
        Ok(output)
    }
}
