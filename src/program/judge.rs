//! Evaluates conditions, measures and definitions as a proof reads them.
//!
//! Integers do not overflow. An unset value, an index out of range and a division by zero give
//! *some* value, so a condition is true only if it is true whatever that value is.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::expr::{Expr, ExprKind, Op, Slot, Type};
use super::{Data, Program};
use crate::stack::deep;

/// The fuel ran out, the recursion went too deep, or a number passed 128 bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Undecided;

/// The values that are tried for what has none.
pub(crate) const FILLERS: [i128; 3] = [0, 1, -7];

pub(crate) struct Judge<'a> {
    program: &'a Program,
    /// The value of each bound variable. For an array it is the number of a real one.
    bound: Vec<Option<i128>>,
    /// Calls on scalars alone, whose values never change.
    memo: FxHashMap<(usize, [i128; 3]), i128>,
    depth: usize,
    /// Calls and turns of quantifiers that may still be spent.
    pub fuel: u64,
    pub filler: i128,
    /// Whether the filler has been used since this was last cleared.
    pub guessed: bool,
}

impl<'a> Judge<'a> {
    pub fn new(program: &'a Program, fuel: u64) -> Self {
        let bound = vec![None; program.variables.len()];
        Self {
            program,
            bound,
            memo: FxHashMap::default(),
            depth: 0,
            fuel,
            filler: 0,
            guessed: false,
        }
    }

