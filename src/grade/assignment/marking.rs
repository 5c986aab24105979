//! Marks each student's files.

use std::cmp::Reverse;
use std::panic::{AssertUnwindSafe, catch_unwind};

use itertools::Itertools;

use super::class::{Class, Handin};
use super::matching::{self, Fit, Spelling};
use super::results::{Answer, Gradebook, Student, rounded};
use super::uploads::{Upload, unpacked};
use super::{Assignment, Question, names};
use crate::formats::Loaded;
use crate::grade::{Grade, Verdict};
use crate::host::{files, threads};
use crate::limits;
use crate::text::count;

/// Of the files that fit one question, so many are tried until one can be read.
const MOST_TRIED: usize = 8;
const MOST_NOTES: usize = 50;
/// The machine of a larger file is not kept for its diagram.
const KEPT_BYTES: usize = 256 << 10;

impl Assignment {
    /// Marks the class on all cores, and calls `on_done` after each student. No file can make this
    /// fail.
    pub fn mark(&self, class: &Class, on_done: impl Fn() + Sync) -> Gradebook {
        let named = class.students.iter().zip(names::distinct(class.students.keys())).collect_vec();
        let students = threads::map(&named, |(((given, id), handin), (name, page))| {
            let (answers, notes) = self.mark_student(given, handin);
            on_done();
            let (name, id, page) = (name.clone(), id.clone(), page.clone());
            Student { name, id, late: handin.late, page, answers, notes }
        });
        Gradebook {
            title: self.title.clone(),
            questions: self.questions.iter().map(|question| question.heading.clone()).collect(),
            students,
            notes: class.notes.clone(),
        }
    }

    fn mark_student(&self, name: &str, handin: &Handin) -> (Vec<Answer>, Vec<String>) {
        let (files, unopened) = unpacked(&handin.uploads);
        let (mut notes, name) = ([handin.notes.clone(), unopened].concat(), Spelling::of(name));
        let mut fitting = self.questions.iter().map(|_| Vec::new()).collect_vec();
        let mut unfit = Vec::new();
        for file in &files {
            match matching::fit(&self.rules, &file.path, &name) {
                Some(fit) => fitting[fit.question].push((file, fit)),
                None => unfit.push(format!("{} fits no question", file.shown())),
            }
        }
        let answers = self.questions.iter().zip(fitting);
        let answers = answers.map(|(question, files)| question.answer(files, &mut notes)).collect();
        notes.extend(unfit);
        if notes.len() > MOST_NOTES + 1 {
            let more = notes.drain(MOST_NOTES..).count();
            notes.push(format!("{more} more files are not marked"));
        }
        (answers, notes)
    }
}

impl Question {
    /// Marks the latest file that can be read. Taking the best would reward handing in guesses.
    fn answer(&self, mut files: Vec<(&Upload, Fit)>, notes: &mut Vec<String>) -> Answer {
        files.sort_by_key(|&(file, ref fit)| {
            (
                Reverse((file.download, &file.attempt, fit.copy, fit.is_plain)),
                file.path.len(),
                &file.path,
            )
        });
        let mut tried = files.iter().take(MOST_TRIED).map(|(file, _)| self.mark(file)).enumerate();
        let is_read =
            |(_, answer): &(usize, Answer)| answer.verdict() != Verdict::Unreadable.name();
        let Some(first) = tried.next() else {
            let reason = "no file fits this question".into();
            return Answer { file: None, grade: None, points: 0.0, reason, machine: None };
        };
        let (chosen, answer) =
            if is_read(&first) { first } else { tried.find(is_read).unwrap_or(first) };
        let (name, (marked, fit)) = (&self.heading.name, &files[chosen]);
        if fit.is_doubtful {
            notes.push(format!(
                "{} fits several questions, and is marked as {name}",
                marked.shown()
            ));
        }
        let dated = |file: &Upload| match file.attempt.is_empty() {
            true => file.shown(),
            false => format!("{} of {}", file.shown(), file.attempt),
        };
        for (at, (other, _)) in files.iter().enumerate().filter(|&(at, _)| at != chosen) {
            let fault = if at < chosen { " but cannot be read" } else { "" };
            let origin =
                if other.download < marked.download { ", in an earlier download," } else { "" };
            notes.push(format!(
                "{}{origin} also fits {name}{fault}; {} is marked",
                dated(other),
                dated(marked)
            ));
        }
        answer
    }

