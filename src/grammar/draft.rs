//! A grammar while a construction rewrites it.

use rustc_hash::FxHashSet;

use super::{Grammar, Production, Symbol};
use crate::machine::unused_name;
use crate::{Budget, Result};

/// Up to this many bodies, looking for a repeat is quicker than hashing them.
const FEW_BODIES: usize = 12;

pub(super) type Body = Vec<Symbol>;

/// Each symbol of the grammar that it began from means the same here.
#[derive(Clone)]
pub(super) struct GrammarDraft<'a> {
    source: &'a Grammar,
    names: Vec<String>,
    /// Every name and terminal, once some new name has been wanted.
    used: FxHashSet<String>,
    /// The variables are listed in this order, and the first is the start.
    ranks: Vec<usize>,
    bodies: Vec<Vec<Body>>,
    size: usize,
    budget: Budget,
}

impl<'a> GrammarDraft<'a> {
    /// With the symbols of `source`, and no rule.
    pub fn new(source: &'a Grammar, budget: Budget) -> Self {
        let count = source.variables.len();
        Self {
            source,
            names: source.variables.clone(),
            used: FxHashSet::default(),
            ranks: (1..=count).collect(),
            bodies: vec![Vec::new(); count],
            size: 0,
            budget,
        }
    }

    pub fn copy_of(source: &'a Grammar, budget: Budget) -> Result<Self> {
        let mut draft = Self::new(source, budget);
        source.rules.iter().try_for_each(|rule| draft.add(rule.head, rule.body.clone()))?;
        Ok(draft)
    }

    /// A new variable, listed last.
    pub fn fresh(&mut self, wanted: &str) -> usize {
        if self.used.is_empty() {
            self.used.extend(self.names.iter().chain(&self.source.terminals).cloned());
        }
        let name = unused_name(wanted, self.names.len(), |name| self.used.contains(name));
        self.used.insert(name.clone());
        self.names.push(name);
        self.ranks.push(usize::MAX);
        self.bodies.push(Vec::new());
        self.names.len() - 1
    }

    /// A new variable named and listed after `parent`, as E' is after E.
    pub fn fresh_after(&mut self, parent: usize, suffix: &str) -> usize {
        let variable = self.fresh(&format!("{}{suffix}", self.names[parent]));
        self.ranks[variable] = self.ranks[parent];
        variable
    }

    pub fn fresh_start(&mut self) -> usize {
        let variable = self.fresh("S0");
        self.ranks[variable] = 0;
        variable
    }

    /// Each symbol of each rule counts as a state of the budget.
    pub fn add(&mut self, head: usize, body: Body) -> Result<()> {
        self.size += 1 + body.len();
        self.bodies[head].push(body);
        Ok(self.budget.check_size(self.size, 0)?)
    }

    pub fn bodies(&self, head: usize) -> &[Body] {
        &self.bodies[head]
    }

    /// Removes the rules of `head`, and gives each of their bodies once.
    pub fn take(&mut self, head: usize) -> Vec<Body> {
        let mut bodies = std::mem::take(&mut self.bodies[head]);
        self.size -= bodies.iter().map(|body| 1 + body.len()).sum::<usize>();
        if bodies.len() > FEW_BODIES || (1..bodies.len()).any(|n| bodies[..n].contains(&bodies[n]))
        {
            let mut seen = FxHashSet::with_capacity_and_hasher(bodies.len(), Default::default());
            let is_new: Vec<bool> = bodies.iter().map(|body| seen.insert(&body[..])).collect();
            let mut is_new = is_new.into_iter();
            bodies.retain(|_| is_new.next() == Some(true));
        }
        bodies
    }

    /// A variable that is left with no rule goes, and so does each rule that uses it.
    pub fn finish(mut self) -> Grammar {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        order.sort_by_key(|&variable| self.ranks[variable]);
        self.drop_uses_of_ruleless();
        let start = order[0];
        order.retain(|&variable| variable == start || !self.bodies[variable].is_empty());
        let mut places = vec![0; self.names.len()];
        order.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
        // The names are distinct and the rules in order, so a builder would have nothing to do.
        let mut grammar = Grammar {
            name: self.source.name.clone(),
            variables: Vec::with_capacity(order.len()),
            terminals: self.source.terminals.clone(),
            rules: Vec::with_capacity(self.bodies.iter().map(Vec::len).sum()),
            first_rules: vec![0],
        };
        for head in order {
            grammar.variables.push(std::mem::take(&mut self.names[head]));
            for mut body in self.take(head) {
                for symbol in &mut body {
                    if let Symbol::Variable(variable) = symbol {
                        *variable = places[*variable];
                    }
                }
                grammar.rules.push(Production { head: places[head], body });
            }
            grammar.first_rules.push(grammar.rules.len());
        }
        grammar
    }

    fn drop_uses_of_ruleless(&mut self) {
        let mut left: Vec<usize> = self.bodies.iter().map(Vec::len).collect();
        let mut ruleless: Vec<usize> = (0..left.len()).filter(|&head| left[head] == 0).collect();
        let mut symbols = self.bodies.iter().flatten().flatten();
        let is_ruleless = |symbol: &Symbol| symbol.variable().is_some_and(|used| left[used] == 0);
        if ruleless.is_empty() || !symbols.any(is_ruleless) {
            return;
        }
        let mut uses = vec![Vec::new(); left.len()];
        for (head, bodies) in self.bodies.iter().enumerate() {
            for (index, body) in bodies.iter().enumerate() {
                let used = body.iter().filter_map(|symbol| symbol.variable());
                used.for_each(|variable| uses[variable].push((head, index)));
            }
        }
        let mut dropped = FxHashSet::default();
        while let Some(variable) = ruleless.pop() {
            for &(head, _) in uses[variable].iter().filter(|&&rule| dropped.insert(rule)) {
                left[head] -= 1;
                ruleless.extend((left[head] == 0).then_some(head));
            }
        }
        let has_rules = |symbol: &Symbol| symbol.variable().is_none_or(|used| left[used] > 0);
        self.bodies.iter_mut().for_each(|bodies| bodies.retain(|body| body.iter().all(has_rules)));
    }
}
