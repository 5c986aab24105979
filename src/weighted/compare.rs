//! Whether two automata give every word the same weight.
//!
//! Words are tried shortest first, and a word is extended only if the rows that it leads to can
//! show something that those of earlier words cannot.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use itertools::Itertools;

use super::Weighted;
use super::reading::{Reading, Row, add};
use crate::algebra::metered::Meter;
use crate::algebra::{Semiring, Weight, Weighting};
use crate::machine::Contrast;
use crate::{Budget, Difference, Error, Result};

/// Steps of arithmetic for each state of the budget. A search that may never end gets fewer.
const DECIDING: u64 = 50;
const SEARCHING: u64 = 2;

/// What became of the claim that two automata give every word the same weight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightAgreement {
    /// It is proved.
    Equal,
    /// It fails, and on no shorter word.
    Different {
        /// The first word on which it fails.
        word: String,
        /// That word's weight in each of the two.
        weights: Box<[Weight; 2]>,
    },
    /// A search among tropical weights found no difference, which proves nothing.
    Undecided {
        /// It holds for all words of up to this length.
        checked_up_to: usize,
    },
}

impl Weighted {
    /// Whether `other` gives every word the same weight. For counts and probabilities, in any mix
    /// and with ∞, that is decided. For tropical weights it is undecidable, so there is a search,
    /// which is a proof only if it runs out of new cases.
    ///
    /// ```
    /// use matrix_code::{Budget, Weighted, weighted::WeightAgreement};
    ///
    /// let once: Weighted = "weighted once over count\nS -> H: a / 6".parse()?;
    /// let twice: Weighted = "weighted twice over count\nS -> A: a / 2\nA -> H: ε / 3".parse()?;
    /// assert_eq!(once.equal(&twice, Budget::default())?, WeightAgreement::Equal);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If only one of them is tropical; or if the budget's states run out before a decision, or
    /// before the search has tried any word.
    pub fn equal(&self, other: &Self, budget: Budget) -> Result<WeightAgreement> {
        let is_tropical = self.weighting == Weighting::Tropical;
        if is_tropical != (other.weighting == Weighting::Tropical) {
            return Err(Error::Invalid(format!(
                "weights over {} cannot be compared with weights over {}",
                self.weighting, other.weighting
            )));
        }
        if self.is_copy_of(other) {
            return Ok(WeightAgreement::Equal);
        }
        let steps = budget.states as u64 * if is_tropical { SEARCHING } else { DECIDING };
        let meter = Meter::new(self.weighting, steps, budget.out_of_states());
        let mut length = 0;
        let answer = search([self, other], &meter, budget, &mut length);
        match (meter.check(), length.checked_sub(1)) {
            (Ok(()), _) => Ok(answer),
            (Err(_), Some(checked_up_to)) if is_tropical => {
                Ok(WeightAgreement::Undecided { checked_up_to })
            }
            (Err(exhausted), _) => Err(exhausted.into()),
        }
    }

    pub(crate) fn contrast(&self, other: &Self, budget: Budget) -> Result<Contrast> {
        let equal = Contrast { is_numeric: true, ..Contrast::new("weight", None) };
        Ok(match self.equal(other, budget)? {
            WeightAgreement::Equal => equal,
            WeightAgreement::Different { word, weights } => {
                let values = (*weights).map(|weight| Some(weight.to_string()));
                Contrast { difference: Some(Difference { word, values }), ..equal }
            }
            WeightAgreement::Undecided { checked_up_to } => Contrast {
                checked_up_to: Some(checked_up_to),
                remark: Some("equality of tropical weights is undecidable"),
                ..equal
            },
        })
    }

    /// Whether the two are the same, with states matched by number or by name.
    fn is_copy_of(&self, other: &Self) -> bool {
        let parts = |automaton: &Self, by_name: bool| {
            let machine = &automaton.machine;
            let mut order = machine.written_states().collect_vec();
            if by_name {
                order.sort_by_key(|&state| machine.state_name(state));
            }
            let place: BTreeMap<_, usize> = order.iter().copied().zip(0..).collect();
            let ends = order.iter().map(|&at| (machine.is_initial(at), automaton.final_weight(at)));
            let arcs = automaton.arcs().map(|(from, word, weight, to)| {
                ((place[&from], place[&to], word.to_owned()), weight.clone())
            });
            (ends.collect_vec(), BTreeMap::from_iter(arcs))
        };
        [false, true].into_iter().any(|by_name| parts(self, by_name) == parts(other, by_name))
    }
}

