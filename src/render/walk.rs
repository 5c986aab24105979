//! One run of a machine of any kind, ready to be shown.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::escape::visible;
use crate::code::{Data, Value};
use crate::turing::Tape;
use crate::{AnyMachine, Budget, Error, Fsm, Outcome, Program, Result, Run, Turing, limits};

/// Configurations whose arcs are highlighted.
const HIGHLIGHTED: usize = 100_000;
/// Squares on each side of a head, and elements of an array, that a frame holds.
const REACH: i64 = 30;
const ELEMENTS: usize = 64;

/// The way that one run takes, for [`Diagram::highlight`](super::Diagram::highlight) and
/// [`AnyMachine::page`].
#[derive(Clone, Debug)]
pub struct Walk {
    /// The states in order, which may be more than there are frames.
    pub(super) states: Vec<usize>,
    pub(super) frames: Vec<Json>,
    /// An FSM's word, symbol by symbol.
    pub(super) word: Option<Vec<String>>,
    pub(super) input: String,
    pub(super) outcome: Outcome,
    pub(super) steps: u64,
    /// Why it ended, if it did not succeed.
    pub(super) reason: String,
}

impl AnyMachine {
    /// Runs the machine on one word or tape, or on a code matrix's inputs as
    /// [`Program::parse_inputs`] reads them. With none, it runs on the empty word or the default tape.
    ///
    /// # Errors
    ///
    /// If the inputs do not suit the machine.
    pub fn walk(&self, inputs: &[impl AsRef<str>], budget: Budget) -> Result<Walk> {
        let budget = budget.with_trace(HIGHLIGHTED);
        let one =
            || {
                inputs.iter().map(AsRef::as_ref).at_most_one().map_err(|_| {
                    Error::Invalid("a picture shows one run, so give one input".into())
                })
            };
        Ok(match self {
            Self::Fsm(fsm) => on_word(fsm, one()?.unwrap_or(""), budget),
            Self::Turing(turing) => {
                on_tape(turing, one()?.or(turing.default_input()).unwrap_or(""), budget)
            }
            Self::Code(program) => Walk {
                input: inputs.iter().map(AsRef::as_ref).join(" "),
                ..on_data(program, program.parse_inputs(inputs)?, budget)
            },
        })
    }
}

impl Walk {
    /// `frame` gets the data before a step, if there was one, and the data after it.
    fn new<D>(
        run: &Run<D>,
        input: &str,
        failure: String,
        mut frame: impl FnMut(Option<&D>, &D) -> Json,
    ) -> Self {
        let shown = run.trace.iter().take(limits::PAGE_STEPS + 1).enumerate();
        let reason = match run.outcome {
            Outcome::Success => String::new(),
            Outcome::Limit(exhausted) => exhausted.to_string(),
            Outcome::Endless => "the run repeats a configuration for ever".into(),
            _ => failure,
        };
        Self {
            states: run.trace.iter().map(|at| at.state.index()).collect(),
            frames: shown
                .map(|(step, at)| {
                    frame(step.checked_sub(1).map(|before| &run.trace[before].data), &at.data)
                })
                .collect(),
            word: None,
            input: input.into(),
            outcome: run.outcome,
            steps: run.steps,
            reason,
        }
    }

    pub(super) fn arcs(&self) -> BTreeSet<(usize, usize)> {
        self.states.iter().copied().tuple_windows().collect()
    }
}

fn on_word(fsm: &Fsm, word: &str, budget: Budget) -> Walk {
    let run = fsm.run(word, budget);
    let live = fsm.live_states(
        run.trace.iter().take(limits::PAGE_STEPS + 1).next_back().map_or("", |at| at.data),
    );
    let failure = match word[run.data.len()..].chars().next() {
        Some(next) => format!("no cell reads on from the next symbol, {next:?}"),
        None => "the word ends in a state that is not final".into(),
    };
    let walk = Walk::new(&run, word, failure, |_, consumed| {
        let consumed = consumed.chars().count();
        json!({"consumed": consumed, "live": live[consumed].iter().map(|state| state.index()).collect_vec()})
    });
    let shown = word.chars().take(live.len() + 200).map(|symbol| visible(&symbol.to_string()));
    Walk { word: Some(shown.collect()), ..walk }
}

fn on_tape(turing: &Turing, input: &str, budget: Budget) -> Walk {
    let run = turing.run(input, budget);
    let failure = format!(
        "no rule reads {}",
        run.data.iter().map(|tape| format!("{:?}", tape.scanned())).join(", ")
    );
    Walk::new(&run, input, failure, |before: Option<&Vec<Tape>>, tapes| {
        let tape = |(number, tape): (usize, &Tape)| {
            let (head, extent) = (tape.head(), tape.extent());
            let squares = (extent.start.min(head) - 1).max(head - REACH)
                ..(extent.end.max(head + 1) + 1).min(head + REACH);
            let changed = squares.clone().positions(|square| {
                before.is_some_and(|before| before[number].get(square) != tape.get(square))
            });
            json!({
                "name": if tapes.len() == 1 { "tape".into() } else { format!("tape {}", number + 1) },
                "cells": squares.clone().map(|square| visible(&tape.get(square).to_string())).collect_vec(),
                "head": head - squares.start,
                "changed": changed.collect_vec(),
                "more": [extent.start < squares.start && !extent.is_empty(), extent.end > squares.end && !extent.is_empty()],
            })
        };
        json!({"rows": tapes.iter().enumerate().map(tape).collect_vec()})
    })
}

fn on_data(program: &Program, data: Data, budget: Budget) -> Walk {
    let execution = program.run(data, budget);
    let cells = |value: Value| match value {
        Value::Array(elements) => elements
            .iter()
            .take(ELEMENTS + 1)
            .map(|element| element.map_or(Value::Unset, Value::Int).to_string())
            .collect(),
        scalar => vec![scalar.to_string()],
    };
    let failure = execution.stop.map(|stop| stop.to_string()).unwrap_or_default();
    Walk::new(&execution.run, "", failure, |before, data| {
        let rows = data.iter().map(|(name, value)| {
            let (now, old) = (cells(value), before.and_then(|before| before.get(name)).map(cells));
            let changed = old.iter().flat_map(|old| old.iter().zip(&now).positions(|(old, now)| old != now));
            json!({"name": name, "cells": now[..now.len().min(ELEMENTS)], "changed": changed.collect_vec(), "more": [false, now.len() > ELEMENTS]})
        });
        json!({"rows": rows.collect_vec()})
    })
}
