//! Data states to test on: those of short runs from small inputs, and small changes to them that
//! still meet their column's condition. The seed is fixed, so a report is the same each time.

use std::time::Duration;

use fastrand::Rng;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::goals::{Origin, Task, task_from};
use super::replay::{Replayed, Replayer};
use super::{Status, TaskResult};
use crate::StateId;
use crate::host::Deadline;
use crate::program::expr::{Expr, Slot, Type};
use crate::program::model::Step;
use crate::program::{Data, Program, Value};

const INPUTS: usize = 1_500;
const CHANGES: usize = 20_000;
/// States kept for each column from runs, and in all.
const REACHED: usize = 500;
const KEPT: usize = 1_500;
/// The judge's fuel for one state, and for one phase or one goal.
const FUEL: u64 = 50_000;
const PHASE_FUEL: u64 = 3_000_000;
/// The most places in a state that is kept.
const LARGEST: usize = 2_000;
/// The places of all states that are kept.
const ALL_PLACES: usize = 4_000_000;

pub(super) struct Samples<'a> {
    program: &'a Program,
    /// For each origin, its precondition and the states that meet it.
    pools: IndexMap<Origin, (Task<'a>, IndexSet<Data>)>,
    /// The numbers that the program mentions.
    literals: Vec<i64>,
    /// The time for gathering the states, and for testing each goal.
    pub time: Duration,
}

fn size(data: &Data) -> u64 {
    let places = 4 * data.values.len() as u64;
    data.values.iter().fold(places, |sum, value| sum.saturating_add(value.unsigned_abs()))
}

impl<'a> Samples<'a> {
    /// With no states yet, which is enough to test a definition.
    pub fn new(program: &'a Program, time: Duration) -> Self {
        let origins =
            [Origin::Entry].into_iter().chain(program.machine.written_states().map(Origin::State));
        let pools =
            origins.map(|origin| (origin, (task_from(program, origin), IndexSet::new()))).collect();
        let mut literals = IndexSet::from([0]);
        let mut note = |expr: &Expr| {
            literals.extend(expr.nodes().filter_map(Expr::constant));
            expr.clone()
        };
        program
            .columns
            .iter()
            .flatten()
            .flat_map(|branch| &branch.line.steps)
            .for_each(|step: &Step| _ = step.map(&mut note));
        let claims = &program.claims;
        claims
            .conditions
            .iter()
            .chain(claims.assumptions.iter().chain(&claims.lemmas).map(|claim| &claim.body))
            .for_each(|claim| _ = note(claim));
        Self { program, pools, literals: literals.into_iter().collect(), time }
    }

    pub fn gather(&mut self) {
        let mut rng = Rng::with_seed(2012);
        let mut replayer = Replayer::new(self.program, FUEL, Deadline::after(self.time / 2));
        for round in 0..INPUTS {
            if replayer.spent >= PHASE_FUEL || replayer.deadline.has_passed() {
                break;
            } else if let Some(data) = self.input(&mut rng, 2 + round as i64 / 16 % 12) {
                self.run(data, &mut replayer);
            }
        }
        replayer.deadline = Deadline::after(self.time / 2);
        for _ in 0..CHANGES {
            if replayer.spent >= 3 * PHASE_FUEL || replayer.deadline.has_passed() {
                break;
            }
            self.change(&mut rng, &mut replayer);
        }
    }

    /// The states before the start, small ones first.
    pub fn entries(&self) -> impl Iterator<Item = &Data> {
        self.pools[&Origin::Entry].1.iter().sorted_by_cached_key(|data| size(data))
    }

    /// Data before the start, small first, which need not meet any condition.
    pub fn small_inputs(&self) -> impl Iterator<Item = Data> {
        let mut rng = Rng::with_seed(2012);
        (0..INPUTS as i64).filter_map(move |round| self.input(&mut rng, 1 + round / 24)).unique()
    }

    /// Whether some state meets the start's condition.
    pub fn has_start(&self) -> bool {
        !self.pools[&Origin::State(self.program.start())].1.is_empty()
    }

    fn number(&self, rng: &mut Rng, size: i64) -> i64 {
        match rng.u8(..8) {
            0 => self.literals[rng.usize(..self.literals.len())].saturating_add(rng.i64(-1..=1)),
            1 | 2 => rng.i64(-size..=size),
            _ => rng.i64(0..=size),
        }
    }

    fn value(&self, rng: &mut Rng, slot: Slot, size: i64, length: Option<usize>) -> Value {
        match self.program.variables[slot].ty {
            Type::Int => self.number(rng, size).into(),
            Type::Bool => rng.bool().into(),
            Type::Array => {
                let length = length.unwrap_or_else(|| rng.usize(..=size.min(6) as usize));
                let mut elements = (0..length).map(|_| self.number(rng, size)).collect_vec();
                if rng.bool() {
                    elements.sort_unstable();
                }
                elements.into()
            }
        }
    }

