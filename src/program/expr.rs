//! Expressions, with their names resolved and their types checked. They have no side effects.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::stack::deep;

/// The number of a variable.
pub(crate) type Slot = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Int,
    Bool,
    Array,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    And,
    Or,
    Implies,
}

/// Its tag is a plain byte, which the interpreter reads faster than one packed into a field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub(crate) enum ExprKind {
    Int(i64),
    Char(char),
    Bool(bool),
    Var(Slot),
    Len(Slot),
    Index(Slot, Expr),
    Not(Expr),
    Neg(Expr),
    Binary(Op, Expr, Expr),
    If(Expr, Expr, Expr),
    /// `forall low <= variable < high: body`, or with `all` false `exists`.
    Quantified {
        all: bool,
        variable: Slot,
        low: Expr,
        high: Expr,
        body: Expr,
    },
    /// `sum low <= variable < high: body`, or `count` if the body is Boolean.
    Sum {
        variable: Slot,
        low: Expr,
        high: Expr,
        body: Expr,
    },
    /// That two arrays hold the same values, each as often.
    Permutation(Expr, Expr),
    /// A definition, by its number.
    Call(usize, Vec<Expr>),
}

/// Parts are shared, so a clone is free.
#[derive(Clone, Debug)]
pub(crate) struct Expr(Arc<ExprNode>);

#[derive(Debug)]
pub(crate) struct ExprNode {
    pub kind: ExprKind,
    pub ty: Type,
    /// Nodes when written out, and levels.
    pub size: u32,
    pub depth: u32,
    hash: u64,
}

impl Op {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "==>"]
            [self as usize]
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div | Self::Rem)
    }

    /// The comparison that holds exactly when this one does not.
    pub fn opposite(self) -> Option<Self> {
        let pairs = [(Self::Lt, Self::Ge), (Self::Le, Self::Gt), (Self::Eq, Self::Ne)];
        pairs
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .find(|pair| pair.0 == self)
            .map(|pair| pair.1)
    }

    /// The value for two operands, with 0 and 1 for Booleans; `None` if it has none in 128 bits.
    pub fn apply(self, a: i128, b: i128) -> Option<i128> {
        Some(i128::from(match self {
            Self::Add => return a.checked_add(b),
            Self::Sub => return a.checked_sub(b),
            Self::Mul => return a.checked_mul(b),
            Self::Div => return a.checked_div(b),
            Self::Rem => return a.checked_rem(b),
            Self::Lt => a < b,
            Self::Le | Self::Implies => a <= b,
            Self::Gt => a > b,
            Self::Ge => a >= b,
            Self::Eq => a == b,
            Self::Ne => a != b,
            Self::And => a & b != 0,
            Self::Or => a | b != 0,
        }))
    }
}

