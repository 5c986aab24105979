//! Machines as books define and draw them: five-tuples, their spellings in `.mc`, and DOT.

use itertools::Itertools;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::turing::Move;
use matrix_code::{AnyMachine, Budget, Fsm, Turing};

use crate::random::{self, pick};
use crate::support::{Case, Folder, in_project, property, refusal, words};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("tests/fixtures/{name}"))).unwrap()
}

fn read(text: &str) -> AnyMachine {
    Reader::new().text("m", text).unwrap_or_else(|error| panic!("{text}\n{error}")).machine
}

fn warnings(text: &str) -> String {
    Reader::new().text("m", text).unwrap().warnings.iter().join("\n")
}

fn accepted(fsm: &Fsm, alphabet: &str) -> Vec<String> {
    let accepts = |word: &String| fsm.run(word, Budget::default()).is_success();
    words(alphabet, 3).into_iter().filter(accepts).collect()
}

fn assert_language(text: &str, alphabet: &str, pattern: &str) {
    let (given, wanted) = (read(text).try_into().unwrap(), Fsm::from_regex(pattern).unwrap());
    assert_eq!(accepted(&given, alphabet), accepted(&wanted, alphabet), "{text}");
}

/// The lines of the machine's own file, in an order that does not depend on how it was read.
fn lines(machine: &AnyMachine) -> Vec<String> {
    formats::write(machine, Format::Mc).unwrap().text.lines().map(String::from).sorted().collect()
}

#[test]
fn each_notation_gives_the_words_that_end_in_01() {
    let delta = "δ(p,0)={p,q}; δ(p,1)=p; δ(q,1)=r";
    for text in [
        fixture("ends.tuple"),
        fixture("ends.dot"),
        fixture("ends.nfa"),
        format!("Let M = ({{p,q,r}}, {{0,1}}, δ, p, {{r}}) where δ is given by:\n{delta}"),
        format!("NFA for L = words ending in 01\nstart p\nfinal r\nδ: Q × Σ → P(Q)\n{delta}"),
        format!("q0 = p, F = {{r,}}, {delta}."),
        format!("Start state: p\nAccepting states: r\nInput alphabet: 0, 1\n{delta}"),
        format!("A = (K, E, s, T, δ)\nE = {{0,1}}\ns = p\nT = {{r}}\n{delta}"),
        format!("M = ({{p,q,r}}, {{0,1}}, δ, p, {{r}}),\nwhere δ is given by these equations\n{delta}"),
        format!("N = (Q, Σ, δ, p, F), where\n1. Q = {{p,q,r}},\n2. Σ = {{0,1}},\n3. δ is given as {delta},\n4. p is the start state, and\n5. F = {{r}} is the set of accept states."),
        format!("fsm ends\nstart p\nfinal r\n{delta}"),
        "\\begin{align*}\nF &= \\{q_{\\text{end}}\\} \\\\\ns &= q_0\\\\\n\\delta(q_0, 0) = \\delta(q_0, 1) &= q_0\\\\\n\
         \\delta(q_0,\\varepsilon) &= t \\\\ d(t,0) &= u \\\\ delta(u,1) &= q_{end}\n\\end{align*}".into(),
        "s = {p}\nF = {{p,r}}\nδ({p},0) = δ({q,p},0) = δ({p,r},0) = {p,q}\nδ({p},1) = δ({p,r},1) = {p}\nδ({p,q},1) = {r,p}".into(),
        "s = (a,b)\nF = {[c, d]}\nδ((a,b), {0,1}) = (a,b)\nδ((a,b), 0) = (b,b)\nδ((b,b), 1) = [c,d]".into(),
        "Digraph { i [style=invis]; i -> 00; 00 -> 00 [label=\"0\\n1\"]; 01 -> 00 [label=0 dir=back]\n\
         01 -> 10 [label=1]; 10 -> 00 [style=invis]; 10 [peripheries=2] }".into(),
        "strict digraph { start -> p; edge [label=0]; p -> p, q; p -> p [label=\"0,\" + \"1\"]\n\
         { node [shape=doublecircle] r } x; q -> r [label=<<b>1</b>>]; q -> x }".into(),
    ] {
        assert_language(&text, "01", "[01]*01");
    }
}

