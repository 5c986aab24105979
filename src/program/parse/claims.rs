//! Conditions, measures, definitions, lemmas and assumptions.

use std::ops::Range;

use super::declarations::{identifier, scalar_type};
use super::{ExprContext, Lazy, ProgramParser};
use crate::Result;
use crate::program::expr::{Expr, ExprKind, Slot, Type};
use crate::program::model::{Definition, Role};
use crate::stack::deep;
use crate::text::Cursor;

const DEFINITION_HELP: &str = "a definition is written `def bool even(int x) = x % 2 == 0`";

fn only_read(role: Role) -> Option<Role> {
    (role == Role::In).then_some(Role::Bound)
}

impl<'a> ProgramParser<'a> {
    /// The rest of `item`, as one condition.
    pub(super) fn claim(&mut self, mut item: Cursor<'a>) -> Result<Expr> {
        let claim = self.typed(&mut item, Type::Bool)?;
        item.finish("a condition is one Boolean expression; equality is `==`")?;
        Ok(claim)
    }

    /// The condition of `state`, which is named at `span`.
    pub(super) fn condition_of(&mut self, state: &str, span: Range<usize>) -> Result<Expr> {
        let Some(number) = self.conditions.get_index_of(state) else {
            return Err(self.source.error(
                span,
                "there is no such state",
                "quotes here enclose a state's name; a character is 'c'",
            ));
        };
        let condition = match std::mem::replace(&mut self.conditions[number], Lazy::Reading) {
            Lazy::Read(condition) => condition,
            Lazy::Reading => {
                return Err(self.source.error(
                    span,
                    format!("the condition of {state} depends on itself"),
                    "write its parts out",
                ));
            }
            Lazy::Unread(mut text) => self.nested(&mut text, |parser, text| {
                parser.scoped(ExprContext::Condition, |parser| parser.claim(*text))
            })?,
        };
        self.conditions[number] = Lazy::Read(condition.clone());
        self.expand(condition.size as usize, span)?;
        Ok(condition)
    }

    /// Whether `expr` is a number that names a state in a condition, or a choice between such.
    pub(super) fn names_state(&self, expr: &Expr) -> bool {
        match &expr.kind {
            _ if self.scope.place != ExprContext::Condition => false,
            ExprKind::Int(number) => self.conditions.contains_key(&number.to_string()),
            ExprKind::If(_, a, b) => deep(|| self.names_state(a) && self.names_state(b)),
            _ => false,
        }
    }

    /// `expr` as a truth value. Only here does a number stand for the condition of its state.
    pub(super) fn truth(&mut self, expr: Expr, item: &Cursor, start: usize) -> Result<Expr> {
        let truth = match &expr.kind {
            _ if !self.names_state(&expr) => expr,
            ExprKind::Int(number) => self.condition_of(&number.to_string(), start..item.at)?,
            ExprKind::If(test, a, b) => {
                let mut part = |part: &Expr| deep(|| self.truth(part.clone(), item, start));
                Expr::choice(test.clone(), part(a)?, part(b)?)
            }
            _ => expr,
        };
        self.require(&truth, Type::Bool, item, start)?;
        Ok(truth)
    }

    pub(super) fn measure(&mut self, item: &mut Cursor<'a>) -> Result<Vec<Expr>> {
        let mut components = vec![self.typed(item, Type::Int)?];
        while item.eat(",") {
            components.push(self.typed(item, Type::Int)?);
        }
        Ok(components)
    }

    /// The number, the type and the parameters of the definition `name`.
    pub(super) fn signature(
        &mut self,
        name: &'a str,
        item: &mut Cursor<'a>,
    ) -> Result<(usize, Type, Vec<Slot>)> {
        let number = self.definitions.get_index_of(name).expect("the caller found the name");
        if let Some(own) = self.scope.own.as_ref().filter(|own| own.0 == number) {
            return Ok(own.clone());
        }
        let definition = match std::mem::replace(&mut self.definitions[number], Lazy::Reading) {
            Lazy::Read(definition) => definition,
            Lazy::Reading => {
                let help = "a definition may call itself only directly, and not in its own measure";
                return Err(self.source.error(
                    self.source.span(name),
                    format!("`{name}` is used while it is being defined"),
                    help,
                ));
            }
            Lazy::Unread(text) => self.nested(item, |parser, _| {
                parser.scoped(ExprContext::Pure, |parser| parser.definition(number, text))
            })?,
        };
        let signature = (number, definition.body.ty, definition.parameters.clone());
        self.definitions[number] = Lazy::Read(definition);
        Ok(signature)
    }

    fn definition(&mut self, number: usize, mut item: Cursor<'a>) -> Result<Definition> {
        let (ty, name) = (scalar_type(&mut item)?, identifier(&mut item)?);
        let parameters = self.local_parameters(&mut item, only_read)?;
        let mut measure =
            if item.eat_keyword("decreases") { self.measure(&mut item)? } else { Vec::new() };
        item.expect("=", DEFINITION_HELP)?;
        self.scope.own = Some((number, ty, parameters.clone()));
        let body = self.typed(&mut item, ty)?;
        item.finish(DEFINITION_HELP)?;
        if !body
            .nodes()
            .any(|node| matches!(node.kind, ExprKind::Call(callee, _) if callee == number))
        {
            measure.clear();
        } else if measure.is_empty() {
            let help =
                "put `decreases EXPR` before the `=`, with something that each call makes smaller";
            return Err(self.source.error(
                self.source.span(name),
                format!("`{name}` is recursive, but has no measure"),
                help,
            ));
        }
        Ok(Definition { name: name.into(), parameters, body, measure })
    }

    pub(super) fn assumption(&mut self, item: Cursor<'a>) -> Result<Definition> {
        self.fact(item, false, "an assumption is written `assume name(int x): x*x >= 0`")
    }

    pub(super) fn lemma(&mut self, item: Cursor<'a>) -> Result<Definition> {
        let help = "a lemma is written `lemma name(int x): x*x >= 0`, with any `decreases EXPR` before the `:`";
        self.fact(item, true, help)
    }

    fn fact(&mut self, mut item: Cursor<'a>, is_lemma: bool, help: &str) -> Result<Definition> {
        self.scoped(ExprContext::Pure, |parser| {
            let name = identifier(&mut item)?.into();
            let parameters = if item.peek() == Some(':') {
                Vec::new()
            } else {
                parser.local_parameters(&mut item, only_read)?
            };
            let has_measure = is_lemma && item.eat_keyword("decreases");
            let measure = if has_measure { parser.measure(&mut item)? } else { Vec::new() };
            item.expect(":", help)?;
            Ok(Definition { name, parameters, body: parser.claim(item)?, measure })
        })
    }
}
