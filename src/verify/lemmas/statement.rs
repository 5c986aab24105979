//! Lemmas as SMT-LIB, in forms that a solver can tell when to use. Each form follows from the plain one.

use itertools::Itertools;

use super::induction::is_over_parameters;
use crate::program::expr::{Expr, ExprKind, Type};
use crate::program::model::Definition;
use crate::verify::terms::{Detail, Terms, sort};

/// The most choices of arrays for which one lemma is written out.
const MOST_CHOICES: usize = 64;

/// A remainder as repeated subtraction, which suits induction better than a solver's own does.
pub(in crate::verify) const REMAINDERS: &str = "\
(assert (forall ((a Int) (b Int)) (! (=> (and (>= a 0) (> b 0)) (and (<= 0 (vrem a b)) (< (vrem a b) b) \
(=> (< a b) (= (vrem a b) a)) (=> (= a b) (= (vrem a b) 0)))) :pattern ((vrem a b)))))
(assert (forall ((a Int) (b Int) (c Int)) (! (=> (and (>= a 0) (> b 0) (= c (+ a b))) \
(= (vrem a b) (vrem c b))) :pattern ((vrem a b) (vrem c b)))))
";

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
/// computed argument becomes a variable with an equation. `None` if the calls miss a parameter.
fn by_calls(terms: &Terms, lemma: &Definition) -> Option<String> {
    let (mut binders, mut premises) = (terms.signature(&lemma.parameters), Vec::new());
    let (mut patterns, mut missing) = (Vec::new(), lemma.parameters.clone());
    for call in lemma.body.nodes().unique() {
        let ExprKind::Call(callee, arguments) = &call.kind else { continue };
        if terms.is_macro(*callee) || arguments.is_empty() || !is_over_parameters(lemma, call) {
            continue;
        }
        let mut argument = |argument: &Expr| {
            if let ExprKind::Var(slot) = argument.kind {
                missing.retain(|&parameter| parameter != slot);
                return terms.term(argument);
            }
            let name = format!("y{}", binders.len());
            premises.push(format!("(= {name} {})", terms.term(argument)));
            binders.push((name.clone(), sort(argument.ty)));
            name
        };
        let arguments = arguments.iter().map(&mut argument).join(" ");
        patterns.push(format!("({} {arguments})", terms.function(*callee)));
    }
    if patterns.is_empty() || !missing.is_empty() {
        return None;
    }
    let arrays =
        lemma.parameters.iter().filter(|&&slot| terms.program.variables[slot].ty == Type::Array);
    premises.extend(arrays.map(|&array| format!("(>= {} 0)", terms.length(array))));
    Some(format!(
        "(assert (forall ({}) (! (=> (and true true {}) {}) :pattern ({}))))\n",
        binders.iter().map(|(symbol, sort)| format!("({symbol} {sort})")).join(" "),
        premises.join(" "),
        terms.term(&lemma.body),
        patterns.join(" ")
    ))
}
