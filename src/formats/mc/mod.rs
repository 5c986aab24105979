//! Our own format. `docs/language.md` describes it.

mod fsm;
mod turing;
pub(super) mod write;

use std::path::Path;

use super::context::Context;
use crate::algebra::Semiring;
use crate::machine::Builder;
use crate::text::{Cursor, Source, is_name_char};
use crate::{AnyMachine, Result, limits};

const HEADER_HELP: &str = "a machine's file begins with `fsm NAME`, `tm NAME` or `code NAME(…)`";

pub(super) fn recognises(source: Source) -> bool {
    let word = Cursor::new(source, 0..source.text.len()).peek_word();
    ["fsm", "tm", "code"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
}

pub(super) fn read(
    source: Source,
    folder: Option<&Path>,
    context: &mut Context,
) -> Result<AnyMachine> {
    let mut items = source.items();
    let Some(mut header) = items.next() else {
        return Err(source.error(0..0, "the file is empty", HEADER_HELP));
    };
    if header.eat_keyword("fsm") {
        Ok(fsm::read(&machine_name(header)?, items, folder, context)?.into())
    } else if header.eat_keyword("tm") {
        source.at_most(limits::TURING_BYTES, "a Turing machine")?;
        Ok(turing::read(&machine_name(header)?, items)?.into())
    } else if header.eat_keyword("code") {
        source.at_most(limits::CODE_BYTES, "a program")?;
        let (program, warnings) = crate::program::parse::read(header, items)?;
        warnings.into_iter().for_each(|warning| context.warn(|| warning));
        Ok(program.into())
    } else {
        let help =
            format!("{HEADER_HELP}; JFLAP, Morphett, turingmachine.io and Mata files are read too");
        Err(header.expected("`fsm`, `tm` or `code`", &help))
    }
}

fn machine_name(mut header: Cursor) -> Result<String> {
    let name = match header.string()? {
        Some(name) => name,
        None if header.peek_word().is_empty() => {
            return Err(header.expected("the machine's name", HEADER_HELP));
        }
        None => {
            let rest = header.rest();
            let end = rest.find(|c| !is_name_char(c) && c != '-' && c != '.');
            header.take(end.unwrap_or(rest.len())).into()
        }
    };
    header.finish("a name with spaces in it needs double quotes")?;
    Ok(name)
}

/// Reads `start`, `final` or `states`, if the item is one of them.
fn state_list<T: Semiring, M>(item: &mut Cursor, builder: &mut Builder<T, M>) -> Result<bool> {
    if item.eat_keyword("start") {
        builder.add_starts(item.states()?);
    } else if item.eat_keyword("final") {
        builder.add_finals(item.states()?);
    } else if item.eat_keyword("states") {
        item.states()?.iter().for_each(|state| _ = builder.intern(state));
    } else {
        return Ok(false);
    }
    Ok(true)
}
