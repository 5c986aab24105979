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

#[cfg(feature = "assignments")]
pub mod assignment;
mod context_free;
mod credit;
mod credit_expression;
mod credit_rules;
mod credit_sample;
mod credit_words;
mod files;
mod hints;
mod repair;
mod repair_search;
mod subject;
mod symbols;
mod testing;
mod values;
mod words;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub use credit::Credit;
use credit_sample::Yardstick;
pub use files::{submissions, to_csv};
pub use repair::RepairEdit;
use subject::Subject;
use testing::Test;

use crate::error::clipped;
use crate::formats::{Loaded, Reader};
use crate::fsm::{Side, Witness, WrittenExpression};
use crate::grammar::Comparand;
use crate::host::files::{Entry, entry};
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It has the reference's language; or, where the message says so, it passed a test.
    Correct,
    /// It differs from the reference.
    Wrong,
    /// It is not a machine that we can read.
    Unreadable,
    /// A budget ran out, a run never halts, or the reference accepted no input of the test.
    Undecided,
}

impl Verdict {
    /// Its name in lower case, as the command line prints it.
    pub fn name(self) -> &'static str {
        ["correct", "wrong", "unreadable", "undecided"][self as usize]
    }
}

/// A verdict, with its reason.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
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
    /// Whether the verdict is certain: a proof, or a fault that was found. A passed test is not.
    pub exact: bool,
    /// The fewest edits that mend an automaton, if one or two were found that do.
    pub repair: Option<Vec<RepairEdit>>,
    /// A few short words that it accepts and should not.
    pub accepted_wrongly: Vec<String>,
    /// A few short words that it should accept and does not.
    pub rejected_wrongly: Vec<String>,
    /// An input on which a Turing machine is proved never to halt, though the reference halts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub never_halts_on: Option<String>,
    #[serde(skip)]
    is_expression: bool,
    /// A wrong expression as it was written, if it is short enough to search for a slip.
    #[serde(skip)]
    expression: Option<WrittenExpression>,
    /// Whether it fails a demand on its form, whatever its language.
    #[serde(skip)]
    is_misfit: bool,
}

