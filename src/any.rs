//! The list of kinds: a machine of whichever kind a file turns out to hold.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::algebra::CharSet;
use crate::machine::Kind;
use crate::signs::Sign;
use crate::{Error, Fsm, Program, Result, Turing};

/// A machine of any kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyMachine {
    /// A finite-state machine.
    Fsm(Fsm),
    /// A Turing machine.
    Turing(Turing),
    /// A code matrix.
    Code(Program),
    /// A machine of a kind that is defined outside this crate.
    Other(Arc<dyn Kind>),
}

// A machine never changes, so no panic can leave one half changed.
impl UnwindSafe for AnyMachine {}
impl RefUnwindSafe for AnyMachine {}

impl AnyMachine {
    /// A machine of a kind of your own.
    pub fn other(machine: impl Kind + 'static) -> Self {
        Self::Other(Arc::new(machine))
    }

    /// What every kind can do.
    pub fn as_kind(&self) -> &dyn Kind {
        match self {
            Self::Fsm(fsm) => fsm,
            Self::Turing(turing) => turing,
            Self::Code(program) => program,
            Self::Other(other) => &**other,
        }
    }

    /// Its kind in words, such as "a Turing machine".
    pub fn kind(&self) -> &'static str {
        self.as_kind().noun()
    }

    /// The number of states, without a fresh S or H.
    pub fn state_count(&self) -> usize {
        self.as_kind().state_count()
    }

    /// The input that `typed` stands for. ε and its other spellings are the empty word, unless
    /// the machine has that symbol.
    pub fn input<'a>(&self, typed: &'a str) -> &'a str {
        let is_empty_word = Sign::spelt(typed) == Some(Sign::EmptyWord) && {
            let symbols = self.as_kind().symbols();
            !typed.chars().all(|c| symbols.contains(c))
        };
        if is_empty_word { "" } else { typed }
    }
}

/// What only one kind has.
impl AnyMachine {
    pub(crate) fn as_fsm(&self) -> Option<&Fsm> {
        if let Self::Fsm(fsm) = self { Some(fsm) } else { None }
    }

    pub(crate) fn as_turing(&self) -> Option<&Turing> {
        if let Self::Turing(turing) = self { Some(turing) } else { None }
    }

    /// Whether its inputs are words, and not named parameters.
    pub(crate) fn reads_words(&self) -> bool {
        !matches!(self, Self::Code(_))
    }

    pub(crate) fn with_head(self, square: i32) -> Result<Self> {
        match self {
            Self::Turing(turing) => Ok(turing.with_head(square).into()),
            other => {
                Err(Error::Invalid(format!("--head is for a Turing machine, not {}", other.kind())))
            }
        }
    }

    pub(crate) fn with_checks(self) -> Self {
        match self {
            Self::Code(program) => program.with_checks().into(),
            other => other,
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Self::Fsm(fsm) if fsm.is_open())
    }

    pub(crate) fn widen(self, symbols: &CharSet) -> Result<Self> {
        match self {
            Self::Fsm(fsm) => Ok(fsm.widen(symbols)?.into()),
            other => Ok(other),
        }
    }
}

macro_rules! kind {
    ($variant:ident, $type:ty, $words:literal) => {
        impl From<$type> for AnyMachine {
            fn from(machine: $type) -> Self {
                Self::$variant(machine)
            }
        }

        impl TryFrom<AnyMachine> for $type {
            type Error = Error;

            fn try_from(machine: AnyMachine) -> Result<Self> {
                match machine {
                    AnyMachine::$variant(machine) => Ok(machine),
                    other => {
                        Err(Error::Invalid(format!("this is {}, not {}", other.kind(), $words)))
                    }
                }
            }
        }
    };
}

kind!(Fsm, Fsm, "a finite-state machine");
kind!(Turing, Turing, "a Turing machine");
kind!(Code, Program, "a code matrix");
