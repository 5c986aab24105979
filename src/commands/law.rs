//! `law`.

use serde::{Deserialize, Serialize};

use super::compare::conclude;
use super::findings::Comparison;
use super::options::{StateLimit, Steps};
use super::session::Session;
use super::status::Status;
use crate::fsm::Witness;
use crate::host::Stopwatch;
use crate::{Law, Result};

/// Decides a law of regular algebra.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct CheckLaw {
    /// E = F or E <= F, with letters as variables and 0, 1, +, ·, * and ^3
    pub law: String,
    /// The letters that are tests, which ¬p or ~p negates
    #[cfg_attr(feature = "cli", arg(long, value_name = "p,q"))]
    pub tests: Option<String>,
    /// A hypothesis, such as the triple 'qE¬r = 0'; there may be several
    #[cfg_attr(feature = "cli", arg(long, value_name = "E = 0"))]
    pub given: Vec<String>,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl CheckLaw {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let law =
            Law::with_tests(&self.law, self.tests.as_deref().unwrap_or_default(), &self.given)?;
        let law = law.widen(&session.alphabet().unwrap_or_default());
        session.warn_at(law.warnings())?;
        let stopwatch = Stopwatch::start();
        let witness = law.refute(self.states.budget())?;
        let explain = |Witness { word, accepted_by }: &Witness| {
            let product = if word.is_empty() { "1 (the empty word)" } else { word };
            format!("{product} is in the {} side only", accepted_by.name())
        };
        let mut comparison =
            Comparison::new(witness, stopwatch.seconds(), ["holds", "false"], explain);
        if let Some(markup) = self.steps.markup(session.options) {
            comparison = comparison.with_steps(&law.working()?, markup);
        }
        conclude(comparison, session)
    }
}
