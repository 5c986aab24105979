//! Transition tables, as people write them and as we do.

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::algebra::{CharSet, Words};
use matrix_code::formats::{Loaded, Reader};
use matrix_code::render::Markup;
use matrix_code::turing::{Move, Read, Write};
use matrix_code::working::Working;
use matrix_code::{AnyMachine, Budget, Fsm, Machine, Turing};

use crate::random::{self, pick};
use crate::support::{Case, Folder, example, property, refusal, words};

/// Each is the same DFA, for the words that end in 01.
pub const DETERMINISTIC: &[&str] = &[
    "      0   1\n->q0  q1  q0\n  q1  q1  q2\n *q2  q1  q0\n",
    "0 1\n> q0 q1 q0\nq1 q1 q2\n* q2 q1 q0",
    "Exercise 2\n\n δ    | 0  | 1\n------+----+----\n → q0 | q1 | q0\n\n   q1 | q1 | q2\n * q2 | q1 | q0\n",
    "δ | 0 | 1\n→q₀ | q₁ | q_0\nq₁ | q_{1} | $q_2$\n←q₂ | q1 | q0\n",
    "DFA for 01\n     || 0  | 1\n=====++====+===\nq0 → || q1 | q0\nq1   || q1 | q2\nq2*  || q1 | q0\n",
    "     | 0   1\n-----+-------\n->q0 | q1  q0\n  q1 | q1  q2\n *q2 | q1  q0\n",
    "┌───┬────┬────┬────┐\n│   │ q  │ 0  │ 1  │\n├───┼────┼────┼────┤\n│ → │ q0 │ q1 │ q0 │\n│   │ q1 │ q1 │ q2 │\n│ * │ q2 │ q1 │ q0 │\n└───┴────┴────┴────┘\n",
    "# Sheet 1\n\n| **State** | `0` | 1 |\n|:-|:-:|--:|\n| $\\to q_0$ | q<sub>1</sub> | *q0* |\n| q1 | q1 | q2 |\n| \\***q2** | q1 | q0 |\n",
    "\\begin{table}[h]\n\\begin{tabular}{@{}r|cc@{}} \\toprule\n & \\multicolumn{2}{c}{Input} \\\\\n$\\delta$ & 0 & 1 \\\\[2pt] \\hline % p & q\n$\\rightarrow q_0$ & $q_{1}$ & $q_0$ \\\\\n$q_1$ & $q_1$ & $q_2$ \\\\\n${}^\\ast q_2$ & $q_1$ & $q_0$\n\\end{tabular}\n\\caption{M}\\end{table}",
    "\\[\\begin{array}{rc|cc} & & 0 & 1\\\\ \\to & q_0 & q_1 & q_0\\\\ & q_1 & q_1 & q_2\\\\ & q_2F & q_1 & q_0\\end{array}\\]",
    "\t0\t1\r\n\u{f0e0}q0\tq1\u{a0}\tq0\r\nq1\tq1\tq2\r\n∗q2\tq1\tq0\r\n\t\t\r\n",
    "0\t1\n'->q0\tq1\tq0\nq1\tq1\tq2\n*q2\tq1\tq0\n",
    "\t\t0\t1\n-> q0\tq1\tq0\nq1\t\tq1\tq2\n*q2\t\tq1\tq0\n",
    "\u{feff}sep=;\n;0;1\n->q0;q1;q0\nq1;q1;q2\n*q2;q1;q0\n",
    "\"Zustand\",\"0\",\"1\",\n\"->q0\",q1,q0,\nq1, q1, q2,\nq2,q1,q0,*\n",
    "state,start,0,1,final?\nq0,yes,q1,q0,no\nq1,no,q1,q2,no\nq2,no,q1,q0,yes\n",
    "        0   1\n→ q0    q1  q0\n  q1    q1  q2\n  q2 F  q1  q0\n",
    "Present state  Input 0  Input 1\n->q0  q1  q0\nq1  q1  q2\n*q2  q1  q0\n",
    "State / Input 0 1\nq0 q1 q0\nq1 q1 q2\nq2 q1 q0\nstart state: q0\nF = {q2}\n",
    "q | δ(q, 0) | δ(q, 1)\nq0 (start) | q1 | q0\nq1 | q1 | q2\nq2 (final) | q1 | q0\n",
];

