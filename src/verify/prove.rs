//! Takes a goal to the solvers, in several encodings and within its deadline.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Mutex;
use std::time::Duration;

use itertools::Itertools;

use super::encode::Encoding;
use super::goals::{Origin, Task};
use super::replay::Replayer;
use super::solver::{Engine, SolverAnswer};
use super::terms::Detail;
use super::{Counterexample, GoalKind, Solver, Status, TaskResult, Verifier, overflow};
use crate::Result;
use crate::host::{Deadline, files};
use crate::program::expr::{Expr, Type};
use crate::program::{Data, Program};

/// Elements of each array that are read from a model, and the longest array that is replayed.
const READ_ELEMENTS: usize = 48;
const LONGEST_REPLAYED: usize = 1 << 20;
const REPLAY_FUEL: u64 = 1_000_000;
/// The turn of a solver that keeps running, before new ones are started.
const QUICK_TURN: Duration = Duration::from_millis(150);

pub(super) struct Prover<'a> {
    pub program: &'a Program,
    settings: &'a Verifier,
    engines: Vec<Engine>,
    /// For each definition, whether the solver may rely on its equation.
    pub is_founded: Vec<bool>,
    /// The first way in which each solver failed.
    failures: Mutex<BTreeMap<&'static str, String>>,
}

/// Makes a counterexample of a solver's model, if the interpreter confirms it.
pub(super) type Confirm<'c> = &'c dyn Fn(&Task, Data) -> Option<Counterexample>;

impl<'a> Prover<'a> {
    /// Also gives what the user should know about the solvers.
    pub fn new(settings: &'a Verifier, program: &'a Program) -> Result<(Self, Vec<String>)> {
        let (mut engines, mut notes) = (settings.solver.engines()?, Vec::new());
        if engines.is_empty() && settings.solver == Solver::Auto {
            let advice = match cfg!(target_family = "wasm") {
                true => {
                    "this page only tests the goals; a proof needs the command `matrix-code workbench`, with z3 or cvc5"
                }
                false => {
                    "no solver is on PATH, so the goals are only tested; install z3 or cvc5 to prove them"
                }
            };
            notes.push(advice.into());
        }
        engines.retain_mut(|engine| {
            let defect = engine.defect(settings.timeout.min(Duration::from_secs(5)));
            if let Some(cause) = &defect {
                notes.push(format!(
                    "{} failed on an easy question, so it is not used: {cause}",
                    engine.name
                ));
            }
            defect.is_none()
        });
        if let Some(folder) = &settings.queries {
            files::make_folder(folder)?;
        }
        let is_founded = program
            .claims
            .definitions
            .iter()
            .map(|definition| definition.measure.is_empty())
            .collect();
        Ok((Self { program, settings, engines, is_founded, failures: Mutex::default() }, notes))
    }

    pub fn name(&self) -> Option<String> {
        Some(self.engines.iter().map(|engine| engine.name).join(" and "))
            .filter(|names| !names.is_empty())
    }

    pub fn failures(&self) -> Vec<String> {
        let failures = self.failures.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        failures.iter().map(|(name, cause)| format!("{name} failed: {cause}")).collect()
    }

    /// The end of the time for a goal that is begun now.
    pub fn deadline(&self) -> Deadline {
        Deadline::after(self.settings.timeout)
    }

    fn check(&self, engine: &Engine, query: &str, time: Duration) -> SolverAnswer {
        self.noted(engine, engine.check(query, time))
    }

    /// What the first solver says of `query` in a short turn, without a new process.
    fn glance(&self, query: &str, deadline: Deadline) -> Option<SolverAnswer> {
        let engine = self.engines.first().filter(|_| !deadline.has_passed())?;
        Some(self.noted(engine, engine.check_quickly(query, QUICK_TURN, deadline.left())?))
    }

    /// Whether the first solver proves `task` within `time` for each claim. It takes about a
    /// millisecond where the claims are easy, and looks for no counterexample.
    pub fn proves_quickly(&self, program: &Program, task: &Task, time: Duration) -> bool {
        let Some(engine) = self.engines.first() else { return false };
        let encoding = Encoding::new(program, task);
        (0..encoding.claims.len()).all(|claim| {
            let detail = Detail { divides: true, unfoldings: 1 };
            let query = encoding.query(claim, detail, &self.is_founded);
            let answer = engine.check_quickly(&query, time, self.settings.timeout);
            self.noted(engine, answer.unwrap_or_else(|| engine.check(&query, time)))
                == SolverAnswer::Unsat
        })
    }