impl ExprKind {
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            Self::Int(_) | Self::Char(_) | Self::Bool(_) | Self::Var(_) | Self::Len(_) => vec![],
            Self::Index(_, a) | Self::Not(a) | Self::Neg(a) => vec![a],
            Self::Binary(_, a, b) | Self::Permutation(a, b) => vec![a, b],
            Self::If(a, b, c)
            | Self::Quantified { low: a, high: b, body: c, .. }
            | Self::Sum { low: a, high: b, body: c, .. } => vec![a, b, c],
            Self::Call(_, arguments) => arguments.iter().collect(),
        }
    }

    /// Whether it speaks of a whole range or calls a definition, which no code does.
    pub fn is_abstract(&self) -> bool {
        matches!(
            self,
            Self::Quantified { .. } | Self::Sum { .. } | Self::Permutation(..) | Self::Call(..)
        )
    }
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type) -> Self {
        let parts = kind.parts();
        let size = parts.iter().map(|part| part.size).fold(1, u32::saturating_add);
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Self(Arc::new(ExprNode { hash: FxBuildHasher.hash_one(&kind), kind, ty, size, depth }))
    }

    pub fn int(value: i64) -> Self {
        Self::new(ExprKind::Int(value), Type::Int)
    }

    pub fn bool(value: bool) -> Self {
        Self::new(ExprKind::Bool(value), Type::Bool)
    }

    pub fn var(slot: Slot, ty: Type) -> Self {
        Self::new(ExprKind::Var(slot), ty)
    }

    pub fn index(array: Slot, index: Self) -> Self {
        Self::new(ExprKind::Index(array, index), Type::Int)
    }

    pub fn binary(op: Op, a: Self, b: Self) -> Self {
        Self::new(
            ExprKind::Binary(op, a, b),
            if op.is_arithmetic() { Type::Int } else { Type::Bool },
        )
    }

    pub fn choice(test: Self, then: Self, otherwise: Self) -> Self {
        let ty = then.ty;
        Self::new(ExprKind::If(test, then, otherwise), ty)
    }

    /// `&&` or `||` of any number, as a balanced tree so that a long list is not a deep one.
    pub fn joined(op: Op, parts: impl IntoIterator<Item = Self>) -> Self {
        let unit = Self::bool(op == Op::And);
        let parts = parts.into_iter().filter(|part| *part != unit);
        parts.tree_reduce(|a, b| Self::binary(op, a, b)).unwrap_or(unit)
    }

    /// The negation, pushed inwards as far as it reads well.
    pub fn negated(&self) -> Self {
        deep(|| match &self.kind {
            ExprKind::Bool(value) => Self::bool(!value),
            ExprKind::Not(inner) => inner.clone(),
            ExprKind::Binary(Op::And, a, b) => Self::binary(Op::Or, a.negated(), b.negated()),
            ExprKind::Binary(Op::Or, a, b) => Self::binary(Op::And, a.negated(), b.negated()),
            ExprKind::Binary(op, a, b) if let Some(opposite) = op.opposite() => {
                Self::binary(opposite, a.clone(), b.clone())
            }
            _ => Self::new(ExprKind::Not(self.clone()), Type::Bool),
        })
    }

    /// The value of a literal.
    pub fn constant(&self) -> Option<i64> {
        match self.kind {
            ExprKind::Int(value) => Some(value),
            ExprKind::Char(c) => Some(c as i64),
            ExprKind::Bool(value) => Some(value.into()),
            _ => None,
        }
    }

    /// The variable or array that this node itself names.
    pub fn slot(&self) -> Option<Slot> {
        match self.kind {
            ExprKind::Var(slot) | ExprKind::Len(slot) | ExprKind::Index(slot, _) => Some(slot),
            _ => None,
        }
    }

    /// Every node, outermost first.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|next| waiting.extend(next.kind.parts().iter().rev()))
        })
    }

    /// Whether it has an index or a divisor.
    pub fn can_fault(&self) -> bool {
        self.nodes().any(|node| {
            matches!(node.kind, ExprKind::Index(..) | ExprKind::Binary(Op::Div | Op::Rem, ..))
        })
    }

    /// The operands of the outermost `&&`s, in order.
    pub fn conjuncts(&self) -> Vec<&Self> {
        let (mut conjuncts, mut waiting) = (Vec::new(), vec![self]);
        while let Some(next) = waiting.pop() {
            match &next.kind {
                ExprKind::Binary(Op::And, a, b) => waiting.extend([b, a]),
                ExprKind::Bool(true) => {}
                _ => conjuncts.push(next),
            }
        }
        conjuncts
    }

    /// Rebuilds the tree from the leaves up, passing each rebuilt node through `change`.
    pub fn rewrite(&self, change: &mut impl FnMut(Self) -> Self) -> Self {
        let rebuilt = self.with_parts(|part| deep(|| part.rewrite(change)));
        change(rebuilt)
    }

    /// The same node, with each of its parts passed through `part`.
    pub fn with_parts(&self, mut part: impl FnMut(&Self) -> Self) -> Self {
        let kind = match &self.kind {
            ExprKind::Index(array, index) => ExprKind::Index(*array, part(index)),
            ExprKind::Not(a) => ExprKind::Not(part(a)),
            ExprKind::Neg(a) => ExprKind::Neg(part(a)),
            ExprKind::Binary(op, a, b) => ExprKind::Binary(*op, part(a), part(b)),
            ExprKind::If(a, b, c) => ExprKind::If(part(a), part(b), part(c)),
            &ExprKind::Quantified { all, variable, ref low, ref high, ref body } => {
                ExprKind::Quantified {
                    all,
                    variable,
                    low: part(low),
                    high: part(high),
                    body: part(body),
                }
            }
            &ExprKind::Sum { variable, ref low, ref high, ref body } => {
                ExprKind::Sum { variable, low: part(low), high: part(high), body: part(body) }
            }
            ExprKind::Permutation(a, b) => ExprKind::Permutation(part(a), part(b)),
            ExprKind::Call(callee, arguments) => {
                ExprKind::Call(*callee, arguments.iter().map(part).collect())
            }
            _ => return self.clone(),
        };
        Self::new(kind, self.ty)
    }

    /// With each parameter replaced by its argument. An array can be replaced only by an array.
    pub fn substitute(&self, parameters: &[Slot], arguments: &[Self]) -> Self {
        let value =
            |slot| parameters.iter().position(|&p| p == slot).map(|at| arguments[at].clone());
        self.rewrite(&mut |node| match (node.slot().and_then(value), &node.kind) {
            (None, _) => node,
            (Some(array), ExprKind::Len(slot)) => {
                Self::new(ExprKind::Len(array.slot().unwrap_or(*slot)), Type::Int)
            }
            (Some(array), ExprKind::Index(slot, index)) => {
                Self::index(array.slot().unwrap_or(*slot), index.clone())
            }
            (Some(value), _) => value,
        })
    }
}

impl std::ops::Deref for Expr {
    type Target = ExprNode;

    #[inline]
    fn deref(&self) -> &ExprNode {
        &self.0
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.hash == other.0.hash && deep(|| self.kind == other.kind)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for ExprNode {
    fn drop(&mut self) {
        if self.depth > 16 {
            let kind = std::mem::replace(&mut self.kind, ExprKind::Int(0));
            deep(|| drop(kind));
        }
    }
}
