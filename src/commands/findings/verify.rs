//! The result of a verification.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::commands::status::Status;
use crate::program::Value;
use crate::text::{count, visible};
use crate::verify::{self, Goal, GoalKind, Verdict, Verification};

/// What became of a program's goals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The verdict and the goals.
    pub report: Verification,
    /// What `--infer` found.
    pub inferred: Option<Inferred>,
}

/// The conditions and measures that were found for a program.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inferred {
    /// The lines that are new or stronger.
    pub found: Vec<String>,
    /// The whole program, with those lines.
    pub text: String,
}

impl Proof {
    pub(in crate::commands) fn status(&self) -> Status {
        match self.report.verdict {
            Verdict::Total | Verdict::Partial => Status::Yes,
            Verdict::Refuted => Status::No,
            Verdict::Unknown => Status::Undecided,
        }
    }

    pub(super) fn text(&self, colour: bool) -> String {
        let found = self.inferred.iter().flat_map(|inferred| &inferred.found);
        let found = found.map(|line| format!("    {}\n", visible(line))).join("");
        let found = if found.is_empty() { found } else { format!("Found:\n{found}\n") };
        let verdict = self.status().paint(self.report.verdict.name(), colour);
        format!("{found}{}\n", summary(&self.report, &verdict))
    }
}

#[derive(Serialize)]
struct ProofKeys<'a> {
    verdict: &'a str,
    incomplete: Vec<&'a Option<String>>,
    assumptions: Vec<&'a str>,
    lengths: &'a Option<String>,
    solver: Option<&'a str>,
    warnings: &'a [String],
    goals: Vec<GoalKeys<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inferred: &'a Option<Inferred>,
}

#[derive(Serialize)]
struct GoalKeys<'a> {
    kind: &'a str,
    from: &'a Option<String>,
    to: &'a Option<String>,
    name: &'a Option<String>,
    status: &'a str,
    witness: Option<IndexMap<&'a str, &'a Value>>,
    after: Option<IndexMap<&'a str, &'a Value>>,
    message: Option<&'a str>,
    missing: &'a Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: &'a Option<String>,
}

impl<'a> From<&'a Goal> for GoalKeys<'a> {
    fn from(goal: &'a Goal) -> Self {
        let data = |values: &'a [(String, Value)]| {
            values.iter().map(|(name, value)| (name.as_str(), value)).collect()
        };
        let found = goal.counterexample.as_ref();
        Self {
            kind: goal.kind.name(),
            from: &goal.from,
            to: &goal.to,
            name: &goal.name,
            status: goal.status.name(),
            witness: found.map(|found| data(&found.before)),
            after: found.and_then(|found| found.after.as_deref().map(data)),
            message: found.map(|found| found.reason.as_str()),
            missing: &goal.missing,
            hint: &goal.hint,
        }
    }
}

impl Serialize for Proof {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let report = &self.report;
        let keys = ProofKeys {
            verdict: report.verdict.name(),
            incomplete: report.incomplete().map(|goal| &goal.from).collect(),
            assumptions: report.assumptions().collect(),
            lengths: &report.lengths,
            solver: report.solver.as_deref(),
            warnings: &report.warnings,
            goals: report.goals.iter().map(GoalKeys::from).collect(),
            inferred: &self.inferred,
        };
        keys.serialize(serializer)
    }
}

fn summary(report: &Verification, verdict: &str) -> String {
    let has_solver = report.solver.is_some();
    let legend = if has_solver { "✓ proved, ~ only tested" } else { "~ only tested" };
    let mut lines = vec![format!(
        "{}\n\n{legend}, ? unknown, ✗ false. A column's mark says whether it is complete.\n",
        report.table
    )];
    lines.extend(report.goals.iter().filter_map(|goal| {
        let hint = goal.hint.iter().map(|hint| format!("    hint: {}\n", visible(hint))).join("");
        Some(format!("{}\n{hint}", finding(goal, has_solver)?))
    }));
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
    if !assumed.is_empty() {
        lines.push(format!("Assumed, and only tested: {assumed}."));
    }
    lines.extend(report.lengths.iter().map(|lengths| {
        format!("Given, since `run` refuses inputs for which it cannot be so: {lengths}.")
    }));
    lines.push(match report.checks_overflow {
        true => "Integers have 64 bits, and the inputs are taken to fit.".into(),
        false => "Integers are taken as unbounded.".into(),
    });
    lines.join("\n")
}

/// What the author should be told about a goal, if anything.
fn finding(goal: &Goal, has_solver: bool) -> Option<String> {
    let [from, to, name] =
        [&goal.from, &goal.to, &goal.name].map(|text| visible(text.as_deref().unwrap_or_default()));
    let subject = match (goal.kind, &goal.from, &goal.name) {
        (GoalKind::Column, ..) => format!("column {from}"),
        (GoalKind::Unset, ..) => format!("that {name} is set before it is read"),
        (GoalKind::Termination, _, Some(_)) => format!("termination of the cycles through {name}"),
        (kind, _, Some(_)) => format!("{} {name}", kind.name()),
        (kind, Some(_), _) => format!("{} of {from} -> {to}", kind.name()),
        (kind, None, _) => format!("{} at the start", kind.name()),
    };
    let values = |values: &[(String, Value)]| {
        values.iter().map(|(name, value)| format!("{name} = {value:.24}")).join(", ")
    };
    let is_open =
        goal.status != verify::Status::Proved && goal.kind != GoalKind::Assumption && has_solver;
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
            visible(found.cell.as_deref().unwrap_or_default()),
            values(&found.before),
            found.reason
        )),
        (_, Some(found), _) => {
            let cell =
                found.cell.iter().map(|cell| format!("\n    cell    {}", visible(cell))).join("");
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
