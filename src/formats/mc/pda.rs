//! Reads the items of a `pda` file.

use crate::algebra::Regex;
use crate::formats::context::Context;
use crate::formats::tuple;
use crate::formats::tuple::pushdown::{self, StackAlphabet, StackWord, TypedMove};
use crate::machine::Builder;
use crate::pda::StackMove;
use crate::text::{Cursor, Source};
use crate::{Machine, Pda, Result, limits};

const HELP: &str = "the lines of a pushdown automaton are `start p`, `final q`, `bottom Z`, \
                    `accept by empty stack`, `stack NAMES` and `p -> q: a, X -> YX`";

struct PdaFile {
    builder: Builder<Regex<StackMove>>,
    moves: Vec<(usize, usize, TypedMove)>,
    letters: usize,
    alphabet: StackAlphabet,
    bottom: Option<String>,
    by_empty_stack: Option<bool>,
}

pub(super) fn read<'a>(
    name: &str,
    source: Source<'a>,
    items: impl Iterator<Item = Cursor<'a>>,
    context: &mut Context,
) -> Result<Pda> {
    let mut file = PdaFile {
        builder: Machine::builder(name),
        moves: Vec::new(),
        letters: 0,
        alphabet: StackAlphabet::default(),
        bottom: None,
        by_empty_stack: None,
    };
    items.into_iter().try_for_each(|item| file.item(item))?;
    let PdaFile { mut builder, moves, mut alphabet, bottom, by_empty_stack, .. } = file;
    bottom.iter().for_each(|bottom| alphabet.declare(bottom.clone()));
    alphabet.infer(moves.iter().map(|(.., step)| step));
    for (from, to, step) in &moves {
        builder.cells.push((*from, *to, Regex::atom(alphabet.resolve(step, source, context))));
    }
    let by_empty_stack = by_empty_stack == Some(true);
    if by_empty_stack {
        builder.add_finals([]);
    }
    let pda = Pda::new(builder.build(), bottom.map(Into::into));
    Ok(if by_empty_stack { pda.with_empty_stack() } else { pda })
}

impl PdaFile {
    fn item(&mut self, mut item: Cursor) -> Result<()> {
        let (whole, start) = (item, item.next_at());
        let given_twice = |item: Cursor| item.error_from(start, "this is given twice", "keep one");
        if tuple::begins_transition(item) {
            while item.peek().is_some() {
                let equation = pushdown::equation(&mut item)?;
                for (to, step) in equation.moves {
                    let [from, to] = [&equation.from, &to].map(|term| term.state(str::to_owned));
                    self.add(&from, &to, step, item.source)?;
                }
                tuple::skip_punctuation(&mut item);
            }
        } else if let Some((from, targets)) = item.cell_targets()? {
            for step in pushdown::cell_moves(&mut item)? {
                targets.iter().try_for_each(|to| self.add(&from, to, step.clone(), item.source))?;
            }
        } else if let Some(by_empty_stack) = pushdown::way_of_accepting(&mut item)? {
            if self.by_empty_stack.replace(by_empty_stack).is_some() {
                return Err(given_twice(item));
            }
            item.finish(HELP)?;
        } else if let Some(bottom) = pushdown::bottom(&mut item)? {
            if self.bottom.replace(bottom.name()).is_some() {
                return Err(given_twice(item));
            }
            item.finish("the stack starts with one symbol")?;
        } else if item.eat_keyword("stack") {
            item.eat(":");
            while item.peek().is_some() {
                let names = pushdown::words(&mut item, |mut rest| rest.eat(","))?;
                names.iter().map(StackWord::name).for_each(|name| self.alphabet.declare(name));
                item.eat(",");
            }
        } else if !super::state_list(&mut item, &mut self.builder)? {
            return Err(whole.expected("a cell or a setting", HELP));
        }
        Ok(())
    }

    fn add(&mut self, from: &str, to: &str, step: TypedMove, source: Source) -> Result<()> {
        self.letters += step.size();
        if self.letters > limits::WRITTEN_LETTERS {
            return Err(source.too_many_letters(step.span));
        }
        self.moves.push((self.builder.intern(from), self.builder.intern(to), step));
        Ok(())
    }
}
