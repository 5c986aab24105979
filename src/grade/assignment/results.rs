//! The marks of a class.

use crate::AnyMachine;
use crate::grade::Grade;

/// The marks of a class for one assignment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gradebook {
    /// The assignment's title.
    pub title: String,
    /// The questions, in the assignment's order.
    pub questions: Vec<QuestionHeading>,
    /// The students, by name.
    pub students: Vec<Student>,
    /// A sentence for each file that belongs to no student.
    pub notes: Vec<String>,
}

/// What the results may tell of a question. The reference is no part of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QuestionHeading {
    /// Its name.
    pub name: String,
    /// The points of a right answer.
    pub points: f64,
    /// Whether a student may see the edits that mend an answer.
    pub show_repair: bool,
}

/// One student's marks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Student {
    /// The name, which no other student of the class has.
    pub name: String,
    /// The platform's number for the student, if the names of the files have one.
    pub id: Option<String>,
    /// Whether the platform calls the work late. That costs no points.
    pub late: bool,
    /// The file name of the student's page. It is safe on every system, differs from every other
    /// in more than letter case, and is never [`Gradebook::TEACHER_PAGE`].
    pub page: String,
    /// An answer for each question, in order.
    pub answers: Vec<Answer>,
    /// A sentence for each of the student's files that was not marked.
    pub notes: Vec<String>,
}

/// What one student earned for one question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The file that was marked, as the student named it; `None` if the answer is missing.
    pub file: Option<String>,
    /// Its grade; `None` if the answer is missing.
    pub grade: Option<Grade>,
    /// The points earned, to two decimals.
    pub points: f64,
    /// Why it earned those. It never names the edits of a repair.
    pub reason: String,
    /// The student's machine, if it could be read and is small enough to draw.
    pub machine: Option<AnyMachine>,
}

impl Gradebook {
    /// The file name of the teacher's page.
    pub const TEACHER_PAGE: &str = "index.html";

    /// The points of all questions together.
    pub fn out_of(&self) -> f64 {
        rounded(self.questions.iter().map(|question| question.points).sum())
    }
}

impl Student {
    /// The points of all answers together.
    pub fn total(&self) -> f64 {
        rounded(self.answers.iter().map(|answer| answer.points).sum())
    }
}

impl Answer {
    /// The name of the grade's verdict, or `missing`.
    pub fn verdict(&self) -> &'static str {
        self.grade.as_ref().map_or("missing", |grade| grade.verdict.name())
    }
}

pub(super) fn rounded(points: f64) -> f64 {
    (points * 100.0).round() / 100.0
}
