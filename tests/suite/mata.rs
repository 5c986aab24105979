//! Mata's symbols that are not characters: bit vectors, names and large numbers.

use itertools::Itertools;
use matrix_code::formats::{self, Format};
use matrix_code::{Budget, Fsm};

use crate::support::{Case, Folder, property, refusal};

/// Accepts each of `labels` as a word of one symbol.
fn file(kind: &str, labels: &[&str]) -> String {
    let lines = labels.iter().map(|label| format!("q0 {label} q1\n")).join("");
    format!("@NFA-{kind}\n%Initial q0\n%Final q1\n{lines}")
}

fn fsm(kind: &str, labels: &[&str]) -> Fsm {
    file(kind, labels).parse().unwrap()
}

fn are_equal(left: &Fsm, right: &Fsm) -> bool {
    left.refute_equal(right, Budget::default()).unwrap().is_none()
}

fn spelt_words(fsm: &Fsm) -> Vec<String> {
    fsm.words(99, Budget::default()).unwrap().iter().map(|word| fsm.spell(word)).sorted().collect()
}

fn assert_reads_back(fsm: &Fsm) {
    for format in [Format::Mata, Format::Mc] {
        let text = formats::write(&fsm.clone().into(), format).unwrap().text;
        let back: Fsm = text.parse().unwrap();
        assert!(are_equal(fsm, &back) && back.alphabet() == fsm.alphabet(), "{text}");
        assert_eq!(spelt_words(&back), spelt_words(fsm), "{text}");
    }
}

const VARIABLES: usize = 9;

/// A formula, and its value on each vector.
fn formula(case: &mut Case, depth: u32) -> (String, Vec<bool>) {
    if depth == 0 {
        let bit = case.0.usize(..VARIABLES);
        return (format!("a{}", bit + 5), (0..1 << VARIABLES).map(|v| v >> bit & 1 == 1).collect());
    }
    let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| formula(case, depth - 1));
    let values = itertools::izip!(x, y, z);
    match case.0.bool() {
        true => (format!("({a} | !{b} & {c})"), values.map(|(x, y, z)| x || !y && z).collect()),
        false => (format!("!({a}&{b}|{c})"), values.map(|(x, y, z)| !(x && y || z)).collect()),
    }
}

#[test]
fn a_formula_reads_the_vectors_of_its_truth_table() {
    property(20, |mut case| {
        let depth = case.0.u32(..4);
        let (text, table) = formula(&mut case, depth);
        let every = (0..VARIABLES).map(|bit| format!("a{}", bit + 5)).join(" & ") + r" & \false";
        let [widened, declared] =
            fsm("bits", &[&text]).in_common_terms(&fsm("bits", &[&text, &every])).unwrap();
        for (vector, &holds) in table.iter().enumerate() {
            let bits = (0..VARIABLES).map(|bit| vector >> bit & 1).join("");
            for machine in [&widened, &declared] {
                assert_eq!(machine.accepts(&machine.read_word(&bits).unwrap()), holds, "{text}");
            }
        }
        assert_reads_back(&declared);
    });
}

#[test]
fn variables_are_matched_by_name() {
    assert!(!are_equal(&fsm("bits", &["a1"]), &fsm("bits", &["a2"])));
    assert!(are_equal(&fsm("bits", &["a2"]), &fsm("bits", &["a1 & a2", "!a1 & a2"])));
    let both = fsm("bits", &["a1"]).intersect(&fsm("bits", &["!a2"]), Budget::default()).unwrap();
    assert_eq!(spelt_words(&both), ["(a1 & !a2)"]);
    let wide = fsm("bits", &[&(0..20).map(|bit| format!("a{bit}")).join(" & ")]);
    let others = wide.complement(Budget::default()).unwrap();
    assert_eq!(others.count(1, Budget::default()).unwrap().to_string(), "1048575");
}

