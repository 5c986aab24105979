//! Words, comparison, ambiguity and grading of grammars, against brute force.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use matrix_code::fsm::Side;
use matrix_code::grade::{Grader, Settings, Verdict};
use matrix_code::grammar::{Agreement, Ambiguity, LanguageProof, Symbol, UnambiguityProof};
use matrix_code::{AnyMachine, Budget, Error, Fsm, Grammar, NormalForm};

use crate::random_grammars::{derived, grammars};
use crate::support::Folder;

const NESTED: &str = "S -> a S b | ε";
const BALANCED: &str = "S -> a S b S | b S a S | ε";
const BALANCED_AGAIN: &str = "S -> a B | b A | ε\nA -> a S | b A A\nB -> b S | a B B";

fn grammar(rules: &str) -> Grammar {
    format!("grammar g\n{rules}").parse().unwrap()
}

fn machine(text: &str) -> AnyMachine {
    text.strip_prefix("re:")
        .map_or_else(|| grammar(text).into(), |re| Fsm::from_regex(re).unwrap().into())
}

fn small() -> Budget {
    Budget::default().with_states(100_000)
}

fn equal(left: &str, right: &str) -> Agreement {
    machine(left).equal(&machine(right), Budget::default().with_states(400_000)).unwrap()
}

fn witness(agreement: Agreement) -> (String, Side) {
    let Agreement::Refuted(witness) = agreement else { panic!("{agreement:?}") };
    (witness.word, witness.accepted_by)
}

/// The first word of up to that length with two trees, from counts that stop at two.
fn first_ambiguous(grammar: &Grammar, longest: usize) -> Option<String> {
    let mut counts = vec![BTreeMap::<String, u32>::new(); grammar.variables().len()];
    loop {
        let mut next = vec![BTreeMap::new(); counts.len()];
        for rule in grammar.rules() {
            let mut made = vec![(String::new(), 1)];
            for &symbol in &rule.body {
                let ends = match symbol {
                    Symbol::Variable(variable) => counts[variable].clone(),
                    Symbol::Terminal(_) => [(grammar.text_of(symbol).to_owned(), 1)].into(),
                };
                let pairs = made.iter().cartesian_product(&ends);
                let fitting = pairs.filter(|(a, b)| a.0.len() + b.0.len() <= longest);
                made = fitting.map(|(a, b)| (format!("{}{}", a.0, b.0), a.1 * b.1)).collect();
            }
            for (word, trees) in made {
                let count = next[rule.head].entry(word).or_insert(0);
                *count = (*count + trees).min(2);
            }
        }
        if next == counts {
            let repeated = counts.swap_remove(0).into_iter().filter(|entry| entry.1 == 2);
            return repeated.map(|entry| entry.0).min_by_key(String::len);
        }
        counts = next;
    }
}

#[test]
fn words_are_listed_counted_and_drawn_as_brute_force_finds_them() {
    for grammar in grammars(400) {
        let all = derived(&grammar, 6);
        let listed = grammar.words(all.len() + 1, Budget::default()).unwrap();
        assert_eq!(listed[..all.len()], all, "{grammar:?}");
        assert!(listed.get(all.len()).is_none_or(|word| word.len() > 6), "{grammar:?}");
        assert_eq!(grammar.words(3, small()).unwrap()[..all.len().min(3)], all[..all.len().min(3)]);
        for length in [0, 3, 6] {
            let wanted = all.iter().filter(|word| word.len() == length).collect_vec();
            let count = grammar.count(length, small()).unwrap().to_u64();
            assert_eq!(count, Some(wanted.len() as u64), "{grammar:?}");
            let drawn = grammar.sample(4, length, 1, small()).unwrap();
            assert_eq!(drawn.is_empty(), wanted.is_empty());
            assert!(drawn.iter().all(|word| wanted.contains(&word)), "{grammar:?}");
        }
    }
}

