//! `run`.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::findings::{Finding, Place, RunReport};
use super::options::RunOptions;
use super::parts::Part;
use super::session::Session;
use super::status::Status;
use crate::formats::read_inputs;
use crate::machine::{Kind, Snapshot, Trial};
use crate::render::Table;
use crate::text::{count, quote};
use crate::{AnyMachine, Configuration, Error, Outcome, Result, StateId};

/// Configurations that a trace holds.
const LONGEST_TRACE: usize = 1_000_000;
/// Of a longer trace than this, a terminal gets only the ends.
const LONGEST_ON_TERMINAL: usize = 500;
const ENDS: usize = 20;

/// Runs a machine on words, tapes or parameters.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// Words or tapes, one run each; or a code matrix's parameters, as `N=10 'a=[1,2]' a=@FILE`
    #[cfg_attr(feature = "cli", arg(value_name = "INPUT", value_parser = super::options::input))]
    pub inputs: Vec<String>,
    /// Read more inputs from FILE, one on each line
    #[cfg_attr(feature = "cli", arg(long = "inputs", value_name = "FILE"))]
    pub list: Option<PathBuf>,
    /// Show each configuration, and the live states of an NFA
    #[cfg_attr(feature = "cli", arg(long))]
    pub trace: bool,
    /// Show every successful computation, not just the first
    #[cfg_attr(feature = "cli", arg(long))]
    pub all: bool,
    /// How each run goes.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub running: RunOptions,
}

impl Run {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = self.running.apply_to(session.load_open(&self.machine)?)?;
        let mut typed = self.inputs.clone();
        if let Some(list) = &self.list {
            typed.extend(read_inputs(list, &machine)?);
        }
        let (machine, mut arguments) = session.with_inputs(machine, &typed)?;
        let kind = machine.as_kind();
        if arguments.is_empty() && self.list.is_none() {
            arguments.extend(kind.default_input().map(String::from));
        }
        let inputs = kind.inputs(arguments);
        if inputs.is_empty() && self.list.is_none() {
            return Err(Error::Invalid(
                "give a word to run the machine on; '' is the empty word".into(),
            ));
        }
        let budget = self.running.budget().with_trace(if self.trace { LONGEST_TRACE } else { 0 });
        let mut status = Status::Yes;
        for input in &inputs {
            let trials = match self.all {
                true => kind.trials(input, budget)?,
                false => Box::new(std::iter::once(kind.trial(input, budget)?)),
            };
            for trial in trials {
                status = status.max(trial.run.outcome.into());
                self.report(&machine, trial, session)?;
            }
        }
        Ok(status)
    }

    fn report(&self, machine: &AnyMachine, trial: Trial, session: &mut Session) -> Result<()> {
        let kind = machine.as_kind();
        let (outcome, steps, traced) = (trial.run.outcome, trial.run.steps, trial.run.trace.len());
        let is_cut = self.trace && traced as u64 <= steps;
        let is_abridged =
            session.options.on_terminal && !session.options.json && traced > LONGEST_ON_TERMINAL;
        let mut report = RunReport::new(kind.state_name(trial.run.state), &trial);
        if let Some((fsm, word)) = machine.as_fsm().zip(trial.word) {
            report.quoted_word = Some(quote(&fsm.spell(word)));
        }
        // A large data state is written out only in the form that is wanted.
        if session.options.json {
            report.place.keys = trial.run.data.keys();
            if self.trace {
                let place =
                    |at: &Shown| Place { state: kind.state_name(at.state), keys: at.data.keys() };
                report.trace = Some(trial.run.trace.iter().map(place).collect());
                report.trace_cut = Some(is_cut);
                if let (Some(fsm), Some(word)) = (machine.as_fsm(), trial.word) {
                    let (sets, is_cut) = fsm.traced_live_states(word);
                    let names =
                        |set: Vec<_>| set.into_iter().map(|at| kind.state_name(at)).collect();
                    report.live = Some(sets.into_iter().map(names).collect());
                    report.live_cut = Some(is_cut);
                }
            }
        } else {
            report.results = [trial.run.data.results(outcome), trial.remarks.clone()].concat();
            if self.trace {
                report.table = Some(trace_table(kind, &trial, is_abridged));
            }
        }
        session.finding(Finding::Run(Box::new(report)))?;
        if is_abridged {
            session
                .note("the middle of the trace is left out; -o FILE or a pipe takes all of it")?;
        }
        if is_cut {
            session.warn(format!("the trace is cut after {}", count(traced, "configuration")))?;
        }
        match outcome {
            _ if outcome.repeat().is_some() => Ok(()),
            Outcome::Limit(exhausted) => session.give(Part::Message(exhausted.into())),
            Outcome::Endless => session
                .note("the run repeats a configuration for ever, so no --max-steps would end it"),
            _ => Ok(()),
        }
    }
}

type Shown<'a> = Configuration<Box<dyn Snapshot + 'a>>;

fn trace_table(kind: &dyn Kind, trial: &Trial, is_abridged: bool) -> Table {
    let (run, skipped) = (&trial.run, usize::from(trial.is_derivation));
    let row = |state: StateId, data: &dyn Snapshot| {
        let cells = data.row().into_iter().map(|(_, text)| text);
        [kind.state_name(state)].into_iter().chain(cells).skip(skipped).collect::<Vec<_>>()
    };
    let rows =
        |trace: &[Shown]| trace.iter().map(|at| row(at.state, &*at.data)).collect::<Vec<_>>();
    let headings = run.data.row().into_iter().map(|(heading, _)| heading);
    let headings = ["state".into()].into_iter().chain(headings).skip(skipped).collect();
    if !is_abridged {
        return Table::listing(headings, rows(&run.trace));
    }
    let end = match run.trace.len() as u64 > run.steps {
        true => rows(&run.trace[run.trace.len() - ENDS..]),
        false => vec![row(run.state, &*run.data)],
    };
    Table::listing(headings, [rows(&run.trace[..ENDS]), vec![vec!["⋮".into()]], end].concat())
}
