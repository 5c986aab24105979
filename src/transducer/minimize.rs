//! The machine of the same kind with the fewest states.

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Transducer, TransducerParts};
use crate::fsm::hopcroft;
use crate::fsm::nfa::Arc;
use crate::{Result, StateId};

/// A state that merges more than these is named after the first.
const MOST_IN_A_NAME: usize = 8;

impl Transducer {
    /// The machine of the same kind with the fewest states that gives the same outputs.
    ///
    /// # Errors
    ///
    /// If it is not deterministic.
    pub fn minimize(&self) -> Result<Self> {
        let (start, blocks) = (self.only_start()?, self.blocks());
        let members = self.reachable().into_iter().into_group_map_by(|state| blocks[state.index()]);
        let members = members.into_values().sorted().collect_vec();
        let mut parts = TransducerParts::new(self.machine.name(), self.is_moore());
        let mut numbers = vec![0; blocks.len()];
        for merged in &members {
            let name = match merged.len() {
                2..=MOST_IN_A_NAME => self.set_name(merged),
                _ => self.machine.state_name(merged[0]).into(),
            };
            let number = parts.states.add_state(&name);
            merged.iter().for_each(|state| numbers[state.index()] = number);
            parts.set_output(number, self.output_of(merged[0]));
        }
        parts.states.start_at(numbers[start.index()]);
        for (from, merged) in members.iter().enumerate() {
            for (step, to) in self.moves_from(merged[0]) {
                parts.add_move(from, &step.read, &step.write, numbers[to.index()]);
            }
        }
        Ok(parts.build())
    }

    /// A number for each state, the same for those that no single move tells apart.
    pub(crate) fn first_blocks(&self) -> Vec<u32> {
        let mut seen = IndexSet::new();
        let block = |state| {
            let moves = self.moves_from(state).iter();
            let shown =
                moves.map(|(step, _)| (&step.read, (!self.is_moore()).then_some(&step.write)));
            seen.insert_full((self.output_of(state), shown.collect_vec())).0 as u32
        };
        self.machine.written_states().map(block).collect()
    }

    /// The states of a first block read the same inputs, so a move's place serves as its letter.
    fn blocks(&self) -> Vec<u32> {
        let arcs = (0..).zip(&self.moves).flat_map(|(from, moves)| {
            (0..).zip(moves).map(move |(letter, (_, to))| (from, Arc { letter, to: to.0 }))
        });
        let letters = self.moves.iter().map(Vec::len).max().unwrap_or(0);
        hopcroft::refine(arcs, letters, self.first_blocks())
    }

    pub(crate) fn reachable(&self) -> Vec<StateId> {
        let lost = self.machine.unreachable().collect_vec();
        self.machine.written_states().filter(|state| lost.binary_search(state).is_err()).collect()
    }

    pub(crate) fn set_name(&self, states: &[StateId]) -> String {
        format!("{{{}}}", states.iter().map(|&state| self.machine.state_name(state)).join(","))
    }
}
