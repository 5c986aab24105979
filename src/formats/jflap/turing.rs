//! JFLAP's Turing machines. Building blocks are substituted into the one matrix.

use std::rc::Rc;

use itertools::Itertools;
use roxmltree::{Node, NodeId};
use rustc_hash::FxHashMap;

use super::placement::Drawing;
use super::variables::{self, Columns, Target};
use super::xml::{self, Xml};
use super::{States, no_initial_state, precedence};
use crate::algebra::{CharSet, Regex};
use crate::formats::context::Context;
use crate::turing::{Move, Read, Rule, TuringBuilder, Write};
use crate::{Diagnostic, Result, Turing, limits};

pub(super) const BLANK: char = '□';

/// One state's transitions. With no target, the machine stops there.
type Transitions = Rc<[(Option<Target>, Rule)]>;

struct Flattener<'a> {
    xml: Xml<'a>,
    builder: TuringBuilder,
    /// The states that hold no block, each with its rules and then those of the blocks around it.
    plain: Vec<(usize, Vec<Transitions>)>,
    finals: Vec<usize>,
    work: usize,
    /// The initial state of each automaton, found once however often it is used as a block.
    initials: FxHashMap<NodeId, Option<usize>>,
    /// The state in which each state or block of the outermost automaton begins.
    outermost: Vec<Option<usize>>,
    /// All that stands before the `}` of a variable.
    lists: String,
    context: &'a mut Context,
}

