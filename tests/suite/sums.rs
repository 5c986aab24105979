//! `sum`, `count`, `permutation` and `<==>`: their reading, their values and their proofs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use matrix_code::code::{Solver, Verdict, Verifier};
use matrix_code::{Budget, Program};

use crate::random::pick;
use crate::support::{Case, property};

/// Programs that are right, each with a slip that makes it wrong.
fn programs() -> impl Iterator<Item = (&'static str, String)> {
    include_str!("sums.txt").split("\n\n").map(|entry| {
        let (text, slip) = entry.trim().split_once("// slip: ").unwrap();
        let (right, wrong) = slip.split_once(" => ").unwrap();
        (text, text.replace(right, wrong))
    })
}

fn verdict(text: &str, verifier: Verifier) -> Verdict {
    verifier.verify(&text.parse().unwrap()).unwrap().verdict
}

fn runs_well(text: &str, inputs: &[&str]) -> bool {
    let program = text.parse::<Program>().unwrap().with_checks();
    program.run(program.parse_inputs(inputs).unwrap(), Budget::default()).run.is_success()
}

#[test]
fn they_have_their_values() {
    for claim in [
        "6 == sum 0 <= i < len(a): a[i]",
        "(sum 1 <= i <= 4: i*i) == 30 && (count -2 < i < 0: i < 0) == 1 && (sum (1) <= i < 3: i) == 3",
        "(sum 2 <= i < 2: 1) == 0 && (sum 3 <= i < 1: 1) == 0 && (count 3 <= i < 1: true) == 0",
        "2 == sum 0 <= i < 3: count i < j < 3: a[i] > a[j]",
        "permutation(a, b) && !permutation(a, c) && !permutation(c, d) && !permutation(d, e)",
        "(false <==> false) && !(true ⇔ false) && !(false ==> true <==> false)",
        "sum == 6 && sum - 1 == 5 && sum == sum 0 <= i < 3: a[i]",
        "count(1) == 2 && count(1) == count 0 <= i < 3: a[i] > 1",
    ] {
        let text = |claim: &str| {
            format!(
                "code f(int a[], int b[], int c[], int d[], int e[], int sum)\n\
                 def int count(int x) = x + 1\nH: {claim}\nS -> H: true"
            )
        };
        let inputs = ["a=[3,1,2]", "b=[1,2,3]", "c=[1,2,2]", "d=[1,1,2]", "e=[1,2]", "sum=6"];
        assert!(runs_well(&text(claim), &inputs), "{claim}");
        assert!(!runs_well(&text(&format!("!({claim})")), &inputs), "{claim}");
    }
}

#[test]
fn they_are_printed_as_they_are_written() {
    for claim in
        ["(sum 0 < i <= n: count 0 <= j < i: a[j] > 0) < 0", "n > 0 <==> !permutation(a, a)"]
    {
        let text = format!("code f(int a[], int n)\nH: {claim}\nS -> H: true");
        let report = Verifier::new().with_solver(Solver::None).verify(&text.parse().unwrap());
        let found = report.unwrap().goals.into_iter().find_map(|goal| goal.counterexample);
        assert_eq!(found.unwrap().reason, format!("this is false: {claim}"));
    }
}

#[test]
fn mistakes_are_explained() {
    for (line, message) in [
        ("H: forall i: a[i] > 0", "this `forall` has no bounds"),
        ("H: exists int i :: a[i] < 0", "this `exists` has no bounds"),
        ("H: n == sum i: a[i]", "this `sum` has no bounds"),
        ("H: forall i < n: a[i] > 0", "needs both its bounds"),
        ("H: forall n > i >= 0: a[i] > 0", "the lower one first"),
        ("H: forall 0 <= i < m: a[i] > 0", "unknown name `m`"),
        ("H: sum 0 <= i < n: a[i] == n", "so bracket it"),
        ("H: n == sum 0 <= i < n: a[i] && n > 0", "so bracket it"),
        ("H: permutation(a)", "two arrays"),
        ("H: permutation(a, n)", "expected an array"),
        ("H: true <==> true <==> true", "does not chain"),
        ("S -> A: n == count 0 <= i < n: true", "belongs in a condition"),
        ("S -> A: permutation(a, a)", "belongs in a condition"),
        ("S -> A: true <==> true", "belongs in a condition"),
    ] {
        let text = format!("code f(int a[], int n)\n{line}\nS -> H: true");
        let error = format!("{:?}", text.parse::<Program>().unwrap_err());
        assert!(error.contains(message), "{line}: {error}");
    }
}

