//! How a working writes expressions and indices.

use itertools::Itertools;

use crate::algebra::notation::{Notation, Within};
use crate::algebra::{CharSet, Shape};
use crate::fsm::Syntax;
use crate::fsm::derivatives::{Atom, Extended};
use crate::fsm::written::class_text;
use crate::stack::deep;
use crate::{Error, Result, limits};

pub(super) fn lowered(number: usize) -> String {
    in_digits(number, crate::signs::SUBSCRIPTS)
}

pub(super) fn raised(number: usize) -> String {
    in_digits(number, "⁰¹²³⁴⁵⁶⁷⁸⁹")
}

fn in_digits(number: usize, digits: &str) -> String {
    let digit = |byte: u8| digits.chars().nth(usize::from(byte - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}

pub(super) fn check_width(width: u64) -> Result<()> {
    let most = limits::CELL_WIDTH;
    if width > most {
        return Err(Error::TooLarge(format!(
            "the steps are shown for expressions of up to {most} letters"
        )));
    }
    Ok(())
}

/// The way to write a derivative.
#[derive(Clone, Copy)]
pub(super) struct Spelling(pub Syntax);

impl Spelling {
    pub fn class(&self, class: &CharSet) -> String {
        class_text(class, self.0)
    }

    pub fn write(&self, expression: &Extended) -> Result<String> {
        check_width(expression.width())?;
        // Spaces round the outermost union set its terms apart, and let a long cell wrap.
        Ok(match expression.shape() {
            Shape::Sum(_) => {
                let mut terms = expression.terms().into_iter().map(|term| self.text(term));
                terms.join(&format!(" {} ", self.notation().plus))
            }
            _ => self.text(expression),
        })
    }

    fn notation(&self) -> Notation {
        let plus = if matches!(self.0, Syntax::Practical) { "|" } else { "+" };
        Notation { zero: "∅", one: "ε", plus, times: "" }
    }

    fn text(&self, expression: &Extended) -> String {
        let bracketed =
            |text: String, is_needed| if is_needed { format!("({text})") } else { text };
        self.notation().write(expression, &|atom, within| match atom {
            Atom::Class(class) => self.class(class),
            Atom::Any(_) => "Σ".into(),
            Atom::Not(inner, _) => {
                let is_symbol = matches!(inner.shape(), Shape::One | Shape::Atom(Atom::Class(_)));
                let text = format!("¬{}", bracketed(deep(|| self.text(inner)), !is_symbol));
                bracketed(text, within > Within::Sum)
            }
            Atom::And(parts) => {
                let part = |part: &Extended| {
                    bracketed(deep(|| self.text(part)), matches!(part.shape(), Shape::Sum(_)))
                };
                bracketed(parts.iter().map(part).join(" ∩ "), within > Within::Sum)
            }
        })
    }
}
