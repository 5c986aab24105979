//! `regex`.

use clap::ValueEnum;
use matrix_code::fsm::Syntax;
use matrix_code::working::Working;
use matrix_code::{Fsm, Result};
use serde_json::json;

use crate::args::States;
use crate::operate::Steps;
use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// re is [+-]?[0-9]+, and book is (0+1)*1
    #[arg(long, default_value = "re")]
    syntax: SyntaxName,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    states: States,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    Re,
    Book,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let (fsm, budget) = (session.load_as::<Fsm>(&args.machine)?, args.states.budget());
    let syntax = match args.syntax {
        SyntaxName::Re => Syntax::Practical,
        SyntaxName::Book => Syntax::Textbook,
    };
    let expression = fsm.to_expression(budget)?;
    let text = syntax.write(&expression)?;
    let working = args
        .steps
        .render(session, || Working::expression(&fsm, syntax, budget))?
        .map(|(text, _)| text);
    match working {
        _ if session.json => {
            session.line(json!({"regex": text, "width": expression.letters(), "steps": working}))?
        }
        Some(working) => session.write(working.as_bytes())?,
        None => session.line(text)?,
    }
    Ok(Status::Yes)
}
