//! `words`.

use matrix_code::render::Markup;
use matrix_code::{Budget, Fsm, Result};
use serde_json::json;

use crate::args::States;
use crate::session::{Session, Status, tell};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// List the first N words, shortest first and then by code point
    #[arg(long, value_name = "N", default_value_t = 20, conflicts_with_all = ["count", "sample"])]
    limit: usize,
    /// Count the words of exactly this length
    #[arg(long, value_name = "LENGTH", conflicts_with = "sample")]
    count: Option<usize>,
    /// Draw N words of one length, uniformly
    #[arg(long, value_name = "N", requires = "length")]
    sample: Option<usize>,
    /// The length of the words that are drawn
    #[arg(long, value_name = "L", requires = "sample")]
    length: Option<usize>,
    /// The same seed draws the same words
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Give up counting after this many additions
    #[arg(long, value_name = "N", default_value_t = Budget::default().steps())]
    max_steps: u64,
    #[command(flatten)]
    states: States,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let (fsm, budget) =
        (session.load_as::<Fsm>(&args.machine)?, args.states.budget().with_steps(args.max_steps));
    if let Some(length) = args.count {
        let count = fsm.count(length, budget)?.to_string();
        session.line(if session.json { json!({"count": count}).to_string() } else { count })?;
        return Ok(Status::Yes);
    }
    let words = match args.sample.zip(args.length) {
        Some((how_many, length)) => fsm.sample(how_many, length, args.seed, budget)?,
        None => fsm.words(args.limit, budget)?,
    };
    if session.json {
        session.line(json!({"words": words}))?;
    } else {
        words.iter().try_for_each(|word| session.line(Markup::Text.escape(word)))?;
    }
    if words.is_empty() && args.sample.unwrap_or(args.limit) > 0 {
        let length = args.length.map(|length| format!(" of length {length}"));
        tell(format_args!("the machine accepts no word{}", length.as_deref().unwrap_or_default()));
        return Ok(if length.is_some() { Status::No } else { Status::Yes });
    }
    Ok(Status::Yes)
}
