//! Draws inputs from a machine: accepted ones of every length, and one for each way it can go.

use fastrand::Rng;
use itertools::Itertools;
use smallvec::SmallVec;

use super::Turing;
use super::unread::{Path, Runner, Symbols, members};

/// Every length up to this one gets its share of the work.
const USUAL_LENGTH: usize = 40;
/// Beyond it the search goes on while the language is thin or rules are new, up to here.
const LONGEST: usize = 256;
/// Computations in a row that may bring nothing new before a length is left.
const PATIENCE: usize = 24;

/// How hard to look.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The steps for each length, on all branches together.
    pub work: u64,
    /// The steps of one computation.
    pub steps: u64,
    /// The accepted inputs that are wanted of each length.
    pub accepted: usize,
    /// Each rule is covered afresh after this many lengths.
    pub period: usize,
}

/// Inputs worth trying.
#[derive(Default)]
pub(crate) struct Drawn {
    /// Those with a successful computation.
    pub accepted: Vec<String>,
    /// Those with one that fails or takes long.
    pub others: Vec<String>,
}

impl Turing {
    /// Inputs over the first 128 of `symbols`; always the same for the same arguments.
    pub(crate) fn draw_inputs(&self, symbols: &[char], effort: Effort) -> Drawn {
        let symbols = &symbols[..symbols.len().min(Symbols::BITS as usize)];
        // The runner lays out every square between the head and the input.
        if symbols.is_empty() || self.setup.head.unsigned_abs() > effort.work {
            return Drawn::default();
        }
        let mut search = InputSearch {
            runner: Runner::new(self, symbols),
            symbols,
            effort,
            is_final: self.machine.states().map(|state| self.machine.is_final(state)).collect(),
            can_accept: self.can_accept(),
            rng: Rng::with_seed(1936),
            covered: Default::default(),
            ever_covered: Vec::new(),
            followers: vec![0; symbols.len()],
            drawn: Drawn::default(),
        };
        for length in 0..=USUAL_LENGTH {
            if length % effort.period == 0 {
                search.covered = Default::default();
            }
            search.try_length(length, effort.accepted);
        }
        let (most_work, mut long_words) = (search.runner.work + 8 * effort.work, 0);
        for length in USUAL_LENGTH + 1..=LONGEST {
            let known_ways = search.runner.ways.len();
            long_words += search.try_length(length, 1).min(1);
            let is_done = long_words >= 3 && search.runner.ways.len() == known_ways;
            if is_done || search.runner.work > most_work {
                break;
            }
        }
        search.drawn
    }

    /// Which states have a path of rules to a final state.
    fn can_accept(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.columns.len()];
        for from in self.machine.states() {
            self.rules(from).iter().for_each(|(to, _)| sources[to.index()].push(from));
        }
        let mut can = vec![false; self.columns.len()];
        let mut open = self.machine.states().filter(|&at| self.machine.is_final(at)).collect_vec();
        while let Some(state) = open.pop() {
            can[state.index()] = true;
            open.append(&mut sources[state.index()]);
        }
        can
    }
}

struct InputSearch<'a> {
    runner: Runner<'a>,
    symbols: &'a [char],
    effort: Effort,
    is_final: Vec<bool>,
    can_accept: Vec<bool>,
    rng: Rng,
    /// The ways taken by the inputs of this period: by the others, and by the accepted.
    covered: [Vec<u64>; 2],
    ever_covered: Vec<u64>,
    /// For each symbol, those that came next in an accepted input.
    followers: Vec<Symbols>,
    drawn: Drawn,
}

/// The computations of one length that wait for their turn.
#[derive(Default)]
struct Frontier {
    /// Those that have just gone a way that no other did.
    pioneers: Vec<Path>,
    usual: Vec<Path>,
    unusual: Vec<Path>,
    is_tried: Vec<bool>,
}

