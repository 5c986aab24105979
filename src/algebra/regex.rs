//! Regular expressions over any atom: the algebra that evaluates into all the others.
//!
//! Subexpressions are shared, so cloning is free and a closure with exponentially long entries
//! still takes cubic space. Depth is safe to build, compare, evaluate and drop.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::semiring::operators;
use super::{KleeneAlgebra, Semiring};
use crate::stack::deep;

/// A regular expression whose constants are of type `A`.
///
/// The operations apply the laws for 0 and 1, associativity, E + E = E and E\*\* = E\* as they
/// build. `==` compares the trees that result, not what they mean. Those laws fail for counts and
/// probabilities, so only a Kleene algebra can [`evaluate`](Self::evaluate) every expression, and
/// [`evaluate_finite`](Self::evaluate_finite) counts each term as often as it was written.
///
/// ```
/// use matrix_code::algebra::{KleeneAlgebra, MinPlus, Regex};
///
/// let trip = Regex::atom("bus") * Regex::atom("tram").star() + Regex::atom("taxi");
/// assert_eq!(trip.to_string(), "bus·tram* + taxi");
/// let fare = trip.evaluate(|&ride| MinPlus::new(if ride == "taxi" { 20 } else { 3 }));
/// assert_eq!(fare, MinPlus::new(3));
/// ```
pub struct Regex<A>(Handle<A>);

enum Handle<A> {
    Zero,
    One,
    RegexNode(Arc<RegexNode<A>>),
    Repeats(Arc<Repeats<A>>),
}

/// An expression with no closure, from which E + E = E has dropped a term.
struct Repeats<A> {
    /// What is left, which is never a `Repeats` itself.
    left: Regex<A>,
    /// The sum or the product as it was written.
    written: Operation<A>,
}

struct RegexNode<A> {
    kind: Operation<A>,
    hash: u64,
    width: u64,
    nullable: bool,
    is_finite: bool,
}

#[derive(PartialEq, Hash)]
enum Operation<A> {
    Atom(A),
    Sum(Vec<Regex<A>>),
    Product(Vec<Regex<A>>),
    Star(Regex<A>),
}

impl<A> Operation<A> {
    fn shape(&self) -> Shape<'_, A> {
        match self {
            Self::Atom(atom) => Shape::Atom(atom),
            Self::Sum(terms) => Shape::Sum(terms),
            Self::Product(factors) => Shape::Product(factors),
            Self::Star(inner) => Shape::Star(inner),
        }
    }

    /// Drops the parts on a stack that is deep enough.
    fn clear(&mut self) {
        if !matches!(self, Self::Atom(_)) {
            let kind = std::mem::replace(self, Self::Sum(Vec::new()));
            deep(|| drop(kind));
        }
    }
}

