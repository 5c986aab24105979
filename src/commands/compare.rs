//! `equal` and `included`.

use serde::{Deserialize, Serialize};

use super::findings::{Comparison, Finding};
use super::options::StateLimit;
use super::session::Session;
use super::status::Status;
use crate::fsm::{Side, Witness};
use crate::host::Stopwatch;
use crate::{Budget, Fsm, Result};

/// Compares the languages of two machines.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Compare {
    /// The first machine
    #[cfg_attr(feature = "cli", arg(value_name = "A"))]
    pub left: String,
    /// The second machine
    #[cfg_attr(feature = "cli", arg(value_name = "B"))]
    pub right: String,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

type Refute = fn(&Fsm, &Fsm, Budget) -> Result<Option<Witness>>;

impl Compare {
    pub(super) fn equal(&self, session: &mut Session) -> Result<Status> {
        self.answer(session, Fsm::refute_equal, ["equal", "different"])
    }

    pub(super) fn included(&self, session: &mut Session) -> Result<Status> {
        self.answer(session, Fsm::refute_included, ["included", "not included"])
    }

    fn answer(
        &self,
        session: &mut Session,
        refute: Refute,
        verdicts: [&'static str; 2],
    ) -> Result<Status> {
        let (left, right) = session.load_automata(&self.left, &self.right)?;
        let stopwatch = Stopwatch::start();
        let witness = refute(&left, &right, self.states.budget())?;
        let comparison = Comparison::new(witness, stopwatch.seconds(), verdicts, |witness| {
            self.explain(witness)
        });
        conclude(comparison, session)
    }

    fn explain(&self, Witness { word, accepted_by }: &Witness) -> String {
        let word = if word.is_empty() { "the empty word".into() } else { format!("{word:?}") };
        let (yes, no) = match accepted_by {
            Side::Left => (&self.left, &self.right),
            Side::Right => (&self.right, &self.left),
        };
        format!("{word} is accepted by {yes} ({}) but not by {no}", accepted_by.name())
    }
}

pub(super) fn conclude(comparison: Comparison, session: &mut Session) -> Result<Status> {
    let status = Status::of(comparison.holds);
    session.finding(Finding::Comparison(comparison))?;
    Ok(status)
}
