//! The options that several commands share.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::names::Named;
use crate::render::Markup;
use crate::{AnyMachine, Budget, Result};

/// The options of every command.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(
    feature = "cli",
    derive(clap::Args),
    command(next_help_heading = "Options of every command")
)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// Print one JSON object a line, and nothing else
    #[cfg_attr(feature = "cli", arg(long, global = true))]
    pub json: bool,
    /// Write to FILE, in the form that its extension names. It is replaced only once the new
    /// content is whole
    #[cfg_attr(feature = "cli", arg(short, long, global = true, value_name = "FILE"))]
    pub output: Option<PathBuf>,
    /// Read a JFLAP label such as 0,1 as a list of alternatives
    #[cfg_attr(feature = "cli", arg(long, global = true))]
    pub commas_as_lists: bool,
    /// Add these symbols to the alphabet, and let Σ stand for them: ab, a,b or a-c
    #[cfg_attr(
        feature = "cli",
        arg(long, global = true, value_name = "SYMBOLS", allow_hyphen_values = true)
    )]
    pub alphabet: Option<String>,
    /// Whether the result is shown as it comes, so that it must be text, and not too long.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub on_terminal: bool,
    /// Operands whose text is given here, so that no file is read for them.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub texts: BTreeMap<String, String>,
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub(super) machines: BTreeMap<String, AnyMachine>,
}

impl Options {
    /// The file that the front writes the result to. The library only looks at its name.
    pub fn file(&self) -> Option<&PathBuf> {
        self.output.as_ref().filter(|path| path.as_os_str() != "-")
    }

    pub(super) fn extension(&self) -> Option<&str> {
        self.file()?.extension()?.to_str()
    }

    /// The choice that the extension names.
    pub(super) fn by_extension<T: Named>(&self) -> Option<T> {
        T::named(self.extension()?)
    }
}

/// The budget of a construction.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct StateLimit {
    /// Give up when a construction or a search holds this many states
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", default_value_t = Self::default().max_states))]
    pub max_states: usize,
}

impl Default for StateLimit {
    fn default() -> Self {
        Self { max_states: Budget::default().states() }
    }
}

impl StateLimit {
    pub(super) fn budget(self) -> Budget {
        Budget::default().with_states(self.max_states)
    }
}

/// How a run starts, and how far it may go.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Give up after this many transitions, such as 5000 or 1e18
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = steps, default_value_t = Self::default().max_steps))]
    pub max_steps: u64,
    /// The budget of a search.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
    /// The square that a Turing machine's head starts on; the input begins on square 0
    #[cfg_attr(feature = "cli", arg(long, value_name = "SQUARE", allow_negative_numbers = true))]
    pub head: Option<i32>,
    /// Evaluate a code matrix's condition at each step; a false one is a fault
    #[cfg_attr(feature = "cli", arg(long))]
    pub check: bool,
    /// Let a pushdown automaton accept by empty stack, and not by final state
    #[cfg_attr(feature = "cli", arg(long))]
    pub empty_stack: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        let max_steps = Budget::default().steps();
        Self {
            max_steps,
            states: StateLimit::default(),
            head: None,
            check: false,
            empty_stack: false,
        }
    }
}

impl RunOptions {
    pub(super) fn budget(self) -> Budget {
        self.states.budget().with_steps(self.max_steps)
    }

    pub(super) fn apply_to(self, mut machine: AnyMachine) -> Result<AnyMachine> {
        if let Some(square) = self.head {
            machine = machine.with_head(square)?;
        }
        if self.empty_stack {
            machine = machine.with_empty_stack()?;
        }
        Ok(if self.check { machine.with_checks() } else { machine })
    }
}

/// Whether the working is shown, and how.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Steps {
    /// Show the working
    #[cfg_attr(feature = "cli", arg(long))]
    pub steps: bool,
    /// How to write the working (default: by the extension of -o, or else text)
    #[cfg_attr(feature = "cli", arg(long, requires = "steps"))]
    pub to: Option<Markup>,
}

impl Steps {
    /// The markup of the working, if the working was asked for.
    pub(super) fn markup(self, options: &Options) -> Option<Markup> {
        self.steps.then(|| self.to.or_else(|| options.by_extension()).unwrap_or_default())
    }
}

/// Reads a whole number, which may be written as `1e18`, `2.5e9` or `1_000`. It is never rounded.
#[cfg(feature = "cli")]
pub(super) fn steps(argument: &str) -> Result<u64, String> {
    let text = argument.strip_prefix('+').unwrap_or(argument).replace('_', "");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits = format!("{whole}{fraction}");
    let zeros = exponent.parse::<usize>().ok().and_then(|power| power.checked_sub(fraction.len()));
    let is_number = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
    let zeros = zeros.filter(|_| is_number).ok_or("give a whole number, such as 5000 or 1e18")?;
    let number = digits + &"0".repeat(zeros.min(20));
    number.parse().map_err(|_| format!("steps are counted up to {}, about 1.8e19", u64::MAX))
}

/// Hides the dash of an input such as `-123` from clap. No real argument can hold this character.
#[cfg(feature = "cli")]
pub(super) fn input(argument: &str) -> Result<String, std::convert::Infallible> {
    Ok(argument.trim_start_matches('\0').into())
}
