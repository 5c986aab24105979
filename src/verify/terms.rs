//! Expressions as SMT-LIB terms, and the definitions that those rest on.
//!
//! Every symbol is ours: a letter, a number, and only the ASCII letters of the user's name.

use std::fmt::Write;

use indexmap::IndexSet;
use itertools::Itertools;

use super::sums::Sums;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::{Definition, Role};
use crate::stack::deep;

/// How much the solver is told. Less is often easier, and never proves anything false.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Detail {
    /// Whether `/` and `%` by a variable are the solver's own, or functions that it knows little of.
    pub divides: bool,
    /// How often a recursive definition or a sum may be unfolded. More than once also brings the
    /// costly facts about sums.
    pub unfoldings: usize,
}

#[derive(Clone)]
pub(super) struct Terms<'a> {
    pub program: &'a Program,
    /// The current symbol of each variable.
    pub symbols: Vec<String>,
    /// The recursive definition being written, and the copy of it that its calls go to.
    inside: Option<(usize, usize)>,
    /// The sums that these terms and their clones have met.
    pub sums: Sums,
    /// For each definition, the copy that other calls go to, if that is not the first.
    copies: Vec<usize>,
}

fn tagged(letter: char, number: usize, name: &str) -> String {
    format!(
        "{letter}{number}_{}",
        String::from_iter(name.chars().filter(char::is_ascii_alphanumeric).take(20))
    )
}

pub(super) fn sort(ty: Type) -> &'static str {
    match ty {
        Type::Int => "Int",
        Type::Bool => "Bool",
        Type::Array => "(Array Int Int)",
    }
}

/// The definitions that `exprs` need, and `more`, each after those that it calls.
pub(super) fn used_definitions<'e>(
    program: &Program,
    exprs: impl Iterator<Item = &'e Expr>,
    more: impl Iterator<Item = usize>,
) -> Vec<usize> {
    fn callees(expr: &Expr) -> impl Iterator<Item = usize> {
        expr.nodes().filter_map(|node| {
            if let ExprKind::Call(callee, _) = node.kind { Some(callee) } else { None }
        })
    }
    fn visit(program: &Program, number: usize, order: &mut IndexSet<usize>) {
        if !order.contains(&number) {
            let definition = &program.claims.definitions[number];
            let inner = definition.measure.iter().chain([&definition.body]).flat_map(callees);
            inner
                .filter(|&callee| callee != number)
                .for_each(|callee| deep(|| visit(program, callee, order)));
            order.insert(number);
        }
    }
    let mut order = IndexSet::new();
    exprs.flat_map(callees).chain(more).for_each(|number| visit(program, number, &mut order));
    order.into_iter().collect()
}

/// C's division rounds towards zero, and SMT-LIB's does not. By zero, each gives an unknown value.
const DIVISION: &str = "\
(define-fun cdiv ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun crem ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
";
const EXACT: &str = "\
(declare-fun OPzero (Int) Int)
(define-fun vOP ((a Int) (b Int)) Int (ite (= b 0) (OPzero a) (cOP a b)))
";
const VAGUE: &str = "\
(declare-fun vOP (Int Int) Int)
(assert (forall ((a Int) (b Int)) (! (=> (= b 2) (= (vOP a b) (cOP a 2))) :pattern ((vOP a b)))))
";

/// The functions that `text` divides with.
pub(super) fn division(text: &str, detail: Detail) -> String {
    let by_variable = ["div", "rem"].into_iter().filter(|op| text.contains(&format!("(v{op} ")));
    DIVISION.to_owned()
        + &by_variable
            .map(|op| if detail.divides { EXACT } else { VAGUE }.replace("OP", op))
            .join("")
}

impl<'a> Terms<'a> {
    pub fn new(program: &'a Program) -> Self {
        let symbols = program
            .variables
            .iter()
            .enumerate()
            .map(|(slot, variable)| tagged('v', slot, &variable.name));
        Self {
            program,
            symbols: symbols.collect(),
            inside: None,
            sums: Sums::default(),
            copies: Vec::new(),
        }
    }

