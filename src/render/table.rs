//! A matrix as the paper prints it.

use itertools::Itertools;

use super::{Cell, Markup};
use crate::text::visible;
use crate::{Machine, StateId};

/// Text in rows and columns. It displays as plain text; [`render`](Self::render) has other forms.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Table {
    /// The heading of each column, from the left.
    pub columns: Vec<String>,
    /// The heading of each row, from the top.
    pub rows: Vec<String>,
    /// Row by row. An empty cell is `""`.
    pub cells: Vec<Vec<String>>,
    /// What follows each column's heading, or `""`.
    #[serde(skip)]
    pub column_notes: Vec<String>,
    /// What follows each row's heading, or `""`.
    #[serde(rename = "conditions")]
    pub row_notes: Vec<String>,
    /// The heading over the rows' headings, which then stand on the left. A matrix has none.
    #[serde(skip)]
    pub(crate) corner: Option<String>,
    /// Whether a long cell is broken into lines.
    #[serde(skip)]
    pub(super) wraps: bool,
}

impl Table {
    /// The paper's layout. A column is a source and a row is a target. Column S is rightmost and
    /// row H is on top; row S and column H are left out.
    pub fn of<T: Cell>(machine: &Machine<T>) -> Self {
        Self::labelled(machine, |_| true, T::label)
    }

    pub(crate) fn labelled<T>(
        machine: &Machine<T>,
        is_shown: impl Fn(StateId) -> bool,
        label: impl Fn(&T) -> String,
    ) -> Self {
        let [columns, rows] =
            layout(machine).map(|all| all.into_iter().filter(|&s| is_shown(s)).collect_vec());
        let names =
            |states: &[StateId]| states.iter().map(|&s| machine.state_name(s).into()).collect();
        let note = |state: StateId| machine.note(state).unwrap_or_default().to_owned();
        let cell = |from, to| machine.cell(from, to).map(&label).unwrap_or_default();
        // Every other condition stands beside its row, and S has none.
        let column_note =
            |&state| if state == machine.start() { note(state) } else { String::new() };
        Self {
            cells: rows
                .iter()
                .map(|&to| columns.iter().map(|&from| cell(from, to)).collect())
                .collect(),
            column_notes: columns.iter().map(column_note).collect(),
            row_notes: rows.iter().map(|&state| note(state)).collect(),
            columns: names(&columns),
            rows: names(&rows),
            corner: None,
            wraps: true,
        }
    }

    /// An ordinary table. The first of `headings`, and of each row, is on the left.
    pub fn listing(headings: Vec<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let split = |row: Vec<String>| {
            let mut row = row.into_iter();
            (row.next().unwrap_or_default(), row.collect_vec())
        };
        let (corner, columns) = split(headings);
        let (rows, mut cells): (Vec<_>, Vec<_>) = rows.into_iter().map(split).unzip();
        cells.iter_mut().for_each(|row| row.resize(columns.len(), String::new()));
        Self {
            column_notes: vec![String::new(); columns.len()],
            row_notes: vec![String::new(); rows.len()],
            columns,
            rows,
            cells,
            corner: Some(corner),
            wraps: true,
        }
    }

    /// Every line of the table, headings included, and where the rows' headings stand.
    pub(super) fn grid(&self) -> (Vec<Vec<String>>, usize) {
        let heading = |(name, note): (&String, &String)| match note.is_empty() {
            true => visible(name),
            false => format!("{}: {note}", visible(name)),
        };
        let side = if self.corner.is_some() { 0 } else { self.columns.len() };
        let top = self.columns.iter().zip(&self.column_notes).map(heading).collect_vec();
        let headings = self.rows.iter().zip(&self.row_notes).map(heading);
        let lines = std::iter::once((top, self.corner.clone().unwrap_or_default()));
        let lines =
            lines.chain(self.cells.iter().cloned().zip(headings)).map(|(mut line, heading)| {
                line.resize(self.columns.len(), String::new());
                line.insert(side, heading);
                line
            });
        (lines.collect(), side)
    }
}

/// The states of the columns, from the left, and of the rows, from the top.
pub(crate) fn layout<T>(machine: &Machine<T>) -> [Vec<StateId>; 2] {
    let (start, halt) = (machine.start(), machine.halt());
    let inner = || machine.states().filter(move |&state| state != start && state != halt);
    [inner().rev().chain([start]).collect(), [halt].into_iter().chain(inner()).collect()]
}

impl std::fmt::Display for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.render(Markup::Text).trim_end())
    }
}
