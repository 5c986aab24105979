//! Signs that are terminals to us, and may be something else to their author: EBNF above all.

use std::ops::RangeInclusive;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::lines::{Listing, TypedRule};
use super::names::is_short;
use super::symbols::is_empty_word;
use super::tokens::{Shape, Token};
use crate::formats::context::MOST_WARNINGS;
use crate::text::Source;
use crate::{Diagnostic, Error, Result};

const EBNF_HELP: &str = "EBNF is not read: give a repeated or optional part a variable of its own, \
                         as in `R -> x R | ε`, and put a sign that is a terminal in quotes";

/// Messages about slices of the source. Each warning is given once.
pub(super) struct Report<'a> {
    pub source: Source<'a>,
    pub warnings: Vec<Diagnostic>,
    given: FxHashSet<String>,
}

impl<'a> Report<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, warnings: Vec::new(), given: FxHashSet::default() }
    }

    pub fn error(&self, part: &str, message: impl Into<String>, help: &str) -> Error {
        self.source.error(self.source.span(part), message, help)
    }

    pub fn warn(&mut self, part: &str, message: impl Into<String>, help: &str) {
        let message = message.into();
        if self.warnings.len() < MOST_WARNINGS && self.given.insert(message.clone()) {
            self.warnings.push(self.source.mark(self.source.span(part), message).advise(help));
        }
    }
}

/// The habits of a text as a whole.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub has_header: bool,
    /// Some alternative has a space between two symbols.
    pub is_spaced: bool,
    /// Some head is in angle brackets.
    pub is_bnf: bool,
    has_long_names: bool,
    /// Some terminal is in quotes that it does not need, so a bare sign may be no terminal.
    has_quotes: bool,
}

impl Notation {
    pub fn of(listing: &Listing) -> Self {
        let rules = || listing.rules.iter();
        let is_plain =
            |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "+-*(,;".contains(c);
        let is_needless = |token: &Token| match &token.shape {
            Shape::Quoted(word) => word.starts_with(is_plain) && !is_empty_word(word),
            _ => false,
        };
        Self {
            has_header: listing.has_header,
            is_spaced: rules().flat_map(TypedRule::alternatives).any(|tokens| tokens.len() > 1),
            is_bnf: rules().any(|rule| matches!(rule.head.shape, Shape::Angled(_))),
            has_long_names: rules().any(|rule| !is_short(rule.head.text)),
            has_quotes: rules().flat_map(|rule| &rule.body).any(is_needless),
        }
    }
}

pub(super) fn check_rule(rule: &TypedRule, notation: Notation, report: &mut Report) -> Result<()> {
    check_groups(rule, report)?;
    for alternative in rule.alternatives() {
        for (index, token) in alternative.iter().enumerate() {
            let Some(word) = token.as_word() else { continue };
            let (before, after) = (&alternative[..index], &alternative[index + 1..]);
            check_word(word, before.is_empty() && after.is_empty(), report)?;
            let begins_comment = ["#", "%", "--", "/*", "(*"].contains(&word)
                && !before.is_empty()
                && after
                    .iter()
                    .take(5)
                    .any(|next| next.text.chars().filter(|c| c.is_lowercase()).count() > 2);
            if begins_comment {
                let message = format!("`{word}` and what follows it are read as symbols");
                report.warn(word, message, "a comment begins with `//`");
            }
            if !notation.has_header && ["^n", "^{", "^2", "ⁿ", "²"].iter().any(|p| word.contains(p))
            {
                let message = format!("`{word}` is read as symbols, not as a power");
                report.warn(
                    word,
                    message,
                    "write the symbol that many times, or use a recursive rule",
                );
            }
            let sign = operator(rule, alternative, index, notation, report.source);
            match sign {
                Some(sign) if notation.has_quotes => {
                    return Err(report.error(sign, format!("`{sign}` looks like EBNF"), EBNF_HELP));
                }
                Some(sign) => {
                    let message = format!("`{sign}` is read as a terminal, not as a sign of EBNF");
                    report.warn(sign, message, EBNF_HELP);
                }
                None => {}
            }
        }
    }
    Ok(())
}

/// A sign in the word at `index` that stands where EBNF would have it.
fn operator<'a>(
    rule: &TypedRule,
    alternative: &[Token<'a>],
    index: usize,
    notation: Notation,
    source: Source,
) -> Option<&'a str> {
    let word = alternative[index].text;
    let sign = |at: usize| &word[at..=at];
    let touches = |left: &str, right: &str| source.span(left).end == source.span(right).start;
    let (before, after) = (alternative[..index].last(), alternative.get(index + 1));
    if let Some(stem) = word.strip_suffix(['*', '+', '?']) {
        let operand = Some(stem).filter(|stem| !stem.is_empty()).or(before.map(|token| token.text));
        let is_attached = !stem.is_empty() || before.is_some_and(|left| touches(left.text, word));
        let is_postfix = after.is_none_or(|right| is_attached && !touches(word, right.text));
        // `R -> R*` and `S -> SS+` are about expressions, and `++` is an operator.
        let is_repeatable = |operand: &str| {
            !operand.ends_with(rule.head.text) && !operand.ends_with(['*', '+', '?'])
        };
        let is_trusted = notation.has_header && !is_attached && !notation.has_quotes;
        if is_postfix && operand.is_some_and(is_repeatable) && !is_trusted {
            return Some(sign(stem.len()));
        }
    }
    if let Some(at) = word.find(")*").filter(|_| notation.has_quotes) {
        return Some(sign(at + 1));
    }
    let is_bracketed = !notation.has_header
        && (notation.has_long_names
            || notation.is_spaced && index > 0 && word.starts_with(['[', '{']));
    // `[p,X,q]` is a name.
    let is_name = word.ends_with(']') && word.contains(',');
    let openers: &[char] = match notation.has_quotes && !notation.has_header {
        true => &['[', '{', '('],
        false => &['[', '{'],
    };
    let at = word.find(openers).filter(|&at| !is_name && !word[..at].ends_with('_'));
    at.filter(|_| notation.has_quotes || is_bracketed).map(sign)
}

