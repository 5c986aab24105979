//! The working of an exercise, step by step as a course teaches it.
//!
//! ```
//! use matrix_code::{Fsm, render::Markup, working::Working};
//!
//! let nfa: Fsm = "fsm x\nS -> S: a | b\nS -> H: a".parse()?;
//! assert!(Working::determinize(&nfa)?.render(Markup::Markdown).contains("| → {S} | {S,H} | {S} |"));
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod automaton;
mod closure;
mod elimination;
mod forms;
mod formulas;
mod outputs;
mod pairs;
mod parse_tables;
mod parsing;
mod partition;
mod solving;
pub(crate) mod summaries;
mod theory;

use itertools::Itertools;

use crate::fsm::nfa::Nfa;
use crate::fsm::subsets::Closer;
use crate::machine::Paragraph;
use crate::render::{Diagram, Markup, Table, escape};
use crate::text::wrap;
use crate::{Budget, Error, Fsm, Result, limits};

/// Sentences and tables, to print or to paste into a solution sheet.
///
/// Each constructor fails if a machine on the way has too many states to follow by hand.
#[derive(Clone, Debug, Default)]
pub struct Working(Vec<Passage>);

#[derive(Clone, Debug)]
enum Passage {
    Sentence(String),
    /// Equations or expressions, one to a line.
    Formulas(Vec<String>),
    Table(Table),
    /// Shown as its transition table.
    Machine(Nfa),
}

impl Working {
    /// The closures under empty words, and the subset table.
    pub fn determinize(fsm: &Fsm) -> Result<Self> {
        let mut working = Self::default();
        working.subsets(&fsm.nfa)?;
        Ok(working)
    }

    /// The complete DFA, with its final states swapped.
    pub fn complement(fsm: &Fsm) -> Result<Self> {
        let mut working = Self::default();
        working.as_dfa(&fsm.nfa)?;
        let text = "Send each missing arc to a dead state. Then make the final states ordinary, and all others final.";
        working.machine(text, &within_limit(|budget| fsm.complement(budget))?.nfa)?;
        Ok(working)
    }

    /// The machine with its arcs turned round.
    pub fn reverse(fsm: &Fsm) -> Result<Self> {
        Self::single(
            "Turn every arc round, and swap the start and the final states.",
            &fsm.reverse(),
        )
    }

    /// The machine with a new start state that its final states return to.
    pub fn star(fsm: &Fsm) -> Result<Self> {
        let text = "Add a final start state, with an empty word to the old start and one back from each final state.";
        Self::single(text, &fsm.star())
    }

    /// The two machines, joined by empty words.
    pub fn concat(left: &Fsm, right: &Fsm) -> Result<Self> {
        let text = "Lead an empty word from each final state of the first machine to the start of the second.";
        Self::single(text, &left.concat(right)?)
    }

    /// The product table of two DFAs, or else the two machines under a new start.
    pub fn union(left: &Fsm, right: &Fsm) -> Result<Self> {
        let text = match left.unites_by_product(right) {
            true => format!("{PRODUCT} A pair is final when either of its states is."),
            false => "Add a start state, with an empty word to the start of each machine.".into(),
        };
        Self::single(&text, &within_limit(|budget| left.union(right, budget))?)
    }

    /// The product table.
    pub fn intersect(left: &Fsm, right: &Fsm) -> Result<Self> {
        let text = format!("{PRODUCT} A pair is final when both of its states are.");
        Self::single(&text, &within_limit(|budget| left.intersect(right, budget))?)
    }

    /// The product table, once the second machine is a DFA.
    pub fn difference(left: &Fsm, right: &Fsm) -> Result<Self> {
        let mut working = Self::default();
        working.as_dfa(&right.nfa)?;
        let text =
            format!("{PRODUCT} A pair is final when its first state is and its second is not.");
        working.machine(&text, &within_limit(|budget| left.difference(right, budget))?.nfa)?;
        Ok(working)
    }

    /// The same working, with the dead state that [`Fsm::complete`] adds to its result.
    pub fn complete(mut self) -> Result<Self> {
        if let Some(Passage::Machine(result)) = self.0.last_mut()
            && !result.is_complete()
        {
            *result = result.completed(Budget::default())?.into_owned();
            let dead = result.name(result.len() as u32 - 1).into_owned();
            self.say(format!(
                "{dead} is a dead state, which takes every arc that would be missing."
            ));
        }
        Ok(self)
    }

    /// The whole working.
    pub fn render(&self, markup: Markup) -> String {
        let set_off = |table: &Table| match markup {
            Markup::Latex => {
                format!("\\begin{{flushleft}}\n{}\\end{{flushleft}}\n", table.render(markup))
            }
            _ => table.render(markup),
        };
        let part = |part: &Passage| match (part, markup) {
            (Passage::Table(table), _) => set_off(table),
            (Passage::Formulas(lines), _) => displayed(lines, markup),
            (Passage::Machine(nfa), Markup::Html) => {
                let picture = figure(nfa).unwrap_or_default();
                set_off(&Table::transitions(nfa)) + &picture
            }
            (Passage::Machine(nfa), _) => set_off(&Table::transitions(nfa)),
            (Passage::Sentence(text), Markup::Html) => format!("<p>{}</p>\n", markup.escape(text)),
            (Passage::Sentence(text), Markup::Text) => {
                wrap(&markup.escape(text), 88).join("\n") + "\n"
            }
            // Lines with long names in them, such as those of sets, cannot be justified.
            (Passage::Sentence(text), Markup::Latex) if text.split(' ').any(|w| w.len() > 16) => {
                format!("{{\\raggedright {}\\par}}\n", markup.escape(text))
            }
            (Passage::Sentence(text), _) => markup.escape(text) + "\n",
        };
        let text = self.0.iter().map(part).join("\n");
        match markup {
            Markup::Latex => {
                // Once at the top is enough for all its tables.
                let note = escape::engine_note(&text);
                note.to_owned() + &text.replace(note, "")
            }
            _ => text,
        }
    }

