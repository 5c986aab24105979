//! Prints an expression over characters so that it reads back the same.

use itertools::Itertools;

use crate::algebra::chars::is_invisible;
use crate::algebra::notation::{Notation, Within};
use crate::algebra::{CharSet, Regex, Shape};
use crate::signs::{looks_empty, needs_backslash};
use crate::stack::deep;
use crate::{Error, Result, limits};

/// A way to write regular expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// As programs have it: `[+-]?[0-9]+`.
    #[default]
    Practical,
    /// As courses have it: `(0+1)*1`.
    Textbook,
}

impl Syntax {
    /// The expression as text.
    ///
    /// # Errors
    ///
    /// If it would pass the limit of a million letters, as `.` does in textbook syntax.
    pub fn write(self, expression: &Regex<CharSet>) -> Result<String> {
        let most = limits::EXPRESSION_WIDTH;
        if expression.width() > most || self == Self::Textbook && expression.letters() > most {
            let advice = "textbook syntax has no classes, so the practical one may be shorter";
            return Err(Error::TooLarge(format!(
                "the expression passes the limit of {most} letters; {advice}"
            )));
        }
        Ok(match self {
            Self::Practical => practical(expression).0,
            Self::Textbook => TEXTBOOK.write(expression, &textbook_class),
        })
    }
}

const TEXTBOOK: Notation = Notation { zero: "∅", one: "ε", plus: "+", times: "" };

fn textbook_class(class: &CharSet, within: Within) -> String {
    let letter = |c: char| {
        if needs_backslash(c) { format!("\\{c}") } else { c.into() }
    };
    match (class.len(), class.chars().map(letter).join("+")) {
        (0, _) => TEXTBOOK.zero.into(),
        (2.., sum) if within > Within::Sum => format!("({sum})"),
        (_, text) => text,
    }
}

/// How tightly printed text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Unit,
}

fn bracketed((text, binding): (String, Binding), needed: Binding) -> String {
    if binding < needed { format!("({text})") } else { text }
}

pub(crate) fn practical_text(regex: &Regex<CharSet>) -> String {
    practical(regex).0
}

fn practical(regex: &Regex<CharSet>) -> (String, Binding) {
    let postfix = |inner: &Regex<CharSet>, operator: &str| {
        bracketed(practical(inner), Binding::Unit) + operator
    };
    deep(|| match regex.shape() {
        Shape::Zero => (practical_class(&CharSet::default()), Binding::Unit),
        Shape::One => ("()".into(), Binding::Unit),
        Shape::Atom(class) => (practical_class(class), Binding::Unit),
        Shape::Star(inner) => (postfix(inner, "*"), Binding::Sequence),
        Shape::Sum(_) => {
            match regex.terms().into_iter().partition::<Vec<_>, _>(|term| term.is_one()) {
                (ones, terms) if ones.is_empty() => (
                    terms.into_iter().map(|term| practical(term).0).sorted().join("|"),
                    Binding::Choice,
                ),
                (_, terms) => {
                    (postfix(&Regex::sum(terms.into_iter().cloned()), "?"), Binding::Sequence)
                }
            }
        }
        Shape::Product(_) => {
            let runs = with_pluses(&regex.factors()).into_iter().dedup_with_count();
            let texts = runs.map(|(copies, (factor, is_plus))| match factor.shape() {
                Shape::Star(inner) if is_plus => postfix(inner, "+").repeat(copies),
                Shape::Star(_) => practical(factor).0.repeat(copies),
                _ => {
                    let printed = practical(factor);
                    match copies > 1 && printed.0.len() * (copies - 1) > 5 {
                        true => bracketed(printed, Binding::Unit) + &format!("{{{copies}}}"),
                        false => bracketed(printed, Binding::Sequence).repeat(copies),
                    }
                }
            });
            (texts.collect(), Binding::Sequence)
        }
    })
}

/// The factors, with each EE\* or E\*E cut down to its E\* and flagged.
fn with_pluses<'a>(mut factors: &[&'a Regex<CharSet>]) -> Vec<(&'a Regex<CharSet>, bool)> {
    let mut kept: Vec<(&Regex<CharSet>, bool)> = Vec::new();
    while let Some((&factor, rest)) = factors.split_first() {
        factors = rest;
        let once =
            if let Shape::Star(inner) = factor.shape() { inner.factors() } else { Vec::new() };
        let start = kept.len().saturating_sub(once.len());
        let precedes = kept[start..].iter().copied().eq(once.iter().map(|&part| (part, false)));
        let is_plus = !once.is_empty() && (precedes || factors.starts_with(&once));
        match (is_plus, precedes) {
            (true, true) => kept.truncate(start),
            (true, false) => factors = &factors[once.len()..],
            (false, _) => {}
        }
        kept.push((factor, is_plus));
    }
    kept
}

/// In forms that other regex engines read too.
fn practical_class(class: &CharSet) -> String {
    let write = |c: char, text: &mut String| match c {
        '\n' => text.push_str("\\n"),
        '\t' => text.push_str("\\t"),
        ..='\u{ffff}' if is_invisible(c) => text.push_str(&format!("\\u{:04X}", c as u32)),
        _ if is_invisible(c) => text.push_str(&format!("\\U{:08X}", c as u32)),
        _ => text.push(c),
    };
    let mut text = String::new();
    match (class.single(), class.complement()) {
        (Some(c), _) if "\\.+*?()|[]{}^$".contains(c) => text.extend(['\\', c]),
        (Some(c), _) if looks_empty(c) => text.extend(['[', c, ']']),
        (Some(c), _) => write(c, &mut text),
        _ if class.is_empty() => text += r"[^\s\S]",
        (_, rest) if rest.is_empty() => text += r"[\s\S]",
        (_, rest) if rest.single() == Some('\n') => text += ".",
        _ => text = class.bracketed(write),
    }
    text
}
