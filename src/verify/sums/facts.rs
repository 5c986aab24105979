//! What a solver is told of sums and permutations. Each fact holds for all integers, so also for
//! empty and backward ranges; `checks.rs` holds them to the definitions.
//!
//! A sum is the difference of a running total `upto` at its two ends, which makes splitting a range
//! plain arithmetic. No fact is set off by `upto`, so unfolding comes to an end.

use itertools::Itertools;

use super::summand::Summand;
use crate::program::expr::Type;
use crate::verify::terms::{Terms, sort};

/// Whether the first so many elements of two arrays are the same, in some order.
pub(super) const PERMUTATION: &str =
    "(declare-fun perm ((Array Int Int) (Array Int Int) Int) Bool)\n";

/// `claim` holds for all values of `variables`, and is used where the terms of a trigger occur.
pub(super) struct Fact {
    pub variables: Vec<(String, Type)>,
    pub claim: String,
    triggers: Vec<String>,
}

impl Fact {
    pub fn assertion(&self) -> String {
        let patterns = self.triggers.iter().map(|terms| format!(":pattern ({terms})")).join(" ");
        format!("(assert (forall ({}) (! {} {patterns})))\n", binders(&self.variables), self.claim)
    }
}

pub(super) fn binders(variables: &[(String, Type)]) -> String {
    variables.iter().map(|(name, ty)| format!("({name} {})", sort(*ty))).join(" ")
}

fn named(names: &str, ty: Type) -> Vec<(String, Type)> {
    names.split(' ').map(|name| (name.into(), ty)).collect()
}

fn names(variables: &[(String, Type)]) -> String {
    variables.iter().map(|variable| &variable.0).join(" ")
}

fn for_each_in_range(claim: &str) -> String {
    format!("(forall ((x Int)) (=> (and (<= l x) (< x h)) {claim}))")
}

/// The function for the sums of one form. It takes the parameters, then the ends of the range.
pub(super) struct SumFunction {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    /// Term number `x`, as an integer.
    pub body: String,
    summand: Summand,
}

impl SumFunction {
    pub fn new(name: String, summand: Summand, outer: &Terms) -> Self {
        let mut terms = Terms::new(outer.program);
        terms.sums = outer.sums.clone();
        terms.symbols.push("x".into());
        terms.symbols.extend((1..summand.end - summand.variable).map(|at| format!("p{at}")));
        let parameters = summand
            .parameters
            .iter()
            .map(|&(slot, ty)| (terms.symbols[slot].clone(), ty))
            .collect();
        let body = match (terms.term(&summand.body), summand.body.ty) {
            (test, Type::Bool) => format!("(ite {test} 1 0)"),
            (value, _) => value,
        };
        Self { name, parameters, body, summand }
    }

    pub fn declarations(&self) -> String {
        let (name, sorts) = (&self.name, self.parameters.iter().map(|it| sort(it.1)).join(" "));
        format!(
            "(declare-fun {name} ({sorts} Int Int) Int)\n(declare-fun {name}.upto ({sorts} Int) Int)\n"
        )
    }

    pub fn summand_definition(&self) -> String {
        let (name, body) = (&self.name, &self.body);
        format!("(define-fun {name}.at ({} (x Int)) Int {body})\n", binders(&self.parameters))
    }

    /// The parameters, with `value` in place of number `at`.
    fn arguments_with(&self, at: usize, value: &str) -> String {
        let each = self.parameters.iter().enumerate();
        each.map(|(place, (name, _))| if place == at { value } else { name }).join(" ")
    }

    /// The places of the array parameters that pass `test`.
    fn arrays(&self, test: fn(&Summand, usize) -> bool) -> impl Iterator<Item = usize> {
        let parameters = self.summand.parameters.iter();
        parameters.positions(move |&(slot, ty)| ty == Type::Array && test(&self.summand, slot))
    }

    /// A fact about the parameters, the range from `l` to `h`, and `more`.
    fn fact(&self, more: &[(String, Type)], claim: String, triggers: Vec<String>) -> Fact {
        let variables = [&self.parameters, &named("l h", Type::Int), more].concat();
        Fact { variables, claim, triggers }
    }