#[test]
fn each_notation_gives_the_machine_that_flips_bits() {
    for text in [
        fixture("flip.tuple"),
        fixture("flip.tm"),
        "M = ({p,h}, {0,1}, {0,1,B}, δ, p, B, {h})\nδ(p,0) = (p,1,R), δ(p,1) = (p,0,R), δ(p,B) = (h,B,L)".into(),
        "start = p\nδ(p,0) = (p,1,R)\nδ(p,1) = (p,0,R)\nδ(p,\\Box) = (accept,□,L)".into(),
        "tm flip\nstart p'\nfinal h\np' -> p': 0/1→ | 1,0,R\np' _ h _ L".into(),
        "digraph { s [shape=point]; h [shape=doublecircle]; s -> p\n\
         p -> p [label=\"0 → 1, R\\n1 → 0, R\"]; p -> h [label=\"␣ → L\"] }".into(),
    ] {
        let run = Turing::try_from(read(&text)).unwrap().run("011", Budget::default());
        assert!(run.is_success(), "{text}");
        assert_eq!(run.data[0].to_string(), "100", "{text}");
    }
}

#[test]
fn marks_and_keywords_keep_their_older_meanings() {
    assert_language("fsm m\nS -> H: a |\n  # | {\nS -> H: {, }", "a#{}", "[a#{}]");
    assert_language("fsm m\nS -> accept: a\naccept -> initial: b\ninitial -> H: Σ", "abΣ", "abΣ");
    assert_language("fsm m\nS -> H: Σ\nalphabet a, Σ", "aΣ", "Σ");
    assert_language("fsm m\nlet any = Σ\nS -> H: any\nalphabet a, b", "abΣ", "a|b");
    let text = "tm m\nS' d' R\nd ( accept = R\naccept ⊔ initial B R\ninitial _ H _ L";
    let turing = Turing::try_from(read(text)).unwrap();
    assert!(turing.blank() == '_' && turing.run("'(⊔", Budget::default()).is_success());
    assert_eq!(read("0 a b r halt ; δ(0, a) = (halt, b, R)").state_count(), 2);
}

