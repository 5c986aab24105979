//! Says why a machine is not deterministic.

use itertools::Itertools;

use crate::fsm::nfa::{EMPTY, Names};
use crate::{AnyMachine, Fsm, Turing};

/// `None` if it is deterministic.
pub(super) fn objection(machine: &AnyMachine) -> Option<String> {
    let choice = match machine {
        AnyMachine::Fsm(fsm) => in_fsm(fsm),
        AnyMachine::Turing(turing) => in_turing(turing),
        AnyMachine::Code(_) => None,
    };
    Some(format!("it is not deterministic: {}", crate::error::clipped(&choice?, 300)))
}

/// For a machine that was just read. The automaton of an expression may be deterministic, but its
/// author wrote no states.
pub(super) fn objection_to_file(machine: &AnyMachine) -> Option<String> {
    match machine {
        AnyMachine::Fsm(fsm)
            if fsm.name() == "expression" && matches!(fsm.nfa.names, Names::Numbered) =>
        {
            Some("it is an expression, not a DFA".into())
        }
        _ => objection(machine),
    }
}

fn in_fsm(fsm: &Fsm) -> Option<String> {
    if fsm.is_deterministic() {
        return None;
    }
    let nfa = &fsm.nfa;
    let is_written = |state: u32| (state as usize) < nfa.named();
    let in_state = |state: u32| {
        let (name, arcs) = (nfa.name(state), nfa.arcs(state));
        if arcs.iter().any(|arc| !is_written(arc.to)) {
            Some(format!("state {name} has a label that is more than one symbol"))
        } else if arcs.iter().any(|arc| arc.letter == EMPTY) {
            Some(format!("state {name} has a move on ε"))
        } else {
            let [a, b] = arcs.array_windows().find(|[a, b]| a.letter == b.letter)?;
            let symbol = nfa.alphabet.example(a.letter).to_string();
            let [a, b] = [a, b].map(|arc| nfa.name(arc.to));
            Some(format!("on {symbol:?}, state {name} can go to {a} or to {b}"))
        }
    };
    let starts = || match nfa.starts.iter().map(|&state| nfa.name(state)).join(" or ") {
        names if names.is_empty() => "it has no start state".into(),
        names => format!("it can start in {names}"),
    };
    Some(nfa.states().filter(|&state| is_written(state)).find_map(in_state).unwrap_or_else(starts))
}

fn in_turing(turing: &Turing) -> Option<String> {
    let (state, [a, b]) = turing.choice()?;
    Some(format!("state {} has a choice of `{a}` and `{b}`", turing.machine().state_name(state)))
}
