//! `translate`.

use clap::ValueEnum;
use matrix_code::code::Language;
use matrix_code::{AnyMachine, Error, Result};

use crate::args::States;
use crate::session::{Session, Status, warn};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// Add a main function that runs the translation on these
    #[arg(value_name = "INPUT", value_parser = crate::args::input)]
    inputs: Vec<String>,
    /// The language [default: by the extension of -o, or else c]
    #[arg(long)]
    to: Option<LanguageName>,
    /// Add a main function even with no inputs
    #[arg(long)]
    main: bool,
    #[command(flatten)]
    states: States,
}

#[derive(Clone, Copy, ValueEnum)]
enum LanguageName {
    C,
    #[value(aliases = ["c++", "cc", "cxx"])]
    Cpp,
    Java,
    #[value(alias = "rs")]
    Rust,
}

pub fn run(mut args: Args, session: &mut Session) -> Result<Status> {
    let language = match session.format(args.to).unwrap_or(LanguageName::C) {
        LanguageName::C => Language::C,
        LanguageName::Cpp => Language::Cpp,
        LanguageName::Java => Language::Java,
        LanguageName::Rust => Language::Rust,
    };
    let lacks_input = args.main && args.inputs.is_empty();
    let written = match session.load(&args.machine)? {
        AnyMachine::Fsm(fsm) => {
            args.inputs.extend(lacks_input.then(String::new));
            fsm.translate(language, &args.inputs, args.states.budget())?
        }
        AnyMachine::Turing(turing) => {
            args.inputs.extend(lacks_input.then(|| turing.default_input().unwrap_or("").into()));
            turing.translate(language, &args.inputs)?
        }
        AnyMachine::Code(program) => {
            let data =
                (args.main || !args.inputs.is_empty()).then(|| program.parse_inputs(&args.inputs));
            program.translate(language, data.transpose()?.as_ref())?
        }
        other => return Err(Error::Invalid(format!("cannot translate {}", other.kind()))),
    };
    written.warnings.iter().for_each(warn);
    session.document("text", &written.text)?;
    Ok(Status::Yes)
}
