//! Reads DOT into nodes and edges, with the attributes that Graphviz would give each.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::tokens::{DotLexeme, DotToken, Tokens};
use crate::error::clipped;
use crate::text::Source;
use crate::{Error, Result, limits, stack};

/// The attributes that bear on what a picture means.
const KEPT: [&str; 7] = ["label", "xlabel", "shape", "style", "peripheries", "dir", "color"];
const MOST_EDGES: usize = 1_000_000;

#[derive(Clone)]
pub(super) struct Text {
    pub raw: Rc<str>,
    pub is_html: bool,
    pub span: Range<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Attributes(Vec<(&'static str, Text)>);

pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub span: Range<usize>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub name: Option<Text>,
    pub nodes: IndexMap<Rc<str>, Attributes>,
    pub edges: Vec<Edge>,
}

impl Attributes {
    pub fn get(&self, key: &str) -> Option<&Text> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, text)| text)
    }

    pub fn value(&self, key: &str) -> &str {
        self.get(key).map_or("", |text| text.raw.trim())
    }

    fn update(&mut self, newer: &Self) {
        self.0.retain(|(key, _)| newer.get(key).is_none());
        self.0.extend(newer.0.iter().cloned());
    }
}

/// What `node […]` and `edge […]` have set. They hold for what is made later, within their braces.
#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct GraphParser<'a> {
    tokens: Tokens<'a>,
    next: DotToken<'a>,
    graph: Graph,
    /// In a strict graph, the one edge between each two nodes.
    strict: Option<FxHashMap<(usize, usize), usize>>,
    edges_written: usize,
}

pub(super) fn parse(source: Source) -> Result<Graph> {
    let mut tokens = Tokens::new(source);
    let next = tokens.next()?;
    let mut parser =
        GraphParser { tokens, next, graph: Graph::default(), strict: None, edges_written: 0 };
    if parser.eat("strict")? {
        parser.strict = Some(FxHashMap::default());
    }
    if !parser.eat("digraph")? {
        return Err(parser.expected("`digraph`", "the edges of a machine have a direction"));
    }
    if parser.next.is_id() {
        parser.graph.name = Some(parser.id()?);
    }
    parser.block(Defaults::default(), 0)?;
    parser.eat(";")?;
    if parser.next.kind != DotLexeme::End {
        return Err(parser.expected("the end of the file", "a file holds one graph"));
    }
    Ok(parser.graph)
}

