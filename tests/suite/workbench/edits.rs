//! Each edit changes the lines that it must, and no others.

use serde_json::{Value, json};

use super::{ask, ask_about, blank, try_edit};
use crate::support::Folder;

const AUTOMATON: &str = "// Ends in b.
fsm ends
start p // here
final q // there

// From p.
p -> p: a   // stay
p -> q: b
q -> p, q: a // both

at p 10 20
at p -> q 30 40
";

const TURING: &str = "tm flip // the name
start A
final Z
A 0 A 1 R // zero
A 1 A 0 R // one
A _ Z _ L
";

const CODE: &str = "code count(int n, out int r)
S: n >= 0
A: S && r <= n // so far
H: r == n
decreases A: n - r
S -> A: r = 0
A -> A: r < n; // go on
    r++
A -> H: r >= n
";

fn cell(from: &str, to: &str, typed: &str) -> Value {
    json!({"edit": "cell", "from": from, "to": to, "typed": typed})
}

fn targets(from: &str, symbol: &str, targets: &[&str]) -> Value {
    json!({"edit": "targets", "from": from, "symbol": symbol, "targets": targets})
}

fn on_state(edit: &str, state: &str) -> Value {
    json!({"edit": edit, "state": state, "is_on": true})
}

fn unmark(edit: &str, state: &str) -> Value {
    json!({"edit": edit, "state": state, "is_on": false})
}

fn rename(state: &str, name: &str) -> Value {
    json!({"edit": "rename", "state": state, "name": name})
}

fn note(state: &str, typed: &str) -> Value {
    json!({"edit": "note", "state": state, "typed": typed})
}

/// The edit makes these replacements, and nothing else.
#[track_caller]
fn replaces(text: &str, edit: Value, replacements: &[(&str, &str)]) {
    let wanted = replacements.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    assert_eq!(try_edit(text, edit), Ok(wanted));
}

#[track_caller]
fn refuses(text: &str, edit: Value, why: &str) {
    let refusal = try_edit(text, edit).unwrap_err();
    assert!(refusal.contains(why), "{refusal}");
}

fn statuses(text: &str, inputs: &[&str]) -> Vec<String> {
    let question =
        json!({"ask": "judge", "sheet": {"text": text}, "inputs": inputs, "max_steps": 99});
    let verdicts = ask(question)["verdicts"].as_array().unwrap().clone();
    verdicts.iter().map(|one| one["verdict"].as_str().unwrap().to_lowercase()).collect()
}

#[test]
fn an_automatons_cells_change_in_place() {
    let check = |edit, replacements: &[_]| replaces(AUTOMATON, edit, replacements);
    check(cell("p", "p", "a, c"), &[("a   // stay", "a, c   // stay")]);
    check(cell("p", "p", "a\nc"), &[("// stay\n", "// stay\np -> p: c\n")]);
    check(cell("p", "q", ""), &[("p -> q: b\n", ""), ("at p -> q 30 40\n", "")]);
    check(cell("q", "q", "b"), &[("p, q: a // both\n", "p: a // both\nq -> q: b\n")]);
    check(cell("q", "q", "a"), &[]);
    check(targets("p", "a", &["p", "q"]), &[("p -> q: b", "p -> q: b, a")]);
    check(targets("q", "a", &["q"]), &[("q -> p, q:", "q -> q:")]);
    check(targets("p", "", &["q"]), &[("p -> q: b", "p -> q: b, ε")]);
    refuses(AUTOMATON, cell("p", "q", "abc"), "unknown name `abc`");
    refuses(AUTOMATON, targets("p", "ab", &["q"]), "more than one symbol");
}

#[test]
fn an_automatons_states_change_in_place() {
    let check = |edit, replacements: &[_]| replaces(AUTOMATON, edit, replacements);
    check(on_state("add", "r"), &[("// there\n", "// there\nstates p q r\n")]);
    check(on_state("start", "q"), &[("start p", "start q")]);
    check(on_state("final", "p"), &[("final q", "final q p")]);
    check(unmark("final", "q"), &[("final q", "final")]);
    check(
        rename("q", "a b"),
        &[
            ("final q", "final \"a b\""),
            ("-> q", "-> \"a b\""),
            ("q -> p, q", "\"a b\" -> p, \"a b\""),
        ],
    );
    check(
        on_state("remove", "q"),
        &[
            ("final q", "final"),
            ("p -> q: b\nq -> p, q: a // both\n", ""),
            ("at p -> q 30 40\n", ""),
        ],
    );
    refuses(AUTOMATON, rename("q", "p"), "already");
    refuses(AUTOMATON, on_state("add", " "), "needs a name");
    refuses(AUTOMATON, on_state("final", "r"), "there is no state");

    let lists = "fsm m\nstart p\naccept {p, q} // two\nfinal r // one\n";
    replaces(lists, unmark("final", "p"), &[("{p, q}", "{q}")]);
    replaces(lists, rename("r", "s"), &[("final r", "final s")]);
}

