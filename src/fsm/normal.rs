//! Normal forms that keep the author's states and their names.

use std::borrow::Cow;

use itertools::Itertools;

use super::Fsm;
use super::names::MOST_NAMED;
use super::nfa::{Arc, EMPTY, Names, Nfa};
use super::subsets::Closer;
use crate::machine::unused_name;
use crate::{Budget, Error, Machine, NormalForm, Result};

fn only_for_grammars() -> Error {
    Error::Invalid(
        "that form is for a grammar, which `convert --to grammar` makes; the forms of an automaton \
         are no-epsilon, trim and complete"
            .into(),
    )
}

impl Fsm {
    /// A machine of that form for the same language, whose states keep their names and positions.
    ///
    /// - Without empty words, a symbol leads from q wherever it did with any empty words before and
    ///   after it, and q is final if empty words led from it to a final state.
    /// - A trim machine for the empty language keeps one start state.
    /// - A machine is completed with a state called `dead`.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm, NormalForm};
    ///
    /// let fsm: Fsm = "fsm x\nstart p\nfinal q\np -> q: a\np -> trap: b".parse()?;
    /// assert_eq!(fsm.normalize(NormalForm::Trim, Budget::default())?.state_count(), 2);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For a form that only a grammar has, and when the budget runs out.
    pub fn normalize(&self, form: NormalForm, budget: Budget) -> Result<Self> {
        let nfa = match form {
            NormalForm::Trim => return Ok(self.trim(budget)?.placed_as(self)),
            NormalForm::NoEpsilon => self.nfa.closed_over_empty_words(budget)?,
            NormalForm::Complete => self.nfa.completed(budget)?.into_owned(),
            _ => return Err(only_for_grammars()),
        };
        let mut names = self.nfa.distinct_names();
        if nfa.len() > names.len() {
            names.push(unused_name("dead", names.len(), |name| {
                names.iter().any(|used| used == name)
            }));
        }
        Ok(Self::from_nfa(&self.name, Nfa { names: Names::Listed(names), ..nfa }).placed_as(self))
    }

    /// The minimal DFA in place of a small machine whose states nobody named, unless it is larger.
    /// An expression's own automaton has ε-moves that no solution sheet would.
    pub(crate) fn plainest(&self) -> Cow<'_, Self> {
        let nfa = &self.nfa;
        if nfa.names.are_numbers() && nfa.len() <= MOST_NAMED {
            let budget = Budget::default().with_states(4 * nfa.len() + 64);
            if let Ok(minimal) = nfa.as_dfa(budget).map(|dfa| dfa.minimize(false))
                && minimal.len() <= nfa.len()
            {
                return Cow::Owned(Self::from_nfa(&self.name, minimal));
            }
        }
        Cow::Borrowed(self)
    }

    /// Works on the cells, so that a label of several letters stays whole.
    fn trim(&self, budget: Budget) -> Result<Self> {
        let nfa = &self.nfa;
        let (reachable, live) = (nfa.reachable(), nfa.live());
        let is_useful = |state: usize| reachable[state] && live[state];
        let kept = (0..nfa.named()).filter(|&state| is_useful(state)).collect_vec();
        budget.check_size(kept.len(), 0)?;
        let name = |state: usize| nfa.name(state as u32).into_owned();
        let mut builder = Machine::builder(&self.name);
        let mut place = vec![0; nfa.named()];
        for &state in &kept {
            place[state] = builder.intern(&name(state));
        }
        let starts = nfa.starts.iter().map(|&state| state as usize);
        if kept.is_empty() {
            builder.add_starts(starts.take(1).map(name));
        } else {
            builder.add_starts(starts.filter(|&state| is_useful(state)).map(name));
        }
        builder.add_finals(kept.iter().copied().filter(|&state| nfa.finals[state]).map(name));
        builder.cells = self
            .written_cells()
            .filter(|(from, to, _)| is_useful(from.index()) && is_useful(to.index()))
            .map(|(from, to, cell)| (place[from.index()], place[to.index()], cell))
            .collect();
        Self::with_declared_alphabet(builder.build(), &self.alphabet())
    }
}

impl Nfa {
    /// Which states accept the empty word.
    pub(crate) fn finals_by_empty_words(&self) -> Vec<bool> {
        self.with_arcs(self.all_arcs().filter(|(_, arc)| arc.letter == EMPTY)).live()
    }

    fn closed_over_empty_words(&self, budget: Budget) -> Result<Self> {
        let (mut closer, mut arcs, mut steps) = (Closer::new(self), Vec::new(), 0);
        for from in self.states() {
            let before = closer.closure(self, vec![from]);
            let moves = before.iter().flat_map(|&state| self.arcs(state)).sorted().collect_vec();
            steps += moves.len() as u64;
            if steps > budget.steps {
                return Err(budget.out_of_steps().into());
            }
            for alike in moves.chunk_by(|a, b| a.letter == b.letter) {
                let letter = alike[0].letter;
                if letter != EMPTY {
                    let after = closer.closure(self, alike.iter().map(|arc| arc.to).collect());
                    arcs.extend(after.into_iter().map(|to| (from, Arc { letter, to })));
                }
                budget.check_size(self.len(), 20 * arcs.len())?;
            }
        }
        Ok(Self { finals: self.finals_by_empty_words(), ..self.with_arcs(arcs.iter().copied()) })
    }
}
