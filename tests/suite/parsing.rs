//! The general parser, held to the words and the trees that brute force finds.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use matrix_code::commands::{Reply, Request, Status};
use matrix_code::grammar::{ParseTree, Symbol, TreeCount};
use matrix_code::kind::Kind;
use matrix_code::render::Markup;
use matrix_code::working::Working;
use matrix_code::{Budget, Error, Grammar, Outcome};
use serde_json::json;

use crate::random_grammars::{derived, grammars};

fn words(longest: usize) -> impl Iterator<Item = String> {
    let word = |length, bits: usize| (0..length).map(|at| ["a", "b"][bits >> at & 1]).collect();
    (0..=longest).flat_map(move |length| (0..1 << length).map(move |bits| word(length, bits)))
}

fn grammar(rules: &str) -> Grammar {
    format!("grammar g\n{rules}").parse().unwrap()
}

/// The trees of each variable and piece of the word, by rounds of growing height. `None` if the
/// number is still growing when every tree without a cycle has been counted.
fn trees_by_height(grammar: &Grammar, word: &str) -> Option<u64> {
    type Counts<'a> = HashMap<(usize, &'a str), u64>;
    fn ways(grammar: &Grammar, counts: &Counts, body: &[Symbol], piece: &str) -> u64 {
        let Some((&first, rest)) = body.split_first() else { return piece.is_empty().into() };
        let cut = |at| {
            let (left, right) = piece.split_at(at);
            let here = match first {
                Symbol::Variable(variable) => counts.get(&(variable, left)).copied().unwrap_or(0),
                Symbol::Terminal(_) => (grammar.text_of(first) == left).into(),
            };
            if here == 0 { 0 } else { here.saturating_mul(ways(grammar, counts, rest, right)) }
        };
        (0..=piece.len()).map(cut).fold(0, u64::saturating_add)
    }
    let ends = (0..=word.len()).flat_map(|to| (0..=to).map(move |from| from..to));
    let pieces = ends.map(|span| &word[span]).unique().collect_vec();
    let height = grammar.variables().len() * (word.len() + 1);
    let (mut counts, mut totals) = (Counts::new(), Vec::new());
    for _ in 0..=2 * height {
        let mut next = Counts::new();
        for (rule, &piece) in grammar.rules().iter().cartesian_product(&pieces) {
            let sum = next.entry((rule.head, piece)).or_default();
            *sum = sum.saturating_add(ways(grammar, &counts, &rule.body, piece));
        }
        counts = next;
        totals.push(counts[&(0, word)]);
    }
    Some(totals[height]).filter(|&total| total == totals[2 * height] && total < u64::MAX)
}

fn check_tree(grammar: &Grammar, tree: &ParseTree, word: &str) {
    let forms = tree.derivation(grammar).collect_vec();
    for (form, rule) in forms.iter().zip(tree.rules()) {
        let leftmost = form.iter().find(|symbol| matches!(symbol, Symbol::Variable(_)));
        assert_eq!(leftmost, Some(&Symbol::Variable(grammar.rules()[rule].head)));
    }
    assert_eq!(forms.last().unwrap().iter().map(|&symbol| grammar.text_of(symbol)).join(""), word);
    for leaf in tree.nodes().iter().filter(|node| node.rule.is_none()) {
        assert_eq!(&word[leaf.span.clone()], grammar.text_of(leaf.symbol));
    }
    assert_eq!(tree.nodes()[0].span, 0..word.len());
}

#[test]
fn the_parser_accepts_the_derived_words() {
    for grammar in grammars(400) {
        let parser = grammar.parser();
        let accepted = words(6).filter(|word| parser.accepts(word, Budget::default()).unwrap());
        let wanted: HashSet<_> = derived(&grammar, 6).into_iter().collect();
        assert_eq!(accepted.collect::<HashSet<_>>(), wanted, "{grammar:?}");
    }
}

