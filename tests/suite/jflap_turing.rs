//! JFLAP 7's variables and JFLAP 8's Turing machines, against direct simulations of both.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::formats::Reader;
use matrix_code::{Budget, Turing};

use crate::random::pick;
use crate::support::{Case, in_project, property, refusal, words};

/// From, read, write, move and to.
type Transition = (usize, &'static str, &'static str, &'static str, usize);

#[derive(Default)]
struct Squares {
    marks: BTreeMap<i64, char>,
    head: i64,
    steps: usize,
}

impl Squares {
    fn of(input: &str) -> Self {
        Self { marks: (0..).zip(input.chars()).collect(), ..Self::default() }
    }

    fn scanned(&self) -> char {
        *self.marks.get(&self.head).unwrap_or(&'□')
    }

    fn fits(&self, read: &str) -> bool {
        let is_named = read.contains(self.scanned());
        read == "~" || read.contains('}') || is_named != read.starts_with('!')
    }

    /// `None` once the run has gone on too long.
    fn step(&mut self, write: char, motion: &str) -> Option<()> {
        self.marks.insert(self.head, write);
        self.head += i64::from(motion == "R") - i64::from(motion == "L");
        self.steps += 1;
        (self.steps < 40).then_some(())
    }

    fn ending(&self, accepts: bool) -> (bool, String) {
        (accepts, String::from_iter(self.marks.values()).trim_matches('□').into())
    }
}

fn ending(turing: &Turing, input: &str) -> (bool, String) {
    let run = turing.run(input, Budget::default().with_steps(1_000));
    (run.is_success(), run.data[0].to_string().trim_matches('□').into())
}

fn warnings(text: &str) -> String {
    Reader::new().text("m", text).unwrap().warnings.iter().map(|w| w.message()).join("\n")
}

/// A file of version 7 with the states 0 to 3, of which the last is final.
fn version_7(transitions: &[Transition]) -> String {
    let flags = ["<initial/>", "", "", "<final/>"].iter().enumerate();
    let states = flags.map(|(id, flag)| format!("<state id=\"{id}\">{flag}</state>")).join("");
    let transitions = transitions.iter().map(|(from, read, write, motion, to)| {
        format!(
            "<transition><from>{from}</from><to>{to}</to><read>{read}</read>\
             <write>{write}</write><move>{motion}</move></transition>"
        )
    });
    format!("<structure><type>turing</type>{states}{}</structure>", { transitions }.join("\n"))
}

fn with_variables(transitions: &[Transition], input: &str) -> Option<(bool, String)> {
    let (mut tape, mut state, mut store) = (Squares::of(input), 0, BTreeMap::from([]));
    while let Some(&(_, read, write, motion, to)) =
        transitions.iter().find(|rule| rule.0 == state && tape.fits(rule.1))
    {
        store.extend(read.split_once('}').map(|(_, name)| (name, tape.scanned())));
        let literal = if write == "~" { tape.scanned() } else { write.parse().unwrap() };
        tape.step(*store.get(write).unwrap_or(&literal), motion)?;
        state = to;
    }
    Some(tape.ending(state == 3))
}

#[test]
fn variables_are_stored_and_written_as_in_jflap() {
    property(300, |Case(mut rng)| {
        let rule = |from| {
            let read = pick(&mut rng, &["a", "b", "□", "w", "!a", "~", "a,b}w", "a,b}v", "b,a}w"]);
            let write = pick(&mut rng, &["a", "□", "~", "w", "w", "v"]);
            (from, read, write, pick(&mut rng, &["L", "R", "R", "S"]), rng.usize(..4))
        };
        let rules = [0, 0, 1, 1, 2, 2].map(rule);
        let rules = rules.into_iter().unique_by(|rule| (rule.0, rule.1)).collect_vec();
        let turing: Turing = version_7(&rules).parse().unwrap();
        for input in words("ab", 3) {
            if let Some(wanted) = with_variables(&rules, &input) {
                assert_eq!(ending(&turing, &input), wanted, "{rules:?} on {input}");
            }
        }
    });
}

#[test]
fn what_variables_cannot_hold_is_told() {
    let copy = |read| version_7(&[(0, read, "~", "R", 1), (1, "□", "w", "S", 3)]);
    let (listed, open): (Turing, Turing) =
        (copy("a,b}w").parse().unwrap(), copy("~}w").parse().unwrap());
    assert!(listed.machine().state("q1(w=b)").is_some());
    assert_eq!([ending(&listed, "c").0, ending(&open, "c").0], [false, true]);
    assert!(warnings(&copy("a,b}w")).contains("hold only [abw□]"));
    assert!(refusal(&copy("!a}w")).contains("cannot run the variable"));
    let hidden = version_7(&[(0, "a}w", "w", "R", 0), (0, "□", "□", "S", 3)]);
    assert!(warnings(&hidden).contains("never taken"));
}

/// A machine of version 8 that starts in state 0. With `blocks`, each state is one.
struct Nested {
    finals: Vec<usize>,
    transitions: Vec<Transition>,
    blocks: Vec<Nested>,
}

impl Nested {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let has_blocks = depth > 0 && rng.bool();
        let mut transitions = Vec::new();
        for from in 0..2 {
            let choices: &[&[_]] = &[&["a", "b", "□"], &["a", "□"], &["a", "!a"], &["~"]];
            for &read in pick(rng, &choices[..if has_blocks { 4 } else { 2 }]) {
                let (write, motion) = (pick(rng, &["a", "b", "□"]), pick(rng, &["L", "R", "S"]));
                transitions.push((from, read, write, motion, rng.usize(from..3)));
            }
        }
        let blocks = (0..3).filter(|_| has_blocks).map(|_| Self::random(rng, depth - 1)).collect();
        let finals = if has_blocks { vec![2] } else { vec![rng.usize(..3), 2] };
        Self { finals, transitions, blocks }
    }

    fn text(&self) -> String {
        let id = |id: usize| format!("<name>q{id}</name><id>{id}</id>");
        let state = |number: usize| format!("<state>{}</state>", id(number));
        let part = |kind, inner: String| format!("<structure type=\"{kind}\">{inner}</structure>");
        let mut transitions = self.transitions.iter().map(|&(from, read, write, motion, to)| {
            let label = match self.blocks[..] {
                [] => {
                    format!("<read0>{read}</read0><write0>{write}</write0><move0>{motion}</move0>")
                }
                _ => format!("<read>{read}</read>"),
            };
            format!("<transition><from>{}</from><to>{}</to>{label}</transition>", id(from), id(to))
        });
        let block =
            |number: usize| format!("<block>{}{}</block>", id(number), self.blocks[number].text());
        let (kind, states) = match self.blocks[..] {
            [] => ("turing", part("state_set", (0..3).map(state).join(""))),
            _ => ("block_tm", part("block_set", (0..3).map(block).join(""))),
        };
        let finals = part("final_states", self.finals.iter().copied().map(state).join(""));
        let start = part("start_state", state(0));
        part(kind, [part("transition_set", transitions.join("\n")), finals, states, start].concat())
    }

    fn accepts(&self, tape: &mut Squares) -> Option<bool> {
        let mut state = 0;
        while let Some(&(_, _, write, motion, to)) =
            self.transitions.iter().find(|rule| rule.0 == state && tape.fits(rule.1))
        {
            match self.blocks.get(to) {
                Some(block) if !block.accepts(tape)? => return Some(false),
                Some(_) => tape.step(tape.scanned(), "S")?,
                None => tape.step(write.parse().unwrap(), motion)?,
            }
            state = to;
        }
        Some(self.finals.contains(&state))
    }
}

