//! Operators, by C's precedence, with their types checked.

use super::{ExprContext, ProgramParser, type_name};
use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::text::Cursor;
use crate::{Result, limits};

/// Every sign of more than one character, longest first, so that none is taken for its own start.
const SIGNS: [&str; 19] = [
    "<==>", "==>", "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=",
    "<<", ">>", "->", ":=",
];
/// Signs as a word processor or a mathematician writes them.
const TYPOGRAPHIC: [(char, &str); 11] = [
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('−', "-"),
    ('–', "-"),
    ('×', "*"),
    ('∧', "&&"),
    ('∨', "||"),
    ('¬', "!"),
    ('⇒', "==>"),
    ('⇔', "<==>"),
];

/// The next sign in its plain form, and its length in the text.
pub(super) fn peek_sign<'a>(item: &Cursor<'a>) -> (&'a str, usize) {
    let rest = item.rest();
    let Some(first) = rest.chars().next() else { return ("", 0) };
    let plain =
        SIGNS.into_iter().find(|sign| rest.starts_with(sign)).unwrap_or(&rest[..first.len_utf8()]);
    (TYPOGRAPHIC.iter().find(|pair| pair.0 == first).map_or(plain, |pair| pair.1), plain.len())
}

pub(super) fn eat_sign(item: &mut Cursor, wanted: &str) -> bool {
    let (sign, length) = peek_sign(item);
    sign == wanted && !item.take(length).is_empty()
}

pub(super) fn eat_op(item: &mut Cursor, ops: &[Op]) -> Option<Op> {
    ops.iter().copied().find(|op| eat_sign(item, op.symbol()))
}

type OperandParser<'a> = fn(&mut ProgramParser<'a>, &mut Cursor<'a>) -> Result<Expr>;

impl<'a> ProgramParser<'a> {
    pub(super) fn typed(&mut self, item: &mut Cursor<'a>, ty: Type) -> Result<Expr> {
        self.operand(item, ty, Self::expression)
    }

    pub(super) fn operand(
        &mut self,
        item: &mut Cursor<'a>,
        ty: Type,
        level: OperandParser<'a>,
    ) -> Result<Expr> {
        let start = item.next_at();
        let expr = level(self, item)?;
        if ty == Type::Bool {
            return self.truth(expr, item, start);
        }
        self.require(&expr, ty, item, start)?;
        Ok(expr)
    }

    /// `first`, which was read from `from` on, and the next operand, which is to have its type.
    fn pair(
        &mut self,
        first: Expr,
        from: usize,
        item: &mut Cursor<'a>,
        level: OperandParser<'a>,
    ) -> Result<(Expr, Expr)> {
        if !self.names_state(&first) {
            let second = self.operand(item, first.ty, level)?;
            return Ok((first, second));
        }
        let start = item.next_at();
        let second = level(self, item)?;
        if second.ty == Type::Bool {
            return Ok((self.truth(first, item, from)?, second));
        }
        self.require(&second, Type::Int, item, start)?;
        Ok((first, second))
    }

    /// Checks the type and the size of `expr`, which was read from `start` on.
    pub(super) fn require(&self, expr: &Expr, ty: Type, item: &Cursor, start: usize) -> Result<()> {
        if expr.depth as usize > limits::OPERATOR_DEPTH || expr.size as usize > limits::PROGRAM_SIZE
        {
            let message = format!(
                "this passes the limit of {} operators in a row or {} in all",
                limits::OPERATOR_DEPTH,
                limits::PROGRAM_SIZE
            );
            return Err(item.error_from(start, message, "split the expression"));
        } else if expr.ty == ty {
            return Ok(());
        }
        let help = match (expr.ty, ty) {
            (Type::Int, Type::Bool) | (Type::Bool, Type::Int) if self.scope.is_summand => {
                "a sum runs as far right as it can, so bracket it: `(sum 0 <= i < n: a[i]) == s`; to add up truth values, use `count`"
            }
            (Type::Int, Type::Bool) if item.peek() == Some('=') => "to compare, write `==`",
            (Type::Int, Type::Bool) => "int and bool never mix: compare it, as in `x != 0`",
            (Type::Bool, Type::Int) => "int and bool never mix: write `b ? 1 : 0`",
            _ => "an array is read as `a[i]` or `len(a)`, and is passed by its name",
        };
        Err(item.error_from(
            start,
            format!("expected {}, but this is {}", type_name(ty), type_name(expr.ty)),
            help,
        ))
    }

    pub(super) fn expression(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let (start, met) = (item.next_at(), self.scope.increments.len());
        let test = self.equivalence(item)?;
        if let (sign @ ("&" | "|" | "^" | "<<" | ">>"), length) = peek_sign(item) {
            let span = item.next_at()..item.next_at() + length;
            return Err(self.source.error(
                span,
                format!("there is no operator `{sign}`"),
                "use `&&`, `||` and arithmetic; an alternative goes on a line of its own",
            ));
        } else if item.peek() != Some('?') {
            return Ok(test);
        }
        let test = self.truth(test, item, start)?;
        item.take(1);
        self.nested(item, |parser, item| {
            let (start, met) = (item.next_at(), met.max(parser.scope.increments.len()));
            let then = parser.expression(item)?;
            parser.require(
                &then,
                if then.ty == Type::Bool { Type::Bool } else { Type::Int },
                item,
                start,
            )?;
            parser.only_when(met, || test.clone());
            item.expect(":", "a choice is written `test ? a : b`")?;
            let met = parser.scope.increments.len();
            let (then, otherwise) = parser.pair(then, start, item, Self::expression)?;
            parser.only_when(met, || test.negated());
            Ok(Expr::choice(test, then, otherwise))
        })
    }

