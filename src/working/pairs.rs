//! Why two languages are equal, or one lies in the other: the pairs that one word leads to.

use std::cmp::Ordering;
use std::hash::Hash;

use indexmap::IndexSet;
use itertools::Itertools;

use super::formulas::Spelling;
use super::{Working, check_size, within_limit};
use crate::fsm::alphabet::Alphabet;
use crate::fsm::derivatives::Derivatives;
use crate::fsm::nfa::{Names, Nfa};
use crate::fsm::subsets::Closer;
use crate::fsm::{Syntax, WrittenExpression};
use crate::{Budget, Error, Fsm, Result, limits};

impl Working {
    /// The pairs of states, or of sets of states, that close up; or else the path to a shortest
    /// word that only one machine accepts.
    pub fn equal(left: &Fsm, right: &Fsm, budget: Budget) -> Result<Self> {
        Self::state_pairs(left, right, Ordering::Equal, budget)
    }

    /// As [`equal`](Self::equal), for whether `right` accepts every word of `left`.
    pub fn included(left: &Fsm, right: &Fsm, budget: Budget) -> Result<Self> {
        Self::state_pairs(left, right, Ordering::Less, budget)
    }

    /// The pairs of derivatives of two expressions.
    pub(crate) fn expression_pairs(
        sides: [&WrittenExpression; 2],
        relation: Ordering,
        budget: Budget,
    ) -> Result<Self> {
        let alphabet = WrittenExpression::alphabet(&sides)?;
        let spelling = Spelling(sides[0].syntax);
        let mut all = Derivatives::new(budget);
        let start = [all.number(sides[0].extended())?, all.number(sides[1].extended())?];
        let mut working = Self::default();
        working.say(
            "The derivative of an expression by x has the words w for which xw is in the \
             expression. Derive both sides together. A side accepts, marked ✓, when it has ε.",
        );
        let sides = &mut Expressions { all, alphabet: &alphabet, spelling };
        working.pairs(sides, start, (&alphabet, spelling), relation, budget)?;
        Ok(working)
    }

    fn state_pairs(left: &Fsm, right: &Fsm, relation: Ordering, budget: Budget) -> Result<Self> {
        let mut working = Self::default();
        let mut machines = left.aligned(right)?.map(|nfa| nfa.into_owned());
        for (nfa, side) in machines.iter_mut().zip(["left", "right"]) {
            check_size(nfa)?;
            // The reader has not seen states that we made up.
            if nfa.names.are_numbers() {
                let dfa = within_limit(|budget| Ok(nfa.as_dfa(budget)?.minimize(false)))?;
                let names =
                    dfa.states().map(|state| format!("{}{state}", side[..1].to_uppercase()));
                *nfa = Nfa { names: Names::Listed(names.collect()), ..dfa };
                working.machine(&format!("The {side} side has this minimal DFA."), nfa)?;
            } else if nfa.named() < nfa.len() {
                let text = format!("Spell out the longer words of the {side} machine.");
                working.machine(&text, nfa)?;
            }
        }
        let mut text = String::from("Run both machines on the same word.");
        if !machines.iter().all(Nfa::is_deterministic) {
            text += " An NFA is in the set of all the states that the word can lead to.";
        }
        if !machines.iter().all(Nfa::is_complete) {
            text += " ∅ means that no state is left.";
        }
        working.say(text + " ✓ marks a side that accepts.");
        let start =
            machines.each_ref().map(|nfa| Closer::new(nfa).closure(nfa, nfa.starts.clone()));
        let letters = (&machines[0].alphabet, Spelling(Syntax::Textbook));
        working.pairs(&mut Machines(&machines), start, letters, relation, budget)?;
        Ok(working)
    }

