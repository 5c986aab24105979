//! Binary relations given by their pairs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use itertools::Itertools;

use super::semiring::operators;
use super::{KleeneAlgebra, Ordered, Semiring};

/// Finitely many pairs of `D`, with or without the identity on all of `D`.
///
/// The identity is kept as a flag, so no domain has to be listed. For the same reason no list of
/// pairs counts as equal to it.
///
/// ```
/// use matrix_code::algebra::{FiniteRelation, KleeneAlgebra};
///
/// let next = FiniteRelation::from_iter([(1, 2), (2, 3)]);
/// assert!(next.star().contains(&1, &3) && next.star().contains(&9, &9));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FiniteRelation<D> {
    identity: bool,
    /// Holds no empty set, and no pair that the identity already gives.
    outputs: BTreeMap<D, BTreeSet<D>>,
}

impl<D: Ord + Clone> FiniteRelation<D> {
    fn new(identity: bool, pairs: impl IntoIterator<Item = (D, D)>) -> Self {
        let mut outputs = BTreeMap::<D, BTreeSet<D>>::new();
        for (input, output) in pairs.into_iter().filter(|(a, b)| !identity || a != b) {
            outputs.entry(input).or_default().insert(output);
        }
        Self { identity, outputs }
    }

    /// Whether the pair is in the relation.
    pub fn contains(&self, input: &D, output: &D) -> bool {
        self.identity && input == output
            || self.outputs.get(input).is_some_and(|outputs| outputs.contains(output))
    }

    /// The outputs that correspond to `input`.
    pub fn outputs<'a>(&'a self, input: &'a D) -> impl Iterator<Item = &'a D> {
        let listed = self.outputs.get(input).into_iter().flatten();
        self.identity.then_some(input).into_iter().merge(listed)
    }

    fn listed(&self) -> impl Iterator<Item = (D, D)> {
        self.outputs
            .iter()
            .flat_map(|(input, outputs)| outputs.iter().map(|out| (input.clone(), out.clone())))
    }
}

impl<D: Ord + Clone> FromIterator<(D, D)> for FiniteRelation<D> {
    fn from_iter<I: IntoIterator<Item = (D, D)>>(pairs: I) -> Self {
        Self::new(false, pairs)
    }
}

impl<D: Ord + Clone> Semiring for FiniteRelation<D> {
    fn zero() -> Self {
        Self::new(false, [])
    }
    fn one() -> Self {
        Self::new(true, [])
    }
    fn is_zero(&self) -> bool {
        !self.identity && self.outputs.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        Self::new(self.identity || other.identity, self.listed().chain(other.listed()))
    }
    fn times(&self, other: &Self) -> Self {
        let composed = self.listed().flat_map(|(input, via)| {
            other.outputs(&via).map(|output| (input.clone(), output.clone())).collect_vec()
        });
        let passed_on = other.listed().filter(|_| self.identity);
        Self::new(self.identity && other.identity, composed.chain(passed_on))
    }
}

impl<D: Ord + Clone> KleeneAlgebra for FiniteRelation<D> {
    fn star(&self) -> Self {
        let reached = self.outputs.keys().flat_map(|input| {
            let (mut seen, mut waiting) = (BTreeSet::new(), vec![input]);
            while let Some(next) = waiting.pop() {
                waiting.extend(self.outputs(next).filter(|&output| seen.insert(output)));
            }
            seen.into_iter().map(|output| (input.clone(), output.clone()))
        });
        Self::new(true, reached)
    }
}

impl<D: Ord + Clone> Ordered for FiniteRelation<D> {
    fn is_below(&self, other: &Self) -> bool {
        self.identity <= other.identity && self.listed().all(|(a, b)| other.contains(&a, &b))
    }
}

operators!(FiniteRelation<D>, D: Ord + Clone);

impl<D: Ord + Clone + fmt::Display> fmt::Display for FiniteRelation<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = self.listed().map(|(input, output)| format!("({input},{output})")).join(", ");
        match (self.identity, pairs.is_empty()) {
            (true, true) => f.write_str("I"),
            (true, false) => write!(f, "I ∪ {{{pairs}}}"),
            (false, _) => write!(f, "{{{pairs}}}"),
        }
    }
}