#[test]
fn comments_survive_within_an_item_and_after_odd_labels() {
    let (old, new) = ("A -> A: r < n; // go on\n    r++", "// go on\nA -> A: r++");
    replaces(CODE, cell("A", "A", "r++"), &[(old, new)]);
    let list = "fsm m\nstart p\nfinal q, // one\n  r // two\n";
    replaces(
        list,
        unmark("final", "r"),
        &[(
            "fsm m\nstart p\nfinal q, // one\n  r // two",
            "fsm m\nstart p\n// one\nfinal q // two\nstates p q r",
        )],
    );
    for (header, label) in
        [("fsm m", "[\"]"), ("fsm m", "[a//] | b"), ("code m(int n)", "n == '\"'")]
    {
        let text = format!("{header}\nS -> H: {label} // a \"comment\" [1]\n");
        let new = if header == "fsm m" { "a" } else { "true" };
        replaces(&text, cell("S", "H", new), &[(label, new)]);
    }
}

#[test]
fn a_turing_machines_lists_keep_their_meaning() {
    let text = "tm m\nstates S a b c R x\naccept a b c\nreject x\n";
    replaces(text, on_state("final", "R"), &[("accept a b c", "accept a b c, R")]);
    replaces(text, on_state("final", "x"), &[("b c\nreject x", "b c, x\nreject")]);
}

#[test]
fn a_grammar_is_edited_as_text_alone() {
    refuses("grammar g\nS -> a S b | ε\n", on_state("add", "A"), "edited as text");
}

#[test]
fn positions_come_and_go() {
    let place = |state: &str| json!({"edit": "place", "positions": {state: [1.5, -2]}});
    replaces(AUTOMATON, place("p"), &[("at p 10 20\nat p -> q 30 40", "at p 1.5 -2")]);
    replaces(AUTOMATON, json!({"edit": "tidy"}), &[("\nat p 10 20\nat p -> q 30 40\n", "")]);
    replaces(CODE, place("A"), &[("r >= n\n", "r >= n\n\nat A 1.5 -2\n")]);
}

#[test]
fn quintuples_stay_quintuples() {
    let check = |edit, replacements: &[_]| replaces(TURING, edit, replacements);
    check(cell("A", "A", "1 -> 0;R"), &[("A 0 A 1 R // zero\n", "")]);
    check(cell("A", "Z", "_ -> x, R"), &[("A _ Z _ L", "A _ Z x R")]);
    check(rename("Z", "done"), &[("Z", "done")]);
    check(on_state("remove", "Z"), &[("final Z", "final"), ("A _ Z _ L\n", "")]);
    refuses(TURING, on_state("remove", "A"), "needs a start state");
    refuses(TURING, unmark("start", "A"), "needs a start state");
}

#[test]
fn a_programs_cells_and_conditions_change_in_place() {
    let check = |edit, replacements: &[_]| replaces(CODE, edit, replacements);
    check(cell("A", "A", "r < n; r++"), &[]);
    check(cell("A", "H", "r == n"), &[("r >= n", "r == n")]);
    check(note("A", "r <= n"), &[("S && r <= n", "r <= n")]);
    check(on_state("add", "B"), &[("H: r == n\n", "H: r == n\nB: true\n")]);
    check(on_state("add", "always"), &[("H: r == n\n", "H: r == n\n\"always\": true\n")]);
    check(rename("A", "Loop"), &[("A", "Loop")]);
    check(rename("S", "Go"), &[("S", "Go"), ("int r)\n", "int r)\nstart Go\n")]);
    check(rename("S", "n"), &[("S &&", "\"n\" &&"), ("S", "n"), ("int r)\n", "int r)\nstart n\n")]);
    refuses(CODE, cell("A", "H", "r >= m"), "unknown name `m`");
    refuses(CODE, on_state("remove", "S"), "needs a start state");
    assert_eq!(
        try_edit(CODE, on_state("remove", "A")).unwrap(),
        "code count(int n, out int r)\nS: n >= 0\nH: r == n\n"
    );
}

#[test]
fn renaming_a_state_leaves_a_variable_of_its_name_alone() {
    let text = "code m(int x, int y)\nx: x > 0\nH: \"x\"\nS -> x: true\n";
    replaces(text, rename("x", "B"), &[("x:", "B:"), ("\"x\"", "B")]);
}

