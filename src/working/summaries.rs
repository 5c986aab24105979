//! The tables and phrases about classes, monoids and pumping that a result shares with its working.

use itertools::Itertools;

use crate::algebra::{CharSet, Words};
use crate::fsm::{Monoid, NerodeClass, Pumping, Syntax};
use crate::render::Table;
use crate::signs::looks_empty;
use crate::text::{count, quote};
use crate::{Budget, Result, limits};

/// A word as a sheet writes it: bare, unless it could be taken for something else.
pub(crate) fn spelt(word: &str) -> String {
    let is_unclear = |c: char| looks_empty(c) || c.is_whitespace() || c == '"';
    if word.is_empty() {
        "ε".into()
    } else if word.contains(is_unclear) || word.chars().nth(200).is_some() {
        quote(word)
    } else {
        word.into()
    }
}

/// An expression for the words of a class, unless it is too long to print.
pub(crate) fn class_expression(
    class: &NerodeClass,
    syntax: Syntax,
    budget: Budget,
) -> Option<String> {
    let mut words = class.words();
    // Words that end alike have a far smaller automaton when they are read backwards.
    let small = budget.with_states(budget.states.min(words.state_count()));
    if let Ok(backwards) = words.reverse().minimize(small)
        && 2 * backwards.state_count() < words.state_count()
    {
        words = backwards.reverse();
    }
    let expression = words.to_expression(budget).ok()?;
    syntax.write(Some(&expression).filter(|found| found.width() <= limits::CELL_WIDTH)?).ok()
}

/// Each class by its shortest word, whether it is final, and its expression.
pub(crate) fn class_table<'a>(
    classes: impl Iterator<Item = (&'a str, bool, Option<String>)>,
) -> Table {
    let row = |(word, is_final, expression): (_, _, Option<String>)| {
        let expression = expression.unwrap_or_else(|| "(too long to print)".into());
        vec![format!("[{}]", spelt(word)), yes_or_no(is_final), expression]
    };
    Table::listing(["class", "accepted", "its words"].map(String::from).into(), classes.map(row))
}

/// The lower triangle, from each class's word and its suffixes against the classes before it.
pub(crate) fn suffix_table(classes: &[(&str, &[String])]) -> Table {
    let name = |&(word, _): &(&str, &[String])| format!("[{}]", spelt(word));
    let headings =
        ["suffix".into()].into_iter().chain(classes[..classes.len() - 1].iter().map(name));
    let row = |class: &(&str, &[String])| {
        [name(class)].into_iter().chain(class.1.iter().map(|suffix| spelt(suffix))).collect()
    };
    Table::listing(headings.collect(), classes[1..].iter().map(row))
}

/// A suffix for the last of `classes` against each of the others.
pub(crate) fn suffixes_of_last(classes: &[NerodeClass], budget: Budget) -> Result<Vec<String>> {
    let Some((last, earlier)) = classes.split_last() else { return Ok(Vec::new()) };
    earlier.iter().map(|other| last.suffix_against(other, budget)).flatten_ok().collect()
}

fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}

impl Monoid {
    /// Each element with its matrix, as a group of digits for each source.
    pub(crate) fn element_table(&self) -> Table {
        let row = |element| {
            let matrix = self.rows(element).iter().map(|row| row.iter().join("")).join(" ");
            vec![spelt(&self.word(element)), matrix, yes_or_no(self.is_final(element))]
        };
        let headings = ["element", "matrix, row by row", "accepted"].map(String::from);
        Table::listing(headings.into(), (0..self.size()).map(row))
    }

    /// A sentence on the symbols that no element is named after.
    pub(crate) fn aliases(&self) -> Option<String> {
        let alias = |(letter, class): (u32, &CharSet)| {
            let word = self.word(self.of_letter(letter));
            let named: CharSet = word.chars().collect();
            let others = Some(class.difference(&named)).filter(|others| !others.is_empty())?;
            Some(format!("{} has the matrix of {}", Words::from(others), spelt(&word)))
        };
        let aliases = (0..).zip(self.dfa.alphabet.classes()).filter_map(alias).join("; ");
        (!aliases.is_empty()).then(|| format!("Of the other symbols, {aliases}."))
    }

    /// The matrix of `element` in full, with a row for each source.
    pub(crate) fn rows(&self, element: usize) -> Vec<Vec<u8>> {
        let (matrix, states) = (self.matrix(element), 0..self.dfa.len());
        let row = |from| states.clone().map(|to| matrix.get(from, to).is_some().into()).collect();
        states.clone().map(row).collect()
    }

    pub(crate) fn product_table(&self) -> Table {
        let names = (0..self.size()).map(|element| spelt(&self.word(element))).collect_vec();
        let row = |first: usize| {
            let products = (0..self.size()).map(|second| self.product(first, second));
            [first].into_iter().chain(products).map(|element| names[element].clone()).collect()
        };
        Table::listing([vec!["·".into()], names.clone()].concat(), (0..self.size()).map(row))
    }

    /// Such as `p → q → p`, for an element that has a cycle.
    pub(crate) fn cycle_text(&self, element: usize) -> String {
        let cycle = self.cycle(element).unwrap_or_default();
        let mut names = cycle.iter().take(20).map(|&state| self.dfa.name(state)).collect_vec();
        if names.len() < cycle.len() {
            names.push("…".into());
        }
        names.iter().chain(names.first()).join(" → ")
    }
}

impl Pumping {
    /// Why there is no split, as a clause about the word.
    pub(crate) fn obstacle(&self, word: &str) -> String {
        if !self.accepted {
            return "is rejected, and the lemma speaks only of words in the language".into();
        }
        format!(
            "is too short: its run repeats no state. It has {}, and the pumping length is {}",
            count(word.chars().count(), "symbol"),
            self.length
        )
    }
}
