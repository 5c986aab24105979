//! The methods for one inclusion, each of which goes on from where its last turn ended.

use super::antichain::{Antichain, Order};
use super::spelling::least_word;
use super::{Goal, Verdict};
use crate::Exhausted;
use crate::fsm::nfa::Nfa;
use crate::fsm::simulation::{Refinement, Simulated};

/// The work of reversing an arc.
const REVERSING: u64 = 8;

/// A method is not set up until its share of the work would pay for that.
enum Method<T> {
    Waiting,
    Running(T),
    Over,
}

pub(super) struct Race<'a> {
    /// The smaller automaton and the larger.
    pair: [&'a Nfa; 2],
    forwards: Method<Antichain>,
    backwards: Method<(Antichain, [Nfa; 2])>,
    smallest_first: Method<Antichain>,
    simulation: Method<Refinement>,
    has_restarted: bool,
    /// Why the last search was given up.
    exhausted: Option<Exhausted>,
}

impl<'a> Race<'a> {
    pub fn new(pair: [&'a Nfa; 2]) -> Self {
        Self {
            pair,
            forwards: Method::Running(Antichain::new(pair, Order::LeastWord)),
            backwards: Method::Waiting,
            smallest_first: Method::Waiting,
            simulation: Method::Waiting,
            has_restarted: false,
            exhausted: None,
        }
    }

    /// Lets the searches reach `work`. The one that starts late gets twice that, and the simulation
    /// half.
    pub fn advance(&mut self, work: u64, goal: Goal) -> Result<Option<Verdict>, Exhausted> {
        let verdict = self
            .forwards(work, goal)
            .or_else(|| self.smallest_first(work.saturating_mul(2), goal))
            .or_else(|| self.backwards(work, goal));
        if verdict.is_some() {
            return Ok(verdict);
        }
        self.simulate(work);
        match (&self.forwards, &self.smallest_first, &self.backwards, self.exhausted) {
            (Method::Over, Method::Over, Method::Over, Some(exhausted)) => Err(exhausted),
            _ => Ok(None),
        }
    }

    fn forwards(&mut self, work: u64, goal: Goal) -> Option<Verdict> {
        let Method::Running(search) = &mut self.forwards else { return None };
        let exhausted = match search.advance(self.pair, work, goal) {
            Ok(verdict) => return verdict,
            Err(exhausted) => exhausted,
        };
        // What it spent before the simulation was known should not count against the budget.
        self.forwards = match search.simulated.take() {
            Some(simulated) if !self.has_restarted => self.restarted(simulated),
            _ if matches!(self.simulation, Method::Over) => Method::Over,
            _ => Method::Waiting,
        };
        self.exhausted = Some(exhausted);
        None
    }

    fn restarted(&mut self, simulated: Simulated) -> Method<Antichain> {
        let mut search = Antichain::new(self.pair, Order::LeastWord);
        search.simulated = Some(simulated);
        self.has_restarted = true;
        Method::Running(search)
    }

    /// It can only prove. Once it has met a witness, the least one is for the others to find.
    fn smallest_first(&mut self, work: u64, goal: Goal) -> Option<Verdict> {
        // On easy questions it would only repeat the breadth-first search.
        let work = work.checked_sub(16 * self.reversing())?;
        if matches!(self.smallest_first, Method::Waiting) {
            self.smallest_first = Method::Running(Antichain::new(self.pair, Order::SmallestSet));
        }
        let Method::Running(search) = &mut self.smallest_first else { return None };
        match search.advance(self.pair, work, goal) {
            Ok(None) => {}
            Ok(Some(Verdict::Holds)) => return Some(Verdict::Holds),
            Ok(Some(Verdict::Refuted(_))) | Err(_) => self.smallest_first = Method::Over,
        }
        None
    }

    /// The work of reversing both automata.
    fn reversing(&self) -> u64 {
        self.pair.iter().map(|nfa| REVERSING * (nfa.len() + nfa.arcs.len()) as u64).sum()
    }

    fn backwards(&mut self, work: u64, goal: Goal) -> Option<Verdict> {
        let work = work.checked_sub(self.reversing())?;
        if matches!(self.backwards, Method::Waiting) {
            let reversed = self.pair.map(Nfa::transposed);
            self.backwards =
                Method::Running((Antichain::new(reversed.each_ref(), Order::LeastWord), reversed));
        }
        let Method::Running((search, reversed)) = &mut self.backwards else { return None };
        match search.advance(reversed.each_ref(), work, goal) {
            Ok(Some(Verdict::Refuted(_))) => {
                Some(Verdict::Refuted(least_word(search, self.pair, reversed)))
            }
            Ok(verdict) => verdict,
            Err(exhausted) => {
                (self.backwards, self.exhausted) = (Method::Over, Some(exhausted));
                None
            }
        }
    }

    /// Works on the simulation, and hands it to the forward search when it is complete.
    fn simulate(&mut self, work: u64) {
        let Some(work) = Refinement::share(self.pair, work) else { return };
        if matches!(self.simulation, Method::Waiting) {
            self.simulation = Refinement::new(self.pair).map_or(Method::Over, Method::Running);
        }
        if let Method::Running(refinement) = &mut self.simulation {
            if !refinement.advance(work) {
                return;
            }
            match (&mut self.forwards, refinement.simulated()) {
                (Method::Running(search), simulated) => search.simulated = simulated,
                (_, Some(simulated)) => self.forwards = self.restarted(simulated),
                (_, None) => {}
            }
            self.simulation = Method::Over;
        }
        if matches!(self.forwards, Method::Waiting) {
            self.forwards = Method::Over;
        }
    }
}