/// The answer counts only if the meter has not run out. All words below `length` agree.
fn search(
    both: [&Weighted; 2],
    meter: &Meter,
    budget: Budget,
    length: &mut usize,
) -> WeightAgreement {
    let readings = both.map(|automaton| Reading::new(automaton, meter));
    let mut seen = Seen {
        meter,
        may_diverge: readings.iter().any(Reading::may_diverge),
        bases: BTreeMap::new(),
        costs: BTreeSet::new(),
    };
    // Each word is a shorter one of this list and a symbol.
    let mut words: Vec<Option<(usize, char)>> = vec![None];
    let mut queue = VecDeque::from([(0, 0, readings.each_ref().map(Reading::start))]);
    // Rows that are waiting or have been extended.
    let mut held = bytes(&queue[0].2);
    while let Some((word, its_length, rows)) = queue.pop_front() {
        *length = its_length;
        let weights = [0, 1].map(|side| readings[side].weight(&rows[side]));
        if weights[0] != weights[1] {
            let backwards = std::iter::successors(words[word], |&(shorter, _)| words[shorter]);
            let word = backwards.map(|(_, symbol)| symbol).collect_vec().iter().rev().collect();
            return WeightAgreement::Different { word, weights: Box::new(weights) };
        }
        if seen.is_new(&rows) {
            let symbols = (0..2).flat_map(|side| readings[side].symbols(&rows[side]));
            for symbol in BTreeSet::from_iter(symbols) {
                if !meter.spend((16 + rows[0].len() + rows[1].len()) as u64) {
                    break;
                }
                let next = [0, 1].map(|side| readings[side].after(&rows[side], symbol));
                held += bytes(&next);
                if budget.check_size(words.len(), held).is_err() {
                    meter.stop();
                }
                queue.push_back((words.len(), its_length + 1, next));
                words.push(Some((word, symbol)));
            }
        } else {
            held -= bytes(&rows);
        }
        if meter.check().is_err() {
            break;
        }
    }
    WeightAgreement::Equal
}

/// Roughly. A row takes a whole node of its tree, however few entries it has.
fn bytes(rows: &[Row; 2]) -> usize {
    2_000 + rows.iter().flat_map(Row::values).map(|entry| 2 * entry.bytes()).sum::<usize>()
}

/// The rows of the words that have been extended. The two automata's states alternate in them.
struct Seen<'a> {
    meter: &'a Meter,
    may_diverge: bool,
    /// Finite weights are linear in a row, so a basis is enough: Tzeng's algorithm. Which words
    /// have the weight ∞ depends on which entries are there and which of them are ∞, so each such
    /// pattern has a basis of its own. Its rows are listed by their first state, where they have 1.
    bases: BTreeMap<Vec<(usize, bool)>, BTreeMap<usize, Row<'a>>>,
    /// Tropical rows, less their least cost.
    costs: BTreeSet<Vec<(usize, Weight)>>,
}

impl<'a> Seen<'a> {
    fn is_new(&mut self, rows: &[Row<'a>; 2]) -> bool {
        let entries = (0..2).flat_map(|side| {
            rows[side].iter().map(move |(state, weight)| (2 * state + side, weight))
        });
        let entries = entries.map(|(state, weight)| (state, self.meter.read(weight))).collect();
        match self.meter.weighting {
            Weighting::Tropical => self.has_new_costs(entries),
            _ => self.is_independent(entries),
        }
    }

    fn has_new_costs(&mut self, mut entries: Vec<(usize, Weight)>) -> bool {
        let meter = self.meter;
        let finite = entries.iter().map(|(_, cost)| cost).filter(|cost| cost.fraction().is_some());
        if let Some(refund) = finite.min().and_then(Weight::fraction).map(|least| -least) {
            let refund = meter.of(Weight::of(refund));
            for (_, cost) in &mut entries {
                *cost = meter.read(&meter.of(cost.clone()).times(&refund));
            }
        }
        self.costs.insert(entries)
    }

    fn is_independent(&mut self, entries: Vec<(usize, Weight)>) -> bool {
        let meter = self.meter;
        let pattern = entries.iter().map(|(state, weight)| (*state, weight.fraction().is_none()));
        let pattern = if self.may_diverge { pattern.collect() } else { Vec::new() };
        let is_new_pattern = !self.bases.contains_key(&pattern);
        let basis = self.bases.entry(pattern).or_default();
        let finite = entries.into_iter().filter(|(_, weight)| weight.fraction().is_some());
        let mut row: Row = finite.map(|(state, weight)| (state, meter.of(weight))).collect();
        while let Some((&first, leading)) = row.first_key_value() {
            let leading = meter.read(leading).fraction().cloned().unwrap_or_default();
            let Some(earlier) = basis.get(&first) else {
                let scale = meter.of(Weight::of(leading.recip()));
                row.values_mut().for_each(|weight| *weight = weight.times(&scale));
                basis.insert(first, row);
                return true;
            };
            let scale = meter.of(Weight::of(-leading));
            earlier.iter().for_each(|(&state, weight)| add(&mut row, state, weight.times(&scale)));
        }
        is_new_pattern
    }
}
