//! JFLAP's Mealy and Moore machines.

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::placement::Drawing;
use super::xml::{self, Xml};
use super::{States, no_initial_state};
use crate::formats::context::Context;
use crate::text::quote;
use crate::transducer::TransducerParts;
use crate::{Result, Transducer, limits};

/// A transition's ends and input, with its output if the file gives one.
struct Transition<'a, 'x> {
    node: Node<'a, 'x>,
    from: usize,
    to: usize,
    read: String,
    write: Option<String>,
}

struct Contents<'a, 'x> {
    states: States<'a, 'x>,
    start: Option<usize>,
    transitions: Vec<Transition<'a, 'x>>,
    /// A Moore machine's, for each state.
    outputs: Option<Vec<String>>,
}

fn text_of(node: Node, name: &str) -> Option<String> {
    xml::child(node, name).map(xml::text)
}

pub(super) fn read(
    xml: Xml,
    body: Node,
    is_moore: bool,
    context: &mut Context,
) -> Result<Transducer> {
    let (states, mut transitions) = (States::new(xml, body)?, Vec::new());
    for node in body.children().filter(|node| node.has_tag_name("transition")) {
        let ((from, to), read) = (states.ends(xml, node)?, text_of(node, "read"));
        let (read, write) = (read.unwrap_or_default(), text_of(node, "transout"));
        transitions.push(Transition { node, from, to, read, write });
    }
    let outputs = is_moore.then(|| state_outputs(xml, &states, &transitions, context));
    let start = states.initial(xml, context);
    Contents { states, start, transitions, outputs }.build(xml, body, context)
}

/// As JFLAP loads a file, each `<transout>` overwrites the output of its target.
fn state_outputs(
    xml: Xml,
    states: &States,
    transitions: &[Transition],
    context: &mut Context,
) -> Vec<String> {
    let own = states.0.values().map(|state| text_of(state.node, "output").unwrap_or_default());
    let mut outputs = own.collect_vec();
    let is_lacking = |arc: &&Transition| arc.write.is_none() && !outputs[arc.to].is_empty();
    if let Some(arc) = transitions.iter().find(is_lacking) {
        context.warn(|| {
            let message = "this transition has no <transout>, so each state's <output> is taken";
            let advice =
                "JFLAP would erase that output; `convert --to jff` writes a file with both";
            xml.source.mark(arc.node.range(), message).advise(advice)
        });
    }
    let written = transitions.iter().rev().filter_map(|arc| Some((arc, arc.write.as_ref()?)));
    for (arc, write) in written.unique_by(|(arc, _)| arc.to) {
        let own = std::mem::replace(&mut outputs[arc.to], write.clone());
        if own != *write {
            context.warn(|| {
                let (name, own, write) = (&states.0[arc.to].name, quote(&own), quote(write));
                let message =
                    format!("this gives {name} the output {write}, in the place of {own}");
                let advice = "in JFLAP the last <transout> into a state wins; make the two agree";
                xml.source.mark(arc.node.range(), message).advise(advice)
            });
        }
    }
    outputs
}

/// The outputs stand apart, each with its state and, in a Mealy machine, its input.
pub(super) fn read_version_8(
    xml: Xml,
    body: Node,
    is_moore: bool,
    context: &mut Context,
) -> Result<Transducer> {
    let part = |kind| body.children().find(|node| node.attribute("type") == Some(kind));
    let members =
        |kind| part(kind).into_iter().flat_map(|part| part.children()).filter(Node::is_element);
    let states = States::new(xml, part("state_set").unwrap_or(body))?;
    let start = members("start_state").find(Node::has_children);
    let start = start.map(|state| states.find(xml, state)).transpose()?;
    let mut given = FxHashMap::default();
    for node in members("output_set") {
        let state = states.find(xml, xml.required(node, "state")?)?;
        let read = text_of(node, "input").filter(|_| !is_moore).unwrap_or_default();
        given.insert((state, read), text_of(node, "output").unwrap_or_default());
    }
    let (mut transitions, mut room) = (Vec::new(), limits::WRITTEN_LETTERS);
    for node in members("transition_set") {
        let ((from, to), read) = (states.ends(xml, node)?, text_of(node, "input"));
        let read = read.unwrap_or_default();
        let write = given.get(&(from, read.clone())).cloned();
        room = room
            .checked_sub(write.as_ref().map_or(0, String::len))
            .ok_or_else(|| xml.source.too_many_letters(node.range()))?;
        transitions.push(Transition { node, from, to, read, write });
    }
    let output = |state| given.remove(&(state, String::new())).unwrap_or_default();
    let outputs = is_moore.then(|| (0..states.0.len()).map(output).collect());
    Contents { states, start, transitions, outputs }.build(xml, body, context)
}

impl Contents<'_, '_> {
    fn build(self, xml: Xml, body: Node, context: &mut Context) -> Result<Transducer> {
        let Self { states, start, transitions, outputs } = self;
        let mut parts = TransducerParts::new("automaton", outputs.is_some());
        states.0.values().for_each(|state| _ = parts.states.intern(&state.name));
        parts.states.start_at(start.ok_or_else(|| no_initial_state(xml, body))?);
        for (state, output) in outputs.iter().flatten().enumerate() {
            xml.source.check_state_output(output, states.0[state].node.range())?;
            parts.set_output(state, output);
        }
        let mut room = limits::WRITTEN_LETTERS;
        for Transition { node, from, to, read, write } in &transitions {
            let (listed, write) = (read.split(',').map(str::trim).collect_vec(), write.as_deref());
            let is_list = listed.len() > 1 && !listed.contains(&"");
            if is_list && !context.commas_as_lists {
                context.warn(|| {
                    let message = format!("the input {} is one word, commas included", quote(read));
                    let advice = "if it is a list of alternatives, pass --commas-as-lists";
                    xml.source.mark(node.range(), message).advise(advice)
                });
            }
            for read in if is_list && context.commas_as_lists { listed } else { vec![&**read] } {
                room = room
                    .checked_sub(1 + read.len() + write.map_or(0, str::len))
                    .ok_or_else(|| xml.source.too_many_letters(node.range()))?;
                parts.add_move(*from, read, write.unwrap_or_default(), *to);
            }
        }
        let mut transducer = parts.build();
        let (machine, numbers) =
            (&transducer.machine, &(0..states.0.len()).map(Some).collect_vec());
        let drawing = Drawing { xml, body, states: &states, machine, numbers };
        transducer.machine.placement = drawing.placement(context);
        Ok(transducer)
    }
}
