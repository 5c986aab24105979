//! JFLAP 8's Turing machines. One accepts where it has no move left in a final state, and a
//! building block hands back to the machine round it when it accepts.

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::States;
use super::library::{self, LibraryBlock};
use super::placement::Drawing;
use super::turing::{BLANK, motion, tape_count, too_large};
use super::xml::{self, Xml};
use crate::algebra::{CharSet, Regex};
use crate::error::clipped;
use crate::formats::context::Context;
use crate::signs::looks_empty;
use crate::turing::{Move, Read, Rule, TuringBuilder, Write};
use crate::{Result, Turing, limits};

const HELP: &str = "save the file again from JFLAP";

/// The place of a building block in the machine round it.
#[derive(Clone, Copy)]
struct Nesting<'a> {
    prefix: &'a str,
    depth: usize,
    /// The state that follows the block. The outermost machine has none.
    exit: Option<usize>,
}

struct Assembler<'a> {
    xml: Xml<'a>,
    builder: TuringBuilder,
    /// That of the outermost machine.
    alphabet: FxHashSet<String>,
    /// The characters that stand for longer symbols.
    stand_ins: FxHashMap<String, char>,
    unused: Box<dyn Iterator<Item = char>>,
    /// The bytes that the states' names may still take.
    room: usize,
    /// The state for each state or block of the outermost machine.
    outermost: Vec<Option<usize>>,
    context: &'a mut Context,
}

fn part<'a, 'x>(body: Node<'a, 'x>, kind: &str) -> Option<Node<'a, 'x>> {
    body.children().find(|node| node.attribute("type") == Some(kind))
}

fn members<'a, 'x>(body: Node<'a, 'x>, kind: &str) -> impl Iterator<Item = Node<'a, 'x>> {
    part(body, kind).into_iter().flat_map(|part| part.children()).filter(Node::is_element)
}

fn tape_alphabet(body: Node) -> FxHashSet<String> {
    members(body, "tape_alph").map(xml::text).collect()
}

fn has_blocks(body: Node) -> bool {
    body.attribute("type") == Some("block_tm")
}

fn states_of<'a, 'x>(xml: Xml, body: Node<'a, 'x>) -> Result<States<'a, 'x>> {
    States::new(
        xml,
        part(body, if has_blocks(body) { "block_set" } else { "state_set" }).unwrap_or(body),
    )
}

pub(super) fn read(xml: Xml, body: Node, context: &mut Context) -> Result<Turing> {
    let texts = body.descendants().filter(Node::is_text).filter_map(|node| node.text());
    let used: FxHashSet<char> = texts.flat_map(str::chars).filter(|c| !c.is_ascii()).collect();
    let is_free = move |c: &char| c.is_alphabetic() && !looks_empty(*c) && !used.contains(c);
    let mut assembler = Assembler {
        xml,
        builder: Turing::builder("machine").tapes(tape_count(xml, xml::child(body, "tapes"))?),
        alphabet: tape_alphabet(body),
        stand_ins: FxHashMap::default(),
        unused: Box::new(('α'..=char::MAX).filter(is_free)),
        room: limits::TURING_BYTES,
        outermost: Vec::new(),
        context,
    };
    assembler.builder.setup.blank = BLANK;
    if let Some(blank) = members(body, "blank_symbol").next() {
        assembler.builder.setup.blank = assembler.symbol(blank, &xml::text(blank))?;
    }
    assembler.builder.cells.add_finals([]);
    let start = assembler.machine(body, Nesting { prefix: "", depth: 0, exit: None })?;
    let Assembler { mut builder, outermost, .. } = assembler;
    builder.cells.start_at(start);
    let (mut turing, states) = (builder.build()?, &states_of(xml, body)?);
    let drawing = Drawing { xml, body, states, machine: &turing.machine, numbers: &outermost };
    turing.machine.placement = drawing.placement(context);
    Ok(turing)
}

