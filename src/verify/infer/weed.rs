//! Strikes out guesses until every cell keeps the rest, as in Flanagan and Leino's Houdini, and
//! then those that the proof does not need.

use std::time::Duration;

use itertools::Itertools;

use super::Additions;
use super::traces::FUEL;
use crate::StateId;
use crate::host::Deadline;
use crate::program::expr::{Expr, Op};
use crate::program::{Data, Program};
use crate::verify::goals::{self, Demand, Origin, Task, cell_task, task_from};
use crate::verify::prove::Prover;
use crate::verify::replay::{Replayed, Replayer};
use crate::verify::{GoalKind, cycles};

/// The solver's time for one guess.
const TURN: Duration = Duration::from_millis(500);

/// Conjuncts, by state number.
pub(super) type Conjuncts = Vec<Vec<Expr>>;

pub(super) struct Weeder<'a> {
    pub program: &'a Program,
    pub prover: &'a Prover<'a>,
    /// Data for each state, on which a claim is tried before the solver is asked.
    pub trials: &'a [Vec<Data>],
    pub deadline: Deadline,
}

/// The tasks of a proof of `program`, with the kind of each.
fn tasks(program: &Program) -> Vec<(GoalKind, Task<'_>)> {
    let plans = goals::others(program).into_iter();
    let plain =
        plans.flat_map(|plan| plan.tasks.into_iter().map(move |task| (plan.goal.kind, task)));
    let strict = cycles::cycles(program).into_iter().flat_map(|cycle| cycle.strict);
    let all = plain.chain(strict.map(|task| (GoalKind::Termination, task)));
    all.filter(|(_, task)| matches!(task.origin, Origin::State(_))).collect()
}

impl Weeder<'_> {
    pub fn holds(&self, program: &Program, task: &Task) -> bool {
        !self.deadline.has_passed()
            && !self.fails_a_trial(program, task)
            && self.prover.proves_quickly(program, task, TURN)
    }

    /// With quantifiers or products about, a solver takes its whole turn to refuse a false claim.
    fn fails_a_trial(&self, program: &Program, task: &Task) -> bool {
        let (Origin::State(state), false) = (task.origin, task.is_pristine) else { return false };
        let mut replayer = Replayer::new(program, FUEL, self.deadline);
        let mut fails =
            |task: &Task, data: &Data| matches!(replayer.attempt(task, data), Replayed::Failed(..));
        // The precondition is the longest part, so it is looked at last.
        let bare = Task { pre: Expr::bool(true), ..task.clone() };
        self.trials[state.index()].iter().any(|data| fails(&bare, data) && fails(task, data))
    }

    /// The program, with `more` after its own conditions.
    pub fn with(&self, more: &Conjuncts) -> Program {
        let mut program = self.program.clone();
        for (own, more) in program.claims.conditions.iter_mut().zip(more) {
            *own = Expr::joined(Op::And, [own.clone()].into_iter().chain(more.iter().cloned()));
        }
        program
    }

    pub fn with_all(&self, added: &Additions) -> Program {
        let mut program = self.with(&added.conditions);
        for (own, found) in program.claims.measures.iter_mut().zip(&added.measures) {
            *own = own.take().or(found.clone());
        }
        program
    }

    /// Whether the condition of `state` implies `claim`.
    pub fn follows(&self, program: &Program, state: StateId, claim: &Expr) -> bool {
        let task = task_from(program, Origin::State(state));
        self.holds(program, &Task { demand: Demand::Post(claim.clone()), ..task })
    }

    /// Whether every goal but those of termination is proved.
    pub fn suffices(&self, program: &Program) -> bool {
        let mut tasks = tasks(program).into_iter().filter(|task| task.0 != GoalKind::Termination);
        tasks.all(|(_, task)| self.holds(program, &task))
    }

    /// `known`, which every cell keeps, and as many of `guesses` as every cell keeps too.
    pub fn inductive(&self, known: &Conjuncts, mut guesses: Conjuncts) -> Conjuncts {
        let both = |guesses: &Conjuncts| -> Conjuncts {
            known.iter().zip(guesses).map(|(a, b)| [&a[..], b].concat()).collect()
        };
        let mut waiting = self.program.machine.states().collect_vec();
        waiting.sort_by_key(|&state| state == self.program.start());
        while let Some(from) = waiting.pop() {
            for branch in &self.program.columns[from.index()] {
                let program = self.with(&both(&guesses));
                let after = &mut guesses[branch.to.index()];
                let count = after.len();
                after.retain(|guess| {
                    let demand = Demand::Post(guess.clone());
                    self.holds(&program, &cell_task(&program, from, branch, demand))
                });
                if after.len() < count && !waiting.contains(&branch.to) {
                    waiting.push(branch.to);
                }
            }
        }
        if self.deadline.has_passed() { known.clone() } else { both(&guesses) }
    }

    /// Drops each conjunct that the others of its state imply, the longest first.
    pub fn thin(&self, conjuncts: &mut Conjuncts) {
        for state in self.program.machine.states() {
            conjuncts[state.index()].sort_by_key(|conjunct| conjunct.size);
            for at in (0..conjuncts[state.index()].len()).rev() {
                let conjunct = conjuncts[state.index()].remove(at);
                if !self.follows(&self.with(conjuncts), state, &conjunct) {
                    conjuncts[state.index()].insert(at, conjunct);
                }
            }
        }
    }

    /// Without the conjuncts that no proved goal needs.
    pub fn pruned(&self, mut added: Additions) -> Additions {
        let whole = self.with_all(&added);
        let is_proved = tasks(&whole).iter().map(|task| self.holds(&whole, &task.1)).collect_vec();
        // What an open goal needs is not known, and the verifier may yet prove it.
        let open = tasks(&whole).into_iter().zip(&is_proved).filter(|((kind, _), is_proved)| {
            !**is_proved && matches!(kind, GoalKind::Triple | GoalKind::Safety)
        });
        let open = open.map(|((_, task), _)| task.origin).collect_vec();
        let states = self.program.machine.states();
        let states = states.filter(|&state| !open.contains(&Origin::State(state))).collect_vec();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &state in states.iter().rev() {
                for at in (0..added.conditions[state.index()].len()).rev() {
                    let conjunct = added.conditions[state.index()].remove(at);
                    let program = self.with_all(&added);
                    let tasks = tasks(&program);
                    // Only the goals of this column have lost a hypothesis.
                    let is_needed = tasks.iter().zip(&is_proved).any(|((_, task), &was_proved)| {
                        was_proved
                            && task.origin == Origin::State(state)
                            && !self.holds(&program, task)
                    });
                    match is_needed {
                        true => added.conditions[state.index()].insert(at, conjunct),
                        false => has_changed = true,
                    }
                }
            }
        }
        added
    }
}
