//! A diagram in Graphviz's DOT language.

use graphviz_rust::dot_structures::{
    Attribute, Edge, EdgeTy, Graph, GraphAttributes, Id, Node, NodeId, Stmt, Vertex,
};
use graphviz_rust::printer::{DotPrinter, PrinterContext};

use super::Diagram;

/// graphviz-rust escapes nothing, and `dot` decodes entities even within quotes.
fn text(text: &str) -> Id {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    Id::Escaped(format!("\"{}\"", escaped.replace('&', "&amp;")))
}

fn attributes(pairs: &[(&str, &str)]) -> Vec<Attribute> {
    pairs.iter().map(|(key, value)| Attribute(Id::Plain((*key).into()), text(value))).collect()
}

fn id(kind: &str, index: usize) -> NodeId {
    NodeId(Id::Plain(format!("{kind}{index}")), None)
}

fn edge(from: NodeId, to: NodeId, pairs: &[(&str, &str)]) -> Stmt {
    let ty = EdgeTy::Pair(Vertex::N(from), Vertex::N(to));
    Stmt::Edge(Edge { ty, attributes: attributes(pairs) })
}

impl Diagram {
    /// The diagram as DOT, running from left to right.
    pub fn to_dot(&self) -> String {
        let font = ("fontname", "Helvetica");
        let mut stmts = vec![
            Stmt::GAttribute(GraphAttributes::Graph(attributes(&[("rankdir", "LR")]))),
            Stmt::GAttribute(GraphAttributes::Node(attributes(&[("shape", "circle"), font]))),
            Stmt::GAttribute(GraphAttributes::Edge(attributes(&[font, ("arrowsize", "0.8")]))),
        ];
        // Start arrows come first, which makes `dot` put their states on the left.
        for (index, _) in self.states.iter().enumerate().filter(|(_, state)| state.is_initial) {
            let unseen = [("shape", "none"), ("label", ""), ("width", "0"), ("height", "0")];
            stmts.push(Stmt::Node(Node::new(id("start", index), attributes(&unseen))));
            stmts.push(edge(id("start", index), id("s", index), &[]));
        }
        for (index, state) in self.states.iter().enumerate() {
            let note = state.note.join("\n");
            let mut pairs = vec![("label", state.name.as_str())];
            pairs.extend(state.is_final.then_some(("shape", "doublecircle")));
            pairs.extend((!note.is_empty()).then_some(("xlabel", note.as_str())));
            stmts.push(Stmt::Node(Node::new(id("s", index), attributes(&pairs))));
        }
        for arc in &self.arcs {
            stmts.push(edge(
                id("s", arc.from),
                id("s", arc.to),
                &[("label", &arc.label.join("\n"))],
            ));
        }
        let graph = Graph::DiGraph { id: text(&self.name), strict: false, stmts };
        graph.print(&mut PrinterContext::default()) + "\n"
    }
}
