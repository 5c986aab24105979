//! Inclusion and equality, on shapes that favour each method, against the plain difference.

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::fsm::Side;
use matrix_code::{Budget, Error, Fsm};

use crate::random;
use crate::support::{Case, property};

fn re(pattern: &str) -> Fsm {
    Fsm::from_regex(pattern).unwrap()
}

/// An NFA, and a copy that has lost a few arcs and gained a few.
fn near_copies(rng: &mut Rng) -> [Fsm; 2] {
    let states = rng.usize(4..24);
    let (starts, lost, gained) = (rng.usize(1..4), rng.usize(..2), rng.usize(..4));
    let arcs = (0..states * 3 + gained)
        .map(|n| format!("q{} {} q{}", rng.usize(..states), ["a", "b"][n % 2], rng.usize(..states)))
        .collect_vec();
    let starts = (0..starts).map(|state| format!("q{state}")).join(" ");
    [&arcs[..states * 3], &arcs[lost..]].map(|arcs| {
        format!("@NFA-explicit\n%Initial {starts}\n%Final q3\n{}", arcs.join("\n")).parse().unwrap()
    })
}

fn shaped(rng: &mut Rng) -> [Fsm; 2] {
    let pair = if rng.bool() { near_copies(rng) } else { [random::fsm(rng), random::fsm(rng)] };
    let (before, after) = random::pick(
        rng,
        &[("", ""), ("[ab]*a[ab]{6}c", ""), ("", "c[ab]{6}a[ab]*"), ("[ab]*", "[ab]{5}")],
    );
    pair.map(|fsm| re(before).concat(&fsm).unwrap().concat(&re(after)).unwrap())
}

fn least_only_in(a: &Fsm, b: &Fsm) -> Option<String> {
    a.difference(b, Budget::default()).unwrap().words(1, Budget::default()).unwrap().pop()
}

#[test]
fn whichever_method_wins_the_witness_is_the_least() {
    property(150, |Case(mut rng)| {
        let [a, b] = shaped(&mut rng);
        let (left, right) = (least_only_in(&a, &b), least_only_in(&b, &a));
        let sides = [(left.clone(), Side::Left), (right, Side::Right)];
        let least = sides
            .into_iter()
            .filter_map(|(word, side)| Some((word?, side)))
            .min_by_key(|(word, _)| (word.len(), word.clone()));
        // A small budget stops some methods, and so lets the others win.
        for states in [3, 10, 30, 100, 1_000_000] {
            let budget = Budget::default().with_states(states);
            match a.refute_included(&b, budget) {
                Err(Error::Exhausted(_)) if states <= 100 => {}
                found => assert_eq!(found.unwrap().map(|witness| witness.word), left),
            }
            match a.refute_equal(&b, budget) {
                Err(Error::Exhausted(_)) if states <= 100 => {}
                found => assert_eq!(found.unwrap().map(|w| (w.word, w.accepted_by)), least),
            }
        }
    });
}

#[test]
fn what_is_exponential_forwards_is_settled_backwards() {
    let few = Budget::default().with_states(2_000);
    let smaller = re("[ab]*ba[ab]{200}");
    assert_eq!(smaller.refute_included(&re("[ab]*b[ab]{201}"), few).unwrap(), None);
    let witness = smaller.refute_included(&re("[ab]*a[ab]{150}"), few).unwrap().unwrap();
    assert_eq!(witness.word, format!("ba{}b{}", "a".repeat(49), "a".repeat(150)));
}

#[test]
fn a_short_witness_on_one_side_ends_the_search_on_the_other() {
    let (left, right) =
        (re("[ab]*a[ab]{30}c[ab]{30}a[ab]*"), re("c|[ab]*b[ab]{30}c[ab]{30}b[ab]*"));
    let witness = left.refute_equal(&right, Budget::default().with_states(500)).unwrap().unwrap();
    assert_eq!((witness.word.as_str(), witness.accepted_by), ("c", Side::Right));
}

#[test]
fn a_budget_that_stops_every_method_gives_no_verdict() {
    let (left, right) = (re("[ab]*a[ab]{30}c[ab]{30}a[ab]*"), re("[ab]*b[ab]{30}c[ab]{30}b[ab]*"));
    let found = left.refute_included(&right, Budget::default().with_states(20));
    assert!(matches!(found, Err(Error::Exhausted(_))), "{found:?}");
}
