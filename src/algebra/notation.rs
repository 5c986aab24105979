//! Prints an expression with as few brackets as its operators need.

use super::{Regex, Shape};
use crate::stack::deep;

/// How the constants and operators of regular algebra are spelt.
pub(crate) struct Notation {
    pub zero: &'static str,
    pub one: &'static str,
    pub plus: &'static str,
    pub times: &'static str,
}

pub(crate) const ALGEBRA: Notation = Notation { zero: "0", one: "1", plus: " + ", times: "·" };
pub(crate) const RELATIONS: Notation =
    Notation { zero: "∅", one: "I", plus: " ∪ ", times: "; " };

/// What an expression stands directly inside.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Within {
    Nothing,
    Sum,
    Product,
    Star,
}

impl Notation {
    pub fn write<A>(&self, regex: &Regex<A>, atom: &impl Fn(&A, Within) -> String) -> String {
        let mut text = String::new();
        self.append(regex, Within::Nothing, atom, &mut text);
        text
    }

    fn append<A>(
        &self,
        regex: &Regex<A>,
        within: Within,
        atom: &impl Fn(&A, Within) -> String,
        text: &mut String,
    ) {
        let (parts, level, separator) = match regex.shape() {
            Shape::Zero => return text.push_str(self.zero),
            Shape::One => return text.push_str(self.one),
            Shape::Atom(constant) => return text.push_str(&atom(constant, within)),
            Shape::Sum(terms) => (terms, Within::Sum, self.plus),
            Shape::Product(factors) => (factors, Within::Product, self.times),
            Shape::Star(inner) => (std::slice::from_ref(inner), Within::Star, ""),
        };
        if within > level {
            text.push('(');
        }
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                text.push_str(separator);
            }
            deep(|| self.append(part, level, atom, text));
        }
        if level == Within::Star {
            text.push('*');
        }
        if within > level {
            text.push(')');
        }
    }
}

/// A relation as a cell shows it: an alternative on each line. An atom of several words is
/// bracketed where it is part of something larger.
pub(crate) fn relation_lines<A: std::fmt::Display>(regex: &Regex<A>) -> Vec<String> {
    let atom = |atom: &A, within| match atom.to_string() {
        text if within != Within::Nothing && text.contains([' ', ';']) => format!("[{text}]"),
        text => text,
    };
    regex.terms().into_iter().map(|term| RELATIONS.write(term, &atom)).collect()
}
