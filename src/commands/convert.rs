//! `convert`.

use serde::{Deserialize, Serialize};

use super::export::{Export, Form};
use super::operate::deliver;
use super::options::{StateLimit, Steps};
use super::session::Session;
use super::status::Status;
use crate::formats::Format;
use crate::host::Stopwatch;
use crate::working::Working;
use crate::{Error, Result, Transducer};

/// Writes a machine in another format.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Convert {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// The format (default: by the extension of -o, or else mc)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<Format>,
    /// Show the working of --to mealy or --to moore
    #[cfg_attr(feature = "cli", arg(long))]
    pub steps: bool,
    /// Let a pushdown automaton accept by empty stack, and not by final state
    #[cfg_attr(feature = "cli", arg(long))]
    pub empty_stack: bool,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl Convert {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        if let Some(format @ (Format::Mealy | Format::Moore)) = self.to {
            return self.move_outputs(format == Format::Moore, session);
        }
        if self.steps {
            return Err(Error::Invalid("--steps goes with --to mealy or --to moore".into()));
        }
        let mut machine = session.load(&self.machine)?;
        if self.empty_stack {
            machine = machine.with_empty_stack()?;
        }
        let export = Export { budget: self.states.budget(), ..Export::of(&machine) };
        match self.to {
            Some(format) => export.write(Form::File(format), session)?,
            None => export.write_by_extension(session)?,
        }
        Ok(Status::Yes)
    }

    /// These make another machine, which may be written in any form.
    fn move_outputs(&self, to_moore: bool, session: &mut Session) -> Result<Status> {
        let machine: Transducer = session.load_as(&self.machine)?;
        let stopwatch = Stopwatch::start();
        let result =
            if to_moore { machine.to_moore(self.states.budget())? } else { machine.to_mealy() };
        if !self.steps {
            Export::of(&result.into()).write_by_extension(session)?;
            return Ok(Status::Yes);
        }
        let working = if to_moore { Working::to_moore } else { Working::to_mealy };
        let steps = Steps { steps: true, to: None };
        deliver(&result.into(), stopwatch.seconds(), steps, || working(&machine), session)
    }
}
