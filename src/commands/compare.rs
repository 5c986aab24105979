//! `equal` and `included`.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::findings::{Comparison, Finding};
use super::options::{StateLimit, Steps};
use super::session::Session;
use super::status::Status;
use crate::fsm::{Side, Witness};
use crate::host::Stopwatch;
use crate::working::Working;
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
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

type Refute = fn(&Fsm, &Fsm, Budget) -> Result<Option<Witness>>;

impl Compare {
    pub(super) fn equal(&self, session: &mut Session) -> Result<Status> {
        self.answer(session, Fsm::refute_equal, Ordering::Equal, ["equal", "different"])
    }

    pub(super) fn included(&self, session: &mut Session) -> Result<Status> {
        self.answer(session, Fsm::refute_included, Ordering::Less, ["included", "not included"])
    }

    fn answer(
        &self,
        session: &mut Session,
        refute: Refute,
        relation: Ordering,
        verdicts: [&'static str; 2],
    ) -> Result<Status> {
        let (left, right) = session.load_automata(&self.left, &self.right)?;
        let stopwatch = Stopwatch::start();
        let witness = refute(&left, &right, self.states.budget())?;
        let mut comparison = Comparison::new(witness, stopwatch.seconds(), verdicts, |witness| {
            self.explain(witness)
        });
        if let Some(markup) = self.steps.markup(session.options) {
            let working = self.working([&left, &right], relation, session)?;
            comparison = comparison.with_steps(&working, markup);
        }
        conclude(comparison, session)
    }

    /// Two expressions have no states that the reader knows, so they are compared by derivatives.
    fn working(
        &self,
        [left, right]: [&Fsm; 2],
        relation: Ordering,
        session: &Session,
    ) -> Result<Working> {
        let written = |operand: &String, fsm: &Fsm| {
            let is_typed = matches!(operand.split_once(':'), Some(("re" | "book", _)));
            if !is_typed || session.options.texts.contains_key(operand) {
                return None;
            }
            let expression = session.reader().operand(operand).ok()?.expression().ok()?;
            Some(expression.widen(&fsm.alphabet()))
        };
        let budget = self.states.budget();
        match (written(&self.left, left), written(&self.right, right)) {
            (Some(left), Some(right)) => {
                Working::expression_pairs([&left, &right], relation, budget)
            }
            _ if relation == Ordering::Equal => Working::equal(left, right, budget),
            _ => Working::included(left, right, budget),
        }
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
