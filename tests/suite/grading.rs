//! `grade` on Turing machines, and what it says of a machine with a choice.

use itertools::Itertools;
use matrix_code::grade::{Grade, Grader, Settings, Verdict};
use matrix_code::{AnyMachine, Budget, Turing};

use crate::support::{Folder, in_project, words};

fn textbook(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("tests/suite/textbook/{name}.mc"))).unwrap()
}

/// Rules with `;` between them.
fn tm(rules: &str) -> String {
    format!("tm machine\nstart s\nfinal yes\n{}\n", rules.replace(';', "\n"))
}

/// A machine for a finite language.
fn only(accepted: &[impl AsRef<str>]) -> String {
    let rules = accepted.iter().map(AsRef::as_ref).flat_map(|word| {
        let step = move |(at, c)| format!("s{} {c} s{} {c} R", &word[..at], &word[..=at]);
        word.char_indices().map(step).chain([format!("s{word} _ yes _ R")])
    });
    tm(&rules.unique().join(";"))
}

fn machine(text: &str) -> AnyMachine {
    matrix_code::formats::Reader::new().text("m", text).unwrap().machine
}

fn grader(reference: &str) -> Grader {
    Grader::new(machine(reference), Settings::default()).unwrap()
}

fn mark(reference: &str, submission: &str) -> Grade {
    grader(reference).judge(&machine(submission))
}

fn accepts(turing: &Turing, word: &str) -> bool {
    turing.run(word, Budget::default().with_steps(2_000)).is_success()
}

#[test]
fn thin_languages_are_tested_on_long_words() {
    let abc = |n| ["a", "b", "c"].map(|symbol| symbol.repeat(n)).concat();
    let powers = |n: usize| "a".repeat(1 << n);
    for (name, short, witness) in [
        ("abc", (0..10).map(abc).collect_vec(), abc(10)),
        ("powers", (0..6).map(powers).collect_vec(), powers(6)),
    ] {
        assert_eq!(mark(&textbook(name), &only(&short)).witness, Some(witness));
    }
    for name in ["palindromes", "squares", "guess"] {
        let reference = textbook(name);
        let grade = mark(&reference, &reference);
        let longest = grade.message.split("up to length ").nth(1).unwrap().split(')').next();
        assert!(longest.unwrap().parse::<usize>().unwrap() >= 40, "{grade:?}");
        assert_eq!((grade.verdict, grade.warnings.len()), (Verdict::Correct, 0));
    }
}

#[test]
fn one_long_word_is_found_in_either_machine() {
    let long = "abbabaabbaababba".repeat(4);
    let (without, with) = (only(&["ab"]), only(&["ab", &long]));
    assert_eq!(mark(&without, &with).witness.as_ref(), Some(&long));
    assert_eq!(mark(&with, &without).witness.as_ref(), Some(&long));
}

#[test]
fn no_mutant_that_differs_gets_full_marks() {
    let reference = textbook("palindromes");
    let (grader, right) = (grader(&reference), reference.parse().unwrap());
    let (inputs, mut caught) = (words("ab", 6), 0);
    for rule in reference.lines().skip(4) {
        for (field, value) in [(2, "s"), (2, "yes"), (2, "no"), (3, "a"), (3, "_"), (4, "d")] {
            let mut fields = rule.split(' ').collect_vec();
            fields[field] = value;
            let mutant: Turing = reference
                .replace(&format!("\n{rule}"), &format!("\n{}", fields.join(" ")))
                .parse()
                .unwrap();
            if inputs.iter().any(|word| accepts(&right, word) != accepts(&mutant, word)) {
                assert_ne!(grader.judge(&mutant.into()).verdict, Verdict::Correct, "{fields:?}");
                caught += 1;
            }
        }
    }
    assert!(caught > 40, "{caught}");
}

#[test]
fn a_test_that_accepts_nothing_decides_nothing() {
    let nothing = tm("s a s a R");
    assert_eq!(mark(&nothing, &nothing).verdict, Verdict::Undecided);
    assert_eq!(mark(&nothing, &only(&["aaa"])).verdict, Verdict::Wrong);
    assert!(mark(&only(&["ab", "b"]), &only(&["b", "ab"])).message.contains("(2 accepted"));
}

#[test]
fn a_run_that_does_not_halt_is_neither_yes_nor_no() {
    let (decider, recognizer) = (tm("s a yes a R;s b no b R"), tm("s a yes a R;s b s b d"));
    assert_eq!(mark(&decider, &recognizer).verdict, Verdict::Undecided);
    let grader = grader(&recognizer);
    let verdict = |text: &str| grader.judge(&machine(text)).verdict;
    assert_eq!([verdict(&decider), verdict(&recognizer)], [Verdict::Correct; 2]);
    assert_eq!(verdict(&tm("s a yes a R;s b yes b R")), Verdict::Undecided);
}

#[test]
fn symbols_are_guessed_and_strange_ones_are_mentioned() {
    assert_eq!(mark(&tm("s other s same R;s _ yes _ R"), &only(&[""])).verdict, Verdict::Wrong);
    assert_eq!(mark(&only(&[""]), &only(&["", "01"])).witness.as_deref(), Some("01"));
    let contains_a = tm("s a yes a R;s _ no _ R;s other s same R");
    assert_eq!(mark(&contains_a, &tm("s a yes a R")).witness.as_deref(), Some("ba"));
    let grade = mark(&only(&["ab"]), &only(&["ab", "abc"]));
    assert_eq!(grade.verdict, Verdict::Correct);
    assert!(grade.warnings[0].contains("accepts \"abc\""), "{grade:?}");
    // It writes `#`, which is an input symbol all the same.
    let grade = mark(&tm("s a t # R;t # yes # R"), &tm("s a no a R"));
    assert_eq!(grade.witness.as_deref(), Some("a#"));
}

#[test]
fn tapes_that_do_not_count_are_mentioned() {
    let (keeps, erases) = (tm("s a yes a R"), tm("s a yes _ R"));
    assert!(mark(&keeps, &erases).message.contains("--tapes"));
    assert!(!mark(&keeps, &keeps).message.contains("--tapes"));
}

#[test]
fn a_turing_machine_is_only_compared_with_another() {
    let even = tm("s a t a R;t a s a R;s _ yes _ R");
    for (reference, submission) in [(&*even, "re:(aa)*"), ("re:(aa)*", &even)] {
        assert_eq!(mark(reference, submission).verdict, Verdict::Wrong);
    }
}

#[test]
fn what_is_not_deterministic_is_named() {
    let folder = Folder::new();
    for (text, reason) in [
        ("book:ab", "an expression"),
        ("re:ab", "an expression"),
        ("fsm expression\nS -> A: a\nA -> H: b", "exactly"),
        ("fsm m\nS -> A: a\nS -> B: a\nA -> H: b", "on \"a\", state S can go to A or to B"),
        ("fsm m\nS -> H: \"ab\"", "state S has a label that is more than one symbol"),
        ("fsm m\nS -> A: a\nA -> B: ε\nB -> H: b", "state A has a move on ε"),
        ("fsm m\nstart p q\nfinal r\np -> t: a\nt -> r: b", "it can start in p or q"),
        (&tm("s a yes a R;s a no b L"), "state s has a choice of `a -> "),
    ] {
        folder.write("answer", text);
        let out = folder.run("grade --deterministic re:ab answer").out;
        assert!(out.contains(reason), "{out}");
    }
}
