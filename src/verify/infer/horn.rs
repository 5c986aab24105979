//! Conditions from a solver of Horn clauses. Each state is an unknown predicate, and each
//! alternative a clause. This is for programs on scalars whose arithmetic is linear.

use std::time::Duration;

use itertools::Itertools;

use super::horn_reply::{self, Tree};
use crate::host::Deadline;
use crate::program::Data;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::guards::enabling;
use crate::program::model::{Role, Step};
use crate::verify::GoalKind;
use crate::verify::goals::{Origin, task_from};
use crate::verify::prove::Prover;
use crate::verify::terms::{Detail, Terms, division, sort};
use crate::{Program, Result, StateId};

/// Predicates that the solver removed would come back with quantifiers, or not at all.
const KEEP_PREDICATES: &str = "(set-option :fp.xform.inline_eager false)
(set-option :fp.xform.inline_linear false)
(set-option :fp.xform.slice false)
";

/// For each state, conjuncts to add to its condition so that every triple and safety goal holds.
pub(super) fn conditions(
    program: &Program,
    prover: &Prover,
    deadline: Deadline,
) -> Result<Option<Vec<Vec<Expr>>>> {
    // The solver would count its way up to a large bound, so first it is asked about any bound.
    let mut bounds = large_bounds(program);
    let mut reply = solve(program, &bounds, prover, Wanted::Model, deadline.left() / 10)?;
    if reply.is_none() && !bounds.is_empty() {
        bounds.clear();
        reply = solve(program, &bounds, prover, Wanted::Model, deadline.left() / 6)?;
    }
    let Some(reply) = reply else { return Ok(None) };
    let variables = slots(program).into_iter();
    let variables = variables.map(|slot| Expr::var(slot, program.variables[slot].ty));
    let variables = variables.chain(bounds.into_iter().map(Expr::int)).collect_vec();
    let mut found = vec![Vec::new(); program.columns.len()];
    for state in program.machine.written_states() {
        if state != program.start() && !program.is_final[state.index()] {
            let conjuncts = horn_reply::definition(&reply, &predicate(state), &variables);
            let Some(conjuncts) = conjuncts else { return Ok(None) };
            found[state.index()] = conjuncts;
        }
    }
    Ok(Some(found))
}

/// The data at the start of a computation that, by the solver's word, breaks a claim.
pub(super) fn bad_start(
    program: &Program,
    prover: &Prover,
    deadline: Deadline,
) -> Result<Option<Data>> {
    let reply = solve(program, &[], prover, Wanted::Proof, deadline.left() / 4)?;
    let values = reply.and_then(|reply| horn_reply::fact(&reply, &predicate(program.start())));
    Ok(values.map(|values| {
        let mut data = Data::new(program.variables.clone());
        slots(program)
            .into_iter()
            .zip(values)
            .for_each(|(slot, value)| data.put(slot, Some(value)));
        data
    }))
}

enum Wanted {
    Model,
    Proof,
}

/// What was wanted, if z3 finds it in time. Each of `bounds` stands for any number above 1.
fn solve(
    program: &Program,
    bounds: &[i64],
    prover: &Prover,
    wanted: Wanted,
    time: Duration,
) -> Result<Option<Tree>> {
    let z3 = prover.engines().iter().find(|engine| engine.name == "z3");
    let (Some(z3), Some(clauses)) = (z3, clauses(program, bounds)) else { return Ok(None) };
    let (what, answer) = match wanted {
        Wanted::Model => ("model", "sat"),
        Wanted::Proof => ("proof", "unsat"),
    };
    let query =
        format!("(set-option :produce-{what}s true)\n(set-logic HORN)\n{KEEP_PREDICATES}{clauses}");
    prover.keep(GoalKind::Triple, &query)?;
    // After the other answer there is nothing to get, and it ends with an error.
    let reply = z3.ask(&format!("{query}(check-sat)\n(get-{what})\n"), time);
    Ok(reply.ok().and_then(|reply| Tree::read(reply.strip_prefix(answer)?)))
}

fn slots(program: &Program) -> Vec<Slot> {
    task_from(program, Origin::Entry).slots
}

fn predicate(state: StateId) -> String {
    format!("state{}", state.index())
}

/// The large numbers in the cells that are nowhere a factor or a divisor, in rising order.
fn large_bounds(program: &Program) -> Vec<i64> {
    let mut all = Vec::new();
    for step in program.columns.iter().flatten().flat_map(|branch| &branch.line.steps) {
        step.map(&mut |expr| {
            all.push(expr.clone());
            expr.clone()
        });
    }
    let numbers = all.iter().flat_map(Expr::nodes).filter_map(Expr::constant);
    let products = all.iter().chain(&program.claims.conditions).flat_map(Expr::nodes);
    let products = products
        .filter(|node| matches!(node.kind, ExprKind::Binary(Op::Mul | Op::Div | Op::Rem, ..)));
    let factors = products.flat_map(Expr::nodes).filter_map(Expr::constant).collect_vec();
    numbers.filter(|number| *number > 16 && !factors.contains(number)).sorted().dedup().collect()
}

