//! The verdict of a command.

use anstyle::AnsiColor;
use serde::Serialize;

use crate::{Error, Outcome};

/// The verdict, which as a number is the exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Accepted, equal, proved or done.
    Yes = 0,
    /// Rejected, different or refuted.
    No = 1,
    /// The input or the call is wrong.
    Wrong = 2,
    /// A budget ran out, or a test found nothing.
    Undecided = 3,
}

impl Status {
    /// `text`, in the colour of this verdict if `colour`.
    pub(super) fn paint(self, text: &str, colour: bool) -> String {
        if !colour {
            return text.into();
        }
        let hue = match self {
            Self::Yes => AnsiColor::Green,
            Self::No | Self::Wrong => AnsiColor::Red,
            Self::Undecided => AnsiColor::Yellow,
        };
        let style = hue.on_default().bold();
        format!("{style}{text}{style:#}")
    }

    pub(super) fn of(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl From<Outcome> for Status {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Success => Self::Yes,
            Outcome::Failure | Outcome::Fault => Self::No,
            Outcome::Endless | Outcome::Limit(_) => Self::Undecided,
        }
    }
}

impl From<&Error> for Status {
    fn from(error: &Error) -> Self {
        if matches!(error, Error::Exhausted(_)) { Self::Undecided } else { Self::Wrong }
    }
}
