//! Turing machines cannot be compared exactly, so they are tested.

use itertools::Itertools;

use super::{Grade, Settings, Verdict, shown};
use crate::turing::{Read, Write};
use crate::{Budget, Error, Outcome, Result, Turing};

/// The most short words that are tried, and the longest.
const MOST_WORDS: usize = 1_100;
const LONGEST: usize = 12;
/// Runs that may exhaust the budget before a submission is given up.
const MOST_UNDECIDED: usize = 16;

#[derive(Debug)]
pub(super) struct Test {
    /// Each input on which the reference halts, with its first tape if it accepts.
    cases: Vec<(String, Option<Vec<Option<char>>>)>,
    compares_tapes: bool,
    description: String,
}

/// The first tape without its outer blanks, in a form that does not depend on the blank.
fn result(turing: &Turing, tapes: &[crate::turing::Tape]) -> Vec<Option<char>> {
    tapes[0]
        .to_string()
        .chars()
        .map(|symbol| Some(symbol).filter(|&symbol| symbol != turing.blank()))
        .collect()
}

/// The symbols that it reads, without those that look like marks of its own making.
fn input_symbols(turing: &Turing) -> Vec<char> {
    let actions = || turing.quintuples().map(|(_, rule, _)| &rule.0[0]);
    let read = actions().flat_map(|action| {
        action
            .readable()
            .chars()
            .take(if action.readable().len() > 64 { 0 } else { 64 })
            .collect_vec()
    });
    let read = read.filter(|&symbol| symbol != turing.blank()).sorted().dedup().collect_vec();
    let is_mark = |symbol: char| {
        !matches!(symbol, '0'..='9' | 'a'..='w')
            && actions().any(|action| {
                action.write == Write::Symbol(symbol) && action.read != Read::Symbol(symbol)
            })
    };
    let given = read.iter().copied().filter(|&symbol| !is_mark(symbol)).collect_vec();
    if given.is_empty() { read } else { given }
}

impl Test {
    pub fn new(reference: &Turing, settings: &Settings) -> Result<Self> {
        let (inputs, mut description) = match &settings.inputs {
            Some(inputs) => (inputs.clone(), String::new()),
            None => {
                let symbols = settings.alphabet.as_ref().map_or_else(
                    || input_symbols(reference),
                    |given| given.chars().sorted().dedup().collect(),
                );
                let (mut words, mut length) = (vec![String::new()], 0);
                while length < LONGEST
                    && (length == 0
                        || words.len() + symbols.len().saturating_pow(length as u32 + 1)
                            <= MOST_WORDS)
                {
                    length += 1;
                    words.extend(
                        std::iter::repeat_n(&symbols, length)
                            .multi_cartesian_product()
                            .map(String::from_iter),
                    );
                }
                (
                    words,
                    format!(
                        ", the words over {:?} up to length {length}",
                        String::from_iter(symbols)
                    ),
                )
            }
        };
        let case = |input: &String| match reference.run(input, settings.budget) {
            run if run.is_success() => Some((input.clone(), Some(result(reference, &run.data)))),
            run => (run.outcome == Outcome::Failure).then(|| (input.clone(), None)),
        };
        let cases = inputs.iter().filter_map(case).collect_vec();
        if cases.is_empty() {
            return Err(Error::Invalid("the reference halts on none of the inputs; give others with --inputs, or raise --max-steps".into()));
        } else if cases.len() < inputs.len() {
            description += &format!(
                " (without {} on which the reference does not halt in time)",
                inputs.len() - cases.len()
            );
        }
        Ok(Self {
            compares_tapes: settings.tapes || cases.iter().all(|(_, tape)| tape.is_some()),
            cases,
            description,
        })
    }

    pub fn judge(&self, submission: &Turing, budget: Budget) -> Grade {
        let mut undecided = Vec::new();
        for (input, wanted) in &self.cases {
            let run = submission.run(input, budget);
            let mut wrong = Grade::wrong_on(input, wanted.is_some());
            match (run.outcome, wanted) {
                (Outcome::Failure, None) => continue,
                (Outcome::Success, Some(tape))
                    if !self.compares_tapes || *tape == result(submission, &run.data) =>
                {
                    continue;
                }
                (Outcome::Success, Some(tape)) => {
                    let text = |tape: &[Option<char>]| {
                        crate::error::clipped(
                            &String::from_iter(tape.iter().map(|symbol| symbol.unwrap_or('□'))),
                            200,
                        )
                    };
                    wrong.message = format!(
                        "on {} it leaves {:?}, which should be {:?}",
                        shown(input),
                        text(&result(submission, &run.data)),
                        text(tape)
                    );
                }
                (Outcome::Success | Outcome::Failure, _) => {}
                (outcome, _) => {
                    let exhausted = if let Outcome::Limit(exhausted) = outcome {
                        exhausted
                    } else {
                        budget.out_of_steps()
                    };
                    undecided.push(Grade::undecided(
                        exhausted,
                        &format!(" in the test on {}", shown(input)),
                    ));
                    if undecided.len() < MOST_UNDECIDED {
                        continue;
                    }
                    break;
                }
            }
            return Grade { message: format!("in the test, {}", wrong.message), ..wrong };
        }
        let compared = if self.compares_tapes { "verdict and tape" } else { "verdict" };
        let passed = format!(
            "it has the reference's {compared} on {} inputs{}; this was a test, not a proof",
            self.cases.len(),
            self.description
        );
        undecided.into_iter().next().unwrap_or_else(|| Grade::new(Verdict::Correct, passed))
    }
}