#[test]
fn a_mistake_is_refused_with_its_cause() {
    for (text, cause) in [
        ("dfa m\nstart p\nfinal q\np -> p, q: a", "`p` has two moves on 'a'"),
        ("dfa m\nS -> H: ε", "`S` has a move on the empty word"),
        ("dfa m\nstart p q\np -> H: a", "this has p, q"),
        ("dfa m\ns = p\nF = {q}\nδ(p, a) = {p, q}", "`p` has two moves"),
        ("Q = {p}\ns = p\nF = {p}\nδ(p, a) = q", "`q` is not in Q"),
        ("Σ = {a}\ns = p\nF = {p}\nδ(p, b) = p", "'b' is not in Σ"),
        ("s = p\nδ(p, a) = p", "the final states"),
        ("F = {p}\nδ(p, a) = p", "the start state"),
        ("s = p\nF = {p}\nδ(p, a) =\nδ(p, b) = p", "the line ends"),
        ("s = p\nF = {p}\nδ(p, a) = p\n(p, b) = p", "no part of the machine"),
        ("s = p\nF = {p1, …, p3}\nδ(p, a) = p", "found `…`"),
        ("s = p\nF = {p}\nδ(p, ab) = p", "not one symbol"),
        ("s = p\nδ(p, ⊔) = (p, _, R)", "could be `_` or `⊔`"),
        ("digraph { a -> b [label=x] }", "nothing marks the start"),
        ("digraph { start -> a; a -> b }", "no label"),
        ("digraph { start -> a; a -> b [label=\"0/1\"] }", "`0/1` is not a symbol"),
        ("graph { a -- b }", "`digraph`"),
        (&format!("digraph {}", "{".repeat(5000)), "nesting"),
        (&format!("δ(p, a) = {}", "{".repeat(5000)), "nesting"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
}

#[test]
fn a_guess_gets_a_warning() {
    for (text, doubt) in [
        ("fsm m\nS -> H: Σ", "ordinary letter"),
        ("F = {q1}\nδ(q0, a) = q1", "q0 is taken"),
        ("s = p\nF = {q}\nδ(p, a) = q\nδ(p, a) = p", "both are taken"),
        ("s = p\nF = {q}\nδ(p, B) = (q, B, R)", "`B` is taken for the blank"),
        ("digraph { start -> a; a -> b [label=01]; b [shape=doublecircle] }", "as a word"),
    ] {
        assert!(warnings(text).contains(doubt), "{text}: {}", warnings(text));
    }
    for name in ["ends.tuple", "ends.dot", "ends.nfa", "flip.tm"] {
        assert_eq!(warnings(&fixture(name)), "", "{name}");
    }
}

#[test]
fn a_tuple_reads_back_whatever_its_names_and_symbols() {
    property(150, |Case(mut rng)| {
        let names = "q0 q₀ q_0 Q F Σ Γ δ d B ∅ Ø φ - p' {p,q} (a,b) a\"b # code fsm let where start digraph input x=y $";
        let names = names.split(' ').chain(["", "a b", "\n", "table:"]).collect_vec();
        let symbols = "aFQBdεΣ∅(){}[],;.$&\\\"'#%/ \n_⊔…=-".chars().collect_vec();
        let [name, p, q] = [(); 3].map(|()| pick(&mut rng, &names));
        let [a, b, blank] = [(); 3].map(|()| pick(&mut rng, &symbols));
        let fsm = Fsm::builder(name).cell(p, q, a).cell(q, q, b).start(p).finals([q]);
        let turing = Turing::builder(name).quintuple(p, a, q, b, Move::Left).blank(blank);
        let machines: [AnyMachine; 4] = [
            fsm.build().unwrap().into(),
            turing.start(p).finals([q]).build().unwrap().into(),
            random::fsm(&mut rng).into(),
            random::turing(&mut rng).into(),
        ];
        for machine in machines {
            let text = formats::write(&machine, Format::Tuple).unwrap().text;
            assert_eq!(lines(&read(&text)), lines(&machine), "{text}");
        }
    });
}

#[test]
fn a_tuple_in_latex_reads_back() {
    let folder = Folder::new();
    folder.run("determinize decimal.mc -o sets.mc");
    for file in ["thirds.mc", "decimal.mc", "sets.mc", "parens.mc"] {
        assert_eq!(folder.run(&format!("show --tuple {file} -o back.tex")).status, 0);
        assert!(folder.read("back.tex").is_ascii());
        let [given, back] =
            [file, "back.tex"].map(|file| folder.run(&format!("show --tuple {file}")));
        assert_eq!(back.out, given.out, "{}", back.err);
    }
    assert_eq!(folder.run("show --tuple --to csv thirds.mc").status, 2);
}

#[test]
fn our_own_dot_reads_back() {
    property(60, |Case(mut rng)| {
        let symbols = "aε(){}[],|;$&<\\\"#/ ".chars().collect_vec();
        let [a, b] = [(); 2].map(|()| pick(&mut rng, &symbols));
        let marks = Fsm::builder("m").cell("S", "H", a).cell("S", "H", b).build().unwrap();
        for (fsm, alphabet) in [(marks, format!("{a}{b}")), (random::fsm(&mut rng), "ab".into())] {
            let dot = AnyMachine::from(fsm.clone()).diagram().unwrap().to_dot();
            let back = read(&dot).try_into().unwrap();
            assert_eq!(accepted(&back, &alphabet), accepted(&fsm, &alphabet), "{dot}");
        }
    });
}