#[test]
fn version_8_accepts_where_it_halts_and_runs_the_blocks_that_it_enters() {
    property(200, |Case(mut rng)| {
        let nested = Nested::random(&mut rng, 2);
        let turing: Turing = nested.text().parse().unwrap();
        for input in words("ab", 3) {
            let mut tape = Squares::of(&input);
            if let Some(accepts) = nested.accepts(&mut tape) {
                assert_eq!(ending(&turing, &input), tape.ending(accepts), "{}", nested.text());
            }
        }
    });
}

#[test]
fn version_8_has_tapes_and_long_symbols() {
    let text = std::fs::read_to_string(in_project("tests/fixtures/copy.jflap")).unwrap();
    let turing: Turing = text.parse().unwrap();
    let run = turing.run("a~a", Budget::default());
    assert_eq!((run.is_success(), run.data.iter().join(" ")), (true, "α~α a~a".into()));
    assert!(!turing.run("ab", Budget::default()).is_success());
    assert_eq!(warnings(&text), "`α` stands for the symbol `seen`");
    assert!(refusal(&text.replace("move1", "move2")).contains("<move1> is missing"));
}

#[test]
fn a_block_of_the_library_is_made_from_its_name() {
    let text = std::fs::read_to_string(in_project("tests/fixtures/blocks.jflap")).unwrap();
    for (name, wanted) in [
        ("Erase", ("cb", 2)),
        ("Write_x", ("xacb", 0)),
        ("Move_L", ("aacb", -1)),
        ("Move_R_Until_a", ("aacb", 1)),
        ("Move_R_Until_□", ("aacb", 4)),
        ("Move_R_Until_Not_a", ("aacb", 2)),
    ] {
        let turing: Turing = text.replace("Erase", name).parse().unwrap();
        let run = turing.run("aacb", Budget::default());
        assert!(run.is_success(), "{name}");
        assert_eq!((run.data[0].to_string().as_str(), run.data[0].head()), wanted, "{name}");
    }
    let more = "<structure type=\"tape_alph\"><symbol>c</symbol></structure>";
    let stale = text.replace("Erase", "Copy").replace("_tm\">", &format!("_tm\">{more}"));
    assert!(warnings(&stale).contains("saved without some"));
}
