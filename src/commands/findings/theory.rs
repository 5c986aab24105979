//! The Myhill–Nerode classes, the syntactic monoid, and a pumped word.

use itertools::Itertools;
use serde::Serialize;

use crate::fsm::{Monoid, NerodeClass, Pumping, Split, Syntax};
use crate::machine::Keys;
use crate::text::{count, quote, visible};
use crate::working::summaries::{
    class_expression, class_table, spelt, suffix_table, suffixes_of_last,
};
use crate::{Budget, Result, limits};

/// The Myhill–Nerode classes of a language.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ClassList {
    /// In the order of their shortest words.
    pub classes: Vec<ListedClass>,
    /// The working, if it was asked for.
    pub steps: Option<String>,
}

/// One Myhill–Nerode class.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ListedClass {
    /// A shortest word of it.
    pub word: String,
    /// Whether its words are in the language.
    #[serde(rename = "final")]
    pub is_final: bool,
    /// All its words, unless the expression is too long to print.
    pub regex: Option<String>,
    /// For each class before it, a shortest suffix that tells the two apart.
    pub suffixes: Vec<String>,
}

impl ClassList {
    pub(in crate::commands) fn new(
        classes: &[NerodeClass],
        syntax: Syntax,
        budget: Budget,
        steps: Option<String>,
    ) -> Result<Self> {
        let listed = |(at, class): (usize, &NerodeClass)| {
            Ok(ListedClass {
                word: class.word().into(),
                is_final: class.is_final(),
                regex: class_expression(class, syntax, budget),
                suffixes: suffixes_of_last(&classes[..=at], budget)?,
            })
        };
        Ok(Self { classes: classes.iter().enumerate().map(listed).collect::<Result<_>>()?, steps })
    }

    pub(super) fn text(&self) -> String {
        if let Some(steps) = &self.steps {
            return steps.clone();
        }
        let classes =
            class_table(self.classes.iter().map(|c| (&*c.word, c.is_final, c.regex.clone())));
        let rows = self.classes.iter().map(|class| (&*class.word, &*class.suffixes)).collect_vec();
        match rows.len() {
            1 => format!("{classes}\n\n1 class.\n"),
            size => format!(
                "{classes}\n\n{size} classes. A shortest suffix that tells each two apart:\n\n{}\n",
                suffix_table(&rows)
            ),
        }
    }
}

/// The syntactic monoid of a language.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MonoidReport {
    /// The number of its elements.
    pub size: usize,
    /// Whether it is aperiodic, which is whether the language is star-free.
    pub aperiodic: bool,
    /// If not, a shortest word none of whose powers acts as the next does.
    pub witness: Option<String>,
    /// The states of the minimal complete DFA, in the order of the matrices.
    pub states: Vec<String>,
    /// The elements, unless they are too many to list.
    pub elements: Option<Vec<MonoidElement>>,
    /// The place in that list of each product, with a row for each first factor.
    pub table: Option<Vec<Vec<usize>>>,
    /// The working, if it was asked for.
    pub steps: Option<String>,
    #[serde(skip)]
    summary: String,
}

/// One element of a syntactic monoid.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MonoidElement {
    /// A shortest word of it.
    pub word: String,
    /// Whether its words are in the language.
    #[serde(rename = "final")]
    pub is_final: bool,
    /// Its matrix of 0 and 1, with a row for each source.
    pub matrix: Vec<Vec<u8>>,
}

impl MonoidReport {
    pub(in crate::commands) fn new(monoid: &Monoid, steps: Option<String>) -> Self {
        let (size, periodic, states) = (monoid.size(), monoid.periodic_element(), monoid.states());
        let (mut elements, mut table, mut summary) = (None, None, String::new());
        if size <= limits::WORKING_STATES {
            let element = |element| MonoidElement {
                word: monoid.word(element),
                is_final: monoid.is_final(element),
                matrix: monoid.rows(element),
            };
            let row = |first| (0..size).map(|second| monoid.product(first, second)).collect();
            elements = Some((0..size).map(element).collect());
            table = Some((0..size).map(row).collect());
            let aliases = monoid.aliases().map_or(String::new(), |text| visible(&text) + "\n\n");
            summary = format!(
                "The matrices are over the minimal DFA's states {}, with a row for each source.\n\n{}\n\n{aliases}{}\n\n",
                visible(&states.join(", ")),
                monoid.element_table(),
                monoid.product_table()
            );
        }
        let verdict = match periodic {
            None => "The monoid is aperiodic, so the language is star-free.".into(),
            Some(element) => format!(
                "The monoid is not aperiodic, so the language is not star-free:\n{} takes the states round the cycle {}.",
                visible(&spelt(&monoid.word(element))),
                visible(&monoid.cycle_text(element))
            ),
        };
        summary += &format!("{}. {verdict}\n", count(size, "element"));
        let witness = periodic.map(|element| monoid.word(element));
        Self {
            size,
            aperiodic: periodic.is_none(),
            witness,
            states,
            elements,
            table,
            steps,
            summary,
        }
    }

    pub(super) fn text(&self) -> String {
        self.steps.as_ref().unwrap_or(&self.summary).clone()
    }
}

/// A word split as the pumping lemma does, or why it is not.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PumpReport {
    /// `pumped`, `rejected` or `short`.
    pub outcome: &'static str,
    /// The pumping length.
    pub length: usize,
    /// The parts and what is repeated: for an automaton `x`, `y`, `z` and `state`.
    #[serde(flatten)]
    pub keys: Keys,
    /// The working, if it was asked for.
    pub steps: Option<String>,
    #[serde(skip)]
    summary: String,
}

impl PumpReport {
    pub(in crate::commands) fn new(word: &str, pumping: &Pumping, steps: Option<String>) -> Self {
        let (length, split) = (pumping.length, pumping.split.as_ref());
        let keys = Keys::default()
            .with("x", split.map(|split| &split.x))
            .with("y", split.map(|split| &split.y))
            .with("z", split.map(|split| &split.z))
            .with("state", split.map(|split| &split.state));
        let (outcome, summary) = match split {
            Some(Split { x, y, z, state }) => {
                let ([x, y, z], state) = ([x, y, z].map(|part| quote(part)), visible(state));
                let why = format!(
                    "y leads from {state} back to {state}. The pumping length is {length}."
                );
                ("pumped", format!("x = {x}, y = {y}, z = {z}\n{why}\n"))
            }
            None => (
                if pumping.accepted { "short" } else { "rejected" },
                format!("{} {}.\n", quote(word), pumping.obstacle(word)),
            ),
        };
        Self { outcome, length, keys, steps, summary }
    }

    pub(super) fn text(&self) -> String {
        self.steps.as_ref().unwrap_or(&self.summary).clone()
    }
}
