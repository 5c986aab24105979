//! How much of the reference's behaviour a submission has, on a fixed sample of words.
//!
//! The words are grouped by the reference's response, and each group counts alike. So it does not
//! matter how rare the accepted words are, or the rejected ones.

use std::borrow::Cow;

use indexmap::IndexMap;
use itertools::Itertools;

use super::credit_words::thinned;
use super::subject::Subject;
use super::{Grade, Grader, words};
use crate::AnyMachine;

/// The most words of the sample that are accepted, and the most that are not.
const MOST_OF_A_SORT: usize = 80;
/// The words of the sample that are searched for hints.
const HINTING: usize = 40;
/// Runs of a machine that may exhaust their budget before the rest are not tried.
const MOST_EXHAUSTED: usize = 8;

/// What a machine does with a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reaction {
    Rejects,
    Accepts,
    /// A weight, a changed tape, or what the last symbol writes.
    Gives(String),
}

/// `None` if a budget runs out.
type Reactor<'a> = Box<dyn FnMut(&str) -> Option<Reaction> + 'a>;

/// Words with the reference's reactions, shortest first.
pub(super) type Yardstick = Vec<(String, Reaction)>;

/// How a submission did.
pub(super) struct Scorecard {
    /// For each reaction of the reference, the words that were got right, and all of them.
    pub groups: IndexMap<Reaction, [usize; 2]>,
    /// The one reaction that it has to every word on which it halts, if it has no other.
    pub constant: Option<Reaction>,
}

impl Scorecard {
    /// 1 if every word is right, and 0 for what ignoring the word would achieve, or less.
    pub fn agreement(&self) -> f64 {
        if self.constant.is_some() || self.groups.is_empty() {
            return 0.0;
        }
        let sum: f64 = self.groups.values().map(|&[right, all]| right as f64 / all as f64).sum();
        match self.groups.len() {
            1 => sum,
            groups => ((sum - 1.0) / (groups - 1) as f64).max(0.0),
        }
    }
}

fn verdict(accepts: bool) -> Reaction {
    if accepts { Reaction::Accepts } else { Reaction::Rejects }
}

impl Grader {
    /// Calls `ask` with a function from words to the reactions of `machine`.
    fn reacting<T>(&self, machine: &AnyMachine, ask: impl FnOnce(Reactor) -> T) -> T {
        let budget = self.settings.budget;
        if let Some(fsm) = machine.as_fsm() {
            let widened =
                fsm.is_open().then(|| fsm.clone().widen(&self.reference.as_kind().symbols()));
            let widened = widened.and_then(Result::ok);
            let fsm = widened.as_ref().unwrap_or(fsm);
            return ask(Box::new(|word| Some(verdict(fsm.accepts(word)))));
        }
        if let Some(transducer) = machine.as_transducer() {
            // One early slip spoils every later output, so only the last step's part is compared.
            return ask(Box::new(|word| {
                let before = word.char_indices().last().map_or("", |(at, _)| &word[..at]);
                let [earlier, run] = [before, word].map(|word| transducer.run(word, budget));
                let output = run.data.output();
                let last = output.strip_prefix(earlier.data.output()).unwrap_or(output);
                Some(if run.is_success() {
                    Reaction::Gives(last.into())
                } else {
                    Reaction::Rejects
                })
            }));
        }
        if let Some(weighted) = machine.as_weighted() {
            return ask(sparing(|word| {
                let weight = weighted.weight(word, budget).ok()?;
                let is_zero = weighted.weighting().is_zero(&weight);
                Some(if is_zero { Reaction::Rejects } else { Reaction::Gives(weight.to_string()) })
            }));
        }
        if machine.is_context_free() {
            let Ok(comparand) = machine.comparand(machine, budget) else {
                return ask(Box::new(|_| None));
            };
            let accepts = comparand.acceptor();
            return ask(sparing(|word| accepts(word).ok().map(verdict)));
        }
        let subject = Subject::new(Cow::Borrowed(machine));
        let mut runs = subject.runs(budget);
        let test = self.test.get().and_then(|test| test.as_ref().ok());
        let compares_tapes = test.is_some_and(|test| test.compares_tapes);
        ask(Box::new(|word| {
            Some(match runs.answer(word).ok()? {
                Some(Some(tape)) if compares_tapes && tape != word => Reaction::Gives(tape),
                answer => verdict(answer.is_some()),
            })
        }))
    }

