//! Two automata run side by side, on the pairs of states that can be reached.

use rustc_hash::FxHashMap;

use super::names::deferred;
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
    /// A number plus one for every possible pair, once enough are reached to pay for its pages.
    flat: Vec<u32>,
    stride: usize,
    hashed: FxHashMap<(u32, u32), u32>,
}

const MOST_FLAT: usize = 1 << 25;
/// The flat table is made when one pair in this many has been reached.
const SPARSEST_FLAT: usize = 256;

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

    /// Moves to the flat table, which has `size` places.
    fn flatten(&mut self, size: usize) {
        self.flat = vec![0; size];
        self.hashed = FxHashMap::default();
        for (number, &(p, q)) in (1..).zip(&self.listed) {
            self.flat[p as usize * self.stride + q as usize] = number;
        }
    }
}

impl Accept {
    fn is_final(self, left: bool, right: bool) -> bool {
        match self {
            Self::Both => left & right,
            Self::Either => left | right,
            Self::LeftOnly => left & !right,
        }
    }
}

/// The arcs of the product of two complete DFAs, whose pairs have the flat table.
///
/// A stretch of the queue is expanded at once. That lets the table's cache misses overlap, and
/// leaves no branch on whether a pair is new.
fn complete_arcs(
    left: &Nfa,
    right: &Nfa,
    pairs: &mut Pairs,
    budget: Budget,
) -> Result<Vec<Arc>, Exhausted> {
    let (letters, mut arcs, mut targets, mut done) =
        (left.alphabet.len(), Vec::new(), Vec::new(), 0);
    while done < pairs.listed.len() {
        let mut count = pairs.listed.len();
        let stretch = &pairs.listed[done..count.min(done + 1 + 256 / letters.max(1))];
        done += stretch.len();
        stretch.iter().for_each(|&(p, q)| {
            targets
                .extend(left.arcs(p).iter().zip(right.arcs(q)).map(|(a, b)| (a.letter, a.to, b.to)))
        });
        let place = |p: u32, q: u32| p as usize * pairs.stride + q as usize;
        std::hint::black_box(
            targets.iter().fold(0, |all, &(_, p, q)| all | pairs.flat[place(p, q)]),
        );
        pairs.listed.resize(count + targets.len(), (0, 0));
        arcs.extend(targets.drain(..).map(|(letter, p, q)| {
            let slot = &mut pairs.flat[place(p, q)];
            pairs.listed[count] = (p, q);
            count += usize::from(*slot == 0);
            *slot = std::hint::select_unpredictable(*slot == 0, count as u32, *slot);
            Arc { letter, to: *slot - 1 }
        }));
        pairs.listed.truncate(count);
        budget.check_size(count, 8 * arcs.len())?;
    }
    Ok(arcs)
}

/// Adds, in order, the arcs of a pair that moves only where both of its states read a letter.
fn shared_arcs(
    [mut ours, mut theirs]: [&[Arc]; 2],
    pairs: &mut Pairs,
    arcs: &mut Vec<Arc>,
    budget: Budget,
) -> Result<(), Exhausted> {
    fn from_letter(arcs: &[Arc], letter: u32) -> &[Arc] {
        match arcs.get(8) {
            Some(far) if far.letter < letter => {
                &arcs[arcs.partition_point(|a| a.letter < letter)..]
            }
            _ => &arcs[1..],
        }
    }
    while let ([a, our_rest @ ..], [b, their_rest @ ..]) = (ours, theirs) {
        let letter = a.letter;
        let is_on_letter = |arc: &Arc| arc.letter == letter;
        if letter < b.letter {
            ours = from_letter(ours, b.letter);
        } else if letter > b.letter {
            theirs = from_letter(theirs, letter);
        } else if !our_rest.first().is_some_and(is_on_letter)
            && !their_rest.first().is_some_and(is_on_letter)
        {
            arcs.push(Arc { letter, to: pairs.number((a.to, b.to)) });
            (ours, theirs) = (our_rest, their_rest);
        } else {
            let [left, right] = [ours, theirs]
                .map(|arcs| &arcs[..arcs.iter().take_while(|arc| is_on_letter(arc)).count()]);
            let first = arcs.len();
            budget.check_size(0, 8 * (first + left.len() * right.len()))?;
            for a in left {
                arcs.extend(right.iter().map(|b| Arc { letter, to: pairs.number((a.to, b.to)) }));
            }
            arcs[first..].sort_unstable_by_key(|arc| arc.to);
            (ours, theirs) = (&ours[left.len()..], &theirs[right.len()..]);
        }
    }
    Ok(())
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
    let mut pairs = Pairs {
        listed: vec![],
        flat: vec![],
        stride: right.len() + 1,
        hashed: FxHashMap::default(),
    };
    budget.check_size(left.starts.len().saturating_mul(right.starts.len()), 0)?;
    let starts = itertools::iproduct!(&left.starts, &right.starts)
        .map(|(&p, &q)| pairs.number((p, q)))
        .collect();
    let (mut finals, mut offsets, mut arcs) = (Vec::new(), vec![0], Vec::<Arc>::new());
    if size <= MOST_FLAT
        && [left, right]
            .iter()
            .all(|nfa| nfa.arcs.len() == nfa.len() * nfa.alphabet.len() && nfa.is_deterministic())
    {
        pairs.flatten(size);
        arcs = complete_arcs(left, right, &mut pairs, budget)?;
        finals = pairs
            .listed
            .iter()
            .map(|&(p, q)| accept.is_final(left.is_final(p), right.is_final(q)))
            .collect();
        offsets = (0..=finals.len()).map(|state| (state * left.alphabet.len()) as u32).collect();
    }
    while let Some(&(p, q)) = pairs.listed.get(finals.len()) {
        if pairs.flat.is_empty() && size <= MOST_FLAT.min(SPARSEST_FLAT * pairs.listed.len()) {
            pairs.flatten(size);
        }
        let [(mut ours, we_accept), (mut theirs, they_accept)] =
            [(left, p), (right, q)].map(|(nfa, state)| {
                if state as usize == nfa.len() {
                    (&[][..], false)
                } else {
                    (nfa.arcs(state), nfa.is_final(state))
                }
            });
        finals.push(accept.is_final(we_accept, they_accept));
        let first = arcs.len();
        let needs_both = accept == Accept::Both
            && [ours, theirs].iter().all(|arcs| arcs.last().is_none_or(|arc| arc.letter != EMPTY));
        if needs_both {
            shared_arcs([ours, theirs], &mut pairs, &mut arcs, budget)?;
            (ours, theirs) = (&[], &[]);
        }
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
        if !needs_both && !arcs[first..].is_sorted_by(|a, b| a < b) {
            let mut own = arcs.split_off(first);
            own.sort_unstable();
            own.dedup();
            arcs.append(&mut own);
        }
        offsets.push(arcs.len() as u32);
        budget.check_size(pairs.listed.len(), 8 * arcs.len())?;
    }
    let listed = pairs.listed;
    let names = deferred(finals.len(), [&left.names, &right.names], move |[left, right], state| {
        let (p, q) = listed[state as usize];
        let ours = if p == stuck.0 { "∅".into() } else { left.get(p) };
        let theirs = if q == stuck.1 { "∅".into() } else { right.get(q) };
        format!("({ours},{theirs})")
    });
    Ok(Nfa { alphabet: left.alphabet.clone(), starts, finals, offsets, arcs, names })
}
