//! The steps of a cell. A named relation is written out where it is called, and an increment
//! inside an expression becomes a step after it.

use std::ops::Range;
use std::rc::Rc;

use super::expression::{eat_sign, peek_sign};
use super::{ExprContext, Lazy, ProgramParser};
use crate::Result;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::{Line, Role, Step};
use crate::program::print::text;
use crate::text::Cursor;

pub(super) struct Increment {
    target: Expr,
    op: Op,
    /// Set if it stands where `&&`, `||` or `?:` may skip it.
    when: Option<Expr>,
    span: Range<usize>,
}

#[derive(Clone)]
pub(super) struct NamedRelation {
    /// Each with whether the relation may write it.
    parameters: Vec<(Slot, bool)>,
    steps: Rc<[Step]>,
}

impl<'a> ProgramParser<'a> {
    /// The rest of `item`, as steps joined by `;`.
    pub(super) fn line(&mut self, item: &mut Cursor<'a>, number: usize) -> Result<Line> {
        let (mut steps, mut written, mut head) = (Vec::new(), Vec::new(), None);
        loop {
            let start = item.next_at();
            let test = self.step(item, &mut steps)?;
            head = if written.is_empty() { test } else { head };
            written.push((self.text(start..item.at), steps.len()));
            if !item.eat(";") && item.peek().is_some() {
                return Err(item.expected("`;` or the end of the line", "steps are joined by `;`"));
            } else if item.peek().is_none() {
                let text =
                    itertools::join(written.iter().map(|(text, _): &(String, _)| text), "; ");
                return Ok(Line { number, text, steps, written, head });
            }
        }
    }

    /// Adds one step of the author's. If it is a test, this gives it in a standard form.
    fn step(
        &mut self,
        item: &mut Cursor<'a>,
        steps: &mut Vec<Step>,
    ) -> Result<Option<(String, bool)>> {
        self.scope.mentioned.clear();
        let mut ahead = *item;
        let is_negated = eat_sign(&mut ahead, "!");
        let name = ahead.word();
        if ahead.peek() == Some('(') && self.relations.contains_key(name) {
            let (call, key) = self.relation_call(name, &mut ahead)?;
            *item = ahead;
            if is_negated {
                steps.push(Step::Unless(call))
            } else {
                steps.extend(call)
            }
            return Ok(Some((key, !is_negated)));
        }
        let start = item.next_at();
        let first = self.expression(item)?;
        let (span, (sign, length)) = (start..item.at, peek_sign(item));
        let compound = [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Rem]
            .into_iter()
            .find(|op| sign.strip_suffix('=') == Some(op.symbol()));
        if item.peek() == Some(',') && first.slot().is_some() {
            self.simultaneous(first, span, item, steps)?;
        } else if sign == "=" || compound.is_some() {
            if self.scope.increments.last().is_some_and(|last| last.span == span) {
                return Err(self.source.error(
                    span,
                    "this cannot be assigned to",
                    "assign to a variable or an element",
                ));
            }
            self.check_target(&first, span)?;
            self.require(
                &first,
                if first.ty == Type::Bool && compound.is_none() { Type::Bool } else { Type::Int },
                item,
                start,
            )?;
            item.take(length);
            let value = self.typed(item, first.ty)?;
            let value = compound.map_or(value.clone(), |op| Expr::binary(op, first.clone(), value));
            self.with_increments(vec![Step::assign(first, value)], steps)?;
        } else if let Some(whole) = self.scope.increments.pop_if(|last| last.span == span) {
            let value = Expr::binary(whole.op, whole.target.clone(), Expr::int(1));
            self.with_increments(vec![Step::assign(whole.target, value)], steps)?;
        } else if first.ty == Type::Bool {
            self.require(&first, Type::Bool, item, start)?;
            let test = self.scope.increments.is_empty().then(|| self.standard_test(&first));
            self.with_increments(vec![Step::Guard(first)], steps)?;
            return Ok(test);
        } else {
            let help = "a step is a Boolean expression, an assignment or a named relation; int and bool never mix";
            return Err(self.source.error(span, "this is neither a guard nor a statement", help));
        }
        Ok(None)
    }

