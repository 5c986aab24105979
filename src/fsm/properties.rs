//! Questions about one automaton that take linear time.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Fsm;
use super::nfa::{EMPTY, Nfa};

impl Fsm {
    /// Whether it is a DFA as a course defines one, though perhaps partial: one start state, every
    /// word in a cell one symbol long, and never two arcs from one state for one symbol.
    pub fn is_deterministic(&self) -> bool {
        self.nfa.named() == self.nfa.len() && self.nfa.is_deterministic()
    }

    /// Whether every state has an arc for every symbol of the alphabet.
    pub fn is_complete(&self) -> bool {
        self.nfa.is_complete()
    }

    /// Whether it accepts no word.
    pub fn is_empty(&self) -> bool {
        let reachable = self.nfa.reachable();
        !self.nfa.final_states().any(|state| reachable[state as usize])
    }

    /// Whether it accepts only finitely many words.
    pub fn is_finite(&self) -> bool {
        let useful = self.nfa.trimmed();
        let graph =
            DiGraph::<(), ()>::from_edges(useful.all_arcs().map(|(from, arc)| (from, arc.to)));
        let mut component = vec![0; useful.len()];
        for (number, states) in kosaraju_scc(&graph).iter().enumerate() {
            states.iter().for_each(|state| component[state.index()] = number);
        }
        let mut arcs = useful.all_arcs();
        !arcs.any(|(from, arc)| {
            arc.letter != EMPTY && component[from as usize] == component[arc.to as usize]
        })
    }
}

impl Nfa {
    pub fn final_states(&self) -> impl Iterator<Item = u32> + Clone {
        self.states().filter(|&state| self.is_final(state))
    }

    pub fn has_empty_words(&self) -> bool {
        self.states().any(|state| self.arcs(state).last().is_some_and(|arc| arc.letter == EMPTY))
    }

    pub fn uses_every_letter(&self) -> bool {
        let mut is_used = vec![false; self.alphabet.len()];
        self.arcs
            .iter()
            .filter(|arc| arc.letter != EMPTY)
            .for_each(|arc| is_used[arc.letter as usize] = true);
        !is_used.contains(&false)
    }

    pub fn is_deterministic(&self) -> bool {
        let has_no_choice = |state| self.arcs(state).is_sorted_by(|a, b| a.letter < b.letter);
        self.starts.len() == 1 && self.states().all(has_no_choice) && !self.has_empty_words()
    }

    pub fn is_complete(&self) -> bool {
        self.states().all(|state| {
            let letters = self.arcs(state).chunk_by(|a, b| a.letter == b.letter);
            letters.filter(|arcs| arcs[0].letter != EMPTY).count() == self.alphabet.len()
        })
    }

    /// Which states have a path to a final state.
    pub fn live(&self) -> Vec<bool> {
        self.leading_to(self.finals.clone())
    }

    /// Which states have a path to one of the `goals`.
    pub(super) fn leading_to(&self, goals: Vec<bool>) -> Vec<bool> {
        // A few sweeps usually settle it, and spare building the reverse automaton.
        let mut live = goals;
        let mut open: Vec<_> = self.states().rev().filter(|&state| !live[state as usize]).collect();
        let mut work = 3 * self.len();
        while open.len() <= work {
            let before = open.len();
            work -= before;
            open.retain(|&state| {
                live[state as usize] = self.arcs(state).iter().any(|arc| live[arc.to as usize]);
                !live[state as usize]
            });
            if open.len() == before {
                return live;
            }
            work = work.saturating_sub(self.len() / 16);
        }
        let starts = self.states().filter(|&state| live[state as usize]).collect();
        Self { starts, ..self.reversed() }.reachable()
    }
}
