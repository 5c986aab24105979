//! Solvers that keep running, conditions from Horn clauses, and refutation by real runs.

use std::time::Duration;

use matrix_code::code::{GoalKind, Solver, Verdict, Verifier};
use matrix_code::{Budget, Outcome, Program};

use crate::random::pick;
use crate::support::{Case, Folder, Reply, property};

fn verifier(solver: Solver) -> Verifier {
    Verifier::new().with_solver(solver).with_timeout(Duration::from_secs(8))
}

/// The kind of the goal that a run refutes, and what is said of it.
fn refutation(text: &str, solver: Solver) -> (GoalKind, String) {
    let report = verifier(solver).infer(&text.parse().unwrap()).unwrap().report;
    assert_eq!(report.verdict, Verdict::Refuted, "{text}");
    (report.goals[0].kind, report.goals[0].counterexample.clone().unwrap().reason)
}

#[test]
fn a_refutation_is_a_run_with_its_choices() {
    let text = "code f(out int r)\nH: r != 2\nS -> A: r = 0\nA -> A: r < 2; r += 2\nA -> H: true";
    let lines = [
        "this is false: r != 2",
        "    in this run, from r = ?",
        "      S -> A: r = 0  ⇒  r = 0",
        "      A -> A: r < 2; r += 2 (chosen)  ⇒  r = 2",
        "      A -> H: true  ⇒  r = 2",
    ];
    assert_eq!(refutation(text, Solver::None), (GoalKind::Triple, lines.join("\n")));
}

#[test]
fn a_run_refutes_by_a_fault_or_a_measure_and_a_long_one_is_shown_short() {
    let past = "code f(int a[], out int r)\nS -> A: r = 0\nA -> H: r = a[r]";
    assert_eq!(refutation(past, Solver::None).0, GoalKind::Safety);
    let rises =
        "code f(inout int n)\ndecreases: n\nS -> A: true\nA -> A: n > 0; n++\nA -> H: n <= 0";
    assert_eq!(refutation(rises, Solver::None).0, GoalKind::Termination);
    let long =
        "code f(out int r)\nH: r < 0\nS -> A: r = 0\nA -> A: r < 5000; r++\nA -> H: r >= 5000";
    assert!(refutation(long, Solver::None).1.contains("r++, 5000 times  ⇒  r = 5000"));
}

#[test]
fn no_run_begins_at_an_invalid_input() {
    let text = "code f(int n, out int r)\nS: n > 0\nH: r > 0\nS -> A: true\nA -> H: r = n";
    let report = verifier(Solver::None).infer(&text.parse().unwrap()).unwrap().report;
    assert_eq!(report.verdict, Verdict::Unknown);
}

#[test]
#[ignore = "needs z3"]
fn a_solver_finds_inputs_that_testing_misses() {
    let text = "code f(int n, int a[], out int r)\nS: len(a) > 0\nH: r != 3*41*17\n\
                S -> A: r = 0\nA -> A: r < 3; r++\nA -> H: r >= 3; r *= n";
    assert!(refutation(text, Solver::Z3).1.contains("from n = 697"));
}

#[test]
#[ignore = "needs z3"]
fn a_large_bound_is_no_obstacle() {
    let text = "code f(inout int y, int z)\nint x\nH: z >= y\nS -> A: x = 0\nA -> H: x >= 50000\n\
                A -> A: x < 50000; x++; y = z <= y ? z : y";
    let verdict = verifier(Solver::Z3).infer(&text.parse().unwrap()).unwrap().report.verdict;
    assert!(matches!(verdict, Verdict::Partial | Verdict::Total));
}

#[test]
#[ignore = "needs z3"]
fn a_goal_names_the_lasting_facts_of_the_start_that_it_lacks() {
    let hints = |text: &str| -> Vec<String> {
        let report = verifier(Solver::Z3).verify(&text.parse().unwrap()).unwrap();
        report.goals.into_iter().filter_map(|goal| goal.hint).collect()
    };
    let text =
        "code f(inout int n, int m)\nS: m > 0 && n > 0\nH: n > 0\nS -> A: true\nA -> H: true";
    let [hint] = &hints(text)[..] else { panic!("one goal fails") };
    assert!(hint.starts_with("it holds given n > 0, which S says"), "{hint}");
    assert!(hints(&text.replace("S -> A: true", "S -> A: n--")).is_empty());
}

#[test]
#[ignore = "needs z3"]
fn what_is_inferred_of_a_random_loop_agrees_with_its_runs() {
    property(12, |Case(mut rng)| {
        let mut one = |options: &[&'static str]| pick(&mut rng, options);
        let text = format!(
            "code f(int n, out int x, out int y)\nS: 0 <= n <= 6\nH: {}\nS -> A: x = 0; y = {}\n\
             A -> A: x < n; x++; y += {}\nA -> A: x < n; x += {}; y++\nA -> H: x >= n",
            one(&["y <= 2*n", "x == n", "y >= x", "y != 7", "x <= n + 1", "y % 2 == x % 2"]),
            one(&["0", "1", "n"]),
            one(&["1", "2", "-1"]),
            one(&["1", "2"]),
        );
        let program: Program = text.parse().unwrap();
        let verdict = verifier(Solver::Z3).infer(&program).unwrap().report.verdict;
        let program = program.with_checks();
        let breaks = (0..=6).any(|n| {
            let data = program.parse_inputs(&[format!("n={n}")]).unwrap();
            let mut runs = program.computations(data, Budget::default());
            runs.any(|execution| execution.run.outcome == Outcome::Fault)
        });
        assert_eq!(verdict == Verdict::Refuted, breaks, "{text}");
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_running_solver_that_dies_stalls_or_speaks_out_of_turn_proves_nothing() {
    let folder = Folder::new();
    for (behaviour, has_failed) in [
        ("echo unsat; kill -9 $$", true),
        ("echo unsat; echo unsat", true),
        ("echo unsat; echo 'end 0'", true),
        ("echo unsat; /bin/sleep 60", false),
    ] {
        // It answers the two easy questions, and misbehaves on the others.
        let script = format!(
            r#"#!/bin/sh
while read -r line; do case "$line" in
  *"x 2)"*) answer=unsat;;
  *"x 3)"*) answer=sat;;
  "(check-sat)") if [ "$answer" ]; then echo $answer; answer=; else {behaviour}; fi;;
  "(echo "*) line=${{line#* }}; echo "${{line%)}}";;
esac; done
"#
        );
        folder.write("script", script);
        Reply::of(
            std::process::Command::new("install").arg(folder.path("script")).arg(folder.path("z3")),
        );
        let reply = Reply::of(
            folder.command("verify --json --timeout 1 countdown.mc").env("PATH", folder.path("")),
        );
        assert_eq!(reply.json()["verdict"], "unknown", "{behaviour}");
        assert_eq!(reply.json()["warnings"].to_string().contains("z3 failed"), has_failed);
    }
}
