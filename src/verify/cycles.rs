//! The second half of termination: the cells that may leave the measure level must form no cycle.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::goals::{Task, cell_task, components, measures};
use super::{Goal, GoalKind, Status, TaskResult};
use crate::StateId;
use crate::program::Program;

/// States that all lie on cycles through one another.
pub(super) struct Cycle<'a> {
    states: Vec<StateId>,
    arcs: Vec<(StateId, StateId)>,
    /// That each arc lowers the measure. Empty if a measure is missing.
    pub strict: Vec<Task<'a>>,
}

pub(super) fn cycles(program: &Program) -> Vec<Cycle<'_>> {
    let component = components(program);
    let branches = program
        .machine
        .states()
        .flat_map(|from| program.columns[from.index()].iter().map(move |branch| (from, branch)));
    let inner =
        branches.filter(|(from, branch)| component[from.index()] == component[branch.to.index()]);
    let groups = inner.into_group_map_by(|(from, _)| component[from.index()]).into_values();
    let cycles = groups.map(|branches| {
        let strict = branches.iter().map(|&(from, branch)| {
            Some(cell_task(program, from, branch, measures(program, from, branch.to, true)?))
        });
        Cycle {
            states: branches.iter().map(|&(from, _)| from).dedup().collect(),
            arcs: branches.iter().map(|(from, branch)| (*from, branch.to)).collect(),
            strict: strict.collect::<Option<_>>().unwrap_or_default(),
        }
    });
    cycles.sorted_by_key(|cycle| cycle.states[0]).collect()
}

impl Cycle<'_> {
    /// The goal that the cells which may leave the measure level form no cycle.
    pub fn conclude(&self, program: &Program, findings: Vec<TaskResult>, has_solver: bool) -> Goal {
        let names = |states: &mut dyn Iterator<Item = &StateId>| {
            states.map(|&state| program.machine.state_name(state)).join(", ")
        };
        let mut goal = Goal {
            name: Some(names(&mut self.states.iter())),
            ..Goal::new(GoalKind::Termination, None, None)
        };
        if self.strict.is_empty() {
            let bare = names(
                &mut self
                    .states
                    .iter()
                    .filter(|state| program.claims.measures[state.index()].is_none()),
            );
            return Goal { missing: Some(format!("decreases {bare}: …")), ..goal };
        }
        // The findings for the arcs that lie on a cycle of those that `counts`.
        let on_cycle = |counts: fn(Status) -> bool| {
            let arcs = || {
                self.arcs.iter().zip(&findings).filter(move |(_, finding)| counts(finding.status))
            };
            let groups =
                kosaraju_scc(&DiGraphMap::<_, ()>::from_edges(arcs().map(|(&arc, _)| arc)));
            let together = |(from, to): &(StateId, StateId)| {
                groups.iter().any(|group| group.contains(from) && group.contains(to))
            };
            arcs()
                .filter(|(arc, _)| together(arc))
                .map(|(&arc, finding)| (arc, finding))
                .collect_vec()
        };
        let level = on_cycle(|status| status == Status::Refuted);
        if let Some(((from, to), last)) = level.last() {
            let name = |state| program.machine.state_name(state).to_owned();
            let cells = level
                .iter()
                .map(|&((from, to), _)| format!("{} -> {}", name(from), name(to)))
                .dedup()
                .join(", ");
            goal.counterexample = last.counterexample.clone();
            goal.counterexample.iter_mut().for_each(|found| {
                found.reason += &format!(", and it need not fall in any cell of the cycle {cells}")
            });
            return Goal {
                status: Status::Refuted,
                from: Some(name(*from)),
                to: Some(name(*to)),
                ..goal
            };
        }
        goal.status = match () {
            () if has_solver && on_cycle(|status| status != Status::Proved).is_empty() => {
                Status::Proved
            }
            () if findings.iter().any(|finding| finding.status != Status::Unknown) => {
                Status::Tested
            }
            () => Status::Unknown,
        };
        goal
    }
}
