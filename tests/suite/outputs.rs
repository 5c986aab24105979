//! Mealy and Moore machines: their algorithms against their runs, and their files.

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::grade::{Grader, Settings, Verdict};
use matrix_code::render::Markup;
use matrix_code::working::Working;
use matrix_code::{AnyMachine, Budget, Exhausted, Outcome, Transducer};

use crate::random::pick;
use crate::support::{Case, Folder, example, in_project, operand, property, refusal, words};

const SYMBOLS: &[&[&str]] = &[&["a", "b"]];
const CODES: &[&[&str]] = &[&["a", "b"], &["a", "b"], &["a", "ba", "bb"], &["ab", "b"]];

/// Each state reads one of `codes`, or most of it.
fn random(rng: &mut Rng, most: usize, codes: &[&[&str]]) -> Transducer {
    let (is_moore, count) = (rng.bool(), rng.usize(1..=most));
    let output = |rng: &mut Rng| pick(rng, &["a", "a", "a", "b", "ε", "ab"]);
    let mut text = format!("{} m\nstart q0\n", if is_moore { "moore" } else { "mealy" });
    for from in 0..count {
        if is_moore {
            text += &format!("q{from}: {}\n", output(rng));
        }
        for read in pick(rng, codes) {
            let write = if is_moore { String::new() } else { format!("/ {}", output(rng)) };
            if rng.u8(..8) > 0 {
                text += &format!("q{from} -> q{}: {read} {write}\n", rng.usize(..count));
            }
        }
    }
    text.parse().unwrap()
}

fn output(machine: &Transducer, word: &str) -> Option<String> {
    let run = machine.run(word, Budget::default());
    run.is_success().then(|| run.data.output().into())
}

/// Every output of every path that reads `word`, in a machine with no move on ε.
fn by_paths(machine: &Transducer, word: &str) -> Vec<String> {
    let starts = machine.machine().states().filter(|&state| machine.machine().is_initial(state));
    let mut open = starts.map(|at| (at, word, machine.output_of(at).to_owned())).collect_vec();
    let mut outputs = Vec::new();
    while let Some((state, rest, written)) = open.pop() {
        for (_, step, to) in machine.moves().filter(|(from, ..)| *from == state) {
            let rest = rest.strip_prefix(&step.read);
            open.extend(rest.map(|rest| (to, rest, written.clone() + &step.write)));
        }
        outputs.extend(rest.is_empty().then_some(written));
    }
    outputs
}

#[test]
fn a_run_follows_a_path_if_there_is_one() {
    property(100, |Case(mut rng)| {
        let machine = random(&mut rng, 4, &[CODES, &[&["a", "a", "ab", "b"]]].concat());
        for word in words("ab", 4) {
            let all = by_paths(&machine, &word);
            assert!(output(&machine, &word).map_or(all.is_empty(), |one| all.contains(&one)));
        }
    });
}

#[test]
fn a_difference_is_a_shortest_one() {
    property(300, |Case(mut rng)| {
        let [left, right] = [(); 2].map(|()| random(&mut rng, 2, CODES));
        let differs = |word: &String| output(&left, word) != output(&right, word);
        let found = left.refute_equal(&right, Budget::default()).unwrap();
        let shortest = words("ab", 8).into_iter().find(differs);
        assert_eq!(found.as_ref().map(|found| found.word.len()), shortest.map(|word| word.len()));
        if let Some(found) = found {
            assert!(differs(&found.word));
            assert_eq!(found.values, [&left, &right].map(|side| output(side, &found.word)));
        }
    });
}

