//! Expressions that speak of an alphabet which they do not list, by writing Σ.
//!
//! The machine of such an expression is *open*: it keeps the expression, and is built again when
//! it learns of more symbols.

use std::borrow::Cow;

use super::Fsm;
use super::nfa::Nfa;
use crate::Result;
use crate::algebra::{CharSet, Regex, Semiring};

/// A constant of a textbook's expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Letter(char),
    /// Σ.
    Any,
}

impl Fsm {
    /// The machine of `expression`, with Σ standing for the letters in it.
    pub(crate) fn from_terms(expression: &Regex<Term>) -> Result<Self> {
        let (mut letters, mut is_open) = (Vec::new(), false);
        expression.evaluate(|term| {
            match *term {
                Term::Letter(letter) => letters.push(letter),
                Term::Any => is_open = true,
            }
            true
        });
        let fsm = Self::over(expression, &letters.into_iter().collect())?;
        Ok(Self { open: is_open.then(|| expression.clone()), ..fsm })
    }

    fn over(expression: &Regex<Term>, symbols: &CharSet) -> Result<Self> {
        Self::from_expression(&expression.evaluate(|term| match *term {
            Term::Letter(letter) => Regex::atom(letter.into()),
            Term::Any if symbols.is_empty() => Regex::zero(),
            Term::Any => Regex::atom(symbols.clone()),
        }))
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
                Cow::Owned(Self::over(expression, &self.alphabet().union(&more()))?)
            }
            None => Cow::Borrowed(self),
        })
    }

    /// Both automata over one alphabet.
    pub(crate) fn aligned<'a>(&'a self, other: &'a Self) -> Result<[Cow<'a, Nfa>; 2]> {
        if !self.is_open() && !other.is_open() {
            return self.nfa.aligned(&other.nfa);
        }
        let left = self.taking_in(|| other.alphabet())?;
        let right = other.taking_in(|| self.alphabet())?;
        Ok(left.nfa.aligned(&right.nfa)?.map(|nfa| Cow::Owned(nfa.into_owned())))
    }
}