    pub fn engines(&self) -> &[Engine] {
        &self.engines
    }

    fn noted(&self, engine: &Engine, answer: SolverAnswer) -> SolverAnswer {
        if let (SolverAnswer::Failed(cause), Ok(mut failures)) = (&answer, self.failures.lock()) {
            failures.entry(engine.name).or_insert_with(|| cause.clone());
        }
        answer
    }

    /// Proved or refuted, or `None` if the solvers do not know.
    pub fn decide(&self, tasks: &[Task], kind: GoalKind) -> Result<Option<TaskResult>> {
        // An assumption is taken on trust, so a solver only has a quick look for a counterexample.
        let is_trusted = kind == GoalKind::Assumption;
        let time = if is_trusted {
            self.settings.timeout.min(Duration::from_millis(300))
        } else {
            self.settings.timeout
        };
        let deadline = Deadline::after(time);
        let replay = |task: &Task, data| {
            Replayer::new(self.program, REPLAY_FUEL, deadline).refutation(task, data)
        };
        let finding = self.decide_for(self.program, tasks, kind, deadline, &replay)?;
        Ok(finding.filter(|finding| !is_trusted || finding.status == Status::Refuted))
    }

    /// As [`decide`](Self::decide), for the program or a copy of it that has more variables.
    pub fn decide_for(
        &self,
        program: &Program,
        tasks: &[Task],
        kind: GoalKind,
        deadline: Deadline,
        confirm: Confirm,
    ) -> Result<Option<TaskResult>> {
        let mut all_proved = !self.engines.is_empty();
        for task in tasks {
            let encoding = Encoding::new(program, task);
            for claim in 0..encoding.claims.len() {
                match self.decide_claim(task, &encoding, claim, kind, deadline, confirm)? {
                    Some(TaskResult { status: Status::Proved, .. }) => {}
                    Some(refuted) => return Ok(Some(refuted)),
                    None => all_proved = false,
                }
            }
        }
        Ok(all_proved.then_some(TaskResult { status: Status::Proved, counterexample: None }))
    }

    /// `None` if the one claim of `task` is proved. Otherwise, which of `tests` hold after its steps
    /// in some counterexample; all of them, if the solvers give none.
    pub fn doubts(
        &self,
        program: &Program,
        task: &Task,
        tests: &[Expr],
        deadline: Deadline,
    ) -> Result<Option<Vec<bool>>> {
        let encoding = Encoding::new(program, task);
        if encoding.claims.is_empty() {
            return Ok(None);
        }
        let query = encoding.query(0, Detail { divides: true, unfoldings: 1 }, &self.is_founded);
        self.keep(GoalKind::Unset, &query)?;
        let mut glanced = self.glance(&query, deadline);
        if glanced == Some(SolverAnswer::Unsat) {
            return Ok(None);
        }
        let terms = tests
            .iter()
            .map(|test| format!("(ite {} 1 0)", encoding.after.term(test)))
            .collect_vec();
        for engine in self.engines.iter().take_while(|_| !deadline.has_passed()) {
            let time = deadline.left() / 2;
            let known = glanced.take().filter(|answer| *answer == SolverAnswer::Sat);
            match known.unwrap_or_else(|| self.check(engine, &query, time)) {
                SolverAnswer::Unsat => return Ok(None),
                SolverAnswer::Sat | SolverAnswer::GaveUp => {
                    if let Some(values) =
                        engine.model(&query, &terms, time).filter(|values| values.contains(&1))
                    {
                        return Ok(Some(values.iter().map(|&value| value == 1).collect()));
                    }
                }
                SolverAnswer::OutOfTime | SolverAnswer::Failed(_) => {}
            }
        }
        Ok(Some(vec![true; tests.len()]))
    }

