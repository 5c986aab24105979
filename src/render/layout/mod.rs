//! Where a diagram's states, arcs and labels go. Only sizes go in, and only coordinates come out.
//!
//! A machine of class size is laid out as in a textbook. A larger one is laid out in layers, by
//! Graphviz if it is there and otherwise by dagre.

mod arrangements;
mod dagre;
mod geometry;
pub(super) mod graphviz;
mod routing;
mod skeleton;
mod textbook;

pub(super) use geometry::Point;
use geometry::{Rect, on_curve, towards};
use unicode_width::UnicodeWidthChar;

use super::Diagram;
use super::subscripts::Stretch;
use crate::{Error, Result, limits};

pub(super) const FONT_SIZE: f64 = 14.0;
pub(super) const LINE_HEIGHT: f64 = 17.0;
/// The size of a subscript, as a share of that.
pub(super) const SUBSCRIPT: f64 = 0.75;
/// The length of a start arrow.
const START_ARROW: f64 = 30.0;

/// What fits across a page, once the labels are as small as they may be.
const PAGE_WIDTH: f64 = 730.0;
/// The states, and the arcs between different states, of a machine of class size.
const CLASS_SIZE: (usize, usize) = (20, 50);

/// How a diagram is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LayoutStyle {
    /// By the machine's own positions; or as in a textbook; or, if it is large, in layers.
    #[default]
    Auto,
    /// The same, but the machine's positions are kept to the pixel even where labels need room.
    Exact,
    /// As in a textbook, whatever positions the machine has.
    Tidy,
    /// In layers, by Graphviz if it is installed.
    Graphviz,
}

pub(super) struct Layout {
    /// The size of a cell, if the states stand on a grid.
    pub grid: Option<Point>,
    pub centres: Vec<Point>,
    pub radii: Vec<f64>,
    /// For each state, the direction in which its start arrow would lie.
    pub start_sides: Vec<i16>,
    /// The centre of each state's note.
    pub notes: Vec<Point>,
    /// The centre of each remark.
    pub remarks: Vec<Point>,
    pub arcs: Vec<Route>,
}

pub(super) struct Route {
    /// A chain of cubic Bézier curves: a start, and then three points for each.
    pub curve: Vec<Point>,
    /// The centre of the label.
    pub label: Point,
    pub shape: Shape,
}

/// A curve as a person would describe it. Directions are degrees anticlockwise from the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// It leaves its state that far to the left of straight on. Its label is at that share of it.
    Bent { degrees: i16, label_at: f64, is_label_left: bool },
    /// A loop on that side of its state.
    Beside { degrees: i16 },
    /// Any curve of a layered layout.
    Free,
}

impl Layout {
    /// With each start arrow on the left, and each note below its state.
    fn new(diagram: &Diagram, centres: Vec<Point>, arcs: Vec<Route>) -> Self {
        let radii = diagram.radii();
        let below = |(at, &(x, y)): (usize, &Point)| {
            (x, y + radii[at] + 4.0 + text_size(&diagram.states[at].note).1 / 2.0)
        };
        let notes = centres.iter().enumerate().map(below).collect();
        Self {
            grid: None,
            start_sides: vec![180; centres.len()],
            notes,
            remarks: Vec::new(),
            centres,
            radii,
            arcs,
        }
    }

    pub fn start_arrow(&self, state: usize) -> Route {
        let (centre, degrees) = (self.centres[state], self.start_sides[state]);
        let point = |thirds: f64| {
            towards(centre, degrees.into(), self.radii[state] + START_ARROW * thirds / 3.0)
        };
        Route {
            curve: [3.0, 2.0, 1.0, 0.0].map(point).into(),
            label: centre,
            shape: Shape::Beside { degrees },
        }
    }
}

/// The room that some lines need in the widest of the usual fonts, since the reader's is unknown.
pub(super) fn text_size(lines: &[String]) -> Point {
    let advance = |c: char| match c {
        ' ' | ',' | '.' | ':' | ';' | '\'' | '|' | 'i' | 'j' | 'l' => 0.33,
        '(' | ')' | '[' | ']' | '/' | '-' | '!' | 'f' | 'r' | 't' | 'I' | '₀'..='₉' => 0.44,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.0,
        'A'..='Z' | '&' | '<' | '>' | '=' | '+' | '#' | '~' | '^' | '\u{2190}'..='\u{2bff}' => 0.84,
        _ => 0.64 * c.width().unwrap_or(1) as f64,
    };
    let widest = lines.iter().map(|line| line.chars().map(advance).sum()).fold(0.0, f64::max);
    if lines.is_empty() {
        (0.0, 0.0)
    } else {
        (widest * FONT_SIZE + 2.0, lines.len() as f64 * LINE_HEIGHT - 2.0)
    }
}

