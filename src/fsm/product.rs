//! Two automata run side by side, on the pairs of states that can be reached.

use rustc_hash::FxHashMap;

use super::names::readable;
use super::nfa::{Arc, EMPTY, Nfa};
use crate::{Budget, Exhausted};

/// Which words a product accepts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Accept {
    Both,
    /// Both automata must be deterministic.
    Either,
    /// The right one must be deterministic.
    LeftOnly,
}

/// Numbers pairs. A state one past an automaton's last means that it has no move left.
struct Pairs {
    listed: Vec<(u32, u32)>,
    /// A number plus one for every possible pair, if they are few enough; untouched pages are free.
    flat: Vec<u32>,
    stride: usize,
    hashed: FxHashMap<(u32, u32), u32>,
}

const MOST_FLAT: usize = 1 << 25;

impl Pairs {
    #[inline]
    fn number(&mut self, pair: (u32, u32)) -> u32 {
        let slot = match self.flat.get_mut(pair.0 as usize * self.stride + pair.1 as usize) {
            Some(slot) => slot,
            None => self.hashed.entry(pair).or_default(),
        };
        if *slot == 0 {
            self.listed.push(pair);
            *slot = self.listed.len() as u32;
        }
        *slot - 1
    }
}

/// The two must have one alphabet.
pub(crate) fn product(
    left: &Nfa,
    right: &Nfa,
    accept: Accept,
    budget: Budget,
) -> Result<Nfa, Exhausted> {
    let stuck = (left.len() as u32, right.len() as u32);
    let size = (left.len() + 1).saturating_mul(right.len() + 1);
    let flat = vec![0; if size <= MOST_FLAT { size } else { 0 }];
    let mut pairs =
        Pairs { listed: vec![], flat, stride: right.len() + 1, hashed: FxHashMap::default() };
    budget.check_size(left.starts.len().saturating_mul(right.starts.len()), 0)?;
    let starts = itertools::iproduct!(&left.starts, &right.starts)
        .map(|(&p, &q)| pairs.number((p, q)))
        .collect();
    let (mut finals, mut offsets, mut arcs) = (Vec::new(), vec![0], Vec::<Arc>::new());
    while let Some(&(p, q)) = pairs.listed.get(finals.len()) {
        let [(mut ours, we_accept), (mut theirs, they_accept)] =
            [(left, p), (right, q)].map(|(nfa, state)| {
                if state as usize == nfa.len() {
                    (&[][..], false)
                } else {
                    (nfa.arcs(state), nfa.is_final(state))
                }
            });
        finals.push(match accept {
            Accept::Both => we_accept && they_accept,
            Accept::Either => we_accept || they_accept,
            Accept::LeftOnly => we_accept && !they_accept,
        });
        let first = arcs.len();
        while let Some(letter) =
            ours.first().into_iter().chain(theirs.first()).map(|arc| arc.letter).min()
        {
            let [ours, theirs] = [&mut ours, &mut theirs].map(|arcs| {
                let on_letter;
                (on_letter, *arcs) =
                    arcs.split_at(arcs.iter().take_while(|arc| arc.letter == letter).count());
                on_letter
            });
            if ours.len() > 1 {
                budget.check_size(0, 8 * (arcs.len() + ours.len() * theirs.len()))?;
            }
            let mut add = |pair| arcs.push(Arc { letter, to: pairs.number(pair) });
            if letter == EMPTY {
                ours.iter().for_each(|arc| add((arc.to, q)));
                theirs.iter().for_each(|arc| add((p, arc.to)));
            } else if theirs.is_empty() && accept != Accept::Both {
                ours.iter().for_each(|arc| add((arc.to, stuck.1)));
            } else if ours.is_empty() && accept == Accept::Either {
                theirs.iter().for_each(|arc| add((stuck.0, arc.to)));
            } else {
                ours.iter().for_each(|a| theirs.iter().for_each(|b| add((a.to, b.to))));
            }
        }
        if !arcs[first..].is_sorted_by(|a, b| a < b) {
            let mut own = arcs.split_off(first);
            own.sort_unstable();
            own.dedup();
            arcs.append(&mut own);
        }
        offsets.push(arcs.len() as u32);
        budget.check_size(pairs.listed.len(), 8 * arcs.len())?;
    }
    let names = readable(finals.len(), |state| {
        let (p, q) = pairs.listed[state as usize];
        let name = |nfa: &Nfa, state| {
            if state as usize == nfa.len() { "∅".into() } else { nfa.name(state).into_owned() }
        };
        format!("({},{})", name(left, p), name(right, q))
    });
    Ok(Nfa { alphabet: left.alphabet.clone(), starts, finals, offsets, arcs, names })
}
