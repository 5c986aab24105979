//! The layout without Graphviz. dagre places the states and the labels; loops and curves are ours.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::{Layout, Point, Route, Shape, text_size};
use crate::render::Diagram;
use crate::render::diagram::DrawnArc;

/// How far a loop rises above its state.
const LOOP: f64 = 28.0;
/// Past this many arcs, the layers follow the distance from the start.
const MANY_ARCS: usize = 150;

pub(super) fn lay_out(diagram: &Diagram) -> Layout {
    let radii = diagram.radii();
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    // Start arrows come first, which makes dagre put their states on the left.
    let starts = diagram.states.iter().positions(|state| state.is_initial).collect_vec();
    starts.iter().for_each(|at| _ = graph.set_node(format!("i{at}"), Some(NodeLabel::default())));
    for (at, state) in diagram.states.iter().enumerate() {
        let cycle = diagram
            .arcs
            .iter()
            .find(|arc| (arc.from, arc.to) == (at, at))
            .map(|arc| text_size(&arc.label));
        let (above, below, diameter) = (
            cycle.map_or((0.0, 0.0), |(w, h)| (w, h + LOOP)),
            text_size(&state.note),
            2.0 * radii[at],
        );
        let (width, height) =
            (diameter.max(above.0).max(below.0), diameter + 2.0 * above.1.max(below.1));
        graph.set_node(format!("s{at}"), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    for at in starts {
        graph.set_edge(format!("i{at}"), format!("s{at}"), Some(EdgeLabel::default()), None);
    }
    // dagre breaks cycles depth first, which can give each state a layer, and each arc a node in
    // every layer that it crosses. Breadth first, there are few layers.
    let order = (diagram.arcs.len() > MANY_ARCS).then(|| breadth_first(diagram));
    let edge_of = |arc: &DrawnArc| {
        let is_turned = order.as_ref().is_some_and(|order| order[arc.from] > order[arc.to]);
        let (from, to) = (format!("s{}", arc.from), format!("s{}", arc.to));
        if is_turned { (to, from, Some("turned")) } else { (from, to, None) }
    };
    for arc in diagram.arcs.iter().filter(|arc| arc.from != arc.to) {
        let (width, height) = text_size(&arc.label);
        // Twice the height, so that the label can stand clear above its arc.
        let label = EdgeLabel {
            width,
            height: 2.0 * height + 8.0,
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        let (tail, head, turned) = edge_of(arc);
        graph.set_edge(tail, head, Some(label), turned);
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 24.0,
        ranksep: 50.0,
        edgesep: 8.0,
        ..LayoutOptions::default()
    };
    stacker::maybe_grow(8 << 20, 16 << 20, || dagre::layout(&mut graph, Some(options)));
    let centre =
        |at| graph.node(&format!("s{at}")).and_then(|node| node.x.zip(node.y)).unwrap_or_default();
    let centres = (0..diagram.states.len()).map(centre).collect_vec();
    let route = |arc: &DrawnArc| {
        let ([from, to], height) =
            ([arc.from, arc.to].map(|at| (centres[at], radii[at])), text_size(&arc.label).1);
        let (tail, head, turned) = edge_of(arc);
        let Some(edge) = graph.edge(&tail, &head, turned) else {
            return cycle(from, height);
        };
        let (x, y) = edge.x.zip(edge.y).unwrap_or(from.0);
        let inner = edge
            .points
            .iter()
            .skip(1)
            .take(edge.points.len().saturating_sub(2))
            .map(|point| (point.x, point.y));
        let mut inner = Some(inner.collect_vec())
            .filter(|inner| !inner.is_empty())
            .unwrap_or_else(|| vec![(x, y)]);
        if turned.is_some() {
            inner.reverse();
        }
        let points =
            [&[rim(from, inner[0])], &inner[..], &[rim(to, inner[inner.len() - 1])]].concat();
        Route { curve: smooth(&points), label: (x, y - height / 2.0 - 4.0), shape: Shape::Free }
    };
    let arcs = diagram.arcs.iter().map(route).collect();
    Layout::new(diagram, centres, arcs)
}

/// Each state's place in a breadth-first search from the start, and then from what that missed.
fn breadth_first(diagram: &Diagram) -> Vec<usize> {
    let (mut found, mut next) = (IndexSet::<usize, FxBuildHasher>::default(), 0);
    let states = 0..diagram.states.len();
    for root in diagram.states.iter().positions(|state| state.is_initial).chain(states.clone()) {
        found.insert(root);
        while let Some(&state) = found.get_index(next) {
            found.extend(diagram.arcs.iter().filter(|arc| arc.from == state).map(|arc| arc.to));
            next += 1;
        }
    }
    states.filter_map(|state| found.get_index_of(&state)).collect()
}

/// The point of a circle that faces `target`.
fn rim(((x, y), radius): (Point, f64), target: Point) -> Point {
    let angle = (target.1 - y).atan2(target.0 - x);
    (x + radius * angle.cos(), y + radius * angle.sin())
}

fn cycle(state @ ((x, y), radius): (Point, f64), label_height: f64) -> Route {
    let [left, right] = [-22.0, 22.0].map(|side| (x + side, y - radius - LOOP * 4.0 / 3.0));
    Route {
        curve: vec![rim(state, left), left, right, rim(state, right)],
        label: (x, y - radius - LOOP - label_height / 2.0 - 2.0),
        shape: Shape::Beside { degrees: 90 },
    }
}

/// Bézier curves through `points`, heading at each as from the one before to the one after.
fn smooth(points: &[Point]) -> Vec<Point> {
    let heading = |at: usize| {
        let (before, after) =
            (points[at.saturating_sub(1)], points[(at + 1).min(points.len() - 1)]);
        (after.1 - before.1).atan2(after.0 - before.0)
    };
    let handle = |at: usize, reach: f64| {
        (points[at].0 + reach * heading(at).cos(), points[at].1 + reach * heading(at).sin())
    };
    let curves = (1..points.len()).flat_map(|at| {
        let reach = (points[at].0 - points[at - 1].0).hypot(points[at].1 - points[at - 1].1) / 3.0;
        [handle(at - 1, reach), handle(at, -reach), points[at]]
    });
    [points[0]].into_iter().chain(curves).collect()
}
