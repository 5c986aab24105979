//! Marks a whole assignment: several questions, for a class as a learning platform hands it over.
//!
//! ```no_run
//! use matrix_code::grade::Settings;
//! use matrix_code::grade::assignment::{Assignment, Class};
//!
//! let assignment = Assignment::read("week3.toml", &Settings::default())?;
//! let class = Class::read(&assignment, &["submissions.zip".into()], &[])?;
//! print!("{}", assignment.mark(&class, || ()).to_csv());
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod class;
mod feedback;
mod file;
mod kinds;
mod marking;
mod matching;
mod names;
mod pages;
mod pages_teacher;
mod platforms;
mod results;
mod sheet;
mod uploads;

use std::path::Path;

pub use class::Class;
use file::AssignmentText;
use kinds::RequiredKind;
use matching::FileRule;
pub use results::{Answer, Gradebook, QuestionHeading, Student};

use super::{Grader, Settings};
use crate::host::files::read_text;
use crate::{Diagnostic, Result};

/// Questions with their references, ready to mark a class.
#[derive(Debug)]
pub struct Assignment {
    title: String,
    questions: Vec<Question>,
    /// One for each question.
    rules: Vec<FileRule>,
    warnings: Vec<Diagnostic>,
}

#[derive(Debug)]
struct Question {
    heading: QuestionHeading,
    grader: Grader,
    kind: Option<RequiredKind>,
    max_states: Option<usize>,
    partial_credit: bool,
}

impl Assignment {
    /// An assignment file to start from.
    pub const EXAMPLE: &str = include_str!("example.toml");

    /// Reads an assignment file and its references. Of `settings`, the budget, the reader and the
    /// alphabet count, where a question does not give its own.
    ///
    /// # Errors
    ///
    /// With the line and the cause, if the file or a reference is wrong.
    pub fn read(path: impl AsRef<Path>, settings: &Settings) -> Result<Self> {
        Self::parse(&read_text(&path)?, path, settings)
    }

    /// The same for `text`, which stands for the content of the file at `path`.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(text: &str, path: impl AsRef<Path>, settings: &Settings) -> Result<Self> {
        AssignmentText { path: path.as_ref(), text, settings }.read()
    }

    /// Places where a reference probably does not mean what it says.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
