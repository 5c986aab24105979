//! The commands that make a machine out of one or two others.

use std::time::Instant;

use matrix_code::render::Markup;
use matrix_code::working::Working;
use matrix_code::{Budget, Fsm, Result};
use serde_json::json;

use crate::args::{MarkupName, States};
use crate::extension;
use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Unary {
    machine: String,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub struct Binary {
    #[arg(value_name = "A")]
    left: String,
    #[arg(value_name = "B")]
    right: String,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// Keep the dead state, so that every state has an arc for every symbol
    #[arg(long)]
    complete: bool,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    states: States,
}

#[derive(clap::Args)]
pub struct Steps {
    /// Show the working
    #[arg(long)]
    steps: bool,
    /// How to write the working [default: by the extension of -o, or else text]
    #[arg(long, requires = "steps")]
    to: Option<MarkupName>,
}

impl Steps {
    /// The working, if it was asked for, and its markup.
    pub fn render(
        &self,
        session: &Session,
        work: impl FnOnce() -> Result<Working>,
    ) -> Result<Option<(String, Markup)>> {
        let markup = session.format(self.to).map_or(Markup::Text, Markup::from);
        self.steps.then(|| Ok((work()?.render(markup), markup))).transpose()
    }
}

impl Unary {
    pub fn run(
        self,
        session: &mut Session,
        operation: fn(&Fsm, Budget) -> Result<Fsm>,
        working: fn(&Fsm) -> Result<Working>,
    ) -> Result<Status> {
        let fsm = session.load_as(&self.machine)?;
        self.options.run(session, |budget| operation(&fsm, budget), || working(&fsm))
    }
}

impl Binary {
    pub fn run(
        self,
        session: &mut Session,
        operation: fn(&Fsm, &Fsm, Budget) -> Result<Fsm>,
        working: fn(&Fsm, &Fsm) -> Result<Working>,
    ) -> Result<Status> {
        let (left, right) = session.load_pair(&self.left, &self.right)?;
        self.options.run(
            session,
            |budget| operation(&left, &right, budget),
            || working(&left, &right),
        )
    }
}

impl Options {
    fn run(
        &self,
        session: &mut Session,
        operation: impl FnOnce(Budget) -> Result<Fsm>,
        working: impl FnOnce() -> Result<Working>,
    ) -> Result<Status> {
        let began = Instant::now();
        let mut result = operation(self.states.budget())?;
        if self.complete {
            result = result.complete(self.states.budget())?;
        }
        let mut figures =
            json!({"states": result.state_count(), "seconds": began.elapsed().as_secs_f64()});
        let mut wants_machine = !session.json || session.has_file();
        let working = || if self.complete { working()?.complete() } else { working() };
        if let Some((working, markup)) = self.steps.render(session, working)? {
            // A solution sheet has no use for the `.mc` text.
            if session.format::<MarkupName>(None).is_some() {
                session.write(working.as_bytes())?;
                wants_machine = false;
            } else if !session.json {
                session.aside(&working)?;
                wants_machine = markup == Markup::Text || session.has_file();
            }
            figures["steps"] = working.into();
        }
        if wants_machine {
            extension::write(&result.into(), session)?;
        }
        if session.json {
            session.aside(figures)?;
        }
        Ok(Status::Yes)
    }
}