    /// The first conjunct of `condition` that is false, for some value of what has none.
    pub fn broken<'e>(
        &mut self,
        condition: &'e Expr,
        data: &Data,
    ) -> Result<Option<&'e Expr>, Undecided> {
        for filler in FILLERS {
            (self.filler, self.guessed) = (filler, false);
            let found = self.first_false(condition, data)?;
            if found.is_some() || !self.guessed {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The first conjunct that is false with the current filler.
    pub fn first_false<'e>(
        &mut self,
        condition: &'e Expr,
        data: &Data,
    ) -> Result<Option<&'e Expr>, Undecided> {
        for conjunct in condition.conjuncts() {
            if self.value(conjunct, data)? == 0 {
                return Ok(Some(conjunct));
            }
        }
        Ok(None)
    }

    fn fill(&mut self, ty: Type) -> i128 {
        self.guessed = true;
        if ty == Type::Bool { self.filler & 1 } else { self.filler }
    }

    fn places(&self, array: Slot, data: &Data) -> Range<usize> {
        data.arrays[self.bound[array].map_or(array, |real| real as usize)].clone()
    }

    fn burn(&mut self) -> Result<(), Undecided> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Undecided)?;
        Ok(())
    }

    pub fn value(&mut self, expr: &Expr, data: &Data) -> Result<i128, Undecided> {
        if expr.depth > 16 { deep(|| self.compute(expr, data)) } else { self.compute(expr, data) }
    }

    fn compute(&mut self, expr: &Expr, data: &Data) -> Result<i128, Undecided> {
        Ok(match &expr.kind {
            ExprKind::Int(_) | ExprKind::Char(_) | ExprKind::Bool(_) => {
                expr.constant().unwrap_or(0).into()
            }
            &ExprKind::Var(slot) if expr.ty == Type::Array => {
                self.bound[slot].unwrap_or(slot as i128)
            }
            &ExprKind::Var(slot) => self.bound[slot]
                .or(data.at(slot).map(i128::from))
                .unwrap_or_else(|| self.fill(expr.ty)),
            &ExprKind::Len(array) => self.places(array, data).len() as i128,
            ExprKind::Index(array, index) => {
                let index = usize::try_from(self.value(index, data)?).ok();
                let place = index.and_then(|index| self.places(*array, data).nth(index));
                place
                    .and_then(|place| data.at(place))
                    .map_or_else(|| self.fill(Type::Int), i128::from)
            }
            ExprKind::Not(a) => 1 - self.value(a, data)?,
            ExprKind::Neg(a) => self.value(a, data)?.checked_neg().ok_or(Undecided)?,
            ExprKind::Binary(op, a, b) => match (op, self.value(a, data)?) {
                (Op::And, 0) => 0,
                (Op::Or, 1) | (Op::Implies, 0) => 1,
                (_, a) => match (op, self.value(b, data)?) {
                    (Op::Div | Op::Rem, 0) => self.fill(Type::Int),
                    (_, b) => op.apply(a, b).ok_or(Undecided)?,
                },
            },
            ExprKind::If(test, a, b) => {
                let chosen = if self.value(test, data)? != 0 { a } else { b };
                self.value(chosen, data)?
            }
            ExprKind::Quantified { all, variable, low, high, body } => {
                let range = self.value(low, data)?..self.value(high, data)?;
                let outer = self.bound[*variable];
                let mut answer = Ok(i128::from(*all));
                for value in range {
                    self.bound[*variable] = Some(value);
                    answer = self.burn().and_then(|()| self.value(body, data));
                    if answer != Ok(i128::from(*all)) {
                        break;
                    }
                }
                self.bound[*variable] = outer;
                answer?
            }
            ExprKind::Sum { variable, low, high, body } => {
                let mut range = self.value(low, data)?..self.value(high, data)?;
                let outer = self.bound[*variable];
                let total = range.try_fold(0i128, |total, value| {
                    self.bound[*variable] = Some(value);
                    self.burn()?;
                    total.checked_add(self.value(body, data)?).ok_or(Undecided)
                });
                self.bound[*variable] = outer;
                total?
            }
            ExprKind::Permutation(a, b) => (self.sorted(a, data)? == self.sorted(b, data)?).into(),
            ExprKind::Call(callee, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| self.value(argument, data))
                    .collect::<Result<Vec<_>, _>>()?;
                self.call(*callee, values, data)?
            }
        })
    }

    /// The elements of `array`, in ascending order.
    fn sorted(&mut self, array: &Expr, data: &Data) -> Result<Vec<i128>, Undecided> {
        let mut elements = Vec::new();
        for place in self.places(array.slot().expect("an array is a variable"), data) {
            self.burn()?;
            elements.push(data.at(place).map_or_else(|| self.fill(Type::Int), i128::from));
        }
        elements.sort_unstable();
        Ok(elements)
    }

    fn call(
        &mut self,
        callee: usize,
        arguments: Vec<i128>,
        data: &Data,
    ) -> Result<i128, Undecided> {
        let definition = &self.program.claims.definitions[callee];
        let is_scalar = |&slot: &Slot| self.program.variables[slot].ty != Type::Array;
        let key = (arguments.len() <= 3 && definition.parameters.iter().all(is_scalar))
            .then(|| (callee, std::array::from_fn(|at| arguments.get(at).copied().unwrap_or(0))));
        self.burn()?;
        if let Some(&known) = key.and_then(|key| self.memo.get(&key)) {
            return Ok(known);
        }
        let guessed_before = std::mem::take(&mut self.guessed);
        let value = self
            .with(&definition.parameters, arguments, |judge| judge.value(&definition.body, data));
        if let (Some(key), Ok(value), false) =
            (key, value, self.guessed || self.memo.len() > 1 << 20)
        {
            self.memo.insert(key, value);
        }
        self.guessed |= guessed_before;
        value
    }

    /// Does `work` with `slots` bound to `values`.
    pub fn with<T>(
        &mut self,
        slots: &[Slot],
        values: Vec<i128>,
        work: impl FnOnce(&mut Self) -> Result<T, Undecided>,
    ) -> Result<T, Undecided> {
        let outer: Vec<_> = slots
            .iter()
            .zip(values)
            .map(|(&slot, value)| self.bound[slot].replace(value))
            .collect();
        self.depth += 1;
        let result = if self.depth > crate::limits::CALL_DEPTH {
            Err(Undecided)
        } else {
            deep(|| work(self))
        };
        self.depth -= 1;
        slots.iter().zip(outer).for_each(|(&slot, value)| self.bound[slot] = value);
        result
    }
}
