//! The pumping lemma, carried out on one word.

use rustc_hash::FxHashMap;

use super::Fsm;
use super::nfa::{Names, Nfa};
use crate::{Budget, Error, Result};

/// What the pumping lemma makes of a word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pumping {
    /// The pumping length: the states of the machine. No accepted word this long is too short.
    pub length: usize,
    /// Whether the word is in the language.
    pub accepted: bool,
    /// The first loop of its run. There is none if it is rejected, or too short to repeat a state.
    pub split: Option<Split>,
    /// The machine that was run.
    pub(crate) nfa: Nfa,
    /// Each state and the bytes read by then, as far as the first repeat.
    pub(crate) path: Vec<(u32, usize)>,
}

/// A word as xyz, where y is not empty, xy is no longer than the pumping length, and xyⁱz is
/// accepted for every i.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// What leads to the state.
    pub x: String,
    /// What leads from the state back to it.
    pub y: String,
    /// What leads from the state to a final one.
    pub z: String,
    /// The name of the repeated state.
    pub state: String,
}

impl Fsm {
    /// Splits `word` at the first state that an accepting run repeats. A small machine with no names
    /// for its states, such as an expression's, gives way to its minimal DFA unless that is larger.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm};
    ///
    /// let split = Fsm::from_regex("a(bc)*d")?.pump("abcbcd", Budget::default())?.split.unwrap();
    /// assert_eq!([split.x, split.y, split.z], ["a", "bc", "bcd"]);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the machine has more states than the budget, or the run passes the limit on a trace
    /// before it repeats a state.
    pub fn pump(&self, word: &str, budget: Budget) -> Result<Pumping> {
        let mut nfa = self.plainest().nfa.clone();
        if nfa.named() < nfa.len() {
            nfa.names = Names::Listed(nfa.distinct_names());
        }
        let fsm = Self::from_nfa(&self.name, nfa);
        let length = fsm.nfa.len();
        budget.check_size(length, 0)?;
        // A run visits a state at most once between two symbols.
        let most_steps =
            if fsm.nfa.has_empty_words() { length.saturating_mul(length) } else { length };
        let run = fsm.run(word, budget.with_trace(most_steps.saturating_add(1)));
        let (mut path, mut first_visits, mut split) = (Vec::new(), FxHashMap::default(), None);
        let accepted = run.is_success();
        for at in run.trace.iter().take_while(|_| accepted) {
            let (state, read) = (at.state.0, at.data.len());
            path.push((state, read));
            let first = *first_visits.entry(state).or_insert(read);
            if first < read {
                let [x, y, z] =
                    [&word[..first], &word[first..read], &word[read..]].map(String::from);
                split = Some(Split { x, y, z, state: fsm.nfa.name(state).into() });
                break;
            }
        }
        if accepted && split.is_none() && run.trace.len() as u64 <= run.steps {
            let cause = "the run passes the limit on a trace before it repeats a state";
            return Err(Error::TooLarge(cause.into()));
        }
        Ok(Pumping { length, accepted, split, nfa: fsm.nfa, path })
    }
}
