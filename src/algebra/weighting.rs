//! The semirings of weights that a file can name.

use std::fmt;

use super::Weight;
use super::weight::Fraction;

/// A way to combine [`Weight`]s: a semiring with a closure, chosen at run time.
///
/// ```
/// use matrix_code::algebra::{Weight, Weighting};
///
/// let half: Weight = "1/2".parse()?;
/// assert_eq!(Weighting::Probability.star(&half), Weight::from(2));
/// assert_eq!(Weighting::Tropical.star(&Weight::from(-1)), Weight::NEG_INFINITY);
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Weighting {
    /// The natural numbers and ∞, with + and ×. Here 0 × ∞ = 0.
    Count,
    /// The fractions from 0 up and ∞, with the same + and ×.
    Probability,
    /// All fractions, ∞ and −∞, with min and +. Here ∞ is "no path", so ∞ + −∞ = ∞.
    Tropical,
}

impl Weighting {
    pub(crate) const ALL: [Self; 3] = [Self::Count, Self::Probability, Self::Tropical];

    /// The word that follows `over` in a file.
    pub fn name(self) -> &'static str {
        ["count", "probability", "tropical"][self as usize]
    }

    /// Whether `weight` is in the semiring. The operations are meant only for those that are.
    pub fn contains(self, weight: &Weight) -> bool {
        match self {
            Self::Count => !weight.is_fractional() && *weight >= 0.into(),
            Self::Probability => *weight >= 0.into(),
            Self::Tropical => true,
        }
    }

    /// The weight of no path.
    pub fn zero(self) -> Weight {
        if self == Self::Tropical { Weight::INFINITY } else { 0.into() }
    }

    /// The weight of the empty path.
    pub fn one(self) -> Weight {
        i64::from(self != Self::Tropical).into()
    }

    pub(crate) fn is_zero(self, weight: &Weight) -> bool {
        if self == Self::Tropical { *weight == Weight::INFINITY } else { weight.is_nought() }
    }

    /// The weight of either of two paths.
    pub fn plus(self, a: &Weight, b: &Weight) -> Weight {
        match (self, a.fraction().zip(b.fraction())) {
            (Self::Tropical, _) => a.min(b).clone(),
            (_, Some((a, b))) => sum(a, b),
            (_, None) => Weight::INFINITY,
        }
    }

    /// The weight of one path and then another.
    pub fn times(self, a: &Weight, b: &Weight) -> Weight {
        match (self, a.fraction().zip(b.fraction())) {
            _ if self.is_zero(a) || self.is_zero(b) => self.zero(),
            (Self::Tropical, Some((a, b))) => sum(a, b),
            (Self::Tropical, None) => Weight::NEG_INFINITY,
            (_, Some((a, b))) => product(a, b),
            (_, None) => Weight::INFINITY,
        }
    }

    /// The weight of any number of rounds of a cycle.
    pub fn star(self, cycle: &Weight) -> Weight {
        match (self, cycle.fraction()) {
            (Self::Tropical, _) if *cycle < 0.into() => Weight::NEG_INFINITY,
            (Self::Tropical, _) => self.one(),
            (_, Some(part)) if part.numer() < part.denom() => {
                Weight::of(Fraction::new_raw(part.denom().clone(), part.denom() - part.numer()))
            }
            _ => Weight::INFINITY,
        }
    }
}

/// Whole numbers skip the search for a common divisor, which takes quadratic time.
fn are_whole(a: &Fraction, b: &Fraction) -> bool {
    a.is_integer() && b.is_integer()
}

fn sum(a: &Fraction, b: &Fraction) -> Weight {
    Weight::of(if are_whole(a, b) { (a.numer() + b.numer()).into() } else { a + b })
}

fn product(a: &Fraction, b: &Fraction) -> Weight {
    Weight::of(if are_whole(a, b) { (a.numer() * b.numer()).into() } else { a * b })
}

impl fmt::Display for Weighting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
