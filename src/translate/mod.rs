//! The paper's translation: a loop around a switch on the control state, a case for each column.

mod choices;
mod declarations;
mod fsm;
mod harness;
mod names;
mod program;
mod skeleton;
mod turing;
mod warnings;

use crate::formats::Written;
pub use crate::program::print::Language;
use crate::{AnyMachine, Budget, Error, Result};

impl AnyMachine {
    /// The machine as a function in `language`. With `inputs`, or if `with_main`, a main function
    /// runs it.
    ///
    /// # Errors
    ///
    /// If the inputs do not suit the machine, or it cannot be translated.
    pub fn translate(
        &self,
        language: Language,
        inputs: &[String],
        with_main: bool,
        budget: Budget,
    ) -> Result<Written> {
        let default = [self.as_kind().default_input().unwrap_or_default().to_owned()];
        let words = if with_main && inputs.is_empty() { &default } else { inputs };
        match self {
            Self::Fsm(fsm) => fsm.translate(language, words, budget),
            Self::Grammar(grammar) => grammar.to_fsm()?.translate(language, words, budget),
            Self::Turing(turing) => turing.translate(language, words),
            Self::Code(program) if with_main || !inputs.is_empty() => {
                program.translate(language, Some(&program.parse_inputs(inputs)?))
            }
            Self::Code(program) => program.translate(language, None),
            other => Err(Error::Invalid(format!("cannot translate {}", other.kind()))),
        }
    }
}
