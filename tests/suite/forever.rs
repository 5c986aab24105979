//! Proofs that a Turing machine never halts, against plain runs; and pictures of runs.

use std::collections::HashMap;

use fastrand::Rng;
use matrix_code::render::SpaceTime;
use matrix_code::turing::{Move, Rule};
use matrix_code::{Budget, Outcome, Repeat, Turing};
use serde_json::json;

use crate::random::pick;
use crate::support::{Case, Folder, operand, property};

const SYMBOLS: [char; 3] = ['_', 'a', 'b'];

type Actions = Vec<(usize, i64)>;

/// A deterministic machine that runs without the crate. A state and the scanned symbols give the
/// next state, and what each head writes and how it moves.
struct Plain {
    tapes: usize,
    rules: Vec<Option<(usize, Actions)>>,
    symbols: usize,
}

impl Plain {
    fn random(rng: &mut Rng) -> Self {
        let (tapes, states) = (pick(rng, &[1, 1, 1, 2, 2, 3]), rng.usize(1..=5));
        let symbols = rng.usize(2..=3);
        let count = states * symbols.pow(tapes as u32);
        let mut rule = || {
            let action = |_| (rng.usize(..symbols), pick(rng, &[-1, 1, -1, 1, 0]));
            let actions = (0..tapes).map(action).collect();
            Some((rng.usize(..states), actions))
        };
        let mut rules: Vec<_> = (0..count).map(|_| rule()).collect();
        rules[rng.usize(..count)] = None;
        Self { tapes, rules, symbols }
    }

    fn turing(&self) -> Turing {
        let mut builder = Turing::builder("plain").start("0").tapes(self.tapes);
        for (mut key, entry) in self.rules.iter().enumerate() {
            let Some((to, actions)) = entry else { continue };
            let mut rule: Option<Rule> = None;
            for &(write, offset) in actions {
                let (read, write) = (SYMBOLS[key % self.symbols], SYMBOLS[write]);
                let motion = [Move::Left, Move::Stay, Move::Right][(offset + 1) as usize];
                rule = Some(match rule {
                    Some(rule) => rule.and(read, write, motion),
                    None => Rule::new(read, write, motion),
                });
                key /= self.symbols;
            }
            builder = builder.cell(&key.to_string(), &to.to_string(), rule.unwrap());
        }
        builder.build().unwrap()
    }

    /// The rule that each step takes, with the squares of the heads before it.
    fn steps(&self, input: &[usize], most: usize) -> Vec<(usize, [i64; 3])> {
        let mut tapes = vec![vec![0; 2 * most + input.len() + 1]; self.tapes];
        tapes[0][most..][..input.len()].copy_from_slice(input);
        let (mut state, mut heads, mut steps) = (0, [most as i64; 3], Vec::new());
        while steps.len() < most {
            let scanned = (0..self.tapes).rev().map(|tape| tapes[tape][heads[tape] as usize]);
            let key = scanned.fold(state, |key, symbol| key * self.symbols + symbol);
            let Some((to, actions)) = &self.rules[key] else { break };
            steps.push((key, heads));
            for (tape, &(write, offset)) in actions.iter().enumerate() {
                tapes[tape][heads[tape] as usize] = write;
                heads[tape] += offset;
            }
            state = *to;
        }
        steps
    }
}

#[test]
fn a_machine_that_is_said_never_to_halt_repeats_itself_in_a_long_plain_run() {
    property(40, |Case(mut rng)| {
        let mut proved = HashMap::new();
        for _ in 0..60 {
            let plain = Plain::random(&mut rng);
            // Long stretches of one symbol look like a drift until they end.
            let stretch = |_| vec![rng.usize(..plain.symbols); pick(&mut rng, &[0, 1, 2, 9, 300])];
            let input: Vec<usize> = (0..3).flat_map(stretch).collect();
            let text: String = input.iter().map(|&symbol| SYMBOLS[symbol]).collect();
            let most = pick(&mut rng, &[150, 1_000, 20_000]);
            let run = plain.turing().run(&text, Budget::default().with_steps(most));
            let Some(repeat) = run.outcome.repeat() else {
                assert_eq!(run.steps, plain.steps(&input, most as usize).len() as u64);
                continue;
            };
            assert_eq!(run.steps, repeat.since() + repeat.period());
            let length = 4 * run.steps as usize + 5_000;
            let steps = plain.steps(&input, length);
            assert_eq!(steps.len(), length, "it halts");
            let tail = &steps[repeat.since() as usize..];
            for (now, later) in tail.iter().zip(&tail[repeat.period() as usize..]) {
                assert_eq!(now.0, later.0);
                assert_eq!(later.1[repeat.tape()] - now.1[repeat.tape()], repeat.shift());
                assert!(repeat.shift() != 0 || now.1 == later.1);
            }
            *proved.entry(plain.tapes > 1).or_insert(0) += 1;
        }
        assert_eq!(proved.len(), 2, "proofs on one tape and on several");
    });
}

