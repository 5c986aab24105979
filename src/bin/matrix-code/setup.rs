//! `example` and `completions`: what a fresh installation starts from.

use clap::CommandFactory;
use clap::builder::PossibleValuesParser;
use matrix_code::Result;
use matrix_code::formats::examples;
use serde_json::json;

use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Example {
    /// The machine to print; with none, they are listed
    #[arg(value_parser = PossibleValuesParser::new(examples().map(|(name, _)| name)), hide_possible_values = true)]
    name: Option<String>,
}

#[derive(clap::Args)]
pub struct Completions {
    shell: clap_complete::Shell,
}

pub fn example(args: Example, session: &mut Session) -> Result<Status> {
    for (name, text) in examples() {
        let about = text.lines().next().unwrap_or_default().trim_start_matches("// ");
        match &args.name {
            Some(wanted)
                if wanted == name
                    && session.extension() != Some("mc")
                    && crate::extension::wants_machine(session) =>
            {
                crate::extension::write(&session.reader.text(name, text)?.machine, session)?
            }
            Some(wanted) if wanted == name => session.document("text", text)?,
            Some(_) => {}
            None if session.json => session.line(json!({"name": name, "about": about}))?,
            None => session.line(format_args!("{name:14} {about}"))?,
        }
    }
    Ok(Status::Yes)
}

pub fn completions(args: Completions, session: &mut Session) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(
        args.shell,
        &mut crate::args::Cli::command(),
        "matrix-code",
        &mut script,
    );
    session.document("text", &String::from_utf8_lossy(&script))?;
    Ok(Status::Yes)
}
