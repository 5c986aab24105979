//! The value that a counter has when its loop ends.
//!
//! From `i <= n + 1` and `i > n` the solvers do not think of putting `n + 1` for `i`, and then fail
//! on a polynomial that is plain once they do.

use itertools::iproduct;

use super::goals::Task;
use crate::program::expr::{Expr, ExprKind, Op};
use crate::program::logic::is_possible;
use crate::program::model::Step;

/// Equalities that hold before the steps, if the precondition and the first guard do.
pub(super) fn equalities(task: &Task) -> Vec<Expr> {
    let Some(Step::Guard(guard)) = task.steps.first() else { return Vec::new() };
    let is_product = |node: &Expr| matches!(&node.kind, ExprKind::Binary(Op::Mul, a, b) if a.constant().or(b.constant()).is_none());
    if guard.size + task.pre.size > 500 || !task.pre.nodes().any(is_product) {
        return Vec::new();
    }
    let sides = guard.conjuncts().into_iter().filter_map(|test| match &test.kind {
        ExprKind::Binary(Op::Lt | Op::Le | Op::Gt | Op::Ge, a, b) => Some((a, b)),
        _ => None,
    });
    let equalities = iproduct!(sides, [0, 1, -1]).map(|((a, b), gap)| {
        Expr::binary(Op::Eq, a.clone(), Expr::binary(Op::Add, b.clone(), Expr::int(gap)))
    });
    equalities.filter(|it| !is_possible(&[task.pre.clone(), guard.clone(), it.negated()])).collect()
}
