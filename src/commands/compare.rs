//! `equal` and `included`.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::findings::{AgreementReport, Comparison, Finding};
use super::options::{StateLimit, Steps};
use super::session::{Session, of_kind};
use super::status::Status;
use crate::fsm::{Side, Witness};
use crate::host::Stopwatch;
use crate::text::quote;
use crate::working::Working;
use crate::{AnyMachine, Budget, Difference, Error, Fsm, Result};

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
        let [left, right] = session.load_two(&self.left, &self.right)?;
        if left.gives_values() || right.gives_values() {
            return self.by_values([&left, &right], relation, verdicts, session);
        }
        // Only automata have a working, so with `--steps` a linear grammar is taken as one.
        let is_regular = |machine: &AnyMachine| Fsm::try_from(machine.clone()).is_ok();
        let has_working = self.steps.steps && is_regular(&left) && is_regular(&right);
        if (left.is_context_free() || right.is_context_free()) && !has_working {
            return self.context_free([&left, &right], relation, verdicts, session);
        }
        let (left, right): (Fsm, Fsm) = (of_kind(&self.left, left)?, of_kind(&self.right, right)?);
        let stopwatch = Stopwatch::start();
        let witness = refute(&left, &right, self.states.budget())?;
        let seconds = stopwatch.seconds();
        let terms = if left.legend() == right.legend() { Some(&left) } else { None };
        let witness = witness.map(|witness| match terms {
            Some(fsm) => Witness { word: fsm.spell(&witness.word), ..witness },
            None => witness,
        });
        let mut comparison =
            Comparison::new(witness, seconds, verdicts, |witness| self.explain(witness));
        if let Some(markup) = self.steps.markup(session.options) {
            let working = self.working([&left, &right], relation, session)?;
            comparison = comparison.with_steps(&working, markup);
        }
        conclude(comparison, session)
    }

    fn by_values(
        &self,
        [left, right]: [&AnyMachine; 2],
        relation: Ordering,
        verdicts: [&'static str; 2],
        session: &mut Session,
    ) -> Result<Status> {
        let (stopwatch, kinds) = (Stopwatch::start(), [left.kind(), right.kind()]);
        if relation.is_ne() {
            let kind = kinds[usize::from(!left.gives_values())];
            return Err(Error::Invalid(format!("{kind} has no language to include; use `equal`")));
        }
        let contrast = left.contrast(right, self.states.budget()).ok_or_else(|| {
            Error::Invalid(format!(
                "{} is {}, which cannot be compared with {}",
                self.left, kinds[0], kinds[1]
            ))
        })??;
        if self.steps.steps && left.as_transducer().is_none() {
            session.note(format!("there is no working for {}", kinds[0]))?;
        }
        if let Some(length) = contrast.checked_up_to {
            let report = AgreementReport::of_search(&contrast, length, stopwatch.seconds());
            session.finding(Finding::Agreement(report))?;
            return Ok(Status::Undecided);
        }
        let explain = |Difference { word, values }: &Difference| {
            let word = if word.is_empty() { "the empty word".into() } else { quote(word) };
            let [first, second] = values.each_ref().map(|value| contrast.phrase(value));
            let (left, right) = (&self.left, &self.right);
            contrast.remarked(format!("on {word}, {left} gives {first} and {right} gives {second}"))
        };
        let difference = contrast.difference.as_ref();
        let mut comparison =
            Comparison::of_values(difference, stopwatch.seconds(), verdicts, explain);
        if let Some(markup) = self.steps.markup(session.options)
            && let Some((left, right)) = left.as_transducer().zip(right.as_transducer())
        {
            comparison = comparison.with_steps(&Working::equal_outputs(left, right)?, markup);
        }
        conclude(comparison, session)
    }

    fn context_free(
        &self,
        [left, right]: [&AnyMachine; 2],
        relation: Ordering,
        verdicts: [&'static str; 2],
        session: &mut Session,
    ) -> Result<Status> {
        for (operand, machine) in [(&self.left, left), (&self.right, right)] {
            if !machine.is_context_free() && machine.as_fsm().is_none() {
                return Err(Error::Invalid(format!(
                    "{operand}: this is {}, which cannot be compared with a context-free language",
                    machine.kind()
                )));
            }
        }
        if self.steps.steps {
            session.note("there is a working only for two regular languages")?;
        }
        let compare = if relation.is_eq() { AnyMachine::equal } else { AnyMachine::included_in };
        let stopwatch = Stopwatch::start();
        let agreement = compare(left, right, self.states.budget())?;
        let report = AgreementReport::new(agreement, stopwatch.seconds(), verdicts, |witness| {
            self.explain(witness)
        });
        let status = report.status();
        session.finding(Finding::Agreement(report))?;
        Ok(status)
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