    fn equivalence(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let start = item.next_at();
        let left = self.implication(item)?;
        if peek_sign(item).0 != "<==>" {
            return Ok(left);
        }
        let left = self.truth(left, item, start)?;
        let at = item.next_at();
        eat_sign(item, "<==>");
        self.only_in_claims("`<==>`", at..item.at)?;
        let right = self.operand(item, Type::Bool, Self::implication)?;
        let at = item.next_at();
        if eat_sign(item, "<==>") {
            let help = "to say that all three agree, write `(p <==> q) && (q <==> r)`";
            return Err(item.error_from(at, "`<==>` does not chain", help));
        }
        Ok(Expr::binary(Op::Eq, left, right))
    }

    fn implication(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let start = item.next_at();
        let premise = self.connected(item, Op::Or, |parser, item| {
            parser.connected(item, Op::And, Self::equality)
        })?;
        if peek_sign(item).0 != "==>" {
            return Ok(premise);
        }
        let premise = self.truth(premise, item, start)?;
        let at = item.next_at();
        eat_sign(item, "==>");
        self.only_in_claims("`==>`", at..item.at)?;
        let conclusion =
            self.nested(item, |parser, item| parser.operand(item, Type::Bool, Self::implication))?;
        Ok(Expr::binary(Op::Implies, premise, conclusion))
    }

    fn connected(
        &mut self,
        item: &mut Cursor<'a>,
        op: Op,
        level: OperandParser<'a>,
    ) -> Result<Expr> {
        let start = item.next_at();
        let mut parts = vec![level(self, item)?];
        while peek_sign(item).0 == op.symbol() {
            parts[0] = self.truth(parts[0].clone(), item, start)?;
            eat_sign(item, op.symbol());
            let met = self.scope.increments.len();
            let next = self.operand(item, Type::Bool, level)?;
            let so_far = || Expr::joined(op, parts.iter().cloned());
            self.only_when(met, || if op == Op::And { so_far() } else { so_far().negated() });
            parts.push(next);
        }
        Ok(Expr::joined(op, parts))
    }

    fn equality(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        self.left_to_right(item, &[Op::Eq, Op::Ne], Self::chain)
    }

    /// `a < b <= c` is `a < b && b <= c`.
    fn chain(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let start = item.next_at();
        let (mut left, mut links) = (self.sum(item)?, Vec::new());
        let mut read = *item;
        while let Some(op) = eat_op(item, &[Op::Lt, Op::Le, Op::Gt, Op::Ge]) {
            self.require(&left, Type::Int, &read, start)?;
            let met = self.scope.increments.len();
            let right = self.operand(item, Type::Int, Self::sum)?;
            if !links.is_empty() {
                self.only_when(met, || Expr::joined(Op::And, links.iter().cloned()));
            }
            links.push(Expr::binary(op, std::mem::replace(&mut left, right.clone()), right));
            read = *item;
        }
        Ok(if links.is_empty() { left } else { Expr::joined(Op::And, links) })
    }

    pub(super) fn sum(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        self.left_to_right(item, &[Op::Add, Op::Sub], |parser, item| {
            parser.left_to_right(item, &[Op::Mul, Op::Div, Op::Rem], Self::unary)
        })
    }

    fn left_to_right(
        &mut self,
        item: &mut Cursor<'a>,
        ops: &[Op],
        level: OperandParser<'a>,
    ) -> Result<Expr> {
        let start = item.next_at();
        let mut left = level(self, item)?;
        let mut read = *item;
        while let Some(op) = eat_op(item, ops) {
            let ty =
                if left.ty == Type::Bool && !op.is_arithmetic() { Type::Bool } else { Type::Int };
            self.require(&left, ty, &read, start)?;
            let (a, b) = if op.is_arithmetic() {
                (left, self.operand(item, ty, level)?)
            } else {
                self.pair(left, start, item, level)?
            };
            left = Expr::binary(op, a, b);
            read = *item;
        }
        Ok(left)
    }

    fn unary(&mut self, item: &mut Cursor<'a>) -> Result<Expr> {
        let Some(sign) = ["!", "-", "+"].into_iter().find(|sign| eat_sign(item, sign)) else {
            return self.primary(item);
        };
        if sign == "-" && item.peek_word() == "9223372036854775808" {
            item.word();
            return Ok(Expr::int(i64::MIN));
        }
        let ty = if sign == "!" { Type::Bool } else { Type::Int };
        let inner = self.nested(item, |parser, item| parser.operand(item, ty, Self::unary))?;
        Ok(match (sign, &inner.kind) {
            ("!", _) => Expr::new(ExprKind::Not(inner), ty),
            ("-", &ExprKind::Int(value @ 0..)) => Expr::int(-value),
            ("-", _) => Expr::new(ExprKind::Neg(inner), ty),
            _ => inner,
        })
    }

    pub(super) fn only_in_claims(&self, what: &str, span: std::ops::Range<usize>) -> Result<()> {
        match self.scope.place {
            ExprContext::Condition | ExprContext::Pure => Ok(()),
            _ => Err(self.source.error(
                span,
                format!("{what} belongs in a condition, not in the code"),
                "code uses C's operators and named relations",
            )),
        }
    }
}
