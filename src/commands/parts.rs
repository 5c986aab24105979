//! The parts of a reply.

use serde::Serialize;

use super::findings::Finding;
use super::status::Status;
use crate::{Diagnostic, Error, Exhausted};

/// One part of a reply.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Part {
    /// A result.
    Finding(Finding),
    /// A result that stays out of the output file, because a document goes there.
    Aside(Finding),
    /// A result that is a whole file of text.
    Document(Document),
    /// A result that is a whole file, and no text.
    Bytes(Vec<u8>),
    /// A warning or a remark.
    Message(Message),
    /// How far long work has come.
    Progress {
        /// How many are done.
        done: u64,
        /// How many there are, if that is known.
        total: Option<u64>,
        /// What is counted, such as "files".
        unit: &'static str,
    },
}

impl Part {
    /// What a terminal shows of it, with its line ends, and with ANSI colours if `colour`.
    pub fn text(&self, colour: bool) -> String {
        match self {
            Self::Finding(finding) | Self::Aside(finding) => finding.text(colour),
            Self::Document(document) => document.text.clone(),
            Self::Message(message) => message.text(colour) + "\n",
            Self::Bytes(_) | Self::Progress { .. } => String::new(),
        }
    }
}

/// A whole file of text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Document {
    /// Its content.
    pub text: String,
}

impl From<String> for Document {
    fn from(text: String) -> Self {
        Self { text }
    }
}

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// It helps to read the result.
    Note,
    /// The result may not be what was meant.
    Warning,
    /// A budget ran out.
    Undecided,
    /// There is no result.
    Error,
}

/// Something for the user that is no result.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Message {
    /// How much it matters.
    pub level: Level,
    /// In one line.
    pub summary: String,
    /// The place in the user's text, if it has one.
    pub diagnostic: Option<Diagnostic>,
}

impl Message {
    pub(super) fn new(level: Level, summary: impl ToString) -> Self {
        Self { level, summary: summary.to_string(), diagnostic: None }
    }

    pub(super) fn placed(level: Level, diagnostic: Diagnostic) -> Self {
        Self { level, summary: diagnostic.to_string(), diagnostic: Some(diagnostic) }
    }

    fn text(&self, colour: bool) -> String {
        if let Some(diagnostic) = &self.diagnostic {
            return diagnostic.render(colour);
        }
        let label = match self.level {
            Level::Note => return self.summary.clone(),
            Level::Warning => Status::Undecided.paint("warning", colour),
            Level::Undecided => Status::Undecided.paint("undecided", colour),
            Level::Error => Status::Wrong.paint("error", colour),
        };
        format!("{label}: {}", self.summary)
    }
}

impl From<Exhausted> for Message {
    fn from(exhausted: Exhausted) -> Self {
        let advice = match exhausted {
            Exhausted::Steps(_) => "; raise it with --max-steps",
            Exhausted::States(_) | Exhausted::Memory(_) => "; raise it with --max-states",
            _ => "",
        };
        Self::new(Level::Undecided, format!("{exhausted}{advice}"))
    }
}

impl From<&Error> for Message {
    fn from(error: &Error) -> Self {
        match error {
            Error::Exhausted(exhausted) => (*exhausted).into(),
            Error::Input(diagnostic) => Self::placed(Level::Error, (**diagnostic).clone()),
            _ => Self::new(Level::Error, error),
        }
    }
}