#[test]
fn names_are_matched_by_name_and_are_no_character() {
    let (left, right) = (["send", "4294967295", "a", "7"], ["ack", "send", "\"a b\"", "55296"]);
    let (left, right) = (fsm("explicit", &left), fsm("explicit", &right));
    assert_eq!(spelt_words(&left.intersect(&right, Budget::default()).unwrap()), ["send"]);
    let either = left.union(&right, Budget::default()).unwrap();
    assert_eq!(spelt_words(&either), ["\"a b\"", "4294967295", "55296", "7", "a", "ack", "send"]);
    assert_reads_back(&either);
    let send = fsm("explicit", &["send"]);
    assert!(!are_equal(&send, &fsm("explicit", &["ack"])));
    assert!(!are_equal(&send, &fsm("explicit", &["983040"])));
    for any in [Fsm::from_regex(".").unwrap(), Fsm::from_textbook("Σ").unwrap()] {
        assert_eq!(send.refute_included(&any, Budget::default()).unwrap(), None);
    }
    let padded = fsm("explicit", &["0097"]);
    assert!(padded.accepts("a") && spelt_words(&padded) == ["0097"]);
    assert!(send.concat(&fsm("bits", &["a1"])).is_err());
}

#[test]
fn commands_speak_in_the_files_terms() {
    let folder = Folder::new();
    folder.write("a.mata", file("bits", &["a2"]));
    folder.write("b.mata", file("bits", &["(a1 & a2)"]));
    folder.write("c.mata", file("explicit", &["send"]));
    assert_eq!(folder.run("included a.mata b.mata --json").json()["witness"], "(!a1 & a2)");
    let grade = folder.run("grade b.mata a.mata --json").json();
    assert_eq!([&grade["witness"], &grade["accepted_wrongly"][0]], ["(!a1 & a2)"; 2]);
    assert_eq!(folder.run("run b.mata '(a2 & a1)' 11").status, 0);
    assert!(folder.run("run b.mata '(a2)'").err.contains("not a symbol"));
    assert_eq!(folder.run("words c.mata").out, "send\n");
    assert!(folder.run("convert c.mata --to mata").out.ends_with("q0 send q1\n"));
    assert!(folder.run("convert c.mata --to att").err.contains("stand in"));
    assert!(folder.run("complement c.mata --alphabet send,ack").err.contains("%Alphabet-enum"));
}

#[test]
fn a_faulty_formula_is_refused() {
    let many = (0..21).map(|bit| format!("a{bit}")).join("|");
    for (text, cause) in [
        ("(a1 & a2", "never closed"),
        ("a1)", "never opened"),
        ("a1 |", "ends too soon"),
        ("a1 a2", "m:4:7: expected `&`"),
        ("a1 & q2 & a2", "found `q2`"),
        (&many, "21 variables"),
    ] {
        assert!(refusal(&file("bits", &[text])).contains(cause), "{text}");
    }
    assert!(refusal("@NFA-bits\n%Initial q0\nq0 a1 & a2").contains("target state is missing"));
    let deep = format!("{}a1{}", "(!".repeat(100_000), ")".repeat(100_000));
    assert_eq!(spelt_words(&fsm("bits", &[&deep])), ["(a1)"]);
}

#[test]
fn a_name_with_a_line_break_is_refused() {
    assert!(refusal(&file("explicit", &["\"far \\\naway\""])).contains("m:4:4: a symbol's name"));
}

#[test]
fn a_long_class_is_written_once() {
    let fsm = Fsm::from_regex(r"\w{200}").unwrap().minimize(Budget::default()).unwrap();
    let text = formats::write(&fsm.clone().into(), Format::Mc).unwrap().text;
    assert_eq!((text.matches("A-Z").count(), text.matches(": class1\n").count()), (1, 200));
    assert!(are_equal(&fsm, &text.parse().unwrap()));
}

#[test]
fn one_of_several_automata_is_named_by_its_number() {
    let folder = Folder::new();
    folder.write("m.mata", file("explicit", &["a"]) + &file("explicit", &["b"]));
    assert_eq!(["1", "2"].map(|n| folder.run(&format!("words 'm.mata#{n}'")).out), ["a\n", "b\n"]);
    assert!(folder.run("words m.mata").err.contains("FILE#2"));
    assert!(folder.run("words 'm.mata#3'").err.contains("no automaton after number 2"));
}
