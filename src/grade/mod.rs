//! Compares a class's submissions with a reference.
//!
//! ```
//! use matrix_code::Fsm;
//! use matrix_code::grade::{Grader, Settings, Verdict};
//!
//! let grader = Grader::new(Fsm::from_regex("a+")?.into(), Settings::default())?;
//! let grade = grader.judge(&Fsm::from_regex("a*")?.into());
//! assert_eq!((grade.verdict, grade.witness.as_deref()), (Verdict::Wrong, Some("")));
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod files;
mod turing;

use std::path::{Path, PathBuf};

pub use files::{submissions, to_csv};

use crate::formats::Reader;
use crate::fsm::Side;
use crate::{AnyMachine, Budget, Error, Exhausted, Fsm, Result};

/// How submissions are judged. Start from `Settings::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Whether a submission must also be deterministic.
    pub deterministic: bool,
    /// The tapes on which Turing machines are compared; all short words if `None`.
    pub inputs: Option<Vec<String>>,
    /// The symbols of those short words; guessed from the reference if `None`.
    pub alphabet: Option<String>,
    /// Whether an accepting Turing machine must also leave the reference's first tape. It always
    /// must when the reference rejects none of the inputs.
    pub tapes: bool,
    /// For each comparison and each run: by default 100,000 steps and a million states.
    pub budget: Budget,
    /// Reads the submissions.
    pub reader: Reader,
}

impl Default for Settings {
    fn default() -> Self {
        let budget = Budget::default().with_steps(100_000).with_states(1_000_000);
        Self {
            deterministic: false,
            inputs: None,
            alphabet: None,
            tapes: false,
            budget,
            reader: Reader::new(),
        }
    }
}

/// What became of one submission.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It has the reference's language; or, for a Turing machine, it passed the test.
    Correct,
    /// It differs from the reference.
    Wrong,
    /// It is not a machine that we can read.
    Unreadable,
    /// A budget ran out.
    Undecided,
}

impl Verdict {
    /// Its name in lower case, as the command line prints it.
    pub fn name(self) -> &'static str {
        ["correct", "wrong", "unreadable", "undecided"][self as usize]
    }
}

/// A verdict, with its reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grade {
    /// The verdict.
    pub verdict: Verdict,
    /// A word that the submission gets wrong: the shortest, or the first of the test.
    pub witness: Option<String>,
    /// Whether the reference accepts that word.
    pub should_accept: Option<bool>,
    /// The reason. Submissions with the same mistake have the same one.
    pub message: String,
    /// What the reader doubted about the file.
    pub warnings: Vec<String>,
}

impl Grade {
    fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            verdict,
            witness: None,
            should_accept: None,
            message: message.into(),
            warnings: Vec::new(),
        }
    }

    fn wrong_on(word: &str, should_accept: bool) -> Self {
        let [did, should] =
            if should_accept { ["rejects", "accepted"] } else { ["accepts", "rejected"] };
        let message = format!("it {did} {}, which should be {should}", shown(word));
        Self {
            witness: Some(word.into()),
            should_accept: Some(should_accept),
            ..Self::new(Verdict::Wrong, message)
        }
    }

    fn undecided(exhausted: Exhausted, place: &str) -> Self {
        let flag = if matches!(exhausted, Exhausted::Steps(_) | Exhausted::Tape(_)) {
            "--max-steps"
        } else {
            "--max-states"
        };
        Self::new(Verdict::Undecided, format!("{exhausted}{place}; raise it with {flag}"))
    }
}

fn shown(word: &str) -> String {
    if word.is_empty() { "the empty word".into() } else { format!("{word:?}") }
}

/// A reference, ready to be compared with.
#[derive(Debug)]
pub struct Grader {
    reference: Reference,
    settings: Settings,
}

#[derive(Debug)]
enum Reference {
    Language(Box<Fsm>),
    Behaviour(turing::Test),
}

impl Grader {
    /// Prepares `reference`.
    ///
    /// # Errors
    ///
    /// If it is a code matrix, or a Turing machine that halts on none of the inputs.
    pub fn new(reference: AnyMachine, settings: Settings) -> Result<Self> {
        let reference = match reference {
            AnyMachine::Fsm(fsm) => Reference::Language(Box::new(fsm)),
            AnyMachine::Turing(turing) => {
                Reference::Behaviour(turing::Test::new(&turing, &settings)?)
            }
            AnyMachine::Code(_) => {
                return Err(Error::Invalid(
                    "a code matrix cannot be a reference; use `verify`".into(),
                ));
            }
        };
        Ok(Self { reference, settings })
    }

    /// Judges a machine.
    pub fn judge(&self, submission: &AnyMachine) -> Grade {
        let (grade, is_deterministic) = match (&self.reference, submission) {
            (Reference::Language(reference), AnyMachine::Fsm(fsm)) => {
                let grade = match reference.refute_equal(fsm, self.settings.budget) {
                    Ok(None) => {
                        Grade::new(Verdict::Correct, "it accepts exactly the reference's language")
                    }
                    Ok(Some(witness)) => {
                        Grade::wrong_on(&witness.word, witness.accepted_by == Side::Left)
                    }
                    Err(Error::Exhausted(exhausted)) => Grade::undecided(exhausted, ""),
                    Err(error) => Grade::new(Verdict::Undecided, error.to_string()),
                };
                (grade, !self.settings.deterministic || fsm.is_deterministic())
            }
            (Reference::Behaviour(test), AnyMachine::Turing(turing)) => (
                test.judge(turing, self.settings.budget),
                !self.settings.deterministic || turing.is_deterministic(),
            ),
            _ => (
                Grade::new(
                    Verdict::Wrong,
                    format!("it is {}, and the reference is not", submission.kind()),
                ),
                true,
            ),
        };
        match (grade.verdict, is_deterministic) {
            (_, true) => grade,
            (Verdict::Wrong, false) => {
                Grade { message: grade.message + "; and it is not deterministic", ..grade }
            }
            (_, false) => Grade::new(Verdict::Wrong, "it is not deterministic"),
        }
    }

    /// Reads and judges a file. No file can make this fail.
    pub fn grade(&self, path: &Path) -> Grade {
        // Reading a pipe or a device could wait for ever.
        if path.exists() && !path.is_file() {
            return Grade::new(Verdict::Unreadable, "it is not a plain file");
        }
        match self.settings.reader.file(path) {
            Ok(loaded) => Grade {
                warnings: loaded.warnings.iter().map(ToString::to_string).collect(),
                ..self.judge(&loaded.machine)
            },
            Err(error) => Grade::new(Verdict::Unreadable, error.to_string()),
        }
    }

    /// Grades the files on all cores, and calls `on_done` after each.
    pub fn grade_all(&self, paths: &[PathBuf], on_done: impl Fn() + Sync) -> Vec<(PathBuf, Grade)> {
        crate::parallel::map(paths, |path| {
            let graded = (path.clone(), self.grade(path));
            on_done();
            graded
        })
    }
}
