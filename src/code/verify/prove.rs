//! Takes a goal to the solvers, in several encodings and within its deadline.

use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::encode::Encoding;
use super::goals::Task;
use super::replay::Replayer;
use super::solver::{Answer, Engine};
use super::terms::Detail;
use super::{Counterexample, Finding, GoalKind, Solver, Status, Verifier};
use crate::code::expr::Type;
use crate::code::{Data, Program};
use crate::{Error, Result};

/// Elements of each array that are read from a model, and the longest array that is replayed.
const READ_ELEMENTS: usize = 48;
const LONGEST_REPLAYED: usize = 1 << 20;
const REPLAY_FUEL: u64 = 1_000_000;

pub(super) struct Prover<'a> {
    program: &'a Program,
    settings: &'a Verifier,
    engines: Vec<Engine>,
    /// For each definition, whether the solver may rely on its equation.
    pub is_founded: Vec<bool>,
}

impl<'a> Prover<'a> {
    /// Also gives what the user should know about the solvers.
    pub fn new(settings: &'a Verifier, program: &'a Program) -> Result<(Self, Vec<String>)> {
        let (mut engines, mut notes) = (settings.solver.engines()?, Vec::new());
        if engines.is_empty() && settings.solver == Solver::Auto {
            notes.push("no solver is on PATH, so the goals are only tested; install z3 or cvc5 to prove them".into());
        }
        engines.retain(|engine| {
            let is_sane = engine.is_sane(settings.timeout.min(Duration::from_secs(5)));
            notes.extend((!is_sane).then(|| {
                format!(
                    "{} did not answer an easy question rightly and in time, so it is not used",
                    engine.name
                )
            }));
            is_sane
        });
        if let Some(folder) = &settings.queries {
            std::fs::create_dir_all(folder).map_err(Error::io(folder))?;
        }
        let is_founded = program
            .claims
            .definitions
            .iter()
            .map(|definition| definition.measure.is_empty())
            .collect();
        Ok((Self { program, settings, engines, is_founded }, notes))
    }

    pub fn name(&self) -> Option<String> {
        Some(self.engines.iter().map(|engine| engine.name).join(" and "))
            .filter(|names| !names.is_empty())
    }

    /// Proved or refuted, or `None` if the solvers do not know.
    pub fn decide(&self, tasks: &[Task], kind: GoalKind) -> Result<Option<Finding>> {
        // An assumption is taken on trust, so a solver only has a quick look for a counterexample.
        let is_trusted = kind == GoalKind::Assumption;
        let time = if is_trusted {
            self.settings.timeout.min(Duration::from_millis(300))
        } else {
            self.settings.timeout
        };
        let (deadline, mut all_proved) =
            (Instant::now() + time, !self.engines.is_empty() && !is_trusted);
        for task in tasks {
            let encoding = Encoding::new(self.program, task);
            for claim in 0..encoding.claims.len() {
                match self.decide_claim(task, &encoding, claim, kind, deadline)? {
                    Some(Finding { status: Status::Proved, .. }) => {}
                    Some(refuted) => return Ok(Some(refuted)),
                    None => all_proved = false,
                }
            }
        }
        Ok(all_proved.then_some(Finding { status: Status::Proved, counterexample: None }))
    }

    fn decide_claim(
        &self,
        task: &Task,
        encoding: &Encoding,
        claim: usize,
        kind: GoalKind,
        deadline: Instant,
    ) -> Result<Option<Finding>> {
        let details = [(false, 1), (true, 1), (true, 3)]
            .map(|(divides, unfoldings)| Detail { divides, unfoldings });
        let queries = details
            .iter()
            .map(|&detail| encoding.query(claim, detail, &self.is_founded))
            .dedup()
            .collect_vec();
        self.keep(kind, &queries[0])?;
        let mut attempts = itertools::iproduct!(&self.engines, &queries).collect_vec();
        // Every attempt gets a short turn before any gets a long one.
        let mut turn = Duration::from_millis(400);
        while !attempts.is_empty() {
            for (engine, query) in std::mem::take(&mut attempts) {
                let Some(left) = deadline.checked_duration_since(Instant::now()) else {
                    return Ok(None);
                };
                self.keep(kind, query)?;
                let began = Instant::now();
                match engine.check(query, turn.min(left)) {
                    Answer::Unsat => {
                        return Ok(Some(Finding { status: Status::Proved, counterexample: None }));
                    }
                    Answer::Silent => {
                        attempts.extend((began.elapsed() >= turn).then_some((engine, query)))
                    }
                    Answer::Sat | Answer::GaveUp => {
                        if let found @ Some(_) =
                            self.counterexample(task, encoding, (engine, query), turn.min(left))
                        {
                            return Ok(Some(Finding {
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

    fn keep(&self, kind: GoalKind, query: &str) -> Result<()> {
        let Some(folder) = &self.settings.queries else { return Ok(()) };
        let path = folder.join(format!(
            "{}-{:016x}.smt2",
            kind.name(),
            rustc_hash::FxBuildHasher.hash_one(query)
        ));
        std::fs::write(&path, format!("{query}(check-sat)\n")).map_err(Error::io(path))
    }

    /// A model that the interpreter confirms. Small values are asked for first.
    fn counterexample(
        &self,
        task: &Task,
        encoding: &Encoding,
        (engine, query): (&Engine, &str),
        time: Duration,
    ) -> Option<Counterexample> {
        let (symbols, mut terms, mut lengths) = (&encoding.before.symbols, Vec::new(), Vec::new());
        for &slot in &task.slots {
            match self.program.variables[slot].ty {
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
            within(&lengths, LONGEST_REPLAYED),
        ];
        bounds.iter().dedup().find_map(|bounds| {
            let values = if terms.is_empty() {
                Vec::new()
            } else {
                engine.model(&format!("{query}{bounds}"), &terms, time)?
            };
            Replayer::new(self.program, REPLAY_FUEL).refutation(task, self.data(task, values)?)
        })
    }

    fn data(&self, task: &Task, values: Vec<i64>) -> Option<Data> {
        let (mut data, mut values) =
            (Data::new(self.program.variables.clone()), values.into_iter());
        for &slot in &task.slots {
            let value = values.next()?;
            match self.program.variables[slot].ty {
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
