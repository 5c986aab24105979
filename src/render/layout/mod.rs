//! Where a diagram's states, arcs and labels go. Graphviz decides if it is there, and otherwise
//! dagre; either way only sizes go in and only coordinates come out.

mod dagre;
pub(super) mod graphviz;

use unicode_width::UnicodeWidthStr;

use super::Diagram;
use crate::{Error, Result, limits};

/// In pixels, rightwards and downwards.
pub(super) type Point = (f64, f64);

pub(super) const FONT_SIZE: f64 = 14.0;
pub(super) const LINE_HEIGHT: f64 = 17.0;
/// The length of a start arrow.
const START_ARROW: f64 = 30.0;

pub(super) struct Layout {
    pub centres: Vec<Point>,
    pub arcs: Vec<Route>,
}

pub(super) struct Route {
    /// A chain of cubic Bézier curves: a start, and then three points for each.
    pub curve: Vec<Point>,
    /// The centre of the label.
    pub label: Point,
}

/// The room that some lines need. It is generous, since the reader's fonts are unknown.
pub(super) fn text_size(lines: &[String]) -> Point {
    let advance = |line: &String| {
        line.width() as f64 * 0.6
            + line.chars().filter(|c| c.is_uppercase() || "mw%@&<>=+".contains(*c)).count() as f64
                * 0.15
    };
    let widest = lines.iter().map(advance).fold(0.0, f64::max);
    if lines.is_empty() {
        (0.0, 0.0)
    } else {
        (widest * FONT_SIZE + 6.0, lines.len() as f64 * LINE_HEIGHT + 2.0)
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
    pub(super) fn radius(&self, state: usize) -> f64 {
        let state = &self.states[state];
        (text_size(std::slice::from_ref(&state.name)).0 / 2.0 + 3.0).max(18.0)
            + if state.is_final { 4.0 } else { 0.0 }
    }

    /// A note stands below its state.
    pub(super) fn note_centre(&self, layout: &Layout, state: usize) -> Point {
        let (x, y) = layout.centres[state];
        (x, y + self.radius(state) + 4.0 + text_size(&self.states[state].note).1 / 2.0)
    }

    pub(super) fn start_arrow(&self, layout: &Layout, state: usize) -> Route {
        let (x, y) = layout.centres[state];
        Route {
            curve: [3.0, 2.0, 1.0, 0.0]
                .map(|thirds| (x - self.radius(state) - START_ARROW * thirds / 3.0, y))
                .into(),
            label: (x, y),
        }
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
        let states = self.states.iter().enumerate().flat_map(|(at, state)| {
            let (centre, diameter) = (layout.centres[at], 2.0 * self.radius(at));
            let arrow = (
                centre.0 - diameter / 2.0 - if state.is_initial { START_ARROW } else { 0.0 },
                centre.1,
            );
            [
                (centre, (diameter, diameter)),
                (arrow, (0.0, 0.0)),
                (self.note_centre(layout, at), text_size(&state.note)),
            ]
        });
        let arcs = self.arcs.iter().zip(&layout.arcs).flat_map(|(arc, route)| {
            route
                .curve
                .iter()
                .map(|&point| (point, (0.0, 0.0)))
                .chain([(route.label, text_size(&arc.label))])
        });
        let boxes = states.chain(arcs).map(|((x, y), (w, h))| {
            ((x - w / 2.0 - 8.0, y - h / 2.0 - 8.0), (x + w / 2.0 + 8.0, y + h / 2.0 + 8.0))
        });
        let both = |(a, b): (Point, Point), (c, d): (Point, Point)| {
            ((a.0.min(c.0), a.1.min(c.1)), (b.0.max(d.0), b.1.max(d.1)))
        };
        boxes.reduce(both).unwrap_or(((0.0, 0.0), (16.0, 16.0)))
    }
}
