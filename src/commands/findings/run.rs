//! The result of one run.

use serde::Serialize;

use crate::Outcome;
use crate::commands::status::Status;
use crate::machine::{Keys, Trial};
use crate::render::Table;
use crate::text::{count, quote, visible};

/// A control state, and the keys of a data state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The state's name.
    pub state: String,
    /// Such as `consumed`, `tapes` or `data`, if the request asks for JSON.
    #[serde(flatten)]
    pub keys: Keys,
}

/// How one run ended.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RunReport {
    /// The outcome.
    pub outcome: Outcome,
    /// The length of the computation.
    pub steps: u64,
    /// Where it ended.
    #[serde(flatten)]
    pub place: Place,
    /// What belongs to the whole run, such as `input`.
    #[serde(flatten)]
    pub keys: Keys,
    /// The configurations, if the request asks for them as JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<Place>>,
    /// Whether there were more of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_cut: Option<bool>,
    /// With them, an automaton's live states at the start and after each symbol.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub live: Option<Vec<Vec<String>>>,
    /// Whether there were more of those sets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub live_cut: Option<bool>,
    /// The configurations, if the request asks for them as text.
    #[serde(skip)]
    pub table: Option<Table>,
    /// Why it failed, faulted or never halts.
    #[serde(skip)]
    pub cause: Option<String>,
    /// The lines that follow the verdict.
    #[serde(skip)]
    pub results: Vec<String>,
    #[serde(skip)]
    pub(crate) quoted_word: Option<String>,
    #[serde(skip)]
    is_derivation: bool,
}

impl RunReport {
    pub(crate) fn new(state: String, trial: &Trial) -> Self {
        Self {
            outcome: trial.run.outcome,
            steps: trial.run.steps,
            place: Place { state, keys: Keys::default() },
            keys: trial.keys.clone(),
            trace: None,
            trace_cut: None,
            live: None,
            live_cut: None,
            table: None,
            cause: trial.cause.clone(),
            results: Vec::new(),
            quoted_word: trial.word.map(quote),
            is_derivation: trial.is_derivation,
        }
    }

    pub(crate) fn verdict(&self) -> &'static str {
        self.outcome.verdict(self.quoted_word.is_some())
    }

    pub(super) fn text(&self, colour: bool) -> String {
        let mut text = String::new();
        if let Some(table) = &self.table {
            text += &format!("{table}\n");
        }
        if let Some(word) = &self.quoted_word {
            text += &format!("{word}: ");
        }
        text += &Status::from(self.outcome).paint(self.verdict(), colour);
        if self.outcome.repeat().is_some() {
            text += ", as seen";
        }
        if !self.is_derivation {
            text += &format!(" in {}", visible(&self.place.state));
        }
        if !self.is_derivation || self.outcome == Outcome::Success {
            text += &format!(" after {}", count(self.steps, "step"));
        }
        if let Some(cause) = &self.cause {
            text += &format!(": {}", cause.replace('\n', "\n  "));
        }
        for line in &self.results {
            text += &format!("\n{line}");
        }
        text + "\n"
    }
}
