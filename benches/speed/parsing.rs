//! General parsing: long words of LR grammars, and trees beside Lark where that is installed.

use std::process::Command;

use criterion::Criterion;
use itertools::Itertools;
use matrix_code::kind::Kind;
use matrix_code::{Budget, Grammar};

use crate::external::self_timed;

/// A name, rules that Lark reads too once each arrow is a colon, and a word of about some length.
type Workload = (&'static str, &'static str, fn(usize) -> String);

const LR: [Workload; 3] = [
    ("nested", r#"s -> "a" s "b" | "a" "b""#, |n| "a".repeat(n / 2) + &"b".repeat(n / 2)),
    ("right-recursive", r#"s -> "a" s | "a""#, |n| "a".repeat(n)),
    ("sums", "s -> s \"+\" t | t\nt -> t \"*\" f | f\nf -> \"(\" s \")\" | \"x\"", |n| {
        std::iter::repeat_n("(x+x)*x", n / 8).join("+")
    }),
];
const AMBIGUOUS: Workload = ("pairs", r#"s -> s s | "a""#, |n| "a".repeat(n));

fn grammar(rules: &str) -> Grammar {
    format!("grammar g\n{rules}").parse().unwrap()
}

pub fn all(c: &mut Criterion) {
    let budget = Budget::default();
    let mut group = crate::group(c, "grammar-run-400000");
    for (name, rules, word) in LR {
        let (grammar, word) = (grammar(rules), word(400_000));
        group.bench_function(name, |b| {
            b.iter(|| assert!(grammar.trial(&word, budget).unwrap().run.is_success()))
        });
    }
    group.finish();

    let import = Command::new("python3").args(["-c", "import lark"]).output();
    let has_peer = import.is_ok_and(|output| output.status.success());
    let sizes = LR.into_iter().zip([4_000, 400, 4_000]).chain([(AMBIGUOUS, 60)]);
    for ((name, rules, word), length) in sizes {
        let (grammar, word) = (grammar(rules), word(length));
        let mut group = crate::group(c, &format!("parse-{name}-{length}"));
        // Like Lark, this builds the whole forest and then one tree.
        group.bench_function("matrix-code", |b| {
            b.iter(|| grammar.parse(&word, budget).unwrap().tree().unwrap().unwrap())
        });
        for lexer in ["basic", "dynamic"].into_iter().filter(|_| has_peer) {
            let rules = rules.replace(" ->", ":");
            let arguments = ["-c", include_str!("baselines/earley.py"), lexer, &rules, &word];
            group.bench_function(format!("lark-{lexer}"), |b| {
                self_timed(b, Command::new("python3").args(arguments))
            });
        }
    }
}
