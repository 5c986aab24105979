//! `show`.

use serde::{Deserialize, Serialize};

use super::export::{Export, Form, refuse_machine_forms};
use super::findings::{Description, Finding};
use super::session::Session;
use super::status::Status;
use crate::Result;
use crate::render::{Markup, View};

/// Gives a machine's matrix, a power of it or its closure, and what is known about the machine.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Show {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// Show δ to the power N: the paths of exactly N transitions
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", conflicts_with = "star"))]
    pub power: Option<u64>,
    /// Show δ*: the paths of any length
    #[cfg_attr(feature = "cli", arg(long))]
    pub star: bool,
    /// Leave out the matrix, and print only what is known about the machine
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["power", "star"]))]
    pub summary: bool,
    /// The kind of table (default: by the extension of -o, or else text)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<Markup>,
}

impl Show {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load(&self.machine)?;
        let view =
            if self.star { View::Star } else { self.power.map_or(View::Matrix, View::Power) };
        if self.to.is_none()
            && let Some(form) = Form::of_machines_alone(session.options)
        {
            if view == View::Matrix && !self.summary {
                Export::of(&machine).write(form, session)?;
                return Ok(Status::Yes);
            }
            refuse_machine_forms(session.options)?;
        }
        session.finding(Finding::Description(Description {
            states: machine.state_count(),
            table: if self.summary { None } else { Some(machine.table(view)?) },
            facts: machine.as_kind().facts(),
            view,
            markup: self.to.or_else(|| session.options.by_extension()).unwrap_or_default(),
        }))?;
        Ok(Status::Yes)
    }
}
