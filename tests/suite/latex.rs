//! Text and tables in LaTeX: what they say, that they read back, and that they fit the page.

use std::process::Command;

use itertools::Itertools;
use matrix_code::render::{Markup, Table};
use matrix_code::{AnyMachine, Fsm};

use crate::support::{Folder, Reply, in_project};

const SIGNS: &str = "⊢⊣⊔␣□▷⊥←→↦≥≠∈⊆∧∨×′⟨⟩¢£§°±¬«»∀∃∅∞≤≡⇒⟹…–—ℕ₀₉ₙᵢ⁰²⁺ⁿᵏǎșțệấṣάώ";

/// Latin-1, Latin Extended-A, Greek and the usual signs.
fn repertoire() -> Vec<char> {
    let letters = ('¡'..='ſ').chain('Α'..='Ω').chain('α'..='ω');
    letters.filter(|c| !"\u{ad}\u{3a2}".contains(*c)).chain(SIGNS.chars()).collect()
}

/// A DFA with so many states and symbols. Each state's name begins with `stem`.
fn dfa(states: usize, symbols: usize, stem: &str) -> String {
    let arc = |(from, (step, symbol)): (usize, (usize, char))| {
        format!("\"{stem}{from}\" -> \"{stem}{}\": {symbol}\n", (from * 3 + step + 1) % states)
    };
    let symbols = ('a'..='z').chain('A'..='Z').take(symbols).enumerate();
    let arcs = (0..states).cartesian_product(symbols).map(arc).join("");
    format!("fsm big\nstart \"{stem}0\"\nfinal \"{stem}1\"\n{arcs}")
}

/// Machines whose tables are too long, too wide, or both.
fn large() -> [String; 4] {
    [
        dfa(150, 2, "q"),
        dfa(70, 40, "q"),
        dfa(5, 4, "a name that is long,  and has spaces "),
        dfa(4, 3, &"ş₁⊢x".repeat(20)),
    ]
}

fn transition_table(text: &str) -> Table {
    AnyMachine::from(text.parse::<Fsm>().unwrap()).transition_table().unwrap()
}

fn assert_reads_back(machine: &str) -> String {
    let table = transition_table(machine);
    let tex = table.render(Markup::Latex);
    assert_eq!(transition_table(&tex), table, "{tex}");
    tex
}

