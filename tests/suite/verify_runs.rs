//! The verifier against checked runs: the start's condition, unset data and random conditions.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use matrix_code::code::{GoalKind, Solver, Status, Stop, Value, Verdict, Verification, Verifier};
use matrix_code::{Budget, Outcome, Program};

use crate::random::pick;
use crate::support::{Case, property};

fn verify(body: &str, solver: Solver) -> Verification {
    let program = format!("code f(int n, out int r)\n{body}").parse().unwrap();
    Verifier::new().with_solver(solver).verify(&program).unwrap()
}

fn reasons(report: &Verification) -> String {
    report
        .goals
        .iter()
        .filter_map(|goal| goal.counterexample.as_ref())
        .map(|found| &found.reason)
        .join("\n")
}

#[test]
fn the_start_cannot_assume_anything_of_unset_data() {
    for body in [
        "S: r == n\nH: r == n\nS -> H: true",
        "int a[1]\nS: a[0] == 0\nS -> H: true",
        "int a[1]\ndef bool zero(int x[]) = x[0] == 0\nS: zero(a)\nS -> H: true",
        "bool b\nS: b || n > 0\nS -> H: true",
        "int t\nalways: t == 0\nS -> H: true",
        "S: H\nH: r == n\nS -> S: false\nS -> H: true",
    ] {
        let report = verify(body, Solver::None);
        assert!(
            report.verdict == Verdict::Refuted && reasons(&report).contains("nothing has set"),
            "{body}"
        );
    }
}