#[test]
fn trees_are_counted_and_listed_as_brute_force_counts_them() {
    let hidden_recursion =
        ["S -> a S N | b\nN -> M | ε\nM -> ε", "S -> a T | a | ε\nT -> N S N\nN -> ε"];
    for grammar in grammars(250).chain(hidden_recursion.map(grammar)) {
        for word in derived(&grammar, 4).iter().rev().take(4) {
            let parse = grammar.parse(word, Budget::default()).unwrap();
            let wanted = trees_by_height(&grammar, word);
            let count = wanted.map_or(TreeCount::Infinite, |count| TreeCount::Finite(count.into()));
            assert_eq!(parse.count().unwrap(), count, "{word:?} in {grammar:?}");
            let trees = parse.trees().take(8).map(Result::unwrap).collect_vec();
            assert_eq!(trees.iter().unique().count() as u64, wanted.unwrap_or(8).min(8));
            trees.iter().for_each(|tree| check_tree(&grammar, tree, word));
            let run = grammar.trial(word, Budget::default().with_trace(1000)).unwrap().run;
            assert_eq!(run.steps, trees[0].rules().count() as u64);
            assert_eq!(run.trace.len() as u64, run.steps + 1);
        }
    }
}

#[test]
fn a_rejection_is_never_before_the_longest_start_of_a_word() {
    for grammar in grammars(100) {
        let language = derived(&grammar, 5);
        for word in words(3) {
            let parse = grammar.parse(&word, Budget::default()).unwrap();
            let Some(rejection) = parse.rejection() else { continue };
            let start = &word[..rejection.read];
            for rest in language.iter().filter_map(|other| other.strip_prefix(start)) {
                let is_expected = rejection.expected.iter().any(|next| rest.starts_with(next));
                assert!(if rest.is_empty() { rejection.may_end } else { is_expected });
                assert!(rejection.found.is_none_or(|found| !rest.starts_with(found)));
            }
        }
    }
}

