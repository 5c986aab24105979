//! Grammars as people type them, as we write them, and as JFLAP saves them.

use itertools::Itertools;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::grammar::Symbol;
use matrix_code::{Error, Grammar};

use crate::random::pick;
use crate::random_grammars::{derived, grammars};
use crate::support::{in_project, scaled};

/// Spellings of `S -> a S b | ε`.
pub const NESTED: &[&str] = &[
    "S -> aSb | ε",
    "S->aSb|eps",
    "S → aSb\nS → λ\n",
    "S -> aSb |\n",
    "S -> aSb\nS ->\n",
    "S ⇒ aSb | Λ",
    "S → a S b\n  → 𝜀",
    "S ::= aSb\n    | epsilon\n",
    "S ::= aSb |\n ϵ\n",
    "s -> asb | ε",
    "<nested word> ::= \"a\" <nested word> 'b' | \"\"\n",
    "⟨S⟩ → a⟨S⟩b | <empty>",
    "Exercise 4\n\nS --> a S b | ϵ\r\n",
    "Grammar for nested words:\n1. S\u{a0}→\u{a0}aSb\n(2) S → ε // the end",
    "grammar g\n  S -> aSb\n     | ε",
    "S -> aSb, S -> ε",
    "S₁ → aS_1b | ε",
    "S' → aS′b | ε",
    "$S \\to aSb \\mid \\varepsilon$",
    "\\begin{align*}\nS_{1} &\\rightarrow \\texttt{a}S_1b \\\\\n &\\mid \\epsilon\n\\end{align*}",
    "\\[ S \\to aSb \\\\ S \\to \\lambda \\]",
    "G = (V, Σ, R, S)\nV = {S}\nΣ = {a, b}\nR = {\n  S → aSb,\n  S → ε\n}",
    "G = ({S}, {a, b}, {S → aSb, S → ε}, S)",
    "G = ({S}, {a, b}, S, P), where\nP: S → aSb | λ",
    "Start symbol: S\nS -> aSb | ε\nS is the start variable.",
];

/// The rules, with each terminal in quotes.
fn spelt(grammar: &Grammar) -> String {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => format!(" '{}'", grammar.text_of(symbol)),
        Symbol::Variable(_) => format!(" {}", grammar.text_of(symbol)),
    };
    let rules = grammar.rules().iter().map(|rule| {
        format!("{}:{}", grammar.variables()[rule.head], rule.body.iter().map(symbol).join(""))
    });
    rules.collect_vec().join("; ")
}