#[test]
fn each_blank_grows_into_a_machine_that_works() {
    let grown = |keyword, edits| try_edit(&blank(keyword), edits).unwrap();
    let (add, accept) = (on_state("add", "q1"), on_state("final", "q1"));
    let edits = json!([on_state("start", "q0"), add, cell("q0", "q1", "a, b"), accept]);
    assert_eq!(statuses(&grown("fsm", edits), &["b", "ab"]), ["accepted", "rejected"]);
    let edits = json!([add, cell("q0", "q0", "a -> X, R"), cell("q0", "q1", "_ -> _, L"), accept]);
    assert_eq!(statuses(&grown("tm", edits), &["aa", "ab"]), ["accepted", "rejected"]);
    let edits = json!([on_state("add", "A"), cell("S", "A", "n > 0"), cell("A", "H", "r = n")]);
    assert_eq!(statuses(&grown("code", edits), &["n=1", "n=0"]), ["success", "failure"]);
}

#[test]
fn every_example_and_blank_has_a_view_whose_cells_can_be_typed_again() {
    let menu = ask(json!({"ask": "menu"}));
    for item in ["examples", "blanks"].iter().flat_map(|key| menu[key].as_array().unwrap()) {
        let text = item["text"].as_str().unwrap();
        let view = ask(json!({"ask": "view", "sheet": {"text": text}}));
        assert!(view["error"].is_null(), "{text}{view}");
        let name = |state: &Value| {
            view["states"][state.as_u64().unwrap() as usize]["name"].as_str().unwrap()
        };
        let retyped =
            view["arcs"].as_array().unwrap().iter().map(|arc| {
                cell(name(&arc["from"]), name(&arc["to"]), arc["typed"].as_str().unwrap())
            });
        if view["is_mc"] == true {
            assert_eq!(try_edit(text, retyped.collect()).as_deref(), Ok(text));
        }
    }
}

#[test]
fn another_format_becomes_ours_at_the_first_edit() {
    let folder = Folder::new();
    let jflap = folder.run("convert thirds.mc --to jff").out;
    let equations = "// Kept.\nfsm m\nstart r0\nfinal r0\nδ(r0, 0) = r0\n";
    for text in [&jflap, equations] {
        let edited = try_edit(text, cell("r0", "r0", "0, x")).unwrap();
        assert_eq!(statuses(&edited, &["0x", "x1"]), ["accepted", "rejected"], "{edited}");
        assert_eq!(edited.contains("// Kept."), text.contains("// Kept."));
    }
}

#[test]
fn an_imported_machines_states_are_not_this_files_to_change() {
    let file = Folder::new();
    let text = "fsm m\nlet inner = import \"thirds.mc\"\nS -> H: a | inner\n";
    let (file, sheet) = (file.write("m.mc", text), json!({"text": text, "is_file": true}));
    let edit =
        |edit| ask_about(Some(&file), json!({"ask": "edit", "sheet": sheet, "edits": [edit]}));
    assert_eq!(edit(cell("S", "H", "a"))["text"], text.replace(" | inner", ""));
    assert_eq!(
        edit(on_state("add", "q"))["text"],
        text.replace("fsm m\n", "fsm m\nstates S H q\n")
    );
    let view = ask_about(Some(&file), json!({"ask": "view", "sheet": sheet}));
    let inner = view["states"][2]["name"].as_str().unwrap();
    for refused in [on_state("remove", inner), cell(inner, "H", "a"), targets("S", "a", &[])] {
        assert!(edit(refused)["error"].to_string().contains("import"));
    }
}

#[test]
fn a_weighted_automaton_is_drawn_weighed_and_compared() {
    let edits = json!([
        cell("p", "p", "a / 2"),
        cell("p", "q", "b, c / 3\nε / 1"),
        on_state("start", "p"),
        on_state("final", "q"),
        {"edit": "note", "state": "q", "typed": "5"},
        rename("q", "end"),
    ]);
    let text = try_edit(&blank("weighted"), edits).unwrap();
    assert!(try_edit(&text, cell("p", "p", "a / 1/2")).unwrap_err().contains("whole number"));
    let sheet = json!({"name": "m", "text": text});
    let view = ask(json!({"ask": "view", "sheet": sheet})).to_string();
    assert!(view.contains("<svg") && view.contains("Total weight"), "{view}");
    let walk = ask(json!({"ask": "walk", "sheet": sheet, "input": "aab", "max_steps": 9999}));
    assert_eq!(walk["results"], json!(["  weight: 60"]));
    assert_eq!(walk["frames"].as_array().unwrap().len(), 4);
    let other = try_edit(&text, cell("p", "p", "a / 3")).unwrap();
    let reply = ask(json!({
        "ask": "command",
        "request": {"command": "equal", "left": "m", "right": "n"},
        "sheets": {"m": sheet, "n": {"name": "n", "text": other}},
    }));
    assert_eq!(reply["parts"][0]["keys"]["values"], json!(["10", "15"]));
}
