//! Which symbol is the blank, where a Turing machine in a book's notation does not say.

use itertools::Itertools;

use super::context::Context;
use crate::algebra::CharSet;
use crate::text::Source;
use crate::turing::{Rule, TuringBuilder};
use crate::{Diagnostic, Result};

const SIGNS: &str = "_⊔␣□☐◻▢⎵";

/// The symbols that the rules name.
pub(super) fn mentioned(builder: &TuringBuilder) -> CharSet {
    builder.cells.cells.iter().flat_map(|cell| cell.2.atoms()).flat_map(Rule::mentioned).collect()
}

/// The blank among a machine's `symbols`. It is none of its `inputs`, and `fix` tells how to name it.
pub(super) fn among(
    symbols: &CharSet,
    inputs: Option<&CharSet>,
    source: Source,
    fix: &str,
    context: &mut Context,
) -> Result<char> {
    let spare = inputs.map_or(symbols.clone(), |inputs| symbols.difference(inputs));
    let (blank, doubt) = match SIGNS.chars().filter(|&c| spare.contains(c)).collect_vec()[..] {
        [only] => return Ok(only),
        [first, second, ..] => {
            let message = format!("the blank could be `{first}` or `{second}`");
            return Err(source.refuse(message, &format!("spell it one way, or {fix}")));
        }
        [] if spare.contains('B') && inputs.is_some() => return Ok('B'),
        [] if spare.contains('B') => {
            ('B', "`B` is taken for the blank, and not for a letter".into())
        }
        [] => match spare.single().filter(|_| inputs.is_some()) {
            Some(c) => (c, format!("`{c}` is taken for the blank, since it is not in Σ")),
            None => ('_', "no symbol looks like a blank, so no rule names an empty square".into()),
        },
    };
    let advice = format!("{fix} to leave no doubt");
    context.warn(|| Diagnostic::new(source.name, doubt).advise(advice));
    Ok(blank)
}