/// Sets each part on a page of its own. Nothing may be missing, or pass a margin.
fn assert_fits(folder: &Folder, parts: &[String]) {
    let pages = parts.join("\n\\newpage\n");
    let sheet = format!("\\documentclass{{article}}\\begin{{document}}\n{pages}\\end{{document}}");
    folder.write("sheet.tex", sheet);
    let mut pdflatex = Command::new("pdflatex");
    let reply = Reply::of(pdflatex.args(["-halt-on-error", "sheet"]).current_dir(folder.path("")));
    assert_eq!(reply.status, 0, "{}", reply.out);
    let log = std::fs::read(folder.path("sheet.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    let is_fault = |line: &&str| line.starts_with("Overfull") || line.contains("Missing character");
    assert_eq!(log.lines().filter(is_fault).join("\n"), "");
}

fn output(folder: &Folder, call: &str) -> String {
    let reply = folder.run(&format!("{call} --to latex"));
    assert_eq!(reply.status, 0, "{call}");
    reply.out
}

#[test]
fn letters_and_signs_are_typeset() {
    for (text, tex) in [
        ("baş", r"ba\c{s}"),
        ("bas\u{327}", r"ba\c{s}"),
        ("í", "í"),
        ("i\u{301}", r"\'{\i}"),
        ("q₁₀²", r"q\ensuremath{{}_{10}}\ensuremath{{}^{2}}"),
        ("⊢Ω", r"\ensuremath{\vdash}\ensuremath{\Omega}"),
    ] {
        assert_eq!(Markup::Latex.escape(text), tex);
    }
    for c in repertoire() {
        let tex = Markup::Latex.escape(&c.to_string());
        assert!(!tex.contains("U+") && tex.chars().all(|c| c <= 'ÿ'), "{c} is {tex}");
    }
}

#[test]
fn another_script_is_kept_and_its_engine_is_named_once() {
    let folder = Folder::new();
    folder.write("ru.mc", "fsm ru\nstart начало\nfinal 終\nначало -> 終: й | nil");
    for call in ["show ru.mc", "show --table ru.mc", "determinize --steps ru.mc"] {
        let tex = output(&folder, call);
        assert!(tex.starts_with('%') && tex.matches("LuaLaTeX").count() == 1, "{tex}");
        assert!(["начало", "終", "й"].iter().all(|word| tex.contains(word)), "{tex}");
    }
    assert!(!output(&folder, "show thirds.mc").contains("LuaLaTeX"));
    assert_reads_back(&folder.read("ru.mc"));
}

#[test]
fn every_letter_and_sign_reads_back() {
    for signs in repertoire().chunks(8).chain([&['⩽', '≤', 'Ω', 'ά'][..]]) {
        let name = String::from_iter(signs);
        let arcs = signs.iter().map(|c| format!("\"{name}\" -> \"x{c}\": \"{c}\"\n")).join("");
        assert_reads_back(&format!("fsm signs\nstart \"{name}\"\nfinal \"x{}\"\n{arcs}", signs[0]));
    }
}

#[test]
fn wrapped_and_split_tables_read_back() {
    let [long, both, spaced, solid] = large().map(|machine| assert_reads_back(&machine));
    assert!(long.contains("More rows") && !long.contains("More columns"));
    assert!(both.contains("More rows") && both.contains("More columns"));
    assert!(spaced.contains("\\newline") && solid.contains("\\newline"));
}

#[test]
fn parts_that_do_not_belong_together_are_refused() {
    let tex = transition_table(&dfa(30, 30, "q")).render(Markup::Latex);
    assert!(tex.contains("More columns"));
    assert!(tex.replacen("\nq2 &", "\nq99 &", 1).parse::<Fsm>().is_err());
}

#[test]
fn a_code_matrix_has_a_statement_to_a_line() {
    let tex = output(&Folder::new(), "show primes3.mc");
    assert!(tex.contains(r"p[0] = 2;\newline p[1] = 3;\newline k = 2"), "{tex}");
    assert_eq!(tex.matches("\\begin{tabular}").count(), 1);
}

#[test]
#[ignore = "needs pdflatex"]
fn every_letter_and_sign_compiles_and_fits() {
    let acute = |c: char| if c < 'Ā' { format!("{c}\u{301}") } else { String::new() };
    let row = |c: &char| vec![c.to_string(), c.to_string().repeat(70), acute(*c)];
    let all = repertoire();
    let rows = all.iter().map(row);
    let table = Table::listing(vec!["sign".into(), "many".into(), "acute".into()], rows);
    let prose = Markup::Latex.escape(&all.iter().join(" "));
    assert_fits(&Folder::new(), &[table.render(Markup::Latex), prose]);
}

#[test]
#[ignore = "needs pdflatex"]
fn every_bundled_matrix_fits_the_page_in_one_piece() {
    let folder = Folder::new();
    let files = in_project("examples/machines").read_dir().unwrap().flatten();
    let names = files.map(|file| file.file_name().into_string().unwrap());
    let machines = names.filter(|name| name.ends_with(".mc"));
    let tables = machines.map(|name| output(&folder, &format!("show {name}"))).collect_vec();
    assert!(tables.len() > 20 && tables.iter().all(|tex| !tex.contains("% More")));
    assert_fits(&folder, &tables);
}

#[test]
#[ignore = "needs pdflatex"]
fn large_tables_and_workings_fit_the_page() {
    let folder = Folder::new();
    folder.write("five.mc", dfa(5, 3, "q"));
    folder.write("nfa.mc", folder.run("automaton --method thompson (a+b)*a(a+b)(a+b)").out);
    let calls = [
        "show --table parens.mc",
        "show nfa.mc",
        "show --star five.mc",
        "determinize --steps nfa.mc",
        "minimize --steps nfa.mc",
        "regex --steps five.mc",
        "regex --steps --method kleene five.mc",
        "regex --steps --method arden five.mc",
        "monoid --steps re:(ab|ba)*",
        "equal --steps nfa.mc nfa.mc",
    ];
    let mut parts = calls.map(|call| output(&folder, call)).to_vec();
    parts.extend(large().map(|machine| transition_table(&machine).render(Markup::Latex)));
    let vast = Table::listing(vec!["a".into(), "b".into()], [vec!["x".into(), "ab|".repeat(4000)]]);
    parts.push(vast.render(Markup::Latex));
    assert_fits(&folder, &parts);
}
