//! Kleene algebra with tests, decided on guarded strings.
//!
//! A *valuation* says of each test whether it holds, and a guarded string is valuations with a
//! variable between each two. Both sides are derived together, breadth first, by a valuation and a
//! variable at a time, until one side accepts where the other does not, or no new pair comes up.
//! A hypothesis E = 0 rules out the strings that have one of E's inside them.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::algebra::{CharSet, KleeneAlgebra, Regex, Semiring, Shape};
use crate::fsm::Side;
use crate::fsm::terms::Term;
use crate::stack::deep;
use crate::{Budget, Exhausted};

pub(super) type LawExpression = Regex<Term>;

/// A bit for each test.
pub(super) type Valuation = u32;

/// What is left of the two sides, and of what the hypotheses rule out.
type SearchNode = [LawExpression; 3];

#[derive(Clone, Debug)]
pub(super) struct Algebra {
    pub tests: Vec<char>,
    pub variables: Vec<char>,
}

/// The pairs that were reached, and how.
pub(super) struct Search {
    pub nodes: IndexSet<SearchNode, FxBuildHasher>,
    /// For each node but the first, the one that it was derived from, and by what.
    pub origins: Vec<(usize, Valuation, char)>,
    /// The node and the valuation at which just this side accepts.
    pub difference: Option<(usize, Valuation, Side)>,
}

impl Search {
    /// The derivations that lead to `node`, from the first on.
    pub fn path_to(&self, mut node: usize) -> Vec<(Valuation, char)> {
        let mut path = Vec::new();
        while node > 0 {
            let (parent, valuation, variable) = self.origins[node - 1];
            path.push((valuation, variable));
            node = parent;
        }
        path.reverse();
        path
    }
}

impl Algebra {
    pub fn new(tests: &CharSet, mentioned: &CharSet) -> Self {
        let (tests, variables) = mentioned.chars().partition(|&letter| tests.contains(letter));
        Self { tests, variables }
    }

    pub fn valuations(&self) -> std::ops::Range<Valuation> {
        0..1 << self.tests.len()
    }

    /// The first valuation makes every test true.
    pub fn holds(&self, test: usize, valuation: Valuation) -> bool {
        valuation >> (self.tests.len() - 1 - test) & 1 == 0
    }

    pub fn is_test(&self, expression: &LawExpression) -> bool {
        !expression.has_term(|term| match term {
            Term::Letter(letter) => !self.tests.contains(letter),
            _ => *term == Term::Any,
        })
    }

    /// Whether the guarded string of just this valuation is in `expression`.
    pub fn accepts(&self, expression: &LawExpression, valuation: Valuation) -> bool {
        expression.evaluate(|term| self.passes(term, valuation))
    }

    fn passes(&self, term: &Term, valuation: Valuation) -> bool {
        let accepts = |inner| deep(|| self.accepts(inner, valuation));
        match term {
            Term::Letter(letter) => self
                .tests
                .iter()
                .position(|test| test == letter)
                .is_some_and(|test| self.holds(test, valuation)),
            Term::Any => false,
            Term::Not(inner) => !accepts(inner),
            Term::All(parts) => parts.iter().all(accepts),
        }
    }

    /// What may follow `valuation` and then `variable`, with its terms in one order.
    pub fn derivative(
        &self,
        expression: &LawExpression,
        valuation: Valuation,
        variable: char,
    ) -> LawExpression {
        let parts = self.partial_derivatives(expression, valuation, variable);
        let terms = parts.iter().flat_map(Regex::terms).cloned();
        Regex::sum(terms.sorted_by_key(|term| (term.width(), term.fingerprint())))
    }

