//! The clock. WebAssembly has none, so there no time passes, and budgets alone end a search.

use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub(crate) struct Stopwatch(Option<Instant>);

impl Stopwatch {
    pub fn start() -> Self {
        Self(if cfg!(target_family = "wasm") { None } else { Some(Instant::now()) })
    }

    pub fn elapsed(self) -> Duration {
        self.0.map_or(Duration::ZERO, |began| began.elapsed())
    }

    pub fn seconds(self) -> f64 {
        self.elapsed().as_secs_f64()
    }
}

/// A moment by which some work is to end.
#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    since: Stopwatch,
    allowed: Duration,
}

impl Deadline {
    pub fn after(allowed: Duration) -> Self {
        Self { since: Stopwatch::start(), allowed }
    }

    pub fn left(self) -> Duration {
        self.allowed.saturating_sub(self.since.elapsed())
    }

    pub fn has_passed(self) -> bool {
        self.left().is_zero()
    }
}
