//! What must be shown about a program, in a form that both testing and the solver can take up.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;

use super::{Goal, GoalKind, start};
use crate::StateId;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::guards::enabling;
use crate::program::logic::simplified;
use crate::program::model::{Branch, Definition, Role, Step};
use crate::stack::deep;

/// For all values of `slots` that meet `pre`, `steps` meet the demand.
#[derive(Clone)]
pub(super) struct Task<'a> {
    pub origin: Origin,
    pub slots: Vec<Slot>,
    pub pre: Expr,
    /// Whether each `old(x)` is still `x`.
    pub is_pristine: bool,
    pub steps: &'a [Step],
    pub demand: Demand,
    pub cell: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// The inputs, before the locals have their initial values.
    Entry,
    State(StateId),
    /// Any arguments of a definition or an assumption.
    Arguments,
    /// Any arguments of a lemma, in its proof: it has the other lemmas, but no assumption.
    Lemma,
}

#[derive(Clone)]
pub(super) enum Demand {
    Post(Expr),
    Safe,
    /// No operation overflows.
    Fits,
    /// The measure after is below the measure before, or unless `strictly` equal to it.
    Falls {
        before: Vec<Expr>,
        after: Vec<Expr>,
        strictly: bool,
    },
}

/// A goal, still undecided, and the tasks that make it up. One with no task cannot be tried.
pub(super) struct PlannedGoal<'a> {
    pub goal: Goal,
    pub tasks: Vec<Task<'a>>,
}

/// That `after` ranks below `before`. A component that falls must have been non-negative, and a
/// shorter tuple ranks above its extensions.
pub(super) fn falls(before: &[Expr], after: &[Expr], strictly: bool) -> Expr {
    let if_all_equal = before.len() < after.len() || before.len() == after.len() && !strictly;
    before.iter().zip(after).rev().fold(Expr::bool(if_all_equal), |later, (a, b)| {
        let compare = |op, b: &Expr| Expr::binary(op, a.clone(), b.clone());
        let here = Expr::joined(Op::And, [compare(Op::Gt, b), compare(Op::Ge, &Expr::int(0))]);
        let is_open = later.constant() != Some(0);
        Expr::joined(
            Op::Or,
            [here]
                .into_iter()
                .chain(is_open.then(|| Expr::joined(Op::And, [compare(Op::Eq, b), later]))),
        )
    })
}

/// The task of showing that nothing is demanded, from `origin`.
pub(super) fn task_from(program: &Program, origin: Origin) -> Task<'_> {
    task_at(
        program,
        origin,
        origin == Origin::Entry || origin == Origin::State(program.machine.start()),
    )
}

/// As [`task_from`]. If it `is_pristine`, no cell has been taken yet.
pub(super) fn task_at(program: &Program, origin: Origin, is_pristine: bool) -> Task<'_> {
    let is_local =
        |node: &Expr| node.slot().is_some_and(|slot| program.variables[slot].role == Role::Local);
    let mut facts = vec![program.claims.layout.clone()];
    if let Origin::State(state) = origin {
        facts.push(program.condition(state));
    } else {
        let is_initialised = |node: &Expr| is_local(node) && !matches!(node.kind, ExprKind::Len(_));
        let given = start::given(program).into_iter();
        facts.extend(given.filter(|conjunct| !conjunct.nodes().any(is_initialised)));
    }
    for step in program.initial.iter().filter(|_| is_pristine && origin != Origin::Entry) {
        // `int i = i + 1` must not become the false fact `i == i + 1`.
        if let Step::Assign { target, value, .. } = step
            && value.nodes().all(|node| !is_local(node) || node.slot() < target.slot())
        {
            facts.push(Expr::binary(Op::Eq, target.clone(), value.clone()));
        }
    }
    let slots = program
        .variables
        .iter()
        .positions(|v| v.is_declared() || matches!(v.role, Role::Old(_)))
        .collect();
    let demand = Demand::Post(Expr::bool(true));
    Task {
        origin,
        slots,
        pre: Expr::joined(Op::And, facts),
        is_pristine,
        steps: &[],
        demand,
        cell: None,
    }
}

pub(super) fn cell_task<'a>(
    program: &'a Program,
    from: StateId,
    branch: &'a Branch,
    demand: Demand,
) -> Task<'a> {
    Task {
        steps: &branch.line.steps,
        demand,
        cell: Some(program.cell_name(from, branch)),
        ..task_from(program, Origin::State(from))
    }
}

pub(super) fn claim_plan<'a>(
    kind: GoalKind,
    definition: &Definition,
    claim: Expr,
) -> PlannedGoal<'a> {
    let slots = definition.parameters.clone();
    let task = Task {
        origin: Origin::Arguments,
        slots,
        pre: Expr::bool(true),
        is_pristine: false,
        steps: &[],
        demand: Demand::Post(claim),
        cell: None,
    };
    PlannedGoal {
        goal: Goal { name: Some(definition.name.clone()), ..Goal::new(kind, None, None) },
        tasks: vec![task],
    }
}

