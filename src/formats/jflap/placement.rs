//! Where a JFLAP file has its states, bends, labels and notes.

use itertools::Itertools;
use roxmltree::Node;

use super::States;
use super::xml::{self, Xml};
use crate::formats::context::Context;
use crate::machine::{Placement, Point};
use crate::{Machine, StateId, limits};

/// How far above its state JFLAP 8 puts the control point of a loop that nobody has moved.
const LOOP_HEIGHT: f64 = 70.0;

/// The outermost automaton of a file, and the machine that was made of it.
pub(super) struct Drawing<'a, T> {
    pub xml: Xml<'a>,
    pub body: Node<'a, 'a>,
    pub states: &'a States<'a, 'a>,
    pub machine: &'a Machine<T>,
    /// The machine's state for each of `states`. A block has the one in which it begins.
    pub numbers: &'a [Option<usize>],
}

impl<T> Drawing<'_, T> {
    pub fn placement(&self, context: &mut Context) -> Placement {
        let mut placement = Placement::default();
        for (element, number) in self.states.0.values().zip(self.numbers) {
            let Some(state) = number.map(StateId::new) else { continue };
            let point = self.point(element.node, ["x", "y"], context);
            placement.positions.extend(point.map(|point| (self.name(state), point)));
            let label = text_of(element.node, "label");
            placement.labels.extend(label.map(|label| (self.name(state), label)));
        }
        for node in self.body.children() {
            if node.has_tag_name("note") {
                placement.notes.extend(self.note(node, "text", context));
            } else if let Some(point) = self.point(node, ["controlx", "controly"], context) {
                placement.bends.extend(self.arc(node).map(|arc| (arc, point)));
            }
        }
        self.add_maps(&mut placement, context);
        // A script that knows no layout gives every state the same coordinates.
        if placement.positions.len() > 1 && placement.positions.values().all_equal() {
            placement.positions.clear();
        }
        let Placement { positions, bends, .. } = &mut placement;
        bends.retain(|(from, to), _| positions.contains_key(from) && positions.contains_key(to));
        placement
    }

    /// JFLAP 8 keeps the drawing in maps, in the structures round the automaton.
    fn add_maps(&self, placement: &mut Placement, context: &mut Context) {
        let entries = |map: &'static str| {
            let parts = self.body.ancestors().skip(1).flat_map(|outer| outer.children());
            parts.filter(move |part| part.has_tag_name(map)).flat_map(|map| map.children())
        };
        for entry in entries("state_point_map") {
            let state = self.state(entry, "state").map(|state| self.name(state));
            placement.positions.extend(state.zip(self.point(entry, ["x", "y"], context)));
        }
        for entry in entries("control_point_map") {
            let bend = self.arc(entry).zip(self.point(entry, ["x", "y"], context));
            let bend = bend.filter(|(arc, point)| !is_unbent(placement, arc, *point));
            // Whole pixels, as the files that we write must have them.
            placement.bends.extend(bend.map(|(arc, (x, y))| (arc, (x.round(), y.round()))));
        }
        // It saves a label as a note, without the state.
        for entry in entries("state_label_map").chain(entries("note_map")) {
            placement.notes.extend(self.note(entry, "value", context));
        }
    }

    fn name(&self, state: StateId) -> String {
        self.machine.state_name(state).into()
    }

    fn state(&self, node: Node, tag: &str) -> Option<StateId> {
        let id = xml::text(xml::child(node, tag)?);
        self.numbers[self.states.0.get_index_of(id.trim())?].map(StateId::new)
    }

    /// The ends of a transition, if the machine has kept it.
    fn arc(&self, node: Node) -> Option<(String, String)> {
        let (from, to) = (self.state(node, "from")?, self.state(node, "to")?);
        self.machine.cell(from, to).map(|_| (self.name(from), self.name(to)))
    }

    fn note(&self, node: Node, tag: &str, context: &mut Context) -> Option<(Point, String)> {
        let text = text_of(node, tag)?;
        Some((self.point(node, ["x", "y"], context).unwrap_or_default(), text))
    }

    /// The coordinates in `node`, or in its `<point>`.
    fn point(&self, node: Node, [x, y]: [&str; 2], context: &mut Context) -> Option<Point> {
        let holder = if xml::child(node, x).is_some() { node } else { xml::child(node, "point")? };
        let mut coordinate = |tag| {
            let element = xml::child(holder, tag)?;
            let typed = element.text().map(str::trim).filter(|typed| !typed.is_empty())?;
            let value = typed.parse().ok().filter(|&value| Placement::is_coordinate(value));
            if value.is_none() {
                context.warn(|| {
                    let advice =
                        format!("it must be a number from -{0} to {0}", limits::COORDINATE);
                    let mark = self.xml.source.mark(element.range(), "this coordinate is ignored");
                    mark.advise(advice)
                });
            }
            value
        };
        Some((coordinate(x)?, coordinate(y)?))
    }
}

fn text_of(node: Node, tag: &str) -> Option<String> {
    xml::child(node, tag).map(xml::text).filter(|text| !text.trim().is_empty())
}

/// JFLAP 8 saves a control point for every arc, also where its author has bent nothing.
fn is_unbent(placement: &Placement, (from, to): &(String, String), (x, y): Point) -> bool {
    placement.positions.get(from).zip(placement.positions.get(to)).is_some_and(|(a, b)| {
        let lift = if from == to { LOOP_HEIGHT } else { 0.0 };
        (x - a.0.midpoint(b.0)).hypot(y + lift - a.1.midpoint(b.1)) < 1.0
    })
}