pub(super) fn read(xml: Xml, root: Node, body: Node, context: &mut Context) -> Result<Turing> {
    let tapes = tape_count(xml, xml::child(root, "tapes").or(xml::child(body, "tapes")))?;
    let builder = Turing::builder("machine").blank(BLANK).tapes(tapes);
    let mut flattener = Flattener {
        xml,
        builder,
        plain: Vec::new(),
        finals: Vec::new(),
        work: 10 * limits::SUBSTITUTED,
        initials: FxHashMap::default(),
        outermost: Vec::new(),
        lists: String::new(),
        context,
    };
    let start = flattener.automaton(body, "", 0)?;
    for (from, rules) in flattener.columns().ok_or_else(|| too_large(xml, body))? {
        let rules = precedence::with_other(rules).into_iter();
        flattener.builder.cells.cells.extend(rules.map(|(to, rule)| (from, to, Regex::atom(rule))));
    }
    let Flattener { mut builder, outermost, .. } = flattener;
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

pub(super) fn tape_count(xml: Xml, tapes: Option<Node>) -> Result<usize> {
    let Some(node) = tapes else { return Ok(1) };
    let count = xml::text(node).trim().parse().ok();
    count.filter(|count| (1..=limits::TAPES).contains(count)).ok_or_else(|| {
        let help = format!("the limits are 1 and {}", limits::TAPES);
        xml.error(node, "this is not a number of tapes", &help)
    })
}

pub(super) fn motion(xml: Xml, node: Node, text: &str) -> Result<Move> {
    Move::named(text.trim())
        .ok_or_else(|| xml.error(node, format!("`{text}` is not a move"), "a move is L, R or S"))
}

pub(super) fn too_large(xml: Xml, node: Node) -> crate::Error {
    xml.error(node, "with its blocks, wildcards and variables written out, the machine passes the limit on size or nesting", "use fewer blocks within blocks")
}

impl Flattener<'_> {
    /// The rules of the matrix, in no order and with no variables. `None` if they are too many.
    fn columns(&mut self) -> Option<Columns<usize>> {
        let mut columns = Columns::new();
        for (from, levels) in std::mem::take(&mut self.plain) {
            let levels = levels.iter().map(|rules| &rules[..]);
            columns.insert(from, precedence::resolve(levels, &mut self.work)?);
        }
        if columns.values().flatten().all(|(to, _)| to.sets.is_none()) {
            let plain = |rules: Vec<(Target, _)>| {
                rules.into_iter().map(|(to, rule)| (to.state, rule)).collect()
            };
            return Some(columns.into_iter().map(|(from, rules)| (from, plain(rules))).collect());
        }
        // A final state is never left, so it needs no copies.
        for state in &self.finals {
            columns.insert(*state, Vec::new());
        }
        let symbols = variables::storable(&columns, &self.lists, BLANK);
        let expanded = variables::expand(&columns, &symbols, &mut self.builder, &mut self.work)?;
        if expanded.has_gaps {
            self.context.warn(|| {
                let message = format!(
                    "the variables hold only {symbols}; a run fails where it would write any other symbol from one"
                );
                let advice = "to store another symbol, add it to a list such as `a,b}w`";
                Diagnostic::new(self.xml.source.name, message).advise(advice)
            });
        }
        Some(expanded.columns)
    }

    /// The variable that a transition sets, if its read is such as `a,b}w`.
    fn variable(&mut self, transition: Node) -> Result<Option<char>> {
        let Some(node) = xml::child(transition, "read") else { return Ok(None) };
        let text = xml::text(node);
        let is_plain = self.builder.setup.tapes > 1 || ["}", "!}"].contains(&text.as_str());
        let Some((list, name)) = text.split_once('}').filter(|_| !is_plain) else {
            return Ok(None);
        };
        self.lists += if list.is_empty() { "~" } else { list };
        let variable = name.chars().next().filter(|_| !text.contains('!'));
        variable.map(Some).ok_or_else(|| {
            let message = format!("JFLAP cannot run the variable in `{text}`");
            self.xml.error(node, message, "it is written as in `a,b}w`, with no `!`")
        })
    }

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
                        self.finals.extend(is_final.then_some(plain));
                        self.plain.push((plain, Vec::new()));
                        Some(plain)
                    }
                },
            );
            owned.push(first..self.plain.len());
        }
        let mut columns = vec![Vec::new(); entries.len()];
        // The variable, if any, of each state's rule for any symbol.
        let mut takers: Vec<Option<Option<char>>> = vec![None; entries.len()];
        for transition in body.children().filter(|node| node.has_tag_name("transition")) {
            let (from, to) = states.ends(xml, transition)?;
            let sets = self.variable(transition)?;
            let target = entries[to].map(|state| Target { state, sets });
            let rule = self.rule(transition, sets.is_some())?;
            // Two rules for any symbol would be a choice, but not where one sets a variable.
            match takers[from] {
                Some(earlier) if earlier.or(sets).is_some() => self.context.warn(|| {
                    let mark =
                        xml.source.mark(transition.range(), "this transition is never taken");
                    mark.advise(
                        "an earlier one takes any symbol; JFLAP does not check the list in `a,b}w`",
                    )
                }),
                _ => {
                    if rule.0[0].read == Read::Except(CharSet::default()) {
                        takers[from] = Some(sets);
                    }
                    columns[from].push((target, rule));
                }
            }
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

    fn rule(&self, transition: Node, sets_variable: bool) -> Result<Rule> {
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
            let [(read_at, read), (write_at, write), (move_at, step)] =
                ["read", "write", "move"].map(part);
            let symbol = |node, text: &str| match text.chars().at_most_one() {
                Ok(symbol) => Ok(symbol.unwrap_or(BLANK)),
                Err(_) => Err(xml.error(
                    node,
                    format!("`{text}` is not one symbol"),
                    "a square holds one character; `!x` and variables are read on one tape only",
                )),
            };
            let read = match read.strip_prefix('!').filter(|rest| tapes == 1 && !rest.is_empty()) {
                Some(rest) => Read::Except(symbol(read_at, rest)?.into()),
                // JFLAP does not look at the list before a variable.
                None if read == "~" || sets_variable => Read::Except(CharSet::default()),
                None => Read::Symbol(symbol(read_at, &read)?),
            };
            if transition.attribute("block") == Some("true") {
                return Ok(rule.and(read, Write::Same, Move::Stay));
            }
            let write =
                if write == "~" { Write::Same } else { Write::Symbol(symbol(write_at, &write)?) };
            Ok(rule.and(read, write, motion(xml, move_at, &step)?))
        })
    }
}
