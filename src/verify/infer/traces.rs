//! The data that runs from small inputs bring to each state. A guess must hold on all of it.

use fastrand::Rng;
use indexmap::IndexSet;
use itertools::Itertools;

use crate::StateId;
use crate::host::Deadline;
use crate::program::expr::{Expr, ExprKind, Type};
use crate::program::judge::Judge;
use crate::program::model::Role;
use crate::program::{Data, Program};
use crate::verify::goals::{Origin, task_from};
use crate::verify::states::Samples;

const RUNS: usize = 400;
const STEPS: usize = 150;
/// The data kept for each state.
const KEPT: usize = 200;
pub(super) const FUEL: u64 = 1_000;

pub(super) struct Traces<'a> {
    pub program: &'a Program,
    reached: Vec<Vec<Data>>,
    judge: Judge<'a>,
}

impl<'a> Traces<'a> {
    pub fn new(program: &'a Program, deadline: Deadline) -> Self {
        let mut rng = Rng::with_seed(2012);
        let mut reached = vec![IndexSet::new(); program.columns.len()];
        let samples = Samples::new(program, deadline.left());
        let (mut judge, mut runs) = (Judge::new(program, 0), 0);
        let [entry, start] = [Origin::Entry, Origin::State(program.start())]
            .map(|origin| task_from(program, origin).pre);
        for mut data in samples.small_inputs() {
            judge.fuel = FUEL;
            if runs == RUNS || deadline.has_passed() {
                break;
            } else if judge.broken(&entry, &data) != Ok(None) {
                continue;
            }
            runs += 1;
            let is_unset =
                |slot: &usize| matches!(program.variables[*slot].role, Role::Out | Role::Local);
            (0..program.variables.len()).filter(is_unset).for_each(|slot| data.put(slot, None));
            let first =
                program.initialised(data).filter(|data| judge.broken(&start, data) == Ok(None));
            let mut next = first.map(|data| (program.start(), data));
            for _ in 0..STEPS {
                let Some((state, data)) = next else { break };
                let moves = program.columns[state.index()].iter().filter_map(|branch| {
                    Some((branch.to, data.clone().after(&branch.line.steps).ok()??))
                });
                next = rng.choice(moves.collect_vec());
                if reached[state.index()].len() < 10 * KEPT {
                    reached[state.index()].insert(data);
                }
            }
        }
        let sample = |all: IndexSet<Data>| {
            let mut all = Vec::from_iter(all);
            rng.shuffle(&mut all);
            all.truncate(KEPT);
            all
        };
        let reached = reached.into_iter().map(sample).collect();
        Self { program, reached, judge }
    }

    /// Whether no run contradicts `guess` at `state`.
    pub fn allow(&mut self, state: StateId, guess: &Expr) -> bool {
        let mut undecided = 0;
        for data in &self.reached[state.index()] {
            self.judge.fuel = FUEL;
            match self.judge.broken(guess, data) {
                Ok(Some(_)) => return false,
                Ok(None) => {}
                Err(_) if undecided > 20 => break,
                Err(_) => undecided += 1,
            }
        }
        true
    }

    /// Up to `count` small changes to the data of the runs at `state`.
    fn changed(&self, state: StateId, count: usize) -> Vec<Data> {
        let (reached, mut rng) = (&self.reached[state.index()], Rng::with_seed(2012));
        let changed = reached.iter().cycle().take(count).filter_map(|data| {
            let mut data = data.clone();
            let places = data.is_set.iter().positions(|&is_set| is_set).collect_vec();
            for _ in 0..rng.usize(1..4) {
                let place = *rng.choice(&places)?;
                data.values[place] = match data.variables.get(place).map(|variable| variable.ty) {
                    Some(Type::Bool) => 1 - data.values[place],
                    _ if rng.u8(..3) == 0 => data.values[*rng.choice(&places)?],
                    _ => data.values[place].saturating_add(rng.i64(-2..=2)),
                };
            }
            Some(data)
        });
        changed.collect()
    }

    /// For each state, data of the runs and data near it, to try a claim on.
    pub fn trials(&self) -> Vec<Vec<Data>> {
        let mut all = self.reached.clone();
        for state in self.program.machine.states() {
            all[state.index()].truncate(KEPT / 4);
            all[state.index()].extend(self.changed(state, 3 * KEPT));
        }
        all
    }

    /// Those of `guesses` that say something more than `known` about data near that of the runs,
    /// without any that says the same as an earlier one.
    pub fn telling(&mut self, state: StateId, known: &Expr, guesses: Vec<Expr>) -> Vec<Expr> {
        let changed = self.changed(state, 10 * KEPT).into_iter();
        if changed.len() == 0 {
            return guesses;
        }
        let mut breaks = |claim: &Expr, data: &Data| {
            self.judge.fuel = FUEL;
            matches!(self.judge.broken(claim, data), Ok(Some(_)))
        };
        let near = changed.filter(|data| !breaks(known, data)).take(KEPT).collect_vec();
        let mut seen = IndexSet::from([vec![false; near.len()]]);
        let is_telling =
            |guess: &Expr| seen.insert(near.iter().map(|data| breaks(guess, data)).collect());
        guesses.into_iter().filter(is_telling).collect()
    }

    /// The integers and lengths that have a value whenever a run is at `state`.
    pub fn numbers(&self, state: StateId) -> Vec<Expr> {
        let number = |(slot, variable): (usize, &crate::program::model::Variable)| {
            let is_set = self.reached[state.index()].iter().all(|data| data.at(slot).is_some());
            let is_kept = variable.is_declared() || matches!(variable.role, Role::Old(_));
            match variable.ty {
                Type::Int if is_kept && is_set => Some(Expr::var(slot, Type::Int)),
                Type::Array if variable.is_declared() && variable.size.is_none() => {
                    Some(Expr::new(ExprKind::Len(slot), Type::Int))
                }
                _ => None,
            }
        };
        self.program.variables.iter().enumerate().filter_map(number).collect()
    }

    /// The values of `numbers` at `state`, a row for each different combination.
    pub fn table(&self, state: StateId, numbers: &[Expr]) -> Vec<Vec<i64>> {
        let row = |data: &Data| numbers.iter().map(|number| data.evaluate(number).ok()).collect();
        self.reached[state.index()].iter().filter_map(row).unique().collect()
    }
}
