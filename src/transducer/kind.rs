//! A Mealy or a Moore machine as one of the kinds.

use itertools::Itertools;

use super::{OutputMove, Transcript, Transducer, caption};
use crate::algebra::{CharSet, Regex};
use crate::machine::{Cell, Doubt, ECHOED, Facts, Keys, Kind, REACH, Snapshot, Strip, Trial, View};
use crate::text::{count, quote, visible};
use crate::{Budget, Machine, Outcome, Result, StateId};

const LONGEST_TRACE: usize = 5_000;

impl Kind for Transducer {
    fn noun(&self) -> &'static str {
        if self.is_moore() { "a Moore machine" } else { "a Mealy machine" }
    }

    fn labels(&self) -> Machine<String> {
        self.cells_joined_by("\n")
    }

    fn captions(&self) -> Option<Machine<String>> {
        Some(self.cells_joined_by(", ").with_notes_in_names("/"))
    }

    fn trial<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trial<'a>> {
        // In JSON each configuration repeats all that has been read and written.
        let run = self.run(word, budget.with_trace(budget.trace.min(LONGEST_TRACE)));
        let rest = &word[run.data.consumed..];
        let mut trial = Trial::new(word, run, |transcript| WordAndOutput { word, transcript });
        if let (Some(choice), true) = (&self.choice, trial.run.is_success()) {
            trial.remarks.push(format!("  Other runs may write something else: {choice}."));
        }
        Ok(trial.failing_because(|| match self.starts().next() {
            Some(_) => format!("no move reads on into {}", quote(rest)),
            None => "there is no start state".into(),
        }))
    }

    fn symbols(&self) -> CharSet {
        self.moves().flat_map(|(_, step, _)| step.read.chars()).collect()
    }

    fn state_count(&self) -> usize {
        self.moves.len()
    }

    fn state_name(&self, state: StateId) -> String {
        self.machine.state_name(state).into()
    }

    fn facts(&self) -> Facts {
        let reads = self.reads();
        let is_complete = self
            .moves
            .iter()
            .all(|moves| moves.iter().map(|(step, _)| &step.read).dedup().count() == reads.len());
        let not = |holds| if holds { "" } else { "not " };
        let text = format!(
            "This is {} with {}, {}deterministic, {}complete.",
            self.noun(),
            count(self.state_count(), "state"),
            not(self.is_deterministic()),
            not(is_complete),
        );
        Facts::new(text)
            .with("deterministic", self.is_deterministic())
            .with("complete", is_complete)
    }

    /// A Moore machine writes its first output on the way from S.
    fn paths(&self, view: View) -> Result<Machine<String>> {
        let matrix = self.machine.matrix().map_cells(|from, to, cell| {
            match self.output_of(StateId::new(to)) {
                first if from == self.machine.start().index() && !first.is_empty() => {
                    Regex::atom(OutputMove { read: String::new(), write: first.into() })
                }
                _ => cell.clone(),
            }
        });
        self.machine.with_matrix(matrix).paths(view, Cell::label)
    }

    fn nondeterminism(&self) -> Option<String> {
        self.choice.clone()
    }

    fn doubts(&self) -> Vec<Doubt> {
        let choice = self.choice.iter().map(|choice| {
            Doubt::new(
                format!("this machine is not deterministic: {choice}"),
                "a Mealy or Moore machine has one start, and one move for each state and input",
            )
        });
        let lost = self.machine.unreachable().map(|state| self.machine.state_name(state));
        choice.chain(Doubt::unreachable(lost)).collect()
    }
}

impl Transducer {
    fn cells_joined_by(&self, separator: &str) -> Machine<String> {
        let shown = |step: &OutputMove| match self.is_moore() {
            true => caption(&step.read),
            false => step.to_string(),
        };
        self.machine.map_cells(|is_step, cell| match is_step {
            true => cell.atoms().unique().map(shown).join(separator),
            false => "ε".into(),
        })
    }
}

struct WordAndOutput<'a> {
    word: &'a str,
    transcript: Transcript,
}

impl WordAndOutput<'_> {
    /// The end of the output, and whether there is more before it.
    fn latest(&self) -> (&str, bool) {
        let output = self.transcript.output();
        let start = output.char_indices().rev().take(2 * REACH).last().map_or(0, |(at, _)| at);
        (&output[start..], start > 0)
    }
}

impl Snapshot for WordAndOutput<'_> {
    fn strips(&self) -> Vec<Strip> {
        let (latest, is_cut) = self.latest();
        let output = Strip { more: [is_cut, false], ..Strip::new("output", latest.chars()) };
        vec![Strip::of_word(self.word, self.transcript.consumed), output]
    }

    fn row(&self) -> Vec<(String, String)> {
        let shown = |text: &str| if text.is_empty() { "ε".into() } else { visible(text) };
        let dots = |is_cut| if is_cut { "…" } else { "" };
        let rest = &self.word[self.transcript.consumed..];
        let unread: String = rest.chars().take(2 * REACH).collect();
        let (latest, is_cut) = self.latest();
        vec![
            ("unread".into(), shown(&unread) + dots(unread.len() < rest.len())),
            ("output".into(), dots(is_cut).to_owned() + &shown(latest)),
        ]
    }

    fn keys(&self) -> Keys {
        let output = self.transcript.output();
        let consumed = &self.word[..self.transcript.consumed];
        Keys::default()
            .with("consumed", (consumed.len() <= ECHOED).then_some(consumed))
            .with("output", (output.len() <= ECHOED || self.transcript.is_last()).then_some(output))
    }

    fn results(&self, outcome: Outcome) -> Vec<String> {
        let heading = if outcome == Outcome::Success { "output" } else { "output so far" };
        vec![format!("  {heading}: {:?}", self.transcript.output())]
    }

    fn output(&self) -> Option<String> {
        Some(self.transcript.output().into())
    }
}
