//! Prints an expression in our language or in a target's, with the brackets that each needs.

use itertools::Itertools;

use super::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::stack::deep;

/// A language that a machine can be translated to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C11.
    C,
    /// C++17.
    Cpp,
    /// Java 17.
    Java,
    /// Rust, edition 2021 or later.
    Rust,
}

pub(crate) struct ExprPrinter<'a> {
    /// `None` for our own.
    pub language: Option<Language>,
    /// How to read a variable, and an array's length.
    pub name: &'a dyn Fn(Slot) -> String,
    pub length: &'a dyn Fn(Slot) -> String,
    pub callee: &'a dyn Fn(usize) -> String,
}

/// How tightly text holds together. A greater one needs no brackets inside a lesser.
type Precedence = u8;
const CHOICE: Precedence = 0;
const COMPARISON: Precedence = 4;
const UNARY: Precedence = 7;
const ATOM: Precedence = 8;

fn level(op: Op) -> Precedence {
    match op {
        Op::Implies => 1,
        Op::Or => 2,
        Op::And => 3,
        Op::Add | Op::Sub => 5,
        Op::Mul | Op::Div | Op::Rem => 6,
        _ => COMPARISON,
    }
}

/// Whether a target would give it a type of 32 bits, because no variable is among its operands.
fn is_narrow(expr: &Expr) -> bool {
    deep(|| match &expr.kind {
        ExprKind::Neg(a) => is_narrow(a),
        ExprKind::If(_, a, b) => is_narrow(a) && is_narrow(b),
        _ => expr.ty == Type::Int && expr.constant().is_some(),
    })
}