#[test]
fn a_rejection_says_where_and_what_was_expected() {
    let sums = grammar("E -> E + T | T\nT -> ( E ) | id");
    let cause = |word| sums.trial(word, Budget::default()).unwrap().cause.unwrap();
    assert_eq!(cause("id + )"), r#"")" at position 4 cannot follow "id+"; expected "(" or "id""#);
    assert_eq!(cause("idi"), r#""i" at position 3 cannot follow "id"; expected "+" or the end"#);
    assert_eq!(cause("(i"), r#"the word ends too soon; expected "d""#);
}

/// A chart that grew with the square of the word would pass the memory of this budget.
#[test]
fn recursion_on_either_side_takes_memory_in_step_with_the_word() {
    let word = "a".repeat(30_000);
    for rules in ["S -> a S | ε", "S -> S a | a", "S -> a T | a\nT -> S", "S -> a S N | ε\nN -> ε"]
    {
        let grammar = grammar(rules);
        let parse = grammar.parse(&word, Budget::default().with_states(200_000)).unwrap();
        assert_eq!(parse.count().unwrap().to_string(), "1");
        assert_eq!(parse.tree().unwrap().unwrap().nodes()[0].span, 0..word.len());
    }
}

#[test]
fn a_run_decides_though_its_derivation_is_too_long_to_follow() {
    let doubling = (0..50).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1)).join("");
    let grammar = grammar(&format!("{doubling}A50 -> ε"));
    let run = grammar.trial("", Budget::default().with_steps(1).with_trace(9)).unwrap().run;
    assert_eq!((run.outcome, run.steps, run.trace.len()), (Outcome::Success, (1 << 51) - 1, 9));
    assert!(grammar.parse("", Budget::default().with_states(999)).unwrap().tree().is_err());
}

#[test]
fn cyk_and_the_textbooks_sets_accept_the_derived_words() {
    for grammar in grammars(120) {
        let language = derived(&grammar, 4);
        for word in words(4) {
            let is_derived = language.contains(&word);
            let triangle = grammar.cyk(&word, Budget::default()).unwrap();
            assert_eq!(triangle.is_accepted(), is_derived, "{word:?} in {grammar:?}");
            let sets = Working::earley(&grammar, &word).unwrap().render(Markup::Markdown);
            assert_eq!(sets.ends_with("accepted.\n"), is_derived, "{word:?} in {grammar:?}");
        }
    }
    let nested = grammar("S -> a S b | ε");
    for (bs, is_derived) in [(70, true), (69, false)] {
        let word = "a".repeat(70) + &"b".repeat(bs);
        assert_eq!(nested.cyk(&word, Budget::default()).unwrap().is_accepted(), is_derived);
    }
}

#[test]
fn the_cyk_table_has_its_top_cell_first_and_the_word_last() {
    let grammar = grammar("S -> A B | B C\nA -> B A | a\nB -> C C | b\nC -> A B | a");
    let triangle = grammar.cyk("baaba", Budget::default()).unwrap();
    let table = Working::cyk(&triangle).unwrap().render(Markup::Markdown);
    assert!(!triangle.is_converted());
    assert!(table.contains("| 2 | {S,A} | {B} | {S,C} | {S,A} |"), "{table}");
    assert!(table.contains("| {A,C} |\n| word | b | a | a | b | a |"), "{table}");
}

#[test]
fn pumped_words_stay_in_the_language_and_long_words_pump() {
    let mut long_words = 0;
    for grammar in grammars(200) {
        for word in derived(&grammar, 6).iter().rev().take(5) {
            let pumping = grammar.pump(word, Budget::default()).unwrap();
            let length = pumping.length().unwrap() as usize;
            long_words += usize::from(word.len() >= length);
            let Some([u, v, x, y, z]) = pumping.split.map(|split| split.parts) else {
                assert!(word.len() < length, "{word:?} in {grammar:?}");
                continue;
            };
            assert_eq!(format!("{u}{v}{x}{y}{z}"), *word);
            assert!(v.len() + y.len() > 0 && v.len() + x.len() + y.len() <= length);
            for times in [0, 2, 3] {
                let pumped = format!("{u}{}{x}{}{z}", v.repeat(times), y.repeat(times));
                assert!(grammar.accepts(&pumped, Budget::default()).unwrap());
            }
        }
    }
    assert!(long_words > 0);
}

/// The exit status and the text of a request about these rules.
fn reply(rules: &str, mut request: serde_json::Value) -> (Status, String) {
    request["machine"] = "g".into();
    let request: Request = serde_json::from_value(request).unwrap();
    let reply = Reply::to(&request.with_machine("g", grammar(rules)));
    (reply.status, reply.to_string())
}

#[test]
fn parse_prints_the_count_the_derivation_and_the_tree() {
    let parse = |word: &str| reply("S -> a S b | ε", json!({"command": "parse", "word": word}));
    let text = "\"ab\": accepted, with 1 parse tree\n\nS ⇒ a S b\n  ⇒ a b\n\n\
                S\n├─ a\n├─ S\n│  └─ ε\n└─ b\n";
    assert_eq!(parse("ab"), (Status::Yes, text.into()));
    assert_eq!(parse("ba").0, Status::No);
    let (status, text) = parse(&("a".repeat(2000) + &"b".repeat(2000)));
    assert!(status == Status::Yes && text.contains("the derivation is left out"), "{text}");
}

#[test]
fn a_word_keeps_its_verdict_and_a_tree_when_its_forest_is_too_large() {
    let pairs = grammar("S -> S S | a");
    let parse = pairs.parse(&"a".repeat(240), Budget::default().with_states(1000)).unwrap();
    assert!(matches!(parse.count(), Err(Error::Exhausted(_))));
    assert_eq!(parse.tree().unwrap().unwrap().rules().count(), 479);
}

#[test]
fn a_tree_is_drawn_with_its_text_escaped_or_refused_with_the_cause() {
    let draw = |to: &str, word: &str| {
        reply("S -> \"<&\" S | ε", json!({"command": "draw", "to": to, "inputs": [word]}))
    };
    let svg = draw("svg", "<&<&").1;
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let labels = picture.descendants().filter(|node| node.has_tag_name("text"));
    assert_eq!(labels.filter_map(|label| label.text()).join(" "), "S <& S <& S ε");
    assert!(draw("html", "<&<&").1.contains(&svg));
    assert!(draw("dot", "<&").1.contains("label=\"<&amp;\""));
    assert!(draw("tex", "<&").1.contains("\\&"));
    for to in ["svg", "dot", "tex", "html"] {
        assert!(draw(to, "<").1.contains("is rejected, so it has no parse tree"));
        assert!(draw(to, &"<&".repeat(600)).1.contains("too large to draw"));
    }
}
