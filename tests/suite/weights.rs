//! Weighted automata, held to sums over paths that are worked out the slow way.

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use matrix_code::algebra::Weighting::{Count, Probability, Tropical};
use matrix_code::algebra::{Weight, Weighting};
use matrix_code::formats::{self, Format};
use matrix_code::render::View;
use matrix_code::weighted::WeightAgreement;
use matrix_code::{AnyMachine, Budget, Error, Outcome, Weighted};
use serde_json::json;

use crate::random::pick;
use crate::support::{Case, Folder, example, property, refusal, words};

fn number(text: &str) -> Weight {
    text.parse().unwrap()
}

fn weight(rng: &mut Rng, weighting: Weighting) -> Weight {
    let choices = match weighting {
        Count => ["1", "1", "1", "2", "2", "3", "0", "∞"],
        Probability => ["1/2", "1/2", "1/3", "1/4", "0.1", "1", "0", "∞"],
        _ => ["0", "1", "2", "5/2", "7", "-1", "∞", "-∞"],
    };
    let among = if rng.u8(..3) == 0 { 8 } else { 6 };
    number(choices[rng.usize(..among)])
}

/// A machine before it is built. The start is state 0.
#[derive(Clone)]
struct Plan {
    weighting: Weighting,
    arcs: Vec<(usize, usize, &'static str, Weight)>,
    finals: Vec<Weight>,
}

impl Plan {
    fn random(rng: &mut Rng, labels: &[&'static str]) -> Self {
        let (weighting, size) = (pick(rng, &[Count, Probability, Tropical]), rng.usize(1..4));
        let arcs = (0..rng.usize(1..8)).map(|_| {
            (rng.usize(..size), rng.usize(..size), pick(rng, labels), weight(rng, weighting))
        });
        let arcs = arcs.collect();
        let last = |_| match rng.u8(..3) {
            0 => weighting.zero(),
            1 => weighting.one(),
            _ => weight(rng, weighting),
        };
        Self { weighting, arcs, finals: (0..size).map(last).collect() }
    }

    fn build(&self) -> Weighted {
        let name = |state: usize| ["p", "H", "final", "S", "a b", "at"][state];
        let mut builder = Weighted::builder("over", self.weighting).start("p").finals([]);
        for (from, to, word, weight) in &self.arcs {
            builder = builder.arc(name(*from), name(*to), word, weight.clone());
        }
        for (state, last) in self.finals.iter().enumerate() {
            if *last != self.weighting.zero() {
                builder = builder.final_weight(name(state), last.clone());
            }
        }
        builder.build().unwrap()
    }

    /// Kleene's sum over the paths between pairs of a state and a place in the word, or between
    /// states alone if there is no word.
    fn sum(&self, word: Option<&str>) -> Weight {
        let (ring, states) = (self.weighting, self.finals.len());
        let length = word.map_or(0, str::len);
        let size = states * (length + 1);
        let mut paths = vec![vec![ring.zero(); size]; size];
        for ((from, to, label, weight), at) in iproduct!(&self.arcs, 0..=length) {
            if word.is_none_or(|word| word[at..].starts_with(label)) {
                let next = word.map_or(0, |_| at + label.len());
                let cell = &mut paths[at * states + from][next * states + to];
                *cell = ring.plus(cell, weight);
            }
        }
        for via in 0..size {
            let (old, rounds) = (paths.clone(), ring.star(&paths[via][via]));
            for (from, to) in iproduct!(0..size, 0..size) {
                let detour = ring.times(&ring.times(&old[from][via], &rounds), &old[via][to]);
                paths[from][to] = ring.plus(&old[from][to], &detour);
            }
        }
        paths[0][0] = ring.plus(&paths[0][0], &ring.one());
        let ends = paths[0][length * states..].iter().zip(&self.finals);
        ends.fold(ring.zero(), |sum, (path, last)| ring.plus(&sum, &ring.times(path, last)))
    }

    /// The same weights from twice the states: each arc leads to either copy of its target.
    fn doubled(&self, rng: &mut Rng) -> Self {
        let size = self.finals.len();
        let arcs = iproduct!(&self.arcs, [0, size]).map(|((from, to, word, weight), copy)| {
            (from + copy, to + pick(rng, &[0, size]), *word, weight.clone())
        });
        Self { arcs: arcs.collect(), finals: [&self.finals[..]; 2].concat(), ..*self }
    }
}

const LABELS: [&str; 7] = ["a", "a", "b", "b", "", "", "ab"];

#[test]
fn each_weighting_is_a_semiring_with_a_closure() {
    property(500, |Case(mut rng)| {
        let ring = pick(&mut rng, &[Count, Probability, Tropical]);
        let [a, b, c] = &[(); 3].map(|()| weight(&mut rng, ring));
        assert_eq!(
            ring.times(a, &ring.plus(b, c)),
            ring.plus(&ring.times(a, b), &ring.times(a, c))
        );
        assert_eq!(ring.times(a, &ring.times(b, c)), ring.times(&ring.times(a, b), c));
        assert_eq!(ring.times(a, &ring.zero()), ring.zero());
        assert_eq!(ring.star(a), ring.plus(&ring.one(), &ring.times(a, &ring.star(a))));
        let nested = ring.times(&ring.star(&ring.times(&ring.star(a), b)), &ring.star(a));
        assert_eq!(ring.star(&ring.plus(a, b)), nested);
    });
}

#[test]
fn a_weight_is_the_sum_over_the_paths() {
    property(150, |Case(mut rng)| {
        let plan = Plan::random(&mut rng, &LABELS);
        let (automaton, budget) = (plan.build(), Budget::default());
        assert_eq!(automaton.total(budget).unwrap(), plan.sum(None));
        let machine = AnyMachine::from(automaton.clone());
        for word in words("ab", 3).into_iter().filter(|_| rng.u8(..3) == 0) {
            let wanted = plan.sum(Some(&word));
            assert_eq!(automaton.weight(&word, budget).unwrap(), wanted, "{word}");
            let trial = machine.as_kind().trial(&word, budget.with_trace(9)).unwrap();
            assert_eq!(json!(trial.keys)["weight"], wanted.to_string());
            assert_eq!(trial.run.is_success(), wanted != plan.weighting.zero());
        }
    });
}

#[test]
fn equality_gives_the_first_word_that_differs() {
    property(300, |Case(mut rng)| {
        let plan = Plan::random(&mut rng, &LABELS);
        let (mut other, is_changed) = (plan.doubled(&mut rng), rng.u8(..3) > 0);
        if is_changed {
            let arc = rng.usize(..other.arcs.len());
            other.arcs[arc].3 = weight(&mut rng, plan.weighting);
        }
        let (left, right, budget) = (plan.build(), other.build(), Budget::default());
        let both = |word: &str| [&left, &right].map(|side| side.weight(word, budget).unwrap());
        let first = words("ab", 5).into_iter().find(|word| !both(word).iter().all_equal());
        match left.equal(&right, budget.with_states(20_000)).unwrap() {
            WeightAgreement::Different { word, weights } => {
                assert!(is_changed && weights[0] != weights[1] && *weights == both(&word));
                assert_eq!(first, Some(word).filter(|word| word.len() <= 5));
            }
            WeightAgreement::Undecided { checked_up_to } => {
                assert_eq!(plan.weighting, Tropical);
                assert!(first.is_none_or(|word| word.len() > checked_up_to));
            }
            _ => assert_eq!(first, None),
        }
    });
}

#[test]
fn a_written_automaton_reads_back() {
    property(300, |Case(mut rng)| {
        let labels =
            ["/", "//", "|", ",", "ε", "λ", "", "nil", " ", "\"", "[", "1", "#", "\n", "{"];
        let automaton = Plan::random(&mut rng, &labels).doubled(&mut rng).build();
        let text = formats::write(&automaton.clone().into(), Format::Mc).unwrap().text;
        let read: Weighted = text.parse().expect(&text);
        assert!(read.arcs().eq(automaton.arcs()), "{text}");
        let mut states = automaton.machine().states();
        assert!(states.all(|at| read.final_weight(at) == automaton.final_weight(at)), "{text}");
    });
}

#[test]
fn the_examples_have_their_known_answers() {
    let budget = Budget::default();
    let [ruin, roads, tilings] = ["ruin", "roads", "tilings"].map(example::<Weighted>);
    let totals = [&ruin, &roads, &tilings].map(|it| it.total(budget).unwrap().to_string());
    assert_eq!(totals, ["4/19", "24", "∞"]);
    assert_eq!(tilings.weight(&"a".repeat(99), budget).unwrap(), number("354224848179261915075"));
}

#[test]
fn a_trace_follows_a_cheapest_path() {
    let text = "weighted m over tropical\nS -> near: a / 1\nS -> far: a / 2\nnear -> H: b / 9\nfar -> H: b / 1";
    let machine = AnyMachine::from(text.parse::<Weighted>().unwrap());
    let kind = machine.as_kind();
    let trace = kind.trial("ab", Budget::default().with_trace(9)).unwrap().run.trace;
    assert_eq!(trace.iter().map(|at| kind.state_name(at.state)).join(" "), "S far H");
}

#[test]
fn numbers_are_read_exactly() {
    for (typed, exact) in
        [(".5", "1/2"), ("−2.50", "-5/2"), ("1e-3", "1/1000"), ("6 / 4", "3/2"), ("Infinity", "∞")]
    {
        assert_eq!(number(typed).to_string(), exact);
    }
    for typed in ["", ".", "1/0", "--1", "1/-2", "1e9999999", "1_0", "NaN", "1/2/3"] {
        assert!(typed.parse::<Weight>().is_err(), "{typed}");
    }
    assert_eq!(["-1/8", "0", "1e400"].map(|it| number(it).to_f64()), [-0.125, 0.0, f64::INFINITY]);
}

#[test]
fn long_fractions_compare_without_recursion() {
    let tilings = example::<Weighted>("tilings");
    let fibonacci = |n| tilings.weight(&"a".repeat(n), Budget::default()).unwrap();
    let [a, b, c] = [4_000, 4_001, 4_002].map(fibonacci);
    let (first, second) = (number(&format!("{b}/{a}")), number(&format!("{c}/{b}")));
    let compare = move || first != second && first < second;
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(compare);
    assert!(thread.unwrap().join().unwrap());
}

#[test]
fn mistakes_are_named() {
    for (text, cause) in [
        ("m\nS -> H: a / 1", "expected `over`"),
        ("over count\nS -> H: a / 1", "the machine's name"),
        ("m over costs", "count, probability or tropical"),
        ("m over count\nS -> H: a", "expected `/`"),
        ("m over count\nS -> H: ab / 1", "more than one symbol"),
        ("m over count\nS -> H: a / 1/2", "a whole number"),
        ("m over probability\nS -> H: a / -1", "negative"),
        ("m over probability\nS -> H: a / 0,5", "expected `/`"),
        ("m over tropical\nS -> H: a / 1\nS: 2", "is not final"),
        ("m over tropical\nH: 1\nH: 2", "already"),
    ] {
        let message = refusal(&format!("weighted {text}"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_budget_that_runs_out_gives_no_number() {
    let (tilings, budget) = (example::<Weighted>("tilings"), Budget::default().with_steps(200));
    let word = "a".repeat(50);
    assert!(matches!(tilings.weight(&word, budget), Err(Error::Exhausted(_))));
    let machine = AnyMachine::from(tilings);
    let trial = machine.as_kind().trial(&word, budget).unwrap();
    assert!(matches!(trial.run.outcome, Outcome::Limit(_)));
    assert!(json!(trial.keys)["weight"].is_null());
    assert!(matches!(machine.table(View::Power(u64::MAX)), Err(Error::TooLarge(_))));
}

#[test]
fn equal_and_grade_say_what_was_proved() {
    let folder = Folder::new();
    let least =
        "weighted m over tropical\nstart p q\nfinal p q\np -> p: a / 1 | b / 0\nq -> q: a / 0";
    folder.write("least.mc", format!("{least} | b / 1"));
    folder.write("same.mc", format!("{least} | b / 1 | \"bb\" / 2"));
    folder.write("other.mc", format!("{least} | b / 1 | \"bb\" / 0"));
    folder.write("tiles.mc", "weighted m over count\nstart p\nfinal p\np -> p: a, \"aa\" / 1");
    let equal = |files| folder.run(&format!("equal --json --max-states 50000 {files}")).json();
    assert_eq!(equal("tilings.mc tiles.mc")["holds"], true);
    assert_eq!(equal("least.mc other.mc")["witness"], "abb");
    assert!(equal("least.mc same.mc")["holds"].is_null());
    let grade = |files| folder.run(&format!("grade --json --max-states 50000 {files}")).json();
    assert_eq!(grade("tilings.mc tiles.mc")["verdict"], "correct");
    assert_eq!(grade("least.mc other.mc")["witness"], "abb");
    assert_eq!(grade("least.mc tiles.mc")["verdict"], "wrong");
    assert_eq!(grade("tiles.mc thirds.mc")["verdict"], "wrong");
    assert!(grade("least.mc same.mc")["message"].as_str().unwrap().contains("not a proof"));
}
