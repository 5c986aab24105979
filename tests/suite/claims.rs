//! Simultaneous assignments, ghosts, lemmas and the goals on overflow.

use std::time::Duration;

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::code::{GoalKind, Language, Solver, Status, Verdict, Verification, Verifier};
use matrix_code::{Budget, Program};

use crate::random::pick;
use crate::random_code;
use crate::support::{Case, property, refusal};

/// The results of a run, or why it stopped.
fn results(program: &Program, inputs: &[impl AsRef<str>]) -> String {
    let execution = program.run(program.parse_inputs(inputs).unwrap(), Budget::default());
    let value = |name| execution.run.data.get(name).unwrap();
    match execution.run.is_success() {
        true => program.results().map(value).join(" "),
        false => execution.run.outcome.name().into(),
    }
}

fn verify(verifier: Verifier, text: &str) -> Verification {
    verifier.verify(&text.parse().unwrap()).unwrap()
}

#[test]
fn a_simultaneous_assignment_reads_the_old_data_and_stores_from_the_left() {
    for (cell, wanted) in [
        ("i, j = j, i", "1 0 [5, 6]"),
        ("i, a[i] = 1, 2", "1 1 [2, 6]"),
        ("a[i], i = 2, 1", "1 1 [2, 6]"),
        ("a[i], a[j - 1] = 1, 2", "0 1 [2, 6]"),
        ("a[i], a[j], j = a[j], a[i], a[i]", "0 5 [6, 5]"),
        ("a[0], a[a[0] - 4] = 0, 9", "0 1 [0, 9]"),
        ("both(i, i)", "1 1 [5, 6]"),
        ("both(j, i)", "2 0 [5, 6]"),
    ] {
        let text = format!(
            "code f(inout int i, inout int j, inout int a[])
rel both(inout int x, inout int y) = x, y = y, x + 1\nS -> H: {cell}"
        );
        assert_eq!(results(&text.parse().unwrap(), &["i=0", "j=1", "a=[5,6]"]), wanted, "{cell}");
    }
}

#[test]
fn mistakes_are_named() {
    for (lines, wanted) in [
        ("S -> H: x, x = 1, 2", "assigned twice"),
        ("S -> H: x, y = 1", "another value"),
        ("S -> H: x, y = 1, 2, 3", "more values"),
        ("S -> H: x, y += 1, 2", "`=`"),
        ("S -> H: x, y = a[0]++, 2", "`++`"),
        ("S -> H: x, n = 1, 2", "read-only"),
        ("S -> H: g > 0", "a guard cannot depend on the ghost `g`"),
        ("S -> H: x = g++", "`x` cannot depend"),
        ("S -> H: a[g] = 0", "`a` cannot depend"),
        ("S -> H: g, x = x, g", "`x` cannot depend"),
        ("S -> H: g = g > 0 ? x++ : 0", "`x` cannot depend"),
        ("S -> H: x = len(h)", "the ghost `h`"),
        ("rel big(int v) = v > 9\nS -> H: !big(g)", "a guard cannot depend"),
        ("rel put(int v) = x = v\nS -> H: put(g)", "`x` cannot depend"),
        ("int z = g", "`z` cannot depend"),
        ("int b[len(h)]", "the length of a real array"),
        ("lemma l(int v): v > n", "not a parameter here"),
    ] {
        let message =
            refusal(&format!("code f(int n)\nint x, y, a[2]\nghost int g = 0, h[n]\n{lines}"));
        assert!(message.contains(wanted), "{lines}: {message}");
    }
}

#[test]
fn ghosts_change_no_run_and_no_translation_even_by_faulting() {
    property(200, |Case(mut rng)| {
        let plain = random_code::program(&mut rng);
        let steps =
            ["g = 1 / (x - x)", "h[x + 9]++", "g, u = u, 1 / x", "u = x * 9223372036854775807"];
        let mut haunt = |line: &str| match line.split_once(": ") {
            Some((ends, cell)) if !ends.starts_with("rel") => {
                format!("{ends}: {cell}; {}", pick(&mut rng, &steps))
            }
            _ => line.to_owned(),
        };
        let haunted = plain.lines().map(&mut haunt).join("\n") + "\nghost int g, u = 1 / n, h[n]";
        let [plain, haunted] = [plain, haunted].map(|text| text.parse::<Program>().unwrap());
        let inputs = random_code::inputs(&mut rng);
        assert_eq!(results(&plain, &inputs), results(&haunted, &inputs));
        // Temporaries are numbered among all variables, so ghosts shift their numbers.
        let translation = |program: &Program| {
            let text = program.translate(Language::C, None).unwrap().text;
            text.split('_').map(|part| part.trim_start_matches(char::is_numeric)).join("_")
        };
        assert_eq!(translation(&plain), translation(&haunted));
    });
}

