//! A textbook's expressions, which may speak of an alphabet that they do not list: by Σ, or by ¬.
//!
//! The machine of such an expression is *open*: it keeps the expression, and is built again when
//! it learns of more symbols.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Fsm;
use super::nfa::{Names, Nfa};
use crate::algebra::{CharSet, Regex, Semiring, Shape};
use crate::stack::deep;
use crate::{Budget, Error, Result, limits};

/// A constant of a textbook's expression, or an operation that regular algebra lacks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Letter(char),
    /// Σ.
    Any,
    /// ¬E.
    Not(Regex<Term>),
    /// E ∩ F ∩ ….
    All(Vec<Regex<Term>>),
}

impl Term {
    /// The expressions directly inside it.
    pub fn operands(&self) -> &[Regex<Self>] {
        match self {
            Self::Letter(_) | Self::Any => &[],
            Self::Not(inner) => std::slice::from_ref(inner),
            Self::All(operands) => operands,
        }
    }
}

impl Regex<Term> {
    /// Calls `visit` on each term, those within ¬ and ∩ too.
    pub(crate) fn visit_terms(&self, visit: &mut dyn FnMut(&Term)) {
        self.evaluate(|term| {
            visit(term);
            term.operands().iter().for_each(|inner| deep(|| inner.visit_terms(visit)));
            true
        });
    }

    pub(crate) fn has_term(&self, is_wanted: impl Fn(&Term) -> bool) -> bool {
        let mut found = false;
        self.visit_terms(&mut |term| found |= is_wanted(term));
        found
    }

    pub(crate) fn mentioned(&self) -> CharSet {
        let mut letters = Vec::new();
        self.visit_terms(&mut |term| {
            if let Term::Letter(letter) = *term {
                letters.push(letter);
            }
        });
        letters.into_iter().collect()
    }

    /// With Σ standing for `symbols`, or `None` if it has a ¬ or a ∩.
    pub(crate) fn over(&self, symbols: &CharSet) -> Option<Regex<CharSet>> {
        let mut is_plain = true;
        let plain = self.evaluate(|term| match *term {
            Term::Letter(letter) => Regex::atom(letter.into()),
            Term::Any if !symbols.is_empty() => Regex::atom(symbols.clone()),
            _ => {
                is_plain &= *term == Term::Any;
                Regex::zero()
            }
        });
        is_plain.then_some(plain)
    }
}

impl Fsm {
    /// The machine of `expression`, with Σ standing for the letters in it.
    pub(crate) fn from_terms(expression: &Regex<Term>) -> Result<Self> {
        let is_open = expression.has_term(|term| matches!(term, Term::Any | Term::Not(_)));
        let fsm = Self::over(expression, &expression.mentioned())?;
        Ok(Self { open: is_open.then(|| expression.clone()), ..fsm })
    }

    fn over(expression: &Regex<Term>, symbols: &CharSet) -> Result<Self> {
        if let Some(plain) = expression.over(symbols) {
            return Self::from_expression(&plain);
        }
        let budget = Budget::default().with_states(limits::COMBINED_STATES);
        let mut combiner = Combiner { symbols, budget, known: FxHashMap::default() };
        match combiner.machine(expression) {
            Ok(fsm) => Ok(Self::from_nfa("expression", Nfa { names: Names::Numbered, ..fsm.nfa })),
            Err(Error::Exhausted(_)) => Err(Error::TooLarge(format!(
                "an expression with ¬ or ∩ passes the limit of {} states; \
                 the commands `complement` and `intersect` take larger ones",
                limits::COMBINED_STATES
            ))),
            Err(error) => Err(error),
        }
    }

    /// Whether it was read from an expression with a Σ whose symbols are not settled yet. Such a Σ
    /// takes in the symbols of any machine that this one is compared or combined with, until
    /// [`widen`](Self::widen) settles it.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// The machine with `more` symbols in its Σ, if it is open.
    pub(crate) fn taking_in(&self, more: impl FnOnce() -> CharSet) -> Result<Cow<'_, Self>> {
        Ok(match &self.open {
            Some(expression) => {
                let symbols = [self.alphabet().union(&more())];
                let legend = self.legend().over(&symbols);
                Cow::Owned(Self::over(expression, &symbols[0])?.with_legend(legend))
            }
            None => Cow::Borrowed(self),
        })
    }

    /// Both automata over one alphabet.
    pub(crate) fn aligned<'a>(&'a self, other: &'a Self) -> Result<[Cow<'a, Nfa>; 2]> {
        if !self.is_open() && !other.is_open() {
            return self.nfa.aligned(&other.nfa);
        }
        let [ours, theirs] = self.in_common_terms(other)?;
        let left = ours.taking_in(|| theirs.alphabet())?;
        let right = theirs.taking_in(|| ours.alphabet())?;
        Ok(left.nfa.aligned(&right.nfa)?.map(|nfa| Cow::Owned(nfa.into_owned())))
    }
}

/// Builds the minimal DFA of each part of an expression from those of its own parts.
struct Combiner<'a> {
    symbols: &'a CharSet,
    budget: Budget,
    /// A power repeats its base, which is built once.
    known: FxHashMap<Regex<Term>, Fsm>,
}

impl Combiner<'_> {
    fn machine(&mut self, expression: &Regex<Term>) -> Result<Fsm> {
        if let Some(known) = self.known.get(expression) {
            return Ok(known.clone());
        }
        let budget = self.budget;
        let fsm = deep(|| match expression.shape() {
            Shape::Atom(Term::Not(inner)) => self.machine(inner)?.complement(budget),
            Shape::Atom(Term::All(parts)) => self.fold(parts, Fsm::intersect),
            Shape::Sum(terms) => self.fold(terms, Fsm::union),
            Shape::Product(factors) => self.fold(factors, |a, b, _| a.concat(b)),
            Shape::Star(inner) => Ok(self.machine(inner)?.star()),
            _ => Fsm::over(expression, self.symbols)?.widen(self.symbols),
        })?;
        let minimal = fsm.minimize(budget)?;
        self.known.insert(expression.clone(), minimal.clone());
        Ok(minimal)
    }

    /// Combines halves, so that a long product takes time in step with its length.
    fn fold(
        &mut self,
        parts: &[Regex<Term>],
        combine: fn(&Fsm, &Fsm, Budget) -> Result<Fsm>,
    ) -> Result<Fsm> {
        if let [only] = parts {
            return self.machine(only);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let both = combine(&self.fold(left, combine)?, &self.fold(right, combine)?, self.budget)?;
        self.budget.check_size(both.nfa.len(), 0)?;
        both.minimize(self.budget)
    }
}
