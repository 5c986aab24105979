//! Follows every computation from one input, and tells the shortest that breaks a claim.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::host::Deadline;
use crate::program::Data;
use crate::program::execute::Cause;
use crate::program::expr::Expr;
use crate::program::judge::Judge;
use crate::program::model::Branch;
use crate::text::visible;
use crate::verify::goals::{cell_task, components, measures};
use crate::verify::replay::{Replayed, Replayer};
use crate::verify::{Counterexample, Goal, GoalKind, Status};
use crate::{Program, StateId};

/// The judge's fuel for one condition.
const FUEL: u64 = 200_000;
/// In a run of more steps, the repeats of a cell share a line; of more lines, the middle is cut.
const STEPS_SHOWN: usize = 24;
const LINES_SHOWN: usize = 200;

/// Each configuration that was reached, with the number of the one before it and the way from there.
type Reached<'a> = IndexMap<(StateId, Data), Option<(usize, &'a Branch)>, FxBuildHasher>;

pub(super) struct RunSearch<'a> {
    program: &'a Program,
    conditions: Vec<Expr>,
    components: Vec<usize>,
    judge: Judge<'a>,
    deadline: Deadline,
    /// Places copied and fuel burnt, from all inputs so far.
    pub spent: usize,
}

impl<'a> RunSearch<'a> {
    pub fn new(program: &'a Program, deadline: Deadline) -> Self {
        let mut conditions = vec![Expr::bool(true); program.columns.len()];
        for state in program.machine.written_states() {
            conditions[state.index()] = program.condition(state);
        }
        let (components, judge) = (components(program), Judge::new(program, FUEL));
        Self { program, conditions, components, judge, deadline, spent: 0 }
    }

    /// The goal that a run from the inputs of `entry` refutes, if they are valid, as far as `work` goes.
    pub fn refutation(&mut self, entry: &Data, work: usize) -> Option<Goal> {
        let (program, limit) = (self.program, self.spent + work);
        let inputs = program.variables.iter().enumerate().filter(|(_, v)| v.is_input());
        let inputs = inputs.map(|(slot, v)| (v.name.as_str(), entry.value(slot)));
        let data = program.inputs(inputs).ok()?.after(&program.initial).ok()??;
        if self.broken(program.start(), &data)?.is_some() {
            return None;
        }
        let mut reached = Reached::from_iter([((program.start(), data), None)]);
        for at in 0.. {
            let (state, data) = reached.get_index(at)?.0.clone();
            for branch in &program.columns[state.index()] {
                self.spent += 32 + data.values.len();
                if self.spent > limit || self.deadline.has_passed() {
                    return None;
                }
                let (kind, after, reason) = match data.clone().after(&branch.line.steps) {
                    Ok(Some(after)) => match self.fault_of(state, branch, &data, &after) {
                        Some((kind, reason)) => (kind, Some(after), reason),
                        None if program.is_final[branch.to.index()] => continue,
                        None => {
                            reached.entry((branch.to, after)).or_insert(Some((at, branch)));
                            continue;
                        }
                    },
                    Err(fault) => match fault.cause() {
                        Cause::DivisionByZero | Cause::OutOfRange { .. } => {
                            (GoalKind::Safety, None, fault.describe(program))
                        }
                        _ if fault.unset().is_some() => {
                            (GoalKind::Safety, None, fault.describe(program))
                        }
                        _ => continue,
                    },
                    Ok(None) => continue,
                };
                let values = |data: &Data| {
                    let named = |slot: usize| (data.variables[slot].name.clone(), data.value(slot));
                    data.slots(true).map(named).collect_vec()
                };
                let story = self.story(&reached, at, branch, after.as_ref());
                let counterexample = Some(Counterexample {
                    cell: Some(program.cell_name(state, branch)),
                    before: values(&data),
                    after: after.as_ref().map(values),
                    reason: format!("{reason}\n    {story}"),
                });
                let name = |state| Some(program.machine.state_name(state).into());
                let goal = Goal::new(kind, name(state), name(branch.to));
                return Some(Goal { status: Status::Refuted, counterexample, ..goal });
            }
        }
        None
    }

    /// The false conjunct of the state's condition, if any; `None` if the judge cannot tell.
    fn broken(&mut self, state: StateId, data: &Data) -> Option<Option<String>> {
        self.judge.fuel = FUEL;
        let found = self.judge.broken(&self.conditions[state.index()], data);
        self.spent += 8 + (FUEL - self.judge.fuel) as usize;
        Some(found.ok()?.map(|conjunct| self.program.text(conjunct)))
    }

    /// The condition or the measure that this step breaks.
    fn fault_of(
        &mut self,
        from: StateId,
        branch: &Branch,
        before: &Data,
        after: &Data,
    ) -> Option<(GoalKind, String)> {
        if let Some(conjunct) = self.broken(branch.to, after).flatten() {
            return Some((GoalKind::Triple, format!("this is false: {conjunct}")));
        }
        let demand = measures(self.program, from, branch.to, false)
            .filter(|_| self.components[from.index()] == self.components[branch.to.index()])?;
        let task = cell_task(self.program, from, branch, demand);
        match Replayer::new(self.program, FUEL, self.deadline).attempt(&task, before) {
            Replayed::Failed(_, reason) => Some((GoalKind::Termination, reason)),
            _ => None,
        }
    }

    /// The run to configuration `at` and on by `last`, with the data after each step.
    fn story(&self, reached: &Reached, mut at: usize, last: &Branch, end: Option<&Data>) -> String {
        let (mut steps, mut next) = (Vec::new(), (last, end));
        let start = loop {
            let ((state, data), way) = reached.get_index(at).expect("it was reached");
            let mut others = self.program.columns[state.index()].iter();
            let is_choice = others.any(|other| {
                !std::ptr::eq(other, next.0)
                    && matches!(data.clone().after(&other.line.steps), Ok(Some(_)))
            });
            let mark = if is_choice { " (chosen)" } else { "" };
            let cell = self.program.cell_name(*state, next.0);
            steps.push((format!("{}{mark}", visible(&cell)), next.1));
            let Some((before, branch)) = *way else { break data };
            (at, next) = (before, (branch, Some(data)));
        };
        let is_long = steps.len() > STEPS_SHOWN;
        let repeats = steps.into_iter().dedup_by_with_count(|a, b| is_long && a.0 == b.0);
        let mut lines = repeats
            .map(|(times, (cell, data))| {
                let times = if times > 1 { format!(", {times} times") } else { String::new() };
                format!("{cell}{times}  ⇒  {}", data.map_or("a fault".into(), Data::to_string))
            })
            .collect_vec();
        lines.reverse();
        if lines.len() > LINES_SHOWN {
            let middle = LINES_SHOWN / 2..lines.len() - LINES_SHOWN / 2;
            let gap = format!("… {} more lines", middle.len());
            lines.splice(middle, [gap]);
        }
        format!("in this run, from {start}\n      {}", lines.join("\n      "))
    }
}
