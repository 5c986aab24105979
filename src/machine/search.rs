//! The computations of any machine, given what one of its cells does to a data state.
//!
//! Both searches go breadth first, so an endless branch hides no successful one.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Configuration, Machine, Outcome, Run, StateId};
use crate::{Budget, Exhausted};

/// The outputs of a cell that leaves a state, for one input.
pub(crate) trait Apply<T, D>: FnMut(StateId, &T, &D) -> Result<Vec<D>, Exhausted> {}
impl<T, D, F: FnMut(StateId, &T, &D) -> Result<Vec<D>, Exhausted>> Apply<T, D> for F {}

impl<T> Machine<T> {
    fn transitions<D>(
        &self,
        from: StateId,
        data: &D,
        apply: &mut impl Apply<T, D>,
    ) -> Result<Vec<Configuration<D>>, Exhausted> {
        let mut next = Vec::new();
        for (state, cell) in self.column(from) {
            next.extend(
                apply(from, cell, data)?.into_iter().map(|data| Configuration { state, data }),
            );
        }
        Ok(next)
    }

    fn advance<D: Clone>(&self, run: &mut Run<D>, to: Configuration<D>, budget: Budget) {
        if !self.is_fresh(to.state) {
            run.steps += u64::from(!self.is_fresh(run.state));
            (run.state, run.data) = (to.state, to.data);
            run.record(budget);
        }
    }

    /// Continues `run` along the tree of `parents` from its root to `last`.
    fn follow<'a, D: Clone + 'a>(
        &self,
        mut run: Run<D>,
        (parents, last): (&[u32], usize),
        node: impl Fn(usize) -> &'a Configuration<D>,
        budget: Budget,
    ) -> Run<D> {
        let path = std::iter::successors(Some(last), |&at| Some(parents[at] as usize));
        for at in path.take_while(|&at| at != 0).collect::<Vec<_>>().into_iter().rev() {
            self.advance(&mut run, node(at).clone(), budget);
        }
        run
    }

    /// Every segment of exactly `length` transitions from `first`.
    pub(crate) fn segments_with<D: Clone>(
        &self,
        first: Configuration<D>,
        length: usize,
        budget: Budget,
        mut apply: impl Apply<T, D>,
    ) -> Result<Vec<Vec<Configuration<D>>>, Exhausted> {
        let (mut segments, mut spent) = (Vec::new(), 0);
        let (mut path, mut waiting) = (Vec::new(), vec![(0, first)]);
        while let Some((depth, at)) = waiting.pop() {
            if depth < length {
                let next = self.transitions(at.state, &at.data, &mut apply)?;
                spent += next.len() as u64;
                waiting.extend(next.into_iter().rev().map(|next| (depth + 1, next)));
            }
            path.truncate(depth);
            path.push(at);
            if depth == length {
                segments.push(path.clone());
            }
            if spent > budget.steps {
                return Err(budget.out_of_steps());
            }
            if segments.len().saturating_mul(length) + path.len() > budget.states {
                return Err(budget.out_of_states());
            }
        }
        Ok(segments)
    }

    /// Continues `run` to a shortest successful computation, or shows that there is none.
    pub(crate) fn search<D: Clone + Eq + Hash>(
        &self,
        mut run: Run<D>,
        budget: Budget,
        mut apply: impl Apply<T, D>,
    ) -> Run<D> {
        if !self.is_fresh(run.state) {
            run.record(budget);
        }
        // Until the first choice nothing is kept but one earlier configuration, renewed at
        // doubling distances, which is enough to notice a cycle.
        let mut landmark = (run.state, run.data.clone());
        while run.state != self.halt && !self.is_final(run.state) {
            let mut next = match self.transitions(run.state, &run.data, &mut apply) {
                Ok(next) if next.len() > 1 => return self.search_choices(run, budget, apply),
                Ok(next) => next,
                Err(exhausted) => return run.ended(Outcome::Limit(exhausted)),
            };
            let Some(next) = next.pop() else { return run.ended(Outcome::Failure) };
            if self.is_step(run.state, next.state) && run.steps >= budget.steps {
                return run.ended(Outcome::Limit(budget.out_of_steps()));
            }
            self.advance(&mut run, next, budget);
            crate::budget::note_step(run.steps);
            if landmark.0 == run.state && landmark.1 == run.data {
                return run.ended(Outcome::Endless);
            }
            if run.steps.is_power_of_two() {
                landmark = (run.state, run.data.clone());
            }
        }
        run.ended(Outcome::Success)
    }

