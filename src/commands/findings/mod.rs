//! The results of the commands. Serde writes each as the object that `--json` prints, and its text
//! is another view of the same value.

#[cfg(feature = "assignments")]
mod assignment;
mod context_free;
mod grade;
mod languages;
mod machines;
mod parse;
mod run;
mod theory;
mod verify;

use serde::Serialize;

#[cfg(feature = "assignments")]
pub use assignment::{ClassSummary, QuestionMark};
pub use context_free::{AgreementReport, AmbiguityReport};
pub use grade::{Mark, MarkSummary};
pub use languages::{Comparison, Expression, WordCount, WordList};
pub use machines::{Bundled, Description, Made};
pub use parse::{ParseReport, TreePumpReport};
pub use run::{Place, RunReport};
pub use theory::{ClassList, ListedClass, MonoidElement, MonoidReport, PumpReport};
pub use verify::{Inferred, Proof};

/// One result of a command.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Finding {
    /// From `run`.
    Run(Box<RunReport>),
    /// From `show`.
    Description(Description),
    /// From a construction.
    Made(Made),
    /// From `regex`.
    Expression(Expression),
    /// From `words`.
    WordList(WordList),
    /// From `words --count`.
    WordCount(WordCount),
    /// From `equal`, `included` and `law`.
    Comparison(Comparison),
    /// From `equal` and `included`, on a grammar or a pushdown automaton; and from a search among
    /// tropical weights that found no difference.
    Agreement(AgreementReport),
    /// From `ambiguous`.
    Ambiguity(AmbiguityReport),
    /// From `verify`.
    Proof(Box<Proof>),
    /// From `grade`, for one file.
    Mark(Mark),
    /// From `grade`, for all files.
    MarkSummary(MarkSummary),
    /// From `example`.
    Bundled(Bundled),
    /// From `classes`.
    Classes(ClassList),
    /// From `monoid`.
    Monoid(Box<MonoidReport>),
    /// From `pump`.
    Pump(PumpReport),
    /// From `pump`, for a grammar or a pushdown automaton.
    TreePump(TreePumpReport),
    /// From `parse`.
    Parse(Box<ParseReport>),
    /// From `grade` on an assignment, for one answer.
    #[cfg(feature = "assignments")]
    QuestionMark(Box<QuestionMark>),
    /// From `grade` on an assignment, for the class.
    #[cfg(feature = "assignments")]
    ClassSummary(ClassSummary),
}

impl Finding {
    /// What a terminal shows of it, with its line ends, and with ANSI colours if `colour`.
    pub fn text(&self, colour: bool) -> String {
        match self {
            Self::Run(run) => run.text(colour),
            Self::Description(description) => description.text(),
            Self::Made(made) => made.text(),
            Self::Expression(expression) => expression.text(),
            Self::WordList(list) => list.text(),
            Self::WordCount(count) => format!("{}\n", count.count),
            Self::Comparison(comparison) => comparison.text(colour),
            Self::Agreement(report) => report.text(colour),
            Self::Ambiguity(report) => report.text(colour),
            Self::Classes(classes) => classes.text(),
            Self::Monoid(monoid) => monoid.text(),
            Self::Pump(pump) => pump.text(),
            Self::TreePump(pump) => pump.text(),
            Self::Parse(parse) => parse.text(colour),
            Self::Proof(proof) => proof.text(colour),
            Self::Mark(mark) => mark.text(colour),
            Self::MarkSummary(summary) => summary.text(colour),
            #[cfg(feature = "assignments")]
            Self::QuestionMark(mark) => mark.text(),
            #[cfg(feature = "assignments")]
            Self::ClassSummary(summary) => summary.text(colour),
            Self::Bundled(Bundled { name, about }) => format!("{name:14} {about}\n"),
        }
    }
}
