//! Text to machines and back. A format is told by its content, never by a file's name.
//!
//! ```
//! use matrix_code::{Fsm, formats::{self, Format}};
//!
//! let text = "fsm bit\n\nS -> H: 0 | 1\n";
//! let bit: Fsm = text.parse()?;
//! assert_eq!(formats::write(&bit.into(), Format::Mc)?.text, text);
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod att;
mod bare;
mod blanks;
mod busy_beaver;
mod context;
mod determinism;
mod dot;
mod examples;
mod grammar;
mod halting;
mod imports;
mod jflap;
mod mata;
mod mc;
mod morphett;
mod negation;
mod practical;
mod reader;
pub(crate) mod table;
pub(crate) mod textbook;
mod tuple;
mod turingmachine_io;
mod written;
mod yaml;

pub use examples::examples;
pub(crate) use mc::draft::Draft;
pub use reader::{Loaded, Reader, read_inputs};

pub use crate::host::OutputFile;
use crate::{AnyMachine, Budget, Error, Result, Transducer};

/// A format that [`write()`] can produce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own, cell by cell.
    Mc,
    /// Our own, with a quintuple for each rule of a Turing machine.
    Quintuples,
    /// Mata's `@NFA-explicit` or `@NFA-bits`, for a finite-state machine.
    Mata,
    /// JFLAP 7, for the kinds that it has.
    Jflap,
    /// The formal definition, `M = (Q, Σ, δ, q0, F)`, of a finite-state, pushdown or Turing machine.
    Tuple,
    /// Our own, for a context-free grammar with the same language.
    Grammar,
    /// Our own, for a pushdown automaton with the same language.
    Pda,
    /// AT&T text, for OpenFst, foma and HFST: an automaton, tropical weights or a Mealy machine.
    Att,
    /// Our own, for the Mealy machine of a Moore machine, whose first output is dropped.
    Mealy,
    /// Our own, for the Moore machine of a Mealy machine, whose first output is empty.
    Moore,
}

/// Text that was made from a machine, and what its user should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The whole file.
    pub text: String,
    /// Where the text may not behave as the machine does.
    pub warnings: Vec<String>,
}

impl From<String> for Written {
    fn from(text: String) -> Self {
        Self { text, warnings: Vec::new() }
    }
}

/// The machine as text that reads back as the same machine.
///
/// # Errors
///
/// If the format cannot hold this machine.
pub fn write(machine: &AnyMachine, format: Format) -> Result<Written> {
    let placed = |text| mc::placement::appended(text, machine).into();
    match (machine, format) {
        (AnyMachine::Fsm(fsm), Format::Mc) => Ok(placed(mc::write::fsm(fsm))),
        (AnyMachine::Weighted(weighted), Format::Mc) => Ok(placed(mc::write::weighted(weighted))),
        (AnyMachine::Code(program), Format::Mc) => {
            Ok(mc::placement::updated(program.source(), machine).into())
        }
        (AnyMachine::Grammar(rules), Format::Mc) => Ok(grammar::write(rules).into()),
        (AnyMachine::Grammar(rules), Format::Jflap) => jflap::write::grammar(rules),
        (AnyMachine::Pda(pda), Format::Mc | Format::Pda) => Ok(placed(mc::write::pda(pda))),
        (AnyMachine::Pda(pda), Format::Jflap) => jflap::write::pda(pda),
        (AnyMachine::Transducer(machine), Format::Mc) => Ok(placed(mc::write::transducer(machine))),
        (AnyMachine::Transducer(machine), Format::Jflap) => jflap::write::transducer(machine),
        (_, Format::Mealy) => {
            write(&Transducer::try_from(machine.clone())?.to_mealy().into(), Format::Mc)
        }
        (_, Format::Moore) => {
            let moore = Transducer::try_from(machine.clone())?.to_moore(Budget::default())?;
            write(&moore.into(), Format::Mc)
        }
        (_, Format::Grammar) => Ok(grammar::write(&machine.to_grammar(Budget::default())?).into()),
        (_, Format::Pda) => {
            Ok(mc::write::pda(&machine.to_grammar(Budget::default())?.to_pda()).into())
        }
        (AnyMachine::Fsm(fsm), Format::Jflap) => jflap::write::fsm(fsm),
        (AnyMachine::Turing(turing), Format::Jflap) => jflap::write::turing(turing),
        (AnyMachine::Fsm(fsm), Format::Tuple) => Ok(tuple::write::fsm(fsm).into()),
        (AnyMachine::Pda(pda), Format::Tuple) => Ok(tuple::write::pda(pda)?.into()),
        (AnyMachine::Turing(turing), Format::Tuple) => Ok(tuple::write::turing(turing).into()),
        (AnyMachine::Fsm(fsm), Format::Att) => att::write::fsm(fsm),
        (AnyMachine::Grammar(rules), Format::Att) => att::write::fsm(&rules.to_fsm()?),
        (AnyMachine::Transducer(machine), Format::Att) => att::write::transducer(machine),
        (AnyMachine::Weighted(weighted), Format::Att) => att::write::weighted(weighted),
        (AnyMachine::Fsm(fsm), Format::Mata) => Ok(mata::write(fsm)?.into()),
        (AnyMachine::Grammar(rules), Format::Mata) => Ok(mata::write(&rules.to_fsm()?)?.into()),
        (AnyMachine::Turing(turing), Format::Mc | Format::Quintuples) => {
            Ok(placed(mc::write::turing(turing, format == Format::Quintuples)))
        }
        _ => {
            let format = format!("{format:?}").to_lowercase();
            Err(Error::Invalid(format!("{} cannot be written as {format}; use mc", machine.kind())))
        }
    }
}
