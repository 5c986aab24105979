//! A run, which follows all paths at once and makes one step for each symbol.

use itertools::Itertools;

use super::Weighted;
use super::reading::{Reading, Row};
use crate::algebra::metered::Meter;
use crate::algebra::{Weight, Weighting};
use crate::machine::{ECHOED, Keys, Snapshot, Strip, Trial};
use crate::text::{quote, visible};
use crate::{Budget, Outcome, Run, StateId, limits};

/// What has been read, and with what weight it leads to each state.
#[derive(Clone)]
struct Weighing<'a> {
    automaton: &'a Weighted,
    word: &'a str,
    consumed: usize,
    weights: Vec<(StateId, Weight)>,
    /// The weight of the whole word, once it is known.
    result: Option<Weight>,
}

impl Weighted {
    pub(super) fn weighing<'a>(&'a self, word: &'a str, mut budget: Budget) -> Trial<'a> {
        let meter = self.meter(budget);
        let reading = Reading::new(self, &meter);
        let nothing_read =
            Weighing { automaton: self, word, consumed: 0, weights: Vec::new(), result: None };
        let mut run = Run::at(self.machine.first_initial(), nothing_read);
        let (mut row, mut symbols, mut traced) = (reading.start(), word.chars(), 0);
        let is_stuck = loop {
            if run.trace.len() < budget.trace && meter.check().is_ok() {
                arrive(&mut run, &row, &reading, &meter);
                run.record(budget);
                traced += run.data.weights.iter().map(|at| 16 + at.1.bits() / 8).sum::<u64>();
                if traced > limits::TRACE_CELLS as u64 {
                    budget = budget.with_trace(0);
                }
            }
            let Some(symbol) = symbols.next() else { break false };
            let next = reading.after(&row, symbol);
            if next.is_empty() || meter.check().is_err() {
                break true;
            }
            row = next;
            run.steps += 1;
            run.data.consumed += symbol.len_utf8();
        };
        arrive(&mut run, &row, &reading, &meter);
        let weight = if is_stuck { self.weighting.zero() } else { reading.weight(&row) };
        run.outcome = match meter.check() {
            Err(exhausted) => Outcome::Limit(exhausted),
            Ok(()) if self.weighting.is_zero(&weight) => Outcome::Failure,
            Ok(()) => Outcome::Success,
        };
        run.data.result = meter.check().is_ok().then_some(weight);
        let route = self.follow_one_path(&mut run);
        let (rest, result) = (&word[run.data.consumed..], run.data.result.clone());
        let mut trial = Trial::new(word, run, |weighing| weighing).failing_because(|| match rest {
            "" => "no path that reads the word ends in a final state".into(),
            _ => format!("no path reads on into {}", quote(rest)),
        });
        trial.keys = trial.keys.with("weight", result.map(|weight| weight.to_string()));
        trial.route = Some(route);
        trial
    }

    /// Puts a whole trace on one path, and gives the states of that path.
    fn follow_one_path(&self, run: &mut Run<Weighing>) -> Vec<StateId> {
        if run.trace.len() as u64 <= run.steps {
            return Vec::new();
        }
        let word = run.data.word[..run.data.consumed].chars().collect_vec();
        let rows = run.trace.iter().map(|at| &at.data.weights[..]).collect_vec();
        let route = self.route(&word, &rows, (word.len(), run.state)).unwrap_or_default();
        for (&(read, state), &(next, _)) in route.iter().tuple_windows() {
            run.trace[read..next].iter_mut().for_each(|at| at.state = state);
        }
        route.into_iter().map(|(_, state)| state).collect()
    }
}

/// The run stands in the state with the best weight, and at the end in a final one if it can.
fn arrive(run: &mut Run<Weighing>, row: &Row, reading: &Reading, meter: &Meter) {
    let data = &mut run.data;
    let written = |(&state, weight)| Some((reading.written(state)?, meter.read(weight)));
    data.weights = row.iter().filter_map(written).collect();
    let weighting = meter.weighting;
    let worth = |(state, weight): &(StateId, Weight)| {
        let last = data.automaton.final_weight(*state).filter(|_| data.consumed == data.word.len());
        (*state, last.is_none(), last.map_or(weight.clone(), |last| weighting.times(weight, &last)))
    };
    let best = data.weights.iter().map(worth).min_by(|(_, a_is_open, a), (_, b_is_open, b)| {
        let by_weight = if weighting == Weighting::Tropical { a.cmp(b) } else { b.cmp(a) };
        a_is_open.cmp(b_is_open).then(by_weight)
    });
    run.state = best.map_or(run.state, |(state, ..)| state);
}

impl Weighing<'_> {
    fn named(&self) -> impl Iterator<Item = (&str, &Weight)> {
        self.weights
            .iter()
            .map(|(state, weight)| (self.automaton.machine.state_name(*state), weight))
    }

    fn listed(&self) -> impl Iterator<Item = String> {
        self.named().map(|(state, weight)| format!("{}: {weight}", visible(state)))
    }
}

impl Snapshot for Weighing<'_> {
    fn strips(&self) -> Vec<Strip> {
        vec![Strip::of_word(self.word, self.consumed), Strip::new("weights", self.listed())]
    }

    fn row(&self) -> Vec<(String, String)> {
        let word = Strip::of_word(self.word, self.consumed).to_string();
        vec![("word".into(), word), ("weights".into(), self.listed().join(", "))]
    }

    fn keys(&self) -> Keys {
        let add =
            |keys: Keys, (state, weight): (&str, &Weight)| keys.with(state, weight.to_string());
        Keys::default()
            .with("consumed", (self.consumed <= ECHOED).then(|| &self.word[..self.consumed]))
            .with("weights", self.named().fold(Keys::default(), add))
    }

    fn results(&self, _: Outcome) -> Vec<String> {
        let line = |weight: &Weight| match weight.fraction() {
            Some(_) => format!("  weight: {}", weight.explained()),
            None => format!("  weight: {weight} ({})", self.automaton.meaning(weight)),
        };
        self.result.iter().map(line).collect()
    }

    fn live(&self) -> Vec<StateId> {
        self.weights.iter().map(|(state, _)| *state).collect()
    }
}
