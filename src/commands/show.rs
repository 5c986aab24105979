//! `show`.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::export::{Export, Form, refuse_machine_forms};
use super::findings::{Description, Finding};
use super::names::TableForm;
use super::session::Session;
use super::status::Status;
use crate::formats::{self, Format};
use crate::render::{Markup, View};
use crate::text::tex::engine_note;
use crate::{AnyMachine, Error, Result};

/// Gives a machine's matrix, a power of it or its closure, and what is known about the machine.
///
/// For a grammar it gives the rules, FIRST and FOLLOW, and whether it is LL(1), SLR(1), LALR(1) and
/// LR(1), with each conflict.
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
    /// Show the transition table, with a row for each state and a column for each symbol
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["power", "star", "summary"]))]
    pub table: bool,
    /// Show the formal definition, M = (Q, Σ, δ, q0, F)
    #[cfg_attr(feature = "cli", arg(long, conflicts_with_all = ["power", "star", "summary", "table"]))]
    pub tuple: bool,
    /// The form of the table or the tuple (default: by the extension of -o, or else text)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<TableForm>,
}

impl Show {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load(&self.machine)?;
        if self.tuple {
            return self.definition(&machine, session);
        }
        let view =
            if self.star { View::Star } else { self.power.map_or(View::Matrix, View::Power) };
        if self.to.is_none()
            && let Some(form) = Form::of_machines_alone(session.options)
        {
            if view == View::Matrix && !self.summary && !self.table {
                Export::of(&machine).write(form, session)?;
                return Ok(Status::Yes);
            }
            refuse_machine_forms(session.options)?;
        }
        let mut facts = machine.as_kind().facts();
        if self.summary || self.table || view != View::Matrix {
            facts.sheet.clear();
        }
        let table = match (self.summary, self.table) {
            (true, _) => None,
            (_, true) => Some(machine.transition_table()?),
            _ if !facts.sheet.is_empty() => None,
            _ => Some(machine.table(view)?),
        };
        let form = self.to.or_else(|| session.options.by_extension()).unwrap_or_default();
        session.finding(Finding::Description(Description {
            states: machine.state_count(),
            table,
            facts,
            prints_facts: form == TableForm::Text && view == View::Matrix && !self.table,
            form,
        }))?;
        Ok(Status::Yes)
    }

    fn definition(&self, machine: &AnyMachine, session: &mut Session) -> Result<Status> {
        if self.to.is_none() {
            refuse_machine_forms(session.options)?;
        }
        let mut written = formats::write(machine, Format::Tuple)?;
        match self.to.or_else(|| session.options.by_extension()).unwrap_or_default() {
            TableForm::Text => {}
            TableForm::Latex => {
                let mut escaped = written.text.lines().map(|line| Markup::Latex.escape(line));
                let lines = escaped.join("\\\\\n");
                written.text = format!("{}\\noindent\n{lines}\n", engine_note(&lines));
            }
            _ => return Err(Error::Invalid("a tuple is written as text or as latex".into())),
        }
        session.written(written)?;
        Ok(Status::Yes)
    }
}
