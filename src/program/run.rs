//! The interpreter: alternatives in file order, backtracking from failed computations.
//!
//! It works on one data state in place. A choice is remembered only if a later alternative could
//! be taken too, and between two choices each place is saved at most once. So a deterministic run
//! takes constant memory beyond its data.

use std::fmt;

use super::execute::{Fault, Overwritten};
use super::expr::Expr;
use super::judge::Judge;
use super::model::Branch;
use super::{Data, Program};
use crate::{Budget, Exhausted, Outcome, Run, StateId, limits};

/// A run of a code matrix.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Execution {
    /// The outcome and the computation. A failure shows the first computation that failed, and a
    /// fault shows the data as it was before the cell.
    pub run: Run<Data>,
    /// How often each named relation has been evaluated, on all branches so far.
    pub calls: Vec<(String, u64)>,
    /// Why it failed or faulted.
    pub stop: Option<Stop>,
}

/// What ended a computation short of H. A cell is named as `A -> B: its text`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// No cell of the column applies. This has each cell, with the guard that stopped it.
    Stuck(Vec<(String, String)>),
    /// A step has no meaning.
    Fault {
        /// The cell.
        cell: String,
        /// What went wrong.
        cause: String,
    },
    /// A [checked](Program::with_checks) run met a false condition.
    Broken {
        /// The cell that led there.
        cell: String,
        /// The first part of the condition that is false.
        conjunct: String,
    },
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stuck(cells) if cells.is_empty() => f.write_str("this column has no cell"),
            Self::Stuck(cells) => {
                f.write_str("no cell of this column applies")?;
                cells
                    .iter()
                    .try_for_each(|(cell, guard)| write!(f, "\n{cell}\n  stopped by {guard}"))
            }
            Self::Fault { cell, cause } => write!(f, "{cause}\nat {cell}"),
            Self::Broken { cell, conjunct } => {
                write!(f, "the condition is false: {conjunct}\nafter {cell}")
            }
        }
    }
}

const START: &str = "the start";

impl Program {
    /// The first successful computation from `data`, or the reason why none was found.
    pub fn run(&self, data: Data, budget: Budget) -> Execution {
        Agent::new(self, data, budget).resume()
    }

    /// Every successful computation, in file order. The last item is a fault or a limit if one
    /// ends the search, and the only item is a failure if nothing succeeds.
    pub fn computations(&self, data: Data, budget: Budget) -> impl Iterator<Item = Execution> {
        let (mut agent, mut has_succeeded) = (Some(Agent::new(self, data, budget)), false);
        std::iter::from_fn(move || {
            let next = agent.as_mut()?.resume();
            has_succeeded |= next.run.is_success();
            if !next.run.is_success() {
                agent = None;
            }
            (!has_succeeded || next.run.outcome != Outcome::Failure).then_some(next)
        })
    }

    pub(crate) fn cell_name(&self, from: StateId, branch: &Branch) -> String {
        format!(
            "{} -> {}: {}",
            self.machine.state_name(from),
            self.machine.state_name(branch.to),
            branch.line.text
        )
    }
}

/// A place to come back to.
struct ChoicePoint {
    state: StateId,
    next: usize,
    steps: u64,
    /// The length of the log then.
    mark: usize,
}

/// The paper's execution agent.
struct Agent<'a> {
    program: &'a Program,
    budget: Budget,
    run: Run<Data>,
    calls: Vec<u64>,
    log: Vec<Overwritten>,
    choices: Vec<ChoicePoint>,
    /// For each place, the era in which it was last saved. An era ends with each choice made or
    /// taken back.
    saved: Vec<u64>,
    era: u64,
    spent: u64,
    has_begun: bool,
    first_failure: Option<(Run<Data>, Stop)>,
    judge: Option<Judge<'a>>,
    /// In a checked run, the whole condition of each state that has been reached.
    conditions: Vec<Option<Expr>>,
}

/// The end of the search.
type Ending = (Outcome, Option<Stop>);

impl<'a> Agent<'a> {
    fn new(program: &'a Program, data: Data, budget: Budget) -> Self {
        let program = if program.is_checked { program } else { program.without_ghosts() };
        let budget = budget.with_trace(
            budget.trace.min(limits::TRACE_CELLS / (data.values.len() + 4 * data.arrays.len() + 1)),
        );
        Self {
            judge: program
                .is_checked
                .then(|| Judge::new(program, budget.steps.max(1_000_000).saturating_mul(4))),
            conditions: if program.is_checked {
                vec![None; program.columns.len()]
            } else {
                Vec::new()
            },
            run: Run::at(program.start(), data),
            calls: vec![0; program.relations.len()],
            program,
            budget,
            log: Vec::new(),
            choices: Vec::new(),
            saved: Vec::new(),
            era: 0,
            spent: 0,
            has_begun: false,
            first_failure: None,
        }
    }

    fn resume(&mut self) -> Execution {
        let Err((outcome, stop)) = self.search();
        let (run, stop) = match self.first_failure.take_if(|_| outcome == Outcome::Failure) {
            Some((run, stop)) => (run, Some(stop)),
            None => (self.run.clone().ended(outcome), stop),
        };
        Execution {
            run,
            calls: self.program.relations.iter().cloned().zip(self.calls.clone()).collect(),
            stop,
        }
    }

    fn search(&mut self) -> Result<std::convert::Infallible, Ending> {
        if !std::mem::replace(&mut self.has_begun, true) {
            let initialised =
                self.run.data.execute(&self.program.initial, &mut Vec::new(), (&mut [], 0));
            self.run.record(self.budget);
            initialised.map_err(|fault| self.fault(START.into(), &fault))?;
            self.arrive(|| START.into())?;
        }
        let mut first = 0;
        loop {
            first = if self.step(first)? { 0 } else { self.backtrack(first == 0)? };
        }
    }

