//! The states of a table: one for each row, with its marks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{self, Marks};
use super::settings::{self, Given, Setting};
use super::sheet::Sheet;
use crate::error::{clipped, nearest};
use crate::formats::context::Context;
use crate::text::Source;
use crate::{Error, Result};

pub(super) struct RowStates {
    pub names: Vec<String>,
    pub marks: Vec<Marks>,
    by_name: FxHashMap<String, usize>,
    /// `None` where two rows differ in spelling alone.
    by_key: FxHashMap<String, Option<usize>>,
}

impl RowStates {
    pub fn of(sheet: &Sheet) -> Self {
        let labels = sheet.rows.iter().map(|row| names::unmarked(&row.label.text));
        let (mut marks, mut typed): (Vec<_>, Vec<_>) = labels.unzip();
        take_final_suffixes(sheet, &mut typed, &mut marks);
        let names: Vec<_> = typed.into_iter().map(names::name).collect();
        let (mut by_name, mut by_key) = (FxHashMap::default(), FxHashMap::default());
        for (row, name) in names.iter().enumerate() {
            by_name.entry(name.clone()).or_insert(row);
            by_key.entry(names::key(name)).and_modify(|known| *known = None).or_insert(Some(row));
        }
        Self { names, marks, by_name, by_key }
    }

    /// The row of the state that is typed so.
    pub fn row(&self, typed: &str) -> Option<usize> {
        let name = names::name(typed);
        self.by_name.get(&name).copied().or_else(|| *self.by_key.get(&names::key(&name))?)
    }

    /// The rows that a cell leads to, or else the name that has no row.
    pub fn targets<'a>(&self, cell: &'a str) -> Result<Vec<usize>, &'a str> {
        match self.row(cell) {
            Some(row) => Ok(vec![row]),
            None if names::is_nothing(cell) => Ok(Vec::new()),
            None => self.members(cell),
        }
    }

    /// The same, with the cell taken as a set.
    pub fn members<'a>(&self, cell: &'a str) -> Result<Vec<usize>, &'a str> {
        let mut rows = Vec::new();
        for member in names::members(cell) {
            // Some books repeat a state's marks wherever it is named.
            match self.row(member).or_else(|| self.row(names::unmarked(member).1)) {
                Some(row) => rows.push(row),
                None if names::is_nothing(member) => {}
                None => return Err(member),
            }
        }
        Ok(rows)
    }

    pub fn no_row(&self, source: Source, span: std::ops::Range<usize>, name: &str) -> Error {
        let add = "give it a row, or write - for no transition";
        let help = match nearest(name, self.names.iter().map(String::as_str)) {
            _ if name.contains(' ') => "several states are written {p, q}; one needs a row".into(),
            Some(known) => format!("did you mean `{known}`? Otherwise {add}"),
            None => add.into(),
        };
        source.error(span, format!("the state `{}` has no row", clipped(name, 40)), &help)
    }

    /// Checks the names, and settles which states start and which are final.
    pub fn settle(&mut self, sheet: &Sheet, context: &mut Context) -> Result<()> {
        let source = sheet.source;
        let place = |row: usize| sheet.rows[row].label.span.clone();
        for (row, name) in self.names.iter().enumerate() {
            if names::has_no_name(&sheet.rows[row].label.text) {
                let help = "each row begins with a state's name";
                return Err(source.error(place(row), "this row has no state", help));
            }
            if self.by_name[name] != row {
                let message = format!("the state `{}` has a second row", clipped(name, 40));
                let help =
                    "for a choice, put a set such as {p, q} in one cell; otherwise rename one";
                return Err(source.error(place(row), message, help));
            }
        }
        self.mark_as_given(source)?;
        if self.marks.iter().any(|marks| marks.start) {
            return Ok(());
        }
        if let Some(row) = self.marks.iter().position(|marks| marks.exit)
            && self.marks.iter().any(|marks| marks.star)
        {
            let message = "`←` could mark a final state, or point at the start state";
            return Err(source.error(
                place(row),
                message,
                "write → for the start, and * for final",
            ));
        }
        self.marks[0].start = true;
        context.warn(|| {
            let first = clipped(&self.names[0], 40);
            let message =
                format!("no row is marked as the start, so the machine starts in {first}");
            source.mark(place(0), message).advise("put → or -> before the start state")
        });
        Ok(())
    }

    /// Adds the marks that lines round the table give. A tuple supplies only what is still missing.
    fn mark_as_given(&mut self, source: Source) -> Result<()> {
        let on = |line| settings::on(line).into_iter().map(move |given| (line, given));
        let mut all: Vec<_> = source.text.lines().flat_map(on).collect();
        all.sort_by_key(|(_, given)| given.is_in_tuple);
        let mut has_start = self.starts().next().is_some();
        let mut has_final = self.finals().next().is_some();
        for (line, Given { setting, value, is_in_tuple }) in all {
            let is_known = match setting {
                Setting::Start => &mut has_start,
                Setting::Final => &mut has_final,
                Setting::Blank | Setting::Shown => continue,
            };
            let set = format!("{{{}}}", names::in_braces(&value).unwrap_or(&value));
            let rows = self.targets(&value).or_else(|_| self.members(&set));
            let is_only_a_name = value == "F" || rows.is_err() && value != set;
            if is_in_tuple && (*is_known || is_only_a_name) {
                continue;
            }
            *is_known = true;
            for row in rows.map_err(|name| self.no_row(source, source.span(line.trim()), name))? {
                self.marks[row].start |= setting == Setting::Start;
                self.marks[row].star |= setting == Setting::Final;
            }
        }
        Ok(())
    }

    pub fn starts(&self) -> impl Iterator<Item = String> {
        self.marked(|marks| marks.start)
    }

    pub fn finals(&self) -> impl Iterator<Item = String> {
        self.marked(|marks| marks.star || marks.exit)
    }

    fn marked(&self, has_mark: fn(&Marks) -> bool) -> impl Iterator<Item = String> {
        let rows = self.names.iter().zip(&self.marks);
        rows.filter(move |(_, marks)| has_mark(marks)).map(|(name, _)| name.clone())
    }
}

/// Kozen writes `2F` for a final state 2. The cells tell that from a state named `OFF`.
fn take_final_suffixes(sheet: &Sheet, typed: &mut [&str], marks: &mut [Marks]) {
    if !typed.iter().any(|name| name.ends_with('F')) {
        return;
    }
    let key = |typed: &str| names::key(&names::name(typed));
    let cells = sheet.rows.iter().flat_map(|row| &row.cells).map(|(_, cell)| cell.text.as_str());
    let named: FxHashSet<_> =
        cells.flat_map(|cell| names::members(cell).into_iter().chain([cell])).map(key).collect();
    let rows: FxHashSet<_> = typed.iter().map(|name| key(name)).collect();
    let has_other_marks = marks.iter().any(|marks| marks.star || marks.exit);
    for (name, marks) in typed.iter_mut().zip(marks) {
        let Some(stem) = name.strip_suffix('F').filter(|stem| !stem.is_empty()) else { continue };
        let stands_apart =
            stem.ends_with(' ') || !has_other_marks && !stem.ends_with(char::is_alphabetic);
        let is_meant = named.contains(&key(stem)) || stands_apart;
        if is_meant && !named.contains(&key(name)) && !rows.contains(&key(stem)) {
            let (more, stem) = names::unmarked(stem);
            (*name, marks.star) = (stem, true);
            marks.start |= more.start;
        }
    }
}
