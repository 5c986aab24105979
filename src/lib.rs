//! Automata, grammars, Turing machines and verified programs, as matrices over a Kleene algebra.
//!
//! A machine is a square matrix δ, and it means δ\*\[S,H\]: the sum of all paths from its start to
//! its halt. This is the recogniser of decimal numerals from M. H. van Emden's *Matrix Code*:
//!
//! ```
//! use matrix_code::{Fsm, algebra::Words};
//!
//! let sign = Words::from('+') + Words::from('-');
//! let decimal = Fsm::builder("decimal")
//!     .cell("S", "A", sign + Words::nil())
//!     .cell("A", "B", '0'..='9')
//!     .cell("B", "B", '0'..='9')
//!     .cell("B", "H", Words::nil())
//!     .build()?;
//!
//! assert!(decimal.accepts("-123") && !decimal.accepts("1-"));
//! # Ok::<(), matrix_code::Error>(())
//! ```
//!
//! The kinds of machine differ only in what a cell holds:
//!
//! | Machine | A cell holds |
//! |-|-|
//! | [`Machine<T>`] | a value of any [semiring](algebra) |
//! | [`Fsm`] | a finite set of words |
//! | [`Weighted`] | words with weights |
//! | [`Dsm<D>`] | a relation on your type `D` |
//! | [`Pda`] | moves that read, pop and push |
//! | [`Transducer`] | moves that read and write |
//! | [`Turing`] | rules on tapes |
//! | [`Program`] | guards and assignments |
//!
//! [`formats`] reads and writes them, and [`render`] shows them. [`kind`] lets you add a kind, and
//! [`commands`] has all that the command line does, as values. Every run and search takes a
//! [`Budget`], and one that runs out says so and never says "no".

pub mod algebra;
mod any;
mod budget;
pub mod code;
pub mod commands;
pub mod dsm;
mod error;
pub mod formats;
pub mod fsm;
pub mod grade;
pub mod grammar;
mod host;
pub mod kind;
mod law;
mod limits;
mod machine;
pub mod pda;
mod program;
pub mod render;
mod signs;
mod stack;
mod text;
pub mod transducer;
mod translate;
pub mod turing;
mod verify;
pub mod weighted;
pub mod workbench;
pub mod working;

pub use any::AnyMachine;
pub use budget::{Budget, Exhausted, Repeat};
pub use dsm::Dsm;
pub use error::{Diagnostic, Error, Result};
pub use fsm::Fsm;
pub use grammar::Grammar;
pub use law::Law;
pub use machine::{
    Builder, Configuration, Difference, Machine, MarkedState, NormalForm, Outcome, Run, StateId,
};
pub use pda::Pda;
pub use program::Program;
pub use transducer::Transducer;
pub use turing::Turing;
pub use weighted::Weighted;