/// A plan for each recursive definition, after those that it uses.
pub(super) fn definitions(program: &Program) -> Vec<(usize, PlannedGoal<'_>)> {
    let all = &program.claims.definitions;
    let order = super::terms::used_definitions(
        program,
        all.iter().map(|definition| &definition.body),
        0..all.len(),
    );
    let recursive = order.into_iter().filter(|&number| !all[number].measure.is_empty());
    recursive
        .map(|number| {
            (
                number,
                claim_plan(
                    GoalKind::Definition,
                    &all[number],
                    calls_descend(number, &all[number], &all[number].body),
                ),
            )
        })
        .collect()
}

/// That each call of the definition `own` that `expr` evaluates has a smaller measure.
fn calls_descend(own: usize, definition: &Definition, expr: &Expr) -> Expr {
    let within = |part: &Expr| deep(|| calls_descend(own, definition, part));
    let given = |test: Expr, part: &Expr| match within(part) {
        trivial if trivial.constant() == Some(1) => trivial,
        claim => Expr::binary(Op::Implies, test, claim),
    };
    let claims = match &expr.kind {
        ExprKind::Binary(Op::And | Op::Implies, a, b) => vec![within(a), given(a.clone(), b)],
        ExprKind::Binary(Op::Or, a, b) => vec![within(a), given(a.negated(), b)],
        ExprKind::If(test, a, b) => {
            vec![within(test), given(test.clone(), a), given(test.negated(), b)]
        }
        &ExprKind::Quantified { variable, ref low, ref high, ref body, .. }
        | &ExprKind::Sum { variable, ref low, ref high, ref body } => {
            let each = ExprKind::Quantified {
                all: true,
                variable,
                low: low.clone(),
                high: high.clone(),
                body: within(body),
            };
            vec![within(low), within(high), Expr::new(each, Type::Bool)]
        }
        ExprKind::Call(callee, arguments) if *callee == own => {
            let after = definition
                .measure
                .iter()
                .map(|component| component.substitute(&definition.parameters, arguments))
                .collect_vec();
            arguments.iter().map(within).chain([falls(&definition.measure, &after, true)]).collect()
        }
        other => other.parts().into_iter().map(within).collect(),
    };
    Expr::joined(Op::And, claims)
}

/// The plans for the assumptions, the start, each cell and each column.
pub(super) fn others(program: &Program) -> Vec<PlannedGoal<'_>> {
    let (machine, claims) = (&program.machine, &program.claims);
    let goal = |kind, from: Option<StateId>, to: Option<StateId>| {
        Goal::new(
            kind,
            from.map(|state| machine.state_name(state).into()),
            to.map(|state| machine.state_name(state).into()),
        )
    };
    let mut plans = claims
        .assumptions
        .iter()
        .map(|claim| claim_plan(GoalKind::Assumption, claim, claim.body.clone()))
        .collect_vec();
    plans.extend(start::plans(program));
    let component = components(program);
    for (from, to, _) in machine.written_cells() {
        let branches =
            || program.columns[from.index()].iter().filter(move |branch| branch.to == to);
        let mut plan = |kind, demand: Demand| {
            let tasks =
                branches().map(|branch| cell_task(program, from, branch, demand.clone())).collect();
            plans.push(PlannedGoal { goal: goal(kind, Some(from), Some(to)), tasks });
        };
        plan(GoalKind::Triple, Demand::Post(program.condition(to)));
        if branches().any(|branch| branch.line.steps.iter().any(Step::can_fault)) {
            plan(GoalKind::Safety, Demand::Safe);
        }
        if let Some(demand) = measures(program, from, to, false)
            .filter(|_| component[from.index()] == component[to.index()])
        {
            plan(GoalKind::Termination, demand);
        }
    }
    for state in machine.written_states().filter(|state| !program.is_final[state.index()]) {
        let tests: Option<Vec<_>> = program.columns[state.index()]
            .iter()
            .map(|branch| enabling(&branch.line.steps))
            .collect();
        let covered = tests.map(|tests| Expr::joined(Op::Or, tests));
        let task = task_from(program, Origin::State(state));
        let missing = covered
            .as_ref()
            .map(|covered| program.text(&simplified(&covered.negated(), &task.pre)));
        let tasks = covered
            .map(|covered| Task { demand: Demand::Post(covered), ..task })
            .into_iter()
            .collect();
        plans.push(PlannedGoal {
            goal: Goal { missing, ..goal(GoalKind::Column, Some(state), None) },
            tasks,
        });
    }
    plans
}

pub(super) fn measures(
    program: &Program,
    from: StateId,
    to: StateId,
    strictly: bool,
) -> Option<Demand> {
    let [before, after] = [from, to].map(|state| program.claims.measures[state.index()].clone());
    Some(Demand::Falls { before: before?, after: after?, strictly })
}

/// For each state, the number of its strongly connected component.
pub(super) fn components(program: &Program) -> Vec<usize> {
    let mut component = vec![0; program.columns.len()];
    for (number, states) in kosaraju_scc(&program.machine.graph()).iter().enumerate() {
        states.iter().for_each(|state| component[state.index()] = number);
    }
    component
}
