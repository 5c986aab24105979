//! Reads the items of an `fsm` file.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::legend::LegendLines;
use crate::algebra::{CharSet, Semiring, Words};
use crate::error::{clipped, nearest};
use crate::formats::context::Context;
use crate::formats::{determinism, tuple};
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
    /// Where it has a bare Σ, whose meaning waits for the `alphabet` line.
    sigma: Option<Range<usize>>,
}

/// One value, on the way from a state to each of some others.
struct Moves<'a> {
    from: String,
    targets: Vec<String>,
    value: CellValue<'a>,
    span: Range<usize>,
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
    is_dfa: bool,
    source: Source<'a>,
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
    let (mut sigmas, mut legend) = (Vec::new(), LegendLines::default());
    for mut item in items {
        if let Some(moves) = parser.moves(&mut item)? {
            for Moves { from, targets, value, span } in moves {
                let from = builder.intern(&from);
                for (to, value) in targets.iter().zip(std::iter::repeat_n(value, targets.len())) {
                    let ends = (from, builder.intern(to));
                    builder.cells.push((ends.0, ends.1, value.words));
                    sigmas.extend(value.sigma.map(|sigma| (cells.len(), sigma)));
                    substitutions
                        .extend(value.machines.into_iter().map(|inner| (cells.len(), ends, inner)));
                    cells.push((source, span.clone()));
                }
            }
        } else if item.eat_keyword("let") {
            parser.definition(item)?;
        } else if item.eat_keyword("alphabet") {
            _ = item.touches(':') && item.eat(":");
            let mut ahead = item;
            if ahead.eat("=") && ahead.peek() == Some('{') {
                item = ahead;
            }
            let more = letters(&parser.cell(&mut item)?);
            alphabet = Some(more.union(&alphabet.unwrap_or_default()));
        } else if !legend.read(&mut item)? && !super::state_list(&mut item, &mut builder)? {
            item.state()?;
            let help = "a line is a cell, `FROM -> TO: CELL`, or begins with let, start, final or alphabet";
            return Err(item.expected("`->`", help));
        }
    }
    for (cell, span) in sigmas {
        let meaning = match &alphabet {
            Some(alphabet) if !alphabet.contains('Σ') => alphabet.clone(),
            Some(_) => 'Σ'.into(),
            None => {
                let advice = "for any symbol, add an `alphabet` line; for the letter, write \"Σ\"";
                let message = "`Σ` is an ordinary letter here";
                parser.context.warn(|| source.mark(span.clone(), message).advise(advice));
                'Σ'.into()
            }
        };
        parser.spend(meaning.ranges().len() - usize::from(!meaning.is_empty()), source, span)?;
        builder.cells[cell].2 = builder.cells[cell].2.plus(&meaning.into());
    }
    if let Some((cell, _, (name, _))) = substitutions.first().filter(|_| is_dfa) {
        let message =
            format!("this is not a DFA: `{name}` is joined in by moves on the empty word");
        return Err(source.error(cells[*cell].1.clone(), message, determinism::HELP));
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
    let machine = match is_dfa {
        true => determinism::finish(builder, source, |cell| cells[cell].1.clone())?,
        false => {
            builder.cells = joined(std::mem::take(&mut builder.cells));
            builder.finish()
        }
    };
    legend.apply(Fsm::with_declared_alphabet(machine, &alphabet.unwrap_or(mentioned))?, source)
}

/// Sums each run of lines about one cell, such as a list of words, without copying them.
fn joined(cells: Vec<(usize, usize, Words)>) -> Vec<(usize, usize, Words)> {
    if !cells.array_windows().any(|[a, b]| (a.0, a.1) == (b.0, b.1)) {
        return cells;
    }
    let runs = cells.into_iter().chunk_by(|cell| (cell.0, cell.1));
    let sums = runs
        .into_iter()
        .map(|((from, to), run)| (from, to, Words::union_of(run.map(|cell| cell.2))));
    sums.collect()
}

fn letters(value: &CellValue) -> CharSet {
    let imported = value.machines.iter().map(|(_, inner)| inner.alphabet()).collect_vec();
    let sigma = value.sigma.as_ref().map(|_| CharSet::from('Σ'));
    CharSet::union_of(value.words.patterns().flatten().chain(&imported).chain(&sigma))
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
            CellValue { words: Words::zero(), machines: vec![(name, inner)], sigma: None }
        } else {
            self.cell(&mut item)?
        };
        self.lets.insert(name, value);
        Ok(())
    }

    /// What the item adds to δ, if it is a cell or equations.
    fn moves(&mut self, item: &mut Cursor<'a>) -> Result<Option<Vec<Moves<'a>>>> {
        let (source, mut all) = (item.source, Vec::new());
        if tuple::begins_transition(*item) {
            for transition in tuple::transitions(*item)? {
                let (from, input) = transition.state_and_input(source)?;
                let mut typed = Cursor::new(source, input.span.clone());
                let value = if self.lets.contains_key(typed.rest()) {
                    self.named(&mut typed)?
                } else if input.is_sigma() {
                    CellValue { sigma: Some(input.span.clone()), ..CellValue::default() }
                } else {
                    self.negates |= typed.rest().starts_with("[^");
                    self.spend_letters(input.span.len(), item)?;
                    CellValue { words: input.words(source)?, ..CellValue::default() }
                };
                let targets =
                    transition.results().iter().map(|to| to.state(str::to_owned)).collect();
                all.push(Moves {
                    from: from.state(str::to_owned),
                    targets,
                    value,
                    span: transition.span.clone(),
                });
            }
        } else if let Some((from, targets)) = item.cell_targets()? {
            let start = item.next_at();
            all.push(Moves { from, targets, value: self.cell(item)?, span: start..item.at });
        } else {
            return Ok(None);
        }
        for Moves { targets, value, .. } in all.iter().filter(|moves| moves.targets.len() > 1) {
            let size = 1 + value.words.patterns().flatten().count() + value.machines.len();
            self.spend_letters(size.saturating_mul(targets.len() - 1), item)?;
        }
        Ok(Some(all))
    }

    fn cell(&mut self, item: &mut Cursor<'a>) -> Result<CellValue<'a>> {
        let (mut words, mut machines, mut sigma) = (Vec::new(), Vec::new(), None);
        // A brace that stands alone among the alternatives is a letter.
        let mut ahead = *item;
        let is_set = ahead.eat("{") && !matches!(ahead.peek(), None | Some('|' | ',' | '∪'));
        if is_set {
            *item = ahead;
            if ahead.eat("}") && ahead.peek().is_none() {
                *item = ahead;
                return Ok(CellValue::default());
            }
        }
        loop {
            let name = item.peek_word();
            if name.chars().count() > 1 && !name.eq_ignore_ascii_case("nil") {
                let value = self.named(item)?;
                self.spend_letters(1, item)?;
                words.push(value.words);
                machines.extend(value.machines);
                sigma = sigma.or(value.sigma);
            } else if name == "Σ" {
                sigma = Some(item.source.span(name));
                item.word();
            } else {
                words.push(self.literal(item)?);
            }
            if is_set && matches!(item.peek(), None | Some('}')) {
                item.expect("}", "close the set; a brace as a letter is written \"{\"")?;
                item.finish("the words go in one pair of braces")?;
            }
            if item.peek().is_none() {
                let words = Words::union_of(words);
                let machines = machines.into_iter().unique_by(|(name, _)| *name).collect();
                return Ok(CellValue { words, machines, sigma });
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
