//! Finds two rules between which a machine may have to choose.

use itertools::Itertools;

use super::{Action, Read, Rule, Turing};
use crate::StateId;
use crate::algebra::CharSet;
use crate::algebra::chars::after;

impl Action {
    /// The symbols that it fits, before any rule takes precedence over `other`.
    pub(crate) fn readable(&self) -> CharSet {
        match &self.read {
            Read::Symbol(symbol) => (*symbol).into(),
            Read::Except(symbols) => symbols.complement(),
            Read::Other => CharSet::default().complement(),
        }
    }
}

impl Turing {
    /// Whether at most one rule ever applies.
    pub fn is_deterministic(&self) -> bool {
        self.choice().is_none()
    }

    pub(crate) fn choice(&self) -> Option<(StateId, [&Rule; 2])> {
        self.machine.states().find_map(|state| {
            let (exact, loose): (Vec<_>, Vec<_>) = self
                .rules(state)
                .iter()
                .map(|(_, rule)| rule)
                .partition(|rule| rule.symbols().is_some());
            let twins =
                exact.iter().copied().sorted_by_cached_key(|rule| rule.symbols()).array_windows();
            let with_loose = loose
                .iter()
                .enumerate()
                .flat_map(|(at, &a)| loose[..at].iter().chain(&exact).map(move |&b| [b, a]));
            let mut pairs =
                twins.filter(|[a, b]: &[&Rule; 2]| a.symbols() == b.symbols()).chain(with_loose);
            Some((state, pairs.find(|&[a, b]| self.compete(state, a, b))?))
        })
    }

    /// Whether there are symbols on which both rules apply.
    pub(crate) fn compete(&self, state: StateId, a: &Rule, b: &Rule) -> bool {
        const MOST_TRIED: usize = 10_000;
        let rivals = || self.rules(state).iter().map(|(_, rule)| rule);
        let samples = |(tape, (a, b)): (usize, (&Action, &Action))| {
            let both = a.readable().intersection(&b.readable());
            if both.len() <= 1 {
                return both.chars().collect_vec();
            }
            let ranges = rivals().flat_map(|rule| rule.0[tape].readable().ranges().to_vec());
            let bounds = ranges.flat_map(|(low, high)| [Some(low), after(high)]).flatten();
            bounds.filter(|&c| both.contains(c)).sorted().dedup().collect()
        };
        let cases = a.0.iter().zip(&b.0).enumerate().map(samples).multi_cartesian_product();
        cases.enumerate().any(|(tried, scanned)| {
            tried >= MOST_TRIED || a.applies(&scanned, rivals()) && b.applies(&scanned, rivals())
        })
    }
}
