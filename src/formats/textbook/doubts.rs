//! Places in an expression that could be meant otherwise. Each warning gives both spellings.

use std::ops::Range;

use super::tokens::{Lexeme, leading_name};
use super::{Dialect, ExpressionParser};
use crate::signs::greek_letter;

const MOST_WARNINGS: usize = 8;

impl ExpressionParser<'_> {
    fn warn(&mut self, span: Range<usize>, message: String, advice: String) {
        let is_new = self.warnings.iter().all(|warning| warning.message() != message);
        if is_new && self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(self.source.mark(span, message).advise(advice).into_warning());
        }
    }

    fn kind_at(&self, at: Option<usize>) -> Option<Lexeme> {
        Some(self.tokens.get(at?)?.kind)
    }

    /// Warns if the next token, which is read as a letter, may be meant as a sign.
    pub(super) fn doubt_letter(&mut self) {
        if self.dialect == Dialect::Jflap {
            return;
        }
        let span = self.tokens[self.at].span.clone();
        let rest = &self.source.text[span.start..self.end];
        let noun = if self.dialect == Dialect::Law { "variable" } else { "letter" };
        if let Some((word, meant, spaced)) = self.spelt_out(rest) {
            let message = format!(
                "`{word}` is {} {noun}s in a row here",
                word.trim_start_matches('\\').len()
            );
            let advice = format!("{meant}; write `{spaced}` for the {noun}s");
            self.warn(span.start..span.start + word.len(), message, advice);
        } else if let Some(Lexeme::Plain(c)) = self.peek()
            && let Some(meant) = self.other_meaning(c)
        {
            let article = if noun == "letter" { "an ordinary" } else { "a" };
            let message = format!("`{c}` is {article} {noun} here");
            self.warn(span, message, format!("{meant}; write `\\{c}` for the {noun}"));
        }
    }

    /// A word at the start of `rest` that looks like the name of a sign, what to write for that
    /// sign, and what to write for the letters.
    fn spelt_out<'t>(&self, rest: &'t str) -> Option<(&'t str, &'static str, String)> {
        let before = self.kind_at(self.at.checked_sub(1)).filter(|_| self.touches(self.at));
        let is_inside_word = matches!(before, Some(Lexeme::Plain(c) | Lexeme::Escaped(c)) if c.is_ascii_alphabetic());
        let (name, meant) = match rest.strip_prefix('\\').map(leading_name) {
            Some(name) if greek_letter(name).is_some() => return None,
            // We write the letter U with a backslash, whatever follows it.
            Some(name) if name.len() < 2 || name.starts_with('U') => return None,
            Some(name) => (name, "no sign has this name in TeX, and a name ends at a space"),
            None if is_inside_word => return None,
            None => match leading_name(rest) {
                name @ ("eps" | "epsilon" | "lambda" | "nil" | "Epsilon" | "Lambda" | "EPS") => {
                    (name, "the empty word is `ε` or `\\epsilon`")
                }
                name @ ("phi" | "empty" | "emptyset") => (name, "the empty set is `∅` or `{}`"),
                name @ ("Sigma" | "sigma") => (name, "any symbol is `Σ` or `\\Sigma`"),
                _ => return None,
            },
        };
        let length = name.len() + usize::from(rest.starts_with('\\'));
        Some((&rest[..length], meant, itertools::join(name.chars(), " ")))
    }

    fn other_meaning(&self, c: char) -> Option<&'static str> {
        let follows_operand =
            self.kind_at(self.at.checked_sub(1)).is_some_and(Lexeme::ends_operand);
        let is_between =
            follows_operand && self.kind_at(Some(self.at + 1)).is_some_and(Lexeme::starts_operand);
        let stands_apart = !self.touches(self.at) && !self.touches(self.at + 1);
        Some(match c {
            '|' => "union is `+`, or else put `re:` in the place of `book:`",
            'U' | '∨' if is_between => "union is `+` or `∪`",
            'u' if is_between && stands_apart => "union is `+` or `∪`",
            '&' | '∧' if is_between && stands_apart => "intersection is `∩` or `\\cap`",
            '~' if self.kind_at(Some(self.at + 1)) == Some(Lexeme::Open) => {
                "the complement is `¬` or `\\neg`"
            }
            '.' => "concatenation is `ab` or `a·b`, and any symbol is `Σ`",
            ',' => "union is `a+b` or `{a,b}`",
            '?' => "an optional part is `(a+ε)`",
            '[' => "brackets are `(` and `)`, and a choice of letters is `{a,b}`",
            '{' | '}' => "a set such as `{a,b}` needs both its braces",
            'φ' | 'ϕ' | 'Φ' | 'ø' => "the empty set is `∅` or `{}`",
            '∈' | 'є' | 'Є' => "the empty word is `ε` or `\\epsilon`",
            '-' | '−' | '∖' if is_between && stands_apart => {
                "the `difference` command subtracts"
            }
            'ⁿ' | 'ⁱ' | 'ᵏ' | 'ᵐ' | 'ᴿ' => "an exponent is a number, as in `a³`",
            '\u{1d400}'..='\u{1d7ff}' => {
                "it is not the plain letter that it looks like, so type that"
            }
            _ => return None,
        })
    }

    /// Warns if more follows the letter after a ¬, since books differ on how far it reaches.
    pub(super) fn doubt_negation(&mut self) {
        let Some(Lexeme::Plain(_) | Lexeme::Escaped(_)) = self.peek() else { return };
        let goes_on = |next: Lexeme| {
            next.starts_operand()
                || next.ends_operand() && !matches!(next, Lexeme::Close | Lexeme::CloseSet)
        };
        if self.dialect == Dialect::Book && self.kind_at(Some(self.at + 1)).is_some_and(goes_on) {
            let message = "`¬` takes the next letter with its stars: `¬a*b` is `(¬(a*))b`".into();
            self.warn(
                self.tokens[self.at - 1].span.clone(),
                message,
                "add brackets to say what is meant".into(),
            );
        }
    }

    /// Warns if the set that comes next looks like the count in `a{3}`.
    pub(super) fn doubt_set(&mut self) {
        let start = self.tokens[self.at].span.start;
        let Some(rest) = self.source.text[start..self.end].strip_prefix('{') else { return };
        let count = &rest[..rest.find(|c| !matches!(c, '0'..='9' | ',')).unwrap_or(rest.len())];
        let is_count = rest[count.len()..].starts_with('}')
            && count.matches(',').count() < 2
            && (count.contains(|c| c > '1') || !count.contains(','))
            && !count.is_empty();
        if is_count
            && self.touches(self.at)
            && self.kind_at(self.at.checked_sub(1)).is_some_and(Lexeme::ends_operand)
        {
            let message = format!("`{{{count}}}` is a set here, not a count");
            let advice = "a power is `a^3`; put a space or `·` before a set".to_owned();
            self.warn(start..start + count.len() + 2, message, advice);
        }
    }
}
