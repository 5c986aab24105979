//! What a machine's characters stand for, where its file's symbols are not characters.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::vectors;
use crate::algebra::CharSet;
use crate::{Error, Result, limits};

/// Names borrow characters from the two planes for private use. The very last is left alone, since
/// the class that has it means "any other symbol".
const STAND_INS: std::ops::Range<char> = '\u{f0000}'..char::MAX;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Legend {
    /// Each is itself.
    #[default]
    Characters,
    /// A name is a spelling of its character, as `0097` is, or else has it only as a stand-in. A
    /// character with no name goes by its code point.
    Names(Arc<BTreeMap<char, String>>),
    /// Each is a value of all these variables.
    Bits(Arc<[String]>),
}

/// The character that a symbol is in any file: a numeral's code point, or its only character.
pub(crate) fn own_character(symbol: &str) -> Option<char> {
    match symbol.bytes().all(|byte| byte.is_ascii_digit()) {
        true => symbol.parse().ok().and_then(char::from_u32),
        false => symbol.parse().ok(),
    }
}

/// Each once, with `a9` before `a10`.
fn in_order<'a>(names: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    names.sorted_by_key(|&name| (name.len(), name)).dedup()
}

impl Legend {
    /// Gives each name a character. No stand-in is one of `taken`.
    pub fn of_names<'a>(names: impl Iterator<Item = &'a str>, taken: &CharSet) -> Result<Self> {
        let names = in_order(names).collect_vec();
        let taken = taken.union(&names.iter().filter_map(|name| own_character(name)).collect());
        let mut free = STAND_INS.filter(|&c| !taken.contains(c));
        let mut table = BTreeMap::new();
        for name in names {
            let c = own_character(name).or_else(|| free.next()).ok_or_else(|| {
                let most = STAND_INS.count();
                Error::TooLarge(format!("the symbols pass the limit of {most} names"))
            })?;
            table.entry(c).or_insert_with(|| name.into());
        }
        Ok(Self::Names(table.into()))
    }

    pub fn of_variables<'a>(names: impl Iterator<Item = &'a str>) -> Result<Self> {
        let variables: Arc<[String]> = in_order(names).map(String::from).collect();
        if variables.len() > limits::BIT_VARIABLES {
            return Err(Error::TooLarge(format!(
                "{} variables pass the limit of {}",
                variables.len(),
                limits::BIT_VARIABLES
            )));
        }
        Ok(Self::Bits(variables))
    }

    pub fn names(&self) -> impl Iterator<Item = (char, &str)> {
        let table = if let Self::Names(table) = self { Some(&**table) } else { None };
        table.into_iter().flatten().map(|(&c, name)| (c, name.as_str()))
    }

    pub fn variables(&self) -> Option<&[String]> {
        if let Self::Bits(variables) = self { Some(variables) } else { None }
    }

    fn stand_ins(&self) -> impl Iterator<Item = (char, &str)> {
        self.names().filter(|&(c, name)| own_character(name) != Some(c))
    }

    /// Whether some character would mean something else without it.
    pub fn is_needed(&self) -> bool {
        self.variables().is_some() || self.stand_ins().next().is_some()
    }

    /// For an alphabet that has grown. Among other characters, a vector is only its character.
    pub fn over(&self, classes: &[CharSet]) -> Self {
        let fits = |variables: &[String]| {
            CharSet::union_of(classes).difference(&vectors::all(variables.len())).is_empty()
        };
        if self.variables().is_none_or(fits) { self.clone() } else { Self::Characters }
    }

    /// One legend for two machines, given the legend and the classes of each.
    pub(super) fn joint(sides: [(&Self, &[CharSet]); 2]) -> Result<Self> {
        match sides.map(|(legend, _)| legend) {
            [Self::Bits(left), Self::Bits(right)] => {
                Self::of_variables(left.iter().chain(right.iter()).map(String::as_str))
            }
            [Self::Bits(_), Self::Names(_)] | [Self::Names(_), Self::Bits(_)] => Err(Error::Invalid(
                "one machine reads values of variables and the other named symbols, so they have \
                 no symbol in common; write both in one form"
                    .into(),
            )),
            [bits @ Self::Bits(_), _] | [_, bits @ Self::Bits(_)] => Ok(bits.clone()),
            [left, right] => {
                let mentioned = sides.map(|(legend, classes)| {
                    let listed = classes.iter().filter(|class| !class.contains(char::MAX));
                    let stand_ins = legend.stand_ins().map(|(c, _)| c).collect();
                    CharSet::union_of(listed).difference(&stand_ins)
                });
                let names = left.names().chain(right.names()).map(|(_, name)| name);
                Self::of_names(names, &CharSet::union_of(&mentioned))
            }
        }
    }

    /// What `classes` of this legend come to in a `joint` one, or `None` if they stay as they are.
    pub(super) fn translate(&self, classes: &[CharSet], joint: &Self) -> Option<Vec<CharSet>> {
        if let (Self::Bits(own), Self::Bits(more)) = (self, joint) {
            return (own != more).then(|| vectors::widened(classes, own, more));
        }
        let places: BTreeMap<_, _> = joint.stand_ins().map(|(c, name)| (name, c)).collect();
        let moves: BTreeMap<_, _> = self.stand_ins().map(|(c, name)| (c, places[name])).collect();
        if moves.iter().all(|(old, new)| old == new) {
            return None;
        }
        let (old, new): (CharSet, CharSet) =
            (moves.keys().copied().collect(), moves.values().copied().collect());
        let not_old = old.complement();
        let translated = |class: &CharSet| {
            let ranges = class.ranges().iter();
            let moved: CharSet =
                ranges.flat_map(|&(low, high)| moves.range(low..=high)).map(|(_, &c)| c).collect();
            match class.contains(char::MAX) {
                true => class.union(&old).difference(&new).union(&moved),
                false if class.len() == moved.len() => moved,
                false => class.intersection(&not_old).union(&moved),
            }
        };
        Some(classes.iter().map(translated).collect())
    }

    /// One symbol, as a Mata file has it.
    pub fn spell(&self, c: char) -> String {
        let is_special = |c: char| c <= ' ' || c.is_whitespace() || "\"()#%@\\|&!".contains(c);
        match self {
            Self::Bits(variables) => vectors::spell(c, variables),
            Self::Names(table) if let Some(name) = table.get(&c) => {
                match name.is_empty() || name.contains(is_special) {
                    true => format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\"")),
                    false => name.clone(),
                }
            }
            _ => u32::from(c).to_string(),
        }
    }

    /// The inverse of [`spell`](Self::spell).
    pub(super) fn read(&self, symbol: &str) -> Option<char> {
        match self {
            Self::Bits(variables) => vectors::read(symbol, variables),
            _ => own_character(symbol).or_else(|| {
                let is_it = |&(c, name): &(char, &str)| name == symbol || self.spell(c) == symbol;
                self.names().find(is_it).map(|(c, _)| c)
            }),
        }
    }
}