pub const NONDETERMINISTIC: &[&str] = &[
    "     0         1     ε\n→ s  ∅         Ø     {p}\n  p  { p, q }  {p}   φ\n  q  —         {r}   -\n* r  {}        { }   \\emptyset\n",
    ",0,1\n->p,\"p,q\",p\nq,,r\n*r,,\n",
    "state,1,0,eps\n->p,p,{p,q},\nq,r,,\n*r,,,\n",
    "    0,1  0  1  λ\n->p  p  q  -  -\n  q  -  -  t  -\n  t  -  -  -  r\n *r  -  -  -  -\n",
    "    0     1\n->p  p, q  p\n  q  none  r\n *r\n",
    "         0       1\n->{p}    {q, p}  {p}\n{p,q}    {p,q}   {p,r}\n*{p, r}  {p,q}   {p}\n",
    "  0 1\n->[p] [p, q] [p]\n[p, q] [p,q] [p,r]\n*[p,r] [p,q] [p]\n",
    "\\begin{tabular}{c|cc}\n& 0 & 1\\\\\n$\\to p$ & $\\{p,q\\}$ & $\\{p\\}$\\\\\n$q$ & $\\emptyset$ & $\\{r\\}$\\\\\n$*r$ & $\\varnothing$ & --\\\\\n\\end{tabular}",
];

/// Each flips the bits of its input.
pub const TURING: &[&str] = &[
    "      0          1          _\n-> p  (p, 1, R)  (p, 0, R)  (h, _, L)\n * h  -          -          -\n",
    "blank: B\nState | 0 | 1 | B\n->p | p,1,R | p 0 R | halt,B,L\n",
    "state;0;1;□\n->p;1Rp;0,R,p;{(accept, □, ←)}\n",
];

