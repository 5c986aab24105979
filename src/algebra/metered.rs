//! Weights as cells of a matrix, with a budget for their arithmetic.
//!
//! One type serves every [`Weighting`], so the matrix algorithms are compiled once for them all.

use std::cell::Cell;

use super::{Semiring, StarSemiring, Weight, Weighting};
use crate::Exhausted;

/// The steps that an operation on small numbers counts for.
const OPERATION: u64 = 16;

/// The semiring of one calculation, and the steps that are left for it.
pub(crate) struct Meter {
    pub weighting: Weighting,
    left: Cell<Option<u64>>,
    when_spent: Exhausted,
}

impl Meter {
    pub fn new(weighting: Weighting, steps: u64, when_spent: Exhausted) -> Self {
        Self { weighting, left: Cell::new(Some(steps)), when_spent }
    }

    pub fn of(&self, weight: Weight) -> Metered<'_> {
        Metered { weight, meter: Some(self) }
    }

    pub fn read(&self, value: &Metered) -> Weight {
        match value.meter {
            None if value.is_zero() => self.weighting.zero(),
            None if self.weighting == Weighting::Tropical => self.weighting.one(),
            _ => value.weight.clone(),
        }
    }

    /// Once the steps are spent every result is zero, so no result counts until this has passed.
    pub fn check(&self) -> Result<(), Exhausted> {
        self.left.get().map(drop).ok_or(self.when_spent)
    }

    /// Ends the calculation, as when its memory has run out.
    pub fn stop(&self) {
        self.left.set(None);
    }

    pub fn spend(&self, steps: u64) -> bool {
        self.left.set(self.left.get().and_then(|left| left.checked_sub(steps)));
        self.left.get().is_some()
    }

    fn apply(&self, operation: Operation, a: &Weight, b: &Weight) -> Metered<'_> {
        let [long_a, long_b] = [a, b].map(|weight| weight.bits() / 64);
        let work = match a.is_fractional() || b.is_fractional() {
            true => (a.bits() + b.bits()).saturating_mul(8 + long_a + long_b) / 16,
            false => long_a + long_b + long_a.saturating_mul(long_b) / 16,
        };
        self.of(match self.spend(OPERATION.saturating_add(work)) {
            true => operation(self.weighting, a, b),
            false => self.weighting.zero(),
        })
    }
}

type Operation = fn(Weighting, &Weight, &Weight) -> Weight;

/// A weight in its meter's semiring. Zero, one and what is made of them alone have no meter: they
/// are counts, which mean something in each semiring.
#[derive(Clone)]
pub(crate) struct Metered<'a> {
    weight: Weight,
    meter: Option<&'a Meter>,
}

impl Metered<'_> {
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.weight.bits() as usize / 8
    }

    fn combine(&self, other: &Self, operation: Operation) -> Self {
        match (self.meter, other.meter) {
            (Some(meter), Some(_)) => meter.apply(operation, &self.weight, &other.weight),
            (Some(meter), None) | (None, Some(meter)) => {
                meter.apply(operation, &meter.read(self), &meter.read(other))
            }
            (None, None) => {
                let weight = operation(Weighting::Count, &self.weight, &other.weight);
                Self { weight, meter: None }
            }
        }
    }
}

impl Semiring for Metered<'_> {
    fn zero() -> Self {
        Self { weight: 0.into(), meter: None }
    }
    fn one() -> Self {
        Self { weight: 1.into(), meter: None }
    }
    fn is_zero(&self) -> bool {
        self.meter.map_or(Weighting::Count, |meter| meter.weighting).is_zero(&self.weight)
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, Weighting::plus)
    }
    fn times(&self, other: &Self) -> Self {
        // A run multiplies by the closure of no cycle at each step.
        if let (Some(meter), None) = (self.meter, other.meter)
            && other.weight == 1.into()
            && meter.spend(OPERATION + self.weight.bits() / 64)
        {
            return self.clone();
        }
        self.combine(other, Weighting::times)
    }
}

impl StarSemiring for Metered<'_> {
    fn geometric_sum(&self) -> Self {
        self.combine(self, |weighting, cycle, _| weighting.star(cycle))
    }
}
