//! The spellings of a Turing machine's rules.

use crate::text::{Cursor, is_name_char};
use crate::turing::{Move, Read, Rule, Write};
use crate::{Result, limits};

const RULE_HELP: &str = "a rule is a quintuple, `Q0 a Q1 b R` (state, read, next state, write, move), \
                         or a cell, `Q0 -> Q1: a -> b;R`";

/// Where `'` touches a state's name, it is a prime if the line allows that, and otherwise a symbol.
pub(super) fn quintuple(item: &mut Cursor) -> Result<(String, String, Rule)> {
    let mut unprimed = *item;
    quintuple_with(item, |item| item.state()).or_else(|error| {
        let rule =
            quintuple_with(&mut unprimed, |item| item.unprimed_state()).map_err(|_| error)?;
        *item = unprimed;
        Ok(rule)
    })
}

fn quintuple_with(
    item: &mut Cursor,
    state: fn(&mut Cursor) -> Result<String>,
) -> Result<(String, String, Rule)> {
    let from = state(item)?;
    let start = item.next_at();
    let reads = per_tape(item, read_pattern)?;
    let to = state(item)?;
    let writes = per_tape(item, written)?;
    let rule = with_moves(item, start, reads, writes)?;
    item.finish(RULE_HELP)?;
    Ok((from, to, rule))
}

/// The rules that fill a cell, each with whether a book spells it so, and not the paper.
pub(in crate::formats) fn cell_rules(item: &mut Cursor) -> Result<Vec<(Rule, bool)>> {
    let mut rules = Vec::new();
    loop {
        let start = item.next_at();
        let reads = per_tape(item, read_pattern)?;
        let has_arrow = item.eat_arrow();
        if has_arrow || item.eat("/") || item.eat(";") {
            let writes = per_tape(item, written)?;
            if item.eat(";") {
                rules.push((with_moves(item, start, reads, writes)?, !has_arrow));
            } else {
                rules.extend(book_rules(item, reads, writes)?.into_iter().map(|rule| (rule, true)));
            }
        } else {
            rules.push((triple(&reads).ok_or_else(|| item.expected("`->`", RULE_HELP))?, true));
        }
        if item.peek().is_none() {
            return Ok(rules);
        }
        _ = item.eat("|") || item.eat("∪");
    }
}

/// `a, b, R`
fn triple(parts: &[Read]) -> Option<Rule> {
    let [read, Read::Symbol(write), Read::Symbol(motion @ ('L' | 'R' | 'S'))] = parts else {
        return None;
    };
    Some(Rule::new(read.clone(), *write, Move::signed(*motion)?))
}

/// `a -> b, R`, `a/b→` or `a, b -> R`, where the list `after` the arrow ends in the moves.
fn book_rules(item: &mut Cursor, reads: Vec<Read>, mut after: Vec<Write>) -> Result<Vec<Rule>> {
    if let Some(arrow @ ('←' | '→')) = item.peek() {
        item.next_char();
        after.push(Write::Symbol(arrow));
    }
    let as_move = |part: &Write| match part {
        Write::Symbol(sign) => Move::signed(*sign),
        Write::Same => None,
    };
    if let [only @ Write::Symbol('L' | 'R' | '←' | '→')] = &after[..]
        && let Some(motion) = as_move(only)
    {
        let kept = |read: &Read| match read {
            Read::Symbol(symbol) => Write::Symbol(*symbol),
            _ => Write::Same,
        };
        return Ok(reads.iter().map(|read| Rule::new(read.clone(), kept(read), motion)).collect());
    }
    let moves: Option<Vec<_>> = after.iter().skip(reads.len()).map(as_move).collect();
    let Some(moves) = moves.filter(|moves| moves.len() == reads.len()) else {
        return Err(item.expected("`;` or `,` and then a move for each tape: L, R or S", RULE_HELP));
    };
    let actions = itertools::izip!(reads, after, moves);
    Ok(vec![
        actions.fold(Rule(Vec::new()), |rule, (read, write, motion)| rule.and(read, write, motion)),
    ])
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

pub(super) fn per_tape<T>(item: &mut Cursor, one: fn(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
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

pub(super) fn symbol(item: &mut Cursor) -> Result<char> {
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
