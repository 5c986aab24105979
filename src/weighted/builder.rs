//! Collects the arcs of a weighted automaton.

use std::collections::BTreeMap;

use super::Weighted;
use crate::algebra::metered::Meter;
use crate::algebra::{Semiring, Weight, Weighting};
use crate::machine::Builder;
use crate::{Budget, Error, Machine, Result, StateId};

/// Builds a [`Weighted`]. States come into being as they are named. The start is `S` and the final
/// state is `H`, unless others are given.
///
/// ```
/// use matrix_code::{Budget, Weighted, algebra::Weighting};
///
/// let toll = Weighted::builder("toll", Weighting::Tropical)
///     .start("p")
///     .arc("p", "p", "a", 3)
///     .final_weight("p", -1)
///     .build()?;
/// assert_eq!(toll.weight("aa", Budget::default())?, 5.into());
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct WeightedBuilder {
    pub(crate) states: Builder<bool>,
    weighting: Weighting,
    arcs: Vec<((StateId, StateId, String), Weight)>,
    final_weights: BTreeMap<StateId, Weight>,
}

impl WeightedBuilder {
    pub(super) fn new(name: &str, weighting: Weighting) -> Self {
        let states = Machine::builder(name);
        Self { states, weighting, arcs: Vec::new(), final_weights: BTreeMap::new() }
    }

    /// Adds an arc that reads `word`, which may be empty.
    pub fn arc(mut self, from: &str, to: &str, word: &str, weight: impl Into<Weight>) -> Self {
        self.add_arc(from, to, word, weight.into());
        self
    }

    /// Makes `state` a start state. There may be several.
    pub fn start(mut self, state: &str) -> Self {
        self.states.add_starts([state.into()]);
        self
    }

    /// Makes `states` final.
    pub fn finals<'a>(mut self, states: impl IntoIterator<Item = &'a str>) -> Self {
        self.states.add_finals(states.into_iter().map(String::from));
        self
    }

    /// Makes `state` final, with `weight` as the last factor of each path that ends there.
    pub fn final_weight(mut self, state: &str, weight: impl Into<Weight>) -> Self {
        self.set_final_weight(state, weight.into());
        self.finals([state])
    }

    pub(crate) fn add_arc(&mut self, from: &str, to: &str, word: &str, weight: Weight) {
        let [from, to] = [from, to].map(|state| StateId::new(self.states.intern(state)));
        self.arcs.push(((from, to, word.into()), weight));
    }

    /// This does not make the state final.
    pub(crate) fn set_final_weight(&mut self, state: &str, weight: Weight) {
        self.final_weights.insert(StateId::new(self.states.intern(state)), weight);
    }

    /// The automaton.
    ///
    /// # Errors
    ///
    /// If a weight is not in the semiring, or parallel arcs add up to vast numbers.
    pub fn build(self) -> Result<Weighted> {
        let Self { mut states, weighting, arcs: given, mut final_weights } = self;
        let mut weights = given.iter().map(|(_, weight)| weight).chain(final_weights.values());
        if let Some(stray) = weights.find(|weight| !weighting.contains(weight)) {
            return Err(Error::Invalid(format!("{stray} is not a weight over {weighting}")));
        }
        let budget = Budget::default();
        let meter = Meter::new(weighting, budget.steps, budget.out_of_steps());
        let mut arcs = BTreeMap::new();
        for (arc, weight) in given.into_iter().filter(|(_, weight)| !weighting.is_zero(weight)) {
            let sum = match arcs.remove(&arc) {
                Some(earlier) => meter.read(&meter.of(earlier).plus(&meter.of(weight))),
                None => weight,
            };
            arcs.insert(arc, sum);
        }
        let too_large = |_| Error::TooLarge("parallel arcs add up to too long a number".into());
        meter.check().map_err(too_large)?;
        states.cells.extend(arcs.keys().map(|(from, to, _)| (from.index(), to.index(), true)));
        final_weights.retain(|_, weight| *weight != weighting.one());
        for (state, weight) in &final_weights {
            let name = states.name_of(state.index()).to_owned();
            states.add_note(&name, weight.to_string());
        }
        states.needs_fresh_halt = !final_weights.is_empty();
        Ok(Weighted { machine: states.build(), weighting, arcs, final_weights })
    }
}
