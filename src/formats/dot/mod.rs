//! Automata and Turing machines that are drawn in Graphviz's DOT language.

mod graph;
mod labels;
mod tokens;

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;

use super::context::Context;
use super::{blanks, mc, tuple};
use crate::algebra::{CharSet, Regex, Semiring};
use crate::machine::{Builder, unused_name};
use crate::text::{Cursor, Source};
use crate::turing::Rule;
use crate::{AnyMachine, Diagnostic, Error, Fsm, Result, Turing, limits};
use graph::{Attributes, Edge, Graph};
use tokens::Tokens;

pub(super) fn recognises(source: Source) -> bool {
    let mut tokens = Tokens::new(source);
    let first = std::iter::from_fn(|| tokens.next().ok()).take(4).collect_vec();
    match first
        .split_first()
        .filter(|(word, _)| word.is("strict"))
        .map_or(&first[..], |(_, rest)| rest)
    {
        [kind, second, third, ..] if kind.is("digraph") || kind.is("graph") => {
            second.is("{") || second.is_id() && third.is("{")
        }
        _ => false,
    }
}

/// What a reader sees in a graph.
struct SeenGraph {
    /// For each node, unless it is no state.
    names: Vec<Option<String>>,
    starts: Vec<String>,
    finals: Vec<String>,
    arcs: Vec<SeenArc>,
}

struct SeenArc {
    from: String,
    to: String,
    label: String,
    span: Range<usize>,
}

fn is_final(node: &Attributes) -> bool {
    match node.value("peripheries").parse::<u32>() {
        Ok(rings) => rings > 1,
        Err(_) => node.value("shape").to_lowercase().starts_with("double"),
    }
}

fn is_invisible(attributes: &Attributes) -> bool {
    attributes.value("style").contains("invis")
}

fn has_no_outline(node: &Attributes) -> bool {
    ["point", "none", "plaintext", "plain"].contains(&node.value("shape").to_lowercase().as_str())
        || ["white", "transparent", "none"].contains(&node.value("color"))
            && !node.value("style").contains("filled")
        || node.value("peripheries") == "0"
        || is_invisible(node)
}

fn says_start(text: &str) -> bool {
    ["", "start", "init", "initial"].contains(&text.trim().to_lowercase().as_str())
}

/// Each arrow that is drawn: its tail, its head, its edge and its label.
fn arrows<'a>(graph: &'a Graph, source: Source) -> Result<Vec<(usize, usize, &'a Edge, String)>> {
    let (mut arrows, mut letters) = (Vec::new(), 0);
    for edge in graph.edges.iter().filter(|edge| !is_invisible(&edge.attributes)) {
        let text = edge.attributes.get("label").or(edge.attributes.get("xlabel"));
        letters += text.map_or(0, |text| text.raw.len());
        if letters > limits::WRITTEN_LETTERS {
            return Err(source.too_many_letters(edge.span.clone()));
        }
        let label = text.map(|text| text.shown("")).unwrap_or_default();
        let direction = edge.attributes.value("dir");
        if direction == "back" || direction == "both" {
            arrows.push((edge.to, edge.from, edge, label.clone()));
        }
        if direction != "back" {
            arrows.push((edge.from, edge.to, edge, label));
        }
    }
    Ok(arrows)
}

/// The name of each node that is a state: its label, or its own name if that tells more.
fn state_names(graph: &Graph, is_state: impl Fn(usize) -> bool) -> Vec<Option<String>> {
    let mut taken = IndexSet::new();
    let name = |(node, (id, attributes)): (usize, (&std::rc::Rc<str>, &Attributes))| {
        if !is_state(node) {
            return None;
        }
        let label = attributes.get("label").filter(|text| text.raw.len() < 4096);
        let label = label.map(|text| text.shown(id).replace('\n', " ")).unwrap_or_default();
        let wanted = match label.as_str() {
            "" => id.to_string(),
            _ if label.is_ascii() => label,
            _ => tuple::plain_name(&label),
        };
        let name = unused_name(&wanted, taken.len(), |name| taken.contains(name));
        taken.insert(name.clone());
        Some(name)
    };
    graph.nodes.iter().enumerate().map(name).collect()
}