#[test]
fn long_words_and_large_alphabets_are_listed() {
    let letters = ('a'..='z').map(|c| format!("{c} X {c}")).join(" | ");
    let late = grammar(&format!("S -> {}\nX -> {letters} | 0", ["X"; 40].join(" ")));
    let words = late.words(20, Budget::default()).unwrap();
    assert_eq!((words.len(), &words[0]), (20, &"0".repeat(40)));
    assert_eq!(words[19], "0".repeat(39) + "s0s");
    let doubling = (0..70).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).join("") + "A70 -> a";
    assert!(matches!(grammar(&doubling).words(1, small()), Err(Error::Exhausted(_))));
}

#[test]
fn unambiguous_grammars_are_counted_at_any_length() {
    let count =
        |rules, length| grammar(rules).count(length, small()).map(|count| count.to_string());
    assert_eq!(count("S -> a S b S | ε", 100).unwrap(), "1978261657756160653623774456");
    assert_eq!(count("S -> a S a | b S b | a | b | ε", 100).unwrap(), (1u64 << 50).to_string());
    assert_eq!(count(BALANCED, 20).unwrap(), "184756");
    assert!(matches!(count("S -> a S a | b S b | S S | ε", 100), Err(Error::Exhausted(_))));
}

#[test]
fn each_word_is_drawn_as_often() {
    for rules in ["S -> a S b S | ε", "S -> a S b | S S | ε"] {
        let counts = grammar(rules).sample(2500, 6, 7, small()).unwrap().into_iter().counts();
        assert_eq!(counts.len(), 5);
        assert!(counts.values().all(|count| (420..580).contains(count)), "{counts:?}");
    }
}

#[test]
fn a_comparison_agrees_with_brute_force() {
    let all = grammars(260).map(|g| (BTreeSet::from_iter(derived(&g, 7)), AnyMachine::from(g)));
    // Neighbours in this order share their short words, so that proofs are put to the test.
    let all = all.sorted_by_key(|entry| entry.0.iter().filter(|w| w.len() < 4).join(","));
    for ((ours, left), (theirs, right)) in all.collect_vec().iter().tuple_windows() {
        check_comparisons((ours, left), (theirs, right));
    }
}

#[test]
fn no_proof_joins_a_grammar_to_a_form_of_it_that_has_lost_words() {
    let forms = [NormalForm::Trim, NormalForm::NoEpsilon, NormalForm::NoUnit, NormalForm::Chomsky];
    let mut proofs = Vec::new();
    for (number, whole) in grammars(240).enumerate().filter(|entry| entry.1.to_fsm().is_err()) {
        let form = whole.normalize(forms[number / 4 % 4], small()).unwrap();
        let part = without_rule(&form, number % (form.rules().len() + 1));
        let [ours, theirs] = [&whole, &part].map(|g| BTreeSet::from_iter(derived(g, 7)));
        proofs.extend(check_comparisons((&ours, &whole.into()), (&theirs, &part.into())));
    }
    assert!(
        proofs.contains(&LanguageProof::Induction) && proofs.contains(&LanguageProof::Renaming)
    );
}

/// With other names, and without the rule of that number if there is one.
fn without_rule(whole: &Grammar, lost: usize) -> Grammar {
    let name = |&symbol: &Symbol| match symbol {
        Symbol::Variable(variable) => format!("V{variable}"),
        Symbol::Terminal(_) => whole.text_of(symbol).into(),
    };
    let mut bodies = vec![Vec::new(); whole.variables().len()];
    for (_, rule) in whole.rules().iter().enumerate().filter(|rule| rule.0 != lost) {
        let body = rule.body.iter().map(name).join(" ");
        bodies[rule.head].push(if body.is_empty() { "ε".into() } else { body });
    }
    let line = |(head, bodies): (usize, &Vec<String>)| match bodies.is_empty() {
        true => format!("V{head} -> V{head}"),
        false => format!("V{head} -> {}", bodies.join(" | ")),
    };
    grammar(&bodies.iter().enumerate().map(line).join("\n"))
}

