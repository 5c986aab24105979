//! The form of a summand: what is left when all that is constant along the range is a parameter.

use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::stack::deep;

/// Its variables are numbered in order of appearance, after those of the program. So two summands
/// of one form are equal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Summand {
    pub variable: Slot,
    /// An array that is passed whole to a definition is followed by its length.
    pub parameters: Vec<(Slot, Type)>,
    pub body: Expr,
    /// The first number that no variable has.
    pub end: Slot,
}

struct Abstraction {
    next: Slot,
    parameters: Vec<(Slot, Type)>,
    arguments: Vec<Expr>,
    /// The old and new numbers of the variables that range, innermost last.
    bound: Vec<(Slot, Slot)>,
    /// The same for the arrays that are indexed.
    indexed: Vec<(Slot, Slot)>,
}

impl Summand {
    /// The form of `body` as a function of `variable`, and the argument for each parameter. The
    /// program has `first` variables.
    pub fn new(first: Slot, variable: Slot, body: &Expr) -> (Self, Vec<Expr>) {
        let mut abstraction = Abstraction {
            next: first,
            parameters: Vec::new(),
            arguments: Vec::new(),
            bound: Vec::new(),
            indexed: Vec::new(),
        };
        let (variable, body) = abstraction.under(variable, body);
        let Abstraction { next: end, parameters, arguments, .. } = abstraction;
        (Self { variable, parameters, body, end }, arguments)
    }

    /// The form of `a[i] == v`.
    pub fn occurrence(first: Slot) -> Self {
        let element = Expr::index(1, Expr::var(0, Type::Int));
        Self::new(first, 0, &Expr::binary(Op::Eq, element, Expr::int(0))).0
    }

    fn is_own_element(&self, node: &Expr, array: Slot) -> bool {
        *node == Expr::index(array, Expr::var(self.variable, Type::Int))
    }

    /// Whether term number `i` reads no element of `array` but number `i`.
    pub fn is_local_in(&self, array: Slot) -> bool {
        let mut uses = self.body.nodes().filter(|node| node.slot() == Some(array));
        uses.all(|node| self.is_own_element(node, array))
    }

    /// Whether term number `i` is a function of `array[i]` alone, so that order does not matter.
    pub fn is_function_of(&self, array: Slot) -> bool {
        let nodes = || self.body.nodes();
        self.is_local_in(array)
            && nodes().filter(|node| node.slot() == Some(self.variable)).count()
                == nodes().filter(|node| self.is_own_element(node, array)).count()
    }
}

impl Abstraction {
    fn fresh(&mut self) -> Slot {
        self.next += 1;
        self.next - 1
    }

    fn parameter(&mut self, argument: Expr) -> Slot {
        let slot = self.fresh();
        self.parameters.push((slot, argument.ty));
        self.arguments.push(argument);
        slot
    }

    fn renamed(&self, slot: Slot) -> Option<Slot> {
        self.bound.iter().rfind(|pair| pair.0 == slot).map(|pair| pair.1)
    }

    fn under(&mut self, variable: Slot, body: &Expr) -> (Slot, Expr) {
        let renamed = self.fresh();
        self.bound.push((variable, renamed));
        let body = self.form(body);
        self.bound.pop();
        (renamed, body)
    }

    fn form(&mut self, expr: &Expr) -> Expr {
        if expr.nodes().filter_map(Expr::slot).all(|slot| self.renamed(slot).is_none()) {
            let parameter = self.parameter(expr.clone());
            if let (Type::Array, Some(array)) = (expr.ty, expr.slot()) {
                self.parameter(Expr::new(ExprKind::Len(array), Type::Int));
            }
            return Expr::var(parameter, expr.ty);
        }
        deep(|| match &expr.kind {
            &ExprKind::Var(slot) => Expr::var(self.renamed(slot).expect("it ranges"), expr.ty),
            &ExprKind::Index(array, ref index) => {
                let known = self.indexed.iter().find(|pair| pair.0 == array).map(|pair| pair.1);
                let parameter = known.unwrap_or_else(|| {
                    let parameter = self.parameter(Expr::var(array, Type::Array));
                    self.indexed.push((array, parameter));
                    parameter
                });
                Expr::index(parameter, self.form(index))
            }
            &ExprKind::Quantified { all, variable, ref low, ref high, ref body } => {
                let (low, high) = (self.form(low), self.form(high));
                let (variable, body) = self.under(variable, body);
                Expr::new(ExprKind::Quantified { all, variable, low, high, body }, expr.ty)
            }
            ExprKind::Sum { variable, low, high, body } => {
                let (low, high) = (self.form(low), self.form(high));
                let (variable, body) = self.under(*variable, body);
                Expr::new(ExprKind::Sum { variable, low, high, body }, expr.ty)
            }
            // A literal factor or divisor stays, which keeps the arithmetic linear.
            ExprKind::Binary(Op::Mul | Op::Div | Op::Rem, ..) => expr.with_parts(|part| {
                if part.constant().is_some() { part.clone() } else { self.form(part) }
            }),
            _ => expr.with_parts(|part| self.form(part)),
        })
    }
}
