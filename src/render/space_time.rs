//! A Turing machine's run as a space-time diagram: the tape across, and time downwards.

use std::fmt::Write;

use itertools::Itertools;

use super::diagram::LIT;
use super::escape::{engine_note, latex, xml};
use super::layout::{FONT_SIZE, Point, text_size};
use super::svg::sheet;
use super::tikz::{POINTS_IN_A_CM, TEXT_WIDTH, on_own_page};
use crate::error::clipped;
use crate::text::{count, visible, wrap};
use crate::turing::{History, Tape};
use crate::{Budget, Error, Outcome, Result, Turing, limits};

/// In pixels: a square that holds its symbol, and the space round the picture and between tapes.
const SQUARE: f64 = 20.0;
const MARGIN: f64 = 14.0;
/// A larger picture has colours in place of symbols, and about this many pixels each way.
const LETTERED_ROWS: usize = 121;
const LETTERED_COLUMNS: usize = 80;
const SIDE: f64 = 800.0;
const PALE: [&str; 8] =
    ["#cfe3f5", "#fde7b0", "#cdebd3", "#ecd5ea", "#d9d9d9", "#c8eeee", "#f8d3c8", "#e6e8b8"];
const STRONG: [&str; 8] =
    ["#1f4e79", "#e6b422", "#3a9d5d", "#a05aa0", "#777777", "#56b4e9", "#000000", "#b5bd61"];

/// A picture of a run, with a row for each step. A long run or a long tape is sampled evenly.
///
/// ```
/// use matrix_code::{Budget, Turing, render::SpaceTime};
///
/// let erase: Turing = "tm erase\nS a S _ R\nS _ H _ d".parse()?;
/// assert!(SpaceTime::of(&erase, "aa", Budget::default())?.to_svg().starts_with("<svg"));
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SpaceTime {
    caption: String,
    is_lettered: bool,
    patches: Vec<Patch>,
    inscriptions: Vec<Inscription>,
    size: Point,
}

#[derive(Clone, Debug)]
struct Patch {
    corner: Point,
    size: Point,
    fill: Option<&'static str>,
    border: Option<(&'static str, f64)>,
}

#[derive(Clone, Debug)]
struct Inscription {
    text: String,
    at: Point,
    /// Whether `at` is the middle of the text, or else its left end.
    is_centred: bool,
}

/// The squares of one tape that are shown: `count` of them, `stride` apart.
struct Columns {
    first: i64,
    stride: i64,
    count: usize,
}

impl Columns {
    fn of<'a>(tapes: impl Iterator<Item = &'a Tape>, most: usize) -> Self {
        let ends = |tape: &Tape| {
            let marked = Some(tape.extent()).filter(|extent| !extent.is_empty());
            marked.into_iter().flat_map(|it| [it.start, it.end - 1]).chain([tape.head()])
        };
        let (first, last) = tapes.flat_map(ends).minmax().into_option().unwrap_or_default();
        let stride = (last - first) / most as i64 + 1;
        Self { first, stride, count: ((last - first) / stride + 1) as usize }
    }

    fn symbols(&self, tape: &Tape) -> impl Iterator<Item = char> {
        (0..self.count as i64).map(|column| tape.get(self.first + column * self.stride))
    }
}

fn width(text: &str) -> f64 {
    text_size(&[text.to_owned()]).0
}

