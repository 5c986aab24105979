//! `draw`.

use std::io::IsTerminal;

use clap::ValueEnum;
use matrix_code::{AnyMachine, Budget, Error, Result};

use crate::run::Limits;
use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// Highlight the run on this word or tape, or on these parameters
    #[arg(value_name = "INPUT", value_parser = crate::args::input)]
    inputs: Vec<String>,
    /// The kind of picture; html steps through the run [default: by the extension of -o, or else dot]
    #[arg(long)]
    to: Option<Picture>,
    /// Make the TikZ a whole document that pdflatex compiles
    #[arg(long)]
    standalone: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Picture {
    #[value(alias = "gv")]
    Dot,
    Svg,
    Png,
    Pdf,
    #[value(alias = "tex")]
    Tikz,
    #[value(alias = "htm")]
    Html,
}

pub fn run(mut args: Args, session: &mut Session) -> Result<Status> {
    let picture = match (session.format(args.to), session.extension()) {
        (None, Some(_)) if crate::extension::wants_machine(session) => {
            crate::extension::write(&session.load(&args.machine)?, session)?;
            return Ok(Status::Yes);
        }
        (None, Some(other)) => {
            return Err(Error::Invalid(format!(
                "cannot draw to .{other}; use .dot, .svg, .png, .pdf, .tex or .html, or say --to"
            )));
        }
        (picture, _) => picture.unwrap_or(Picture::Dot),
    };
    if matches!(picture, Picture::Png | Picture::Pdf)
        && !session.has_file()
        && (session.json || std::io::stdout().is_terminal())
    {
        return Err(Error::Invalid("this picture is not text; name a file for it with -o".into()));
    }
    let machine = args.limits.load(&args.machine, &mut args.inputs, session)?;
    write(&machine, picture, &args.inputs, args.standalone, args.limits.budget(), session)?;
    Ok(Status::Yes)
}

pub fn write(
    machine: &AnyMachine,
    picture: Picture,
    inputs: &[String],
    standalone: bool,
    budget: Budget,
    session: &mut Session,
) -> Result<()> {
    let walk = || machine.walk(inputs, budget);
    let diagram = || {
        if inputs.is_empty() {
            machine.diagram()
        } else {
            Ok(machine.diagram()?.highlight(&walk()?))
        }
    };
    match picture {
        Picture::Dot => session.document("text", &diagram()?.to_dot())?,
        Picture::Svg => session.document("text", &diagram()?.to_svg()?)?,
        Picture::Tikz => session.document("text", &diagram()?.to_tikz(standalone)?)?,
        Picture::Html => session.document("text", &machine.page(&walk()?)?)?,
        Picture::Png => session.write(&diagram()?.to_png()?)?,
        Picture::Pdf => session.write(&diagram()?.to_pdf()?)?,
    }
    Ok(())
}
