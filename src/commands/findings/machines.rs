//! Results that describe a machine.

use serde::Serialize;

use crate::commands::names::TableForm;
use crate::machine::Facts;
use crate::render::{Markup, Table};

/// What is known about a machine, and one of its tables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// The number of states.
    pub states: usize,
    /// What its kind has to say.
    #[serde(flatten)]
    pub facts: Facts,
    /// The matrix or the transition table, unless only a summary was asked for.
    #[serde(flatten)]
    pub table: Option<Table>,
    #[serde(skip)]
    pub(in crate::commands) prints_facts: bool,
    #[serde(skip)]
    pub(in crate::commands) form: TableForm,
}

impl Description {
    pub(super) fn text(&self) -> String {
        let facts = &self.facts.text;
        match &self.table {
            None => format!("{facts}\n"),
            Some(table) if self.prints_facts => format!("{table}\n\n{facts}\n"),
            Some(table) => match self.form {
                TableForm::Text => table.render(Markup::Text),
                TableForm::Markdown => table.render(Markup::Markdown),
                TableForm::Latex => table.render(Markup::Latex),
                TableForm::Html => table.render(Markup::Html),
                TableForm::Csv => table.to_csv(),
            },
        }
    }
}

/// The figures of a machine that a construction has made.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Made {
    /// The number of its states.
    pub states: usize,
    /// How long the construction alone took.
    pub seconds: f64,
    /// The working, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<String>,
}

impl Made {
    pub(super) fn text(&self) -> String {
        self.steps.as_ref().map(|steps| format!("{steps}\n")).unwrap_or_default()
    }
}

/// A machine that comes with the crate.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bundled {
    /// Its name.
    pub name: &'static str,
    /// What it is.
    pub about: &'static str,
}
