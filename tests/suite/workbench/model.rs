//! Random edits give the machine that sets and a map predict.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::algebra::Semiring;
use matrix_code::formats::Reader;
use matrix_code::turing::{Move, Read, Rule};
use matrix_code::{Fsm, Machine, Program, StateId, Turing};
use serde_json::{Value, json};

use super::{blank, try_edit};
use crate::random::pick;
use crate::support::{Case, property};

const NAMES: [&str; 36] = [
    "p",
    "q",
    "q0",
    "S",
    "H",
    "R",
    "L",
    "d",
    "0",
    "1",
    "1.5",
    "at",
    "start",
    "Final",
    "accept",
    "initial",
    "reject",
    "states",
    "always",
    "decreases",
    "int",
    "n",
    "δ",
    "q'",
    "q₀",
    "a b",
    "{p,q}",
    "\"",
    "“",
    "\\",
    "//",
    "#",
    "->",
    "x: y",
    "<b>&",
    "a\nb",
];
const SYMBOLS: [&str; 18] =
    ["a", "b", "", ",", "|", "\"", "/", "#", " ", "{", "}", "[", "ε", "Σ", "\\", ":", "'", "“"];
const STEPS: [&str; 4] = ["n > 0", "r = n / 2", "n == '\"'", "r = '/'; r++"];
const COMMENTS: [&str; 2] = ["// above -> all: \"a", "// below"];

#[derive(Clone, Debug, Default, PartialEq)]
struct Model {
    states: BTreeSet<String>,
    starts: BTreeSet<String>,
    finals: BTreeSet<String>,
    /// Each alternative, by its place in the list of labels.
    arcs: BTreeSet<(String, String, usize)>,
    positions: BTreeMap<String, (f64, f64)>,
}

/// The alternatives that a cell of this kind may have, as they are typed.
fn labels(keyword: &str) -> Vec<String> {
    match keyword {
        "fsm" => SYMBOLS.iter().map(|symbol| format!("{symbol:?}")).collect(),
        "tm" => tape_symbols().map(|c| format!("{0:?} -> {0:?};R", c.to_string())).collect(),
        _ => STEPS.map(String::from).into(),
    }
}

fn tape_symbols() -> impl Iterator<Item = char> {
    SYMBOLS.iter().flat_map(|symbol| symbol.chars())
}

impl Model {
    fn of(text: &str, keyword: &str) -> Self {
        let machine = Reader::new().text("m", text).expect(text).machine;
        let mut model = match keyword {
            "fsm" => {
                let fsm = Fsm::try_from(machine.clone()).expect(text);
                Self::of_cells(fsm.machine(), |_, cell| {
                    SYMBOLS.iter().positions(|symbol| cell.contains(symbol)).collect()
                })
            }
            "tm" => {
                let turing = Turing::try_from(machine.clone()).expect(text);
                Self::of_cells(turing.machine(), |ends, _| {
                    let rules = turing
                        .quintuples()
                        .filter(|&(from, _, to)| (from, to) == ends)
                        .map(|(_, rule, _)| rule)
                        .collect_vec();
                    tape_symbols()
                        .positions(|c| rules.contains(&&Rule::new(Read::Symbol(c), c, Move::Right)))
                        .collect()
                })
            }
            _ => {
                let program = Program::try_from(machine.clone()).expect(text);
                Self::of_cells(program.machine(), |_, cell| {
                    STEPS.iter().positions(|steps| cell.to_string().contains(steps)).collect()
                })
            }
        };
        let position = |name: &String| Some((name.clone(), machine.position(name)?));
        model.positions = model.states.iter().filter_map(position).collect();
        model
    }

    fn of_cells<T: Semiring>(
        machine: &Machine<T>,
        alternatives: impl Fn((StateId, StateId), &T) -> Vec<usize>,
    ) -> Self {
        let name = |state| machine.state_name(state).to_owned();
        let written = || machine.states().filter(|&state| !machine.is_fresh(state));
        let mut arcs = BTreeSet::new();
        for (from, to) in written().cartesian_product(written().collect_vec()) {
            let labels = machine
                .cell(from, to)
                .map(|cell| alternatives((from, to), cell))
                .unwrap_or_default();
            arcs.extend(labels.into_iter().map(|label| (name(from), name(to), label)));
        }
        Self {
            states: written().map(name).collect(),
            starts: written().filter(|&state| machine.is_initial(state)).map(name).collect(),
            finals: written().filter(|&state| machine.is_final(state)).map(name).collect(),
            arcs,
            positions: BTreeMap::new(),
        }
    }

