//! Runs of a Turing machine.

use itertools::Itertools;
use matrix_code::render::Markup;
use matrix_code::turing::Tape;
use matrix_code::{Budget, Outcome, Result, Run, StateId, Turing};
use serde_json::{Value, json};

use super::{Kind, Printer};
use crate::session::{count, quote};

pub fn run(turing: &Turing, budget: Budget, printer: &mut Printer) -> Result<()> {
    let args = printer.args;
    let default = (args.inputs.is_empty() && args.list.is_none())
        .then(|| turing.default_input().unwrap_or(""));
    args.inputs.iter().map(String::as_str).chain(default).try_for_each(|input| {
        let kind = OnTape { turing, input };
        printer.print_each(&kind, turing.run(input, budget), || turing.computations(input, budget))
    })
}

struct OnTape<'a> {
    turing: &'a Turing,
    input: &'a str,
}

impl Kind<Vec<Tape>> for OnTape<'_> {
    fn state_name(&self, state: StateId) -> String {
        self.turing.machine().state_name(state).into()
    }

    fn json(&self, tapes: &Vec<Tape>) -> Value {
        json!({
            "tapes": tapes.iter().map(Tape::to_string).collect_vec(),
            "marks": tapes.iter().map(Tape::marks).sum::<usize>(),
            "heads": tapes.iter().map(Tape::head).collect_vec(),
            "offsets": tapes.iter().map(|tape| tape.extent().start).collect_vec(),
        })
    }

    fn headings(&self) -> Vec<String> {
        match self.turing.tape_count() {
            1 => vec!["tape".into()],
            tapes => (1..=tapes).map(|tape| format!("tape {tape}")).collect(),
        }
    }

    fn row(&self, tapes: &Vec<Tape>) -> Vec<String> {
        tapes.iter().map(around_head).collect()
    }

    fn subject(&self) -> String {
        format!("{}: ", quote(self.input))
    }

    fn details(&self, run: &Run<Vec<Tape>>) -> String {
        let scanned = run.data.iter().map(|tape| format!("{:?}", tape.scanned())).join(", ");
        let cause = if run.outcome == Outcome::Failure {
            format!(": no rule reads {scanned}")
        } else {
            String::new()
        };
        let tapes = self.headings().into_iter().zip(&run.data).map(|(name, tape)| {
            format!("\n  {name}: {} ({})", quote(&tape.to_string()), count(tape.marks(), "mark"))
        });
        cause + &tapes.collect::<String>()
    }

    fn summary(&self) -> Value {
        json!({"input": self.input})
    }
}

/// The squares near the head, with the scanned one in brackets.
fn around_head(tape: &Tape) -> String {
    const REACH: i64 = 60;
    let head = tape.head();
    let extent = Some(tape.extent()).filter(|extent| !extent.is_empty()).unwrap_or(head..head);
    let squares =
        |range: std::ops::Range<i64>| String::from_iter(range.map(|square| tape.get(square)));
    let cut = |is_cut| if is_cut { "…" } else { "" };
    Markup::Text.escape(&format!(
        "{}{}[{}]{}{}",
        cut(extent.start < head - REACH),
        squares(extent.start.max(head - REACH)..head),
        tape.scanned(),
        squares(head + 1..extent.end.min(head + REACH)),
        cut(extent.end > head + REACH),
    ))
}
