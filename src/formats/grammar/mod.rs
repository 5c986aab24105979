//! Grammars as text. `docs/formats.md` describes them.
//!
//! The text is cut into [`lines`] of [`tokens`]. Only when all heads are known can [`names`] say
//! which symbols a word such as `aSb` holds, and [`doubts`] what else its author may have meant.

mod declarations;
mod doubts;
mod lines;
mod names;
mod recognition;
mod symbols;
mod tex;
mod tokens;
mod write;

pub(super) use lines::has_header;
pub(super) use recognition::recognises;
pub(super) use write::write;

use super::context::Context;
use crate::text::Source;
use crate::{Diagnostic, Grammar, Result, limits};

/// What is said of a left side that is more than one variable.
pub(super) const NOT_CONTEXT_FREE: &str = "this grammar is not context-free";

pub(super) fn read(source: Source, context: &mut Context) -> Result<Grammar> {
    source.at_most(limits::GRAMMAR_BYTES, "a grammar")?;
    let (grammar, warnings) = with_warnings(source)?;
    warnings.into_iter().for_each(|warning| context.warn(|| warning));
    Ok(grammar)
}

fn with_warnings(source: Source) -> Result<(Grammar, Vec<Diagnostic>)> {
    let text = tex::printed(source.text);
    let source = Source { text: &text, ..source };
    let mut report = doubts::Report::new(source);
    let listing = lines::Listing::read(&mut report)?;
    let grammar = symbols::grammar(&listing, &mut report)?;
    Ok((grammar, report.warnings))
}
