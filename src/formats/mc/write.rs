//! Writes `fsm`, `pda` and `tm` files.

use std::fmt::Write;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::transducer::spell_word;
use crate::algebra::words::quoted;
use crate::algebra::{CharSet, Words};
use crate::formats::tuple::pushdown::write as pushdown;
use crate::machine::Kind;
use crate::text::spell_name;
use crate::turing::spell_symbol;
use crate::{Fsm, Pda, StateId, Transducer, Turing, Weighted};

/// The `start`, `final` and `states` lines, where the cells alone would not give the same machine.
struct Directives<'a> {
    names: &'a [String],
    starts: Vec<usize>,
    finals: Vec<usize>,
    /// What is final where no line says so.
    default_final: &'static str,
    /// How many states the cells have mentioned, while they do so in order.
    mentioned: Option<usize>,
}

impl Directives<'_> {
    fn mention(&mut self, states: impl IntoIterator<Item = usize>) {
        for state in states {
            self.mentioned =
                self.mentioned.filter(|&count| state <= count).map(|c| c.max(state + 1));
        }
    }

    fn write(mut self, text: &mut String) {
        self.mention([self.starts.clone(), self.finals.clone()].concat());
        let all = if self.mentioned == Some(self.names.len()) { 0 } else { self.names.len() };
        let lists = [
            ("states", (0..all).collect(), ""),
            ("start", self.starts, "S"),
            ("final", self.finals, self.default_final),
        ];
        let before = text.len();
        for (directive, states, default) in lists {
            let names = states.iter().map(|&state| &self.names[state]).join(" ");
            if names != default {
                _ = writeln!(text, "{}", format!("{directive} {names}").trim_end());
            }
        }
        if text.len() > before {
            text.push('\n');
        }
    }
}

pub fn fsm(fsm: &Fsm) -> String {
    let states = || 0..fsm.state_count();
    let names =
        states().map(|state| spell_name(&fsm.state_name(StateId::new(state)))).collect_vec();
    let mut directives = Directives {
        names: &names,
        starts: fsm.nfa.starts.iter().map(|&state| state as usize).collect(),
        finals: states().filter(|&state| fsm.nfa.finals[state]).collect(),
        default_final: "H",
        mentioned: Some(0),
    };
    let (definitions, mut labels) = shared_classes(fsm);
    let mut cells = String::new();
    for (from, to, cell) in fsm.written_cells() {
        directives.mention([from.index(), to.index()]);
        cells.extend([&names[from.index()], " -> ", &names[to.index()], ": "]);
        match cell.patterns().exactly_one() {
            Ok([letters]) => {
                cells += labels.entry(letters.clone()).or_insert_with(|| cell.to_string())
            }
            _ => cells += &cell.to_string(),
        }
        cells.push('\n');
    }
    let mut text = format!("fsm {}\n\n", spell_name(fsm.name()));
    text += &super::legend::write(fsm.legend());
    // A class that is written negated would mention every symbol.
    let alphabet = fsm.alphabet();
    let is_narrower = alphabet.contains(char::MAX) && alphabet != CharSet::all();
    // Without the line, the letter Σ gets a warning.
    let has_sigma = alphabet.contains('Σ') && cells.contains('Σ');
    if is_narrower || has_sigma || !fsm.nfa.uses_every_letter() {
        _ = writeln!(text, "alphabet {}", Words::from(alphabet));
    }
    directives.write(&mut text);
    text + &definitions + &cells
}

/// A `let` line for each long class that is in several cells, and the names that they give.
fn shared_classes(fsm: &Fsm) -> (String, FxHashMap<CharSet, String>) {
    /// Fewer ranges than this are easier to read in place.
    const LONG: usize = 16;

    let (mut lines, mut names) = (String::new(), FxHashMap::default());
    // This spares most large machines a second pass over their cells.
    if fsm.nfa.alphabet.classes().iter().map(|class| class.ranges().len()).sum::<usize>() < LONG {
        return (lines, names);
    }
    let mut seen = FxHashSet::default();
    for (_, _, cell) in fsm.written_cells() {
        if let Ok([class]) = cell.patterns().exactly_one()
            && class.ranges().len() >= LONG
            && !seen.insert(class.clone())
            && !names.contains_key(class)
        {
            let name = format!("class{}", names.len() + 1);
            _ = writeln!(lines, "let {name} = {cell}");
            names.insert(class.clone(), name);
        }
    }
    if !lines.is_empty() {
        lines.push('\n');
    }
    (lines, names)
}

