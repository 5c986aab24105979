//! Carries out steps on a data state in place, and logs what it overwrites so that it can undo.

use super::expr::{Expr, Kind, Op, Slot};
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

/// A place, and what it held.
pub(crate) type Write = (usize, Option<i64>);

impl Data {
    /// The value of an expression of a cell, with 0 and 1 for Booleans.
    #[inline]
    pub(crate) fn evaluate(&self, expr: &Expr) -> Result<i64, Fault> {
        match expr.kind {
            Kind::Int(value) => Ok(value),
            Kind::Var(slot) => self.at(slot).ok_or_else(|| Fault::new(expr, Cause::Unset(None))),
            _ if expr.depth > 16 => deep(|| self.evaluate_compound(expr)),
            _ => self.evaluate_compound(expr),
        }
    }

    fn evaluate_compound(&self, expr: &Expr) -> Result<i64, Fault> {
        let overflow = || Fault::new(expr, Cause::Overflow);
        Ok(match &expr.kind {
            Kind::Binary(op, a, b) => {
                let a = self.evaluate(a)?;
                if matches!((op, a), (Op::And, 0) | (Op::Or, 1)) {
                    return Ok(a);
                }
                match (op, self.evaluate(b)?) {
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
            Kind::Index(array, index) => {
                let index = self.evaluate(index)?;
                self.at(self.element(expr, *array, index)?)
                    .ok_or_else(|| Fault::new(expr, Cause::Unset(Some(index))))?
            }
            &Kind::Len(array) => self.arrays[array].len() as i64,
            Kind::Not(a) => 1 - self.evaluate(a)?,
            Kind::Neg(a) => self.evaluate(a)?.checked_neg().ok_or_else(overflow)?,
            Kind::If(test, a, b) => self.evaluate(if self.evaluate(test)? != 0 { a } else { b })?,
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
    pub(crate) fn execute(
        &mut self,
        steps: &[Step],
        log: &mut Vec<Write>,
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
                        Kind::Index(array, index) => {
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
                    let failed = deep(|| self.execute(inner, log, (calls, counted_from)))?;
                    self.undo(log, mark);
                    if failed.is_none() {
                        return Ok(Some(at));
                    }
                }
            }
        }
        Ok(None)
    }

    /// As [`execute`](Self::execute), but it counts nothing and changes nothing.
    pub(crate) fn probe(
        &mut self,
        steps: &[Step],
        log: &mut Vec<Write>,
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
    pub(crate) fn undo(&mut self, log: &mut Vec<Write>, mark: usize) {
        while log.len() > mark
            && let Some((place, old)) = log.pop()
        {
            self.put(place, old);
        }
    }

    /// Exchanges a place with its entry in the log. Backwards over a log that undoes the writes,
    /// and forwards again it redoes them.
    pub(crate) fn exchange(&mut self, (place, held): &mut Write) {
        let current = self.at(*place);
        self.put(*place, std::mem::replace(held, current));
    }
}
