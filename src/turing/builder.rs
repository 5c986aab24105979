//! From quintuples to the matrix.

use super::{Move, Read, Rule, Setup, Turing, Write};
use crate::algebra::Regex;
use crate::machine::Builder;
use crate::{Error, Result, limits};

/// Builds a [`Turing`] machine, one call for each rule.
#[derive(Clone, Debug)]
#[must_use]
pub struct TuringBuilder {
    pub(crate) cells: Builder<Regex<Rule>>,
    pub(crate) setup: Setup,
}

impl TuringBuilder {
    pub(super) fn new(name: &str) -> Self {
        let setup =
            Setup { tapes: 1, blank: '_', head: 0, input: None, aliases: Vec::new(), marker: None };
        Self { cells: Builder::new(name), setup }
    }

    /// Adds a rule of a one-tape machine, in the paper's order.
    pub fn quintuple(
        self,
        state: &str,
        read: impl Into<Read>,
        next: &str,
        write: impl Into<Write>,
        motion: Move,
    ) -> Self {
        self.cell(state, next, Rule::new(read, write, motion))
    }

    /// Adds a rule to δ\[from, to\].
    pub fn cell(mut self, from: &str, to: &str, rule: Rule) -> Self {
        self.cells.add_cell(from, to, Regex::atom(rule));
        self
    }

    /// Makes `state` the start, in the place of `S`.
    pub fn start(self, state: &str) -> Self {
        Self { cells: self.cells.start(state), ..self }
    }

    /// Makes `states` final, in the place of `H`.
    pub fn finals<'a>(self, states: impl IntoIterator<Item = &'a str>) -> Self {
        Self { cells: self.cells.finals(states), ..self }
    }

    /// Sets the number of tapes, which each rule must match.
    pub fn tapes(mut self, count: usize) -> Self {
        self.setup.tapes = count;
        self
    }

    /// Sets the blank symbol.
    pub fn blank(mut self, symbol: char) -> Self {
        self.setup.blank = symbol;
        self
    }

    /// Sets the square that the first head starts on.
    pub fn head(mut self, square: i32) -> Self {
        self.setup.head = square.into();
        self
    }

    /// The machine.
    ///
    /// # Errors
    ///
    /// If a rule is for another number of tapes, or there is more than one start state.
    pub fn build(self) -> Result<Turing> {
        let Self { cells, setup } = self;
        if !(1..=limits::TAPES).contains(&setup.tapes) {
            return Err(Error::TooLarge(format!("a machine has 1 to {} tapes", limits::TAPES)));
        }
        let machine = cells.build();
        if machine.states().filter(|&state| machine.is_initial(state)).count() != 1 {
            return Err(Error::Invalid("a Turing machine has exactly one start state".into()));
        }
        let mut columns = vec![Vec::new(); machine.states().len()];
        for (from, to, cell) in machine.written_cells() {
            if let Some(rule) = cell.atoms().find(|rule| rule.0.len() != setup.tapes) {
                let tapes = setup.tapes;
                return Err(Error::Invalid(format!("the rule `{rule}` is not for {tapes} tapes")));
            }
            if !machine.is_final(from) {
                let rules = itertools::Itertools::unique(cell.atoms());
                columns[from.index()].extend(rules.map(|rule| (to, rule.clone())));
            }
        }
        Ok(Turing { machine, columns, setup })
    }
}
