//! The commands that make a machine out of one or two others.

use serde::{Deserialize, Serialize};

use super::export::Export;
use super::findings::{Finding, Made};
use super::options::{StateLimit, Steps};
use super::parts::Part;
use super::session::{Session, of_kind};
use super::status::Status;
use crate::grammar::GrammarOperation;
use crate::host::Stopwatch;
use crate::render::Markup;
use crate::working::Working;
use crate::{AnyMachine, Budget, Error, Fsm, Result};

/// Past this many rules, a grammar is easier to read than its pushdown automaton.
const MOST_RULES_OF_PDA: usize = 60;

/// A construction on one machine.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Unary {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// How the result is made and given.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub construction: Construction,
}

/// A construction on two machines.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Binary {
    /// The first machine
    #[cfg_attr(feature = "cli", arg(value_name = "A"))]
    pub left: String,
    /// The second machine
    #[cfg_attr(feature = "cli", arg(value_name = "B"))]
    pub right: String,
    /// How the result is made and given.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub construction: Construction,
}

/// The options of every construction.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Construction {
    /// Keep the dead state, so that every state has an arc for every symbol
    #[cfg_attr(feature = "cli", arg(long))]
    pub complete: bool,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl Unary {
    pub(super) fn answer(
        &self,
        session: &mut Session,
        operation: fn(&Fsm, Budget) -> Result<Fsm>,
        working: fn(&Fsm) -> Result<Working>,
        why_only_regular: &str,
    ) -> Result<Status> {
        let machine = session.load(&self.machine)?;
        self.answer_for(machine, session, operation, working, why_only_regular)
    }

    /// The same, once the operand has been loaded.
    pub(super) fn answer_for(
        &self,
        machine: AnyMachine,
        session: &mut Session,
        operation: fn(&Fsm, Budget) -> Result<Fsm>,
        working: fn(&Fsm) -> Result<Working>,
        why_only_regular: &str,
    ) -> Result<Status> {
        let is_context_free = machine.is_context_free();
        let fsm = of_kind(&self.machine, machine).map_err(|error| match is_context_free {
            true => Error::Invalid(format!("{error}; and {why_only_regular}")),
            false => error,
        })?;
        self.construction.answer(session, |budget| operation(&fsm, budget), || working(&fsm))
    }
}

impl Binary {
    pub(super) fn answer(
        &self,
        session: &mut Session,
        operation: fn(&Fsm, &Fsm, Budget) -> Result<Fsm>,
        working: fn(&Fsm, &Fsm) -> Result<Working>,
    ) -> Result<Status> {
        let (left, right) = session.load_automata(&self.left, &self.right)?;
        self.construction.answer(
            session,
            |budget| operation(&left, &right, budget),
            || working(&left, &right),
        )
    }
}

impl Construction {
    /// Makes an automaton, and gives it with its figures and, if that is asked for, its working.
    pub(super) fn answer(
        &self,
        session: &mut Session,
        operation: impl FnOnce(Budget) -> Result<Fsm>,
        working: impl FnOnce() -> Result<Working>,
    ) -> Result<Status> {
        let stopwatch = Stopwatch::start();
        let mut result = operation(self.states.budget())?;
        if self.complete {
            result = result.complete(self.states.budget())?;
        }
        let seconds = stopwatch.seconds();
        let working = || if self.complete { working()?.complete() } else { working() };
        deliver(&result.into(), seconds, self.steps, working, session)
    }

    /// The same for an operation on the grammar of the first operand. If one is a pushdown
    /// automaton, so is a small result.
    pub(super) fn answer_by_grammar(
        &self,
        session: &mut Session,
        operands: &[&AnyMachine],
        operation: GrammarOperation,
    ) -> Result<Status> {
        if self.complete {
            return Err(Error::Invalid("--complete is for finite automata alone".into()));
        }
        let (stopwatch, budget) = (Stopwatch::start(), self.states.budget());
        let grammar = operands[0].to_grammar(budget)?;
        let result = grammar.apply(operation, budget)?;
        let has_pda = operands.iter().any(|m| m.is_context_free() && m.as_grammar().is_none());
        let gives_pda = has_pda
            && result.rules().len() <= MOST_RULES_OF_PDA
            && !matches!(operation, GrammarOperation::Normalize(_));
        if has_pda && !gives_pda {
            session
                .note("the result is a grammar; `convert --to pda` gives its pushdown automaton")?;
        }
        let working = || {
            let mut working = Working::default();
            if has_pda {
                working.say("First write each pushdown automaton as a grammar.");
            }
            working = working.followed_by(Working::of_grammar(&grammar, operation)?);
            if gives_pda {
                working.say("The result is the pushdown automaton that derives by these rules.");
            }
            Ok(working)
        };
        let result = if gives_pda { result.to_pda().into() } else { result.into() };
        deliver(&result, stopwatch.seconds(), self.steps, working, session)
    }
}

/// Gives a machine of any kind that took `seconds` to make.
pub(super) fn deliver(
    machine: &AnyMachine,
    seconds: f64,
    steps: Steps,
    working: impl FnOnce() -> Result<Working>,
    session: &mut Session,
) -> Result<Status> {
    let options = session.options;
    let markup = steps.markup(options);
    let steps = match markup {
        Some(markup) => Some(working()?.render(markup)),
        None => None,
    };
    // A solution sheet has no use for the machine's own text.
    let sheet = steps.clone().filter(|_| options.by_extension::<Markup>().is_some());
    if options.json || sheet.is_none() {
        let made = Made { states: machine.state_count(), seconds, steps };
        session.give(Part::Aside(Finding::Made(made)))?;
    }
    let is_read_as_text = !options.json && markup.is_none_or(|markup| markup == Markup::Text);
    if let Some(sheet) = sheet {
        session.document(sheet)?;
    } else if options.file().is_some() || is_read_as_text {
        Export::of(machine).write_by_extension(session)?;
    }
    Ok(Status::Yes)
}
