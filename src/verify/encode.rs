//! A task as SMT-LIB: its steps are executed symbolically, and its demand is split into claims.

use std::fmt::Write;

use itertools::Itertools;

use super::goals::{Demand, Origin, Task, falls};
use super::pool::PREAMBLE;
use super::replay::unfolded;
use super::terms::{Detail, Terms, division, sort, used_definitions};
use super::{lemmas, overflow};
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::program::model::{Role, Step};
use crate::stack::deep;

pub(super) struct Encoding<'a> {
    /// The symbols of the state before the steps.
    pub before: Terms<'a>,
    /// The symbols of the state after them.
    pub after: Terms<'a>,
    definitions: Vec<usize>,
    assumes: bool,
    is_lemma: bool,
    /// If the task may use lemmas, the elements and the length of each of its arrays.
    lemma_arrays: Option<Vec<(String, String)>>,
    /// The declarations and hypotheses of the task itself.
    setting: String,
    /// Each may be proved with the earlier ones assumed.
    pub claims: Vec<String>,
}

/// Symbolic execution. Each value gets a name, so the text grows only with the steps.
struct SymbolicExecution<'a> {
    terms: Terms<'a>,
    text: String,
    named: usize,
    /// That each index and divisor is in order wherever it is reached.
    safety: Vec<String>,
    /// If it is asked for, that each operation fits in 64 bits wherever it is reached.
    fits: Option<Vec<String>>,
}

impl SymbolicExecution<'_> {
    fn name(&mut self, ty: Type, term: &str) -> String {
        self.named += 1;
        _ = writeln!(self.text, "(define-fun t{} () {} {term})", self.named, sort(ty));
        format!("t{}", self.named)
    }

    /// Runs `steps` where `reached` holds, and gives the term for their having an output.
    fn run(&mut self, steps: &[Step], mut reached: String) -> String {
        for step in steps {
            match step {
                Step::Count(_) => {}
                Step::Guard(test) => {
                    self.check(test, &reached);
                    reached = self
                        .name(Type::Bool, &format!("(and {reached} {})", self.terms.term(test)));
                }
                Step::Unless(inner) => {
                    let symbols = self.terms.symbols.clone();
                    let has_output = deep(|| self.run(inner, reached.clone()));
                    self.terms.symbols = symbols;
                    reached = self.name(Type::Bool, &format!("(and {reached} (not {has_output}))"));
                }
                Step::Assign { target, value, when } => {
                    let when = when.as_ref().map(|test| self.terms.term(test));
                    let here = when
                        .as_ref()
                        .map_or(reached.clone(), |test| format!("(and {reached} {test})"));
                    self.check(value, &here);
                    self.check(target, &here);
                    let slot = target.slot().expect("a target is a variable or an element");
                    let (old, mut new) = (&self.terms.symbols[slot], self.terms.term(value));
                    if let ExprKind::Index(_, index) = &target.kind {
                        new = format!("(store {old} {} {new})", self.terms.term(index));
                    }
                    let new = when.map_or(new.clone(), |test| format!("(ite {test} {new} {old})"));
                    self.terms.symbols[slot] =
                        self.name(self.terms.program.variables[slot].ty, &new);
                }
            }
        }
        reached
    }

    fn check(&mut self, expr: &Expr, reached: &str) {
        let given = |this: &mut Self, test: &Expr, holds: bool, part: &Expr| {
            if part.can_fault() || this.fits.is_some() && overflow::can_overflow(part) {
                let reached = this.name(
                    Type::Bool,
                    &format!("(and {reached} (= {holds} {}))", this.terms.term(test)),
                );
                this.check(part, &reached);
            }
        };
        deep(|| match &expr.kind {
            ExprKind::Binary(op @ (Op::And | Op::Or), a, b) => {
                self.check(a, reached);
                given(self, a, *op == Op::And, b);
            }
            ExprKind::If(test, a, b) => {
                self.check(test, reached);
                given(self, test, true, a);
                given(self, test, false, b);
            }
            other => other.parts().into_iter().for_each(|part| self.check(part, reached)),
        });
        if let Some(fits) = &mut self.fits {
            let demand = overflow::demand(&self.terms, expr);
            fits.extend(demand.map(|demand| format!("(=> {reached} {demand})")));
        }
        let demand = match &expr.kind {
            ExprKind::Index(array, index) => format!(
                "(and (<= 0 {0}) (< {0} {1}))",
                self.terms.term(index),
                self.terms.length(*array)
            ),
            ExprKind::Binary(Op::Div | Op::Rem, _, divisor)
                if divisor.constant().is_none_or(|value| value == 0) =>
            {
                format!("(distinct {} 0)", self.terms.term(divisor))
            }
            _ => return,
        };
        self.safety.push(format!("(=> {reached} {demand})"));
    }
}

/// The conjuncts of `condition`, followed into the definitions that are written out.
fn parts(terms: &Terms, condition: &Expr) -> Vec<String> {
    let (mut parts, mut waiting) = (Vec::new(), vec![condition.clone()]);
    let mut unfoldings = 0..1_000;
    while let Some(next) = waiting.pop() {
        match (&next.kind, next.conjuncts()) {
            (ExprKind::Call(callee, _), _)
                if terms.is_macro(*callee)
                    && unfoldings.next().is_some()
                    && let Some(body) = unfolded(terms.program, &next) =>
            {
                waiting.push(body);
            }
            (_, conjuncts) if conjuncts.len() == 1 && *conjuncts[0] == next => {
                parts.push(terms.term(&next))
            }
            (_, conjuncts) => waiting.extend(conjuncts.into_iter().rev().cloned()),
        }
    }
    parts
}

