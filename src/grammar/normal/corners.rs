//! The left-corner transform: Rosenkrantz's way to remove left recursion.
//!
//! Write the grammar as X = Xδ + e, with the leading variables in X. Then X = eδ*, and each cell of
//! δ* becomes a variable: `A_B` derives what follows a B that begins an A.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::draft::GrammarDraft;
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

impl Grammar {
    /// No body of the result begins with a variable of its head's group. The grammar must have no
    /// unit rule, and no empty rule but an unused start's.
    pub(super) fn by_left_corners(&self, groups: &[usize], budget: Budget) -> Result<Self> {
        let mut draft = GrammarDraft::new(self, budget);
        let mut is_wanted = vec![false; groups.len()];
        let mut waiting = vec![Self::START];
        let mut sizes = FxHashMap::<usize, usize>::default();
        groups.iter().for_each(|&group| *sizes.entry(group).or_default() += 1);
        while let Some(head) = waiting.pop() {
            if std::mem::replace(&mut is_wanted[head], true) {
                continue;
            }
            let (rules, whole) = (self.rules_of(head), Symbol::Variable(head));
            let is_inner =
                |symbol: Symbol| symbol.variable().is_some_and(|v| groups[v] == groups[head]);
            if sizes[&groups[head]] == 1
                && rules.iter().all(|rule| rule.body.first() != Some(&whole))
            {
                for rule in rules {
                    waiting.extend(rule.variables());
                    draft.add(head, rule.body.clone())?;
                }
                continue;
            }
            let mut rests = IndexMap::<Symbol, usize, FxBuildHasher>::default();
            let rest_after = |draft: &mut GrammarDraft, corner| {
                draft.fresh_after(head, &format!("_{}", self.name_part(corner)))
            };
            rests.insert(whole, rest_after(&mut draft, whole));
            let mut next = 0;
            while let Some((&corner, &rest)) = rests.get_index(next) {
                next += 1;
                let Some(inner) = corner.variable().filter(|_| is_inner(corner)) else {
                    waiting.extend(corner.variable());
                    draft.add(head, vec![corner, Symbol::Variable(rest)])?;
                    continue;
                };
                for rule in self.rules_of(inner) {
                    let Some((&first, tail)) = rule.body.split_first() else {
                        draft.add(head, Vec::new())?;
                        continue;
                    };
                    waiting.extend(tail.iter().filter_map(|symbol| symbol.variable()));
                    let before =
                        *rests.entry(first).or_insert_with(|| rest_after(&mut draft, first));
                    draft.add(before, [tail, &[Symbol::Variable(rest)]].concat())?;
                }
            }
            draft.add(rests[0], Vec::new())?;
        }
        Ok(draft.finish())
    }
}
