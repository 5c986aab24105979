//! Removing useless symbols, empty rules and unit rules. Each gives nothing if there are none.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::grammar::draft::GrammarDraft;
use crate::grammar::{Grammar, Production, Symbol};
use crate::{Budget, Result};

impl Production {
    /// B, if the rule is A → B.
    fn unit(&self) -> Option<usize> {
        if let [Symbol::Variable(only)] = self.body[..] { Some(only) } else { None }
    }
}

impl Grammar {
    /// With only the variables that are kept, and the start.
    pub(super) fn keeping(&self, is_kept: &[bool], budget: Budget) -> Result<Option<Self>> {
        if !is_kept.contains(&false) || self.rules.is_empty() && is_kept.len() == 1 {
            return Ok(None);
        }
        let mut draft = GrammarDraft::new(self, budget);
        for rule in self.rules.iter().filter(|rule| is_kept[rule.head]) {
            draft.add(rule.head, rule.body.clone())?;
        }
        Ok(Some(draft.finish()))
    }

    /// With one of each set of variables that have the same bodies, as a cycle of unit rules leaves.
    pub(super) fn with_twins_merged(&self, budget: Budget) -> Result<Option<Self>> {
        let mut firsts = FxHashMap::default();
        let first_twin = |head| {
            let bodies = self.rules_of(head).iter().map(|rule| &rule.body).sorted().collect_vec();
            *firsts.entry(bodies).or_insert(head)
        };
        let twins = (0..self.variables.len()).map(first_twin).collect_vec();
        if firsts.len() == twins.len() {
            return Ok(None);
        }
        let mut draft = GrammarDraft::new(self, budget);
        let merged =
            |&symbol: &Symbol| symbol.variable().map_or(symbol, |v| Symbol::Variable(twins[v]));
        for rule in self.rules.iter().filter(|rule| twins[rule.head] == rule.head) {
            draft.add(rule.head, rule.body.iter().map(merged).collect())?;
        }
        Ok(Some(draft.finish()))
    }

    /// With a start that stands in no body.
    pub(super) fn with_unused_start(&self, budget: Budget) -> Result<Option<Self>> {
        if self.rules.iter().flat_map(Production::variables).all(|used| used != Self::START) {
            return Ok(None);
        }
        let mut draft = GrammarDraft::copy_of(self, budget)?;
        let start = draft.fresh_start();
        draft.add(start, vec![Symbol::Variable(Self::START)])?;
        Ok(Some(draft.finish()))
    }

    /// A start that is nullable must stand in no body, and it keeps an empty rule.
    pub(super) fn without_empty_rules(&self, budget: Budget) -> Result<Option<Self>> {
        if self.rules.iter().all(|rule| !rule.body.is_empty() || rule.head == Self::START) {
            return Ok(None);
        }
        let nullable = self.nullable();
        let mut draft = GrammarDraft::new(self, budget);
        for rule in &self.rules {
            let mut bodies = vec![Vec::with_capacity(rule.body.len())];
            for &symbol in &rule.body {
                let is_nullable = symbol.variable().is_some_and(|variable| nullable[variable]);
                let without = if is_nullable { bodies.clone() } else { Vec::new() };
                bodies.iter_mut().for_each(|body| body.push(symbol));
                bodies.extend(without);
            }
            for body in bodies {
                if !body.is_empty() && body != [Symbol::Variable(rule.head)] {
                    draft.add(rule.head, body)?;
                }
            }
        }
        if nullable[Self::START] {
            draft.add(Self::START, Vec::new())?;
        }
        Ok(Some(draft.finish()))
    }

    /// The variables that `head` derives by unit rules alone, itself first. `seen_by` is scratch
    /// space, with a place for each variable that does not yet hold `head`.
    pub(crate) fn unit_closure(&self, head: usize, seen_by: &mut [usize]) -> Vec<usize> {
        let mut closure = vec![head];
        seen_by[head] = head;
        let mut next = 0;
        while let Some(&variable) = closure.get(next) {
            let units = self.rules_of(variable).iter().filter_map(Production::unit);
            closure.extend(units.filter(|&to| std::mem::replace(&mut seen_by[to], head) != head));
            next += 1;
        }
        closure
    }

    pub(super) fn without_units(&self, budget: Budget) -> Result<Option<Self>> {
        self.without_units_at(&vec![true; self.variables.len()], budget)
    }

    /// The same, but a variable that only unit rules used gets no rules, of which it may need many.
    pub(super) fn reached_without_units(&self, budget: Budget) -> Result<Option<Self>> {
        let mut is_wanted = vec![false; self.variables.len()];
        is_wanted[Self::START] = true;
        let others = self.rules.iter().filter(|rule| rule.unit().is_none());
        others.flat_map(Production::variables).for_each(|used| is_wanted[used] = true);
        self.without_units_at(&is_wanted, budget)
    }

    fn without_units_at(&self, is_wanted: &[bool], budget: Budget) -> Result<Option<Self>> {
        if self.rules.iter().all(|rule| rule.unit().is_none()) {
            return Ok(None);
        }
        let mut draft = GrammarDraft::new(self, budget);
        let mut seen_by = vec![usize::MAX; is_wanted.len()];
        let mut steps = 0;
        for head in (0..is_wanted.len()).filter(|&head| is_wanted[head]) {
            for variable in self.unit_closure(head, &mut seen_by) {
                let rules = self.rules_of(variable);
                steps += rules.len() as u64;
                for rule in rules.iter().filter(|rule| rule.unit().is_none()) {
                    draft.add(head, rule.body.clone())?;
                }
            }
            if steps > budget.steps {
                return Err(budget.out_of_steps().into());
            }
        }
        Ok(Some(draft.finish()))
    }
}
