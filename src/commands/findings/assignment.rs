//! The results of marking an assignment.

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Map, Value};
use unicode_width::UnicodeWidthStr;

use crate::commands::status::Status;
use crate::grade::assignment::Gradebook;
use crate::grade::{Grade, Verdict};
use crate::text::{count, visible};

/// What one student earned for one question.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct QuestionMark {
    /// The student's name.
    pub student: String,
    /// The platform's number for the student.
    pub id: Option<String>,
    /// Whether the platform calls the work late.
    pub late: bool,
    /// The question's name.
    pub question: String,
    /// The file that was marked.
    pub file: Option<String>,
    /// The points earned.
    pub points: f64,
    /// The points of a right answer.
    pub out_of: f64,
    /// Why it earned those.
    pub reason: String,
    /// The keys of a [`Grade`], whose `verdict` may also be `missing`.
    #[serde(flatten)]
    pub grade: Map<String, Value>,
    /// A sentence for each of the student's files that was not marked, whatever its question.
    pub notes: Vec<String>,
}

impl QuestionMark {
    pub(in crate::commands) fn all(marks: &Gradebook) -> impl Iterator<Item = Self> {
        marks.students.iter().flat_map(|student| {
            marks.questions.iter().zip(&student.answers).map(|(question, answer)| {
                let missing = || Grade::new(Verdict::Unreadable, &answer.reason);
                let grade = serde_json::to_value(answer.grade.clone().unwrap_or_else(missing));
                let mut grade = if let Ok(Value::Object(keys)) = grade { keys } else { Map::new() };
                grade.insert("verdict".into(), answer.verdict().into());
                Self {
                    student: student.name.clone(),
                    id: student.id.clone(),
                    late: student.late,
                    question: question.name.clone(),
                    file: answer.file.clone(),
                    points: answer.points,
                    out_of: question.points,
                    reason: answer.reason.clone(),
                    grade,
                    notes: student.notes.clone(),
                }
            })
        })
    }

    pub(super) fn text(&self) -> String {
        let Self { student, question, points, out_of, reason, .. } = self;
        visible(&format!("{student}, {question}: {points} of {out_of}: {reason}")) + "\n"
    }
}

/// The marks of a class, as a table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ClassSummary {
    /// The assignment's title.
    pub title: String,
    /// The headings, and a row for each student.
    pub rows: Vec<Vec<String>>,
    /// The answers that could not be read or judged, which a teacher should look at.
    pub unmarked: Vec<String>,
    /// The mean of the totals.
    pub mean: f64,
    /// The points of all questions together.
    pub out_of: f64,
}

impl ClassSummary {
    pub(in crate::commands) fn of(marks: &Gradebook) -> Self {
        let names = marks.questions.iter().map(|question| question.name.as_str());
        let headings = ["student"].into_iter().chain(names).chain(["total"]).map(String::from);
        let (mut rows, mut unmarked) = (vec![headings.collect_vec()], Vec::new());
        for student in &marks.students {
            let mut row = vec![student.name.clone()];
            for (question, answer) in marks.questions.iter().zip(&student.answers) {
                row.push(match &answer.grade {
                    Some(Grade { verdict: Verdict::Correct | Verdict::Wrong, .. }) => {
                        answer.points.to_string()
                    }
                    Some(Grade { message, .. }) => {
                        unmarked.push(format!("{}, {}: {message}", student.name, question.name));
                        answer.verdict().into()
                    }
                    None => answer.verdict().into(),
                });
            }
            row.push(student.total().to_string());
            rows.push(row);
        }
        let sum: f64 = marks.students.iter().map(|student| student.total()).sum();
        let mean = (100.0 * sum / marks.students.len().max(1) as f64).round() / 100.0;
        Self { title: marks.title.clone(), rows, unmarked, mean, out_of: marks.out_of() }
    }

    pub(super) fn text(&self, colour: bool) -> String {
        let rows = self.rows.iter().map(|row| row.iter().map(|cell| visible(cell)).collect_vec());
        let rows = rows.collect_vec();
        let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
        let widths =
            (0..rows.first().map_or(0, Vec::len)).map(|at| width(at).min(40)).collect_vec();
        let mut text = String::new();
        for row in &rows {
            for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
                let gap = " ".repeat(width.saturating_sub(cell.width()));
                text +=
                    &if column == 0 { format!("{cell}{gap}") } else { format!("  {gap}{cell}") };
            }
            text.push('\n');
        }
        for line in &self.unmarked {
            text += &format!("{}: {}\n", Status::Undecided.paint("no mark", colour), visible(line));
        }
        let (title, students) =
            (visible(&self.title), count(rows.len().saturating_sub(1), "student"));
        text + &format!(
            "{title}: {students}, with a mean of {} out of {}.\n",
            self.mean, self.out_of
        )
    }
}