/// Refuses `(a | b)`, and lets `( | )` pass.
fn check_groups(rule: &TypedRule, report: &Report) -> Result<()> {
    for (open, close) in [('(', ')'), ('[', ']'), ('{', '}')] {
        let mut opener = None;
        for tokens in rule.alternatives() {
            let words = || tokens.iter().filter_map(Token::as_word);
            let count = |sign| words().map(|word| word.matches(sign).count()).sum::<usize>();
            let is_first = tokens.first().is_some_and(|token| token.text.starts_with(close));
            let is_last = tokens.last().is_some_and(|token| token.text.ends_with(open));
            if let Some(word) = opener.filter(|_| count(close) > count(open) && !is_first) {
                let message = format!("a `|` within `{open}` and `{close}` looks like EBNF");
                return Err(report.error(word, message, EBNF_HELP));
            }
            if count(open) > count(close) && !is_last {
                opener = words().find(|word| word.contains(open));
            }
        }
    }
    Ok(())
}

/// Refuses ranges, and TeX that we do not know.
fn check_word(word: &str, is_alone: bool, report: &Report) -> Result<()> {
    let inner = word.strip_prefix('[').filter(|_| word.contains(']'));
    let range = inner.or(Some(word).filter(|_| is_alone)).and_then(|text| {
        let (low, high) = text.split_once("..").or(text.split_once(['-', '–']))?;
        let high = high.trim_start_matches('.');
        let high = if inner.is_some() { high.get(..1)? } else { high };
        between(low.chars().exactly_one().ok()?, high.chars().exactly_one().ok()?)
    });
    if range.is_some_and(|range| range.count() > 4)
        || word == ".."
        || !is_alone && is_ellipsis(word)
    {
        let help = "list the alternatives as `0 | 1 | ... | 9`, or put terminals in quotes";
        return Err(report.error(word, format!("`{word}` looks like a range"), help));
    }
    let is_command = |rest: &str| rest.chars().take_while(char::is_ascii_alphabetic).count() > 1;
    if !is_empty_word(word) && word.split('\\').skip(1).any(is_command) {
        let help = "type the sign itself; a backslash that is a terminal is written \"\\\\\"";
        return Err(report.error(word, format!("the TeX in `{word}` is not understood"), help));
    }
    Ok(())
}

fn between(low: char, high: char) -> Option<RangeInclusive<char>> {
    let classes = ['0'..='9', 'a'..='z', 'A'..='Z'];
    let is_alike = classes.iter().any(|class| class.contains(&low) && class.contains(&high));
    (is_alike && low < high).then_some(low..=high)
}

pub(super) fn is_ellipsis(word: &str) -> bool {
    ["...", "…", "⋯"].contains(&word)
}

/// The terminals that the `...` at `index` leaves out.
pub(super) fn omitted(
    alternatives: &[&[Token]],
    index: usize,
    report: &Report,
) -> Result<Vec<char>> {
    let letter = |index: usize| match alternatives.get(index)? {
        [Token { shape: Shape::Quoted(word), .. }] => word.chars().exactly_one().ok(),
        [token] => token.text.chars().exactly_one().ok(),
        _ => None,
    };
    let ends = index.checked_sub(1).and_then(letter).zip(letter(index + 1));
    let range = ends.and_then(|(low, high)| between(low, high)).ok_or_else(|| {
        let help = "it may stand between two letters or two digits, as in `0 | 1 | ... | 9`";
        report.error(alternatives[index][0].text, "it is not clear what this leaves out", help)
    })?;
    Ok(range.skip(1).collect_vec().into_iter().dropping_back(1).collect())
}

/// Whether an alternative of this one word is empty, although the word is not ε.
pub(super) fn stands_for_empty(word: &str, notation: Notation, report: &mut Report) -> bool {
    let is_lookalike = ["∈", "є", "Є", "Ɛ", "ℇ"].contains(&word);
    if is_lookalike {
        let message = format!("`{word}` is read as the empty word");
        report.warn(word, message, "write ε for that, or put it in quotes if it is a terminal");
    } else if !notation.has_header
        && ["e", "^", "_", "€", "nil", "null", "empty"].contains(&word.to_lowercase().as_str())
        && word != "E"
    {
        let message = format!("`{word}` is read as a terminal, not as the empty word");
        report.warn(word, message, "write ε for the empty word, or put the terminal in quotes");
    }
    is_lookalike
}