    /// A sum is a difference of running totals, and gives up so many terms at either end.
    fn unfolding(&self, terms: usize) -> Fact {
        let (f, p) = (&self.name, names(&self.parameters));
        let step = |x: &str, next: &str| {
            format!("(= ({f}.upto {p} {next}) (+ ({f}.upto {p} {x}) ({f}.at {p} {x})))")
        };
        let mut steps = (0..terms).map(|done| {
            let next = done + 1;
            format!(
                "(=> (< (+ l {done}) h) (and {} {}))",
                step(&format!("(+ l {done})"), &format!("(+ l {next})")),
                step(&format!("(- h {next})"), &format!("(- h {done})"))
            )
        });
        let sum = format!("({f} {p} l h)");
        let total = format!("(ite (< l h) (- ({f}.upto {p} h) ({f}.upto {p} l)) 0)");
        self.fact(&[], format!("(and (= {sum} {total}) {})", steps.join(" ")), vec![sum])
    }

    /// Changing an element changes its own term alone. A swap is two such changes.
    fn update(&self, array: usize) -> Fact {
        let (f, p) = (&self.name, names(&self.parameters));
        let q = self.arguments_with(array, &format!("(store {} i v)", self.parameters[array].0));
        let change = format!("(ite (and (<= l i) (< i h)) (- ({f}.at {q} i) ({f}.at {p} i)) 0)");
        let claim = format!("(= ({f} {q} l h) (+ ({f} {p} l h) {change}))");
        self.fact(&named("i v", Type::Int), claim, vec![format!("({f} {q} l h)")])
    }

    fn count_limits(&self) -> Option<Fact> {
        let count = format!("({} {} l h)", self.name, names(&self.parameters));
        let claim = format!("(<= 0 {count} (ite (< l h) (- h l) 0))");
        (self.summand.body.ty == Type::Bool).then(|| self.fact(&[], claim, vec![count]))
    }

    /// Terms of one sign make a sum of that sign, which is at least as far from 0 as each of them.
    /// A count is full just if every term is true.
    fn signs(&self) -> Vec<Fact> {
        let (f, p) = (&self.name, names(&self.parameters));
        let (sum, term) = (format!("({f} {p} l h)"), format!("({f}.at {p} x)"));
        let each = |op: &str, bound: &str| for_each_in_range(&format!("({op} {term} {bound})"));
        let claims = if self.summand.body.ty == Type::Bool {
            [("=", "0", "0"), (">=", "(- h l)", "1")]
                .map(|(op, count, term)| format!("(= ({op} {sum} {count}) {})", each("=", term)))
        } else {
            [(">=", "<="), ("<=", ">=")].map(|(side, within)| {
                format!("(=> {} (and ({side} {sum} 0) {}))", each(side, "0"), each(within, &sum))
            })
        };
        claims.into_iter().map(|claim| self.fact(&[], claim, vec![sum.clone()])).collect()
    }

    /// If the true terms all come first, or all last, their count says where they end.
    fn partitions(&self) -> Vec<Fact> {
        let (f, p) = (&self.name, names(&self.parameters));
        let count = format!("({f} {p} l h)");
        // Each part, with its last place and the next. Naming those has a solver look at them.
        let sides = [
            [
                format!("(< x (+ l {count}))"),
                format!("(+ l {count} (- 1))"),
                format!("(+ l {count})"),
            ],
            [format!("(>= x (- h {count}))"), format!("(- h {count})"), format!("(- h {count} 1)")],
        ];
        let fact = |[side, last, next]: &[String; 3]| {
            let filled = for_each_in_range(&format!("(=> {side} (= ({f}.at {p} x) 1))"));
            let confined = for_each_in_range(&format!("(=> (= ({f}.at {p} x) 1) {side})"));
            let inside = format!("(=> (< 0 {count}) (= ({f}.at {p} {last}) 1))");
            let outside = format!("(=> (< {count} (- h l)) (= ({f}.at {p} {next}) 0))");
            let claim =
                format!("(and (= {filled} {confined}) (=> {filled} (and {inside} {outside})))");
            self.fact(&[], claim, vec![count.clone()])
        };
        sides.iter().filter(|_| self.summand.body.ty == Type::Bool).map(fact).collect()
    }

