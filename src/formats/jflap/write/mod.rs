//! Writes JFLAP 7 files.
//!
//! What JFLAP has no place for, such as the head's first square, goes in a processing instruction
//! that it ignores. States that are there only to make JFLAP behave alike are listed in it too, so
//! that we read back the very machine that we wrote.

mod automaton;
mod turing;

use std::fmt::Write as _;

pub use automaton::fsm;
use itertools::Itertools;
pub use turing::turing;

use crate::algebra::CharSet;
use crate::error::clipped;
use crate::machine::unused_name;
use crate::{Error, Result};

const MOST_TRANSITIONS: usize = 500_000;

#[derive(Default)]
struct File {
    names: Vec<String>,
    start: usize,
    finals: Vec<bool>,
    /// The ends of each, and the elements after them.
    transitions: Vec<(usize, usize, String)>,
    settings: String,
}

fn refuse(why: &str) -> Error {
    Error::Invalid(format!("JFLAP's format cannot hold this machine: {why}; use mc"))
}

fn is_in_xml(c: char) -> bool {
    (c >= ' ' || "\t\n\r".contains(c)) && c != '\u{fffe}' && c != '\u{ffff}'
}

/// Refuses a class that takes in characters which XML lacks.
fn check_class(class: &CharSet) -> Result<()> {
    let mut lacking = ('\0'..' ').chain(['\u{fffe}', '\u{ffff}']).filter(|&c| !is_in_xml(c));
    if class.len() > 1 && lacking.any(|c| class.contains(c)) {
        let class = clipped(&class.to_string(), 60);
        return Err(refuse(&format!(
            "the class {class} is too wide, since it takes in control characters that XML lacks"
        )));
    }
    Ok(())
}

fn text(text: &str) -> Result<String> {
    match text.chars().find(|&c| !is_in_xml(c)) {
        Some(c) => Err(refuse(&format!("XML has no way to write {c:?}"))),
        None => Ok(crate::text::xml(text)
            .replace('\t', "&#9;")
            .replace('\n', "&#10;")
            .replace('\r', "&#13;")),
    }
}

impl File {
    fn add_state(&mut self, wanted: &str) -> usize {
        self.names.push(unused_name(wanted, self.names.len(), |name| {
            self.names.len() < 1_000 && self.names.iter().any(|used| used == name)
        }));
        self.finals.push(false);
        self.names.len() - 1
    }

    fn add(&mut self, from: usize, to: usize, elements: String) -> Result<()> {
        self.transitions.push((from, to, elements));
        if self.transitions.len() > MOST_TRANSITIONS {
            Err(refuse(&format!("it passes the limit of {MOST_TRANSITIONS} transitions")))
        } else {
            Ok(())
        }
    }

    fn set(&mut self, key: &str, numbers: impl IntoIterator<Item = i64>) {
        _ = write!(self.settings, " {key}={}", numbers.into_iter().format(","));
    }

    /// A column for each distance from the start, and a last one for what it does not reach.
    fn positions(&self) -> Vec<(usize, usize)> {
        let graph = petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges(
            self.transitions.iter().map(|&(from, to, _)| (from, to)),
        );
        let distances = petgraph::algo::dijkstra(&graph, self.start, None, |_| 1usize);
        let last = distances.values().max().map_or(0, |most| most + 1);
        let mut filled = vec![0; last + 1];
        let place = |state| {
            let column = distances.get(&state).copied().unwrap_or(last);
            filled[column] += 1;
            // Staggered, so that a long arc does not run through the states between its ends.
            (80 + 150 * column, 130 * filled[column] + 45 * (column % 2) - 40)
        };
        (0..self.names.len()).map(place).collect()
    }

    fn finish(self, kind: &str) -> Result<String> {
        let mut xml =
            String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
        if !self.settings.is_empty() {
            xml.push_str(&format!("<?matrix-code{}?>\n", self.settings));
        }
        _ = writeln!(xml, "<structure>\n\t{kind}\n\t<automaton>");
        for (id, (x, y)) in self.positions().into_iter().enumerate() {
            let flags = [(id == self.start, "<initial/>"), (self.finals[id], "<final/>")]
                .iter()
                .filter(|flag| flag.0)
                .map(|flag| flag.1)
                .join("");
            _ = writeln!(
                xml,
                "\t\t<state id=\"{id}\" name=\"{}\"><x>{x}.0</x><y>{y}.0</y>{flags}</state>",
                text(&self.names[id])?
            );
        }
        for (from, to, elements) in &self.transitions {
            _ = writeln!(
                xml,
                "\t\t<transition><from>{from}</from><to>{to}</to>{elements}</transition>"
            );
        }
        Ok(xml + "\t</automaton>\n</structure>\n")
    }
}
