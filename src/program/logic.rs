//! Enough reasoning about guards to need no solver: the Boolean connectives, and bounds on one
//! linear form at a time. Anything else is an unknown, so "impossible" is always right and
//! "possible" may only mean that we cannot tell.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::expr::{Expr, ExprKind, Op, Type};
use crate::stack::deep;

/// A coefficient for each unknown.
type LinearForm = BTreeMap<usize, i128>;

/// `form op bound`, where the first coefficient is positive.
struct Fact {
    form: LinearForm,
    op: Op,
    bound: i128,
    literal: Expr,
}

struct LiteralSearch {
    unknowns: IndexSet<Expr, FxBuildHasher>,
    facts: Vec<Fact>,
    fuel: usize,
    /// The consistent sets of literals found, and how many are wanted.
    cases: Vec<Vec<Expr>>,
    wanted: usize,
}

/// `a - b`, if that is the same for all data.
pub(crate) fn difference(a: &Expr, b: &Expr) -> Option<i128> {
    LiteralSearch::new(0)
        .subtract(a, b)
        .filter(|(form, _)| form.is_empty())
        .map(|(_, constant)| constant)
}

/// False only if `tests` can never all hold.
pub(crate) fn is_possible(tests: &[Expr]) -> bool {
    cases(tests, 1).is_none_or(|found| !found.is_empty())
}

/// Up to `wanted` ways for all `tests` to hold, each a list of literals; `None` if out of fuel.
fn cases(tests: &[Expr], wanted: usize) -> Option<Vec<Vec<Expr>>> {
    let mut search = LiteralSearch::new(wanted);
    search.split(tests.iter().rev().cloned().collect())?;
    Some(search.cases)
}

/// A short form of `test`, for data that meets `given`.
pub(crate) fn simplified(test: &Expr, given: &Expr) -> Expr {
    const MOST_CASES: usize = 32;
    let Some(found) =
        cases(std::slice::from_ref(test), MOST_CASES).filter(|found| found.len() < MOST_CASES)
    else {
        return test.clone();
    };
    let can_be =
        |literals: &[Expr], more: Expr| is_possible(&[literals, &[more, given.clone()]].concat());
    let mut found = found.into_iter().filter(|case| can_be(case, Expr::bool(true))).collect_vec();
    for case in &mut found {
        for at in 0..case.len() {
            let literal = std::mem::replace(&mut case[at], Expr::bool(true));
            if can_be(case, test.negated()) {
                case[at] = literal;
            }
        }
    }
    let mut found = found
        .into_iter()
        .map(|case| Expr::joined(Op::And, with_equations(case)))
        .unique()
        .collect_vec();
    for at in (0..found.len()).rev() {
        let case = found.remove(at);
        if can_be(std::slice::from_ref(&case), Expr::joined(Op::Or, found.clone()).negated()) {
            found.insert(at, case);
        }
    }
    Expr::joined(Op::Or, found)
}

/// With `a <= b` and `a >= b` made `a == b`.
fn with_equations(mut literals: Vec<Expr>) -> Vec<Expr> {
    for at in 0..literals.len() {
        if let ExprKind::Binary(Op::Le | Op::Ge, a, b) = &literals[at].clone().kind {
            let equation = Expr::binary(Op::Eq, a.clone(), b.clone());
            let completes = |other: &Expr| {
                !is_possible(&[literals[at].clone(), other.clone(), equation.negated()])
                    && !is_possible(&[equation.clone(), other.negated()])
            };
            if let Some(other) = literals[at + 1..].iter().position(completes) {
                (literals[at], literals[at + 1 + other]) = (equation, Expr::bool(true));
            }
        }
    }
    literals
}

impl LiteralSearch {
    fn new(wanted: usize) -> Self {
        Self {
            unknowns: IndexSet::default(),
            facts: Vec::new(),
            fuel: 50_000,
            cases: Vec::new(),
            wanted,
        }
    }

    fn subtract(&mut self, a: &Expr, b: &Expr) -> Option<(LinearForm, i128)> {
        let (mut form, mut constant, mut waiting) =
            (LinearForm::new(), 0i128, vec![(a, 1i128), (b, -1)]);
        while let Some((expr, factor)) = waiting.pop() {
            self.fuel = self.fuel.checked_sub(1)?;
            let times = |by: &Expr| {
                factor
                    .checked_mul(by.constant()?.into())
                    .filter(|product| product.unsigned_abs() < 1 << 100)
            };
            match &expr.kind {
                _ if expr.constant().is_some() => constant += times(expr)?,
                ExprKind::Neg(a) => waiting.push((a, -factor)),
                ExprKind::Binary(Op::Add, a, b) => waiting.extend([(a, factor), (b, factor)]),
                ExprKind::Binary(Op::Sub, a, b) => waiting.extend([(a, factor), (b, -factor)]),
                ExprKind::Binary(Op::Mul, a, b) if let Some(scaled) = times(a) => {
                    waiting.push((b, scaled))
                }
                ExprKind::Binary(Op::Mul, a, b) if let Some(scaled) = times(b) => {
                    waiting.push((a, scaled))
                }
                _ => *form.entry(self.unknowns.insert_full(expr.clone()).0).or_default() += factor,
            }
        }
        form.retain(|_, coefficient| *coefficient != 0);
        Some((form, constant))
    }

