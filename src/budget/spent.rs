//! How far long work has come, for another thread to show. No result depends on it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

static STATES: AtomicU64 = AtomicU64::new(0);
static STEPS: AtomicU64 = AtomicU64::new(0);

/// Takes the count that a construction or a run in this process has last given, with its unit:
/// "states" or "steps". It is `None` if none has given one since the last call.
pub fn work_so_far() -> Option<(u64, &'static str)> {
    let counts = [(STATES.swap(0, Relaxed), "states"), (STEPS.swap(0, Relaxed), "steps")];
    counts.into_iter().find(|&(count, _)| count > 0)
}

/// Most counts are passed over, so that threads do not contend for the one place.
#[inline]
pub(crate) fn note_states(states: usize) {
    if states.is_multiple_of(256) && states > 0 {
        STATES.store(states as u64, Relaxed);
    }
}

/// For a runner that calls at every step.
#[inline]
pub(crate) fn note_step(steps: u64) {
    if steps.is_multiple_of(4096) && steps > 0 {
        note_steps(steps);
    }
}

/// For a runner that calls now and then.
pub(crate) fn note_steps(steps: u64) {
    STEPS.store(steps, Relaxed);
}
