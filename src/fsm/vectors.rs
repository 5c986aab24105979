//! Values of Boolean variables as characters. Variable `i` is bit `i` of the character's place
//! among all characters, which is its code point up to the surrogates.

use itertools::Itertools;

use crate::algebra::CharSet;

const FIRST_SURROGATE: u32 = 0xd800;
const SURROGATES: u32 = 0x800;

fn character(vector: u32) -> char {
    let code = if vector < FIRST_SURROGATE { vector } else { vector + SURROGATES };
    char::from_u32(code).expect("the limit on variables leaves a character for each vector")
}

pub(crate) fn vector(c: char) -> u32 {
    if (c as u32) < FIRST_SURROGATE { c as u32 } else { c as u32 - SURROGATES }
}

/// Every value of so many variables.
pub(crate) fn all(variables: usize) -> CharSet {
    (character(0)..=character((1 << variables) - 1)).into()
}

/// Collects vectors, which must come in rising order.
#[derive(Clone, Default)]
pub(crate) struct VectorRuns(Vec<(u32, u32)>);

impl VectorRuns {
    pub fn push(&mut self, low: u32, high: u32) {
        match self.0.last_mut() {
            Some(last) if last.1 + 1 == low => last.1 = high,
            _ => self.0.push((low, high)),
        }
    }

    pub fn finish(self) -> CharSet {
        CharSet::from_ranges(self.0.iter().map(|&(low, high)| (character(low), character(high))))
    }
}

/// The same disjoint classes over `more` variables. The new ones may have any value.
pub(super) fn widened(classes: &[CharSet], own: &[String], more: &[String]) -> Vec<CharSet> {
    let mut class_of = vec![None; 1 << own.len()];
    for (number, class) in classes.iter().enumerate() {
        class.chars().for_each(|c| class_of[vector(c) as usize] = Some(number));
    }
    let places = own.iter().filter_map(|name| more.iter().position(|v| v == name)).collect_vec();
    let mut runs = vec![VectorRuns::default(); classes.len()];
    for wide in 0..1u32 << more.len() {
        let narrow = places.iter().rev().fold(0, |narrow, place| narrow << 1 | wide >> place & 1);
        if let Some(class) = class_of[narrow as usize] {
            runs[class].push(wide, wide);
        }
    }
    runs.into_iter().map(VectorRuns::finish).collect()
}

/// `(a1 & !a2)`.
pub(super) fn spell(c: char, variables: &[String]) -> String {
    let literal =
        |(bit, name)| format!("{}{name}", if vector(c) >> bit & 1 == 1 { "" } else { "!" });
    match variables {
        [] => r"(\true)".into(),
        _ => format!("({})", variables.iter().enumerate().map(literal).join(" & ")),
    }
}

/// Reads what [`spell`] writes, with the literals in any order; or bits, such as `10`.
pub(super) fn read(symbol: &str, variables: &[String]) -> Option<char> {
    let mut bits = vec![None; variables.len()];
    match symbol.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(r"\true") => {}
        Some(literals) => {
            for literal in literals.split('&').map(str::trim) {
                let name = literal.strip_prefix('!').unwrap_or(literal).trim_start();
                let place = variables.iter().position(|variable| variable == name)?;
                if bits[place].replace(u32::from(name == literal)).is_some() {
                    return None;
                }
            }
        }
        None => bits = symbol.chars().map(|digit| digit.to_digit(2)).collect(),
    }
    let start = (bits.len() == variables.len()).then_some(0)?;
    bits.into_iter().rev().try_fold(start, |vector, bit| Some(vector << 1 | bit?)).map(character)
}