fn proof(rules: &str, input: &str, steps: u64) -> Option<Repeat> {
    let turing: Turing = format!("tm loop\nstart A\n{}", rules.replace(';', "\n")).parse().unwrap();
    turing.run(input, Budget::default().with_steps(steps)).outcome.repeat()
}

#[test]
fn the_usual_mistakes_are_proved_whatever_the_budget() {
    let long = "a".repeat(500);
    for (rules, input, period, shift) in [
        ("A a B a d;B a A a d", "a", 2, 0),
        ("A a A a R;A _ A _ R", &long, 1, 1),
        ("A other A x L", "abc", 1, -1),
        ("A a A a R;A _ B _ L;B a B a L;B _ A _ R", &long, 1002, 0),
        ("tapes 2;A a,_ A a,a N,R", "a", 1, 1),
    ] {
        for steps in [100_000, u64::MAX] {
            let repeat = proof(rules, input, steps).expect(rules);
            assert_eq!((repeat.period(), repeat.shift()), (period, shift), "{rules}");
        }
    }
}

#[test]
fn the_trace_ends_with_the_step_that_repeats() {
    let turing: Turing = "tm loop\nstart A\nA a B a d\nB a A a d".parse().unwrap();
    let run = turing.run("a", Budget::default().with_trace(1_000));
    assert!(run.outcome.repeat().is_some());
    assert_eq!(run.trace.len() as u64, run.steps + 1);
}

#[test]
fn a_mark_far_ahead_or_a_choice_is_no_repetition() {
    let far = format!("{}a", "_".repeat(40_000));
    assert_eq!(proof("A _ A _ R;A a H a d", &far, 30_000), None);
    assert_eq!(proof("A _ A _ R;A _ H _ d", "", 1_000), None);
    // It counts in binary.
    assert_eq!(proof("A 1 A 0 L;A other B 1 R;B 0 B 0 R;B _ A _ L", "", 100_000), None);
    let champion: Turing = operand("bb:1RB1LB_1LA0LC_1RZ1LD_1RD0RA");
    assert_eq!(champion.run("", Budget::default()).outcome, Outcome::Success);
}

#[test]
fn run_and_grade_say_why_and_keep_their_verdicts() {
    let folder = Folder::new();
    folder.write("right.mc", "tm right\nS a H a d\nS b S b R");
    folder.write("off.mc", "tm off\nS a H a d\nS other S same R");
    let reply = folder.run("run --json off.mc bb");
    assert_eq!((reply.status, &reply.json()["outcome"]), (3, &json!("limit")));
    assert_eq!(
        reply.json()["never_halts"],
        json!({"reason": "drift", "since": 2, "period": 1, "shift": 1, "tape": 0})
    );
    assert!(!reply.err.contains("--max-steps"));
    let grade = folder.run("grade --json right.mc off.mc").json();
    assert_eq!((&grade["verdict"], &grade["never_halts_on"]), (&json!("undecided"), &json!("")));
    assert!(grade["message"].as_str().unwrap().contains("never halts on the empty word"));
}

#[test]
fn a_space_time_diagram_has_a_head_in_each_row() {
    let picture = |turing: &Turing, input| SpaceTime::of(turing, input, Budget::default()).unwrap();
    let heads = |svg: &str| svg.matches("stroke=\"#c2410c\"").count();
    let copy: Turing = "tm copy\ntapes 2\nS <,_ S <,& R,R\nS _,_ H _,_ N,N".parse().unwrap();
    let svg = picture(&copy, "<<").to_svg();
    assert_eq!((heads(&svg), svg.matches(">&lt;<").count()), (2 * 4, 2 * 4));
    assert_eq!(picture(&copy, "<<").to_tikz(false).unwrap().matches("\\&").count(), 5);

    let long = picture(&operand("bb:1RB2LA1RA1RA_1LB1LA3RB1RZ"), "");
    assert_eq!(heads(&long.to_svg()), 401);
    assert!(long.to_svg().contains("Accepted after 3932964 steps. One step in 9833 is shown."));
    assert!(long.to_tikz(false).is_err());
    assert!(Folder::new().run("draw --space-time re:a").err.contains("shows a Turing machine"));
}

#[test]
fn a_loop_on_a_symbol_that_the_reference_lacks_gets_a_warning() {
    let folder = Folder::new();
    let reference = "tm m\nS a S a R\nS _ H _ d\n";
    folder.write("reference.mc", reference);
    folder.write("loop.mc", format!("{reference}S b S b d\n"));
    let grade = folder.run("grade reference.mc loop.mc --json").json();
    assert_eq!(grade["verdict"], "correct");
    assert!(grade["warnings"].to_string().contains("does not halt in time on"), "{grade}");
}