    fn mark(&self, file: &Upload) -> Answer {
        let worthless = |verdict, message: String| Answer {
            file: Some(file.shown()),
            grade: Some(Grade::new(verdict, &message)),
            points: 0.0,
            reason: match verdict {
                Verdict::Unreadable => "the file cannot be read".into(),
                _ => UNDECIDED.into(),
            },
            machine: None,
        };
        let bytes = match file.read(limits::ANSWER_BYTES) {
            Ok(bytes) => bytes,
            Err(why) => return worthless(Verdict::Unreadable, why),
        };
        let is_small = bytes.len() <= KEPT_BYTES;
        let work = || match self.grader.settings.reader.bytes(&file.shown(), bytes) {
            Ok(loaded) => {
                let (mut grade, share, reason) = self.judge(&loaded);
                grade.warnings.extend(loaded.warnings.iter().map(ToString::to_string));
                let is_drawn = is_small && loaded.machine.state_count() <= limits::DRAWN_STATES;
                Answer {
                    file: Some(file.shown()),
                    grade: Some(grade),
                    points: rounded(share * self.heading.points),
                    reason,
                    machine: is_drawn.then_some(loaded.machine),
                }
            }
            Err(error) => worthless(Verdict::Unreadable, error.to_string()),
        };
        // Not even a fault of ours on one file may cost the class its marks.
        catch_unwind(AssertUnwindSafe(|| files::sealed(work)))
            .unwrap_or_else(|_| worthless(Verdict::Undecided, "the grader failed on it".into()))
    }

    /// The grade, the share of the points, and the reason for that.
    fn judge(&self, loaded: &Loaded) -> (Grade, f64, String) {
        let Loaded { machine, is_expression, .. } = loaded;
        let noun = if *is_expression { "an expression" } else { machine.kind() };
        let has_states = !is_expression && machine.as_grammar().is_none();
        let wanted = match self.kind {
            Some(kind) if !kind.admits(machine, *is_expression) => Some(kind.noun()),
            None if self.max_states.is_some() && !has_states => Some("a machine with states"),
            _ => None,
        };
        if let Some(wanted) = wanted {
            let message = format!("it is {noun}, and the question asks for {wanted}");
            return (
                Grade::new(Verdict::Wrong, message),
                0.0,
                "another kind of answer earns nothing".into(),
            );
        }
        let grade = self.grader.judge_loaded(loaded);
        let (share, reason) = match grade.verdict {
            Verdict::Wrong if !self.partial_credit => (0.0, NO_CREDIT.into()),
            Verdict::Undecided if !self.partial_credit => (0.0, UNDECIDED.into()),
            _ => {
                let credit = self.grader.credit(machine, &grade);
                (credit.share, credit.reason)
            }
        };
        let states = machine.state_count();
        let Some(limit) = self.max_states.filter(|&limit| states > limit) else {
            return (grade, share, reason);
        };
        let excess = format!("it has {}, and the limit is {limit}", count(states, "state"));
        let (grade, reason) = match grade.verdict {
            Verdict::Correct => {
                (Grade::new(Verdict::Wrong, excess), "it is right but for its size".into())
            }
            _ => (Grade { message: format!("{}; and {excess}", grade.message), ..grade }, reason),
        };
        if !self.partial_credit {
            return (grade, 0.0, NO_CREDIT.into());
        }
        let reason = format!("{reason}; past the limit on states, half the points are the most");
        (grade, share.min(0.5), reason)
    }
}

const NO_CREDIT: &str = "this question gives no partial credit";
const UNDECIDED: &str = "there is no verdict, so the teacher must mark it";
