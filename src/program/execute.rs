//! Carries out steps on a data state in place, and logs what it overwrites so that it can undo.

use super::expr::{Expr, ExprKind, Op, Slot};
use super::model::Step;
use super::{Data, Program};
use crate::stack::deep;

/// Something that has no meaning, in the expression that it concerns.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<(Expr, Cause)>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    Overflow,
    DivisionByZero,
    OutOfRange {
        index: i64,
        length: usize,
    },
    /// With the index, for an element.
    Unset(Option<i64>),
}

impl Fault {
    #[cold]
    fn new(expr: &Expr, cause: Cause) -> Self {
        Self(Box::new((expr.clone(), cause)))
    }

    pub fn cause(&self) -> Cause {
        self.0.1
    }

    /// The variable or array that was read while unset, if that is the fault.
    pub fn unset(&self) -> Option<Slot> {
        self.0.0.slot().filter(|_| matches!(self.cause(), Cause::Unset(_)))
    }

    pub fn describe(&self, program: &Program) -> String {
        let text = crate::error::clipped(&program.text(&self.0.0), 200);
        match self.cause() {
            Cause::Overflow => format!("overflow: {text} does not fit in 64 bits"),
            Cause::DivisionByZero => format!("division by zero in {text}"),
            Cause::OutOfRange { index, length } => {
                format!("index out of range: {text} has index {index}, and the length is {length}")
            }
            Cause::Unset(None) => format!("{text} is read while it is unset"),
            Cause::Unset(Some(index)) => {
                format!("{text}, at index {index}, is read while it is unset")
            }
        }
    }
}

/// The depth up to which an expression may be evaluated with no look at the stack.
const SHALLOW: u32 = 12;

/// A place, and what it held.
pub(crate) type Overwritten = (usize, Option<i64>);

impl Data {
    /// The value of an expression of a cell, with 0 and 1 for Booleans.
    #[inline(always)]
    pub(crate) fn evaluate(&self, expr: &Expr) -> Result<i64, Fault> {
        match (expr.depth <= SHALLOW).then(|| self.quick(expr)).flatten() {
            Some(value) => Ok(value),
            None => self.evaluate_slowly(expr),
        }
    }

