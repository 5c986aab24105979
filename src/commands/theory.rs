//! `classes`, `monoid` and `pump`.

use serde::{Deserialize, Serialize};

use super::findings::{ClassList, Finding, MonoidReport, PumpReport, TreePumpReport};
use super::options::{StateLimit, Steps};
use super::parse::grammar_of;
use super::session::{Session, of_kind};
use super::status::Status;
use crate::fsm::Syntax;
use crate::working::Working;
use crate::{Error, Fsm, Result, limits};

/// Lists the Myhill–Nerode classes of a language.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct ListClasses {
    /// A file, - for standard input, or text after re: or book:
    pub machine: String,
    /// re is `[+-]?[0-9]+`, and book is `(0+1)*1`
    #[cfg_attr(feature = "cli", arg(long, default_value = "re"))]
    pub syntax: Syntax,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl ListClasses {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let fsm: Fsm = session.load_as(&self.machine)?;
        let (budget, most) = (self.states.budget(), limits::WORKING_STATES);
        let classes = fsm.classes(budget)?;
        if classes.len() > most {
            return Err(Error::TooLarge(format!(
                "there are {} classes, and at most {most} are listed; `minimize --complete` gives \
                 a state for each",
                classes.len()
            )));
        }
        if self.steps.steps {
            session.note_syntax(self.syntax)?;
        }
        let steps = rendered(self.steps, session, || Working::classes(&fsm, self.syntax))?;
        session.finding(Finding::Classes(ClassList::new(&classes, self.syntax, budget, steps)?))?;
        Ok(Status::Yes)
    }
}

/// Gives the syntactic monoid of a language.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct FindMonoid {
    /// A file, - for standard input, or text after re: or book:
    pub machine: String,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget, in which each element counts as a state.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl FindMonoid {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let fsm: Fsm = session.load_as(&self.machine)?;
        let monoid = fsm.monoid(self.states.budget())?;
        let steps = rendered(self.steps, session, || Working::monoid(&fsm))?;
        let report = MonoidReport::new(&monoid, steps);
        if report.table.is_none() {
            let most = limits::WORKING_STATES;
            session
                .note(format!("the matrices and the table are shown for up to {most} elements"))?;
        }
        session.finding(Finding::Monoid(Box::new(report)))?;
        Ok(Status::Yes)
    }
}

/// Splits a word as the pumping lemma does.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Pump {
    /// A file, - for standard input, or text after re: or book:
    pub machine: String,
    /// A word that the machine accepts
    #[cfg_attr(feature = "cli", arg(value_name = "WORD", value_parser = super::options::input))]
    pub word: String,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl Pump {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load_open(&self.machine)?;
        let (machine, words) = session.with_inputs(machine, std::slice::from_ref(&self.word))?;
        if machine.is_context_free() {
            let (word, budget) = (&words[0], self.states.budget());
            let grammar = grammar_of(&self.machine, &machine, budget, session)?;
            let pumping = grammar.pump(word, budget)?;
            let steps =
                rendered(self.steps, session, || Working::pump_tree(&grammar, word, budget))?;
            session.finding(Finding::TreePump(TreePumpReport::new(word, &pumping, steps)))?;
            return Ok(Status::of(pumping.split.is_some()));
        }
        let (fsm, word): (Fsm, _) = (of_kind(&self.machine, machine)?, &words[0]);
        let pumping = fsm.pump(word, self.states.budget())?;
        let steps = rendered(self.steps, session, || Working::pump(&fsm, word))?;
        session.finding(Finding::Pump(PumpReport::new(word, &pumping, steps)))?;
        Ok(Status::of(pumping.split.is_some()))
    }
}

fn rendered(
    steps: Steps,
    session: &Session,
    working: impl FnOnce() -> Result<Working>,
) -> Result<Option<String>> {
    steps.markup(session.options).map(|markup| Ok(working()?.render(markup))).transpose()
}
