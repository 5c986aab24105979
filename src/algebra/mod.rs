//! Regular algebra: semirings, the one [`Matrix`] over them, and the standard instances.
//!
//! | Instance | Sum | Product | Closure | A matrix of them gives |
//! |-|-|-|-|-|
//! | `bool` | or | and | yes | reachability |
//! | [`Words`] | union | concatenation | no | a finite-state machine |
//! | [`Regex`] | `+` | `·` | yes | an expression for every path |
//! | [`FiniteRelation`] | union | composition | yes | a dual-state machine, tabulated |
//! | [`Relation`] | union | composition | yes | a dual-state machine on any Rust type |
//! | [`MinPlus`] | minimum | addition | yes | shortest paths |
//! | [`Count`] | addition | multiplication | no | numbers of paths |
//!
//! A weighted automaton's semiring is chosen at run time: a [`Weighting`] of exact [`Weight`]s.
//!
//! A semiring of your own needs one `impl`:
//!
//! ```
//! use matrix_code::algebra::{Matrix, Semiring};
//!
//! /// The width of the narrowest point on the widest path.
//! #[derive(Clone, Debug, PartialEq)]
//! struct Width(u32);
//!
//! impl Semiring for Width {
//!     fn zero() -> Self { Width(0) }
//!     fn one() -> Self { Width(u32::MAX) }
//!     fn is_zero(&self) -> bool { self.0 == 0 }
//!     fn plus(&self, other: &Self) -> Self { Width(self.0.max(other.0)) }
//!     fn times(&self, other: &Self) -> Self { Width(self.0.min(other.0)) }
//! }
//!
//! let roads = Matrix::from_cells(3, [(0, 1, Width(7)), (1, 2, Width(4))]);
//! assert_eq!(roads.power(2).get(0, 2), Some(&Width(4)));
//! ```

pub(crate) mod bits;
mod char_list;
pub(crate) mod chars;
mod distances;
pub(crate) mod elimination;
mod finite_relation;
mod matrix;
pub(crate) mod metered;
pub(crate) mod notation;
mod numbers;
mod reach;
mod regex;
mod relation;
mod row;
mod semiring;
pub(crate) mod tidy;
mod weight;
mod weighting;
pub(crate) mod words;

pub use chars::CharSet;
pub use finite_relation::FiniteRelation;
pub use matrix::Matrix;
pub use numbers::{Count, MinPlus};
pub use regex::{Regex, Shape};
pub use relation::Relation;
pub use semiring::{KleeneAlgebra, Ordered, Semiring, StarSemiring};
pub use weight::Weight;
pub use weighting::Weighting;
pub use words::Words;
