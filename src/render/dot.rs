//! A diagram in Graphviz's DOT language.

use graphviz_rust::dot_structures::{
    Attribute, Edge, EdgeTy, Graph, GraphAttributes, Id, Node, NodeId, Stmt, Vertex,
};
use graphviz_rust::printer::{DotPrinter, PrinterContext};

use itertools::Itertools;

use super::Diagram;
use super::diagram::LIT;
use super::layout::{Layout, Point, Route, graphviz};
use super::subscripts::in_unicode;
use crate::Result;

const HIGHLIGHT: [(&str, &str); 3] = [("color", LIT), ("fontcolor", LIT), ("penwidth", "2")];

/// graphviz-rust escapes nothing, and `dot` decodes entities even within quotes.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace('&', "&amp;"))
}

fn text(text: &str) -> Id {
    Id::Escaped(quoted(text))
}

/// Graphviz only paints what is `placed`, so that every format has the same layout.
pub(super) fn through_graphviz(placed: &str, format: &str) -> Result<Vec<u8>> {
    let options = ["-Kneato", "-n2", "-Gpad=0.1", "-Gdpi=144", "-Gsize=60"];
    graphviz::run(placed, format, &options[..if format == "png" { 5 } else { 3 }])
}

fn attributes(pairs: &[(&str, &str)]) -> Vec<Attribute> {
    pairs.iter().map(|(key, value)| Attribute(Id::Plain((*key).into()), text(value))).collect()
}

fn id(kind: &str, index: usize) -> NodeId {
    NodeId(Id::Plain(format!("{kind}{index}")), None)
}

fn position((x, y): Point) -> String {
    format!("{x:.1},{:.1}", -y)
}

fn node(id: NodeId, pairs: &[(&str, &str)], centre: Option<Point>) -> Stmt {
    let mut all = attributes(pairs);
    all.extend(centre.into_iter().flat_map(|centre| attributes(&[("pos", &position(centre))])));
    Stmt::Node(Node::new(id, all))
}

fn edge(from: NodeId, to: NodeId, pairs: &[(&str, &str)], route: Option<&Route>) -> Stmt {
    let mut all = attributes(pairs);
    if let Some(route) = route {
        let (tip, curve) = (route.curve[route.curve.len() - 1], route.shortened(8.0).0);
        let spline = format!("e,{} {}", position(tip), curve.into_iter().map(position).join(" "));
        all.extend(attributes(&[("pos", &spline), ("lp", &position(route.label))]));
    }
    Stmt::Edge(Edge { ty: EdgeTy::Pair(Vertex::N(from), Vertex::N(to)), attributes: all })
}

impl Diagram {
    /// The diagram as DOT, running from left to right. Its labels are spelt as in a file, so that
    /// it reads back as the same machine.
    pub fn to_dot(&self) -> String {
        self.dot(None)
    }

    /// The diagram as PNG.
    ///
    /// # Errors
    ///
    /// If Graphviz is not installed, or the machine is too large to draw.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        through_graphviz(&self.dot(Some(&self.lay_out()?)), "png")
    }

    /// The diagram as PDF.
    ///
    /// # Errors
    ///
    /// As for [`to_png`](Self::to_png).
    pub fn to_pdf(&self) -> Result<Vec<u8>> {
        through_graphviz(&self.dot(Some(&self.lay_out()?)), "pdf")
    }

    fn dot(&self, layout: Option<&Layout>) -> String {
        let radii = self.radii();
        let font = ("fontname", "Helvetica");
        let mut stmts = vec![
            Stmt::GAttribute(GraphAttributes::Graph(attributes(&[("rankdir", "LR")]))),
            Stmt::GAttribute(GraphAttributes::Node(attributes(&[("shape", "circle"), font]))),
            Stmt::GAttribute(GraphAttributes::Edge(attributes(&[font, ("arrowsize", "0.8")]))),
        ];
        // Start arrows come first, which makes `dot` put their states on the left.
        for index in self.states.iter().positions(|state| state.is_initial) {
            let arrow = layout.map(|layout| layout.start_arrow(index));
            let unseen = [("shape", "none"), ("label", ""), ("width", "0"), ("height", "0")];
            stmts.push(node(
                id("start", index),
                &unseen,
                arrow.as_ref().map(|arrow| arrow.curve[0]),
            ));
            stmts.push(edge(id("start", index), id("s", index), &[], arrow.as_ref()));
        }
        for (index, state) in self.states.iter().enumerate() {
            let note = state.note.join("\n");
            let width =
                format!("{:.3}", (radii[index] - if state.is_final { 4.0 } else { 0.0 }) / 36.0);
            let name =
                if layout.is_some() { in_unicode(&state.shown) } else { state.caption.clone() };
            let mut pairs = vec![("label", name.as_str())];
            if state.is_final {
                pairs.push(("shape", "doublecircle"));
            }
            pairs.extend(HIGHLIGHT.iter().filter(|_| state.is_lit));
            match layout {
                Some(layout) => {
                    pairs.extend([("fixedsize", "true"), ("width", &width)]);
                    let below = [("shape", "plain"), ("label", &note), ("fontcolor", "#555555")];
                    stmts.push(node(id("note", index), &below, Some(layout.notes[index])));
                }
                None => {
                    if !note.is_empty() {
                        pairs.push(("xlabel", note.as_str()));
                    }
                }
            }
            stmts.push(node(id("s", index), &pairs, layout.map(|layout| layout.centres[index])));
        }
        for (index, arc) in self.arcs.iter().enumerate() {
            let label = if layout.is_some() { arc.label.join("\n") } else { arc.source.clone() };
            let mut pairs = vec![("label", label.as_str())];
            pairs.extend(HIGHLIGHT.iter().filter(|_| arc.is_lit));
            stmts.push(edge(
                id("s", arc.from),
                id("s", arc.to),
                &pairs,
                layout.map(|layout| &layout.arcs[index]),
            ));
        }
        let remarks = layout.iter().flat_map(|layout| &layout.remarks).zip(&self.remarks);
        for (index, (&centre, (_, lines))) in remarks.enumerate() {
            let pairs =
                [("shape", "plain"), ("label", &lines.join("\n")), ("fontcolor", "#555555")];
            stmts.push(node(id("remark", index), &pairs, Some(centre)));
        }
        let graph = Graph::DiGraph { id: text(&self.name), strict: false, stmts };
        graph.print(&mut PrinterContext::default()) + "\n"
    }
}
