//! Lists the words of a language in order, without determinizing.

use itertools::Itertools;

use super::Fsm;
use super::nfa::{EMPTY, Nfa};
use super::subsets::Closer;
use crate::algebra::chars::after;
use crate::{Budget, Result};

impl Fsm {
    /// The first `limit` accepted words: shortest first, and then by code point.
    ///
    /// # Errors
    ///
    /// When the words, or the tables that find them, need more memory than the budget allows.
    pub fn words(&self, limit: usize, budget: Budget) -> Result<Vec<String>> {
        let nfa = self.nfa.trimmed();
        let reversed = nfa.reversed();
        let mut closer = Closer::new(&nfa);
        let start = closer.closure(&nfa, nfa.starts.clone());
        let mut lister = Lister { nfa: &nfa, closer, layers: vec![], words: vec![], bytes: 0 };
        let mut layer = reversed.starts.clone();
        while !layer.is_empty() && lister.words.len() < limit {
            let closed = lister.closer.closure(&reversed, layer);
            let arcs = closed.iter().flat_map(|&state| reversed.arcs(state));
            layer = arcs.filter(|arc| arc.letter != EMPTY).map(|arc| arc.to).collect();
            lister.bytes += 24 + 4 * closed.len();
            lister.layers.push(closed);
            budget.check_size(0, lister.bytes)?;
            lister.list(&start, limit, budget)?;
        }
        Ok(lister.words)
    }
}

struct Lister<'a> {
    nfa: &'a Nfa,
    closer: Closer,
    /// Layer n has the states from which some word of exactly n letters is accepted.
    layers: Vec<Vec<u32>>,
    words: Vec<String>,
    bytes: usize,
}

impl Lister<'_> {
    /// Adds the words as long as the last layer. The layers keep the search from any dead end.
    fn list(&mut self, start: &[u32], limit: usize, budget: Budget) -> Result<()> {
        let length = self.layers.len() - 1;
        if !self.layers[length].iter().any(|state| start.binary_search(state).is_ok()) {
            return Ok(());
        }
        // For each prefix of the word, its states and the least character not yet tried after it.
        let (mut word, mut path) = (String::new(), vec![(start.to_vec(), Some('\0'))]);
        while !path.is_empty() && self.words.len() < limit {
            let left = length + 1 - path.len();
            let last = path.len() - 1;
            let (states, least) = &mut path[last];
            if left == 0 {
                self.bytes += 24 + word.len();
                budget.check_size(0, self.bytes)?;
                self.words.push(word.clone());
            } else if let Some((c, next)) =
                least.and_then(|least| self.step(states, least, left - 1))
            {
                *least = after(c);
                word.push(c);
                path.push((next, Some('\0')));
                continue;
            }
            path.pop();
            word.pop();
        }
        Ok(())
    }

    /// The first character from `least` on that leads from `states` into a layer, and where to.
    fn step(&mut self, states: &[u32], least: char, layer: usize) -> Option<(char, Vec<u32>)> {
        let arcs = states.iter().flat_map(|&state| self.nfa.arcs(state));
        let useful = arcs
            .filter(|arc| arc.letter != EMPTY && self.layers[layer].binary_search(&arc.to).is_ok());
        let firsts = useful.filter_map(|arc| {
            Some((self.nfa.alphabet.class(arc.letter).first_from(least)?, arc.to))
        });
        let (chars, targets): (Vec<_>, _) =
            firsts.min_set_by_key(|first| first.0).into_iter().unzip();
        Some((*chars.first()?, self.closer.closure(self.nfa, targets)))
    }
}
