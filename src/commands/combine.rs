//! The constructions that take grammars and pushdown automata as well as finite ones.

use super::operate::{Binary, Unary};
use super::session::{Session, of_kind};
use super::status::Status;
use crate::grammar::GrammarOperation;
use crate::working::Working;
use crate::{AnyMachine, Budget, Error, Fsm, Result};

/// An operation on two languages.
#[derive(Clone, Copy)]
pub(super) enum Combination {
    Union,
    Concat,
    Intersect,
    Difference,
}

pub(super) fn reverse(of: &Unary, session: &mut Session) -> Result<Status> {
    either_way(of, session, GrammarOperation::Reverse, Fsm::reverse, Working::reverse)
}

pub(super) fn star(of: &Unary, session: &mut Session) -> Result<Status> {
    either_way(of, session, GrammarOperation::Star, Fsm::star, Working::star)
}

fn either_way(
    of: &Unary,
    session: &mut Session,
    on_grammar: GrammarOperation,
    on_fsm: fn(&Fsm) -> Fsm,
    working: fn(&Fsm) -> Result<Working>,
) -> Result<Status> {
    let machine = session.load(&of.machine)?;
    if machine.is_context_free() {
        return of.construction.answer_by_grammar(session, &[&machine], on_grammar);
    }
    let fsm = of_kind(&of.machine, machine)?;
    of.construction.answer(session, |_| Ok(on_fsm(&fsm)), || working(&fsm))
}

impl Combination {
    pub fn answer(self, of: &Binary, session: &mut Session) -> Result<Status> {
        let [left, right] = session.load_two(&of.left, &of.right)?;
        if !left.is_context_free() && !right.is_context_free() {
            return self.on_automata(of, left, right, session);
        }
        let budget = of.construction.states.budget();
        let answer = |session: &mut Session, machine: &AnyMachine, operation: GrammarOperation| {
            of.construction.answer_by_grammar(session, &[machine, &left, &right], operation)
        };
        let regular = |machine: &AnyMachine| Fsm::try_from(machine.clone());
        for (operand, machine) in [(&of.left, &left), (&of.right, &right)] {
            if !machine.is_context_free() {
                of_kind::<Fsm>(operand, machine.clone())?;
            }
        }
        match (self, regular(&right)) {
            (Self::Union, _) => {
                answer(session, &left, GrammarOperation::Union(&right.to_grammar(budget)?))
            }
            (Self::Concat, _) => {
                answer(session, &left, GrammarOperation::Concat(&right.to_grammar(budget)?))
            }
            (Self::Intersect, Ok(fsm)) if left.is_context_free() => {
                answer(session, &left, GrammarOperation::Intersect(&fsm))
            }
            (Self::Intersect, _) => match regular(&left) {
                Ok(fsm) => answer(session, &right, GrammarOperation::Intersect(&fsm)),
                Err(_) => Err(Error::Invalid(format!(
                    "the intersection of two context-free languages need not be context-free; one \
                     side must be {REGULAR}"
                ))),
            },
            (Self::Difference, Ok(_)) if !left.is_context_free() => {
                self.on_automata(of, left, right, session)
            }
            (Self::Difference, Ok(fsm)) => {
                answer(session, &left, GrammarOperation::Difference(&fsm))
            }
            (Self::Difference, Err(_)) => Err(Error::Invalid(format!(
                "{}: what is left when a context-free language is taken away need not be \
                 context-free; the second side must be {REGULAR}",
                of.right
            ))),
        }
    }

    fn on_automata(
        self,
        of: &Binary,
        left: AnyMachine,
        right: AnyMachine,
        session: &mut Session,
    ) -> Result<Status> {
        let (a, b): (Fsm, Fsm) = (of_kind(&of.left, left)?, of_kind(&of.right, right)?);
        let operation = |budget: Budget| match self {
            Self::Union => a.union(&b, budget),
            Self::Concat => a.concat(&b),
            Self::Intersect => a.intersect(&b, budget),
            Self::Difference => a.difference(&b, budget),
        };
        let working = || match self {
            Self::Union => Working::union(&a, &b),
            Self::Concat => Working::concat(&a, &b),
            Self::Intersect => Working::intersect(&a, &b),
            Self::Difference => Working::difference(&a, &b),
        };
        of.construction.answer(session, operation, working)
    }
}

const REGULAR: &str = "a finite automaton, an expression, or a right- or left-linear grammar";
