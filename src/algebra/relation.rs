//! Binary relations given by functions: the cells of a dual-state machine.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::notation::{RELATIONS, relation_lines};
use super::semiring::operators;
use super::{KleeneAlgebra, Regex, Semiring, Shape};
use crate::{Budget, Exhausted};

/// A relation on any type `D`: guards and statements, joined by union, composition and closure.
///
/// It is a regular expression over named functions, so it prints as it was written. Nothing is
/// computed until an input is given.
///
/// ```
/// use matrix_code::{Budget, algebra::{KleeneAlgebra, Relation}};
///
/// let down = Relation::statement("x--", |x: &mut i32| *x -= 1)
///     .then(Relation::guard("x >= 0", |x| *x >= 0));
/// assert_eq!(down.star().outputs(&2, Budget::default())?, [2, 1, 0]);
/// # Ok::<(), matrix_code::Exhausted>(())
/// ```
pub struct Relation<D>(pub(crate) Regex<Primitive<D>>);

type Function<D> = dyn Fn(D, &mut Vec<D>) + Send + Sync;

pub(crate) struct Primitive<D> {
    name: String,
    function: Arc<Function<D>>,
}

impl<D> Relation<D> {
    /// The part of the identity on which `holds` is true.
    pub fn guard(name: &str, holds: impl Fn(&D) -> bool + Send + Sync + 'static) -> Self {
        Self::new(name, move |data| holds(&data).then_some(data))
    }

    /// Relates each data state to what `update` makes of it.
    pub fn statement(name: &str, update: impl Fn(&mut D) + Send + Sync + 'static) -> Self {
        Self::new(name, move |mut data| {
            update(&mut data);
            [data]
        })
    }

    /// Relates each input to the finitely many `outputs`: an `Option` for a partial function, or
    /// a list for a choice.
    pub fn new<I: IntoIterator<Item = D>>(
        name: &str,
        outputs: impl Fn(D) -> I + Send + Sync + 'static,
    ) -> Self {
        let function = Arc::new(move |data, found: &mut Vec<D>| found.extend(outputs(data)));
        Self(Regex::atom(Primitive { name: name.into(), function }))
    }

    /// Composition, the paper's `;`.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        self.times(&next)
    }

    /// Union.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        self.plus(&other)
    }
}

/// What remains to be done: the factors of an expression from one on, and then an earlier entry.
type Continuation = (usize, usize, Option<usize>);

impl<D: Clone> Relation<D> {
    /// Each output for `input`, once.
    ///
    /// # Errors
    ///
    /// When the budget runs out, as it must if a closure has endlessly many outputs.
    pub fn outputs(&self, input: &D, budget: Budget) -> Result<Vec<D>, Exhausted>
    where
        D: Eq + Hash,
    {
        let mut seen = FxHashSet::default();
        let found =
            self.search(input.clone(), budget, |place, data| seen.insert((place, data.clone())))?;
        if found.len() < 2 {
            return Ok(found);
        }
        Ok(IndexSet::<D, FxBuildHasher>::from_iter(found).into_iter().collect())
    }

    /// Follows every path through the expression, on a stack of its own. `is_new` is asked
    /// wherever paths branch, and may cut off one that has been there with the same data.
    pub(crate) fn search(
        &self,
        input: D,
        budget: Budget,
        mut is_new: impl FnMut((usize, Option<usize>), &D) -> bool,
    ) -> Result<Vec<D>, Exhausted> {
        let mut continuations = IndexSet::<Continuation, FxBuildHasher>::default();
        let mut owners = Vec::new();
        let mut waiting = vec![(Some(&self.0), 0, None, input)];
        let (mut found, mut outputs) = (Vec::new(), Vec::new());
        let (mut steps, mut branchings) = (0, 0);
        while let Some((regex, position, after, data)) = waiting.pop() {
            let Some(regex) = regex else {
                match after {
                    None => found.push(data),
                    Some(next) => {
                        let (_, position, after): Continuation = continuations[next];
                        waiting.push((Some(owners[next]), position, after, data));
                    }
                }
                continue;
            };
            let mut resume_at = |position| {
                let (index, new) = continuations.insert_full((regex.address(), position, after));
                if new {
                    owners.push(regex);
                }
                Some(index)
            };
            if let Shape::Sum(_) | Shape::Star(_) = regex.shape() {
                if !is_new((regex.address(), after), &data) {
                    continue;
                }
                branchings += 1;
            }
            match regex.shape() {
                Shape::Zero => {}
                Shape::One => waiting.push((None, 0, after, data)),
                Shape::Atom(primitive) => {
                    steps += 1;
                    (primitive.function)(data, &mut outputs);
                    waiting.extend(outputs.drain(..).rev().map(|data| (None, 0, after, data)));
                }
                Shape::Sum(terms) => {
                    waiting.extend(terms.iter().rev().map(|t| (Some(t), 0, after, data.clone())));
                }
                Shape::Product(factors) => {
                    let last = position + 1 == factors.len();
                    let after = if last { after } else { resume_at(position + 1) };
                    waiting.push((Some(&factors[position]), 0, after, data));
                }
                Shape::Star(inner) => {
                    waiting.push((Some(inner), 0, resume_at(0), data.clone()));
                    waiting.push((None, 0, after, data));
                }
            }
            // One step of a machine may call many primitives, even when few steps are allowed.
            if steps > budget.steps.max(10_000) {
                return Err(budget.out_of_steps());
            }
            if branchings.max(found.len()) > budget.states.max(10_000) {
                return Err(budget.out_of_states());
            }
        }
        Ok(found)
    }
}

impl<D> Semiring for Relation<D> {
    fn zero() -> Self {
        Self(Regex::zero())
    }
    fn one() -> Self {
        Self(Regex::one())
    }
    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }
    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0))
    }
}

impl<D> KleeneAlgebra for Relation<D> {
    fn star(&self) -> Self {
        Self(self.0.star())
    }
}

operators!(Relation<D>, D: Sized);

impl<D> Clone for Relation<D> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<D> fmt::Display for Relation<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.pad(RELATIONS.zero);
        }
        f.pad(&relation_lines(&self.0).join(RELATIONS.plus))
    }
}

impl<D> fmt::Debug for Relation<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<D> PartialEq for Primitive<D> {
    /// Two functions may share a name, so only a clone counts as the same.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.function, &other.function)
    }
}

impl<D> Eq for Primitive<D> {}

impl<D> Hash for Primitive<D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl<D> fmt::Display for Primitive<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