    fn split(&mut self, mut tests: Vec<Expr>) -> Option<()> {
        let mark = self.facts.len();
        let mut choices = Vec::new();
        let mut is_consistent = true;
        // Facts come before choices, since a contradiction among them saves every branch.
        while is_consistent && let Some(test) = tests.pop() {
            self.fuel = self.fuel.checked_sub(1 + self.facts.len() / 16)?;
            let both = |a: &Expr, b: &Expr| Expr::binary(Op::And, a.clone(), b.clone());
            match &test.kind {
                ExprKind::Bool(value) => is_consistent = *value,
                ExprKind::Binary(Op::And, a, b) => tests.extend([b.clone(), a.clone()]),
                ExprKind::Binary(Op::Or, a, b) => choices.push((a.clone(), b.clone())),
                ExprKind::Binary(Op::Implies, a, b) => choices.push((a.negated(), b.clone())),
                ExprKind::If(c, a, b) => choices.push((both(c, a), both(&c.negated(), b))),
                ExprKind::Binary(op @ (Op::Eq | Op::Ne), a, b) if a.ty == Type::Bool => {
                    let b = if *op == Op::Eq { b.clone() } else { b.negated() };
                    choices.push((both(a, &b), both(&a.negated(), &b.negated())));
                }
                ExprKind::Binary(op, a, b) => is_consistent = self.learn(*op, a, b, &test)?,
                ExprKind::Not(inner) => match &inner.kind {
                    ExprKind::Binary(Op::Implies, a, b) => tests.push(both(a, &b.negated())),
                    ExprKind::If(c, a, b) => {
                        tests.push(Expr::choice(c.clone(), a.negated(), b.negated()))
                    }
                    ExprKind::Binary(..) | ExprKind::Not(_) | ExprKind::Bool(_) => {
                        tests.push(inner.negated())
                    }
                    _ => is_consistent = self.learn(Op::Eq, inner, &Expr::int(0), &test)?,
                },
                _ => is_consistent = self.learn(Op::Ne, &test, &Expr::int(0), &test)?,
            }
        }
        match choices.split_first() {
            _ if !is_consistent => {}
            None => self.cases.push(self.facts.iter().map(|fact| fact.literal.clone()).collect()),
            Some(((a, b), later)) => {
                let later = later
                    .iter()
                    .rev()
                    .map(|(a, b)| Expr::binary(Op::Or, a.clone(), b.clone()))
                    .collect_vec();
                for branch in [a, b] {
                    if self.cases.len() < self.wanted {
                        deep(|| self.split([&later[..], std::slice::from_ref(branch)].concat()))?;
                    }
                }
            }
        }
        self.facts.truncate(mark);
        Some(())
    }

    /// Adds `a op b`, and says whether the facts can still all hold.
    fn learn(&mut self, mut op: Op, a: &Expr, b: &Expr, literal: &Expr) -> Option<bool> {
        let (mut form, constant) = self.subtract(a, b)?;
        let mut bound = -constant;
        let Some(&first) = form.values().next() else { return Some(op.apply(0, bound) == Some(1)) };
        if first < 0 {
            form.values_mut().for_each(|coefficient| *coefficient = -*coefficient);
            let mirrored = [(Op::Lt, Op::Gt), (Op::Gt, Op::Lt), (Op::Le, Op::Ge), (Op::Ge, Op::Le)];
            (op, bound) =
                (mirrored.iter().find(|pair| pair.0 == op).map_or(op, |pair| pair.1), -bound);
        }
        self.facts.push(Fact { form: form.clone(), op, bound, literal: literal.clone() });
        let (mut low, mut high, mut excluded) = (i128::MIN, i128::MAX, Vec::new());
        for &Fact { op, bound, .. } in self.facts.iter().filter(|fact| fact.form == form) {
            match op {
                Op::Lt | Op::Le => high = high.min(bound - i128::from(op == Op::Lt)),
                Op::Gt | Op::Ge => low = low.max(bound + i128::from(op == Op::Gt)),
                Op::Eq => (low, high) = (low.max(bound), high.min(bound)),
                _ => excluded.push(bound),
            }
        }
        Some((low..=high).any(|value| !excluded.contains(&value)))
    }
}
