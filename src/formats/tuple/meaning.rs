//! What a term stands for: a state, words, a tape symbol, or a rule of a Turing machine.

use itertools::Itertools;

use super::terms::{HELP, TermShape, Transition, TupleTerm};
use crate::Result;
use crate::algebra::{Semiring, Words};
use crate::error::clipped;
use crate::signs::{SUBSCRIPTS, Sign, plain_digit};
use crate::text::{Cursor, Source};
use crate::turing::{Move, Read, Rule, Write};

/// `q0` for `q₀` and `q_0`, which people mix freely.
pub(in crate::formats) fn plain_name(name: &str) -> String {
    let name: String = name.chars().map(|c| plain_digit(c, SUBSCRIPTS).unwrap_or(c)).collect();
    match name.split_once('_') {
        Some((stem, index))
            if stem.chars().exactly_one().is_ok_and(char::is_alphabetic)
                && index.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            format!("{stem}{index}")
        }
        _ => name,
    }
}

/// Whether `text` is a sign or a name for the empty word.
pub(in crate::formats) fn is_empty_word(text: &str) -> bool {
    Sign::spelt(text).or(Sign::named(text)) == Some(Sign::EmptyWord) || text == "nil"
}

impl TupleTerm {
    /// The state's name, with each bare part as `spell` gives it. Products and subsets have parts.
    pub fn state(&self, spell: fn(&str) -> String) -> String {
        let parts = |terms: &[TupleTerm]| terms.iter().map(|term| term.state(spell)).collect_vec();
        match &self.shape {
            _ if self.is_empty_set() => "∅".into(),
            TermShape::Bare(name) => spell(&name.replace(' ', "")),
            TermShape::Quoted(name) => name.clone(),
            TermShape::Tuple(terms) => format!("({})", parts(terms).join(",")),
            TermShape::Set(terms) => format!("{{{}}}", parts(terms).iter().sorted().join(",")),
        }
    }

    pub fn is_sigma(&self) -> bool {
        self.bare().and_then(Sign::spelt) == Some(Sign::AnySymbol)
    }

    /// What an automaton reads.
    pub fn words(&self, source: Source) -> Result<Words> {
        match &self.shape {
            TermShape::Quoted(word) => Ok(word.as_str().into()),
            TermShape::Bare(text) if is_empty_word(text) => Ok(Words::nil()),
            _ if self.is_empty_set() => Ok(Words::zero()),
            TermShape::Bare(text) if text.len() > 1 && text.starts_with('[') => {
                let (mut cursor, mut classes) = (Cursor::new(source, self.span.clone()), vec![]);
                while cursor.peek() == Some('[') {
                    classes.push(Words::from(cursor.class()?));
                }
                Ok(classes.into_iter().tree_reduce(|a, b| a * b).unwrap_or_default())
            }
            TermShape::Set(members) => {
                let all: Vec<_> = members.iter().map(|term| term.words(source)).try_collect()?;
                Ok(all.into_iter().tree_reduce(|a, b| a + b).unwrap_or_default())
            }
            TermShape::Bare(text) if text.chars().count() > 1 => {
                let shown = clipped(text, 40);
                let help = format!(
                    "a symbol is one character; write \"{shown}\" in quotes to read these one after another"
                );
                Err(source.error(self.span.clone(), format!("`{shown}` is not one symbol"), &help))
            }
            _ => self.symbol(source).map(Words::from),
        }
    }

    pub fn symbol(&self, source: Source) -> Result<char> {
        let symbol = match &self.shape {
            TermShape::Bare(text) | TermShape::Quoted(text) => text.parse().ok(),
            _ => None,
        };
        let message = "expected a symbol of one character";
        symbol.ok_or_else(|| source.error(self.span.clone(), message, HELP))
    }

    fn read(&self, source: Source) -> Result<Read> {
        match self.bare() {
            Some("other") => Ok(Read::Other),
            Some(text) if text.len() > 1 && text.starts_with('[') && !text.contains("][") => {
                Ok(Read::Except(Cursor::new(source, self.span.clone()).class()?.complement()))
            }
            _ => self.symbol(source).map(Read::Symbol),
        }
    }

    fn motion(&self) -> Option<Move> {
        match self.bare()?.to_lowercase().as_str() {
            "left" | "←" => Some(Move::Left),
            "right" | "→" => Some(Move::Right),
            "stay" | "-" => Some(Move::Stay),
            letter => Move::named(letter),
        }
    }
}

impl Transition {
    /// Whether it leads from a named state to a tuple, as the moves of no finite automaton do.
    pub(super) fn has_actions(&self) -> bool {
        let is_tuple = |term: &TupleTerm| matches!(term.shape, TermShape::Tuple(_));
        let is_action =
            |term: &TupleTerm| matches!(&term.shape, TermShape::Tuple(parts) if parts.len() > 2);
        !is_tuple(&self.arguments[0]) && self.results().iter().any(is_action)
    }

    /// The state that an automaton leaves, and what it reads.
    pub fn state_and_input(&self, source: Source) -> Result<(&TupleTerm, &TupleTerm)> {
        let (message, help) = match &self.arguments[..] {
            _ if self.has_actions() => {
                ("this is a rule of a Turing machine", "begin the file with `tm NAME`")
            }
            [state, input] => return Ok((state, input)),
            [_, _, _] => (
                "δ has three arguments, as a pushdown automaton's has",
                "a finite automaton's δ takes a state and a symbol; several symbols go in braces",
            ),
            _ => ("δ takes a state and a symbol", HELP),
        };
        Err(source.error(self.span.clone(), message, help))
    }

    /// Each next state of a Turing machine, with the rule that leads there.
    pub fn rules(&self, source: Source) -> Result<Vec<(&TupleTerm, Rule)>> {
        let (reads, mut rules) = (&self.arguments[1..], Vec::new());
        let tapes = reads.len();
        for result in self.results() {
            let parts = match &result.shape {
                TermShape::Tuple(parts) if tapes > 0 && parts.len() == 1 + 2 * tapes => parts,
                _ => {
                    let message = "expected a state, then a symbol and a move for each symbol read";
                    let help = "write `δ(p, a) = (q, b, R)`, or `δ(p, a, b) = (q, c, d, R, L)` for two tapes";
                    return Err(source.error(result.span.clone(), message, help));
                }
            };
            let mut rule = Rule(Vec::new());
            for (read, write, motion) in itertools::izip!(reads, &parts[1..], &parts[1 + tapes..]) {
                let write = match write.bare() {
                    Some("same") => Write::Same,
                    _ => Write::Symbol(write.symbol(source)?),
                };
                let motion = motion.motion().ok_or_else(|| {
                    source.error(motion.span.clone(), "expected a move: L, R, or S to stay", HELP)
                })?;
                rule = rule.and(read.read(source)?, write, motion);
            }
            rules.push((&parts[0], rule));
        }
        Ok(rules)
    }
}
