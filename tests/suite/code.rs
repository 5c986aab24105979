//! The language and its interpreter.

use itertools::Itertools;
use matrix_code::code::{Execution, Stop, Value};
use matrix_code::{Budget, Outcome, Program};

use crate::random_code;
use crate::support::{Case, example, property, refusal};

fn run(program: &Program, inputs: &[&str]) -> Execution {
    program.run(program.parse_inputs(inputs).unwrap(), Budget::default().with_trace(100))
}

fn cell(text: &str) -> String {
    format!("code f(int x, out int y)\nint k = 0, a[2]\nS -> H: {text}")
}

#[test]
fn the_primes_have_the_papers_trace_and_counts() {
    let primes: Program = example("primes3");
    let rows = run(&primes, &["N=3"]).run.trace.into_iter().map(|at| {
        format!(
            "{} {}",
            primes.machine().state_name(at.state),
            ["k", "j", "n", "p"].map(|name| at.data.get(name).unwrap().to_string()).join(" ")
        )
    });
    assert_eq!(
        rows.collect_vec(),
        [
            "S ? ? ? [?, ?, ?]",
            "A 2 ? ? [2, 3, ?]",
            "B 2 5 0 [2, 3, ?]",
            "C 2 5 0 [2, 3, ?]",
            "B 2 5 1 [2, 3, ?]",
            "A 3 5 1 [2, 3, 5]",
            "H 3 5 1 [2, 3, 5]"
        ]
    );
    assert_eq!(run(&primes, &["N=1000"]).run.steps, 51_300);
    assert!(run(&primes.with_checks(), &["N=20"]).run.is_success());
    assert_eq!(
        run(&example("primes1"), &["N=1"]).run.outcome,
        Outcome::Fault,
        "stage 1 does not solve N = 1"
    );
}

#[test]
fn the_merges_make_the_papers_calls() {
    let calls = |name| {
        let merge: Program = example(name);
        let evens = (0..1819).map(|n| 2 * n).collect_vec();
        let data =
            merge.inputs([("left", vec![1765; 871].into()), ("right", evens.into())]).unwrap();
        merge.run(data, Budget::default()).calls.into_iter().map(|(_, count)| count).collect_vec()
    };
    assert_eq!(
        [calls("emerge"), calls("merge2")],
        [[1756, 2691, 871, 1819], [872, 1820, 871, 1819]]
    );
}

#[test]
fn expressions_are_those_of_c() {
    for (text, y) in [
        ("y = -7 / 2 * 10 + -7 % 2", -31),
        ("y = 1 < x <= 3 ? '0' : 0x10", 48),
        ("a[k++] = 5; a[k] = 6; y = 10*a[0] + k", 51),
        ("x > 0 || k++ > 0; x < 0 || ++k == 1; y = k", 1),
        ("a[0] = 1; a[1] = 7; y = a[k++]++; y += 10*a[0] + 100*k", 121),
        ("y = 2; y *= x + 1; y %= 5; y--", 2),
        ("x == 3 || 1 / 0 == 0; y = -9223372036854775808 + 9223372036854775807", -1),
    ] {
        assert_eq!(
            run(&cell(text).parse().unwrap(), &["x=3"]).run.data.get("y"),
            Some(Value::Int(y)),
            "{text}"
        );
    }
}

#[test]
fn a_fault_and_a_failure_name_their_cause() {
    let stop = |text: &str| run(&cell(text).parse().unwrap(), &["x=1"]).stop.unwrap().to_string();
    assert_eq!(
        stop("y = 1 / (x - 1)"),
        "division by zero in 1 / (x - 1)\nat S -> H: y = 1 / (x - 1)"
    );
    assert!(
        stop("a[x + 1] = 0")
            .starts_with("index out of range: a[x + 1] has index 2, and the length is 2")
    );
    assert!(
        stop("y = a[0]").contains("unset")
            && stop("y = -(-9223372036854775808)").contains("overflow")
    );
    assert!(stop("k++; k > x; y = 0").ends_with("stopped by k > x"));
}

