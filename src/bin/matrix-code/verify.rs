//! `verify`.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use itertools::Itertools;
use matrix_code::code::{self, Goal, GoalKind, Solver, Verdict, Verification, Verifier};
use matrix_code::render::Markup;
use matrix_code::{Program, Result};
use serde_json::{Value, json};

use crate::run::value_json;
use crate::session::{Session, Status, count, tell, warn};

#[derive(clap::Args)]
pub struct Args {
    file: String,
    /// Which solver proves the goals; with none they are only tested
    #[arg(long, default_value = "auto")]
    solver: SolverName,
    /// The time for testing each goal, and for proving it
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    timeout: Duration,
    /// Exit with 1 unless the verdict is total
    #[arg(long)]
    total: bool,
    /// Keep the solver's queries in DIR
    #[arg(long, value_name = "DIR")]
    smt: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SolverName {
    Auto,
    Z3,
    Cvc5,
    None,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let program: Program = session.load_as(&args.file)?;
    let mut verifier = Verifier::new().with_timeout(args.timeout).with_solver(match args.solver {
        SolverName::Auto => Solver::Auto,
        SolverName::Z3 => Solver::Z3,
        SolverName::Cvc5 => Solver::Cvc5,
        SolverName::None => Solver::None,
    });
    if let Some(folder) = args.smt {
        verifier = verifier.with_queries_in(folder);
    }
    let report = verifier.verify(&program)?;
    report.warnings.iter().for_each(warn);
    let status = match report.verdict {
        Verdict::Total | Verdict::Partial => Status::Yes,
        Verdict::Refuted => Status::No,
        _ => Status::Undecided,
    };
    session.line(if session.json {
        json(&report).to_string()
    } else {
        text(&report, &session.paint(status, report.verdict.name()))
    })?;
    if let Some(advice) = &report.advice {
        session.flush()?;
        tell(advice);
    }
    Ok(if args.total && report.verdict != Verdict::Total { Status::No } else { status })
}

fn json(report: &Verification) -> Value {
    let data = |values: &[(String, code::Value)]| {
        Value::from_iter(values.iter().map(|(name, value)| (name, value_json(value.clone()))))
    };
    let goal = |goal: &Goal| {
        let found = goal.counterexample.as_ref();
        json!({
            "kind": goal.kind.name(), "from": goal.from, "to": goal.to, "name": goal.name, "status": goal.status.name(),
            "witness": found.map(|found| data(&found.before)),
            "after": found.and_then(|found| found.after.as_deref().map(data)),
            "message": found.map(|found| &found.reason),
            "missing": goal.missing,
        })
    };
    json!({
        "verdict": report.verdict.name(),
        "incomplete": report.incomplete().map(|goal| &goal.from).collect_vec(),
        "assumptions": report.assumptions().collect_vec(),
        "lengths": report.lengths,
        "solver": report.solver,
        "warnings": report.warnings,
        "goals": report.goals.iter().map(goal).collect_vec(),
    })
}

fn text(report: &Verification, verdict: &str) -> String {
    let has_solver = report.solver.is_some();
    let legend = if has_solver { "✓ proved, ~ only tested" } else { "~ only tested" };
    let mut lines = vec![format!(
        "{}\n\n{legend}, ? unknown, ✗ false. A column's mark says whether it is complete.\n",
        report.table
    )];
    lines.extend(
        report
            .goals
            .iter()
            .filter_map(|goal| finding(goal, has_solver))
            .map(|finding| finding + "\n"),
    );
    let meaning = match report.verdict {
        Verdict::Total => {
            "from any input that meets S's condition, every computation ends in H and meets its condition"
        }
        Verdict::Partial => {
            "any computation that reaches H meets its condition, but some may fail or never end"
        }
        Verdict::Refuted => "the program and its claims disagree",
        _ => "nothing was found wrong, but that is no proof",
    };
    lines.push(format!("{verdict}: {meaning}"));
    let statuses = report.goals.iter().map(|goal| goal.status).sorted().rev().dedup_with_count();
    lines.push(format!(
        "{}: {}.",
        count(report.goals.len(), "goal"),
        statuses.map(|(n, status)| format!("{n} {}", status.name())).join(", ")
    ));
    let assumed = report.assumptions().join(", ");
    lines.extend((!assumed.is_empty()).then(|| format!("Assumed, and only tested: {assumed}.")));
    lines.extend(report.lengths.iter().map(|lengths| {
        format!("Given, since `run` refuses inputs for which it cannot be so: {lengths}.")
    }));
    lines.push("Integers are taken as unbounded.".into());
    lines.join("\n")
}

/// What the author should be told about a goal, if anything.
fn finding(goal: &Goal, has_solver: bool) -> Option<String> {
    let [from, to, name] = [&goal.from, &goal.to, &goal.name]
        .map(|text| Markup::Text.escape(text.as_deref().unwrap_or_default()));
    let subject = match (goal.kind, &goal.from, &goal.name) {
        (GoalKind::Column, ..) => format!("column {from}"),
        (GoalKind::Unset, ..) => format!("that {name} is set before it is read"),
        (GoalKind::Termination, _, Some(_)) => format!("termination of the cycles through {name}"),
        (kind, _, Some(_)) => format!("{} {name}", kind.name()),
        (kind, Some(_), _) => format!("{} of {from} -> {to}", kind.name()),
        (kind, None, _) => format!("{} at the start", kind.name()),
    };
    let values = |values: &[(String, code::Value)]| {
        values.iter().map(|(name, value)| format!("{name} = {value:.24}")).join(", ")
    };
    let is_open =
        goal.status != code::Status::Proved && goal.kind != GoalKind::Assumption && has_solver;
    match (goal.kind, &goal.counterexample, goal.missing.as_deref()) {
        (GoalKind::Column, Some(found), Some(case)) => {
            let lack = if case == "true" {
                "no cell applies".into()
            } else {
                format!("no cell covers the case {case}")
            };
            Some(format!(
                "✗ {subject} is incomplete: {lack}\n    as in   {}",
                values(&found.before)
            ))
        }
        (GoalKind::Start, Some(found), _) => Some(format!("✗ {}", found.reason)),
        (GoalKind::Unset, Some(found), _) => Some(format!(
            "✗ a run reads unset data\n    cell    {}\n    before  {}\n    {}",
            Markup::Text.escape(found.cell.as_deref().unwrap_or_default()),
            values(&found.before),
            found.reason
        )),
        (_, Some(found), _) => {
            let cell = found
                .cell
                .iter()
                .map(|cell| format!("\n    cell    {}", Markup::Text.escape(cell)))
                .join("");
            let after =
                found.after.iter().map(|after| format!("\n    after   {}", values(after))).join("");
            let label = if found.cell.is_some() { "before" } else { "with  " };
            Some(format!(
                "✗ {subject}{cell}\n    {label}  {}{after}\n    {}",
                values(&found.before),
                found.reason
            ))
        }
        (GoalKind::Termination, _, Some(measure)) => {
            Some(format!("? {subject} needs a measure: {measure}"))
        }
        (GoalKind::Column, _, Some(case)) if is_open => {
            Some(format!("? {subject} may lack the case {case}"))
        }
        _ => is_open.then(|| format!("? {subject} is not proved")),
    }
}
