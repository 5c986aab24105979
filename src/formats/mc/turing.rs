//! Reads the items of a `tm` file.

use crate::algebra::Regex;
use crate::text::{Cursor, is_name_char};
use crate::turing::{Move, Read, Rule, TuringBuilder, Write};
use crate::{Result, Turing, limits};

const RULE_HELP: &str = "a rule is a quintuple, `Q0 a Q1 b R` (state, read, next state, write, move), \
                         or a cell, `Q0 -> Q1: a -> b;R`";
const DIRECTIVES: [&str; 9] =
    ["start", "final", "states", "blank", "head", "input", "tapes", "alias", "marker"];

pub(super) fn read<'a>(name: &str, items: impl Iterator<Item = Cursor<'a>>) -> Result<Turing> {
    let mut builder = Turing::builder(name);
    let (mut rules, mut seen) = (Vec::new(), Vec::new());
    for mut item in items {
        let start = item.next_at();
        let mut add = |from: &str, to: &str, rule: Rule, item: &Cursor| {
            // `tapes` may come after the rules, so the first rule of each width is checked later.
            if rules.iter().all(|&(width, _)| width != rule.0.len()) {
                rules.push((rule.0.len(), item.source.mark(start..item.at, "")));
            }
            builder.cells.add_cell(from, to, Regex::atom(rule));
        };
        let directive = DIRECTIVES.into_iter().find(|&word| { item }.eat_keyword(word));
        if let Some((from, to)) = item.cell_ends()? {
            loop {
                add(&from, &to, cell_rule(&mut item)?, &item);
                if item.peek().is_none() {
                    break;
                }
                _ = item.eat("|") || item.eat("∪");
            }
            continue;
        }
        let mut ahead = item;
        match (quintuple(&mut ahead), directive) {
            // `final A B C D` is a list of states, although it also reads as a quintuple.
            (Ok((from, to, rule)), None) => add(&from, &to, rule, &ahead),
            (Ok((from, to, rule)), Some(word)) if word != "final" && word != "states" => {
                add(&from, &to, rule, &ahead);
            }
            (Err(error), None) => return Err(error),
            (_, Some(word)) => {
                if seen.contains(&word) {
                    let span = start..start + word.len();
                    return Err(item.source.error(
                        span,
                        format!("`{word}` is given twice"),
                        "keep one",
                    ));
                }
                if word != "final" && word != "states" {
                    seen.push(word);
                }
                setting(word, item, &mut builder)?;
            }
        }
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
        "start" => builder.cells.add_starts([item.state()?]),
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

fn quintuple(item: &mut Cursor) -> Result<(String, String, Rule)> {
    let from = item.state()?;
    let start = item.next_at();
    let reads = per_tape(item, read_pattern)?;
    let to = item.state()?;
    let writes = per_tape(item, written)?;
    let rule = with_moves(item, start, reads, writes)?;
    item.finish(RULE_HELP)?;
    Ok((from, to, rule))
}

fn cell_rule(item: &mut Cursor) -> Result<Rule> {
    let start = item.next_at();
    let reads = per_tape(item, read_pattern)?;
    if !item.eat_arrow() {
        return Err(item.expected("`->`", RULE_HELP));
    }
    let writes = per_tape(item, written)?;
    item.expect(";", RULE_HELP)?;
    with_moves(item, start, reads, writes)
}

fn with_moves(
    item: &mut Cursor,
    start: usize,
    reads: Vec<Read>,
    writes: Vec<Write>,
) -> Result<Rule> {
    let moves = per_tape(item, motion)?;
    if reads.len() != writes.len() || reads.len() != moves.len() || reads.len() > limits::TAPES {
        let counts = format!("{}, {} and {}", reads.len(), writes.len(), moves.len());
        let message = format!("this rule reads, writes and moves on {counts} tapes");
        let help =
            format!("list one of each for every tape, up to {}: `a,_ -> a,a;R,R`", limits::TAPES);
        return Err(item.error_from(start, message, &help));
    }
    let actions = itertools::izip!(reads, writes, moves);
    Ok(actions.fold(Rule(Vec::new()), |rule, (read, write, motion)| rule.and(read, write, motion)))
}

fn per_tape<T>(item: &mut Cursor, one: fn(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
    let mut list = vec![one(item)?];
    while item.eat(",") {
        list.push(one(item)?);
    }
    Ok(list)
}

fn read_pattern(item: &mut Cursor) -> Result<Read> {
    let after_bracket = item.rest().strip_prefix('[').and_then(|rest| rest.chars().next());
    if item.eat_keyword("other") {
        Ok(Read::Other)
    } else if after_bracket
        .is_some_and(|c| c == '^' || c == '\\' || is_name_char(c) || is_class(item))
    {
        Ok(Read::Except(item.class()?.complement()))
    } else {
        symbol(item).map(Read::Symbol)
    }
}

/// A bracket is a symbol itself, unless it is closed before the next space.
fn is_class(item: &Cursor) -> bool {
    let token = item.rest().split(char::is_whitespace).next().unwrap_or_default();
    token.contains(']') && !token.starts_with("[,") && !token.starts_with("[->")
}

fn written(item: &mut Cursor) -> Result<Write> {
    if item.eat_keyword("same") { Ok(Write::Same) } else { symbol(item).map(Write::Symbol) }
}

fn symbol(item: &mut Cursor) -> Result<char> {
    let before = *item;
    let text = match item.string()? {
        Some(text) => text,
        None if item.peek_word().is_empty() => item.next_char().into_iter().collect(),
        None => item.word().into(),
    };
    text.parse().map_err(|_| before.expected("a symbol of one character", RULE_HELP))
}

fn motion(item: &mut Cursor) -> Result<Move> {
    let before = *item;
    Move::named(item.word()).ok_or_else(|| before.expected("a move: L, R, or d to stay", RULE_HELP))
}
