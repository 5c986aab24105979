//! What one reading carries through its parser, and into the files that it imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{AnyMachine, Diagnostic, Fsm, Result};

/// Enough to act on; a generated file could have a million of the same.
pub(super) const MOST_WARNINGS: usize = 20;

pub(super) struct Context {
    pub commas_as_lists: bool,
    pub warnings: Vec<Diagnostic>,
    pub imports: Imports,
    pub expression: Option<ExpressionText>,
    /// Reads a file in any format. It is handed in, so that no parser knows of the others.
    pub read_file: fn(&mut Self, &Path) -> Result<AnyMachine>,
}

/// The text of an expression. Few commands need its tree, so that is made only on request.
#[derive(Clone, Debug)]
pub(super) enum ExpressionText {
    Practical(String),
    /// With `has_bars`, `|` is union.
    Book {
        text: String,
        has_bars: bool,
    },
    Jflap(String),
}

#[derive(Default)]
pub(super) struct Imports {
    /// The files being read, outermost first.
    pub open: Vec<PathBuf>,
    pub done: FxHashMap<PathBuf, Rc<Fsm>>,
    /// States and cells copied so far, in all files together.
    pub substituted: usize,
}

impl Context {
    pub fn warn(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(warning().into_warning());
        }
    }
}
