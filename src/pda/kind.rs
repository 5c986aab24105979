//! A pushdown automaton as one of the kinds.

use itertools::Itertools;

use super::moves::{or_epsilon, side_by_side};
use super::{Pda, Store};
use crate::algebra::CharSet;
use crate::machine::{
    Cell, Doubt, ECHOED, Facts, Keys, Kind, REACH, Snapshot, Strip, Trial, Trials, View,
};
use crate::text::{count, quote, visible};
use crate::{Budget, Machine, Result, Run, StateId};

/// States whose choices `show` spells out.
const MOST_CHOICES: usize = 10;

impl Kind for Pda {
    fn noun(&self) -> &'static str {
        "a pushdown automaton"
    }

    fn labels(&self) -> Machine<String> {
        self.machine.labels()
    }

    fn captions(&self) -> Option<Machine<String>> {
        Some(self.machine.map_cells(|_, cell| cell.atoms().unique().join("\n")))
    }

    fn trial<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trial<'a>> {
        let run = self.run(word, budget);
        let cause = self.cause_of_failure(word, &run);
        Ok(Trial::new(word, run, |store| WordAndStack { word, store }).failing_because(|| cause))
    }

    fn trials<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trials<'a>> {
        let mut trial = self.trial(word, budget)?;
        if trial.run.is_success() && !self.is_deterministic() {
            trial.remarks.push("  This is a shortest computation; others are not listed.".into());
        }
        Ok(Box::new(std::iter::once(trial)))
    }

    fn symbols(&self) -> CharSet {
        self.moves().flat_map(|(_, step, _)| step.read.chars()).collect()
    }

    fn state_count(&self) -> usize {
        self.machine.written_states().len()
    }

    fn state_name(&self, state: StateId) -> String {
        self.machine.state_name(state).into()
    }

    fn facts(&self) -> Facts {
        let choices = self.choices().collect_vec();
        let way = if self.by_empty_stack { "empty stack" } else { "final state" };
        let start =
            self.bottom().map_or("empty".into(), |bottom| format!("as {}", visible(bottom)));
        let language = self.to_grammar(Budget::default()).ok().map(|grammar| match grammar {
            _ if grammar.is_empty() => "empty",
            _ if grammar.is_finite() => "finite",
            _ => "infinite",
        });
        let mut text = format!(
            "{}, {}, {}deterministic. The stack starts {start}, and it accepts by {way}. {}",
            count(self.state_count(), "state"),
            count(self.moves.len(), "move"),
            if choices.is_empty() { "" } else { "not " },
            language
                .map_or("It is too large to tell whether its language is finite.".into(), |size| {
                    format!("The language is {size}.")
                }),
        );
        text.extend(choices.iter().take(MOST_CHOICES).map(|choice| format!("\n  {choice}")));
        if choices.len() > MOST_CHOICES {
            text += &format!("\n  and {} more", choices.len() - MOST_CHOICES);
        }
        Facts::new(text)
            .with("moves", self.moves.len())
            .with("bottom", self.bottom())
            .with("accepts_by", way)
            .with("deterministic", choices.is_empty())
            .with("choices", choices)
            .with("language", language)
    }

    fn paths(&self, view: View) -> Result<Machine<String>> {
        self.machine.paths(view, Cell::label)
    }

    fn nondeterminism(&self) -> Option<String> {
        self.choices().next()
    }

    fn doubts(&self) -> Vec<Doubt> {
        self.slips()
    }
}

impl Pda {
    fn cause_of_failure(&self, word: &str, Run { state, data, .. }: &Run<Store>) -> String {
        let rest = &word[data.consumed..];
        let top = match data.stack.last() {
            Some(top) => format!("{} on top of the stack", visible(top)),
            None => "an empty stack".into(),
        };
        let can_move =
            self.moves().any(|(from, step, _)| from == *state && step.applies(word, data));
        match (rest, can_move) {
            ("", _) if self.by_empty_stack => format!("the word ends with {top}"),
            ("", _) => format!("the word ends in a state that is not final, with {top}"),
            (_, true) => format!("no empty moves lead to one that reads on into {}", quote(rest)),
            (_, false) => format!("no move reads on into {} with {top}", quote(rest)),
        }
    }
}

struct WordAndStack<'a> {
    word: &'a str,
    store: Store,
}

impl WordAndStack<'_> {
    fn top_first(&self, most: usize) -> String {
        side_by_side(self.store.stack.iter().rev().take(most))
    }
}

impl Snapshot for WordAndStack<'_> {
    fn strips(&self) -> Vec<Strip> {
        let mut stack = Strip::new("stack", self.store.stack.iter().rev().take(2 * REACH));
        stack.more[1] = self.store.stack.len() > 2 * REACH;
        vec![Strip::of_word(self.word, self.store.consumed), stack]
    }

    /// As books give a configuration: what is still to be read, and the stack.
    fn row(&self) -> Vec<(String, String)> {
        let shown = |text: &str, is_cut| or_epsilon(text) + if is_cut { "…" } else { "" };
        let rest = &self.word[self.store.consumed..];
        let unread: String = rest.chars().take(2 * REACH).collect();
        vec![
            ("unread".into(), shown(&unread, unread.len() < rest.len())),
            ("stack".into(), shown(&self.top_first(2 * REACH), self.store.stack.len() > 2 * REACH)),
        ]
    }

    fn keys(&self) -> Keys {
        let Store { consumed, stack } = &self.store;
        Keys::default()
            .with("consumed", (*consumed <= ECHOED).then(|| &self.word[..*consumed]))
            .with("stack", (stack.len() <= ECHOED).then(|| self.top_first(ECHOED)))
    }
}
