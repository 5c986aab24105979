//! JFLAP's files, versions 4 to 8. JFLAP's reading wins, so both tools give the same verdict.

mod automaton;
mod grammar;
mod library;
mod placement;
mod precedence;
mod pushdown;
mod transducer;
mod turing;
mod turing_8;
mod variables;
pub(super) mod write;
mod xml;

use indexmap::IndexMap;
use roxmltree::Node;
use rustc_hash::FxHashSet;
use xml::Xml;

use super::context::{Context, ExpressionText};
use super::textbook::{self, Dialect};
use crate::machine::unused_name;
use crate::text::Source;
use crate::{AnyMachine, Fsm, Result};

pub(super) fn read(source: Source, context: &mut Context) -> Result<AnyMachine> {
    xml::parse(source, |xml, root| {
        if !root.has_tag_name("structure") {
            return Err(xml.error(
                root,
                "this XML is not a JFLAP file",
                "a JFLAP file's outer element is <structure>",
            ));
        }
        let is_wrapper =
            |kind: &str| ["editor_panel", "transition_graph", "block_tm_graph"].contains(&kind);
        let version_8 = root.descendants().find_map(|node| {
            Some((node, node.attribute("type").filter(|kind| !is_wrapper(kind))?))
        });
        let (node, kind, version) = match (xml::child(root, "type"), version_8) {
            (Some(node), _) => (node, xml::text(node).trim().to_lowercase(), ""),
            (None, Some((node, kind))) => (node, kind.to_lowercase(), " 8"),
            (None, None) => {
                return Err(xml.error(
                    root,
                    "the file does not say what it holds",
                    "<type> is missing",
                ));
            }
        };
        let body = xml::child(root, "automaton").unwrap_or(root);
        match (kind.as_str(), version) {
            ("fa", "") => automaton::read(xml, body, context),
            ("fsa", " 8") => automaton::read_version_8(xml, node, context),
            ("turing" | "turingbb", "") => Ok(turing::read(xml, root, body, context)?.into()),
            ("turing" | "block_tm", " 8") => Ok(turing_8::read(xml, node, context)?.into()),
            ("grammar", "") => Ok(grammar::read(xml, root, context)?.into()),
            ("grammar", " 8") => Ok(grammar::read_version_8(xml, node)?.into()),
            ("pda", _) => Ok(pushdown::read(
                xml,
                if version.is_empty() { body } else { node },
                !version.is_empty(),
                context,
            )?
            .into()),
            ("mealy" | "moore", "") => {
                Ok(transducer::read(xml, body, kind == "moore", context)?.into())
            }
            ("mealy_machine" | "moore_machine", " 8") => {
                Ok(transducer::read_version_8(xml, node, kind == "moore_machine", context)?.into())
            }
            ("re", "") => expression(xml, xml.required(root, "expression")?, context),
            ("regex", " 8") => expression(
                xml,
                node.descendants().find(|inner| inner.has_tag_name("exp")).unwrap_or(node),
                context,
            ),
            _ => {
                let name = match kind.as_str() {
                    "lsystem" => "an L-system",
                    _ => "this kind of structure",
                };
                let help = "machines, regular expressions and context-free grammars are read";
                Err(xml.error(
                    node,
                    format!("cannot run {name} (`{kind}`) from JFLAP{version}"),
                    help,
                ))
            }
        }
    })
}

fn expression(xml: Xml, node: Node, context: &mut Context) -> Result<AnyMachine> {
    let text = xml::text(node);
    context.expression = Some(ExpressionText::Jflap(text.to_string()));
    let plain = xml.source.text[node.range()].find('>').map(|at| node.range().start + at + 1);
    // With entities in it, the text is no slice of the file, and an error is placed within it.
    let expression = match plain
        .and_then(|start| xml.source.text.get(start..start + text.len()))
        .filter(|slice| *slice == text)
    {
        Some(slice) => textbook::read(xml.source, slice, Dialect::Jflap),
        None => textbook::read(Source { text: &text, ..xml.source }, &text, Dialect::Jflap),
    };
    Ok(Fsm::from_terms(&expression?)?.into())
}

struct StateElement<'a, 'x> {
    /// No other state of its automaton has it.
    name: String,
    node: Node<'a, 'x>,
}

/// The states of one automaton, by their ids.
struct States<'a, 'x>(IndexMap<String, StateElement<'a, 'x>>);

impl<'a, 'x> States<'a, 'x> {
    fn new(xml: Xml, parent: Node<'a, 'x>) -> Result<Self> {
        let (mut states, mut names) = (IndexMap::new(), FxHashSet::default());
        for node in parent
            .children()
            .filter(|node| node.has_tag_name("state") || node.has_tag_name("block"))
        {
            let property = |name| {
                node.attribute(name)
                    .map(String::from)
                    .or_else(|| xml::child(node, name).map(xml::text))
            };
            let id = property("id").ok_or_else(|| {
                xml.error(node, "this state has no id", "save the file again from JFLAP")
            })?;
            let wanted = property("name")
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| format!("q{}", id.trim()));
            let name = unused_name(&wanted, names.len(), |name| names.contains(name));
            names.insert(name.clone());
            if states.insert(id.trim().to_owned(), StateElement { name, node }).is_some() {
                return Err(xml.error(
                    node,
                    format!("two states have the id {id}"),
                    "give each its own",
                ));
            }
        }
        Ok(Self(states))
    }

    /// The number of the state whose id is in `node`, or in its `<id>`.
    fn find(&self, xml: Xml, node: Node) -> Result<usize> {
        let id = xml::text(xml::child(node, "id").unwrap_or(node));
        self.0.get_index_of(id.trim()).ok_or_else(|| {
            xml.error(node, format!("no state has the id `{id}`"), "save the file again from JFLAP")
        })
    }

    fn ends(&self, xml: Xml, transition: Node) -> Result<(usize, usize)> {
        Ok((
            self.find(xml, xml.required(transition, "from")?)?,
            self.find(xml, xml.required(transition, "to")?)?,
        ))
    }

    /// The initial state. Of several, JFLAP keeps the one with the highest id.
    fn initial(&self, xml: Xml, context: &mut Context) -> Option<usize> {
        let id =
            |&state: &usize| self.0.get_index(state).and_then(|(id, _)| id.parse::<i64>().ok());
        let kept = self.flagged("initial").max_by_key(id)?;
        if let Some(other) = self.flagged("initial").find(|&state| state != kept) {
            let (other, kept) = (&self.0[other], &self.0[kept].name);
            context.warn(|| {
                let message = format!("{} and {kept} are both initial, and only {kept} counts", other.name);
                xml.source.mark(other.node.range(), message).advise(
                    "JFLAP keeps the one with the highest id; to start in both, add a state with empty transitions to them",
                )
            });
        }
        Some(kept)
    }

    fn flagged(&self, flag: &str) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(move |&state| xml::child(self.0[state].node, flag).is_some())
    }
}

fn no_initial_state(xml: Xml, node: Node) -> crate::Error {
    xml.error(node, "there is no initial state", "in JFLAP, right-click a state and choose Initial")
}
