//! AT&T text, as OpenFst, foma and HFST write it. Its arcs tell what kind of machine it is.

mod lines;
mod mealy;
mod symbols;
pub(super) mod write;

use lines::{Listing, is_arc, is_final, lines};
use symbols::{EMPTY, OTHER, Spelling};

use super::context::Context;
use crate::algebra::{CharSet, Weight, Weighting, Words};
use crate::text::Source;
use crate::{AnyMachine, Diagnostic, Fsm, Result, Weighted};

const HELP: &str = "in AT&T text an arc is `FROM TO INPUT OUTPUT` and a final state is its number; \
                    either may end in a weight";

/// Whether the text is in this format, perhaps with faults. Tables and Morphett's rules can look
/// like arcs, but have no line for a final state.
pub(super) fn recognises(text: &str) -> bool {
    let lines = lines(text);
    lines.clone().next().is_some_and(is_arc)
        && (text.contains(EMPTY) || lines.clone().any(is_final))
        && 2 * lines.clone().filter(|line| is_arc(line) || is_final(line)).count() > lines.count()
}

/// Whether it can be taken for this format, where no other has read it.
pub(super) fn could_read(text: &str) -> bool {
    lines(text).next().is_some() && lines(text).all(|line| is_arc(line) || is_final(line))
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<AnyMachine> {
    let listing = Listing::read(source, context)?;
    if listing.start != 0 && listing.states().next() == Some(0) {
        context.warn(|| {
            let message = format!("the start is {}, the state of the first line", listing.start);
            Diagnostic::new(source.name, message)
                .advise("so it is to OpenFst; foma and HFST start in 0")
        });
    }
    let spelling = Spelling::of(source, &listing, context);
    let word = |symbol| spelling.word(symbol).ok();
    let mut differing = listing.arcs.iter().filter(|arc| arc.input != arc.output);
    if differing.any(|arc| word(arc.input).is_none_or(|input| Some(input) != word(arc.output))) {
        Ok(mealy::read(&listing, spelling)?.into())
    } else if listing.first_weighted().is_some() {
        Ok(weighted(listing, spelling)?.into())
    } else {
        Ok(automaton(&listing, spelling)?.into())
    }
}

fn name(state: u32) -> String {
    format!("q{state}")
}

fn automaton<'a>(listing: &Listing<'a>, spelling: Spelling<'a>) -> Result<Fsm> {
    let mut builder = Fsm::builder("automaton");
    listing.states().for_each(|state| _ = builder.intern(&name(state)));
    builder.add_starts([name(listing.start)]);
    builder.add_finals(listing.finals.iter().map(|line| name(line.state)));
    let mut named = std::collections::BTreeSet::new();
    for arc in listing.arcs.iter().filter(|arc| arc.input != OTHER) {
        let word = spelling.word(arc.input)?;
        named.extend(word.parse::<char>());
        builder.add_cell(&name(arc.from), &name(arc.to), Words::from(&*word));
    }
    let others = Words::from(named.into_iter().collect::<CharSet>().complement());
    for arc in listing.arcs.iter().filter(|arc| arc.input == OTHER) {
        builder.add_cell(&name(arc.from), &name(arc.to), others.clone());
    }
    Fsm::new(builder.finish())
}

fn weighted<'a>(listing: Listing<'a>, spelling: Spelling<'a>) -> Result<Weighted> {
    let mut builder = Weighted::builder("automaton", Weighting::Tropical);
    listing.states().for_each(|state| _ = builder.states.intern(&name(state)));
    builder = builder.start(&name(listing.start)).finals([]);
    let or_nought = |weight: Option<Weight>| weight.unwrap_or_else(|| 0.into());
    for arc in listing.arcs {
        let word = spelling.word(arc.input)?;
        builder.add_arc(&name(arc.from), &name(arc.to), &word, or_nought(arc.weight));
    }
    for line in listing.finals {
        builder = builder.final_weight(&name(line.state), or_nought(line.weight));
    }
    builder.build()
}
