//! The number of trees of each length, which in an unambiguous grammar is that of the words.

use fastrand::Rng;
use num_bigint::BigUint;

use super::circuit::Gate;
use super::series::{Coefficients, Series};
use crate::fsm::counting::below;
use crate::grammar::Grammar;
use crate::{Budget, Result};

/// Only for a grammar in which no variable derives itself.
#[derive(Debug)]
pub(super) struct TreeCounts;

impl Coefficients for TreeCounts {
    type Value = BigUint;

    fn word(&mut self, _: &str) -> BigUint {
        1u8.into()
    }

    fn plus(&mut self, a: &BigUint, b: &BigUint, _: Budget) -> Result<BigUint> {
        Ok(a + b)
    }

    fn times(&mut self, a: &BigUint, b: &BigUint, _: Budget) -> Result<BigUint> {
        Ok(a * b)
    }

    fn bytes(count: &BigUint) -> usize {
        count.bits() as usize / 8
    }
}

impl Series<TreeCounts> {
    /// The word of a tree that is drawn uniformly. That length must be solved, and have one.
    pub(super) fn draw(&self, length: usize, rng: &mut Rng) -> String {
        let count = |gate, length| self.value(gate, length).unwrap_or(&BigUint::ZERO);
        let (mut word, mut waiting) = (String::new(), vec![(Grammar::START, length)]);
        while let Some((gate, length)) = waiting.pop() {
            if length == 0 {
                continue;
            }
            let mut rank = below(count(gate, length), rng);
            let mut is_drawn = |share: &BigUint| {
                let is_drawn = rank < *share;
                if !is_drawn {
                    rank -= share;
                }
                is_drawn
            };
            match self.circuit.gates[gate] {
                Gate::Word(ref text) => word += text,
                Gate::Sum(ref terms) => {
                    let term = terms.iter().find(|&&term| is_drawn(count(term, length)));
                    waiting.extend(term.map(|&term| (term, length)));
                }
                Gate::Product(a, b) => {
                    let mut splits = self.splits([a, b], length).0.into_iter();
                    let split = splits.find(|&n| is_drawn(&(count(a, n) * count(b, length - n))));
                    waiting.extend(split.into_iter().flat_map(|n| [(b, length - n), (a, n)]));
                }
            }
        }
        word
    }
}
