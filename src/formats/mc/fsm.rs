//! Reads the items of an `fsm` file.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::{CharSet, Semiring, Words};
use crate::error::{clipped, nearest};
use crate::formats::context::Context;
use crate::signs::looks_empty;
use crate::text::{Cursor, Source};
use crate::{Fsm, Result, limits};

const CELL_HELP: &str =
    r#"alternatives are separated by `|`, and a longer word is quoted: a | "bc" | [0-9] | nil"#;

/// What a cell or a `let` stands for.
#[derive(Clone, Default)]
struct CellValue<'a> {
    words: Words,
    machines: Vec<(&'a str, Rc<Fsm>)>,
}

struct CellParser<'a, 'c> {
    lets: FxHashMap<&'a str, CellValue<'a>>,
    folder: Option<&'c Path>,
    context: &'c mut Context,
    /// Letters that the cells may still have.
    room: usize,
    /// Whether a class is negated, which mentions every symbol.
    negates: bool,
}

pub(super) fn read<'a>(
    name: &str,
    items: impl Iterator<Item = Cursor<'a>>,
    folder: Option<&Path>,
    context: &mut Context,
) -> Result<Fsm> {
    let mut parser = CellParser {
        lets: FxHashMap::default(),
        folder,
        context,
        room: limits::WRITTEN_LETTERS,
        negates: false,
    };
    let mut builder = Fsm::builder(name);
    let (mut alphabet, mut cells, mut substitutions) = (None, Vec::new(), Vec::new());
    for mut item in items {
        if let Some((from, to)) = item.cell_ends()? {
            let start = item.next_at();
            let value = parser.cell(&mut item)?;
            let ends = (builder.intern(&from), builder.intern(&to));
            builder.cells.push((ends.0, ends.1, value.words));
            substitutions
                .extend(value.machines.into_iter().map(|inner| (cells.len(), ends, inner)));
            cells.push((item.source, start..item.at));
        } else if item.eat_keyword("let") {
            parser.definition(item)?;
        } else if item.eat_keyword("alphabet") {
            _ = item.touches(':') && item.eat(":");
            let more = letters(&parser.cell(&mut item)?);
            alphabet = Some(more.union(&alphabet.unwrap_or_default()));
        } else if !super::state_list(&mut item, &mut builder)? {
            item.state()?;
            let help = "a line is a cell, `FROM -> TO: CELL`, or begins with let, start, final or alphabet";
            return Err(item.expected("`->`", help));
        }
    }
    if let Some(alphabet) = &alphabet {
        let outside = alphabet.complement();
        for (cell, place) in builder.cells.iter().zip(&cells) {
            check_alphabet(cell.2.patterns().flatten(), &outside, place)?;
        }
        for (cell, _, (_, inner)) in &substitutions {
            check_alphabet([inner.alphabet()].iter(), &outside, &cells[*cell])?;
        }
    }
    for (cell, ends, (name, inner)) in substitutions {
        let before = builder.size();
        let (source, span) = &cells[cell];
        parser.spend(inner.nfa.len(), *source, span.clone())?;
        builder.add_machine(ends, name, inner.machine());
        parser.spend(
            (builder.size() - before).saturating_sub(inner.nfa.len()),
            *source,
            span.clone(),
        )?;
    }
    let mentioned = if parser.negates { CharSet::all() } else { CharSet::default() };
    Fsm::with_declared_alphabet(builder.finish(), &alphabet.unwrap_or(mentioned))
}

fn letters(value: &CellValue) -> CharSet {
    let imported = value.machines.iter().map(|(_, inner)| inner.alphabet()).collect_vec();
    CharSet::union_of(value.words.patterns().flatten().chain(&imported))
}

fn check_alphabet<'a>(
    mut classes: impl Iterator<Item = &'a CharSet>,
    outside: &CharSet,
    (source, span): &(Source, Range<usize>),
) -> Result<()> {
    let stray = |class: &CharSet| match class.single() {
        Some(c) => outside.contains(c).then_some(c),
        None => class.intersection(outside).first(),
    };
    let Some(c) = classes.find_map(stray) else { return Ok(()) };
    let message = format!("the symbol {c:?} is not in the alphabet");
    Err(source.error(span.clone(), message, "add it to the `alphabet` line"))
}

