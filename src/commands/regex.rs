//! `regex`.

use serde::{Deserialize, Serialize};

use super::findings::{Expression, Finding};
use super::options::{StateLimit, Steps};
use super::session::Session;
use super::status::Status;
use crate::fsm::to_expression::Plan;
use crate::fsm::{ExpressionMethod, Syntax};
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
    /// Give this method's own expression, and not the shortest that is found
    #[cfg_attr(feature = "cli", arg(long))]
    pub method: Option<ExpressionMethod>,
    /// Take these states first, as in q2,q0
    #[cfg_attr(feature = "cli", arg(long, value_name = "STATES"))]
    pub order: Option<String>,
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
        session.warn_of_stand_ins(Some(&fsm))?;
        let (budget, markup) = (self.states.budget(), self.steps.markup(session.options));
        let (expression, working) = if self.method.is_none() && self.order.is_none() {
            let plans = fsm.plans(budget);
            let expression = Plan::shortest(&plans)?.expression.clone();
            (expression, markup.map(|_| Working::from_plans(&fsm, &plans, self.syntax)))
        } else {
            let method = self.method.unwrap_or_default();
            let names = fsm.nfa.distinct_names();
            let order = split_names(self.order.as_deref().unwrap_or_default(), &names);
            let working = |_| Working::expression_by(&fsm, method, &order, self.syntax, budget);
            (fsm.to_expression_by(method, &order, budget)?, markup.map(working))
        };
        if self.method.is_some() && markup.is_some() {
            session.note_syntax(self.syntax)?;
        }
        let steps =
            working.transpose()?.zip(markup).map(|(working, markup)| working.render(markup));
        let (regex, width) = (self.syntax.write(&expression)?, expression.letters());
        session.finding(Finding::Expression(Expression { regex, width, steps }))?;
        Ok(Status::Yes)
    }
}

/// Splits a list at its commas and spaces, except those inside brackets, quotes or a known name.
fn split_names<'a>(list: &'a str, known: &'a [String]) -> Vec<&'a str> {
    let is_gap = |c: char| c == ',' || c.is_whitespace();
    let (mut names, mut rest) = (Vec::new(), list.trim_start_matches(is_gap));
    while !rest.is_empty() {
        let is_next = |name: &&String| {
            let after = rest.strip_prefix(name.as_str()).filter(|_| !name.is_empty());
            after.is_some_and(|after| after.chars().next().is_none_or(is_gap))
        };
        let (mut depth, mut is_quoted) = (0, false);
        let is_end = |c: char| {
            depth += i32::from("{([".contains(c)) - i32::from("})]".contains(c));
            is_quoted ^= c == '"';
            depth <= 0 && !is_quoted && is_gap(c)
        };
        let length = known.iter().filter(is_next).map(String::len).max();
        let (typed, after) =
            rest.split_at(length.or_else(|| rest.find(is_end)).unwrap_or(rest.len()));
        let name = if length.is_some() { typed } else { typed.trim_matches('"') };
        // `{p, q}` is how a person writes the state `{p,q}`.
        let compact = name.replace(", ", ",");
        let meant = known
            .iter()
            .find(|known| *known == name)
            .or(known.iter().find(|known| **known == compact));
        names.push(meant.map_or(name, String::as_str));
        rest = after.trim_start_matches(is_gap);
    }
    names
}
