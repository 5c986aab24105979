//! The commands, and the options that several of them share.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use matrix_code::render::Markup;

use matrix_code::Budget;

use crate::{
    compare, convert, draw, grade, operate, regex, run, setup, show, translate, verify, words,
};

const OPERANDS: &str = "\
A MACHINE is a file in any supported format, - for standard input, or one of:
  re:[+-]?[0-9]+      a practical regular expression; the whole word must match
  book:(0+1)*1        a textbook expression: + is union, ε or ! the empty word
  bb:1RB1LB_1LA1RZ    a Turing machine in busy-beaver notation

Exit status: 0 yes, 1 no, 2 the input or the call is wrong, 3 a budget ran out.";

/// Finite automata, Turing machines and verified programs, as matrices.
#[derive(Parser)]
#[command(name = "matrix-code", version, after_help = OPERANDS)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Shared {
    /// Print one JSON object a line, and nothing else
    #[arg(long, global = true)]
    pub json: bool,
    /// Write to FILE, which is replaced only once the new content is whole
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Read a JFLAP label such as 0,1 as a list of alternatives
    #[arg(long, global = true)]
    pub commas_as_lists: bool,
    /// Add these symbols to each automaton's alphabet, and let Σ stand for them: ab, a,b or a-c
    #[arg(long, global = true, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
}

macro_rules! example {
    ($($line:literal),+) => {
        concat!("Example:", $("\n  matrix-code ", $line),+)
    };
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a machine on words, tapes or parameters
    #[command(after_help = example!("run --trace decimal.mc -123", "run bb:1RB1LB_1LA1RZ"))]
    Run(run::Args),
    /// Print a machine's matrix, a power of it, or its closure
    #[command(after_help = example!("show --star decimal.mc"))]
    Show(show::Args),
    /// Draw a machine, or make a page that steps through its run
    #[command(after_help = example!("draw decimal.mc -o decimal.svg", "draw primes3.mc N=5 -o run.html"))]
    Draw(draw::Args),
    /// Write a machine in another format
    #[command(after_help = example!("convert parens.mc --to mc"))]
    Convert(convert::Args),
    /// Make a DFA by the subset construction
    #[command(after_help = example!("determinize --steps decimal.mc"))]
    Determinize(operate::Unary),
    /// Make the DFA with the fewest states
    #[command(after_help = example!("minimize 'book:(a+b)*abb' -o abb.mc"))]
    Minimize(operate::Unary),
    /// Make a machine for the words that MACHINE rejects
    #[command(after_help = example!("complement --alphabet abc 're:ab*'"))]
    Complement(operate::Unary),
    /// Make a machine for the words read backwards
    #[command(after_help = example!("reverse thirds.mc"))]
    Reverse(operate::Unary),
    /// Make a machine for any number of words in a row
    #[command(after_help = example!("star decimal.mc"))]
    Star(operate::Unary),
    /// Make a machine for the words of A or of B
    #[command(after_help = example!("union thirds.mc 're:1+'"))]
    Union(operate::Binary),
    /// Make a machine for the words of both A and B
    #[command(after_help = example!("intersect thirds.mc 're:[01]*0'"))]
    Intersect(operate::Binary),
    /// Make a machine for the words of A that B rejects
    #[command(after_help = example!("difference decimal.mc 're:0.*'"))]
    Difference(operate::Binary),
    /// Make a machine for a word of A followed by a word of B
    #[command(after_help = example!("concat decimal.mc 're:(px|em)'"))]
    Concat(operate::Binary),
    /// Print the language as a short regular expression
    #[command(after_help = example!("regex --syntax book thirds.mc"))]
    Regex(regex::Args),
    /// List, count or sample the accepted words
    #[command(after_help = example!("words --count 100 thirds.mc"))]
    Words(words::Args),
    /// Decide whether A and B accept the same words
    #[command(after_help = example!("equal decimal.mc 're:[+-]?[0-9]+'"))]
    Equal(compare::Args),
    /// Decide whether B accepts every word of A
    #[command(after_help = example!("included 're:(11)*' thirds.mc"))]
    Included(compare::Args),
    /// Decide a law of regular algebra
    #[command(after_help = example!("law '(E+F)* = (E*F)*E*'"))]
    Law(compare::LawArgs),
    /// Translate a machine to a function in C, C++, Java or Rust
    #[command(after_help = example!("translate primes3.mc N=10 -o primes.c"))]
    Translate(translate::Args),
    /// Check a code matrix against its conditions, and say what is still missing
    #[command(after_help = example!("verify primes1.mc"))]
    Verify(verify::Args),
    /// Compare submissions with a reference; -o writes a CSV file
    #[command(after_help = example!("grade thirds.mc class -o grades.csv"))]
    Grade(grade::Args),
    /// Print a bundled machine, or list them
    #[command(after_help = example!("example decimal -o decimal.mc"))]
    Example(setup::Example),
    /// Print a script that completes these commands in a shell
    #[command(after_help = example!("completions bash -o matrix-code.bash"))]
    Completions(setup::Completions),
}

#[derive(Args)]
pub struct States {
    /// Give up when a construction or a search holds this many states
    #[arg(long, value_name = "N", default_value_t = Budget::default().states())]
    max_states: usize,
}

impl States {
    pub fn budget(&self) -> Budget {
        Budget::default().with_states(self.max_states)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MarkupName {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Html,
}

impl From<MarkupName> for Markup {
    fn from(name: MarkupName) -> Self {
        match name {
            MarkupName::Text => Self::Text,
            MarkupName::Markdown => Self::Markdown,
            MarkupName::Latex => Self::Latex,
            MarkupName::Html => Self::Html,
        }
    }
}

/// Hides the dash of an input such as `-123` from clap. No real argument can hold this character.
const NOT_A_FLAG: &str = "\0";

/// Reads an argument that [`parse`] may have marked.
pub fn input(argument: &str) -> Result<String, std::convert::Infallible> {
    Ok(argument.trim_start_matches(NOT_A_FLAG).into())
}

/// Clap could allow dashes in the inputs itself, but would then take every later flag for one.
pub fn parse() -> Cli {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let mut takes_inputs = false;
    for at in 1..arguments.len() {
        let is_value = arguments[at - 1].to_str().is_some_and(|flag| {
            [
                "-o",
                "--output",
                "--head",
                "--inputs",
                "--max-steps",
                "--max-states",
                "--to",
                "--alphabet",
            ]
            .contains(&flag)
        });
        let Some(text) = arguments[at].to_str() else { continue };
        let is_long =
            text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
        let is_flag = is_long || ["-", "--", "-o", "-h"].contains(&text);
        if takes_inputs && text.starts_with('-') && !is_flag && !is_value {
            arguments[at] = format!("{NOT_A_FLAG}{text}").into();
        } else {
            takes_inputs |= !is_value && ["run", "draw", "translate"].contains(&text);
        }
    }
    Cli::parse_from(arguments)
}
