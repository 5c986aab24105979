//! The syntactic monoid: what words do to the states of the minimal complete DFA.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::Fsm;
use super::nfa::Nfa;
use crate::algebra::Matrix;
use crate::{Budget, Result};

/// The syntactic monoid of a language.
///
/// Its elements are numbered in the order of their shortest words, so 0 is the identity. A method
/// that is given a number past the last panics.
///
/// ```
/// use matrix_code::{Budget, Fsm};
///
/// let monoid = Fsm::from_regex("(aa)*")?.monoid(Budget::default())?;
/// assert_eq!((monoid.size(), monoid.product(1, 1)), (2, 0));
/// assert_eq!(monoid.periodic_element().map(|element| monoid.word(element)).unwrap(), "a");
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Monoid {
    pub(crate) dfa: Nfa,
    /// A matrix has one 1 for each source, so it is kept as the list of targets. With each goes
    /// the element and the letter that it was first made from.
    elements: IndexMap<Box<[u32]>, (usize, u32), FxBuildHasher>,
}

impl Fsm {
    /// The syntactic monoid of the language, over the [alphabet](Self::alphabet).
    ///
    /// # Errors
    ///
    /// When it has more elements than the budget has states. With n states it may have nⁿ.
    pub fn monoid(&self, budget: Budget) -> Result<Monoid> {
        let dfa = self.minimal_complete(budget)?;
        let mut elements = IndexMap::<Box<[u32]>, _, _>::default();
        elements.insert(dfa.states().collect(), (0, 0));
        let mut at = 0;
        while let Some((targets, _)) = elements.get_index(at) {
            let targets = targets.clone();
            for letter in 0..dfa.alphabet.len() {
                let next = targets.iter().map(|&state| dfa.arcs(state)[letter].to).collect();
                elements.entry(next).or_insert((at, letter as u32));
                budget.check_size(elements.len(), elements.len() * (64 + 4 * dfa.len()))?;
            }
            at += 1;
        }
        Ok(Monoid { dfa, elements })
    }
}

impl Monoid {
    /// The number of elements.
    pub fn size(&self) -> usize {
        self.elements.len()
    }

    /// The names of the states that the matrices are over, in order. The first is the start.
    pub fn states(&self) -> Vec<String> {
        self.dfa.distinct_names()
    }

    /// A shortest word of `element`.
    pub fn word(&self, mut element: usize) -> String {
        let mut backwards = Vec::new();
        while element != 0 {
            let (before, letter) = self.elements[element];
            backwards.push(self.dfa.alphabet.example(letter));
            element = before;
        }
        backwards.into_iter().rev().collect()
    }

    /// The matrix that is true from p to q when the words of `element` lead from p to q.
    pub fn matrix(&self, element: usize) -> Matrix<bool> {
        let cells = self.targets(element).iter().enumerate();
        Matrix::from_cells(self.dfa.len(), cells.map(|(from, &to)| (from, to as usize, true)))
    }

    /// Whether the words of `element` are in the language.
    pub fn is_final(&self, element: usize) -> bool {
        self.dfa.is_final(self.targets(element)[0])
    }

    /// The element of a word of `first` followed by a word of `second`.
    pub fn product(&self, first: usize, second: usize) -> usize {
        let second = self.targets(second);
        let both = self.targets(first).iter().map(|&state| second[state as usize]).collect_vec();
        self.elements.get_index_of(&both[..]).expect("a monoid holds its products")
    }

    /// The first element none of whose powers equals the next. If there is none, the monoid is
    /// aperiodic, and by Schützenberger's theorem the language is star-free.
    pub fn periodic_element(&self) -> Option<usize> {
        (0..self.size()).find(|&element| self.cycle(element).is_some())
    }

    pub(crate) fn of_letter(&self, letter: u32) -> usize {
        let targets = self.dfa.states().map(|state| self.dfa.arcs(state)[letter as usize].to);
        self.elements.get_index_of(&targets.collect_vec()[..]).expect("each letter has an element")
    }

    fn targets(&self, element: usize) -> &[u32] {
        self.elements.get_index(element).expect("no such element").0
    }

    /// Two or more states that `element` takes each to the next, and the last to the first.
    pub(crate) fn cycle(&self, element: usize) -> Option<Vec<u32>> {
        let targets = self.targets(element);
        let mut first_walk = vec![None; targets.len()];
        for start in self.dfa.states() {
            let mut at = start;
            while first_walk[at as usize].is_none() {
                first_walk[at as usize] = Some(start);
                at = targets[at as usize];
            }
            if first_walk[at as usize] == Some(start) && targets[at as usize] != at {
                let next = |&state: &u32| Some(targets[state as usize]).filter(|&to| to != at);
                return Some(std::iter::successors(Some(at), next).collect());
            }
        }
        None
    }
}
