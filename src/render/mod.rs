//! Tables and diagrams, written once for every kind of machine.
//!
//! ```
//! use matrix_code::{Fsm, render::{Diagram, Table}};
//!
//! let bit: Fsm = "fsm bit\nS -> H: 0 | 1".parse()?;
//! assert_eq!(Table::of(bit.machine()).cells, [["0 | 1"]]);
//! assert!(Diagram::of(bit.machine()).to_dot().starts_with("digraph"));
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod any;
mod diagram;
mod dot;
pub(crate) mod escape;
mod latex;
mod layout;
mod markup;
mod page;
mod space_time;
mod subscripts;
mod svg;
mod table;
mod tikz;
mod transitions;
mod tree;
mod walk;

pub use diagram::Diagram;
pub use layout::LayoutStyle;
pub use markup::Markup;
pub(crate) use page::{PLAYER_SCRIPT, PLAYER_STYLE, script_of};
pub use space_time::SpaceTime;
pub use table::Table;
pub(crate) use table::layout as table_layout;
pub use walk::Walk;

pub use crate::machine::{Cell, View};
