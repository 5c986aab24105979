//! JFLAP's pushdown automata.

use itertools::Itertools;
use roxmltree::Node;

use super::placement::Drawing;
use super::xml::{self, Xml};
use super::{States, no_initial_state};
use crate::algebra::Regex;
use crate::formats::context::Context;
use crate::formats::tuple::pushdown::StackAlphabet;
use crate::pda::StackMove;
use crate::{Machine, Pda, Result, limits};

pub(super) fn read(xml: Xml, body: Node, is_version_8: bool, context: &mut Context) -> Result<Pda> {
    let part = |kind| body.children().find(|node| node.attribute("type") == Some(kind));
    let members =
        |kind| part(kind).into_iter().flat_map(|part| part.children()).filter(Node::is_element);
    let states = States::new(xml, part("state_set").unwrap_or(body))?;
    let (start, finals, bottom): (_, Vec<_>, _) = if is_version_8 {
        let find = |state| states.find(xml, state);
        let start = members("start_state").find(Node::has_children).map(find).transpose()?;
        let bottom = members("BOS_symbol").map(xml::text).find(|name| !name.is_empty());
        (start, members("final_states").map(find).try_collect()?, bottom)
    } else {
        (states.initial(xml, context), states.flagged("final").collect(), Some("Z".into()))
    };
    let name = |state: usize| states.0[state].name.clone();
    let mut builder = Machine::builder("automaton");
    states.0.values().for_each(|state| _ = builder.intern(&state.name));
    builder.add_starts([name(start.ok_or_else(|| no_initial_state(xml, body))?)]);
    builder.add_finals(finals.into_iter().map(name));
    let mut alphabet = StackAlphabet::default();
    members("stack_alph").map(xml::text).chain(bottom.clone()).for_each(|s| alphabet.declare(s));
    let tags = [if is_version_8 { "input" } else { "read" }, "pop", "push"];
    let mut room = limits::WRITTEN_LETTERS;
    for node in part("transition_set").unwrap_or(body).children() {
        if !node.has_tag_name("transition") {
            continue;
        }
        let (from, to) = states.ends(xml, node)?;
        let [read, pop, push] =
            tags.map(|tag| xml::child(node, tag).map(xml::text).unwrap_or_default());
        let listed = read.split(',').map(str::trim).collect_vec();
        let is_list = context.commas_as_lists && listed.len() > 1 && !listed.contains(&"");
        let words = if is_list { listed } else { vec![read.as_str()] };
        room = room
            .checked_sub(read.len() + words.len() * (1 + pop.len() + push.len()))
            .ok_or_else(|| xml.source.too_many_letters(node.range()))?;
        if [&read, &pop, &push].iter().any(|text| ["λ", "ε"].contains(&text.as_str())) {
            context.warn(|| {
                let mark = xml.source.mark(node.range(), "a typed λ or ε is an ordinary symbol");
                mark.advise("for the empty word, leave the field empty")
            });
        }
        let [pop, push] = [pop, push].map(|text| alphabet.split_text(&text));
        for word in words {
            let step = StackMove { read: word.into(), pop: pop.clone(), push: push.clone() };
            builder.cells.push((from, to, Regex::atom(step)));
        }
    }
    let mut machine = builder.build();
    let numbers = &(0..states.0.len()).map(Some).collect_vec();
    let drawing = Drawing { xml, body, states: &states, machine: &machine, numbers };
    machine.placement = drawing.placement(context);
    let pda = Pda::new(machine, bottom.map(Into::into));
    Ok(if xml.setting("empty-stack").is_some() { pda.with_empty_stack() } else { pda })
}
