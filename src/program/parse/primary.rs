//! The operands of expressions: literals, names, calls and quantifiers.

use super::declarations::identifier;
use super::expression::{eat_sign, peek_sign};
use super::{ExprContext, ProgramParser};
use crate::Result;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::Role;
use crate::text::Cursor;

/// A character in single quotes, if that comes next.
pub(super) fn character(item: &mut Cursor) -> Result<Option<char>> {
    if !item.peek().is_some_and(|c| "'‘’".contains(c)) {
        return Ok(None);
    }
    let start = item.next_at();
    item.next_char();
    let c = match item.raw_char() {
        Some('\\') if item.touches('0') => item.raw_char().map(|_| '\0'),
        Some('\\') => Some(item.escape()?),
        other => other,
    };
    let is_closed = item.raw_char().is_some_and(|c| "'‘’".contains(c));
    let refuse = || {
        item.error_from(
            start,
            "expected one character in single quotes",
            "it stands for its code point: '0' is 48",
        )
    };
    c.filter(|_| is_closed).map(Some).ok_or_else(refuse)
}

impl<'a> ProgramParser<'a> {
    pub(super) fn primary(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let start = item.next_at();
        if item.eat("(") {
            let inner = self.nested(item, Self::expression)?;
            item.expect(")", "close each bracket that opens")?;
            return Ok(inner);
        } else if let Some(c) = character(item)? {
            return Ok(Expr::new(ExprKind::Char(c), Type::Int));
        } else if let Some(op) = eat_increment(item) {
            let target = self.nested(item, Self::primary)?;
            self.increment(&target, op, start..item.at)?;
            return Ok(Expr::binary(op, target, Expr::int(1)));
        } else if matches!(self.scope.place, ExprContext::Condition)
            && let Some(state) = item.string()?
        {
            return self.condition_of(&state, start..item.at);
        } else if item.peek_word().is_empty() {
            return Err(
                item.expected("an expression", "a cell that only moves on is written `true`")
            );
        }
        let word = item.word();
        let is_call = item.peek() == Some('(');
        if self.begins_sum(word, item) {
            self.only_in_claims(&format!("`{word}`"), start..item.at)?;
            return self.nested(item, |parser, item| parser.summed(word, item));
        } else if let Some(slot) = self.variable(word).filter(|_| !is_call) {
            let value = self.element_of(slot, item, start)?;
            if let Some(op) = eat_increment(item) {
                self.increment(&value, op, start..item.at)?;
            }
            return Ok(value);
        }
        match word.to_ascii_lowercase().as_str() {
            _ if word.starts_with(|c: char| c.is_ascii_digit())
                && (is_numeral(word) || !self.conditions.contains_key(word)) =>
            {
                number(word, item, start)
            }
            _ if is_call && self.definitions.contains_key(word) => self.call(word, item),
            _ if self.relations.contains_key(word)
                && (is_call || !self.conditions.contains_key(word)) =>
            {
                Err(item.error_from(
                    start,
                    format!("the relation `{word}` is not an expression"),
                    "call it as a step of its own, between `;`s",
                ))
            }
            _ if self.scope.place == ExprContext::Condition
                && !is_call
                && self.conditions.contains_key(word) =>
            {
                self.condition_of(word, start..item.at)
            }
            "true" => Ok(Expr::bool(true)),
            "false" => Ok(Expr::bool(false)),
            "forall" | "exists" => {
                self.only_in_claims("a quantifier", start..item.at)?;
                self.nested(item, |parser, item| parser.quantified(word, item))
            }
            "len" if item.eat("(") => {
                let array = self.nested(item, |parser, item| parser.typed(item, Type::Array))?;
                item.expect(")", "a length is written `len(a)`")?;
                Ok(Expr::new(
                    ExprKind::Len(array.slot().expect("an array is a variable")),
                    Type::Int,
                ))
            }
            "permutation" if is_call => {
                self.only_in_claims("`permutation`", start..item.at)?;
                self.nested(item, Self::permutation)
            }
            "old" if item.eat("(") => self.old(item, start),
            _ => Err(self.unknown(word)),
        }
    }

