//! Repairs against brute force, and partial credit for each kind.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use matrix_code::formats::Reader;
use matrix_code::grade::{Grader, RepairEdit, Settings, Verdict};
use matrix_code::{AnyMachine, Budget, Fsm};

use crate::support::{Case, Folder, in_project, property};

const STATES: [&str; 3] = ["p", "q", "r"];
const SYMBOLS: [&str; 3] = ["a", "b", ""];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Plain {
    start: String,
    finals: BTreeSet<String>,
    arcs: BTreeSet<[String; 3]>,
}

impl Plain {
    fn random(rng: &mut Rng) -> Self {
        let mut arcs = BTreeSet::new();
        for (from, symbol) in iproduct!(STATES, ["a", "b"]) {
            if rng.u8(..5) > 0 {
                arcs.insert([from, symbol, STATES[rng.usize(..3)]].map(String::from));
            }
        }
        let finals = STATES.into_iter().filter(|_| rng.bool()).map(String::from).collect();
        Self { start: "p".into(), finals, arcs }
    }

    fn fsm(&self) -> Fsm {
        let label = |symbol: &str| if symbol.is_empty() { "ε".into() } else { symbol.to_owned() };
        let arcs =
            self.arcs.iter().map(|[p, symbol, q]| format!("{p} -> {q}: {}\n", label(symbol)));
        let finals = self.finals.iter().join(" ");
        let head =
            format!("fsm m\nstates p q r\nalphabet a | b\nstart {}\nfinal {finals}\n", self.start);
        (head + &arcs.collect::<String>()).parse().unwrap()
    }

    fn apply(&mut self, edit: &RepairEdit) {
        let arc = |parts: [&String; 3]| parts.map(String::clone);
        assert!(match edit {
            RepairEdit::Redirect { state, symbol, was, to } =>
                self.arcs.remove(&arc([state, symbol, was]))
                    && self.arcs.insert(arc([state, symbol, to])),
            RepairEdit::Add { state, symbol, to } => self.arcs.insert(arc([state, symbol, to])),
            RepairEdit::Remove { state, symbol, to } => self.arcs.remove(&arc([state, symbol, to])),
            RepairEdit::Final { state, is_final: true } => self.finals.insert(state.clone()),
            RepairEdit::Final { state, .. } => self.finals.remove(state),
            RepairEdit::Start { state, was } =>
                Some(std::mem::replace(&mut self.start, state.clone())) == *was,
            _ => false,
        });
    }

    fn neighbours(&self) -> Vec<Self> {
        let mut edits = Vec::new();
        for state in STATES.map(String::from) {
            let is_final = !self.finals.contains(&state);
            edits.push(RepairEdit::Final { state: state.clone(), is_final });
            edits.push(RepairEdit::Start { state, was: Some(self.start.clone()) });
        }
        for arc in iproduct!(STATES, SYMBOLS, STATES).map(|(p, c, q)| [p, c, q].map(String::from)) {
            let [state, symbol, to] = arc.clone();
            if self.arcs.contains(&arc) {
                edits.push(RepairEdit::Remove { state, symbol, to });
                continue;
            }
            for [.., was] in self.arcs.iter().filter(|old| old[..2] == arc[..2]).cloned() {
                let [state, symbol, to] = arc.clone();
                edits.push(RepairEdit::Redirect { state, symbol, was, to });
            }
            edits.push(RepairEdit::Add { state, symbol, to });
        }
        let edited = |edit| {
            let mut copy = self.clone();
            copy.apply(edit);
            copy
        };
        edits.iter().map(edited).collect()
    }
}

#[test]
fn a_repair_is_as_short_as_brute_force_finds() {
    property(25, |Case(mut rng)| {
        let right = Plain::random(&mut rng);
        let mut wrong = right.clone();
        for _ in 0..rng.usize(1..=4) {
            wrong = rng.choice(wrong.neighbours()).unwrap();
        }
        let (reference, mut settings) = (right.fsm(), Settings::default());
        let deterministic = rng.bool();
        settings.deterministic = deterministic;
        let is_right = |plain: &Plain| {
            let fsm = plain.fsm();
            (!deterministic || fsm.is_deterministic())
                && reference.refute_equal(&fsm, Budget::default()).unwrap().is_none()
        };
        let grader = Grader::new(reference.clone().into(), settings).unwrap();
        let submission = wrong.fsm().into();
        let grade = grader.judge(&submission);
        assert_eq!(grader.credit(&submission, &grade).share == 1.0, is_right(&wrong));
        if is_right(&wrong) {
            return assert_eq!(grade.repair, None);
        }
        let near = wrong.neighbours();
        let fewest = near.iter().any(is_right).then_some(1).or_else(|| {
            let far: BTreeSet<_> = near.iter().flat_map(Plain::neighbours).collect();
            far.iter().any(is_right).then_some(2)
        });
        assert_eq!(grade.repair.as_ref().map(Vec::len), fewest, "{right:?} {wrong:?}");
        if let Some(repair) = &grade.repair {
            repair.iter().for_each(|edit| wrong.apply(edit));
            assert!(is_right(&wrong), "{right:?} {repair:?}");
        }
    });
}

