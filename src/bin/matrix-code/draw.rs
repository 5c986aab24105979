//! `draw`.

use clap::ValueEnum;
use matrix_code::Result;

use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// The kind of picture [default: by the extension of -o, or else dot]
    #[arg(long)]
    to: Option<Picture>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Picture {
    #[value(alias = "gv")]
    Dot,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let diagram = session.load(&args.machine)?.diagram()?;
    match session.format(args.to).unwrap_or(Picture::Dot) {
        Picture::Dot => session.document("text", &diagram.to_dot())?,
    }
    Ok(Status::Yes)
}
