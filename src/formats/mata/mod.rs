//! Mata's `@NFA-explicit` and `@NFA-bits`. They go straight to the compact form, since such files
//! can be vast.

mod bits;
mod formula;
mod symbols;
mod tokens;
mod write;

use std::borrow::Cow;
use std::num::NonZeroUsize;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use tokens::Lines;
pub(super) use write::write;

use super::context::Context;
use crate::fsm::legend::Legend;
use crate::fsm::nfa::{EMPTY, Names, Nfa, NfaBuilder};
use crate::fsm::vectors;
use crate::text::Source;
use crate::{Diagnostic, Fsm, Result, limits};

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
struct StateNumbers<'a> {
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

impl<'a> StateNumbers<'a> {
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

    /// A name such as `n1` that stands beside `q1`.
    fn twin(&self) -> Option<&str> {
        let is_known = |name: &str| {
            let number = numeral(&name.as_bytes()[1..]);
            self.named.contains(name)
                || number.is_some_and(|n| self.numbered.get(n as usize) == Some(&true))
        };
        let mut names = self.named.iter().map(|name| &**name);
        names.find(|name| name.strip_prefix('n').is_some_and(|rest| is_known(&format!("q{rest}"))))
    }

    /// Replaces the keys in `builder` by numbers with no gaps, and gives their names.
    fn close_gaps(self, builder: &mut NfaBuilder, finals: &mut [u32]) -> (usize, Names) {
        if self.named.is_empty() && !self.numbered.contains(&false) {
            return (self.numbered.len(), Names::Numbered);
        }
        let (mut names, mut rank) = (Vec::new(), Vec::new());
        for (number, &is_used) in self.numbered.iter().enumerate() {
            rank.push(names.len() as u32);
            if is_used {
                names.push(format!("q{number}"));
            }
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

struct MataParser<'a> {
    source: Source<'a>,
    states: StateNumbers<'a>,
    builder: NfaBuilder,
    /// The final states, or with the flag the others.
    finals: (Vec<u32>, Option<bool>),
    /// Each distinct symbol or formula. Its place is its label until all keys have been read.
    symbols: IndexSet<&'a str, FxBuildHasher>,
    /// For `@NFA-bits`, the variables that the file declares.
    variables: Option<Vec<&'a str>>,
    epsilons: IndexSet<Cow<'a, str>, FxBuildHasher>,
    /// Whether the file says that a digit is itself, and not a code point.
    are_chars: bool,
    /// Whether a name's first letter is only a marker to Mata, as it is by default.
    are_marked: bool,
}

/// The automaton of that `section`, or else the only one.
pub(super) fn read(
    source: Source,
    section: Option<NonZeroUsize>,
    context: &mut Context,
) -> Result<Fsm> {
    let (mut lines, mut tokens) = (Lines::new(source), Vec::new());
    lines.next(&mut tokens)?;
    let mut current = 1;
    while section.is_some_and(|wanted| current < wanted.get()) {
        if !lines.next(&mut tokens)? {
            let message = format!("there is no automaton after number {current}");
            return Err(source.refuse(message, "each begins with a line such as `@NFA-explicit`"));
        }
        current += usize::from(tokens[0].starts_with('@'));
    }
    let is_one_of = |kinds: &[&str]| {
        tokens.first().is_some_and(|kind| kinds.iter().any(|k| k.eq_ignore_ascii_case(kind)))
    };
    let has_bits = is_one_of(&["@NFA-bits", "@DFA-bits"]);
    if !has_bits && !is_one_of(&["@NFA-explicit", "@DFA-explicit", "@NFA"]) {
        let kind = tokens.first().copied().unwrap_or(source.text);
        return Err(source.error(
            source.span(kind),
            format!("cannot run a Mata section of the kind `{kind}`"),
            HELP,
        ));
    }
    let mut parser = MataParser {
        source,
        states: StateNumbers::default(),
        builder: NfaBuilder::default(),
        finals: (Vec::new(), None),
        symbols: IndexSet::default(),
        variables: has_bits.then(Vec::new),
        epsilons: IndexSet::default(),
        are_chars: false,
        are_marked: true,
    };
    while lines.next(&mut tokens)? {
        match (tokens[0].as_bytes()[0], &tokens[..]) {
            (b'%', _) => parser.key(&tokens, context)?,
            (b'@', _) if section.is_some() => break,
            (b'@', _) => {
                return Err(source.error(
                    source.span(tokens[0]),
                    "a second automaton begins here",
                    "name the one that you mean, as in FILE#1 or FILE#2",
                ));
            }
            (_, &[from, symbol, to]) => parser.transition(from, symbol, to)?,
            (_, &[from, first, .., to]) if has_bits => {
                // The target may be joined to the formula by `&`.
                let is_joined = tokens[tokens.len() - 2] == "&";
                if is_joined && to.starts_with('a') {
                    let help = "end the line with its target, as in `q0 a1 & a2 q1`";
                    return Err(source.error(source.span(to), "the target state is missing", help));
                }
                let before = if is_joined { 3 } else { 2 };
                let span = source.span(first).start..source.span(tokens[tokens.len() - before]).end;
                parser.transition(from, &source.text[span], to)?;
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
    parser.finish(context)
}

impl<'a> MataParser<'a> {
    #[inline]
    fn transition(&mut self, from: &'a str, symbol: &'a str, to: &'a str) -> Result<()> {
        let (from, to) = (self.end(from)?, self.end(to)?);
        self.builder.add_arc(from, self.symbols.insert_full(symbol).0 as u32, to);
        Ok(())
    }

    /// The state at one end of a transition.
    #[inline]
    fn end(&mut self, token: &'a str) -> Result<u32> {
        let key = self.states.key(token);
        if key >= NAMED && !token.starts_with('"') && token.contains(formula::OPERATORS) {
            return Err(self.source.error(
                self.source.span(token),
                "expected one state, found a formula",
                "write a line for each state, or put the name in quotes",
            ));
        }
        Ok(key)
    }

    fn key(&mut self, tokens: &[&'a str], context: &mut Context) -> Result<()> {
        let (source, values) = (self.source, &tokens[1..]);
        let listed = || match formula::read(source, values)? {
            set if set.is_negated => Err(formula::refuse(source, values[0])),
            set => Ok(set.names),
        };
        match tokens[0].to_ascii_lowercase().as_str() {
            "%initial" => {
                self.builder.starts.extend(listed()?.iter().map(|state| self.states.key(state)))
            }
            "%final" if values.is_empty() => {}
            "%final" => {
                let set = formula::read(source, values)?;
                if *self.finals.1.get_or_insert(set.is_negated) != set.is_negated {
                    return Err(formula::refuse(source, values[0]));
                }
                self.finals.0.extend(set.names.iter().map(|state| self.states.key(state)));
            }
            "%states" | "%states-enum" | "%states-auto" => {
                self.are_marked = false;
                values.iter().for_each(|state| _ = self.states.key(state))
            }
            "%alphabet" | "%alphabet-enum" => match &mut self.variables {
                Some(variables) => variables.extend(values),
                None => self.symbols.extend(values),
            },
            "%alphabet-chars" | "%alphabet-utf" => self.are_chars = true,
            "%epsilon" => {
                let is_lone_sign = matches!(values, [sign] if sign.len() == 1);
                let symbols = if is_lone_sign { values.to_vec() } else { listed()? };
                self.epsilons.extend(symbols.into_iter().map(tokens::unquoted))
            }
            "%alphabet-auto" | "%alphabet-marked" | "%alphabet-numbers" | "%states-marked"
            | "%name" => {}
            _ => context.warn(|| source.mark(source.span(tokens[0]), "this key is ignored")),
        }
        Ok(())
    }

    /// The label of each symbol.
    fn labels(&mut self, context: &mut Context) -> Result<(Legend, Vec<u32>)> {
        let mut labels = vec![EMPTY; self.symbols.len()];
        let symbols = self.symbols.iter().copied().enumerate();
        let (places, tokens): (Vec<_>, Vec<_>) =
            symbols.filter(|(_, token)| !self.epsilons.contains(&tokens::unquoted(token))).unzip();
        let (legend, classes) = match &self.variables {
            Some(declared) => bits::classes(self.source, declared, tokens.into_iter())?,
            None => symbols::letters(self.source, &tokens, self.are_chars, context)?,
        };
        for (place, class) in places.into_iter().zip(classes) {
            labels[place] = self.builder.label(&class);
        }
        if let Some(variables) = legend.variables() {
            self.builder.label(&vectors::all(variables.len()));
        }
        Ok((legend, labels))
    }

    fn finish(mut self, context: &mut Context) -> Result<Fsm> {
        let (legend, labels) = self.labels(context)?;
        if self.are_marked
            && let Some(name) = self.states.twin()
        {
            context.warn(|| {
                let message =
                    format!("{name} and q{} are two states here, but one to Mata", &name[1..]);
                Diagnostic::new(self.source.name, message).advise("begin each state's name with q")
            });
        }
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
        Ok(Fsm::from_nfa("automaton", Nfa { names, ..builder.finish()? }).with_legend(legend))
    }
}
