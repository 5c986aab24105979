//! Where a machine has a choice, and what is probably a slip in it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Pda;
use crate::machine::Doubt;
use crate::text::{first_few, visible};

impl Pda {
    /// Whether it has one start state, and no two moves ever apply at once.
    pub fn is_deterministic(&self) -> bool {
        self.choices().next().is_none()
    }

    /// One choice of each state that has any, in words.
    pub(super) fn choices(&self) -> impl Iterator<Item = String> {
        let name = |state| visible(self.machine.state_name(state));
        let starts = self.starts().nth(1).map(|_| "there are several start states".into());
        let columns = self.moves.chunk_by(|a, b| a.0 == b.0);
        starts.into_iter().chain(columns.filter_map(move |column| {
            let [a, b] = column.iter().array_combinations().find(|[a, b]| a.1.overlaps(&b.1))?;
            let (state, first, second) = (name(a.0), name(a.2), name(b.2));
            Some(format!(
                "state {state} has a choice of `{}` to {first} and `{}` to {second}",
                a.1, b.1
            ))
        }))
    }

    pub(super) fn slips(&self) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        if self.accepting_states().next().is_none() {
            doubts.push(Doubt::new(
                "there is no final state, so nothing is accepted by final state",
                "mark a state as final, say `accept by empty stack`, or run with --empty-stack",
            ));
        }
        let lost = self.machine.unreachable().map(|state| self.machine.state_name(state));
        doubts.extend(Doubt::unreachable(lost));
        if self.by_empty_stack && self.bottom.is_none() {
            doubts.push(Doubt::new(
                "the stack starts empty, so the empty word is accepted at once",
                "if that is not meant, name the first symbol on the stack, as in `bottom Z`",
            ));
        }
        let absent = self.never_on_the_stack();
        if let Some(symbols) = first_few(absent.iter().map(|name| format!("`{}`", visible(name)))) {
            doubts.push(Doubt::new(
                format!("a move pops {symbols}, which can never be on the stack"),
                match self.bottom {
                    _ if absent.contains(&"e") => "`e` is a symbol; for nothing, write ε, λ or eps",
                    Some(_) => "look at the spelling of the bottom symbol; JFLAP's is a capital Z",
                    None => {
                        "the stack starts empty, unless a line such as `bottom Z` says otherwise"
                    }
                },
            ));
        }
        doubts
    }

    /// Popped symbols that are pushed only by moves that cannot be taken, as Z is by `a, Z -> AZ`.
    fn never_on_the_stack(&self) -> Vec<&str> {
        let steps = self.moves().map(|(_, step, _)| step).collect_vec();
        let mut missing = steps.iter().map(|step| step.pop.len()).collect_vec();
        let mut waiting = FxHashMap::<&str, Vec<usize>>::default();
        for (index, step) in steps.iter().enumerate() {
            step.pop.iter().for_each(|symbol| waiting.entry(symbol).or_default().push(index));
        }
        let free = steps.iter().filter(|step| step.pop.is_empty());
        let mut pushed = free.flat_map(|step| &step.push).chain(&self.bottom).collect_vec();
        while let Some(symbol) = pushed.pop() {
            for index in waiting.remove(&**symbol).unwrap_or_default() {
                missing[index] -= 1;
                if missing[index] == 0 {
                    pushed.extend(&steps[index].push);
                }
            }
        }
        let symbols = self.stack_symbols().iter().map(|symbol| &**symbol);
        symbols.filter(|symbol| waiting.contains_key(symbol)).collect()
    }
}
