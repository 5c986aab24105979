//! What conditions say of a whole range: quantifiers, sums, counts and `permutation`.

use super::ProgramParser;
use super::declarations::identifier;
use super::expression::eat_op;
use crate::Result;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::Role;
use crate::text::Cursor;

/// How many of the signs `<` and `<=` come before the next colon.
fn bounds_ahead(item: &Cursor) -> usize {
    item.rest().chars().take_while(|&c| c != ':').filter(|&c| c == '<' || c == '≤').count()
}

impl<'a> ProgramParser<'a> {
    /// Whether `word`, which has just been read, begins a sum or a count. Where the text can be
    /// read with `word` as one of the program's own names, it is.
    pub(super) fn begins_sum(&self, word: &str, item: &Cursor) -> bool {
        if !["sum", "count"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword)) {
            return false;
        }
        let is_named = match item.peek() {
            Some('(') => self.definitions.contains_key(word) || self.relations.contains_key(word),
            Some('-' | '−' | '–') => {
                self.variable(word).is_some() || self.conditions.contains_key(word)
            }
            Some('\'' | '‘') => false,
            _ => return !item.peek_word().is_empty() && item.rest().contains(':'),
        };
        !is_named && bounds_ahead(item) == 2
    }

    pub(super) fn quantified(&mut self, word: &'a str, item: &mut Cursor<'a>) -> Result<Expr> {
        let (variable, low, high, body) = self.over_range(word, Type::Bool, item)?;
        let all = word.eq_ignore_ascii_case("forall");
        Ok(Expr::new(ExprKind::Quantified { all, variable, low, high, body }, Type::Bool))
    }

    pub(super) fn summed(&mut self, word: &'a str, item: &mut Cursor<'a>) -> Result<Expr> {
        let ty = if word.eq_ignore_ascii_case("sum") { Type::Int } else { Type::Bool };
        let (variable, low, high, body) = self.over_range(word, ty, item)?;
        Ok(Expr::new(ExprKind::Sum { variable, low, high, body }, Type::Int))
    }

    pub(super) fn permutation(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let help = "it takes two arrays, as in `permutation(a, old(a))`";
        item.expect("(", help)?;
        let a = self.typed(item, Type::Array)?;
        item.expect(",", help)?;
        let b = self.typed(item, Type::Array)?;
        item.expect(")", help)?;
        Ok(Expr::new(ExprKind::Permutation(a, b), Type::Bool))
    }

    /// What follows `word`: the variable, its least value, the first beyond it, and the body.
    fn over_range(
        &mut self,
        word: &'a str,
        ty: Type,
        item: &mut Cursor<'a>,
    ) -> Result<(Slot, Expr, Expr, Expr)> {
        let help = format!("write `{word} 0 <= i < n: …`, with `<` or `<=` on either side");
        let before = *item;
        let (low, name, high) = self.range(item, &help).map_err(|error| {
            let message = match bounds_ahead(&before) {
                0 if !before.rest().split(':').next().is_some_and(|range| range.contains('>')) => {
                    format!("this `{word}` has no bounds")
                }
                0 | 1 => format!("this `{word}` needs both its bounds, the lower one first"),
                _ => return error,
            };
            self.source.error(self.source.span(word), message, &help)
        })?;
        item.expect(":", &help)?;
        let variable = self.add_variable(name, Type::Int, Role::Bound, self.source.span(name));
        self.scope.locals.push((name, variable));
        let outer = std::mem::replace(&mut self.scope.is_summand, ty == Type::Int);
        let body = self.typed(item, ty)?;
        self.scope.is_summand = outer;
        self.scope.locals.pop();
        Ok((variable, low, high, body))
    }

    fn range(&mut self, item: &mut Cursor<'a>, help: &str) -> Result<(Expr, &'a str, Expr)> {
        let sign = |item: &mut Cursor| {
            eat_op(item, &[Op::Lt, Op::Le]).ok_or_else(|| item.expected("`<` or `<=`", help))
        };
        let plus_one = |bound: Expr, wanted: bool| {
            if wanted { Expr::binary(Op::Add, bound, Expr::int(1)) } else { bound }
        };
        let low = plus_one(self.operand(item, Type::Int, Self::sum)?, sign(item)? == Op::Lt);
        let name = identifier(item)?;
        let is_included = sign(item)? == Op::Le;
        Ok((low, name, plus_one(self.operand(item, Type::Int, Self::sum)?, is_included)))
    }
}
