//! `draw`.

use serde::{Deserialize, Serialize};

use super::export::{Export, Form};
use super::names::Picture;
use super::options::RunOptions;
use super::session::Session;
use super::status::Status;
use crate::render::{LayoutStyle, SpaceTime};
use crate::{AnyMachine, Error, Result};

/// Draws a machine, or makes a page that steps through its run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Draw {
    /// A file, - for standard input, or text after re:, book: or bb:
    pub machine: String,
    /// Highlight the run on this word or tape, or on these parameters; for a grammar, draw the
    /// word's parse tree
    #[cfg_attr(feature = "cli", arg(value_name = "INPUT", value_parser = super::options::input))]
    pub inputs: Vec<String>,
    /// The kind of picture; html steps through the run (default: by the extension of -o, or else dot)
    #[cfg_attr(feature = "cli", arg(long))]
    pub to: Option<Picture>,
    /// Where the states go: auto follows the machine's own positions, tidy does not, and graphviz
    /// puts them in layers
    #[cfg_attr(feature = "cli", arg(long, default_value = "auto"))]
    pub layout: LayoutStyle,
    /// Draw a Turing machine's run, with the tape across and time downwards, as SVG or TikZ
    #[cfg_attr(feature = "cli", arg(long))]
    pub space_time: bool,
    /// Make the TikZ a whole document that pdflatex compiles
    #[cfg_attr(feature = "cli", arg(long))]
    pub standalone: bool,
    /// How the run goes.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub running: RunOptions,
}

impl Draw {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let asked = self.to.map(Form::Picture).or_else(|| Form::by_extension(session.options));
        let form = match (asked, session.options.extension()) {
            (None, None) if self.space_time => Form::Picture(Picture::Svg),
            (None, Some(other)) if !self.space_time => {
                return Err(Error::Invalid(format!(
                    "cannot draw to .{other}; use .dot, .svg, .png, .pdf, .tex or .html, or say --to"
                )));
            }
            _ => asked.unwrap_or(Form::Picture(Picture::Dot)),
        };
        let machine = self.running.apply_to(session.load_open(&self.machine)?)?;
        let (machine, inputs) = session.with_inputs(machine, &self.inputs)?;
        if self.space_time {
            session.document(self.run_as(form, &machine, &inputs)?)?;
            return Ok(Status::Yes);
        }
        let (budget, standalone) = (self.running.budget(), self.standalone);
        Export { machine: &machine, inputs: &inputs, budget, standalone, layout: self.layout }
            .write(form, session)?;
        Ok(Status::Yes)
    }

    fn run_as(&self, form: Form, machine: &AnyMachine, inputs: &[String]) -> Result<String> {
        let Some(turing) = machine.as_turing() else {
            let kind = machine.kind();
            return Err(Error::Invalid(format!(
                "a space-time diagram shows a Turing machine, and this is {kind}"
            )));
        };
        let picture = || SpaceTime::of(turing, &machine.only_input(inputs)?, self.running.budget());
        match form {
            Form::Picture(Picture::Svg) => Ok(picture()?.to_svg()),
            Form::Picture(Picture::Tikz) => picture()?.to_tikz(self.standalone),
            _ => Err(Error::Invalid(
                "a space-time diagram is SVG or TikZ; use .svg or .tex, or say --to".into(),
            )),
        }
    }
}
