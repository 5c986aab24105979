//! The verifier: its verdicts, its counterexamples, and above all its soundness.

use std::time::Duration;

use itertools::Itertools;
use matrix_code::code::{GoalKind, Solver, Status, Stop, Value, Verdict, Verification, Verifier};
use matrix_code::{Budget, Outcome, Program};

use crate::random::pick;
use crate::support::{Case, Folder, Reply, in_project, property};

fn text_of(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("examples/machines/{name}.mc"))).unwrap()
}

fn verify(text: &str, solver: Solver) -> Verification {
    Verifier::new().with_solver(solver).verify(&text.parse().unwrap()).unwrap()
}

fn refuted(report: &Verification) -> Vec<String> {
    let goals = report
        .goals
        .iter()
        .filter(|goal| goal.status == Status::Refuted && goal.counterexample.is_some());
    goals
        .map(|goal| {
            format!(
                "{} {}{}",
                goal.kind.name(),
                goal.from.as_deref().unwrap_or(""),
                goal.to.as_deref().unwrap_or("")
            )
        })
        .collect()
}

#[test]
fn testing_refutes_the_papers_own_conditions_and_other_mistakes() {
    for (name, right, wrong, goal) in [
        ("primes3", "1 < k <= N", "k <= N", "safety AB"),
        ("primes3", " && j > p[k-1]", "", "triple BA"),
        ("gcd", "y != 0; t = x % y", "t = x % y; y != 0", "safety AA"),
        ("gcd", "decreases: y", "decreases: x", "termination AA"),
        ("gcd", "decreases b =", "decreases a =", "definition "),
        ("search", "low = mid + 1", "low = mid", "termination BA"),
        ("countdown", "turns = 0", "turns = 1", "triple SA"),
        ("subset", "always: 0 <=", "always: 0 <", "triple S"),
    ] {
        let report = verify(&text_of(name).replace(right, wrong), Solver::None);
        assert!(
            report.verdict == Verdict::Refuted && refuted(&report).contains(&goal.into()),
            "{wrong}: {:?}",
            refuted(&report)
        );
    }
}

#[test]
fn testing_never_proves_and_names_the_missing_case() {
    for (name, missing) in [
        ("primes0", "true"),
        ("primes1", "k < N"),
        ("primes2", "p[n] * p[n] <= j"),
        ("subset", "i >= len(items) && sum != target"),
    ] {
        let report = verify(&text_of(name), Solver::None);
        assert!(
            report.verdict == Verdict::Unknown
                && report.goals.iter().all(|goal| goal.status != Status::Proved)
        );
        assert_eq!(
            report.incomplete().map(|goal| goal.missing.as_deref().unwrap()).collect_vec(),
            [missing]
        );
    }
}

#[test]
fn a_report_says_what_a_proof_would_take_for_granted() {
    let report = verify("code f(int n)\nint i = 0, a[n]\nS: i == 5\nS -> H: true", Solver::None);
    assert_eq!(report.lengths.as_deref(), Some("len(a) == n"));
    assert!(report.warnings[0].contains("testing found no input"));
}