impl Grade {
    pub(crate) fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            verdict,
            witness: None,
            should_accept: None,
            message: message.into(),
            warnings: Vec::new(),
            exact: verdict == Verdict::Wrong,
            repair: None,
            accepted_wrongly: Vec::new(),
            rejected_wrongly: Vec::new(),
            never_halts_on: None,
            is_expression: false,
            expression: None,
            is_misfit: false,
        }
    }

    fn proved(message: impl Into<String>) -> Self {
        Self { exact: true, ..Self::new(Verdict::Correct, message) }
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

fn has_grammar(machine: &AnyMachine) -> bool {
    machine.is_context_free() || machine.as_fsm().is_some()
}

/// A reference, ready to be compared with.
#[derive(Debug)]
pub struct Grader {
    reference: AnyMachine,
    /// Made when it is first needed, since two automata need none.
    test: OnceLock<Result<Test, Box<Grade>>>,
    /// If the reference is a grammar or a pushdown automaton.
    prepared: Option<Comparand>,
    /// These two are made for the first wrong answer.
    plain: OnceLock<Option<Fsm>>,
    yardstick: OnceLock<Yardstick>,
    settings: Settings,
}

impl Grader {
    /// Prepares `reference`.
    ///
    /// # Errors
    ///
    /// If it is a code matrix, or a machine that halts on none of the inputs.
    pub fn new(reference: AnyMachine, settings: Settings) -> Result<Self> {
        if !reference.reads_words() {
            let kind = reference.kind();
            return Err(Error::Invalid(format!("{kind} cannot be a reference; use `verify`")));
        }
        // A reference that cannot be compared with itself would leave every file undecided.
        reference.contrast(&reference, Budget::default()).transpose()?;
        let test = match has_grammar(&reference) || reference.gives_values() {
            true => OnceLock::new(),
            false => Ok(Test::new(reference.clone(), &settings)?).into(),
        };
        let prepare = || reference.comparand(&reference, context_free::budget(&settings));
        let prepared = reference.is_context_free().then(prepare).transpose()?;
        Ok(Self {
            reference,
            test,
            prepared,
            plain: OnceLock::new(),
            yardstick: OnceLock::new(),
            settings,
        })
    }

    /// Judges a machine. Two automata are compared exactly, and other machines are tested unless a
    /// proof is found. A Turing machine is only compared with another.
    pub fn judge(&self, submission: &AnyMachine) -> Grade {
        self.judge_written(submission, false)
    }

    /// Judges what a reader gave. An expression is then known for one: it gets no repair in states
    /// that its author never saw, and its [credit](Self::credit) counts edits of its text.
    pub fn judge_loaded(&self, loaded: &Loaded) -> Grade {
        let grade = self.judge_written(&loaded.machine, loaded.is_expression);
        let written = (grade.verdict == Verdict::Wrong).then(|| loaded.expression().ok()).flatten();
        let expression = written.filter(|it| it.nodes.len() <= credit_expression::MOST_NODES);
        Grade { expression, ..grade }
    }

    fn judge_written(&self, submission: &AnyMachine, is_expression: bool) -> Grade {
        let grade = self.compare(submission);
        let objection = match (self.settings.deterministic, is_expression) {
            (false, _) => None,
            (true, true) => Some("it is an expression, not a DFA".into()),
            (true, false) if submission.as_grammar().is_some() => {
                Some("it is a grammar, not a deterministic machine".into())
            }
            (true, false) => {
                let choice =
                    submission.as_kind().nondeterminism().filter(|_| submission.reads_words());
                choice.map(|choice| format!("it is not deterministic: {}", clipped(&choice, 300)))
            }
        };
        let is_misfit = objection.is_some();
        let grade = match (objection, grade.verdict) {
            (None, _) => grade,
            (Some(objection), Verdict::Wrong) => {
                Grade { message: format!("{}; and {objection}", grade.message), ..grade }
            }
            (Some(objection), _) => Grade::new(Verdict::Wrong, objection),
        };
        self.with_hints(Grade { is_expression, is_misfit, ..grade }, submission)
    }

    fn compare(&self, submission: &AnyMachine) -> Grade {
        if let Some((reference, fsm)) = self.reference.as_fsm().zip(submission.as_fsm()) {
            return self.compare_automata(reference, fsm).unwrap_or_else(Grade::failed);
        }
        if self.reference.gives_values() || submission.gives_values() {
            return self.compare_values(submission);
        }
        if has_grammar(&self.reference) && has_grammar(submission) {
            return self.compare_context_free(submission).unwrap_or_else(Grade::failed);
        }
        let has_tape = |machine: &AnyMachine| machine.as_turing().is_some();
        if has_tape(&self.reference) != has_tape(submission) || !submission.reads_words() {
            let message = format!("it is {}, and the reference is not", submission.kind());
            return Grade::new(Verdict::Wrong, message);
        }
        let make = || {
            Test::new(self.reference.clone(), &self.settings)
                .map_err(|error| Box::new(Grade::failed(error)))
        };
        match self.test.get_or_init(make) {
            Ok(test) => test.judge(&Subject::new(Cow::Borrowed(submission))),
            Err(grade) => Grade::clone(grade),
        }
    }

    fn compare_automata(&self, reference: &Fsm, submission: &Fsm) -> Result<Grade> {
        if reference.legend() != submission.legend()
            && let [reference, submission] = reference.in_common_terms(submission)?
            && reference.legend() == submission.legend()
        {
            return self.compare_automata(&reference, &submission);
        }
        Ok(match reference.refute_equal(submission, self.settings.budget)? {
            None => Grade::proved("it accepts exactly the reference's language"),
            Some(Witness { word, accepted_by }) => {
                Grade::wrong_on(&reference.spell(&word), accepted_by == Side::Left)
            }
        })
    }

    /// Reads and judges a file. No file can make this fail.
    pub fn grade(&self, path: &Path) -> Grade {
        // Reading a pipe or a device could wait for ever.
        if matches!(entry(path), Entry::Folder | Entry::Other) {
            return Grade::new(Verdict::Unreadable, "it is not a plain file");
        }
        match self.settings.reader.file(path) {
            Ok(loaded) => {
                let mut grade = self.judge_loaded(&loaded);
                grade.warnings.extend(loaded.warnings.iter().map(ToString::to_string));
                grade
            }
            Err(error) => Grade::new(Verdict::Unreadable, error.to_string()),
        }
    }

    /// Grades the files on all cores, and calls `on_done` after each.
    pub fn grade_all(&self, paths: &[PathBuf], on_done: impl Fn() + Sync) -> Vec<(PathBuf, Grade)> {
        crate::host::threads::map(paths, |path| {
            let graded = (path.clone(), self.grade(path));
            on_done();
            graded
        })
    }
}
