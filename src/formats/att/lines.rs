//! The lines of an AT&T file, and which of their columns are weights.

use itertools::Itertools;

use super::HELP;
use crate::algebra::Weight;
use crate::formats::context::Context;
use crate::text::Source;
use crate::{Result, limits};

/// An arc, with its symbols as they are spelt.
pub(super) struct ArcLine<'a> {
    pub from: u32,
    pub to: u32,
    pub input: &'a str,
    pub output: &'a str,
    /// `None` for 0.
    pub weight: Option<Weight>,
    pub text: &'a str,
}

pub(super) struct FinalLine<'a> {
    pub state: u32,
    /// `None` for 0.
    pub weight: Option<Weight>,
    pub text: &'a str,
}

/// A whole file, without the lines whose weight is ∞.
pub(super) struct Listing<'a> {
    pub start: u32,
    pub arcs: Vec<ArcLine<'a>>,
    /// In order, each state once.
    pub finals: Vec<FinalLine<'a>>,
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
}

/// Spaces and tabs part the fields, except that foma writes those two symbols as they are.
fn fields(line: &str) -> Vec<&str> {
    let tabbed = line.split('\t').take(7).collect_vec();
    match tabbed[..] {
        [from, to, "", "", "", ""] if !to.is_empty() => {
            let tab = &line[line.len() - 1..];
            vec![from, to, tab, tab]
        }
        [_, _, " ", _] | [_, _, _, " "] => tabbed,
        _ => line.split([' ', '\t']).filter(|field| !field.is_empty()).take(6).collect(),
    }
}

pub(super) fn is_numeral(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_number(field: &str) -> bool {
    field.parse::<f64>().is_ok()
}

pub(super) fn is_arc(line: &str) -> bool {
    matches!(&fields(line)[..], all @ [from, to, _, ..] if all.len() < 6 && is_numeral(from) && is_numeral(to))
}

pub(super) fn is_final(line: &str) -> bool {
    match fields(line)[..] {
        [state] => is_numeral(state),
        [state, weight] => is_numeral(state) && is_number(weight),
        _ => false,
    }
}

/// Whether an arc has one symbol, as with OpenFst's `--acceptor`. Nothing in the file says so.
fn has_one_symbol(source: Source, context: &mut Context) -> bool {
    let rows = || lines(source.text).map(fields);
    let is_telling = |row: &Vec<&str>| row.len() > 2 && (row.len() != 4 || !is_number(row[3]));
    if let Some(telling) = rows().find(is_telling) {
        return telling.len() == 3;
    }
    // From here on, each arc has four fields and ends in a number.
    let arcs = || rows().filter(|row| row.len() == 4);
    if arcs().all(|row| row[2] == row[3]) {
        return false;
    }
    let is_cost = |field: &str| field.parse().is_ok_and(|cost: f64| cost.is_normal());
    if rows().any(|row| row.len() == 2 && is_cost(row[1])) || arcs().any(|row| !is_numeral(row[3]))
    {
        return true;
    }
    let Some(arc) = arcs().find(|row| !is_numeral(row[2])) else { return false };
    let start = rows().next().and_then(|row| row.first().copied());
    let could_be_mealy = rows().any(|row| row.len() < 3 && row.first().copied() == start);
    context.warn(|| {
        let (meaning, advice) = match could_be_mealy {
            true => ("outputs", "if it holds weights, write one with a point, such as 2.0"),
            false => ("weights", "if it holds a Mealy machine's outputs, list each state as final"),
        };
        source.mark(source.span(arc[3]), format!("this column is read as {meaning}")).advise(advice)
    });
    !could_be_mealy
}

/// OpenFst prints its floats with nine digits, so that 0.1 comes back as 0.100000001.
fn without_noise(field: &str) -> Option<String> {
    let float: f32 = field.parse().ok().filter(|_| field.contains('.'))?;
    let (long, short) = (format!("{float:.8e}"), format!("{float:.5e}"));
    (long.parse::<f64>() == field.parse() && short.parse() == Ok(float)).then_some(short)
}

fn weight(source: Source, field: Option<&&str>) -> Result<Option<Weight>> {
    let Some(&field) = field.filter(|&&field| field != "0.000000") else { return Ok(None) };
    match without_noise(field).as_deref().unwrap_or(field).parse::<Weight>() {
        Ok(weight) => Ok(Some(weight).filter(|weight| !weight.is_nought())),
        Err(error) => Err(source.error(source.span(field), error.to_string(), HELP)),
    }
}

impl<'a> Listing<'a> {
    pub fn read(source: Source<'a>, context: &mut Context) -> Result<Self> {
        let symbols = if has_one_symbol(source, context) { 1 } else { 2 };
        let state = |field: &str| {
            let number = field.parse::<u32>().ok().filter(|_| is_numeral(field));
            number.ok_or_else(|| {
                source.error(source.span(field), "this is not a state's number", HELP)
            })
        };
        let (mut start, mut arcs, mut finals) = (None, Vec::new(), Vec::new());
        let mut room = limits::WRITTEN_LETTERS;
        for text in lines(source.text) {
            let (row, span) = (fields(text), source.span(text));
            if row == ["--"] {
                return Err(source.error(
                    span,
                    "a second machine begins here",
                    "keep one in each file",
                ));
            }
            let from = state(row[0])?;
            start.get_or_insert(from);
            if row.len() <= 2 {
                finals.push(FinalLine { state: from, weight: weight(source, row.get(1))?, text });
            } else if (2 + symbols..=3 + symbols).contains(&row.len()) {
                let (input, output) = (row[2], row[1 + symbols]);
                let weight = weight(source, row.get(2 + symbols))?;
                arcs.push(ArcLine { from, to: state(row[1])?, input, output, weight, text });
            } else {
                let message = format!("expected {} fields, or one more for a weight", 2 + symbols);
                return Err(source.error(span, message, HELP));
            }
            let letters = row.get(2).filter(|input| !input.starts_with('@'));
            let letters = letters.map_or(1, |input| input.chars().count());
            room = room.checked_sub(letters).ok_or_else(|| source.too_many_letters(span))?;
        }
        // The last line for a state counts.
        finals.reverse();
        finals.sort_by_key(|line| line.state);
        finals.dedup_by_key(|line| line.state);
        finals.retain(|line| line.weight != Some(Weight::INFINITY));
        arcs.retain(|arc| arc.weight != Some(Weight::INFINITY));
        Ok(Self { start: start.unwrap_or_default(), arcs, finals })
    }

    /// In order.
    pub fn states(&self) -> impl Iterator<Item = u32> {
        let ends = self.arcs.iter().flat_map(|arc| [arc.from, arc.to]);
        let finals = self.finals.iter().map(|line| line.state);
        ends.chain(finals).chain([self.start]).sorted_unstable().dedup()
    }

    /// The first line whose weight is not 0.
    pub fn first_weighted(&self) -> Option<&'a str> {
        let arcs = self.arcs.iter().map(|arc| (&arc.weight, arc.text));
        let mut all = arcs.chain(self.finals.iter().map(|line| (&line.weight, line.text)));
        all.find(|(weight, _)| weight.is_some()).map(|(_, text)| text)
    }
}
