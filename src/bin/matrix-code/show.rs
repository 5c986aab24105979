//! `show`.

use matrix_code::Result;
use matrix_code::render::{Markup, View};
use serde_json::json;

use crate::args::MarkupName;
use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Args {
    machine: String,
    /// Show δ to the power N: the paths of exactly N transitions
    #[arg(long, value_name = "N", conflicts_with = "star")]
    power: Option<u64>,
    /// Show δ*: the paths of any length
    #[arg(long)]
    star: bool,
    /// The kind of table [default: by the extension of -o, or else text]
    #[arg(long)]
    to: Option<MarkupName>,
}

pub fn run(args: Args, session: &mut Session) -> Result<Status> {
    let machine = session.load(&args.machine)?;
    let view = if args.star { View::Star } else { args.power.map_or(View::Matrix, View::Power) };
    let table = machine.table(view)?;
    let markup = session.format(args.to).map_or(Markup::Text, Markup::from);
    if session.json {
        session
            .line(json!({"columns": table.columns, "rows": table.rows, "cells": table.cells}))?;
    } else {
        session.write(table.render(markup).as_bytes())?;
    }
    Ok(Status::Yes)
}