    /// Takes the first alternative from `first` on that applies, if there is one.
    #[inline]
    fn step(&mut self, first: usize) -> Result<bool, Ending> {
        let (program, from, mark) = (self.program, self.run.state, self.log.len());
        let column = &program.columns[from.index()];
        let mut failed_at_once = false;
        for (at, branch) in column.iter().enumerate().skip(first) {
            let known = usize::from(failed_at_once && branch.is_else);
            let failed = self.run.data.execute(
                &branch.line.steps[known..],
                &mut self.log,
                (&mut self.calls, branch.repeated.saturating_sub(known)),
            );
            failed_at_once = known == 0 && matches!(failed, Ok(Some(0)));
            if !matches!(failed, Ok(None)) || self.spent >= self.budget.steps {
                self.run.data.undo(&mut self.log, mark);
                match failed {
                    Ok(Some(_)) => continue,
                    Ok(None) => return Err((Outcome::Limit(self.budget.out_of_steps()), None)),
                    Err(fault) => return Err(self.fault(program.cell_name(from, branch), &fault)),
                }
            }
            if branch.rivals.as_ref().is_none_or(|rivals| !rivals.is_empty())
                && self.has_rival(column, at, mark)
            {
                self.choices.push(ChoicePoint {
                    state: from,
                    next: at + 1,
                    steps: self.run.steps,
                    mark,
                });
                self.era += 1;
            }
            self.spent += 1;
            crate::budget::note_step(self.spent);
            self.run.steps += 1;
            self.run.state = branch.to;
            self.run.record(self.budget);
            self.commit(mark)?;
            self.arrive(|| program.cell_name(from, branch))?;
            return Ok(true);
        }
        Ok(false)
    }

    /// Whether an alternative after `taken` would have applied too, or faulted.
    fn has_rival(&mut self, column: &[Branch], taken: usize, mark: usize) -> bool {
        let (data, log) = (&mut self.run.data, &mut self.log);
        log[mark..].iter_mut().rev().for_each(|write| data.exchange(write));
        let mut applies =
            |rival: usize| !matches!(data.probe(&column[rival].line.steps, log), Ok(Some(_)));
        let found = match &column[taken].rivals {
            Some(rivals) => rivals.iter().any(|&rival| applies(rival)),
            None => (taken + 1..column.len()).any(applies),
        };
        log[mark..].iter_mut().for_each(|write| data.exchange(write));
        found
    }

    /// Keeps of the last step's log only what backtracking could need.
    #[inline]
    fn commit(&mut self, mark: usize) -> Result<(), Ending> {
        if self.choices.is_empty() {
            self.log.clear();
            return Ok(());
        }
        self.saved.resize(self.run.data.values.len(), 0);
        let mut kept = mark;
        for at in mark..self.log.len() {
            if std::mem::replace(&mut self.saved[self.log[at].0], self.era) != self.era {
                self.log.swap(kept, at);
                kept += 1;
            }
        }
        self.log.truncate(kept);
        let size =
            self.budget.check_size(self.choices.len(), size_of::<Overwritten>() * self.log.len());
        size.map_err(|exhausted| (Outcome::Limit(exhausted), None))
    }

    #[inline]
    fn arrive(&mut self, cell: impl Fn() -> String) -> Result<(), Ending> {
        let (program, state) = (self.program, self.run.state);
        if let Some(judge) = &mut self.judge {
            let condition =
                self.conditions[state.index()].get_or_insert_with(|| program.condition(state));
            let broken = judge.broken(condition, &self.run.data);
            let exhausted = if judge.fuel == 0 {
                self.budget.out_of_steps()
            } else {
                Exhausted::Condition(limits::CALL_DEPTH)
            };
            if let Some(conjunct) = broken.map_err(|_| (Outcome::Limit(exhausted), None))? {
                return Err((
                    Outcome::Fault,
                    Some(Stop::Broken { cell: cell(), conjunct: program.text(conjunct) }),
                ));
            }
        }
        if program.is_final[state.index()] { Err((Outcome::Success, None)) } else { Ok(()) }
    }

    /// Goes back to the last choice, and gives the alternative to try there.
    fn backtrack(&mut self, is_dead_end: bool) -> Result<usize, Ending> {
        if is_dead_end && self.first_failure.is_none() {
            let (program, from) = (self.program, self.run.state);
            let stopped = program.columns[from.index()].iter().filter_map(|branch| {
                let failed = self.run.data.probe(&branch.line.steps, &mut self.log).ok()??;
                let guard = branch.line.written.iter().find(|(_, end)| failed < *end)?;
                Some((program.cell_name(from, branch), guard.0.clone()))
            });
            let stop = Stop::Stuck(stopped.collect());
            self.first_failure = Some((self.run.clone(), stop));
        }
        let choice = self.choices.pop().ok_or((Outcome::Failure, None))?;
        self.run.data.undo(&mut self.log, choice.mark);
        (self.run.state, self.run.steps) = (choice.state, choice.steps);
        self.run.trace.truncate(usize::try_from(choice.steps + 1).unwrap_or(usize::MAX));
        self.era += 1;
        Ok(choice.next)
    }

    fn fault(&self, cell: String, fault: &Fault) -> Ending {
        (Outcome::Fault, Some(Stop::Fault { cell, cause: fault.describe(self.program) }))
    }
}
