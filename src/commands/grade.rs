//! `grade`.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::findings::{Finding, Mark, MarkSummary};
use super::names::MarksForm;
use super::parts::Part;
use super::session::Session;
use super::status::Status;
use crate::formats::read_inputs;
use crate::grade::{self, Grader, Settings, Verdict};
use crate::host::files::real_path;
use crate::{Error, Result};

/// Compares submissions with a reference.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct GradeFiles {
    /// The machine that is right, or an assignment: a .toml file, as `example assignment` prints
    pub reference: String,
    /// Submissions, or folders of them; for an assignment, also a platform's zip file
    #[cfg_attr(feature = "cli", arg(value_name = "FILE", required = true))]
    pub files: Vec<PathBuf>,
    /// Also require a deterministic machine, and no expression
    #[cfg_attr(feature = "cli", arg(long))]
    pub deterministic: bool,
    /// Test Turing machines on the tapes in FILE, one on each line (default: drawn from the
    /// machines, over --alphabet if it is given)
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub inputs: Option<PathBuf>,
    /// Also compare what accepting Turing machines leave on their first tape
    #[cfg_attr(feature = "cli", arg(long))]
    pub tapes: bool,
    /// Give up a run after this many transitions (default: 100000)
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = super::options::steps))]
    pub max_steps: Option<u64>,
    /// Give up a comparison that holds this many states (default: 1000000)
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub max_states: Option<usize>,
    /// For an assignment: write a page for each student into DIR, and index.html for the teacher
    #[cfg_attr(feature = "cli", arg(long, value_name = "DIR"))]
    pub feedback: Option<PathBuf>,
    /// For an assignment: how to write the marks (default: csv with -o, or else a table)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<MarksForm>,
}

impl GradeFiles {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        #[cfg(feature = "assignments")]
        if self.reference.to_lowercase().ends_with(".toml") {
            return self.mark_class(session);
        }
        if self.feedback.is_some() || self.to.is_some() {
            let message = "--feedback and --to are for an assignment, which is a .toml file; \
                           `matrix-code example assignment` prints one";
            return Err(Error::Invalid(message.into()));
        }
        let grader = self.grader(session)?;
        let sheet = session.options.file();
        let real_sheet = sheet.and_then(|path| real_path(path).ok());
        let is_sheet = |file: &Path| real_sheet.is_some() && real_path(file).ok() == real_sheet;
        let mut files = grade::submissions(&self.files)?;
        files.retain(|file| !is_sheet(file));
        if files.is_empty() {
            return Err(Error::Invalid("there is no file to grade".into()));
        }
        let (total, progress) = (Some(files.len() as u64), Mutex::new((0, &mut *session)));
        let grades = grader.grade_all(&files, || {
            if let Ok(mut progress) = progress.lock() {
                progress.0 += 1;
                let part = Part::Progress { done: progress.0, total, unit: "files" };
                _ = progress.1.give(part);
            }
        });
        if sheet.is_some() {
            session.document(grade::to_csv(&grades))?;
        }
        let status = Status::of(grades.iter().all(|(_, grade)| grade.verdict == Verdict::Correct));
        let marks = grades
            .into_iter()
            .map(|(file, grade)| Mark { file: file.to_string_lossy().into(), grade });
        if session.options.json {
            marks
                .into_iter()
                .try_for_each(|mark| session.give(Part::Aside(Finding::Mark(mark))))?;
        } else {
            session
                .give(Part::Aside(Finding::MarkSummary(MarkSummary { marks: marks.collect() })))?;
        }
        Ok(status)
    }

    #[cfg(feature = "assignments")]
    fn mark_class(&self, session: &mut Session) -> Result<Status> {
        if self.deterministic || self.inputs.is_some() || self.tapes {
            let message = "in an assignment, each question has its own `kind`, `inputs` and \
                           `tapes`, in place of --deterministic, --inputs and --tapes";
            return Err(Error::Invalid(message.into()));
        }
        let request = super::assignment::MarkClass {
            assignment: &self.reference,
            files: &self.files,
            feedback: self.feedback.as_deref(),
            to: self.to,
            settings: self.settings(session),
        };
        request.answer(session)
    }

    fn grader(&self, session: &mut Session) -> Result<Grader> {
        let reference = session.load_open(&self.reference)?;
        if reference.is_open() && reference.as_kind().symbols().len() < 2 {
            session.warn(
                "Σ stands for the symbols of each submission; name its own, as in --alphabet 01",
            )?;
        }
        let inputs = self.inputs.as_ref().map(|list| read_inputs(list, &reference)).transpose()?;
        Grader::new(reference, Settings { inputs, ..self.settings(session) })
    }

    fn settings(&self, session: &Session) -> Settings {
        let usual = Settings::default().budget;
        Settings {
            deterministic: self.deterministic,
            inputs: None,
            alphabet: session.alphabet().map(|symbols| symbols.chars().collect()),
            tapes: self.tapes,
            budget: usual
                .with_steps(self.max_steps.unwrap_or(usual.steps()))
                .with_states(self.max_states.unwrap_or(usual.states())),
            reader: session.reader(),
        }
    }
}
