//! Lemmas as SMT-LIB, in forms that a solver can tell when to use. Each form follows from the plain one.

use indexmap::IndexSet;
use itertools::Itertools;

use super::induction::is_over_parameters;
use crate::program::expr::{Expr, ExprKind, Slot, Type};
use crate::program::model::Definition;
use crate::stack::deep;
use crate::verify::terms::{Detail, Terms, sort};

/// The most choices of arrays for which one lemma is written out.
const MOST_CHOICES: usize = 64;

/// A remainder as repeated subtraction, which suits induction better than a solver's own does.
const REMAINDERS: &str = "\
(assert (forall ((a Int) (b Int)) (! (=> (and (>= a 0) (> b 0)) (and (<= 0 (vrem a b)) (< (vrem a b) b) \
(=> (< a b) (= (vrem a b) a)) (=> (= a b) (= (vrem a b) 0)))) :pattern ((vrem a b)))))
(assert (forall ((a Int) (b Int) (c Int)) (! (=> (and (>= a 0) (> b 0) (= c (+ a b))) \
(= (vrem a b) (vrem c b))) :pattern ((vrem a b) (vrem c b)))))
";

const QUOTIENTS: &str = "\
(assert (forall ((a Int) (b Int)) (! (=> (and (>= a 0) (> b 0)) (and (<= 0 (vdiv a b) a) \
(= a (+ (* (vdiv a b) b) (vrem a b))))) :pattern ((vdiv a b)))))
";

/// What a lemma's proof is told of the divisions in `query`, where they are not the solver's own.
pub(in crate::verify) fn division_facts(query: &str) -> String {
    match (query.contains("(vdiv "), query.contains("(vrem ")) {
        (true, _) => [REMAINDERS, QUOTIENTS].concat(),
        (false, true) => REMAINDERS.into(),
        (false, false) => String::new(),
    }
}

/// Asserts the program's lemmas. `arrays` has the elements and the length of each array at hand.
pub(in crate::verify) fn statements(
    terms: &Terms,
    arrays: &[(String, String)],
    detail: Detail,
    is_founded: &[bool],
) -> String {
    let innermost = terms.innermost(detail, is_founded);
    // The plain form can feed itself without end, so only one of the encodings has both.
    let is_generous = detail.divides && detail.unfoldings == 1;
    let statement = |lemma| match by_calls(&innermost, lemma) {
        Some(text) if is_generous => text + &plain(terms, lemma, arrays),
        Some(text) => text,
        None => plain(terms, lemma, arrays),
    };
    terms.program.claims.lemmas.iter().map(statement).join("")
}

/// With each array parameter taken to be each of `arrays`, since a solver cannot guess a length.
fn plain(terms: &Terms, lemma: &Definition, arrays: &[(String, String)]) -> String {
    let claim = terms.term(&lemma.body);
    let (own, scalars): (Vec<_>, Vec<_>) =
        lemma.parameters.iter().partition(|&&slot| terms.program.variables[slot].ty == Type::Array);
    if own.is_empty() || arrays.is_empty() {
        return terms.for_all(&lemma.parameters, &claim, None);
    }
    let choices = own.iter().map(|_| arrays).multi_cartesian_product().take(MOST_CHOICES);
    let instance = |choice: Vec<&(String, String)>| {
        let mut bindings = own.iter().zip(choice).map(|(&slot, (elements, length))| {
            format!("({} {elements}) ({} {length})", terms.symbols[slot], terms.length(slot))
        });
        terms.for_all(&scalars, &format!("(let ({}) {claim})", bindings.join(" ")), None)
    };
    choices.map(instance).join("")
}

/// For use wherever all of its calls are at hand. A solver matches terms by their shape, so each
/// computed argument becomes a variable with an equation. An instance then makes no new call, and
/// cannot set off another. `None` if the calls miss a parameter.
fn by_calls(terms: &Terms, lemma: &Definition) -> Option<String> {
    let mut calls = Calls { terms, lemma, patterns: IndexSet::new(), computed: IndexSet::new() };
    let claim = calls.with_named_arguments(&lemma.body);
    let Calls { patterns, computed, .. } = calls;
    let is_matched =
        |&slot: &Slot| patterns.iter().flat_map(Expr::nodes).any(|node| node.slot() == Some(slot));
    if patterns.is_empty() || !lemma.parameters.iter().all(is_matched) {
        return None;
    }
    let mut terms = terms.clone();
    let (mut binders, mut premises) = (terms.signature(&lemma.parameters), Vec::new());
    for (number, argument) in computed.iter().enumerate() {
        let name = format!("y{number}");
        premises.push(format!("(= {name} {})", terms.term(argument)));
        binders.push((name.clone(), sort(argument.ty)));
        terms.symbols.push(name);
    }
    let is_array = |slot: &&Slot| terms.program.variables[**slot].ty == Type::Array;
    let arrays = lemma.parameters.iter().filter(is_array);
    premises.extend(arrays.map(|&array| format!("(>= {} 0)", terms.length(array))));
    Some(format!(
        "(assert (forall ({}) (! (=> (and true true {}) {}) :pattern ({}))))\n",
        binders.iter().map(|(symbol, sort)| format!("({symbol} {sort})")).join(" "),
        premises.join(" "),
        terms.term(&claim),
        patterns.iter().map(|pattern| terms.term(pattern)).join(" ")
    ))
}

/// The calls of a lemma, and their computed arguments. Those get slots after the program's own.
struct Calls<'a> {
    terms: &'a Terms<'a>,
    lemma: &'a Definition,
    patterns: IndexSet<Expr>,
    computed: IndexSet<Expr>,
}

impl Calls<'_> {
    fn with_named_arguments(&mut self, expr: &Expr) -> Expr {
        let is_pattern = match &expr.kind {
            ExprKind::Sum { .. } => return expr.clone(),
            ExprKind::Call(callee, arguments) => {
                !self.terms.is_macro(*callee)
                    && !arguments.is_empty()
                    && is_over_parameters(self.lemma, expr)
            }
            _ => false,
        };
        let rebuilt = expr.with_parts(|part| {
            let part = deep(|| self.with_named_arguments(part));
            if !is_pattern || matches!(part.kind, ExprKind::Var(_)) {
                return part;
            }
            let ty = part.ty;
            Expr::var(self.terms.symbols.len() + self.computed.insert_full(part).0, ty)
        });
        if is_pattern {
            self.patterns.insert(rebuilt.clone());
        }
        rebuilt
    }
}
