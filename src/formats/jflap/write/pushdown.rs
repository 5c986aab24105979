//! A pushdown automaton as JFLAP's transitions, whose stack starts as `Z`.

use std::sync::Arc;

use itertools::{Itertools, chain};

use super::{File, refuse, text};
use crate::formats::Written;
use crate::text::first_few;
use crate::{Pda, Result};

pub fn pda(pda: &Pda) -> Result<Written> {
    let (machine, symbols, letters) = (pda.machine(), pda.stack_symbols(), letters(pda)?);
    let mut file = File {
        names: machine.written_states().map(|state| machine.state_name(state).into()).collect(),
        finals: machine.written_states().map(|state| machine.is_final(state)).collect(),
        ..File::default()
    };
    let starts = pda.starts().map(|state| state.index()).collect_vec();
    let must_pop_z = pda.bottom().is_none() && pda.accepts_by_empty_stack();
    if let ([only], false) = (&starts[..], must_pop_z) {
        file.start = *only;
    } else {
        file.start = file.add_state("S");
        let pop = if must_pop_z { "Z" } else { "" };
        for start in starts {
            file.add(file.start, start, format!("<read/><pop>{pop}</pop><push/>"))?;
        }
    }
    let spelt = |string: &[Arc<str>]| {
        let numbers = string.iter().filter_map(|symbol| symbols.get_index_of(symbol));
        text(&String::from_iter(numbers.map(|number| letters[number])))
    };
    for (from, step, to) in pda.moves() {
        let (read, pop, push) = (text(&step.read)?, spelt(&step.pop)?, spelt(&step.push)?);
        let elements = format!("<read>{read}</read><pop>{pop}</pop><push>{push}</push>");
        file.add(from.index(), to.index(), elements)?;
    }
    let renamed = symbols.iter().zip(&letters).filter(|(name, c)| name.parse() != Ok(**c));
    let renamed = first_few(renamed.map(|(name, c)| format!("{name} is written {c}")));
    let mut warnings = Vec::from_iter(renamed.map(|renamed| {
        format!("JFLAP's stack holds single characters and starts as Z, so {renamed}")
    }));
    if pda.accepts_by_empty_stack() {
        file.set("empty-stack", [1]);
        warnings.push("JFLAP asks how to accept at each run; choose Empty Stack".into());
    }
    Ok(Written { text: file.finish("<type>pda</type>", &machine.placement)?, warnings })
}

/// A character for each stack symbol. Only the bottom has `Z`.
fn letters(pda: &Pda) -> Result<Vec<char>> {
    let symbols = pda.stack_symbols();
    let is_free = |&c: &char| !symbols.contains(c.to_string().as_str());
    let mut free = chain!('A'..='Y', 'a'..='z', '\u{4e00}'..='\u{9fff}').filter(is_free);
    let letter = |name: &Arc<str>| match name.parse() {
        _ if pda.bottom() == Some(name) => Ok('Z'),
        Ok(c) if c != 'Z' => Ok(c),
        _ => free.next().ok_or_else(|| refuse("it has too many stack symbols")),
    };
    symbols.iter().map(letter).collect()
}
