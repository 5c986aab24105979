//! Results about languages.

use serde::Serialize;

use crate::Difference;
use crate::commands::status::Status;
use crate::fsm::{Side, Witness};
use crate::render::Markup;
use crate::text::visible;
use crate::working::Working;

/// A language as an expression.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Expression {
    /// Its text.
    pub regex: String,
    /// Its letters, with classes and repeats written out.
    pub width: u64,
    /// The working, if it was asked for.
    pub steps: Option<String>,
}

impl Expression {
    pub(super) fn text(&self) -> String {
        self.steps.clone().unwrap_or_else(|| format!("{}\n", self.regex))
    }
}

/// Some words of a language.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WordList {
    /// The words.
    pub words: Vec<String>,
}

impl WordList {
    pub(super) fn text(&self) -> String {
        self.words.iter().map(|word| visible(word) + "\n").collect()
    }
}

/// How many words of one length a language has.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WordCount {
    /// In decimal, since it may be of any size.
    pub count: String,
}

/// Whether an equality, an inclusion or a law holds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The answer.
    pub holds: bool,
    /// A shortest word that shows it false.
    pub witness: Option<String>,
    /// The side that has that word.
    pub accepted_by: Option<Side>,
    /// What each side gives for that word, if the machines give values such as outputs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<[Option<String>; 2]>,
    /// How long the comparison alone took.
    pub seconds: f64,
    /// The working, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<String>,
    #[serde(skip)]
    markup: Markup,
    #[serde(skip)]
    verdict: &'static str,
    #[serde(skip)]
    reason: Option<String>,
}

impl Comparison {
    pub(in crate::commands) fn new(
        witness: Option<Witness>,
        seconds: f64,
        [yes, no]: [&'static str; 2],
        explain: impl FnOnce(&Witness) -> String,
    ) -> Self {
        Self {
            holds: witness.is_none(),
            verdict: if witness.is_none() { yes } else { no },
            reason: witness.as_ref().map(explain),
            accepted_by: witness.as_ref().map(|witness| witness.accepted_by),
            witness: witness.map(|witness| witness.word),
            values: None,
            seconds,
            steps: None,
            markup: Markup::Text,
        }
    }

    pub(in crate::commands) fn of_values(
        difference: Option<&Difference>,
        seconds: f64,
        verdicts: [&'static str; 2],
        explain: impl FnOnce(&Difference) -> String,
    ) -> Self {
        Self {
            holds: difference.is_none(),
            verdict: verdicts[usize::from(difference.is_some())],
            reason: difference.map(explain),
            witness: difference.map(|found| found.word.clone()),
            values: difference.map(|found| found.values.clone()),
            ..Self::new(None, seconds, verdicts, |_| String::new())
        }
    }

    pub(in crate::commands) fn with_steps(self, working: &Working, markup: Markup) -> Self {
        Self { steps: Some(working.render(markup)), markup, ..self }
    }

    pub(super) fn text(&self, colour: bool) -> String {
        let verdict = Status::of(self.holds).paint(self.verdict, colour);
        let line = match &self.reason {
            Some(reason) => format!("{verdict}: {reason}\n"),
            None => format!("{verdict}\n"),
        };
        match &self.steps {
            None => line,
            Some(steps) if self.markup == Markup::Text => format!("{steps}\n{line}"),
            // A solution sheet has its own conclusion.
            Some(steps) => steps.clone(),
        }
    }
}
