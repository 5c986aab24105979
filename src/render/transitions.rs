//! A machine as the transition table of a textbook.

use super::Table;
use crate::formats::table::write;
use crate::fsm::nfa::Nfa;
use crate::{AnyMachine, Error, Result};

impl AnyMachine {
    /// A row for each state and a column for each symbol, with → at a start state and * at a final
    /// one. In every [`Markup`](super::Markup), and as [CSV](Table::to_csv), it reads back as the
    /// same machine. A cell's longer words are spelt out, with new states between their letters.
    ///
    /// ```
    /// use matrix_code::{AnyMachine, Fsm, render::Markup};
    ///
    /// let odd: Fsm = "     a\n-> p  q\n * q  p".parse()?;
    /// let table = AnyMachine::from(odd).transition_table()?;
    /// assert_eq!(table.rows, ["→ p", "* q"]);
    /// assert!(table.render(Markup::Latex).parse::<Fsm>()?.accepts("aaa"));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless it is a finite-state machine, a right- or left-linear grammar, a Mealy or Moore
    /// machine or a Turing machine with one tape, or if the table would be too large.
    pub fn transition_table(&self) -> Result<Table> {
        if let Some(fsm) = self.as_fsm() {
            write::check_size(fsm.nfa.len(), fsm.nfa.alphabet.len())?;
            Ok(Table::transitions(&fsm.nfa))
        } else if let Some(Ok(fsm)) = self.as_grammar().map(crate::Grammar::to_fsm) {
            Self::from(fsm).transition_table()
        } else if let Some(transducer) = self.as_transducer() {
            if transducer.moves().next().is_none() && !transducer.is_moore() {
                return Err(Error::Invalid("this machine has no move to put in a table".into()));
            }
            write::check_size(self.state_count(), transducer.reads().len())?;
            Ok(Table::unwrapped(write::transducer(transducer)))
        } else if let Some(turing) = self.as_turing() {
            Ok(Table::unwrapped(write::turing(turing)?))
        } else {
            Err(Error::Invalid(format!(
                "{} has no transition table; `show` alone describes it",
                self.kind()
            )))
        }
    }
}

impl Table {
    pub(crate) fn transitions(nfa: &Nfa) -> Self {
        Self::unwrapped(write::automaton(nfa))
    }

    /// A cell on two lines would read back as two rows.
    pub(crate) fn unwrapped((headings, rows): write::HeadingsAndRows) -> Self {
        Self { wraps: false, ..Self::listing(headings, rows) }
    }
}
