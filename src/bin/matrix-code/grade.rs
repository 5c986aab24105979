//! `grade`.

use std::path::PathBuf;

use itertools::Itertools;
use matrix_code::formats::read_inputs;
use matrix_code::grade::{self, Grade, Grader, Settings, Verdict};
use matrix_code::render::Markup;
use matrix_code::{Error, Result};
use serde_json::json;

use crate::progress;
use crate::session::{Session, Status, count};

#[derive(clap::Args)]
pub struct Args {
    reference: String,
    /// Submissions, or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also require a deterministic machine, and no expression
    #[arg(long)]
    deterministic: bool,
    /// Test Turing machines on the tapes in FILE, one on each line [default: drawn from the machines]
    #[arg(long, value_name = "FILE")]
    inputs: Option<PathBuf>,
    /// The symbols of the drawn tapes [default: guessed from the reference]
    #[arg(long, value_name = "SYMBOLS", conflicts_with = "inputs", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// Also compare what accepting Turing machines leave on their first tape
    #[arg(long)]
    tapes: bool,
    /// Give up a run after this many transitions
    #[arg(long, value_name = "N", default_value_t = Settings::default().budget.steps())]
    max_steps: u64,
    /// Give up a comparison that holds this many states
    #[arg(long, value_name = "N", default_value_t = Settings::default().budget.states())]
    max_states: usize,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let mut settings = Settings::default();
    settings.budget = settings.budget.with_steps(args.max_steps).with_states(args.max_states);
    let reference = session.load(&args.reference)?;
    settings.inputs = args.inputs.map(|list| read_inputs(list, &reference)).transpose()?;
    (settings.deterministic, settings.alphabet, settings.tapes, settings.reader) =
        (args.deterministic, args.alphabet, args.tapes, session.reader);
    let grader = Grader::new(reference, settings)?;
    let mut files = grade::submissions(&args.files)?;
    files.retain(|file| !session.writes_to(file));
    if files.is_empty() {
        return Err(Error::Invalid("there is no file to grade".into()));
    }
    progress::count_to(files.len());
    let grades = grader.grade_all(&files, progress::advance);
    if session.has_file() {
        session.write(grade::to_csv(&grades).as_bytes())?;
    }
    if session.json {
        for (file, grade) in &grades {
            session.aside(json!({
                "file": file.to_string_lossy(), "verdict": grade.verdict.name(), "witness": grade.witness,
                "should_accept": grade.should_accept, "message": grade.message, "warnings": grade.warnings,
            }))?;
        }
    } else {
        session.aside(summary(&grades, session))?;
    }
    Ok(if grades.iter().all(|(_, grade)| grade.verdict == Verdict::Correct) {
        Status::Yes
    } else {
        Status::No
    })
}

/// The files under each verdict, with those that made the same mistake together.
fn summary(grades: &[(PathBuf, Grade)], session: &Session) -> String {
    let groups = grades.iter().into_group_map_by(|(_, grade)| (grade.verdict, &grade.message));
    let mut lines = Vec::new();
    for ((verdict, message), members) in
        groups.into_iter().sorted_by_key(|&((verdict, message), ref members)| {
            (verdict, std::cmp::Reverse(members.len()), message)
        })
    {
        let status = [(Verdict::Correct, Status::Yes), (Verdict::Undecided, Status::Undecided)]
            .into_iter()
            .find(|pair| pair.0 == verdict);
        let verdict = session.paint(status.map_or(Status::No, |pair| pair.1), verdict.name());
        lines.push(format!("{verdict} ({}): {}", members.len(), Markup::Text.escape(message)));
        for (file, grade) in members {
            lines.push(format!("  {}", Markup::Text.escape(&file.to_string_lossy())));
            lines.extend(
                grade.warnings.iter().take(3).map(|warning| format!("    warning: {warning}")),
            );
        }
    }
    let totals = grades.iter().map(|(_, grade)| grade.verdict).sorted().dedup_with_count();
    lines.push(format!(
        "{}: {}.",
        count(grades.len(), "file"),
        totals.map(|(n, verdict)| format!("{n} {}", verdict.name())).join(", ")
    ));
    lines.join("\n")
}