#[test]
#[ignore = "needs z3"]
fn the_examples_are_proved() {
    for name in [
        "primes3",
        "merge2",
        "emerge",
        "gcd",
        "search",
        "countdown",
        "selection",
        "insertion",
        "distinct",
        "find",
        "ranks",
    ] {
        assert_eq!(verify(&text_of(name), Solver::Z3).verdict, Verdict::Total, "{name}");
    }
    assert_eq!(verify(&text_of("subset"), Solver::Z3).verdict, Verdict::Partial);
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn each_solver_reads_the_language_as_the_interpreter_does() {
    for solver in [Solver::Z3, Solver::Cvc5] {
        for (body, verdict) in [
            ("S: n == -7\nH: y == -31\nS -> H: y = n / 2 * 10 + n % 2", Verdict::Total),
            ("S: n != 0\nH: y == n\nS -> H: y = 100 / n * n + 100 % n + n - 100", Verdict::Total),
            ("H: y != 0\nS -> H: y = 3*n - 370371", Verdict::Refuted),
            ("H: n / 0 == -(-n / 0)\nS -> H: true", Verdict::Refuted),
            ("int i = i + 1\nH: false\nS -> H: true", Verdict::Refuted),
            ("int i = 0\nH: i == 0\nS -> S: n > 0; i = 1\nS -> H: true", Verdict::Refuted),
            (
                "int a[2]\nS -> H: a[0] = 0; a[1] = 0; 0 <= n < 2 && a[n] > 0 || true; y = 0",
                Verdict::Total,
            ),
            ("int a[2]\nrel r() = a[n / 99991 / 3] > 0\nS: n >= 0\nS -> H: !r()", Verdict::Refuted),
            ("decreases: y\nS -> A: y = n\nA -> A: y--", Verdict::Refuted),
            ("S -> A: y = 0\nA -> A: true", Verdict::Partial),
        ] {
            assert_eq!(
                verify(&format!("code f(int n, out int y)\n{body}"), solver).verdict,
                verdict,
                "{body} with {solver:?}"
            );
        }
        let report =
            verify("code f(int n, out int y)\nH: y != 0\nS -> H: y = 3*n - 370371", solver);
        assert_eq!(
            report.goals[0].counterexample.as_ref().unwrap().before[0],
            ("n".into(), Value::Int(123_457))
        );
    }
}

/// The example with one token of one cell changed.
fn mutant(rng: &mut fastrand::Rng, name: &str) -> String {
    let changes = [
        (" < ", " <= "),
        (" <= ", " < "),
        (" > ", " >= "),
        (" == ", " != "),
        (" + ", " - "),
        ("++", "--"),
        ("1", "2"),
        ("0", "1"),
        ("[j", "[i"),
        ("-> A", "-> H"),
        ("; ", "; true || "),
    ];
    let text = text_of(name);
    let cells = text.find("\nS -> ").unwrap();
    let places = changes.iter().flat_map(|&(old, new)| {
        text[cells..].match_indices(old).map(move |(at, _)| (cells + at, old, new))
    });
    let (at, old, new) = pick(rng, &places.collect_vec());
    format!("{}{new}{}", &text[..at], &text[at + old.len()..])
}

#[test]
#[ignore = "needs z3"]
fn no_mutant_is_proved_while_a_checked_run_breaks_it() {
    property(80, |Case(mut rng)| {
        let (name, inputs) = pick(
            &mut rng,
            &[
                ("gcd", "a=# b=#"),
                ("search", "a=[] key=#"),
                ("countdown", "x=#"),
                ("merge2", "left=[] right=[]"),
                ("primes3", "N=#"),
                ("subset", "items=[] target=#"),
                ("selection", "a=[]"),
                ("insertion", "a=[]"),
                ("distinct", "a=[]"),
                ("find", "text=[] pattern=[]"),
                ("ranks", "a=[]"),
            ],
        );
        let text = mutant(&mut rng, name);
        let Ok(program) = text.parse::<Program>() else { return };
        let report = Verifier::new()
            .with_solver(Solver::Z3)
            .with_timeout(Duration::from_millis(500))
            .verify(&program)
            .unwrap();
        let program = program.with_checks();
        for _ in 0..100 {
            let mut array =
                |_| format!("{:?}", (0..rng.usize(..5)).map(|_| rng.i8(0..4)).collect_vec());
            let inputs =
                inputs.split(' ').map(|input| input.replace("[]", &array(()))).collect_vec();
            let inputs = inputs
                .iter()
                .map(|input| input.replace('#', &rng.u8(..9).to_string()))
                .collect_vec();
            for execution in program.computations(
                program.parse_inputs(&inputs).unwrap(),
                Budget::default().with_steps(2_000),
            ) {
                match &execution.stop {
                    Some(Stop::Fault { cause, .. }) if cause.contains("unset") => assert!(
                        !matches!(report.verdict, Verdict::Total | Verdict::Partial),
                        "{text}\n{inputs:?}"
                    ),
                    // The goal of the very cell that broke must not be proved, whatever the verdict.
                    Some(Stop::Broken { cell, .. } | Stop::Fault { cell, .. })
                        if cell != "the start" =>
                    {
                        let kind = if matches!(execution.stop, Some(Stop::Broken { .. })) {
                            GoalKind::Triple
                        } else {
                            GoalKind::Safety
                        };
                        let is_cell = |from: &Option<String>, to: &Option<String>| {
                            from.as_ref()
                                .zip(to.as_ref())
                                .is_some_and(|(f, t)| cell.starts_with(&format!("{f} -> {t}:")))
                        };
                        let goal = report
                            .goals
                            .iter()
                            .find(|goal| goal.kind == kind && is_cell(&goal.from, &goal.to))
                            .unwrap();
                        assert!(
                            goal.status != Status::Proved
                                && !matches!(report.verdict, Verdict::Total | Verdict::Partial),
                            "{text}\n{inputs:?}"
                        );
                    }
                    _ if matches!(execution.run.outcome, Outcome::Failure | Outcome::Limit(_)) => {
                        assert_ne!(report.verdict, Verdict::Total, "{text}\n{inputs:?}")
                    }
                    _ => {}
                }
            }
        }
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_solver_that_hangs_dies_or_lies_proves_nothing_and_leaves_nothing() {
    let folder = Folder::new();
    // It answers the two easy questions, and then does the rest.
    let sane =
        r#"case "$(/bin/cat)" in *"x 2)"*) echo unsat; exit;; *"x 3)"*) echo sat; exit;; esac"#;
    for behaviour in [
        "echo unsat",
        &format!("{sane}; echo unsat; kill -9 $$"),
        &format!("{sane}; echo '(error)'; echo unsat"),
        &format!("{sane}; /bin/sleep 60 & echo $! >> pids; wait"),
    ] {
        // A shell writes the script, so that no thread of this process holds it open when it runs.
        folder.write("script", format!("#!/bin/sh\n{behaviour}\n"));
        Reply::of(
            std::process::Command::new("install").arg(folder.path("script")).arg(folder.path("z3")),
        );
        let reply = Reply::of(
            folder.command("verify --json --timeout 1.5 countdown.mc").env("PATH", folder.path("")),
        );
        assert_eq!((reply.status, &reply.json()["verdict"]), (3, &"unknown".into()), "{behaviour}");
        let hangs = behaviour.contains("sleep");
        assert_eq!(reply.err.contains("raise --timeout"), hangs, "{}", reply.err);
        assert_eq!(
            reply.json()["warnings"].to_string().contains("z3 failed"),
            !hangs,
            "{behaviour}"
        );
    }
    for pid in folder.read("pids").lines() {
        let state = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
        assert!(!state.contains("(sleep) S"), "{state}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn solvers_end_when_the_command_is_interrupted() {
    let folder = Folder::new();
    folder.write("script", "#!/bin/sh\n/bin/sleep 60 & echo $! > pid; kill -INT $PPID; wait\n");
    Reply::of(
        std::process::Command::new("install").arg(folder.path("script")).arg(folder.path("z3")),
    );
    folder.command("verify countdown.mc").env("PATH", folder.path("")).output().unwrap();
    let stat = format!("/proc/{}/stat", folder.read("pid").trim());
    let has_ended = (0..500).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        std::fs::read_to_string(&stat).map_or(true, |state| state.contains(") Z"))
    });
    assert!(has_ended);
}

#[test]
fn testing_stops_when_its_time_is_up() {
    let program: Program = "code f(int n)\nH: n != 7\nS -> H: true".parse().unwrap();
    let verdict = |time| {
        Verifier::new()
            .with_solver(Solver::None)
            .with_timeout(time)
            .verify(&program)
            .unwrap()
            .verdict
    };
    assert_eq!(
        [Duration::ZERO, Duration::from_secs(20)].map(verdict),
        [Verdict::Unknown, Verdict::Refuted]
    );
}
