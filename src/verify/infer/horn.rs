//! Conditions from a solver of Horn clauses.

use crate::host::Deadline;
use crate::program::expr::Expr;
use crate::verify::prove::Prover;
use crate::{Program, Result};

/// For each state, conjuncts to add to its condition so that every triple and safety goal holds.
pub(super) fn conditions(_: &Program, _: &Prover, _: Deadline) -> Result<Option<Vec<Vec<Expr>>>> {
    Ok(None)
}
