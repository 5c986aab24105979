//! Left factoring: no two bodies of a variable begin with the same symbol.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::grammar::draft::GrammarDraft;
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

impl Grammar {
    pub(super) fn left_factored(&self, budget: Budget) -> Result<Option<Self>> {
        let mut draft = GrammarDraft::new(self, budget);
        let mut has_changed = false;
        for original in 0..self.variables.len() {
            let bodies: Vec<&[Symbol]> =
                self.rules_of(original).iter().map(|rule| &rule.body[..]).collect();
            let mut waiting = VecDeque::from([(original, bodies)]);
            while let Some((head, bodies)) = waiting.pop_front() {
                let mut by_first = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
                for body in bodies {
                    by_first.entry(body.first()).or_default().push(body);
                }
                for alike in by_first.into_values() {
                    let shared = shared_length(&alike);
                    let mut body = alike[0][..shared].to_vec();
                    if alike.iter().any(|other| other.len() > shared) {
                        let rest = draft.fresh_after(original, "'");
                        let mut tails: Vec<_> = alike.iter().map(|body| &body[shared..]).collect();
                        tails.sort_by_key(|tail| tail.is_empty());
                        waiting.push_back((rest, tails));
                        body.push(Symbol::Variable(rest));
                    }
                    has_changed |= alike.len() > 1;
                    draft.add(head, body)?;
                }
            }
        }
        Ok(has_changed.then(|| draft.finish()))
    }
}

/// The length of the longest prefix that all have.
fn shared_length(bodies: &[&[Symbol]]) -> usize {
    let is_shared = |&at: &usize| bodies.iter().all(|body| body.get(at) == bodies[0].get(at));
    (0..bodies[0].len()).take_while(is_shared).count()
}
