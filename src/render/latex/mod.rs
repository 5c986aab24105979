//! A table that fits the page of the `article` class, with no package.
//!
//! It takes smaller type, then wraps its cells, and at last goes on in further `tabular`s.

mod lines;

use std::ops::Range;

use itertools::Itertools;

use crate::text::tex::engine_note;
use crate::text::tex::read::{MORE_COLUMNS, MORE_ROWS};
use lines::{LETTER, Line, TypedCell};

/// In points, a little under `\textwidth` and `\textheight`.
const PAGE_WIDTH: f64 = 341.0;
const PAGE_HEIGHT: f64 = 500.0;
const RULE: f64 = 0.4;
const DOUBLE_RULE: f64 = 2.4;
const ROW_STRETCH: f64 = 1.2;

/// A size of type. Its lengths are in points.
struct TypeSize {
    command: &'static str,
    letter: f64,
    line: f64,
    padding: f64,
    /// Smaller type is better than wrapping at fewer letters than this.
    narrowest: usize,
}

const SIZES: [TypeSize; 4] = [
    TypeSize { command: "normalsize", letter: 5.25, line: 12.0, padding: 6.0, narrowest: 60 },
    TypeSize { command: "small", letter: 4.725, line: 11.0, padding: 4.0, narrowest: 30 },
    TypeSize { command: "footnotesize", letter: 4.25, line: 9.5, padding: 3.0, narrowest: 20 },
    TypeSize { command: "scriptsize", letter: 3.72, line: 8.0, padding: 2.0, narrowest: 8 },
];

/// A longer word is broken sooner than the type is made smaller for it.
const LONGEST_WORD: usize = 24 * LETTER;

struct TypedColumn {
    cells: Vec<TypedCell>,
    width: usize,
    word_width: usize,
}

impl TypedColumn {
    fn new(cells: Vec<TypedCell>) -> Self {
        let most = |of: fn(&TypedCell) -> usize| cells.iter().map(of).max().unwrap_or(0);
        let word_width = most(TypedCell::word_width).min(LONGEST_WORD);
        Self { width: most(TypedCell::width), word_width, cells }
    }

    /// Its width if it is wrapped at `limit`.
    fn within(&self, limit: usize) -> usize {
        self.width.min(limit).max(self.word_width)
    }
}

impl TypeSize {
    fn fits(&self, columns: &[&TypedColumn], limit: usize) -> bool {
        let letters = columns.iter().map(|column| column.within(limit) + 1).sum::<usize>();
        let margins = columns.len() as f64 * (2.0 * self.padding + RULE) + DOUBLE_RULE;
        letters as f64 / LETTER as f64 * self.letter + margins <= PAGE_WIDTH
    }

    fn suits(&self, columns: &[&TypedColumn]) -> bool {
        self.fits(columns, self.narrowest * LETTER)
    }

    fn height(&self, lines: usize) -> f64 {
        (lines.max(1) as f64 + ROW_STRETCH - 1.0) * self.line + RULE
    }
}

/// The rows' headings are the column `side` of `grid`: the last in a matrix, and else the first.
/// With `keeps_rows`, no row is cut at the foot of a page, so that the table reads back.
pub(super) fn tabulars(grid: &[Vec<String>], side: usize, keeps_rows: bool) -> String {
    let is_matrix = side > 0;
    let column = |at: usize| grid.iter().map(|row| TypedCell::new(&row[at], is_matrix)).collect();
    let mut columns = (0..grid[0].len()).map(|at| TypedColumn::new(column(at))).collect_vec();
    let all = columns.iter().collect_vec();
    let size = SIZES.iter().find(|size| size.suits(&all)).unwrap_or(&SIZES[SIZES.len() - 1]);
    let headings = columns.remove(side);

    let mut tex = format!(
        "\\begingroup\\{}\\ttfamily\\frenchspacing\n\\setlength{{\\tabcolsep}}{{{}pt}}\
         \\renewcommand{{\\arraystretch}}{{{ROW_STRETCH}}}%\n",
        size.command, size.padding
    );
    for (index, mut band) in bands(&headings, &columns, size).into_iter().enumerate() {
        if is_matrix {
            band.rotate_left(1);
        }
        if index > 0 {
            tex += &format!("\\par\\medskip\n{MORE_COLUMNS}");
        }
        let band = Band::new(&band, size, is_matrix);
        let pages = band.pages(size, keeps_rows);
        let between = format!("\\par\\medskip\n{MORE_ROWS}");
        tex += &pages.iter().map(|page| band.tabular(page)).join(&between);
    }
    format!("{}{tex}\\endgroup\n", engine_note(&tex))
}

