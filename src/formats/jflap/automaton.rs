//! JFLAP's finite automata.

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::placement::Drawing;
use super::xml::{self, Xml};
use super::{States, no_initial_state};
use crate::algebra::{CharSet, Words};
use crate::formats::context::Context;
use crate::{AnyMachine, Fsm, Result, limits};

struct Automaton<'a, 'x> {
    states: States<'a, 'x>,
    start: Option<usize>,
    finals: Vec<usize>,
    /// Each transition, with the name of its label's element.
    transitions: (Vec<Node<'a, 'x>>, &'static str),
    alphabet: CharSet,
}

pub(super) fn read(xml: Xml, body: Node, context: &mut Context) -> Result<AnyMachine> {
    let states = States::new(xml, body)?;
    let (start, finals) = (states.initial(xml, context), states.flagged("final").collect());
    let transitions =
        (body.children().filter(|node| node.has_tag_name("transition")).collect(), "read");
    let alphabet =
        CharSet::from_ranges(xml.chars("alphabet").unwrap_or_default().into_iter().tuples());
    Automaton { states, start, finals, transitions, alphabet }.build(xml, body, context)
}

pub(super) fn read_version_8(xml: Xml, body: Node, context: &mut Context) -> Result<AnyMachine> {
    let part = |kind| body.children().find(|node| node.attribute("type") == Some(kind));
    let members =
        |kind| part(kind).into_iter().flat_map(|part| part.children()).filter(Node::is_element);
    let states = States::new(xml, part("state_set").unwrap_or(body))?;
    let start = members("start_state")
        .find(|state| state.has_children())
        .map(|state| states.find(xml, state))
        .transpose()?;
    let finals = members("final_states").map(|state| states.find(xml, state)).try_collect()?;
    let alphabet = members("input_alph")
        .filter_map(|symbol| xml::text(symbol).parse::<char>().ok())
        .collect::<CharSet>();
    // The declared alphabet lists the commas of labels that are now lists.
    let alphabet = if context.commas_as_lists {
        alphabet.difference(&", ".chars().collect())
    } else {
        alphabet
    };
    Automaton {
        states,
        start,
        finals,
        transitions: (members("transition_set").collect(), "input"),
        alphabet,
    }
    .build(xml, body, context)
}

impl Automaton<'_, '_> {
    fn build(self, xml: Xml, body: Node, context: &mut Context) -> Result<AnyMachine> {
        let name = |state: usize| self.states.0[state].name.clone();
        let mut builder = Fsm::builder("automaton");
        self.states.0.values().for_each(|state| _ = builder.intern(&state.name));
        builder.add_starts([name(self.start.ok_or_else(|| no_initial_state(xml, body))?)]);
        builder.add_finals(self.finals.iter().map(|&state| name(state)));
        let (mut warned, mut doubts) = (FxHashSet::default(), Vec::new());
        let mut room = limits::WRITTEN_LETTERS;
        for &transition in &self.transitions.0 {
            let (from, to) = self.states.ends(xml, transition)?;
            let node = xml::child(transition, self.transitions.1);
            let (label, node) =
                (node.map(xml::text).unwrap_or_default(), node.unwrap_or(transition));
            room = room
                .checked_sub(label.len())
                .ok_or_else(|| xml.source.too_many_letters(node.range()))?;
            let listed = label.split(',').map(str::trim).collect_vec();
            let is_list = context.commas_as_lists && listed.len() > 1 && !listed.contains(&"");
            for part in if is_list { listed } else { vec![label.as_str()] } {
                let has_ranges = self.transitions.1 == "read";
                let words = words(part, has_ranges).ok_or_else(|| {
                    xml.error(
                        node,
                        format!("JFLAP takes the label `{part}` for a range, and cannot run it"),
                        "a range is `[a-z]`, and the bracket itself is `[[-[]`",
                    )
                })?;
                builder.cells.push((from, to, words));
                doubts.extend(
                    doubt(part, has_ranges)
                        .filter(|_| warned.insert(part.to_owned()))
                        .map(|doubt| (doubt, node)),
                );
            }
        }
        for (_, alike) in &doubts
            .into_iter()
            .sorted_by_key(|((_, advice), _)| *advice)
            .chunk_by(|((_, advice), _)| *advice)
        {
            for ((message, advice), node) in alike.take(5) {
                context.warn(|| xml.source.mark(node.range(), message).advise(advice));
            }
        }
        let mut machine = builder.finish();
        let numbers = &(0..self.states.0.len()).map(Some).collect_vec();
        let drawing = Drawing { xml, body, states: &self.states, machine: &machine, numbers };
        machine.placement = drawing.placement(context);
        Ok(Fsm::with_declared_alphabet(machine, &self.alphabet)?.into())
    }
}

/// Any label with a bracket is one range, from the first to the third character after it.
fn words(label: &str, has_ranges: bool) -> Option<Words> {
    let Some((_, rest)) = label.split_once('[').filter(|_| has_ranges) else {
        return Some(label.into());
    };
    let (low, _, high) = rest.chars().next_tuple()?;
    Some((low..=high).into())
}

/// What JFLAP makes of a label, where its author probably meant something else.
fn doubt(label: &str, has_ranges: bool) -> Option<(String, &'static str)> {
    match label.chars().collect_vec()[..] {
        ['[', low, '-', high, ']'] if has_ranges && low <= high => None,
        _ if has_ranges && label.contains('[') => {
            let range = words(label, true)?;
            Some((
                format!("JFLAP reads the label `{label}` as the one range {range}"),
                "give each range, such as [a-z], a transition of its own",
            ))
        }
        [_, _, ..] if label.contains(',') => Some((
            format!("the label `{label}` is one word, commas included"),
            "if it is a list of alternatives, pass --commas-as-lists",
        )),
        ['λ' | 'ε'] => Some((
            format!("the label `{label}` is an ordinary symbol"),
            "for the empty word, leave the label empty",
        )),
        [low, '-', high] | [low, '.', '.', high] if low < high && low.is_alphanumeric() => Some((
            format!("the label `{label}` is one word, not a range"),
            "a range is written [a-z]",
        )),
        [' ', _, ..] | [_, .., ' '] => Some((
            format!("the label `{label}` has a space in it, which is a symbol"),
            "remove the space if it is a slip",
        )),
        _ => None,
    }
}
