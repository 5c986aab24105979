//! The table and the diagram of a machine of any kind, with its powers and its closure.

use std::hash::Hash;

use super::{Cell, Diagram, Table};
use crate::algebra::tidy::Tidy;
use crate::algebra::{KleeneAlgebra, Regex, Semiring, Words};
use crate::fsm::syntax::practical_text;
use crate::{AnyMachine, Error, Machine, Result, limits};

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

impl AnyMachine {
    /// The matrix in the paper's layout. The cells of a power or a closure are expressions.
    ///
    /// # Errors
    ///
    /// If the table would be too large to read.
    pub fn table(&self, view: View) -> Result<Table> {
        let most =
            if view == View::Matrix { limits::TABLE_STATES } else { limits::SYMBOLIC_STATES };
        self.check_size(most, "shown as this matrix")?;
        match (self, view) {
            (Self::Fsm(fsm), View::Matrix) => Ok(Table::of(fsm.machine())),
            (Self::Fsm(fsm), _) => symbolic(&fsm.machine().map(Words::to_regex), view, |cell| {
                if cell.is_one() {
                    "ε".into()
                } else {
                    practical_text(&cell.with_merged_classes())
                }
            }),
            (Self::Turing(turing), View::Matrix) => Ok(Table::of(turing.machine())),
            (Self::Turing(turing), _) => symbolic(&turing.live_machine(), view, Cell::label),
            (Self::Code(program), View::Matrix) => Ok(Table::of(program.machine())),
            (Self::Code(program), _) => symbolic(program.machine(), view, Cell::label),
        }
    }

    /// The machine as its author wrote it.
    ///
    /// # Errors
    ///
    /// If it is too large to draw.
    pub fn diagram(&self) -> Result<Diagram> {
        self.check_size(limits::TABLE_STATES, "drawn")?;
        Ok(match self {
            Self::Fsm(fsm) => Diagram::of(fsm.machine()),
            Self::Turing(turing) => Diagram::of(turing.machine()),
            Self::Code(program) => Diagram::of(program.machine()),
        })
    }

    fn check_size(&self, most: usize, verb: &str) -> Result<()> {
        match self.state_count() {
            states if states > most => Err(Error::TooLarge(format!(
                "a machine of {states} states is too large to be {verb}: the limit is {most}; \
                 `minimize` may shrink it, `show --summary` describes it, and `convert` lists its cells"
            ))),
            _ => Ok(()),
        }
    }
}

fn symbolic<A: Eq + Hash>(
    machine: &Machine<Regex<A>>,
    view: View,
    label: impl Fn(&Regex<A>) -> String,
) -> Result<Table> {
    let capped = machine.map(|cell| Capped(Some(cell.clone())));
    let result = match view {
        View::Power(n) => capped.power(n),
        _ => capped.closure(),
    };
    if result.matrix().cells().any(|(_, _, cell)| cell.0.is_none()) {
        return Err(Error::TooLarge(format!(
            "a cell would pass the limit of {} symbols; try a lower power or a smaller machine, \
             or `regex` for δ*[S,H] alone",
            limits::CELL_WIDTH
        )));
    }
    Ok(Table::labelled(&result, |_| true, |cell| cell.0.as_ref().map(&label).unwrap_or_default()))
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
