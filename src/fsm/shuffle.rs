//! The shuffle of two languages.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Fsm;
use super::names::readable;
use super::nfa::{Arc, Nfa};
use crate::{Budget, Result};

impl Fsm {
    /// Every way to interleave a word of this machine with a word of `other`, each in its order.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm};
    ///
    /// let mixed = Fsm::from_regex("ab")?.shuffle(&Fsm::from_regex("c")?, Budget::default())?;
    /// assert_eq!(mixed.words(9, Budget::default())?, ["abc", "acb", "cab"]);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the result would have more states than the budget allows.
    pub fn shuffle(&self, other: &Self, budget: Budget) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        budget.check_size(left.starts.len().saturating_mul(right.starts.len()), 0)?;
        let mut pairs: IndexSet<(u32, u32), FxBuildHasher> =
            itertools::iproduct!(&left.starts, &right.starts).map(|(&p, &q)| (p, q)).collect();
        let starts = (0..pairs.len() as u32).collect();
        let (mut finals, mut arcs) = (Vec::new(), Vec::new());
        while let Some(&(p, q)) = pairs.get_index(finals.len()) {
            let ours = left.arcs(p).iter().map(|arc| (arc.letter, (arc.to, q)));
            let theirs = right.arcs(q).iter().map(|arc| (arc.letter, (p, arc.to)));
            for (letter, pair) in ours.chain(theirs) {
                let to = pairs.insert_full(pair).0 as u32;
                arcs.push((finals.len() as u32, Arc { letter, to }));
            }
            finals.push(left.is_final(p) && right.is_final(q));
            budget.check_size(pairs.len(), 20 * arcs.len())?;
        }
        let names = readable(pairs.len(), |state| {
            let (p, q) = pairs[state as usize];
            format!("({},{})", left.name(p), right.name(q))
        });
        let nfa = Nfa::new(left.alphabet.clone(), starts, finals, arcs.iter().copied());
        Ok(Self::from_nfa(&self.name, Nfa { names, ..nfa }.with_one_start()))
    }
}
