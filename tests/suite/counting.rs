//! Semirings in which E + E is not E.

use fastrand::Rng;
use matrix_code::algebra::{Count, Matrix, Regex, Semiring, StarSemiring};

use crate::random;
use crate::support::{Case, property};

#[derive(Clone, Copy, Debug)]
struct Chance(f64);

impl Semiring for Chance {
    fn zero() -> Self {
        Self(0.0)
    }
    fn one() -> Self {
        Self(1.0)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl StarSemiring for Chance {
    fn geometric_sum(&self) -> Self {
        Self(1.0 / (1.0 - self.0))
    }
}

#[test]
fn the_closure_counts_each_path_once() {
    property(100, |Case(mut rng)| {
        let size = rng.usize(1..5);
        let matrix = random::matrix(&mut rng, size, 6, |rng| Chance(rng.f64() / 8.0));
        let identity = Matrix::identity(size);
        let series = (0..120).fold(identity.clone(), |sum, _| &identity + &(&matrix * &sum));
        let closure = matrix.closure();
        for (from, to) in itertools::iproduct!(0..size, 0..size) {
            let value = |matrix: &Matrix<Chance>| matrix.get(from, to).map_or(0.0, |cell| cell.0);
            assert!((value(&closure) - value(&series)).abs() < 1e-9);
            assert!((matrix.closure_at(from, to).0 - value(&series)).abs() < 1e-9);
        }
    });
}

/// An expression, and its value with each atom read as its number.
fn finite(rng: &mut Rng, depth: u8) -> (Regex<u64>, Count) {
    if depth == 0 {
        return match rng.u64(..4) {
            0 => (Regex::zero(), Count::zero()),
            1 => (Regex::one(), Count::one()),
            atom => (Regex::atom(atom), atom.into()),
        };
    }
    let [(left, a), (right, b)] = [(); 2].map(|()| {
        let depth = rng.u8(..depth);
        finite(rng, depth)
    });
    if rng.u8(..3) > 0 { (left + right, a + b) } else { (left * right, a * b) }
}

#[test]
fn a_repeated_term_is_counted_where_the_semiring_may_count_it() {
    let twice = Regex::atom('h') + Regex::atom('h');
    assert_eq!(twice, Regex::atom('h'));
    assert_eq!(twice.evaluate_finite(|_| Chance(0.5)).unwrap().0, 1.0);
    property(2_000, |Case(mut rng)| {
        let (expression, value) = finite(&mut rng, 6);
        assert_eq!(expression.evaluate_finite(|&atom| Count::from(atom)), Some(value));
    });
}
