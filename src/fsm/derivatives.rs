//! Brzozowski's derivatives and Antimirov's partial ones: what may follow a letter.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::AutomatonMethod;
use super::nfa::{Arc, Nfa};
use super::written::{PostfixNode, WrittenExpression};
use crate::algebra::{CharSet, KleeneAlgebra, Regex, Semiring, Shape};
use crate::stack::deep;
use crate::{Budget, Result};

/// An expression that may have ∩ and ¬ in it.
pub(crate) type Extended = Regex<Atom>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Class(CharSet),
    /// Σ, with its symbols.
    Any(CharSet),
    And(Vec<Extended>),
    /// The words over these symbols that the expression lacks.
    Not(Extended, CharSet),
}

impl WrittenExpression {
    pub(crate) fn extended(&self) -> Extended {
        let Ok(whole) = self.fold(|node, inner: Vec<Extended>| {
            Ok::<_, std::convert::Infallible>(match node {
                PostfixNode::Zero => Regex::zero(),
                PostfixNode::One => Regex::one(),
                PostfixNode::Class(class) => Regex::atom(Atom::Class(class.clone())),
                PostfixNode::Any => Regex::atom(Atom::Any(self.symbols.clone())),
                PostfixNode::Star => inner[0].star(),
                PostfixNode::Plus => inner[0].times(&inner[0].star()),
                PostfixNode::Not => not(inner[0].clone(), &self.symbols),
                PostfixNode::Sum => Regex::sum(inner),
                PostfixNode::Product => Regex::product(inner),
                PostfixNode::And => and(inner),
            })
        });
        whole
    }
}

fn not(inner: Extended, symbols: &CharSet) -> Extended {
    match inner.shape() {
        Shape::Atom(Atom::Not(twice, _)) => twice.clone(),
        Shape::Zero => Regex::atom(Atom::Any(symbols.clone())).star(),
        _ if is_everything(&inner) => Regex::zero(),
        _ => Regex::atom(Atom::Not(inner, symbols.clone())),
    }
}

fn is_everything(expression: &Extended) -> bool {
    matches!(expression.shape(), Shape::Star(inner) if matches!(inner.shape(), Shape::Atom(Atom::Any(_))))
}

fn and(parts: Vec<Extended>) -> Extended {
    let flat = parts.iter().flat_map(|part| match part.shape() {
        Shape::Atom(Atom::And(inner)) => inner.clone(),
        _ => vec![part.clone()],
    });
    let mut flat = flat.filter(|part| !is_everything(part)).unique().collect_vec();
    match flat.len() {
        _ if flat.iter().any(Regex::is_zero) => Regex::zero(),
        0 => parts[0].clone(),
        1 => flat.remove(0),
        _ => Regex::atom(Atom::And(flat)),
    }
}

/// A sum with no sum among its terms, however long it is.
fn sum(parts: &[Extended]) -> Extended {
    match parts.iter().flat_map(Regex::terms).find(|term| is_everything(term)) {
        Some(everything) => everything.clone(),
        None => Regex::sum(parts.iter().flat_map(Regex::terms).cloned()),
    }
}

/// The expressions met so far, numbered. Those that differ only in the order or the repeats of
/// the terms of a ∪ or a ∩ are one, and so an expression has finitely many derivatives.
pub(crate) struct Derivatives {
    /// From the sorted form to the form first met.
    known: IndexMap<Extended, Extended, FxBuildHasher>,
    budget: Budget,
    steps: u64,
    bytes: usize,
}

impl Derivatives {
    pub fn new(budget: Budget) -> Self {
        Self { known: IndexMap::default(), budget, steps: 0, bytes: 0 }
    }

    /// The automaton whose state `n` is expression `n`.
    pub fn automaton(
        expression: &WrittenExpression,
        method: AutomatonMethod,
        budget: Budget,
    ) -> Result<(Self, Nfa)> {
        let is_partial = method == AutomatonMethod::Antimirov;
        if is_partial {
            expression.refuse_boolean("Antimirov's construction")?;
        }
        let alphabet = WrittenExpression::alphabet(&[expression])?;
        let mut all = Self::new(budget);
        all.number(expression.extended())?;
        let (mut arcs, mut finals) = (Vec::new(), Vec::new());
        while finals.len() < all.known.len() {
            let from = finals.len() as u32;
            let source = all.get(from).clone();
            for letter in 0..alphabet.len() as u32 {
                let mut targets = all.terms(&source, alphabet.example(letter), is_partial)?;
                if !is_partial {
                    targets = vec![sum(&targets)];
                }
                for target in targets {
                    all.bytes += 24;
                    arcs.push((from, Arc { letter, to: all.number(target)? }));
                }
            }
            finals.push(all.is_nullable(&source)?);
        }
        Ok((all, Nfa::new(alphabet, vec![0], finals, arcs.into_iter())))
    }

    pub fn get(&self, number: u32) -> &Extended {
        &self.known[number as usize]
    }

