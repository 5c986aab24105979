//! The `matrix-code` command: arguments in, text out. The library answers the request.

mod args;
mod printer;
mod progress;
mod server;

use std::process::ExitCode;

use args::{Call, Cli};
use clap::CommandFactory;
use matrix_code::Result;
use matrix_code::commands::{self, Message, Part, Request, Status};
use printer::Printer;

fn main() -> ExitCode {
    let cli = args::parse();
    if matches!(cli.call, Call::Command(_)) {
        progress::start();
    }
    let status = serve(cli).unwrap_or_else(|error| {
        printer::tell(&Part::Message(Message::from(&error)));
        Status::from(&error)
    });
    ExitCode::from(status as u8)
}

fn serve(Cli { call, mut options }: Cli) -> Result<Status> {
    let mut printer = Printer::new(&options);
    options.on_terminal = printer.is_on_terminal();
    let status = match call {
        Call::Command(command) => {
            let mut request = Request::new(*command);
            request.options = options;
            commands::answer(&request, |part| printer.print(&part))?
        }
        Call::Workbench { page: true, .. } => {
            printer.print(&Part::Document(matrix_code::workbench::page().into()))?;
            Status::Yes
        }
        Call::Workbench { answer: true, file, .. } => {
            server::engine::answer(file.as_deref()).map_or(Status::Wrong, |()| Status::Yes)
        }
        Call::Workbench { file, no_open, .. } => match server::serve(file, !no_open)? {},
        Call::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "matrix-code", &mut script);
            printer.print(&Part::Document(String::from_utf8_lossy(&script).into_owned().into()))?;
            Status::Yes
        }
    };
    printer.close()?;
    Ok(status)
}
