//! The formulas of `@NFA-bits`, each as the set of the bit vectors that satisfy it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::formula::OPERATORS;
use crate::algebra::CharSet;
use crate::error::clipped;
use crate::fsm::legend::Legend;
use crate::fsm::vectors::{self, VectorRuns};
use crate::text::Source;
use crate::{Result, limits};

const HELP: &str =
    r"a transition is `q0 (a1 & !a2) | a3 q1`, with variables that begin with a, \true and \false";

/// The truth tables of the first six variables, which are evaluated together in one word.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// A formula is a list of these, in postfix order.
#[derive(Clone, Copy)]
enum Gate {
    Variable(u32),
    Constant(bool),
    Not,
    And,
    Or,
}

type Variables<'a> = IndexSet<&'a str, FxBuildHasher>;

/// The legend of the variables that are `declared` or used, and the characters of each formula.
pub(super) fn classes<'a>(
    source: Source<'a>,
    declared: &[&'a str],
    formulas: impl Iterator<Item = &'a str>,
) -> Result<(Legend, Vec<CharSet>)> {
    let mut met: Variables = declared.iter().copied().collect();
    let formulas: Vec<_> =
        formulas.map(|text| parse(source, text, &mut met)).collect::<Result<_>>()?;
    let legend = Legend::of_variables(met.iter().copied()).map_err(|error| {
        source
            .refuse(error.to_string(), "write it as @NFA-explicit, with a symbol for each minterm")
    })?;
    let variables = legend.variables().unwrap_or_default();
    let bit_of = |name: &&str| variables.iter().take_while(|variable| variable != name).count();
    let mut search = VectorSearch {
        bits: met.iter().map(bit_of).collect(),
        stack: Vec::new(),
        room: limits::FORMULA_STEPS,
    };
    let too_hard = || {
        let message = format!("the formulas pass the limit of {} steps", limits::FORMULA_STEPS);
        source.refuse(message, "use fewer variables, or write it as @NFA-explicit")
    };
    let mut classes = Vec::new();
    for gates in &formulas {
        let mut found = VectorRuns::default();
        search.collect(gates, 0, variables.len(), &mut found).ok_or_else(too_hard)?;
        classes.push(found.finish());
    }
    Ok((legend, classes))
}

/// By the shunting yard, so that brackets may nest to any depth.
fn parse<'a>(source: Source, text: &'a str, variables: &mut Variables<'a>) -> Result<Vec<Gate>> {
    let refuse = |part: &str, message: String| source.error(source.span(part), message, HELP);
    // An open bracket waits as `None`.
    let (mut gates, mut waiting) = (Vec::new(), Vec::<Option<Gate>>::new());
    let (mut rest, mut wants_operand) = (text, true);
    while let Some(first) = rest.chars().next() {
        let ends_name = |c: char| c.is_whitespace() || OPERATORS.contains(&c);
        let length = rest.find(ends_name).unwrap_or(rest.len()).max(first.len_utf8());
        let (token, after) = rest.split_at(length);
        rest = after.trim_start();
        match (token, wants_operand) {
            ("\\", _) => {}
            ("(", true) => waiting.push(None),
            ("!", true) => waiting.push(Some(Gate::Not)),
            ("&" | "|" | ")", false) => {
                let binds = |gate: &Gate| token != "&" || !matches!(gate, Gate::Or);
                while let Some(gate) = waiting.pop_if(|gate| gate.as_ref().is_some_and(binds)) {
                    gates.extend(gate);
                }
                match token {
                    "&" => waiting.push(Some(Gate::And)),
                    "|" => waiting.push(Some(Gate::Or)),
                    _ if waiting.pop().is_some() => {}
                    _ => return Err(refuse(token, "this bracket was never opened".into())),
                }
                wants_operand = token != ")";
            }
            (r"\true" | "true" | r"\false" | "false", true) => {
                gates.push(Gate::Constant(token.ends_with("true")));
                wants_operand = false;
            }
            (_, true) if first == 'a' || variables.contains(token) => {
                gates.push(Gate::Variable(variables.insert_full(token).0 as u32));
                wants_operand = false;
            }
            _ => {
                let wanted = if wants_operand { "a variable" } else { "`&` or `|`" };
                let message = format!("expected {wanted}, found `{}`", clipped(token, 40));
                return Err(refuse(token, message));
            }
        }
    }
    if wants_operand {
        return Err(refuse(text, "this formula ends too soon".into()));
    }
    for gate in waiting.into_iter().rev() {
        gates.push(gate.ok_or_else(|| refuse(text, "a bracket is never closed".into()))?);
    }
    Ok(gates)
}

