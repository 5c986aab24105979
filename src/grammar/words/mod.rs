//! Lists, counts and samples the words of a grammar.

mod circuit;
mod drawn;
mod lengths;
mod series;
mod sets;
mod trees;

use std::rc::Rc;

use itertools::Itertools;
pub(crate) use lengths::length_of;
use series::Coefficients;
pub(crate) use series::Series;
pub(crate) use sets::{NO_WORD, WordSets};
use trees::TreeCounts;

use super::Grammar;
use crate::algebra::Count;
use crate::{Budget, Fsm, Result};

impl Grammar {
    /// The first `limit` words: shortest first, and then by code point.
    ///
    /// ```
    /// use matrix_code::{Budget, Grammar};
    ///
    /// let nested: Grammar = "grammar nested\nS -> a S b | S S | ε".parse()?;
    /// assert_eq!(nested.words(4, Budget::default())?, ["", "ab", "aabb", "abab"]);
    /// assert_eq!(nested.count(20, Budget::default())?.to_u64(), Some(16_796));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the words need more steps or more memory than the budget allows.
    pub fn words(&self, limit: usize, budget: Budget) -> Result<Vec<String>> {
        let grammar = self.trim();
        let mut series = Series::new(&grammar, FirstWords { limit }, budget);
        let mut words = Vec::new();
        for length in
            grammar.shortest_lengths()[Self::START]..=grammar.longest_lengths()[Self::START]
        {
            let limit = limit - words.len();
            if limit == 0 {
                break;
            }
            budget.check_size(0, length)?;
            series.coefficients.limit = limit;
            words.extend(series.at(length)?.iter().flat_map(|all| all.iter().take(limit).cloned()));
        }
        Ok(words)
    }

    /// How many words have exactly `length` symbols. A word with several trees counts once.
    ///
    /// # Errors
    ///
    /// When the budget runs out. A grammar that is not known to be unambiguous needs the set of
    /// those words, which may take exponentially many states.
    pub fn count(&self, length: usize, budget: Budget) -> Result<Count> {
        match self.trim().slice(length, budget)? {
            Slice::Trees(mut series) => Ok(Count(series.at(length)?.unwrap_or_default())),
            Slice::Set(fsm) => fsm.count(length, budget),
            Slice::Empty => Ok(0.into()),
        }
    }

    /// `how_many` words of exactly `length` symbols, each drawn uniformly and on its own; none if
    /// there is no such word. One seed always gives the same words.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count).
    pub fn sample(
        &self,
        how_many: usize,
        length: usize,
        seed: u64,
        budget: Budget,
    ) -> Result<Vec<String>> {
        match self.trim().slice(length, budget)? {
            Slice::Trees(mut series) => {
                if series.at(length)?.is_none() {
                    return Ok(Vec::new());
                }
                budget.check_size(0, how_many.saturating_mul(length.saturating_add(24)))?;
                let mut rng = fastrand::Rng::with_seed(seed);
                Ok((0..how_many).map(|_| series.draw(length, &mut rng)).collect())
            }
            Slice::Set(fsm) => fsm.sample(how_many, length, seed, budget),
            Slice::Empty => Ok(Vec::new()),
        }
    }

    fn slice(&self, length: usize, budget: Budget) -> Result<Slice> {
        if self.is_empty() || length > self.longest_lengths()[Self::START] {
            return Ok(Slice::Empty);
        }
        if self.prove_unambiguous(budget).is_some() {
            return Ok(Slice::Trees(Series::new(self, TreeCounts, budget)));
        }
        if let Ok(fsm) = self.to_fsm() {
            return Ok(Slice::Set(fsm.into()));
        }
        let mut series = Series::new(self, WordSets::new(), budget);
        Ok(match series.at(length)? {
            Some(set) => Slice::Set(series.coefficients.to_fsm(set)?.into()),
            None => Slice::Empty,
        })
    }
}

/// Something that has the words of one length, each once.
enum Slice {
    Trees(Series<TreeCounts>),
    Set(Box<Fsm>),
    Empty,
}

/// The first few words of a union or a product come from the first few of its parts.
struct FirstWords {
    limit: usize,
}

impl Coefficients for FirstWords {
    type Value = Rc<[String]>;

    fn word(&mut self, word: &str) -> Self::Value {
        [word.into()].into()
    }

    fn plus(&mut self, a: &Self::Value, b: &Self::Value, _: Budget) -> Result<Self::Value> {
        Ok(a.iter().merge(b.iter()).dedup().take(self.limit).cloned().collect())
    }

    fn times(&mut self, a: &Self::Value, b: &Self::Value, budget: Budget) -> Result<Self::Value> {
        let count = a.len().saturating_mul(b.len()).min(self.limit);
        budget.check_size(0, count.saturating_mul(24 + a[0].len() + b[0].len()))?;
        let pairs = a.iter().cartesian_product(b.iter()).take(count);
        Ok(pairs.map(|(start, end)| [start.as_str(), end].concat()).collect())
    }

    fn bytes(words: &Self::Value) -> usize {
        words.len() * (24 + words[0].len())
    }
}
