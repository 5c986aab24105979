//! Each operation and question against brute force on short words.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::algebra::{Ordered, Words};
use matrix_code::formats::{self, Format};
use matrix_code::fsm::Side;
use matrix_code::render::Markup;
use matrix_code::working::Working;
use matrix_code::{Budget, Error, Fsm};

use crate::random;
use crate::support::{Case, property, words};

fn budget() -> Budget {
    Budget::default()
}

fn re(pattern: &str) -> Fsm {
    Fsm::from_regex(pattern).unwrap()
}

/// Checks the result as it is, and as it reads back from a file, where equal names would merge.
fn check(result: Fsm, wanted: impl Fn(&str) -> bool) {
    let again: Fsm =
        formats::write(&result.clone().into(), Format::Mc).unwrap().text.parse().unwrap();
    assert_eq!((again.state_count(), again.alphabet()), (result.state_count(), result.alphabet()));
    for word in words("abc", 4) {
        assert_eq!([result.accepts(&word), again.accepts(&word)], [wanted(&word); 2], "{word:?}");
    }
}

fn either_kind(rng: &mut Rng) -> Fsm {
    let fsm = random::fsm(rng);
    match rng.u8(..3) {
        0 => fsm,
        1 => fsm.determinize(budget()).unwrap(),
        _ => fsm
            .widen(&('a'..='c').into())
            .unwrap()
            .determinize(budget())
            .unwrap()
            .complete(budget())
            .unwrap(),
    }
}

#[test]
fn operations_on_one_machine_agree_with_brute_force() {
    fn in_star(fsm: &Fsm, word: &str) -> bool {
        word.is_empty()
            || (1..=word.len()).any(|cut| fsm.accepts(&word[..cut]) && in_star(fsm, &word[cut..]))
    }
    property(150, |Case(mut rng)| {
        let a = either_kind(&mut rng);
        let (dfa, complete) = (a.determinize(budget()).unwrap(), a.complete(budget()).unwrap());
        assert!(dfa.is_deterministic() && complete.is_complete());
        for same in [dfa, complete, a.minimize(budget()).unwrap()] {
            check(same, |word| a.accepts(word));
        }
        let in_alphabet = |word: &str| word.chars().all(|c| a.alphabet().contains(c));
        check(a.complement(budget()).unwrap(), |word| in_alphabet(word) && !a.accepts(word));
        check(
            a.clone().widen(&('a'..='c').into()).unwrap().complement(budget()).unwrap(),
            |word| !a.accepts(word),
        );
        check(a.reverse(), |word| a.accepts(&String::from_iter(word.chars().rev())));
        check(a.star(), |word| in_star(&a, word));
    });
}

#[test]
fn operations_on_two_machines_agree_with_brute_force() {
    property(150, |Case(mut rng)| {
        let (a, b) = (either_kind(&mut rng), either_kind(&mut rng));
        check(a.union(&b, budget()).unwrap(), |word| a.accepts(word) || b.accepts(word));
        check(a.intersect(&b, budget()).unwrap(), |word| a.accepts(word) && b.accepts(word));
        check(a.difference(&b, budget()).unwrap(), |word| a.accepts(word) && !b.accepts(word));
        check(a.concat(&b).unwrap(), |w| {
            (0..=w.len()).any(|cut| a.accepts(&w[..cut]) && b.accepts(&w[cut..]))
        });
    });
}

/// A machine over a and b with `arcs` random arcs for each state and letter.
fn dense(rng: &mut Rng, states: usize, arcs: &[usize]) -> Fsm {
    let names = (0..states).map(|state| state.to_string()).collect_vec();
    let rarity = random::pick(rng, &[2, 2, 10]);
    let finals = names.iter().filter(|_| rng.u8(..rarity) == 0).map(String::as_str).collect_vec();
    let mut builder = Fsm::builder("dense").start("0").finals(finals);
    for (from, letter) in itertools::iproduct!(&names, ['a', 'b']) {
        for _ in 0..random::pick(rng, arcs) {
            builder = builder.cell(from, &names[rng.usize(..states)], letter);
        }
    }
    builder.build().unwrap()
}

#[test]
fn the_minimal_dfa_has_a_state_for_each_myhill_nerode_class() {
    property(100, |Case(mut rng)| {
        let states = rng.usize(1..=5);
        let dfa = dense(&mut rng, states, &[0, 1, 1, 1, 1]).widen(&('a'..='b').into()).unwrap();
        // Six states, the dead one included, are reached and told apart within five letters.
        let short = words("ab", 5);
        let future = |prefix: &String| {
            short.iter().map(|suffix| dfa.accepts(&format!("{prefix}{suffix}"))).collect_vec()
        };
        let classes = short.iter().map(future).unique().count();
        assert_eq!(
            dfa.minimize(budget()).unwrap().complete(budget()).unwrap().state_count(),
            classes
        );
    });
}

