//! Dual-state machines: a control state, and a data state of any type.
//!
//! ```
//! use matrix_code::{Budget, Dsm, algebra::Relation};
//!
//! let gcd: Dsm<(u32, u32)> = Dsm::builder("gcd")
//!     .cell("S", "A", Relation::guard("x > 0", |&(x, _)| x > 0))
//!     .cell("A", "A", Relation::guard("y > 0", |&(_, y)| y > 0)
//!         .then(Relation::statement("x, y = y, x % y", |d: &mut (u32, u32)| *d = (d.1, d.0 % d.1))))
//!     .cell("A", "H", Relation::guard("y == 0", |&(_, y)| y == 0))
//!     .build();
//! assert_eq!(gcd.run((12, 18), Budget::default()).data, (6, 0));
//! assert_eq!(gcd.meaning().outputs(&(12, 18), Budget::default())?, [(6, 0)]);
//! # Ok::<(), matrix_code::Exhausted>(())
//! ```

mod hoare;

use std::hash::Hash;

pub use hoare::{BrokenCell, BrokenTriple};

use crate::algebra::Relation;
use crate::{Budget, Configuration, Exhausted, Machine, Run};

/// A machine whose cells are relations on `D`. Its [meaning](Machine::meaning) is the relation
/// that it computes.
pub type Dsm<D> = Machine<Relation<D>>;

impl<D: Clone + Eq + Hash> Dsm<D> {
    /// A shortest successful computation from `data`, or the reason why none was found.
    ///
    /// Choices are explored breadth first. Before the first choice, memory is constant.
    pub fn run(&self, data: D, budget: Budget) -> Run<D> {
        let first = Run::at(self.start(), data);
        self.search(first, budget, |_, cell: &Relation<D>, data: &D| cell.outputs(data, budget))
    }

    /// Every segment of `length` transitions from `first`, counting those of a fresh S or H.
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn segments(
        &self,
        first: Configuration<D>,
        length: usize,
        budget: Budget,
    ) -> Result<Vec<Vec<Configuration<D>>>, Exhausted> {
        self.segments_with(first, length, budget, |_, cell: &Relation<D>, data: &D| {
            cell.outputs(data, budget)
        })
    }
}

impl<D: Clone> Dsm<D> {
    /// Every complete computation from `data`, successful or failed, shortest first. If the budget
    /// runs out, the last item says so.
    ///
    /// This never compares data states, so it suits any type. A cell that gives one output in two
    /// ways makes two computations.
    pub fn computations(&self, data: D, budget: Budget) -> impl Iterator<Item = Run<D>> {
        self.computations_with(data, budget, move |_, cell: &Relation<D>, data: &D| {
            cell.search(data.clone(), budget, |_, _| true)
        })
    }
}
