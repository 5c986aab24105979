//! The moves of a pushdown automaton as people type them, in a cell or as an equation for δ.

mod symbols;
pub(in crate::formats) mod write;

use std::ops::Range;

pub(in crate::formats) use symbols::{StackAlphabet, StackWord};

use super::{TupleTerm, eat_delta, eat_equals, is_empty_word, skip_markup, term};
use crate::Result;
use crate::algebra::words::quoted;
use crate::error::clipped;
use crate::text::Cursor;

const CELL_HELP: &str = "a move is `a, X -> YX`: what it reads, pops and pushes, with ε for \
                         nothing; `|` parts two moves, and a mark such as \",\" goes in quotes";
const EQUATION_HELP: &str =
    "a move is `δ(p, a, X) = {(q, YX)}`, with ε for nothing; a mark such as \",\" goes in quotes";

/// A move whose strings of stack symbols are not split yet, since that takes the whole file.
#[derive(Clone)]
pub(in crate::formats) struct TypedMove {
    pub read: String,
    pub pop: Vec<StackWord>,
    pub push: Vec<StackWord>,
    pub span: Range<usize>,
}

/// `δ(from, read, pop) = {(to, push), …}`.
pub(in crate::formats) struct StackEquation {
    pub from: TupleTerm,
    pub moves: Vec<(TupleTerm, TypedMove)>,
}

fn is_on_new_line(cursor: &Cursor) -> bool {
    cursor.source.text[cursor.at..cursor.next_at()].contains('\n')
}

/// The words up to the end of the line, or to where the rest `ends` them.
pub(in crate::formats) fn words(
    cursor: &mut Cursor,
    ends: fn(Cursor) -> bool,
) -> Result<Vec<StackWord>> {
    let mut words = Vec::new();
    while cursor.peek().is_some() && !ends(*cursor) && (words.is_empty() || !is_on_new_line(cursor))
    {
        let start = cursor.next_at();
        let string = cursor.string()?;
        let is_quoted = string.is_some();
        let text = string.unwrap_or_else(|| {
            cursor.next_char();
            while cursor.at == cursor.next_at()
                && cursor.peek().is_some_and(|c| !"\"“„".contains(c))
                && !ends(*cursor)
            {
                cursor.next_char();
            }
            cursor.source.text[start..cursor.at].replace("\\$", "$").replace("\\#", "#")
        });
        words.push(StackWord { text, is_quoted, span: start..cursor.at });
    }
    Ok(words)
}

/// One of the three parts of a move. With ε it has no word.
fn part(
    cursor: &mut Cursor,
    what: &str,
    ends: fn(Cursor) -> bool,
    help: &str,
) -> Result<Vec<StackWord>> {
    let mut words = words(cursor, ends)?;
    if words.is_empty() {
        return Err(cursor.expected(what, help));
    }
    words.retain(|word| !word.text.is_empty() && (word.is_quoted || !is_empty_word(&word.text)));
    Ok(words)
}

fn input(cursor: &mut Cursor, ends: fn(Cursor) -> bool, help: &str) -> Result<String> {
    let start = cursor.next_at();
    let words = part(cursor, "what the move reads", ends, help)?;
    let span = start..cursor.at;
    cursor.expect(",", help)?;
    let is_plain =
        |text: &str| text.chars().count() == 1 || text.chars().all(char::is_alphanumeric);
    match &words[..] {
        [] => Ok(String::new()),
        [word] if word.is_quoted || is_plain(&word.text) => Ok(word.text.clone()),
        _ => {
            let typed = quoted(&clipped(&cursor.source.text[span.clone()], 40));
            let help =
                format!("give each symbol a move of its own, or write {typed} to read all this");
            Err(cursor.source.error(span, "a move reads one symbol or one word", &help))
        }
    }
}

fn eat_inner_arrow(cursor: &mut Cursor) -> bool {
    cursor.eat_arrow() || ["/", ";", ","].iter().any(|arrow| cursor.eat(arrow))
}

/// The moves that fill a cell.
pub(in crate::formats) fn cell_moves(cursor: &mut Cursor) -> Result<Vec<TypedMove>> {
    let ends = |mut rest: Cursor| rest.eat("|") || eat_inner_arrow(&mut rest);
    let mut moves = Vec::new();
    loop {
        let start = cursor.next_at();
        let read = input(cursor, ends, CELL_HELP)?;
        let pop = part(cursor, "what the move pops", ends, CELL_HELP)?;
        if !eat_inner_arrow(cursor) {
            return Err(cursor.expected("`->`", CELL_HELP));
        }
        let push = part(cursor, "what the move pushes", ends, CELL_HELP)?;
        moves.push(TypedMove { read, pop, push, span: start..cursor.at });
        if !cursor.eat("|") && (cursor.peek().is_none() || !is_on_new_line(cursor)) {
            return cursor.finish(CELL_HELP).map(|()| moves);
        }
    }
}