impl<'a> CellParser<'a, '_> {
    /// Names and imports let a short file stand for a vast machine, so their copies are counted.
    fn spend(&mut self, copies: usize, source: Source, span: Range<usize>) -> Result<()> {
        self.context.imports.substituted += copies;
        if self.context.imports.substituted <= limits::SUBSTITUTED {
            return Ok(());
        }
        let message = format!(
            "names and imports copy more than the limit of {} states and cells",
            limits::SUBSTITUTED
        );
        Err(source.error(span, message, "minimize the imported machines, or use them less often"))
    }

    fn definition(&mut self, mut item: Cursor<'a>) -> Result<()> {
        let help = "a definition is written `let digit = [0-9]`";
        let (start, name) = (item.next_at(), item.peek_word());
        if name.chars().count() < 2 || name.eq_ignore_ascii_case("nil") {
            return Err(item.expected("a name of two characters or more, other than nil", help));
        }
        item.word();
        if let Some((first, _)) = self.lets.get_key_value(name) {
            let line = item.source.text[..item.source.span(first).start].lines().count();
            let message = format!("`{name}` is already defined on line {line}");
            return Err(item.error_from(start, message, "give one of them another name"));
        }
        item.expect("=", help)?;
        let value = if item.eat_keyword("import") {
            let start = item.next_at();
            let help = r#"an import is written `let number = import "decimal.mc"`"#;
            let path = item.string()?.ok_or_else(|| item.expected("a quoted path", help))?;
            item.finish(help)?;
            let inner = self.context.import(&path, self.folder, (item.source, start..item.at))?;
            self.negates |= inner.alphabet() == CharSet::all();
            CellValue { words: Words::zero(), machines: vec![(name, inner)] }
        } else {
            self.cell(&mut item)?
        };
        self.lets.insert(name, value);
        Ok(())
    }

    fn cell(&mut self, item: &mut Cursor<'a>) -> Result<CellValue<'a>> {
        let (mut words, mut machines) = (Vec::new(), Vec::new());
        loop {
            let name = item.peek_word();
            if name.chars().count() > 1 && !name.eq_ignore_ascii_case("nil") {
                let value = self.named(item)?;
                self.spend_letters(1, item)?;
                words.push(value.words);
                machines.extend(value.machines);
            } else {
                words.push(self.literal(item)?);
            }
            if item.peek().is_none() {
                let words = words.into_iter().tree_reduce(|a, b| a + b).unwrap_or_default();
                let machines = machines.into_iter().unique_by(|(name, _)| *name).collect();
                return Ok(CellValue { words, machines });
            }
            if !["|", ",", "∪"].iter().any(|separator| item.eat(separator)) {
                return Err(item.expected("`|` or the end of the line", CELL_HELP));
            }
        }
    }

    fn named(&mut self, item: &mut Cursor<'a>) -> Result<CellValue<'a>> {
        let name = item.word();
        let Some(value) = self.lets.get(name).cloned() else {
            let shown = clipped(name, 40);
            let quote = format!("write \"{shown}\" in quotes for the word itself");
            let help = match nearest(name, self.lets.keys().copied()) {
                Some(known) => format!("did you mean `{known}`? Or {quote}"),
                None => format!("{quote}, or define it above with `let {shown} = …`"),
            };
            return Err(item.source.error(
                item.source.span(name),
                format!("unknown name `{shown}`"),
                &help,
            ));
        };
        let size =
            value.words.patterns().filter(|word| word.len() > 1).map(<[_]>::len).sum::<usize>();
        self.spend(size + value.machines.len(), item.source, item.source.span(name))?;
        Ok(value)
    }

    fn spend_letters(&mut self, letters: usize, item: &Cursor) -> Result<()> {
        let left = self.room.checked_sub(letters);
        self.room = left.ok_or_else(|| item.source.too_many_letters(item.at..item.at))?;
        Ok(())
    }

    fn literal(&mut self, item: &mut Cursor) -> Result<Words> {
        self.spend_letters(1, item)?;
        if let Some(word) = item.string()? {
            self.spend_letters(word.chars().count().saturating_sub(1), item)?;
            return Ok(word.as_str().into());
        }
        if item.eat_keyword("nil") {
            return Ok(Words::nil());
        }
        match item.peek() {
            None | Some('|' | ',' | '∪') => {
                let help = r#"write nil for the empty word, and quote a separator as a word: ",""#;
                Err(item.expected("a word", help))
            }
            Some('[') => {
                let mut classes = vec![self.class(item)?];
                while item.touches('[') {
                    self.spend_letters(1, item)?;
                    classes.push(self.class(item)?);
                }
                Ok(classes.into_iter().tree_reduce(|a, b| a * b).unwrap_or_default())
            }
            Some(c) => Ok(self.letter(c, item)),
        }
    }

    fn class(&mut self, item: &mut Cursor) -> Result<Words> {
        self.negates |= item.rest().starts_with("[^");
        Ok(item.class()?.into())
    }

    fn letter(&mut self, c: char, item: &mut Cursor) -> Words {
        let typed = item.take(c.len_utf8());
        let span = item.source.span(typed);
        match c {
            'ε' | 'λ' => return Words::nil(),
            '∅' => return Words::zero(),
            _ if looks_empty(c) => self.context.warn(|| {
                let advice = format!(
                    "the empty word is `ε` or `nil`, and no word is `∅`; write \"{c}\" for the letter"
                );
                item.source.mark(span, format!("`{c}` is an ordinary letter here")).advise(advice)
            }),
            _ => {}
        }
        c.into()
    }
}
