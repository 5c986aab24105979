//! The `matrix-code` command: arguments in, text out. The library does the work.

mod args;
mod convert;
mod draw;
mod run;
mod session;
mod show;

use std::process::ExitCode;

use args::Command;
use session::{Session, Status};

fn main() -> ExitCode {
    let cli = args::parse();
    let status = Session::open(cli.shared).and_then(|mut session| {
        let status = dispatch(cli.command, &mut session)?;
        session.close()?;
        Ok(status)
    });
    ExitCode::from(status.unwrap_or_else(|error| session::report(&error)) as u8)
}

fn dispatch(command: Command, session: &mut Session) -> matrix_code::Result<Status> {
    match command {
        Command::Run(args) => run::run(args, session),
        Command::Show(args) => show::run(args, session),
        Command::Draw(args) => draw::run(args, session),
        Command::Convert(args) => convert::run(args, session),
    }
}