/// The outermost operation of a [`Regex`].
#[derive(Debug)]
pub enum Shape<'a, A> {
    /// 0.
    Zero,
    /// 1.
    One,
    /// A constant.
    Atom(&'a A),
    /// Two terms or more.
    Sum(&'a [Regex<A>]),
    /// Two factors or more.
    Product(&'a [Regex<A>]),
    /// A closure.
    Star(&'a Regex<A>),
}

/// A longer sum or product is nested and not copied, which keeps a long chain of operations linear.
const FLATTENED: usize = 128;

impl<A> Regex<A> {
    /// The outermost operation.
    pub fn shape(&self) -> Shape<'_, A> {
        match &self.0 {
            Handle::Zero => Shape::Zero,
            Handle::One => Shape::One,
            Handle::RegexNode(node) => node.kind.shape(),
            Handle::Repeats(repeats) => repeats.left.shape(),
        }
    }

    /// The occurrences of atoms, when written out in full; at most `u64::MAX`.
    pub fn width(&self) -> u64 {
        self.node().map_or(0, |node| node.width)
    }

    /// Whether 1 ≤ `self`, whatever the atoms mean.
    pub fn is_nullable(&self) -> bool {
        self.node().map_or(self.is_one(), |node| node.nullable)
    }

    /// The value in a Kleene algebra, given the value of each atom.
    ///
    /// ```compile_fail
    /// use matrix_code::algebra::{Count, Regex};
    /// Regex::atom('h').evaluate(|_| Count::from(1));
    /// ```
    pub fn evaluate<T: KleeneAlgebra>(&self, mut atom: impl FnMut(&A) -> T) -> T {
        self.fold(&mut atom, Some(T::star), &mut FxHashMap::default())
            .expect("a Kleene algebra has every closure")
    }

    /// The value in any semiring, or `None` if the expression has a closure in it.
    ///
    /// ```
    /// use matrix_code::algebra::{Count, Regex};
    ///
    /// let twice = Regex::atom('h') + Regex::atom('h');
    /// assert_eq!(twice.evaluate_finite(|_| Count::from(3)), Some(Count::from(6)));
    /// ```
    pub fn evaluate_finite<T: Semiring>(&self, mut atom: impl FnMut(&A) -> T) -> Option<T> {
        self.fold(&mut atom, None, &mut FxHashMap::default())
    }

    /// With no `star`, the semiring may not have E + E = E either.
    fn fold<T: Semiring>(
        &self,
        atom: &mut impl FnMut(&A) -> T,
        star: Option<fn(&T) -> T>,
        known: &mut FxHashMap<usize, T>,
    ) -> Option<T> {
        let (shape, address, is_shared) = match &self.0 {
            Handle::Repeats(repeats) if star.is_some() => {
                return repeats.left.fold(atom, star, known);
            }
            Handle::Repeats(repeats) => {
                (repeats.written.shape(), Arc::as_ptr(repeats).addr(), true)
            }
            _ => (
                self.shape(),
                self.address(),
                self.node().is_some_and(|n| Arc::strong_count(n) > 1),
            ),
        };
        if let Some(value) = known.get(&address) {
            return Some(value.clone());
        }
        let mut combine = |parts: &[Self], operation: fn(&T, &T) -> T| {
            let values = parts.iter().map(|part| deep(|| part.fold(atom, star, known)));
            values.tree_reduce(|a, b| Some(operation(&a?, &b?))).flatten()
        };
        let value = match shape {
            Shape::Zero => T::zero(),
            Shape::One => T::one(),
            Shape::Sum(terms) => combine(terms, T::plus)?,
            Shape::Product(factors) => combine(factors, T::times)?,
            Shape::Star(inner) => star?(&combine(std::slice::from_ref(inner), T::plus)?),
            Shape::Atom(constant) => atom(constant),
        };
        if is_shared {
            known.insert(address, value.clone());
        }
        Some(value)
    }

    fn without_repeats(&self) -> &Self {
        match &self.0 {
            Handle::Repeats(repeats) => &repeats.left,
            _ => self,
        }
    }

    fn has_repeats(&self) -> bool {
        matches!(self.0, Handle::Repeats(_))
    }

    fn is_finite(&self) -> bool {
        self.node().is_none_or(|node| node.is_finite)
    }

    /// The same expression, remembering how it was `written`.
    fn with_repeats(self, written: Operation<A>) -> Self {
        if !self.is_finite() {
            return self;
        }
        Self(Handle::Repeats(Arc::new(Repeats { left: self.without_repeats().clone(), written })))
    }

    fn node(&self) -> Option<&Arc<RegexNode<A>>> {
        match &self.without_repeats().0 {
            Handle::RegexNode(node) => Some(node),
            _ => None,
        }
    }

    /// Equal for clones of one expression, and different for any other that is alive.
    pub(crate) fn address(&self) -> usize {
        self.node().map_or(usize::from(self.is_one()), |node| Arc::as_ptr(node).addr())
    }

    /// The same for equal expressions, and from run to run.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.node().map_or(u64::from(self.is_one()), |node| node.hash)
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(self.without_repeats().0, Handle::One)
    }

    /// The expression as a sum: none for 0, and itself if it is no sum.
    pub(crate) fn terms(&self) -> Vec<&Self> {
        self.parts(|shape| match shape {
            Shape::Sum(terms) => Some(terms),
            Shape::Zero => Some(&[]),
            _ => None,
        })
    }

    /// The expression as a product: none for 1, and itself if it is no product.
    pub(crate) fn factors(&self) -> Vec<&Self> {
        self.parts(|shape| match shape {
            Shape::Product(factors) => Some(factors),
            Shape::One => Some(&[]),
            _ => None,
        })
    }

    /// The terms that are single atoms.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = &A> {
        self.terms().into_iter().filter_map(|term| match term.shape() {
            Shape::Atom(atom) => Some(atom),
            _ => None,
        })
    }

    fn parts<'a>(&'a self, split: impl Fn(Shape<'a, A>) -> Option<&'a [Self]>) -> Vec<&'a Self> {
        let (mut parts, mut waiting) = (Vec::new(), vec![self]);
        while let Some(next) = waiting.pop() {
            match split(next.shape()) {
                Some(inner) => waiting.extend(inner.iter().rev()),
                None => parts.push(next),
            }
        }
        parts
    }
}

impl<A: Eq + Hash> Regex<A> {
    /// A constant.
    pub fn atom(atom: A) -> Self {
        Self::new(Operation::Atom(atom))
    }

