//! The solver's part. A copy of the program gains two variables: any one index into the variable in
//! doubt, and whether that place is set. What holds for any index holds for all, with no quantifier.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use indexmap::IndexSet;
use itertools::Itertools;

use super::runs::UnsetReadSearch;
use super::{Guess, operands};
use crate::host::Deadline;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::program::model::{Role, Step, Variable};
use crate::stack::deep;
use crate::verify::goals::{Demand, Origin, Task, task_at, task_from};
use crate::verify::prove::Prover;
use crate::verify::replay::unfolded;
use crate::verify::{GoalKind, Status, TaskResult};
use crate::{Result, StateId};

/// The most paths from the start on which a solver looks for an unset read.
const PATHS: usize = 40;

pub(super) struct Ghost<'a> {
    runs: UnsetReadSearch<'a>,
    prover: &'a Prover<'a>,
    program: Program,
    index: Expr,
    is_set: Expr,
    deadline: Deadline,
}

/// A cell's alternative or, from the entry, the initial values; with steps that keep `is_set`.
struct GhostMove {
    from: Origin,
    to: StateId,
    steps: Vec<Step>,
}

fn and(a: Expr, b: Expr) -> Expr {
    if b.constant() == Some(0) { b } else { Expr::joined(Op::And, [a, b]) }
}

impl<'a> Ghost<'a> {
    pub fn new(runs: UnsetReadSearch<'a>, prover: &'a Prover<'a>) -> Self {
        let mut program = runs.program.clone();
        let mut variables = program.variables.to_vec();
        let [index, is_set] = [("index", Type::Int), ("isSet", Type::Bool)].map(|(name, ty)| {
            variables.push(Variable { name: name.into(), ty, role: Role::Local, size: None });
            Expr::var(variables.len() - 1, ty)
        });
        let end = match variables[runs.slot].ty {
            Type::Array => Expr::new(ExprKind::Len(runs.slot), Type::Int),
            _ => Expr::int(1),
        };
        program.claims.layout = and(program.claims.layout, within(&index, Expr::int(0), end));
        program.variables = variables.into();
        Self { runs, prover, program, index, is_set, deadline: prover.deadline() }
    }

    /// Proved or refuted, or `None` if the solvers do not know.
    pub fn decide(&self, guesses: Vec<Vec<Guess>>) -> Result<Option<TaskResult>> {
        let moves = self.moves();
        let test = |Guess { when, low, high }| and(when, within(&self.index, low, high));
        let mut cases =
            guesses.into_iter().map(|all| all.into_iter().map(test).collect()).collect_vec();
        self.strike_out(&moves, &mut cases)?;
        for GhostMove { from, steps, .. } in &moves {
            let mut task = task_from(&self.program, *from);
            task.pre = and(task.pre, self.known(*from, &cases));
            match self.first_doubt(&task, steps, 0, self.deadline)? {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(None) => return self.search(&moves),
                ControlFlow::Break(refuted) => return Ok(refuted),
            }
        }
        Ok(Some(TaskResult { status: Status::Proved, counterexample: None }))
    }

    fn moves(&self) -> Vec<GhostMove> {
        let program = &self.program;
        let mut steps = vec![Step::assign(self.is_set.clone(), Expr::bool(false))];
        steps.extend(self.tracked(&program.initial));
        let mut moves = vec![GhostMove { from: Origin::Entry, to: program.start(), steps }];
        for state in program.machine.written_states() {
            moves.extend(program.columns[state.index()].iter().map(|branch| GhostMove {
                from: Origin::State(state),
                to: branch.to,
                steps: self.tracked(&branch.line.steps),
            }));
        }
        moves
    }

    /// `steps`, with `is_set` brought up to date at each write of the variable.
    fn tracked(&self, steps: &[Step]) -> Vec<Step> {
        let mut tracked = Vec::new();
        for step in steps {
            match step {
                Step::Unless(inner) => tracked.push(Step::Unless(deep(|| self.tracked(inner)))),
                Step::Assign { target, when, .. } if target.slot() == Some(self.runs.slot) => {
                    let is_hit =
                        and(when.clone().unwrap_or(Expr::bool(true)), self.is_place(target));
                    // The write may change its own index, so a hit is noted before it, but after its reads.
                    tracked.push(Step::Guard(self.is_ready(step)));
                    tracked.push(Step::assign(
                        self.is_set.clone(),
                        Expr::binary(Op::Or, self.is_set.clone(), is_hit),
                    ));
                    tracked.push(step.clone());
                }
                _ => tracked.push(step.clone()),
            }
        }
        tracked
    }

    /// A guard that always holds, and reads just what `step` reads.
    fn is_ready(&self, step: &Step) -> Expr {
        let same = |operand: &Expr| Expr::binary(Op::Eq, operand.clone(), operand.clone());
        let all = Expr::joined(Op::And, operands(step).into_iter().map(same));
        match step {
            Step::Assign { when: Some(test), .. } => Expr::binary(Op::Or, test.negated(), all),
            _ => all,
        }
    }

    /// That the variable or element `place` is the one that is followed.
    fn is_place(&self, place: &Expr) -> Expr {
        match &place.kind {
            ExprKind::Index(_, index) => Expr::binary(Op::Eq, index.clone(), self.index.clone()),
            _ => Expr::bool(true),
        }
    }

    /// That evaluating `expr` reads the place that is followed.
    fn reads(&self, expr: &Expr) -> Expr {
        let reads = |part: &Expr| deep(|| self.reads(part));
        let mut cases = match &expr.kind {
            ExprKind::Binary(Op::And, a, b) => vec![reads(a), and(a.clone(), reads(b))],
            ExprKind::Binary(Op::Or, a, b) => vec![reads(a), and(a.negated(), reads(b))],
            ExprKind::If(test, a, b) => {
                vec![reads(test), and(test.clone(), reads(a)), and(test.negated(), reads(b))]
            }
            other => other.parts().into_iter().map(reads).collect(),
        };
        if matches!(expr.kind, ExprKind::Var(slot) | ExprKind::Index(slot, _) if slot == self.runs.slot)
        {
            cases.push(self.is_place(expr));
        }
        Expr::joined(Op::Or, cases)
    }

