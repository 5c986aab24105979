//! The search for the fewest edits that give an automaton the language of a DFA.
//!
//! Any repair must change the verdict on a word that is now wrong, so one of its edits lies on a run
//! of that word. Only those edits are tried. A candidate meets the words that refuted earlier ones,
//! and only if it gets all of them right is it compared with the DFA.

use rustc_hash::FxHashSet;

use crate::fsm::nfa::{EMPTY, Nfa};

/// A set of states is one machine word.
type StateBits = u64;
pub(super) const MOST_STATES: usize = StateBits::BITS as usize;
const MOST_EDITS: usize = 2;
/// Symbols read and candidates listed, for one automaton.
const MOST_WORK: usize = 2_000_000;
/// Pairs of states in one comparison.
const MOST_PAIRS: usize = 20_000;

/// An edit by numbers. Making it twice undoes it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Alteration {
    Arc { from: usize, letter: u32, old: Option<usize>, new: Option<usize> },
    Final(usize),
    Start { old: Option<usize>, new: usize },
}

fn members(mut set: StateBits) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let state = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(state)
    })
}

fn set_of(states: impl IntoIterator<Item = usize>) -> StateBits {
    states.into_iter().fold(0, |set, state| set | 1 << state)
}

/// A small automaton that is cheap to edit.
struct Editable {
    /// For each state, a set for each letter and then one for ε.
    targets: Vec<StateBits>,
    letters: usize,
    starts: StateBits,
    finals: StateBits,
    /// The states that the author named. The others lie inside a label, and are left alone.
    named: StateBits,
}

impl Editable {
    fn new(nfa: &Nfa) -> Self {
        let mut made = Self {
            targets: vec![0; nfa.len() * (nfa.alphabet.len() + 1)],
            letters: nfa.alphabet.len(),
            starts: set_of(nfa.starts.iter().map(|&state| state as usize)),
            finals: set_of(nfa.final_states().map(|state| state as usize)),
            named: set_of(0..nfa.named()),
        };
        for (from, arc) in nfa.all_arcs() {
            let place = made.place(from as usize, arc.letter);
            made.targets[place] |= 1 << arc.to;
        }
        made
    }

    fn place(&self, from: usize, letter: u32) -> usize {
        from * (self.letters + 1) + self.letters.min(letter as usize)
    }

    fn image(&self, set: StateBits, letter: u32) -> StateBits {
        members(set).fold(0, |image, from| image | self.targets[self.place(from, letter)])
    }

    fn closed(&self, mut set: StateBits) -> StateBits {
        let mut new = set;
        while new != 0 {
            new = self.image(new, EMPTY) & !set;
            set |= new;
        }
        set
    }

    fn after(&self, set: StateBits, letter: u32) -> StateBits {
        self.closed(self.image(set, letter))
    }

    fn accepts(&self, word: &[u32]) -> bool {
        let start = self.closed(self.starts);
        word.iter().fold(start, |set, &letter| self.after(set, letter)) & self.finals != 0
    }

    fn toggle(&mut self, edit: Alteration) {
        match edit {
            Alteration::Arc { from, letter, old, new } => {
                let place = self.place(from, letter);
                self.targets[place] ^= set_of(old.into_iter().chain(new));
            }
            Alteration::Final(state) => self.finals ^= 1 << state,
            Alteration::Start { old, new } => self.starts ^= set_of(old.into_iter().chain([new])),
        }
    }

    /// A state and a letter with a choice, or with a move on ε.
    fn choice(&self) -> Option<(usize, u32)> {
        let width = self.letters + 1;
        self.targets.iter().enumerate().find_map(|(place, targets)| match place % width {
            last if last == self.letters => (*targets != 0).then_some((place / width, EMPTY)),
            letter => (targets.count_ones() > 1).then_some((place / width, letter as u32)),
        })
    }

    /// The edits of the arcs from a state on a letter, but for those that can only add words where
    /// there are too many, or only take words away where there are too few.
    fn arc_edits(&self, (from, letter): (usize, u32), aim: Aim, edits: &mut Vec<Alteration>) {
        let targets = self.targets[self.place(from, letter)];
        let others = members(self.named & !targets);
        let arc = |old, new| Alteration::Arc { from, letter, old, new };
        for old in members(targets & self.named) {
            edits.extend(others.clone().map(|new| arc(Some(old), Some(new))));
            edits.extend((aim == Aim::Fewer).then(|| arc(Some(old), None)));
        }
        if aim == Aim::More || aim == Aim::MoreWithoutChoice && targets == 0 && letter != EMPTY {
            edits.extend(others.map(|new| arc(None, Some(new))));
        }
    }

