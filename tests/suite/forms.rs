//! Normal forms of grammars, and the operations on them, against their words by brute force.

use std::collections::BTreeSet;

use itertools::Itertools;
use matrix_code::formats::{self, Format};
use matrix_code::fsm::Substitution;
use matrix_code::grammar::{GrammarOperation, Symbol};
use matrix_code::render::Markup;
use matrix_code::working::Working;
use matrix_code::{Budget, Error, Fsm, Grammar, NormalForm};

use crate::random_grammars::{derived, grammars};
use crate::support::{Folder, words};

const FORMS: [NormalForm; 7] = [
    NormalForm::Trim,
    NormalForm::NoEpsilon,
    NormalForm::NoUnit,
    NormalForm::Chomsky,
    NormalForm::Greibach,
    NormalForm::NoLeftRecursion,
    NormalForm::LeftFactored,
];

fn grammar(rules: &str) -> Grammar {
    format!("grammar g\n{rules}").parse().unwrap()
}

fn normal(grammar: &Grammar, form: NormalForm) -> Grammar {
    grammar.normalize(form, Budget::default()).unwrap()
}

fn lines(grammar: &Grammar) -> String {
    let body = |body: &[Symbol]| match body {
        [] => "ε".into(),
        _ => body.iter().map(|&symbol| grammar.text_of(symbol)).join(" "),
    };
    let by_head = grammar.rules().chunk_by(|a, b| a.head == b.head);
    let mut lines = by_head.map(|rules| {
        let mut bodies = rules.iter().map(|rule| body(&rule.body));
        format!("{} -> {}", grammar.variables()[rules[0].head], bodies.join(" | "))
    });
    lines.join("\n")
}

fn is_left_recursive(grammar: &Grammar) -> bool {
    let nullable = grammar.solve(|_| false, Budget::default()).unwrap();
    let mut begins = BTreeSet::new();
    for rule in grammar.rules() {
        for symbol in &rule.body {
            let &Symbol::Variable(first) = symbol else { break };
            begins.insert((rule.head, first));
            if !nullable[first] {
                break;
            }
        }
    }
    // Only a cycle survives the removal of every pair that no other continues.
    loop {
        let heads: BTreeSet<usize> = begins.iter().map(|pair| pair.0).collect();
        let before = begins.len();
        begins.retain(|pair| heads.contains(&pair.1));
        if begins.len() == before {
            return before > 0;
        }
    }
}

fn has_form(grammar: &Grammar, form: NormalForm) -> bool {
    use Symbol::{Terminal, Variable};
    let mut rules = grammar.rules().iter();
    let is_start_used = rules.clone().any(|rule| rule.body.contains(&Variable(0)));
    let is_variable = |symbol: &Symbol| matches!(symbol, Variable(_));
    match form {
        NormalForm::Trim => lines(&grammar.trim()) == lines(grammar),
        NormalForm::NoLeftRecursion => !is_left_recursive(grammar),
        NormalForm::LeftFactored => rules.map(|rule| (rule.head, rule.body.first())).all_unique(),
        NormalForm::NoUnit => rules.all(|rule| !matches!(rule.body[..], [Variable(_)])),
        _ => rules.all(|rule| match (form, &rule.body[..]) {
            (_, []) => rule.head == 0 && !is_start_used,
            (NormalForm::Chomsky, [Terminal(_)] | [Variable(1..), Variable(1..)]) => true,
            (NormalForm::Greibach, [Terminal(_), rest @ ..]) => rest.iter().all(is_variable),
            _ => form == NormalForm::NoEpsilon,
        }),
    }
}

fn check_forms(old: &Grammar, longest: usize, most_rules: usize) {
    let want = derived(old, longest);
    for form in FORMS {
        let new = normal(old, form);
        let case = || format!("{form:?} of\n{}\nis\n{}", lines(old), lines(&new));
        assert!(new.rules().len() <= most_rules, "{form:?}: {} rules", new.rules().len());
        assert!(has_form(&new, form), "{}", case());
        assert_eq!(derived(&new, longest), want, "{}", case());
    }
}

#[test]
fn each_form_is_reached_and_keeps_the_words() {
    grammars(300).for_each(|old| check_forms(&old, 4, 1_500));
}

