//! The LALR(1) tables of grammars of 1,000 rules, and all that `show` finds out about them.

use criterion::Criterion;
use matrix_code::grammar::ParserClass;
use matrix_code::{AnyMachine, Budget, Grammar};

/// Expressions with 499 levels of operators: every state after an operator predicts hundreds of rules.
fn levels() -> String {
    let level = |n: usize| format!("E{n} -> E{n} op{n} E{0} | E{0}\n", n + 1);
    format!("grammar levels\n{}E499 -> ( E0 ) | id\n", (0..499).map(level).collect::<String>())
}

/// 250 variables with four rules each, which are full of conflicts.
fn tangle() -> String {
    let mut chance = fastrand::Rng::with_seed(1);
    let mut text = String::from("grammar tangle\n");
    for head in 0..250 {
        text += &format!("V{head} -> t{}\n", chance.usize(..100));
        for length in 2..5 {
            let symbol = |_| match chance.bool() {
                true => format!(" V{}", chance.usize(..250)),
                false => format!(" t{}", chance.usize(..100)),
            };
            text += &format!("V{head} ->{}\n", (0..length).map(symbol).collect::<String>());
        }
    }
    text
}

pub fn all(c: &mut Criterion) {
    let mut group = crate::group(c, "tables-1000-rules");
    for (name, text) in [("levels", levels()), ("tangle", tangle())] {
        let grammar: Grammar = text.parse().unwrap();
        assert_eq!(grammar.rules().len(), 1_000);
        group.bench_function(format!("lalr/{name}"), |b| {
            b.iter(|| grammar.parse_table(ParserClass::Lalr, Budget::default()).unwrap())
        });
        let machine = AnyMachine::from(grammar);
        group.bench_function(format!("show/{name}"), |b| b.iter(|| machine.as_kind().facts()));
    }
}
