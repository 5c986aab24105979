//! Real runs, in which unset data is unset.

use super::Guess;
use crate::StateId;
use crate::host::Deadline;
use crate::program::execute::Fault;
use crate::program::expr::{Expr, Slot, Type};
use crate::program::judge::Judge;
use crate::program::{Data, Program};
use crate::verify::goals::{Origin, task_from};
use crate::verify::{Counterexample, Status, TaskResult};

/// The judge's fuel for the start's condition.
const FUEL: u64 = 200_000;
/// Work is counted in places copied: for a run from a sample, for all of those, and for a model.
const SHORT_RUN: usize = 40_000;
const SHORT_RUNS: usize = 4_000_000;
const LONG_RUN: usize = 30_000_000;
/// The most visits to one state that are held against its guesses.
const VISITS: usize = 600;

/// The search for a run that reads the variable `slot` while it is unset.
#[derive(Clone, Copy)]
pub(super) struct UnsetReadSearch<'a> {
    pub program: &'a Program,
    pub slot: Slot,
}

impl UnsetReadSearch<'_> {
    /// Runs from each of `entries`, and strikes out the guesses that are seen to be wrong.
    pub fn test<'d>(
        &self,
        entries: impl Iterator<Item = &'d Data>,
        guesses: &mut [Vec<Guess>],
        deadline: Deadline,
    ) -> TaskResult {
        let (mut status, mut work, mut visits) = (Status::Unknown, 0, vec![0; guesses.len()]);
        for entry in entries {
            let counterexample = self.run(entry, SHORT_RUN, deadline, &mut |state, data| {
                status = Status::Tested;
                work += cost(data);
                visits[state.index()] += 1;
                if visits[state.index()] <= VISITS {
                    guesses[state.index()].retain(|guess| self.holds(guess, data) == Ok(true));
                }
            });
            if counterexample.is_some() {
                return TaskResult { status: Status::Refuted, counterexample };
            } else if work > SHORT_RUNS || deadline.has_passed() {
                break;
            }
        }
        TaskResult { status, counterexample: None }
    }

    /// The unset read in a run from the inputs of a solver's model, if there is one.
    pub fn confirm(&self, model: &Data, deadline: Deadline) -> Option<Counterexample> {
        self.run(model, LONG_RUN, deadline, &mut |_, _| {})
    }

    fn holds(&self, guess: &Guess, data: &Data) -> Result<bool, ()> {
        let value = |expr: &Expr| data.evaluate(expr).map_err(drop);
        if value(&guess.when)? == 0 {
            return Ok(true);
        }
        let places = match self.program.variables[self.slot].ty {
            Type::Array => data.arrays[self.slot].clone(),
            _ => self.slot..self.slot + 1,
        };
        let range = value(&guess.low)?..value(&guess.high)?;
        Ok((0..).zip(places).all(|(index, place)| data.is_set[place] || !range.contains(&index)))
    }

    /// Follows every computation from the inputs of `entry`, if they are valid, as far as `work` goes.
    fn run(
        &self,
        entry: &Data,
        mut work: usize,
        deadline: Deadline,
        visit: &mut dyn FnMut(StateId, &Data),
    ) -> Option<Counterexample> {
        let program = self.program;
        let inputs = program.variables.iter().enumerate().filter(|(_, v)| v.is_input());
        let inputs =
            program.inputs(inputs.map(|(slot, v)| (v.name.as_str(), entry.value(slot)))).ok()?;
        let meets = |condition: &Expr, data: &Data| {
            Judge::new(program, FUEL).broken(condition, data) == Ok(None)
        };
        let data = match inputs.clone().after(&program.initial) {
            Ok(data) => data.filter(|data| meets(&program.condition(program.start()), data))?,
            Err(fault) if meets(&task_from(program, Origin::Entry).pre, &inputs) => {
                return self.counterexample(&fault, "the start".into(), &inputs, &inputs);
            }
            Err(_) => return None,
        };
        let mut waiting = vec![(program.start(), data)];
        while let Some((state, data)) = waiting.pop() {
            visit(state, &data);
            let column = &program.columns[state.index()];
            work =
                work.checked_sub(cost(&data) * column.len()).filter(|_| !deadline.has_passed())?;
            for branch in column.iter().rev() {
                match data.clone().after(&branch.line.steps) {
                    Ok(next) => waiting.extend(next.map(|next| (branch.to, next))),
                    Err(fault) if fault.unset() == Some(self.slot) => {
                        return self.counterexample(
                            &fault,
                            program.cell_name(state, branch),
                            &inputs,
                            &data,
                        );
                    }
                    Err(_) => {}
                }
            }
            // The choices that have waited longest are given up, to bound the memory.
            if waiting.len() * cost(&data) > SHORT_RUNS {
                waiting.drain(..waiting.len() / 2);
            }
        }
        None
    }

    fn counterexample(
        &self,
        fault: &Fault,
        cell: String,
        inputs: &Data,
        before: &Data,
    ) -> Option<Counterexample> {
        fault.unset().filter(|&slot| slot == self.slot)?;
        let mut reason = fault.describe(self.program);
        let given = self.program.variables.iter().enumerate().filter(|(_, v)| v.is_input());
        for (at, (slot, variable)) in given.enumerate() {
            let joint = if at == 0 { ", in a run from" } else { "," };
            reason += &format!("{joint} {} = {:.24}", variable.name, inputs.value(slot));
        }
        let before = before
            .slots(true)
            .map(|slot| (before.variables[slot].name.clone(), before.value(slot)));
        Some(Counterexample { cell: Some(cell), before: before.collect(), after: None, reason })
    }
}

fn cost(data: &Data) -> usize {
    32 + data.values.len()
}