#[test]
fn a_minimal_machine_has_one_state_for_each_behaviour() {
    property(150, |Case(mut rng)| {
        let machine = random(&mut rng, 5, SYMBOLS);
        let behaviour = |prefix: &String| {
            let run = machine.run(prefix, Budget::default());
            let before = run.data.output().len() - machine.output_of(run.state).len();
            let after =
                |rest| Some(output(&machine, &format!("{prefix}{rest}"))?.split_off(before));
            run.is_success().then(|| words("ab", 5).into_iter().map(after).collect_vec())
        };
        let behaviours = words("ab", 4).iter().filter_map(behaviour).unique().count();
        let minimal = machine.minimize().unwrap();
        assert_eq!(minimal.refute_equal(&machine, Budget::default()).unwrap(), None);
        assert_eq!(minimal.is_moore(), machine.is_moore());
        assert_eq!(AnyMachine::from(minimal).state_count(), behaviours);
    });
}

#[test]
fn conversions_and_compositions_give_the_outputs_that_define_them() {
    property(150, |Case(mut rng)| {
        let (first, second) = (random(&mut rng, 4, CODES), random(&mut rng, 3, SYMBOLS));
        let (mealy, moore) = (first.to_mealy(), first.to_moore(Budget::default()).unwrap());
        assert!(moore.is_moore() && !mealy.is_moore());
        let lead = output(&first, "").unwrap();
        let both = first.compose(&second, Budget::default()).ok();
        assert_eq!(both.is_some(), output(&second, &lead).is_some());
        for word in words("ab", 5) {
            let between = output(&first, &word);
            assert_eq!(output(&moore, &word), between);
            assert_eq!(output(&mealy, &word).map(|rest| lead.clone() + &rest), between);
            if let Some(both) = &both {
                assert_eq!(output(both, &word), between.and_then(|text| output(&second, &text)));
            }
        }
        for working in [Working::to_mealy, Working::to_moore, Working::minimize_transducer] {
            assert!(working(&first).unwrap().render(Markup::Text).contains('║'));
        }
    });
}

/// The states with their marks and outputs, and the moves.
fn described(machine: &Transducer) -> String {
    let matrix = machine.machine();
    let states = matrix.states().filter(|&state| !matrix.is_fresh(state));
    let states =
        states.map(|at| (matrix.state_name(at), matrix.is_initial(at), machine.output_of(at)));
    format!("{} {:?} {:?}", machine.is_moore(), states.collect_vec(), machine.moves().collect_vec())
}

#[test]
fn every_writer_gives_back_odd_names_and_words() {
    const ODD: &[&str] = &[
        "a", "0", "1", "L", "R", "F", "S", "H", "z", "ε", "λ", "-", "/", "a/b", "a,b", "x y", "|",
        "\"", "\\", "<&>", "[", "{p}", "(p,q)", "*", "→", "output", "out", "start", "initial",
        "final", "at", "none", "∅", "é", "//", "=", "$", "q_0", ":", ";", "%", "#", "state", "nil",
    ];
    property(400, |Case(mut rng)| {
        let odd = |rng: &mut Rng| format!("{:?}", pick(rng, ODD));
        let word = |rng: &mut Rng| if rng.u8(..8) == 0 { "ε".into() } else { odd(rng) };
        let (is_moore, names) = (rng.bool(), [(); 3].map(|()| odd(&mut rng)));
        let mut text =
            format!("{} m\nstart {}\n", if is_moore { "moore" } else { "mealy" }, names[0]);
        for name in names.iter().unique().filter(|_| is_moore) {
            text += &format!("{name}: {}\n", word(&mut rng));
        }
        for _ in 0..rng.usize(1..6) {
            let (from, to, read) = (pick(&mut rng, &names), pick(&mut rng, &names), word(&mut rng));
            let write = if is_moore { String::new() } else { format!("/ {}", word(&mut rng)) };
            text += &format!("{from} -> {to}: {read} {write}\n");
        }
        let machine: Transducer = text.parse().expect(&text);
        let any = AnyMachine::from(machine.clone());
        let table = any.transition_table().unwrap();
        let files = [Format::Mc, Format::Jflap].map(|to| formats::write(&any, to).unwrap().text);
        let tables = [Markup::Text, Markup::Markdown, Markup::Latex, Markup::Html];
        let tables = tables.map(|markup| table.render(markup));
        for written in files.into_iter().chain(tables).chain([table.to_csv()]) {
            let back = written.parse().unwrap_or_else(|error| panic!("{written}\n{error}"));
            assert_eq!(described(&back), described(&machine), "{written}");
        }
    });
}

