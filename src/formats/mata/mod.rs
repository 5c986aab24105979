//! Mata's `@NFA-explicit`. It goes straight to the compact form, since such files can be vast.

mod tokens;
mod write;

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use tokens::Lines;
pub(super) use write::write;

use super::reader::Context;
use crate::fsm::nfa::{EMPTY, Names, NfaBuilder};
use crate::text::Source;
use crate::{Fsm, Result, limits};

const HELP: &str =
    "after `@NFA-explicit` come `%Initial q0`, `%Final q1` and lines `source symbol target`";

pub(super) fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    lines
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .is_some_and(|line| line.starts_with('@'))
}

/// States as they are met. `q7` is the state 7, with no table; any other name is looked up.
#[derive(Default)]
struct States<'a> {
    numbered: Vec<bool>,
    named: IndexSet<Cow<'a, str>, FxBuildHasher>,
}

const NAMED: u32 = 1 << 31;

/// The value of a decimal numeral with no leading zero.
#[inline]
fn numeral(digits: &[u8]) -> Option<u32> {
    let is_plain = matches!(digits, [b'0'] | [b'1'..=b'9', ..]) && digits.len() <= 9;
    let value = |value: u32, digit: &u8| {
        digit.is_ascii_digit().then(|| value * 10 + u32::from(digit - b'0'))
    };
    digits.iter().try_fold(is_plain.then_some(0)?, value)
}

impl<'a> States<'a> {
    #[inline]
    fn key(&mut self, token: &'a str) -> u32 {
        let name = tokens::unquoted(token);
        match name
            .as_bytes()
            .strip_prefix(b"q")
            .and_then(numeral)
            .filter(|&n| (n as usize) < limits::STATES)
        {
            Some(number) => {
                if number as usize >= self.numbered.len() {
                    self.numbered.resize(number as usize + 1, false);
                }
                self.numbered[number as usize] = true;
                number
            }
            None => NAMED | self.named.insert_full(name).0 as u32,
        }
    }

    /// Replaces the keys in `builder` by numbers with no gaps, and gives their names.
    fn close_gaps(self, builder: &mut NfaBuilder, finals: &mut [u32]) -> (usize, Names) {
        if self.named.is_empty() && !self.numbered.contains(&false) {
            return (self.numbered.len(), Names::Numbered);
        }
        let (mut names, mut rank) = (Vec::new(), Vec::new());
        for (number, &is_used) in self.numbered.iter().enumerate() {
            rank.push(names.len() as u32);
            names.extend(is_used.then(|| format!("q{number}")));
        }
        let arcs = builder.arcs.iter_mut().flat_map(|(from, arc)| [from, &mut arc.to]);
        for key in arcs.chain(&mut builder.starts).chain(finals) {
            *key = rank
                .get(*key as usize)
                .copied()
                .unwrap_or_else(|| names.len() as u32 + (*key - NAMED));
        }
        names.extend(self.named.into_iter().map(Cow::into_owned));
        (names.len(), Names::Listed(names))
    }
}

struct Parser<'a> {
    source: Source<'a>,
    states: States<'a>,
    builder: NfaBuilder,
    /// The final states, or with the flag the others.
    finals: (Vec<u32>, Option<bool>),
    /// Each distinct symbol. Its place is its label until all keys have been read.
    symbols: IndexSet<&'a str, FxBuildHasher>,
    epsilons: Vec<Cow<'a, str>>,
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<Fsm> {
    let (mut lines, mut tokens) = (Lines::new(source), Vec::new());
    lines.next(&mut tokens)?;
    if !tokens.first().is_some_and(|kind| {
        ["@NFA-explicit", "@DFA-explicit", "@NFA"].iter().any(|k| k.eq_ignore_ascii_case(kind))
    }) {
        let kind = tokens.first().copied().unwrap_or(source.text);
        return Err(source.error(
            source.span(kind),
            format!("cannot run a Mata section of the kind `{kind}`"),
            HELP,
        ));
    }
    let mut parser = Parser {
        source,
        states: States::default(),
        builder: NfaBuilder::default(),
        finals: (Vec::new(), None),
        symbols: IndexSet::default(),
        epsilons: Vec::new(),
    };
    while lines.next(&mut tokens)? {
        match (tokens[0].as_bytes()[0], &tokens[..]) {
            (b'%', _) => parser.key(&tokens, context)?,
            (b'@', _) => {
                return Err(source.error(
                    source.span(tokens[0]),
                    "a second automaton begins here",
                    "keep one in each file",
                ));
            }
            (_, &[from, symbol, to]) => {
                let (from, to) = (parser.states.key(from), parser.states.key(to));
                parser.builder.add_arc(from, parser.symbols.insert_full(symbol).0 as u32, to);
            }
            _ => {
                let span = source.span(tokens[0]).start..source.span(tokens[tokens.len() - 1]).end;
                return Err(source.error(
                    span,
                    format!("expected 3 items, found {}", tokens.len()),
                    HELP,
                ));
            }
        }
    }
    parser.finish()
}

