//! The closure of a matrix, by routing paths around one state at a time.
//!
//! It is Gauss–Jordan elimination with E\* in the place of 1/(1 − E). Only non-zero cells are
//! touched, so the cost follows the cells that fill in: n³ operations at worst.

use super::row::MatrixRow;
use super::{Matrix, StarSemiring};

impl<T: StarSemiring> Matrix<T> {
    /// δ\* = I + δ + δ² + …, which describes the paths of any length.
    #[must_use]
    pub fn closure(&self) -> Self {
        T::matrix_geometric_sum(self)
    }

    /// The closure by the one algorithm that counts each path once. It defines what
    /// [`closure`](Self::closure) returns.
    #[must_use]
    pub fn closure_by_elimination(&self) -> Self {
        let mut work = Elimination::new(self.clone());
        for state in 0..self.size() {
            work.pivot(state, true);
        }
        work.matrix
    }

    /// δ\*`[from, to]` alone. The other states are dropped as they are passed, so a sparse matrix
    /// stays sparse where its whole closure would not.
    pub fn closure_at(&self, from: usize, to: usize) -> T {
        self.check(from.max(to));
        let mut work = Elimination::new(self.clone());
        for state in (0..self.size()).filter(|&state| state != from && state != to) {
            work.eliminate(state);
        }
        work.pivot(from, true);
        if to != from {
            work.pivot(to, true);
        }
        work.matrix.get(from, to).cloned().unwrap_or_else(T::zero)
    }
}

/// A matrix on its way to its closure.
#[derive(Clone)]
pub(crate) struct Elimination<T> {
    pub matrix: Matrix<T>,
    /// For each state, those that have or once had a cell into it.
    sources: Vec<Vec<u32>>,
}

impl<T: StarSemiring> Elimination<T> {
    pub fn new(matrix: Matrix<T>) -> Self {
        let mut sources = vec![Vec::new(); matrix.size()];
        for (from, to, _) in matrix.cells() {
            sources[to].push(from as u32);
        }
        Self { matrix, sources }
    }

    /// The non-zero cells that enter `state`, as `(from, value)`.
    pub fn cells_into(&self, state: usize) -> impl Iterator<Item = (usize, &T)> {
        let sources = self.sources[state].iter().map(|&from| from as usize);
        sources.filter_map(move |from| Some((from, self.matrix.get(from, state)?)))
    }

    /// Removes `state`. The paths between the others stay as they were.
    pub fn eliminate(&mut self, state: usize) {
        self.pivot(state, false);
    }

    fn pivot(&mut self, state: usize, keep: bool) {
        let mut row = std::mem::take(&mut self.matrix.rows[state]);
        let star = row.take(state).map_or_else(T::one, |cycle| cycle.geometric_sum());
        let mut onward =
            MatrixRow::from_sorted(row.iter().map(|(to, value)| (to, star.times(value))));
        let mut sources = std::mem::take(&mut self.sources[state]);
        sources.sort_unstable();
        sources.dedup();
        for &from in &sources {
            let row = &mut self.matrix.rows[from as usize];
            let Some(into) = row.take(state) else { continue };
            let detours = onward.iter().map(|(to, value)| (to, into.times(value)));
            row.add(detours, |to| self.sources[to].push(from));
            if keep {
                row.set(state, into.times(&star));
            }
        }
        if keep {
            onward.set(state, star);
            self.matrix.rows[state] = onward;
        }
    }
}
