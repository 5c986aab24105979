//! Ghost variables serve conditions alone. Their steps are erased from what is run and translated,
//! so not even a fault in one can change a result.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ProgramParser;
use crate::program::expr::{Expr, Slot};
use crate::program::model::{Line, Role, Step};
use crate::stack::deep;
use crate::{Error, Result};

/// For each ghost, and each temporary that holds something of one, that ghost.
type Haunted = FxHashMap<Slot, Slot>;

/// The temporaries that later steps read.
#[derive(Default)]
struct Readers {
    real: FxHashSet<Slot>,
    ghostly: FxHashSet<Slot>,
}

/// The variables that a guard or an assignment mentions, but for a scalar that it only sets.
fn reads(step: &Step) -> Vec<Slot> {
    let parts = match step {
        Step::Guard(test) => vec![test],
        Step::Assign { target, value, when } => {
            target.kind.parts().into_iter().chain([value]).chain(when).collect()
        }
        Step::Count(_) | Step::Unless(_) => Vec::new(),
    };
    parts.into_iter().flat_map(Expr::nodes).filter_map(Expr::slot).collect()
}

impl ProgramParser<'_> {
    /// Refuses `steps`, which stand at `span`, if a ghost reaches a guard or a real variable.
    pub(super) fn check_ghosts(&self, steps: &[Step], span: Range<usize>) -> Result<()> {
        let mut haunted = self.ghosts.iter().map(|&ghost| (ghost, ghost)).collect();
        self.follow_ghosts(steps, &mut haunted, &span)
    }

    fn follow_ghosts(
        &self,
        steps: &[Step],
        haunted: &mut Haunted,
        span: &Range<usize>,
    ) -> Result<()> {
        for step in steps {
            let ghost = reads(step).iter().find_map(|slot| haunted.get(slot).copied());
            let target = match step {
                Step::Assign { target, .. } => target.slot(),
                Step::Unless(inner) => {
                    deep(|| self.follow_ghosts(inner, &mut haunted.clone(), span))?;
                    continue;
                }
                _ => None,
            };
            match (target, ghost) {
                (Some(target), _) if self.ghosts.contains(&target) => {}
                (Some(target), None) => _ = haunted.remove(&target),
                (Some(target), Some(ghost)) if self.variables[target].role == Role::Temporary => {
                    haunted.insert(target, ghost);
                }
                (Some(target), Some(ghost)) => {
                    let victim = format!("`{}`", self.variables[target].name);
                    return Err(self.steering(ghost, &victim, span.clone()));
                }
                (None, Some(ghost)) => return Err(self.steering(ghost, "a guard", span.clone())),
                (None, None) => {}
            }
        }
        Ok(())
    }

    pub(super) fn steering(&self, ghost: Slot, victim: &str, span: Range<usize>) -> Error {
        self.source.error(
            span,
            format!("{victim} cannot depend on the ghost `{}`", self.variables[ghost].name),
            "only conditions, measures and other ghosts may read a ghost",
        )
    }

    /// `line` without the steps that serve only ghosts. It must have been checked.
    pub(super) fn erased_line(&self, line: &Line) -> Line {
        let (mut readers, mut end) = (Readers::default(), line.steps.len());
        let mut parts = Vec::new();
        for (at, (text, _)) in line.written.iter().enumerate().rev() {
            let start = at.checked_sub(1).map_or(0, |before| line.written[before].1);
            parts.push((text.clone(), self.erase(&line.steps[start..end], &mut readers)));
            end = start;
        }
        parts.retain(|(_, steps)| !steps.is_empty());
        if parts.is_empty() {
            parts.push(("true".into(), vec![Step::Guard(Expr::bool(true))]));
        }
        let (mut steps, mut written) = (Vec::new(), Vec::new());
        for (text, part) in parts.into_iter().rev() {
            steps.extend(part);
            written.push((text, steps.len()));
        }
        Line {
            number: line.number,
            text: line.text.clone(),
            steps,
            written,
            head: line.head.clone(),
        }
    }

    pub(super) fn erased_steps(&self, steps: &[Step]) -> Vec<Step> {
        self.erase(steps, &mut Readers::default())
    }

    /// Works backwards, so that a temporary goes with the only steps that read it.
    fn erase(&self, steps: &[Step], readers: &mut Readers) -> Vec<Step> {
        let mut kept = Vec::new();
        for step in steps.iter().rev() {
            let read = reads(step);
            let is_ghostly = match step {
                Step::Unless(inner) => {
                    let mut within = Readers::default();
                    kept.push(Step::Unless(deep(|| self.erase(inner, &mut within))));
                    readers.real.extend(within.real);
                    readers.ghostly.extend(within.ghostly);
                    continue;
                }
                Step::Assign { target, .. } => target.slot().is_some_and(|slot| {
                    if self.variables[slot].role != Role::Temporary {
                        return self.ghosts.contains(&slot);
                    }
                    let (is_needed, serves_ghost) =
                        (readers.real.remove(&slot), readers.ghostly.remove(&slot));
                    let may_be_haunted = |slot: &Slot| {
                        self.ghosts.contains(slot) || self.variables[*slot].role == Role::Temporary
                    };
                    !is_needed && (serves_ghost || read.iter().any(may_be_haunted))
                }),
                _ => false,
            };
            if is_ghostly {
                readers.ghostly.extend(read);
            } else {
                readers.real.extend(read);
                kept.push(step.clone());
            }
        }
        kept.reverse();
        kept
    }
}