impl Route {
    /// The curve cut short by `length`, and the direction in which its tip then lies behind it.
    pub fn shortened(&self, length: f64) -> (Vec<Point>, f64) {
        let (mut curve, last) = (self.curve.clone(), self.curve.len() - 1);
        let tip = curve[last];
        let behind = curve
            .iter()
            .rev()
            .find(|point| (point.0 - tip.0).hypot(point.1 - tip.1) > 2.0)
            .unwrap_or(&curve[0]);
        let angle = (behind.1 - tip.1).atan2(behind.0 - tip.0);
        curve[last] = (tip.0 + length * angle.cos(), tip.1 + length * angle.sin());
        (curve, angle)
    }
}

impl Diagram {
    /// States with short names are all of one size.
    pub(super) fn radii(&self) -> Vec<f64> {
        let needed = self.states.iter().map(|state| {
            let ring = if state.is_final { 3.5 } else { 0.0 };
            let width = |text: &String| text_size(std::slice::from_ref(text)).0 - 2.0;
            let stretch = |(plain, low): &Stretch| width(plain) + SUBSCRIPT * width(low);
            (state.shown.iter().map(stretch).sum::<f64>() / 2.0 + 1.0 + 3.0 + ring).max(18.0).ceil()
        });
        let usual = needed.clone().filter(|&radius| radius <= 30.0).fold(0.0, f64::max);
        needed.map(|radius| radius.max(usual)).collect()
    }

    pub(super) fn lay_out(&self) -> Result<Layout> {
        let (states, arcs) = (self.states.len(), self.arcs.len());
        if states > limits::DRAWN_STATES || arcs > limits::DRAWN_ARCS {
            return Err(Error::TooLarge(format!(
                "a machine of {states} states and {arcs} arcs is too large to draw: the limits are \
                 {} and {}; `minimize` may shrink it, and `--to dot` leaves the layout to another tool",
                limits::DRAWN_STATES,
                limits::DRAWN_ARCS
            )));
        }
        let links = self.arcs.iter().filter(|arc| arc.from != arc.to).count();
        let is_placed = self.states.iter().any(|state| state.position.is_some());
        let is_class_size = (1..=CLASS_SIZE.0).contains(&states) && links <= CLASS_SIZE.1;
        if self.style != LayoutStyle::Graphviz && (is_placed || is_class_size) {
            return Ok(textbook::lay_out(self));
        }
        // `dot` keeps no room beside a state, so a note could end up next to the wrong one. And on
        // a few hundred labelled arcs it takes many times as long as dagre.
        let suits_dot = arcs <= 150 && self.states.iter().all(|state| state.note.is_empty());
        Ok(suits_dot
            .then(|| graphviz::lay_out(self))
            .flatten()
            .unwrap_or_else(|| dagre::lay_out(self)))
    }

    /// The top left and bottom right corners of everything.
    pub(super) fn bounds(&self, layout: &Layout) -> (Point, Point) {
        let mut boxes = vec![];
        for (at, state) in self.states.iter().enumerate() {
            boxes.push(Rect::around(layout.centres[at], (0.0, 0.0)).grown(layout.radii[at]));
            if state.is_initial {
                boxes.push(Rect::holding(layout.start_arrow(at).curve));
            }
            if !state.note.is_empty() {
                boxes.push(Rect::around(layout.notes[at], text_size(&state.note)));
            }
        }
        for (arc, route) in self.arcs.iter().zip(&layout.arcs) {
            boxes.push(Rect::around(route.label, text_size(&arc.label)));
            for curve in route.curve.array_windows().step_by(3) {
                boxes.push(Rect::holding(
                    (0..=8).map(|eighths| on_curve(curve, f64::from(eighths) / 8.0)),
                ));
            }
        }
        let remarks = layout.remarks.iter().zip(&self.remarks);
        boxes.extend(remarks.map(|(&centre, (_, lines))| Rect::around(centre, text_size(lines))));
        if boxes.is_empty() {
            return ((0.0, 0.0), (16.0, 16.0));
        }
        let all = Rect::holding(boxes.iter().flat_map(|rect| [rect.low, rect.high])).grown(8.0);
        (all.low, all.high)
    }
}
