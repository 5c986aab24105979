//! `convert`.

use serde::{Deserialize, Serialize};

use super::export::{Export, Form};
use super::session::Session;
use super::status::Status;
use crate::Result;
use crate::formats::Format;

/// Writes a machine in another format.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Convert {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// The format (default: by the extension of -o, or else mc)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<Format>,
}

impl Convert {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load(&self.machine)?;
        match self.to {
            Some(format) => Export::of(&machine).write(Form::File(format), session)?,
            None => Export::of(&machine).write_by_extension(session)?,
        }
        Ok(Status::Yes)
    }
}
