//! The moves of a machine, each split into wires that do one thing.

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::chain;

use super::StackMove;
use crate::{Machine, StateId};

/// The first nodes are the author's states. The others lie within a move, or before the start.
#[derive(Clone, Debug)]
pub(super) struct Wiring {
    pub symbols: IndexSet<Arc<str>>,
    /// Those that leave each node.
    pub wires: Vec<Vec<Wire>>,
    /// Where a run begins, with an empty stack.
    pub entry: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    pub effect: Effect,
    pub to: u32,
    /// The number of the move whose last wire this is.
    pub completes: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Nothing,
    Read(char),
    Pop(u32),
    Push(u32),
}

impl Wiring {
    pub fn new<T>(
        machine: &Machine<T>,
        bottom: Option<&Arc<str>>,
        moves: &[(StateId, StackMove, StateId)],
    ) -> Self {
        let named = moves.iter().flat_map(|(_, step, _)| chain(&step.pop, &step.push));
        let symbols: IndexSet<_> = chain(bottom, named).cloned().collect();
        let number = |symbol| symbols.get_index_of::<Arc<str>>(symbol).unwrap_or_default() as u32;
        let entry = machine.written_states().len() as u32;
        let mut wires = vec![Vec::new(); entry as usize + 1];
        let mut join = |mut from: u32, mut effects: Vec<Effect>, to: StateId, completes| {
            let last = effects.pop().unwrap_or(Effect::Nothing);
            for effect in effects {
                let within = wires.len() as u32;
                wires[from as usize].push(Wire { effect, to: within, completes: None });
                wires.push(Vec::new());
                from = within;
            }
            wires[from as usize].push(Wire { effect: last, to: to.0, completes });
        };
        for start in machine.written_states().filter(|&state| machine.is_initial(state)) {
            join(entry, Vec::from_iter(bottom.map(number).map(Effect::Push)), start, None);
        }
        for (index, (from, step, to)) in (0..).zip(moves) {
            let effects = chain!(
                step.read.chars().map(Effect::Read),
                step.pop.iter().map(number).map(Effect::Pop),
                step.push.iter().rev().map(number).map(Effect::Push),
            );
            join(from.0, effects.collect(), *to, Some(index));
        }
        Self { symbols, wires, entry }
    }
}
