//! Writes JFLAP 7 files.
//!
//! What JFLAP has no place for, such as the head's first square, goes in a processing instruction
//! that it ignores. States that are there only to make JFLAP behave alike are listed in it too, so
//! that we read back the very machine that we wrote.

mod automaton;
mod grammar;
mod positions;
mod pushdown;
mod transducer;
mod turing;

use std::fmt::Write as _;

pub use automaton::fsm;
pub use grammar::grammar;
use itertools::Itertools;
pub use pushdown::pda;
pub use transducer::transducer;
pub use turing::turing;

use crate::algebra::CharSet;
use crate::error::clipped;
use crate::machine::{Placement, unused_name};
use crate::{Error, Result};

const MOST_TRANSITIONS: usize = 500_000;

#[derive(Default)]
struct File {
    names: Vec<String>,
    start: usize,
    finals: Vec<bool>,
    /// Those of a Moore machine's states.
    outputs: Vec<String>,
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

    /// JFLAP takes only whole numbers for a control point.
    fn bend(&self, from: usize, to: usize, placement: &Placement) -> Option<String> {
        if placement.bends.is_empty() {
            return None;
        }
        let (x, y) = placement.bends.get(&(self.names[from].clone(), self.names[to].clone()))?;
        let (x, y) = (x.round() as i32, y.round() as i32);
        Some(format!("<controlx>{x}</controlx><controly>{y}</controly>"))
    }

    fn finish(self, kind: &str, placement: &Placement) -> Result<String> {
        let mut xml =
            String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
        if !self.settings.is_empty() {
            xml.push_str(&format!("<?matrix-code{}?>\n", self.settings));
        }
        _ = writeln!(xml, "<structure>\n\t{kind}\n\t<automaton>");
        for (id, (x, y)) in self.positions(placement).into_iter().enumerate() {
            let flags = [(id == self.start, "<initial/>"), (self.finals[id], "<final/>")]
                .iter()
                .filter(|flag| flag.0)
                .map(|flag| flag.1)
                .join("");
            let output = match self.outputs.get(id) {
                Some(output) => format!("<output>{}</output>", text(output)?),
                None => String::new(),
            };
            let label = match placement.labels.get(&self.names[id]) {
                Some(label) => format!("<label>{}</label>", text(label)?),
                None => String::new(),
            };
            _ = writeln!(
                xml,
                "\t\t<state id=\"{id}\" name=\"{}\"><x>{x:?}</x><y>{y:?}</y>{label}{flags}{output}</state>",
                text(&self.names[id])?
            );
        }
        for (from, to, elements) in &self.transitions {
            let bend = self.bend(*from, *to, placement).unwrap_or_default();
            _ = writeln!(
                xml,
                "\t\t<transition><from>{from}</from><to>{to}</to>{bend}{elements}</transition>"
            );
        }
        for ((x, y), note) in &placement.notes {
            let note = text(note)?;
            _ = writeln!(xml, "\t\t<note><text>{note}</text><x>{x:?}</x><y>{y:?}</y></note>");
        }
        Ok(xml + "\t</automaton>\n</structure>\n")
    }
}