#[test]
fn each_slip_is_refuted() {
    for (_, wrong) in programs() {
        let found = verdict(&wrong, Verifier::new().with_solver(Solver::None));
        assert_eq!(found, Verdict::Refuted, "{wrong}");
    }
}

#[test]
#[ignore = "needs z3"]
fn each_program_is_proved() {
    for (text, _) in programs() {
        assert_eq!(
            verdict(text, Verifier::new().with_solver(Solver::Z3)),
            Verdict::Total,
            "{text}"
        );
    }
}

/// A sum or a count within `0..3`, which may mention `outer`.
fn total(rng: &mut Rng, outer: &str) -> String {
    let (own, array) = (if outer == "x" { "y" } else { "x" }, pick(rng, &["a", "a", "old(a)"]));
    let (low, high) = (pick(rng, &["0", "0", "1", outer]), pick(rng, &["3", "len(a)", "1", outer]));
    let term = match rng.u8(..6) {
        0 if own == "x" => format!("({})", total(rng, own)),
        1 => format!("{array}[2 - {own}] - a[{own}]"),
        2 => format!("2 * {own} + {array}[{outer}]"),
        _ => format!("{array}[{own}]"),
    };
    let range = format!("{low} <= {own} < {high}");
    match rng.bool() {
        true => format!("sum {range}: {term}"),
        false => format!("count {range}: {term} {} {outer}", pick(rng, &["==", "<", ">="])),
    }
}

/// The one valid input is out of testing's reach, so the verdict is the solver's.
#[test]
#[ignore = "needs z3"]
fn a_proof_agrees_with_the_checked_run() {
    static PROVED: AtomicUsize = AtomicUsize::new(0);
    property(16, |Case(mut rng)| {
        let ([x, y, z], n) = ([(); 3].map(|()| rng.i32(-1..3)), rng.i32(0..3));
        let steps = ["a[0], a[n] = a[n], a[0]", "a[n]++", "a[1] = a[2]", "a[2] = n", "true"];
        let steps = [(); 2].map(|()| pick(&mut rng, &steps)).join("; ");
        let (left, right) = (total(&mut rng, "n"), total(&mut rng, "n"));
        let claim = match rng.u8(..4) {
            0 => "permutation(a, old(a))".into(),
            1 => format!("permutation(old(a), a) <==> ({left}) == ({right})"),
            _ => format!("({left}) {} ({right})", pick(&mut rng, &["==", "<", "<="])),
        };
        let mut texts = [claim.clone(), format!("!({claim})")].map(|claim| {
            format!(
                "code f(inout int a[], int n, int key)\nH: {claim}\nS -> H: {steps}\n\
                 S: 3*key == 370371 && n == {n} && len(a) == 3 && a[0] == {x} && a[1] == {y} && a[2] == {z}"
            )
        });
        let (a, n) = (format!("a=[{x},{y},{z}]"), format!("n={n}"));
        texts.sort_by_key(|text| runs_well(text, &[&a, &n, "key=123457"]));
        let verifier = Verifier::new().with_solver(Solver::Z3).with_timeout(Duration::from_secs(1));
        let [wrong, right] = texts.each_ref().map(|text| verdict(text, verifier.clone()));
        assert!(matches!(wrong, Verdict::Refuted | Verdict::Unknown), "{}", texts[0]);
        assert_ne!(right, Verdict::Refuted, "{}", texts[1]);
        PROVED.fetch_add((right == Verdict::Total).into(), Ordering::Relaxed);
    });
    println!("{PROVED:?} true claims were proved");
    assert!(PROVED.load(Ordering::Relaxed) > 0, "no claim put the property to the test");
}
