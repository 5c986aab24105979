//! A table as plain text, Markdown, LaTeX, HTML or CSV.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::{Table, escape, latex};
use crate::formats::table::write::FORMULA_SIGNS;
use crate::text::{tex, visible, wrap};

/// A way to write tables and prose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// For a terminal.
    #[default]
    Text,
    /// With pipe tables.
    Markdown,
    /// To paste into a document; it needs no package.
    Latex,
    /// To paste into a page.
    Html,
}

impl Markup {
    /// One line of the user's text, so that it stays text.
    pub fn escape(self, text: &str) -> String {
        let text = visible(text);
        match self {
            Self::Text => text,
            Self::Markdown => escape::markdown(&text),
            Self::Latex => tex::prose(&text),
            Self::Html => escape::xml(&text),
        }
    }

    fn lines(self, cell: &str, separator: &str) -> String {
        cell.lines().map(|line| self.escape(line)).join(separator)
    }
}

/// The width past which a cell is broken at its spaces.
const WRAP: usize = 44;

impl Table {
    /// The table, ending in a line end.
    pub fn render(&self, markup: Markup) -> String {
        let (grid, side) = self.grid();
        let width = if self.wraps { WRAP } else { usize::MAX };
        match markup {
            Markup::Text => text(&grid, side, width, self.corner.is_none()),
            Markup::Markdown => markdown(&grid),
            Markup::Latex => latex::tabulars(&grid, side, !self.wraps),
            Markup::Html => html(&grid, side),
        }
    }

    /// The table for a spreadsheet. A cell that it could take for a formula begins with `'`.
    pub fn to_csv(&self) -> String {
        let field = |cell: &String| {
            let guard = if cell.trim_start().starts_with(FORMULA_SIGNS) { "'" } else { "" };
            format!("\"{guard}{}\"", cell.replace('"', "\"\""))
        };
        let line = |row: &Vec<String>| row.iter().map(field).join(",") + "\n";
        // The byte-order mark is how Excel knows UTF-8.
        format!("\u{feff}{}", self.grid().0.iter().map(line).join(""))
    }
}

fn text(grid: &[Vec<String>], side: usize, width: usize, rule_each_row: bool) -> String {
    let lines = |cell: &String| wrap(cell, width).iter().map(|line| visible(line)).collect_vec();
    let grid = grid.iter().map(|row| row.iter().map(lines).collect_vec()).collect_vec();
    let width =
        |column: usize| grid.iter().flat_map(|row| &row[column]).map(|line| line.width()).max();
    // One vast cell should not pad every other line of its column.
    let widths = (0..grid[0].len()).map(|column| width(column).unwrap_or(0).min(200)).collect_vec();
    let join = |cells: &mut dyn Iterator<Item = String>, thin: char, thick: char| {
        let mut line = String::new();
        for (column, cell) in cells.enumerate() {
            if column > 0 {
                line.push(if column == side.max(1) { thick } else { thin });
            }
            line += &cell;
        }
        format!("{}\n", line.trim_end())
    };
    let rule = |stroke: &str, thin, thick| {
        join(&mut widths.iter().map(|w| stroke.repeat(w + 2)), thin, thick)
    };
    let mut text = String::new();
    for (index, row) in grid.iter().enumerate() {
        match index {
            1 => text += &rule("═", '╪', '╬'),
            2.. if rule_each_row => text += &rule("─", '┼', '╫'),
            _ => {}
        }
        for line in 0..row.iter().map(Vec::len).max().unwrap_or(0).max(1) {
            let mut padded = row.iter().zip(&widths).map(|(cell, width)| {
                let line = cell.get(line).map_or("", String::as_str);
                format!(" {line}{} ", " ".repeat(width.saturating_sub(line.width())))
            });
            text += &join(&mut padded, '│', '║');
        }
    }
    text
}

fn markdown(grid: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| {
        format!("| {} |\n", row.iter().map(|cell| Markup::Markdown.lines(cell, "<br>")).join(" | "))
    };
    line(&grid[0]) + &"|---".repeat(grid[0].len()) + "|\n" + &grid[1..].iter().map(line).join("")
}

fn html(grid: &[Vec<String>], side: usize) -> String {
    let mut text = String::from("<table>\n");
    for (index, row) in grid.iter().enumerate() {
        let cells = row.iter().map(|cell| Markup::Html.lines(cell, "<br>")).enumerate();
        let mut cells = cells.map(|(column, cell)| match (index, column == side) {
            (0, true) | (1.., false) => format!("<td>{cell}</td>"),
            (0, false) => format!("<th scope=\"col\">{cell}</th>"),
            (1.., true) => format!("<th scope=\"row\">{cell}</th>"),
        });
        text += &format!("<tr>{}</tr>\n", cells.join(""));
    }
    text + "</table>\n"
}
