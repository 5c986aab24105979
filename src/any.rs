//! The list of kinds: a machine of whichever kind a file turns out to hold.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::algebra::CharSet;
use crate::fsm::Side;
use crate::grammar::{Agreement, Comparand};
use crate::machine::{Contrast, Kind, Placement};
use crate::signs::Sign;
use crate::{
    Budget, Error, Fsm, Grammar, Pda, Program, Result, StateId, Transducer, Turing, Weighted,
    limits,
};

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
    /// A context-free grammar.
    Grammar(Grammar),
    /// A pushdown automaton.
    Pda(Pda),
    /// A Mealy or a Moore machine.
    Transducer(Transducer),
    /// A weighted automaton.
    Weighted(Weighted),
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
            Self::Grammar(grammar) => grammar,
            Self::Pda(pda) => pda,
            Self::Transducer(transducer) => transducer,
            Self::Weighted(weighted) => weighted,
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

/// Comparisons between grammars, pushdown automata and finite-state machines, in any mix.
impl AnyMachine {
    /// Whether the two have the same language. Where that cannot be decided, they are tested, and
    /// the more states the budget has, the further the test goes.
    ///
    /// ```
    /// use matrix_code::{AnyMachine, Budget, Fsm, Grammar, grammar::Agreement};
    ///
    /// let pairs = AnyMachine::from("grammar pairs\nS -> S S | a".parse::<Grammar>()?);
    /// let answer = pairs.equal(&Fsm::from_regex("a+")?.into(), Budget::default())?;
    /// assert!(matches!(answer, Agreement::Proved(_)));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If one is of another kind, or the budget runs out before any word is tested.
    pub fn equal(&self, other: &Self, budget: Budget) -> Result<Agreement> {
        self.compare(other, &[Side::Left, Side::Right], budget)
    }

    /// Whether `larger` accepts every word of this machine. That is decided if `larger` is a
    /// finite-state machine or a right- or left-linear grammar, and the budget suffices.
    ///
    /// # Errors
    ///
    /// As for [`equal`](Self::equal).
    pub fn included_in(&self, larger: &Self, budget: Budget) -> Result<Agreement> {
        self.compare(larger, &[Side::Left], budget)
    }

    fn compare(&self, other: &Self, sides: &[Side], budget: Budget) -> Result<Agreement> {
        self.comparand(other, budget)?.compare(&other.comparand(self, budget)?, sides)
    }

    /// Only a finite-state machine's depends on `other`.
    pub(crate) fn comparand(&self, other: &Self, budget: Budget) -> Result<Comparand> {
        let Self::Fsm(fsm) = self else {
            return Ok(Comparand::of_grammar(self.to_grammar(budget)?, budget));
        };
        let symbols = other.as_kind().symbols();
        // Two automata are compared as they are, so neither needs a rule for each symbol.
        let spelt = if other.is_context_free() { symbols.clone() } else { CharSet::default() };
        Comparand::of_automaton(&fsm.clone().widen(&symbols)?, &spelt, budget)
    }
}

/// Comparisons between machines that give each word a value, and not a yes or a no.
impl AnyMachine {
    pub(crate) fn gives_values(&self) -> bool {
        matches!(self, Self::Transducer(_) | Self::Weighted(_))
    }

    /// `None` unless the two give values of one sort.
    pub(crate) fn contrast(&self, other: &Self, budget: Budget) -> Option<Result<Contrast>> {
        match (self, other) {
            (Self::Transducer(left), Self::Transducer(right)) => Some(left.contrast(right, budget)),
            (Self::Weighted(left), Self::Weighted(right)) => Some(left.contrast(right, budget)),
            _ => None,
        }
    }
}

/// Where the author has put its parts.
impl AnyMachine {
    /// The centre of the state of that name, in pixels rightwards and downwards, if it has been
    /// placed.
    pub fn position(&self, state: &str) -> Option<(f64, f64)> {
        self.placement()?.positions.get(state).copied()
    }

    /// The same machine with a state at that [position](Self::position), which diagrams follow and
    /// `.mc` and JFLAP files keep. A state that moves loses the bends of its arcs.
    ///
    /// ```
    /// use matrix_code::formats::{self, Format, Reader};
    ///
    /// let bit = Reader::new().text("bit", "fsm bit\nS -> H: 0 | 1\nat S 60 240")?.machine;
    /// assert_eq!((bit.position("S"), bit.position("H")), (Some((60.0, 240.0)), None));
    /// let bit = bit.with_position("H", (210.5, 240.0))?;
    /// assert!(formats::write(&bit, Format::Mc)?.text.ends_with("at H 210.5 240\n"));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such state, a coordinate is not within a million of 0, or the machine is of
    /// a kind from outside this crate.
    pub fn with_position(mut self, state: &str, (x, y): (f64, f64)) -> Result<Self> {
        if !self.state_names().iter().any(|name| name == state) {
            return Err(Error::Invalid(format!("there is no state {state:?}")));
        }
        if !Placement::is_coordinate(x) || !Placement::is_coordinate(y) {
            let most = limits::COORDINATE;
            return Err(Error::Invalid(format!("a coordinate is a number from -{most} to {most}")));
        }
        let kind = self.kind();
        let refusal = || Error::Invalid(format!("the states of {kind} cannot be placed"));
        self.placement_mut().ok_or_else(refusal)?.move_state(state, (x, y));
        Ok(self)
    }