    fn search_choices<D: Clone + Eq + Hash>(
        &self,
        run: Run<D>,
        budget: Budget,
        mut apply: impl Apply<T, D>,
    ) -> Run<D> {
        let mut seen = IndexSet::<_, FxBuildHasher>::default();
        seen.insert(Configuration { state: run.state, data: run.data.clone() });
        let (mut parents, mut offsets, mut targets) = (vec![0], vec![0], Vec::new());
        let (mut spent, mut stuck, mut at) = (run.steps, 0, 0);
        let (outcome, last) = 'search: loop {
            let Some(current) = seen.get_index(at) else {
                let endless = has_cycle(&offsets, &targets);
                break if endless { (Outcome::Endless, at - 1) } else { (Outcome::Failure, stuck) };
            };
            let from = current.state;
            let next = match self.transitions(from, &current.data, &mut apply) {
                Ok(next) => next,
                Err(exhausted) => break (Outcome::Limit(exhausted), at),
            };
            if next.is_empty() {
                stuck = at;
            }
            for to in next {
                spent += u64::from(self.is_step(from, to.state));
                if spent > budget.steps {
                    break 'search (Outcome::Limit(budget.out_of_steps()), at);
                }
                let done = self.is_final(to.state);
                let (index, new) = seen.insert_full(to);
                if new {
                    parents.push(at as u32);
                }
                targets.push(index as u32);
                if done {
                    break 'search (Outcome::Success, index);
                }
            }
            crate::budget::note_states(seen.len());
            if seen.len() > budget.states {
                break (Outcome::Limit(budget.out_of_states()), at);
            }
            offsets.push(targets.len());
            at += 1;
        };
        self.follow(run, (&parents, last), |at| &seen[at], budget).ended(outcome)
    }

    /// Every complete computation from `data`, shortest first. If the budget runs out, the last
    /// item says so.
    pub(crate) fn computations_with<D: Clone>(
        &self,
        data: D,
        budget: Budget,
        mut apply: impl Apply<T, D>,
    ) -> impl Iterator<Item = Run<D>> {
        let mut first = Run::at(self.start, data.clone());
        if !self.is_fresh(self.start) {
            first.record(budget);
        }
        let mut nodes = vec![Configuration { state: self.start, data }];
        let (mut parents, mut spent, mut unvisited) = (vec![0], 0, 0);
        std::iter::from_fn(move || {
            loop {
                let at = unvisited;
                let from = nodes.get(at)?.state;
                unvisited += 1;
                let next = self.transitions(from, &nodes[at].data, &mut apply).and_then(|next| {
                    spent += next.iter().filter(|to| self.is_step(from, to.state)).count() as u64;
                    match () {
                        () if spent > budget.steps => Err(budget.out_of_steps()),
                        () if nodes.len() > budget.states => Err(budget.out_of_states()),
                        () => Ok(next),
                    }
                });
                let outcome = match next {
                    Ok(_) if from == self.halt => Outcome::Success,
                    Ok(next) if next.is_empty() => Outcome::Failure,
                    Ok(next) => {
                        nodes.extend(next);
                        parents.resize(nodes.len(), at as u32);
                        continue;
                    }
                    Err(exhausted) => {
                        unvisited = usize::MAX;
                        Outcome::Limit(exhausted)
                    }
                };
                let run = self.follow(first.clone(), (&parents, at), |at| &nodes[at], budget);
                // Writing a computation out costs its length, and long ones may be many.
                spent += run.steps / 16;
                return Some(run.ended(outcome));
            }
        })
    }
}

/// Whether the graph whose node `n` has the edges `targets[offsets[n]..offsets[n + 1]]` has a cycle.
fn has_cycle(offsets: &[usize], targets: &[u32]) -> bool {
    let mut incoming = vec![0u32; offsets.len() - 1];
    targets.iter().for_each(|&to| incoming[to as usize] += 1);
    let mut free: Vec<_> = (0..incoming.len()).filter(|&node| incoming[node] == 0).collect();
    while let Some(node) = free.pop() {
        for &to in &targets[offsets[node]..offsets[node + 1]] {
            incoming[to as usize] -= 1;
            if incoming[to as usize] == 0 {
                free.push(to as usize);
            }
        }
    }
    incoming.iter().any(|&count| count > 0)
}
