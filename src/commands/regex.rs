//! `regex`.

use serde::{Deserialize, Serialize};

use super::findings::{Expression, Finding};
use super::options::{StateLimit, Steps};
use super::session::Session;
use super::status::Status;
use crate::fsm::Syntax;
use crate::fsm::to_expression::Plan;
use crate::working::Working;
use crate::{Fsm, Result};

/// Gives the language of an automaton as a short regular expression.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct ToRegex {
    /// A file, - for standard input, or text after re:, book: or bb:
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

impl ToRegex {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let fsm: Fsm = session.load_as(&self.machine)?;
        let plans = fsm.plans(self.states.budget());
        let expression = &Plan::shortest(&plans)?.expression;
        let steps = match self.steps.markup(session.options) {
            Some(markup) => Some(Working::from_plans(&fsm, &plans, self.syntax)?.render(markup)),
            None => None,
        };
        let (regex, width) = (self.syntax.write(expression)?, expression.letters());
        session.finding(Finding::Expression(Expression { regex, width, steps }))?;
        Ok(Status::Yes)
    }
}
