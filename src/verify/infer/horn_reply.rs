//! Reads the Horn solver's models and proofs, and writes its formulas as a person would.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::stack::deep;

/// The deepest reply that is read, and the largest formula that is of any use as a condition.
const DEEPEST: usize = 1_000;
const LARGEST: u32 = 2_000;

/// An S-expression.
pub(super) enum Tree {
    Word(String),
    List(Vec<Tree>),
}

impl Tree {
    /// The list of all that `text` holds.
    pub fn read(text: &str) -> Option<Self> {
        let mut open = vec![Vec::new()];
        for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let tree = match token {
                "(" if open.len() > DEEPEST => return None,
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => Self::List(open.pop()?),
                word => Self::Word(word.into()),
            };
            open.last_mut()?.push(tree);
        }
        open.into_iter().exactly_one().ok().map(Self::List)
    }

    fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// What follows `head` in each list that begins with it.
    fn after<'a>(&'a self, head: &'a str) -> impl Iterator<Item = &'a [Self]> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(next.items())))
            .filter_map(|tree| tree.items().split_first())
            .filter_map(move |(first, rest)| (first.word() == Some(head)).then_some(rest))
    }
}

/// The arguments of `predicate` where a proof applies it to constants.
pub(super) fn fact(proof: &Tree, predicate: &str) -> Option<Vec<i64>> {
    let constant = |tree| formula(tree, &Scope::new())?.constant();
    proof.after(predicate).find_map(|arguments| arguments.iter().map(constant).collect())
}

/// The conjuncts of `predicate` in a model, with `variables` for its parameters.
pub(super) fn definition(model: &Tree, predicate: &str, variables: &[Expr]) -> Option<Vec<Expr>> {
    let (parameters, body) = model.after("define-fun").find_map(|rest| match rest {
        [name, parameters, _, body] if name.word() == Some(predicate) => Some((parameters, body)),
        _ => None,
    })?;
    let names = parameters.items().iter().filter_map(|pair| pair.items().first()?.word());
    let body = formula(body, &names.zip(variables.iter().cloned()).collect())?;
    let body = body.rewrite(&mut tidied);
    let conjuncts = body.conjuncts().into_iter().cloned();
    Some(with_equations(conjuncts.unique().sorted_by_key(|part| part.size).collect()))
}

type Scope<'a> = IndexMap<&'a str, Expr>;

fn formula<'a>(tree: &'a Tree, scope: &Scope<'a>) -> Option<Expr> {
    let (head, rest) = match tree {
        Tree::Word(word) => {
            let literal = word.parse().map(Expr::int).ok().or(word.parse().map(Expr::bool).ok());
            return literal.or_else(|| scope.get(word.as_str()).cloned());
        }
        Tree::List(items) => (items.first()?.word()?, &items[1..]),
    };
    if let ("let", [bindings, body]) = (head, rest) {
        let mut inner = scope.clone();
        for binding in bindings.items() {
            let [name, value] = binding.items() else { return None };
            inner.insert(name.word()?, deep(|| formula(value, scope))?);
        }
        return deep(|| formula(body, &inner));
    }
    let parts: Option<Vec<_>> = rest.iter().map(|part| deep(|| formula(part, scope))).collect();
    applied(head, &parts?).filter(|expr| expr.size <= LARGEST)
}

fn applied(function: &str, parts: &[Expr]) -> Option<Expr> {
    let chain = |op| parts.iter().cloned().reduce(|a, b| Expr::binary(op, a, b));
    // SMT-LIB's remainder is never negative.
    let modulo = |a: &Expr, b: &Expr| {
        let by = |op, a| Expr::binary(op, a, b.clone());
        by(Op::Rem, by(Op::Add, by(Op::Rem, a.clone())))
    };
    match (function, parts) {
        ("and", _) => chain(Op::And),
        ("or", _) => chain(Op::Or),
        ("not", [a]) => Some(a.negated()),
        ("=>", [_, _]) => chain(Op::Implies),
        ("=", [_, _]) => chain(Op::Eq),
        ("<=", [_, _]) => chain(Op::Le),
        (">=", [_, _]) => chain(Op::Ge),
        ("<", [_, _]) => chain(Op::Lt),
        (">", [_, _]) => chain(Op::Gt),
        ("-", [a]) => match a.constant() {
            Some(value) => value.checked_neg().map(Expr::int),
            None => Some(Expr::binary(Op::Mul, Expr::int(-1), a.clone())),
        },
        ("-", _) => chain(Op::Sub),
        ("+", _) => chain(Op::Add),
        ("*", _) => chain(Op::Mul),
        ("mod", [a, b]) => Some(modulo(a, b)),
        ("div", [a, b]) => {
            Some(Expr::binary(Op::Div, Expr::binary(Op::Sub, a.clone(), modulo(a, b)), b.clone()))
        }
        ("ite", [test, a, b]) => Some(Expr::choice(test.clone(), a.clone(), b.clone())),
        _ => None,
    }
}