    /// The value of a shallow expression, or `None` for a fault. Not having to say which fault
    /// keeps everything in registers.
    #[inline(always)]
    fn quick(&self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            ExprKind::Binary(op, a, b) => self.quick_binary(*op, a, b),
            _ => self.quick_operand(expr),
        }
    }

    /// The commonest operands are read in place, without a call.
    #[inline(always)]
    fn quick_operand(&self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            &ExprKind::Var(slot) => self.at(slot),
            ExprKind::Index(array, index) => {
                let index = if let ExprKind::Var(slot) = index.kind {
                    self.at(slot)
                } else {
                    self.quick_other(index)
                }?;
                let places = &self.arrays[*array];
                ((index as u64) < (places.end - places.start) as u64)
                    .then(|| self.at(places.start + index as usize))?
            }
            &ExprKind::Int(value) => Some(value),
            _ => self.quick_other(expr),
        }
    }

    #[inline(never)]
    fn quick_other(&self, expr: &Expr) -> Option<i64> {
        if let ExprKind::Binary(op, a, b) = &expr.kind {
            return self.quick_binary(*op, a, b);
        }
        match &expr.kind {
            &ExprKind::Len(array) => Some(self.arrays[array].len() as i64),
            ExprKind::Not(a) => Some(1 - self.quick_other(a)?),
            ExprKind::Neg(a) => self.quick_other(a)?.checked_neg(),
            ExprKind::If(test, a, b) => {
                self.quick_other(if self.quick_other(test)? != 0 { a } else { b })
            }
            ExprKind::Var(_) | ExprKind::Index(..) => self.quick_operand(expr),
            _ => expr.constant(),
        }
    }

    #[inline(always)]
    fn quick_binary(&self, op: Op, a: &Expr, b: &Expr) -> Option<i64> {
        let a = self.quick_operand(a)?;
        if matches!((op, a), (Op::And, 0) | (Op::Or, 1)) {
            return Some(a);
        }
        let b = self.quick_operand(b)?;
        match op {
            Op::Add => a.checked_add(b),
            Op::Sub => a.checked_sub(b),
            Op::Mul => a.checked_mul(b),
            Op::Div => a.checked_div(b),
            Op::Rem => a.checked_rem(b),
            Op::Lt => Some((a < b).into()),
            Op::Le | Op::Implies => Some((a <= b).into()),
            Op::Gt => Some((a > b).into()),
            Op::Ge => Some((a >= b).into()),
            Op::Eq => Some((a == b).into()),
            Op::Ne => Some((a != b).into()),
            Op::And | Op::Or => Some(b),
        }
    }

    /// The definition, which also says what a fault is.
    #[cold]
    fn evaluate_slowly(&self, expr: &Expr) -> Result<i64, Fault> {
        match expr.kind {
            ExprKind::Var(slot) => {
                self.at(slot).ok_or_else(|| Fault::new(expr, Cause::Unset(None)))
            }
            _ => deep(|| self.evaluate_compound(expr)),
        }
    }

    fn evaluate_compound(&self, expr: &Expr) -> Result<i64, Fault> {
        let overflow = || Fault::new(expr, Cause::Overflow);
        Ok(match &expr.kind {
            ExprKind::Binary(op, a, b) => {
                let a = self.evaluate_slowly(a)?;
                if matches!((op, a), (Op::And, 0) | (Op::Or, 1)) {
                    return Ok(a);
                }
                match (op, self.evaluate_slowly(b)?) {
                    (Op::Div | Op::Rem, 0) => return Err(Fault::new(expr, Cause::DivisionByZero)),
                    (Op::Mul, b) => a.checked_mul(b).ok_or_else(overflow)?,
                    (Op::Div, b) => a.checked_div(b).ok_or_else(overflow)?,
                    (Op::Rem, b) => a.checked_rem(b).ok_or_else(overflow)?,
                    (_, b) => op
                        .apply(a.into(), b.into())
                        .and_then(|value| value.try_into().ok())
                        .ok_or_else(overflow)?,
                }
            }
            ExprKind::Index(array, index) => {
                let index = self.evaluate_slowly(index)?;
                self.at(self.element(expr, *array, index)?)
                    .ok_or_else(|| Fault::new(expr, Cause::Unset(Some(index))))?
            }
            &ExprKind::Len(array) => self.arrays[array].len() as i64,
            ExprKind::Not(a) => 1 - self.evaluate_slowly(a)?,
            ExprKind::Neg(a) => self.evaluate_slowly(a)?.checked_neg().ok_or_else(overflow)?,
            ExprKind::If(test, a, b) => {
                self.evaluate_slowly(if self.evaluate_slowly(test)? != 0 { a } else { b })?
            }
            _ => expr.constant().expect("the checker keeps quantifiers and calls out of cells"),
        })
    }

    #[inline]
    fn element(&self, expr: &Expr, array: Slot, index: i64) -> Result<usize, Fault> {
        let places = &self.arrays[array];
        match (index as u64) < places.len() as u64 {
            true => Ok(places.start + index as usize),
            false => Err(Fault::new(expr, Cause::OutOfRange { index, length: places.len() })),
        }
    }

    /// Runs `steps` up to the first guard that fails, and gives its place among them. Nothing is
    /// undone. Calls are counted from step `counted_from` on.
    #[inline(always)]
    pub(crate) fn execute(
        &mut self,
        steps: &[Step],
        log: &mut Vec<Overwritten>,
        (calls, counted_from): (&mut [u64], usize),
    ) -> Result<Option<usize>, Fault> {
        for (at, step) in steps.iter().enumerate() {
            match step {
                Step::Guard(test) if self.evaluate(test)? == 0 => return Ok(Some(at)),
                Step::Guard(_) => {}
                Step::Assign { when: Some(test), .. } if self.evaluate(test)? == 0 => {}
                Step::Assign { target, value, .. } => {
                    let value = self.evaluate(value)?;
                    let place = match &target.kind {
                        ExprKind::Index(array, index) => {
                            self.element(target, *array, self.evaluate(index)?)?
                        }
                        _ => target.slot().expect("a target is a variable or an element"),
                    };
                    log.push((place, self.at(place)));
                    self.put(place, Some(value));
                }
                &Step::Count(relation) if at >= counted_from => calls[relation] += 1,
                Step::Count(_) => {}
                Step::Unless(inner) => {
                    let (mark, counted_from) =
                        (log.len(), if at >= counted_from { 0 } else { usize::MAX });
                    let failed = self.execute_nested(inner, log, (calls, counted_from))?;
                    self.undo(log, mark);
                    if failed.is_none() {
                        return Ok(Some(at));
                    }
                }
            }
        }
        Ok(None)
    }

    #[inline(never)]
    fn execute_nested(
        &mut self,
        steps: &[Step],
        log: &mut Vec<Overwritten>,
        counting: (&mut [u64], usize),
    ) -> Result<Option<usize>, Fault> {
        deep(|| self.execute(steps, log, counting))
    }

    /// As [`execute`](Self::execute), but it counts nothing and changes nothing.
    pub(crate) fn probe(
        &mut self,
        steps: &[Step],
        log: &mut Vec<Overwritten>,
    ) -> Result<Option<usize>, Fault> {
        let mark = log.len();
        let failed = self.execute(steps, log, (&mut [], usize::MAX));
        self.undo(log, mark);
        failed
    }

    /// The output of `steps`, if they have one.
    pub(crate) fn after(mut self, steps: &[Step]) -> Result<Option<Self>, Fault> {
        let failed = self.execute(steps, &mut Vec::new(), (&mut [], usize::MAX))?;
        Ok(failed.is_none().then_some(self))
    }

    #[inline]
    pub(crate) fn undo(&mut self, log: &mut Vec<Overwritten>, mark: usize) {
        while log.len() > mark
            && let Some((place, old)) = log.pop()
        {
            self.put(place, old);
        }
    }

    /// Exchanges a place with its entry in the log. Backwards over a log that undoes the writes,
    /// and forwards again it redoes them.
    pub(crate) fn exchange(&mut self, (place, held): &mut Overwritten) {
        let current = self.at(*place);
        self.put(*place, std::mem::replace(held, current));
    }
}

