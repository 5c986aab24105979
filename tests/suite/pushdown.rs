//! Pushdown automata, against the same machines as DSMs and against their grammars.

use fastrand::Rng;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::{Budget, Outcome, Pda};

use crate::random::pick;
use crate::random_grammars::{derived, grammars};
use crate::support::{Folder, scaled, words};

fn random(seed: u64) -> Pda {
    let rng = &mut Rng::with_seed(seed);
    let mut text = String::from("pda m\nstart q0\nfinal q1\nstack X1\n");
    text += pick(rng, &["", "bottom Z\n", "bottom A\n"]);
    text += pick(rng, &["", "accept by empty stack\n"]);
    for _ in 0..rng.usize(3..9) {
        let read = pick(rng, &["a", "b", "ε", "ε", "ab"]);
        let pop = pick(rng, &["ε", "ε", "A", "A", "Z", "X1", "AZ"]);
        let push = pick(rng, &["ε", "ε", "A", "Z", "AZ", "AX1A"]);
        text += &format!("q{} -> q{}: {read}, {pop} -> {push}\n", rng.u8(..3), rng.u8(..3));
    }
    text.parse().unwrap()
}

#[test]
fn a_run_is_a_shortest_computation_of_the_dsm_and_every_form_agrees() {
    let budget = Budget::default();
    for pda in (0..scaled(150)).map(random) {
        let language = derived(&pda.to_grammar(budget).unwrap(), 3);
        let copies = [Format::Mc, Format::Jflap, Format::Tuple].map(|to| {
            formats::write(&pda.clone().into(), to).unwrap().text.parse::<Pda>().unwrap()
        });
        for word in words("ab", 3) {
            let run = pda.run(&word, budget.with_trace(1000));
            assert_eq!(run.is_success(), language.contains(&word), "{word} {pda:?}");
            assert!(copies.iter().all(|copy| copy.run(&word, budget).outcome == run.outcome));
            let last = run.trace.last().unwrap();
            assert_eq!((last.state, &last.data), (run.state, &run.data));
            let slow = pda.to_dsm(&word).run(pda.first_store(), budget.with_steps(200));
            match slow.outcome {
                Outcome::Success => assert!(run.is_success() && run.steps + 1 == slow.steps),
                Outcome::Limit(_) => {}
                _ => assert_eq!(run.outcome, Outcome::Failure),
            }
        }
    }
}

#[test]
fn the_machine_of_a_grammar_has_its_words() {
    for grammar in grammars(100) {
        let (pda, language) = (grammar.to_pda(), derived(&grammar, 4));
        for word in words("ab", 4) {
            assert_eq!(pda.run(&word, Budget::default()).is_success(), language.contains(&word));
        }
    }
}

#[test]
fn a_definition_may_spell_its_bottom_in_several_ways() {
    let mirror: Pda = include_str!("../fixtures/mirror.tuple").parse().unwrap();
    let accepts = |word| mirror.run(word, Budget::default()).is_success();
    assert!(accepts("abba") && !accepts("abab") && !mirror.is_deterministic());
}

#[test]
fn a_definition_reads_back_whatever_its_symbols_are_called() {
    for symbol in ["$", "F", "Z0", "X_1", "ε", "(", ")", ",", "a b", "A'", "#", "δ"] {
        let text = format!(
            "pda m\nstart p r\nfinal q\nbottom {symbol:?}\n\
             p -> p: {symbol:?}, {symbol:?} -> A {symbol:?}\np -> q: ε, A {symbol:?} -> ε"
        );
        let pda: Pda = text.parse().unwrap();
        let written = formats::write(&pda.clone().into(), Format::Tuple).unwrap().text;
        let back: Pda = written.parse().expect(&written);
        assert!(back.bottom() == Some(symbol) && back.moves().eq(pda.moves()), "{written}");
    }
}

#[test]
fn a_symbol_that_only_its_own_moves_push_gets_a_warning() {
    let warnings = |lines: &str| {
        let loaded = Reader::new().text("m", &format!("pda m\nstart p\nfinal p\n{lines}")).unwrap();
        loaded.warnings.iter().map(|warning| warning.render(false)).collect::<String>()
    };
    let counter = "p -> p: a, Z -> AZ | b, A -> ε";
    assert!(warnings(counter).contains("`bottom Z`"));
    assert!(warnings(&format!("bottom z\n{counter}")).contains("spelling of the bottom"));
    assert_eq!(warnings(&format!("bottom Z\n{counter}")), "");
    assert!(warnings("p -> p: a, e -> e").contains("`e` is a symbol"));
}

#[test]
fn jflap_8_cuts_a_string_into_the_symbols_that_it_lists() {
    let pda: Pda = include_str!("../fixtures/counter.jflap").parse().unwrap();
    let accepted =
        words("ab", 4).into_iter().filter(|w| pda.run(w, Budget::default()).is_success());
    assert_eq!(Vec::from_iter(accepted), ["ab", "aabb"]);
    assert_eq!(pda.bottom(), Some("Z0"));
}

#[test]
fn convert_takes_a_budget_and_the_way_to_accept() {
    let folder = Folder::new();
    assert_eq!(folder.run("convert --to grammar --max-states 3 counter.mc").status, 3);
    folder.write("m.mc", "pda m\nstart p\nfinal p\nbottom Z\np -> p: a, Z -> ε");
    assert_eq!(folder.run("words m.mc").out, "\na\n");
    assert_eq!(folder.run("convert --empty-stack m.mc -o e.mc").status, 0);
    assert_eq!(folder.run("words e.mc").out, "a\n");
}

#[test]
fn half_of_a_long_pop_does_not_empty_the_stack() {
    let text = "pda m\nstart p\nbottom A\naccept by empty stack\np -> p: a, AB -> ε";
    assert!(text.parse::<Pda>().unwrap().to_grammar(Budget::default()).unwrap().is_empty());
}
