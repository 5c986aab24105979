//! Turing machines: the paper's values, and the direct runner against the DSM.

use matrix_code::formats::{self, Format};
use matrix_code::{Budget, Exhausted, Outcome, Turing};

use crate::random;
use crate::support::{Case, example, operand, property};

fn result(turing: &Turing, input: &str) -> (Outcome, String, u64) {
    let run = turing.run(input, Budget::default().with_steps(50_000_000));
    (run.outcome, run.data[0].to_string(), run.steps)
}

#[test]
fn the_parenthesis_checker_gives_the_papers_tapes() {
    let tapes = [
        ("A(((((())))A", "A(0XXXXXXXXA", 52),
        ("A((((()))()))A", "1XXXXXXXXXXXXA", 86),
        ("AA", "1A", 2),
    ];
    for (name, (before, after, steps)) in itertools::iproduct!(["parens", "parens-matrix"], tapes) {
        assert_eq!(result(&example(name), before), (Outcome::Success, after.into(), steps));
    }
    let parens: Turing = example("parens");
    assert!(parens.machine().is_fresh(parens.machine().start()), "Q0 has incoming arcs");
}

#[test]
fn busy_beavers_take_their_known_steps() {
    for (text, steps, marks) in [
        ("bb:1RB1LB_1LA1RZ", 6, 4),
        ("bb:1RB2LA1RA1RA_1LB1LA3RB1RZ", 3_932_964, 2050),
        ("bb:1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA", 47_176_870, 4098),
    ] {
        let beaver: Turing = operand(text);
        let run = beaver.run("", Budget::default().with_steps(steps));
        assert_eq!((run.outcome, run.steps, run.data[0].marks()), (Outcome::Success, steps, marks));
        let short = beaver.run("", Budget::default().with_steps(steps - 1));
        assert_eq!(
            (short.outcome, short.steps),
            (Outcome::Limit(Exhausted::Steps(steps - 1)), steps - 1)
        );
    }
}

#[test]
fn the_direct_runner_agrees_with_the_dsm() {
    property(400, |Case(mut rng)| {
        let turing = random::turing(&mut rng);
        // On both sides of the 200 steps after which the table takes over.
        let trace = random::pick(&mut rng, &[0, 0, 5, 1000]);
        let budget = Budget::default().with_steps(rng.u64(..700)).with_trace(trace);
        let length = random::pick(&mut rng, &[0, 3, 150]);
        let input: String =
            (0..length).map(|_| random::pick(&mut rng, &['a', 'a', 'a', 'b', 'c'])).collect();
        let (direct, slow) =
            (turing.run(&input, budget), turing.to_dsm().run(turing.tapes(&input), budget));
        if direct.outcome.repeat().is_some() {
            assert_eq!(slow.outcome.name(), "limit");
        } else if direct.outcome != slow.outcome {
            // Only the DSM looks for a repeat at every step.
            assert_eq!((slow.outcome, direct.outcome.name()), (Outcome::Endless, "limit"));
        } else if direct.outcome != Outcome::Endless {
            assert_eq!(direct, slow);
        }
    });
}

#[test]
fn quintuples_and_cells_read_back_as_the_same_machine() {
    property(100, |Case(mut rng)| {
        let turing = random::turing(&mut rng);
        for format in [Format::Mc, Format::Quintuples] {
            let again: Turing =
                formats::write(&turing.clone().into(), format).unwrap().text.parse().unwrap();
            assert_eq!(again.machine().matrix(), turing.machine().matrix());
            assert_eq!(again.tapes("ab"), turing.tapes("ab"));
        }
    });
}

#[test]
fn awkward_symbols_survive_writing() {
    use matrix_code::turing::Move;
    for (read, write) in itertools::iproduct!("[]\",; /-><_→➔|:\\^\n".chars(), "]/;>,".chars())
    {
        let turing = Turing::builder("a b").start("final").blank(read).quintuple(
            "final",
            read,
            "H",
            write,
            Move::Stay,
        );
        let turing = turing.build().unwrap();
        for format in [Format::Mc, Format::Quintuples] {
            let text = formats::write(&turing.clone().into(), format).unwrap().text;
            assert_eq!(
                text.parse::<Turing>().unwrap().machine().matrix(),
                turing.machine().matrix(),
                "{text}"
            );
        }
    }
}

#[test]
fn an_endless_branch_hides_no_accepting_one() {
    let guess: Turing = "tm guess\nS _ S 1 R\nS _ B _ L\nB 1 C 1 L\nC 1 H 1 d".parse().unwrap();
    assert_eq!(result(&guess, ""), (Outcome::Success, "11".into(), 5));
    let lengths = guess
        .computations("", Budget::default())
        .filter(|run| run.is_success())
        .map(|run| run.data[0].marks());
    assert_eq!(lengths.take(3).collect::<Vec<_>>(), [2, 3, 4]);
}

#[test]
fn branches_that_merge_fail_and_branches_that_cycle_do_not() {
    let diamond = "tm x\nS a A a d\nS a B a d\nA a C a d\nB a C a d\n";
    assert_eq!(result(&diamond.parse().unwrap(), "a").0, Outcome::Failure);
    assert_eq!(result(&format!("{diamond}C a A a d").parse().unwrap(), "a").0, Outcome::Endless);
}

#[test]
fn other_gives_way_and_same_keeps_the_symbol() {
    let copy: Turing =
        "tm copy\ntapes 2\nS -> S: a,_ -> a,a;R,R\nS -> H: _,_ -> _,_;d,d\nS other,_ S same,_ R,N"
            .parse()
            .unwrap();
    let run = copy.run("axaé", Budget::default());
    assert_eq!(
        (run.data[0].to_string(), run.data[1].to_string(), run.steps),
        ("axaé".into(), "aa".into(), 5)
    );
}
