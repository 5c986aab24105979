//! The square matrix that every kind of machine holds.

use std::fmt;

use super::row::MatrixRow;
use super::semiring::by_squaring;
use super::{Ordered, Semiring};

/// A square matrix over a semiring, indexed `[from, to]`.
///
/// Only non-zero cells take space, so a million states with a few arcs each is a small matrix.
///
/// ```
/// use matrix_code::algebra::{Matrix, MinPlus};
///
/// let km = MinPlus::new;
/// let roads = Matrix::from_cells(3, [(0, 1, km(2)), (1, 2, km(3)), (0, 2, km(9))]);
/// assert_eq!(roads.closure().get(0, 2), Some(&km(5)));
/// ```
///
/// # Panics
///
/// As with a slice, on an index out of range; and where two sizes must agree and do not.
#[derive(Clone)]
pub struct Matrix<T> {
    pub(super) rows: Vec<MatrixRow<T>>,
}

impl<T> Matrix<T> {
    /// The matrix whose cells are all empty.
    pub fn zero(size: usize) -> Self {
        assert!(u32::try_from(size).is_ok(), "a matrix has fewer than 2^32 states");
        Self { rows: (0..size).map(|_| MatrixRow::default()).collect() }
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The cell `[from, to]`, unless it is zero.
    pub fn get(&self, from: usize, to: usize) -> Option<&T> {
        self.check(to);
        self.rows[from].get(to)
    }

    /// The non-zero cells that leave `from`, as `(to, value)`, by rising `to`.
    pub fn cells_from(&self, from: usize) -> impl Iterator<Item = (usize, &T)> {
        self.rows[from].iter()
    }

    /// Every non-zero cell, as `(from, to, value)`, by `from` and then by `to`.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        (0..self.size())
            .flat_map(|from| self.cells_from(from).map(move |(to, value)| (from, to, value)))
    }

    /// The same matrix read in another semiring. `read` sees only the non-zero cells.
    pub fn map<U: Semiring>(&self, mut read: impl FnMut(&T) -> U) -> Matrix<U> {
        let map_row =
            |row: &MatrixRow<T>| MatrixRow::from_sorted(row.iter().map(|(to, v)| (to, read(v))));
        Matrix { rows: self.rows.iter().map(map_row).collect() }
    }

    /// The same cells with other values, which need not be of a semiring.
    pub(crate) fn map_cells<U>(&self, mut read: impl FnMut(usize, usize, &T) -> U) -> Matrix<U> {
        let row = |from| {
            let cells = self.cells_from(from).map(|(to, value)| (to as u32, read(from, to, value)));
            MatrixRow::Listed(cells.collect())
        };
        Matrix { rows: (0..self.size()).map(row).collect() }
    }

    pub(super) fn check(&self, state: usize) {
        assert!(state < self.size(), "no state {state} in a matrix of size {}", self.size());
    }

    fn check_size(&self, size: usize) {
        assert_eq!(self.size(), size, "the sizes differ");
    }
}

impl<T: Semiring> Matrix<T> {
    /// One on the diagonal, zero elsewhere.
    pub fn identity(size: usize) -> Self {
        Self::from_cells(size, (0..size).map(|state| (state, state, T::one())))
    }

    /// From `(from, to, value)` in any order. Values for the same pair are summed.
    pub fn from_cells(size: usize, cells: impl IntoIterator<Item = (usize, usize, T)>) -> Self {
        let mut matrix = Self::zero(size);
        let mut terms: Vec<Vec<(u32, T)>> = vec![Vec::new(); size];
        for (from, to, value) in cells {
            matrix.check(to);
            if terms[from].is_empty() {
                terms[from].reserve_exact(1);
            }
            terms[from].push((to as u32, value));
        }
        matrix.rows = terms.into_iter().map(MatrixRow::from_terms).collect();
        matrix
    }

    /// Replaces the cell `[from, to]`.
    pub fn set(&mut self, from: usize, to: usize, value: T) {
        self.check(to);
        self.rows[from].set(to, value);
    }

    /// The sum, cell by cell.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        self.check_size(other.size());
        let mut sum = self.clone();
        for (row, more) in sum.rows.iter_mut().zip(&other.rows) {
            row.add(more.iter().map(|(to, value)| (to, value.clone())), |_| {});
        }
        sum
    }

    /// The product: `[i, k]` is the sum over `j` of `self[i, j]` times `other[j, k]`.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.check_size(other.size());
        T::matrix_product(self, other).unwrap_or_else(|| Self {
            rows: self.rows.iter().map(|row| other.after(row.iter())).collect(),
        })
    }

    /// The product of `n` copies, which describes the paths of exactly `n` steps.
    #[must_use]
    pub fn power(&self, n: u64) -> Self {
        by_squaring(self, n, Self::identity(self.size()), Self::times)
    }

    /// The row vector `vector` times this matrix.
    pub fn apply(&self, vector: &[T]) -> Vec<T> {
        self.check_size(vector.len());
        let mut product = vec![T::zero(); self.size()];
        for (from, factor) in vector.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            for (to, value) in self.cells_from(from) {
                product[to] = product[to].plus(&factor.times(value));
            }
        }
        product
    }

    fn after<'a>(&'a self, row: impl Iterator<Item = (usize, &'a T)>) -> MatrixRow<T> {
        let terms = row.flat_map(|(via, first)| {
            self.cells_from(via).map(move |(to, second)| (to as u32, first.times(second)))
        });
        MatrixRow::from_terms(terms.collect())
    }
}

impl<T: Ordered> Matrix<T> {
    /// Whether each cell is below the same cell of `other`.
    pub fn is_below(&self, other: &Self) -> bool {
        self.check_size(other.size());
        let zero = T::zero();
        self.cells().all(|(from, to, value)| value.is_below(other.get(from, to).unwrap_or(&zero)))
    }
}

impl<T: PartialEq> PartialEq for Matrix<T> {
    fn eq(&self, other: &Self) -> bool {
        self.size() == other.size() && self.cells().eq(other.cells())
    }
}

impl<T: Eq> Eq for Matrix<T> {}

impl<T: fmt::Debug> fmt::Debug for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Matrix({}) ", self.size())?;
        f.debug_map().entries(self.cells().map(|(from, to, value)| ((from, to), value))).finish()
    }
}

impl<T: Semiring> std::ops::Add for &Matrix<T> {
    type Output = Matrix<T>;
    fn add(self, other: Self) -> Matrix<T> {
        self.plus(other)
    }
}

impl<T: Semiring> std::ops::Mul for &Matrix<T> {
    type Output = Matrix<T>;
    fn mul(self, other: Self) -> Matrix<T> {
        self.times(other)
    }
}