impl<'a> GraphParser<'a> {
    fn advance(&mut self) -> Result<DotToken<'a>> {
        Ok(std::mem::replace(&mut self.next, self.tokens.next()?))
    }

    fn eat(&mut self, word: &str) -> Result<bool> {
        let is_next = self.next.is(word);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn span(&self) -> Range<usize> {
        self.tokens.source.span(self.next.text)
    }

    fn expected(&self, what: &str, help: &str) -> Error {
        let message = match self.next.kind {
            DotLexeme::End => format!("expected {what}, but the file ends"),
            _ => format!("expected {what}, found `{}`", clipped(self.next.text, 40)),
        };
        self.tokens.source.error(self.span(), message, help)
    }

    fn id(&mut self) -> Result<Text> {
        if !self.next.is_id() {
            let help = r#"an edge is written `p -> q [label="a, b"]`, and a graph ends with `}`"#;
            return Err(self.expected("a name", help));
        }
        let (span, first) = (self.span(), self.advance()?);
        let mut raw = first.text.to_owned();
        while first.kind == DotLexeme::Quoted && self.eat("+")? {
            if self.next.kind != DotLexeme::Quoted {
                return Err(self.expected("quoted text", "`+` joins two quoted texts"));
            }
            raw += self.advance()?.text;
        }
        Ok(Text { raw: raw.into(), is_html: first.kind == DotLexeme::Html, span })
    }

    /// Statements in braces. It gives the nodes that they name.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<Vec<usize>> {
        if depth > limits::NESTING {
            return Err(self.tokens.source.too_deep(self.span()));
        }
        if !self.eat("{")? {
            return Err(self.expected("`{`", "a name with spaces in it needs double quotes"));
        }
        let mut members = Vec::new();
        while !self.eat("}")? {
            if self.eat("node")? {
                defaults.node.update(&self.attributes()?);
            } else if self.eat("edge")? {
                defaults.edge.update(&self.attributes()?);
            } else if self.eat("graph")? {
                self.attributes()?;
            } else if self.next.is_id() && { self.tokens }.next()?.is("=") {
                self.advance()?;
                self.advance()?;
                self.id()?;
            } else if !self.eat(";")? && !self.eat(",")? {
                members.extend(self.chain(&defaults, depth)?);
            }
        }
        Ok(members.into_iter().unique().collect())
    }

    /// Nodes with their attributes, or edges such as `a -> b -> {c d}` with theirs.
    fn chain(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<usize>> {
        let is_subgraph = self.next.is("{") || self.next.is("subgraph");
        let (mut ends, mut arrows) = (vec![self.end(defaults, depth)?], Vec::new());
        while self.next.kind == DotLexeme::Arrow {
            arrows.push(self.span());
            self.advance()?;
            ends.push(self.end(defaults, depth)?);
        }
        let own = self.attributes()?;
        if arrows.is_empty() && !is_subgraph {
            ends[0].iter().for_each(|&node| self.graph.nodes[node].update(&own));
        }
        for ((tails, heads), span) in ends.iter().tuple_windows().zip(arrows) {
            self.edges_written += tails.len().saturating_mul(heads.len()).min(MOST_EDGES + 1);
            if self.edges_written > MOST_EDGES {
                let message = format!("the graph passes the limit of {MOST_EDGES} edges");
                return Err(self.tokens.source.error(
                    span,
                    message,
                    "the Mata format holds larger automata",
                ));
            }
            for (&from, &to) in tails.iter().cartesian_product(heads) {
                let edges = &mut self.graph.edges;
                let fresh = edges.len();
                let edge = self
                    .strict
                    .as_mut()
                    .map_or(fresh, |known| *known.entry((from, to)).or_insert(fresh));
                if edge == fresh {
                    edges.push(Edge {
                        from,
                        to,
                        attributes: defaults.edge.clone(),
                        span: span.clone(),
                    });
                }
                edges[edge].attributes.update(&own);
            }
        }
        Ok(ends.concat())
    }

    /// A subgraph, or a list of nodes.
    fn end(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<usize>> {
        let is_subgraph = self.eat("subgraph")?;
        if is_subgraph && self.next.is_id() {
            self.id()?;
        }
        if is_subgraph || self.next.is("{") {
            return stack::deep(|| self.block(defaults.clone(), depth + 1));
        }
        let mut nodes = Vec::new();
        loop {
            let id = self.id()?;
            let entry = self.graph.nodes.entry(id.raw.clone());
            nodes.push(entry.index());
            entry.or_insert_with(|| {
                // A node with no label shows its name.
                let mut attributes = Attributes(vec![("label", id)]);
                attributes.update(&defaults.node);
                attributes
            });
            while self.eat(":")? {
                self.id()?;
            }
            if !self.eat(",")? {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        while self.eat("[")? {
            while !self.eat("]")? {
                let key = self.id()?;
                if !self.eat("=")? {
                    let help = r#"a value with commas or spaces in it needs quotes: label="a, b""#;
                    return Err(self.expected("`=`", help));
                }
                let value = self.id()?;
                if let Some(key) = KEPT.into_iter().find(|&kept| kept == &*key.raw) {
                    attributes.update(&Attributes(vec![(key, value)]));
                }
                _ = self.eat(",")? || self.eat(";")?;
            }
        }
        Ok(attributes)
    }
}
