//! The subset construction, with all its short cuts, against the textbook's.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use indexmap::IndexSet;
use itertools::{Itertools, iproduct};
use matrix_code::formats::{self, Format};
use matrix_code::{Budget, Fsm};

use crate::random;
use crate::support::{Case, property};

/// An automaton that starts in state 0, over the letters from `A` on.
struct Plain {
    letters: u32,
    finals: Vec<bool>,
    arcs: BTreeMap<(usize, u32), BTreeSet<usize>>,
}

impl Plain {
    /// Like a set of search patterns: letters in groups, broad states, and final states that loop.
    fn random(rng: &mut Rng) -> Self {
        let (states, letters) = (rng.usize(1..11), random::pick(rng, &[2, 9, 26, 26]));
        let groups = random::pick(rng, &[3, 18, 1_000]);
        let group_of = (0..letters).map(|_| rng.u32(..groups)).collect_vec();
        let finals = (0..states).map(|_| rng.u8(..3) == 0).collect_vec();
        let mut arcs = BTreeMap::<_, BTreeSet<_>>::new();
        for (from, &is_final) in finals.iter().enumerate() {
            let is_sink = is_final && rng.bool();
            for _ in 0..if is_sink { 1 } else { rng.usize(1..5) } {
                let to = if is_sink { from } else { rng.usize(..states) };
                let some = group_of[rng.usize(..group_of.len())];
                let shape = if is_sink { rng.u8(..3) } else { rng.u8(..7) };
                for (letter, &group) in (0..).zip(&group_of) {
                    let is_read = match shape {
                        0 => true,
                        1 | 2 => group != group_of[0],
                        _ => group == some,
                    };
                    if is_read {
                        arcs.entry((from, letter)).or_default().insert(to);
                    }
                }
            }
        }
        Self { letters, finals, arcs }
    }

    fn targets(&self, state: usize, letter: u32) -> impl Iterator<Item = usize> + Clone {
        self.arcs.get(&(state, letter)).into_iter().flatten().copied()
    }

    fn subsets(&self, keeps_empty: bool) -> Self {
        let mut sets = IndexSet::from([BTreeSet::from([0])]);
        let (mut finals, mut arcs) = (Vec::new(), BTreeMap::new());
        while let Some(set) = sets.get_index(finals.len()).cloned() {
            for letter in 0..self.letters {
                let next = BTreeSet::from_iter(set.iter().flat_map(|&q| self.targets(q, letter)));
                if keeps_empty || !next.is_empty() {
                    arcs.insert((finals.len(), letter), [sets.insert_full(next).0].into());
                }
            }
            finals.push(set.iter().any(|&state| self.finals[state]));
        }
        Self { letters: self.letters, finals, arcs }
    }

    fn pairs(&self, other: &Self) -> Self {
        let letters = self.letters.max(other.letters);
        let mut pairs = IndexSet::from([(0, 0)]);
        let (mut finals, mut arcs) = (Vec::new(), BTreeMap::new());
        while let Some(&(p, q)) = pairs.get_index(finals.len()) {
            for letter in 0..letters {
                let next = iproduct!(self.targets(p, letter), other.targets(q, letter));
                let numbers = next.map(|pair| pairs.insert_full(pair).0).collect();
                arcs.insert((finals.len(), letter), numbers);
            }
            finals.push(self.finals[p] && other.finals[q]);
        }
        Self { letters, finals, arcs }
    }

    fn fsm(&self) -> Fsm {
        let name = |state| format!("q{state}");
        let arcs = self.arcs.iter().flat_map(|((from, letter), targets)| {
            targets.iter().map(move |to| format!("q{from} {} q{to}", 65 + letter))
        });
        let text = format!(
            "@NFA-explicit\n%Alphabet-enum {}\n%States-enum {}\n%Initial q0\n%Final {}\n{}",
            (65..65 + self.letters).join(" "),
            (0..self.finals.len()).map(name).join(" "),
            self.finals.iter().positions(|&is_final| is_final).map(name).join(" "),
            arcs.format("\n"),
        );
        text.parse().unwrap()
    }
}

