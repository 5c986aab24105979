//! Results that describe a machine.

use serde::Serialize;

use crate::commands::names::TableForm;
use crate::machine::{Facts, Paragraph};
use crate::render::{Markup, Table};
use crate::working::Working;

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
            None if !self.facts.sheet.is_empty() => self.sheet(),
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

    fn sheet(&self) -> String {
        let sheet = &self.facts.sheet;
        let csv = |paragraph: &Paragraph| match paragraph.clone() {
            Paragraph::Listing(headings, rows) => Some(Table::listing(headings, rows).to_csv()),
            _ => None,
        };
        Working::of_sheet(sheet).render(match self.form {
            TableForm::Text => Markup::Text,
            TableForm::Markdown => Markup::Markdown,
            TableForm::Latex => Markup::Latex,
            TableForm::Html => Markup::Html,
            TableForm::Csv => return sheet.iter().find_map(csv).unwrap_or_default(),
        })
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
