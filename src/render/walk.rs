//! One run of a machine of any kind, ready to be shown.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use serde::Serialize;

use crate::machine::{Kind, Outline, Snapshot, Strip, Trial};
use crate::text::visible;
use crate::{AnyMachine, Budget, Error, Outcome, Result, StateId, limits};

/// Configurations whose arcs are highlighted.
const HIGHLIGHTED: usize = 100_000;

/// The way that one run takes, for [`Diagram::highlight`](super::Diagram::highlight) and
/// [`AnyMachine::page`].
#[derive(Clone, Debug, Serialize)]
pub struct Walk {
    /// The states in order, which may be more than there are frames.
    #[serde(skip)]
    pub(super) states: Vec<usize>,
    frames: Vec<Frame>,
    pub(super) input: String,
    outcome: Outcome,
    steps: u64,
    /// Why it ended, if it did not succeed.
    reason: String,
    verdict: &'static str,
    /// The state that it ended in.
    last: String,
    /// What it made.
    results: Vec<String>,
    /// Of the states in the frames.
    names: BTreeMap<usize, String>,
    /// The picture of this very run, where that is a tree that can be drawn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) svg: Option<String>,
}

/// One configuration.
#[derive(Clone, Debug, Serialize)]
struct Frame {
    state: usize,
    live: Vec<usize>,
    rows: Vec<Row>,
}

/// A [`Strip`], with its squares counted from the first that is shown.
#[derive(Clone, Debug, Serialize)]
struct Row {
    name: String,
    cells: Vec<String>,
    head: Option<i64>,
    /// How many squares are used up.
    consumed: i64,
    /// The squares that the last step wrote.
    changed: Vec<usize>,
    more: [bool; 2],
}

impl Row {
    fn new(strip: &Strip, before: Option<&Strip>) -> Self {
        let head = strip.head.map(|head| head - strip.first);
        let has_changed = |(number, now): (i64, &String)| {
            before.and_then(|before| before.get(number)).is_some_and(|old| old != now)
        };
        Self {
            name: strip.name.clone(),
            cells: strip.squares.iter().map(|square| visible(square)).collect(),
            head,
            consumed: head.filter(|_| strip.consumes).unwrap_or(0),
            changed: (strip.first..).zip(&strip.squares).positions(has_changed).collect(),
            more: strip.more,
        }
    }
}

impl AnyMachine {
    /// Runs the machine on one word or tape, or on a code matrix's inputs as
    /// [`Program::parse_inputs`](crate::Program::parse_inputs) reads them. With none, it runs on
    /// the empty word or the default tape.
    ///
    /// # Errors
    ///
    /// If the inputs do not suit the machine.
    pub fn walk(&self, inputs: &[impl AsRef<str>], budget: Budget) -> Result<Walk> {
        let (kind, input) = (self.as_kind(), self.only_input(inputs)?);
        let walk = Walk::new(kind, &input, kind.trial(&input, budget.with_trace(HIGHLIGHTED))?);
        let tree = kind.tree(&input, budget).ok().flatten();
        Ok(Walk { svg: tree.and_then(|tree| tree.to_svg().ok()), ..walk })
    }

    /// The tree that pictures the same run, if the machine is a grammar or the like.
    ///
    /// # Errors
    ///
    /// If the word is rejected, or its tree is too large to draw.
    pub fn tree(&self, inputs: &[impl AsRef<str>], budget: Budget) -> Result<Option<Outline>> {
        self.as_kind().tree(&self.only_input(inputs)?, budget)
    }

    pub(crate) fn only_input(&self, inputs: &[impl AsRef<str>]) -> Result<String> {
        let arguments = inputs.iter().map(|input| input.as_ref().into()).collect();
        let Ok(input) = self.as_kind().inputs(arguments).into_iter().at_most_one() else {
            return Err(Error::Invalid("a picture shows one run, so give one input".into()));
        };
        Ok(input.unwrap_or_else(|| self.as_kind().default_input().unwrap_or_default().into()))
    }
}

impl Walk {
    fn new(kind: &dyn Kind, input: &str, trial: Trial) -> Self {
        let Trial { run, cause, word, is_derivation, route, .. } = trial;
        let route = route.unwrap_or_else(|| run.trace.iter().map(|at| at.state).collect());
        let (mut frames, mut before) = (Vec::new(), Vec::new());
        for at in run.trace.iter().take(limits::PAGE_STEPS + 1) {
            let strips = Snapshot::strips(&*at.data);
            let rows = strips
                .iter()
                .enumerate()
                .map(|(row, now)| Row::new(now, before.get(row).filter(|_| !is_derivation)));
            let live = at.data.live().iter().map(|state| state.index()).collect();
            frames.push(Frame { state: at.state.index(), live, rows: rows.collect() });
            before = strips;
        }
        let reason = match run.outcome {
            Outcome::Limit(exhausted) if run.outcome.repeat().is_none() => exhausted.to_string(),
            Outcome::Endless => "the run repeats a configuration for ever".into(),
            _ => cause.unwrap_or_default(),
        };
        let shown = frames.iter().flat_map(|frame| frame.live.iter().chain([&frame.state]));
        let name_of =
            |state| if is_derivation { String::new() } else { visible(&kind.state_name(state)) };
        let name = |&state: &usize| (state, name_of(StateId::new(state)));
        Self {
            verdict: run.outcome.verdict(word.is_some()),
            last: name_of(run.state),
            svg: None,
            results: run.data.results(run.outcome),
            names: shown.unique().map(name).collect(),
            states: route.iter().map(|state| state.index()).collect(),
            frames,
            input: word.map_or_else(|| input.replace('\n', " "), String::from),
            outcome: run.outcome,
            steps: run.steps,
            reason,
        }
    }

    pub(super) fn arcs(&self) -> BTreeSet<(usize, usize)> {
        self.states.iter().copied().tuple_windows().collect()
    }
}
