//! Where a machine's author has put its parts. It means nothing to a run.

use std::collections::BTreeMap;

use crate::limits;

/// In pixels, rightwards and downwards.
pub(crate) type Point = (f64, f64);

/// States go by name here, so that this outlives any renumbering of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    /// The centre of each state that has been placed.
    pub positions: BTreeMap<String, Point>,
    /// For an arc, the control point of its parabola, as JFLAP has it.
    pub bends: BTreeMap<(String, String), Point>,
    /// The text beside a state.
    pub labels: BTreeMap<String, String>,
    /// Text on the sheet, with its top left corner.
    pub notes: Vec<(Point, String)>,
}

impl Placement {
    /// Whether a picture can reach this far. NaN is no coordinate either.
    pub fn is_coordinate(value: f64) -> bool {
        value.abs() <= limits::COORDINATE
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Moves a state. The bends of its arcs were made for the old place, so they go.
    pub fn move_state(&mut self, state: &str, point: Point) {
        if self.positions.insert(state.into(), point).is_some_and(|old| old != point) {
            self.bends.retain(|(from, to), _| from != state && to != state);
        }
    }
}
