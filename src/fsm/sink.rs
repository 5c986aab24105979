//! A search pattern ends in a final state that loops on most letters. Once one pattern has matched,
//! much of what the others do no longer matters, and forgetting it spares a subset for each
//! combination of matches.

use super::nfa::{EMPTY, Nfa};

/// A state that accepts exactly the words over some set L of letters.
pub(super) struct Sink {
    state: u32,
    /// The final states that loop on all of L, and so accept those words too.
    absorbs: Vec<bool>,
    /// The states from which no path reads a letter outside L.
    is_confined: Vec<bool>,
}

impl Sink {
    /// The one with the most letters, if it has most of them and can stand for another state.
    pub fn of(nfa: &Nfa) -> Option<Self> {
        let loops = |state: u32| {
            let arcs = nfa.arcs(state).iter();
            arcs.filter(move |arc| arc.to == state && arc.letter != EMPTY).map(|arc| arc.letter)
        };
        let (size, state) = nfa.final_states().map(|state| (loops(state).count(), state)).max()?;
        if 2 * size <= nfa.alphabet.len() {
            return None;
        }
        let mut is_outside = vec![true; nfa.alphabet.len()];
        loops(state).for_each(|letter| is_outside[letter as usize] = false);
        let is_inside = |letter: u32| is_outside.get(letter as usize) != Some(&true);
        let leaves = |state| !nfa.arcs(state).iter().all(|arc| is_inside(arc.letter));
        let may_leave = nfa.leading_to(nfa.states().map(leaves).collect());
        let is_confined = Vec::from_iter(may_leave.iter().map(|may_leave| !may_leave));
        let absorbs = |state| {
            nfa.is_final(state) && loops(state).filter(|&letter| is_inside(letter)).count() == size
        };
        let is_useful =
            is_confined[state as usize] && is_confined.iter().filter(|&&is| is).count() > 1;
        is_useful.then(|| Self { state, absorbs: nfa.states().map(absorbs).collect(), is_confined })
    }

    /// Makes a sorted list of states shorter, and leaves the words that it accepts as they are.
    #[inline]
    pub fn absorb(&self, states: &mut Vec<u32>) {
        if states.iter().any(|&state| self.absorbs[state as usize]) {
            states.retain(|&state| !self.is_confined[state as usize]);
            states.insert(states.partition_point(|&state| state < self.state), self.state);
        }
    }
}
