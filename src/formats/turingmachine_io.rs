//! The YAML of turingmachine.io.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::context::Context;
use super::halting;
use super::yaml::{self, Node, YamlValue};
use crate::text::Source;
use crate::turing::{Move, Write};
use crate::{Result, Turing, limits};

const KEYS: [&str; 3] = ["table", "start state", "source code"];
const HELP: &str = "an instruction is L, R, a synonym, or {write: x, R: next}";

pub(super) fn recognises(text: &str) -> bool {
    let key = |line: &str| {
        line.split_once(':').map(|(key, _)| key.trim().to_lowercase().replace('\u{a0}', " "))
    };
    text.lines().filter_map(key).any(|key| KEYS.contains(&key.as_str()))
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<Turing> {
    source.at_most(limits::TURING_BYTES, "a Turing machine")?;
    let text = yaml::tidied(source.text);
    let source = Source { text: &text, ..source };
    let root = yaml::parse(source)?;
    let name = root.get("name").and_then(Node::text).unwrap_or("machine");
    match root.get("source code").and_then(|code| Some((code.line, code.text()?))) {
        Some((line, code)) => {
            // Empty lines in front keep the line numbers those of the file.
            let padded = "\n".repeat(line) + &yaml::tidied(code);
            let source = Source { text: &padded, ..source };
            machine(source, &*yaml::parse(source)?, name, context)
        }
        None => machine(source, &root, name, context),
    }
}

/// Warns of the settings that turingmachine.io would not take as we do.
fn doubt_settings(source: Source, root: &Node, context: &mut Context) {
    let mut seen = FxHashSet::default();
    for (key, value) in root.entries().into_iter().flatten() {
        let name = key.text().unwrap_or_default().to_lowercase();
        if let YamlValue::Text(text, true) = &value.value
            && name == "input"
            && text.len() > 1
            && text.starts_with('0')
            && text.bytes().all(|digit| matches!(digit, b'0'..=b'7'))
        {
            let message = "we take this input as written, but turingmachine.io as an octal number";
            context.warn(|| value.mark(source, message, "put it in quotes"));
        }
        if !seen.insert(name) {
            context.warn(|| {
                key.mark(source, "this key is given twice, and the first counts", "keep one")
            });
        }
    }
}

fn machine(source: Source, root: &Node, name: &str, context: &mut Context) -> Result<Turing> {
    doubt_settings(source, root, context);
    let required = |key| {
        let missing = || {
            root.error(
                source,
                format!("`{key}` is missing"),
                "a turingmachine.io file has `blank`, `start state` and `table`",
            )
        };
        root.get(key).ok_or_else(missing)
    };
    let (table, synonyms) = (
        by_name(source, required("table")?)?,
        root.get("synonyms").map(|node| by_name(source, node)).transpose()?,
    );
    let reader = TableReader { source, table, synonyms: synonyms.unwrap_or_default() };
    let mut builder = Turing::builder(name)
        .blank(symbol(source, required("blank")?)?)
        .start(reader.state(required("start state")?)?);
    builder.setup.input =
        root.get("input").filter(|input| !input.is_null()).and_then(Node::text).map(String::from);
    reader.table.keys().for_each(|state| _ = builder.cells.intern(state));
    let mut halting = Vec::new();
    for (&state, instructions) in &reader.table {
        let rules = reader.rules(state, instructions, context)?;
        if rules.is_empty() {
            halting.push(state);
        }
        for (symbol, (write, motion, next)) in rules {
            builder = builder.quintuple(state, symbol, next.unwrap_or(state), write, motion);
        }
        if builder.cells.size() > limits::SUBSTITUTED {
            return Err(instructions.error(
                source,
                format!("the table passes the limit of {} rules", limits::SUBSTITUTED),
                "use the mc format",
            ));
        }
    }
    builder.finals(halting::accepting(&halting, source.name, context)).build()
}

fn by_name<'a>(source: Source, map: &'a Node) -> Result<IndexMap<&'a str, &'a Node>> {
    let mut named = IndexMap::new();
    for (key, value) in map.entries().ok_or_else(|| {
        map.error(source, "expected names, each with a colon", "indent them under this key")
    })? {
        if key.text().is_none_or(|name| named.insert(name, value).is_some()) {
            return Err(key.error(
                source,
                "this is not a new name",
                "each state and each synonym is given once",
            ));
        }
    }
    Ok(named)
}