    /// The edits that touch a run on `word`. Those that read as the likeliest slips come first.
    fn edits_along(&self, word: &[u32], aim: Aim) -> Vec<Alteration> {
        let (mut set, mut places) = (self.closed(self.starts), Vec::new());
        let mut visited = set;
        for &letter in word {
            places.extend(members(set & self.named).map(|from| (from, letter)));
            set = self.after(set, letter);
            visited |= set;
        }
        places.sort_unstable();
        places.dedup();
        let ends = set & self.named & if aim == Aim::Fewer { self.finals } else { !self.finals };
        let mut edits: Vec<_> = members(ends).map(Alteration::Final).collect();
        places.into_iter().for_each(|place| self.arc_edits(place, aim, &mut edits));
        for old in members(self.starts).map(Some).chain((self.starts == 0).then_some(None)) {
            let others = members(self.named & !self.starts);
            edits.extend(others.map(|new| Alteration::Start { old, new }));
        }
        for from in members(visited & self.named) {
            self.arc_edits((from, EMPTY), aim, &mut edits);
        }
        edits
    }
}

/// Whether more words should be accepted, or fewer.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    More,
    MoreWithoutChoice,
    Fewer,
}

/// The search passed one of its bounds.
struct GivenUp;

struct Mender<'a> {
    machine: Editable,
    reference: &'a Nfa,
    /// Words that some candidate got wrong, with whether they should be accepted.
    known: Vec<(Vec<u32>, bool)>,
    work_left: usize,
}

/// `machine` and the DFA `reference` have one alphabet. A DFA stays one if that costs no more edits,
/// and with `deterministic` the result must be one.
pub(super) fn fewest_edits(
    machine: &Nfa,
    reference: &Nfa,
    deterministic: bool,
) -> Option<Vec<Alteration>> {
    if deterministic && (machine.starts.len() > 1 || machine.named() < machine.len()) {
        return None;
    }
    let passes: &[bool] = match (deterministic, machine.is_deterministic()) {
        (true, _) => &[true],
        (false, true) => &[true, false],
        (false, false) => &[false],
    };
    let machine = Editable::new(machine);
    let mut mender = Mender { machine, reference, known: Vec::new(), work_left: MOST_WORK };
    for edits in 1..=MOST_EDITS {
        for &deterministic in passes {
            if let Some(found) = mender.mend(edits, deterministic).ok()? {
                return Some(found).filter(|found| !found.is_empty());
            }
        }
    }
    None
}

impl Mender<'_> {
    fn spend(&mut self, work: usize) -> Result<(), GivenUp> {
        self.work_left = self.work_left.checked_sub(work).ok_or(GivenUp)?;
        Ok(())
    }

    fn mend(
        &mut self,
        left: usize,
        deterministic: bool,
    ) -> Result<Option<Vec<Alteration>>, GivenUp> {
        let mut edits = Vec::new();
        match self.wrong_word()? {
            Some(_) if left == 0 => {}
            Some(wrong) => {
                let (word, should_accept) = &self.known[wrong];
                let more = if deterministic { Aim::MoreWithoutChoice } else { Aim::More };
                edits =
                    self.machine.edits_along(word, if *should_accept { more } else { Aim::Fewer });
            }
            None => match self.machine.choice().filter(|_| deterministic) {
                None => return Ok(Some(Vec::new())),
                Some(place) if left > 0 => self.machine.arc_edits(place, Aim::Fewer, &mut edits),
                Some(_) => {}
            },
        }
        self.spend(edits.len())?;
        for edit in edits {
            self.machine.toggle(edit);
            let rest = self.mend(left - 1, deterministic)?;
            self.machine.toggle(edit);
            if let Some(rest) = rest {
                return Ok(Some([vec![edit], rest].concat()));
            }
        }
        Ok(None)
    }

    /// The place in `known` of a word that the machine gets wrong. `None` is a proof of equality.
    fn wrong_word(&mut self) -> Result<Option<usize>, GivenUp> {
        for at in 0..self.known.len() {
            self.spend(1 + self.known[at].0.len())?;
            let (word, should_accept) = &self.known[at];
            if self.machine.accepts(word) != *should_accept {
                return Ok(Some(at));
            }
        }
        let Some(found) = self.compare()? else { return Ok(None) };
        self.known.push(found);
        Ok(Some(self.known.len() - 1))
    }

    /// A shortest word that the machine gets wrong, by a walk through the product.
    fn compare(&mut self) -> Result<Option<(Vec<u32>, bool)>, GivenUp> {
        let start =
            (self.machine.closed(self.machine.starts), self.reference.starts.first().copied());
        // Each pair, with the place of the pair before it and the letter between them.
        let mut pairs = vec![(start, 0, 0)];
        let mut seen = FxHashSet::from_iter([start]);
        for mut at in 0..MOST_PAIRS {
            let Some(&((set, state), ..)) = pairs.get(at) else { return Ok(None) };
            let should_accept = state.is_some_and(|state| self.reference.is_final(state));
            if should_accept != (set & self.machine.finals != 0) {
                let mut word = Vec::new();
                while at > 0 {
                    word.push(pairs[at].2);
                    at = pairs[at].1;
                }
                word.reverse();
                return Ok(Some((word, should_accept)));
            }
            self.spend(self.machine.letters)?;
            for letter in 0..self.machine.letters as u32 {
                let theirs = state.and_then(|state| self.reference.arcs_on(state, letter).next());
                let next = (self.machine.after(set, letter), theirs);
                if seen.insert(next) {
                    pairs.push((next, at, letter));
                }
            }
        }
        Err(GivenUp)
    }
}
