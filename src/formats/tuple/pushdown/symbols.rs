//! Splits a string such as `AZ0` into stack symbols.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;

use super::TypedMove;
use crate::error::clipped;
use crate::formats::context::Context;
use crate::pda::StackMove;
use crate::signs::{SUBSCRIPTS, plain_digit};
use crate::text::{Source, primes};

/// Stack symbols with no space between them, or one in quotes.
#[derive(Clone)]
pub(in crate::formats) struct StackWord {
    pub text: String,
    pub is_quoted: bool,
    pub span: Range<usize>,
}

/// Each character of `text`, with the subscript and the primes that follow it. `Z₀`, `Z_0` and
/// `Z_{0}` are all `Z0`.
fn letters(mut text: &str) -> Vec<String> {
    let mut letters: Vec<String> = Vec::new();
    while let Some(c) = text.chars().next() {
        let (mark, length) = match (subscript(text), plain_digit(c, SUBSCRIPTS)) {
            (Some((digits, length)), _) => (digits.into(), length),
            (_, Some(digit)) => (digit.into(), c.len_utf8()),
            _ => (primes(c).to_owned(), c.len_utf8()),
        };
        match letters.last_mut().filter(|last| last.starts_with(char::is_alphabetic)) {
            Some(last) if !mark.is_empty() => {
                *last += &mark;
                text = &text[length..];
            }
            _ => {
                letters.push(c.into());
                text = &text[c.len_utf8()..];
            }
        }
    }
    letters
}

/// The digits of a leading `_0` or `_{10}`, and how many bytes spell it.
fn subscript(text: &str) -> Option<(&str, usize)> {
    let rest = text.strip_prefix('_')?;
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    match rest.strip_prefix('{').map(|inner| inner.split_at(digits(inner))) {
        Some((inner, after)) => after.starts_with('}').then_some((inner, inner.len() + 3)),
        None => (digits(rest) > 0).then(|| (&rest[..digits(rest)], digits(rest) + 1)),
    }
}

impl StackWord {
    /// The whole word as the name of one symbol.
    pub fn name(&self) -> String {
        if self.is_quoted { self.text.clone() } else { letters(&self.text).concat() }
    }
}

/// The names that are known to be symbols. Where several fit, the longest is taken.
#[derive(Default)]
pub(in crate::formats) struct StackAlphabet {
    names: FxHashSet<String>,
    lengths: BTreeSet<usize>,
}

impl StackAlphabet {
    pub fn declare(&mut self, name: String) {
        self.lengths.extend(Some(name.len()).filter(|&length| length > 0));
        self.names.insert(name);
    }

    /// Declares what the moves show to be one symbol: a letter with a subscript, and `X1` if it is
    /// all that some move pops and no move pops `1`.
    pub fn infer<'a>(&mut self, moves: impl Iterator<Item = &'a TypedMove> + Clone) {
        let words = moves.clone().flat_map(|step| chain(&step.pop, &step.push));
        let marked = words.filter(|word| !word.is_quoted).flat_map(|word| letters(&word.text));
        marked.filter(|name| name.chars().count() > 1).for_each(|name| self.declare(name));
        let popped = moves.flat_map(|step| &step.pop).map(StackWord::name);
        let popped: FxHashSet<String> = popped.collect();
        for name in &popped {
            if let Some(digits) = name.strip_prefix(char::is_alphabetic)
                && digits.bytes().all(|byte| byte.is_ascii_digit())
                && digits.get(..1).is_none_or(|digit| !popped.contains(digit))
            {
                self.declare(name.clone());
            }
        }
    }

    /// A character that begins no name is a symbol.
    pub fn split_text(&self, text: &str) -> Vec<Arc<str>> {
        self.split_letters(&text.chars().map(String::from).collect_vec())
    }

    fn split_letters(&self, letters: &[String]) -> Vec<Arc<str>> {
        let text = letters.concat();
        let ends = letters.iter().scan(0, |end, letter| {
            *end += letter.len();
            Some(*end)
        });
        let (ends, mut symbols, mut at) = (ends.collect_vec(), Vec::new(), 0);
        while let Some(&shortest) = ends.get(ends.partition_point(|&end| end <= at)) {
            let fits = |end: &usize| {
                ends.binary_search(end).is_ok() && self.names.contains(&text[at..*end])
            };
            let end =
                self.lengths.iter().rev().map(|length| at + length).find(fits).unwrap_or(shortest);
            symbols.push(text[at..end].into());
            at = end;
        }
        symbols
    }

    fn split(&self, word: &StackWord) -> Vec<Arc<str>> {
        match word.is_quoted {
            true => vec![word.text.as_str().into()],
            false => self.split_letters(&letters(&word.text)),
        }
    }

    /// Warns where a popped word looks like a name that nobody has declared.
    pub fn resolve(&self, typed: &TypedMove, source: Source, context: &mut Context) -> StackMove {
        for word in typed.pop.iter().filter(|word| word.text.contains(char::is_lowercase)) {
            let symbols = self.split(word);
            if symbols.len() > 1 && !symbols.iter().all(|symbol| self.names.contains(&**symbol)) {
                context.warn(|| {
                    let (name, count) = (clipped(&word.text, 40), symbols.len());
                    source.mark(word.span.clone(), format!("`{name}` is read as {count} symbols")).advise(
                        format!("if it is one, add the line `stack {name}`; if not, put spaces between them"),
                    )
                });
            }
        }
        let [pop, push] = [&typed.pop, &typed.push]
            .map(|words| words.iter().flat_map(|word| self.split(word)).collect());
        StackMove { read: typed.read.clone(), pop, push }
    }
}
