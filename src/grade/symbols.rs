//! A Turing machine does not declare its input symbols, so they are guessed from its first tape.

use itertools::Itertools;

use crate::Turing;
use crate::algebra::CharSet;
use crate::turing::{Action, Read, Write};

/// A class with more symbols is a wildcard, and names only those that it leaves out.
const WIDEST: usize = 64;

fn actions(turing: &Turing) -> impl Iterator<Item = &Action> {
    turing.quintuples().map(|(_, rule, _)| &rule.0[0])
}

/// The symbols that stand for `class` in a test.
pub(super) fn of_class(class: &CharSet) -> Vec<char> {
    let outside = class.complement();
    if class.len() <= WIDEST {
        class.chars().collect()
    } else if outside.len() <= WIDEST {
        outside.chars().collect()
    } else {
        class.ranges().iter().take(4).flat_map(|&(low, high)| [low, high]).collect()
    }
}

pub(super) fn has_wildcard(turing: &Turing) -> bool {
    actions(turing).any(|action| action.readable().len() > WIDEST)
}

/// The symbols that it reads by name. With a wildcard it may also read all that it writes.
pub(super) fn named(turing: &Turing) -> Vec<char> {
    let mut symbols = actions(turing).flat_map(|action| of_class(&action.readable())).collect_vec();
    if has_wildcard(turing) {
        for action in actions(turing) {
            if let Write::Symbol(symbol) = action.write {
                symbols.push(symbol);
            }
        }
    }
    symbols.into_iter().filter(|&symbol| symbol != turing.blank()).sorted().dedup().collect()
}

/// The named symbols, without those that look like marks of its own making.
pub(super) fn of_input(turing: &Turing) -> Vec<char> {
    let mark = |action: &Action| match action.write {
        Write::Symbol('0'..='9' | 'a'..='w') => None,
        Write::Symbol(symbol) if action.read != Read::Symbol(symbol) => Some(symbol),
        _ => None,
    };
    let marks: CharSet = actions(turing).filter_map(mark).collect();
    named(turing).into_iter().filter(|&symbol| !marks.contains(symbol)).collect()
}

/// A plain symbol that is none of `taken`, and a digit if they begin with one.
pub(super) fn fresh(taken: &[char]) -> char {
    let has_digits = taken.first().is_some_and(char::is_ascii_digit);
    let digits = ('0'..='9').filter(|_| has_digits);
    let mut plain = digits.chain('a'..='z').chain('α'..=char::MAX);
    plain.find(|symbol| !taken.contains(symbol)).unwrap_or('a')
}
