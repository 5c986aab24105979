//! Normal forms of a grammar of 1,000 rules, beside pyformlang where it is installed and has them.

use std::process::Command;

use criterion::Criterion;
use itertools::Itertools;
use matrix_code::{Budget, Grammar, NormalForm};

use crate::external::self_timed;

/// Four rules for each of 250 variables. Some are empty, some are units, and some are of no use.
fn rules() -> String {
    let mut chance = fastrand::Rng::with_seed(1);
    let name = |number: usize| if number == 0 { "S".into() } else { format!("A{number}") };
    let rule = |index: usize| {
        let length = if chance.usize(..25) == 0 { 0 } else { chance.usize(1..=6) };
        let symbol = |_| match chance.bool() {
            true => name(chance.usize(..240)),
            false => chance.char('a'..='h').into(),
        };
        let body = (0..length).map(symbol).join(" ");
        format!("{} -> {}\n", name(index / 4), if length == 0 { "ε" } else { &body })
    };
    (0..1_000).map(rule).collect()
}

pub fn all(c: &mut Criterion) {
    let rules = rules();
    let grammar: Grammar = format!("grammar large\n{rules}").parse().unwrap();
    let import = Command::new("python3").args(["-c", "import pyformlang"]).output();
    let has_peer = import.is_ok_and(|output| output.status.success());
    for (name, form, peer_has_it) in [
        ("trim", NormalForm::Trim, true),
        ("no-epsilon", NormalForm::NoEpsilon, true),
        ("no-unit", NormalForm::NoUnit, true),
        ("chomsky", NormalForm::Chomsky, true),
        ("no-left-recursion", NormalForm::NoLeftRecursion, false),
        ("left-factored", NormalForm::LeftFactored, false),
    ] {
        let mut group = crate::group(c, &format!("form-{name}"));
        group.bench_function("matrix-code", |b| {
            b.iter(|| grammar.normalize(form, Budget::default()).unwrap())
        });
        if has_peer && peer_has_it {
            let arguments = ["-c", include_str!("baselines/forms.py"), name, &rules];
            group.bench_function("pyformlang", |b| {
                self_timed(b, Command::new("python3").args(arguments))
            });
        }
    }
}