impl SpaceTime {
    /// Runs `turing` on `input`, for at most 100 million steps, and draws the run.
    ///
    /// # Errors
    ///
    /// If the tapes grow too long to draw.
    pub fn of(turing: &Turing, input: &str, budget: Budget) -> Result<Self> {
        let history = turing.history(input, budget)?;
        let (rows, tapes) = (&history.rows, turing.tape_count());
        let on_tape = |tape: usize| rows.iter().map(move |(_, at)| &at.data[tape]);
        let most = limits::SPACE_TIME_ROWS / tapes;
        let columns = (0..tapes).map(|tape| Columns::of(on_tape(tape), most)).collect_vec();
        let across: usize = columns.iter().map(|columns| columns.count).sum();
        let stride = columns.iter().map(|columns| columns.stride).max().unwrap_or(1);
        let is_lettered = rows.len() <= LETTERED_ROWS && across <= LETTERED_COLUMNS && stride == 1;
        let side = |count: usize| (SIDE / count as f64).floor().clamp(2.0, SQUARE);
        let square = if is_lettered { (SQUARE, SQUARE) } else { (side(across), side(rows.len())) };
        let mut picture = Self {
            caption: caption(&history, stride),
            is_lettered,
            patches: Vec::new(),
            inscriptions: Vec::new(),
            size: (0.0, 0.0),
        };
        let shown = columns.iter().enumerate().flat_map(|(tape, columns)| {
            on_tape(tape).flat_map(move |tape| columns.symbols(tape).dedup())
        });
        let marks =
            shown.filter(|&symbol| symbol != turing.blank()).unique().sorted().collect_vec();

        let mut left = picture.label_rows(turing, &history, square.1);
        for (tape, columns) in columns.iter().enumerate() {
            for (row, tape) in on_tape(tape).enumerate() {
                let corner = (left, MARGIN + row as f64 * square.1);
                picture.add_row(tape, columns, &marks, corner, square);
            }
            let size = (columns.count as f64 * square.0, rows.len() as f64 * square.1);
            let border = Some(("#999999", 0.6));
            picture.patches.push(Patch { corner: (left, MARGIN), size, fill: None, border });
            left += size.0 + MARGIN;
        }
        // The heads come last, so that no later row covers a part of one.
        picture.patches.sort_by_key(|patch| patch.border.map(|(colour, _)| colour == LIT));
        picture.size = (left, 2.0 * MARGIN + rows.len() as f64 * square.1);
        if !is_lettered {
            picture.add_legend(&marks);
        }
        for line in wrap(&picture.caption, (left as usize / 8).max(44)) {
            picture.size.0 = picture.size.0.max(width(&line) + 2.0 * MARGIN);
            picture.write(line, (MARGIN, picture.size.1 + 4.0), false);
            picture.size.1 += SQUARE;
        }
        Ok(picture)
    }

    fn write(&mut self, text: String, at: Point, is_centred: bool) {
        self.inscriptions.push(Inscription { text, at, is_centred });
    }

    /// Writes the steps, and the states if there is room. Gives the left edge of the first tape.
    fn label_rows(&mut self, turing: &Turing, history: &History, height: f64) -> f64 {
        let last = history.rows.last().map_or(0, |row| row.0);
        let states = MARGIN + width(&last.to_string()) + 6.0;
        let mut right = states;
        let apart = if self.is_lettered { 1 } else { (50.0 / height).ceil() as usize };
        for (row, (step, at)) in history.rows.iter().enumerate().step_by(apart) {
            let y = MARGIN + (row as f64 + 0.5) * height;
            self.write(step.to_string(), (MARGIN, y), false);
            if self.is_lettered {
                let name = clipped(&visible(turing.machine().state_name(at.state)), 24);
                right = right.max(states + width(&name) + 6.0);
                self.write(name, (states, y), false);
            }
        }
        right
    }

    fn add_row(&mut self, tape: &Tape, columns: &Columns, marks: &[char], at: Point, size: Point) {
        let corner = |column: usize| (at.0 + column as f64 * size.0, at.1);
        let palette = if self.is_lettered { PALE } else { STRONG };
        let mut column = 0;
        for (length, symbol) in columns.symbols(tape).dedup_with_count() {
            if let Ok(mark) = marks.binary_search(&symbol) {
                let (size, fill) =
                    ((length as f64 * size.0, size.1), palette[mark % palette.len()]);
                let fill = Some(fill);
                self.patches.push(Patch { corner: corner(column), size, fill, border: None });
                if self.is_lettered {
                    for (x, y) in (column..column + length).map(corner) {
                        let middle = (x + SQUARE / 2.0, y + SQUARE / 2.0);
                        self.write(visible(&symbol.to_string()), middle, true);
                    }
                }
            }
            column += length;
        }
        let corner = corner(((tape.head() - columns.first) / columns.stride) as usize);
        let (fill, thickness) = if self.is_lettered { (None, 2.0) } else { (Some(LIT), 0.0) };
        self.patches.push(Patch { corner, size, fill, border: Some((LIT, thickness)) });
    }

    fn add_legend(&mut self, marks: &[char]) {
        let name = |colour: usize| {
            let symbols = marks.iter().skip(colour).step_by(STRONG.len());
            clipped(&visible(&symbols.format(" ").to_string()), 12)
        };
        let entries = (0..marks.len().min(STRONG.len())).map(|at| (STRONG[at], name(at)));
        let (mut x, y) = (MARGIN, self.size.1);
        for (colour, name) in entries.chain([(LIT, "head".into())]) {
            let (corner, size) = ((x, y - 2.0), (12.0, 12.0));
            self.patches.push(Patch { corner, size, fill: Some(colour), border: None });
            let next = x + 28.0 + width(&name);
            self.write(name, (x + 17.0, y + 4.0), false);
            x = next;
        }
        self.size = (self.size.0.max(x), y + SQUARE);
    }

