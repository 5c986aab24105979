//! A machine as states and labelled arcs, before any format is chosen.

use super::{Cell, Walk};
use crate::Machine;
use crate::text::visible;
use crate::text::wrap;

/// The colour of a highlighted path.
pub(super) const LIT: &str = "#c2410c";

/// A machine as its author wrote it: no fresh S or H, and one arc for each cell.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(super) name: String,
    /// Numbered as in the matrix.
    pub(super) states: Vec<State>,
    pub(super) arcs: Vec<DrawnArc>,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub name: String,
    pub note: Vec<String>,
    pub is_initial: bool,
    pub is_final: bool,
    pub is_lit: bool,
}

#[derive(Clone, Debug)]
pub(super) struct DrawnArc {
    pub from: usize,
    pub to: usize,
    pub label: Vec<String>,
    pub is_lit: bool,
}

/// The lines of a label, wrapped, and cut short where nobody would read on.
fn lines(text: &str) -> Vec<String> {
    const MOST_LINES: usize = 24;
    // Steps go one to a line, which keeps the picture narrow.
    let stepwise = text
        .lines()
        .map(|line| if line.len() > 18 { line.replace("; ", ";\n") } else { line.into() });
    let mut lines = wrap(&itertools::join(stepwise, "\n"), 26);
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    lines.iter().map(|line| crate::error::clipped(&visible(line), 80)).collect()
}

impl Diagram {
    /// The diagram of any machine.
    pub fn of<T: Cell>(machine: &Machine<T>) -> Self {
        Self::labelled(&machine.labels())
    }

    pub(super) fn labelled(machine: &Machine<String>) -> Self {
        let state = |state| State {
            name: crate::error::clipped(&visible(machine.state_name(state)), 200),
            note: lines(machine.note(state).unwrap_or_default()),
            is_initial: machine.is_initial(state),
            is_final: machine.is_final(state),
            is_lit: false,
        };
        let arcs = machine.written_cells().map(|(from, to, cell)| DrawnArc {
            from: from.index(),
            to: to.index(),
            label: lines(cell),
            is_lit: false,
        });
        Self {
            name: visible(machine.name()),
            states: machine.written_states().map(state).collect(),
            arcs: arcs.collect(),
        }
    }

    /// The same diagram, with the states and arcs of a run of its machine highlighted.
    #[must_use]
    pub fn highlight(mut self, walk: &Walk) -> Self {
        let taken = walk.arcs();
        self.arcs.iter_mut().for_each(|arc| arc.is_lit = taken.contains(&(arc.from, arc.to)));
        for &state in &walk.states {
            self.states.get_mut(state).into_iter().for_each(|state| state.is_lit = true);
        }
        self
    }
}
