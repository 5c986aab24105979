//! JFLAP's Turing machines. Building blocks are substituted into the one matrix.

use std::rc::Rc;

use itertools::Itertools;
use roxmltree::{Node, NodeId};
use rustc_hash::FxHashMap;

use super::placement::Drawing;
use super::xml::{self, Xml};
use super::{States, no_initial_state, precedence};
use crate::algebra::{CharSet, Regex};
use crate::formats::context::Context;
use crate::turing::{Move, Read, Rule, TuringBuilder, Write};
use crate::{Result, Turing, limits};

pub(super) const BLANK: char = '□';

/// One state's transitions. A target is a state of the matrix, or `None` to stop there.
type Transitions = Rc<[(Option<usize>, Rule)]>;

struct Flattener<'a> {
    xml: Xml<'a>,
    builder: TuringBuilder,
    /// The states that hold no block, each with its rules and then those of the blocks around it.
    plain: Vec<(usize, Vec<Transitions>)>,
    work: usize,
    /// The initial state of each automaton, found once however often it is used as a block.
    initials: FxHashMap<NodeId, Option<usize>>,
    /// The state in which each state or block of the outermost automaton begins.
    outermost: Vec<Option<usize>>,
    context: &'a mut Context,
}

pub(super) fn read(xml: Xml, root: Node, body: Node, context: &mut Context) -> Result<Turing> {
    let mut builder = Turing::builder("machine").blank(BLANK);
    if let Some(node) = xml::child(root, "tapes").or(xml::child(body, "tapes")) {
        let tapes =
            xml::text(node).trim().parse().ok().filter(|tapes| (1..=limits::TAPES).contains(tapes));
        builder.setup.tapes = tapes.ok_or_else(|| {
            xml.error(
                node,
                "this is not a number of tapes",
                &format!("the limits are 1 and {}", limits::TAPES),
            )
        })?;
    }
    let mut flattener = Flattener {
        xml,
        builder,
        plain: Vec::new(),
        work: 10 * limits::SUBSTITUTED,
        initials: FxHashMap::default(),
        outermost: Vec::new(),
        context,
    };
    let start = flattener.automaton(body, "", 0)?;
    let Flattener { mut builder, plain, mut work, outermost, .. } = flattener;
    for (from, levels) in plain {
        let rules = precedence::resolve(levels.iter().map(|rules| &rules[..]), &mut work)
            .ok_or_else(|| too_large(xml, body))?;
        builder
            .cells
            .cells
            .extend(rules.into_iter().map(|(to, rule)| (from, to, Regex::atom(rule))));
    }
    builder.cells.start_at(start);
    let setup = &mut builder.setup;
    setup.head = xml.setting("head").and_then(|head| head.first().copied()).map_or(0, i64::from);
    setup.aliases = xml.chars("aliases").unwrap_or_default();
    setup.marker = xml.chars("marker").and_then(|marker| marker.first().copied());
    setup.input = xml.chars("input").map(String::from_iter);
    let (mut turing, states) = (builder.build()?, &States::new(xml, body)?);
    let drawing = Drawing { xml, body, states, machine: &turing.machine, numbers: &outermost };
    turing.machine.placement = drawing.placement(context);
    Ok(turing)
}

fn too_large(xml: Xml, node: Node) -> crate::Error {
    xml.error(node, "with its blocks and wildcards written out, the machine passes the limit on size or nesting", "use fewer blocks within blocks")
}

