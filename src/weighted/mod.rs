//! Weighted automata: each arc reads a word and has a [`Weight`].
//!
//! A word's weight is the sum, over the paths that read it, of the product along the path. The
//! [`Weighting`] says what sum and product are.
//!
//! ```
//! use matrix_code::{Budget, Weighted};
//!
//! let coin: Weighted = "weighted coin over probability
//! start toss
//! toss -> toss: t / 0.5
//! toss -> H: h / 0.5".parse()?;
//! assert_eq!(coin.weight("tth", Budget::default())?.to_string(), "1/8");
//! assert_eq!(coin.total(Budget::default())?.to_string(), "1");
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod builder;
mod compare;
mod kind;
mod reading;
mod route;
mod run;

use std::collections::BTreeMap;

pub use builder::WeightedBuilder;
pub use compare::WeightAgreement;
use reading::Reading;

use crate::algebra::metered::{Meter, Metered};
use crate::algebra::{Matrix, Semiring, Weight, Weighting};
use crate::{Budget, Machine, Result, StateId};

/// A weighted automaton.
#[derive(Clone, Debug)]
pub struct Weighted {
    /// Which cells have arcs. H is fresh if there is a final weight, which is the cell into it.
    pub(crate) machine: Machine<bool>,
    weighting: Weighting,
    /// None is zero.
    arcs: BTreeMap<(StateId, StateId, String), Weight>,
    /// Those that are not one.
    final_weights: BTreeMap<StateId, Weight>,
}

impl Weighted {
    /// Starts an automaton with no arcs.
    pub fn builder(name: &str, weighting: Weighting) -> WeightedBuilder {
        WeightedBuilder::new(name, weighting)
    }

    /// Its states, and whether each cell has an arc.
    pub fn machine(&self) -> &Machine<bool> {
        &self.machine
    }

    /// Its semiring.
    pub fn weighting(&self) -> Weighting {
        self.weighting
    }

    /// Each arc as its source, word, weight and target, by source and then by target. Arcs that
    /// differed only in weight have been added up.
    pub fn arcs(&self) -> impl Iterator<Item = (StateId, &str, &Weight, StateId)> {
        self.arcs.iter().map(|((from, to, word), weight)| (*from, word.as_str(), weight, *to))
    }

    /// The start states.
    pub fn starts(&self) -> impl Iterator<Item = StateId> {
        self.machine.written_states().filter(|&state| self.machine.is_initial(state))
    }

    /// The last factor of a path that ends in `state`, if that is final.
    pub fn final_weight(&self, state: StateId) -> Option<Weight> {
        let given = self.final_weights.get(&state).cloned();
        self.machine.is_final(state).then(|| given.unwrap_or_else(|| self.weighting.one()))
    }

    /// The sum over all paths that read `word`, of which cycles of empty words make endlessly many.
    ///
    /// # Errors
    ///
    /// If the budget's steps run out. Long numbers take more of them than short ones.
    pub fn weight(&self, word: &str, budget: Budget) -> Result<Weight> {
        let meter = self.meter(budget);
        let reading = Reading::new(self, &meter);
        let end = word.chars().fold(reading.start(), |row, symbol| reading.after(&row, symbol));
        let weight = reading.weight(&end);
        meter.check()?;
        Ok(weight)
    }

    /// δ\*\[S,H\] with the words left out: the sum of the weights of all words.
    ///
    /// # Errors
    ///
    /// As for [`weight`](Self::weight).
    pub fn total(&self, budget: Budget) -> Result<Weight> {
        let meter = self.meter(budget);
        let (start, halt) = (self.machine.start().index(), self.machine.halt().index());
        let total = meter.read(&self.numbers(&meter).closure_at(start, halt));
        meter.check()?;
        Ok(total)
    }

    fn meter(&self, budget: Budget) -> Meter {
        Meter::new(self.weighting, budget.steps, budget.out_of_steps())
    }

    /// δ with the words left out.
    fn numbers<'a>(&self, meter: &'a Meter) -> Matrix<Metered<'a>> {
        let machine = &self.machine;
        let mut cells = Vec::new();
        for (from, _, weight, to) in self.arcs() {
            cells.push((from.index(), to.index(), meter.of(weight.clone())));
        }
        for (from, to, _) in machine.matrix().cells() {
            let (source, target) = (StateId::new(from), StateId::new(to));
            if machine.is_fresh(source) {
                cells.push((from, to, Metered::one()));
            } else if machine.is_fresh(target) {
                cells.extend(self.final_weight(source).map(|last| (from, to, meter.of(last))));
            }
        }
        Matrix::from_cells(machine.matrix().size(), cells)
    }
}
