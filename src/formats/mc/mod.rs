//! Our own format. `docs/language.md` describes it.

pub(super) mod draft;
mod fsm;
mod legend;
mod outline;
mod pda;
pub(super) mod placement;
mod rules;
mod transducer;
mod turing;
mod weighted;
pub(super) mod write;

use std::path::Path;

pub(super) use rules::cell_rules;

use super::context::Context;
use crate::algebra::Semiring;
use crate::machine::Builder;
use crate::text::{Cursor, Source, is_name_char};
use crate::{AnyMachine, Result, limits};

const HEADER_HELP: &str = "a machine's file begins with `fsm NAME`, `pda NAME`, `grammar NAME`, \
                           `mealy NAME`, `moore NAME`, `tm NAME`, `weighted NAME over SEMIRING` \
                           or `code NAME(…)`";

/// Whether the first word, after any comments, is one of `keywords`.
pub(super) fn begins_with(source: Source, keywords: &[&str]) -> bool {
    let mut cursor = Cursor::new(source, 0..source.text.len());
    while cursor.peek() == Some('#') {
        cursor.take(cursor.rest().lines().next().map_or(1, str::len));
    }
    keywords.iter().any(|keyword| cursor.eat_keyword(keyword))
}

pub(super) fn recognises(source: Source) -> bool {
    // `DFA` may also begin the title of a table or a tuple, where no line is a cell or a directive.
    let is_ours = |mut item: Cursor| {
        let is_list =
            ["start", "initial", "final", "accept"].iter().any(|word| item.eat_keyword(word));
        let ends = item.rest().split_once(':').map(|(ends, _)| ends);
        is_list || ends.is_some_and(|ends| ends.contains("->") || ends.contains('→'))
    };
    let has_name_alone =
        |header: Cursor| {
            header.rest().split("//").next().is_some_and(|line| {
                line.split_whitespace().count() <= 2 || line.contains(['"', '“'])
            })
        };
    begins_with(source, &["fsm", "pda", "mealy", "moore", "tm", "weighted", "code"])
        || begins_with(source, &["dfa", "nfa"])
            && source.items().next().is_some_and(has_name_alone)
            && source.items().skip(1).any(is_ours)
}

pub(super) fn read(
    source: Source,
    folder: Option<&Path>,
    context: &mut Context,
) -> Result<AnyMachine> {
    let mut items = source.items();
    let Some(header) = items.next() else {
        return Err(source.error(0..0, "the file is empty", HEADER_HELP));
    };
    // No kind's reader sees the `at` lines.
    let mut at_lines = Vec::new();
    let items = items.filter(|&item| {
        let is_at_line = placement::is_at_line(item);
        at_lines.extend(is_at_line.then_some(item));
        !is_at_line
    });
    let mut machine = read_kind(header, items, folder, context)?;
    placement::read(&at_lines, &mut machine, context)?;
    Ok(machine)
}

fn read_kind<'a>(
    mut header: Cursor<'a>,
    items: impl Iterator<Item = Cursor<'a>>,
    folder: Option<&Path>,
    context: &mut Context,
) -> Result<AnyMachine> {
    let source = header.source;
    let is_dfa = header.eat_keyword("dfa");
    if is_dfa || header.eat_keyword("nfa") || header.eat_keyword("fsm") {
        Ok(fsm::read(&machine_name(header)?, is_dfa, source, items, folder, context)?.into())
    } else if header.eat_keyword("pda") {
        source.at_most(limits::TURING_BYTES, "a pushdown automaton")?;
        Ok(pda::read(&machine_name(header)?, source, items, context)?.into())
    } else if let is_moore = header.eat_keyword("moore")
        && (is_moore || header.eat_keyword("mealy"))
    {
        source.at_most(limits::TURING_BYTES, "a Mealy or Moore machine")?;
        Ok(transducer::read(&machine_name(header)?, is_moore, items)?.into())
    } else if header.eat_keyword("tm") {
        source.at_most(limits::TURING_BYTES, "a Turing machine")?;
        Ok(turing::read(&machine_name(header)?, source, items, context)?.into())
    } else if header.eat_keyword("weighted") {
        Ok(weighted::read(header, items)?.into())
    } else if header.eat_keyword("code") {
        source.at_most(limits::CODE_BYTES, "a program")?;
        let (program, warnings) = crate::program::parse::read(header, items)?;
        warnings.into_iter().for_each(|warning| context.warn(|| warning));
        Ok(program.into())
    } else {
        let help = format!(
            "{HEADER_HELP}; bare rules, transition tables, five-tuples, DOT, and JFLAP, Morphett, turingmachine.io, Mata and AT&T files are read too"
        );
        Err(header.expected("a kind of machine, such as `fsm`", &help))
    }
}

fn machine_name(mut header: Cursor) -> Result<String> {
    let name = leading_name(&mut header)?;
    header.finish("a name with spaces in it needs double quotes")?;
    Ok(name)
}

fn leading_name(header: &mut Cursor) -> Result<String> {
    Ok(match header.string()? {
        Some(name) => name,
        None if header.peek_word().is_empty() => {
            return Err(header.expected("the machine's name", HEADER_HELP));
        }
        None => {
            let rest = header.rest();
            let end = rest.find(|c| !is_name_char(c) && c != '-' && c != '.');
            header.take(end.unwrap_or(rest.len())).into()
        }
    })
}

/// Reads `start`, `final` or `states`, or another word for one, if the item is one of them.
fn state_list<T: Semiring, M>(item: &mut Cursor, builder: &mut Builder<T, M>) -> Result<bool> {
    if item.eat_keyword("start") || item.eat_keyword("initial") {
        builder.add_starts(item.states()?);
    } else if item.eat_keyword("final") || item.eat_keyword("accept") {
        builder.add_finals(item.states()?);
    } else if item.eat_keyword("states") {
        item.states()?.iter().for_each(|state| _ = builder.intern(state));
    } else {
        return Ok(false);
    }
    Ok(true)
}
