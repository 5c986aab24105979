//! When an alternative applies, said of the data state before it.
//!
//! Each statement is substituted into the guards after it, so `x--; x >= 0` applies when
//! `x - 1 >= 0`. The guards keep their order, so each still protects the next.

use rustc_hash::FxHashMap;

use super::expr::{Expr, ExprKind, Op, Slot, Type};
use super::logic::{difference, is_possible};
use super::model::Step;
use crate::limits;
use crate::stack::deep;

/// The test, or `None` if it would be too large to write.
pub(crate) fn enabling(steps: &[Step]) -> Option<Expr> {
    Writes::default().enabling(steps)
}

#[derive(Clone, Default)]
struct Writes {
    scalars: FxHashMap<Slot, Expr>,
    /// The array, the index and the value, oldest first.
    elements: Vec<(Slot, Expr, Expr)>,
}

impl Writes {
    fn enabling(mut self, steps: &[Step]) -> Option<Expr> {
        let last_guard = steps.iter().rposition(Step::is_guard);
        let mut guards = Vec::new();
        for step in &steps[..last_guard.map_or(0, |last| last + 1)] {
            match step {
                Step::Guard(test) => guards.push(self.before(test)?),
                Step::Unless(inner) => {
                    guards.push(deep(|| self.clone().enabling(inner))?.negated())
                }
                Step::Count(_) => {}
                Step::Assign { target, value, when } => {
                    let value = match when {
                        Some(test) => {
                            self.before(&Expr::choice(test.clone(), value.clone(), target.clone()))?
                        }
                        None => self.before(value)?,
                    };
                    match &target.kind {
                        ExprKind::Index(array, index) => {
                            self.elements.push((*array, self.before(index)?, value))
                        }
                        _ => _ = self.scalars.insert(target.slot()?, value),
                    }
                }
            }
        }
        Some(folded(&Expr::joined(Op::And, guards)))
    }

    fn before(&self, expr: &Expr) -> Option<Expr> {
        let fits = |expr: &Expr| expr.size as usize <= limits::GUARD_SIZE;
        let substituted = expr.rewrite(&mut |node| match &node.kind {
            ExprKind::Var(slot) => self.scalars.get(slot).cloned().unwrap_or(node),
            ExprKind::Index(array, index) if fits(index) => {
                let writes = self.elements.iter().filter(|write| write.0 == *array);
                writes.fold(node.clone(), |older, (_, written, value)| {
                    match difference(index, written) {
                        Some(0) => value.clone(),
                        Some(_) => older,
                        None => Expr::choice(
                            Expr::binary(Op::Eq, index.clone(), written.clone()),
                            value.clone(),
                            older,
                        ),
                    }
                })
            }
            _ => node,
        });
        Some(substituted).filter(fits)
    }
}

/// With what is known without any data worked out. Compilers would warn about much of it.
pub(crate) fn folded(expr: &Expr) -> Expr {
    let literal = |ty, value: i128| match ty {
        Type::Bool => Some(Expr::bool(value != 0)),
        _ => i64::try_from(value).ok().map(Expr::int),
    };
    expr.rewrite(&mut |node| {
        let simpler = match &node.kind {
            ExprKind::Not(a) => a.constant().map(|value| Expr::bool(value == 0)),
            ExprKind::Neg(a) => {
                a.constant().and_then(|value| literal(Type::Int, -i128::from(value)))
            }
            ExprKind::If(test, a, b) => {
                test.constant().map(|value| if value != 0 { a } else { b }.clone())
            }
            ExprKind::Binary(op, a, b) => match (op, a.constant(), b.constant()) {
                (_, Some(a), Some(b)) => {
                    op.apply(a.into(), b.into()).and_then(|value| literal(node.ty, value))
                }
                (Op::And, Some(1), _)
                | (Op::Or, Some(0), _)
                | (Op::And, _, Some(0))
                | (Op::Or, _, Some(1)) => Some(b.clone()),
                (Op::And, Some(0), _)
                | (Op::Or, Some(1), _)
                | (Op::And, _, Some(1))
                | (Op::Or, _, Some(0)) => Some(a.clone()),
                (Op::And, ..) if node.size < 200 && !is_possible(std::slice::from_ref(&node)) => {
                    Some(Expr::bool(false))
                }
                (Op::Or, ..) if node.size < 200 && !is_possible(&[node.negated()]) => {
                    Some(Expr::bool(true))
                }
                _ if op.opposite().is_some() && a.size + b.size < 200 => {
                    difference(a, b).and_then(|gap| literal(Type::Bool, op.apply(gap, 0)?))
                }
                _ => None,
            },
            _ => None,
        };
        simpler.unwrap_or(node)
    })
}
