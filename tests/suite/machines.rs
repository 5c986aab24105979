//! `fsm` files, their tables and their diagrams.

use itertools::Itertools;
use matrix_code::algebra::Words;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::render::{Markup, Table, View};
use matrix_code::{AnyMachine, Budget, Fsm};

use crate::random;
use crate::support::{Case, Folder, example, in_project, property, refusal};

#[test]
fn the_numeral_recogniser_has_the_papers_matrix_and_computation() {
    let decimal: Fsm = example("decimal");
    let table = Table::of(decimal.machine());
    assert_eq!((table.columns.concat(), table.rows.concat()), ("BAS".into(), "HAB".into()));
    assert_eq!(table.cells, [["ε", "", ""], ["", "", "+ | - | ε"], ["[0-9]", "[0-9]", ""]]);
    let trace = decimal.run("-123", Budget::default().with_trace(10)).trace;
    let trace =
        trace.iter().map(|at| format!("({},{})", decimal.state_name(at.state), at.data)).join("");
    assert_eq!(trace, "(S,)(A,-)(B,-1)(B,-12)(B,-123)(H,-123)");
    assert_eq!(decimal.machine().graph().edge_count(), 4);
}

#[test]
fn powers_are_shown_until_they_grow_too_large() {
    let at_s_h =
        |n| example::<AnyMachine>("decimal").table(View::Power(n)).unwrap().cells[0][2].clone();
    assert!(at_s_h(2).is_empty() && !at_s_h(3).is_empty());
    assert!(example::<AnyMachine>("parens").table(View::Power(u64::MAX)).is_err());
    assert!(example::<AnyMachine>("parens").table(View::Star).unwrap().cells[0][3].contains("]*"));
}

#[test]
fn substitution_keeps_the_copies_apart() {
    let ab: Fsm = "fsm ab\nstart p\nfinal p\np -> q: a\nq -> p: b".parse().unwrap();
    let outer = Fsm::builder("outer")
        .substitute("S", "A", &ab)
        .cell("A", "ab.p", 'x')
        .substitute("ab.p", "H", &ab);
    let outer = outer.build().unwrap();
    assert!(
        outer.accepts("ababxab")
            && outer.accepts("x")
            && !outer.accepts("axb")
            && !outer.accepts("xx")
    );
    assert!(example::<Fsm>("list").accepts("[1, -22,+3]"));
}

#[test]
fn a_run_survives_a_long_word_and_a_long_chain_of_empty_words() {
    let chain = (0..50_000)
        .fold(Fsm::builder("chain").start("0").finals(["50000"]), |builder, n| {
            builder.cell(&n.to_string(), &(n + 1).to_string(), Words::nil())
        });
    assert!(chain.cell("50000", "0", Words::nil()).build().unwrap().accepts(""));
    let ambiguous: Fsm = "fsm x\nS -> S: a | \"aa\" | nil\nS -> H: b".parse().unwrap();
    assert!(!ambiguous.accepts(&"a".repeat(200_000)));
}

#[test]
fn a_written_machine_reads_back_with_the_same_matrix() {
    property(200, |Case(mut rng)| {
        let odd = |rng: &mut fastrand::Rng| {
            let mut letter = || {
                Words::from(random::pick(rng, &"[]^-\\\"|, ε∅/\n\u{a0}“é".chars().collect_vec()))
            };
            letter() + letter() + letter() * (letter() + letter()) + random::cell(rng)
        };
        let fsm = Fsm::new(random::machine(&mut rng, odd)).unwrap();
        let text = formats::write(&fsm.clone().into(), Format::Mc).unwrap().text;
        assert_eq!(
            text.parse::<Fsm>().unwrap().machine().matrix(),
            fsm.machine().matrix(),
            "{text}"
        );
    });
}

#[test]
fn an_alphabet_of_signs_reads_back() {
    for symbols in [":a", "→", "⟶", "➔", "->"] {
        let fsm = Fsm::from_textbook("∅").unwrap().widen(&symbols.chars().collect()).unwrap();
        let text = formats::write(&fsm.clone().into(), Format::Mc).unwrap().text;
        assert_eq!(text.parse::<Fsm>().unwrap().alphabet(), fsm.alphabet());
    }
}

#[test]
fn a_mistake_is_named_at_its_place() {
    for (text, message) in [
        ("", "m:1:1: the file is empty"),
        ("fsm x\nS -> H: digt", "m:2:9: unknown name `digt`"),
        ("fsm x\nS -> H a", "m:2:8: expected `:`, found `a`"),
        ("fsm x\nS -> H: a |", "m:2:12: expected a word, but the line ends"),
        ("fsm x\nS -> H: \"ab", "m:2:9: this quote is never closed"),
        ("fsm x\nS -> H: [9-0]", "m:2:10: this range runs backwards"),
        ("fsm x\nlet ab = a\nlet ab = b", "m:3:5: `ab` is already defined on line 2"),
        ("fsm x\nalphabet a\nS -> H: b", "m:3:9: the symbol 'b' is not in the alphabet"),
        ("tm x\nS a H b up", "m:2:9: expected a move: L, R, or d to stay, found `up`"),
        ("tm x\nS ab H b R", "m:2:3: expected a symbol of one character, found `ab`"),
        ("tm x\nS a,a H b,b R,R", "m:2:1: this rule is for 2 tape(s), but the machine has 1"),
    ] {
        assert_eq!(refusal(text), message);
    }
}

#[test]
fn an_import_stays_in_its_folder_and_forms_no_cycle() {
    let folder = Folder::new();
    let import = |path: &str| {
        let file =
            folder.write("inner/m.mc", format!("fsm m\nlet it = import {path:?}\nS -> H: it"));
        Reader::new().file(file).unwrap_err().to_string()
    };
    assert!(import("m.mc").contains("cycle"));
    assert!(import("../decimal.mc").contains("outside"));
    assert!(import(folder.path("decimal.mc").to_str().unwrap()).contains("outside"));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.path("decimal.mc"), folder.path("inner/link.mc"))
            .unwrap();
        assert!(import("link.mc").contains("outside"));
    }
}

#[test]
fn names_stay_text_in_every_table() {
    let fsm: Fsm = "fsm x\nS -> \"<b>|&\": \"\\\\\"".parse().unwrap();
    let table = Table::of(fsm.machine());
    assert!(table.render(Markup::Html).contains("&lt;b&gt;|&amp;"));
    assert!(table.render(Markup::Markdown).contains("&lt;b>\\|&amp;"));
    assert!(table.render(Markup::Latex).contains("<b>|\\&"));
}

#[test]
fn the_graphs_folder_is_current() {
    let files = in_project("graphs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files =
        files.filter(|path| path.extension().is_some_and(|ending| ending == "dot")).collect_vec();
    assert!(!files.is_empty());
    for path in files {
        let machine: AnyMachine = example(path.file_stem().unwrap().to_str().unwrap());
        let stored = std::fs::read_to_string(&path).unwrap();
        assert_eq!(stored, machine.diagram().unwrap().to_dot(), "run `cargo run --example graphs`");
    }
}