/// Each writes 1 where a 1 follows a 0.
pub const MEALY_TABLES: &[&str] = &[
    "      0    1\n->A   B/0  A/0\n  B   B/0  A/1\n",
    "      0       1\n->A   B / 0   A / 0\n  B   B / 0   A / 1\n",
    "PS | x=0 | x=1\nA | B, 0 | A, 0\nB | B, 0 | A, 1\n",
    "state,0,1\n->A,\"(B, 0)\",\"(A, 0)\"\nB,\"(B, 0)\",\"(A, 1)\"\n",
    "Present state   Next state   Output\n                x=0  x=1     x=0  x=1\n\
     A               B    A       0    0\nB               B    A       0    1\n",
];

/// Each writes its last symbol, and 0 at first.
pub const MOORE_TABLES: &[&str] = &[
    "state  0  1  output\n->A  A  B  0\nB  A  B  1\n",
    "     0  1  Output\n->A  A  B  0\n  B  A  B  1\n",
    "state  out  0  1\n->A  0  A  B\nB  1  A  B\n",
    "state  0  1  z\n->A  A  B  0\nB  A  B  1\n",
    "| State | Next state | | Output |\n| | x=0 | x=1 | |\n| ->A | A | B | 0 |\n| B | A | B | 1 |\n",
    "       0  1\n->A/0  A  B\n  B/1  A  B\n",
    "Present state   Next state   Output\n                a=0  a=1\n\
     ->A             A    B       0\n  B             A    B       1\n",
];

#[test]
fn tables_are_read_as_books_set_them() {
    for (tables, wanted) in [(MEALY_TABLES, "00101"), (MOORE_TABLES, "010101")] {
        for table in tables {
            assert_eq!(output(&table.parse().expect(table), "10101").unwrap(), wanted, "{table}");
        }
    }
    let numbered = "state 0 1\n-> 0 0,0 1,0\n1 0,1 1,0\n";
    assert_eq!(output(&numbered.parse().unwrap(), "0110").unwrap(), "0001");
    let numbered = "state 0 1 z\n-> 0 0 1 0\n1 0 1 1\n";
    assert_eq!(output(&numbered.parse().unwrap(), "0110").unwrap(), "00110");
    let adder = "state  00  01  10  11\n->n  n/0  n/1  n/1  c/0\nc  n/1  c/0  c/0  c/1\n";
    assert_eq!(output(&adder.parse().unwrap(), "110100").unwrap(), "001");
}

#[test]
fn slips_are_named() {
    for (text, wanted) in [
        ("mealy m\nS -> S: a", "expected `/` and an output"),
        ("mealy m\nS: 1", "states have no outputs"),
        ("mealy m\nfinal S", "no final states"),
        ("mealy m\nS -> S: [^a] / x", "limit of 10000 inputs"),
        ("moore m\nS -> S: a / 1", "arcs have no outputs"),
        ("moore m\nS: 1\nS: 2", "S has an output already"),
        ("     0    1\n->A  A/0  A\n  B  A/1  B/0", "`A` is no state and output"),
        ("     0       1\n->A  A / 0   B / 1\n  B  A / 1   C / 0", "`C` has no row"),
        ("     0    1\n->A  A/0  B/1\n *B  A/1  B/0", "no final states"),
        ("       0  B\n # B/1  A  B\n", "m:1:"),
        ("Present state   Next state   Output\n  state  0  1  z\n #   A    B       1\n", "m:1:"),
        // These are automata with a slip, and no machines with outputs.
        ("     0     1\n->A  A, C  B, C\n *B  A, C  B, C", "`C` has no row"),
        ("     y  z\n->A  A  C\n *B  A  C", "`C` has no row"),
    ] {
        assert!(refusal(text).contains(wanted), "{text}: {}", refusal(text));
    }
}