    fn decide_claim(
        &self,
        task: &Task,
        encoding: &Encoding,
        claim: usize,
        kind: GoalKind,
        deadline: Deadline,
        confirm: Confirm,
    ) -> Result<Option<TaskResult>> {
        // One step of an induction is often two of a definition.
        let second = if task.origin == Origin::Lemma { 2 } else { 1 };
        let details = [(false, 1), (false, second), (true, 1), (true, 3)]
            .map(|(divides, unfoldings)| Detail { divides, unfoldings });
        let queries = details
            .iter()
            .map(|&detail| encoding.query(claim, detail, &self.is_founded))
            .dedup()
            .collect_vec();
        for query in &queries {
            self.keep(kind, query)?;
            match self.glance(query, deadline) {
                Some(SolverAnswer::Unsat) => {
                    return Ok(Some(TaskResult { status: Status::Proved, counterexample: None }));
                }
                Some(SolverAnswer::Sat | SolverAnswer::GaveUp) => {}
                _ => break,
            }
        }
        let mut attempts = itertools::iproduct!(&self.engines, &queries).collect_vec();
        // Every attempt gets a short turn before any gets a long one.
        let mut turn = Duration::from_millis(400);
        while !attempts.is_empty() {
            for (engine, query) in std::mem::take(&mut attempts) {
                let left = deadline.left();
                if left.is_zero() {
                    return Ok(None);
                }
                self.keep(kind, query)?;
                match self.check(engine, query, turn.min(left)) {
                    SolverAnswer::Unsat => {
                        return Ok(Some(TaskResult {
                            status: Status::Proved,
                            counterexample: None,
                        }));
                    }
                    SolverAnswer::OutOfTime => attempts.push((engine, query)),
                    SolverAnswer::Failed(_) => {}
                    SolverAnswer::Sat | SolverAnswer::GaveUp => {
                        if let found @ Some(_) = self.counterexample(
                            task,
                            encoding,
                            (engine, query),
                            // A model is asked for only once, so a busy machine must not cut it short.
                            turn.max(Duration::from_secs(3)).min(left),
                            confirm,
                        ) {
                            return Ok(Some(TaskResult {
                                status: Status::Refuted,
                                counterexample: found,
                            }));
                        }
                    }
                }
            }
            turn *= 4;
        }
        Ok(None)
    }

    pub fn keep(&self, kind: GoalKind, query: &str) -> Result<()> {
        let Some(folder) = &self.settings.queries else { return Ok(()) };
        let path = folder.join(format!(
            "{}-{:016x}.smt2",
            kind.name(),
            rustc_hash::FxBuildHasher.hash_one(query)
        ));
        files::write(&path, format!("{query}(check-sat)\n").as_bytes())
    }

    /// A model that the interpreter confirms. Small values are asked for first.
    fn counterexample(
        &self,
        task: &Task,
        encoding: &Encoding,
        (engine, query): (&Engine, &str),
        time: Duration,
        confirm: Confirm,
    ) -> Option<Counterexample> {
        let program = encoding.before.program;
        let (symbols, mut terms, mut lengths) = (&encoding.before.symbols, Vec::new(), Vec::new());
        for &slot in &task.slots {
            match program.variables[slot].ty {
                Type::Int => terms.push(symbols[slot].clone()),
                Type::Bool => terms.push(format!("(ite {} 1 0)", symbols[slot])),
                Type::Array => {
                    lengths.push(encoding.before.length(slot));
                    terms.push(encoding.before.length(slot));
                    terms.extend(
                        (0..READ_ELEMENTS)
                            .map(|index| format!("(select {} {index})", symbols[slot])),
                    );
                }
            }
        }
        let within = |terms: &[String], bound: usize| {
            terms.iter().map(|term| format!("(assert (<= (- {bound}) {term} {bound}))\n")).join("")
        };
        let bounds = [
            within(&terms, 8),
            within(&lengths, READ_ELEMENTS) + &within(&terms, 1 << 30),
            within(&lengths, LONGEST_REPLAYED)
                + &terms.iter().map(|term| format!("(assert {})\n", overflow::fits(term))).join(""),
        ];
        bounds.iter().dedup().find_map(|bounds| {
            let values = if terms.is_empty() {
                Vec::new()
            } else {
                engine.model(&format!("{query}{bounds}"), &terms, time)?
            };
            confirm(task, Self::data(program, task, values)?)
        })
    }

    fn data(program: &Program, task: &Task, values: Vec<i64>) -> Option<Data> {
        let (mut data, mut values) = (Data::new(program.variables.clone()), values.into_iter());
        for &slot in &task.slots {
            let value = values.next()?;
            match program.variables[slot].ty {
                Type::Int => data.put(slot, Some(value)),
                Type::Bool => data.put(slot, Some(value & 1)),
                Type::Array => {
                    let mut elements = values.by_ref().take(READ_ELEMENTS).collect_vec();
                    elements.resize(
                        usize::try_from(value).ok().filter(|&length| length <= LONGEST_REPLAYED)?,
                        *elements.last()?,
                    );
                    data.set(slot, &elements.into());
                }
            }
        }
        Some(data)
    }
}
