//! Positions, bends, labels and notes, in `.mc` and JFLAP files.

use itertools::Itertools;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::{AnyMachine, Budget, Fsm, NormalForm, Turing};

use crate::support::{Folder, in_project, refusal};

const FSM: &str = "fsm m\nstart p\nfinal stop\np -> stop: a\n";
const TM: &str = "tm m\nstart p\nfinal stop\np a stop b R\n";
const CODE: &str = "code m(int n)\nstart p\nfinal stop\np -> stop: n > 0\n";

fn fixture(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("tests/fixtures/{name}"))).unwrap()
}

fn read(text: &str) -> AnyMachine {
    Reader::new().text("m", text).unwrap().machine
}

fn warnings(text: &str) -> String {
    let loaded = Reader::new().text("m", text).unwrap();
    loaded.warnings.iter().map(|warning| warning.render(false)).join("\n")
}

fn write(machine: &AnyMachine, format: Format) -> String {
    formats::write(machine, format).unwrap().text
}

/// What follows `at` on each line of the file's last paragraph.
fn block(text: &str) -> Vec<String> {
    let lines = text.rsplit("\n\n").next().unwrap().lines();
    lines.filter_map(|line| line.strip_prefix("at ")).map(String::from).collect()
}

fn at_lines(machine: &AnyMachine) -> Vec<String> {
    block(&write(machine, Format::Mc))
}

/// A JFLAP automaton whose states, q0 and so on, hold these elements.
fn jflap(states: &[&str]) -> String {
    let state = |(id, inner)| format!("<state id=\"{id}\">{inner}<initial/><final/></state>");
    let states = states.iter().enumerate().map(state).join("");
    format!("<structure><type>fa</type><automaton>{states}</automaton></structure>")
}

#[test]
fn jflap_to_mc_and_back_loses_nothing() {
    let (jff, mc) = (fixture("placed.jff"), fixture("placed.fsm"));
    assert_eq!(write(&read(&jff), Format::Mc), mc);
    assert_eq!(write(&read(&mc), Format::Jflap), jff.replace("\"p\"", "&quot;p&quot;"));
    assert_eq!(warnings(&mc), "");
}

#[test]
fn jflap_8_has_its_drawing_in_maps() {
    assert_eq!(
        at_lines(&read(&fixture("placed.jflap"))),
        ["p 100 100", "q 300.5 100", "q -> p 200 180", "290 125 \"odd\"", "10 20 \"Exercise 4\""]
    );
}

#[test]
fn states_are_placed_under_the_names_they_end_up_with() {
    assert_eq!(at_lines(&read(&fixture("ends.jff"))), ["é 50 50", "\"é'\" 150 50", "q4 250 50"]);
    let blocks = fixture("blocks.jff")
        .replace("<tag>right.jff</tag>", "<tag>right.jff</tag><x>1</x><y>2</y>")
        .replace("<tag>Machine0</tag>", "<tag>Machine0</tag><x>9</x><y>9</y>")
        .replace("<tag>Machine1</tag>", "<tag>Machine1</tag><x>3</x><y>4</y>");
    assert_eq!(at_lines(&read(&blocks)), ["\"right.go\" 1 2", "mark 3 4"]);
}

#[test]
fn useless_coordinates_place_nothing() {
    let spot = "<x>5</x><y>5</y>";
    assert!(at_lines(&read(&jflap(&["", ""]))).is_empty());
    assert!(at_lines(&read(&jflap(&[spot, spot]))).is_empty());
    for bad in ["NaN", "Infinity", "-inf", "1e300", "1000001", "left"] {
        let text = jflap(&[spot, &format!("<x>1</x><y>{bad}</y>")]);
        assert_eq!(at_lines(&read(&text)), ["q0 5 5"]);
        assert!(warnings(&text).contains("this coordinate is ignored"), "{bad}");
    }
}

#[test]
fn every_kind_takes_the_same_lines() {
    let lines = ["p -1.5 0", "p \"one\"", "stop 2 3", "p -> stop 4 -5", "-6 7.5 \"two\""];
    for kind in [FSM, TM, CODE] {
        let text = format!("{kind}\n{}", lines.map(|line| format!("at {line}\n")).concat());
        assert_eq!(at_lines(&read(&text)), lines);
        assert_eq!(read(&text).position("p"), Some((-1.5, 0.0)));
        assert_eq!(warnings(&text), "");
        if kind != CODE {
            assert_eq!(at_lines(&read(&write(&read(&text), Format::Jflap))), lines);
        }
    }
    let typed = read(&format!("{TM}AT p −1, +2 // a comment"));
    assert_eq!(block(&write(&typed, Format::Quintuples)), ["p -1 2"]);
}

#[test]
fn a_state_may_be_called_like_a_number() {
    let lines = ["1 2 3", "1 \"2\"", "1e3 4 5", "1 -> 1e3 6 7", "1 2 \"3\""];
    let text = format!("fsm m\nstart 1\nfinal 1e3\n1 -> 1e3: a\nat {}", lines.join("\nat "));
    assert_eq!(at_lines(&read(&text)), lines);
}

#[test]
fn at_is_still_a_name() {
    let fsm: Fsm = "fsm m\nstart at\nat -> at': a\nat' -> H: b\nat → H: c".parse().unwrap();
    assert!(fsm.accepts("ab") && fsm.accepts("c"));
    let rules = "at 0 q 1 R\nat 1 2 3 R\nat - q . L\nat \"x\" \"q\" \"y\" d\nat . 5 + R";
    let turing: Turing = format!("tm m\nstart at\n{rules}\nat at 1 2").parse().unwrap();
    assert_eq!(turing.quintuples().count(), 5);
    let quintuples = write(&turing.into(), Format::Quintuples);
    assert_eq!(read(&quintuples).position("at"), Some((1.0, 2.0)));
    let code = "code m(out int at)\nS -> at: true;\n  at = 1\nat: true\nat -> H: at++\n";
    assert_eq!((read(code).state_count(), write(&read(code), Format::Mc)), (3, code.into()));
}

