//! A finite-state machine as one of the kinds.

use std::cell::LazyCell;
use std::rc::Rc;

use itertools::Itertools;

use super::Fsm;
use super::nfa::EMPTY;
use super::run::LONGEST_TRACED;
use super::syntax::practical_text;
use crate::algebra::{CharSet, Words};
use crate::machine::{Doubt, ECHOED, Facts, Keys, Kind, Snapshot, Strip, Trial, Trials, View};
use crate::text::{count, quote, visible};
use crate::{Budget, Machine, Outcome, Result, Run, StateId};

impl Kind for Fsm {
    fn noun(&self) -> &'static str {
        "a finite-state machine"
    }

    fn labels(&self) -> Machine<String> {
        self.machine().labels()
    }

    fn captions(&self) -> Option<Machine<String>> {
        self.machine().captions()
    }

    fn trial<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trial<'a>> {
        Ok(self.shown(word, self.run(word, budget_for(word, budget))))
    }

    fn trials<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trials<'a>> {
        let first = self.trial(word, budget)?;
        if !first.run.is_success() {
            return Ok(Box::new(std::iter::once(first)));
        }
        let runs = self.computations(word, budget_for(word, budget));
        let kept = runs.filter(|run| run.outcome != Outcome::Failure);
        Ok(Box::new(kept.map(move |run| self.shown(word, run))))
    }

    fn symbols(&self) -> CharSet {
        self.alphabet()
    }

    fn state_count(&self) -> usize {
        self.state_count()
    }

    fn state_name(&self, state: StateId) -> String {
        self.state_name(state).into()
    }

    fn facts(&self) -> Facts {
        let (deterministic, complete) = (self.is_deterministic(), self.is_complete());
        let language = if self.is_empty() {
            "empty"
        } else if self.is_finite() {
            "finite"
        } else {
            "infinite"
        };
        let not = |holds| if holds { "" } else { "not " };
        let text = format!(
            "{}, {}deterministic, {}complete. The language is {language}.",
            count(self.state_count(), "state"),
            not(deterministic),
            not(complete)
        );
        Facts::new(text)
            .with("deterministic", deterministic)
            .with("complete", complete)
            .with("language", language)
    }

    fn paths(&self, view: View) -> Result<Machine<String>> {
        self.machine().map(Words::to_regex).paths(view, |cell| {
            if cell.is_one() { "ε".into() } else { practical_text(&cell.with_merged_classes()) }
        })
    }

    fn nondeterminism(&self) -> Option<String> {
        if self.is_deterministic() {
            return None;
        }
        let nfa = &self.nfa;
        let is_written = |state: u32| (state as usize) < nfa.named();
        let in_state = |state: u32| {
            let (name, arcs) = (nfa.name(state), nfa.arcs(state));
            if arcs.iter().any(|arc| !is_written(arc.to)) {
                Some(format!("state {name} has a label that is more than one symbol"))
            } else if arcs.iter().any(|arc| arc.letter == EMPTY) {
                Some(format!("state {name} has a move on ε"))
            } else {
                let [a, b] = arcs.array_windows().find(|[a, b]| a.letter == b.letter)?;
                let symbol = self.spell(&nfa.alphabet.example(a.letter).to_string());
                let [a, b] = [a, b].map(|arc| nfa.name(arc.to));
                Some(format!("on {symbol:?}, state {name} can go to {a} or to {b}"))
            }
        };
        let starts = || match nfa.starts.iter().map(|&state| nfa.name(state)).join(" or ") {
            names if names.is_empty() => "it has no start state".into(),
            names => format!("it can start in {names}"),
        };
        Some(
            nfa.states()
                .filter(|&state| is_written(state))
                .find_map(in_state)
                .unwrap_or_else(starts),
        )
    }

    /// From the compact form, since the matrix of a large machine may never be needed.
    fn doubts(&self) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        if self.nfa.starts.is_empty() {
            doubts.push(Doubt::new(
                "there is no start state",
                "name one with `start`, or `%Initial` in a Mata file",
            ));
        }
        if !self.nfa.finals.contains(&true) {
            doubts.push(Doubt::no_final_state());
        }
        let reachable = self.nfa.reachable();
        let lost = (0..self.state_count()).filter(|&state| !reachable[state]);
        doubts.extend(Doubt::unreachable(lost.map(|state| self.nfa.name(state as u32))));
        doubts
    }
}

fn budget_for(word: &str, budget: Budget) -> Budget {
    if word.len() > LONGEST_TRACED {
        budget.with_trace(budget.trace.min(LONGEST_TRACED))
    } else {
        budget
    }
}

impl Fsm {
    fn shown<'a>(&'a self, word: &'a str, run: Run<&'a str>) -> Trial<'a> {
        let rest = &word[run.data.len()..];
        let traced = run.trace.last().map_or("", |at| at.data);
        let live = Rc::new(LazyCell::new(move || Live {
            sets: self.traced_live_states(traced).0,
            has_column: !self.nfa.is_deterministic(),
        }));
        let show = |consumed| Consumed { fsm: self, word, consumed, live: live.clone() };
        Trial::new(word, run, show).failing_because(|| match rest {
            "" => "the word ends in a state that is not final".into(),
            _ => format!("no cell reads on into {}", quote(&self.spell(rest))),
        })
    }
}

struct Consumed<'a, F> {
    fsm: &'a Fsm,
    word: &'a str,
    consumed: &'a str,
    live: Rc<LazyCell<Live, F>>,
}

/// The live states after each symbol, as far as the trace goes.
struct Live {
    sets: Vec<Vec<StateId>>,
    /// A DFA's would only repeat the column of states.
    has_column: bool,
}

impl<F: FnOnce() -> Live> Consumed<'_, F> {
    fn live_set(&self) -> Option<&Vec<StateId>> {
        self.live.sets.get(self.consumed.chars().count())
    }
}

impl<F: FnOnce() -> Live> Snapshot for Consumed<'_, F> {
    fn strips(&self) -> Vec<Strip> {
        vec![Strip::of_word(self.word, self.consumed.len())]
    }

    fn row(&self) -> Vec<(String, String)> {
        let shown = if self.consumed.is_empty() {
            "ε".into()
        } else {
            visible(&self.fsm.spell(self.consumed))
        };
        let mut row = vec![("consumed".into(), shown)];
        if self.live.has_column {
            let names = |set: &Vec<StateId>| {
                format!("{{{}}}", set.iter().map(|&state| self.fsm.state_name(state)).join(", "))
            };
            row.push(("live".into(), self.live_set().map_or("…".into(), names)));
        }
        row
    }

    fn keys(&self) -> Keys {
        Keys::default().with("consumed", Some(self.consumed).filter(|text| text.len() <= ECHOED))
    }

    fn live(&self) -> Vec<StateId> {
        self.live_set().cloned().unwrap_or_default()
    }
}
