//! The results of grading.

use std::cmp::Reverse;

use itertools::Itertools;
use serde::Serialize;

use crate::commands::status::Status;
use crate::grade::{Grade, Verdict};
use crate::text::{count, visible};

/// The grade of one file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mark {
    /// The file.
    pub file: String,
    /// Its grade.
    #[serde(flatten)]
    pub grade: Grade,
}

impl Mark {
    pub(super) fn text(&self, colour: bool) -> String {
        let verdict = painted(self.grade.verdict, colour);
        format!("{verdict}: {}\n{}", visible(&self.grade.message), self.file_lines())
    }

    fn file_lines(&self) -> String {
        let warnings = self.grade.warnings.iter().take(3);
        let warnings = warnings.map(|warning| format!("    warning: {warning}\n")).join("");
        let repair = self.grade.repair_text().map(|repair| format!("repair: {repair}"));
        let hints = self.grade.hints().into_iter().chain(repair);
        let hints = hints.map(|hint| format!("    {}\n", visible(&hint))).join("");
        format!("  {}\n{hints}{warnings}", visible(&self.file))
    }
}

/// The grades of a class.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MarkSummary {
    /// File by file.
    pub marks: Vec<Mark>,
}

impl MarkSummary {
    /// The files under each verdict, with those that made the same mistake together.
    pub(super) fn text(&self, colour: bool) -> String {
        let by_mistake =
            self.marks.iter().into_group_map_by(|mark| (mark.grade.verdict, &mark.grade.message));
        let mut groups = Vec::from_iter(by_mistake);
        groups.sort_by_key(|&((verdict, message), ref members)| {
            (verdict, Reverse(members.len()), message)
        });
        let mut text = String::new();
        for ((verdict, message), members) in groups {
            text += &format!(
                "{} ({}): {}\n",
                painted(verdict, colour),
                members.len(),
                visible(message)
            );
            text.extend(members.into_iter().map(Mark::file_lines));
        }
        let verdicts = self.marks.iter().map(|mark| mark.grade.verdict).sorted().dedup_with_count();
        let totals = verdicts.map(|(n, verdict)| format!("{n} {}", verdict.name())).join(", ");
        text + &format!("{}: {totals}.\n", count(self.marks.len(), "file"))
    }
}

fn painted(verdict: Verdict, colour: bool) -> String {
    let status = match verdict {
        Verdict::Correct => Status::Yes,
        Verdict::Undecided => Status::Undecided,
        Verdict::Wrong | Verdict::Unreadable => Status::No,
    };
    status.paint(verdict.name(), colour)
}
