//! A run of any kind of machine, with configurations that can be shown.

use itertools::Itertools;
use serde::Serialize;

use super::{Outcome, Run, StateId};

/// A data state as something that can be shown. Only [`strips`](Self::strips) is required.
pub trait Snapshot {
    /// The word, the tapes, the stack or the variables, as a page shows them.
    fn strips(&self) -> Vec<Strip>;

    /// The heading and the text of each column of a trace.
    fn row(&self) -> Vec<(String, String)> {
        self.strips().into_iter().map(|strip| (strip.name.clone(), strip.to_string())).collect()
    }

    /// The keys that it has in JSON.
    fn keys(&self) -> Keys {
        let strips = self.strips();
        strips.iter().fold(Keys::default(), |keys, strip| keys.with(&strip.name, strip.to_string()))
    }

    /// The lines that follow the verdict of a run that ends here.
    fn results(&self, _outcome: Outcome) -> Vec<String> {
        Vec::new()
    }

    /// What a machine that computes has made, which grading compares.
    fn output(&self) -> Option<String> {
        None
    }

    /// The states in which some computation is at this point, where all are followed at once.
    fn live(&self) -> Vec<StateId> {
        Vec::new()
    }
}

/// A row of squares: a word, a tape, a stack, an array or a single value.
///
/// It displays as its squares side by side, with the scanned one in brackets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strip {
    /// What it is, such as "tape".
    pub name: String,
    /// The text of each square that is shown.
    pub squares: Vec<String>,
    /// The number of the first of those.
    pub first: i64,
    /// The number of the scanned square, if there is a head.
    pub head: Option<i64>,
    /// Whether the squares before the head are used up.
    pub consumes: bool,
    /// Whether squares are left out on the left, and on the right.
    pub more: [bool; 2],
}

/// Squares on each side of a head that a strip holds.
pub(crate) const REACH: usize = 30;

impl Strip {
    /// All its squares, numbered from 0.
    pub fn new(name: &str, squares: impl IntoIterator<Item = impl ToString>) -> Self {
        let squares = squares.into_iter().map(|square| square.to_string()).collect();
        Self { name: name.into(), squares, ..Self::default() }
    }

    /// The same strip, with a head on that square.
    #[must_use]
    pub fn with_head(self, square: i64) -> Self {
        Self { head: Some(square), ..self }
    }

    /// The part of `word` round its next symbol, when `consumed` bytes of it have been read.
    pub fn of_word(word: &str, consumed: usize) -> Self {
        let (read, rest) = word.split_at(word.floor_char_boundary(consumed));
        let head = read.chars().count();
        let first = head.saturating_sub(REACH);
        let squares = read.chars().skip(first).chain(rest.chars().take(REACH));
        Self {
            first: first as i64,
            consumes: true,
            more: [first > 0, rest.chars().nth(REACH).is_some()],
            ..Self::new("word", squares).with_head(head as i64)
        }
    }

    pub(crate) fn get(&self, square: i64) -> Option<&String> {
        self.squares.get(usize::try_from(square - self.first).ok()?)
    }
}

impl std::fmt::Display for Strip {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let is_narrow = self.squares.iter().all(|square| square.chars().count() == 1);
        let mut squares = (self.first..).zip(&self.squares).map(|(number, square)| {
            if Some(number) == self.head { format!("[{square}]") } else { square.clone() }
        });
        let [before, after] = self.more.map(|is_cut| if is_cut { "…" } else { "" });
        write!(f, "{before}{}{after}", squares.join(if is_narrow { "" } else { " " }))
    }
}

/// Keys of a JSON object, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Keys(serde_json::Map<String, serde_json::Value>);

impl Keys {
    /// With one more key. A value that JSON cannot hold is null.
    #[must_use]
    pub fn with(mut self, key: &str, value: impl Serialize) -> Self {
        self.0.insert(key.into(), serde_json::to_value(value).unwrap_or_default());
        self
    }
}

/// A run on one input, with what its kind has to say about it.
#[non_exhaustive]
pub struct Trial<'a> {
    /// The outcome and the computation.
    pub run: Run<Box<dyn Snapshot + 'a>>,
    /// The word or the tape that was judged. A program's parameters are no such thing.
    pub word: Option<&'a str>,
    /// Why it failed, faulted or never halts.
    pub cause: Option<String>,
    /// Lines that follow the results.
    pub remarks: Vec<String>,
    /// The keys in JSON that belong to the whole run.
    pub keys: Keys,
    /// Whether the run is a derivation, whose states mean nothing to a reader.
    pub(crate) is_derivation: bool,
    /// The states of the path that a picture marks, where those of the trace are no path.
    pub(crate) route: Option<Vec<StateId>>,
}

/// The longest text that JSON repeats, in bytes.
pub(crate) const ECHOED: usize = 100_000;

impl<'a> Trial<'a> {
    /// The `run` on `word`, with `show` for each of its data states.
    pub fn new<D, S: Snapshot + 'a>(word: &'a str, run: Run<D>, show: impl FnMut(D) -> S) -> Self {
        let keys = Keys::default().with("input", Some(word).filter(|word| word.len() <= ECHOED));
        Self { word: Some(word), keys, ..Self::without_word(run, show) }
    }

    pub(crate) fn without_word<D, S: Snapshot + 'a>(
        run: Run<D>,
        mut show: impl FnMut(D) -> S,
    ) -> Self {
        let run = run.map(|data| Box::new(show(data)) as Box<dyn Snapshot>);
        Self {
            run,
            word: None,
            cause: None,
            remarks: Vec::new(),
            keys: Keys::default(),
            is_derivation: false,
            route: None,
        }
    }

    /// With the reason for a failure, which is asked for only if the run has failed.
    #[must_use]
    pub fn failing_because(mut self, cause: impl FnOnce() -> String) -> Self {
        if self.run.outcome == Outcome::Failure {
            self.cause = Some(cause());
        }
        self
    }
}
