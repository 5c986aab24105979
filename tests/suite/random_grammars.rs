//! Small grammars full of empty rules, unit cycles and useless symbols, and their words by brute
//! force. The solver is held to them here.

use std::collections::BTreeSet;

use itertools::Itertools;
use matrix_code::algebra::{Count, MinPlus};
use matrix_code::grammar::Symbol;
use matrix_code::{Budget, Error, Grammar};

use crate::support::scaled;

/// That many seeded grammars over `a` and `b`. One in four also has the terminal `ab`.
pub fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..scaled(count)).map(|seed| {
        let mut chance = fastrand::Rng::with_seed(seed);
        let heads = &["S", "A", "B", "C"][..chance.usize(1..=4)];
        let long = if seed % 4 == 3 { "ab" } else { "b" };
        let symbols = [heads, &["a", "a", "b", long]].concat();
        let mut text = String::from("grammar g\n");
        for head in heads {
            for _ in 0..chance.usize(1..=3) {
                let length = chance.usize(0..=3);
                let body = (0..length).map(|_| symbols[chance.usize(..symbols.len())]).join(" ");
                text += &format!("{head} -> {}\n", if length == 0 { "ε" } else { &body });
            }
        }
        text.parse().unwrap()
    })
}

/// The words of the start up to that length in bytes, shortest first.
pub fn derived(grammar: &Grammar, longest: usize) -> Vec<String> {
    let mut found = vec![BTreeSet::<String>::new(); grammar.variables().len()];
    loop {
        let before = found.clone();
        for rule in grammar.rules() {
            let mut made = BTreeSet::from([String::new()]);
            for &symbol in &rule.body {
                let ends: Vec<&str> = match symbol {
                    Symbol::Variable(variable) => before[variable].iter().map(|w| &**w).collect(),
                    Symbol::Terminal(_) => vec![grammar.text_of(symbol)],
                };
                let pairs = made.iter().cartesian_product(ends);
                let fitting = pairs.filter(|(start, end)| start.len() + end.len() <= longest);
                made = fitting.map(|(start, end)| format!("{start}{end}")).collect();
            }
            found[rule.head].extend(made);
        }
        if found == before {
            return found.swap_remove(0).into_iter().sorted_by_key(String::len).collect();
        }
    }
}

#[test]
fn the_least_solution_over_distances_is_the_length_of_a_shortest_word() {
    for grammar in grammars(300) {
        let lengths = grammar.solve(|word| MinPlus::new(word.len() as u64), Budget::default());
        let shortest = lengths.unwrap()[0].distance();
        assert_eq!(shortest.is_none(), grammar.is_empty());
        let first = derived(&grammar, 6).first().map(|word| word.len() as u64);
        assert_eq!(shortest.filter(|&length| length <= 6), first, "{grammar:?}");
    }
}

#[test]
fn trimming_keeps_the_words() {
    for grammar in grammars(300) {
        assert_eq!(derived(&grammar.trim(), 5), derived(&grammar, 5), "{grammar:?}");
    }
}

#[test]
fn trees_are_counted_where_they_are_finitely_many() {
    let trees = |text: &str| {
        let grammar: Grammar = text.parse().unwrap();
        grammar.solve(|_| Count::from(1), Budget::default().with_steps(1000))
    };
    assert_eq!(trees("grammar g\nS -> A A | a\nA -> a | b | ε").unwrap()[0], Count::from(10));
    assert!(matches!(trees("grammar g\nS -> S | a"), Err(Error::Exhausted(_))));
}
