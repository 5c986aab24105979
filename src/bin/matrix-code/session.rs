//! Where a command's machines come from, and where its results, warnings and errors go.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use clap::ValueEnum;
use matrix_code::algebra::{CharSet, Words};
use matrix_code::formats::{OutputFile, Reader};
use matrix_code::{AnyMachine, Error, Exhausted, Fsm, Result};
use serde_json::Value;

use crate::args::Shared;
use crate::progress;

/// The exit status. Of several results, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    Wrong = 2,
    Undecided = 3,
}

impl Status {
    fn style(self) -> Style {
        let colour = match self {
            Self::Yes => AnsiColor::Green,
            Self::No | Self::Wrong => AnsiColor::Red,
            Self::Undecided => AnsiColor::Yellow,
        };
        colour.on_default().bold()
    }
}

pub struct Session {
    pub json: bool,
    pub reader: Reader,
    pub alphabet: Option<CharSet>,
    path: Option<PathBuf>,
    file: Option<BufWriter<OutputFile>>,
    stdout: BufWriter<Terminal>,
    colour: bool,
}

impl Session {
    pub fn open(shared: Shared) -> Result<Self> {
        let path = shared.output.filter(|path| path.as_os_str() != "-");
        let colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        Ok(Self {
            json: shared.json,
            reader: Reader::new().with_commas_as_lists(shared.commas_as_lists),
            alphabet: shared.alphabet.as_deref().map(CharSet::from_list),
            colour: colour && path.is_none(),
            file: None,
            stdout: BufWriter::new(Terminal),
            path,
        })
    }

    pub fn load(&self, operand: &str) -> Result<AnyMachine> {
        self.load_for(operand, &[])
    }

    /// A machine whose Σ takes in the symbols of `inputs`, unless `--alphabet` is given.
    pub fn load_for(&self, operand: &str, inputs: &[String]) -> Result<AnyMachine> {
        let machine = self.load_open(operand)?;
        let symbols = inputs.iter().flat_map(|input| machine.input(input).chars()).collect();
        match machine {
            AnyMachine::Fsm(fsm) => Ok(settle(fsm, &symbols)?.into()),
            other => Ok(other),
        }
    }

    /// Two automata, whose Σ takes in the symbols of both.
    pub fn load_pair(&self, left: &str, right: &str) -> Result<(Fsm, Fsm)> {
        let left: Fsm = of_kind(left, self.load_open(left)?)?;
        let right: Fsm = of_kind(right, self.load_open(right)?)?;
        let symbols = left.alphabet().union(&right.alphabet());
        Ok((settle(left, &symbols)?, settle(right, &symbols)?))
    }

    /// A machine whose Σ is not settled, unless `--alphabet` is given.
    pub fn load_open(&self, operand: &str) -> Result<AnyMachine> {
        let loaded = self.reader.operand(operand)?;
        loaded.warnings.iter().for_each(|warning| tell(warning.render(true)));
        match (loaded.machine, &self.alphabet) {
            (AnyMachine::Fsm(fsm), Some(symbols)) => Ok(fsm.widen(symbols)?.into()),
            (machine, _) => Ok(machine),
        }
    }

    /// A machine that must be of one kind.
    pub fn load_as<M: TryFrom<AnyMachine, Error = Error>>(&self, operand: &str) -> Result<M> {
        of_kind(operand, self.load(operand)?)
    }

    pub fn writes_to(&self, file: &std::path::Path) -> bool {
        let real = self.path.as_ref().and_then(|path| path.canonicalize().ok());
        real.is_some_and(|real| file.canonicalize().is_ok_and(|file| file == real))
    }

    pub fn is_terminal(&self) -> bool {
        self.path.is_none() && io::IsTerminal::is_terminal(&io::stdout())
    }

    pub fn has_file(&self) -> bool {
        self.path.is_some()
    }

    /// A line for standard output, even when `-o` takes the result.
    pub fn aside(&mut self, text: impl Display) -> Result<()> {
        to_stdout(writeln!(self.stdout, "{text}"))
    }

    /// The format that was asked for, or else the one that the extension of `-o` names.
    pub fn format<F: ValueEnum>(&self, asked: Option<F>) -> Option<F> {
        asked.or_else(|| F::from_str(self.extension()?, true).ok())
    }

