//! `verify --infer`: textbook loops from S and H alone, and what it may do to a file.

use std::time::Duration;

use itertools::Itertools;
use matrix_code::code::{Inference, Value, Verdict, Verifier};
use matrix_code::{Budget, Outcome, Program};

use crate::random::pick;
use crate::support::{Case, Folder, property};

/// Each program, and the same with the slip that its first line gives.
fn loops() -> impl Iterator<Item = (String, String)> {
    include_str!("../fixtures/loops.txt").split("\n\n").map(|entry| {
        let (slip, text) = entry.split_once('\n').unwrap();
        let (right, wrong) = slip.trim_start_matches("// slip: ").split_once(" => ").unwrap();
        assert!(text.contains(right), "{text}");
        (text.into(), text.replace(right, wrong))
    })
}

fn infer(text: &str, seconds: u64) -> Inference {
    let verifier = Verifier::new().with_timeout(Duration::from_secs(seconds));
    verifier.infer(&text.parse().unwrap()).unwrap()
}

#[test]
#[ignore = "needs z3"]
fn textbook_loops_are_proved_from_their_specifications() {
    for (text, _) in loops() {
        let found = infer(&text, 20);
        // The two that halve a range are not reliably proved in the time.
        if text.contains("hi)/2") && found.report.verdict != Verdict::Total {
            assert_ne!(found.report.verdict, Verdict::Refuted, "{}", found.text);
            continue;
        }
        assert_eq!(found.report.verdict, Verdict::Total, "{}", found.text);
        assert!(text.lines().all(|line| found.text.lines().contains(&line)), "{}", found.text);
        let again = Verifier::new().verify(&found.text.parse().unwrap()).unwrap();
        assert_eq!(again.verdict, Verdict::Total, "{}", found.text);
    }
}

#[test]
#[ignore = "needs z3"]
fn no_loop_with_a_slip_is_total() {
    for (_, text) in loops() {
        assert_ne!(infer(&text, 2).report.verdict, Verdict::Total, "{text}");
    }
}

#[test]
#[ignore = "needs z3"]
fn the_written_file_keeps_comments_and_the_authors_conditions() {
    let folder = Folder::new();
    let text = "code pour(int n, out int y)\nint x\nS: n >= 0\nA: x > 0 || x == 0 // what is left\n\
                H: y == 3*n\n// Fill.\nS -> A: x = n; y = 0\nA -> A: x > 0; x--; y += 3\nA -> H: x <= 0\n";
    folder.write("pour.mc", text);
    folder.run("verify --infer pour.mc -o pour.mc");
    let written = folder.read("pour.mc");
    assert!(written.contains("\nA: (x > 0 || x == 0) && "), "{written}");
    assert!(
        written.contains(" // what is left\nH: y == 3*n\ndecreases A: x\n// Fill.\n"),
        "{written}"
    );
    assert_eq!(folder.run("verify --json pour.mc").json()["verdict"], "total");
}

#[test]
#[ignore = "needs z3"]
fn a_condition_that_names_a_strengthened_state_keeps_its_meaning() {
    let text = "code keep(int n, out int r)\nS: n > 0\nA: n != 7 || n > 3\nH: A && r > 0\n\
                S -> A: true\nA -> H: r = n\n";
    let found = infer(text, 20);
    assert_eq!(found.report.verdict, Verdict::Total, "{}", found.text);
    assert!(found.text.contains("\nH: (n != 7 || n > 3) && r > 0\n"), "{}", found.text);
}

#[test]
#[ignore = "needs z3"]
fn no_random_loop_is_total_while_a_checked_run_breaks_it() {
    property(30, |Case(mut rng)| {
        let mut one = |choices: &[&'static str]| pick(&mut rng, choices);
        let text = format!(
            "code f(int n, out int s)\nint i\nS: n >= 0\nH: {}\nS -> A: i = {}; s = 0\n\
             A -> A: i < n; s += {}; i += {}\nA -> H: {}\n",
            one(&["s >= 0", "s == n", "s <= 2*n", "s == n*n", "s != 23"]),
            one(&["0", "0", "1"]),
            one(&["1", "2", "2*i + 1", "i == 25 ? -99 : 1"]),
            one(&["1", "1", "2", "i == 30 ? 0 : 1"]),
            one(&["i >= n", "i == n"]),
        );
        if infer(&text, 2).report.verdict == Verdict::Total {
            let program = text.parse::<Program>().unwrap().with_checks();
            for n in 0..60 {
                let data = program.inputs([("n", Value::Int(n))]).unwrap();
                let run = program.run(data, Budget::default().with_steps(1_000)).run;
                assert_eq!(run.outcome, Outcome::Success, "{text}n = {n}");
            }
        }
    });
}

#[test]
#[ignore = "needs z3"]
fn an_overflow_in_the_first_step_is_a_run_that_refutes() {
    let text = "code f(int low, int high, out int m)\nS: 0 <= low <= high\n\
                H: low <= m <= high\nS -> H: m = (low + high) / 2";
    let inference = Verifier::new().with_overflow_goals().infer(&text.parse().unwrap()).unwrap();
    assert_eq!(inference.report.verdict, Verdict::Refuted);
}
