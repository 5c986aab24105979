//! The table and the diagram of a machine of any kind.

use super::{Diagram, Table};
use crate::machine::View;
use crate::{AnyMachine, Error, Result, limits};

impl AnyMachine {
    /// The matrix in the paper's layout. The cells of a power or a closure are expressions.
    ///
    /// # Errors
    ///
    /// If the table would be too large to read.
    pub fn table(&self, view: View) -> Result<Table> {
        let labels = if view == View::Matrix {
            self.check_size(limits::TABLE_STATES, "shown as this matrix")?;
            self.as_kind().labels()
        } else {
            self.check_size(limits::SYMBOLIC_STATES, "shown as this matrix")?;
            self.as_kind().paths(view)?
        };
        Ok(Table::labelled(&labels, |_| true, String::clone))
    }

    /// The machine as its author wrote it.
    ///
    /// # Errors
    ///
    /// If it is too large to draw.
    pub fn diagram(&self) -> Result<Diagram> {
        self.check_size(limits::TABLE_STATES, "drawn")?;
        Ok(Diagram::labelled(&self.as_kind().labels(), self.as_kind().captions().as_ref()))
    }

    fn check_size(&self, most: usize, verb: &str) -> Result<()> {
        match self.state_count() {
            states if states > most => Err(Error::TooLarge(format!(
                "a machine of {states} states is too large to be {verb}: the limit is {most}; \
                 `minimize` may shrink it, `show --summary` describes it, and `convert` lists its cells"
            ))),
            _ => Ok(()),
        }
    }
}