    fn is_set_if(&self, case: Expr) -> Expr {
        Expr::binary(Op::Implies, case, self.is_set.clone())
    }

    fn known(&self, origin: Origin, cases: &[Vec<Expr>]) -> Expr {
        match origin {
            Origin::State(state) => {
                self.is_set_if(Expr::joined(Op::Or, cases[state.index()].clone()))
            }
            _ => Expr::bool(true),
        }
    }

    /// Leaves for each state only cases in which the place is proved to be set.
    fn strike_out(&self, moves: &[GhostMove], cases: &mut [Vec<Expr>]) -> Result<()> {
        let mut waiting: IndexSet<usize> = (0..moves.len()).collect();
        while let Some(next) = waiting.shift_remove_index(0) {
            let GhostMove { from, to, ref steps } = moves[next];
            if cases[to.index()].is_empty() {
                continue;
            }
            let task = task_from(&self.program, from);
            let task = Task {
                // With no assumptions and no quantifiers, a solver is quick to say no as well as yes.
                origin: Origin::Arguments,
                pre: and(self.plain_part(&task.pre), self.known(from, cases)),
                demand: Demand::Post(self.known(Origin::State(to), cases)),
                steps,
                ..task
            };
            let cases = &mut cases[to.index()];
            if let Some(doubts) = self.prover.doubts(&self.program, &task, cases, self.deadline)? {
                let mut doubts = doubts.into_iter();
                cases.retain(|_| doubts.next() == Some(false));
                waiting.shift_insert(0, next);
                waiting.extend(moves.iter().positions(|later| later.from == Origin::State(to)));
            }
        }
        Ok(())
    }

    /// The conjuncts of `condition`, followed into definitions, that have no quantifier and no call.
    fn plain_part(&self, condition: &Expr) -> Expr {
        let (mut plain, mut waiting) = (Vec::new(), vec![condition.clone()]);
        for _ in 0..1_000 {
            let Some(next) = waiting.pop() else { break };
            for conjunct in next.conjuncts() {
                if let Some(body) = unfolded(&self.program, conjunct) {
                    waiting.push(body);
                } else if !conjunct.nodes().any(|node| node.kind.is_abstract()) {
                    plain.push(conjunct.clone());
                }
            }
        }
        Expr::joined(Op::And, plain)
    }

    /// Breaks at the first read in `steps`, from number `first` on, that is not proved to be of set
    /// data; with the refutation, if a run confirms one.
    fn first_doubt(
        &self,
        task: &Task,
        steps: &[Step],
        first: usize,
        deadline: Deadline,
    ) -> Result<ControlFlow<Option<TaskResult>>> {
        for (at, step) in steps.iter().enumerate().skip(first) {
            if let Step::Unless(inner) = step {
                let inside = [&steps[..at], inner].concat();
                if let doubt @ ControlFlow::Break(_) =
                    deep(|| self.first_doubt(task, &inside, at, deadline))?
                {
                    return Ok(doubt);
                }
            }
            let mut reads =
                Expr::joined(Op::Or, operands(step).into_iter().map(|operand| self.reads(operand)));
            if let Step::Assign { target, when, .. } = step {
                // The guard before a write of the variable has stood for these reads.
                if *target == self.is_set || target.slot() == Some(self.runs.slot) {
                    continue;
                } else if let Some(test) = when {
                    reads = and(test.clone(), reads);
                }
            }
            if reads.constant() == Some(0) {
                continue;
            }
            let task = Task {
                steps: &steps[..at],
                demand: Demand::Post(self.is_set_if(reads)),
                ..task.clone()
            };
            let confirm = |_: &Task, model| self.runs.confirm(&model, deadline);
            match self.prover.decide_for(
                &self.program,
                &[task],
                GoalKind::Unset,
                deadline,
                &confirm,
            )? {
                Some(TaskResult { status: Status::Proved, .. }) => {}
                other => return Ok(ControlFlow::Break(other)),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Looks for an unset read on the shortest paths from the start.
    fn search(&self, moves: &[GhostMove]) -> Result<Option<TaskResult>> {
        let (start, deadline) = (self.program.start(), self.prover.deadline());
        let task = task_at(&self.program, Origin::State(start), true);
        // The initial values are in the precondition, and only whether they set the variable is not.
        let sets = |step: &Step| matches!(step, Step::Assign { target, .. } if target.slot() == Some(self.runs.slot));
        let is_set =
            Step::assign(self.is_set.clone(), Expr::bool(self.program.initial.iter().any(sets)));
        let mut paths = VecDeque::from([(start, vec![is_set])]);
        for _ in 0..PATHS {
            let Some((state, path)) = paths.pop_front().filter(|_| !deadline.has_passed()) else {
                break;
            };
            for GhostMove { to, steps, .. } in
                moves.iter().filter(|next| next.from == Origin::State(state))
            {
                let longer = [&path[..], steps].concat();
                if let ControlFlow::Break(refuted @ Some(_)) =
                    self.first_doubt(&task, &longer, path.len(), deadline)?
                {
                    return Ok(refuted);
                }
                paths.push_back((*to, longer));
            }
        }
        Ok(None)
    }
}

fn within(index: &Expr, low: Expr, high: Expr) -> Expr {
    and(Expr::binary(Op::Le, low, index.clone()), Expr::binary(Op::Lt, index.clone(), high))
}
