//! The operations on automata, at a tenth of a million states and at a million. The baseline is
//! regex-automata, on the jobs that it has.

use std::sync::LazyLock;

use criterion::Criterion;
use fastrand::Rng;
use itertools::{Itertools, iproduct};
use matrix_code::{Budget, Fsm};
use regex_automata::dfa::{StartKind, dense};

type Arcs = Vec<(usize, u32, usize)>;

fn automaton(finals: impl Iterator<Item = usize>, arcs: &Arcs) -> Fsm {
    let arcs =
        arcs.iter().map(|(from, letter, to)| format!("q{from} {} q{to}", letter + 97)).join("\n");
    format!(
        "@NFA-explicit\n%Initial q0\n%Final {}\n{arcs}",
        finals.map(|state| format!("q{state}")).join(" ")
    )
    .parse()
    .unwrap()
}

fn random_dfa(states: usize, letters: u32, seed: u64) -> Fsm {
    let mut rng = Rng::with_seed(seed);
    let arcs = iproduct!(0..states, 0..letters)
        .map(|(from, letter)| (from, letter, rng.usize(..states)))
        .collect();
    automaton((0..states).filter(|_| rng.bool()), &arcs)
}

/// 1.25 arcs for each state and letter, the hardest density to determinize, and then `more`.
fn random_nfa(states: usize, more: usize) -> Fsm {
    let mut rng = Rng::with_seed(3);
    let drawn = (0..states * 5 / 2 + more)
        .map(|n| (rng.usize(..states), n as u32 % 2, rng.usize(..states)));
    automaton((0..states).step_by(20).skip(1), &drawn.chain([(0, 0, 1), (0, 1, 2)]).collect())
}

/// A cycle whose final states spell a Fibonacci word, the worst case of Hopcroft's algorithm.
fn fibonacci(least: usize) -> Fsm {
    let (mut short, mut long) = (vec![false], vec![false, true]);
    while long.len() < least {
        (short, long) = (long.clone(), [long, short].concat());
    }
    automaton(
        long.iter().positions(|&bit| bit),
        &(0..long.len()).map(|state| (state, 0, (state + 1) % long.len())).collect(),
    )
}

/// Eight search patterns of twelve letters, with every byte but a line break on an arc of its own.
fn rules() -> Fsm {
    let (mut rng, mut arcs) = (Rng::with_seed(1), Arcs::new());
    let ends = (1..=8).map(|rule| 12 * rule);
    for state in ends.clone().chain([0]) {
        arcs.extend((1..256).map(|letter| (state, letter, state)));
    }
    arcs.extend((0..96).map(|at| (if at % 12 == 0 { 0 } else { at }, rng.u32(..26), at + 1)));
    automaton(ends, &arcs)
}

/// A file with one cell of 100,000 random words.
fn word_list() -> String {
    let mut rng = Rng::with_seed(1);
    let word =
        |_| format!("{:?}", String::from_iter((0..rng.usize(4..13)).map(|_| rng.lowercase())));
    format!("fsm words\nS -> H: {}", (0..100_000).map(word).collect::<Vec<_>>().join(" | "))
}

fn re(pattern: &str) -> Fsm {
    Fsm::from_regex(pattern).unwrap()
}

/// Makes the input only if the benchmark is run.
fn bench<I, R>(
    c: &mut Criterion,
    name: &str,
    input: impl FnOnce() -> I,
    job: impl Fn(&I, Budget) -> matrix_code::Result<R>,
) {
    let input = LazyLock::new(input);
    crate::group(c, name).bench_function("matrix-code", |b| {
        let input = &*input;
        b.iter(|| job(input, Budget::default()).unwrap());
    });
}

fn baseline(c: &mut Criterion, name: &str, pattern: &str) {
    let config = dense::Config::new().start_kind(StartKind::Anchored).accelerate(false);
    crate::group(c, name).bench_function("regex-automata", |b| {
        b.iter(|| dense::Builder::new().configure(config.clone()).build(pattern).unwrap())
    });
}

pub fn all(c: &mut Criterion) {
    for (size, n, nfa, dfa, factor) in
        [("tenth", 16, 110, 100_000, 440), ("full", 19, 140, 1_000_000, 1_400)]
    {
        let nth = format!("[ab]*a[ab]{{{n}}}");
        bench(c, &format!("det-nth-{size}"), || re(&nth), Fsm::determinize);
        baseline(c, &format!("det-nth-{size}"), &format!("{nth}$"));
        bench(c, &format!("det-random-{size}"), || random_nfa(nfa, 0), Fsm::determinize);
        bench(c, &format!("min-random-{size}"), || random_dfa(dfa * 5 / 4, 2, 1), Fsm::minimize);
        bench(c, &format!("min-fibonacci-{size}"), || fibonacci(dfa * 7 / 10), Fsm::minimize);
        bench(
            c,
            &format!("intersect-{size}"),
            || [1, 2].map(|seed| random_dfa(factor, 2, seed)),
            |[a, b], budget| a.intersect(b, budget),
        );
        let either = format!("{nth}|[ab]*b[ab]{{{n}}}");
        bench(
            c,
            &format!("equal-nth-{size}"),
            || [re(&either), re(&format!("[ab]*[ab]{{{}}}", n + 1))],
            |[a, b], budget| a.refute_equal(b, budget),
        );
        bench(
            c,
            &format!("included-nth-{size}"),
            || [re(&nth), re(&format!("{nth}|[ab]*b[ab]{{2}}"))],
            |[a, b], budget| a.refute_included(b, budget),
        );
        bench(
            c,
            &format!("included-random-{size}"),
            || [0, 5].map(|more| random_nfa(nfa, more)),
            |[a, b], budget| a.refute_included(b, budget),
        );
    }
    for (name, larger) in [("holds", "[ab]*a[ab]{1001}"), ("fails", "[ab]*b[ab]{999}")] {
        bench(
            c,
            &format!("included-backwards-{name}"),
            || [re("[ab]*aa[ab]{1000}"), re(larger)],
            |[a, b], budget| a.refute_included(b, budget),
        );
    }
    bench(c, "min-256-letters", || random_dfa(10_000, 256, 1), Fsm::minimize);
    bench(
        c,
        "intersect-256-letters",
        || [1, 2].map(|seed| random_dfa(100, 256, seed)),
        |[a, b], budget| a.intersect(b, budget),
    );
    let arcs = iproduct!(0..14, 0..256)
        .map(|(state, letter)| (state, letter, state + usize::from(state > 0)))
        .chain([(0, 0, 1)])
        .collect();
    bench(c, "det-256-letters", || automaton([14].into_iter(), &arcs), Fsm::determinize);
    bench(c, "min-rules", rules, Fsm::minimize);
    bench(c, "complement-rules", rules, Fsm::complement);
    bench(c, "min-word-list", word_list, |text, budget| text.parse::<Fsm>()?.minimize(budget));
    let unicode = r"\w*\p{Greek}\w{3}\d";
    bench(c, "min-unicode", || (), |(), budget| re(unicode).minimize(budget));
    baseline(c, "min-unicode", &format!("{unicode}$"));
}
