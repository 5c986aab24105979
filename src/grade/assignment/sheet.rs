//! The marks as a CSV sheet, and as Gradescope's results.

use itertools::Itertools;
use serde_json::json;

use super::results::{Answer, Gradebook, QuestionHeading};
use crate::grade::Verdict;
use crate::grade::files::inert_csv;
use crate::{Error, Result};

/// The columns that are no questions: three before those, and two after.
pub(super) const COLUMNS: [&str; 5] = ["student", "id", "late", "total", "notes"];

impl Gradebook {
    /// A CSV file with a row for each student: the points for each question, the total, and the
    /// reason for each mark. A cell that a spreadsheet could take for a formula begins with `'`.
    pub fn to_csv(&self) -> String {
        let names = || self.questions.iter().map(|question| question.name.clone());
        let own = COLUMNS.map(String::from);
        let reasons = names().map(|name| format!("{name}: reason")).collect_vec();
        let header = [&own[..3], &names().collect_vec(), &own[3..], &reasons].concat();
        let rows = self.students.iter().map(|student| {
            let late = if student.late { "late" } else { "" };
            let mut row =
                vec![student.name.clone(), student.id.clone().unwrap_or_default(), late.into()];
            row.extend(student.answers.iter().map(|answer| answer.points.to_string()));
            row.extend([student.total().to_string(), student.notes.join("; ")]);
            row.extend(student.answers.iter().map(|answer| explained(answer).join("; ")));
            row
        });
        inert_csv(std::iter::once(header).chain(rows))
    }

    /// The `results.json` of a Gradescope autograder, with a test for each question.
    ///
    /// # Errors
    ///
    /// Unless there is exactly one student.
    pub fn to_gradescope(&self) -> Result<String> {
        let [student] = &self.students[..] else {
            return Err(Error::Invalid(format!(
                "Gradescope's results are for one student, and here are {}",
                self.students.len()
            )));
        };
        let test = |(question, answer): (&QuestionHeading, &Answer)| {
            let mut lines = explained(answer);
            if let Some(grade) = &answer.grade {
                lines.extend(grade.hints());
                lines.extend(grade.repair_text().filter(|_| question.show_repair));
                lines.extend(grade.warnings.iter().map(|warning| format!("warning: {warning}")));
            }
            let passed = answer.verdict() == Verdict::Correct.name();
            json!({
                "name": question.name,
                "score": answer.points,
                "max_score": question.points,
                "status": if passed { "passed" } else { "failed" },
                "output": lines.join("\n"),
                "output_format": "text",
            })
        };
        let results = json!({
            "score": student.total(),
            "output": self.notes.iter().chain(&student.notes).join("\n"),
            "output_format": "text",
            "tests": self.questions.iter().zip(&student.answers).map(test).collect_vec(),
        });
        Ok(format!("{results:#}\n"))
    }
}

/// The verdict with its message, and the reason for a mark that is not full.
fn explained(answer: &Answer) -> Vec<String> {
    let Some(grade) = &answer.grade else { return vec![format!("missing: {}", answer.reason)] };
    let mut lines = vec![format!("{}: {}", answer.verdict(), grade.message)];
    if matches!(grade.verdict, Verdict::Wrong | Verdict::Undecided) {
        lines.push(answer.reason.clone());
    }
    lines
}