/// The columns in groups that fit the page's width, each after the rows' headings.
fn bands<'a>(
    headings: &'a TypedColumn,
    columns: &'a [TypedColumn],
    size: &TypeSize,
) -> Vec<Vec<&'a TypedColumn>> {
    let (mut bands, mut band) = (Vec::new(), vec![headings]);
    for column in columns {
        band.push(column);
        if band.len() > 2 && !size.suits(&band) {
            band.pop();
            bands.push(std::mem::replace(&mut band, vec![headings, column]));
        }
    }
    bands.push(band);
    bands
}

/// Columns that stand side by side, with their cells in lines.
struct Band {
    /// The argument of `tabular`.
    preamble: String,
    columns: Vec<Vec<Vec<Line>>>,
}

/// A row, and those of its lines that are on a page.
type RowPart = (usize, Range<usize>);

impl Band {
    fn new(columns: &[&TypedColumn], size: &TypeSize, is_matrix: bool) -> Self {
        let mut limits = (size.narrowest..100).rev().map(|letters| letters * LETTER);
        let limit = limits.find(|&limit| size.fits(columns, limit));
        let limit = limit.unwrap_or(size.narrowest * LETTER);
        let wrap = |column: &&TypedColumn| {
            column.cells.iter().map(|cell| cell.lines(column.within(limit))).collect_vec()
        };
        let columns = columns.iter().map(wrap).collect_vec();
        let kind = |cells: &Vec<Vec<Line>>| {
            if cells.iter().all(|lines| lines.len() < 2) {
                return "l".into();
            }
            let width = cells.iter().flatten().map(|line| line.width).max().unwrap_or(0);
            // An em of typewriter type is two letters.
            format!("p{{{}em}}", (width + 1) as f64 / (2 * LETTER) as f64)
        };
        let mut kinds: Vec<String> = columns.iter().map(kind).collect();
        let preamble = if is_matrix {
            let headings = kinds.pop().unwrap_or_default();
            format!("|{}||{headings}", kinds.join("|"))
        } else {
            let headings = kinds.remove(0);
            format!("{headings}||{}", kinds.iter().map(|kind| format!("{kind}|")).join(""))
        };
        Self { preamble, columns }
    }

    fn lines_in(&self, row: usize) -> usize {
        self.columns.iter().map(|cells| cells[row].len()).max().unwrap_or(0).max(1)
    }

    /// The rows below the headings, in groups that fit the page's height.
    fn pages(&self, size: &TypeSize, keeps_rows: bool) -> Vec<Vec<RowPart>> {
        let room = (PAGE_HEIGHT - size.height(self.lines_in(0))).max(PAGE_HEIGHT / 2.0);
        let most_lines = if keeps_rows { usize::MAX } else { (room / size.line) as usize - 1 };
        let (mut pages, mut page, mut used) = (Vec::new(), Vec::new(), 0.0);
        for row in 1..self.columns[0].len() {
            let count = self.lines_in(row);
            for first in (0..count).step_by(most_lines) {
                let lines = first..first + most_lines.min(count - first);
                if used + size.height(lines.len()) > room && !page.is_empty() {
                    pages.push(std::mem::take(&mut page));
                    used = 0.0;
                }
                used += size.height(lines.len());
                page.push((row, lines));
            }
        }
        pages.push(page);
        pages
    }

    fn tabular(&self, page: &[RowPart]) -> String {
        let row = |(row, part): &RowPart| {
            let cell = |cells: &Vec<Vec<Line>>| {
                let lines = cells[*row].iter().skip(part.start).take(part.len()).enumerate();
                let above = |at, line: &Line| if at == 0 { "" } else { line.break_above };
                lines.map(|(at, line)| format!("{}{}", above(at, line), line.tex)).join("")
            };
            self.columns.iter().map(cell).join(" & ") + " \\\\ \\hline"
        };
        format!(
            "\\noindent\\begin{{tabular}}{{{}}}\n{}\\hline\n{}\\end{{tabular}}%\n",
            self.preamble,
            row(&(0, 0..usize::MAX)),
            page.iter().map(|part| row(part) + "\n").join("")
        )
    }
}