    pub(crate) fn of_sheet(sheet: &[Paragraph]) -> Self {
        let mut working = Self::default();
        for paragraph in sheet.iter().cloned() {
            match paragraph {
                Paragraph::Sentences(sentences) => working.say(sentences.join(" ")),
                Paragraph::Formulas(lines) => working.display(lines),
                Paragraph::Listing(headings, rows) => working.list(headings, rows),
            }
        }
        working
    }

    pub(crate) fn followed_by(mut self, rest: Self) -> Self {
        self.0.extend(rest.0);
        self
    }

    pub(crate) fn say(&mut self, sentence: impl Into<String>) {
        self.0.push(Passage::Sentence(sentence.into()));
    }

    pub(crate) fn display(&mut self, formulas: impl IntoIterator<Item = String>) {
        self.0.push(Passage::Formulas(formulas.into_iter().collect()));
    }

    pub(crate) fn list(
        &mut self,
        headings: impl IntoIterator<Item = String>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        self.0.push(Passage::Table(Table::listing(headings.into_iter().collect(), rows)));
    }

    fn single(sentence: &str, result: &Fsm) -> Result<Self> {
        let mut working = Self::default();
        working.machine(sentence, &result.nfa)?;
        Ok(working)
    }

    pub(crate) fn machine(&mut self, sentence: &str, nfa: &Nfa) -> Result<()> {
        check_size(nfa)?;
        self.say(sentence);
        self.0.push(Passage::Machine(nfa.clone()));
        Ok(())
    }

    fn subsets(&mut self, nfa: &Nfa) -> Result<Nfa> {
        check_size(nfa)?;
        if nfa.named() < nfa.len() {
            self.machine(
                "Spell out the longer words, with a new state between each two letters.",
                nfa,
            )?;
        }
        if nfa.has_empty_words() {
            self.say("The ε-closure of a state is every state that empty words lead to from it.");
            let mut closer = Closer::new(nfa);
            let row = |state| {
                vec![
                    nfa.name(state).into(),
                    nfa.set_name(closer.closure(nfa, vec![state]).into_iter()),
                ]
            };
            self.list(["state".into(), "ε-closure".into()], nfa.states().map(row));
        }
        let dfa = within_limit(|budget| Ok(nfa.determinize(budget)?))?;
        let text = "The subset table has a row for each set of states that some word leads to. \
                    → marks the start, and * a set with a final state.";
        self.machine(text, &dfa)?;
        Ok(dfa)
    }

    fn as_dfa(&mut self, nfa: &Nfa) -> Result<Nfa> {
        if nfa.is_deterministic() {
            check_size(nfa).map(|()| nfa.clone())
        } else {
            self.subsets(nfa)
        }
    }
}

/// Formulas set off from the prose, each on a line of its own.
fn displayed(formulas: &[String], markup: Markup) -> String {
    let mut lines = formulas.iter().map(|formula| markup.escape(formula));
    match markup {
        Markup::Text => lines.map(|line| format!("    {line}\n")).collect(),
        Markup::Markdown => format!("> {}\n", lines.join("\\\n> ")),
        Markup::Latex => {
            format!("\\begin{{quote}}\\raggedright\n{}\n\\end{{quote}}\n", lines.join("\\\\\n"))
        }
        _ => format!("<blockquote>{}</blockquote>\n", lines.join("<br>\n")),
    }
}

const PRODUCT: &str = "The product table has a row for each pair of states that some word leads to. → marks the start, and * a final pair.";

fn too_large() -> Error {
    let most = limits::WORKING_STATES;
    Error::TooLarge(format!(
        "the steps are shown for machines of up to {most} states and {most} classes of symbols"
    ))
}

fn check_size(nfa: &Nfa) -> Result<()> {
    if nfa.len().max(nfa.alphabet.len()) > limits::WORKING_STATES {
        Err(too_large())
    } else {
        Ok(())
    }
}

fn within_limit<T>(operation: impl FnOnce(Budget) -> Result<T>) -> Result<T> {
    match operation(Budget::default().with_states(limits::WORKING_STATES)) {
        Err(Error::Exhausted(_)) => Err(too_large()),
        result => result,
    }
}

/// The diagram of a machine that is small enough to take in at a glance.
fn figure(nfa: &Nfa) -> Option<String> {
    let fsm =
        Some(nfa).filter(|nfa| nfa.len() <= 20).map(|nfa| Fsm::from_nfa("machine", nfa.clone()))?;
    Some(format!("<figure>{}</figure>\n", Diagram::of(fsm.machine()).to_svg().ok()?))
}