impl ExprPrinter<'_> {
    pub fn print(&self, expr: &Expr) -> String {
        self.within(expr, CHOICE, false)
    }

    /// With `wide`, its literals are marked as 64 bits.
    fn within(&self, expr: &Expr, needed: Precedence, wide: bool) -> String {
        match deep(|| self.bare(expr, wide)) {
            (text, level) if level < needed => format!("({text})"),
            (text, _) => text,
        }
    }

    fn bare(&self, expr: &Expr, wide: bool) -> (String, Precedence) {
        let is_rust = self.language == Some(Language::Rust);
        match &expr.kind {
            ExprKind::Bool(value) => (value.to_string(), ATOM),
            &ExprKind::Char(c)
                if !wide && (c.is_ascii_graphic() && c != '\'' && c != '\\' || c == ' ') =>
            {
                (if is_rust { format!("i64::from(b'{c}')") } else { format!("'{c}'") }, ATOM)
            }
            &ExprKind::Char(c) => self.literal(c as i64, wide),
            &ExprKind::Int(value) => self.literal(value, wide),
            &ExprKind::Var(slot) => {
                let name = (self.name)(slot);
                let level = if name.starts_with('*') { UNARY } else { ATOM };
                (name, level)
            }
            &ExprKind::Len(array) => ((self.length)(array), ATOM),
            ExprKind::Index(array, index) => {
                (format!("{}[{}]", (self.name)(*array), self.index(index)), ATOM)
            }
            ExprKind::Not(a) => (format!("!{}", self.within(a, UNARY, false)), UNARY),
            // The negation of the least 32-bit number needs 64 bits.
            ExprKind::Neg(a) => (format!("-{}", self.within(a, ATOM, wide || is_narrow(a))), UNARY),
            // `<==>` is `==` on truth values. Only what cannot be code is sure to allow that sign.
            ExprKind::Binary(Op::Eq, a, b)
                if a.ty == Type::Bool && expr.nodes().any(|node| node.kind.is_abstract()) =>
            {
                let [a, b] = [a, b].map(|side| self.within(side, level(Op::Or), false));
                (format!("{a} <==> {b}"), CHOICE)
            }
            ExprKind::Binary(op, a, b) => (self.binary(*op, a, b), level(*op)),
            ExprKind::If(test, a, b) if is_rust => {
                let [a, b] = [a, b].map(|branch| self.within(branch, CHOICE, wide));
                (format!("if {} {{ {a} }} else {{ {b} }}", self.within(test, 1, false)), CHOICE)
            }
            ExprKind::If(test, a, b) => {
                let [a, b] = [a, b].map(|branch| self.within(branch, 1, wide));
                (format!("{} ? {a} : {b}", self.within(test, 1, false)), CHOICE)
            }
            ExprKind::Quantified { all, variable, low, high, body } => {
                let word = if *all { "forall" } else { "exists" };
                (
                    format!("{word} {}: {}", self.range(low, *variable, high), self.print(body)),
                    CHOICE,
                )
            }
            ExprKind::Sum { variable, low, high, body } => {
                let word = if body.ty == Type::Bool { "count" } else { "sum" };
                (
                    format!("{word} {}: {}", self.range(low, *variable, high), self.print(body)),
                    CHOICE,
                )
            }
            ExprKind::Permutation(a, b) => {
                (format!("permutation({}, {})", self.print(a), self.print(b)), ATOM)
            }
            ExprKind::Call(callee, arguments) => (
                format!(
                    "{}({})",
                    (self.callee)(*callee),
                    arguments.iter().map(|a| self.print(a)).join(", ")
                ),
                ATOM,
            ),
        }
    }

    fn range(&self, low: &Expr, variable: Slot, high: &Expr) -> String {
        let bound = |end: &Expr| match &end.kind {
            ExprKind::Binary(Op::Add, before, one) if one.constant() == Some(1) => {
                (self.within(before, 5, false), true)
            }
            _ => (self.within(end, 5, false), false),
        };
        let ((low, is_above), (high, is_included)) = (bound(low), bound(high));
        let (from, to) = (if is_above { "<" } else { "<=" }, if is_included { "<=" } else { "<" });
        format!("{low} {from} {} {to} {high}", (self.name)(variable))
    }

    fn binary(&self, op: Op, a: &Expr, b: &Expr) -> String {
        let own = level(op);
        let needed = |side: &Expr, is_right: bool| match (op, &side.kind) {
            // Compilers warn about `a && b || c` and about `!a == b`.
            (Op::Or, ExprKind::Binary(Op::And, ..)) | (Op::Eq | Op::Ne, ExprKind::Not(_)) => ATOM,
            (Op::And | Op::Or, _) => own,
            (Op::Implies, _) => own + u8::from(!is_right),
            _ => own + u8::from(is_right || own == COMPARISON),
        };
        let left = self.within(a, needed(a, false), is_narrow(a) && is_narrow(b));
        format!("{left} {} {}", op.symbol(), self.within(b, needed(b, true), false))
    }

    pub fn index(&self, index: &Expr) -> String {
        let small = index.constant().filter(|value| (0..1 << 31).contains(value));
        match (self.language, small) {
            (Some(_), Some(value)) => value.to_string(),
            (Some(Language::Java), _) => format!("Math.toIntExact({})", self.print(index)),
            (Some(Language::Rust), _) => {
                format!("{} as usize", self.within(index, UNARY, is_narrow(index)))
            }
            _ => self.print(index),
        }
    }

    fn literal(&self, value: i64, wide: bool) -> (String, Precedence) {
        let wide = wide || i32::try_from(value).is_err();
        let text = match (self.language, value) {
            (Some(Language::C | Language::Cpp), i64::MIN) => "INT64_MIN".into(),
            (Some(Language::C | Language::Cpp), _) if wide => format!("INT64_C({value})"),
            (Some(Language::Java), _) if wide => format!("{value}L"),
            (Some(Language::Rust), _) if wide => format!("{value}_i64"),
            _ => value.to_string(),
        };
        (text, if value < 0 { UNARY } else { ATOM })
    }
}

impl super::Program {
    /// An expression in our own language.
    pub(crate) fn text(&self, expr: &Expr) -> String {
        text(&self.variables, &|callee| self.claims.definitions[callee].name.clone(), expr)
    }
}

pub(crate) fn text(
    variables: &[super::model::Variable],
    callee: &dyn Fn(usize) -> String,
    expr: &Expr,
) -> String {
    let name = |slot: Slot| variables[slot].name.clone();
    ExprPrinter {
        language: None,
        name: &name,
        length: &|slot| format!("len({})", name(slot)),
        callee,
    }
    .print(expr)
}
