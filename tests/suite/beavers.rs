//! Runs that are too long for single steps.

use matrix_code::{Budget, Exhausted, Outcome, Turing};

use crate::support::{Case, Folder, operand, property};

const CHAMPIONS: [(&str, u64, usize); 7] = [
    ("1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA", 47_176_870, 4098),
    ("1RB2LA1RA1RA_1LB1LA3RB1RZ", 3_932_964, 2050),
    ("1RB2LA1RA_1RC2RB0RC_1LA1RZ1LA", 987_522_842_126, 1_525_688),
    ("1RB1RZ2LC_1LC2RB1LB_1LA2RC2LA", 4_144_465_135_614, 2_950_149),
    ("1RB3LB4LB4LA2RA_2LA1RZ3RB4RA3RB", 14_103_258_269_249, 4_848_239),
    ("1RB1RA_1LC1LB_0RF1LD_1RA0LE_1RZ1LF_0LA0LC", 8_690_333_381_690_951, 95_524_079),
    ("0RB2LA1RA_1LA2RB1RC_1RZ1LB1LC", 119_112_334_170_342_541, 374_676_383),
];

#[test]
fn champions_halt_with_their_known_counts() {
    for (text, steps, marks) in CHAMPIONS {
        let beaver: Turing = operand(&format!("bb:{text}"));
        let run = beaver.run("", Budget::default().with_steps(u64::MAX));
        assert_eq!((run.outcome, run.steps, run.data[0].marks()), (Outcome::Success, steps, marks));
    }
}

#[test]
fn a_budget_ends_a_leap_where_it_ends_single_steps() {
    property(20, |Case(mut rng)| {
        let text = CHAMPIONS[rng.usize(..CHAMPIONS.len())].0;
        let steps = rng.u64(300_000..3_000_000);
        let rows: Vec<_> = text.split('_').map(str::as_bytes).collect();
        let (mut squares, mut head, mut state) = (vec![b'0'; 40_000], 20_000, 0);
        for _ in 0..steps {
            let rule = &rows[state][3 * usize::from(squares[head] - b'0')..];
            squares[head] = rule[0];
            head = if rule[1] == b'R' { head + 1 } else { head - 1 };
            state = usize::from(rule[2] - b'A');
        }
        let beaver: Turing = operand(&format!("bb:{text}"));
        let run = beaver.run("", Budget::default().with_steps(steps));
        assert_eq!((run.outcome, run.steps), (Outcome::Limit(Exhausted::Steps(steps)), steps));
        assert_eq!(beaver.machine().state_name(run.state).as_bytes(), [b'A' + state as u8]);
        assert_eq!(run.data[0].head(), head as i64 - 20_000);
        assert!(
            (-20_000..).zip(squares).all(|(at, digit)| run.data[0].get(at) == char::from(digit))
        );
    });
}

#[test]
fn a_counter_of_fifty_bits_overflows() {
    let counter: Turing =
        "tm counter\nS 0 S 0 R\nS 1 S 1 R\nS _ C _ L\nC 1 C 0 L\nC 0 S 1 R\nC _ H _ R"
            .parse()
            .unwrap();
    // Each carry goes out and back, and the carries of all increments number 2ⁿ⁺¹ − 2.
    for bits in [3, 50] {
        let run = counter.run(&"0".repeat(bits), Budget::default().with_steps(u64::MAX));
        assert_eq!((run.outcome, run.steps), (Outcome::Success, (4 << bits) - 2));
    }
}

#[test]
fn a_very_long_tape_is_given_as_runs() {
    let (text, steps, marks) = CHAMPIONS[6];
    let reply = Folder::new().run(&format!("run --json --max-steps 1e18 bb:{text}"));
    let json = reply.json();
    assert!(reply.out.len() < 2000 && json["tapes"][0].is_string());
    assert_eq!((&json["steps"], &json["marks"]), (&steps.into(), &marks.into()));
    let in_run = |run: &serde_json::Value| {
        run["symbols"].as_str().unwrap().replace('0', "").len() as u64
            * run["times"].as_u64().unwrap()
    };
    assert_eq!(json["runs"][0].as_array().unwrap().iter().map(in_run).sum::<u64>(), marks as u64);
}

#[test]
fn a_budget_is_read_exactly_or_refused() {
    let run =
        |steps| Folder::new().run(&format!("run --json --max-steps {steps} bb:{}", CHAMPIONS[6].0));
    for (text, steps) in
        [("1.25e2", 125), ("1_000", 1000), ("1.0000000000000001E16", 10_u64.pow(16) + 1)]
    {
        assert_eq!(run(text).json()["steps"], steps);
    }
    for text in ["2e19", "1e999", "1.5", "e5", "1e-3", "many"] {
        assert_eq!(run(text).status, 2, "{text}");
    }
}