    /// The picture as SVG.
    pub fn to_svg(&self) -> String {
        let mut svg = sheet("A space-time diagram", &self.caption, (0.0, 0.0), self.size);
        svg += "<g shape-rendering=\"crispEdges\">\n";
        for &Patch { corner: (x, y), size: (width, height), fill, border } in &self.patches {
            let fill = fill.unwrap_or("none");
            _ = write!(svg, r#"<rect x="{x:.0}" y="{y}" width="{width}" height="{height}""#);
            if let Some((colour, thickness)) = border {
                _ = write!(svg, r#" stroke="{colour}" stroke-width="{thickness}""#);
            }
            _ = writeln!(svg, r#" fill="{fill}"/>"#);
        }
        svg += "</g>\n";
        for Inscription { text, at: (x, y), is_centred } in &self.inscriptions {
            let (y, anchor) = (y + FONT_SIZE * 0.35, if *is_centred { "middle" } else { "start" });
            let place = format!(r#"x="{x:.1}" y="{y:.1}" text-anchor="{anchor}""#);
            _ = writeln!(svg, "<text {place}>{}</text>", xml(text));
        }
        svg + "</svg>\n"
    }

    /// A `tikzpicture` that fits the text of a page. With `standalone`, it is a whole document.
    ///
    /// # Errors
    ///
    /// If the picture is too large to show its symbols.
    pub fn to_tikz(&self, standalone: bool) -> Result<String> {
        const POINTS_IN_A_PIXEL: f64 = 10.0 / FONT_SIZE;
        if !self.is_lettered {
            return Err(Error::TooLarge(format!(
                "TikZ takes a run of up to {} steps on {LETTERED_COLUMNS} squares; draw it as \
                 SVG, or give a smaller --max-steps",
                LETTERED_ROWS - 1
            )));
        }
        let room = if standalone { 20.0 * TEXT_WIDTH } else { TEXT_WIDTH } / POINTS_IN_A_PIXEL;
        let scale = (room / self.size.0).min(1.6 * room / self.size.1).min(1.0);
        let unit = scale * POINTS_IN_A_PIXEL / POINTS_IN_A_CM;
        let mut tex = format!(
            "\\begin{{tikzpicture}}[x={unit:.5}cm, y=-{unit:.5}cm,\n    every node/.style=\
             {{scale={scale:.4}, inner sep=0pt, text height=1.6ex, text depth=0.2ex}}]\n"
        );
        for &Patch { corner: (x, y), size: (width, height), fill, border } in &self.patches {
            let fill = fill.map(|colour| format!("fill={}", tex_colour(colour)));
            let border = border.map(|(colour, thickness)| {
                let points = thickness * scale * POINTS_IN_A_PIXEL;
                format!("draw={}, line width={points:.2}pt", tex_colour(colour))
            });
            let style = fill.into_iter().chain(border).join(", ");
            _ = writeln!(tex, "  \\path[{style}] ({x:.0},{y}) rectangle +({width},{height});");
        }
        for Inscription { text, at: (x, y), is_centred } in &self.inscriptions {
            let anchor = if *is_centred { "" } else { "[anchor=west]" };
            _ = writeln!(tex, "  \\node{anchor} at ({x:.0},{y:.0}) {{{}}};", latex(text));
        }
        tex += "\\end{tikzpicture}";
        Ok(match standalone {
            true => on_own_page(&tex),
            false => format!("{}% Needs \\usepackage{{tikz}}.\n{tex}%\n", engine_note(&tex)),
        })
    }
}

fn tex_colour(hex: &str) -> String {
    let [red, green, blue] =
        [1, 3, 5].map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap_or(0));
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

/// How the run ended, and what the picture leaves out.
fn caption(History { rows, outcome, steps }: &History, stride: i64) -> String {
    let mut text = match (outcome.repeat(), outcome) {
        (Some(repeat), _) => format!("It never halts: {repeat}."),
        (_, Outcome::Success) => format!("Accepted after {}.", count(steps, "step")),
        (_, Outcome::Failure) => format!("Rejected after {}.", count(steps, "step")),
        _ => format!("Undecided after {}.", count(steps, "step")),
    };
    if let Some((last, _)) = rows.last().filter(|row| row.0 < *steps) {
        text += &format!(" The first {last} are shown.");
    }
    if let Some((apart, _)) = rows.get(1).filter(|row| row.0 > 1) {
        text += &format!(" One step in {apart} is shown.");
    }
    if stride > 1 {
        text += &format!(" One square in {stride} is shown.");
    }
    text
}