    /// With each state renamed, or taken away.
    fn map(&self, image: impl Fn(&String) -> Option<String>) -> Self {
        let set = |states: &BTreeSet<String>| states.iter().filter_map(&image).collect();
        let arcs =
            self.arcs.iter().filter_map(|(p, q, label)| Some((image(p)?, image(q)?, *label)));
        let positions = self.positions.iter().filter_map(|(p, point)| Some((image(p)?, *point)));
        Self {
            states: set(&self.states),
            starts: set(&self.starts),
            finals: set(&self.finals),
            arcs: arcs.collect(),
            positions: positions.collect(),
        }
    }

    /// Makes a random edit, and says whether the engine is to accept it.
    fn edit(&mut self, rng: &mut Rng, keyword: &str) -> (Value, bool) {
        let (name, states) =
            (pick(rng, &NAMES).to_owned(), self.states.iter().cloned().collect_vec());
        if states.is_empty() || states.len() < 6 && rng.u8(..4) == 0 {
            return (json!({"edit": "add", "state": name}), self.states.insert(name));
        }
        let (state, to, is_on) = (pick(rng, &states), pick(rng, &states), rng.u8(..3) > 0);
        let edit = match rng.u8(..11) {
            0 => {
                *self = self.map(|other| (*other != state).then(|| other.clone()));
                json!({"edit": "remove", "state": state})
            }
            1 | 2 => {
                let is_free = name == state || !self.states.contains(&name);
                *self = self.map(|other| Some(if *other == state { &name } else { other }.clone()));
                return (json!({"edit": "rename", "state": state, "name": name}), is_free);
            }
            3 => {
                self.starts.retain(|other| !is_on && *other != state);
                self.starts.extend(is_on.then(|| state.clone()));
                json!({"edit": "start", "state": state, "is_on": is_on})
            }
            4 => {
                self.finals.remove(&state);
                self.finals.extend(is_on.then(|| state.clone()));
                json!({"edit": "final", "state": state, "is_on": is_on})
            }
            5 if is_on => {
                let point = (f64::from(rng.i8(..)), f64::from(rng.i8(..)) / 2.0);
                self.positions.insert(state.clone(), point);
                json!({"edit": "place", "positions": {state: point}})
            }
            5 => {
                self.positions.clear();
                json!({"edit": "tidy"})
            }
            6 | 7 if keyword == "fsm" => {
                let label = rng.usize(..SYMBOLS.len());
                let targets = states.into_iter().filter(|_| rng.bool()).collect_vec();
                self.arcs.retain(|arc| (&arc.0, arc.2) != (&state, label));
                self.arcs.extend(targets.iter().map(|to| (state.clone(), to.clone(), label)));
                json!({"edit": "targets", "from": state, "symbol": SYMBOLS[label], "targets": targets})
            }
            _ => {
                let labels = labels(keyword);
                let chosen = (0..rng.usize(..3)).map(|_| rng.usize(..labels.len())).collect_vec();
                self.arcs.retain(|arc| (&arc.0, &arc.1) != (&state, &to));
                self.arcs.extend(chosen.iter().map(|&label| (state.clone(), to.clone(), label)));
                let typed = chosen.iter().map(|&label| &labels[label]).join("\n");
                json!({"edit": "cell", "from": state, "to": to, "typed": typed})
            }
        };
        (edit, keyword == "fsm" || self.starts.len() == 1)
    }
}

#[test]
fn random_edits_give_the_machine_that_the_model_predicts() {
    property(100, |Case(mut rng)| {
        let (keyword, start) = match rng.u8(..7) {
            0 => ("fsm", "fsm m\n  S -> H, p: a\n  accept {p, H}\n".into()),
            1 => ("tm", "tm m\nblank _\nS a H a R\n".into()),
            kind => {
                ["fsm", "tm", "code"].map(|word| (word, blank(word)))[usize::from(kind % 3)].clone()
            }
        };
        let mut text = format!("{}\n{start}{}\n", COMMENTS[0], COMMENTS[1]);
        let mut model = Model::of(&text, keyword);
        for _ in 0..25 {
            let mut next = model.clone();
            let (edit, is_sound) = next.edit(&mut rng, keyword);
            let edited = try_edit(&text, edit.clone());
            assert_eq!(edited.is_ok(), is_sound, "{edit} on\n{text}gives {edited:?}");
            if let Ok(edited) = edited {
                assert_eq!(Model::of(&edited, keyword), next, "{edit} on\n{text}gives\n{edited}");
                (text, model) = (edited, next);
            }
        }
        assert!(COMMENTS.iter().all(|comment| text.lines().contains(comment)), "{text}");
    });
}