    /// A state before the start. What a run would leave unset has some value, as in a proof.
    fn input(&self, rng: &mut Rng, size: i64) -> Option<Data> {
        let (variables, mut data) =
            (&self.program.variables, Data::new(self.program.variables.clone()));
        for (slot, variable) in variables
            .iter()
            .enumerate()
            .filter(|(_, v)| v.is_declared())
            .sorted_by_key(|(_, v)| v.size.is_some())
        {
            let length = match &variable.size {
                Some(size) => Some(
                    usize::try_from(data.evaluate(size).ok()?)
                        .ok()
                        .filter(|&length| length <= LARGEST)?,
                ),
                None => None,
            };
            data.set(slot, &self.value(rng, slot, size, length));
        }
        Replayer::make_pristine(self.program, &mut data);
        Some(data)
    }

    /// Keeps `data` for `origin` if there is room and it meets the condition, and says whether it did.
    fn offer(&mut self, origin: Origin, data: &Data, room: usize, replayer: &mut Replayer) -> bool {
        let room = room.min(1 + ALL_PLACES / (self.pools.len() * (data.values.len() + 8)));
        let (task, pool) = &mut self.pools[&origin];
        pool.len() < room
            && !pool.contains(data)
            && replayer.admits(task, data)
            && pool.insert(data.clone())
    }

    fn successors(&self, state: StateId, data: &Data) -> Vec<(StateId, Data)> {
        let column = self.program.columns[state.index()].iter();
        column
            .filter_map(|branch| Some((branch.to, data.clone().after(&branch.line.steps).ok()??)))
            .collect()
    }

    fn run(&mut self, data: Data, replayer: &mut Replayer) {
        if !self.offer(Origin::Entry, &data, KEPT, replayer) {
            return;
        }
        let initialised = data.after(&self.program.initial).ok().flatten();
        let mut waiting = Vec::from_iter(initialised.map(|data| (self.program.start(), data)));
        for _ in 0..200 {
            let Some((state, data)) = waiting.pop() else { break };
            if state != self.program.start() && replayer.deadline.has_passed() {
                break;
            }
            let room = if state == self.program.start() { KEPT } else { REACHED };
            self.offer(Origin::State(state), &data, room, replayer);
            replayer.spent += 1 + data.values.len() as u64 / 8;
            waiting.extend(self.successors(state, &data));
        }
    }

    fn change(&mut self, rng: &mut Rng, replayer: &mut Replayer) {
        let to = rng.usize(1..self.pools.len());
        // Borrowing from other columns finds states for one that no run reaches.
        let from = if self.pools[to].1.is_empty() || rng.u8(..8) == 0 {
            rng.usize(..self.pools.len())
        } else {
            to
        };
        let ((task, _), (_, pool)) = (&self.pools[to], &self.pools[from]);
        let (Origin::State(state), false) = (task.origin, pool.is_empty() || task.slots.is_empty())
        else {
            return;
        };
        let mut data = pool[rng.usize(..pool.len())].clone();
        for _ in 0..rng.usize(1..4) {
            let slot = task.slots[rng.usize(..task.slots.len())];
            let place = match (data.variables[slot].ty, data.arrays[slot].clone()) {
                (Type::Array, places) if places.is_empty() => continue,
                (Type::Array, places) => rng.usize(places),
                _ => slot,
            };
            let value = match rng.u8(..4) {
                _ if data.variables[slot].ty == Type::Bool => 1 - data.values[place],
                0 => self.number(rng, 12),
                1 => data.values[rng.usize(..data.values.len())],
                _ => data.values[place].saturating_add(rng.i64(-2..=2)),
            };
            data.put(place, Some(value));
        }
        if task.is_pristine {
            Replayer::make_pristine(self.program, &mut data);
        }
        if self.offer(Origin::State(state), &data, KEPT, replayer) {
            for (next, data) in self.successors(state, &data) {
                self.offer(Origin::State(next), &data, KEPT, replayer);
            }
        }
    }

    /// Arguments for a definition or an assumption, small ones first.
    fn arguments(&self, slots: &[Slot]) -> impl Iterator<Item = Data> {
        let mut rng = Rng::with_seed(2012);
        (0..if slots.is_empty() { 1 } else { 8_000 }).map(move |round| {
            let mut data = Data::new(self.program.variables.clone());
            slots.iter().for_each(|&slot| {
                data.set(slot, &self.value(&mut rng, slot, 1 + round / 64, None))
            });
            data
        })
    }

    /// Refuted, or tested if some state put the tasks to the test, or else unknown.
    pub fn test(&self, tasks: &[Task]) -> TaskResult {
        let (mut replayer, mut status) =
            (Replayer::new(self.program, FUEL, Deadline::after(self.time)), Status::Unknown);
        for task in tasks {
            let pooled =
                self.pools.get(&task.origin).into_iter().flat_map(|(_, pool)| pool.iter().cloned());
            let arguments = (task.origin == Origin::Arguments).then(|| self.arguments(&task.slots));
            replayer.spent = 0;
            for data in pooled.sorted_by_cached_key(size).chain(arguments.into_iter().flatten()) {
                match replayer.attempt(task, &data) {
                    Replayed::Failed(..) => {
                        return TaskResult {
                            status: Status::Refuted,
                            counterexample: replayer.refutation(task, data),
                        };
                    }
                    Replayed::Passed => status = Status::Tested,
                    Replayed::Void => {}
                }
                if replayer.spent > PHASE_FUEL || replayer.deadline.has_passed() {
                    break;
                }
            }
        }
        TaskResult { status, counterexample: None }
    }
}
