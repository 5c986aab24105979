//! The computations of an FSM. A configuration holds the part of the word that is consumed.

use itertools::Itertools;

use super::Fsm;
use super::nfa::{EMPTY, Nfa};
use super::scanner::{SHORTEST_WORD, Scanner};
use crate::algebra::Words;
use crate::algebra::words::match_prefix;
use crate::{Budget, Configuration, Exhausted, Outcome, Run, StateId, limits};

/// A trace writes out each prefix, so that of a longer word would be quadratic.
pub(super) const LONGEST_TRACED: usize = 5_000;
/// States in all the live sets of one trace.
const MOST_TRACED_LIVE: usize = 1_000_000;

impl Fsm {
    /// Whether `word` is in the language.
    pub fn accepts(&self, word: &str) -> bool {
        match self.scanner(word).map(|(scanner, _)| (scanner, scanner.scan(word))) {
            Some((scanner, (state, read))) => read == word.len() && scanner.finals[state as usize],
            None => self.run(word, Budget::default()).is_success(),
        }
    }

    /// The table, if `word` is long enough to pay for it and the DFA is small.
    fn scanner(&self, word: &str) -> Option<&(Scanner, bool)> {
        let make = || {
            let dfa = self.nfa.as_dfa(Budget::default().with_states(10_000)).ok()?;
            Some(Box::new((Scanner::new(&dfa)?, self.is_deterministic())))
        };
        (word.len() >= SHORTEST_WORD.max(self.nfa.len()))
            .then(|| self.scanner.get_or_init(make).as_deref())?
    }

    /// A successful computation on `word`, or else a failed one that consumes the most.
    ///
    /// It follows all computations at once, so it takes time linear in the word and always
    /// decides. Of the budget, only the trace matters.
    pub fn run<'w>(&self, word: &'w str, budget: Budget) -> Run<&'w str> {
        if self.nfa.starts.is_empty() {
            return Run::at(self.machine().start(), "");
        }
        if budget.trace == 0
            && let Some((scanner, true)) = self.scanner(word)
        {
            let (state, read) = scanner.scan(word);
            let outcome = if read == word.len() && self.nfa.is_final(state) {
                Outcome::Success
            } else {
                Outcome::Failure
            };
            return Run {
                outcome,
                steps: word[..read].chars().count() as u64,
                ..Run::at(StateId(state), &word[..read])
            };
        }
        let mut threads = Threads::new(&self.nfa, budget.trace);
        let whole = word.char_indices().all(|(at, c)| threads.read(c, at + c.len_utf8()));
        let accepting = threads.live.iter().find(|thread| whole && self.nfa.is_final(thread.at));
        let furthest = || {
            let rank = |t: &&Thread| (t.consumed, !self.nfa.is_final(t.state), t.steps);
            threads.live.iter().rev().max_by_key(rank).expect("a run has a thread")
        };
        let thread = accepting.unwrap_or_else(furthest);
        let history = std::iter::successors(thread.history, |&at| threads.history[at as usize].0);
        let mut trace = history
            .map(|at| threads.history[at as usize])
            .map(|(_, state, consumed)| Configuration { state, data: &word[..consumed] })
            .collect_vec();
        trace.reverse();
        Run {
            outcome: if accepting.is_some() { Outcome::Success } else { Outcome::Failure },
            state: StateId(thread.state),
            data: &word[..thread.consumed],
            steps: thread.steps,
            trace,
        }
    }

    /// The states that some computation is in before `word`, and then after each of its symbols.
    /// If a symbol ends every computation, the last set is the empty one.
    ///
    /// A computation that is halfway through a label of several symbols is in no state.
    ///
    /// ```
    /// let guess: matrix_code::Fsm = "fsm g\nstart p\nfinal q\np -> p: a\np -> q: a".parse()?;
    /// assert!(guess.live_states("aba").map(|states| states.len()).eq([1, 2, 0]));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    pub fn live_states(&self, word: &str) -> impl Iterator<Item = Vec<StateId>> {
        let named = |threads: &Threads| {
            let states = threads.live.iter().map(|thread| StateId(thread.at));
            states.filter(|state| state.index() < self.state_count()).sorted().collect()
        };
        let mut threads = Threads::new(&self.nfa, 0);
        let (first, mut is_alive) = (named(&threads), !threads.live.is_empty());
        let later = word.chars().map_while(move |c| {
            if !is_alive {
                return None;
            }
            is_alive = threads.read(c, 0);
            Some(if is_alive { named(&threads) } else { Vec::new() })
        });
        std::iter::once(first).chain(later)
    }

    /// As many of those sets as a trace holds, and whether there are more.
    pub(crate) fn traced_live_states(&self, word: &str) -> (Vec<Vec<StateId>>, bool) {
        let (mut sets, mut states) = (Vec::new(), 0);
        for set in self.live_states(word) {
            if sets.len() > LONGEST_TRACED || states > MOST_TRACED_LIVE {
                return (sets, true);
            }
            states += set.len();
            sets.push(set);
        }
        (sets, false)
    }

    /// Every complete computation along `word`, shortest first. One that reaches H with some of
    /// the word left has failed. If the budget runs out, the last item says so.
    ///
    /// Computations that go round a cycle of empty words are left out, being endlessly many.
    pub fn computations<'w>(
        &self,
        word: &'w str,
        budget: Budget,
    ) -> impl Iterator<Item = Run<&'w str>> {
        // The data state is the length consumed, and the states left since it last grew.
        type Data = (usize, Vec<StateId>);
        let apply = move |from, cell: &Words, (consumed, left): &Data| {
            let lengths = cell.patterns().filter_map(|w| match_prefix(w, &word[*consumed..]));
            let next = lengths.sorted().dedup().map(|length| match length {
                0 => (*consumed, [&left[..], &[from]].concat()),
                _ => (consumed + length, Vec::new()),
            });
            Ok(if left.contains(&from) { Vec::new() } else { next.collect() })
        };
        let machine = self.machine();
        let runs = machine.computations_with((0, Vec::new()), budget, apply);
        let is_cycle =
            |run: &Run<Data>| run.outcome == Outcome::Failure && run.data.1.contains(&run.state);
        runs.filter(move |run| !is_cycle(run)).map(move |run| {
            match run.map(|data| &word[..data.0]) {
                run if run.is_success() && run.data.len() < word.len() => {
                    run.ended(Outcome::Failure)
                }
                run => run,
            }
        })
    }

    /// Every sequence of `length` transitions from `(from, ε)`, on any word, counting those of a
    /// fresh S or H. The words that end up at a state `to` are δⁿ\[from, to\].
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn segments(
        &self,
        from: StateId,
        length: usize,
        budget: Budget,
    ) -> Result<Vec<Vec<Configuration<String>>>, Exhausted> {
        let first = Configuration { state: from, data: String::new() };
        self.machine().segments_with(first, length, budget, |_, cell: &Words, consumed: &String| {
            let size = |word: &[_]| {
                word.iter().map(crate::algebra::CharSet::len).fold(1, usize::saturating_mul)
            };
            if cell.patterns().any(|word| size(word) > budget.states) {
                return Err(budget.out_of_states());
            }
            Ok(cell.to_vec().into_iter().map(|word| format!("{consumed}{word}")).collect())
        })
    }
}

