//! Expressions that shorten themselves as they are built, by laws of regular algebra alone.
//!
//! No rule makes an expression wider. Each is sound for any reading of the atoms, so it serves
//! relations as well as words.

use std::hash::Hash;

use itertools::Itertools;

use super::{KleeneAlgebra, Regex, Semiring, Shape};
use crate::stack::deep;

pub(crate) struct Tidy<A>(pub Regex<A>);

/// The rules compare terms in pairs, so a longer sum or product is left as it is.
const MOST_PARTS: usize = 48;
/// How far [`is_below`] looks into its operands.
const DEPTH: u32 = 3;

impl<A> Clone for Tidy<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A: Eq + Hash> Semiring for Tidy<A> {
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
        Self(sum(&self.0.plus(&other.0)))
    }
    fn times(&self, other: &Self) -> Self {
        Self(product(&self.0.times(&other.0)))
    }
}

impl<A: Eq + Hash> KleeneAlgebra for Tidy<A> {
    fn star(&self) -> Self {
        Self(star(&self.0))
    }
}

fn factors<A>(regex: &Regex<A>) -> &[Regex<A>] {
    match regex.shape() {
        Shape::Product(factors) => factors,
        Shape::One => &[],
        _ => std::slice::from_ref(regex),
    }
}

fn terms<A>(regex: &Regex<A>) -> &[Regex<A>] {
    match regex.shape() {
        Shape::Sum(terms) => terms,
        _ => std::slice::from_ref(regex),
    }
}

fn starred<A>(regex: &Regex<A>) -> Option<&Regex<A>> {
    if let Shape::Star(inner) = regex.shape() { Some(inner) } else { None }
}

fn joined<A: Eq + Hash>(factors: &[Regex<A>]) -> Regex<A> {
    Regex::product(factors.iter().cloned())
}

/// True only if `small` ≤ `large`, but not whenever it is.
fn is_below<A: Eq + Hash>(small: &Regex<A>, large: &Regex<A>, depth: u32) -> bool {
    if small.is_one() || small == large || depth == 0 {
        return small == large || small.is_one() && large.is_nullable();
    }
    let below = |small, large| is_below(small, large, depth - 1);
    match (small.shape(), large.shape()) {
        (Shape::Sum(parts), _) => parts.iter().all(|part| below(part, large)),
        (_, Shape::Sum(parts)) => parts.iter().any(|part| below(small, part)),
        (_, Shape::Star(inner)) if below(small, inner) => true,
        (Shape::Star(inner), Shape::Star(_)) => below(inner, large),
        (Shape::Product(parts), Shape::Star(_)) => parts.iter().all(|part| below(part, large)),
        (_, Shape::Product(parts)) => {
            let mut left = factors(small).iter().peekable();
            parts
                .iter()
                .all(|part| left.next_if(|next| below(next, part)).is_some() || part.is_nullable())
                && left.peek().is_none()
        }
        _ => false,
    }
}

/// The E\* of EE\* or of E\*E.
fn repeated<A: Eq>(regex: &Regex<A>) -> Option<&Regex<A>> {
    let ends = [factors(regex).split_last()?, factors(regex).split_first()?];
    ends.into_iter()
        .find(|(end, rest)| starred(end).is_some_and(|e| factors(e) == *rest))
        .map(|end| end.0)
}

fn sum<A: Eq + Hash>(regex: &Regex<A>) -> Regex<A> {
    let mut parts = terms(regex).to_vec();
    if parts.len() < 2 || parts.len() > MOST_PARTS {
        return regex.clone();
    }
    // 1 + EE* = E*
    if regex.is_nullable() {
        parts.iter_mut().for_each(|part| *part = repeated(part).unwrap_or(part).clone());
    }
    for at in (0..parts.len()).rev() {
        if (0..parts.len()).any(|other| other != at && is_below(&parts[at], &parts[other], DEPTH)) {
            parts.remove(at);
        }
    }
    match best_factoring(&parts) {
        Some(factored) => deep(|| sum(&factored)),
        // One order for all, so that equal sums are seen to be equal.
        None => Regex::sum(
            parts
                .into_iter()
                .sorted_by_key(|part| (part.is_one(), part.width(), part.fingerprint())),
        ),
    }
}