#[test]
fn jflap_files_mean_what_jflap_makes_of_them() {
    let fixture = |name| in_project(&format!("tests/fixtures/{name}"));
    let toggle: Transducer = operand(fixture("toggle.jflap").to_str().unwrap());
    assert_eq!(output(&toggle, "ttt").unwrap(), "onoffon");
    let text = std::fs::read_to_string(fixture("lamp.jff")).unwrap();
    for (transout, wanted, warning) in [
        ("<transout>1</transout>", "010", None),
        ("", "010", Some("no <transout>")),
        ("<transout>2</transout>", "020", Some("in the place of \"1\"")),
    ] {
        let text = text.replace("<transout>1</transout>", transout);
        let loaded = Reader::new().text("m", &text).unwrap();
        assert_eq!(loaded.warnings.len(), usize::from(warning.is_some()));
        assert!(warning.is_none_or(|words| loaded.warnings[0].to_string().contains(words)));
        assert_eq!(loaded.machine.position("lit"), Some((200.0, 80.0)));
        assert_eq!(output(&loaded.machine.try_into().unwrap(), "tt").unwrap(), wanted);
    }
}

#[test]
fn a_choice_or_a_budget_gives_no_verdict() {
    let edges: Transducer = example("edges");
    let choosing: Transducer = "mealy m\nS -> S: 0 / 0 | 0 / 1 | ε / x".parse().unwrap();
    assert_eq!(output(&choosing, "1"), None);
    assert!(choosing.minimize().is_err() && choosing.compose(&edges, Budget::default()).is_err());
    assert!(choosing.refute_equal(&choosing, Budget::default()).is_err());
    assert!(Grader::new(choosing.clone().into(), Settings::default()).is_err());
    let grader = Grader::new(edges.clone().into(), Settings::default()).unwrap();
    assert_eq!(grader.judge(&choosing.into()).verdict, Verdict::Wrong);
    assert_eq!(grader.judge(&example("thirds")).verdict, Verdict::Wrong);
    let run = edges.run("0101", Budget::default().with_steps(3));
    assert_eq!(run.outcome, Outcome::Limit(Exhausted::Steps(3)));
    assert!(edges.refute_equal(&edges, Budget::default().with_states(1)).is_err());
    let pairs = Transducer::mealy("pairs", "p", [("p", "00", "x", "p")]);
    let error = edges.compose(&pairs, Budget::default()).unwrap_err();
    assert!(error.to_string().contains("in the middle"));
}

#[test]
fn the_commands_give_outputs_and_witnesses() {
    let folder = Folder::new();
    assert_eq!(folder.run("run --json remainder.mc 101").json()["output"], "0122");
    folder.write("slip.mc", folder.read("edges.mc").replace("high: 1 / 0", "high: 1 / 1"));
    let reply = folder.run("equal --json edges.mc slip.mc");
    assert_eq!((reply.status, reply.json()["witness"].as_str()), (1, Some("11")));
    assert_eq!(reply.json()["values"], serde_json::json!(["10", "11"]));
    assert_eq!(folder.run("grade --json edges.mc slip.mc").json()["witness"], "11");
    assert_eq!(folder.run("convert edges.mc --to moore -o moore.jff").status, 0);
    assert!(folder.read("moore.jff").contains("<type>moore</type>"));
    assert_eq!(folder.run("grade edges.mc moore.jff").status, 0);
    assert_eq!(folder.run("equal edges.mc thirds.mc").status, 2);
    assert_eq!(folder.run("included edges.mc edges.mc").status, 2);
    assert!(folder.run("draw remainder.mc --to dot").out.contains("r2/2"));
}
