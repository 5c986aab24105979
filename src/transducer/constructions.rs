//! From Mealy to Moore and back, and one machine after another.

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Transducer, TransducerParts};
use crate::text::quote;
use crate::{Budget, Error, Outcome, Result, StateId, limits};

impl Transducer {
    /// The Mealy machine whose moves write the outputs of their next states. A Moore machine's
    /// first output is dropped.
    #[must_use]
    pub fn to_mealy(&self) -> Self {
        let mut parts = TransducerParts::new(self.machine.name(), false);
        let name = |state| self.machine.state_name(state);
        self.machine.written_states().for_each(|state| _ = parts.states.intern(name(state)));
        parts.states.add_starts(self.starts().map(|state| name(state).into()));
        for (from, step, to) in self.moves() {
            parts.add_move(from.index(), &step.read, &step.write, to.index());
        }
        let mut mealy = parts.build();
        mealy.machine.placement = self.machine.placement.clone();
        mealy
    }

    /// The Moore machine with a copy of each state for each output that enters it. That of a
    /// Mealy machine starts with the empty output.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or an output is too long for a state.
    pub fn to_moore(&self, budget: Budget) -> Result<Self> {
        if self.is_moore() { Ok(self.clone()) } else { self.split("", budget) }
    }

    /// Each state with each output that enters it, in order. A start is entered by `first`.
    pub(crate) fn copies<'a>(&'a self, first: &'a str) -> Vec<(StateId, &'a str)> {
        let entered = self.moves().map(|(_, step, to)| (to, step.write.as_str()));
        let mut copies = self.starts().map(|start| (start, first)).chain(entered).collect_vec();
        copies.sort();
        let is_entered = |state: &StateId| copies.binary_search_by_key(state, |c| c.0).is_ok();
        let lost = self.machine.written_states().filter(|state| !is_entered(state)).collect_vec();
        copies
            .into_iter()
            .chain(lost.into_iter().map(|state| (state, "")))
            .sorted()
            .dedup()
            .collect()
    }

    fn split(&self, first: &str, budget: Budget) -> Result<Self> {
        let copies = self.copies(first);
        let number = |copy| copies.partition_point(|&other| other < copy);
        let mut parts = TransducerParts::new(self.machine.name(), true);
        let mut bytes = 0;
        for same_state in copies.chunk_by(|a, b| a.0 == b.0) {
            for &(state, output) in same_state {
                if output.len() > limits::STATE_OUTPUT {
                    let most = limits::STATE_OUTPUT;
                    return Err(Error::TooLarge(format!(
                        "a state's output would pass the limit of {most} bytes"
                    )));
                }
                let name = self.machine.state_name(state);
                let from = match same_state.len() == 1 || output.is_empty() {
                    true => parts.states.add_state(name),
                    false => parts.states.add_state(&format!("{name}_{output}")),
                };
                parts.set_output(from, output);
                for (step, to) in self.moves_from(state) {
                    parts.add_move(from, &step.read, "", number((*to, &step.write)));
                    bytes += MOVE_BYTES + step.read.len() + step.write.len();
                }
                budget.check_size(from + 1, bytes)?;
            }
        }
        parts.states.add_starts([]);
        self.starts().for_each(|start| parts.states.start_at(number((start, first))));
        Ok(parts.build())
    }

    /// The machine that gives this one's output to `next`, and writes what that writes. It is a
    /// Moore machine if both are, or if it writes something before it reads.
    ///
    /// # Errors
    ///
    /// If one is not deterministic, an output ends in the middle of an input of `next`, `next`
    /// cannot read the first output, or the budget runs out.
    pub fn compose(&self, next: &Self, budget: Budget) -> Result<Self> {
        let (mealy, first) = self.product(next, budget)?;
        let is_moore = !first.is_empty() || self.is_moore() && next.is_moore();
        if is_moore { mealy.split(&first, budget) } else { Ok(mealy) }
    }

    /// The composition as a Mealy machine, and what comes before its output.
    pub(crate) fn product(&self, next: &Self, budget: Budget) -> Result<(Self, String)> {
        let (first, second) = (self.first_output()?, next.first_output()?);
        let Some((written, start)) = next.take(next.only_start()?, first, budget)? else {
            return Err(Error::Invalid(format!(
                "the second machine has no move on {}, which the first writes before it reads",
                quote(first)
            )));
        };
        let name = format!("{}_{}", self.machine.name(), next.machine.name());
        let mut parts = TransducerParts::new(&name, false);
        let mut pairs = IndexSet::from([(self.only_start()?, start)]);
        let (mut from, mut bytes) = (0, 0);
        while let Some(&(p, q)) = pairs.get_index(from) {
            let name = format!("({},{})", self.machine.state_name(p), next.machine.state_name(q));
            parts.states.add_state(&name);
            for (step, to) in self.moves_from(p) {
                let Some((write, after)) = next.take(q, &step.write, budget)? else { continue };
                parts.add_move(from, &step.read, &write, pairs.insert_full((*to, after)).0);
                bytes += MOVE_BYTES + step.read.len() + write.len();
                budget.check_size(pairs.len(), bytes)?;
            }
            from += 1;
        }
        parts.states.start_at(0);
        Ok((parts.build(), second.to_owned() + &written))
    }

    /// What it writes for all of `word` from `state`, and where it is then, unless it sticks.
    fn take(
        &self,
        state: StateId,
        word: &str,
        budget: Budget,
    ) -> Result<Option<(String, StateId)>> {
        let computation = self.follow(state, word, budget);
        let (mut written, mut state, mut rest) = (String::new(), state, word);
        for (step, to) in computation.moves {
            written += &step.write;
            (state, rest) = (*to, &rest[step.read.len()..]);
            budget.check_size(0, written.len())?;
        }
        let begun = || self.moves_from(state).iter().find(|(step, _)| step.read.starts_with(rest));
        match computation.outcome {
            Outcome::Success => Ok(Some((written, state))),
            Outcome::Limit(exhausted) => Err(exhausted.into()),
            _ => begun().map_or(Ok(None), |(step, _)| {
                Err(Error::Invalid(format!(
                    "the first machine's output {} ends in the middle of the second's input {}; \
                     let the second read one symbol at a time",
                    quote(word),
                    quote(&step.read)
                )))
            }),
        }
    }
}

/// About what a move takes, in the matrix and in the lists, beside its text.
const MOVE_BYTES: usize = 300;
