//! The run that the page steps through, and the verdicts on its list of tests.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::commands::findings::RunReport;
use crate::commands::{Finding, Status};
use crate::host::files::sealed;
use crate::{AnyMachine, Budget, Result};

pub(super) fn walk(machine: AnyMachine, typed: &str, max_steps: u64) -> Result<Value> {
    let input = machine.input(typed);
    let machine = widened(machine, input)?;
    let budget = Budget::default().with_steps(max_steps);
    sealed(|| Ok(json!(machine.walk(&[input], budget)?)))
}

pub(super) fn judge(machine: &AnyMachine, inputs: &[String], max_steps: u64) -> Value {
    let verdict = |typed: &String| {
        let input = machine.input(typed);
        let machine = widened(machine.clone(), input)?;
        let trial = machine
            .as_kind()
            .trial(input, Budget::default().with_steps(max_steps).with_trace(0))?;
        let mut report = RunReport::new(machine.as_kind().state_name(trial.run.state), &trial);
        report.results = trial.run.data.results(report.outcome);
        let (status, word) = (Status::from(report.outcome), report.verdict());
        let results = report.results.iter().map(|line| line.trim()).join(", ");
        let text = Finding::Run(Box::new(report)).text(false);
        Ok(json!({"status": status, "verdict": word, "results": results, "text": text}))
    };
    let failed = |error: crate::Error| json!({"status": Status::from(&error), "verdict": "error", "text": error.to_string()});
    json!({"verdicts": sealed(|| Vec::from_iter(inputs.iter().map(|typed| verdict(typed).unwrap_or_else(failed))))})
}

/// An open Σ takes in the symbols of the input.
fn widened(machine: AnyMachine, input: &str) -> Result<AnyMachine> {
    if machine.is_open() { machine.widen(&input.chars().collect()) } else { Ok(machine) }
}