fn read(text: &str) -> Loaded {
    Reader::new().text("m", text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn warnings(text: &str) -> String {
    read(text).warnings.iter().join("\n")
}

fn quietly<M: TryFrom<AnyMachine, Error: std::fmt::Debug>>(text: &str) -> M {
    assert_eq!(warnings(text), "", "{text}");
    read(text).machine.try_into().unwrap()
}

fn names<T>(machine: &Machine<T>) -> Vec<(&str, bool, bool)> {
    let written = machine.states().filter(|&state| !machine.is_fresh(state));
    written.map(|s| (machine.state_name(s), machine.is_initial(s), machine.is_final(s))).collect()
}

fn forms(machine: impl Into<AnyMachine>) -> Vec<String> {
    let table = machine.into().transition_table().unwrap();
    let markups = [Markup::Text, Markup::Markdown, Markup::Latex, Markup::Html];
    markups.map(|markup| table.render(markup)).into_iter().chain([table.to_csv()]).collect()
}

#[test]
fn every_form_is_read() {
    for text in DETERMINISTIC.iter().chain(NONDETERMINISTIC) {
        let fsm: Fsm = quietly(text);
        for word in words("01", 5) {
            assert_eq!(fsm.accepts(&word), word.ends_with("01"), "{word} in\n{text}");
        }
        if DETERMINISTIC.contains(text) {
            let expected = [("q0", true, false), ("q1", false, false), ("q2", false, true)];
            assert_eq!(names(fsm.machine()), expected, "{text}");
        }
    }
    for text in TURING {
        let run = quietly::<Turing>(text).run("011", Budget::default());
        assert_eq!((run.data[0].to_string(), run.steps), ("100".into(), 4), "{text}");
    }
}

#[test]
fn marks_are_told_from_names() {
    for label in ["->*p", "*→ p", "↔p", "→p*", "p * <-  >", "→ pF"] {
        let fsm: Fsm = quietly(&format!("state | a\n{label} | p"));
        assert_eq!(names(fsm.machine()), [("p", true, true)], "{label}");
    }
    let kozen: Fsm = quietly("      a  b\n→ 0F  1  0\n  1   0  1\n");
    assert_eq!(names(kozen.machine()), [("0", true, true), ("1", false, false)]);
    let switch: Fsm = quietly("   a\n->OFF  F\nF  final\n*final  OFF\n");
    assert_eq!(names(switch.machine())[..2], [("OFF", true, false), ("F", false, false)]);
}

#[test]
fn the_definition_round_a_table_gives_its_marks() {
    let table = "    a  b\n q0  q1  q0\n q1  q2  q1\n q2  q0  q2";
    for text in [
        format!(
            "The DFA M is ({{q0, q1, q2}}, {{a, b}}, δ, q1, {{q2}}), where δ is this table.\n\n{table}"
        ),
        format!("$M = (Q, \\Sigma, \\delta, q_1, \\{{q_2\\}})$\n{table}"),
        format!("M = (Q, Σ, δ, q0, F)\nQ = {{q0, q1, q2}}, q0 = q1, F = {{q2}}\n{table}"),
        format!(
            "M1 = (Q, Σ, δ, q1, F), where\n1. Q = {{q0, q1, q2}},\n2. Σ = {{a,b}},\n3. δ is described as\n\
             {table} ,\n4. q1 is the start state, and\n5. F = {{q2}}."
        ),
    ] {
        let expected = [("q0", false, false), ("q1", true, false), ("q2", false, true)];
        for text in [text.replace(' ', "\u{a0}"), text] {
            assert_eq!(names(quietly::<Fsm>(&text).machine()), expected, "{text}");
        }
    }
    let tuple = "M = ({p, h}, {0}, {0, B}, δ, p, B, {h})";
    let turing: Turing = quietly(&format!("{tuple}\n   0  B\nh  -  -\np  (p,0,R)  (h,B,L)"));
    assert!(turing.run("00", Budget::default()).is_success());
    let slip = Reader::new().text("m", &format!("M = (Q, Σ, δ, q1, {{q7}})\n{table}"));
    assert!(slip.unwrap_err().to_string().contains("m:1:1: the state `q7` has no row"));
}

#[test]
fn a_guess_is_said() {
    for (text, saying) in [
        ("   a\n p q\n*q p", "no row is marked as the start, so the machine starts in p"),
        ("     a  b\n->p     q\n *q  p  q", "1 cell after its state, under 2 headings"),
        ("  a\n->p {p,q}\n*q q\n*{p,q} q", "`{p,q}` is taken as the state with that row"),
        ("  a b e\n->*p p p p", "`e` is taken as a letter, not as the empty word"),
        ("  a\n->*p p\n\nTable 1: all words", "taken for a caption"),
        ("  0 B\n->p (p,0,R) (h,B,L)", "`B` is taken as the blank"),
        ("  0 _\n->p (p,0,R) (pp,_,L)", "`pp` has no row"),
    ] {
        assert!(warnings(text).contains(saying), "{text}\n{}", warnings(text));
    }
    let sparse: Fsm = "     a  b\n->p     q\n *q  p  q".parse().unwrap();
    assert!(sparse.accepts("b") && !sparse.accepts("a"));
}

#[test]
fn a_fault_has_its_line_and_cause() {
    for (text, line, saying) in [
        ("      0   1\n->q0  q1  q0\n *q1  q1  q0  q0\n", 3, "3 cells after its state, under 2"),
        ("      0   1\n->q0  q1  q0  q0\n *q1  q1  q0\n", 2, "3 cells after its state, under 2"),
        ("state,a,b\n->p,p,q,p\n*q,q,q", 2, "3 cells"),
        ("state,a,b\n->p,p,q\n*q,q", 3, "1 cell"),
        ("| | a | b |\n|-|-|-|\n| ->p | p | q |\n| *q | q |", 4, "1 cell"),
        ("a b\n->p p q\n*q q", 3, "1 cell"),
        ("  a\n->q0 q1\n*q1 q2", 3, "`q2` has no row"),
        ("  a\n->p p\n*p p", 3, "`p` has a second row"),
        ("δ a a\n->*p p p", 1, "`a` heads two columns"),
        ("state coin push\n->A B A\n*B B A", 1, "`coin` is not a symbol"),
        ("  ab c\n->*p p p", 1, "`ab` is not a symbol"),
        ("  a Σ\n->*p p p", 1, "any symbol, or the letter"),
        ("δ | a\np ← | q\n*q | q", 2, "final state, or point at the start"),
        ("  0 _\n->p (p,0,R) (p,0)", 2, "`(p,0)` is not a rule"),
    ] {
        let message = refusal(text);
        assert!(
            message.contains(&format!("m:{line}:")) && message.contains(saying),
            "{text}\n{message}"
        );
    }
}

#[test]
fn other_formats_keep_their_files() {
    // As a table, this has the symbols 1, 2, r and 3.
    assert!(matches!(read("0 1 2 r 3\n3 0 0 r 0").machine, AnyMachine::Turing(_)));
    assert!(refusal("fsm x\nS -> H: a\nS -> S b").contains("expected `:`"));
    assert!(refusal("tm x\nA a B b R\nB a A b X").contains("expected a move"));
}

const PIECES: &str = "p|q|F|0|_|₀|*|->|→|←|>|<|{|}|(|)|[|]|,|;| |\"|'|\\|$|&|%|#|=|+|-|@|∅|ε|Σ|δ|│|\n|\t|\u{a0}|“|ο|中|\
                      \u{301}|`|~|^|/|:|e|start|state|nil|<tr>|{p,q}|⟨|□|same|other";

fn piece(rng: &mut Rng) -> &'static str {
    pick(rng, &PIECES.split('|').chain(["|"]).collect_vec())
}

fn awkward_names(rng: &mut Rng) -> Vec<String> {
    let name = |_| (0..pick(rng, &[0, 1, 1, 1, 2, 2, 3, 4])).map(|_| piece(rng)).collect();
    (0..4).map(name).unique().collect()
}

fn awkward_symbol(rng: &mut Rng) -> char {
    piece(rng).chars().next().unwrap()
}

#[test]
fn an_automaton_reads_back_cell_for_cell() {
    property(100, |Case(mut rng)| {
        let rng = &mut rng;
        let states = awkward_names(rng);
        let finals = states.iter().map(String::as_str).filter(|_| rng.bool()).collect_vec();
        let mut builder = Fsm::builder("m").finals(finals).start(&pick(rng, &states));
        for _ in 0..rng.usize(..8) {
            let letters: CharSet =
                (0..pick(rng, &[0, 1, 1, 2, 5])).map(|_| awkward_symbol(rng)).collect();
            let words = match letters.is_empty() {
                true => Words::nil(),
                false if rng.u8(..20) == 0 => letters.complement().into(),
                false => letters.into(),
            };
            builder = builder.cell(&pick(rng, &states), &pick(rng, &states), words);
        }
        let fsm = builder.build().unwrap();
        for text in forms(fsm.clone()) {
            let back: Fsm = read(&text).machine.try_into().unwrap();
            let (ours, theirs) = (fsm.machine(), back.machine());
            assert_eq!((names(ours), fsm.alphabet()), (names(theirs), back.alphabet()), "{text}");
            for (from, to) in ours.states().cartesian_product(ours.states()) {
                assert_eq!(ours.cell(from, to), theirs.cell(from, to), "{text}");
            }
        }
    });
}

#[test]
fn a_turing_machine_reads_back_rule_for_rule() {
    fn rules(turing: &Turing) -> Vec<String> {
        let rules = turing.quintuples().map(|(from, rule, to)| format!("{from:?} {rule} {to:?}"));
        rules.sorted().dedup().collect()
    }
    property(100, |Case(mut rng)| {
        let rng = &mut rng;
        let states = awkward_names(rng);
        let mut builder = Turing::builder("m").start(&states[0]).finals([&*pick(rng, &states)]);
        builder =
            builder.head(rng.i32(-1..2)).blank(if rng.bool() { '_' } else { awkward_symbol(rng) });
        for _ in 0..rng.usize(1..6) {
            let [a, b, c] = [(); 3].map(|()| awkward_symbol(rng));
            let read = pick(rng, &[a.into(), b.into(), Read::Other, Read::Except(a.into())]);
            let write = pick(rng, &[b.into(), c.into(), Write::Same]);
            let motion = pick(rng, &[Move::Left, Move::Right, Move::Stay]);
            builder =
                builder.quintuple(&pick(rng, &states), read, &pick(rng, &states), write, motion);
        }
        let turing = builder.build().unwrap();
        for text in forms(turing.clone()) {
            let back: Turing = read(&text).machine.try_into().expect(&text);
            assert_eq!(names(turing.machine()), names(back.machine()), "{text}");
            assert_eq!(
                (rules(&turing), turing.tapes("")),
                (rules(&back), back.tapes("")),
                "{text}"
            );
        }
    });
}

#[test]
fn the_table_of_a_working_reads_back() {
    property(30, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        for markup in [Markup::Text, Markup::Markdown, Markup::Latex] {
            let working = Working::complement(&fsm).unwrap().render(markup);
            let back: Fsm = working.rsplit("\n\n").next().unwrap().parse().expect(&working);
            for word in words(&fsm.alphabet().chars().collect::<String>(), 3) {
                assert_ne!(fsm.accepts(&word), back.accepts(&word), "{word} in\n{working}");
            }
        }
    });
}

#[test]
fn show_writes_the_form_that_is_asked_for() {
    let folder = Folder::new();
    folder.write("signs.mc", "fsm x\nS -> \"=1+1\": +\n\"=1+1\" -> H: @");
    assert_eq!(folder.run("show --table signs.mc -o t.csv").status, 0);
    let sheet = folder.read("t.csv");
    assert!(
        sheet.starts_with("\u{feff}\"state\",\"'+\",\"'@\"\n\"→ S\",\"\"\"=1+1\"\"\",\"∅\"\n"),
        "{sheet}"
    );
    assert_eq!(folder.run("equal signs.mc t.csv").status, 0);
    assert_eq!(folder.run("show --table --json thirds.mc").json()["rows"][0], "→ * r0");
    assert!(folder.run("show --table primes3.mc").err.contains("has no transition table"));
    let two_tapes = AnyMachine::from(Turing::builder("m").tapes(2).build().unwrap());
    assert!(two_tapes.transition_table().unwrap_err().to_string().contains("one tape"));
    let decimal: Fsm = example("decimal");
    assert!(forms(decimal).iter().all(|text| text.parse::<Fsm>().unwrap().accepts("-12")));
}
