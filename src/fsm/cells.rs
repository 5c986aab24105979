//! From the matrix of words to the compact form, and back.

use itertools::{Either, Itertools};

use super::Fsm;
use super::nfa::{EMPTY, Names, Nfa, NfaBuilder};
use crate::algebra::{CharSet, Words};
use crate::{Machine, Result, StateId};

pub(super) fn compact(machine: &Machine<Words>, more_letters: &CharSet) -> Result<Nfa> {
    let mut builder = NfaBuilder::default();
    builder.label(more_letters);
    builder.finals = machine.written_states().map(|state| machine.is_final(state)).collect();
    builder.starts = machine.states().filter(|&s| machine.is_initial(s)).map(|s| s.0).collect();
    for (from, to, cell) in machine.written_cells() {
        for word in cell.patterns() {
            if word.is_empty() {
                builder.add_arc(from.0, EMPTY, to.0);
            }
            let mut at = from.0;
            for (position, class) in word.iter().enumerate() {
                let next = if position + 1 == word.len() { to.0 } else { builder.add_state() };
                let label = builder.label(class);
                builder.add_arc(at, label, next);
                at = next;
            }
        }
    }
    let names = machine.written_states().map(|state| machine.state_name(state).into()).collect();
    Ok(Nfa { names: Names::Listed(names), ..builder.finish()? })
}

impl Fsm {
    /// The cells that the author wrote, without building the matrix if there is none yet.
    pub(crate) fn written_cells(&self) -> impl Iterator<Item = (StateId, StateId, Words)> {
        match self.machine.get() {
            Some(machine) => Either::Left(
                machine.written_cells().map(|(from, to, cell)| (from, to, cell.clone())),
            ),
            None => Either::Right(self.nfa.states().flat_map(|from| self.merged_arcs(from))),
        }
    }

    fn merged_arcs(&self, from: u32) -> Vec<(StateId, StateId, Words)> {
        let mut arcs = self.nfa.arcs(from).to_vec();
        arcs.sort_by_key(|arc| arc.to);
        let cell = |parallel: &[super::nfa::Arc]| {
            let letters =
                parallel.iter().map(|arc| arc.letter).filter(|&l| l != EMPTY).collect_vec();
            let mut words = Words::from(self.nfa.alphabet.union(&letters));
            if letters.len() < parallel.len() {
                words = words + Words::nil();
            }
            (StateId(from), StateId(parallel[0].to), words)
        };
        arcs.chunk_by(|a, b| a.to == b.to).map(cell).collect()
    }

    pub(super) fn expand(&self) -> Machine<Words> {
        let nfa = &self.nfa;
        let mut builder = Machine::builder(&self.name);
        nfa.states().for_each(|state| _ = builder.intern(&nfa.name(state)));
        builder.add_starts(nfa.starts.iter().map(|&state| nfa.name(state).into()));
        builder.add_finals(nfa.states().filter(|&s| nfa.is_final(s)).map(|s| nfa.name(s).into()));
        let cells = self.written_cells().map(|(from, to, cell)| (from.index(), to.index(), cell));
        builder.cells = cells.collect();
        let mut machine = builder.build();
        machine.placement = self.early_placement.clone();
        machine
    }
}
