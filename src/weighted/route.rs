//! One path of a run, for its picture: a cheapest one, where weights are costs.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;

use super::Weighted;
use crate::StateId;
use crate::algebra::{Weight, Weighting};

/// A number of symbols that have been read, and a state.
pub(super) type Stop = (usize, StateId);

/// Arcs that the search may look at. A picture can do without a path.
const MOST_TRIED: usize = 1_000_000;

impl Weighted {
    /// A path from a start state to `end`. For each prefix of `word`, `rows` has the weight with
    /// which it leads to each state, in the order of the states.
    pub(super) fn route(
        &self,
        word: &[char],
        rows: &[&[(StateId, Weight)]],
        end: Stop,
    ) -> Option<Vec<Stop>> {
        let weight_at = |(read, state): Stop| {
            Some(&rows[read][rows[read].binary_search_by_key(&state, |at| at.0).ok()?].1)
        };
        let is_by_cost =
            self.weighting == Weighting::Tropical && weight_at(end)?.fraction().is_some();
        let entering = self.arcs().into_group_map_by(|(.., to)| *to);
        let (mut onward, mut queue) = (BTreeMap::from([(end, None)]), VecDeque::from([end]));
        let mut tried = 0;
        while let Some(stop) = queue.pop_front().filter(|_| tried < MOST_TRIED) {
            let here = weight_at(stop)?;
            if stop.0 == 0 && self.machine.is_initial(stop.1) && (!is_by_cost || here.is_nought()) {
                return Some(std::iter::successors(Some(stop), |stop| onward[stop]).collect());
            }
            for &(from, label, weight, _) in entering.get(&stop.1).into_iter().flatten() {
                tried += 1;
                let Some(read) = stop.0.checked_sub(label.chars().count()) else { continue };
                let leads_here =
                    |before| !is_by_cost || self.weighting.times(before, weight) == *here;
                if label.chars().eq(word[read..stop.0].iter().copied())
                    && !onward.contains_key(&(read, from))
                    && weight_at((read, from)).is_some_and(leads_here)
                {
                    onward.insert((read, from), Some(stop));
                    queue.push_back((read, from));
                }
            }
        }
        None
    }
}
