//! Runs of a finite-state machine.

use matrix_code::{Budget, Error, Fsm, Outcome, Result, Run, StateId};
use serde_json::{Value, json};

use super::{Kind, Printer};
use crate::session::quote;

pub fn run(fsm: &Fsm, budget: Budget, printer: &mut Printer) -> Result<()> {
    let args = printer.args;
    if args.inputs.is_empty() && args.list.is_none() {
        return Err(Error::Invalid(
            "give a word to run the machine on; '' is the empty word".into(),
        ));
    }
    args.inputs.iter().try_for_each(|word| {
        let kind = OnWord { fsm, word };
        // Each prefix is written out, so a long word's trace would be quadratic.
        let budget =
            if word.len() > 5_000 && args.trace { budget.with_trace(5_000) } else { budget };
        printer.print_each(&kind, fsm.run(word, budget), || fsm.computations(word, budget))
    })
}

struct OnWord<'a> {
    fsm: &'a Fsm,
    word: &'a str,
}

/// The longest word that JSON output repeats.
const ECHOED: usize = 100_000;

impl Kind<&str> for OnWord<'_> {
    fn state_name(&self, state: StateId) -> String {
        self.fsm.state_name(state).into()
    }

    fn json(&self, consumed: &&str) -> Value {
        json!({"consumed": (consumed.len() <= ECHOED).then_some(consumed)})
    }

    fn headings(&self) -> Vec<String> {
        vec!["consumed".into()]
    }

    fn row(&self, consumed: &&str) -> Vec<String> {
        let shown = matrix_code::render::Markup::Text.escape(consumed);
        vec![if consumed.is_empty() { "ε".into() } else { shown }]
    }

    fn subject(&self) -> String {
        format!("{}: ", quote(self.word))
    }

    fn details(&self, run: &Run<&str>) -> String {
        match (run.outcome, &self.word[run.data.len()..]) {
            (Outcome::Failure, "") => ": the word ends in a state that is not final".into(),
            (Outcome::Failure, rest) => format!(": no cell reads on into {}", quote(rest)),
            _ => String::new(),
        }
    }

    fn summary(&self) -> Value {
        json!({"input": (self.word.len() <= ECHOED).then_some(self.word)})
    }
}
