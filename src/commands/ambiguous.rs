//! `ambiguous`.

use serde::{Deserialize, Serialize};

use super::findings::{AmbiguityReport, Finding};
use super::options::StateLimit;
use super::session::Session;
use super::status::Status;
use crate::{Error, Result};

/// Looks for a word with two parse trees.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct FindAmbiguity {
    /// A grammar; a pushdown or finite automaton stands for the grammar that `convert` makes of it
    #[cfg_attr(feature = "cli", arg(value_name = "GRAMMAR"))]
    pub machine: String,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl FindAmbiguity {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let (machine, budget) = (session.load(&self.machine)?, self.states.budget());
        let grammar = machine.to_grammar(budget).map_err(|error| match error {
            Error::Invalid(cause) => Error::Invalid(format!("{}: {cause}", self.machine)),
            other => other,
        })?;
        if machine.as_grammar().is_none() {
            session.note("this is about the grammar that `convert --to grammar` makes")?;
        }
        let report = AmbiguityReport::new(&grammar, grammar.ambiguity(budget)?);
        let status = report.status();
        session.finding(Finding::Ambiguity(report))?;
        Ok(status)
    }
}
