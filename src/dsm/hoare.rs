//! Conditions, projections and Hoare triples, over a given set of data states.
//!
//! These test the states that they are given. Only if those are all of `D` is that a proof.

use std::collections::BTreeSet;
use std::hash::Hash;

use super::Dsm;
use crate::algebra::Relation;
use crate::{Budget, Exhausted, StateId};

/// A pair of the relation whose input meets the precondition, and whose output fails the
/// postcondition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BrokenTriple<D> {
    /// The input.
    pub before: D,
    /// The output.
    pub after: D,
}

/// The cell at which {V}M{V} fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BrokenCell<D> {
    /// Its column.
    pub from: StateId,
    /// Its row.
    pub to: StateId,
    /// The data states that show it.
    pub triple: BrokenTriple<D>,
}

impl<D: Clone + Ord + Hash> Relation<D> {
    /// Those of `domain` that have an output.
    ///
    /// # Errors
    ///
    /// When the budget, which each input gets anew, runs out. So too for the methods below.
    pub fn left_projection(
        &self,
        domain: impl IntoIterator<Item = D>,
        budget: Budget,
    ) -> Result<BTreeSet<D>, Exhausted> {
        let mut inputs = BTreeSet::new();
        for input in domain {
            if !self.outputs(&input, budget)?.is_empty() {
                inputs.insert(input);
            }
        }
        Ok(inputs)
    }

    /// {c}R: the outputs for the inputs in `condition`. With all of `D` for the condition, it is
    /// the right projection of R itself.
    pub fn right_projection(
        &self,
        condition: impl IntoIterator<Item = D>,
        budget: Budget,
    ) -> Result<BTreeSet<D>, Exhausted> {
        let mut outputs = BTreeSet::new();
        for input in condition {
            outputs.extend(self.outputs(&input, budget)?);
        }
        Ok(outputs)
    }

    /// A counterexample to {pre}R{post} with its input in `domain`, if there is one.
    pub fn refute_triple(
        &self,
        pre: impl Fn(&D) -> bool,
        post: impl Fn(&D) -> bool,
        domain: impl IntoIterator<Item = D>,
        budget: Budget,
    ) -> Result<Option<BrokenTriple<D>>, Exhausted> {
        for before in domain.into_iter().filter(pre) {
            if let Some(after) = self.outputs(&before, budget)?.into_iter().find(|d| !post(d)) {
                return Ok(Some(BrokenTriple { before, after }));
            }
        }
        Ok(None)
    }
}

impl<D: Clone + Ord + Hash> Dsm<D> {
    /// {v}M: for each state, the data states that one transition brings there from `conditions`.
    /// Both vectors are indexed by [`StateId::index`].
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    ///
    /// # Panics
    ///
    /// Unless there is one condition for each state.
    pub fn project(
        &self,
        conditions: &[BTreeSet<D>],
        budget: Budget,
    ) -> Result<Vec<BTreeSet<D>>, Exhausted> {
        assert_eq!(conditions.len(), self.matrix().size(), "each state needs a condition");
        let mut image = vec![BTreeSet::new(); conditions.len()];
        for (from, to, cell) in self.matrix().cells() {
            image[to].extend(cell.right_projection(conditions[from].iter().cloned(), budget)?);
        }
        Ok(image)
    }

    /// A counterexample to {V}M{V} with its input in `domain`, if there is one. `holds` says
    /// whether a data state meets the condition of the control state with a given name.
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn refute_conditions(
        &self,
        holds: impl Fn(&str, &D) -> bool,
        domain: impl IntoIterator<Item = D> + Clone,
        budget: Budget,
    ) -> Result<Option<BrokenCell<D>>, Exhausted> {
        for (from, to, cell) in self.written_cells() {
            let pre = |data: &D| holds(self.state_name(from), data);
            let post = |data: &D| holds(self.state_name(to), data);
            if let Some(triple) = cell.refute_triple(pre, post, domain.clone(), budget)? {
                return Ok(Some(BrokenCell { from, to, triple }));
            }
        }
        Ok(None)
    }
}