fn tidied(node: Expr) -> Expr {
    match &node.kind {
        ExprKind::Binary(op, a, b) if op.opposite().is_some() && a.ty == Type::Int => {
            comparison(*op, a, b).unwrap_or(node)
        }
        ExprKind::Binary(op @ (Op::And | Op::Or), a, b) => {
            let decisive = Expr::bool(*op == Op::Or);
            match [a, b].contains(&&decisive) {
                true => decisive,
                false => Expr::joined(*op, [a.clone(), b.clone()]),
            }
        }
        _ => node,
    }
}

/// `a op b` with no negative coefficient, and with the constant as small as it goes.
fn comparison(mut op: Op, a: &Expr, b: &Expr) -> Option<Expr> {
    let (mut terms, mut bound) = (IndexMap::<&Expr, i64>::new(), 0i64);
    let mut waiting = vec![(b, -1i64), (a, 1)];
    while let Some((expr, factor)) = waiting.pop() {
        match (&expr.kind, expr.constant()) {
            (_, Some(value)) => bound = bound.checked_sub(value.checked_mul(factor)?)?,
            (ExprKind::Binary(Op::Add, a, b), _) => waiting.extend([(b, factor), (a, factor)]),
            (ExprKind::Binary(Op::Mul, a, b), _) if a.constant().is_some() => {
                waiting.push((b, factor.checked_mul(a.constant()?)?));
            }
            _ => {
                let sum = terms.entry(expr).or_default();
                *sum = sum.checked_add(factor)?;
            }
        }
    }
    terms.retain(|_, factor| *factor != 0);
    terms.sort_by_key(|term, _| term.slot());
    let Some(sign) = terms.first().map(|term| term.1.signum()) else {
        return Some(Expr::bool(op.apply(0, bound.into())? == 1));
    };
    let mirrored = [(Op::Lt, Op::Gt), (Op::Gt, Op::Lt), (Op::Le, Op::Ge), (Op::Ge, Op::Le)];
    if let Some(pair) = mirrored.iter().find(|pair| sign < 0 && pair.0 == op) {
        op = pair.1;
    }
    let (op, bound) = match (op, bound.checked_mul(sign)?) {
        (Op::Lt, bound @ 1..) => (Op::Le, bound - 1),
        (Op::Le, bound @ ..0) => (Op::Lt, bound + 1),
        (Op::Gt, bound @ ..0) => (Op::Ge, bound + 1),
        (Op::Ge, 1) => (Op::Gt, 0),
        other => other,
    };
    let side = |sign: i64| {
        let terms = terms.iter().filter(|(_, factor)| factor.signum() == sign);
        let products = terms.map(|(&term, factor)| match factor.saturating_abs() {
            1 => term.clone(),
            factor => Expr::binary(Op::Mul, Expr::int(factor), term.clone()),
        });
        products.reduce(|a, b| Expr::binary(Op::Add, a, b))
    };
    let right = match (side(-sign), bound) {
        (None, _) => Expr::int(bound),
        (Some(sum), 0) => sum,
        (Some(sum), 1..) => Expr::binary(Op::Add, sum, Expr::int(bound)),
        (Some(sum), _) => Expr::binary(Op::Sub, sum, Expr::int(bound.checked_neg()?)),
    };
    Some(Expr::binary(op, side(sign)?, right))
}

/// With `a <= b` and `a >= b` made `a == b`.
fn with_equations(conjuncts: Vec<Expr>) -> Vec<Expr> {
    let merged = conjuncts.iter().map(|conjunct| {
        let ExprKind::Binary(Op::Le | Op::Ge, a, b) = &conjunct.kind else {
            return conjunct.clone();
        };
        let with = |op| Expr::binary(op, a.clone(), b.clone());
        let is_equation = conjuncts.contains(&with(Op::Le)) && conjuncts.contains(&with(Op::Ge));
        if is_equation { with(Op::Eq) } else { conjunct.clone() }
    });
    merged.unique().collect()
}