impl SeenGraph {
    fn of(graph: &Graph, source: Source, context: &mut Context) -> Result<Self> {
        let (arrows, nodes) = (arrows(graph, source)?, &graph.nodes);
        // A node is no state if it only holds a caption, or the tail of a start arrow.
        let is_unseen = |(id, node): (&std::rc::Rc<str>, &Attributes)| {
            (has_no_outline(node) || says_start(id)) && (!is_final(node) || is_invisible(node))
        };
        let mut is_state = nodes.iter().map(|node| !is_unseen(node)).collect_vec();
        for (from, to, _, label) in &arrows {
            is_state[*to] = true;
            is_state[*from] |= !says_start(label);
        }
        let names = state_names(graph, |node| is_state[node]);
        let (mut starts, mut arcs) = (Vec::new(), Vec::new());
        for (from, to, edge, label) in arrows {
            let to = names[to].clone().unwrap_or_default();
            let Some(from) = names[from].clone() else {
                starts.push(to);
                continue;
            };
            let span = edge.attributes.get("label").map_or(&edge.span, |text| &text.span).clone();
            if label.trim().is_empty() {
                let help = "label it ε for the empty word; if it marks the start, give its tail `shape=point`";
                return Err(source.error(span, "this edge has no label", help));
            }
            if label.lines().any(|line| line.ends_with('…') && line.chars().count() > 78)
                || label.ends_with("\n…")
            {
                let help = "read the file that the picture was drawn from";
                return Err(source.error(span, "this label was cut short", help));
            }
            arcs.push(SeenArc { from, to, label, span });
        }
        let states = || {
            names.iter().zip(nodes.values()).filter_map(|(name, node)| Some((name.clone()?, node)))
        };
        if starts.is_empty() {
            let help = "draw an arrow to it: `start [shape=point]; start -> q0`";
            let bold = states().filter(|(_, node)| node.value("style").contains("bold"));
            let named = states()
                .filter(|(name, _)| ["start", "q0", "s0", "0", "S"].contains(&name.as_str()));
            let Some((name, _)) = bold.exactly_one().ok().or(named.exactly_one().ok()) else {
                return Err(source.refuse("nothing marks the start state", help));
            };
            let message = format!("no arrow marks the start state, so `{name}` is taken");
            context.warn(|| Diagnostic::new(source.name, message).advise(help));
            starts.push(name);
        }
        let finals = states().filter(|(_, node)| is_final(node)).map(|(name, _)| name).collect();
        Ok(Self { names, starts, finals, arcs })
    }

    fn declare<T: Semiring, M>(&self, builder: &mut Builder<T, M>) {
        self.names.iter().flatten().for_each(|name| _ = builder.intern(name));
        builder.add_starts(self.starts.iter().cloned());
        builder.add_finals(self.finals.iter().cloned());
    }
}

impl SeenArc {
    /// Reads the label, and points any error at its place in the file.
    fn read<T>(&self, source: Source, parse: impl FnOnce(Cursor) -> Result<T>) -> Result<T> {
        let label = Source { text: &self.label, ..source };
        parse(Cursor::new(label, 0..self.label.len())).map_err(|error| match error {
            Error::Input(fault) => {
                source.error(self.span.clone(), fault.message(), fault.help().unwrap_or_default())
            }
            other => other,
        })
    }

    fn is_rule(&self, source: Source) -> bool {
        let label = Source { text: &self.label, ..source };
        mc::cell_rules(&mut Cursor::new(label, 0..self.label.len())).is_ok()
    }
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<AnyMachine> {
    source.at_most(limits::TURING_BYTES, "a graph")?;
    let graph = graph::parse(source)?;
    let picture = SeenGraph::of(&graph, source, context)?;
    let name = graph.name.as_ref().map_or("machine".into(), |name| name.shown(""));
    let has_sign = |arc: &SeenArc| arc.label.contains(['>', '→', '/', ';']);
    if picture.arcs.iter().any(|arc| has_sign(arc) && arc.is_rule(source)) {
        return Ok(turing(&name, &picture, source, context)?.into());
    }
    if let Some(first) =
        picture.arcs.first().filter(|_| picture.arcs.iter().all(|arc| arc.is_rule(source)))
    {
        let message =
            "the labels are read as choices of symbols, and not as a Turing machine's rules";
        context.warn(|| {
            source.mark(first.span.clone(), message).advise("a rule is written `a → b, R`")
        });
    }
    let mut builder = Fsm::builder(&name);
    picture.declare(&mut builder);
    for arc in &picture.arcs {
        let (words, doubt) = arc.read(source, labels::words)?;
        if let Some((message, advice)) = doubt {
            context.warn(|| source.mark(arc.span.clone(), message).advise(advice));
        }
        builder.add_cell(&arc.from, &arc.to, words);
    }
    Ok(Fsm::with_declared_alphabet(builder.finish(), &CharSet::default())?.into())
}

fn turing(
    name: &str,
    picture: &SeenGraph,
    source: Source,
    context: &mut Context,
) -> Result<Turing> {
    let mut builder = Turing::builder(name);
    picture.declare(&mut builder.cells);
    for arc in &picture.arcs {
        let rules: Vec<(Rule, _)> = arc.read(source, |mut label| mc::cell_rules(&mut label))?;
        for (rule, _) in rules {
            builder.setup.tapes = rule.0.len();
            builder.cells.add_cell(&arc.from, &arc.to, Regex::atom(rule));
        }
    }
    let symbols = blanks::mentioned(&builder);
    builder.setup.blank =
        blanks::among(&symbols, None, source, "write `_` for the blank", context)?;
    builder.build()
}