#[test]
fn a_normal_form_reads_back() {
    for (old, form) in grammars(40).cartesian_product(FORMS) {
        let text = formats::write(&normal(&old, form).into(), Format::Mc).unwrap().text;
        assert_eq!(derived(&text.parse().unwrap(), 3), derived(&old, 3), "{text}");
    }
}

#[test]
fn nothing_grows_exponentially() {
    let variables = (0..40).map(|n| format!("A{n}")).collect_vec();
    let rules = variables.iter().map(|name| format!("{name} -> a | ε")).join("\n");
    check_forms(&grammar(&format!("S -> {}\n{rules}", variables.join(" "))), 3, 3_000);
    // Each variable has twice as many bodies as the last, once that is written into it.
    let ring = (1..25).map(|n| format!("A{n} -> A{0} a | A{0} b", n - 1)).join("\n");
    check_forms(&grammar(&format!("A0 -> A24 a | A24 b | a\n{ring}")), 2, 500);
    let ring = (0..8).map(|n| format!("A{n} -> A{0} a | A{0} A{n} | b", (n + 7) % 8)).join("\n");
    check_forms(&grammar(&ring), 4, 3_000);
}

#[test]
fn textbook_exercises_get_the_textbooks_answers() {
    let answer = |rules, form| lines(&normal(&grammar(rules), form));
    assert_eq!(
        answer("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", NormalForm::NoLeftRecursion),
        "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id"
    );
    assert_eq!(
        answer("S -> A a | b\nA -> A c | S d | ε", NormalForm::NoLeftRecursion),
        "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε"
    );
    assert_eq!(
        answer("S -> i E t S | i E t S e S | a\nE -> b", NormalForm::LeftFactored),
        "S -> i E t S S' | a\nS' -> e S | ε\nE -> b"
    );
    assert_eq!(
        answer("S -> A S A | a B\nA -> B | S\nB -> b | ε", NormalForm::Chomsky),
        "S0 -> A X1 | S A | A S | U_a B | a\nS -> A X1 | S A | A S | U_a B | a\n\
         A -> b | A X1 | S A | A S | U_a B | a\nB -> b\nU_a -> a\nX1 -> S A"
    );
    assert_eq!(answer("S -> a S b | a b", NormalForm::Greibach), "S -> a S U_b | a U_b\nU_b -> b");
    assert_eq!(answer("S -> A B | a\nA -> b\nB -> B", NormalForm::Trim), "S -> a");
}

#[test]
fn a_working_ends_with_the_result() {
    for (old, form) in grammars(40).cartesian_product(FORMS) {
        let working = Working::of_grammar(&old, GrammarOperation::Normalize(form));
        let text = working.unwrap().render(Markup::Text).replace('→', "->").replace("    ", "");
        let end = text.trim_end_matches("It has that form already, so it stays as it is.\n");
        assert!(end.trim_end().ends_with(&lines(&normal(&old, form))), "{text}");
    }
}

#[test]
fn operations_give_the_words_of_their_definitions() {
    let automata = [
        "fsm x\nS -> S: [ab]\nS -> A: ε\nA -> H: \"ab\" | ε\nH -> A: b",
        "fsm x\nstart p q\nfinal r\np -> q: ε\nq -> p: ε | a\nq -> r: b\nr -> r: a\nr -> p: \"bb\"",
        "fsm x\nstart p\nfinal p\np -> p: a",
    ]
    .map(|text| text.parse::<Fsm>().unwrap());
    let budget = Budget::default();
    let any_b = Fsm::from_regex("b+").unwrap();
    let h = Substitution::default().with_word('a', "ba").with_language('b', any_b);
    let g = Substitution::default().with_word('a', "ab").with_word('b', "");
    for ((old, other), fsm) in grammars(100).tuple_windows().zip(automata.iter().cycle()) {
        let [own, others] = [&old, &other].map(|grammar| derived(grammar, 4));
        let has = |list: &[String], word: &str| list.iter().any(|known| known == word);
        let check = |operation, holds: &dyn Fn(&str) -> bool| {
            let want = words("ab", 4).into_iter().filter(|word| holds(word)).collect_vec();
            let new = old.apply(operation, budget).unwrap();
            assert_eq!(derived(&new, 4), want, "{}\ngave\n{}", lines(&old), lines(&new));
            new
        };
        let finite = own.iter().fold(Fsm::builder("own"), |fsm, word| fsm.cell("S", "H", &**word));
        let finite = finite.build().unwrap();
        check(GrammarOperation::Union(&other), &|w| has(&own, w) || has(&others, w));
        check(GrammarOperation::Concat(&other), &|w| {
            (0..=w.len()).any(|cut| has(&own, &w[..cut]) && has(&others, &w[cut..]))
        });
        check(GrammarOperation::Star, &|w| finite.star().accepts(w));
        check(GrammarOperation::Reverse, &|w| has(&own, &String::from_iter(w.chars().rev())));
        check(GrammarOperation::Image(&h), &|w| finite.image(&h, budget).unwrap().accepts(w));
        let longer = derived(&old, 8);
        check(GrammarOperation::InverseImage(&g), &|w| {
            has(&longer, &w.replace('b', "").replace('a', "ab"))
        });
        check(GrammarOperation::Difference(fsm), &|w| has(&own, w) && !fsm.accepts(w));
        let both = check(GrammarOperation::Intersect(fsm), &|w| has(&own, w) && fsm.accepts(w));
        assert!(has_form(&both, NormalForm::Trim));
    }
}

