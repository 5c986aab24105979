//! The Myhill–Nerode classes, which are the states of the minimal complete DFA.

use std::sync::Arc;

use super::Fsm;
use super::names::readable;
use super::nfa::Nfa;
use crate::{Budget, Result};

/// A class of the words that no suffix tells apart.
#[derive(Clone, Debug)]
pub struct NerodeClass {
    word: String,
    pub(crate) dfa: Arc<Nfa>,
    state: u32,
}

impl NerodeClass {
    /// A shortest word of the class.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// Whether its words are in the language.
    pub fn is_final(&self) -> bool {
        self.dfa.is_final(self.state)
    }

    /// A machine for all its words.
    pub fn words(&self) -> Fsm {
        let finals = self.dfa.states().map(|state| state == self.state).collect();
        Fsm::from_nfa("class", Nfa { finals, ..Nfa::clone(&self.dfa) })
    }

    /// A shortest suffix that puts the words of just one of the two classes into the language, or
    /// `None` if they are the same class.
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn suffix_against(&self, other: &Self, budget: Budget) -> Result<Option<String>> {
        let [ours, theirs] = [self, other].map(|Self { dfa, state, .. }| {
            let nfa = dfa.with_arcs(dfa.all_arcs());
            Fsm::from_nfa("rest", Nfa { starts: vec![*state], ..nfa })
        });
        Ok(ours.refute_equal(&theirs, budget)?.map(|witness| witness.word))
    }
}

impl Fsm {
    /// The Myhill–Nerode classes of the words over the [alphabet](Self::alphabet), in the order of
    /// their shortest words. Those that begin no accepted word are a class too.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm};
    ///
    /// let classes = Fsm::from_regex("[01]*01")?.classes(Budget::default())?;
    /// assert!(classes.iter().map(|class| class.word()).eq(["", "0", "01"]));
    /// assert_eq!(classes[0].suffix_against(&classes[1], Budget::default())?.unwrap(), "1");
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn classes(&self, budget: Budget) -> Result<Vec<NerodeClass>> {
        let dfa = Arc::new(self.minimal_complete(budget)?);
        let mut classes = vec![NerodeClass { word: String::new(), dfa: dfa.clone(), state: 0 }];
        let mut bytes = 0;
        for (from, arc) in dfa.all_arcs() {
            if arc.to as usize == classes.len() {
                let symbol = dfa.alphabet.example(arc.letter);
                let word = format!("{}{symbol}", classes[from as usize].word);
                bytes += word.len();
                classes.push(NerodeClass { word, dfa: dfa.clone(), state: arc.to });
                budget.check_size(classes.len(), bytes)?;
            }
        }
        Ok(classes)
    }

    /// Its states are in the order of their shortest words, so the start is 0.
    pub(crate) fn minimal_complete(&self, budget: Budget) -> Result<Nfa> {
        let minimal = self.minimize(budget)?.nfa;
        let dfa = minimal.completed(budget)?;
        let (order, mut place) = (dfa.breadth_first(), vec![0; dfa.len()]);
        (0..).zip(&order).for_each(|(new, &old)| place[old as usize] = new);
        let arcs = dfa.all_arcs().map(|(from, mut arc)| {
            arc.to = place[arc.to as usize];
            (place[from as usize], arc)
        });
        let finals = order.iter().map(|&state| dfa.is_final(state)).collect();
        let names = readable(order.len(), |state| dfa.name(order[state as usize]).into());
        Ok(Nfa { names, ..Nfa::new(dfa.alphabet.clone(), vec![0], finals, arcs) })
    }
}
