//! Classes, monoids, pumping and live states against their definitions.

use itertools::Itertools;
use matrix_code::algebra::{Matrix, Words};
use matrix_code::fsm::Syntax;
use matrix_code::{Budget, Fsm};
use serde_json::json;

use crate::random;
use crate::support::{Case, Folder, property, words};

fn budget() -> Budget {
    Budget::default()
}

fn words_of(fsm: &Fsm, longest: usize) -> Vec<String> {
    words(&String::from_iter(fsm.alphabet().chars()), longest)
}

#[test]
fn classes_hold_the_words_that_no_suffix_tells_apart() {
    property(60, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let classes = fsm.classes(budget()).unwrap();
        let members = classes.iter().map(|class| class.words()).collect_vec();
        for (class, members) in classes.iter().zip(&members) {
            assert!(members.accepts(class.word()));
            assert_eq!(class.is_final(), fsm.accepts(class.word()));
        }
        for word in words_of(&fsm, 3) {
            let at = members.iter().positions(|all| all.accepts(&word)).exactly_one().ok().unwrap();
            let shortest = classes[at].word();
            assert!(shortest.len() <= word.len());
            for z in words_of(&fsm, 2) {
                assert_eq!(
                    fsm.accepts(&format!("{word}{z}")),
                    fsm.accepts(&format!("{shortest}{z}"))
                );
            }
        }
        for [u, v] in classes.iter().array_combinations() {
            let z = u.suffix_against(v, budget()).unwrap().unwrap();
            let [u, v] = [u, v].map(|class| fsm.accepts(&format!("{}{z}", class.word())));
            assert_ne!(u, v);
        }
    });
}

#[test]
fn a_monoid_is_the_words_that_no_context_tells_apart() {
    property(60, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let Ok(monoid) = fsm.monoid(budget().with_states(24)) else { return };
        let (elements, states) = (0..monoid.size(), monoid.states().len());
        let words = elements.clone().map(|element| monoid.word(element)).collect_vec();
        let classes = fsm.classes(budget()).unwrap();
        let suffixes =
            classes.iter().array_combinations().map(|[u, v]| u.suffix_against(v, budget()));
        let suffixes =
            suffixes.map(|z| z.unwrap().unwrap()).chain([String::new()]).unique().collect_vec();
        let contexts = |word: &str| {
            let all = itertools::iproduct!(&classes, &suffixes);
            all.map(|(x, z)| fsm.accepts(&format!("{}{word}{z}", x.word()))).collect_vec()
        };
        let known = words.iter().map(|word| contexts(word)).collect_vec();
        assert!(known.iter().all_unique());
        for (word, symbol) in itertools::iproduct!(&words, fsm.alphabet().chars().collect_vec()) {
            assert!(known.contains(&contexts(&format!("{word}{symbol}"))));
        }
        assert_eq!(monoid.matrix(0), Matrix::identity(states));
        for _ in 0..10 {
            let (u, v) = (rng.usize(elements.clone()), rng.usize(elements.clone()));
            let product = monoid.product(u, v);
            assert_eq!(monoid.matrix(product), monoid.matrix(u).times(&monoid.matrix(v)));
            assert_eq!(known[product], contexts(&format!("{}{}", words[u], words[v])));
            assert_eq!(monoid.is_final(u), fsm.accepts(&words[u]));
        }
        let power = |element, more| monoid.matrix(element).power((states + more) as u64);
        assert_eq!(monoid.periodic_element(), { elements }.find(|&m| power(m, 0) != power(m, 1)));
    });
}

#[test]
fn a_long_enough_word_pumps() {
    property(100, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        for word in [fsm.words(12, budget()).unwrap(), words("ab", 2)].concat() {
            let pumping = fsm.pump(&word, budget()).unwrap();
            assert_eq!(pumping.accepted, fsm.accepts(&word));
            let Some(split) = pumping.split else {
                assert!(!pumping.accepted || word.len() < pumping.length);
                continue;
            };
            let pumped = |times| format!("{}{}{}", split.x, split.y.repeat(times), split.z);
            assert!(!split.y.is_empty() && split.x.len() + split.y.len() <= pumping.length);
            assert!(pumped(1) == word && (0..4).all(|times| fsm.accepts(&pumped(times))));
        }
    });
}

#[test]
fn pump_says_why_it_cannot() {
    let folder = Folder::new();
    for (word, outcome) in [("10", "rejected"), ("ε", "short")] {
        let reply = folder.run(&format!("pump --json thirds.mc {word}"));
        assert_eq!((reply.status, &reply.json()["outcome"]), (1, &json!(outcome)));
    }
}

#[test]
fn a_state_is_live_when_the_prefix_leads_to_it() {
    property(40, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let machine = fsm.machine();
        let closure = machine.map(Words::to_regex).closure();
        for word in words("abc", 2) {
            let sets = fsm.live_states(&word).collect_vec();
            for state in machine.states().take(fsm.state_count()) {
                let leading = closure.cell(machine.start(), state);
                let leading = leading.map(|cell| Syntax::Practical.write(cell).unwrap());
                let is_live = sets.get(word.len()).is_some_and(|set| set.contains(&state));
                let leads =
                    leading.is_some_and(|text| Fsm::from_regex(&text).unwrap().accepts(&word));
                assert_eq!(is_live, leads, "{word:?}");
            }
        }
    });
}

#[test]
fn a_trace_has_the_live_states_until_none_is_left() {
    let folder = Folder::new();
    folder.write("g.mc", "fsm g\nstart p\nfinal q\np -> p: a\np -> q: a");
    let reply = folder.run("run --trace --json g.mc aba").json();
    assert_eq!(
        (&reply["live"], &reply["live_cut"]),
        (&json!([["p"], ["p", "q"], []]), &json!(false))
    );
    assert!(folder.run("run --trace g.mc a").out.contains("{p, q}"));
    let long = folder.run(&format!("run --trace --json g.mc {}", "a".repeat(6_000))).json();
    assert_eq!((long["live"].as_array().unwrap().len(), &long["live_cut"]), (5_001, &json!(true)));
}
