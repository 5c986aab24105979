//! `show`.

use matrix_code::render::{Markup, View};
use matrix_code::{AnyMachine, Result};
use serde_json::{Value, json};

use crate::args::MarkupName;
use crate::session::{Session, Status, count};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// Show δ to the power N: the paths of exactly N transitions
    #[arg(long, value_name = "N", conflicts_with = "star")]
    power: Option<u64>,
    /// Show δ*: the paths of any length
    #[arg(long)]
    star: bool,
    /// Leave out the matrix, and print only what is known about the machine
    #[arg(long, conflicts_with_all = ["power", "star"])]
    summary: bool,
    /// The kind of table [default: by the extension of -o, or else text]
    #[arg(long)]
    to: Option<MarkupName>,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let machine = session.load(&args.machine)?;
    if args.to.is_none() && crate::extension::wants_machine(session) {
        if args.star || args.power.is_some() || args.summary {
            crate::extension::refuse_machine(session)?;
        } else {
            crate::extension::write(&machine, session)?;
            return Ok(Status::Yes);
        }
    }
    let view = if args.star { View::Star } else { args.power.map_or(View::Matrix, View::Power) };
    let table = (!args.summary).then(|| machine.table(view)).transpose()?;
    let markup = session.format(args.to).map_or(Markup::Text, Markup::from);
    let (mut keys, sentence) = summary(&machine);
    match table {
        Some(table) if session.json => {
            keys["columns"] = table.columns.into();
            keys["rows"] = table.rows.into();
            keys["cells"] = table.cells.into();
            keys["conditions"] = table.row_notes.into();
            session.line(keys)?;
        }
        Some(table) if markup == Markup::Text && view == View::Matrix => {
            session.line(format_args!("{table}\n\n{sentence}"))?
        }
        Some(table) => session.write(table.render(markup).as_bytes())?,
        None => session.line(if session.json { keys.to_string() } else { sentence })?,
    }
    Ok(Status::Yes)
}

fn summary(machine: &AnyMachine) -> (Value, String) {
    let states = count(machine.state_count(), "state");
    let AnyMachine::Fsm(fsm) = machine else {
        return (
            json!({"states": machine.state_count()}),
            format!("This is {} with {states}.", machine.kind()),
        );
    };
    let (deterministic, complete) = (fsm.is_deterministic(), fsm.is_complete());
    let language = match () {
        () if fsm.is_empty() => "empty",
        () if fsm.is_finite() => "finite",
        () => "infinite",
    };
    let not = |holds| if holds { "" } else { "not " };
    let sentence = format!(
        "{states}, {}deterministic, {}complete. The language is {language}.",
        not(deterministic),
        not(complete)
    );
    let keys = json!({"states": fsm.state_count(), "deterministic": deterministic, "complete": complete, "language": language});
    (keys, sentence)
}
