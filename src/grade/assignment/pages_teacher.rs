//! The teacher's page: what needs a look, the common mistakes, and the marks.

use std::cmp::Reverse;

use indexmap::IndexMap;
use itertools::Itertools;

use super::pages::{document, list, painted, sentence, table, text};
use super::results::rounded;
use super::{Answer, Gradebook, Student};
use crate::grade::Verdict;
use crate::text::count;

/// A link to the student's page, or to one question on it.
fn link(student: &Student, question: Option<usize>, html: &str) -> String {
    let encoded = student.page.bytes().map(|byte| match byte {
        b'-' | b'.' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    let place = question.map_or(String::new(), |number| format!("#question-{number}"));
    format!("<a href=\"{}{place}\">{html}</a>", encoded.collect::<String>())
}

/// What answers have in common if they make the same mistake.
fn mistake(answer: &Answer) -> Option<(&'static str, String)> {
    let description = match &answer.grade {
        None => "there is no answer".into(),
        Some(grade) if grade.verdict == Verdict::Correct => return None,
        Some(grade) if grade.verdict == Verdict::Unreadable => "the file cannot be read".into(),
        Some(grade) => grade.message.clone(),
    };
    Some((answer.verdict(), description))
}

impl Gradebook {
    /// One page of HTML for the teacher, which groups each question's mistakes, commonest first. It
    /// shows repairs, and links to the students' pages in the same folder.
    pub fn teacher_page(&self) -> String {
        let mut body = format!(
            "<h1>{}</h1>\n<p>{}, with a mean of {} of {}. This page is not for students.</p>\n",
            text(&self.title),
            count(self.students.len(), "student"),
            self.mean(Student::total),
            count(self.out_of(), "point")
        );
        let doubts = list(self.doubts());
        if !doubts.is_empty() {
            body += &format!("<h2>To look at</h2>\n{doubts}");
        }
        body.extend((0..self.questions.len()).map(|number| self.mistakes(number)));
        body += &format!("<h2>Marks</h2>\n{}", self.marks());
        document(&self.title, &body)
    }

    fn mean(&self, points: impl Fn(&Student) -> f64) -> f64 {
        let sum = self.students.iter().map(points).fold(0.0, |sum, points| sum + points);
        rounded(sum / self.students.len().max(1) as f64)
    }

    /// Files that were not marked, and marks that are provisional.
    fn doubts(&self) -> Vec<String> {
        let mut doubts = self.notes.iter().map(|note| text(note)).collect_vec();
        for student in &self.students {
            let name = |question| link(student, question, &text(&student.name));
            doubts
                .extend(student.notes.iter().map(|note| format!("{}: {}", name(None), text(note))));
            for (number, answer) in student.answers.iter().enumerate() {
                if answer.grade.as_ref().is_some_and(|grade| grade.verdict == Verdict::Undecided) {
                    let question = text(&self.questions[number].name);
                    doubts.push(format!("{}: {question} is undecided", name(Some(number))));
                }
            }
        }
        doubts
    }

    fn mistakes(&self, number: usize) -> String {
        let mut groups = IndexMap::<_, Vec<&Student>>::new();
        for student in &self.students {
            if let Some(mistake) = mistake(&student.answers[number]) {
                groups.entry(mistake).or_default().push(student);
            }
        }
        groups.sort_by_cached_key(|_, members| Reverse(members.len()));
        let correct = self.students.len() - groups.values().map(Vec::len).sum::<usize>();
        let items = groups.iter().map(|((verdict, description), members)| {
            format!(
                "<strong>{}</strong>: {}{}",
                painted(verdict, &format!("{} {verdict}", members.len())),
                sentence(description),
                by_repair(members, number)
            )
        });
        format!(
            "<h2>{}</h2>\n<p>{correct} of {} correct, with a mean of {} of {}.</p>\n{}",
            text(&self.questions[number].name),
            self.students.len(),
            self.mean(|student| student.answers[number].points),
            count(self.questions[number].points, "point"),
            list(items)
        )
    }

    fn marks(&self) -> String {
        let questions = self.questions.iter().map(|question| text(&question.name));
        let headings = ["Student".into()].into_iter().chain(questions).chain(["Total".into()]);
        let row = |student: &Student| {
            let late = if student.late { " (late)" } else { "" };
            let name = link(student, None, &text(&student.name)) + late;
            let marks = student.answers.iter().map(|answer| match answer.grade {
                Some(_) => painted(answer.verdict(), &answer.points.to_string()),
                None => painted(answer.verdict(), answer.verdict()),
            });
            [name].into_iter().chain(marks).chain([student.total().to_string()]).collect()
        };
        table(&headings.collect_vec(), self.students.iter().map(row))
    }
}

/// The students, with those together whom the same edits would help.
fn by_repair(students: &[&Student], number: usize) -> String {
    let mut groups = IndexMap::<_, Vec<String>>::new();
    for student in students {
        let repair = student.answers[number].grade.as_ref().and_then(|grade| grade.repair_text());
        groups.entry(repair).or_default().push(link(student, Some(number), &text(&student.name)));
    }
    groups.sort_by_cached_key(|_, names| Reverse(names.len()));
    list(groups.into_iter().map(|(repair, names)| match repair {
        Some(repair) => format!("{}. Repair: {}.", names.join(", "), text(&repair)),
        None => names.join(", "),
    }))
}
