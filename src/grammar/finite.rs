//! Whether a grammar has finitely many words.

use super::{Grammar, Symbol};

impl Grammar {
    /// Whether the language has finitely many words. They may have endlessly many trees.
    pub fn is_finite(&self) -> bool {
        let grammar = self.trim();
        let groups = grammar.recursive_groups();
        let mut group_of = vec![0; grammar.variables.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&variable| group_of[variable] = index);
        }
        // Whether a group's variables derive a word that is not empty: all do if one does.
        let mut is_solid = vec![false; groups.len()];
        for (index, group) in groups.iter().enumerate() {
            let rules = || group.iter().flat_map(|&head| grammar.rules_of(head));
            let writes = |symbol: &Symbol, is_solid: &[bool]| {
                symbol.variable().is_none_or(|variable| is_solid[group_of[variable]])
            };
            is_solid[index] = rules().flat_map(|rule| &rule.body).any(|s| writes(s, &is_solid));
            for rule in rules() {
                let recurs = rule.variables().any(|used| group_of[used] == index);
                // One of the two is the recursion itself, and the other is pumped.
                if recurs && rule.body.iter().filter(|s| writes(s, &is_solid)).count() >= 2 {
                    return false;
                }
            }
        }
        true
    }
}
