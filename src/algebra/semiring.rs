//! The operations that a cell of a matrix must have, and the Booleans as their first instance.

use super::Matrix;

/// A sum and a product: the sum is associative and commutative with unit [`zero`](Self::zero);
/// the product is associative with unit [`one`](Self::one), distributes over the sum on both
/// sides, and gives zero when either factor is zero.
pub trait Semiring: Clone {
    /// The empty cell.
    fn zero() -> Self;
    /// The identity cell.
    fn one() -> Self;
    /// Whether a matrix may leave this value out.
    fn is_zero(&self) -> bool;
    /// Either this or `other`.
    #[must_use]
    fn plus(&self, other: &Self) -> Self;
    /// This, then `other`.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// The product of `n` copies; one for `n = 0`.
    #[must_use]
    fn power(&self, n: u64) -> Self {
        by_squaring(self, n, Self::one(), Self::times)
    }

    /// The product of two matrices of one size, if this semiring has a faster way than the
    /// definition. [`Matrix::times`] asks.
    fn matrix_product(_left: &Matrix<Self>, _right: &Matrix<Self>) -> Option<Matrix<Self>> {
        None
    }
}

/// A semiring with a closure E\* = 1 + E + E² + …, and no promise that E + E = E.
///
/// This is all that the closure of a matrix needs, so it serves counts and probabilities. Every
/// [`KleeneAlgebra`] is one.
///
/// ```
/// use matrix_code::algebra::{Matrix, Semiring, StarSemiring};
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Chance(f64);
///
/// impl Semiring for Chance {
///     fn zero() -> Self { Chance(0.0) }
///     fn one() -> Self { Chance(1.0) }
///     fn is_zero(&self) -> bool { self.0 == 0.0 }
///     fn plus(&self, other: &Self) -> Self { Chance(self.0 + other.0) }
///     fn times(&self, other: &Self) -> Self { Chance(self.0 * other.0) }
/// }
///
/// impl StarSemiring for Chance {
///     fn geometric_sum(&self) -> Self { Chance(1.0 / (1.0 - self.0)) }
/// }
///
/// // A coin that is tossed until it shows heads does so in the end.
/// let coin = Matrix::from_cells(2, [(0, 0, Chance(0.5)), (0, 1, Chance(0.5))]);
/// assert_eq!(coin.closure_at(0, 1), Chance(1.0));
/// ```
pub trait StarSemiring: Semiring {
    /// 1 + E + E² + …, which a Kleene algebra calls [`star`](KleeneAlgebra::star).
    #[must_use]
    fn geometric_sum(&self) -> Self;

    /// The same for a whole matrix, which [`Matrix::closure`] calls. Override it only with a faster
    /// way to the result of [`Matrix::closure_by_elimination`].
    fn matrix_geometric_sum(matrix: &Matrix<Self>) -> Matrix<Self> {
        matrix.closure_by_elimination()
    }
}

impl<T: KleeneAlgebra> StarSemiring for T {
    fn geometric_sum(&self) -> Self {
        self.star()
    }

    fn matrix_geometric_sum(matrix: &Matrix<Self>) -> Matrix<Self> {
        T::matrix_closure(matrix)
    }
}

/// A semiring with E + E = E and a closure E\* = 1 + E + E² + …, which satisfy Conway's laws.
pub trait KleeneAlgebra: Semiring {
    /// The closure.
    #[must_use]
    fn star(&self) -> Self;

    /// The closure of a whole matrix, which [`Matrix::closure`] calls. Override it only with a
    /// faster way to the result of [`Matrix::closure_by_elimination`].
    fn matrix_closure(matrix: &Matrix<Self>) -> Matrix<Self> {
        matrix.closure_by_elimination()
    }
}

/// A semiring that can decide its natural order: E ≤ F when E + G = F for some G.
///
/// For languages and relations that is inclusion.
pub trait Ordered: Semiring {
    /// Whether `self` ≤ `other`.
    fn is_below(&self, other: &Self) -> bool;
}

pub(super) fn by_squaring<T>(base: &T, n: u64, one: T, times: impl Fn(&T, &T) -> T) -> T {
    (0..u64::BITS - n.leading_zeros()).rev().fold(one, |power, bit| {
        let squared = times(&power, &power);
        if n >> bit & 1 == 1 { times(&squared, base) } else { squared }
    })
}

impl Semiring for bool {
    fn zero() -> Self {
        false
    }
    fn one() -> Self {
        true
    }
    fn is_zero(&self) -> bool {
        !self
    }
    fn plus(&self, other: &Self) -> Self {
        self | other
    }
    fn times(&self, other: &Self) -> Self {
        self & other
    }
    fn matrix_product(left: &Matrix<Self>, right: &Matrix<Self>) -> Option<Matrix<Self>> {
        Some(super::reach::product(left, right))
    }
}

impl KleeneAlgebra for bool {
    fn star(&self) -> Self {
        true
    }
    fn matrix_closure(matrix: &Matrix<Self>) -> Matrix<Self> {
        super::reach::closure(matrix)
    }
}

impl Ordered for bool {
    fn is_below(&self, other: &Self) -> bool {
        self <= other
    }
}

/// Gives a type `a + b` and `a * b` for its sum and product, as the paper writes them.
macro_rules! operators {
    ($type:ty $(, $parameter:ident: $($bound:tt)+)?) => {
        impl$(<$parameter: $($bound)+>)? std::ops::Add for $type {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                self.plus(&other)
            }
        }

        impl$(<$parameter: $($bound)+>)? std::ops::Mul for $type {
            type Output = Self;
            fn mul(self, other: Self) -> Self {
                self.times(&other)
            }
        }
    };
}
pub(super) use operators;
