//! Reads the items of a `mealy` or a `moore` file.

use rustc_hash::FxHashSet;

use crate::algebra::words::quoted;
use crate::signs::Sign;
use crate::text::{Cursor, is_name_char};
use crate::transducer::TransducerParts;
use crate::{Result, Transducer, limits};

const MEALY_HELP: &str = "the lines of a Mealy machine are `start p` and `p -> q: INPUT / OUTPUT`";
const MOORE_HELP: &str =
    "the lines of a Moore machine are `start p`, `p: OUTPUT` and `p -> q: INPUT`";

struct TransducerFile {
    parts: TransducerParts,
    is_moore: bool,
    with_output: FxHashSet<usize>,
    letters: usize,
}

pub(super) fn read<'a>(
    name: &str,
    is_moore: bool,
    mut items: impl Iterator<Item = Cursor<'a>>,
) -> Result<Transducer> {
    let parts = TransducerParts::new(name, is_moore);
    let mut file =
        TransducerFile { parts, is_moore, with_output: FxHashSet::default(), letters: 0 };
    items.try_for_each(|item| file.item(item))?;
    Ok(file.parts.build())
}

impl TransducerFile {
    fn help(&self) -> &'static str {
        if self.is_moore { MOORE_HELP } else { MEALY_HELP }
    }

    fn item(&mut self, mut item: Cursor) -> Result<()> {
        let (whole, start) = (item, item.next_at());
        if let Some((from, targets)) = item.cell_targets()? {
            return self.cell(&from, &targets, item);
        }
        if item.eat_keyword("final") || item.eat_keyword("accept") {
            if item.states()?.is_empty() {
                return Ok(());
            }
            let message = "a Mealy or Moore machine has no final states";
            return Err(item.error_from(start, message, "a run ends where its input does"));
        }
        if super::state_list(&mut item, &mut self.parts.states)? {
            return Ok(());
        }
        let name = item.state()?;
        if !item.eat(":") {
            return Err(whole.expected("a cell or a setting", self.help()));
        }
        if !self.is_moore {
            let help =
                format!("{MEALY_HELP}; a file whose states have outputs begins `moore NAME`");
            return Err(item.error_from(start, "a Mealy machine's states have no outputs", &help));
        }
        let (state, output) = (self.parts.states.intern(&name), word(&mut item, "an output")?);
        if !self.with_output.insert(state) {
            return Err(item.error_from(
                start,
                format!("{name} has an output already"),
                "keep one",
            ));
        }
        item.source.check_state_output(&output, start..item.at)?;
        self.parts.set_output(state, &output);
        item.finish("a state has one output; with spaces or commas in it, it needs double quotes")
    }

    fn cell(&mut self, from: &str, targets: &[String], mut item: Cursor) -> Result<()> {
        let from = self.parts.states.intern(from);
        let targets: Vec<_> = targets.iter().map(|to| self.parts.states.intern(to)).collect();
        loop {
            let start = item.next_at();
            let reads = inputs(&mut item)?;
            let write = self.output(&mut item)?;
            for read in &reads {
                self.letters += (1 + read.len() + write.len()).saturating_mul(targets.len());
                if self.letters > limits::WRITTEN_LETTERS {
                    return Err(item.source.too_many_letters(start..item.at));
                }
                targets.iter().for_each(|&to| self.parts.add_move(from, read, &write, to));
            }
            if !eat_separator(&mut item) {
                return item
                    .finish("put `|` between moves; a word with spaces needs double quotes");
            }
        }
    }

    fn output(&self, item: &mut Cursor) -> Result<String> {
        let start = item.next_at();
        match (item.eat("/"), self.is_moore) {
            (true, false) => word(item, "an output"),
            (false, true) => Ok(String::new()),
            (false, false) => Err(item.expected("`/` and an output", MEALY_HELP)),
            (true, true) => {
                let help = format!("{MOORE_HELP}; with outputs on its arcs it is `mealy NAME`");
                Err(item.error_from(start, "a Moore machine's arcs have no outputs", &help))
            }
        }
    }
}

fn eat_separator(item: &mut Cursor) -> bool {
    item.eat("|") || item.eat(",")
}

/// Words and classes that share an output.
fn inputs(item: &mut Cursor) -> Result<Vec<String>> {
    let (start, mut reads) = (item.next_at(), Vec::new());
    loop {
        if item.peek() == Some('[') {
            let class = item.class()?;
            reads.extend(class.chars().take(limits::MOVES_OF_A_LIST + 1).map(String::from));
        } else {
            reads.push(word(item, "an input")?);
        }
        if reads.len() > limits::MOVES_OF_A_LIST {
            let message = format!("these pass the limit of {} inputs", limits::MOVES_OF_A_LIST);
            return Err(item.error_from(start, message, "each is a move; name only those in use"));
        }
        if !eat_separator(item) {
            return Ok(reads);
        }
    }
}

fn word(item: &mut Cursor, what: &str) -> Result<String> {
    if let Some(text) = item.string()? {
        return Ok(text);
    }
    let rest = item.rest();
    let end = rest.find(|c: char| c.is_whitespace() || "/|,\"[".contains(c));
    match item.take(end.unwrap_or(rest.len())) {
        "" => Err(item.expected(what, "write a word, ε for none, or any text in double quotes")),
        text if Sign::spelt(text) == Some(Sign::EmptyWord) => Ok(String::new()),
        text => Ok(text.into()),
    }
}

/// As [`word`] reads it.
pub(super) fn spell_word(word: &str) -> String {
    match word {
        "" => "ε".into(),
        _ if word.chars().all(is_name_char) && Sign::spelt(word).is_none() => word.into(),
        _ => quoted(word),
    }
}
