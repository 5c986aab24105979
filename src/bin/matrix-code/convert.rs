//! `convert`.

use clap::ValueEnum;
use matrix_code::formats::{self, Format};
use matrix_code::{AnyMachine, Result};

use crate::session::{Session, Status, warn};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// The format [default: by the extension of -o, or else mc]
    #[arg(long)]
    to: Option<FormatName>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    Mc,
    Quintuples,
    Jff,
    Mata,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let machine = session.load(&args.machine)?;
    match args.to {
        Some(format) => write(&machine, Some(format), session)?,
        None => crate::extension::write(&machine, session)?,
    }
    Ok(Status::Yes)
}

pub fn write(machine: &AnyMachine, to: Option<FormatName>, session: &mut Session) -> Result<()> {
    let format = match session.format(to).unwrap_or(FormatName::Mc) {
        FormatName::Mc => Format::Mc,
        FormatName::Quintuples => Format::Quintuples,
        FormatName::Mata => Format::Mata,
        FormatName::Jff => Format::Jflap,
    };
    let written = formats::write(machine, format)?;
    written.warnings.iter().for_each(warn);
    session.document("text", &written.text)
}
