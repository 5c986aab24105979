//! Runs of a code matrix.

use itertools::Itertools;
use matrix_code::code::{self, Data, Execution, Program};
use matrix_code::{Budget, Result, Run, StateId};
use serde_json::{Value, json};

use super::{Kind, Printer};

pub(super) fn run(program: &Program, budget: Budget, printer: &mut Printer) -> Result<()> {
    let arguments = printer.args.inputs.iter().filter(|line| !line.trim().is_empty()).collect_vec();
    let runs = program.computations(program.parse_inputs(&arguments)?, budget);
    runs.take(if printer.args.all { usize::MAX } else { 1 }).try_for_each(|execution| {
        printer.print(&Executed { program, execution: &execution }, &execution.run)
    })
}

pub fn value_json(value: code::Value) -> Value {
    match value {
        code::Value::Int(value) => value.into(),
        code::Value::Bool(value) => value.into(),
        code::Value::Array(elements) => elements.into(),
        _ => Value::Null,
    }
}

struct Executed<'a> {
    program: &'a Program,
    execution: &'a Execution,
}

impl Executed<'_> {
    /// A trace leaves out the inputs that cannot change.
    fn changing<'d>(&self, data: &'d Data) -> impl Iterator<Item = (&'d str, code::Value)> {
        data.iter().filter(|(name, _)| !self.program.is_read_only(name))
    }
}

impl Kind<Data> for Executed<'_> {
    fn state_name(&self, state: StateId) -> String {
        self.program.machine().state_name(state).into()
    }

    fn json(&self, data: &Data) -> Value {
        Value::from_iter([(
            "data",
            Value::from_iter(data.iter().map(|(name, value)| (name, value_json(value)))),
        )])
    }

    fn headings(&self) -> Vec<String> {
        self.changing(&self.execution.run.data).map(|(name, _)| name.into()).collect()
    }

    fn row(&self, data: &Data) -> Vec<String> {
        self.changing(data).map(|(_, value)| format!("{value:.40}")).collect()
    }

    fn subject(&self) -> String {
        String::new()
    }

    fn verdicts(&self) -> [&'static str; 2] {
        ["success", "failure"]
    }

    fn details(&self, run: &Run<Data>) -> String {
        let mut text = match &self.execution.stop {
            Some(stop) => format!(": {stop}\nwith {}", run.data).replace('\n', "\n  "),
            None if !run.is_success() => format!("\n  with {}", run.data),
            None => self
                .program
                .results()
                .filter_map(|name| Some(format!("\n{name} = {}", run.data.get(name)?)))
                .collect(),
        };
        if !self.execution.calls.is_empty() {
            text += &format!(
                "\ncalls: {}",
                self.execution
                    .calls
                    .iter()
                    .map(|(name, count)| format!("{name} {count}"))
                    .join(", ")
            );
        }
        text
    }

    fn summary(&self) -> Value {
        let calls = Value::from_iter(self.execution.calls.iter().cloned());
        json!({"calls": calls, "message": self.execution.stop.as_ref().map(ToString::to_string)})
    }
}