fn symbol(source: Source, node: &Node) -> Result<char> {
    node.text()
        .and_then(|text| text.parse().ok())
        .ok_or_else(|| node.error(source, "a symbol is one character", "a space is written ' '"))
}

/// `a`, `[a,b]` or `'a,b'`, in which two commas in a row are the symbol `,`.
fn symbols(source: Source, key: &Node) -> Result<Vec<char>> {
    match &key.value {
        YamlValue::List(items) => items.iter().map(|item| symbol(source, item)).collect(),
        YamlValue::Text(text, _)
            if text.chars().count() % 2 == 1
                && text.chars().skip(1).step_by(2).all(|c| c == ',') =>
        {
            Ok(text.chars().step_by(2).collect_vec())
        }
        _ => Ok(vec![symbol(source, key)?]),
    }
}

/// What to write, the move, and the next state if it is another.
type Instruction<'a> = (Write, Move, Option<&'a str>);

struct TableReader<'a> {
    source: Source<'a>,
    table: IndexMap<&'a str, &'a Node>,
    synonyms: IndexMap<&'a str, &'a Node>,
}

impl<'a> TableReader<'a> {
    fn state(&self, node: &'a Node) -> Result<&'a str> {
        let help = "every state stands in `table`, with nothing after it if it halts";
        node.text()
            .filter(|name| self.table.contains_key(name))
            .ok_or_else(|| node.error(self.source, "this state is not in the table", help))
    }

    /// One state's instruction for each symbol. Of two the later wins, but JavaScript puts the keys
    /// that are numbers before all others, so on turingmachine.io a list overrides a lone digit.
    fn rules(
        &self,
        state: &str,
        node: &'a Node,
        context: &mut Context,
    ) -> Result<IndexMap<char, Instruction<'a>>> {
        let source = self.source;
        let entries = node
            .entries()
            .ok_or_else(|| node.error(source, "expected symbols with their instructions", HELP))?;
        let (mut rules, mut keys) = (IndexMap::new(), FxHashSet::default());
        for (key, instruction) in entries {
            let (instruction, symbols) =
                (self.instruction(instruction, true)?, symbols(source, key)?);
            if !keys.insert(symbols.clone()) {
                let symbols = symbols.iter().map(|symbol| format!("{symbol:?}")).join(", ");
                let message = format!("the state {state} has two instructions for {symbols}");
                return Err(key.error(source, message, "keep one"));
            }
            match symbols[..] {
                [digit @ '0'..='9'] if rules.contains_key(&digit) => context.warn(|| {
                    let message = "this instruction is never taken: on turingmachine.io, a list overrides a lone digit";
                    key.mark(source, message, &format!("take {digit} out of the list"))
                }),
                _ => rules.extend(symbols.into_iter().map(|symbol| (symbol, instruction))),
            }
        }
        Ok(rules)
    }

    fn instruction(&self, node: &'a Node, may_be_synonym: bool) -> Result<Instruction<'a>> {
        let motion =
            |node: &Node| node.text().and_then(Move::named).filter(|&motion| motion != Move::Stay);
        let refuse = |node: &Node| node.error(self.source, "this is not an instruction", HELP);
        let synonym = node
            .text()
            .filter(|&name| may_be_synonym && name != "L" && name != "R")
            .and_then(|name| self.synonyms.get(name));
        match (synonym, motion(node)) {
            (Some(meaning), _) => return self.instruction(meaning, false),
            (None, Some(motion)) => return Ok((Write::Same, motion, None)),
            (None, None) => {}
        }
        let (mut write, mut moves) = (Write::Same, Vec::new());
        for (key, value) in node.entries().ok_or_else(|| refuse(node))? {
            match motion(key) {
                Some(motion) => {
                    moves.push((motion, (!value.is_null()).then(|| self.state(value)).transpose()?))
                }
                None if key.text().is_some_and(|key| key.eq_ignore_ascii_case("write")) => {
                    write = symbol(self.source, value)?.into()
                }
                None => return Err(refuse(key)),
            }
        }
        moves
            .into_iter()
            .exactly_one()
            .map(|(motion, next)| (write, motion, next))
            .map_err(|_| refuse(node))
    }
}
