//! `equal`, `included` and `law`.

use std::time::Instant;

use matrix_code::fsm::{Side, Witness};
use matrix_code::{Budget, Fsm, Law, Result};
use serde_json::json;

use crate::args::States;
use crate::session::{Session, Status, tell};

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "A")]
    left: String,
    #[arg(value_name = "B")]
    right: String,
    #[command(flatten)]
    states: States,
}

#[derive(clap::Args)]
pub struct LawArgs {
    /// E = F or E <= F, with letters as variables and 0, 1, +, ·, * and ^3
    law: String,
    #[command(flatten)]
    states: States,
}

type Refute = fn(&Fsm, &Fsm, Budget) -> Result<Option<Witness>>;

pub fn run(
    args: Args,
    session: &mut Session,
    refute: Refute,
    verdicts: [&str; 2],
) -> Result<Status> {
    let (left, right) = session.load_pair(&args.left, &args.right)?;
    answer(
        session,
        || refute(&left, &right, args.states.budget()),
        verdicts,
        |witness| {
            let word = if witness.word.is_empty() {
                "the empty word".into()
            } else {
                format!("{:?}", witness.word)
            };
            let (yes, no) = if witness.accepted_by == Side::Left {
                (&args.left, &args.right)
            } else {
                (&args.right, &args.left)
            };
            format!("{word} is accepted by {yes} ({}) but not by {no}", side(witness))
        },
    )
}

pub fn law(args: LawArgs, session: &mut Session) -> Result<Status> {
    let law = args.law.parse::<Law>()?.widen(&session.alphabet.clone().unwrap_or_default())?;
    law.warnings().iter().for_each(|warning| tell(warning.render(true)));
    answer(
        session,
        || law.refute(args.states.budget()),
        ["holds", "false"],
        |witness| {
            let product =
                if witness.word.is_empty() { "1 (the empty word)" } else { &witness.word };
            format!("{product} is in the {} side only", side(witness))
        },
    )
}

fn side(witness: &Witness) -> &'static str {
    if witness.accepted_by == Side::Left { "left" } else { "right" }
}

fn answer(
    session: &mut Session,
    refute: impl FnOnce() -> Result<Option<Witness>>,
    [yes, no]: [&str; 2],
    explain: impl Fn(&Witness) -> String,
) -> Result<Status> {
    let began = Instant::now();
    let witness = refute()?;
    let seconds = began.elapsed().as_secs_f64();
    let status = if witness.is_none() { Status::Yes } else { Status::No };
    match &witness {
        found if session.json => session.line(json!({
            "holds": found.is_none(),
            "witness": found.as_ref().map(|witness| &witness.word),
            "accepted_by": found.as_ref().map(side),
            "seconds": seconds,
        }))?,
        None => session.line(session.paint(status, yes))?,
        Some(witness) => {
            session.line(format!("{}: {}", session.paint(status, no), explain(witness)))?
        }
    }
    Ok(status)
}
