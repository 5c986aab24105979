//! `parse`.

use serde::{Deserialize, Serialize};

use super::findings::{Finding, ParseReport};
use super::names::ParseMethod;
use super::options::{StateLimit, Steps};
use super::session::Session;
use super::status::Status;
use crate::grammar::ParserClass;
use crate::text::{count, visible};
use crate::working::Working;
use crate::{AnyMachine, Budget, Error, Grammar, Result};

/// Gives a word's leftmost derivation, its parse tree, and the number of its trees.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct ParseWord {
    /// A file with a grammar, or - for standard input
    #[cfg_attr(feature = "cli", arg(value_name = "GRAMMAR"))]
    pub machine: String,
    /// The word; '' is the empty word
    #[cfg_attr(feature = "cli", arg(value_name = "WORD", value_parser = super::options::input))]
    pub word: String,
    /// The algorithm, whose table and moves --steps shows; earley and cyk take any grammar
    #[cfg_attr(feature = "cli", arg(long, default_value = "earley"))]
    pub method: ParseMethod,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl ParseWord {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load_open(&self.machine)?;
        let (machine, words) = session.with_inputs(machine, std::slice::from_ref(&self.word))?;
        let (word, budget) = (&words[0], self.states.budget());
        let grammar = grammar_of(&self.machine, &machine, budget, session)?;
        let mut report = ParseReport::new(&grammar, word, &grammar.parse(word, budget)?);
        let mut by_table = |class| self.by_table(class, &grammar, word, &mut report, session);
        let working = match self.method {
            ParseMethod::Earley => self.steps.steps.then(|| Working::earley(&grammar, word)),
            ParseMethod::Cyk => {
                let triangle = grammar.cyk(word, budget)?;
                if triangle.is_converted() {
                    session.note(
                        "CYK works on this grammar's Chomsky normal form; the derivation and the \
                         trees are those of the grammar as it is",
                    )?;
                }
                report.outcome = ParseReport::outcome_of(triangle.is_accepted());
                self.steps.steps.then(|| Working::cyk(&triangle))
            }
            ParseMethod::Ll1 => by_table(ParserClass::Ll1)?,
            ParseMethod::Slr => by_table(ParserClass::Slr)?,
            ParseMethod::Lalr => by_table(ParserClass::Lalr)?,
            ParseMethod::Lr1 => by_table(ParserClass::Lr1)?,
        };
        if let Some((working, markup)) = working.zip(self.steps.markup(session.options)) {
            report.add_working(working?, markup);
        }
        let (status, omissions) = (report.outcome.into(), std::mem::take(&mut report.omissions));
        session.finding(Finding::Parse(Box::new(report)))?;
        omissions.iter().try_for_each(|omission| session.warn(omission))?;
        Ok(status)
    }

    /// Gives the report the table's verdict, if it has one. The result is the working, if wanted.
    fn by_table(
        &self,
        class: ParserClass,
        grammar: &Grammar,
        word: &str,
        report: &mut ParseReport,
        session: &mut Session,
    ) -> Result<Option<Result<Working>>> {
        let budget = self.states.budget();
        let table = grammar.parse_table(class, budget)?;
        let verdict = table.accepts(word, budget)?;
        (report.states, report.conflicts) = (table.states(), Some(table.conflict_count()));
        report.outcome = verdict.map_or(report.outcome, ParseReport::outcome_of);
        if let Some(first) = table.conflicts().next() {
            let conflicts = count(table.conflict_count(), "conflict");
            let effect = match verdict {
                Some(_) => "This word meets no conflict",
                None => "This word meets a conflict, so the verdict is that of Earley's method",
            };
            let example = match self.steps.steps {
                true => String::new(),
                false => format!(", beginning {}", visible(&table.explain(&first))),
            };
            session.warn(format!(
                "the grammar is not {class}: its table has {conflicts}{example}. {effect}"
            ))?;
        }
        Ok(self.steps.steps.then(|| Working::parse_table(&table, word, budget)))
    }
}

/// The machine as a grammar, with a note if its user has not written that.
pub(super) fn grammar_of(
    operand: &str,
    machine: &AnyMachine,
    budget: Budget,
    session: &mut Session,
) -> Result<Grammar> {
    let grammar = machine.to_grammar(budget).map_err(|error| match error {
        Error::Invalid(cause) => Error::Invalid(format!("{operand}: {cause}")),
        other => other,
    })?;
    if machine.as_grammar().is_none() {
        let kind = machine.kind();
        session.note(format!(
            "this is {kind}, so the variables are those that `convert --to grammar` gives it"
        ))?;
    }
    Ok(grammar)
}
