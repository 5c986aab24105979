//! Pushdown automata, against the same machines as DSMs and against their grammars.

use fastrand::Rng;
use matrix_code::formats::{self, Format};
use matrix_code::{Budget, Outcome, Pda};

use crate::random::pick;
use crate::random_grammars::{derived, grammars};
use crate::support::{scaled, words};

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
        let copies = [Format::Mc, Format::Jflap].map(|to| {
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