#[test]
fn checks_keep_the_ghosts() {
    let text = "code f(int n, out int r)\nghost int g\nH: g == 2\nS -> H: r, g = 1, 6 / n";
    let checked = text.parse::<Program>().unwrap().with_checks();
    assert_eq!(["n=3", "n=2", "n=0"].map(|n| results(&checked, &[n])), ["1", "fault", "fault"]);
    let report = verify(Verifier::new().with_solver(Solver::None), text);
    let mut safety = report.goals.iter().filter(|goal| goal.kind == GoalKind::Safety);
    assert_eq!(safety.next().unwrap().status, Status::Refuted);
}

#[test]
#[ignore = "needs z3"]
fn the_length_of_a_ghost_rules_out_no_input() {
    let text = "code f(int n)\nghost int h[n]\nH: n >= 0\nS -> H: true";
    assert_eq!(verify(Verifier::new(), text).verdict, Verdict::Refuted);
}

const DEFINITIONS: &str = "code f()
def int tri(int n) decreases n = n <= 0 ? 0 : n + tri(n - 1)
def int pow(int a, int n) decreases n = n <= 0 ? 1 : a * pow(a, n - 1)
def int fib(int n) decreases n = n <= 0 ? 0 : n == 1 ? 1 : fib(n - 1) + fib(n - 2)
def int fibs(int n) decreases n = n <= 0 ? 0 : fib(n) + fibs(n - 1)
def int total(int a[], int n) decreases n = n <= 0 ? 0 : total(a, n - 1) + a[n - 1]
def int run(int n, int s) decreases n = n <= 0 ? s : run(n - 1, s + n)
S -> H: true
";

/// Lemmas, and a slip in them.
const LEMMAS: [(&str, &str, &str); 11] = [
    ("lemma odd(int n): n >= 0 ==> (sum 0 <= i < n: 2*i + 1) == n*n", "+ 1", "- 1"),
    ("lemma same(int a[], int n): total(a, n) == (sum 0 <= i < n: a[i])", "0 <= i", "1 <= i"),
    ("lemma gauss(int n): n >= 0 ==> 2 * tri(n) == n * (n + 1)", "n + 1", "n - 1"),
    (
        "lemma add(int a, int m, int n): m >= 0 && n >= 0 ==> pow(a, m + n) == pow(a, m) * pow(a, n)",
        "m >= 0 && ",
        "",
    ),
    ("lemma square(int x, int k): k >= 0 ==> pow(x*x, k) == pow(x, 2*k)", "2*k", "k + 2"),
    ("lemma rises(int m, int n): m <= n ==> tri(m) <= tri(n)", "<= tri", "< tri"),
    (
        "lemma low(int n): fib(n) >= 0\nlemma rises(int m, int n): m <= n ==> fib(m) <= fib(n)",
        "<= fib",
        "< fib",
    ),
    ("lemma sums(int n): n >= 0 ==> fibs(n) == fib(n + 2) - 1", "n + 2", "n + 1"),
    ("lemma tail(int n, int s): run(n, s) == s + tri(n)", "s + tri", "tri"),
    (
        "lemma low(int a[], int n): (forall 0 <= i < n: a[i] >= 0) ==> total(a, n) >= 0",
        "0 <= i",
        "0 < i",
    ),
    (
        "lemma far(int a[], int i, int j): (forall 0 < k < len(a): a[k-1] <= a[k]) && 0 <= i <= j < len(a) ==> a[i] <= a[j]",
        "0 < k",
        "1 < k",
    ),
];

#[test]
#[ignore = "needs z3"]
fn lemmas_are_proved_by_induction_and_slips_are_refuted() {
    for (lemma, right, wrong) in LEMMAS {
        let verdict =
            |lemma: &str| verify(Verifier::new(), &format!("{DEFINITIONS}{lemma}")).verdict;
        assert_eq!(verdict(lemma), Verdict::Total, "{lemma}");
        assert_eq!(verdict(&lemma.replace(right, wrong)), Verdict::Refuted, "{lemma}");
    }
}