    fn partial_derivatives(
        &self,
        of: &LawExpression,
        valuation: Valuation,
        variable: char,
    ) -> Vec<LawExpression> {
        let inner = |part| deep(|| self.partial_derivatives(part, valuation, variable));
        match of.shape() {
            Shape::Atom(term) if *term == Term::Letter(variable) || *term == Term::Any => {
                vec![Regex::one()]
            }
            Shape::Zero | Shape::One | Shape::Atom(_) => Vec::new(),
            Shape::Sum(terms) => terms.iter().flat_map(inner).collect(),
            Shape::Star(body) => inner(body).iter().map(|head| head.times(of)).collect(),
            Shape::Product(factors) => {
                let mut found = Vec::new();
                for (at, factor) in factors.iter().enumerate() {
                    let rest = || factors[at + 1..].iter().cloned();
                    found.extend(
                        inner(factor)
                            .into_iter()
                            .map(|head| Regex::product([head].into_iter().chain(rest()))),
                    );
                    if !self.accepts(factor, valuation) {
                        break;
                    }
                }
                found
            }
        }
    }

    /// Looks for a shortest guarded string that only one of `asked` has, outside `ruled_out`.
    pub fn compare(
        &self,
        [left, right]: &[LawExpression; 2],
        ruled_out: &LawExpression,
        asked: &[Side],
        budget: Budget,
    ) -> Result<Search, Exhausted> {
        let anywhere = Regex::atom(Term::Any).star().times(ruled_out);
        let first = [left.clone(), right.clone(), anywhere];
        let mut search =
            Search { nodes: IndexSet::from_iter([first]), origins: vec![], difference: None };
        let (mut at, mut work) = (0, 0u64);
        while let Some(node) = search.nodes.get_index(at).cloned() {
            let size = node.iter().map(Regex::width).fold(1, u64::saturating_add);
            for valuation in
                self.valuations().filter(|&valuation| !self.accepts(&node[2], valuation))
            {
                let only = match [0, 1].map(|side| self.accepts(&node[side], valuation)) {
                    [true, false] => Some(Side::Left),
                    [false, true] => Some(Side::Right),
                    _ => None,
                };
                if let Some(side) = only.filter(|side| asked.contains(side)) {
                    search.difference = Some((at, valuation, side));
                    return Ok(search);
                }
                for &variable in &self.variables {
                    work = work.saturating_add(size);
                    if work > budget.steps {
                        return Err(budget.out_of_steps());
                    }
                    let next =
                        node.each_ref().map(|part| self.derivative(part, valuation, variable));
                    let is_open = asked.iter().any(|&side| !next[side as usize].is_zero());
                    if is_open && search.nodes.insert(next) {
                        search.origins.push((at, valuation, variable));
                        budget.check_size(search.nodes.len(), 0)?;
                    }
                }
            }
            at += 1;
        }
        Ok(search)
    }

    /// An expression that is 0 exactly when `small` ≤ `large`, where we know of one: if `large` is
    /// 0, or the two differ only in the tests at their ends.
    pub fn violation(&self, small: &LawExpression, large: &LawExpression) -> Option<LawExpression> {
        if small.is_zero() || large.is_zero() {
            return Some(small.clone());
        }
        let [(_, middle, _), (before, other, after)] = [small, large].map(|side| self.split(side));
        let not = |test| Regex::atom(Term::Not(test));
        let unless = |test: LawExpression, product: &dyn Fn(LawExpression) -> LawExpression| {
            if test.is_one() { Regex::zero() } else { product(not(test)) }
        };
        (middle == other).then(|| {
            unless(before, &|not_before| not_before.times(small))
                + unless(after, &|not_after| small.times(&not_after))
        })
    }

    /// The tests at the start of a product, its middle, and the tests at its end.
    fn split(&self, product: &LawExpression) -> (LawExpression, LawExpression, LawExpression) {
        let factors = product.factors();
        let first = factors.iter().take_while(|factor| self.is_test(factor)).count();
        let end = factors.len()
            - factors[first..].iter().rev().take_while(|factor| self.is_test(factor)).count();
        let joined = |factors: &[&LawExpression]| Regex::product(factors.iter().copied().cloned());
        (joined(&factors[..first]), joined(&factors[first..end]), joined(&factors[end..]))
    }
}
