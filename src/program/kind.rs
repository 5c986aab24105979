//! A code matrix as one of the kinds.

use indexmap::IndexMap;
use itertools::Itertools;

use super::{Data, Execution, Program, Value};
use crate::machine::{Cell, Doubt, Keys, Kind, Snapshot, Strip, Trial, Trials, View};
use crate::{Budget, Machine, Outcome, Result, StateId};

/// Elements of an array that a strip holds.
const ELEMENTS: usize = 64;

impl Kind for Program {
    fn noun(&self) -> &'static str {
        "a code matrix"
    }

    fn labels(&self) -> Machine<String> {
        self.machine.labels()
    }

    /// The input is all the parameters, as in `a=12 b=18`.
    fn trial<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trial<'a>> {
        Ok(self.shown(self.run(self.parse_inputs(&parameters(input))?, budget)))
    }

    fn trials<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trials<'a>> {
        let executions = self.computations(self.parse_inputs(&parameters(input))?, budget);
        Ok(Box::new(executions.map(|execution| self.shown(execution))))
    }

    fn inputs(&self, arguments: Vec<String>) -> Vec<String> {
        vec![arguments.join("\n")]
    }

    fn state_count(&self) -> usize {
        self.machine.written_states().len()
    }

    fn state_name(&self, state: StateId) -> String {
        self.machine.state_name(state).into()
    }

    fn paths(&self, view: View) -> Result<Machine<String>> {
        self.machine.paths(view, Cell::label)
    }

    /// A program grows towards H, which it need not reach yet.
    fn doubts(&self) -> Vec<Doubt> {
        let lost = self.machine.unreachable().filter(|&state| !self.machine.is_final(state));
        Vec::from_iter(Doubt::unreachable(lost.map(|state| self.machine.state_name(state))))
    }
}

/// Splits `input` at each line end outside brackets, and at each space before a `NAME=`.
fn parameters(input: &str) -> Vec<&str> {
    let begins_parameter = |rest: &str| {
        let after_name = rest.trim_start_matches(crate::text::is_name_char);
        after_name.len() < rest.len() && after_name.starts_with('=')
    };
    let (mut parts, mut start) = (Vec::new(), 0);
    let (mut is_quoted, mut is_escaped, mut is_bracketed) = (false, false, false);
    for (at, c) in input.char_indices() {
        let ends_one = match c {
            '\n' => !is_bracketed || begins_parameter(&input[at + 1..]),
            ' ' => !is_quoted && begins_parameter(&input[at + 1..]),
            _ => false,
        };
        match c {
            _ if ends_one => {
                parts.push(&input[start..at]);
                (start, is_quoted, is_bracketed) = (at + 1, false, false);
            }
            '"' | '“' | '”' if !is_escaped => is_quoted = !is_quoted,
            '[' | ']' if !is_quoted => is_bracketed = c == '[',
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    parts.push(&input[start..]);
    parts.retain(|part| !part.trim().is_empty());
    parts
}

impl Program {
    fn shown(&self, Execution { run, calls, stop }: Execution) -> Trial<'_> {
        let mut trial = Trial::without_word(run, |data| DataSnapshot { program: self, data });
        trial.cause = stop.map(|stop| stop.to_string());
        if !calls.is_empty() {
            let counts = calls.iter().map(|(name, count)| format!("{name} {count}")).join(", ");
            trial.remarks.push(format!("calls: {counts}"));
        }
        let calls: IndexMap<_, _> = calls.into_iter().collect();
        trial.keys = Keys::default().with("calls", calls).with("message", &trial.cause);
        trial
    }
}

struct DataSnapshot<'a> {
    program: &'a Program,
    data: Data,
}

impl Snapshot for DataSnapshot<'_> {
    fn strips(&self) -> Vec<Strip> {
        let strip = |(name, value)| match value {
            Value::Array(elements) => {
                let shown = elements.iter().take(ELEMENTS);
                let mut strip = Strip::new(name, shown.map(|e| e.map_or(Value::Unset, Value::Int)));
                strip.more[1] = elements.len() > ELEMENTS;
                strip
            }
            scalar => Strip::new(name, [scalar]),
        };
        self.data.iter().map(strip).collect()
    }

    /// A trace leaves out the inputs that cannot change.
    fn row(&self) -> Vec<(String, String)> {
        let changing = self.data.iter().filter(|(name, _)| !self.program.is_read_only(name));
        changing.map(|(name, value)| (name.into(), format!("{value:.40}"))).collect()
    }

    fn keys(&self) -> Keys {
        Keys::default().with("data", self.data.iter().collect::<IndexMap<_, _>>())
    }

    fn results(&self, outcome: Outcome) -> Vec<String> {
        if outcome != Outcome::Success {
            return vec![format!("  with {}", self.data)];
        }
        let line = |name| Some(format!("{name} = {}", self.data.get(name)?));
        self.program.results().filter_map(line).collect()
    }
}
