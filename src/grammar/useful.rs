//! Which variables vanish, which make a word, and which take part in one.

use super::{Grammar, GrammarBuilder, Production, Symbol};

impl Grammar {
    /// For each variable, whether it derives the empty word.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.settle(|_| false)
    }

    /// For each variable, whether it derives some word.
    pub(crate) fn generating(&self) -> Vec<bool> {
        self.settle(|_| true)
    }

    /// For each variable, whether the start reaches it by the rules that `is_kept`.
    pub(crate) fn reachable(&self, is_kept: impl Fn(&Production) -> bool) -> Vec<bool> {
        let mut is_reached = vec![false; self.variables.len()];
        let mut waiting = vec![Self::START];
        while let Some(head) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[head], true) {
                let kept = self.rules_of(head).iter().filter(|rule| is_kept(rule));
                waiting.extend(kept.flat_map(Production::variables));
            }
        }
        is_reached
    }

    /// For each variable, whether it stands in the tree of some word.
    pub(crate) fn useful(&self) -> Vec<bool> {
        let generating = self.generating();
        let mut useful = self.reachable(|rule| rule.variables().all(|used| generating[used]));
        useful[Self::START] = generating[Self::START];
        useful
    }

    /// Whether the language has no word.
    pub fn is_empty(&self) -> bool {
        !self.generating()[Self::START]
    }

    /// The same trees, without the symbols and the rules that stand in none. The start stays.
    #[must_use]
    pub fn trim(&self) -> Self {
        let useful = self.useful();
        let mut builder = GrammarBuilder::new(&self.name);
        let mut renumbered = vec![0; useful.len()];
        for variable in (0..useful.len()).filter(|&v| useful[v] || v == Self::START) {
            renumbered[variable] = builder.variable(&self.variables[variable]);
        }
        let is_useful =
            |rule: &&Production| useful[rule.head] && rule.variables().all(|used| useful[used]);
        for rule in self.rules.iter().filter(is_useful) {
            let body = rule.body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(_) => builder.terminal(self.text_of(symbol)),
                Symbol::Variable(variable) => Symbol::Variable(renumbered[variable]),
            });
            let body = body.collect();
            builder.add_even_if_known(renumbered[rule.head], body);
        }
        builder.build()
    }
}