    pub fn number(&mut self, expression: Extended) -> Result<u32> {
        let before = self.steps;
        let sorted = self.sorted(&expression)?;
        let entry = self.known.entry(sorted);
        let number = entry.index();
        if let indexmap::map::Entry::Vacant(place) = entry {
            place.insert(expression);
            self.bytes += 96 * (self.steps - before) as usize;
        }
        self.budget.check_size(self.known.len(), self.bytes)?;
        Ok(number as u32)
    }

    /// The number of the derivative by `letter` of expression `number`.
    pub fn after(&mut self, number: u32, letter: char) -> Result<u32> {
        let derivative = self.derivative(&self.get(number).clone(), letter)?;
        self.number(derivative)
    }

    /// Whether it has the empty word. [`Regex::is_nullable`] cannot see into ∩ and ¬.
    pub fn is_nullable(&mut self, expression: &Extended) -> Result<bool> {
        self.spend(1)?;
        let mut has = |parts: &[Extended], wanted: bool| -> Result<bool> {
            for part in parts {
                if deep(|| self.is_nullable(part))? == wanted {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(match expression.shape() {
            _ if expression.is_nullable() => true,
            Shape::Sum(terms) => has(terms, true)?,
            Shape::Product(factors) => !has(factors, false)?,
            Shape::Atom(Atom::And(parts)) => !has(parts, false)?,
            Shape::Atom(Atom::Not(inner, _)) => has(std::slice::from_ref(inner), false)?,
            _ => false,
        })
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps > self.budget.steps {
            return Err(self.budget.out_of_steps().into());
        }
        Ok(())
    }

    fn derivative(&mut self, expression: &Extended, letter: char) -> Result<Extended> {
        Ok(sum(&self.terms(expression, letter, false)?))
    }

    /// Expressions whose sum is the derivative. With `is_partial`, (E + F)G is given as EG and FG.
    fn terms(&mut self, of: &Extended, letter: char, is_partial: bool) -> Result<Vec<Extended>> {
        self.spend(1)?;
        let mut terms = Vec::new();
        deep(|| -> Result<()> {
            match of.shape() {
                Shape::Zero | Shape::One => {}
                Shape::Atom(Atom::Class(class) | Atom::Any(class)) => {
                    if class.contains(letter) {
                        terms.push(Regex::one());
                    }
                }
                Shape::Atom(Atom::Not(inner, symbols)) => {
                    if symbols.contains(letter) {
                        terms.push(not(self.derivative(inner, letter)?, symbols));
                    }
                }
                Shape::Atom(Atom::And(parts)) => {
                    let parts = parts.iter().map(|part| self.derivative(part, letter));
                    terms.push(and(parts.try_collect()?));
                }
                Shape::Sum(parts) => {
                    for part in parts {
                        terms.extend(self.terms(part, letter, is_partial)?);
                    }
                }
                Shape::Star(inner) => terms = self.followed(inner, &[of], letter, is_partial)?,
                Shape::Product(_) => {
                    let factors = of.factors();
                    for (at, factor) in factors.iter().enumerate() {
                        terms.extend(self.followed(
                            factor,
                            &factors[at + 1..],
                            letter,
                            is_partial,
                        )?);
                        if !self.is_nullable(factor)? {
                            break;
                        }
                    }
                }
            }
            Ok(())
        })?;
        Ok(terms)
    }

    /// The terms of the derivative of `first`, each followed by `rest`.
    fn followed(
        &mut self,
        first: &Extended,
        rest: &[&Extended],
        letter: char,
        is_partial: bool,
    ) -> Result<Vec<Extended>> {
        let mut heads = self.terms(first, letter, is_partial)?;
        if !is_partial && !heads.is_empty() {
            heads = vec![sum(&heads)];
        }
        // Copying a factor holds memory as well, so it counts for more than a step.
        self.spend(4 * heads.len() * rest.len())?;
        let whole = |head| Regex::product([head].into_iter().chain(rest.iter().copied().cloned()));
        Ok(heads.into_iter().map(whole).collect())
    }

    fn sorted(&mut self, expression: &Extended) -> Result<Extended> {
        self.spend(1)?;
        let mut each = |parts: Vec<&Extended>| -> Result<Vec<Extended>> {
            parts.into_iter().map(|part| deep(|| self.sorted(part))).collect()
        };
        let in_order = |parts: Vec<Extended>| parts.into_iter().sorted_by_key(Regex::fingerprint);
        Ok(match expression.shape() {
            Shape::Sum(_) => Regex::sum(in_order(each(expression.terms())?)),
            Shape::Product(_) => Regex::product(each(expression.factors())?),
            Shape::Star(inner) => each(vec![inner])?[0].star(),
            Shape::Atom(Atom::And(parts)) => and(in_order(each(parts.iter().collect())?).collect()),
            Shape::Atom(Atom::Not(inner, symbols)) => not(each(vec![inner])?.remove(0), symbols),
            _ => expression.clone(),
        })
    }
}