impl Frontier {
    /// One that is no pioneer. Usual ones come first, since a machine may read far into an input
    /// before it notices that the symbols are out of order.
    fn pick(&mut self, rng: &mut Rng) -> Option<Path> {
        let is_usual = self.unusual.is_empty() || !self.usual.is_empty() && rng.u8(..8) > 0;
        let paths = if is_usual { &mut self.usual } else { &mut self.unusual };
        let last = paths.len().checked_sub(1)?;
        // The newest goes deep, and a random one gets out of a barren subtree.
        Some(paths.swap_remove(if rng.bool() { last } else { rng.usize(..=last) }))
    }
}

/// Adds `more` to `bits`, and tells whether any was new.
fn cover(bits: &mut Vec<u64>, more: &[u64]) -> bool {
    bits.resize(bits.len().max(more.len()), 0);
    let mut is_new = false;
    for (old, more) in bits.iter_mut().zip(more) {
        is_new |= more & !*old != 0;
        *old |= more;
    }
    is_new
}

impl InputSearch<'_> {
    /// Returns the number of successful computations that it met.
    fn try_length(&mut self, length: usize, wanted: usize) -> usize {
        let most_work = self.runner.work + self.effort.work;
        let most_steps = (200 + 8 * (length * length) as u64).min(self.effort.steps);
        let mut frontier = Frontier::default();
        frontier.pioneers.push(self.runner.start(length));
        let (mut accepted, mut idle) = (0, 0);
        while self.runner.work < most_work {
            let next = match frontier.pioneers.pop() {
                None if accepted < wanted || idle <= PATIENCE => frontier.pick(&mut self.rng),
                pioneer => pioneer,
            };
            let Some(mut path) = next else { break };
            while path.steps < most_steps
                && self.runner.work < most_work + most_steps
                && self.advance(&mut path, &mut frontier)
            {}
            let is_accepted = self.is_final[path.state.index()];
            accepted += usize::from(is_accepted);
            idle += 1;
            if self.offer(&path, is_accepted && accepted <= wanted) {
                idle = 0;
            }
        }
        // One that has already succeeded may still be waiting when the work runs out.
        for path in [frontier.pioneers, frontier.usual, frontier.unusual].iter().flatten() {
            if self.is_final[path.state.index()] && accepted < wanted {
                accepted += 1;
                self.offer(path, true);
            }
        }
        accepted
    }

    /// Takes one way and leaves the others to the frontier. False if the computation is over.
    fn advance(&mut self, path: &mut Path, frontier: &mut Frontier) -> bool {
        if self.is_final[path.state.index()] || !self.can_accept[path.state.index()] {
            return false;
        }
        let fork = self.runner.fork(path);
        let mut chosen = fork.ways.start;
        if fork.ways.len() > 1 {
            frontier.is_tried.resize(self.runner.ways.len(), false);
            let is_hopeful = |&way: &usize| {
                self.runner.ways[way].to.is_some_and(|to| self.can_accept[to.index()])
            };
            let hopeful: SmallVec<[usize; 8]> = fork.ways.clone().filter(is_hopeful).collect();
            let usual: SmallVec<[usize; 8]> = hopeful
                .iter()
                .copied()
                .filter(|&way| self.is_usual(path, way, fork.source))
                .collect();
            let best = if usual.is_empty() { &hopeful } else { &usual };
            chosen = self.rng.choice(best.iter().copied()).unwrap_or(chosen);
            frontier.is_tried[chosen] = true;
            for way in fork.ways.filter(|&way| way != chosen) {
                let is_new = !std::mem::replace(&mut frontier.is_tried[way], true);
                let has_hope = hopeful.contains(&way);
                if !is_new && !has_hope {
                    continue;
                }
                self.runner.work += path.weight();
                let mut other = path.clone();
                self.runner.take(&mut other, way, fork.source);
                other.is_unusual |= !usual.contains(&way);
                match (has_hope, is_new) {
                    (false, _) => _ = self.offer(&other, false),
                    (true, true) => frontier.pioneers.push(other),
                    (true, false) if other.is_unusual => frontier.unusual.push(other),
                    (true, false) => frontier.usual.push(other),
                }
            }
            path.is_unusual |= usual.is_empty();
        }
        self.runner.take(path, chosen, fork.source);
        self.runner.ways[chosen].to.is_some()
    }

    /// Whether an accepted input had the symbols of `way` after those that stand before `source`.
    fn is_usual(&self, path: &Path, way: usize, source: Option<usize>) -> bool {
        let Some(before) = source.and_then(|at| at.checked_sub(1)) else { return true };
        members(path.input[before])
            .any(|at| self.followers[at] & self.runner.ways[way].symbols != 0)
    }

    /// Keeps an input of `path` if it is wanted anyway or went a new way, and tells if it did.
    fn offer(&mut self, path: &Path, is_wanted: bool) -> bool {
        let is_accepted = self.is_final[path.state.index()];
        if !cover(&mut self.covered[usize::from(is_accepted)], &path.taken) && !is_wanted {
            return false;
        }
        if is_accepted {
            for &[first, next] in path.input.array_windows() {
                members(first).for_each(|at| self.followers[at] |= next);
            }
        }
        // One way stands for a rule for each of its symbols, so each is favoured once.
        let mut favourites = vec![0];
        if cover(&mut self.ever_covered, &path.taken) {
            let open = path.input.iter().filter(|set| !set.is_power_of_two());
            favourites.extend(members(open.fold(0, |all, set| all | set)).map(|at| 1 << at));
        }
        for favourite in favourites {
            self.runner.work += path.weight();
            let pick = |&set: &Symbols| {
                let set = if set & favourite == 0 { set } else { favourite };
                let at = members(set).nth(self.rng.usize(..set.count_ones() as usize));
                self.symbols[at.expect("a square always has a symbol left")]
            };
            let word = path.input.iter().map(pick).collect();
            if is_accepted { &mut self.drawn.accepted } else { &mut self.drawn.others }.push(word);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;
    use crate::turing::{Move, Read, Rule, Write};

    const EFFORT: Effort = Effort { work: 300, steps: 12, accepted: 4, period: 1 };

    fn random_machine(rng: &mut Rng) -> Turing {
        let tapes = rng.usize(1..=2);
        let mut builder = Turing::builder("random").tapes(tapes).head(rng.i32(-1..=1));
        for from in ["S", "A", "B"].repeat(4) {
            let mut rule = Rule(Vec::new());
            for _ in 0..tapes {
                let mut symbol = || rng.choice(['a', 'b', '_', ' ']).filter(|&c| c != ' ');
                let read = symbol().map_or(Read::Other, Read::Symbol);
                let write = symbol().map_or(Write::Same, Write::Symbol);
                let motion = rng.choice([Move::Left, Move::Right, Move::Right, Move::Stay]);
                rule = rule.and(read, write, motion.unwrap());
            }
            builder = builder.cell(from, rng.choice(["S", "A", "B", "A", "H"]).unwrap(), rule);
        }
        builder.build().unwrap()
    }

    #[test]
    fn what_is_drawn_as_accepted_is_accepted_and_no_short_length_is_missed() {
        let (mut rng, mut checked) = (Rng::with_seed(1), 0);
        for _ in 0..60 {
            let turing = random_machine(&mut rng);
            let accepts = |word: &str, steps| {
                turing.run(word, Budget::default().with_steps(steps)).is_success()
            };
            let drawn = turing.draw_inputs(&['a', 'b'], EFFORT).accepted;
            for word in drawn.iter().filter(|word| word.len() < 8) {
                assert!(accepts(word, 1_000_000), "{word} in {turing:?}");
                checked += 1;
            }
            for word in ["", "a", "b", "ab", "ba"].into_iter().filter(|word| accepts(word, 4)) {
                assert!(drawn.iter().any(|found| found.len() == word.len()), "{word} {turing:?}");
            }
        }
        assert!(checked > 200, "{checked}");
    }
}
