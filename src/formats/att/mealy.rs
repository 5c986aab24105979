//! A transducer as a Mealy machine. A Mealy machine can stop in each of its states, so these are the
//! final ones, and each path from one to the next is a move.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lines::Listing;
use super::name;
use super::symbols::Spelling;
use crate::transducer::TransducerParts;
use crate::{Result, Transducer, limits};

const HELP: &str =
    "a Mealy machine can stop in any state; list each as final, on a line of its own";

pub(super) fn read<'a>(listing: &Listing<'a>, spelling: Spelling<'a>) -> Result<Transducer> {
    let source = spelling.source;
    if let Some(line) = listing.first_weighted() {
        let help = "a machine has either outputs or weights";
        return Err(source.error(source.span(line), "this transducer has weights", help));
    }
    let mut parts = TransducerParts::new("transducer", false);
    let finals = || listing.finals.iter().map(|line| line.state);
    let numbers: FxHashMap<_, _> = finals().map(|s| (s, parts.states.intern(&name(s)))).collect();
    let Some(&start) = numbers.get(&listing.start) else {
        let message = "this transducer is no Mealy machine: its start state is not final";
        return Err(source.refuse(message, HELP));
    };
    parts.states.start_at(start);
    let leaving = listing.arcs.iter().into_group_map_by(|arc| arc.from);
    let arcs = |state| leaving.get(&state).map_or(&[][..], Vec::as_slice).iter();
    let mut room = 2 * limits::WRITTEN_LETTERS;
    for from in finals() {
        let (mut read, mut write) = (String::new(), String::new());
        // The path so far: each state, the arcs left to try there, and the lengths of both words.
        let mut path = indexmap::IndexMap::from([(from, (arcs(from), 0, 0))]);
        while let Some((_, (untried, read_length, write_length))) = path.last_mut() {
            let Some(arc) = untried.next() else {
                path.pop();
                continue;
            };
            read.replace_range(*read_length.., &spelling.word(arc.input)?);
            write.replace_range(*write_length.., &spelling.word(arc.output)?);
            let mut cost = 1;
            if let Some(&to) = numbers.get(&arc.to) {
                cost += read.len() + write.len();
                parts.add_move(numbers[&from], &read, &write, to);
            } else if path.insert(arc.to, (arcs(arc.to), read.len(), write.len())).is_some() {
                let message = "this transducer is no Mealy machine: this cycle has no final state";
                return Err(source.error(source.span(arc.text), message, HELP));
            }
            let too_many = || source.too_many_letters(source.span(arc.text));
            room = room.checked_sub(cost).ok_or_else(too_many)?;
        }
    }
    Ok(parts.build())
}
