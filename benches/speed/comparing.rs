//! Grammars for one language that no proof joins, so that each comparison takes the whole test.

use criterion::Criterion;
use matrix_code::grammar::Agreement;
use matrix_code::{AnyMachine, Budget, Grammar};

const HOMEWORK: [(&str, &str, &str); 4] = [
    (
        "as-many-a-as-b",
        "S -> a S b S | b S a S | ε",
        "S -> a B | b A | ε\nA -> a S | b A A\nB -> b S | a B B",
    ),
    ("brackets", "S -> a S b S | ε", "S -> S S | a S b | ε"),
    (
        "no-palindrome",
        "S -> a S a | b S b | a T b | b T a\nT -> a T | b T | ε",
        "S -> X S X | a T b | b T a\nT -> X T X | X | ε\nX -> a | b",
    ),
    (
        "no-square",
        "S -> A B | B A | A | B\nA -> X A X | a\nB -> X B X | b\nX -> a | b",
        "S -> A B | B A | O\nO -> X X O | X\nA -> X A X | a\nB -> X B X | b\nX -> a | b",
    ),
];

fn grammar(rules: &str) -> Grammar {
    format!("grammar g\n{rules}").parse().unwrap()
}

pub fn all(c: &mut Criterion) {
    let mut group = crate::group(c, "equal-grammars");
    for (name, left, right) in HOMEWORK {
        let [left, right] = [left, right].map(|rules| AnyMachine::from(grammar(rules)));
        let compare = || left.equal(&right, Budget::default()).unwrap();
        let Agreement::Undecided { checked_up_to, .. } = compare() else { panic!("{name}") };
        assert!(checked_up_to >= 14, "{name}");
        group.bench_function(format!("{name}-to-{checked_up_to}"), |b| b.iter(compare));
    }
    group.finish();
    let brackets = grammar(HOMEWORK[1].1);
    crate::group(c, "grammar-words").bench_function("count-1000", |b| {
        b.iter(|| brackets.count(1000, Budget::default()).unwrap())
    });
}
