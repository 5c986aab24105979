//! A grammar as one of the kinds.

use itertools::Itertools;

use super::Grammar;
use crate::algebra::{CharSet, Regex};
use crate::machine::{Cell, Doubt, Facts, Kind, Outline, Trial, View, unused_name};
use crate::{Budget, Machine, Result, StateId};

impl Kind for Grammar {
    fn noun(&self) -> &'static str {
        "a context-free grammar"
    }

    /// A state for each variable. A body stands on the arcs to its variables, or else to the halt.
    fn labels(&self) -> Machine<String> {
        let halt = self.state_name(StateId::new(self.variables.len()));
        let mut builder = Machine::<Regex<String>>::builder(&self.name);
        self.variables.iter().for_each(|variable| _ = builder.intern(variable));
        let mut builder = builder.start(&self.variables[Self::START]).finals([halt.as_str()]);
        for rule in &self.rules {
            let mut targets = rule.variables().unique().map(|to| &self.variables[to]).collect_vec();
            targets.extend(targets.is_empty().then_some(&halt));
            for to in targets {
                let body = Regex::atom(self.form_text(&rule.body));
                builder.add_cell(&self.variables[rule.head], to, body);
            }
        }
        builder.build().map_cells(|_, bodies| bodies.label())
    }

    fn trial<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trial<'a>> {
        Ok(self.derive(input, budget))
    }

    fn tree(&self, input: &str, budget: Budget) -> Result<Option<Outline>> {
        self.outline(input, budget).map(Some)
    }

    fn state_name(&self, state: StateId) -> String {
        let is_used = |name: &str| self.variables.iter().any(|variable| variable == name);
        let halt = || unused_name("H", self.variables.len(), is_used);
        self.variables.get(state.index()).cloned().unwrap_or_else(halt)
    }

    fn symbols(&self) -> CharSet {
        self.terminals.iter().flat_map(|word| word.chars()).collect()
    }

    fn state_count(&self) -> usize {
        self.variables.len()
    }

    fn facts(&self) -> Facts {
        super::facts::of(self)
    }

    fn paths(&self, _: View) -> Result<Machine<String>> {
        let advice = "`show` alone gives its rules, and `words` its words";
        Err(crate::Error::Invalid(format!("a grammar has no matrix to multiply; {advice}")))
    }

    fn doubts(&self) -> Vec<Doubt> {
        Vec::new()
    }
}
