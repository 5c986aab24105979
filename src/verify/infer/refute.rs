//! Runs from valid inputs that break a claim.

use crate::host::Deadline;
use crate::verify::Goal;
use crate::verify::prove::Prover;
use crate::{Program, Result};

/// The goal that a run from a small input refutes.
pub(super) fn by_testing(_: &Program, _: Deadline) -> Option<Goal> {
    None
}

/// The goal that a run refutes, from an input that a solver finds.
pub(super) fn by_solver(_: &Program, _: &Prover, _: Deadline) -> Result<Option<Goal>> {
    Ok(None)
}
