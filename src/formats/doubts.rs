//! What is probably a slip in a machine of any format.

use itertools::Itertools;
use petgraph::graph::NodeIndex;
use petgraph::visit::Bfs;

use crate::{AnyMachine, Machine, StateId};

/// Each doubt, with what to do about it.
pub(super) fn doubts(machine: &AnyMachine) -> Vec<(String, &'static str)> {
    let (has_final, lost, mut doubts) = match machine {
        AnyMachine::Fsm(fsm) => {
            let reachable = fsm.nfa.reachable();
            let lost = (0..fsm.state_count())
                .filter(|&state| !reachable[state])
                .map(|state| fsm.state_name(StateId::new(state)).into());
            let no_start = fsm
                .nfa
                .starts
                .is_empty()
                .then(|| ("there is no start state".to_owned(), "name one with `start`"));
            (fsm.nfa.finals.contains(&true), listed(lost), Vec::from_iter(no_start))
        }
        AnyMachine::Turing(turing) => {
            let machine = turing.machine();
            let idle = turing
                .quintuples()
                .map(|(from, _, _)| from)
                .filter(|&from| machine.is_final(from))
                .dedup();
            let idle = listed(idle.map(|state| machine.state_name(state).into()));
            let idle = idle.map(|states| {
                (
                    format!("the rules that leave the final state {states} are never taken"),
                    "entering a final state halts the machine",
                )
            });
            (
                machine.states().any(|state| machine.is_final(state)),
                unreachable(machine, |_| true),
                Vec::from_iter(idle),
            )
        }
        // A program grows towards H, which it need not reach yet.
        AnyMachine::Code(program) => (
            true,
            unreachable(program.machine(), |state| !program.machine().is_final(state)),
            Vec::new(),
        ),
    };
    doubts.extend((!has_final).then(|| {
        ("there is no final state, so nothing is accepted".into(), "mark a state as final")
    }));
    doubts.extend(lost.map(|states| match states.as_str() {
        "H" => (
            "no final state can be reached: H is unreachable".into(),
            "in an mc file the final state is H, unless `final` names others",
        ),
        _ => (
            format!("{states} cannot be reached from the start"),
            "an unreachable state is often a slip in a name, or the wrong start state",
        ),
    }));
    doubts
}

fn unreachable<T>(machine: &Machine<T>, matters: impl Fn(StateId) -> bool) -> Option<String> {
    let graph = machine.graph();
    let mut search = Bfs::new(&graph, NodeIndex::new(machine.start().index()));
    while search.next(&graph).is_some() {}
    let lost = machine
        .written_states()
        .filter(|&state| !search.discovered.contains(state.index()) && matters(state));
    listed(lost.map(|state| machine.state_name(state).into()))
}

fn listed(names: impl Iterator<Item = String>) -> Option<String> {
    let names = names.take(7).enumerate().map(|(at, name)| if at == 6 { "…".into() } else { name });
    names.reduce(|list, name| format!("{list}, {name}"))
}