    /// The sum of all `terms`; 0 if there are none.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let written: SmallVec<[Self; 2]> = terms.into_iter().collect();
        let mut flat = Vec::new();
        for term in &written {
            match term.shape() {
                Shape::Zero => {}
                Shape::Sum(inner) if inner.len() <= FLATTENED => flat.extend_from_slice(inner),
                _ => flat.push(term.clone()),
            }
        }
        let (mut seen, count) = (FxHashSet::default(), flat.len());
        flat.retain(|term| seen.insert(term.clone()));
        let has_repeats = flat.len() < count || written.iter().any(Self::has_repeats);
        let sum = match flat.len() {
            0 | 1 => flat.pop().unwrap_or_else(Self::zero),
            _ => Self::new(Operation::Sum(flat)),
        };
        if has_repeats { sum.with_repeats(Operation::Sum(written.into_vec())) } else { sum }
    }

    /// The product of all `factors`; 1 if there are none.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let written: SmallVec<[Self; 3]> = factors.into_iter().collect();
        let mut flat = Vec::new();
        for factor in &written {
            match factor.shape() {
                Shape::Zero => return Self::zero(),
                Shape::One => {}
                Shape::Product(inner) if inner.len() <= FLATTENED => flat.extend_from_slice(inner),
                _ => flat.push(factor.clone()),
            }
        }
        let product = match flat.len() {
            0 | 1 => flat.pop().unwrap_or_else(Self::one),
            _ => Self::new(Operation::Product(flat)),
        };
        match written.iter().any(Self::has_repeats) {
            true => product.with_repeats(Operation::Product(written.into_vec())),
            false => product,
        }
    }

    fn new(kind: Operation<A>) -> Self {
        let total = |parts: &[Self]| parts.iter().map(Self::width).fold(0, u64::saturating_add);
        let (width, nullable) = match &kind {
            Operation::Atom(_) => (1, false),
            Operation::Sum(terms) => (total(terms), terms.iter().any(Self::is_nullable)),
            Operation::Product(factors) => (total(factors), factors.iter().all(Self::is_nullable)),
            Operation::Star(inner) => (inner.width(), true),
        };
        let is_finite = match &kind {
            Operation::Atom(_) => true,
            Operation::Sum(parts) | Operation::Product(parts) => parts.iter().all(Self::is_finite),
            Operation::Star(_) => false,
        };
        let hash = FxBuildHasher.hash_one(&kind);
        Self(Handle::RegexNode(Arc::new(RegexNode { kind, hash, width, nullable, is_finite })))
    }
}

impl<A: Eq + Hash> Semiring for Regex<A> {
    fn zero() -> Self {
        Self(Handle::Zero)
    }
    fn one() -> Self {
        Self(Handle::One)
    }
    fn is_zero(&self) -> bool {
        matches!(self.0, Handle::Zero)
    }
    fn plus(&self, other: &Self) -> Self {
        Self::sum([self.clone(), other.clone()])
    }
    fn times(&self, other: &Self) -> Self {
        Self::product([self.clone(), other.clone()])
    }
}

impl<A: Eq + Hash> KleeneAlgebra for Regex<A> {
    fn star(&self) -> Self {
        match self.shape() {
            Shape::Zero | Shape::One => Self::one(),
            Shape::Star(_) => self.clone(),
            _ => Self::new(Operation::Star(self.clone())),
        }
    }
}

operators!(Regex<A>, A: Eq + Hash);

impl<A> Clone for Regex<A> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Handle::Zero => Handle::Zero,
            Handle::One => Handle::One,
            Handle::RegexNode(node) => Handle::RegexNode(node.clone()),
            Handle::Repeats(repeats) => Handle::Repeats(repeats.clone()),
        })
    }
}

impl<A: PartialEq> Regex<A> {
    /// `proved` holds the large pairs found equal, without which two separately built copies of
    /// a shared expression would take exponential time to compare.
    fn same(&self, other: &Self, proved: &mut FxHashSet<(usize, usize)>) -> bool {
        let pair = (self.address(), other.address());
        let (Some(a), Some(b)) = (self.node(), other.node()) else { return pair.0 == pair.1 };
        if pair.0 == pair.1 || a.hash != b.hash {
            return pair.0 == pair.1;
        }
        let seen = a.width > 256 && !proved.insert(pair);
        seen || deep(|| match (&a.kind, &b.kind) {
            (Operation::Atom(a), Operation::Atom(b)) => a == b,
            (Operation::Star(a), Operation::Star(b)) => a.same(b, proved),
            (Operation::Sum(a), Operation::Sum(b))
            | (Operation::Product(a), Operation::Product(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.same(b, proved))
            }
            _ => false,
        })
    }
}

impl<A: PartialEq> PartialEq for Regex<A> {
    fn eq(&self, other: &Self) -> bool {
        self.same(other, &mut FxHashSet::default())
    }
}

impl<A: Eq> Eq for Regex<A> {}

impl<A> Hash for Regex<A> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl<A> Drop for RegexNode<A> {
    fn drop(&mut self) {
        self.kind.clear();
    }
}

impl<A> Drop for Repeats<A> {
    fn drop(&mut self) {
        self.written.clear();
    }
}

impl<A: fmt::Debug> fmt::Debug for Regex<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::notation::ALGEBRA.write(self, &|atom, _| format!("{atom:?}")))
    }
}

impl<A: fmt::Display> fmt::Display for Regex<A> {
    /// In the paper's notation: `0`, `1`, `+`, `·` and `*`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&super::notation::ALGEBRA.write(self, &|atom, _| atom.to_string()))
    }
}