impl<'a> Parser<'a> {
    fn key(&mut self, tokens: &[&'a str], context: &mut Context) -> Result<()> {
        let (source, values) = (self.source, &tokens[1..]);
        let refuse = |token| {
            source.error(
                source.span(token),
                "cannot read this formula",
                "list the states, or write `!q0 & !q1`",
            )
        };
        match tokens[0].to_ascii_lowercase().as_str() {
            "%initial" => {
                for &state in values.iter().filter(|&&token| token != "|") {
                    if state.starts_with(['!', '&', '(', '\\']) {
                        return Err(refuse(state));
                    }
                    self.builder.starts.push(self.states.key(state));
                }
            }
            "%final" => {
                for &token in values {
                    let is_negated = token.starts_with(['!', '&']) || token == "\\true";
                    if *self.finals.1.get_or_insert(is_negated) != is_negated
                        || token.starts_with('(')
                        || token == "!"
                    {
                        return Err(refuse(token));
                    }
                    let names = token.split(|c| c == '&' && is_negated && !token.contains('"'));
                    for name in names.filter(|name| !["", "|", "\\true", "\\false"].contains(name))
                    {
                        let state = if is_negated {
                            name.strip_prefix('!').ok_or_else(|| refuse(name))?
                        } else {
                            name
                        };
                        self.finals.0.push(self.states.key(state));
                    }
                }
            }
            "%states" | "%states-enum" => {
                values.iter().for_each(|state| _ = self.states.key(state))
            }
            "%alphabet" | "%alphabet-enum" => self.symbols.extend(values),
            "%epsilon" => {
                self.epsilons.extend(values.iter().map(|symbol| tokens::unquoted(symbol)))
            }
            "%alphabet-auto" | "%alphabet-numbers" | "%states-auto" | "%name" => {}
            _ => context.warn(|| source.mark(source.span(tokens[0]), "this key is ignored")),
        }
        Ok(())
    }

    fn label(&mut self, token: &str) -> Result<u32> {
        let symbol = tokens::unquoted(token);
        if self.epsilons.contains(&symbol) {
            return Ok(EMPTY);
        }
        let letter = match symbol.bytes().all(|byte| byte.is_ascii_digit()) {
            true => symbol.parse().ok().and_then(char::from_u32),
            false => symbol.parse().ok(),
        };
        let help = "a symbol is one character, or a number that is a character's code point";
        let refuse = || {
            self.source.error(
                self.source.span(token),
                format!("the symbol `{symbol}` is not a character"),
                help,
            )
        };
        Ok(self.builder.label(&letter.ok_or_else(refuse)?.into()))
    }

    fn finish(mut self) -> Result<Fsm> {
        let symbols = std::mem::take(&mut self.symbols);
        let labels = symbols.iter().map(|symbol| self.label(symbol)).collect::<Result<Vec<_>>>()?;
        let Self { mut builder, finals: (mut listed, is_negated), .. } = self;
        builder.arcs.iter_mut().for_each(|(_, arc)| arc.letter = labels[arc.letter as usize]);
        let (count, names) = self.states.close_gaps(&mut builder, &mut listed);
        if count > limits::STATES {
            return Err(self.source.refuse(
                format!("the automaton passes the limit of {} states", limits::STATES),
                "minimize it first",
            ));
        }
        builder.finals = vec![is_negated == Some(true); count];
        listed.iter().for_each(|&state| builder.finals[state as usize] = is_negated != Some(true));
        Ok(Fsm::from_nfa("automaton", crate::fsm::nfa::Nfa { names, ..builder.finish()? }))
    }
}
