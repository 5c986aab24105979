//! Finds the headings in a grid, and puts each cell of each row under one of them.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthChar;

use super::grid::{Grid, GridCell, Separator};
use super::names;
use super::settings::{self, Setting};
use crate::Result;
use crate::formats::context::Context;
use crate::text::{Source, count};

/// Rows that may stand above the headings.
const MOST_TITLES: usize = 100;

/// What a row of headings looks like, from the most convincing down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Header {
    /// Symbols, after a corner that is empty or says `δ`, `state` or the like.
    Plain,
    /// Such a corner, before headings that are not all symbols.
    Wordy,
    /// Symbols, after some other word.
    OddCorner,
    /// Nothing but its place and its length.
    Doubtful,
}

pub(super) struct StateRow {
    /// The state's name with all its marks, in whichever columns they stood.
    pub label: GridCell,
    /// Each cell that is not blank, with the number of its heading.
    pub cells: Vec<(usize, GridCell)>,
    /// How many cells the row has, if that is not one for each heading.
    misfit: Option<(Misfit, usize)>,
    span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Misfit {
    /// It is clear which cells are blank.
    Sparse,
    Unreadable,
}

pub(super) struct Sheet<'a> {
    pub source: Source<'a>,
    pub header: Header,
    pub corner: String,
    pub headings: Vec<GridCell>,
    /// Never empty.
    pub rows: Vec<StateRow>,
    caption: Option<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Label,
    /// It has no heading, so it may hold marks alone.
    Margin,
    /// Yes or no, for this mark.
    Flag(&'static str),
    Heading(usize),
}

fn is_corner(text: &str) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphabetic());
    ["", "q", "δ", "ps"].contains(&text.as_str())
        || text.chars().count() > 1 && text.starts_with(['δ', 'q']) && text.contains(['/', '\\'])
        || text.starts_with("δ") && text.chars().count() < 5
        || words.any(|word| ["state", "states", "delta"].contains(&word))
}

/// `output`, or such as `Output (z)`.
pub(super) fn is_output_heading(text: &str) -> bool {
    let word = text.split([' ', '(']).next().unwrap_or(text).to_lowercase();
    ["output", "outputs", "out", "o/p"].contains(&word.as_str())
}

fn flag(heading: &GridCell) -> Option<&'static str> {
    match Setting::named(&heading.text)? {
        Setting::Start => Some("→"),
        Setting::Final => Some("*"),
        Setting::Blank | Setting::Shown => None,
    }
}

fn span_of(row: &[GridCell]) -> Range<usize> {
    row[0].span.start..row[row.len() - 1].span.end
}

/// Where each cell begins and ends on the screen.
fn places(source: Source, cells: &[GridCell]) -> Vec<Range<usize>> {
    let Some(first) = cells.first() else { return Vec::new() };
    let mut at = source.text[..first.span.start].rfind('\n').map_or(0, |end| end + 1);
    let mut column = 0;
    let mut advance = |to: usize| {
        for c in source.text[at..to.max(at)].chars() {
            column = if c == '\t' { column / 8 * 8 + 8 } else { column + c.width().unwrap_or(0) };
        }
        at = to.max(at);
        column
    };
    cells.iter().map(|cell| advance(cell.span.start)..advance(cell.span.end)).collect()
}

