//! Tries one task on one data state, in the interpreter. Nothing else can refute a goal.

use itertools::Itertools;

use super::Counterexample;
use super::goals::{Demand, Task, falls};
use crate::host::Deadline;
use crate::program::execute::Cause;
use crate::program::expr::{Expr, ExprKind, Type};
use crate::program::judge::{FILLERS, Judge, Undecided};
use crate::program::model::Role;
use crate::program::{Data, Program};

pub(super) enum Replayed {
    /// The state is outside the precondition, or the answer cannot be computed.
    Void,
    Passed,
    /// With the data after the steps, and what is wrong.
    Failed(Option<Data>, String),
}

pub(super) struct Replayer<'a> {
    program: &'a Program,
    judge: Judge<'a>,
    /// What one trial may spend, and what all have spent.
    fuel: u64,
    pub spent: u64,
    pub deadline: Deadline,
}

impl<'a> Replayer<'a> {
    pub fn new(program: &'a Program, fuel: u64, deadline: Deadline) -> Self {
        Self { program, judge: Judge::new(program, 0), fuel, spent: 0, deadline }
    }

    /// Makes each `old(x)` equal to `x`.
    pub fn make_pristine(program: &Program, data: &mut Data) {
        for (slot, variable) in program.variables.iter().enumerate() {
            if let Role::Old(original) = variable.role {
                data.set(slot, &data.value(original));
            }
        }
    }

    fn metered<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.judge.fuel = self.fuel;
        let result = work(self);
        self.spent += 20 + self.fuel - self.judge.fuel;
        result
    }

    /// Whether `data` surely meets the task's precondition.
    pub fn admits(&mut self, task: &Task, data: &Data) -> bool {
        self.metered(|this| this.judge.broken(&task.pre, data) == Ok(None))
    }

    pub fn attempt(&mut self, task: &Task, data: &Data) -> Replayed {
        self.metered(|this| {
            let mut best = Replayed::Void;
            // One value stands for the unknown ones both before and after the steps.
            for filler in FILLERS {
                (this.judge.filler, this.judge.guessed) = (filler, false);
                match this.trial(task, data) {
                    Ok(Replayed::Void) | Err(Undecided) => {}
                    Ok(Replayed::Passed) => best = Replayed::Passed,
                    Ok(failed) => return failed,
                }
                if !this.judge.guessed {
                    break;
                }
            }
            best
        })
    }

    fn trial(&mut self, task: &Task, data: &Data) -> Result<Replayed, Undecided> {
        if self.judge.first_false(&task.pre, data)?.is_some() {
            return Ok(Replayed::Void);
        }
        let after = match (data.clone().after(task.steps), &task.demand) {
            (Err(fault), Demand::Safe)
                if matches!(fault.cause(), Cause::DivisionByZero | Cause::OutOfRange { .. }) =>
            {
                return Ok(Replayed::Failed(None, fault.describe(self.program)));
            }
            (Err(fault), Demand::Fits) if fault.cause() == Cause::Overflow => {
                return Ok(Replayed::Failed(None, fault.describe(self.program)));
            }
            (Ok(Some(after)), _) => after,
            (Ok(None), Demand::Safe | Demand::Fits) => return Ok(Replayed::Passed),
            (Ok(None) | Err(_), _) => return Ok(Replayed::Void),
        };
        let reason = match &task.demand {
            Demand::Safe | Demand::Fits => None,
            Demand::Post(post) => {
                self.false_part(post, &after)?.map(|text| format!("this is false: {text}"))
            }
            Demand::Falls { before, after: next, strictly } => {
                let mut values = |measure: &[Expr], data| -> Result<Vec<_>, _> {
                    measure
                        .iter()
                        .map(|part| {
                            Ok(Expr::int(
                                self.judge.value(part, data)?.try_into().map_err(|_| Undecided)?,
                            ))
                        })
                        .collect()
                };
                let (old, new) = (values(before, data)?, values(next, &after)?);
                let shown =
                    |tuple: &[Expr]| tuple.iter().map(|part| self.program.text(part)).join(", ");
                let below_zero = if old.iter().any(|part| part.constant() < Some(0)) {
                    "; a part that falls must be 0 or more"
                } else {
                    ""
                };
                let text = format!(
                    "the measure goes from ({}) to ({}){below_zero}",
                    shown(&old),
                    shown(&new)
                );
                (self.judge.value(&falls(&old, &new, *strictly), data)? == 0).then_some(text)
            }
        };
        Ok(reason.map_or(Replayed::Passed, |reason| {
            Replayed::Failed((!task.steps.is_empty()).then_some(after), reason)
        }))
    }

    /// The conjunct that is false, followed into the definitions that it calls.
    fn false_part(&mut self, post: &Expr, data: &Data) -> Result<Option<String>, Undecided> {
        let Some(mut part) = self.judge.first_false(post, data)?.cloned() else { return Ok(None) };
        let outer = self.program.text(&part);
        let mut is_inner = false;
        while let Some(body) =
            unfolded(self.program, &part).filter(|body| body.conjuncts().len() > 1)
            && let Some(inner) = self.judge.first_false(&body, data)?
        {
            (part, is_inner) = (inner.clone(), true);
        }
        Ok(Some(if is_inner { format!("{}, in {outer}", self.program.text(&part)) } else { outer }))
    }

    /// The counterexample that `data` is, if it is one, with its values made as small as they go.
    pub fn refutation(&mut self, task: &Task, mut data: Data) -> Option<Counterexample> {
        let deadline = self.deadline;
        let mut fails = |data: &mut Data| {
            if task.is_pristine {
                Self::make_pristine(self.program, data);
            }
            if let Replayed::Failed(after, reason) = self.attempt(task, data) {
                Some((after, reason))
            } else {
                None
            }
        };
        let mut found = fails(&mut data)?;
        let places = task.slots.iter().flat_map(|&slot| match data.variables[slot].ty {
            Type::Array => data.arrays[slot].clone(),
            _ => slot..slot + 1,
        });
        let (places, mut tries) = (places.take(200).collect_vec(), 0);
        for &place in places.iter().chain(&places) {
            while data.values[place] != 0 && tries < 600 && !deadline.has_passed() {
                let value = data.values[place];
                let smaller = [0, 1, value / 2, value - value.signum()]
                    .into_iter()
                    .filter(|v| v.unsigned_abs() < value.unsigned_abs());
                let better = smaller.dedup().find_map(|smaller| {
                    let mut changed = data.clone();
                    changed.put(place, Some(smaller));
                    tries += 1;
                    fails(&mut changed)
                        .filter(|_| changed.values[place] == smaller)
                        .map(|failure| (changed, failure))
                });
                let Some(better) = better else { break };
                (data, found) = better;
            }
        }
        let values = |data: &Data| {
            task.slots
                .iter()
                .map(|&slot| (data.variables[slot].name.clone(), data.value(slot)))
                .collect()
        };
        Some(Counterexample {
            cell: task.cell.clone(),
            before: values(&data),
            after: found.0.as_ref().map(values),
            reason: found.1,
        })
    }
}

/// The body of the call `expr`, with its arguments put in, unless it is recursive or would be vast.
/// The call must not stand under a quantifier, whose variable the body could capture.
pub(super) fn unfolded(program: &Program, expr: &Expr) -> Option<Expr> {
    let ExprKind::Call(callee, arguments) = &expr.kind else { return None };
    let definition = Some(&program.claims.definitions[*callee])
        .filter(|definition| definition.measure.is_empty())?;
    Some(definition.body.substitute(&definition.parameters, arguments))
        .filter(|body| body.size < 10_000)
}
