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

mod choice;
mod files;
mod subject;
mod symbols;
mod turing;
mod words;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub use files::{submissions, to_csv};
use subject::Subject;
use turing::Test;

use crate::formats::Reader;
use crate::fsm::Side;
use crate::{AnyMachine, Budget, Error, Exhausted, Fsm, Result};

/// How submissions are judged. Start from `Settings::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Whether a submission must also be deterministic. A file that holds an expression is not.
    pub deterministic: bool,
    /// The tapes on which Turing machines are compared. If `None`, they are all short words, and
    /// longer ones drawn from the reference and the submission.
    pub inputs: Option<Vec<String>>,
    /// The symbols of those words; guessed from the reference if `None`.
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
    /// A budget ran out, or the reference accepted no input of the test.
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
    /// What the reader doubted about the file, and differences that the verdict does not count.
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

    fn failed(error: Error) -> Self {
        match error {
            Error::Exhausted(exhausted) => Self::undecided(exhausted, ""),
            error => Self::new(Verdict::Undecided, error.to_string()),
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
    /// With the test that is made for the first Turing machine among the submissions.
    Language(Box<Fsm>, OnceLock<Result<Test, Grade>>),
    Behaviour(Test),
}

impl Grader {
    /// Prepares `reference`.
    ///
    /// # Errors
    ///
    /// If it is a code matrix, or a Turing machine that halts on none of the inputs.
    pub fn new(reference: AnyMachine, settings: Settings) -> Result<Self> {
        let reference = match reference {
            AnyMachine::Fsm(fsm) => Reference::Language(Box::new(fsm), OnceLock::new()),
            AnyMachine::Turing(turing) => {
                Reference::Behaviour(Test::new(Subject::new(Cow::Owned(turing)), &settings)?)
            }
            AnyMachine::Code(_) => {
                return Err(Error::Invalid(
                    "a code matrix cannot be a reference; use `verify`".into(),
                ));
            }
        };
        Ok(Self { reference, settings })
    }

    /// Judges a machine. Two automata are compared exactly; if either side is a Turing machine,
    /// they are tested.
    pub fn judge(&self, submission: &AnyMachine) -> Grade {
        self.judge_with(submission, choice::objection)
    }

    fn judge_with(
        &self,
        submission: &AnyMachine,
        object: fn(&AnyMachine) -> Option<String>,
    ) -> Grade {
        let grade = self.compare(submission);
        let objection = self.settings.deterministic.then(|| object(submission));
        match (objection.flatten(), grade.verdict) {
            (None, _) => grade,
            (Some(objection), Verdict::Wrong) => {
                Grade { message: format!("{}; and {objection}", grade.message), ..grade }
            }
            (Some(objection), _) => Grade::new(Verdict::Wrong, objection),
        }
    }

    fn compare(&self, submission: &AnyMachine) -> Grade {
        let budget = self.settings.budget;
        let other_kind = format!("it is {}, and the reference is not", submission.kind());
        let mut grade = match (&self.reference, submission) {
            (Reference::Language(reference, _), AnyMachine::Fsm(fsm)) => {
                return match reference.refute_equal(fsm, budget) {
                    Ok(None) => {
                        Grade::new(Verdict::Correct, "it accepts exactly the reference's language")
                    }
                    Ok(Some(witness)) => {
                        Grade::wrong_on(&witness.word, witness.accepted_by == Side::Left)
                    }
                    Err(error) => Grade::failed(error),
                };
            }
            (Reference::Behaviour(test), AnyMachine::Turing(turing)) => {
                return test.judge(&Subject::new(Cow::Borrowed(turing)));
            }
            (Reference::Behaviour(test), AnyMachine::Fsm(fsm)) => {
                Subject::of_fsm(fsm, budget).map_or_else(Grade::failed, |fsm| test.judge(&fsm))
            }
            // Beside an automaton, "deterministic" asks for a DFA.
            (Reference::Language(reference, test), AnyMachine::Turing(turing))
                if !self.settings.deterministic =>
            {
                let make = || Test::new(Subject::of_fsm(reference, budget)?, &self.settings);
                match test.get_or_init(|| make().map_err(Grade::failed)) {
                    Ok(test) => test.judge(&Subject::new(Cow::Borrowed(turing))),
                    Err(grade) => grade.clone(),
                }
            }
            _ => return Grade::new(Verdict::Wrong, other_kind),
        };
        grade.warnings.push(other_kind);
        grade
    }

    /// Reads and judges a file. No file can make this fail.
    pub fn grade(&self, path: &Path) -> Grade {
        // Reading a pipe or a device could wait for ever.
        if path.exists() && !path.is_file() {
            return Grade::new(Verdict::Unreadable, "it is not a plain file");
        }
        match self.settings.reader.file(path) {
            Ok(loaded) => {
                let mut grade = self.judge_with(&loaded.machine, choice::objection_to_file);
                grade.warnings.extend(loaded.warnings.iter().map(ToString::to_string));
                grade
            }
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