impl Grid<'_> {
    fn is_aligned(&self) -> bool {
        matches!(self.style, Separator::Spaces | Separator::Gaps)
    }

    /// A row of the body. Where spaces part the cells, its marks are gathered into the first.
    fn gathered(&self, row: &[GridCell]) -> Vec<GridCell> {
        let name = row.iter().position(|cell| !names::has_no_name(&cell.text));
        let Some(name) = name.filter(|_| self.is_aligned()) else { return row.to_vec() };
        let (marks, mut cells): (Vec<_>, Vec<_>) =
            row[name..].iter().cloned().partition(|cell| names::has_no_name(&cell.text));
        cells[0].text = row[..=name].iter().chain(&marks).map(|cell| &cell.text).join(" ");
        cells
    }

    /// The row `at` as headings, with a cell for its corner, and the column of the states' names.
    fn header(
        &self,
        at: usize,
        is_symbol: fn(&str) -> bool,
    ) -> Option<(Header, Vec<GridCell>, usize)> {
        let (mut top, next) = (self.rows[at].clone(), self.gathered(&self.rows[at + 1]));
        if self.style == Separator::Spaces {
            // `Present state` and `State / Input` are one cell.
            let is_word = |cell: &&GridCell| {
                is_corner(&cell.text) && cell.text.len() > 2
                    || ["input", "inputs", "symbol"].contains(&cell.text.to_lowercase().as_str())
            };
            if let Some((last, _)) = top.iter().take(4).enumerate().rfind(|(_, c)| is_word(c))
                && top[..=last].iter().any(|cell| is_corner(&cell.text))
            {
                top.drain(..last);
                top[0].text = "state".into();
            }
        }
        let is_indented = || {
            let [top, next] = [&top, &next].map(|row| places(self.source, &row[..1]).remove(0));
            self.is_aligned() && top.start >= next.end
        };
        let may_be_corner = is_corner(&top[0].text) && top[0].text != "q";
        let lacks_corner = !may_be_corner
            && (next.len() == top.len() + 1 || is_symbol(&top[0].text) && is_indented());
        if lacks_corner {
            let start = top[0].span.start;
            top.insert(0, GridCell { text: String::new(), span: start..start });
        }
        // Below `Next state` and `Output`, only the first has headings of its own.
        let above = at.checked_sub(1).and_then(|above| {
            self.rows[above].iter().rev().take(2).find(|cell| is_output_heading(&cell.text))
        });
        let [headed, filled] =
            [&top, &next].map(|row| row.iter().rposition(|cell| !cell.text.is_empty()));
        if let (Some(output), Some(headed)) = (above, headed)
            && filled == Some(headed + 1)
        {
            top.truncate(headed + 1);
            top.push(output.clone());
            top.resize(next.len(), GridCell { text: String::new(), ..output.clone() });
        }
        let is_name =
            |(cell, top): (&GridCell, _)| !names::has_no_name(&cell.text) && flag(top).is_none();
        let name = next.iter().zip(&top).position(is_name)?;
        let headings = top[name + 1..].iter().filter(|c| !c.text.is_empty() && flag(c).is_none());
        let headings = headings.map(|cell| cell.text.as_str()).collect_vec();
        if headings.iter().all(|text| is_output_heading(text))
            || top[..=name].iter().any(|c| names::begins_with_mark(&c.text))
        {
            return None;
        }
        let fits = next.len() == top.len();
        let is_heading = |text: &&str| is_symbol(text) || is_output_heading(text);
        let header = match (headings.iter().all(is_heading), is_corner(&top[name].text)) {
            (true, true) => Header::Plain,
            (false, true) if fits && !lacks_corner => Header::Wordy,
            (true, false) if fits && headings.iter().all_unique() => Header::OddCorner,
            (false, true) if fits => Header::Doubtful,
            (true, false) if names::begins_with_mark(&next[0].text) => Header::Doubtful,
            _ => return None,
        };
        Some((header, top, name))
    }

    fn row(
        &self,
        cells: &[GridCell],
        columns: &[Column],
        heading_places: &[Range<usize>],
    ) -> StateRow {
        let span = span_of(cells);
        let mut cells = self.gathered(cells);
        if self.is_aligned() && cells.len() == columns.len() + 1 && cells[1].text == "F" {
            cells.remove(1);
            cells[0].text += " F";
        }
        // A table within a sentence ends in its punctuation.
        if self.is_aligned() && cells.len() == columns.len() + 1 {
            cells.pop_if(|last| [",", ".", ";"].contains(&last.text.as_str()));
        }
        let mut misfit = None;
        let mut under = (0..cells.len()).collect_vec();
        let filled = cells.iter().filter(|cell| !cell.text.is_empty()).count();
        if cells.len() < columns.len() && filled > 1 {
            let lacks_heading = matches!(columns[cells.len()], Column::Heading(_));
            let lacks_border = cells[cells.len() - 1].text.is_empty();
            misfit = match self.style {
                Separator::Spaces | Separator::Gaps => {
                    match self.by_place(&cells, heading_places) {
                        Some(found) => {
                            under = found;
                            Some(Misfit::Sparse)
                        }
                        None => Some(Misfit::Unreadable),
                    }
                }
                // Editors drop the tabs at the end of a line.
                Separator::Tabs if lacks_heading => Some(Misfit::Sparse),
                Separator::Ruled if lacks_border => Some(Misfit::Unreadable),
                _ => lacks_heading.then_some(Misfit::Unreadable),
            };
        }
        let (mut label, mut marks, mut body) = (Vec::new(), String::new(), Vec::new());
        for (at, cell) in under.into_iter().zip(cells).filter(|(_, cell)| !cell.text.is_empty()) {
            let says = |words: &str| words.split(' ').any(|word| word == cell.text.to_lowercase());
            let is_mark = || names::has_no_name(&cell.text) || cell.text == "F";
            match columns.get(at).copied().unwrap_or(Column::Margin) {
                Column::Label => label.push(cell),
                Column::Heading(heading) => body.push((heading, cell)),
                Column::Margin if is_mark() => label.push(cell),
                Column::Flag(_) if says("no n false 0 - – —") => {}
                Column::Flag(mark) if says("yes y true 1 x ✓ ✔") || is_mark() => marks += mark,
                Column::Margin | Column::Flag(_) => {
                    misfit = Some(Misfit::Unreadable);
                    body.push((usize::MAX, cell));
                }
            }
        }
        let text = marks + &label.iter().map(|cell| &cell.text).join(" ");
        let place = if label.is_empty() { span.clone() } else { span_of(&label) };
        let misfit = misfit.map(|misfit| (misfit, body.len()));
        StateRow { label: GridCell { text, span: place }, cells: body, misfit, span }
    }

    /// The column of each cell, if each stands under one heading and no other.
    fn by_place(&self, cells: &[GridCell], headings: &[Range<usize>]) -> Option<Vec<usize>> {
        let mut columns = vec![0];
        for place in &places(self.source, cells)[1..] {
            let first = headings.partition_point(|heading| heading.end <= place.start);
            let end = headings.partition_point(|heading| heading.start < place.end);
            if first + 1 != end || columns.last() >= Some(&first) {
                return None;
            }
            columns.push(first);
        }
        Some(columns)
    }
}