impl<'a> Encoding<'a> {
    pub fn new(program: &'a Program, task: &Task) -> Self {
        let before = Terms::new(program);
        let mut text = String::new();
        for (symbol, sort) in before.signature(&task.slots) {
            _ = writeln!(text, "(declare-const {symbol} {sort})");
        }
        let mut hypotheses = parts(&before, &task.pre);
        for &slot in &task.slots {
            if program.variables[slot].ty == Type::Array {
                hypotheses.push(format!("(>= {} 0)", before.length(slot)));
            }
            if let (Role::Old(original), true) = (program.variables[slot].role, task.is_pristine) {
                hypotheses
                    .push(format!("(= {} {})", before.symbols[slot], before.symbols[original]));
            }
        }
        let fits = matches!(task.demand, Demand::Fits).then(Vec::new);
        let mut execution =
            SymbolicExecution { terms: before.clone(), text, named: 0, safety: Vec::new(), fits };
        let has_output = execution.run(task.steps, "true".into());
        let mut mentioned = vec![&task.pre];
        let claims = match &task.demand {
            Demand::Safe => std::mem::take(&mut execution.safety),
            Demand::Fits => execution.fits.take().unwrap_or_default(),
            Demand::Post(post) => {
                mentioned.push(post);
                parts(&execution.terms, post)
            }
            Demand::Falls { before: old, after: new, strictly } => {
                mentioned.extend(old.iter().chain(new));
                // The components stand in `falls` as variables that come after the program's own.
                let mut tuple = before.clone();
                let mut as_variables = |terms: &Terms, measure: &[Expr]| {
                    let first = tuple.symbols.len();
                    tuple.symbols.extend(measure.iter().map(|part| terms.term(part)));
                    (first..tuple.symbols.len())
                        .map(|slot| Expr::var(slot, Type::Int))
                        .collect_vec()
                };
                let (old, new) = (as_variables(&before, old), as_variables(&execution.terms, new));
                vec![tuple.term(&falls(&old, &new, *strictly))]
            }
        };
        // A computation that faults has no output, so the other demands may take safety as given.
        match task.demand {
            Demand::Safe => {}
            Demand::Fits => hypotheses
                .extend(overflow::given(&before, &task.slots).into_iter().chain(execution.safety)),
            _ => {
                hypotheses.extend(execution.safety.into_iter().chain([has_output]));
                hypotheses.extend(super::pinned::equalities(task).iter().map(|it| before.term(it)));
            }
        }
        let lemma_arrays = (task.origin != Origin::Arguments).then(|| {
            let lemmas = program.claims.lemmas.iter();
            mentioned.extend(lemmas.map(|lemma| &lemma.body));
            let arrays =
                task.slots.iter().filter(|&&slot| program.variables[slot].ty == Type::Array);
            itertools::iproduct!([&before, &execution.terms], arrays)
                .map(|(terms, &slot)| (terms.symbols[slot].clone(), terms.length(slot)))
                .unique()
                .collect()
        });
        let assumes = !matches!(task.origin, Origin::Arguments | Origin::Lemma);
        mentioned
            .extend(program.claims.assumptions.iter().filter(|_| assumes).map(|claim| &claim.body));
        Self {
            definitions: used_definitions(program, mentioned.into_iter(), std::iter::empty()),
            setting: execution.text
                + &hypotheses.iter().map(|hypothesis| format!("(assert {hypothesis})\n")).join(""),
            claims: claims
                .into_iter()
                .filter(|claim| !hypotheses.contains(claim))
                .unique()
                .collect(),
            before,
            after: execution.terms,
            assumes,
            is_lemma: task.origin == Origin::Lemma,
            lemma_arrays,
        }
    }

    /// Everything up to `(check-sat)`. It is unsatisfiable if claim number `claim` holds.
    pub fn query(&self, claim: usize, detail: Detail, is_founded: &[bool]) -> String {
        let terms = &self.before;
        let mut text = self
            .definitions
            .iter()
            .map(|&number| terms.define(number, is_founded[number], detail))
            .join("");
        for assumption in terms.program.claims.assumptions.iter().filter(|_| self.assumes) {
            text += &terms.for_all(&assumption.parameters, &terms.term(&assumption.body), None);
        }
        text += &self.setting;
        if let Some(arrays) = &self.lemma_arrays {
            text += &lemmas::statements(terms, arrays, detail, is_founded);
        }
        self.claims[..claim].iter().for_each(|earlier| _ = writeln!(text, "(assert {earlier})"));
        _ = writeln!(text, "(assert (not {}))", self.claims[claim]);
        if self.is_lemma && !detail.divides {
            text += &lemmas::division_facts(&text);
        }
        let text = terms.with_sums(&text, detail);
        format!("{PREAMBLE}{}{text}", division(&text, detail))
    }
}
