//! `run`: what every kind of machine shares, with a file for what each one prints.

mod code;
mod fsm;
mod turing;

use std::path::PathBuf;

pub use code::value_json;
use matrix_code::formats::read_inputs;
use matrix_code::render::Table;
use matrix_code::{AnyMachine, Budget, Configuration, Error, Outcome, Result, Run, StateId};
use serde_json::{Map, Value, json};

use crate::session::{Session, Status, count, tell, undecided, warn};

/// Configurations that `--trace` shows.
const LONGEST_TRACE: usize = 1_000_000;

/// Of a longer trace, a terminal gets this many configurations at each end.
const LONGEST_ON_TERMINAL: usize = 500;
const ENDS: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// Words or tapes, one run each; or a code matrix's parameters, as N=10 'a=[1,2]' a=@FILE
    #[arg(value_name = "INPUT", value_parser = crate::args::input)]
    inputs: Vec<String>,
    /// Read more inputs from FILE, one on each line
    #[arg(long = "inputs", value_name = "FILE")]
    list: Option<PathBuf>,
    /// Show each configuration
    #[arg(long)]
    trace: bool,
    /// Show every successful computation, not just the first
    #[arg(long)]
    all: bool,
    /// Evaluate a code matrix's condition at each step; a false one is a fault
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::Args)]
pub struct Limits {
    /// Give up after this many transitions
    #[arg(long, value_name = "N", default_value_t = Budget::default().steps())]
    max_steps: u64,
    #[command(flatten)]
    states: crate::args::States,
    /// The square that a Turing machine's head starts on; the input begins on square 0
    #[arg(long, value_name = "SQUARE", allow_negative_numbers = true)]
    head: Option<i32>,
}

impl Limits {
    pub fn budget(&self) -> Budget {
        self.states.budget().with_steps(self.max_steps)
    }

    pub fn load(
        &self,
        operand: &str,
        inputs: &mut [String],
        session: &Session,
    ) -> Result<AnyMachine> {
        let machine = session.load_for(operand, inputs)?;
        inputs.iter_mut().for_each(|input| *input = machine.input(input).into());
        match (machine, self.head) {
            (AnyMachine::Turing(turing), Some(square)) => Ok(turing.with_head(square).into()),
            (other, Some(_)) => {
                Err(Error::Invalid(format!("--head is for a Turing machine, not {}", other.kind())))
            }
            (machine, None) => Ok(machine),
        }
    }
}

pub fn run(mut args: Args, session: &mut Session) -> Result<Status> {
    let machine = args.limits.load(&args.machine, &mut args.inputs, session)?;
    if let Some(list) = &args.list {
        args.inputs.extend(read_inputs(list, &machine)?);
    }
    let budget = args.limits.budget().with_trace(if args.trace { LONGEST_TRACE } else { 0 });
    let mut printer = Printer { session, args: &args, status: Status::Yes };
    match machine {
        AnyMachine::Code(program) if args.check => {
            code::run(&program.with_checks(), budget, &mut printer)?
        }
        AnyMachine::Code(program) => code::run(&program, budget, &mut printer)?,
        AnyMachine::Fsm(fsm) => fsm::run(&fsm, budget, &mut printer)?,
        AnyMachine::Turing(turing) => turing::run(&turing, budget, &mut printer)?,
        other => return Err(Error::Invalid(format!("cannot run {}", other.kind()))),
    }
    Ok(printer.status)
}

/// What one kind of machine has to say about its data.
trait Kind<D> {
    fn state_name(&self, state: StateId) -> String;
    /// The JSON keys of a data state.
    fn json(&self, data: &D) -> Value;
    /// The headings of a trace, and its row for a data state.
    fn headings(&self) -> Vec<String>;
    fn row(&self, data: &D) -> Vec<String>;
    /// What stands before the verdict, the verdict's two forms, and what follows it.
    fn subject(&self) -> String;
    fn verdicts(&self) -> [&'static str; 2] {
        ["accepted", "rejected"]
    }
    fn details(&self, run: &Run<D>) -> String;
    /// The JSON keys that only the whole run has.
    fn summary(&self) -> Value;
}