#[cfg(test)]
mod tests {
    use super::super::expr::Type;
    use super::*;

    fn random(rng: &mut fastrand::Rng, depth: u8, ty: Type) -> Expr {
        use Op::{Add, And, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Sub};
        let (choice, ops) =
            (rng.u8(..6), [Add, Sub, Mul, Div, Rem, Lt, Le, Gt, Ge, Eq, Ne, And, Or]);
        let op = ops[rng.usize(if ty == Type::Int { 0..5 } else { 5..13 })];
        let leaves = [0, 1, -1, 2, i64::MIN, i64::MAX]
            .map(Expr::int)
            .into_iter()
            .chain([0, 2].map(|slot| Expr::var(slot, Type::Int)));
        let leaf = if ty == Type::Bool {
            Expr::bool(rng.bool())
        } else {
            rng.choice(leaves.collect::<Vec<_>>()).unwrap()
        };
        let mut part = |ty| random(rng, depth.saturating_sub(1), ty);
        match (choice, ty) {
            _ if depth == 0 => leaf,
            (0, _) => Expr::choice(part(Type::Bool), part(ty), part(ty)),
            (1, Type::Int) => Expr::new(ExprKind::Neg(part(ty)), ty),
            (1, _) => Expr::new(ExprKind::Not(part(ty)), ty),
            (2, Type::Int) => Expr::index(1, part(ty)),
            _ if matches!(op, And | Or) => Expr::binary(op, part(ty), part(ty)),
            _ => Expr::binary(op, part(Type::Int), part(Type::Int)),
        }
    }

    #[test]
    fn the_quick_evaluation_agrees_with_the_definition() {
        let program: Program = "code f(int x, int a[], out int unset)".parse().unwrap();
        let (data, mut rng) =
            (program.parse_inputs(&["x=3", "a=[1,0]"]).unwrap(), fastrand::Rng::with_seed(1));
        for round in 0..20_000 {
            let expr = random(
                &mut rng,
                1 + (round % 3) as u8,
                if round % 2 == 0 { Type::Int } else { Type::Bool },
            );
            assert_eq!(
                data.quick(&expr),
                data.evaluate_slowly(&expr).ok(),
                "{}",
                program.text(&expr)
            );
        }
    }
}
