//! Runs a Turing machine directly: on its own tapes while there is no choice, and then breadth
//! first on tapes that the branches share.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;

use super::forever::Watch;
use super::shared_tapes::{Heads, SharedTapes};
use super::{Rule, Tape, Turing};
use crate::algebra::Regex;
use crate::budget::note_step;
use crate::{Budget, Exhausted, Outcome, Run, StateId, limits};

impl Turing {
    /// A shortest successful computation on `input`, or the reason why none was found. It agrees
    /// with a run of [`to_dsm`](Self::to_dsm), and is far faster. It ends early if it
    /// [proves](Outcome::repeat) that the machine never halts.
    pub fn run(&self, input: &str, budget: Budget) -> Run<Vec<Tape>> {
        let mut run = Run::at(self.start(), self.tapes(input));
        let (mut traced, mut watch) = (0, Watch::new(&run, budget));
        // A trace costs a copy of the tapes at each step, so it is cut when they grow too large.
        while run.trace.len() < budget.trace && traced < limits::TRACE_CELLS {
            run.record(budget);
            traced += squares(&run.data) + 1;
            if let Some(stop) = self.step(&mut run, budget, &mut Vec::new(), &mut watch) {
                // The step that shows a repetition has been made.
                run.record(budget);
                return self.conclude(run, stop, budget);
            }
        }
        let mut scanned = Vec::new();
        loop {
            if let Some(until) = watch.rest()
                && let Err(exhausted) = self.leap(&mut run, until, watch.last_rest())
            {
                return run.ended(Outcome::Limit(exhausted));
            }
            if let Some(stop) = self.step(&mut run, budget, &mut scanned, &mut watch) {
                return self.conclude(run, stop, budget.with_trace(0));
            }
        }
    }

    /// Every complete computation on `input`, successful or failed, shortest first. If the budget
    /// runs out, the last item says so.
    pub fn computations(
        &self,
        input: &str,
        budget: Budget,
    ) -> impl Iterator<Item = Run<Vec<Tape>>> {
        let (shared, heads) = SharedTapes::new(&self.tapes(input));
        let shared = Rc::new(RefCell::new(shared));
        let writer = shared.clone();
        let apply = move |from, cell: &Regex<Rule>, heads: &Heads| {
            Ok(self.branch(from, cell, heads, &mut writer.borrow_mut()))
        };
        let runs = self.machine.computations_with(heads, self.search_budget(budget), apply);
        runs.map(move |run| shared.borrow().unshare(run, budget))
    }

    pub(crate) fn start(&self) -> StateId {
        self.machine.first_initial()
    }

    /// Makes one step if there is exactly one to make.
    fn step(
        &self,
        run: &mut Run<Vec<Tape>>,
        budget: Budget,
        scanned: &mut Vec<char>,
        watch: &mut Watch,
    ) -> Option<Pause> {
        scanned.clear();
        scanned.extend(run.data.iter().map(Tape::scanned));
        let (to, rule) = match self.applicable(run.state, scanned).at_most_one() {
            Ok(Some(only)) => only,
            Ok(None) if self.machine.is_final(run.state) => {
                return Some(Pause::End(Outcome::Success));
            }
            Ok(None) => return Some(Pause::End(Outcome::Failure)),
            Err(_) => return Some(Pause::Choice),
        };
        if run.steps >= budget.steps {
            return Some(Pause::End(Outcome::Limit(budget.out_of_steps())));
        }
        if squares(&run.data) > limits::TAPE_SQUARES {
            return Some(Pause::End(Outcome::Limit(Exhausted::Tape(limits::TAPE_SQUARES))));
        }
        run.data.iter_mut().zip(&rule.0).for_each(|(tape, action)| tape.perform(action));
        run.state = *to;
        run.steps += 1;
        note_step(run.steps);
        watch.observe(run).map(|repeat| Pause::End(Outcome::Limit(Exhausted::Forever(repeat))))
    }

    fn conclude(&self, run: Run<Vec<Tape>>, stop: Pause, budget: Budget) -> Run<Vec<Tape>> {
        if let Pause::End(outcome) = stop {
            return run.ended(outcome);
        }
        let length = |tape: &Tape| tape.length().max(tape.squares.len() as u64);
        if run.data.iter().map(length).sum::<u64>() > budget.states.max(1 << 20) as u64 {
            return run.ended(Outcome::Limit(budget.out_of_states()));
        }
        let (mut shared, heads) = SharedTapes::new(&run.data);
        let rest = Budget {
            steps: budget.steps - run.steps,
            trace: (budget.trace + 1).saturating_sub(run.trace.len().max(1)),
            ..self.search_budget(budget)
        };
        let apply = |from, cell: &Regex<Rule>, heads: &Heads| {
            Ok(self.branch(from, cell, heads, &mut shared))
        };
        let found = self.machine.search(Run::at(run.state, heads), rest, apply);
        let mut found = shared.unshare(found, budget);
        found.steps += run.steps;
        found.trace.splice(..found.trace.len().min(1), run.trace);
        found
    }

    /// A configuration costs memory for each of its tapes.
    fn search_budget(&self, budget: Budget) -> Budget {
        budget.with_states(budget.states / self.setup.tapes)
    }

    fn branch(
        &self,
        from: StateId,
        cell: &Regex<Rule>,
        heads: &Heads,
        shared: &mut SharedTapes,
    ) -> Vec<Heads> {
        if cell.is_one() {
            return vec![heads.clone()];
        }
        let scanned = heads.iter().map(|head| head.scanned).collect_vec();
        let rivals = || self.columns[from.index()].iter().map(|rival| &rival.1);
        let is_live =
            |rule: &&Rule| !self.machine.is_final(from) && rule.applies(&scanned, rivals());
        let mut next: Vec<Heads> = Vec::new();
        for rule in cell.atoms().filter(is_live) {
            let after = shared.perform(heads, rule);
            if !next.contains(&after) {
                next.push(after);
            }
        }
        next
    }
}

enum Pause {
    End(Outcome),
    Choice,
}

fn squares(tapes: &[Tape]) -> usize {
    tapes.iter().map(|tape| tape.squares.len()).sum()
}
