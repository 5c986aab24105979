//! `translate`.

use serde::{Deserialize, Serialize};

use super::export::{Export, Form};
use super::options::StateLimit;
use super::session::Session;
use super::status::Status;
use crate::Result;
use crate::translate::Language;

/// Translates a machine to a function in C, C++, Java or Rust.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Translate {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// Add a main function that runs the translation on these
    #[cfg_attr(feature = "cli", arg(value_name = "INPUT", value_parser = super::options::input))]
    pub inputs: Vec<String>,
    /// The language (default: by the extension of -o, or else c)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<Language>,
    /// Add a main function even with no inputs
    #[cfg_attr(feature = "cli", arg(long))]
    pub main: bool,
    /// The budget for determinizing.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl Translate {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let asked = self.to.map(Form::Code).or_else(|| Form::by_extension(session.options));
        let machine = session.load_open(&self.machine)?;
        let (machine, inputs) = session.with_inputs(machine, &self.inputs)?;
        let (budget, standalone) = (self.states.budget(), self.main);
        let export = Export { inputs: &inputs, budget, standalone, ..Export::of(&machine) };
        export.write(asked.unwrap_or(Form::Code(Language::C)), session)?;
        Ok(Status::Yes)
    }
}