/// `;` ends a line.
fn machine(text: &str) -> AnyMachine {
    Reader::new().text("m", &text.replace(';', "\n")).unwrap().machine
}

/// Each answer is wrong, and earns a share within the range.
fn earn(reference: &str, shares: std::ops::RangeInclusive<f64>, answers: &[&str]) {
    let grader = Grader::new(machine(reference), Settings::default()).unwrap();
    let folder = Folder::new();
    for answer in answers {
        let grade = grader.grade(&folder.write("answer", answer.replace(';', "\n")));
        let credit = grader.credit(&machine(answer), &grade);
        assert_eq!((grade.verdict, grade.exact), (Verdict::Wrong, true), "{answer}");
        assert!(shares.contains(&credit.share), "{answer} for {reference}: {credit:?}");
    }
}

fn earn_most(reference: &str, answers: &[&str]) {
    earn(reference, 0.51..=0.8, answers);
}

fn earn_next_to_none(reference: &str, answers: &[&str]) {
    earn(reference, 0.0..=0.15, answers);
}

const ENDS: &str =
    "fsm ends;start u;final w;u -> u: 1;u -> v: 0;v -> v: 0;v -> w: 1;w -> v: 0;w -> u: 1";
const NESTED: &str = "grammar g;S -> a S b | ε";

#[test]
fn ignoring_the_word_earns_nothing_however_sparse_dense_or_small_the_language() {
    let (all, none) =
        ("fsm m;start p;final p;p -> p: a | b", "fsm m;start p;final q;p -> p: a | b");
    let languages =
        ["a*", "a*b", "abbabaab", "[ab]+", "[ab]{0,9}", "[ab]*a[ab]*", "([ab][ab])*", ""];
    for language in
        languages.map(|text| format!("re:({text})")).iter().map(String::as_str).chain([NESTED])
    {
        earn_next_to_none(language, &[all, none, "re:[ab]*", "grammar g;S -> a S | b S | ε"]);
    }
    earn_next_to_none("re:[ab]*", &[none, "re:()"]);
    earn_next_to_none("book:∅", &[all]);
    earn_next_to_none("book:(0+1)*01", &["book:01"]);
}

#[test]
fn one_slip_in_an_automaton_or_an_expression_earns_most() {
    let slips =
        [("w -> v", "w -> u"), ("final w", "final v"), ("start u", "start v"), (";v -> w: 1", "")];
    for (right, wrong) in slips {
        earn_most("book:(0+1)*01", &[&ENDS.replace(right, wrong)]);
    }
    earn_most("book:a*b", &["book:aa*b", "book:a*b+ε"]);
    earn_most(
        "book:(0+1)*01",
        &["book:(0+1)(0+1)*01", "book:(0+1)01", "book:(0+1)*10", "book:(01)*01"],
    );
    earn_most("book:(abb)*a", &["book:abb*a", "book:(abb)*b", "book:(abb)*"]);
}

#[test]
fn one_slip_in_a_grammar_or_a_pushdown_automaton_earns_most() {
    earn_most(NESTED, &["grammar g;T -> a T a | ε", "grammar g;S -> a S b | a b"]);
    earn(NESTED, 0.0..=0.35, &["re:a*b*", "re:(ab|aabb)?", "grammar g;S -> ε"]);
    let counter = "pda c;start p;final f;bottom Z;p -> p: a, ε -> A;p -> q: ε, ε -> ε;q -> q: b, A -> ε;q -> f: ε, Z -> Z";
    earn_most(counter, &[&counter.replace("b, A", "a, A")]);
}