#[test]
fn a_line_for_nothing_is_a_warning() {
    for kind in [FSM, TM, CODE] {
        for (line, warning) in [
            ("at stpo 1 2", "did you mean `stop`?"),
            ("at p -> x 1 2", "the states are p, stop"),
            ("at x \"label\"", "there is no state `x`"),
            ("at stop -> p 1 2", "no such arc"),
            ("at p 1 2\nat p 3 4", "overrides an earlier"),
        ] {
            let text = format!("{kind}{line}");
            assert!(warnings(&text).contains(warning), "{}", warnings(&text));
            assert_eq!(read(&text).state_count(), 2);
        }
    }
}

#[test]
fn a_malformed_line_is_an_error() {
    for kind in [FSM, TM, CODE] {
        for (line, error) in [
            ("at p", "expected a number for x"),
            ("at p 1", "expected a number for y"),
            ("at p NaN 1", "expected a number for x"),
            ("at p 1 2px", "expected a number for y"),
            ("at p 1 2 3", "expected the end of the line"),
            ("at p 1e999 2", "out of range"),
            ("at p -> 1", "expected a number for x"),
            ("at -1 2", "expected a note in quotes"),
            ("at 1 2 \"open", "never closed"),
        ] {
            let message = refusal(&format!("{kind}at stop 0 0\n{line}"));
            assert!(message.contains(error) && message.contains("m:6"), "{message}");
        }
    }
}

#[test]
fn a_faulty_file_is_not_taken_for_a_table() {
    let text = "fsm m\nstart 0\nfinal 1\n0 -> 1: a\n\nat 0 0 1\nat 1 1 0\nat 1 1 1 1\n";
    assert!(refusal(text).contains("m:8:10: expected the end of the line"), "{}", refusal(text));
}

#[test]
fn jflap_gets_the_other_states_clear_of_the_placed() {
    let text = "fsm m\nS -> A: a\nA -> B: a\nA -> C: b\nB -> H: a\nat A 80 90\nat H 230 135";
    let back = read(&write(&read(text), Format::Jflap));
    assert_eq!(back.position("A"), Some((80.0, 90.0)));
    let points = ["S", "A", "B", "C", "H"].map(|state| back.position(state).unwrap());
    for [a, b] in points.iter().array_combinations() {
        assert!((a.0 - b.0).hypot(a.1 - b.1) >= 100.0, "{points:?}");
    }
}

#[test]
fn a_long_chain_is_written_within_the_limit_on_coordinates() {
    let cells = (0..7_000).map(|state| format!("{state} -> {}: a\n", state + 1)).join("");
    let chain = read(&format!("fsm m\nstart 0\nfinal 7000\n{cells}"));
    assert_eq!(warnings(&write(&chain, Format::Jflap)), "");
}

#[test]
fn placement_stays_with_the_states() {
    let text = "fsm m\nS -> A: nil\nA -> H: a\nA -> T: b\n\
                at S 1 1\nat T 2 2\nat T \"trap\"\nat A -> T 3 3\nat S -> A 4 4";
    let (fsm, budget) = (text.parse::<Fsm>().unwrap(), Budget::default());
    let all = ["S 1 1", "T 2 2", "T \"trap\"", "A -> T 3 3", "S -> A 4 4"];
    let normal = |form| fsm.normalize(form, budget).unwrap();
    assert_eq!(at_lines(&normal(NormalForm::Trim).into()), [all[0], all[4]]);
    assert_eq!(at_lines(&normal(NormalForm::NoEpsilon).into()), all[..4]);
    let complete = normal(NormalForm::Complete);
    assert_eq!(at_lines(&complete.clone().into()), all);
    complete.machine();
    assert_eq!(at_lines(&complete.into()), all);
    for made in [fsm.determinize(budget).unwrap(), fsm.minimize(budget).unwrap(), fsm.star()] {
        assert!(at_lines(&made.into()).is_empty());
    }
    let folder = Folder::new();
    folder.write("m.mc", text);
    assert_eq!(block(&folder.run("convert --alphabet abc m.mc").out), all);
    assert_eq!(block(&folder.run("normalize --form trim m.mc").out), [all[0], all[4]]);
    let turing: Turing = format!("{TM}at p 1 2").parse().unwrap();
    assert_eq!(at_lines(&turing.with_head(3).into()), ["p 1 2"]);
}

#[test]
fn a_program_can_move_a_state() {
    for kind in [FSM, TM, CODE, &CODE.replace('\n', "\n  ")] {
        let margin = &kind[kind.rfind('\n').unwrap() + 1..];
        let machine = read(&format!("{kind}at p 1 2\n{margin}at p -> stop 3 4\n"));
        assert!(machine.clone().with_position("nowhere", (0.0, 0.0)).is_err());
        assert!(machine.clone().with_position("p", (f64::NAN, 0.0)).is_err());
        let text = write(&machine.with_position("p", (5.0, 6.5)).unwrap(), Format::Mc);
        assert_eq!(read(&text).position("p"), Some((5.0, 6.5)));
        assert_eq!(text.matches("at p").count(), 1, "{text}");
    }
}
