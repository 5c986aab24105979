//! A grammar's solution as a power series: one coefficient for each length, found in turn.
//!
//! The shorter coefficients are known, so the equations of a length are linear, and need no
//! iteration.

use super::circuit::{Circuit, Gate};
use crate::grammar::Grammar;
use crate::{Budget, Result};

/// What is kept of some words of one length. It is a semiring whose values may share memory and
/// whose operations may run out of it; zero is `None`.
pub(crate) trait Coefficients {
    type Value: Clone + std::fmt::Debug;

    fn word(&mut self, word: &str) -> Self::Value;
    fn plus(&mut self, a: &Self::Value, b: &Self::Value, budget: Budget) -> Result<Self::Value>;
    fn times(&mut self, a: &Self::Value, b: &Self::Value, budget: Budget) -> Result<Self::Value>;
    /// The memory that this value alone holds.
    fn bytes(value: &Self::Value) -> usize;
}

#[derive(Debug)]
pub(crate) struct Series<C: Coefficients> {
    pub coefficients: C,
    pub(super) circuit: Circuit,
    /// For each gate, the lengths at which it has words, rising.
    values: Vec<Vec<(usize, C::Value)>>,
    /// The least length at which the start is not solved.
    solved: usize,
    budget: Budget,
    steps: u64,
    bytes: usize,
}

impl<C: Coefficients> Series<C> {
    /// The grammar must be trimmed.
    pub fn new(grammar: &Grammar, coefficients: C, budget: Budget) -> Self {
        let circuit = Circuit::new(grammar);
        let values = vec![Vec::new(); circuit.gates.len()];
        let solved = circuit.shortest[Grammar::START];
        Self { coefficients, circuit, values, solved, budget, steps: 0, bytes: 0 }
    }

    /// The start's coefficient. After an error, only shorter ones may be asked for.
    pub fn at(&mut self, length: usize) -> Result<Option<C::Value>> {
        while self.solved <= length {
            if self.solved == usize::MAX {
                return Err(self.budget.out_of_steps().into());
            }
            self.solve_next()?;
        }
        Ok(self.value(Grammar::START, length).cloned())
    }

    pub fn has_solved(&self, length: usize) -> bool {
        length < self.solved
    }

    pub(super) fn value(&self, gate: usize, length: usize) -> Option<&C::Value> {
        let values = &self.values[gate];
        let place = values.binary_search_by_key(&length, |value| value.0).ok()?;
        Some(&values[place].1)
    }

    /// The lengths that the first factor may have in a product of that length, and how many were
    /// tried.
    pub(super) fn splits(&self, [a, b]: [usize; 2], length: usize) -> (Vec<usize>, usize) {
        let is_first = self.values[a].len() <= self.values[b].len();
        let (sparse, other) = if is_first { (a, b) } else { (b, a) };
        let parts = self.values[sparse].iter().map(|value| value.0);
        let fitting =
            parts.filter(|&part| part <= length && self.value(other, length - part).is_some());
        let splits = fitting.map(|part| if is_first { part } else { length - part });
        (splits.collect(), self.values[sparse].len())
    }

    /// A gate is solved only as far as the start needs it.
    fn solve_next(&mut self) -> Result<()> {
        for number in 0..self.circuit.stages.len() {
            self.spend(1)?;
            let stage = &self.circuit.stages[number];
            let length = self.solved.checked_sub(stage.context);
            let Some(length) = length.filter(|&n| n >= self.circuit.shortest[stage.gates[0]])
            else {
                continue;
            };
            let (gates, is_cycle) = (stage.gates.clone(), stage.is_cycle);
            let mut sum = None;
            for &gate in &gates {
                self.add_gate(&mut sum, gate, length)?;
            }
            // Going round a cycle adds the sum again, and no coefficient counts past two there.
            if let Some(again) = sum.clone().filter(|_| is_cycle) {
                self.add(&mut sum, again)?;
            }
            let Some(sum) = sum else { continue };
            self.bytes = self.bytes.saturating_add(gates.len() * (32 + C::bytes(&sum)));
            self.budget.check_size(0, self.bytes)?;
            gates.iter().for_each(|&gate| self.values[gate].push((length, sum.clone())));
        }
        self.solved += 1;
        Ok(())
    }

    fn add_gate(&mut self, sum: &mut Option<C::Value>, gate: usize, length: usize) -> Result<()> {
        match self.circuit.gates[gate] {
            Gate::Word(ref word) if length == self.circuit.shortest[gate] => {
                let value = self.coefficients.word(word);
                self.add(sum, value)?;
            }
            Gate::Word(_) => {}
            Gate::Sum(ref terms) => {
                let terms = terms.iter().filter_map(|&term| self.value(term, length).cloned());
                for term in terms.collect::<Vec<_>>() {
                    self.add(sum, term)?;
                }
            }
            Gate::Product(a, b) => {
                let (splits, tried) = self.splits([a, b], length);
                self.spend(tried)?;
                for split in splits {
                    let factors = self.value(a, split).zip(self.value(b, length - split));
                    let Some((a, b)) = factors.map(|(a, b)| (a.clone(), b.clone())) else {
                        continue;
                    };
                    let product = self.coefficients.times(&a, &b, self.budget)?;
                    self.add(sum, product)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, sum: &mut Option<C::Value>, term: C::Value) -> Result<()> {
        let total = match sum {
            Some(sum) => self.coefficients.plus(sum, &term, self.budget)?,
            None => term,
        };
        self.spend(1 + C::bytes(&total) / 32)?;
        *sum = Some(total);
        Ok(())
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps > self.budget.steps { Err(self.budget.out_of_steps().into()) } else { Ok(()) }
    }
}
