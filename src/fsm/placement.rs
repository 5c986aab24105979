//! An automaton's placement, reached without building its matrix.

use rustc_hash::FxHashSet;

use super::Fsm;
use crate::machine::Placement;

impl Fsm {
    pub(crate) fn placement(&self) -> &Placement {
        self.machine.get().map_or(&self.early_placement, |machine| &machine.placement)
    }

    pub(crate) fn placement_mut(&mut self) -> &mut Placement {
        self.machine.get_mut().map_or(&mut self.early_placement, |machine| &mut machine.placement)
    }

    /// With the placement that `original` has for the states and arcs that are still here.
    pub(super) fn placed_as(mut self, original: &Self) -> Self {
        let mut placement = original.placement().clone();
        if placement.is_empty() {
            return self;
        }
        let states: FxHashSet<_> = self.nfa.states().map(|state| self.nfa.name(state)).collect();
        placement.positions.retain(|state, _| states.contains(state.as_str()));
        placement.labels.retain(|state, _| states.contains(state.as_str()));
        if !placement.bends.is_empty() {
            let name = |state| self.state_name(state).into_owned();
            let arcs = self.written_cells().map(|(from, to, _)| (name(from), name(to)));
            placement.bends = arcs.filter_map(|arc| placement.bends.remove_entry(&arc)).collect();
        }
        *self.placement_mut() = placement;
        self
    }
}
