//! Matrix Code: a program as a matrix whose cells are guards and statements.
//!
//! ```
//! use matrix_code::code::{Language, Program, Value};
//! use matrix_code::Budget;
//!
//! let program: Program = "
//!     code triangle(int n, out int sum)
//!     int i = 0
//!     S -> A: sum = 0
//!     A -> A: i < n; i++; sum += i
//!     A -> H: i >= n
//! ".parse()?;
//!
//! let data = program.inputs([("n", Value::Int(4))])?;
//! assert_eq!(program.run(data, Budget::default()).run.data.get("sum"), Some(Value::Int(10)));
//! assert!(program.translate(Language::C, None)?.text.contains("bool triangle(int64_t n, int64_t *sum)"));
//! # Ok::<(), matrix_code::Error>(())
//! ```

pub use crate::program::{Alternative, Data, Execution, Program, Stop, Value};
pub use crate::translate::Language;
pub use crate::verify::{
    Counterexample, Goal, GoalKind, Inference, Solver, Status, Verdict, Verification, Verifier,
};
