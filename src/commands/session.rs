//! Where a command's machines come from, and where the parts of its reply go.

use super::findings::Finding;
use super::options::Options;
use super::parts::{Level, Message, Part};
use crate::algebra::{CharSet, Words};
use crate::formats::{Reader, Written};
use crate::fsm::Syntax;
use crate::host::files::real_path;
use crate::{AnyMachine, Diagnostic, Error, Fsm, Result};

pub(super) struct Session<'a> {
    pub options: &'a Options,
    take: &'a mut (dyn FnMut(Part) -> Result<()> + Send),
    /// The operands that were read so far.
    operands: Vec<String>,
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options, take: &'a mut (dyn FnMut(Part) -> Result<()> + Send)) -> Self {
        Self { options, take, operands: Vec::new() }
    }

    pub fn give(&mut self, part: Part) -> Result<()> {
        (self.take)(part)
    }

    pub fn finding(&mut self, finding: Finding) -> Result<()> {
        self.refuse_to_replace_an_operand()?;
        self.give(Part::Finding(finding))
    }

    /// A machine may take the place of its source, but a report on it would lose it.
    fn refuse_to_replace_an_operand(&self) -> Result<()> {
        let Some(Ok(output)) = self.options.file().map(|file| real_path(file)) else {
            return Ok(());
        };
        let is_output =
            |operand: &&String| real_path(operand.as_ref()).is_ok_and(|it| it == output);
        match self.operands.iter().find(is_output) {
            Some(operand) => Err(Error::Invalid(format!(
                "this result is a report, and would replace {operand}; give -o another file"
            ))),
            None => Ok(()),
        }
    }

    pub fn document(&mut self, text: String) -> Result<()> {
        self.give(Part::Document(text.into()))
    }

    /// A document, after its warnings.
    pub fn written(&mut self, written: Written) -> Result<()> {
        written.warnings.iter().try_for_each(|warning| self.warn(warning))?;
        self.document(written.text)
    }

    pub fn note(&mut self, text: impl ToString) -> Result<()> {
        self.give(Part::Message(Message::new(Level::Note, text)))
    }

    /// To a student, `a+b` in a working is a union.
    pub fn note_syntax(&mut self, syntax: Syntax) -> Result<()> {
        if syntax == Syntax::Textbook || self.options.json {
            return Ok(());
        }
        self.note(
            "these expressions are in the syntax of programs; --syntax book gives a textbook's",
        )
    }

    pub fn warn(&mut self, text: impl ToString) -> Result<()> {
        self.give(Part::Message(Message::new(Level::Warning, text)))
    }

    pub fn warn_at(&mut self, warnings: &[Diagnostic]) -> Result<()> {
        let message = |warning: &Diagnostic| Message::placed(Level::Warning, warning.clone());
        warnings.iter().try_for_each(|warning| self.give(Part::Message(message(warning))))
    }

    /// For a result that has no way to say what a character stands for.
    pub fn warn_of_stand_ins(&mut self, fsm: Option<&Fsm>) -> Result<()> {
        if fsm.is_none_or(|fsm| !fsm.legend().is_needed()) {
            return Ok(());
        }
        self.warn(
            "characters stand in for the file's symbols here, and mean other symbols in another \
             file's result; `convert --to mc` shows which",
        )
    }

    pub fn reader(&self) -> Reader {
        Reader::new().with_commas_as_lists(self.options.commas_as_lists)
    }

    pub fn alphabet(&self) -> Option<CharSet> {
        self.options.alphabet.as_deref().map(CharSet::from_list)
    }

    pub fn load(&mut self, operand: &str) -> Result<AnyMachine> {
        let machine = self.load_open(operand)?;
        self.settle(machine, CharSet::default)
    }

    /// A machine that must be of one kind.
    pub fn load_as<M: TryFrom<AnyMachine, Error = Error>>(&mut self, operand: &str) -> Result<M> {
        of_kind(operand, self.load(operand)?)
    }

    /// Two machines, each of whose Σ takes in the symbols of the other.
    pub fn load_two(&mut self, left: &str, right: &str) -> Result<[AnyMachine; 2]> {
        let (mut left, mut right) = (self.load_open(left)?, self.load_open(right)?);
        if let Some((a, b)) = left.as_fsm().zip(right.as_fsm())
            && a.legend() != b.legend()
        {
            [left, right] = a.in_common_terms(b)?.map(AnyMachine::from);
        }
        let left = self.settle(left, || right.as_kind().symbols())?;
        let right = self.settle(right, || left.as_kind().symbols())?;
        Ok([left, right])
    }

    pub fn load_automata(&mut self, left: &str, right: &str) -> Result<(Fsm, Fsm)> {
        let [first, second] = self.load_two(left, right)?;
        Ok((of_kind(left, first)?, of_kind(right, second)?))
    }

    /// A machine whose Σ is not settled, unless the request gives an alphabet.
    pub fn load_open(&mut self, operand: &str) -> Result<AnyMachine> {
        let machine = match self.options.machines.get(operand) {
            Some(machine) => machine.clone(),
            None => {
                let loaded = match self.options.texts.get(operand) {
                    Some(text) => self.reader().text(operand, text)?,
                    None => self.reader().operand(operand)?,
                };
                self.warn_at(&loaded.warnings)?;
                self.operands.push(operand.into());
                loaded.machine
            }
        };
        match self.alphabet() {
            Some(_) if machine.as_fsm().is_some_and(|fsm| fsm.legend().is_needed()) => {
                Err(Error::Invalid(format!(
                    "--alphabet gives characters, and the symbols of {operand} are none; \
                     list them in the file, after %Alphabet-enum"
                )))
            }
            Some(symbols) => machine.widen(&symbols),
            None => Ok(machine),
        }
    }

    /// The machine ready for the inputs that were typed, and what those stand for.
    pub fn with_inputs(
        &mut self,
        machine: AnyMachine,
        typed: &[String],
    ) -> Result<(AnyMachine, Vec<String>)> {
        let read = |input: &String| match machine.as_fsm() {
            Some(fsm) => fsm.read_word(machine.input(input)),
            None => Ok(machine.input(input).into()),
        };
        let inputs: Vec<String> = typed.iter().map(read).collect::<Result<_>>()?;
        let symbols = || inputs.iter().flat_map(|input| input.chars()).collect();
        Ok((self.settle(machine, symbols)?, inputs))
    }

    /// Lets an open Σ take in `symbols`, and objects if it is still too small to be meant.
    pub fn settle(
        &mut self,
        machine: AnyMachine,
        symbols: impl FnOnce() -> CharSet,
    ) -> Result<AnyMachine> {
        if !machine.is_open() {
            return Ok(machine);
        }
        let machine = machine.widen(&symbols())?;
        let advice = "name its symbols, as in --alphabet 01, or write `\\Σ` for the letter";
        let alphabet = machine.as_kind().symbols();
        match alphabet.len() {
            0 => return Err(Error::Invalid(format!("Σ has no symbol; {advice}"))),
            1 => self.warn(format!("Σ stands for {} alone; {advice}", Words::from(alphabet)))?,
            _ => {}
        }
        Ok(machine)
    }
}

pub(super) fn of_kind<M: TryFrom<AnyMachine, Error = Error>>(
    operand: &str,
    machine: AnyMachine,
) -> Result<M> {
    M::try_from(machine).map_err(|error| Error::Invalid(format!("{operand}: {error}")))
}
