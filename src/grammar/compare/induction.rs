//! Proves one language part of another by induction on trees.
//!
//! Suppose X ⊆ Y for some pairs of a variable of each grammar. If for each pair Y derives every body
//! of X, with each variable replaced by a partner, then all the pairs hold. The greatest such set of
//! pairs is found by striking out those that fail.

use itertools::Itertools;

use crate::algebra::Semiring;
use crate::grammar::{Grammar, GrammarBuilder, Production, Symbol};

/// A body has fewer symbols than this.
const PLACES: usize = 32;
/// Variables are written out only while there are no more rules than this.
const MOST_RULES: usize = 400;

/// A relation on the places in a body: bit j of row i says that symbols i to j − 1 are derived.
#[derive(Clone, PartialEq)]
struct Spans([u32; PLACES]);

impl Semiring for Spans {
    fn zero() -> Self {
        Self([0; PLACES])
    }
    fn one() -> Self {
        Self(std::array::from_fn(|place| 1 << place))
    }
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
    fn plus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|place| self.0[place] | other.0[place]))
    }
    fn times(&self, other: &Self) -> Self {
        Self(self.0.map(|mut middles| {
            let mut ends = 0;
            while middles != 0 {
                ends |= other.0[middles.trailing_zeros() as usize];
                middles &= middles - 1;
            }
            ends
        }))
    }
}

impl Grammar {
    /// Whether the induction shows, within `effort`, that `larger` has every word. Both must be
    /// trimmed and spelt out.
    pub(super) fn is_derived_by(&self, larger: &Self, mut effort: usize) -> bool {
        let forms = larger.with_sentential_forms();
        let cost = 4 * forms.symbol_count();
        if self.rules.len().saturating_mul(cost) > effort {
            return false;
        }
        let smaller = self.written_out();
        let mut partners = vec![vec![true; larger.variables.len()]; smaller.variables.len()];
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for rule in &smaller.rules {
                let Some(rest) = effort.checked_sub(cost) else { return false };
                effort = rest;
                let derivers = forms.derivers(&smaller, &rule.body, &partners);
                for (is_partner, derives) in partners[rule.head].iter_mut().zip(derivers) {
                    is_changing |= *is_partner && !derives;
                    *is_partner &= derives;
                }
                if !partners[Self::START][Self::START] {
                    return false;
                }
            }
        }
        true
    }

    /// Each variable may also stay, as a terminal such as `#3`, which no single symbol is.
    fn with_sentential_forms(&self) -> Self {
        let mut builder = GrammarBuilder::with_symbols_of(self);
        self.rules.iter().for_each(|rule| builder.add(rule.head, rule.body.clone()));
        for variable in 0..self.variables.len() {
            let itself = builder.terminal(&format!("#{variable}"));
            builder.add(variable, vec![itself]);
        }
        builder.build()
    }

    /// For each variable, whether it derives this body of `smaller`.
    fn derivers(&self, smaller: &Self, body: &[Symbol], partners: &[Vec<bool>]) -> Vec<bool> {
        if body.len() >= PLACES {
            return vec![false; self.variables.len()];
        }
        let spans = self.settle(|word| {
            let variable = word.strip_prefix('#').and_then(|number| number.parse::<usize>().ok());
            let fits = |&symbol| match symbol {
                Symbol::Terminal(_) => smaller.text_of(symbol) == word,
                Symbol::Variable(ours) => variable.is_some_and(|theirs| partners[ours][theirs]),
            };
            Spans(std::array::from_fn(
                |at| if body.get(at).is_some_and(fits) { 2 << at } else { 0 },
            ))
        });
        spans.iter().map(|spans| spans.0[0] >> body.len() & 1 == 1).collect()
    }

    /// With the bodies of a variable in its place, where it does not use itself. Such a variable may
    /// stand for a piece of a body, and have no partner.
    fn written_out(&self) -> Self {
        let mut rules = self.rules.clone();
        for variable in (1..self.variables.len()).rev() {
            if rules.len() <= MOST_RULES {
                rules = without_variable(&rules, variable).unwrap_or(rules);
            }
        }
        let mut builder = GrammarBuilder::with_symbols_of(self);
        rules.into_iter().for_each(|rule| builder.add(rule.head, rule.body));
        builder.build()
    }
}

fn without_variable(rules: &[Production], variable: usize) -> Option<Vec<Production>> {
    let (own, others): (Vec<_>, Vec<_>) = rules.iter().partition(|rule| rule.head == variable);
    if own.iter().any(|rule| rule.variables().contains(&variable)) {
        return None;
    }
    let mut made = Vec::new();
    for rule in others {
        let choices = rule.body.iter().map(|symbol| match symbol.variable() == Some(variable) {
            true => own.iter().map(|rule| &rule.body[..]).collect(),
            false => vec![std::slice::from_ref(symbol)],
        });
        for pieces in choices.multi_cartesian_product() {
            let body = pieces.concat();
            if made.len() == MOST_RULES || body.len() >= PLACES {
                return None;
            }
            made.push(Production { head: rule.head, body });
        }
    }
    Some(made)
}