#[test]
fn a_check_finds_a_false_condition_even_on_unset_data() {
    let broken = |condition| {
        run(
            &format!("{}\nH: {condition}", cell("k = x")).parse::<Program>().unwrap().with_checks(),
            &["x=1"],
        )
        .stop
    };
    assert!(
        matches!(broken("k == 1 && k > x"), Some(Stop::Broken { conjunct, .. }) if conjunct == "k > x")
    );
    assert!(broken("y == 0").is_some());
    assert_eq!(broken("y == y && a[9] == a[9] && 9223372036854775807 + x > 0"), None);
}

#[test]
fn a_mistake_is_refused_before_the_run() {
    for (text, message) in [
        ("z = 1", "m:3:9: unknown name `z`"),
        ("x = 2", "m:3:9: the parameter `x` is read-only"),
        ("y = x < 1", "m:3:13: expected an int, but this is a bool"),
        ("x + 1", "m:3:9: this is neither a guard nor a statement"),
        ("y = k++ + k", "m:3:13: `k` is incremented and also used in the same step"),
        (
            "forall 0 <= i < 2: a[i] == 0",
            "m:3:9: a quantifier belongs in a condition, not in the code",
        ),
        ("y = x & 1", "m:3:15: there is no operator `&`"),
        ("r()\nrel r() = !r()", "m:4:12: the relation `r` is recursive"),
        ("r(x)\nrel r(out int v) = v = 1", "m:3:11: the parameter `x` is read-only"),
        ("true\nA: B\nB: A", "m:5:4: the condition of A depends on itself"),
        ("true\ndef int g(int n) = g(n)", "m:4:9: `g` is recursive, but has no measure"),
        ("true\nint k", "m:4:5: `k` is already given on line 2"),
    ] {
        assert_eq!(refusal(&cell(text)), message);
    }
    let refused = |inputs: &[&str]| {
        example::<Program>("primes3").parse_inputs(inputs).unwrap_err().to_string()
    };
    assert!(
        refused(&[]).contains("no value is given for `N`")
            && refused(&["N=1000000000000"]).contains("limit")
    );
    assert!(
        refused(&["N=-1"]).contains("would be -1") && refused(&["n=1"]).contains("not an input")
    );
}

#[test]
fn depth_is_allowed_to_its_limit_and_growth_is_refused() {
    let nested = |depth| cell(&format!("y = {}1{}", "(1 + ".repeat(depth), ")".repeat(depth)));
    assert_eq!(
        run(&nested(1_000).parse().unwrap(), &["x=0"]).run.data.get("y"),
        Some(Value::Int(1_001))
    );
    assert!(refusal(&nested(1_001)).contains("nesting"));
    assert!(
        run(&cell(&format!("y = 0{}", " + x".repeat(9_000))).parse().unwrap(), &["x=1"])
            .run
            .is_success()
    );
    let doubling = (0..60).map(|n| format!("\nrel r{}() = r{n}(); r{n}()", n + 1)).join("");
    assert!(refusal(&cell(&format!("r60()\nrel r0() = k++{doubling}"))).contains("limit"));
}

#[test]
fn a_long_run_keeps_nothing_for_its_steps() {
    // The guards are not each other's negation, and an early choice is never used up.
    let text =
        "code f(inout int x)\nS -> A: true\nS -> H: true\nA -> A: x--; x >= 0\nA -> H: x == 0";
    let program: Program = text.parse().unwrap();
    let execution =
        program.run(program.parse_inputs(&["x=100000"]).unwrap(), Budget::default().with_states(1));
    assert_eq!((execution.run.outcome, execution.run.steps), (Outcome::Success, 100_002));
}

#[test]
fn the_interpreter_finds_the_computations_of_the_plain_dsm() {
    property(150, |Case(mut rng)| {
        let text = random_code::program(&mut rng);
        let (program, budget) = (text.parse::<Program>().unwrap(), Budget::default());
        let data = program.parse_inputs(&random_code::inputs(&mut rng)).unwrap();
        let ends = |runs: &mut dyn Iterator<Item = matrix_code::Run<_>>| {
            runs.filter(|run| run.is_success())
                .map(|run| (run.steps, format!("{:?}", run.data)))
                .sorted()
                .collect_vec()
        };
        let dsm = program.to_dsm();
        let plain = ends(&mut dsm.computations(program.initialised(data.clone()).unwrap(), budget));
        assert_eq!(
            ends(&mut program.computations(data, budget).map(|execution| execution.run)),
            plain,
            "{text}"
        );
    });
}