    pub fn length(&self, array: Slot) -> String {
        match self.program.variables.get(array).map(|variable| variable.role) {
            // A parameter of a summand, which its length follows.
            None => self.symbols[array + 1].clone(),
            Some(Role::Old(original)) => self.length(original),
            _ => tagged('n', array, &self.program.variables[array].name),
        }
    }

    pub fn function(&self, number: usize) -> String {
        let name = tagged('f', number, &self.program.claims.definitions[number].name);
        let inside = self.inside.filter(|inside| inside.0 == number).map(|inside| inside.1);
        match inside.or(self.copies.get(number).copied()) {
            None | Some(0) => name,
            Some(copy) => format!("{name}.{copy}"),
        }
    }

    /// The same, but calls go to the last copies. Every call is known to equal one of those, and
    /// they are never unfolded.
    pub fn innermost(&self, detail: Detail, is_founded: &[bool]) -> Self {
        let definitions = self.program.claims.definitions.iter().zip(is_founded);
        let copies = definitions.map(|(definition, &is_founded)| {
            if is_founded && !definition.measure.is_empty() { detail.unfoldings } else { 0 }
        });
        Self { copies: copies.collect(), ..self.clone() }
    }

    pub fn term(&self, expr: &Expr) -> String {
        let term = |part: &Expr| deep(|| self.term(part));
        match &expr.kind {
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::Int(value @ ..0) => format!("(- {})", value.unsigned_abs()),
            ExprKind::Int(value) => value.to_string(),
            ExprKind::Char(c) => u32::from(*c).to_string(),
            &ExprKind::Var(array) if expr.ty == Type::Array => {
                format!("{} {}", self.symbols[array], self.length(array))
            }
            &ExprKind::Var(slot) => self.symbols[slot].clone(),
            &ExprKind::Len(array) => self.length(array),
            ExprKind::Index(array, index) => {
                format!("(select {} {})", self.symbols[*array], term(index))
            }
            ExprKind::Not(a) => format!("(not {})", term(a)),
            ExprKind::Neg(a) => format!("(- {})", term(a)),
            ExprKind::If(test, a, b) => format!("(ite {} {} {})", term(test), term(a), term(b)),
            ExprKind::Binary(op, a, b) => {
                let name = match (op, b.constant().is_some_and(|divisor| divisor != 0)) {
                    (Op::Div, true) => "cdiv",
                    (Op::Div, false) => "vdiv",
                    (Op::Rem, true) => "crem",
                    (Op::Rem, false) => "vrem",
                    (Op::Eq, _) => "=",
                    (Op::Ne, _) => "distinct",
                    (Op::And, _) => "and",
                    (Op::Or, _) => "or",
                    (Op::Implies, _) => "=>",
                    _ => op.symbol(),
                };
                format!("({name} {} {})", term(a), term(b))
            }
            ExprKind::Quantified { all, variable, low, high, body } => {
                let (name, (quantifier, joint)) = (
                    &self.symbols[*variable],
                    if *all { ("forall", "=>") } else { ("exists", "and") },
                );
                format!(
                    "({quantifier} (({name} Int)) ({joint} (and (<= {} {name}) (< {name} {})) {}))",
                    term(low),
                    term(high),
                    term(body)
                )
            }
            ExprKind::Sum { variable, low, high, body } => {
                deep(|| self.sum(*variable, [low, high], body))
            }
            ExprKind::Permutation(a, b) => self.permutation([a, b]),
            ExprKind::Call(callee, arguments) if arguments.is_empty() => self.function(*callee),
            ExprKind::Call(callee, arguments) => {
                format!("({} {})", self.function(*callee), arguments.iter().map(term).join(" "))
            }
        }
    }