#[test]
fn minimizing_agrees_with_reversing_twice_where_hashing_is_not_enough() {
    property(60, |Case(mut rng)| {
        // A long cycle with few final states is told apart only by long words.
        let names = (0..rng.usize(1..80)).map(|state| state.to_string()).collect_vec();
        let period = rng.usize(1..40);
        let mut builder = Fsm::builder("cycle")
            .start("0")
            .finals(names.iter().step_by(period).map(String::as_str));
        for (from, to) in names.iter().circular_tuple_windows() {
            builder = builder.cell(from, to, 'a');
            if rng.u8(..40) == 0 {
                builder = builder.cell(from, from, 'b');
            }
        }
        let dfa = builder.build().unwrap();
        let backwards = |fsm: &Fsm| {
            let machine = fsm.machine();
            let name = |state| machine.state_name(state);
            let finals = machine.states().filter(|&state| machine.is_initial(state)).map(name);
            let starts = machine.states().filter(|&state| machine.is_final(state)).map(name);
            let mut builder = starts
                .fold(Fsm::builder("reverse").finals(finals), |builder, state| {
                    builder.start(state)
                });
            for (from, to) in machine
                .states()
                .filter(|&state| !machine.is_fresh(state))
                .array_combinations_with_replacement()
                .flat_map(|[p, q]| [(p, q), (q, p)])
            {
                builder = builder.cell(
                    name(to),
                    name(from),
                    machine.cell(from, to).cloned().unwrap_or_default(),
                );
            }
            builder.build().unwrap().determinize(budget().with_states(200))
        };
        if let Ok(slow) = backwards(&dfa).and_then(|once| backwards(&once)) {
            assert_eq!(dfa.minimize(budget()).unwrap().state_count(), slow.state_count());
        }
        assert!(dfa.minimize(budget()).unwrap().difference(&dfa, budget()).unwrap().is_empty());
    });
}

#[test]
fn minimizing_is_the_same_on_both_sides_of_the_size_that_takes_two_threads() {
    property(6, |Case(mut rng)| {
        let small = dense(&mut rng, 60, &[0, 1, 1, 1, 1, 1, 1, 1]);
        // A counter that accepts everything multiplies the states and keeps the language.
        let length = random::pick(&mut rng, &[100, 900]);
        let arcs =
            (0..length).map(|n| format!("q{n} a q{0}\nq{n} b q{n}\n", (n + 1) % length)).join("");
        let counter: Fsm =
            format!("@NFA-explicit\n%Initial q0\n%Final \\true\n{arcs}").parse().unwrap();
        let minimal = small.intersect(&counter, budget()).unwrap().minimize(budget()).unwrap();
        assert_eq!(minimal.state_count(), small.minimize(budget()).unwrap().state_count());
        assert_eq!(minimal.refute_equal(&small, budget()).unwrap(), None);
    });
}

#[test]
fn subsets_as_bits_and_as_lists_give_the_same_dfa() {
    property(25, |Case(mut rng)| {
        let states = rng.usize(2..12);
        let small =
            if rng.bool() { dense(&mut rng, states, &[0, 1, 2]) } else { random::fsm(&mut rng) };
        let text = formats::write(&small.clone().into(), Format::Mc).unwrap().text;
        let wanted = small.determinize(budget()).unwrap();
        // States that nothing reaches widen the bit sets, and past 1,024 turn them into lists.
        for unused in [40, 150, 400, 1000, 1030] {
            let padded: Fsm = text
                .replacen(
                    '\n',
                    &format!("\nstates {}\n", (0..unused).map(|n| format!("u{n}")).join(" ")),
                    1,
                )
                .parse()
                .unwrap();
            assert_eq!(
                padded.determinize(budget()).unwrap().machine().matrix(),
                wanted.machine().matrix()
            );
        }
    });
}

#[test]
fn a_product_is_the_same_with_a_flat_table_and_a_hashed_one() {
    let (a, b) = (re("(a{7})*"), re("(a{5})*"));
    let padded = |fsm: &Fsm| fsm.union(&re("b{6000}"), budget()).unwrap();
    let both = padded(&a).intersect(&padded(&b), budget()).unwrap();
    assert_eq!(both.refute_equal(&re("(a{35})*|b{6000}"), budget()).unwrap(), None);
}

