//! Gives `^` and `$` inside a pattern their meaning.
//!
//! An anchor is an empty word that asks what lies on each side of it. So each state is paired with
//! what was read last, and with what the anchors passed since then allow to come next.

use indexmap::IndexSet;
use regex_syntax::hir::Look;
use rustc_hash::FxBuildHasher;

use super::nfa::{Arc, EMPTY, NfaBuilder, grouped};
use crate::algebra::CharSet;

/// What can lie on one side of a position, as bits. The edge is the word's start or its end.
const EDGE: u8 = 1;
const LINE_FEED: u8 = 2;
const RETURN: u8 = 4;
const OTHER: u8 = 8;
const ANYTHING: u8 = 15;

const ANCHORS: [Look; 6] =
    [Look::Start, Look::End, Look::StartLF, Look::EndLF, Look::StartCRLF, Look::EndCRLF];

/// The label of an anchor's arc. Unless it is resolved, it counts as the empty word.
pub(super) fn label(look: Look) -> u32 {
    let number = ANCHORS.iter().position(|&anchor| anchor == look);
    number.map_or(EMPTY, |number| EMPTY - 1 - number as u32)
}

/// What may follow `anchor`, given what lies before it.
fn allowed_after(anchor: Look, before: u8) -> u8 {
    match (anchor, before) {
        (Look::Start, EDGE) | (Look::StartLF | Look::StartCRLF, EDGE | LINE_FEED) => ANYTHING,
        (Look::StartCRLF, RETURN) => ANYTHING - LINE_FEED,
        (Look::End, _) => EDGE,
        (Look::EndLF, _) => EDGE | LINE_FEED,
        (Look::EndCRLF, RETURN) => EDGE | RETURN,
        (Look::EndCRLF, _) => EDGE | RETURN | LINE_FEED,
        _ => 0,
    }
}

impl NfaBuilder {
    /// Replaces the automaton by one with no anchors.
    pub(super) fn resolve_anchors(&mut self) {
        let (offsets, arcs) = grouped(self.finals.len(), self.arcs.iter().copied());
        let finals = std::mem::take(&mut self.finals);
        let parts = self.labels_by_kind();
        self.arcs.clear();
        let mut found: IndexSet<_, FxBuildHasher> =
            self.starts.iter().map(|&state| (state, EDGE, ANYTHING)).collect();
        self.starts = (0..found.len() as u32).collect();
        while let Some(&(state, before, next)) = found.get_index(self.finals.len()) {
            let from = self.add_state();
            self.finals[from as usize] = finals[state as usize] && next & EDGE != 0;
            let mut add = |label, to| {
                self.arcs.push((from, Arc { letter: label, to: found.insert_full(to).0 as u32 }));
            };
            for arc in &arcs[offsets[state as usize] as usize..offsets[state as usize + 1] as usize]
            {
                if let Some(parts) = parts.get(arc.letter as usize) {
                    for &(kind, label) in parts.iter().filter(|(kind, _)| next & kind != 0) {
                        add(label, (arc.to, kind, ANYTHING));
                    }
                    continue;
                }
                let anchor = ANCHORS.into_iter().find(|&anchor| label(anchor) == arc.letter);
                let allowed = anchor.map_or(next, |anchor| next & allowed_after(anchor, before));
                if allowed != 0 {
                    add(EMPTY, (arc.to, before, allowed));
                }
            }
        }
    }

    /// For each label, the labels of its line feed, its carriage return and its other characters.
    fn labels_by_kind(&mut self) -> Vec<Vec<(u8, u32)>> {
        let others = CharSet::from_iter(['\n', '\r']).complement();
        let kinds = [(LINE_FEED, '\n'.into()), (RETURN, '\r'.into()), (OTHER, others)];
        let labels: Vec<CharSet> = self.labels().cloned().collect();
        let mut split = |class: &CharSet| {
            let parts = kinds.iter().map(|(kind, chars)| (*kind, class.intersection(chars)));
            let parts = parts.filter(|(_, part)| !part.is_empty());
            parts.map(|(kind, part)| (kind, self.label(&part))).collect()
        };
        labels.iter().map(&mut split).collect()
    }
}
