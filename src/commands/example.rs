//! `example`.

use serde::{Deserialize, Serialize};

use super::export::{Export, Form};
use super::findings::{Bundled, Finding};
use super::session::Session;
use super::status::Status;
use crate::formats::{Format, examples};
use crate::{Error, Result};

/// Gives a bundled machine, or lists them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Example {
    /// The machine to print, or `assignment` for a file that `grade` takes; with none, the
    /// machines are listed
    #[cfg_attr(feature = "cli", arg(value_parser = names(), hide_possible_values = true))]
    pub name: Option<String>,
}

#[cfg(feature = "cli")]
fn names() -> clap::builder::PossibleValuesParser {
    clap::builder::PossibleValuesParser::new(examples().map(|(name, _)| name).chain(["assignment"]))
}

impl Example {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let Some(wanted) = &self.name else {
            for (name, text) in examples() {
                let about = text.lines().next().unwrap_or_default().trim_start_matches("// ");
                session.finding(Finding::Bundled(Bundled { name, about }))?;
            }
            return Ok(Status::Yes);
        };
        #[cfg(feature = "assignments")]
        if wanted == "assignment" {
            super::export::refuse_machine_forms(session.options)?;
            session.document(crate::grade::assignment::Assignment::EXAMPLE.into())?;
            return Ok(Status::Yes);
        }
        let Some((name, text)) = examples().find(|(name, _)| name == wanted) else {
            return Err(Error::Invalid(format!("no bundled machine is called {wanted:?}")));
        };
        match Form::by_extension(session.options) {
            // Its own text has the comments.
            None | Some(Form::File(Format::Mc)) => session.document(text.into())?,
            Some(form) => {
                Export::of(&session.reader().text(name, text)?.machine).write(form, session)?
            }
        }
        Ok(Status::Yes)
    }
}
