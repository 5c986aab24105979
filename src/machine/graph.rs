//! Machines to petgraph's graphs, and back.

use std::fmt;

use petgraph::EdgeType;
use petgraph::graph::{DiGraph, Graph, IndexType, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{Builder, Machine};
use crate::algebra::Semiring;

/// A state as a node of a graph. It displays as its name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MarkedState {
    /// Its name.
    pub name: String,
    /// Whether it is a start state.
    pub is_initial: bool,
    /// Whether it is a final state.
    pub is_final: bool,
}

impl fmt::Display for MarkedState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl<T> Machine<T> {
    /// A node for each state, fresh ones too, and an edge for each non-empty cell.
    pub fn graph(&self) -> DiGraph<&str, &T> {
        let mut graph = DiGraph::new();
        self.names.iter().for_each(|name| _ = graph.add_node(name.as_str()));
        for (from, to, cell) in self.matrix.cells() {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), cell);
        }
        graph
    }

    /// Just the states and the cells that the author wrote, with the start and the final states
    /// marked. [`from_graph`](Self::from_graph) takes it back.
    pub fn written_graph(&self) -> DiGraph<MarkedState, T>
    where
        T: Clone,
    {
        let mut graph = DiGraph::new();
        for state in self.written_states() {
            let (is_initial, is_final) = (self.is_initial(state), self.is_final(state));
            graph.add_node(MarkedState {
                name: self.state_name(state).into(),
                is_initial,
                is_final,
            });
        }
        for (from, to, cell) in self.written_cells() {
            graph.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), cell.clone());
        }
        graph
    }
}

impl<T: Semiring> Machine<T> {
    /// The machine of a graph whose nodes say where it starts and ends. For any other graph, take
    /// [`Builder::graph`].
    pub fn from_graph<E: Clone + Into<T>>(name: &str, graph: &DiGraph<MarkedState, E>) -> Self {
        let mut builder = Self::builder(name);
        let states = builder.add_graph(graph);
        let marked = |is_marked: fn(&MarkedState) -> bool| -> Vec<String> {
            let nodes = graph.node_weights().zip(&states).filter(|(node, _)| is_marked(node));
            nodes.map(|(_, &state)| builder.name_of(state).into()).collect()
        };
        let (starts, finals) = (marked(|node| node.is_initial), marked(|node| node.is_final));
        builder.add_starts(starts);
        builder.add_finals(finals);
        builder.build()
    }
}

impl<T: Semiring, M> Builder<T, M> {
    /// Adds a state for each node, named as the node displays, and a cell for each edge. Nodes
    /// that display alike stay apart, by primes. An undirected edge goes both ways.
    ///
    /// ```
    /// use matrix_code::{Machine, algebra::MinPlus};
    ///
    /// let mut roads = petgraph::Graph::new_undirected();
    /// let [a, b, c] = ["a", "b", "c"].map(|town| roads.add_node(town));
    /// roads.extend_with_edges([(b, a, 2), (b, c, 3), (a, c, 9)]);
    /// let roads = roads.map(|_, &town| town, |_, &km| MinPlus::new(km));
    /// let trip: Machine<MinPlus> = Machine::builder("trip").graph(&roads).start("a").finals(["c"]).build();
    /// assert_eq!(trip.meaning(), MinPlus::new(5));
    /// ```
    pub fn graph<N, E, Ty, Ix>(mut self, graph: &Graph<N, E, Ty, Ix>) -> Self
    where
        N: fmt::Display,
        E: Clone + Into<T>,
        Ty: EdgeType,
        Ix: IndexType,
    {
        self.add_graph(graph);
        self
    }

    /// Returns the state of each node.
    fn add_graph<N, E, Ty, Ix>(&mut self, graph: &Graph<N, E, Ty, Ix>) -> Vec<usize>
    where
        N: fmt::Display,
        E: Clone + Into<T>,
        Ty: EdgeType,
        Ix: IndexType,
    {
        let states: Vec<_> =
            graph.node_weights().map(|node| self.add_namesake(&node.to_string())).collect();
        for edge in graph.edge_references() {
            let (from, to) = (states[edge.source().index()], states[edge.target().index()]);
            self.cells.push((from, to, edge.weight().clone().into()));
            if !graph.is_directed() && from != to {
                self.cells.push((to, from, edge.weight().clone().into()));
            }
        }
        states
    }
}
