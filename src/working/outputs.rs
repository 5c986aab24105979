//! The exercises on Mealy and Moore machines.

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Passage, Working, too_large, within_limit};
use crate::formats::table::write;
use crate::render::Table;
use crate::text::quote;
use crate::transducer::caption;
use crate::{Result, StateId, Transducer, limits};

impl Working {
    /// The table of [`Transducer::to_mealy`].
    pub fn to_mealy(machine: &Transducer) -> Result<Self> {
        let mut working = Self::default();
        if !machine.is_moore() {
            working.transducer("This is a Mealy machine already.", machine)?;
            return Ok(working);
        }
        working.transducer("The Moore machine has an output for each state.", machine)?;
        working
            .transducer("Put on each move the output of its next state.", &machine.to_mealy())?;
        if let Some(first) = machine.first_output().ok().filter(|first| !first.is_empty()) {
            let first = caption(first);
            working.say(format!("No move writes the first output, {first}, so it is dropped."));
        }
        Ok(working)
    }

    /// The outputs that enter each state, and the table of [`Transducer::to_moore`].
    pub fn to_moore(machine: &Transducer) -> Result<Self> {
        let mut working = Self::default();
        if machine.is_moore() {
            working.transducer("This is a Moore machine already.", machine)?;
            return Ok(working);
        }
        let moore = within_limit(|budget| machine.to_moore(budget))?;
        working.say(
            "Make a copy of each state for each output on the moves into it. Nothing has been \
             written at the start, so that has a copy with the empty output.",
        );
        let row = |(copy, (state, output)): (StateId, (StateId, &str))| {
            let copy = moore.machine().state_name(copy).into();
            vec![machine.machine().state_name(state).into(), caption(output), copy]
        };
        let rows = moore.machine().states().zip(machine.copies("")).map(row);
        working.list(["state", "output", "copy"].map(String::from), rows);
        let text =
            "Each copy has the moves of its state. A move leads to the copy with its output.";
        working.transducer(text, &moore)?;
        Ok(working)
    }

    /// The table of pairs of [`Transducer::compose`].
    pub fn compose(first: &Transducer, second: &Transducer) -> Result<Self> {
        let mut working = Self::default();
        let (product, before) = within_limit(|budget| first.product(second, budget))?;
        working.transducer(
            "The table has a row for each pair of states that some word leads to. The first \
             machine makes a move, and the second reads what that writes. The pair writes what \
             the second writes, and has no move where either has none.",
            &product,
        )?;
        let result = within_limit(|budget| first.compose(second, budget))?;
        if result.is_moore() {
            let text = format!(
                "The output before any input is {}. For a Moore machine, make a copy of each pair \
                 for each output that enters it.",
                caption(&before)
            );
            working.transducer(&text, &result)?;
        }
        Ok(working)
    }

    /// The partition round by round, and the table of [`Transducer::minimize`].
    pub fn minimize_transducer(machine: &Transducer) -> Result<Self> {
        check_size(machine)?;
        let (mut working, minimal) = (Self::default(), machine.minimize()?);
        let (matrix, states) = (machine.machine(), machine.reachable());
        let lost = matrix.unreachable().map(|state| matrix.state_name(state)).join(", ");
        if !lost.is_empty() {
            working.say(format!("No word leads to {lost}: leave out what cannot be reached."));
        }
        let alike = match machine.is_moore() {
            true => "have the same output, and moves on the same inputs",
            false => "write the same on each input",
        };
        working.say(format!(
            "At first, states share a block if they {alike}. Each round parts those that some \
             input leads to different blocks, until nothing changes."
        ));
        let (mut blocks, mut rounds) = (machine.first_blocks(), Vec::new());
        while !matches!(&rounds[..], [.., before, last] if before == last) {
            let members = states.iter().copied().into_group_map_by(|state| blocks[state.index()]);
            rounds.push(members.into_values().sorted().collect_vec());
            let mut seen = IndexSet::new();
            let refined = |state: StateId| {
                let next = machine.moves_from(state).iter().map(|(_, to)| blocks[to.index()]);
                seen.insert_full((blocks[state.index()], next.collect_vec())).0 as u32
            };
            blocks = matrix.written_states().map(refined).collect();
        }
        let row = |(round, blocks): (usize, &Vec<Vec<StateId>>)| {
            vec![round.to_string(), blocks.iter().map(|block| machine.set_name(block)).join(" ")]
        };
        let first = usize::from(!machine.is_moore());
        working.list(["round", "blocks"].map(String::from), (first..).zip(&rounds).map(row));
        working.transducer("Each block becomes one state.", &minimal)?;
        Ok(working)
    }

    /// The pairs of states that [`Transducer::refute_equal`] visits.
    pub fn equal_outputs(left: &Transducer, right: &Transducer) -> Result<Self> {
        let mut working = Self::default();
        let [first, second] = [left.first_output()?, right.first_output()?].map(caption);
        if first != second {
            working.say(format!("Before any input, A writes {first} and B {second}: they differ."));
            return Ok(working);
        }
        let (visits, word) = within_limit(|budget| left.walk_beside(right, budget))?;
        working.say("Follow both machines at once, and compare the moves of each pair of states.");
        let described = |machine: &Transducer, state| {
            let moves = machine.moves_from(state).iter().map(|(step, _)| step).join(", ");
            [machine.machine().state_name(state).into(), moves]
        };
        let rows = visits.iter().map(|visit| {
            let sides = [described(left, visit.states[0]), described(right, visit.states[1])];
            [caption(&visit.word(&visits))].into_iter().chain(sides.concat()).collect()
        });
        working.list(["after", "A", "its moves", "B", "its moves"].map(String::from), rows);
        working.say(match word {
            Some(word) => format!("The moves disagree at the end of {}.", quote(&word)),
            None => "No word leads to another pair, and the moves of each agree.".into(),
        });
        Ok(working)
    }

    fn transducer(&mut self, sentence: &str, machine: &Transducer) -> Result<()> {
        check_size(machine)?;
        self.say(sentence);
        self.0.push(Passage::Table(Table::unwrapped(write::transducer(machine))));
        Ok(())
    }
}

fn check_size(machine: &Transducer) -> Result<()> {
    let size = machine.machine().written_states().len().max(machine.reads().len());
    if size > limits::WORKING_STATES { Err(too_large()) } else { Ok(()) }
}
