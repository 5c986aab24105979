//! Which halting states accept.

/// Formats with no final states of their own say by a halting state's name whether it accepts.
pub(super) fn rejects(state: &str) -> bool {
    state.to_lowercase().contains("reject")
}
