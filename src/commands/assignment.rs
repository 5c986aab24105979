//! `grade`, for a whole assignment.

use std::path::Path;
use std::sync::Mutex;

use itertools::Itertools;

use super::findings::{ClassSummary, Finding, QuestionMark};
use super::names::MarksForm;
use super::parts::Part;
use super::session::Session;
use super::status::Status;
use crate::grade::assignment::{Assignment, Class, Gradebook};
use crate::grade::{Settings, Verdict};
use crate::{Error, Result};

/// What `grade` was asked, once its reference has turned out to be an assignment.
pub(super) struct MarkClass<'a> {
    pub assignment: &'a str,
    pub files: &'a [std::path::PathBuf],
    pub feedback: Option<&'a Path>,
    pub to: Option<MarksForm>,
    pub settings: Settings,
}

impl MarkClass<'_> {
    pub fn answer(&self, session: &mut Session) -> Result<Status> {
        let form = self.form(session)?;
        let assignment = match session.options.texts.get(self.assignment) {
            Some(text) => Assignment::parse(text, self.assignment, &self.settings)?,
            None => Assignment::read(self.assignment, &self.settings)?,
        };
        session.warn_at(assignment.warnings())?;
        let class = self.class(&assignment, session)?;
        let (total, progress) =
            (Some(class.student_count() as u64), Mutex::new((0, &mut *session)));
        let marks = assignment.mark(&class, || {
            if let Ok(mut progress) = progress.lock() {
                progress.0 += 1;
                let part = Part::Progress { done: progress.0, total, unit: "students" };
                _ = progress.1.give(part);
            }
        });
        if let Some(folder) = self.feedback {
            marks.write_feedback(folder)?;
        }
        match form {
            Some(MarksForm::Gradescope) => {
                // To Gradescope, a wrong answer is a result like any other.
                return session.document(marks.to_gradescope()?).map(|()| Status::Yes);
            }
            Some(MarksForm::Csv) => session.document(marks.to_csv())?,
            None => {}
        }
        report(&marks, form.is_none() || session.options.file().is_some(), session)?;
        let mut answers = marks.students.iter().flat_map(|student| &student.answers);
        Ok(Status::of(answers.all(|answer| answer.verdict() == Verdict::Correct.name())))
    }

    fn form(&self, session: &Session) -> Result<Option<MarksForm>> {
        let extension = session.options.extension().map(str::to_lowercase);
        match (self.to, extension.as_deref()) {
            (None, Some(other @ ("json" | "toml" | "zip" | "xlsx" | "xls" | "ods" | "html"))) => {
                Err(Error::Invalid(format!(
                    "the sheet is a .csv file, not .{other}; see also --to gradescope and --feedback"
                )))
            }
            (to, _) => Ok(to.or(session.options.file().map(|_| MarksForm::Csv))),
        }
    }

    fn class(&self, assignment: &Assignment, session: &Session) -> Result<Class> {
        let is_for_one = self.to == Some(MarksForm::Gradescope);
        // Gradescope's own folder is one student's, however that student has arranged it.
        if let ([folder], true) = (self.files, is_for_one)
            && folder.ends_with("submission")
        {
            return Class::of_one(folder);
        }
        let ours = [
            session.options.file().map(AsRef::as_ref),
            self.feedback,
            Some(self.assignment.as_ref()),
        ];
        let ours = ours.into_iter().flatten().map(Path::to_path_buf).collect_vec();
        let class = Class::read(assignment, self.files, &ours)?;
        match class.student_count() {
            0 => Err(Error::Invalid("there is no file to grade".into())),
            _ => Ok(class),
        }
    }
}

fn report(marks: &Gradebook, is_shown: bool, session: &mut Session) -> Result<()> {
    marks.notes.iter().try_for_each(|note| session.warn(crate::text::visible(note)))?;
    for student in &marks.students {
        for note in &student.notes {
            session.warn(crate::text::visible(&format!("{}: {note}", student.name)))?;
        }
    }
    match (is_shown, session.options.json) {
        (false, _) => Ok(()),
        (true, true) => QuestionMark::all(marks)
            .try_for_each(|mark| session.give(Part::Aside(Finding::QuestionMark(Box::new(mark))))),
        (true, false) => session.give(Part::Aside(Finding::ClassSummary(ClassSummary::of(marks)))),
    }
}
