//! The `matrix-code` command: arguments in, text out. The library does the work.

mod args;
mod compare;
mod convert;
mod draw;
mod extension;
mod grade;
mod operate;
mod progress;
mod regex;
mod run;
mod session;
mod setup;
mod show;
mod translate;
mod verify;
mod words;

use std::process::ExitCode;

use args::Command;
use matrix_code::Fsm;
use matrix_code::working::Working;
use session::{Session, Status};

fn main() -> ExitCode {
    let cli = args::parse();
    progress::start();
    let status = Session::open(cli.shared).and_then(|mut session| {
        let status = dispatch(cli.command, &mut session)?;
        session.close()?;
        Ok(status)
    });
    ExitCode::from(status.unwrap_or_else(|error| session::report(&error)) as u8)
}

fn dispatch(command: Command, session: &mut Session) -> matrix_code::Result<Status> {
    if let Command::Run(_)
    | Command::Regex(_)
    | Command::Words(_)
    | Command::Equal(_)
    | Command::Included(_)
    | Command::Law(_)
    | Command::Verify(_)
    | Command::Grade(_) = command
    {
        extension::refuse_machine(session)?;
    }
    match command {
        Command::Run(args) => run::run(args, session),
        Command::Show(args) => show::run(args, session),
        Command::Draw(args) => draw::run(args, session),
        Command::Convert(args) => convert::run(args, session),
        Command::Determinize(args) => args.run(session, Fsm::determinize, Working::determinize),
        Command::Minimize(args) => args.run(session, Fsm::minimize, Working::minimize),
        Command::Complement(args) => args.run(session, Fsm::complement, Working::complement),
        Command::Reverse(args) => args.run(session, |fsm, _| Ok(fsm.reverse()), Working::reverse),
        Command::Star(args) => args.run(session, |fsm, _| Ok(fsm.star()), Working::star),
        Command::Union(args) => args.run(session, Fsm::union, Working::union),
        Command::Intersect(args) => args.run(session, Fsm::intersect, Working::intersect),
        Command::Difference(args) => args.run(session, Fsm::difference, Working::difference),
        Command::Concat(args) => args.run(session, |a, b, _| a.concat(b), Working::concat),
        Command::Regex(args) => regex::run(args, session),
        Command::Words(args) => words::run(args, session),
        Command::Equal(args) => {
            compare::run(args, session, Fsm::refute_equal, ["equal", "different"])
        }
        Command::Included(args) => {
            compare::run(args, session, Fsm::refute_included, ["included", "not included"])
        }
        Command::Law(args) => compare::law(args, session),
        Command::Translate(args) => translate::run(args, session),
        Command::Verify(args) => verify::run(args, session),
        Command::Grade(args) => grade::run(args, session),
        Command::Example(args) => setup::example(args, session),
        Command::Completions(args) => setup::completions(args, session),
    }
}