/// Fixes variables from the highest down, until the others above the sixth no longer matter.
struct VectorSearch {
    /// Each variable's bit.
    bits: Vec<usize>,
    stack: Vec<(u64, u64)>,
    room: usize,
}

impl VectorSearch {
    /// Adds the vectors that differ from `base` only in the lowest `free` bits.
    fn collect(
        &mut self,
        gates: &[Gate],
        base: u32,
        free: usize,
        found: &mut VectorRuns,
    ) -> Option<()> {
        self.room = self.room.checked_sub(gates.len())?;
        let last = base + ((1 << free) - 1);
        match self.bounds(gates, base, free) {
            (_, 0) => {}
            (u64::MAX, _) => found.push(base, last),
            (surely, perhaps) if surely == perhaps => {
                self.room = self.room.checked_sub(4 << free)?;
                let holding = (base..=last).filter(|vector| surely >> (vector % 64) & 1 == 1);
                holding.for_each(|vector| found.push(vector, vector));
            }
            _ => {
                self.collect(gates, base, free - 1, found)?;
                self.collect(gates, base | 1 << (free - 1), free - 1, found)?;
            }
        }
        Some(())
    }

    /// For each value of the first six variables, whether the formula must hold, and whether it may.
    fn bounds(&mut self, gates: &[Gate], base: u32, free: usize) -> (u64, u64) {
        let known = |holds: bool| if holds { (u64::MAX, u64::MAX) } else { (0, 0) };
        let pop = |stack: &mut Vec<(u64, u64)>| stack.pop().expect("a gate has its operands");
        for &gate in gates {
            let value = match gate {
                Gate::Constant(holds) => known(holds),
                Gate::Variable(number) => match self.bits[number as usize] {
                    bit if bit < COLUMNS.len() => (COLUMNS[bit], COLUMNS[bit]),
                    bit if bit < free => (0, u64::MAX),
                    bit => known(base >> bit & 1 == 1),
                },
                Gate::Not => {
                    let (surely, perhaps) = pop(&mut self.stack);
                    (!perhaps, !surely)
                }
                Gate::And => {
                    let (a, b) = (pop(&mut self.stack), pop(&mut self.stack));
                    (a.0 & b.0, a.1 & b.1)
                }
                Gate::Or => {
                    let (a, b) = (pop(&mut self.stack), pop(&mut self.stack));
                    (a.0 | b.0, a.1 | b.1)
                }
            };
            self.stack.push(value);
        }
        pop(&mut self.stack)
    }
}

/// A formula for these vectors.
pub(super) fn spell(class: &CharSet, variables: &[String]) -> String {
    let mut table = vec![false; 1 << variables.len()];
    for &(low, high) in class.ranges() {
        table[vectors::vector(low) as usize..=vectors::vector(high) as usize].fill(true);
    }
    match expansion(&table, variables) {
        Some(formula) => format!("({formula})"),
        None => r"\true".into(),
    }
}

/// By cases on the last variable, or `None` for a formula that always holds.
fn expansion(table: &[bool], variables: &[String]) -> Option<String> {
    let Some((name, others)) = variables.split_last() else {
        return (!table[0]).then(|| r"\false".into());
    };
    let (off, on) = table.split_at(table.len() / 2);
    let case = |sign: &str, half: &[bool]| match expansion(half, others) {
        Some(rest) => format!("{rest} & {sign}{name}"),
        None => format!("{sign}{name}"),
    };
    match (off.contains(&true), on.contains(&true)) {
        _ if off == on => expansion(off, others),
        (true, false) => Some(case("!", off)),
        (false, true) => Some(case("", on)),
        _ => Some(format!("(({}) | ({}))", case("!", off), case("", on))),
    }
}