#[test]
fn linear_grammars_and_automata_have_the_same_words() {
    let mut linear = 0;
    for old in grammars(300) {
        let Ok(fsm) = old.to_fsm() else { continue };
        let accepted = words("ab", 5).into_iter().filter(|word| fsm.accepts(word)).collect_vec();
        assert_eq!(accepted, derived(&old, 5), "{}", lines(&old));
        assert_eq!(accepted, derived(&fsm.to_grammar(Budget::default()).unwrap(), 5));
        linear += 1;
    }
    assert!(linear > 50);
    let mixed = grammar("S -> a A | ε\nA -> S b").to_fsm().unwrap_err().to_string();
    assert!(mixed.ends_with("the right-linear S → a A with the left-linear A → S b"), "{mixed}");
    let wide = Fsm::from_regex(".").unwrap().to_grammar(Budget::default());
    assert!(matches!(wide, Err(Error::Exhausted(_))));
}

#[test]
fn what_has_no_answer_is_refused_with_the_reason() {
    let folder = Folder::new();
    folder.write("n.mc", "grammar n\nS -> a S b | ε");
    folder.write("r.mc", "grammar r\nS -> a S | b T\nT -> b T | ε");
    for (line, reason) in [
        ("intersect n.mc n.mc", "need not be context-free"),
        ("difference r.mc n.mc", "need not be context-free"),
        ("complement n.mc", "need not be context-free"),
        ("minimize n.mc", "S → a S b is neither right- nor left-linear"),
        ("normalize --form complete n.mc", "only an automaton"),
        ("normalize --form chomsky re:a", "convert --to grammar"),
        ("star --complete n.mc", "--complete is for"),
    ] {
        let reply = folder.run(line);
        assert!(reply.status == 2 && reply.err.contains(reason), "{line}: {}", reply.err);
    }
    assert_eq!(folder.run("minimize --json r.mc").json()["states"], 2);
    for line in ["intersect r.mc n.mc", "intersect re:a* n.mc", "convert --to mata r.mc"] {
        assert_eq!(folder.run(line).status, 0, "{line}");
    }
}

#[test]
fn an_operation_on_a_pushdown_automaton_gives_one() {
    let folder = Folder::new();
    folder.write("n.mc", "grammar n\nS -> a S b | ε");
    assert_eq!(folder.run("convert --to pda n.mc -o p.mc").status, 0);
    for (line, kind, want) in [
        ("intersect re:(aa)*b* p.mc", "pda", ["", "aabb", "aaaabbbb"]),
        ("union re:c p.mc", "pda", ["", "c", "ab"]),
        ("reverse p.mc", "pda", ["", "ba", "bbaa"]),
        ("concat n.mc re:c", "grammar", ["c", "abc", "aabbc"]),
        ("normalize --form chomsky p.mc", "grammar", ["", "ab", "aabb"]),
    ] {
        assert_eq!(folder.run(&format!("{line} -o made.mc")).status, 0, "{line}");
        assert!(folder.read("made.mc").starts_with(kind), "{line}");
        let listed = folder.run("words --json --limit 3 made.mc").json();
        assert_eq!(listed["words"], serde_json::json!(want), "{line}");
    }
}
