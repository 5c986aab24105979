//! `automaton`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::operate::Construction;
use super::session::Session;
use super::status::Status;
use crate::algebra::CharSet;
use crate::fsm::AutomatonMethod;
use crate::host::files::{self, Entry};
use crate::working::Working;
use crate::{Error, Fsm, Result};

/// Makes the automaton that a textbook's construction gives for an expression.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct ToAutomaton {
    /// An expression in textbook syntax, text after re: or book:, or a file that holds one
    pub expression: String,
    /// The construction
    #[cfg_attr(feature = "cli", arg(long, default_value = "thompson"))]
    pub method: AutomatonMethod,
    /// How the result is made and given.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub construction: Construction,
}

impl ToAutomaton {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let operand = &self.expression;
        let loaded = match session.options.texts.get(operand) {
            Some(text) => session.reader().text(operand, text)?,
            // A file's reader knows when `|` is union, as it is in the Dragon Book.
            None if is_bare(operand) && operand.contains('|') => {
                session.reader().text("expression", operand)?
            }
            None if is_bare(operand) => session.reader().operand(&format!("book:{operand}"))?,
            None => session.reader().operand(operand)?,
        };
        session.warn_at(&loaded.warnings)?;
        let expression = loaded.expression().map_err(|error| match error {
            Error::Invalid(cause) => Error::Invalid(format!("{operand}: {cause}")),
            error => error,
        })?;
        let machine = match session.alphabet() {
            Some(symbols) => loaded.machine.widen(&symbols)?,
            None => loaded.machine,
        };
        let symbols = session.settle(machine, CharSet::default)?.as_kind().symbols();
        let expression = expression.widen(&symbols);
        self.construction.answer(
            session,
            |budget| Fsm::from_written(&expression, self.method, budget),
            || Working::automaton(&expression, self.method, self.construction.states.budget()),
        )
    }
}

/// Whether an operand is textbook text with no prefix. A mistyped file's name must not pass for one.
fn is_bare(operand: &str) -> bool {
    let has_extension = operand.rsplit_once('.').is_some_and(|(_, end)| {
        (2..=4).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    let has_prefix = matches!(operand.split_once(':'), Some(("re" | "book" | "bb", _)));
    !(operand == "-" || has_prefix || has_extension || operand.contains('/'))
        && files::entry(Path::new(operand)) == Entry::Missing
}
