//! A code matrix after checking: named relations are written out, and increments are steps.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::expr::{Expr, Slot, Type};
use crate::StateId;

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub ty: Type,
    pub role: Role,
    /// An array's length, in terms of the inputs.
    pub size: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    In,
    Out,
    InOut,
    Local,
    /// The value that an `inout` parameter had at the start.
    Old(Slot),
    /// Lives for one alternative: an argument of a named relation, say.
    Temporary,
    /// A quantifier's variable, or a parameter of a definition or an assumption.
    Bound,
}

impl Variable {
    pub fn is_input(&self) -> bool {
        matches!(self.role, Role::In | Role::InOut)
    }

    pub fn is_parameter(&self) -> bool {
        matches!(self.role, Role::In | Role::InOut | Role::Out)
    }

    /// Whether the author declared it as part of the data state.
    pub fn is_declared(&self) -> bool {
        self.is_parameter() || self.role == Role::Local
    }
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(crate) enum Step {
    Guard(Expr),
    /// The target is a variable or an element. With `when`, it happens only if that holds.
    Assign {
        target: Expr,
        value: Expr,
        when: Option<Expr>,
    },
    /// One call of the named relation with this number.
    Count(usize),
    /// The guard that these steps have no output.
    Unless(Vec<Step>),
}

impl Step {
    pub fn assign(target: Expr, value: Expr) -> Self {
        Self::Assign { target, value, when: None }
    }

    pub fn map(&self, change: &mut impl FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Guard(test) => Self::Guard(change(test)),
            Self::Assign { target, value, when } => Self::Assign {
                target: change(target),
                value: change(value),
                when: when.as_ref().map(change),
            },
            Self::Count(relation) => Self::Count(*relation),
            Self::Unless(steps) => Self::Unless(crate::stack::deep(|| {
                steps.iter().map(|step| step.map(change)).collect()
            })),
        }
    }

    /// Whether it has an index or a divisor.
    pub fn can_fault(&self) -> bool {
        match self {
            Self::Guard(test) => test.can_fault(),
            Self::Assign { target, value, .. } => target.can_fault() || value.can_fault(),
            Self::Count(_) => false,
            Self::Unless(steps) => crate::stack::deep(|| steps.iter().any(Self::can_fault)),
        }
    }

    pub fn is_guard(&self) -> bool {
        matches!(self, Self::Guard(_) | Self::Unless(_))
    }

    /// The nodes of its expressions, and one for itself.
    pub fn size(&self) -> usize {
        match self {
            Self::Guard(test) => test.size as usize,
            Self::Assign { target, value, .. } => target.size as usize + value.size as usize,
            Self::Count(_) => 1,
            Self::Unless(steps) => {
                1 + crate::stack::deep(|| steps.iter().map(Self::size).sum::<usize>())
            }
        }
    }
}

/// One line of a cell: guards and statements, composed. It displays as it was written.
#[derive(Clone, Debug)]
pub struct Alternative(pub(crate) Arc<Line>);

#[derive(Debug)]
pub(crate) struct Line {
    /// Its place among all alternatives of the file.
    pub number: usize,
    pub text: String,
    pub steps: Vec<Step>,
    /// The author's steps: the text of each, and where in `steps` it ends.
    pub written: Vec<(String, usize)>,
    /// The first step as a test that other alternatives may share, and the answer that it needs.
    pub head: Option<(String, bool)>,
}

impl PartialEq for Alternative {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Alternative {}

impl Hash for Alternative {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.number.hash(state);
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.text)
    }
}

/// An alternative in its column.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub to: StateId,
    pub line: Arc<Line>,
    /// Leading steps that repeat an earlier alternative's test, so their calls are not counted.
    pub repeated: usize,
    /// Whether its first step is one guard, the negation of the guard that begins the alternative
    /// before it.
    pub is_else: bool,
    /// The later alternatives that its own first test does not rule out. `None` for a long column.
    pub rivals: Option<Vec<usize>>,
}

/// A `def`, or a `lemma` or an `assume` with its claim as the body.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub parameters: Vec<Slot>,
    pub body: Expr,
    /// Not empty exactly when a `def` calls itself, or a lemma says what its induction is on.
    pub measure: Vec<Expr>,
}

/// What the author claims, by state number where it concerns a state.
#[derive(Clone, Debug)]
pub(crate) struct Claims {
    pub conditions: Vec<Expr>,
    pub always: Expr,
    /// What the declarations say about the arrays' lengths, which is true all along.
    pub layout: Expr,
    pub always_text: String,
    pub measures: Vec<Option<Vec<Expr>>>,
    pub definitions: Vec<Definition>,
    /// In file order. A query takes them as true, so a proof first drops those that are not proved.
    pub lemmas: Vec<Definition>,
    pub assumptions: Vec<Definition>,
}
