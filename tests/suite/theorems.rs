//! The paper's lemmas and theorems, on random machines.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use matrix_code::algebra::{Relation, Words};
use matrix_code::{Budget, Configuration, Dsm, Outcome};

use crate::random::{self, DOMAIN};
use crate::support::{Case, property, words};

#[test]
fn computations_of_length_n_consume_the_words_of_the_nth_power() {
    property(150, |Case(mut rng)| {
        let (fsm, n) = (random::fsm(&mut rng), rng.usize(..4));
        let power = fsm.machine().power(n as u64);
        for (from, to) in iproduct!(power.states(), power.states()) {
            let segments = fsm.segments(from, n, Budget::default()).unwrap();
            let ends = segments.iter().map(|segment| &segment[n]).filter(|last| last.state == to);
            let consumed: Words = ends.map(|last| last.data.as_str()).collect();
            assert_eq!(consumed, power.cell(from, to).cloned().unwrap_or_default());
        }
    });
}

#[test]
fn the_language_is_the_closure_at_s_and_h() {
    property(150, |Case(mut rng)| {
        let (fsm, budget) = (random::fsm(&mut rng), Budget::default().with_trace(100));
        let language = fsm.language().evaluate(|class| {
            let class = class.clone();
            Relation::new("letter", move |word: String| {
                word.strip_prefix(|c| class.contains(c)).map(String::from)
            })
        });
        let dsm = fsm.to_dsm().meaning();
        for word in words("abc", 3) {
            let run = fsm.run(&word, budget);
            let consumes = |relation: &Relation<String>| {
                relation.outputs(&word, budget).unwrap().contains(&String::new())
            };
            assert_eq!(
                [consumes(&language), consumes(&dsm), fsm.accepts(&word)],
                [run.is_success(); 3]
            );
            assert_eq!(
                fsm.computations(&word, budget).any(|run| run.is_success()),
                run.is_success()
            );
            assert_eq!(run.trace.len() as u64, run.steps + 1);
            for (a, b) in run.trace.iter().tuple_windows() {
                assert!(
                    fsm.machine().cell(a.state, b.state).unwrap().contains(&b.data[a.data.len()..])
                );
            }
        }
    });
}

#[test]
fn segments_of_length_n_give_the_pairs_of_the_nth_power() {
    property(100, |Case(mut rng)| {
        let (table, n) = (random::machine(&mut rng, random::pairs), rng.usize(..4));
        let (dsm, power) = (table.map(random::as_function), table.power(n as u64));
        for (state, data) in iproduct!(dsm.states(), DOMAIN) {
            let segments =
                dsm.segments(Configuration { state, data }, n, Budget::default()).unwrap();
            let reached: BTreeSet<_> = segments.iter().map(|s| (s[n].state, s[n].data)).collect();
            let in_power = |&(to, output): &_| {
                power.cell(state, to).is_some_and(|r| r.contains(&data, &output))
            };
            assert_eq!(reached, iproduct!(dsm.states(), DOMAIN).filter(in_power).collect());
        }
    });
}

#[test]
fn the_relation_is_the_closure_at_s_and_h() {
    property(300, |Case(mut rng)| {
        let (table, budget) = (random::machine(&mut rng, random::pairs), Budget::default());
        let dsm = table.map(random::as_function);
        for input in DOMAIN {
            let outputs: BTreeSet<u8> = table.meaning().outputs(&input).copied().collect();
            assert_eq!(dsm.meaning().right_projection([input], budget).unwrap(), outputs);
            let run = dsm.run(input, budget);
            assert_eq!(run.is_success(), !outputs.is_empty());
            assert!(!run.is_success() || outputs.contains(&run.data));
            // A computation longer than there are configurations has repeated one.
            let long = table.power(4 * table.states().len() as u64);
            let endless = long
                .states()
                .filter_map(|to| long.cell(long.start(), to))
                .any(|r| r.outputs(&input).count() > 0);
            assert_eq!(run.outcome == Outcome::Endless, endless && outputs.is_empty());
            if !endless {
                let successes = dsm.computations(input, budget).filter(|run| run.is_success());
                assert_eq!(successes.map(|run| run.data).collect::<BTreeSet<_>>(), outputs);
            }
        }
    });
}

#[test]
fn floyds_theorem_conditions_that_the_matrix_keeps_hold_all_along() {
    property(200, |Case(mut rng)| {
        let (dsm, budget) =
            (random::machine(&mut rng, random::pairs).map(random::as_function), Budget::default());
        let mut conditions = dsm
            .states()
            .map(|_| DOMAIN.filter(|_| rng.u8(..4) == 0).collect())
            .collect::<Vec<BTreeSet<u8>>>();
        let refute = |conditions: &[BTreeSet<u8>]| {
            let holds =
                |name: &str, data: &u8| conditions[dsm.state(name).unwrap().index()].contains(data);
            dsm.refute_conditions(holds, DOMAIN, budget).unwrap()
        };
        if let Some(broken) = refute(&conditions) {
            let triple = &broken.triple;
            assert!(conditions[broken.from.index()].contains(&triple.before));
            assert!(!conditions[broken.to.index()].contains(&triple.after));
            assert!(
                dsm.project(&conditions, budget).unwrap()[broken.to.index()]
                    .contains(&triple.after)
            );
        }
        for _ in 0..4 * conditions.len() {
            let image = dsm.project(&conditions, budget).unwrap();
            conditions.iter_mut().zip(image).for_each(|(condition, more)| condition.extend(more));
        }
        assert_eq!(refute(&conditions), None);
        for state in dsm.states() {
            for &data in &conditions[state.index()] {
                let segments = dsm.segments(Configuration { state, data }, 3, budget).unwrap();
                assert!(
                    segments
                        .concat()
                        .iter()
                        .all(|at| conditions[at.state.index()].contains(&at.data))
                );
            }
        }
    });
}

#[test]
fn a_guard_may_follow_a_statement() {
    let down = Relation::statement("x--", |x: &mut i32| *x -= 1)
        .then(Relation::guard("x >= 0", |x| *x >= 0));
    assert_eq!(down.left_projection(-2..3, Budget::default()).unwrap(), BTreeSet::from([1, 2]));
    let broken =
        down.refute_triple(|x| *x > 0, |x| *x > 0, -2..3, Budget::default()).unwrap().unwrap();
    assert_eq!((broken.before, broken.after), (1, 0));
}

#[test]
fn data_needs_no_equality_and_an_endless_closure_meets_its_budget() {
    let halve = Relation::guard("x > 1", |x: &f64| *x > 1.0)
        .then(Relation::statement("x /= 2", |x| *x /= 2.0));
    let done = Relation::guard("x <= 1", |x: &f64| *x <= 1.0);
    let dsm: Dsm<f64> = Dsm::builder("halve").cell("S", "S", halve).cell("S", "H", done).build();
    assert_eq!(dsm.computations(6.0, Budget::default()).map(|run| run.data).collect_vec(), [0.75]);

    let up: Dsm<u64> = Dsm::builder("up")
        .finals(["S"])
        .cell("S", "S", Relation::statement("x++", |x| *x += 1))
        .build();
    assert!(up.meaning().outputs(&0, Budget::default().with_steps(20_000)).is_err());
}