fn clauses(program: &Program, bounds: &[i64]) -> Option<String> {
    let variables = slots(program).into_iter().map(|slot| program.variables[slot].ty);
    let variables = variables.chain(bounds.iter().map(|_| Type::Int));
    let sorts: Option<Vec<_>> = variables.map(|ty| (ty != Type::Array).then(|| sort(ty))).collect();
    let sorts = sorts.filter(|sorts| !sorts.is_empty())?.join(" ");
    let mut text = division("", Detail { divides: true, unfoldings: 0 });
    for state in program.machine.written_states() {
        text += &format!("(declare-fun {} ({sorts}) Bool)\n", predicate(state));
    }
    let mut start = Premises::at(program, bounds, program.start())?;
    for (low, high) in [1].iter().chain(bounds).tuple_windows() {
        start.assume(&Expr::binary(Op::Lt, Expr::int(*low), Expr::int(*high)))?;
    }
    for (slot, variable) in program.variables.iter().enumerate() {
        if let Role::Old(original) = variable.role {
            let symbols = &start.terms.symbols;
            start.facts.push(format!("(= {} {})", symbols[slot], symbols[original]));
        }
    }
    text += &start.imply(&start.atom(program.start()));
    for from in program.machine.written_states().filter(|state| !program.is_final[state.index()]) {
        for branch in &program.columns[from.index()] {
            let mut premises = Premises::at(program, bounds, from)?;
            premises.facts.push(premises.atom(from));
            branch.line.steps.iter().try_for_each(|step| premises.take(step))?;
            if !program.is_final[branch.to.index()] {
                text += &premises.imply(&premises.atom(branch.to));
            }
            premises.assume(&program.condition(branch.to).negated())?;
            text += &premises.imply("false");
        }
    }
    Some(text)
}

/// The body of a clause, built step by step.
struct Premises<'a> {
    /// After the symbols of the variables come those of the bounds.
    terms: Terms<'a>,
    bounds: &'a [i64],
    binders: Vec<(String, &'static str)>,
    facts: Vec<String>,
}

impl<'a> Premises<'a> {
    fn at(program: &'a Program, bounds: &'a [i64], state: StateId) -> Option<Self> {
        let (terms, task) = (Terms::new(program), task_from(program, Origin::State(state)));
        let mut premises =
            Self { binders: terms.signature(&task.slots), terms, bounds, facts: Vec::new() };
        for bound in bounds {
            premises.binders.push((format!("b{bound}"), "Int"));
            premises.terms.symbols.push(format!("b{bound}"));
        }
        premises.assume(&task.pre)?;
        Some(premises)
    }

    fn term(&self, expr: &Expr) -> Option<String> {
        let first = self.terms.program.variables.len();
        let expr = expr.rewrite(&mut |node| {
            let at = self.bounds.iter().position(|&bound| node.constant() == Some(bound));
            at.map_or(node, |at| Expr::var(first + at, Type::Int))
        });
        expr.nodes().all(is_linear).then(|| self.terms.term(&expr))
    }

    fn assume(&mut self, test: &Expr) -> Option<()> {
        self.facts.push(self.term(test)?);
        Some(())
    }

    fn take(&mut self, step: &Step) -> Option<()> {
        match step {
            Step::Count(_) => Some(()),
            Step::Guard(test) => self.assume(test),
            Step::Unless(steps) => self.assume(&enabling(steps)?.negated()),
            Step::Assign { target, value, when } => {
                let value = match when {
                    Some(test) => Expr::choice(test.clone(), value.clone(), target.clone()),
                    None => value.clone(),
                };
                let name = format!("t{}", self.binders.len());
                self.facts.push(format!("(= {name} {})", self.term(&value)?));
                self.binders.push((name.clone(), sort(target.ty)));
                self.terms.symbols[target.slot()?] = name;
                Some(())
            }
        }
    }

    fn atom(&self, state: StateId) -> String {
        let Terms { program, symbols, .. } = &self.terms;
        let all = slots(program).into_iter().chain(program.variables.len()..symbols.len());
        let symbols = all.map(|slot| &symbols[slot]);
        format!("({} {})", predicate(state), symbols.format(" "))
    }

    fn imply(&self, head: &str) -> String {
        let binders = self.binders.iter().map(|(name, sort)| format!("({name} {sort})")).join(" ");
        format!("(assert (forall ({binders}) (=> (and {}) {head})))\n", self.facts.join(" "))
    }
}

fn is_linear(node: &Expr) -> bool {
    let is_fixed = |part: &Expr| part.nodes().all(|node| node.slot().is_none());
    match &node.kind {
        ExprKind::Binary(Op::Mul, a, b) => is_fixed(a) || is_fixed(b),
        ExprKind::Binary(Op::Div | Op::Rem, _, b) => b.constant().is_some_and(|value| value != 0),
        ExprKind::Var(_) => node.ty != Type::Array,
        ExprKind::Binary(..) | ExprKind::Not(_) | ExprKind::Neg(_) | ExprKind::If(..) => true,
        _ => node.constant().is_some(),
    }
}