#[test]
fn a_run_that_reads_unset_data_refutes() {
    for body in [
        "int a[2]\nS -> H: a[0] = 1; r = a[1]",
        "int t\nS -> A: n > 0; t = 1\nS -> A: n <= 0\nA -> H: r = t",
        "S -> H: r++",
        "int t, u = t\nS -> H: true",
        "int t\nrel set() = t = 1; false\nS -> H: !set(); r = t",
        "int t\nrel high() = t > 0\nS -> H: !high()",
        "int t\nrel keep(out int x) = true\nS -> H: keep(t); r = t",
        "int t\nS -> H: true\nS -> H: r = t",
    ] {
        let report = verify(body, Solver::None);
        assert!(
            report.verdict == Verdict::Refuted && reasons(&report).contains("while it is unset"),
            "{body}"
        );
    }
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn solvers_settle_the_start_and_unset_data() {
    let fill = "int a[n], i = 0\nA: S && 0 <= i <= n\ndecreases: n - i\nS: n > 0\nS -> A: true\n";
    let cases = [
        ("int i = 1\nS: i == 0\nS -> H: true", Verdict::Refuted),
        ("S: false\nS -> H: true", Verdict::Refuted),
        ("S: n > 9223372036854775807\nS -> H: true", Verdict::Refuted),
        ("int a[n]\nS: n < 0\nS -> H: true", Verdict::Refuted),
        ("S: n * 3 == 370371\nS -> H: true", Verdict::Total),
        ("int i = n - 1, a[n]\nS: i > 0 && len(a) > 2\nH: n > 2\nS -> H: true", Verdict::Total),
        ("int k = 0, a[2]\nS: forall 0 <= x < k: a[x] > 0\nS -> H: true", Verdict::Total),
        ("int t\nS -> A: n > 0; t = 1\nS -> A: n <= 0\nA -> H: r = n > 0 ? t : 0", Verdict::Total),
        ("int t\nS: n > 0\nS -> A: n > 0; t = 1\nS -> A: n <= 0\nA -> H: r = t", Verdict::Total),
        (
            "int t\nS -> A: 3*n != 370371; t = 1\nS -> A: 3*n == 370371\nA -> H: r = t",
            Verdict::Refuted,
        ),
        ("int a[2]\nS -> H: a[0] = 1; a[a[0]] = 0; r = a[1]", Verdict::Total),
        ("int a[2]\nS -> H: a[0] = 0; a[3*n == 370371 ? 1 : 0] += 1", Verdict::Refuted),
        (
            &format!(
                "{fill}A -> A: i < n; a[i] = i < 2 ? 1 : a[i-1] + a[i-2]; i++\nA -> H: i == n; r = a[n-1]"
            ),
            Verdict::Total,
        ),
        (
            &format!("{fill}A -> A: i < n; a[n-1-i] = 0; i++\nA -> H: i == n; r = a[n/2]"),
            Verdict::Total,
        ),
        (
            &format!("{fill}A -> A: i < n; r = i == 0 ? 0 : r + i; i++\nA -> H: i == n; r++"),
            Verdict::Total,
        ),
        (
            &format!(
                "{fill}A -> A: i < n; a[i == 100 ? 0 : i] = 0; i++\nA -> H: i == n; r = a[n-1]"
            ),
            Verdict::Refuted,
        ),
    ];
    for (solver, (body, verdict)) in iproduct!([Solver::Z3, Solver::Cvc5], cases) {
        assert_eq!(verify(body, solver).verdict, verdict, "{body} with {solver:?}");
    }
}

#[test]
#[ignore = "needs z3"]
fn a_read_that_is_neither_proved_nor_refuted_is_left_open() {
    let body = "int t, i = 0\ndecreases: n - i\nS -> A: true\nA -> A: i < n; i++\n\
                A -> H: i >= n; r = i / 1000000 > 1000000 ? t : 0";
    let report = verify(body, Solver::Z3);
    let open = report.goals.iter().filter(|goal| goal.status != Status::Proved);
    assert_eq!(
        open.map(|goal| (goal.kind, goal.name.as_deref())).collect_vec(),
        [(GoalKind::Unset, Some("t"))]
    );
    assert!(report.verdict == Verdict::Unknown && report.advice.unwrap().contains("unset"));
}

#[test]
fn a_number_is_a_state_only_where_a_truth_value_is_needed() {
    for (condition, holds_for) in [
        ("r == n + 1", [true, true]),
        ("1 == r - n", [true, true]),
        ("1 && r > 1", [false, true]),
        ("!(1)", [true, false]),
        ("1 ==> false", [true, false]),
        ("1 == (r > 1)", [true, true]),
        ("r > 1 ? 1 : false", [false, true]),
        ("(1 ? 1 : 2) == 1", [false, true]),
        ("\"1\"", [false, true]),
    ] {
        let text = format!("code f(int n, out int r)\n1: n > 0\nH: {condition}\nS -> H: r = n + 1");
        let program = text.parse::<Program>().unwrap().with_checks();
        let holds = |n| {
            program
                .run(program.inputs([("n", Value::Int(n))]).unwrap(), Budget::default())
                .run
                .is_success()
        };
        assert_eq!([0, 1].map(holds), holds_for, "{condition}");
    }
}

fn condition(rng: &mut Rng) -> String {
    let atoms = [
        "n >= 0",
        "n > 0",
        "n < 2",
        "x >= old(x)",
        "x == old(x)",
        "i == 0",
        "0 <= i <= 2",
        "i <= n",
        "r == n",
        "r >= 0",
        "t == 1",
        "t == r",
        "b",
        "a[0] == 1",
        "o[0] == r",
        "forall 0 <= k < i: a[k] == 1",
        "ones(a, i)",
        "n / i == 0",
    ];
    match rng.u8(..8) {
        0..4 => "true".into(),
        4 | 5 => pick(rng, &atoms).into(),
        _ => format!(
            "({}) {} ({})",
            pick(rng, &atoms),
            pick(rng, &["&&", "||", "==>"]),
            pick(rng, &atoms)
        ),
    }
}

fn statements(rng: &mut Rng) -> String {
    let all = [
        "t = 1",
        "t = 1; r = t",
        "r = n",
        "r = t",
        "r++",
        "x++",
        "b = n > 0",
        "a[0] = 1",
        "a[0] = 1; a[1] = 1",
        "o[0] = n",
        "r = a[0]",
        "r = a[1]",
        "r = o[0]",
        "r = n > 0 ? t : 0",
        "r = i > 0 ? a[0] : 0",
        "get(r)",
        "!never()",
        "b || true",
        "true",
    ];
    (0..rng.usize(1..3)).map(|_| pick(rng, &all)).join("; ")
}

/// Its columns are mostly complete and its loop ends, so the verdict turns on conditions and reads.
fn program(rng: &mut Rng) -> String {
    let mut text = format!(
        "code random(int n, inout int x, out int r, out int o[1])
int i = {}, t{}, a[2]
bool b{}
def bool ones(int v[], int m) = forall 0 <= k < m: v[k] == 1
rel get(out int y) = y = n > 1 ? t : 1
rel never() = t = 2; a[1] = 2; false
decreases: 2 - i
",
        pick(rng, &["0", "0", "0", "1"]),
        pick(rng, &["", " = 1"]),
        pick(rng, &["", " = true"]),
    );
    for state in ["S", "A", "B", "H"] {
        text += &format!("{state}: {}\n", condition(rng));
    }
    text += &format!(
        "always: {}\n",
        pick(rng, &["0 <= i", "0 <= i", "0 <= i <= 2", "0 <= i && t == 1"])
    );
    let test = pick(rng, &["n > 0", "x == n", "n != 2"]);
    let looped = format!(
        "B -> {}: i < 2; {}",
        pick(rng, &["A", "B", "B", "S"]),
        pick(rng, &["a[i++] = 1", "i++"])
    );
    for cell in [
        &format!("S -> A: {test}"),
        &format!("S -> A: !({test})"),
        "A -> B: true",
        &looped,
        "B -> H: i >= 2",
    ] {
        let more = if rng.bool() { statements(rng) } else { "true".into() };
        text += &format!("{cell}; {more}\n");
    }
    text
}

#[test]
#[ignore = "needs z3"]
fn a_total_program_runs_to_its_end_from_each_small_valid_input() {
    static COUNTS: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    let count = |at: usize| COUNTS[at].load(Ordering::Relaxed);
    property(40, |Case(mut rng)| {
        // Most programs are wrong at a glance, so take one that runs well from one input. Now and
        // then, take one that refuses it.
        let may_refuse = rng.u8(..8) == 0;
        let (text, program) = std::iter::repeat_with(|| program(&mut rng))
            .map(|text| (text.clone(), text.parse::<Program>().unwrap().with_checks()))
            .find(|(_, program)| {
                let run = program
                    .run(program.parse_inputs(&["n=1", "x=0"]).unwrap(), Budget::default())
                    .run;
                run.is_success() || may_refuse && run.steps == 0
            })
            .unwrap();
        let verifier = Verifier::new().with_solver(Solver::Z3).with_timeout(Duration::from_secs(2));
        let verdict = verifier.verify(&program).unwrap().verdict;
        COUNTS[0].fetch_add(1, Ordering::Relaxed);
        if !matches!(verdict, Verdict::Total | Verdict::Partial) {
            return;
        }
        COUNTS[if verdict == Verdict::Total { 1 } else { 2 }].fetch_add(1, Ordering::Relaxed);
        let mut has_valid_input = false;
        for (n, x) in iproduct!(-3..5, -3..5) {
            let data = program.inputs([("n", Value::Int(n)), ("x", Value::Int(x))]).unwrap();
            for execution in program.computations(data, Budget::default()) {
                if matches!(&execution.stop, Some(Stop::Broken { cell, .. }) if cell == "the start")
                {
                    continue;
                }
                has_valid_input = true;
                let outcome = execution.run.outcome;
                assert!(
                    outcome == Outcome::Success
                        || verdict == Verdict::Partial && outcome != Outcome::Fault,
                    "{text}\nn={n} x={x}: {:?}",
                    execution.stop
                );
            }
        }
        assert!(has_valid_input || text.contains("n / i"), "{text}");
    });
    println!("{} programs: {} total, {} partial", count(0), count(1), count(2));
    assert!(count(1) > 0, "no program put the property to the test");
}