impl Assembler<'_> {
    /// Adds the machine in `body`, and gives the state in which it begins.
    fn machine(&mut self, body: Node, nesting: Nesting) -> Result<usize> {
        let (xml, states) = (self.xml, states_of(self.xml, body)?);
        let start = members(body, "start_state").find(Node::has_children);
        let start = states.find(xml, start.ok_or_else(|| super::no_initial_state(xml, body))?)?;
        let finals: FxHashSet<_> =
            members(body, "final_states").map(|state| states.find(xml, state)).try_collect()?;
        let transitions: Vec<_> = members(body, "transition_set")
            .map(|node| states.ends(xml, node).map(|(from, to)| (from, to, node)))
            .try_collect()?;
        let moving: FxHashSet<_> = transitions.iter().map(|&(from, _, _)| from).collect();
        let mut numbers = Vec::new();
        for (index, state) in states.0.values().enumerate() {
            let name = format!("{}{}", nesting.prefix, state.name);
            self.room = self.room.checked_sub(name.len()).ok_or_else(|| too_large(xml, body))?;
            let halts = finals.contains(&index) && !moving.contains(&index);
            let cells = &mut self.builder.cells;
            numbers.push(match nesting.exit {
                Some(exit) if halts => exit,
                Some(_) => cells.add_state(&name),
                None => {
                    cells.add_finals(halts.then(|| name.clone()));
                    cells.intern(&name)
                }
            });
        }
        // A block runs when it is entered, so the one in which the machine begins may never run.
        let mut entries = FxHashMap::default();
        for &(from, to, node) in &transitions {
            let (entry, rule) = match entries.get(&to) {
                _ if !has_blocks(body) => (numbers[to], self.rule(node)?),
                Some(&entry) => (entry, self.test(node)?),
                None => (self.block(&states, to, numbers[to], nesting)?, self.test(node)?),
            };
            entries.insert(to, entry);
            self.builder.cells.cells.push((numbers[from], entry, Regex::atom(rule)));
        }
        let mut exit = nesting.exit;
        for &state in finals.intersection(&moving).sorted() {
            let exit = *exit.get_or_insert_with(|| self.accepting_state());
            let stay = |rule: Rule, _| rule.and(Read::Other, Write::Same, Move::Stay);
            let rule = (0..self.builder.setup.tapes).fold(Rule(Vec::new()), stay);
            self.builder.cells.cells.push((numbers[state], exit, Regex::atom(rule)));
            if has_blocks(body) {
                self.context.warn(|| {
                    let message = "if the block after this final one fails, so does the run";
                    let mark = xml.source.mark(states.0[state].node.range(), message);
                    mark.advise("JFLAP would undo that block and accept; end in a block that nothing leaves")
                });
            }
        }
        if nesting.exit.is_none() {
            self.outermost = numbers.iter().copied().map(Some).collect();
        }
        Ok(numbers[start])
    }

    fn accepting_state(&mut self) -> usize {
        let cells = &mut self.builder.cells;
        let state = cells.add_namesake("accept");
        cells.add_finals([cells.name_of(state).into()]);
        state
    }

    fn block(
        &mut self,
        states: &States,
        index: usize,
        exit: usize,
        outer: Nesting,
    ) -> Result<usize> {
        let (xml, block) = (self.xml, &states.0[index]);
        let prefix = &format!("{}{}.", outer.prefix, block.name);
        // The blocks' names were made distinct, and JFLAP goes by the one in the file.
        let name = xml::child(block.node, "name").map(xml::text).unwrap_or_default();
        let is_known = |symbol: &str| symbol.chars().count() == 1 || self.alphabet.contains(symbol);
        if let Some(made) = LibraryBlock::named(&name).filter(|it| it.symbol.is_none_or(is_known)) {
            let symbol = self.symbol(block.node, made.symbol.unwrap_or_default())?;
            let ((first, search), cells) = (made.rules(symbol), &mut self.builder.cells);
            let (start, mut next) = (cells.add_state(&format!("{prefix}start")), exit);
            if let Some([go_on, stop]) = search {
                next = cells.add_state(&format!("{prefix}search"));
                cells.cells.push((next, next, Regex::atom(go_on)));
                cells.cells.push((next, exit, Regex::atom(stop)));
            }
            cells.cells.push((start, next, Regex::atom(first)));
            return Ok(start);
        }
        let body = xml.required(block.node, "structure")?;
        if library::is_stale(&name, &tape_alphabet(body), &self.alphabet) {
            self.context.warn(|| {
                let message = format!("{name} was saved without some of the tape's symbols");
                let mark = xml.source.mark(block.node.range(), message);
                mark.advise(
                    "a run fails where this block meets one; put the block in again in JFLAP",
                )
            });
        }
        if outer.depth >= limits::IMPORT_DEPTH {
            return Err(too_large(xml, body));
        }
        if tape_count(xml, xml::child(body, "tapes"))? != 1 {
            return Err(xml.error(body, "a building block has one tape", HELP));
        }
        self.machine(body, Nesting { prefix, depth: outer.depth + 1, exit: Some(exit) })
    }

    /// A transition between states. Each symbol is itself, even `~` and `!`.
    fn rule(&mut self, transition: Node) -> Result<Rule> {
        (0..self.builder.setup.tapes).try_fold(Rule(Vec::new()), |rule, tape| {
            let xml = self.xml;
            let part = |name| xml.required(transition, &format!("{name}{tape}"));
            let (read, write, step) = (part("read")?, part("write")?, part("move")?);
            Ok(rule.and(
                self.symbol(read, &xml::text(read))?,
                self.symbol(write, &xml::text(write))?,
                motion(xml, step, &xml::text(step))?,
            ))
        })
    }

    /// A transition between blocks, which only looks at the tape.
    fn test(&mut self, transition: Node) -> Result<Rule> {
        let node = self.xml.required(transition, "read")?;
        let text = xml::text(node);
        let read = match text.strip_prefix('!') {
            Some(rest) => Read::Except(self.symbol(node, rest)?.into()),
            None if text == "~" => Read::Except(CharSet::default()),
            None => Read::Symbol(self.symbol(node, &text)?),
        };
        Ok(Rule::new(read, Write::Same, Move::Stay))
    }

    fn symbol(&mut self, node: Node, text: &str) -> Result<char> {
        if let Ok(symbol) = text.chars().at_most_one() {
            return Ok(symbol.unwrap_or(self.builder.setup.blank));
        }
        if let Some(&symbol) = self.stand_ins.get(text) {
            return Ok(symbol);
        }
        let symbol = self.unused.next().ok_or_else(|| too_large(self.xml, node))?;
        self.stand_ins.insert(text.into(), symbol);
        self.context.warn(|| {
            let message = format!("`{symbol}` stands for the symbol `{}`", clipped(text, 40));
            let mark = self.xml.source.mark(node.range(), message);
            mark.advise("a square holds one character, so type it that way in an input")
        });
        Ok(symbol)
    }
}