/// One computation that is still alive.
#[derive(Clone, Copy)]
struct Thread {
    /// Where it is, which may be inside a cell's word.
    at: u32,
    /// Its last configuration.
    state: u32,
    consumed: usize,
    steps: u64,
    history: Option<u32>,
}

/// At most one thread for each state, all at the same place in the word.
struct Threads<'a> {
    nfa: &'a Nfa,
    live: Vec<Thread>,
    next: Vec<Thread>,
    taken: Vec<bool>,
    /// Each configuration recorded, after the one that it came from.
    history: Vec<(Option<u32>, StateId, usize)>,
    trace: usize,
}

impl<'a> Threads<'a> {
    fn new(nfa: &'a Nfa, trace: usize) -> Self {
        let taken = vec![false; nfa.len()];
        let mut threads = Self { nfa, live: vec![], next: vec![], taken, history: vec![], trace };
        for &state in &nfa.starts {
            threads.add(Thread { at: state, state, consumed: 0, steps: 0, history: None }, true);
        }
        threads.settle(0);
        threads
    }

    /// Moves past `c`, unless no thread can.
    fn read(&mut self, c: char, consumed: usize) -> bool {
        let Some(letter) = self.nfa.alphabet.letter(c) else { return false };
        for at in 0..self.live.len() {
            self.follow(self.live[at], letter, consumed);
        }
        let alive = !self.next.is_empty();
        if alive {
            self.settle(consumed);
        }
        alive
    }

    fn settle(&mut self, consumed: usize) {
        let mut at = 0;
        while let Some(&thread) = self.next.get(at) {
            self.follow(thread, EMPTY, consumed);
            at += 1;
        }
        self.next.iter().for_each(|thread| self.taken[thread.at as usize] = false);
        self.live.clear();
        std::mem::swap(&mut self.live, &mut self.next);
    }

    fn follow(&mut self, thread: Thread, letter: u32, consumed: usize) {
        let nfa = self.nfa;
        for at in nfa.arcs_on(thread.at, letter) {
            if (at as usize) < nfa.named() {
                self.add(
                    Thread { at, state: at, consumed, steps: thread.steps + 1, ..thread },
                    true,
                );
            } else {
                self.add(Thread { at, ..thread }, false);
            }
        }
    }

    fn add(&mut self, mut thread: Thread, is_configuration: bool) {
        if std::mem::replace(&mut self.taken[thread.at as usize], true) {
            return;
        }
        let has_room = thread.steps < self.trace as u64 && self.history.len() < limits::TRACE_CELLS;
        if is_configuration && has_room {
            self.history.push((thread.history, StateId(thread.state), thread.consumed));
            thread.history = Some(self.history.len() as u32 - 1);
        }
        self.next.push(thread);
    }
}
