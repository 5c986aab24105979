//! The formal definition of a machine, as books give it: `M = (Q, Σ, δ, q0, F)` and what follows.

mod definition;
mod machine;
mod meaning;
mod pda;
pub(super) mod pushdown;
mod terms;
pub(super) mod write;

pub(super) use meaning::{is_empty_word, plain_name};
pub(super) use terms::{
    TupleTerm, begins_transition, eat_delta, eat_equals, skip_markup, skip_punctuation, term,
    transitions,
};

use super::context::Context;
use super::table::printed_by_tex;
use crate::text::{Source, is_name_char};
use crate::{AnyMachine, Result, limits};
use definition::{Component, FormalDefinition};

/// The line up to whatever begins a comment in this format or another.
fn uncommented(line: &str) -> &str {
    let code = &line[..line.find([';', '#', '%']).unwrap_or(line.len())];
    let code = code.split("//").next().unwrap_or(code);
    if defines(code) { line } else { code }
}

/// Whether a line begins as `Q = {` or `M = (` does.
fn defines(line: &str) -> bool {
    line.split_once('=').is_some_and(|(name, value)| {
        let is_let = name.trim_start().starts_with("let ");
        let is_caption = name.trim_start().starts_with("at ") && name.contains(['"', '“']);
        !is_let
            && !is_caption
            && !name.contains(['(', ':', ';', '#', '/', '>'])
            && value.trim_start().trim_start_matches('\\').starts_with(['{', '('])
    })
}

fn applies_delta(line: &str) -> bool {
    line.match_indices('(').any(|(at, _)| {
        let before = line[..at].trim_end_matches("\\left").trim_end();
        let mut stems = terms::DELTAS.iter().filter_map(|name| before.strip_suffix(name));
        stems.any(|stem| !stem.ends_with(is_name_char))
    })
}

/// Whether some line is an equation for δ. A file with a header of its own must define a set too.
pub(super) fn recognises(source: Source, has_header: bool) -> bool {
    let text = source.text;
    if !text.contains('(') {
        return false;
    }
    let lines = || text.lines().map(str::trim_start);
    let is_yaml = |line: &str| line.starts_with("table:") || line.starts_with("source code:");
    let is_equation = |line: &str| {
        let has_sign =
            ["=", "→", "↦", "->", "\\to", "\\mapsto"].iter().any(|sign| line.contains(sign));
        line.contains(',') && has_sign && applies_delta(uncommented(line))
    };
    if lines().any(is_yaml) || has_header && !lines().any(defines) {
        return false;
    }
    lines().any(is_equation)
        || lines().any(defines)
            && FormalDefinition::read(source).is_ok_and(|read| read.name.is_some())
}

/// What `show --tuple --to latex` prints, line for line. That sets each sign as a formula of its own.
pub(super) fn from_our_latex(text: &str) -> Option<String> {
    let is_ours = text.lines().take(8).any(|line| line.contains(r" = (Q, \ensuremath{\Sigma}, "));
    let printed = |line: &str| printed_by_tex(line.trim_end().trim_end_matches(r"\\")) + "\n";
    (is_ours && !text.contains(r"\begin{")).then(|| text.lines().map(printed).collect())
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<AnyMachine> {
    source.at_most(limits::TURING_BYTES, "a formal definition")?;
    let definition = FormalDefinition::read(source)?;
    if !definition.stack_equations.is_empty() {
        return Ok(pda::read(&definition, context)?.into());
    }
    let has_tape = definition.parts.contains_key(&Component::TapeAlphabet);
    if definition.transitions.iter().any(terms::Transition::has_actions)
        || has_tape
            && definition.transitions.iter().all(|transition| transition.results().is_empty())
    {
        Ok(machine::turing(&definition, context)?.into())
    } else {
        Ok(machine::fsm(&definition, context)?.into())
    }
}