fn read(text: &str) -> (Grammar, String) {
    let loaded = Reader::new().text("g", text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let warnings = loaded.warnings.iter().map(|warning| warning.render(false)).join("\n");
    (loaded.machine.try_into().expect(text), warnings)
}

fn written(grammar: &Grammar, format: Format) -> String {
    formats::write(&grammar.clone().into(), format).unwrap().text
}

#[test]
fn every_spelling_means_the_same() {
    for text in NESTED {
        let (grammar, warnings) = read(text);
        let start = &grammar.variables()[0];
        assert_eq!(spelt(&grammar), format!("{start}: 'a' {start} 'b'; {start}:"), "{text}");
        assert_eq!(warnings, "", "{text}");
    }
}

#[test]
fn words_are_cut_as_their_author_meant() {
    for (text, rules) in [
        ("E -> E+T | T\nT -> (E) | id", "E: E '+' T; E: T; T: '(' E ')'; T: 'id'"),
        ("S -> ab | ba", "S: 'a' 'b'; S: 'b' 'a'"),
        ("grammar g\nS -> ab | ba", "S: 'ab'; S: 'ba'"),
        ("S -> SS | ( S ) | ()", "S: S S; S: '(' S ')'; S: '(' ')'"),
        ("E -> TE'\nE' -> +TE' | ε\nT -> x", "E: T E'; E': '+' T E'; E':; T: 'x'"),
        ("S -> 0S1 | S₁\nS₁ -> #", "S: '0' S '1'; S: S₁; S₁: '#'"),
        ("q0 -> aq1\nq1 -> b", "q0: 'a' q1; q1: 'b'"),
        ("e -> if e then e | x := e", "e: 'if' e 'then' e; e: 'x' ':=' e"),
        ("S -> NP V\nNP -> N\nN -> cat\nV -> is", "S: NP V; NP: N; N: 'cat'; V: 'is'"),
        ("S -> ( | ) | E<E\nE -> a=>b", "S: '('; S: ')'; S: E '<' E; E: 'a' '=' '>' 'b'"),
        ("R -> R* | R+R | R '|' R", "R: R '*'; R: R '+' R; R: R '|' R"),
        ("S -> x : T\nT -> x\n | x => T", "S: 'x' ':' T; T: 'x'; T: 'x' '=>' T"),
        ("D -> 0 | 1 | ... | 3", "D: '0'; D: '1'; D: '2'; D: '3'"),
        ("start B\nA -> a\nB -> AA", "B: A A; A: 'a'"),
        ("G = (V, T, P, B)\nV = {A, B, C}\nA -> a\nB -> AC", "B: A C; A: 'a'"),
    ] {
        assert_eq!(spelt(&read(text).0), rules, "{text}");
    }
}

#[test]
fn doubtful_spellings_get_a_warning_that_names_the_cause() {
    for (text, cause) in [
        ("S -> aSB | c", "`B` has no rule, so it is a terminal"),
        ("grammar g\nS -> a S' | c", "`S'` has no rule"),
        ("<s> ::= <t> x", "<t> has no rule, so it derives nothing"),
        ("S -> S x | Sally", "`Sally` is read as one terminal, but it could be read as `S ally`"),
        ("S -> S c | aSb", "`aSb` is read as `a S b`, but it could be read as one terminal"),
        ("S -> 0S1\nS1 -> 1", "could be read with `S 1`"),
        ("S -> aSb | e", "`e` is read as a terminal"),
        ("S -> aSb | ∈", "`∈` is read as the empty word"),
        ("E -> λ x . E | x", "`λ` is read as the empty word"),
        ("A -> a\nS -> AA", "the start is `A`"),
        ("S -> aA;\nA -> b;", "`;` is read as the end of the rule"),
        ("S -> a^nb^n", "not as a power"),
        ("S -> a*", "not as a sign of EBNF"),
        ("<n> ::= <d> {<d>}\n<d> ::= 0", "not as a sign of EBNF"),
        ("S -> a S # the rest\nS -> b", "a comment begins with `//`"),
    ] {
        let warnings = read(text).1;
        assert!(warnings.contains(cause), "{text}\n{warnings}");
    }
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let jflap =
        "<structure><type>grammar</type><production><left>aB</left></production></structure>";
    for (text, cause) in [
        ("S -> aSBC | aBC\nCB -> BC\naB -> ab", "not context-free"),
        ("S -> AB\nA -> a\nB -> b\nAB -> BA", "not context-free"),
        ("grammar g\nS -> a B\na B -> b", "not context-free"),
        ("grammar g\nS -> a B\nB -> c\naB -> b", "not context-free"),
        (jflap, "not context-free"),
        ("S -> (a|b)S | c", "EBNF"),
        ("n ::= \"1\" { \"0\" }", "EBNF"),
        ("n ::= \"1\"+", "EBNF"),
        ("D -> [0-9]", "range"),
        ("D -> a | ...", "leaves out"),
        ("S = aA | b\nA -> a", "no arrow"),
        ("S -> aA\nA a", "no arrow"),
        ("S -> aA A -> a", "second arrow"),
        ("S -> \"a", "never closed"),
        ("S \\to \\oplus S", "TeX"),
        ("start T\nS -> a", "the start `T` has no rule"),
        ("S -> H: 0 | 1", "`fsm`"),
        ("Exercise 2: NFA -> grammar\nS -> aS | b", "give a title a line of its own"),
        ("grammar g\n", "no rules"),
        ("p -> q: a\nq -> p: b", "`fsm`"),
    ] {
        let Err(Error::Input(error)) = Reader::new().text("g", text) else { panic!("{text}") };
        assert!(error.render(false).contains(cause), "{text}\n{}", error.render(false));
    }
}

#[test]
fn plain_grammars_are_written_plainly() {
    for rules in [
        "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id | id [ E ]\n",
        "S -> [p,X,q] <a b> | \"|\" \"S\" | # \" \"\n[p,X,q] -> ∅\n<a b> -> \"ε\"\n",
    ] {
        let text = format!("grammar g\n\n{rules}");
        assert_eq!(written(&read(&text).0, Format::Mc), text);
    }
}

#[test]
fn any_grammar_reads_back_exactly() {
    let names = "S A AB aB S0 S_0 S₀ E' E′ [p,X,q] <a> <a\u{20}b> | ε λ eps ∅ # % -> → ::= // \" ' \\ \
                 \\to a b ab id 0 1 ( ) [ ] { } * + ? ... , ; . < > start grammar Σ = \n \t é ∈ 0-9 P:";
    let names = names.split(' ').chain([" ", "a b", "<a b>"]).collect_vec();
    for seed in 0..scaled(2000) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let name = |rng: &mut fastrand::Rng| {
            let parts = (0..pick(rng, &[1, 1, 1, 2])).map(|_| pick(rng, &names));
            format!("{:?}", parts.collect::<String>()).replace("\\'", "'")
        };
        let heads = (0..rng.usize(1..4)).map(|_| format!("<{}>", name(rng))).collect_vec();
        let mut text = String::from("grammar g\n");
        for head in &heads {
            text += &format!("{head} -> ∅");
            for _ in 0..rng.usize(..4) {
                text += " |";
                for _ in 0..rng.usize(..4) {
                    text += &format!(" {}", if rng.bool() { name(rng) } else { pick(rng, &heads) });
                }
            }
            text += "\n";
        }
        let grammar = read(&text).0;
        let text = written(&grammar, Format::Mc);
        let (back, warnings) = read(&text);
        assert_eq!((back.variables(), spelt(&back)), (grammar.variables(), spelt(&grammar)));
        assert_eq!(warnings, "", "{text}");
    }
}

