//! Reads the items of a `tm` file.

use rustc_hash::FxHashSet;

use super::rules::{cell_rules, per_tape, quintuple, symbol};
use crate::algebra::Regex;
use crate::error::clipped;
use crate::formats::context::Context;
use crate::formats::{blanks, tuple};
use crate::text::{Cursor, Source};
use crate::turing::{Rule, TuringBuilder};
use crate::{Result, Turing, limits};

const DIRECTIVES: [&str; 12] = [
    "start", "final", "states", "blank", "head", "input", "tapes", "alias", "marker", "initial",
    "accept", "reject",
];

pub(super) fn read<'a>(
    name: &str,
    source: Source<'a>,
    items: impl Iterator<Item = Cursor<'a>>,
    context: &mut Context,
) -> Result<Turing> {
    let mut builder = Turing::builder(name);
    let (mut rules, mut seen, mut rejects) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_from_book = false;
    for mut item in items {
        let start = item.next_at();
        let mut add = |from: &str, to: &str, rule: Rule, end: usize| {
            if builder.cells.cells.len() >= limits::WRITTEN_LETTERS {
                return Err(source.too_many_letters(start..end));
            }
            // `tapes` may come after the rules, so the first rule of each width is checked later.
            if rules.iter().all(|&(width, _)| width != rule.0.len()) {
                rules.push((rule.0.len(), source.mark(start..end, "")));
            }
            builder.cells.add_cell(from, to, Regex::atom(rule));
            Ok(())
        };
        // A state named `d` may read a bracket.
        let is_equation = item.rest().contains('=') || item.rest().contains('→');
        if tuple::begins_transition(item) && is_equation {
            match tuple::transitions(item) {
                Ok(transitions) => {
                    for transition in transitions {
                        let from = transition.arguments[0].state(str::to_owned);
                        for (to, rule) in transition.rules(source)? {
                            add(&from, &to.state(str::to_owned), rule, transition.span.end)?;
                        }
                    }
                    is_from_book = true;
                    continue;
                }
                Err(error) if quintuple(&mut { item }).is_err() => return Err(error),
                Err(_) => {}
            }
        }
        let directive = DIRECTIVES.into_iter().find(|&word| { item }.eat_keyword(word));
        if let Some((from, targets)) = item.cell_targets()? {
            for (rule, is_book_spelling) in cell_rules(&mut item)? {
                is_from_book |= is_book_spelling;
                targets.iter().try_for_each(|to| add(&from, to, rule.clone(), item.at))?;
            }
            continue;
        }
        let mut ahead = item;
        match (quintuple(&mut ahead), directive) {
            // `final A B C D` is a list of states, although it also reads as a quintuple.
            (Ok((from, to, rule)), word) if word != Some("final") && word != Some("states") => {
                add(&from, &to, rule, ahead.at)?;
            }
            (Err(error), None) => return Err(error),
            (_, Some("reject")) => {
                item.word();
                rejects.push((item.states()?, start..item.at));
            }
            (_, word) => {
                let typed = word.unwrap_or_default();
                let word = if typed == "initial" { "start" } else { typed };
                if seen.contains(&word) {
                    let span = start..start + typed.len();
                    return Err(source.error(span, format!("`{word}` is given twice"), "keep one"));
                }
                if !["final", "accept", "states"].contains(&word) {
                    seen.push(word);
                }
                setting(word, item, &mut builder)?;
            }
        }
    }
    let leaving: FxHashSet<_> = builder.cells.cells.iter().map(|cell| cell.0).collect();
    for (states, span) in rejects {
        if let Some(state) =
            states.iter().find(|state| leaving.contains(&builder.cells.intern(state)))
        {
            let message = format!("`{}` has rules, so it does not halt", clipped(state, 40));
            return Err(source.error(
                span,
                message,
                "remove the rules that leave a rejecting state",
            ));
        }
    }
    if is_from_book && !seen.contains(&"blank") {
        let symbols = blanks::mentioned(&builder);
        builder.setup.blank = blanks::among(&symbols, None, source, "add a `blank` line", context)?;
    }
    let tapes = builder.setup.tapes;
    if let Some((width, place)) = rules.into_iter().find(|&(width, _)| width != tapes) {
        let message = format!("this rule is for {width} tape(s), but the machine has {tapes}");
        let help = "say `tapes N`, and list one symbol and one move for each: `a,_ -> a,a;R,R`";
        return Err(place.saying(message).advise(help).into());
    }
    builder.build()
}

fn setting(directive: &str, mut item: Cursor, builder: &mut TuringBuilder) -> Result<()> {
    if directive != "start" && super::state_list(&mut item, &mut builder.cells)? {
        return Ok(());
    }
    item.word();
    if item.rest() != ":" && item.touches(':') {
        item.eat(":");
    }
    let setup = &mut builder.setup;
    match directive {
        "start" => {
            item.eat("=");
            let is_set = item.eat("{");
            builder.cells.add_starts([item.state()?]);
            if is_set {
                item.expect("}", "a Turing machine has one start state")?;
            }
        }
        "blank" => setup.blank = symbol(&mut item)?,
        "alias" => setup.aliases = per_tape(&mut item, symbol)?,
        "marker" => setup.marker = Some(symbol(&mut item)?),
        "head" => setup.head = number(&mut item, i32::MIN.into(), i32::MAX.into())?,
        "tapes" => setup.tapes = number(&mut item, 1, limits::TAPES as i64)? as usize,
        _ => {
            let bare = item.rest().split(char::is_whitespace).next().unwrap_or_default();
            setup.input = Some(item.string()?.unwrap_or_else(|| item.take(bare.len()).into()));
        }
    }
    item.finish(&format!("`{directive}` takes one value; quote it if it has spaces"))
}

fn number(item: &mut Cursor, low: i64, high: i64) -> Result<i64> {
    let mut ahead = *item;
    let sign = if ahead.eat("-") { -1 } else { 1 };
    let value = ahead.word().parse::<i64>().map(|value| sign * value);
    let value = value.ok().filter(|value| (low..=high).contains(value));
    let value = value.ok_or_else(|| {
        item.expected("a whole number", &format!("the limits are {low} and {high}"))
    })?;
    *item = ahead;
    Ok(value)
}