    /// The variable, or its element if an index follows.
    fn element_of(&mut self, slot: Slot, item: &mut Cursor<'a>, start: usize) -> Result<Expr> {
        self.scope.mentioned.push(slot);
        let variable = self.read_variable(slot);
        if item.peek() != Some('[') {
            return Ok(variable);
        }
        self.require(&variable, Type::Array, item, start)?;
        item.take(1);
        let index = self.nested(item, |parser, item| parser.typed(item, Type::Int))?;
        item.expect("]", "close the index")?;
        Ok(Expr::index(slot, index))
    }

    fn old(&mut self, item: &mut Cursor<'a>, start: usize) -> Result<Expr> {
        self.only_in_claims("`old`", start..item.at)?;
        let name = identifier(item)?;
        let original = self.variable(name).ok_or_else(|| self.unknown(name))?;
        item.expect(")", "`old` takes a parameter's name; an element is `old(a)[i]`")?;
        if self.variables[original].role != Role::InOut {
            return Err(item.error_from(
                start,
                format!("`{name}` is not an inout parameter"),
                "only those have an old value",
            ));
        }
        let slot = self.old_value(original);
        self.element_of(slot, item, start)
    }

    /// The variable that keeps what the `inout` parameter `original` held at the start.
    pub(super) fn old_value(&mut self, original: Slot) -> Slot {
        let known = self.variables.iter().position(|variable| variable.role == Role::Old(original));
        let (name, ty) =
            (format!("old({})", self.variables[original].name), self.variables[original].ty);
        known.unwrap_or_else(|| {
            self.add_variable(&name, ty, Role::Old(original), self.declarations[original].clone())
        })
    }

    fn call(&mut self, name: &'a str, item: &mut Cursor<'a>) -> Result<Expr> {
        self.only_in_claims("a definition", self.source.span(name))?;
        let (callee, ty, parameters) = self.signature(name, item)?;
        let arguments = self.arguments(name, &parameters, item)?;
        Ok(Expr::new(
            ExprKind::Call(callee, arguments.into_iter().map(|argument| argument.0).collect()),
            ty,
        ))
    }

    /// An argument for each parameter, with its place in the text.
    pub(super) fn arguments(
        &mut self,
        name: &str,
        parameters: &[Slot],
        item: &mut Cursor<'a>,
    ) -> Result<Vec<(Expr, std::ops::Range<usize>)>> {
        let help = format!("`{name}` takes {} argument(s)", parameters.len());
        item.expect("(", &help)?;
        let mut arguments = Vec::new();
        for &parameter in parameters {
            if !arguments.is_empty() || item.peek() == Some(')') {
                item.eat(",")
                    .then_some(())
                    .ok_or_else(|| item.expected("another argument", &help))?;
            }
            let (start, ty) = (item.next_at(), self.variables[parameter].ty);
            arguments
                .push((self.nested(item, |parser, item| parser.typed(item, ty))?, start..item.at));
        }
        item.expect(")", &help)?;
        Ok(arguments)
    }
}

fn eat_increment(item: &mut Cursor) -> Option<Op> {
    let sign = peek_sign(item).0;
    [("++", Op::Add), ("--", Op::Sub)]
        .into_iter()
        .find(|pair| pair.0 == sign && eat_sign(item, sign))
        .map(|pair| pair.1)
}

/// Whether `word` is a number as we would print it. Such a name of a state is read as the number,
/// until a truth value turns out to be needed.
fn is_numeral(word: &str) -> bool {
    word.parse::<i64>().is_ok_and(|value| value.to_string() == word)
}

fn number(word: &str, item: &Cursor, start: usize) -> Result<Expr> {
    let value = match word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None if word.len() > 1 && word.starts_with('0') => {
            return Err(item.error_from(
                start,
                "C would read this number as octal",
                "drop the leading zero",
            ));
        }
        None => word.parse().ok(),
    };
    value.map(Expr::int).ok_or_else(|| {
        item.error_from(
            start,
            "this is not a whole number of 64 bits",
            "a product is written `2*x`",
        )
    })
}
