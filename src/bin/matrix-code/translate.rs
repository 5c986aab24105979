//! `translate`.

use clap::ValueEnum;
use matrix_code::code::Language;
use matrix_code::{AnyMachine, Budget, Error, Result};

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
pub enum LanguageName {
    C,
    #[value(aliases = ["c++", "cc", "cxx"])]
    Cpp,
    Java,
    #[value(alias = "rs")]
    Rust,
}

pub fn run(mut args: Args, session: &mut Session) -> Result<Status> {
    let machine = session.load_for(&args.machine, &args.inputs)?;
    args.inputs.iter_mut().for_each(|input| *input = machine.input(input).into());
    match session.format(args.to) {
        None if crate::extension::wants_machine(session) => {
            crate::extension::write(&machine, session)?
        }
        language => write(
            &machine,
            language.unwrap_or(LanguageName::C),
            args.inputs,
            args.main,
            args.states.budget(),
            session,
        )?,
    }
    Ok(Status::Yes)
}

pub fn write(
    machine: &AnyMachine,
    language: LanguageName,
    mut inputs: Vec<String>,
    main: bool,
    budget: Budget,
    session: &mut Session,
) -> Result<()> {
    let language = match language {
        LanguageName::C => Language::C,
        LanguageName::Cpp => Language::Cpp,
        LanguageName::Java => Language::Java,
        LanguageName::Rust => Language::Rust,
    };
    let lacks_input = main && inputs.is_empty();
    let written = match machine {
        AnyMachine::Fsm(fsm) => {
            inputs.extend(lacks_input.then(String::new));
            fsm.translate(language, &inputs, budget)?
        }
        AnyMachine::Turing(turing) => {
            inputs.extend(lacks_input.then(|| turing.default_input().unwrap_or("").into()));
            turing.translate(language, &inputs)?
        }
        AnyMachine::Code(program) => {
            let data = (main || !inputs.is_empty()).then(|| program.parse_inputs(&inputs));
            program.translate(language, data.transpose()?.as_ref())?
        }
        other => return Err(Error::Invalid(format!("cannot translate {}", other.kind()))),
    };
    written.warnings.iter().for_each(warn);
    session.document("text", &written.text)?;
    Ok(())
}
