//! Whether one edit mends an expression: a symbol or an operator added, dropped, changed or moved.

use std::convert::Infallible;

use super::{Grade, Grader};
use crate::Fsm;
use crate::algebra::CharSet;
use crate::fsm::written::PostfixNode::{self, Class, One, Plus, Product, Star, Sum};
use crate::fsm::{AutomatonMethod, WrittenExpression};

pub(super) const MOST_NODES: usize = 80;
const MOST_CLASSES: usize = 16;
/// Candidates that get the known words right, and are then compared with the reference.
const MOST_COMPARED: usize = 40;
/// The places in a word are the bits of a number.
const LONGEST: usize = 15;

/// For each node, where the part that it ends begins.
fn beginnings(nodes: &[PostfixNode]) -> Vec<usize> {
    let mut begins: Vec<usize> = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        begins.push((0..node.operands()).fold(at, |begin, _| begins[begin - 1]));
    }
    begins
}

fn neighbours(nodes: &[PostfixNode], classes: &[CharSet]) -> Vec<Vec<PostfixNode>> {
    let leaves: Vec<_> = classes.iter().cloned().map(Class).chain([One]).map(|it| [it]).collect();
    let (begins, mut found) = (beginnings(nodes), Vec::new());
    for (at, node) in nodes.iter().enumerate() {
        let (before, part, after) =
            (&nodes[..begins[at]], &nodes[begins[at]..=at], &nodes[at + 1..]);
        let mut offer =
            |new: &[&[PostfixNode]]| found.push([before, &new.concat(), after].concat());
        let operands = &part[..part.len() - 1];
        offer(&[part, &[Star]]);
        offer(&[part, &[Plus]]);
        for leaf in &leaves {
            offer(&[part, leaf, &[Product]]);
            offer(&[leaf, part, &[Product]]);
            offer(&[part, leaf, &[Sum]]);
        }
        match node.operands() {
            0 => leaves.iter().for_each(|leaf| offer(&[leaf])),
            1 => [&[][..], &[Star], &[Plus]].into_iter().for_each(|new| offer(&[operands, new])),
            _ => {
                let (left, right) = operands.split_at(begins[at - 1] - begins[at]);
                offer(&[operands, &[if *node == Sum { Product } else { Sum }]]);
                offer(&[right, left, std::slice::from_ref(node)]);
                // Products group to the left, so the neighbour of `right` lies inside `left`.
                if *node == Product && left.last() == Some(&Product) {
                    let inner = &left[..left.len() - 1];
                    let (first, middle) = inner.split_at(begins[begins[at - 1] - 2] - begins[at]);
                    offer(&[first, right, &[Product], middle, &[Product]]);
                }
                for (kept, dropped) in [(left, right), (right, left)] {
                    if dropped.len() == 1 {
                        offer(&[kept]);
                    }
                }
            }
        }
        // A star that stands on the wrong part, as in ab* for (ab)*.
        if *node == Star {
            for place in 1..nodes.len() {
                let mut moved = nodes.to_vec();
                moved.remove(at);
                moved.insert(place, Star);
                found.push(moved);
            }
        }
    }
    found
}

/// Each part relates a place in `word` to the places where a match from there may end.
fn matches(expression: &WrittenExpression, word: &[char]) -> bool {
    type Spans = [u16; LONGEST + 1];
    let places = || 0..=word.len();
    let image = |spans: &Spans, set: u16| {
        places().filter(|at| set >> at & 1 == 1).fold(0, |all, at| all | spans[at])
    };
    let Ok(whole) = expression.fold(|node, parts: Vec<Spans>| {
        let mut spans = Spans::default();
        // A match never ends before it begins, so a repetition needs only the later places.
        for at in places().rev() {
            spans[at] = match node {
                One => 1 << at,
                Star => 1 << at | image(&spans, parts[0][at]),
                Plus => parts[0][at] | image(&spans, parts[0][at]),
                Sum => parts[0][at] | parts[1][at],
                Product => image(&parts[1], parts[0][at]),
                PostfixNode::And => parts[0][at] & parts[1][at],
                PostfixNode::Not => !parts[0][at] & u16::MAX << at,
                _ => match expression.class(node).zip(word.get(at)) {
                    Some((class, &symbol)) if class.contains(symbol) => 2 << at,
                    _ => 0,
                },
            };
        }
        Ok::<_, Infallible>(spans)
    });
    whole[0] >> word.len() & 1 == 1
}

impl Grader {
    pub(super) fn is_mended_by_one_edit(&self, written: &WrittenExpression, grade: &Grade) -> bool {
        let Some(reference) = self.plain_reference() else { return false };
        let symbols = reference.alphabet();
        let mut classes: Vec<CharSet> =
            symbols.chars().take(MOST_CLASSES + 1).map(Into::into).collect();
        if classes.len() > MOST_CLASSES {
            classes = reference.nfa.alphabet.classes().iter().take(MOST_CLASSES).cloned().collect();
        }
        let wrong = grade.accepted_wrongly.iter().chain(&grade.rejected_wrongly);
        let mut known: Vec<(Vec<char>, bool)> =
            wrong.map(|word| (word.chars().collect(), reference.accepts(word))).collect();
        let (mut candidate, budget, mut compared) =
            (written.clone().widen(&symbols), self.hint_budget(), 0);
        for nodes in neighbours(&written.nodes, &classes) {
            candidate.nodes = nodes;
            let mut short = known.iter().filter(|(word, _)| word.len() <= LONGEST);
            if short.any(|(word, wanted)| matches(&candidate, word) != *wanted) {
                continue;
            }
            compared += 1;
            let fsm = Fsm::from_written(&candidate, AutomatonMethod::Thompson, budget);
            match fsm.and_then(|fsm| reference.refute_equal(&fsm, budget)) {
                Ok(None) => return true,
                Ok(Some(found)) if compared < MOST_COMPARED => {
                    known.insert(0, (found.word.chars().collect(), reference.accepts(&found.word)));
                }
                _ => return false,
            }
        }
        false
    }
}
