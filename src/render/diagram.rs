//! A machine as states and labelled arcs, before any format is chosen.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::layout::{LayoutStyle, Point, text_size};
use super::subscripts::{Stretch, subscripted};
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
    /// Text that the author has put on the sheet, with its centre.
    pub(super) remarks: Vec<(Point, Vec<String>)>,
    pub(super) style: LayoutStyle,
    /// Whether the labels are program text, and not a book's notation.
    pub(super) is_code: bool,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub name: String,
    /// What stands in its circle, such as a name with an output.
    pub caption: String,
    pub shown: Vec<Stretch>,
    pub note: Vec<String>,
    /// Where the author has put it.
    pub position: Option<Point>,
    pub is_initial: bool,
    pub is_final: bool,
    pub is_lit: bool,
}

#[derive(Clone, Debug)]
pub(super) struct DrawnArc {
    pub from: usize,
    pub to: usize,
    pub label: Vec<String>,
    /// The label as a file has it, which reads back.
    pub source: String,
    /// The point towards which the author has pulled it.
    pub control: Option<Point>,
    pub is_lit: bool,
}

/// The lines of a label, wrapped, and cut short where nobody would read on.
fn lines(text: &str) -> Vec<String> {
    const MOST_LINES: usize = 24;
    const WIDTH: usize = 28;
    // Steps go one to a line, which keeps the picture narrow, unless that would blur alternatives.
    let longest = if text.contains('\n') { WIDTH } else { 18 };
    let broken = text.lines().map(|line| {
        let line = if line.len() > longest { line.replace("; ", ";\n") } else { line.into() };
        let conjuncts = |line: &str| {
            if line.len() > WIDTH { line.replace(" && ", " &&\n") } else { line.into() }
        };
        line.lines().map(conjuncts).join("\n")
    });
    let mut lines = wrap(&itertools::join(broken, "\n"), WIDTH);
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    lines.iter().map(|line| crate::error::clipped(&visible(line), 80)).collect()
}

impl Diagram {
    /// The diagram of any machine.
    pub fn of<T: Cell>(machine: &Machine<T>) -> Self {
        Self::labelled(&machine.labels(), machine.captions().as_ref())
    }

    pub(super) fn labelled(machine: &Machine<String>, captions: Option<&Machine<String>>) -> Self {
        let placement = &machine.placement;
        let name = |state| crate::error::clipped(&visible(machine.state_name(state)), 200);
        let captioned = captions.unwrap_or(machine);
        let caption = |state| crate::error::clipped(&visible(captioned.state_name(state)), 200);
        let names = machine.written_states().map(caption).collect_vec();
        let state = |(state, shown)| {
            let label = placement.labels.get(machine.state_name(state)).map(String::as_str);
            State {
                name: name(state),
                caption: caption(state),
                shown,
                note: lines(captioned.note(state).or(label).unwrap_or_default()),
                position: placement.positions.get(machine.state_name(state)).copied(),
                is_initial: machine.is_initial(state),
                is_final: machine.is_final(state),
                is_lit: false,
            }
        };
        let states = machine.written_states().zip(subscripted(&names)).map(state).collect_vec();
        let arcs = machine.written_cells().map(|(from, to, cell)| {
            let ends = [from, to].map(|end| machine.state_name(end).to_owned()).into();
            let is_placed = [from, to].iter().all(|end| states[end.index()].position.is_some());
            let caption = captions.and_then(|captions| captions.cell(from, to));
            DrawnArc {
                from: from.index(),
                to: to.index(),
                label: lines(caption.unwrap_or(cell)),
                source: cell.lines().map(visible).join("\n"),
                control: placement.bends.get(&ends).copied().filter(|_| is_placed),
                is_lit: false,
            }
        });
        let remark = |((left, top), text): &(Point, String)| {
            let lines = lines(text);
            let (width, height) = text_size(&lines);
            ((left + width / 2.0, top + height / 2.0), lines)
        };
        let is_placed = states.iter().any(|state| state.position.is_some());
        Self {
            name: visible(machine.name()),
            arcs: arcs.collect(),
            states,
            remarks: placement.notes.iter().filter(|_| is_placed).map(remark).collect(),
            style: LayoutStyle::Auto,
            is_code: captions.is_none(),
        }
    }

    /// The same diagram, laid out in that way.
    #[must_use]
    pub fn with_layout(mut self, style: LayoutStyle) -> Self {
        if matches!(style, LayoutStyle::Tidy | LayoutStyle::Graphviz) {
            self.states.iter_mut().for_each(|state| state.position = None);
            self.arcs.iter_mut().for_each(|arc| arc.control = None);
            self.remarks.clear();
        }
        Self { style, ..self }
    }

    /// The same diagram with its states where they have just been, which is much quicker than a
    /// fresh layout. It is unchanged if it has positions of its own, or is another machine.
    pub(crate) fn holding(mut self, centres: &BTreeMap<String, Point>) -> Self {
        let new = self.states.iter().filter(|state| !centres.contains_key(&state.name)).count();
        if new <= 1 && self.states.iter().all(|state| state.position.is_none()) {
            for state in &mut self.states {
                state.position = centres.get(&state.name).copied();
            }
        }
        self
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
