//! Where a machine's author has put its parts. It means nothing to a run.

use std::collections::BTreeMap;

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
