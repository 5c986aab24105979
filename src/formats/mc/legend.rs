//! The `bits` and `symbol` lines of an `fsm` file, which keep what a Mata file's symbols were.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::words::quoted;
use crate::fsm::legend::{Legend, own_character};
use crate::fsm::vectors;
use crate::text::{Cursor, Source, spell_name};
use crate::{Fsm, Result};

#[derive(Default)]
pub(super) struct LegendLines {
    bits: Option<Legend>,
    names: BTreeMap<char, String>,
    known: FxHashSet<String>,
}

impl LegendLines {
    /// Takes `item` if it is such a line.
    pub fn read(&mut self, item: &mut Cursor) -> Result<bool> {
        let start = item.next_at();
        if item.eat_keyword("bits") {
            let help = "one line lists the variables in rising order, as in `bits a1 a2 a10`";
            let names = item.states()?;
            let legend = Legend::of_variables(names.iter().map(String::as_str))
                .map_err(|error| item.error_from(start, error.to_string(), help))?;
            if legend.variables() != Some(&names[..]) || self.bits.replace(legend).is_some() {
                return Err(item.error_from(start, "the variables are not one rising list", help));
            }
        } else if item.eat_keyword("symbol") {
            let help = r#"a name gets its own character, as in `symbol "send" = "s"`"#;
            let name = item.string()?.ok_or_else(|| item.expected("a quoted name", help))?;
            item.expect("=", help)?;
            let letter = item.string()?.and_then(|text| text.parse::<char>().ok());
            let letter = letter.ok_or_else(|| item.expected("one quoted character", help))?;
            item.finish(help)?;
            if own_character(&name).is_some_and(|own| own != letter) || name.contains('\n') {
                return Err(item.error_from(
                    start,
                    "this name cannot stand for that character",
                    help,
                ));
            }
            if !self.known.insert(name.clone()) || self.names.insert(letter, name).is_some() {
                return Err(item.error_from(
                    start,
                    "this name or character is already taken",
                    help,
                ));
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    pub fn apply(self, fsm: Fsm, source: Source) -> Result<Fsm> {
        match self.bits {
            None if self.names.is_empty() => Ok(fsm),
            None => Ok(fsm.with_legend(Legend::Names(self.names.into()))),
            Some(bits) => {
                if !self.names.is_empty() || bits.over(&[fsm.alphabet()]) != bits {
                    let help = "with n variables, the symbols are the first 2ⁿ characters";
                    return Err(source.refuse("a symbol is no value of the `bits`", help));
                }
                let all = vectors::all(bits.variables().unwrap_or_default().len());
                Ok(fsm.widen(&all)?.with_legend(bits))
            }
        }
    }
}

pub(super) fn write(legend: &Legend) -> String {
    if let Some(variables) = legend.variables() {
        return format!(
            "bits{}\n",
            variables.iter().map(|v| format!(" {}", spell_name(v))).join("")
        );
    }
    let line =
        |(c, name): (char, &str)| format!("symbol {} = {}\n", quoted(name), quoted(&c.to_string()));
    legend.names().map(line).collect()
}
