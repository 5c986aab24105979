//! Minimization by Moore's rounds.

use itertools::Itertools;

use super::{Working, within_limit};
use crate::fsm::nfa::{Names, Nfa};
use crate::{Fsm, Result};

impl Working {
    /// The partition round by round, and a shortest word that splits each pair of states.
    pub fn minimize(fsm: &Fsm) -> Result<Self> {
        let mut working = Self::default();
        let mut dfa = working.as_dfa(&fsm.nfa)?;
        if !fsm.nfa.is_deterministic() {
            let short = |state| format!("d{state}");
            working.say(format!(
                "Call these {}.",
                dfa.states().map(|s| format!("{} = {}", short(s), dfa.name(s))).join(", ")
            ));
            dfa.names = Names::Listed(dfa.states().map(short).collect());
        }
        let complete = within_limit(|budget| Ok(dfa.completed(budget)?.into_owned()))?;
        let reachable = complete.reachable();
        let (states, lost): (Vec<_>, Vec<_>) =
            complete.states().partition(|&state| reachable[state as usize]);
        if let Some(lost) = Some(
            lost.iter().filter(|&&s| (s as usize) < dfa.len()).map(|&s| dfa.name(s)).join(", "),
        )
        .filter(|l| !l.is_empty())
        {
            working.say(format!("No word leads to {lost}: leave out what cannot be reached."));
        }
        if let Some(&dead) = states.last().filter(|&&state| state as usize == dfa.len()) {
            working.say(format!("Send each missing arc to a dead state, {}.", complete.name(dead)));
        }
        working.rounds(&complete, &states);
        working.machine(
            "Each block becomes one state. A dead block, from which nothing is accepted, is written ∅.",
            &dfa.minimize(true),
        )?;
        Ok(working)
    }

    fn rounds(&mut self, dfa: &Nfa, states: &[u32]) {
        // `words[p][q]` tells p from q, and is as long as the number of the round that found it.
        let apart = |p, q| (dfa.is_final(p) != dfa.is_final(q)).then(String::new);
        let mut words =
            dfa.states().map(|p| dfa.states().map(|q| apart(p, q)).collect_vec()).collect_vec();
        let mut rounds = Vec::new();
        loop {
            let block = |&p: &u32| {
                states
                    .iter()
                    .copied()
                    .filter(|&q| words[p as usize][q as usize].is_none())
                    .collect_vec()
            };
            let blocks = states
                .iter()
                .map(block)
                .unique()
                .map(|block| dfa.set_name(block.into_iter()))
                .join(" ");
            rounds.push(vec![rounds.len().to_string(), blocks]);
            let open = itertools::iproduct!(states, states)
                .filter(|&(&p, &q)| words[p as usize][q as usize].is_none());
            let split = open.filter_map(|(&p, &q)| {
                let word = dfa.arcs(p).iter().zip(dfa.arcs(q)).find_map(|(a, b)| {
                    let rest = words[a.to as usize][b.to as usize].as_ref()?;
                    Some(format!("{}{rest}", dfa.alphabet.example(a.letter)))
                });
                Some((p as usize, q as usize, word?))
            });
            let split = split.collect_vec();
            if split.is_empty() {
                break;
            }
            split.into_iter().for_each(|(p, q, word)| words[p][q] = Some(word));
        }
        self.say(
            "Round 0 parts the final states from the others. Each later round splits the states \
             of a block that some symbol sends to different blocks, until no block splits.",
        );
        self.list(["round".into(), "blocks".into()], rounds);
        if let [earlier @ .., _] = states
            && !earlier.is_empty()
        {
            self.say("A shortest word that splits each pair is accepted from one state and not the other. = means that there is none.");
            let row = |at: usize| {
                let word = |&q: &u32| match words[states[at] as usize][q as usize].as_deref() {
                    None => "=".into(),
                    Some("") => "ε".into(),
                    Some(word @ ("=" | "ε")) => format!("\"{word}\""),
                    Some(word) => word.to_owned(),
                };
                [dfa.name(states[at]).into()]
                    .into_iter()
                    .chain(states[..at].iter().map(word))
                    .collect()
            };
            let headings = [String::new()]
                .into_iter()
                .chain(earlier.iter().map(|&state| dfa.name(state).into()));
            self.list(headings, (1..states.len()).map(row));
        }
    }
}