/// A string of stack symbols and its closing bracket. Of two such brackets, the first is a symbol.
fn last_argument(cursor: &mut Cursor, what: &str) -> Result<Vec<StackWord>> {
    let ends = |mut rest: Cursor| rest.eat(",") || rest.eat(")") && !rest.touches(')');
    let words = part(cursor, what, ends, EQUATION_HELP)?;
    cursor.expect(")", EQUATION_HELP)?;
    Ok(words)
}

pub(in crate::formats) fn equation(cursor: &mut Cursor) -> Result<StackEquation> {
    let start = cursor.next_at();
    if !eat_delta(cursor) {
        return Err(cursor.expected("a move", EQUATION_HELP));
    }
    cursor.take(1);
    let from = term(cursor, 1)?;
    cursor.expect(",", EQUATION_HELP)?;
    let ends = |mut rest: Cursor| rest.eat(",") || rest.eat(")") && eat_equals(&mut rest);
    let read = input(cursor, ends, EQUATION_HELP)?;
    let pop = last_argument(cursor, "what the move pops")?;
    if !eat_equals(cursor) && !cursor.eat("∋") {
        return Err(cursor.expected("`=`", EQUATION_HELP));
    }
    let mut moves = Vec::new();
    skip_markup(cursor);
    if ["∅", "Ø", "φ", "\\emptyset", "\\varnothing"].iter().any(|none| cursor.eat(none)) {
        return Ok(StackEquation { from, moves });
    }
    let is_set = cursor.eat("{") || cursor.eat("\\{");
    while !(is_set && (cursor.eat("}") || cursor.eat("\\}"))) {
        cursor.expect("(", EQUATION_HELP)?;
        let to = term(cursor, 1)?;
        cursor.expect(",", EQUATION_HELP)?;
        let push = last_argument(cursor, "what the move pushes")?;
        let span = start..cursor.at;
        moves.push((to, TypedMove { read: read.clone(), pop: pop.clone(), push, span }));
        if !is_set {
            break;
        }
        cursor.eat(",");
    }
    Ok(StackEquation { from, moves })
}

/// Reads `accept by empty stack` as true and `accept by final state` as false, if one comes next.
pub(in crate::formats) fn way_of_accepting(cursor: &mut Cursor) -> Result<Option<bool>> {
    let mut ahead = *cursor;
    if !["accept", "accepts", "acceptance"].iter().any(|word| ahead.eat_keyword(word))
        || !ahead.eat_keyword("by")
    {
        return Ok(None);
    }
    let by_empty_stack = ahead.eat_keyword("empty") && ahead.eat_keyword("stack");
    if !(by_empty_stack || ahead.eat_keyword("final") && ahead.eat_keyword("state")) {
        let help = "write `accept by empty stack` or `accept by final state`";
        return Err(ahead.expected("a way to accept", help));
    }
    *cursor = ahead;
    Ok(Some(by_empty_stack))
}

/// Reads `bottom Z`, if that comes next.
pub(in crate::formats) fn bottom(cursor: &mut Cursor) -> Result<Option<StackWord>> {
    if !cursor.eat_keyword("bottom") {
        return Ok(None);
    }
    let mut ahead = *cursor;
    if (ahead.eat(":") || ahead.eat("=")) && ahead.peek().is_some() {
        *cursor = ahead;
    }
    let help = "write `bottom Z`; without this line the stack starts empty";
    let start = cursor.next_at();
    let words = part(cursor, "a stack symbol", |mut rest| rest.eat(","), help)?;
    match <[StackWord; 1]>::try_from(words) {
        Ok([symbol]) => Ok(Some(symbol)),
        Err(_) => Err(cursor.error_from(start, "the stack starts with one symbol", help)),
    }
}

impl TypedMove {
    /// What it counts towards the limit on a machine's letters.
    pub fn size(&self) -> usize {
        let words = self.pop.iter().chain(&self.push);
        1 + self.read.len() + words.map(|word| word.text.len()).sum::<usize>()
    }
}