pub fn turing(turing: &Turing, as_quintuples: bool) -> String {
    let (machine, setup) = (turing.machine(), &turing.setup);
    let names = machine.written_states().map(|s| spell_name(machine.state_name(s))).collect_vec();
    let mut directives = Directives {
        names: &names,
        starts: vec![turing.start().index()],
        finals: machine.states().positions(|state| machine.is_final(state)).collect(),
        default_final: "H",
        mentioned: Some(0),
    };
    let mut rules = String::new();
    for (from, rule, to) in turing.quintuples() {
        directives.mention([from.index(), to.index()]);
        let (from, to, [reads, writes, moves]) =
            (&names[from.index()], &names[to.index()], rule.spelt());
        _ = match as_quintuples {
            true => writeln!(rules, "{from} {reads} {to} {writes} {moves}"),
            false => writeln!(rules, "{from} -> {to}: {rule}"),
        };
    }
    let mut text = format!("tm {}\n\n", spell_name(machine.name()));
    for (directive, value) in [
        ("tapes", (setup.tapes != 1).then(|| setup.tapes.to_string())),
        ("blank", (setup.blank != '_').then(|| spell_symbol(setup.blank))),
        (
            "alias",
            setup.aliases.iter().copied().map(spell_symbol).reduce(|a, b| format!("{a},{b}")),
        ),
        ("marker", setup.marker.map(spell_symbol)),
        ("head", (setup.head != 0).then(|| setup.head.to_string())),
        ("input", setup.input.as_deref().map(quoted)),
    ] {
        text.extend(value.map(|value| format!("{directive} {value}\n")));
    }
    directives.write(&mut text);
    text + &rules
}

pub fn pda(pda: &Pda) -> String {
    let machine = pda.machine();
    let names = machine.written_states().map(|s| spell_name(machine.state_name(s))).collect_vec();
    let mut directives = Directives {
        names: &names,
        starts: pda.starts().map(StateId::index).collect(),
        finals: machine.states().positions(|state| machine.is_final(state)).collect(),
        default_final: "H",
        mentioned: Some(0),
    };
    let (long_names, mut moves) = (pushdown::long_names(pda), String::new());
    for (from, step, to) in pda.moves() {
        directives.mention([from.index(), to.index()]);
        let step = pushdown::spell_move(step, !long_names.is_empty());
        _ = writeln!(moves, "{} -> {}: {step}", names[from.index()], names[to.index()]);
    }
    let mut text = format!("pda {}\n\n", spell_name(machine.name()));
    if long_names.iter().any(|&name| Some(name) != pda.bottom()) {
        _ = writeln!(text, "stack {}", long_names.join(" "));
    }
    text.extend(pda.bottom().map(|name| format!("bottom {}\n", pushdown::spell_symbol(name))));
    if pda.accepts_by_empty_stack() {
        text += "accept by empty stack\n";
        directives.default_final = "";
    }
    directives.write(&mut text);
    text + &moves
}

pub fn transducer(transducer: &Transducer) -> String {
    let machine = transducer.machine();
    // Before a colon, these would begin a list.
    let spelt = |name: &str| match ["initial", "accept", "reject"].contains(&&*name.to_lowercase())
    {
        true => quoted(name),
        false => spell_name(name),
    };
    let names = machine.written_states().map(|s| spelt(machine.state_name(s))).collect_vec();
    let mut directives = Directives {
        names: &names,
        starts: transducer.starts().map(StateId::index).collect(),
        finals: Vec::new(),
        default_final: "",
        mentioned: Some(0),
    };
    let mut lines = String::new();
    if transducer.is_moore() {
        for state in machine.written_states() {
            directives.mention([state.index()]);
            let output = spell_word(transducer.output_of(state));
            _ = writeln!(lines, "{}: {output}", names[state.index()]);
        }
        lines.push('\n');
    }
    for (from, to, cell) in machine.written_cells() {
        directives.mention([from.index(), to.index()]);
        let mut moves = cell.atoms().unique().map(|step| match transducer.is_moore() {
            true => spell_word(&step.read),
            false => format!("{} / {}", spell_word(&step.read), spell_word(&step.write)),
        });
        let (from, to) = (&names[from.index()], &names[to.index()]);
        _ = writeln!(lines, "{from} -> {to}: {}", moves.join(" | "));
    }
    let keyword = if transducer.is_moore() { "moore" } else { "mealy" };
    let mut text = format!("{keyword} {}\n\n", spell_name(machine.name()));
    directives.write(&mut text);
    text + &lines
}

pub fn weighted(automaton: &Weighted) -> String {
    let cells = automaton.labels();
    let names = cells.written_states().map(|s| spell_name(cells.state_name(s))).collect_vec();
    let mut directives = Directives {
        names: &names,
        starts: automaton.starts().map(StateId::index).collect(),
        finals: cells.states().positions(|state| cells.is_final(state)).collect(),
        default_final: "H",
        mentioned: Some(0),
    };
    let mut lines = String::new();
    for (from, to, cell) in cells.written_cells() {
        directives.mention([from.index(), to.index()]);
        let arcs = cell.lines().join(" | ");
        _ = writeln!(lines, "{} -> {}: {arcs}", names[from.index()], names[to.index()]);
    }
    for (state, name) in cells.written_states().zip(&names) {
        if let Some(final_weight) = cells.note(state) {
            directives.mention([state.index()]);
            _ = writeln!(lines, "{name}: {final_weight}");
        }
    }
    let mut text =
        format!("weighted {} over {}\n\n", spell_name(cells.name()), automaton.weighting());
    directives.write(&mut text);
    text + &lines
}
