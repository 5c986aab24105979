//! Finds the scalars that some path from S reads before it sets them.

use std::collections::BTreeMap;

use super::Program;
use super::expr::{Expr, ExprKind, Slot};
use super::model::Step;
use crate::algebra::bits;
use crate::stack::deep;

impl Program {
    /// Each such scalar, with a cell that reads it.
    pub(crate) fn unset_reads(&self) -> BTreeMap<Slot, String> {
        let given =
            (0..).zip(self.variables.iter()).filter(|(_, v)| v.is_input() || !v.is_declared());
        let mut at_start = bits::of(self.variables.len(), given.map(|(slot, _)| slot));
        let mut found = BTreeMap::new();
        follow(&self.initial, &mut at_start, &mut |slot| {
            _ = found.insert(slot, "an initial value".into())
        });
        // For each state that has been reached, what is set on every path there.
        let mut surely_set = vec![None; self.columns.len()];
        surely_set[self.start().index()] = Some(at_start);
        let mut waiting = vec![self.start()];
        while let Some(from) = waiting.pop() {
            for branch in &self.columns[from.index()] {
                let mut set = surely_set[from.index()].clone().unwrap_or_default();
                follow(&branch.line.steps, &mut set, &mut |slot| {
                    found.entry(slot).or_insert_with(|| self.cell_name(from, branch));
                });
                let known = &mut surely_set[branch.to.index()];
                set.iter_mut().zip(known.iter().flatten()).for_each(|(word, known)| *word &= known);
                if known.as_ref() != Some(&set) {
                    *known = Some(set);
                    waiting.push(branch.to);
                }
            }
        }
        found
    }
}

fn follow(steps: &[Step], set: &mut [u32], on_unset: &mut impl FnMut(Slot)) {
    for step in steps {
        let mut read = |expr: &Expr| {
            let scalars = expr.nodes().filter_map(|node| {
                if let ExprKind::Var(slot) = node.kind { Some(slot) } else { None }
            });
            scalars.filter(|&slot| !bits::contains(set, slot)).for_each(&mut *on_unset);
        };
        match step {
            Step::Guard(test) => read(test),
            Step::Count(_) => {}
            Step::Unless(inner) => deep(|| follow(inner, &mut set.to_vec(), on_unset)),
            Step::Assign { target, value, when } => {
                read(value);
                match target.kind {
                    ExprKind::Var(slot) if when.is_none() => bits::insert(set, slot),
                    _ => read(target),
                }
            }
        }
    }
}