    fn yardstick(&self) -> &Yardstick {
        self.yardstick.get_or_init(|| {
            let mut words = words::in_order(self.candidates());
            // No symbol of it writes anything.
            words.retain(|word| !word.is_empty() || self.reference.as_transducer().is_none());
            let (rejected, others) = self.reacting(&self.reference, |mut react| {
                let cases = words.into_iter().filter_map(|word| Some((react(&word)?, word)));
                let cases = cases.map(|(reaction, word)| (word, reaction));
                cases.partition(|case| case.1 == Reaction::Rejects)
            });
            let kept =
                [rejected, others].into_iter().flat_map(|sort| thinned(sort, MOST_OF_A_SORT));
            kept.sorted_by_cached_key(|(word, _)| (word.chars().count(), word.clone())).collect()
        })
    }

    /// The first words of the sample, and those that `grade` knows to be wrong.
    fn cases(&self, grade: &Grade, most: usize) -> Yardstick {
        let mut known = Vec::new();
        known.extend(grade.accepted_wrongly.iter().map(|word| (word.clone(), Reaction::Rejects)));
        if self.reference.as_turing().is_none() && !self.reference.gives_values() {
            known.extend(
                grade.rejected_wrongly.iter().map(|word| (word.clone(), Reaction::Accepts)),
            );
            known.extend(grade.witness.clone().zip(grade.should_accept.map(verdict)));
        } else if let Some(word) = &grade.witness {
            let reaction = self.reacting(&self.reference, |mut react| react(word));
            known.extend(reaction.map(|reaction| (word.clone(), reaction)));
        }
        let sample = self.yardstick().iter().take(most).cloned();
        known.into_iter().chain(sample).unique().collect()
    }

    pub(super) fn score(&self, submission: &AnyMachine, grade: &Grade) -> Scorecard {
        let cases = self.cases(grade, usize::MAX);
        let reactions = self.reacting(submission, |mut react| {
            cases.iter().map(|(word, _)| react(word)).collect_vec()
        });
        let mut groups = IndexMap::<_, [usize; 2]>::new();
        for ((_, wanted), reaction) in cases.into_iter().zip(&reactions) {
            let is_right = reaction.as_ref() == Some(&wanted);
            let [right, all] = groups.entry(wanted).or_default();
            *right += usize::from(is_right);
            *all += 1;
        }
        let mut halting = reactions.into_iter().flatten();
        let first = halting.next().unwrap_or(Reaction::Rejects);
        Scorecard { groups, constant: halting.all(|other| other == first).then_some(first) }
    }

    /// Up to `most` short words that are accepted wrongly, and as many that are rejected wrongly.
    pub(super) fn sampled_mistakes(
        &self,
        submission: &AnyMachine,
        grade: &Grade,
        most: usize,
    ) -> [Vec<String>; 2] {
        let (cases, mut mistakes) = (self.cases(grade, HINTING), [Vec::new(), Vec::new()]);
        self.reacting(submission, |mut react| {
            for (word, wanted) in cases {
                let should_accept = wanted != Reaction::Rejects;
                let found = &mut mistakes[usize::from(should_accept)];
                let is_wrong = |reaction| (reaction != Reaction::Rejects) != should_accept;
                if found.len() < most && react(&word).is_some_and(is_wrong) {
                    found.push(word);
                }
            }
        });
        mistakes.map(words::in_order)
    }
}

/// Stops asking a machine that keeps running out of budget.
fn sparing<'a>(mut react: impl FnMut(&str) -> Option<Reaction> + 'a) -> Reactor<'a> {
    let mut exhausted = 0;
    Box::new(move |word| {
        let reaction = (exhausted < MOST_EXHAUSTED).then(|| react(word))?;
        exhausted += usize::from(reaction.is_none());
        reaction
    })
}