/// The sum with EF + EG made E(F + G), or FE + GE made (F + G)E, where that saves the most.
fn best_factoring<A: Eq + Hash>(parts: &[Regex<A>]) -> Option<Regex<A>> {
    let width =
        |factors: &[Regex<A>]| factors.iter().map(Regex::width).fold(0, u64::saturating_add);
    let pairs = (0..parts.len()).array_combinations().filter_map(|[i, j]| {
        let (a, b) = (factors(&parts[i]), factors(&parts[j]));
        let front = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let back = a[front..]
            .iter()
            .rev()
            .zip(b[front..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let saved = width(&a[..front]).saturating_add(width(&a[a.len() - back..]));
        (saved > 0).then_some((saved, (i, j), front, back))
    });
    let best_pair = pairs.max_by_key(|pair| pair.0);
    // E + F + (E + F)G = (E + F)(1 + G): here the common factor is spread over several terms.
    let ends = parts.iter().flat_map(|part| {
        [(part, factors(part).split_first(), true), (part, factors(part).split_last(), false)]
    });
    let spread = ends
        .filter_map(|(part, split, is_front)| Some((part, split?, is_front)))
        .filter(|(_, (end, rest), _)| {
            !rest.is_empty() && terms(end).len() > 1 && terms(end).iter().all(|t| parts.contains(t))
        })
        .max_by_key(|(_, (end, _), _)| end.width())
        .filter(|(_, (end, _), _)| best_pair.is_none_or(|pair| pair.0 < end.width()));
    let either = |a: &[Regex<A>], b: &[Regex<A>]| deep(|| sum(&joined(a).plus(&joined(b))));
    if let Some((part, (end, rest), is_front)) = spread {
        let optional = either(rest, &[]);
        let merged = product(&if is_front { end.times(&optional) } else { optional.times(end) });
        let others = parts.iter().filter(|&other| other != part && !terms(end).contains(other));
        return Some(Regex::sum(others.cloned().chain([merged])));
    }
    let (_, (i, j), front, back) = best_pair?;
    let (a, b) = (factors(&parts[i]), factors(&parts[j]));
    let middle = either(&a[front..a.len() - back], &b[front..b.len() - back]);
    let merged =
        product(&Regex::product([joined(&a[..front]), middle, joined(&a[a.len() - back..])]));
    let others = parts.iter().enumerate().filter(|&(at, _)| at != i && at != j);
    Some(Regex::sum(others.map(|(_, other)| other.clone()).chain([merged])))
}

fn product<A: Eq + Hash>(regex: &Regex<A>) -> Regex<A> {
    let parts = factors(regex);
    if parts.len() > MOST_PARTS {
        return regex.clone();
    }
    for (at, (a, b)) in parts.iter().tuple_windows().enumerate() {
        if let Some(both) = merged(a, b) {
            return product(&Regex::product([
                joined(&parts[..at]),
                both,
                joined(&parts[at + 2..]),
            ]));
        }
    }
    regex.clone()
}

/// One factor that does the work of these two.
fn merged<A: Eq + Hash>(a: &Regex<A>, b: &Regex<A>) -> Option<Regex<A>> {
    let absorbs = |star: &Regex<A>, other: &Regex<A>| {
        starred(star).is_some() && other.is_nullable() && is_below(other, star, DEPTH)
    };
    if absorbs(a, b) || absorbs(b, a) {
        return Some(if absorbs(a, b) { a } else { b }.clone());
    }
    // E*(FE*)* = (E + F)* = (E*F)*E*
    let (inside_a, inside_b) = (starred(a)?, starred(b)?);
    let after =
        factors(inside_b).split_last().filter(|(last, _)| *last == a).map(|(_, f)| (inside_a, f));
    let before = factors(inside_a)
        .split_first()
        .filter(|(first, _)| *first == b)
        .map(|(_, f)| (inside_b, f));
    after.or(before).map(|(e, f)| star(&e.plus(&joined(f))))
}

fn star<A: Eq + Hash>(regex: &Regex<A>) -> Regex<A> {
    let (mut parts, mut waiting) = (Vec::new(), vec![regex]);
    // Under a star, 1 adds nothing, E* and EE* are as good as E, and E*F* as E + F.
    while let Some(next) = waiting.pop() {
        match (repeated(next).unwrap_or(next).shape(), next.is_nullable()) {
            (Shape::One, _) => {}
            (Shape::Star(inner), _) => waiting.push(inner),
            (Shape::Sum(inner), _) | (Shape::Product(inner), true) => waiting.extend(inner),
            _ => parts.push(next.clone()),
        }
        if parts.len() + waiting.len() > 4 * MOST_PARTS {
            return regex.star();
        }
    }
    for at in (0..parts.len().min(MOST_PARTS)).rev() {
        let part = parts.remove(at);
        if !is_below(&part, &Regex::sum(parts.iter().cloned()).star(), DEPTH) {
            parts.insert(at, part);
        }
    }
    deep(|| sum(&Regex::sum(parts))).star()
}