    pub fn extension(&self) -> Option<&str> {
        self.path.as_ref()?.extension()?.to_str()
    }

    /// A verdict, coloured if it goes to a terminal.
    pub fn paint(&self, status: Status, text: &str) -> String {
        let style = if self.colour { status.style() } else { Style::new() };
        format!("{style}{text}{style:#}")
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(path) = &self.path else { return to_stdout(self.stdout.write_all(bytes)) };
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(BufWriter::new(OutputFile::create(path)?)),
        };
        file.write_all(bytes).map_err(|source| Error::Io { path: path.clone(), source })
    }

    pub fn line(&mut self, text: impl Display) -> Result<()> {
        self.write(format!("{text}\n").as_bytes())
    }

    /// A result that is a whole file. Under `--json` it is the value of `key`, unless `-o` takes it.
    pub fn document(&mut self, key: &str, text: &str) -> Result<()> {
        match self.json && self.path.is_none() {
            true => self.line(Value::from_iter([(key, text)])),
            false => self.write(text.as_bytes()),
        }
    }

    /// Shows what has been written so far, ahead of a message on standard error.
    pub fn flush(&mut self) -> Result<()> {
        to_stdout(self.stdout.flush())
    }

    pub fn close(mut self) -> Result<()> {
        self.write(b"")?;
        if let Some((file, path)) = self.file.take().zip(self.path.take()) {
            file.into_inner()
                .map_err(|error| Error::Io { path, source: error.into_error() })?
                .commit()?;
        }
        self.flush()
    }
}

fn of_kind<M: TryFrom<AnyMachine, Error = Error>>(operand: &str, machine: AnyMachine) -> Result<M> {
    M::try_from(machine).map_err(|error| Error::Invalid(format!("{operand}: {error}")))
}

fn settle(fsm: Fsm, symbols: &CharSet) -> Result<Fsm> {
    if !fsm.is_open() {
        return Ok(fsm);
    }
    let fsm = fsm.widen(symbols)?;
    let advice = "name its symbols, as in --alphabet 01, or write `\\Σ` for the letter";
    match fsm.alphabet() {
        none if none.is_empty() => {
            return Err(Error::Invalid(format!("Σ has no symbol; {advice}")));
        }
        one if one.len() == 1 => {
            warn(format_args!("Σ stands for {} alone; {advice}", Words::from(one)))
        }
        _ => {}
    }
    Ok(fsm)
}

/// Standard output, which may share its terminal with the progress bar.
struct Terminal;

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        progress::hide();
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        progress::hide();
        io::stdout().flush()
    }
}

/// A reader that has had enough is no error, and the exit status still gives the verdict.
fn to_stdout(written: io::Result<()>) -> Result<()> {
    match written {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Io { path: "standard output".into(), source })
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, which drops the colours unless it is a terminal.
pub fn tell(message: impl Display) {
    progress::hide();
    _ = writeln!(anstream::stderr(), "{message}");
}

fn announce(status: Status, label: &str, message: impl Display) -> Status {
    let style = status.style();
    tell(format_args!("{style}{label}{style:#}: {message}"));
    status
}

pub fn warn(message: impl Display) {
    announce(Status::Undecided, "warning", message);
}

pub fn undecided(exhausted: Exhausted) -> Status {
    let advice = match exhausted {
        Exhausted::Steps(_) => "; raise it with --max-steps",
        Exhausted::States(_) | Exhausted::Memory(_) => "; raise it with --max-states",
        _ => "",
    };
    announce(Status::Undecided, "undecided", format_args!("{exhausted}{advice}"))
}

pub fn report(error: &Error) -> Status {
    match error {
        Error::Exhausted(exhausted) => undecided(*exhausted),
        Error::Input(diagnostic) => {
            tell(diagnostic.render(true));
            Status::Wrong
        }
        _ => announce(Status::Wrong, "error", error),
    }
}

/// The user's text in quotes, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(200) {
        Some((cut, _)) => format!("{:?}… ({} symbols)", &text[..cut], text.chars().count()),
        None => format!("{text:?}"),
    }
}

/// `1 step`, `2 steps`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}