impl Flattener<'_> {
    /// Adds a copy of the automaton in `body`, and gives the state in which it begins.
    fn automaton(&mut self, body: Node, prefix: &str, depth: usize) -> Result<usize> {
        let (xml, states) = (self.xml, States::new(self.xml, body)?);
        let cost =
            if depth == 0 { 0 } else { body.range().len() / 8 + states.0.len() * prefix.len() / 4 };
        self.work = self
            .work
            .checked_sub(cost)
            .filter(|_| depth <= limits::IMPORT_DEPTH)
            .ok_or_else(|| too_large(xml, body))?;
        let named: FxHashMap<_, _> = body
            .children()
            .filter(Node::is_element)
            .map(|node| (node.tag_name().name(), node))
            .collect();
        // States that we added for JFLAP's sake, when we wrote this file.
        let ours = |key| {
            xml.setting(key)
                .filter(|_| depth == 0)
                .unwrap_or_default()
                .into_iter()
                .filter_map(|id| states.0.get_index_of(&id.to_string()))
        };
        let (added, mut entries, mut owned) = (ours("added").collect_vec(), Vec::new(), Vec::new());
        self.builder.cells.add_finals([]);
        for (number, state) in states.0.values().enumerate() {
            let (name, first) = (format!("{prefix}{}", state.name), self.plain.len());
            let is_final = depth == 0 && xml::child(state.node, "final").is_some();
            let tag = xml::child(state.node, "tag").map(xml::text).unwrap_or_default();
            let inner =
                named.get(tag.trim()).map(|&inner| xml::child(inner, "automaton").unwrap_or(inner));
            entries.push(
                match inner.filter(|inner| inner.first_element_child().is_some() && !is_final) {
                    _ if added.contains(&number) => None,
                    Some(inner) => Some(self.automaton(inner, &format!("{name}."), depth + 1)?),
                    None if inner.is_none() && tag.contains('.') => {
                        return Err(xml.error(
                            state.node,
                            format!("the block `{tag}` is not in this file"),
                            "save the file again from JFLAP",
                        ));
                    }
                    None => {
                        let cells = &mut self.builder.cells;
                        let plain =
                            if depth == 0 { cells.intern(&name) } else { cells.add_state(&name) };
                        cells.add_finals(is_final.then_some(name));
                        self.plain.push((plain, Vec::new()));
                        Some(plain)
                    }
                },
            );
            owned.push(first..self.plain.len());
        }
        let mut columns = vec![Vec::new(); entries.len()];
        for transition in body.children().filter(|node| node.has_tag_name("transition")) {
            let (from, to) = states.ends(xml, transition)?;
            columns[from].push((entries[to], self.rule(transition)?));
        }
        for (rules, owned) in columns.into_iter().map(Transitions::from).zip(owned) {
            self.plain[owned].iter_mut().for_each(|(_, levels)| levels.push(rules.clone()));
        }
        let flagged =
            self.initials.entry(body.id()).or_insert_with(|| states.initial(xml, self.context));
        let initial = ours("start").next().or(*flagged);
        let start = initial.and_then(|state| entries[state]);
        if depth == 0 {
            self.outermost = entries;
        }
        start.ok_or_else(|| no_initial_state(xml, body))
    }

    fn rule(&self, transition: Node) -> Result<Rule> {
        let (xml, tapes) = (self.xml, self.builder.setup.tapes);
        let is_on_no_tape = |node: &Node| {
            node.attribute("tape").is_some_and(|tape| {
                !tape.trim().parse().is_ok_and(|tape| (1..=tapes).contains(&tape))
            })
        };
        if let Some(node) = transition.children().find(is_on_no_tape) {
            return Err(xml.error(
                node,
                format!("the machine has only {tapes} tape(s)"),
                "<tapes> gives their number",
            ));
        }
        (1..=tapes).try_fold(Rule(Vec::new()), |rule, tape| {
            let part = |name| {
                let is_wanted = |node: &Node| {
                    node.has_tag_name(name)
                        && node.attribute("tape").map_or(Ok(1), |n| n.trim().parse()) == Ok(tape)
                };
                transition
                    .children()
                    .find(is_wanted)
                    .map_or((transition, String::new()), |node| (node, xml::text(node)))
            };
            let [(read_at, read), (write_at, write), (move_at, motion)] =
                ["read", "write", "move"].map(part);
            let symbol = |node, text: &str| match text.chars().at_most_one() {
                Ok(symbol) => Ok(symbol.unwrap_or(BLANK)),
                Err(_) if text.contains('}') => Err(xml.error(
                    node,
                    format!("cannot run the JFLAP variable in `{text}`"),
                    "write a transition for each symbol",
                )),
                Err(_) => Err(xml.error(
                    node,
                    format!("`{text}` is not one symbol"),
                    "a square holds one character; `!x` is for one tape only",
                )),
            };
            let read = match read.strip_prefix('!').filter(|rest| tapes == 1 && !rest.is_empty()) {
                Some(rest) => Read::Except(symbol(read_at, rest)?.into()),
                None if read == "~" => Read::Except(CharSet::default()),
                None => Read::Symbol(symbol(read_at, &read)?),
            };
            if transition.attribute("block") == Some("true") {
                return Ok(rule.and(read, Write::Same, Move::Stay));
            }
            let write =
                if write == "~" { Write::Same } else { Write::Symbol(symbol(write_at, &write)?) };
            let motion = Move::named(motion.trim()).ok_or_else(|| {
                xml.error(move_at, format!("`{motion}` is not a move"), "a move is L, R or S")
            })?;
            Ok(rule.and(read, write, motion))
        })
    }
}
