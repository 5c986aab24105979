//! The powers and the closure of a machine, with expressions for cells.

use std::hash::Hash;

use super::Machine;
use crate::algebra::tidy::Tidy;
use crate::algebra::{KleeneAlgebra, Regex, Semiring};
use crate::{Error, Result, limits};

/// Which matrix of a machine to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// δ.
    #[default]
    Matrix,
    /// δⁿ.
    Power(u64),
    /// δ\*.
    Star,
}

impl<A: Eq + Hash> Machine<Regex<A>> {
    /// The text of each cell of that matrix.
    pub(crate) fn paths(
        &self,
        view: View,
        label: impl Fn(&Regex<A>) -> String,
    ) -> Result<Machine<String>> {
        let capped = self.map(|cell| Capped(Some(cell.clone())));
        let result = match view {
            View::Matrix => capped,
            View::Power(n) => capped.power(n),
            View::Star => capped.closure(),
        };
        if result.matrix().cells().any(|(_, _, cell)| cell.0.is_none()) {
            return Err(Error::TooLarge(format!(
                "a cell would pass the limit of {} symbols; try a lower power or a smaller machine, \
                 or `regex` for δ*[S,H] alone",
                limits::CELL_WIDTH
            )));
        }
        Ok(result.map_cells(|_, cell| cell.0.as_ref().map(&label).unwrap_or_default()))
    }
}

/// An expression, or `None` once it is too long to print.
struct Capped<A>(Option<Regex<A>>);

impl<A> Clone for Capped<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A> Capped<A> {
    fn combine(&self, other: &Self, operation: fn(&Tidy<A>, &Tidy<A>) -> Tidy<A>) -> Self {
        let operands = self.0.clone().zip(other.0.clone());
        let result = operands.map(|(a, b)| operation(&Tidy(a), &Tidy(b)).0);
        Self(result.filter(|regex| regex.width() <= limits::CELL_WIDTH))
    }
}

impl<A: Eq + Hash> Semiring for Capped<A> {
    fn zero() -> Self {
        Self(Some(Regex::zero()))
    }
    fn one() -> Self {
        Self(Some(Regex::one()))
    }
    fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(Regex::is_zero)
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, Tidy::plus)
    }
    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            Self::zero()
        } else {
            self.combine(other, Tidy::times)
        }
    }
}

impl<A: Eq + Hash> KleeneAlgebra for Capped<A> {
    fn star(&self) -> Self {
        Self(self.0.clone().map(|regex| Tidy(regex).star().0))
    }
}