/// The arcs and the final states, by the numbers of the states and not their names.
fn numbered(fsm: Fsm) -> String {
    formats::write(&fsm.into(), Format::Att).unwrap().text
}

#[test]
fn subsets_are_those_of_the_textbook_in_the_same_order() {
    property(150, |Case(mut rng)| {
        let (plain, budget) = (Plain::random(&mut rng), Budget::default());
        let (nfa, dfa) = (plain.fsm(), plain.subsets(false).fsm());
        assert_eq!(numbered(nfa.determinize(budget).unwrap()), numbered(dfa.clone()));
        let [ours, wanted] = [&nfa, &dfa].map(|fsm| numbered(fsm.minimize(budget).unwrap()));
        assert_eq!(ours, wanted);

        let mut opposite = plain.subsets(true);
        opposite.finals.iter_mut().for_each(|is_final| *is_final = !*is_final);
        let complement = nfa.complement(budget).unwrap();
        assert!(complement.is_complete());
        let [ours, wanted] = [complement, opposite.fsm()].map(|fsm| fsm.minimize(budget).unwrap());
        assert_eq!(numbered(ours), numbered(wanted));
    });
}

#[test]
fn pairs_are_those_of_the_textbook_in_the_same_order() {
    property(100, |Case(mut rng)| {
        let (a, b) = (Plain::random(&mut rng), Plain::random(&mut rng));
        let both = a.fsm().intersect(&b.fsm(), Budget::default()).unwrap();
        assert_eq!(numbered(both), numbered(a.pairs(&b).fsm()));
    });
}

#[test]
fn minimizing_a_set_of_rules_needs_no_state_for_each_combination_of_matches() {
    let rule = |c| format!("s -> {c}1: {c}\n{c}1 -> {c}2: {c}\n{c}2 -> {c}2: [a-z]\n");
    let finals = ('a'..='t').map(|c| format!("{c}2")).join(" ");
    let rules = String::from_iter(('a'..='t').map(rule));
    let rules: Fsm =
        format!("fsm rules\nstart s\nfinal {finals}\ns -> s: [a-z]\n{rules}").parse().unwrap();
    let minimal = rules.minimize(Budget::default().with_states(1_000)).unwrap();
    // The start, after each of twenty letters, and after a match.
    assert_eq!(minimal.state_count(), 22);
}

#[test]
fn names_survive_a_long_series_of_operations() {
    let mut fsm: Fsm = "fsm x\nstart p\nfinal q\np -> q: a".parse().unwrap();
    for _ in 0..20_000 {
        fsm = fsm.reverse();
    }
    let text = formats::write(&fsm.into(), Format::Mc).unwrap().text;
    assert!(text.contains("p -> q"), "{text}");
}

#[test]
fn a_long_text_beyond_ascii_is_scanned_as_the_arcs_say() {
    property(20, |Case(mut rng)| {
        let dfa =
            Fsm::from_regex("[aéλж中😀]*λ[é中😀]").unwrap().minimize(Budget::default()).unwrap();
        let symbols = ['a', 'é', 'λ', 'ж', '中', '😀'];
        let mut text = (0..4_000).map(|_| random::pick(&mut rng, &symbols)).collect_vec();
        if rng.bool() {
            text[3_998] = 'λ';
        }
        if rng.bool() {
            text[rng.usize(..4_000)] = random::pick(&mut rng, &['b', 'μ', '丮', '😁']);
        }
        let text = String::from_iter(text);
        // A run with a trace follows the arcs.
        let [fast, slow] = [0, 1].map(|trace| dfa.run(&text, Budget::default().with_trace(trace)));
        assert_eq!((fast.is_success(), fast.steps), (slow.is_success(), slow.steps));
    });
}
