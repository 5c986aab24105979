//! What the ways to leap have in common. They know symbols only by their codes, the blank's being 0.

/// What the only rule for a state and a symbol does.
#[derive(Clone, Copy)]
pub struct CodedRule {
    pub next: u32,
    pub write: u8,
    pub offset: i8,
}

/// Gives the rule for a state and a symbol, if there is exactly one.
pub type Lookup<'a> = &'a dyn Fn(u32, u8) -> Option<CodedRule>;

/// The configuration that a leap starts from.
pub struct Takeoff {
    pub state: u32,
    pub steps: u64,
    pub codes: Vec<u8>,
    /// An index of `codes`.
    pub head: usize,
}

/// The configuration that a leap has reached. Its square 0 is the one that the head started on.
pub struct Landing {
    pub state: u32,
    pub steps: u64,
    pub head: i64,
    /// From left to right: a first square, some codes, and how often they repeat.
    pub marked: Vec<(i64, Vec<u8>, u64)>,
}

/// Why a leap cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A few steps on, the run halts, uses up its budget or meets a choice.
    Ending,
    /// A few steps on, it starts to repeat in place.
    Repeating,
    /// The head is as far out as squares are numbered.
    Edge,
    /// This way to leap does not suit the run.
    Unsuited,
}

/// One way to leap. Work is time, counted in macro steps.
pub trait Entrant {
    /// Goes on for about so much `work`, and to `most` steps in all at the furthest.
    fn advance(&mut self, work: u64, most: u64) -> Result<(), Obstacle>;

    /// The steps of the run so far, and the work that this entrant has spent.
    fn progress(&self) -> (u64, u64);

    fn landing(&self) -> Landing;
}