/// The least word of a difference, found with no pruning.
fn least_only_in(a: &Fsm, b: &Fsm) -> Option<String> {
    a.difference(b, budget()).unwrap().words(1, budget()).unwrap().pop()
}

#[test]
fn a_witness_is_the_least_word_that_one_side_lacks() {
    property(120, |Case(mut rng)| {
        let (mut a, mut b) = (either_kind(&mut rng), either_kind(&mut rng));
        if rng.bool() {
            // A common part that takes more subsets than are tried without pruning.
            let common = dense(&mut rng, 12, &[1, 1, 2]).concat(&re("a[ab]{6}")).unwrap();
            let late =
                |fsm: &Fsm| common.union(&re("[ab]{8}").concat(fsm).unwrap(), budget()).unwrap();
            (a, b) = (late(&a), late(&b));
        }
        let (left, right) = (least_only_in(&a, &b), least_only_in(&b, &a));
        assert_eq!(a.refute_included(&b, budget()).unwrap().map(|witness| witness.word), left);
        let sides = [left.map(|word| (word, Side::Left)), right.map(|word| (word, Side::Right))];
        let least = sides.into_iter().flatten().min_by_key(|(word, _)| (word.len(), word.clone()));
        assert_eq!(a.refute_equal(&b, budget()).unwrap().map(|w| (w.word, w.accepted_by)), least);
    });
}

#[test]
fn comparing_does_not_determinize_what_simulation_settles() {
    let few = budget().with_states(1_000);
    let (split, whole) = (re("[ab]*a[ab]{40}|[ab]*b[ab]{40}"), re("[ab]*[ab]{41}"));
    assert_eq!(split.refute_equal(&whole, few).unwrap(), None);
    assert_eq!(re("[ab]*a[ab]{40}").refute_included(&whole, few).unwrap(), None);
    assert!(matches!(split.determinize(few), Err(Error::Exhausted(_))));
}

#[test]
fn listing_counting_and_properties_agree_with_brute_force() {
    property(200, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let accepted = words("abc", 4).into_iter().filter(|word| fsm.accepts(word)).collect_vec();
        let listed = fsm.words(accepted.len() + 1, budget()).unwrap();
        assert_eq!(listed.iter().filter(|word| word.len() <= 4).cloned().collect_vec(), accepted);
        let longest =
            accepted.iter().filter(|word| word.len() == 4).map(String::as_str).collect_vec();
        assert_eq!(fsm.count(4, budget()).unwrap().to_u64(), Some(longest.len() as u64));
        let drawn = fsm.sample(5, 4, 1, budget()).unwrap();
        assert_eq!(drawn.is_empty(), longest.is_empty());
        assert!(
            drawn
                .iter()
                .map(String::as_str)
                .collect::<Words>()
                .is_below(&longest.into_iter().collect())
        );
        assert_eq!(fsm.is_empty(), listed.is_empty());
        // An infinite language has a word whose length lies between its DFA's size and twice that.
        let size = fsm.minimize(budget()).unwrap().state_count();
        assert_eq!(
            fsm.is_finite(),
            (size..2 * size).all(|length| fsm.count(length, budget()).unwrap().to_u64() == Some(0))
        );
    });
}

#[test]
fn samples_are_uniform_however_lopsided_the_machine() {
    let mut counts = BTreeMap::new();
    for word in re("aa|b[a-i]|b[a-c]").sample(10_000, 2, 7, budget()).unwrap() {
        *counts.entry(word).or_insert(0) += 1;
    }
    assert!(
        counts.len() == 10 && counts.values().all(|count| (880..1120).contains(count)),
        "{counts:?}"
    );
    assert_eq!(re("[ac]x|by").words(9, budget()).unwrap(), ["ax", "by", "cx"]);
    assert_eq!(
        re(r"\w+").count(1, budget()).unwrap().to_u64(),
        Some(re(r"\w").alphabet().len() as u64)
    );
}

#[test]
fn the_working_ends_in_the_result() {
    property(60, |Case(mut rng)| {
        let fsm = either_kind(&mut rng);
        let text = Working::minimize(&fsm).unwrap().render(Markup::Text);
        let table = text.rsplit("∅.\n").next().unwrap().trim();
        assert_eq!(
            table.lines().count() - 2,
            fsm.minimize(budget()).unwrap().state_count(),
            "{text}"
        );
    });
}
