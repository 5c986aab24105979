//! The command line. Each command and its flags are defined with its request, in the library.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};
use matrix_code::commands::{Command, Options};

const OPERANDS: &str = "\
A MACHINE is a file in any supported format, - for standard input, or one of:
  re:[+-]?[0-9]+      a practical regular expression; the whole word must match
  book:(0+1)*1        a textbook expression: + is union, ε or ! the empty word
  bb:1RB1LB_1LA1RZ    a Turing machine in busy-beaver notation

Exit status: 0 yes, 1 no, 2 the input or the call is wrong, 3 a budget ran out.";

const ABOUT: &str = "Automata, grammars, Turing machines and verified programs, as matrices";

#[derive(Parser)]
#[command(name = "matrix-code", version, about = ABOUT, long_about = None, after_help = OPERANDS)]
pub struct Cli {
    #[command(subcommand)]
    pub call: Call,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Call {
    #[command(flatten)]
    Command(Box<Command>),
    /// Draw, type, run and prove in a browser
    #[command(after_help = "It prints its address, and runs until Ctrl-C.")]
    Workbench {
        /// The machine to open; saving writes it back
        file: Option<PathBuf>,
        /// Only print the address
        #[arg(long)]
        no_open: bool,
        /// Print the page, for web/build
        #[arg(long, hide = true)]
        page: bool,
        /// Answer one question of the page, for the server
        #[arg(long, hide = true)]
        answer: bool,
    },
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  matrix-code completions bash -o matrix-code.bash")]
    Completions { shell: clap_complete::Shell },
}

/// Clap could allow a dash in an input such as `-123` itself, but would then take every later flag
/// for an input. So such an input is marked by a NUL, which its parser takes off again.
pub fn parse() -> Cli {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let has_dash = |argument: &OsString| argument.to_str().is_some_and(looks_like_input);
    if arguments.iter().any(has_dash) {
        mark_inputs(&mut arguments);
    }
    Cli::parse_from(arguments)
}

fn looks_like_input(text: &str) -> bool {
    let is_long = text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
    text.starts_with('-') && !is_long && !["-", "--", "-o", "-h"].contains(&text)
}

fn mark_inputs(arguments: &mut [OsString]) {
    let cli = Cli::command();
    let mut command: Option<&clap::Command> = None;
    for at in 1..arguments.len() {
        let flag = arguments[at - 1].to_string_lossy();
        let mut options = cli.get_arguments().chain(command.iter().flat_map(|c| c.get_arguments()));
        let is_value = flag == "-o"
            || options.any(|option| {
                option.get_long().is_some_and(|long| flag.strip_prefix("--") == Some(long))
                    && option.get_action().takes_values()
            });
        let Some(text) = arguments[at].to_str().filter(|_| !is_value) else { continue };
        match command {
            None => command = cli.find_subcommand(text),
            Some(command) if takes_inputs(command) && looks_like_input(text) => {
                arguments[at] = format!("\0{text}").into();
            }
            Some(_) => {}
        }
    }
}

fn takes_inputs(command: &clap::Command) -> bool {
    let mut names = command.get_positionals().filter_map(|argument| argument.get_value_names());
    names.any(|names| names.iter().any(|name| name == "INPUT" || name == "WORD"))
}
