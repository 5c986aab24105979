//! The configurations of a run at even distances, for a picture.

use itertools::Itertools;

use super::{Tape, Turing};
use crate::{Budget, Configuration, Error, Outcome, Result, Run, limits};

/// Some configurations of one run, each with its step.
pub(crate) struct History {
    pub rows: Vec<(u64, Configuration<Vec<Tape>>)>,
    pub outcome: Outcome,
    /// The length of the whole run.
    pub steps: u64,
}

impl Turing {
    /// A machine with choices gives its first configurations, and any other a sample of them all.
    pub(crate) fn history(&self, input: &str, budget: Budget) -> Result<History> {
        let budget = budget.with_steps(budget.steps.min(limits::SPACE_TIME_STEPS));
        if !self.is_deterministic() {
            let run = self.run(input, budget.with_trace(limits::SPACE_TIME_ROWS + 1));
            run.trace.iter().try_for_each(|at| check_width(&at.data))?;
            let rows = (0..).zip(run.trace).collect();
            return Ok(History { rows, outcome: run.outcome, steps: run.steps });
        }
        let Run { outcome, steps, .. } = self.run(input, budget.with_trace(0));
        // A few more rounds than the proof needs make the repetition plain to see.
        let last = outcome.repeat().map_or(steps, |it| steps + (3 * it.period()).max(8));
        let last = last.min(budget.steps);
        let stride = last.div_ceil(limits::SPACE_TIME_ROWS as u64).max(1);
        let (mut run, mut rows) = (Run::at(self.start(), self.tapes(input)), Vec::new());
        for step in (0..last).step_by(stride as usize).chain([last]) {
            self.replay(&mut run, step);
            check_width(&run.data)?;
            rows.push((run.steps, Configuration { state: run.state, data: run.data.clone() }));
        }
        Ok(History { rows, outcome, steps })
    }

    fn replay(&self, run: &mut Run<Vec<Tape>>, until: u64) {
        if until - run.steps > 200 {
            self.sprint(run, until);
        }
        while run.steps < until {
            let scanned = run.data.iter().map(Tape::scanned).collect_vec();
            let Some((to, rule)) = self.applicable(run.state, &scanned).next() else { return };
            run.data.iter_mut().zip(&rule.0).for_each(|(tape, action)| tape.perform(action));
            (run.state, run.steps) = (*to, run.steps + 1);
        }
    }
}

fn check_width(tapes: &[Tape]) -> Result<()> {
    let most = limits::SPACE_TIME_SQUARES;
    if tapes.iter().map(|tape| tape.length().max(tape.squares.len() as u64)).sum::<u64>()
        <= most as u64
    {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "tapes of more than {most} squares are too long to draw; give a shorter input, or a \
         smaller --max-steps"
    )))
}
