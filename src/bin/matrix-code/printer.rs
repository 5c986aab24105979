//! Prints the parts of a reply: results to standard output or a file, messages to standard error.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use matrix_code::commands::{Options, Part};
use matrix_code::formats::OutputFile;
use matrix_code::{Error, Result};
use serde::Serialize;

use crate::progress;

pub struct Printer {
    json: bool,
    colour: bool,
    path: Option<PathBuf>,
    /// Opened at the first result, and put in place at the end.
    file: Option<BufWriter<OutputFile>>,
    stdout: BufWriter<Terminal>,
}

impl Printer {
    pub fn new(options: &Options) -> Self {
        let path = options.file().cloned();
        let colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        Self {
            json: options.json,
            colour: colour && path.is_none(),
            path,
            file: None,
            stdout: BufWriter::new(Terminal),
        }
    }

    pub fn is_on_terminal(&self) -> bool {
        self.path.is_none() && io::stdout().is_terminal()
    }

    pub fn print(&mut self, part: &Part) -> Result<()> {
        match part {
            Part::Finding(finding) if self.json => self.write(&json_line(finding)),
            Part::Aside(finding) if self.json => {
                to_stdout(self.stdout.write_all(&json_line(finding)))
            }
            Part::Aside(_) => to_stdout(self.stdout.write_all(part.text(self.colour).as_bytes())),
            Part::Document(document) if self.json && self.path.is_none() => {
                self.write(&json_line(document))
            }
            Part::Document(document) => self.write(document.text.as_bytes()),
            Part::Bytes(bytes) => self.write(bytes),
            Part::Message(_) => {
                to_stdout(self.stdout.flush())?;
                tell(part);
                Ok(())
            }
            &Part::Progress { done, total, unit } => {
                progress::report(done, total, unit);
                Ok(())
            }
            _ => self.write(part.text(self.colour).as_bytes()),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(path) = &self.path else { return to_stdout(self.stdout.write_all(bytes)) };
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(BufWriter::new(OutputFile::create(path)?)),
        };
        file.write_all(bytes).map_err(|source| Error::Io { path: path.clone(), source })
    }

    pub fn close(mut self) -> Result<()> {
        self.write(b"")?;
        if let Some((file, path)) = self.file.take().zip(self.path.take()) {
            let file = file
                .into_inner()
                .map_err(|error| Error::Io { path, source: error.into_error() })?;
            file.commit()?;
        }
        to_stdout(self.stdout.flush())
    }
}

fn json_line(value: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(value).expect("a reply has only keys that are text");
    line.push(b'\n');
    line
}

/// Writes to standard error, which drops the colours unless it is a terminal.
pub fn tell(message: &Part) {
    progress::hide();
    _ = write!(anstream::stderr(), "{}", message.text(true));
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
