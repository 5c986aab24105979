//! Holds each fact to the definitions. With sums written out term by term, and `perm` as a list of
//! all orders, a solver proves it for any elements and all short ranges, empty and backward ones too.

use std::time::Duration;

use itertools::Itertools;

use super::facts::{Fact, SumFunction, binders};
use crate::Program;
use crate::verify::Solver;
use crate::verify::solver::SolverAnswer;
use crate::verify::terms::{Detail, Terms, division, sort};

/// The ends of ranges, and the length of arrays, lie between these.
const LEAST: i32 = -1;
const MOST: i32 = 3;

fn written_out(function: &SumFunction) -> String {
    let (f, parameters) = (&function.name, binders(&function.parameters));
    let p = function.parameters.iter().map(|parameter| &parameter.0).join(" ");
    let terms = (LEAST..MOST)
        .map(|x| format!("(- {} 1)", x + 1))
        .map(|x| format!("(ite (and (<= l {x}) (< {x} h)) ({f}.at {p} {x}) 0)"))
        .join(" ");
    format!(
        "{}(define-fun {f} ({parameters} (l Int) (h Int)) Int (+ {terms}))
         (define-fun {f}.upto ({parameters} (h Int)) Int ({f} {p} (- 1) h))\n",
        function.summand_definition()
    )
}

fn all_orders() -> String {
    let mut cases = (1..=MOST as usize).flat_map(|n| (0..n).permutations(n)).map(|order| {
        let same = |(x, y)| format!("(= (select a {x}) (select b {y}))");
        format!("(and (= n {}) {})", order.len(), order.iter().enumerate().map(same).join(" "))
    });
    format!(
        "(define-fun perm ((a (Array Int Int)) (b (Array Int Int)) (n Int)) Bool (or (<= n 0) {}))\n",
        cases.join(" ")
    )
}

/// The answer to whether it can be false, for each fact about `condition` that `change` keeps.
fn answers(condition: &str, change: fn(&str) -> Option<String>) -> Vec<(String, SolverAnswer)> {
    let text = format!("code f(int a[], int b[], int v)\nS: {condition}\nS -> H: true");
    let program: Program = text.parse().unwrap();
    let (terms, detail) = (Terms::new(&program), Detail { divides: true, unfoldings: 3 });
    let (functions, facts) =
        terms.sum_theory(&terms.term(&program.condition(program.start())), detail);
    let definitions = all_orders() + &functions.iter().rev().map(written_out).join("");
    let z3 = Solver::Z3.engines().unwrap().remove(0);
    let answer = |Fact { variables, claim, .. }: &Fact| {
        let mut query = format!("(set-logic ALL)\n{}{definitions}", division("", detail));
        for (name, ty) in variables {
            query += &format!("(declare-const {name} {})\n", sort(*ty));
            if ["l", "h", "k", "m", "n"].contains(&name.as_str()) {
                query += &format!("(assert (<= (- {}) {name} {MOST}))\n", -LEAST);
            }
        }
        query += &format!("(assert (not {}))\n", change(claim)?);
        Some((claim.clone(), z3.check(&query, Duration::from_secs(60))))
    };
    facts.iter().filter_map(answer).collect()
}

#[test]
#[ignore = "needs z3"]
fn each_fact_follows_from_the_definitions() {
    for condition in [
        "permutation(a, b) && 0 < sum 0 <= x < v: a[x]",
        "permutation(a, b) && 0 < count 0 <= x < v: a[x] < x",
        "permutation(a, b) && 0 < sum 0 <= x < v: a[x] - b[x + 1] + b[0]",
        "0 < (sum 0 <= x < v: 2 * x) + (count 0 <= x < v: a[a[x]] == b[x])",
        "0 < sum 0 <= x < v: count 0 <= y < x: a[y] > a[x]",
    ] {
        let answers = answers(condition, |claim| Some(claim.into()));
        assert!(answers.len() >= 10, "{condition}");
        for (claim, answer) in answers {
            assert!(answer == SolverAnswer::Unsat, "{condition}: {claim}");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn a_fact_that_forgets_backward_ranges_is_caught() {
    let careless =
        |claim: &str| claim.contains("(< l h)").then(|| claim.replace("(< l h)", "true"));
    let answers = answers("0 < count 0 <= x < v: a[x] == v", careless);
    assert_eq!(answers.len(), 3);
    assert!(answers.iter().all(|(_, answer)| *answer == SolverAnswer::Sat));
}