    /// The symbols and sorts of `slots`. An array is two: its elements and its length.
    pub fn signature(&self, slots: &[Slot]) -> Vec<(String, &'static str)> {
        let one = |&slot: &Slot| {
            let variable = &self.program.variables[slot];
            let has_length = variable.ty == Type::Array && !matches!(variable.role, Role::Old(_));
            [(self.symbols[slot].clone(), sort(variable.ty))]
                .into_iter()
                .chain(has_length.then(|| (self.length(slot), "Int")))
        };
        slots.iter().flat_map(one).collect()
    }

    /// Asserts `claim` for all values of the parameters, where no array's length is negative.
    pub fn for_all(&self, parameters: &[Slot], claim: &str, pattern: Option<&str>) -> String {
        let binders = self
            .signature(parameters)
            .iter()
            .map(|(symbol, sort)| format!("({symbol} {sort})"))
            .join(" ");
        let arrays =
            parameters.iter().filter(|&&slot| self.program.variables[slot].ty == Type::Array);
        let claim = arrays.fold(claim.to_owned(), |claim, &array| {
            format!("(=> (>= {} 0) {claim})", self.length(array))
        });
        match pattern {
            _ if parameters.is_empty() => format!("(assert {claim})\n"),
            Some(pattern) => {
                format!("(assert (forall ({binders}) (! {claim} :pattern ({pattern}))))\n")
            }
            None => format!("(assert (forall ({binders}) {claim}))\n"),
        }
    }

    /// Whether a definition is best written out at each call. One that an assumption or a lemma
    /// speaks of must stay a function, to trigger it.
    pub fn is_macro(&self, number: usize) -> bool {
        let Definition { parameters, body, measure, .. } = &self.program.claims.definitions[number];
        let over_arrays =
            parameters.iter().any(|&slot| self.program.variables[slot].ty == Type::Array);
        let is_plain = !body.nodes().any(|node| node.kind.is_abstract());
        let claims = &self.program.claims;
        let mut assumed =
            claims.assumptions.iter().chain(&claims.lemmas).flat_map(|claim| claim.body.nodes());
        measure.is_empty()
            && (over_arrays
                || is_plain
                    && !assumed.any(
                        |node| matches!(node.kind, ExprKind::Call(callee, _) if callee == number),
                    ))
    }

    /// Declares a definition. Unless it `is_founded`, the solver learns nothing of its values.
    pub fn define(&self, number: usize, is_founded: bool, detail: Detail) -> String {
        let definition = &self.program.claims.definitions[number];
        let (signature, result) =
            (self.signature(&definition.parameters), sort(definition.body.ty));
        if self.is_macro(number) {
            let binders =
                signature.iter().map(|(symbol, sort)| format!("({symbol} {sort})")).join(" ");
            return format!(
                "(define-fun {} ({binders}) {result} {})\n",
                self.function(number),
                self.term(&definition.body)
            );
        }
        // Each copy is defined by the next, and the last by nothing, so unfolding comes to an end.
        let copies =
            if definition.measure.is_empty() || !is_founded { 0 } else { detail.unfoldings };
        let copy = |copy| Self { inside: Some((number, copy)), ..self.clone() };
        let call = |level| match &signature[..] {
            [] => copy(level).function(number),
            _ => format!(
                "({} {})",
                copy(level).function(number),
                signature.iter().map(|pair| &pair.0).join(" ")
            ),
        };
        let mut text = String::new();
        for level in 0..=copies {
            _ = writeln!(
                text,
                "(declare-fun {} ({}) {result})",
                copy(level).function(number),
                signature.iter().map(|pair| pair.1).join(" ")
            );
        }
        for level in (0..copies.max(1)).filter(|_| is_founded) {
            let (this, body) = (call(level), copy(level + 1).term(&definition.body));
            let same =
                if copies == 0 { "true".into() } else { format!("(= {this} {})", call(level + 1)) };
            text += &self.for_all(
                &definition.parameters,
                &format!("(and (= {this} {body}) {same})"),
                Some(&this),
            );
        }
        text
    }
}
