//! From an expression to an automaton of about the same size.
//!
//! Each part is built between two given states, and adds no arc into the first or out of the
//! second. That is the paper's substitution, so parts can share those states freely.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::nfa::{EMPTY, NfaBuilder};
use super::{Fsm, anchors};
use crate::algebra::{CharSet, Regex, Shape};
use crate::stack::deep;
use crate::{Error, Result, limits};

impl Fsm {
    /// A machine for an expression over classes of characters.
    ///
    /// # Errors
    ///
    /// If the expression, written out, passes the limit on states.
    pub fn from_expression(expression: &Regex<CharSet>) -> Result<Self> {
        let add = |builder: &mut NfaBuilder| builder.add_regex(expression, 0, 1);
        Ok(Self::from_nfa("expression", Self::between_ends(expression.width(), add)?.finish()?))
    }

    /// Anchors count as the empty word, unless the caller has found `inner_anchors`.
    pub(crate) fn from_hir(hir: &Hir, inner_anchors: bool) -> Result<Self> {
        let mut builder =
            Self::between_ends(written_size(hir), |builder| builder.add_hir(hir, 0, 1))?;
        if inner_anchors {
            builder.resolve_anchors();
        }
        Ok(Self::from_nfa("expression", builder.finish()?))
    }

    fn between_ends(
        size: u64,
        add: impl FnOnce(&mut NfaBuilder) -> Result<()>,
    ) -> Result<NfaBuilder> {
        if size > limits::STATES as u64 {
            return Err(too_large());
        }
        let mut builder = NfaBuilder::default();
        (builder.starts, builder.finals) = (vec![0], vec![false, false]);
        add(&mut builder)?;
        // The final state gets the last number, as a reader expects.
        let last = builder.finals.len() as u32 - 1;
        let renumber =
            |state: &mut u32| *state = if *state == 1 { last } else { state.saturating_sub(1) };
        builder
            .arcs
            .iter_mut()
            .for_each(|(from, arc)| [from, &mut arc.to].into_iter().for_each(renumber));
        builder.finals[last as usize] = true;
        Ok(builder)
    }
}

fn too_large() -> Error {
    Error::TooLarge(format!(
        "with its repeats written out, the expression passes the limit of {} states",
        limits::STATES
    ))
}

fn written_size(hir: &Hir) -> u64 {
    let inner =
        hir.kind().subs().iter().map(|sub| deep(|| written_size(sub))).fold(0, u64::saturating_add);
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Repetition(repeat) => {
            inner.saturating_mul(repeat.max.unwrap_or(repeat.min).max(1).into())
        }
        _ => inner.max(1),
    }
}

impl NfaBuilder {
    fn add_class(&mut self, class: &CharSet, from: u32, to: u32) {
        let label = self.label(class);
        self.add_arc(from, label, to);
    }

    fn add_sequence<P>(
        &mut self,
        parts: impl ExactSizeIterator<Item = P>,
        (mut from, to): (u32, u32),
        mut add: impl FnMut(&mut Self, P, u32, u32) -> Result<()>,
    ) -> Result<()> {
        let count = parts.len();
        if count == 0 {
            self.add_arc(from, EMPTY, to);
        }
        for (index, part) in parts.enumerate() {
            let next = if index + 1 == count { to } else { self.add_state() };
            deep(|| add(self, part, from, next))?;
            from = next;
        }
        if self.finals.len() > limits::STATES || self.arcs.len() > limits::ARCS {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    /// The two states between which a repeated part goes: one and the same, unless the part must
    /// be passed at least once.
    fn add_loop(&mut self, from: u32, to: u32, at_least_once: bool) -> (u32, u32) {
        let entry = self.add_state();
        let exit = if at_least_once { self.add_state() } else { entry };
        self.add_arc(from, EMPTY, entry);
        self.add_arc(exit, EMPTY, to);
        if at_least_once {
            self.add_arc(exit, EMPTY, entry);
        }
        (entry, exit)
    }

    fn add_regex(&mut self, regex: &Regex<CharSet>, from: u32, to: u32) -> Result<()> {
        match regex.shape() {
            Shape::Zero => {}
            Shape::One => self.add_arc(from, EMPTY, to),
            Shape::Atom(class) => self.add_class(class, from, to),
            Shape::Sum(terms) => {
                terms.iter().try_for_each(|term| deep(|| self.add_regex(term, from, to)))?
            }
            Shape::Product(factors) => {
                self.add_sequence(factors.iter(), (from, to), Self::add_regex)?
            }
            Shape::Star(inner) => {
                let ends = self.add_loop(from, to, false);
                self.add_sequence([inner].into_iter(), ends, Self::add_regex)?;
            }
        }
        Ok(())
    }

    fn add_hir(&mut self, hir: &Hir, from: u32, to: u32) -> Result<()> {
        match hir.kind() {
            HirKind::Empty => self.add_arc(from, EMPTY, to),
            HirKind::Look(look) => self.add_arc(from, anchors::label(*look), to),
            HirKind::Class(class) => self.add_class(&chars_of(class), from, to),
            HirKind::Literal(literal) => {
                let letters: Vec<_> = String::from_utf8_lossy(&literal.0).chars().collect();
                self.add_sequence(letters.into_iter(), (from, to), |builder, letter, from, to| {
                    builder.add_class(&letter.into(), from, to);
                    Ok(())
                })?;
            }
            HirKind::Capture(_) | HirKind::Concat(_) => {
                self.add_sequence(hir.kind().subs().iter(), (from, to), Self::add_hir)?;
            }
            HirKind::Alternation(terms) => {
                terms.iter().try_for_each(|term| deep(|| self.add_hir(term, from, to)))?
            }
            HirKind::Repetition(repeat) => {
                let copies = repeat.max.unwrap_or(repeat.min.max(1));
                // A class such as \w is long, and is numbered once for all its copies.
                let label = if let HirKind::Class(class) = repeat.sub.kind() {
                    Some(self.label(&chars_of(class)))
                } else {
                    None
                };
                self.add_sequence(0..copies, (from, to), |builder, copy, mut entry, mut exit| {
                    if repeat.max.is_none() && copy + 1 == copies {
                        (entry, exit) = builder.add_loop(entry, exit, repeat.min > 0);
                    } else if copy >= repeat.min {
                        builder.add_arc(entry, EMPTY, to);
                    }
                    match label {
                        Some(label) => builder.add_arc(entry, label, exit),
                        None => builder.add_hir(&repeat.sub, entry, exit)?,
                    }
                    Ok(())
                })?;
            }
        }
        Ok(())
    }
}

pub(crate) fn chars_of(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => {
            CharSet::from_ranges(class.iter().map(|range| (range.start(), range.end())))
        }
        Class::Bytes(class) => {
            CharSet::from_ranges(class.iter().map(|r| (r.start().into(), r.end().into())))
        }
    }
}