    /// If no term is below or above the other sum's, then neither is the total.
    fn comparison(&self, other: &Self) -> Fact {
        let theirs = other.parameters.iter().map(|(name, ty)| (format!("q{name}"), *ty));
        let theirs = theirs.collect_vec();
        let (f, p, g, q) = (&self.name, names(&self.parameters), &other.name, names(&theirs));
        let [below, above] = ["<=", ">="].map(|op| {
            let each = for_each_in_range(&format!("({op} ({f}.at {p} x) ({g}.at {q} x))"));
            format!("(=> {each} ({op} ({f} {p} l h) (- ({g}.upto {q} h) ({g}.upto {q} l))))")
        });
        self.fact(
            &[theirs, named("k m", Type::Int)].concat(),
            format!("(=> (and (< l h) (<= k l) (<= h m)) (and {below} {above}))"),
            vec![format!("({f} {p} l h) ({g} {q} k m)")],
        )
    }

    /// A permutation keeps a sum that looks at the elements alone.
    fn reordering(&self, array: usize) -> Fact {
        let (f, p, a) = (&self.name, names(&self.parameters), &self.parameters[array].0);
        let q = self.arguments_with(array, "b");
        self.fact(
            &[named("b", Type::Array), named("n", Type::Int)].concat(),
            format!("(=> (or (perm {a} b n) (perm b {a} n)) (= ({f} {p} 0 n) ({f} {q} 0 n)))"),
            vec![format!("(perm {a} b n) ({f} {p} l h)"), format!("(perm b {a} n) ({f} {p} l h)")],
        )
    }
}

/// Arrays are permutations if each value occurs as often in both; `count` counts it.
fn equal_counts(count: &str) -> Fact {
    Fact {
        variables: [named("a b", Type::Array), named("n", Type::Int)].concat(),
        claim: format!(
            "(or (perm a b n) (exists ((v Int)) (distinct ({count} a v 0 n) ({count} b v 0 n))))"
        ),
        triggers: vec!["(perm a b n)".into()],
    }
}

/// Each element of an array is somewhere in its permutation.
fn membership() -> Fact {
    Fact {
        variables: [named("a b", Type::Array), named("n i", Type::Int)].concat(),
        claim: "(=> (and (or (perm a b n) (perm b a n)) (<= 0 i) (< i n)) \
                (exists ((x Int)) (and (<= 0 x) (< x n) (= (select b x) (select a i)))))"
            .into(),
        triggers: vec!["(perm a b n) (select a i)".into(), "(perm b a n) (select a i)".into()],
    }
}

/// The facts about `functions`, and about permutations if one of them counts `occurrences` for
/// those. The facts that make a solver search come only with more than one unfolding.
pub(super) fn all(
    functions: &[SumFunction],
    occurrences: Option<&str>,
    unfoldings: usize,
) -> Vec<Fact> {
    /// Past this many forms, a sum is compared only with those of its own form.
    const COMPARED_FORMS: usize = 8;
    let mut facts = Vec::from_iter(occurrences.map(equal_counts));
    for function in functions {
        facts.push(function.unfolding(unfoldings));
        facts.extend(function.count_limits());
        facts.extend(function.arrays(Summand::is_local_in).map(|array| function.update(array)));
        if occurrences.is_some() {
            let arrays = function.arrays(Summand::is_function_of);
            facts.extend(arrays.map(|array| function.reordering(array)));
        }
        if unfoldings > 1 {
            facts.extend(function.signs());
            facts.extend(function.partitions());
            let others = functions
                .iter()
                .filter(|other| functions.len() <= COMPARED_FORMS || other.name == function.name);
            facts.extend(others.map(|other| function.comparison(other)));
        }
    }
    facts.extend((occurrences.is_some() && unfoldings > 1).then(membership));
    facts
}