/// A machine, after its words of up to seven symbols.
type Listed<'a> = (&'a BTreeSet<String>, &'a AnyMachine);

/// Gives the proofs that were used.
fn check_comparisons((ours, left): Listed, (theirs, right): Listed) -> Vec<LanguageProof> {
    let mut proofs = Vec::new();
    let questions = [
        (left.equal(right, small()), ours.symmetric_difference(theirs).collect_vec()),
        (left.included_in(right, small()), ours.difference(theirs).collect_vec()),
        (right.included_in(left, small()), theirs.difference(ours).collect_vec()),
    ];
    for (answer, differences) in questions {
        let first = differences.into_iter().min_by_key(|word| word.len());
        let found = match answer.unwrap() {
            Agreement::Refuted(witness) | Agreement::RefutedByLongWord { witness, .. } => {
                Some(witness.word).filter(|word| word.len() <= 7)
            }
            Agreement::Proved(names) => {
                proofs.extend(names);
                None
            }
            _ => None,
        };
        assert_eq!(found.as_ref(), first, "{left:?}\n{right:?}");
    }
    proofs
}

#[test]
fn inclusion_in_a_regular_language_agrees_with_brute_force() {
    let patterns = ["a*b*", "(a|b)*a", "(..)*", "a*", "[^b]*(bb?[^b]*)?"];
    for (grammar, pattern) in grammars(200).zip(patterns.iter().cycle()) {
        let fsm = Fsm::from_regex(pattern).unwrap();
        let found = grammar.refute_included(&fsm, small()).unwrap().map(|witness| witness.word);
        let first = derived(&grammar, 7).into_iter().find(|word| !fsm.accepts(word));
        assert_eq!(found.filter(|word| word.len() <= 7), first, "{grammar:?} {pattern}");
    }
}

#[test]
fn a_yes_names_its_proof() {
    use LanguageProof::{Finite, Induction, Regular, Renaming};
    for (left, right, proofs) in [
        (NESTED, "T -> ε | a U b | V\nU -> a T b | ε\nV -> V a", vec![Renaming]),
        (NESTED, "S -> a T | ε\nT -> S b", vec![Induction]),
        (NESTED, "S -> T | ε\nT -> a T b | a b", vec![Induction]),
        ("S -> S S | a", "re:a+", vec![Regular, Induction]),
        ("S -> S a | b", "re:ba*", vec![Regular]),
        ("S -> A A\nA -> a | b", "S -> B b | B a | a B\nB -> a | b", vec![Induction]),
        ("S -> A A A\nA -> a | ε", "S -> B B | a a a\nB -> a | ε", vec![Induction]),
        ("S -> a S b | c", "S -> a S b | c | a c b", vec![Induction]),
    ] {
        assert_eq!(equal(left, right), Agreement::Proved(proofs), "{left} = {right}");
    }
    let many = format!("S -> {}\nX -> a | b", ["X"; 40].join(" "));
    assert_eq!(equal(&many, "re:[ab]{40}"), Agreement::Proved(vec![Regular, Finite]));
}

#[test]
fn a_grammar_equals_its_conversions() {
    let sums = grammar("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id | ε");
    let forms = [NormalForm::Chomsky, NormalForm::Greibach, NormalForm::NoLeftRecursion];
    for form in forms {
        let other = AnyMachine::from(sums.normalize(form, small()).unwrap());
        let answer = other.equal(&sums.clone().into(), Budget::default().with_states(1_000_000));
        assert!(matches!(answer, Ok(Agreement::Proved(_))), "{form:?}: {answer:?}");
    }
}