#[test]
fn a_turing_machine_earns_by_its_rules_and_its_runs() {
    let reference = std::fs::read_to_string(in_project("tests/suite/textbook/abc.mc")).unwrap();
    let grader = Grader::new(machine(&reference), Settings::default()).unwrap();
    let mut wrong = 0;
    for rule in reference.lines().filter(|line| line.ends_with(" R")).take(4) {
        let slip = machine(&reference.replace(&format!("\n{rule}"), ""));
        let grade = grader.judge(&slip);
        wrong += usize::from(grade.verdict == Verdict::Wrong);
        assert!(grader.credit(&slip, &grade).share > 0.5, "{rule}");
    }
    assert!(wrong > 0);
    earn_next_to_none(&reference, &["tm m;S other H same R", "tm m;S x H x R"]);
}

#[test]
fn outputs_and_weights_earn_nothing_for_a_constant() {
    let mealy = "mealy m;start p;p -> q: a / 0;p -> p: b / 0;q -> q: a / 0;q -> p: b / 1";
    earn_most(mealy, &[&mealy.replace("q -> q", "q -> p")]);
    earn_next_to_none(mealy, &["mealy m;start p;p -> p: a / 0;p -> p: b / 0"]);
    let count = "weighted w over count;start p;final q;p -> p: a / 1;p -> p: b / 1;p -> q: a / 1;q -> q: a / 1;q -> q: b / 1";
    earn_most(count, &[&count.replace("p -> q: a / 1", "p -> q: a / 2")]);
    earn_next_to_none(
        count,
        &["weighted w over count;start p;final p;p -> p: a / 1;p -> p: b / 1"],
    );
}

#[test]
fn the_right_language_in_the_wrong_form_earns_nothing() {
    let mut settings = Settings::default();
    settings.deterministic = true;
    let grader = Grader::new(machine(ENDS), settings).unwrap();
    let share = |text: &str| grader.credit(&machine(text), &grader.judge(&machine(text))).share;
    assert_eq!(share("fsm m;start p;final r;p -> p: 0 | 1;p -> q: 0;q -> r: 1"), 0.0);
    assert_eq!(share(&format!("{ENDS};u -> u: 0")), 0.8);
}

#[test]
fn grade_names_the_slip_and_words_of_each_sort() {
    let folder = Folder::new();
    folder.write("slip", ENDS.replace("w -> v", "w -> u").replace(';', "\n"));
    folder.write("other", "book:(0+1)*10");
    let out = folder.run("grade book:(0+1)*01 slip").out;
    assert!(out.contains("on \"0\", state w should go to v, not to u"), "{out}");
    let other = folder.run("grade --json book:(0+1)*01 other").json();
    assert!(other["repair"].is_null());
    assert_eq!(other["accepted_wrongly"], serde_json::json!(["10", "010", "110"]));
    assert_eq!(other["rejected_wrongly"], serde_json::json!(["01", "001", "101"]));
}

#[test]
fn pages_show_the_run_and_keep_the_repair_and_other_students_private() {
    let folder = Folder::new();
    let slip = ENDS.replace("w -> v", "w -> u").replace(';', "\n");
    folder.write("class/ann/q1.mc", &slip);
    folder.write("class/bo & co/q1.mc", slip.replace('v', "\"<script>\""));
    folder.write("class/ann/q2.txt", "book:abb*a");
    let question = |name, reference| {
        format!("[[question]]\nname = '{name}'\nreference = 'book:{reference}'\npoints = 10\n")
    };
    let questions = question("q1", "(0+1)*01") + &question("q2", "(abb)*a");
    for is_shown in [false, true] {
        folder.write("week.toml", format!("title = 'Week'\nshow_repair = {is_shown}\n{questions}"));
        let reply = folder.run(&format!("grade week.toml class --feedback {is_shown}"));
        assert!(reply.status < 2, "{}", reply.err);
        let page = folder.read(&format!("{is_shown}/ann.html"));
        assert_eq!(page.contains("should go to v"), is_shown);
        for wanted in ["<svg", "The run on &quot;0101&quot;", "abb*a", "15 of 20"] {
            assert!(page.contains(wanted), "{wanted} in {page}");
        }
        assert!(!["(0+1)*01", "(abb)*a", "bo &"].iter().any(|secret| page.contains(secret)));
    }
    let teacher = folder.read("false/index.html");
    assert!(teacher.contains("2 wrong") && teacher.contains("bo &amp; co"), "{teacher}");
    assert!(teacher.contains("&lt;script&gt;") && !teacher.contains("<script"));
}