    pub(crate) fn placement(&self) -> Option<&Placement> {
        match self {
            Self::Fsm(fsm) => Some(fsm.placement()),
            Self::Pda(pda) => Some(&pda.machine.placement),
            Self::Transducer(transducer) => Some(&transducer.machine.placement),
            Self::Turing(turing) => Some(&turing.machine.placement),
            Self::Weighted(weighted) => Some(&weighted.machine.placement),
            Self::Code(program) => Some(&program.machine.placement),
            Self::Grammar(_) | Self::Other(_) => None,
        }
    }

    pub(crate) fn placement_mut(&mut self) -> Option<&mut Placement> {
        match self {
            Self::Fsm(fsm) => Some(fsm.placement_mut()),
            Self::Pda(pda) => Some(&mut pda.machine.placement),
            Self::Transducer(transducer) => Some(&mut transducer.machine.placement),
            Self::Turing(turing) => Some(&mut turing.machine.placement),
            Self::Weighted(weighted) => Some(&mut weighted.machine.placement),
            Self::Code(program) => Some(&mut program.machine.placement),
            Self::Grammar(_) | Self::Other(_) => None,
        }
    }

    /// The author's states, in order. An automaton's matrix is not built for this.
    pub(crate) fn state_names(&self) -> Vec<String> {
        let states = (0..self.state_count()).map(StateId::new);
        if let Self::Fsm(fsm) = self {
            return states.map(|state| fsm.state_name(state).into()).collect();
        }
        let labels = self.as_kind().labels();
        states.map(|state| labels.state_name(state).into()).collect()
    }

    /// The ends of the author's cells, as indices of [`state_names`](Self::state_names).
    pub(crate) fn arcs(&self) -> Vec<(usize, usize)> {
        if let Self::Fsm(fsm) = self {
            return fsm.written_cells().map(|(from, to, _)| (from.index(), to.index())).collect();
        }
        let labels = self.as_kind().labels();
        labels.written_cells().map(|(from, to, _)| (from.index(), to.index())).collect()
    }
}

/// What only one kind has.
impl AnyMachine {
    pub(crate) fn as_fsm(&self) -> Option<&Fsm> {
        if let Self::Fsm(fsm) = self { Some(fsm) } else { None }
    }

    pub(crate) fn as_transducer(&self) -> Option<&Transducer> {
        if let Self::Transducer(transducer) = self { Some(transducer) } else { None }
    }

    pub(crate) fn as_turing(&self) -> Option<&Turing> {
        if let Self::Turing(turing) = self { Some(turing) } else { None }
    }

    pub(crate) fn as_program(&self) -> Option<&Program> {
        if let Self::Code(program) = self { Some(program) } else { None }
    }

    pub(crate) fn as_weighted(&self) -> Option<&Weighted> {
        if let Self::Weighted(weighted) = self { Some(weighted) } else { None }
    }

    pub(crate) fn as_grammar(&self) -> Option<&Grammar> {
        if let Self::Grammar(grammar) = self { Some(grammar) } else { None }
    }

    /// Whether it is a grammar or a pushdown automaton.
    pub(crate) fn is_context_free(&self) -> bool {
        matches!(self, Self::Grammar(_) | Self::Pda(_))
    }

    /// A grammar for the same language.
    ///
    /// # Errors
    ///
    /// If the machine is not a grammar, a pushdown automaton or a finite-state machine, or the
    /// budget runs out.
    pub fn to_grammar(&self, budget: Budget) -> Result<Grammar> {
        match self {
            Self::Pda(pda) => pda.to_grammar(budget),
            Self::Fsm(fsm) => fsm.to_grammar(budget),
            other => other.clone().try_into(),
        }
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

    pub(crate) fn with_empty_stack(self) -> Result<Self> {
        match self {
            Self::Pda(pda) => Ok(pda.with_empty_stack().into()),
            other => Err(Error::Invalid(format!(
                "--empty-stack is for a pushdown automaton, not {}",
                other.kind()
            ))),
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
    ($variant:ident, $type:ty, $words:literal $(, $other:pat => $converted:expr)?) => {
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
                    $($other => $converted,)?
                    other => {
                        Err(Error::Invalid(format!("this is {}, not {}", other.kind(), $words)))
                    }
                }
            }
        }
    };
}

kind!(Fsm, Fsm, "a finite-state machine", AnyMachine::Grammar(grammar) => grammar.to_fsm());
kind!(Pda, Pda, "a pushdown automaton");
kind!(Transducer, Transducer, "a Mealy or Moore machine");
kind!(Turing, Turing, "a Turing machine");
kind!(Weighted, Weighted, "a weighted automaton");
kind!(Code, Program, "a code matrix");
kind!(Grammar, Grammar, "a context-free grammar");