#[test]
#[ignore = "needs z3"]
fn no_false_lemma_is_proved_or_used() {
    // Each is false only beyond 64 bits, where no counterexample can be replayed.
    let far = "x != 4611686018427387904 * 4611686018427387904";
    for lines in [
        format!("lemma a(int x): {far}\nlemma b(int x): {far}"),
        format!("lemma a(int x) decreases -x: {far}"),
        format!("lemma a(int x) decreases 0: {far}"),
        "lemma a(int x) decreases x: x > -4611686018427387904 * 4611686018427387904".into(),
        format!("assume a(int x): {far}\nlemma b(int x): {far}"),
        "def int up(int x) decreases x = up(x) + 1\nlemma a(int x): up(x) != up(x)".into(),
    ] {
        let verifier = Verifier::new().with_timeout(Duration::from_secs(2));
        let report = verify(verifier, &format!("code f(int n)\n{lines}\nS -> H: true"));
        assert!(matches!(report.verdict, Verdict::Unknown | Verdict::Refuted), "{lines}");
        let mut lemmas = report.goals.iter().filter(|goal| goal.kind == GoalKind::Lemma);
        assert!(lemmas.all(|goal| goal.status != Status::Proved), "{lines}");
    }
}

#[test]
#[ignore = "needs z3"]
fn a_random_lemma_is_proved_only_if_it_is_true() {
    property(12, |Case(mut rng)| {
        // It holds up to a bound that testing does not reach, or for ever.
        let (step, base, is_true) = (rng.i8(1..4), rng.i8(-3..4), rng.bool());
        let kink = if is_true { "0" } else { "(n == 37 * 41 ? 1 : 0)" };
        let measure = pick(&mut rng, &["", "decreases n", "decreases -n", "decreases 0, n"]);
        let text = format!(
            "code f()\ndef int g(int n) decreases n = n <= 0 ? {base} : g(n - 1) + {step} + {kink}
lemma line(int n) {measure}: n >= 0 ==> g(n) == {base} + {step} * n\nS -> H: true"
        );
        let verdict = verify(Verifier::new().with_timeout(Duration::from_secs(5)), &text).verdict;
        assert_eq!(verdict == Verdict::Total, is_true && measure != "decreases -n", "{text}");
    });
}

#[test]
#[ignore = "needs z3"]
fn every_value_that_is_computed_must_fit() {
    for (given, cell, fits) in [
        ("0 <= x <= y", "r = (x + y) / 2", false),
        ("0 <= x <= y", "r = x + (y - x) / 2", true),
        ("true", "r = x + 1 - 1", false),
        ("true", "r = -x", false),
        ("true", "r = x > 0 ? -x : x", true),
        ("y != 0", "r = x / y", false),
        ("y != 0", "r = x % y", false),
        ("y > 0", "r = x / y", true),
        ("true", "x + 1 > x; r = 0", false),
        ("true", "x >= y || x + 1 <= y; r = 0", true),
        ("len(a) > 0", "r = a[0] / 2 + 1", true),
        ("len(a) > 0", "r = a[0] + 1", false),
        ("true", "g = x * y; r = 0", true),
        ("true", "r, g = x * y, 0", false),
    ] {
        let text = format!(
            "code f(int x, int y, int a[], out int r)\nghost int g\nS: {given}\nS -> H: {cell}"
        );
        let verdict = verify(Verifier::new().with_overflow_goals(), &text).verdict;
        assert_eq!(verdict, if fits { Verdict::Total } else { Verdict::Refuted }, "{cell}");
    }
}

fn edge_program(rng: &mut Rng) -> String {
    let mut value = || random_code::edge(rng, 2, &|_| true);
    format!(
        "code f(bool c, int n, out int r, out int s)\nint t = {}\nS -> H: r, s = {}, t",
        value(),
        value()
    )
}

#[test]
#[ignore = "needs z3"]
fn what_is_proved_to_fit_does_not_overflow() {
    property(40, |Case(mut rng)| {
        let text = edge_program(&mut rng);
        let verifier = Verifier::new().with_overflow_goals().with_timeout(Duration::from_secs(2));
        if verify(verifier, &text).verdict == Verdict::Total {
            let program = text.parse().unwrap();
            for (c, n) in itertools::iproduct!([true, false], [i64::MIN, -1, 0, 1, i64::MAX]) {
                let inputs = [format!("c={c}"), format!("n={n}")];
                assert_ne!(results(&program, &inputs), "fault", "{text}\n{inputs:?}");
            }
        }
    });
}
