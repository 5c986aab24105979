//! Every command as a value, and the one function that answers it.
//!
//! The command line and the browser are thin fronts on this. Serde reads and writes a [`Request`],
//! and writes each [`Part`] of the reply; what `--json` prints is a [`Finding`].
//!
//! ```
//! use matrix_code::commands::{Reply, Request, Status};
//!
//! let request: Request = serde_json::from_str(
//!     r#"{"command": "equal", "left": "mine", "right": "book:a*", "texts": {"mine": "re:a+"}}"#,
//! )?;
//! let reply = Reply::to(&request);
//! assert_eq!(reply.status, Status::No);
//! assert!(reply.to_string().starts_with("different: the empty word"));
//! # Ok::<(), serde_json::Error>(())
//! ```

mod ambiguous;
#[cfg(feature = "assignments")]
mod assignment;
mod automaton;
mod closure;
mod combine;
mod compare;
mod convert;
mod draw;
mod example;
mod export;
pub mod findings;
mod grade;
mod law;
mod list;
mod names;
mod operate;
mod options;
mod outputs;
mod parse;
mod parts;
mod regex;
mod run;
mod session;
mod show;
mod status;
mod theory;
mod translate;
mod verify;
mod words;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use ambiguous::FindAmbiguity;
pub use automaton::ToAutomaton;
pub use closure::{MapSymbols, Normalize, Quotient};
pub use compare::Compare;
pub use convert::Convert;
pub use draw::Draw;
pub use example::Example;
pub use findings::Finding;
pub use grade::GradeFiles;
pub use law::CheckLaw;
pub use list::Command;
pub use names::{MarksForm, ParseMethod, Picture, TableForm};
pub use operate::{Binary, Construction, Unary};
pub use options::{Options, RunOptions, StateLimit, Steps};
pub use outputs::Compose;
pub use parse::ParseWord;
pub use parts::{Document, Level, Message, Part};
pub use regex::ToRegex;
pub use run::Run;
pub use show::Show;
pub use status::Status;
pub use theory::{FindMonoid, ListClasses, Pump};
pub use translate::Translate;
pub use verify::Verify;
pub use words::ListWords;

pub use crate::budget::work_so_far;
use crate::{AnyMachine, Result};

/// A command, with the options that every command has.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Request {
    /// What to do.
    #[serde(flatten)]
    pub command: Command,
    /// How to read the operands, and how to give the result.
    #[serde(flatten)]
    pub options: Options,
}

impl Request {
    /// The command, with the usual options.
    pub fn new(command: Command) -> Self {
        Self { command, options: Options::default() }
    }

    /// Lets the operand `name` stand for `machine`.
    #[must_use]
    pub fn with_machine(mut self, name: &str, machine: impl Into<AnyMachine>) -> Self {
        self.options.machines.insert(name.into(), machine.into());
        self
    }
}

/// Answers a request, and hands each part of the reply to `take` as soon as it is known.
///
/// # Errors
///
/// If the request cannot be met, a budget runs out before there is any result, or `take` fails.
pub fn answer(
    request: &Request,
    mut take: impl FnMut(Part) -> Result<()> + Send,
) -> Result<Status> {
    request.command.answer(&mut session::Session::new(&request.options, &mut take))
}

/// The whole reply to a request. It displays as a terminal would show it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reply {
    /// The verdict.
    pub status: Status,
    /// The results and the messages, in order. An error is the last message.
    pub parts: Vec<Part>,
}

impl Reply {
    /// Collects what [`answer`] gives.
    pub fn to(request: &Request) -> Self {
        let mut parts = Vec::new();
        let answered = answer(request, |part| {
            if !matches!(part, Part::Progress { .. }) {
                parts.push(part);
            }
            Ok(())
        });
        let status = answered.unwrap_or_else(|error| {
            parts.push(Part::Message(Message::from(&error)));
            Status::from(&error)
        });
        Self { status, parts }
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parts.iter().try_for_each(|part| f.write_str(&part.text(false)))
    }
}