    /// One text for `k < N`, `N > k`, `k >= N` and `!(k < N)`, and whether the test means it.
    fn standard_test(&self, mut test: &Expr) -> (String, bool) {
        let mut holds = true;
        while let ExprKind::Not(inner) = &test.kind {
            (test, holds) = (inner, !holds);
        }
        let (op, a, b, flipped) = match &test.kind {
            ExprKind::Binary(op @ (Op::Lt | Op::Ge), a, b) => (Op::Lt, a, b, *op == Op::Ge),
            ExprKind::Binary(op @ (Op::Gt | Op::Le), a, b) => (Op::Lt, b, a, *op == Op::Le),
            ExprKind::Binary(op @ (Op::Eq | Op::Ne), a, b) => (Op::Eq, a, b, *op == Op::Ne),
            _ => return (self.key(test), holds),
        };
        (self.key(&Expr::binary(op, a.clone(), b.clone())), holds != flipped)
    }

    fn key(&self, expr: &Expr) -> String {
        text(&self.variables, &|callee| callee.to_string(), expr)
    }

    pub(super) fn check_target(&self, target: &Expr, span: Range<usize>) -> Result<()> {
        let (ExprKind::Var(slot) | ExprKind::Index(slot, _)) = target.kind else {
            return Err(self.source.error(
                span,
                "this cannot be assigned to",
                "assign to a variable or an element; a comparison is `==`",
            ));
        };
        let variable = &self.variables[slot];
        let message = format!("the parameter `{}` is read-only", variable.name);
        match variable.role {
            Role::In | Role::Temporary => Err(self.source.error(
                span,
                message,
                "declare it `inout` or `out`, or copy it to a local",
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn increment(&mut self, target: &Expr, op: Op, span: Range<usize>) -> Result<()> {
        if self.scope.place != ExprContext::Cell || target.ty != Type::Int {
            return Err(self.source.error(
                span,
                "nothing can be incremented here",
                "`++` and `--` are for an int in a cell",
            ));
        }
        self.check_target(target, span.clone())?;
        self.scope.increments.push(Increment { target: target.clone(), op, when: None, span });
        Ok(())
    }

    /// Makes the increments after the first `met` depend on `test`.
    pub(super) fn only_when(&mut self, met: usize, test: impl Fn() -> Expr) {
        for increment in &mut self.scope.increments[met..] {
            increment.when =
                Some(Expr::joined(Op::And, [test()].into_iter().chain(increment.when.take())));
        }
    }

    pub(super) fn temporary(
        &mut self,
        name: &str,
        value: Expr,
        span: Range<usize>,
        steps: &mut Vec<Step>,
    ) -> Expr {
        let temporary =
            Expr::var(self.add_variable(name, value.ty, Role::Temporary, span), value.ty);
        steps.push(Step::assign(temporary.clone(), value));
        temporary
    }

    /// Adds `main` to `steps`, and after it the increments that were met in reading it.
    fn with_increments(&mut self, main: Vec<Step>, steps: &mut Vec<Step>) -> Result<()> {
        let mut after = Vec::new();
        // The outer increment of `a[i++]++` was met last, and must see the old `i`.
        for Increment { mut target, op, when, span } in
            std::mem::take(&mut self.scope.increments).into_iter().rev()
        {
            let slot = target.slot().expect("a target is a variable or an element");
            if self.scope.mentioned.iter().filter(|&&mentioned| mentioned == slot).count() > 1 {
                let message = format!(
                    "`{}` is incremented and also used in the same step",
                    self.variables[slot].name
                );
                return Err(self.source.error(
                    span,
                    message,
                    "make the increment a step of its own",
                ));
            }
            self.expand(
                when.as_ref().map_or(0, |test| test.size as usize) + target.size as usize,
                span.clone(),
            )?;
            let when = when.map(|test| self.temporary("reached", test, span.clone(), steps));
            if let ExprKind::Index(array, index) = &target.clone().kind {
                let index = when
                    .clone()
                    .map_or(index.clone(), |when| Expr::choice(when, index.clone(), Expr::int(0)));
                target = Expr::index(*array, self.temporary("at", index, span, steps));
            }
            after.push(Step::Assign {
                value: Expr::binary(op, target.clone(), Expr::int(1)),
                target,
                when,
            });
        }
        steps.extend(main.into_iter().chain(after));
        Ok(())
    }

    fn relation_call(
        &mut self,
        name: &'a str,
        item: &mut Cursor<'a>,
    ) -> Result<(Vec<Step>, String)> {
        let (number, relation) = self.relation(name, item)?;
        let slots: Vec<_> = relation.parameters.iter().map(|parameter| parameter.0).collect();
        let arguments = self.arguments(name, &slots, item)?;
        let span = self.source.span(name).start..item.at;
        let key = match self.scope.increments.is_empty() {
            true => format!(
                "{name}({})",
                itertools::join(arguments.iter().map(|argument| self.key(&argument.0)), ",")
            ),
            false => self.text(span.clone()),
        };
        let (mut passing, mut passed) = (Vec::new(), Vec::new());
        for (&(parameter, is_written), (argument, span)) in
            relation.parameters.iter().zip(arguments)
        {
            if is_written {
                self.check_target(&argument, span.clone())?;
            }
            passed.push(match &argument.kind {
                ExprKind::Index(array, index) if is_written => {
                    Expr::index(*array, self.temporary("at", index.clone(), span, &mut passing))
                }
                _ if is_written || argument.ty == Type::Array || argument.constant().is_some() => {
                    argument
                }
                _ => {
                    passing.push(Step::assign(self.read_variable(parameter), argument));
                    self.read_variable(parameter)
                }
            });
        }
        self.expand(relation.steps.iter().map(Step::size).sum(), span)?;
        let mut steps = vec![Step::Count(number)];
        self.with_increments(passing, &mut steps)?;
        steps.extend(
            relation
                .steps
                .iter()
                .map(|step| step.map(&mut |expr| expr.substitute(&slots, &passed))),
        );
        Ok((steps, key))
    }

    /// The relation of that name and its number. `item` is where it is wanted.
    pub(super) fn relation(
        &mut self,
        name: &'a str,
        item: &mut Cursor<'a>,
    ) -> Result<(usize, NamedRelation)> {
        let number = self.relations.get_index_of(name).expect("the caller found the name");
        let relation = match std::mem::replace(&mut self.relations[number], Lazy::Reading) {
            Lazy::Read(relation) => relation,
            Lazy::Reading => {
                return Err(self.source.error(
                    self.source.span(name),
                    format!("the relation `{name}` is recursive"),
                    "a loop belongs in the matrix",
                ));
            }
            Lazy::Unread(mut text) => self.nested(item, |parser, _| {
                parser.scoped(ExprContext::Cell, |parser| {
                    // A written parameter is replaced by its argument, so only its role matters here.
                    let slots = parser.local_parameters(&mut text, |role| {
                        Some(if role == Role::In { Role::Temporary } else { Role::Bound })
                    })?;
                    text.expect("=", "a relation is written `rel name(int x) = steps`")?;
                    let parameters = slots
                        .into_iter()
                        .map(|slot| (slot, parser.variables[slot].role == Role::Bound))
                        .collect();
                    Ok(NamedRelation { parameters, steps: parser.line(&mut text, 0)?.steps.into() })
                })
            })?,
        };
        self.relations[number] = Lazy::Read(relation.clone());
        Ok((number, relation))
    }
}
