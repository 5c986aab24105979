//! How short and how long the words of each variable are.

use crate::algebra::MinPlus;
use crate::grammar::{Grammar, Symbol};

pub(crate) fn length_of(word: &str) -> usize {
    word.chars().count()
}

impl Grammar {
    /// For each variable, the length of a shortest word; `usize::MAX` if it has none.
    pub(crate) fn shortest_lengths(&self) -> Vec<usize> {
        let distances = self.settle(|word| MinPlus::new(length_of(word) as u64));
        let length = |distance: MinPlus| usize::try_from(distance.distance()?).ok();
        distances.into_iter().map(|distance| length(distance).unwrap_or(usize::MAX)).collect()
    }

    /// For each variable of a trimmed grammar, the length of a longest word; `usize::MAX` if there
    /// is no bound. The solver would climb for ever there.
    pub(crate) fn longest_lengths(&self) -> Vec<usize> {
        let mut longest = vec![0; self.variables.len()];
        let mut is_settled = vec![false; longest.len()];
        for group in self.recursive_groups() {
            let (mut most, mut grows, mut doubles) = (0, false, false);
            for rule in group.iter().flat_map(|&head| self.rules_of(head)) {
                let outside = self.form_length(&rule.body, &longest);
                let inside = rule.variables().filter(|&used| !is_settled[used]).count();
                most = outside.max(most);
                grows |= inside > 0 && outside > 0;
                doubles |= inside > 1;
            }
            for head in group {
                longest[head] = if grows || doubles && most > 0 { usize::MAX } else { most };
                is_settled[head] = true;
            }
        }
        longest
    }

    /// The length of `form`, where each variable counts as `lengths` says.
    pub(crate) fn form_length(&self, form: &[Symbol], lengths: &[usize]) -> usize {
        let length = |&symbol| match symbol {
            Symbol::Terminal(_) => length_of(self.text_of(symbol)),
            Symbol::Variable(variable) => lengths[variable],
        };
        form.iter().map(length).fold(0, usize::saturating_add)
    }
}
