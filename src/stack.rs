//! Recursion on input whose depth the user controls.

/// Runs `work`, on a fresh piece of stack if this one is nearly used up. Every function that
/// recurses on an expression calls it, so depth costs memory and never overflows the stack.
#[inline]
pub(crate) fn deep<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 4 << 20, work)
}