    /// Searches breadth first, so the first pair that breaks the claim has a shortest word.
    fn pairs<S: Sides>(
        &mut self,
        sides: &mut S,
        start: [S::State; 2],
        (alphabet, spelling): (&Alphabet, Spelling),
        relation: Ordering,
        budget: Budget,
    ) -> Result<()> {
        let mut pairs = IndexSet::from([start]);
        let mut came_from: Vec<Option<(usize, u32)>> = vec![None];
        let mut successors = Vec::new();
        while let Some([left, right]) = pairs.get_index(successors.len()).cloned() {
            let number = successors.len();
            let found = sides.accepts(0, &left)?.cmp(&sides.accepts(1, &right)?);
            if found != Ordering::Equal && found != relation {
                let path = std::iter::successors(Some(number), |&at| Some(came_from[at]?.0));
                let (mut word, mut rows) = (String::new(), Vec::new());
                for at in path.collect_vec().into_iter().rev() {
                    if let Some((_, letter)) = came_from[at] {
                        word += &spelling.class(&alphabet.example(letter).into());
                    }
                    let read = if word.is_empty() { "ε" } else { &word };
                    rows.push(sides.row(read.into(), &pairs[at])?);
                }
                let word = rows[rows.len() - 1][0].clone();
                self.list(["after", "left", "right"].map(String::from), rows);
                let side = if found == Ordering::Greater { "left" } else { "right" };
                self.say(match number {
                    0 => format!("Only the {side} side accepts ε, which refutes the claim."),
                    _ => format!("Only the {side} side accepts {word}, and no shorter word refutes the claim."),
                });
                return Ok(());
            }
            let mut next = Vec::new();
            for letter in 0..alphabet.len() as u32 {
                let pair = [sides.after(0, &left, letter)?, sides.after(1, &right, letter)?];
                let (target, is_new) = pairs.insert_full(pair);
                if is_new {
                    came_from.push(Some((number, letter)));
                }
                next.push((target + 1).to_string());
            }
            successors.push(next);
            budget.check_size(pairs.len(), 0)?;
            if pairs.len() > SEARCHED_PAIRS {
                return Err(too_many_pairs());
            }
        }
        if pairs.len().max(alphabet.len()) > limits::WORKING_STATES {
            return Err(too_many_pairs());
        }
        self.say("Each row is a pair, with the number of the pair that each symbol leads to.");
        let mut rows = Vec::new();
        for (number, (pair, next)) in pairs.iter().zip(successors).enumerate() {
            rows.push([sides.row((number + 1).to_string(), pair)?, next].concat());
        }
        let symbols =
            alphabet.classes().iter().map(|class| format!("on {}", spelling.class(class)));
        self.list(["pair", "left", "right"].map(String::from).into_iter().chain(symbols), rows);
        let conclusion = match relation {
            Ordering::Equal => "both sides accept or neither does, so they have the same words",
            Ordering::Less => {
                "the right side accepts if the left does, so it has all the left's words"
            }
            Ordering::Greater => {
                "the left side accepts if the right does, so it has all the right's words"
            }
        };
        self.say(format!(
            "No new pair appears, so every word leads from pair 1 to one of these. In each, {conclusion}."
        ));
        Ok(())
    }
}

/// A path is short to show even if many pairs were tried on the way to it.
const SEARCHED_PAIRS: usize = 20 * limits::WORKING_STATES;

fn too_many_pairs() -> Error {
    let most = limits::WORKING_STATES;
    Error::TooLarge(format!(
        "the steps are shown for up to {most} pairs and {most} classes of symbols"
    ))
}

/// Two things that read a word in step. Side 0 is the left.
trait Sides {
    type State: Clone + Eq + Hash;

    fn after(&mut self, side: usize, state: &Self::State, letter: u32) -> Result<Self::State>;
    fn accepts(&mut self, side: usize, state: &Self::State) -> Result<bool>;
    fn name(&self, side: usize, state: &Self::State) -> Result<String>;

    fn row(&mut self, heading: String, pair: &[Self::State; 2]) -> Result<Vec<String>> {
        let mut row = vec![heading];
        for (side, state) in pair.iter().enumerate() {
            let mark = if self.accepts(side, state)? { " ✓" } else { "" };
            row.push(self.name(side, state)? + mark);
        }
        Ok(row)
    }
}

struct Machines<'a>(&'a [Nfa; 2]);

impl Sides for Machines<'_> {
    type State = Vec<u32>;

    fn after(&mut self, side: usize, states: &Vec<u32>, letter: u32) -> Result<Vec<u32>> {
        let nfa = &self.0[side];
        let targets = states.iter().flat_map(|&state| nfa.arcs_on(state, letter));
        Ok(Closer::new(nfa).closure(nfa, targets.collect()))
    }

    fn accepts(&mut self, side: usize, states: &Vec<u32>) -> Result<bool> {
        Ok(states.iter().any(|&state| self.0[side].is_final(state)))
    }

    fn name(&self, side: usize, states: &Vec<u32>) -> Result<String> {
        let nfa = &self.0[side];
        Ok(match states[..] {
            [only] if nfa.is_deterministic() => nfa.name(only).into(),
            _ => nfa.set_name(states.iter().copied()),
        })
    }
}

struct Expressions<'a> {
    all: Derivatives,
    alphabet: &'a Alphabet,
    spelling: Spelling,
}

impl Sides for Expressions<'_> {
    type State = u32;

    fn after(&mut self, _: usize, number: &u32, letter: u32) -> Result<u32> {
        self.all.after(*number, self.alphabet.example(letter))
    }

    fn accepts(&mut self, _: usize, number: &u32) -> Result<bool> {
        self.all.is_nullable(&self.all.get(*number).clone())
    }

    fn name(&self, _: usize, number: &u32) -> Result<String> {
        self.spelling.write(self.all.get(*number))
    }
}
