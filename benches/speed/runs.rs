//! Running machines, and whole commands.

use std::process::{Command, Stdio};

use criterion::Criterion;
use matrix_code::formats::Reader;
use matrix_code::{Budget, Fsm, Turing};
use regex_automata::dfa::{Automaton, dense};
use regex_automata::{Anchored, Input};

pub fn command(arguments: &[&str]) -> Option<i32> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_matrix-code"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/machines"));
    command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().code()
}

fn pushdown(c: &mut Criterion) {
    let counter: matrix_code::Pda =
        include_str!("../../examples/machines/counter.mc").parse().unwrap();
    let word = "a".repeat(200_000) + &"b".repeat(200_000);
    crate::group(c, "pda").bench_function("400000-symbols", |b| {
        b.iter(|| assert!(counter.run(&word, matrix_code::Budget::default()).is_success()))
    });
}

pub fn all(c: &mut Criterion) {
    pushdown(c);
    let beaver = Reader::new().operand("bb:1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA").unwrap().machine;
    let beaver = Turing::try_from(beaver).unwrap();
    let mut group = crate::group(c, "busy-beaver");
    group.bench_function("matrix-code", |b| {
        b.iter(|| assert_eq!(beaver.run("", Budget::default()).steps, 47_176_870))
    });
    group.bench_function("matrix-code-tenth", |b| {
        b.iter(|| beaver.run("", Budget::default().with_steps(4_717_687)))
    });
    let champion = Reader::new().operand("bb:0RB2LA1RA_1LA2RB1RC_1RZ1LB1LC").unwrap().machine;
    let champion = Turing::try_from(champion).unwrap();
    group.bench_function("matrix-code-3x3", |b| {
        b.iter(|| assert!(champion.run("", Budget::default().with_steps(u64::MAX)).is_success()))
    });
    group.bench_function("c", |b| {
        crate::external::in_c(b, include_str!("baselines/beaver.c"), &["-O2"], 47_176_870)
    });
    group.finish();

    for (name, pattern, letters, megabytes) in [
        ("ascii", "[ab]*a[ab]{5}", "ab", 10),
        ("ascii", "[ab]*a[ab]{5}", "ab", 100),
        ("unicode", r"[\w ]*\p{Greek}\w", "aéλж中 ", 100),
    ] {
        let (mut rng, letters, mut text) =
            (fastrand::Rng::with_seed(1), Vec::from_iter(letters.chars()), String::new());
        while text.len() < megabytes * 1_000_000 {
            text.push(letters[rng.usize(..letters.len())]);
        }
        let ours = Fsm::from_regex(pattern).unwrap().minimize(Budget::default()).unwrap();
        let theirs = dense::DFA::new(&format!("(?:{pattern})$")).unwrap();
        let matches =
            || theirs.try_search_fwd(&Input::new(&text).anchored(Anchored::Yes)).unwrap().is_some();
        assert_eq!(ours.accepts(&text), matches());
        let mut group = crate::group(c, &format!("dfa-{name}-{megabytes}MB"));
        group.bench_function("matrix-code", |b| b.iter(|| ours.run(&text, Budget::default())));
        group.bench_function("regex-automata", |b| b.iter(matches));
    }

    let class = tempfile::tempdir().unwrap();
    let reference = include_str!("../../examples/machines/thirds.mc");
    for student in 0..1_000 {
        let text =
            reference.replace("r2 -> r2: 1", &format!("r2 -> r{}: {}", student % 3, student % 2));
        std::fs::write(class.path().join(format!("{student}.mc")), text).unwrap();
    }
    let mut group = crate::group(c, "command");
    group.bench_function("run", |b| {
        b.iter(|| assert_eq!(command(&["run", "decimal.mc", "-123"]), Some(0)))
    });
    group.bench_function("grade-1000", |b| {
        b.iter(|| {
            assert_eq!(command(&["grade", "thirds.mc", class.path().to_str().unwrap()]), Some(1))
        })
    });
}
