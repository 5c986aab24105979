//! A weighted automaton as one of the kinds.

use indexmap::IndexMap;
use itertools::Itertools;

use super::Weighted;
use crate::algebra::words::caption_of_word;
use crate::algebra::{CharSet, Weight, Weighting, Words};
use crate::machine::{Doubt, Facts, Kind, Trial, View};
use crate::text::{count, visible};
use crate::{Budget, Error, Machine, Result, StateId, limits};

impl Kind for Weighted {
    fn noun(&self) -> &'static str {
        "a weighted automaton"
    }

    fn labels(&self) -> Machine<String> {
        self.cells(spell)
    }

    fn captions(&self) -> Option<Machine<String>> {
        Some(self.cells(caption_of_word))
    }

    fn trial<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trial<'a>> {
        Ok(self.weighing(word, budget))
    }

    fn symbols(&self) -> CharSet {
        self.arcs().flat_map(|(_, word, ..)| word.chars()).collect()
    }

    fn default_input(&self) -> Option<&str> {
        self.arcs().all(|(_, word, ..)| word.is_empty()).then_some("")
    }

    fn state_count(&self) -> usize {
        self.machine.written_states().len()
    }

    fn state_name(&self, state: StateId) -> String {
        self.machine.state_name(state).into()
    }

    fn facts(&self) -> Facts {
        let total = self.total(Budget::default()).ok();
        let text = format!(
            "{}, {}, over {}. {}",
            count(self.state_count(), "state"),
            count(self.arcs.len(), "arc"),
            self.weighting,
            total.as_ref().map_or("It is too large for its total to be found.".into(), |total| {
                format!("The total, δ*[S,H], is {}: {}.", total.explained(), self.meaning(total))
            })
        );
        Facts::new(text)
            .with("arcs", self.arcs.len())
            .with("semiring", self.weighting.name())
            .with("total", total.map(|total| total.to_string()))
    }

    fn paths(&self, view: View) -> Result<Machine<String>> {
        let meter = self.meter(Budget::default());
        let numbers = self.numbers(&meter);
        let result = match view {
            View::Matrix => numbers,
            View::Power(n) => numbers.power(n),
            View::Star => numbers.closure(),
        };
        // A digit holds less than four bits.
        let most = limits::CELL_WIDTH;
        let is_long = result.cells().any(|(.., cell)| meter.read(cell).bits() > 4 * most);
        if meter.check().is_err() || is_long {
            return Err(Error::TooLarge(
                "the exact numbers grow too long; try a lower power or a smaller machine".into(),
            ));
        }
        Ok(self.machine.with_matrix(result.map_cells(|_, _, cell| meter.read(cell).to_string())))
    }

    fn nondeterminism(&self) -> Option<String> {
        if self.starts().nth(1).is_some() {
            return Some("it has several start states".into());
        }
        let name = |state| visible(self.machine.state_name(state));
        let firsts = || self.arcs().map(|(from, word, ..)| (from, word.chars().next()));
        if let Some((from, _)) = firsts().find(|(_, first)| first.is_none()) {
            return Some(format!("{} has an arc on the empty word", name(from)));
        }
        let (from, symbol) = firsts().sorted().tuple_windows().find(|(a, b)| a == b)?.0;
        Some(format!("{} has two arcs on {:?}", name(from), symbol?))
    }

    fn doubts(&self) -> Vec<Doubt> {
        let mut doubts = self.labels().doubts();
        let above_one = self.arcs().find(|(_, _, weight, _)| **weight > 1.into());
        if let (Weighting::Probability, Some((from, _, weight, to))) = (self.weighting, above_one) {
            let [from, to] = [from, to].map(|state| visible(self.machine.state_name(state)));
            doubts.push(Doubt::new(
                format!(
                    "an arc from {from} to {to} has the probability {weight}, which is above 1"
                ),
                "the word comes before the first `/`, as in `a / 1/4`, or `ε / 1/4` for none",
            ));
        }
        doubts
    }
}

impl Weighted {
    /// A cell has a line for each weight, with all the words that have it.
    fn cells(&self, spell: fn(&str) -> String) -> Machine<String> {
        self.machine.with_matrix(self.machine.matrix().map_cells(|from, to, _| {
            let (from, to) = (StateId::new(from), StateId::new(to));
            if !self.machine.is_step(from, to) {
                let last = self.final_weight(from).unwrap_or_else(|| self.weighting.one());
                return format!("ε / {last}");
            }
            let onward = self.arcs.range((from, to, String::new())..);
            let arcs = onward.take_while(|(arc, _)| (arc.0, arc.1) == (from, to));
            let mut lines = IndexMap::<_, Vec<_>>::new();
            for ((.., word), weight) in arcs {
                lines.entry(weight.to_string()).or_default().push(spell(word));
            }
            lines
                .iter()
                .map(|(weight, words)| format!("{} / {weight}", words.join(", ")))
                .join("\n")
        }))
    }

    /// What a sum over paths says.
    pub(super) fn meaning(&self, sum: &Weight) -> &'static str {
        match self.weighting {
            weighting if weighting.is_zero(sum) => "there is no path",
            Weighting::Tropical if *sum == Weight::NEG_INFINITY => {
                "no path is cheapest, as when a cycle has a negative cost"
            }
            Weighting::Tropical => "the least cost of a path",
            _ if *sum == Weight::INFINITY => "the sum over the paths diverges",
            Weighting::Count => "the number of paths, where an arc counts as often as its weight",
            Weighting::Probability => "the sum of the probabilities of all paths",
        }
    }
}

/// As the `.mc` format has it. A bare slash would begin a comment with the next one.
fn spell(word: &str) -> String {
    if word == "/" { "\"/\"".into() } else { Words::from(word).to_string() }
}
