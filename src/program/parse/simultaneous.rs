//! `x, y = y, x`. Every index and value is taken from the data before the step, and then the targets
//! are set from the left. It is written out with temporaries, so nothing later needs to know of it.

use std::ops::Range;

use super::ProgramParser;
use super::expression::peek_sign;
use crate::Result;
use crate::program::expr::{Expr, ExprKind, Type};
use crate::program::model::{Role, Step};
use crate::text::Cursor;

const HELP: &str =
    "a simultaneous assignment is written `x, y = y, x`, with a value for each target";

impl<'a> ProgramParser<'a> {
    /// The rest of the assignment whose `first` target stands at `span`.
    pub(super) fn simultaneous(
        &mut self,
        first: Expr,
        span: Range<usize>,
        item: &mut Cursor<'a>,
        steps: &mut Vec<Step>,
    ) -> Result<()> {
        let start = span.start;
        let mut targets = vec![(first, span)];
        while item.eat(",") {
            let start = item.next_at();
            targets.push((self.expression(item)?, start..item.at));
        }
        let (sign, length) = peek_sign(item);
        if sign != "=" {
            let help = "steps are joined by `;`, and a simultaneous assignment is `x, y = y, x`";
            return Err(item.expected("`=`", help));
        }
        item.take(length);
        let (mut values, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for (target, span) in &targets {
            self.check_target(target, span.clone())?;
            if target.ty == Type::Array {
                let help = "assign to a variable or an element";
                return Err(self.source.error(
                    span.clone(),
                    "an array cannot be assigned to",
                    help,
                ));
            } else if !seen.insert(target) {
                let message = format!("`{}` is assigned twice at once", self.text(span.clone()));
                return Err(self.source.error(span.clone(), message, "keep one"));
            } else if !values.is_empty() && !item.eat(",") {
                return Err(item.expected("`,` and another value", HELP));
            }
            values.push(self.typed(item, target.ty)?);
        }
        if item.peek() == Some(',') {
            return Err(item.error_from(start, "there are more values than targets", HELP));
        } else if !self.scope.increments.is_empty() {
            let message = "a simultaneous assignment cannot hold `++` or `--`";
            return Err(item.error_from(start, message, "make the increment a step of its own"));
        }
        self.write_out(targets, values, steps);
        Ok(())
    }

    /// Saves each index and value that an earlier store could change, and then stores.
    fn write_out(
        &mut self,
        targets: Vec<(Expr, Range<usize>)>,
        values: Vec<Expr>,
        steps: &mut Vec<Step>,
    ) {
        let (mut stores, mut written) = (Vec::new(), rustc_hash::FxHashSet::default());
        // A relation's parameter may stand for any variable, so there everything is saved.
        let is_alias = |parser: &Self, slot: usize| parser.variables[slot].role == Role::Bound;
        let mut wrote_alias = false;
        for ((mut target, span), value) in targets.into_iter().zip(values) {
            let mut saved = |name: &str, expr: Expr| {
                let may_change = expr.nodes().filter_map(Expr::slot).any(|slot| {
                    wrote_alias
                        || written.contains(&slot)
                        || !written.is_empty() && is_alias(self, slot)
                });
                if may_change { self.temporary(name, expr, span.clone(), steps) } else { expr }
            };
            if let ExprKind::Index(array, index) = &target.clone().kind {
                target = Expr::index(*array, saved("at", index.clone()));
            }
            let value = saved("held", value);
            written.extend(target.slot());
            wrote_alias |= target.slot().is_some_and(|slot| is_alias(self, slot));
            stores.push(Step::assign(target, value));
        }
        steps.extend(stores);
    }
}