#[test]
fn jflap_grammars_are_read_as_jflap_reads_them() {
    let rules = |name: &str| {
        let path = in_project(&format!("tests/fixtures/{name}"));
        spelt(&read(&std::fs::read_to_string(path).unwrap()).0)
    };
    assert_eq!(rules("nested.jff"), "T: 'a' T 'b'; T:");
    assert_eq!(rules("sums.jflap"), "T: T '+' Term; T:; Term: 'id'");
}

#[test]
fn writing_for_jflap_keeps_the_language() {
    let many = (0..60).map(|n| format!("V{n} -> a | b V{}\n", (n + 1) % 60)).join("");
    let odd = ["E -> T E'\nE' -> < E | ε\nT -> id | \" \"", "S -> ∅\nA -> a", &many];
    for grammar in grammars(100).chain(odd.map(|text| read(text).0)) {
        let back = read(&written(&grammar, Format::Jflap)).0;
        assert_eq!(derived(&back, 5), derived(&grammar, 5));
    }
    let capital = formats::write(&read("S -> \"A\"").0.into(), Format::Jflap);
    assert!(capital.unwrap_err().to_string().contains("the terminal `A`"));
}

#[test]
fn rules_that_are_also_morphetts_get_a_warning_that_names_both_readings() {
    let is_doubted = |text: &str| {
        let warnings = Reader::new().text("g", text).unwrap().warnings;
        let mut messages = warnings.iter().map(|warning| warning.render(false));
        messages.any(|message| message.contains("Morphett") && message.contains("`grammar NAME`"))
    };
    assert!(is_doubted("S → a L b") && is_doubted("\nS → ( L )\nL → a R b\n"));
    for text in ["grammar g\nS → a L b", "; arrows\nS → a L b", "0 a b r halt ; so: a -> b"] {
        assert!(!is_doubted(text), "{text}");
    }
}