struct Printer<'a> {
    session: &'a mut Session,
    args: &'a Args,
    status: Status,
}

fn keys(object: Value) -> Map<String, Value> {
    match object {
        Value::Object(keys) => keys,
        _ => Map::new(),
    }
}

impl Printer<'_> {
    /// Prints `first`, or under `--all` each successful run of `every`.
    fn print_each<D, I: Iterator<Item = Run<D>>>(
        &mut self,
        kind: &impl Kind<D>,
        first: Run<D>,
        every: impl FnOnce() -> I,
    ) -> Result<()> {
        if !self.args.all || !first.is_success() {
            return self.print(kind, &first);
        }
        every()
            .filter(|run| run.outcome != Outcome::Failure)
            .try_for_each(|run| self.print(kind, &run))
    }

    fn print<D>(&mut self, kind: &impl Kind<D>, run: &Run<D>) -> Result<()> {
        let [yes, no] = kind.verdicts();
        let (status, verdict) = match run.outcome {
            Outcome::Success => (Status::Yes, yes),
            Outcome::Failure => (Status::No, no),
            Outcome::Fault => (Status::No, "fault"),
            _ => (Status::Undecided, "undecided"),
        };
        self.status = self.status.max(status);
        let is_cut = self.args.trace && run.trace.len() as u64 <= run.steps;
        if self.session.json {
            self.session.line(Value::from(self.json(kind, run, is_cut)))?;
        } else {
            if self.args.trace {
                let headings = [vec!["state".to_owned()], kind.headings()].concat();
                let row = |state, data: &D| [vec![kind.state_name(state)], kind.row(data)].concat();
                let rows = |trace: &[Configuration<D>]| -> Vec<_> {
                    trace.iter().map(|at| row(at.state, &at.data)).collect()
                };
                if self.session.is_terminal() && run.trace.len() > LONGEST_ON_TERMINAL {
                    let end = match is_cut {
                        true => vec![row(run.state, &run.data)],
                        false => rows(&run.trace[run.trace.len() - ENDS..]),
                    };
                    let hidden = run.steps + 1 - (ENDS + end.len()) as u64;
                    let shown = [rows(&run.trace[..ENDS]), vec![vec!["⋮".into()]], end].concat();
                    self.session.line(Table::listing(headings, shown))?;
                    self.session.line(format_args!("{hidden} configurations are not shown; -o FILE or a pipe takes the whole trace"))?;
                } else {
                    self.session.line(Table::listing(headings, rows(&run.trace)))?;
                }
            }
            let (verdict, steps) = (self.session.paint(status, verdict), count(run.steps, "step"));
            let state = matrix_code::render::Markup::Text.escape(&kind.state_name(run.state));
            let (subject, details) = (kind.subject(), kind.details(run));
            self.session
                .line(format_args!("{subject}{verdict} in {state} after {steps}{details}"))?;
        }
        if is_cut || status == Status::Undecided {
            self.session.flush()?;
        }
        if is_cut {
            warn(format_args!(
                "the trace is cut after {}",
                count(run.trace.len(), "configuration")
            ));
        }
        match run.outcome {
            Outcome::Limit(exhausted) => _ = undecided(exhausted),
            Outcome::Endless => {
                tell("the run repeats a configuration for ever, so no --max-steps would end it")
            }
            _ => {}
        }
        Ok(())
    }

    fn json<D>(&self, kind: &impl Kind<D>, run: &Run<D>, is_cut: bool) -> Map<String, Value> {
        let configuration = |state, data| {
            let mut object = keys(json!({"state": kind.state_name(state)}));
            object.extend(keys(kind.json(data)));
            object
        };
        let mut object = keys(json!({"outcome": run.outcome.name(), "steps": run.steps}));
        object.extend(configuration(run.state, &run.data));
        object.extend(keys(kind.summary()));
        if self.args.trace {
            object.insert(
                "trace".into(),
                run.trace.iter().map(|at| configuration(at.state, &at.data)).collect(),
            );
            object.insert("trace_cut".into(), is_cut.into());
        }
        object
    }
}
