//! Holds a file that says `dfa` to its word.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::algebra::{CharSet, Words};
use crate::error::clipped;
use crate::machine::Builder;
use crate::text::{Source, first_few};
use crate::{Fsm, Machine, Result, StateId};

pub(super) const HELP: &str = "begin the file with `nfa` if this is meant";

/// The first cell that no DFA could have, its state, and what is wrong with that state.
fn first_fault(cells: &[(usize, usize, Words)]) -> Option<(usize, usize, String)> {
    let mut leaving = FxHashMap::<usize, CharSet>::default();
    let mut between = FxHashMap::<(usize, usize), CharSet>::default();
    for (cell, &(from, to, ref words)) in cells.iter().enumerate() {
        for pattern in words.patterns() {
            let letters = match pattern {
                [] => return Some((cell, from, "has a move on the empty word".into())),
                [letters] => letters,
                _ => return Some((cell, from, "reads several symbols in one move".into())),
            };
            let (all, same) =
                (leaving.entry(from).or_default(), between.entry((from, to)).or_default());
            if let Some(c) = letters.intersection(all).difference(same).first() {
                return Some((cell, from, format!("has two moves on {c:?}")));
            }
            (*all, *same) = (all.union(letters), same.union(letters));
        }
    }
    None
}

/// The machine, if it is deterministic. `place` tells where each of the builder's cells was written.
pub(super) fn finish(
    builder: Builder<Words, Fsm>,
    source: Source,
    place: impl Fn(usize) -> Range<usize>,
) -> Result<Machine<Words>> {
    let fault = first_fault(&builder.cells);
    let machine = builder.finish();
    let name = |state| clipped(machine.state_name(state), 40);
    if let Some((cell, state, cause)) = fault {
        let message =
            format!("this is not a DFA: the state `{}` {cause}", name(StateId::new(state)));
        return Err(source.error(place(cell), message, HELP));
    }
    let starts: Vec<_> = machine.states().filter(|&state| machine.is_initial(state)).collect();
    if starts.len() != 1 {
        let names = first_few(starts.into_iter().map(name)).unwrap_or("none".into());
        return Err(source.refuse(format!("a DFA has one start state, but this has {names}"), HELP));
    }
    Ok(machine)
}
