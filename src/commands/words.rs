//! `words`.

use serde::{Deserialize, Serialize};

use super::findings::{Finding, WordCount, WordList};
use super::options::StateLimit;
use super::session::{Session, of_kind};
use super::status::Status;
use crate::algebra::Count;
use crate::{Budget, Fsm, Grammar, Result};

/// Lists, counts or samples the accepted words.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct ListWords {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// List the first N words, shortest first and then by code point (default: 20)
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", conflicts_with_all = ["count", "sample"]))]
    pub limit: Option<usize>,
    /// Count the words of exactly this length
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH", conflicts_with = "sample"))]
    pub count: Option<usize>,
    /// Draw N words of one length, uniformly
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", requires = "length"))]
    pub sample: Option<usize>,
    /// The length of the words that are drawn
    #[cfg_attr(feature = "cli", arg(long, value_name = "L", requires = "sample"))]
    pub length: Option<usize>,
    /// The same seed draws the same words
    #[cfg_attr(feature = "cli", arg(long, value_name = "S", default_value_t = 0))]
    pub seed: u64,
    /// Give up counting after this many additions (default: 100000000)
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = super::options::steps))]
    pub max_steps: Option<u64>,
    /// The budget of states.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl ListWords {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load(&self.machine)?;
        let steps = self.max_steps.unwrap_or(Budget::default().steps());
        let budget = self.states.budget().with_steps(steps);
        let source = match machine.is_context_free() {
            true => WordSource::Grammar(machine.to_grammar(budget)?),
            false => WordSource::Automaton(Box::new(of_kind(&self.machine, machine)?)),
        };
        if let Some(length) = self.count {
            let count = source.count(length, budget)?.to_string();
            session.finding(Finding::WordCount(WordCount { count }))?;
            return Ok(Status::Yes);
        }
        let wanted = self.sample.or(self.limit).unwrap_or(20);
        let mut words = match self.length {
            Some(length) => source.sample(wanted, length, self.seed, budget)?,
            None => source.words(wanted, budget)?,
        };
        if let WordSource::Automaton(fsm) = &source {
            words.iter_mut().for_each(|word| *word = fsm.spell(word));
        }
        let has_none = words.is_empty() && wanted > 0;
        session.finding(Finding::WordList(WordList { words }))?;
        if has_none {
            let length = self.length.map(|length| format!(" of length {length}"));
            session.note(format!("the machine accepts no word{}", length.unwrap_or_default()))?;
        }
        Ok(Status::of(!has_none || self.length.is_none()))
    }
}

enum WordSource {
    Automaton(Box<Fsm>),
    Grammar(Grammar),
}

impl WordSource {
    fn words(&self, limit: usize, budget: Budget) -> Result<Vec<String>> {
        match self {
            Self::Automaton(fsm) => fsm.words(limit, budget),
            Self::Grammar(grammar) => grammar.words(limit, budget),
        }
    }

    fn count(&self, length: usize, budget: Budget) -> Result<Count> {
        match self {
            Self::Automaton(fsm) => fsm.count(length, budget),
            Self::Grammar(grammar) => grammar.count(length, budget),
        }
    }

    fn sample(
        &self,
        how_many: usize,
        length: usize,
        seed: u64,
        budget: Budget,
    ) -> Result<Vec<String>> {
        match self {
            Self::Automaton(fsm) => fsm.sample(how_many, length, seed, budget),
            Self::Grammar(grammar) => grammar.sample(how_many, length, seed, budget),
        }
    }
}