impl<'a> Sheet<'a> {
    /// The table in `grid`, whose headings are mostly those that `is_symbol` accepts.
    pub fn find(mut grid: Grid<'a>, is_symbol: fn(&str) -> bool) -> Option<Self> {
        let source = grid.source;
        let line = |row: &[GridCell]| &source.text[span_of(row)];
        grid.rows.retain(|row| settings::on(line(row)).is_empty() && !line(row).starts_with("//"));
        let mut candidates = Vec::new();
        for at in 0..grid.rows.len().saturating_sub(1).min(MOST_TITLES) {
            let first = grid.rows[at].iter().find(|cell| !cell.text.is_empty())?;
            let is_marked = names::begins_with_mark(&first.text);
            if is_marked && candidates.last().is_some_and(|&(above, _)| above + 1 == at) {
                break;
            }
            if let Some(header) = grid.header(at, is_symbol) {
                candidates.push((at, header));
            }
        }
        let (at, (header, top, name)) = candidates.into_iter().min_by_key(|(_, found)| found.0)?;
        let (mut columns, mut headings) = (Vec::new(), Vec::new());
        for (index, cell) in top.iter().enumerate() {
            columns.push(match flag(cell) {
                Some(mark) => Column::Flag(mark),
                None if index <= name => Column::Label,
                None if cell.text.is_empty() => Column::Margin,
                None => {
                    headings.push(cell.clone());
                    Column::Heading(headings.len() - 1)
                }
            });
        }
        let heading_places = if grid.is_aligned() { places(source, &top) } else { Vec::new() };
        let body = grid.rows[at + 1..].iter().filter(|row| !line(row).starts_with("# "));
        let rows = body.map(|row| grid.row(row, &columns, &heading_places)).collect_vec();
        if rows.is_empty() {
            return None;
        }
        Some(Self { source, header, corner: top[name].text.clone(), headings, rows, caption: None })
    }

    /// Leaves out the prose below the table. No start state is lost, and a cell that leads to a
    /// row that was left out is an error, so the language cannot change.
    pub fn drop_captions(&mut self, is_entry: fn(&str) -> bool) {
        let key = |typed: &str| names::key(&names::name(typed));
        let labels: FxHashSet<_> =
            self.rows.iter().map(|row| key(names::unmarked(&row.label.text).1)).collect();
        let is_caption = |row: &mut StateRow| {
            let (marks, name) = names::unmarked(&row.label.text);
            let is_known = |(_, cell): &(usize, GridCell)| {
                is_entry(&cell.text)
                    || names::is_nothing(&cell.text)
                    || labels.contains(&key(&cell.text))
            };
            let is_prose = match row.cells.is_empty() {
                true => name.contains(' ') && name.starts_with(char::is_alphabetic),
                false => row.misfit.is_some() && !row.cells.iter().any(is_known),
            };
            is_prose && marks == names::Marks::default() && !name.ends_with(" F")
        };
        while self.rows.len() > 1
            && let Some(row) = self.rows.pop_if(is_caption)
        {
            self.caption = Some(row.span);
        }
    }

    /// Objects to the rows that do not fit the headings.
    pub fn check(&self, context: &mut Context) -> Result<()> {
        for row in &self.rows {
            let Some((misfit, cells)) = row.misfit else { continue };
            let message = || {
                let (cells, headings) =
                    (count(cells, "cell"), count(self.headings.len(), "heading"));
                format!("this row has {cells} after its state, under {headings}")
            };
            if misfit == Misfit::Unreadable {
                let help = "give it one cell for each heading: a state, a set such as {p, q}, or - \
                            for no transition; a file holds one table";
                return Err(self.source.error(row.span.clone(), message(), help));
            }
            context.warn(|| {
                let help =
                    "each is taken for the heading above it; write - where there is no transition";
                self.source.mark(row.span.clone(), message()).advise(help)
            });
        }
        if let Some(span) = self.caption.clone() {
            context.warn(|| {
                let help = "if it is a row, give it one cell for each heading";
                self.source.mark(span, "from here on, the text is taken for a caption").advise(help)
            });
        }
        Ok(())
    }
}
