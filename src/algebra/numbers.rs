//! Semirings of numbers: lengths of shortest paths, and counts of paths.

use std::fmt;

use num_bigint::BigUint;

use super::semiring::operators;
use super::{KleeneAlgebra, Matrix, Ordered, Semiring};

/// A distance: the sum takes the shorter, and the product adds.
///
/// Zero is "no path" and one is the distance 0. Distances stop growing at [`MinPlus::MAX`], so a
/// long path never turns into no path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MinPlus(pub(super) u64);

impl MinPlus {
    /// The greatest finite distance.
    pub const MAX: u64 = u64::MAX - 1;

    /// A finite distance.
    pub fn new(distance: u64) -> Self {
        Self(distance.min(Self::MAX))
    }

    /// The distance, if there is a path.
    pub fn distance(self) -> Option<u64> {
        (!self.is_zero()).then_some(self.0)
    }
}

impl Semiring for MinPlus {
    fn zero() -> Self {
        Self(u64::MAX)
    }
    fn one() -> Self {
        Self(0)
    }
    fn is_zero(&self) -> bool {
        self.0 == u64::MAX
    }
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.min(other.0))
    }
    fn times(&self, other: &Self) -> Self {
        match (self.distance(), other.distance()) {
            (Some(a), Some(b)) => Self::new(a.saturating_add(b)),
            _ => Self::zero(),
        }
    }
}

impl KleeneAlgebra for MinPlus {
    fn star(&self) -> Self {
        Self::one()
    }
    fn matrix_closure(matrix: &Matrix<Self>) -> Matrix<Self> {
        super::distances::closure(matrix)
    }
}

impl Ordered for MinPlus {
    fn is_below(&self, other: &Self) -> bool {
        self.0 >= other.0
    }
}

impl fmt::Display for MinPlus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.distance() {
            Some(distance) => distance.fmt(f),
            None => f.pad("∞"),
        }
    }
}

/// A natural number of any size. It has no closure: a cycle makes endlessly many paths.
///
/// ```compile_fail
/// use matrix_code::algebra::{Count, Matrix};
/// Matrix::<Count>::identity(2).closure();
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl From<u64> for Count {
    fn from(number: u64) -> Self {
        Self(number.into())
    }
}

impl Semiring for Count {
    fn zero() -> Self {
        Self(BigUint::ZERO)
    }
    fn one() -> Self {
        1.into()
    }
    fn is_zero(&self) -> bool {
        self.0 == BigUint::ZERO
    }
    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }
    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }
}

impl Ordered for Count {
    fn is_below(&self, other: &Self) -> bool {
        self <= other
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

operators!(MinPlus);
operators!(Count);