#[test]
fn a_difference_is_found_far_out() {
    let odd = format!("S -> N | {}\nN -> a N b | ε", ["a"; 90].join(" "));
    assert!(
        matches!(equal(NESTED, &odd), Agreement::RefutedByLongWord { witness, .. } if witness.word == "a".repeat(90))
    );
    assert_eq!(witness(equal(NESTED, "re:ab|")), ("aabb".into(), Side::Left));
    assert_eq!(witness(equal("S -> S S | a | b | ε", "re:[a-z]*")), ("c".into(), Side::Right));
    assert_eq!(witness(equal("S -> a S a | b", "re:a*ba*")), ("ab".into(), Side::Right));
    let answer = equal(BALANCED, BALANCED_AGAIN);
    assert!(
        matches!(answer, Agreement::Undecided { checked_up_to: 14.., drawn: 1.. }),
        "{answer:?}"
    );
}

#[test]
fn ambiguity_agrees_with_brute_force() {
    for grammar in grammars(400) {
        let found = match grammar.ambiguity(small()).unwrap() {
            Ambiguity::Ambiguous { word, trees, .. } => {
                assert_ne!(trees[0], trees[1]);
                Some(word).filter(|word| word.len() <= 6)
            }
            _ => None,
        };
        assert_eq!(found, first_ambiguous(&grammar, 6), "{grammar:?}");
    }
}

#[test]
fn unambiguity_is_proved_for_strings_and_not_for_tokens() {
    use UnambiguityProof::{Finite, Lr1, NoOverlap, ReversedLr1};
    for (rules, proof) in [
        ("E -> E + T | T\nT -> ( E ) | id | if\nU -> U U | a", Lr1),
        ("S -> a S a | b S b | ε", NoOverlap),
        ("S -> A C a | B C b\nA -> c\nB -> c\nC -> C C d | c", ReversedLr1),
        ("S -> A a a a | B a a | a a C\nA -> ε\nB -> ε\nC -> a a | a a a a", Finite),
    ] {
        let Ambiguity::Unambiguous(found) = grammar(rules).ambiguity(small()).unwrap() else {
            panic!("{rules}")
        };
        assert!(found == proof || found == NoOverlap && proof != Lr1, "{rules}: {found}");
    }
    let tokens = grammar("S -> ab S | a S | ba S | ε").ambiguity(small()).unwrap();
    assert!(matches!(tokens, Ambiguity::Ambiguous { word, .. } if word == "aba"));
}

#[test]
fn a_grade_says_whether_it_was_a_test() {
    let grader = Grader::new(machine(BALANCED), Settings::default()).unwrap();
    let tested = grader.judge(&machine(BALANCED_AGAIN));
    assert_eq!(tested.verdict, Verdict::Correct);
    assert!(tested.message.ends_with("this was a test, not a proof"), "{}", tested.message);
    assert!(grader.judge(&machine(&BALANCED.replace('S', "T"))).message.contains("exactly"));
    for (wrong, word, should_accept) in [(NESTED, "ba", true), ("re:(..)*", "aa", false)] {
        let grade = grader.judge(&machine(&wrong.replace('.', "[ab]")));
        assert_eq!(
            (grade.witness.as_deref(), grade.should_accept),
            (Some(word), Some(should_accept))
        );
    }
    let grader = Grader::new(machine("re:a*b*"), Settings::default()).unwrap();
    assert_eq!(grader.judge(&machine(NESTED)).witness.as_deref(), Some("a"));
    assert_eq!(grader.judge(&machine("S -> a S | S b | ε")).verdict, Verdict::Correct);
}

#[test]
fn the_commands_exit_with_3_when_a_test_finds_nothing() {
    let folder = Folder::new();
    folder.write("one.mc", format!("grammar g\n{BALANCED}"));
    folder.write("two.mc", format!("grammar g\n{BALANCED_AGAIN}"));
    let reply = folder.run("equal --json --max-states 400000 one.mc two.mc");
    assert_eq!((reply.status, reply.json()["holds"].is_null()), (3, true));
    assert!(reply.json()["checked_up_to"].as_u64() >= Some(14));
    let reply = folder.run("ambiguous --json one.mc");
    assert_eq!((reply.status, reply.json()["witness"].as_str()), (0, Some("abab")));
}
