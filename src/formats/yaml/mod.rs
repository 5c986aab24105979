//! A YAML tree in which every scalar stays text, and a key may be a list.

mod tidy;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle};
pub(super) use tidy::tidied;

use crate::text::Source;
use crate::{Diagnostic, Error, Result, limits};

pub(super) struct Node {
    pub value: YamlValue,
    /// Counted from 1, and in characters from 0.
    pub line: usize,
    pub column: usize,
}

pub(super) enum YamlValue {
    /// With whether it stood without quotes.
    Text(String, bool),
    List(Vec<Rc<Node>>),
    /// Keys and values by turns.
    Map(Vec<Rc<Node>>),
}

fn mark_at(
    source: Source,
    (line, column): (usize, usize),
    message: String,
    help: &str,
) -> Diagnostic {
    let line = source
        .text
        .split('\n')
        .nth(line.saturating_sub(1))
        .unwrap_or(&source.text[source.text.len()..]);
    let at = source.span(line).start + line.chars().take(column).map(char::len_utf8).sum::<usize>();
    source.mark(at..at + 1, message).advise(help)
}

impl Node {
    pub fn error(&self, source: Source, message: impl Into<String>, help: &str) -> Error {
        self.mark(source, message, help).into()
    }

    pub fn mark(&self, source: Source, message: impl Into<String>, help: &str) -> Diagnostic {
        mark_at(source, (self.line, self.column), message.into(), help)
    }

    /// As a key in JavaScript, where a list is its items with commas between them.
    pub fn key_parts(&self) -> Vec<&str> {
        match &self.value {
            YamlValue::List(items) => items.iter().filter_map(|item| item.text()).collect(),
            _ => Vec::from_iter(self.text()),
        }
    }

    fn is_merge_key(&self) -> bool {
        matches!(&self.value, YamlValue::Text(text, true) if text == "<<")
    }

    pub fn text(&self) -> Option<&str> {
        if let YamlValue::Text(text, _) = &self.value { Some(text) } else { None }
    }

    pub fn is_null(&self) -> bool {
        matches!(&self.value, YamlValue::Text(text, true) if ["", "~", "null"].contains(&text.as_str()))
    }

    /// The entries of a map, or of nothing at all.
    pub fn entries(&self) -> Option<impl Iterator<Item = (&Self, &Self)> + Clone> {
        let items = match &self.value {
            YamlValue::Map(items) => Some(&items[..]),
            _ => self.is_null().then_some(&[][..]),
        };
        Some(items?.chunks_exact(2).map(|pair| (&*pair[0], &*pair[1])))
    }

    /// The value of a keyword, in any letter case.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries()?
            .find(|(known, _)| known.text().is_some_and(|known| known.eq_ignore_ascii_case(key)))
            .map(|entry| entry.1)
    }
}

impl Drop for Node {
    /// Aliases can chain nodes deeper than any nesting in the text.
    fn drop(&mut self) {
        if let YamlValue::List(items) | YamlValue::Map(items) = &mut self.value {
            crate::stack::deep(|| items.clear());
        }
    }
}

/// A map's items with each `<<` replaced by the entries that it names. The map's own keys win, and
/// then those of the earlier merge.
fn merged(source: Source, items: &[Rc<Node>], room: &mut usize) -> Result<Vec<Rc<Node>>> {
    // Each key's place, and whether it was inherited.
    let (mut merged, mut places) = (Vec::new(), FxHashMap::<String, (usize, bool)>::default());
    let mut spend = |cost: usize| {
        let too_many =
            || items[0].error(source, "the merges pass the limit on size", "use the mc format");
        room.checked_sub(cost + 1).map(|left| *room = left).ok_or_else(too_many)
    };
    let name = |key: &Node, spend: &mut dyn FnMut(usize) -> Result<()>| {
        let parts = key.key_parts();
        spend(parts.iter().map(|part| part.len() + 1).sum()).map(|()| parts.join(","))
    };
    for own in items.chunks_exact(2) {
        if !own[0].is_merge_key() {
            let name = name(&own[0], &mut spend)?;
            match places.get_mut(&name) {
                Some((at, is_inherited @ true)) => {
                    *is_inherited = false;
                    merged[*at..][..2].clone_from_slice(own);
                }
                _ => {
                    places.insert(name, (merged.len(), false));
                    merged.extend_from_slice(own);
                }
            }
            continue;
        }
        let maps = if let YamlValue::List(maps) = &own[1].value { maps } else { &own[1..] };
        for map in maps {
            spend(0)?;
            let YamlValue::Map(inherited) = &map.value else {
                let help = "write `<<: *name`, where `&name` stands before a state's rules";
                return Err(own[0].error(source, "only a map can be merged", help));
            };
            for entry in inherited.chunks_exact(2) {
                places.entry(name(&entry[0], &mut spend)?).or_insert_with(|| {
                    merged.extend_from_slice(entry);
                    (merged.len() - 2, true)
                });
            }
        }
    }
    Ok(merged)
}

/// The first document.
pub(super) fn parse(source: Source) -> Result<Rc<Node>> {
    let help = "check the indentation, and put a symbol such as '#' or ',' in quotes";
    let (mut open, mut anchors) =
        (Vec::<(Node, usize)>::new(), FxHashMap::<usize, Rc<Node>>::default());
    let mut room = limits::SUBSTITUTED;
    for (count, event) in Parser::new_from_str(source.text).enumerate() {
        let (event, span) = event.map_err(|error| {
            mark_at(
                source,
                (error.marker().line(), error.marker().col()),
                format!("this is not YAML: {}", error.info()),
                help,
            )
        })?;
        let node = |value| Node { value, line: span.start.line(), column: span.start.col() };
        if open.len() > limits::NESTING || count > limits::XML_NODES as usize {
            return Err(node(YamlValue::List(Vec::new())).error(
                source,
                "the file passes the limit on nesting or on nodes",
                "use the mc format",
            ));
        }
        let (done, anchor) = match event {
            Event::Scalar(text, style, anchor, _) => {
                (Rc::new(node(YamlValue::Text(text.into(), style == ScalarStyle::Plain))), anchor)
            }
            Event::Alias(anchor) => match anchors.get(&anchor) {
                Some(known) => (known.clone(), 0),
                None => {
                    return Err(node(YamlValue::List(Vec::new())).error(
                        source,
                        "this alias lies within its own anchor",
                        help,
                    ));
                }
            },
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                let is_list = matches!(event, Event::SequenceStart(..));
                open.push((
                    node(if is_list {
                        YamlValue::List(Vec::new())
                    } else {
                        YamlValue::Map(Vec::new())
                    }),
                    anchor,
                ));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd if let Some((mut done, anchor)) = open.pop() => {
                if let YamlValue::Map(items) = &mut done.value
                    && items.iter().step_by(2).any(|key| key.is_merge_key())
                {
                    *items = merged(source, items, &mut room)?;
                }
                (Rc::new(done), anchor)
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, done.clone());
        }
        match open.last_mut().map(|(parent, _)| &mut parent.value) {
            Some(YamlValue::List(items) | YamlValue::Map(items)) => items.push(done),
            _ => return Ok(done),
        }
    }
    Err(source.refuse("the file is empty", help))
}
