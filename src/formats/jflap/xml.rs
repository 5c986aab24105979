//! XML through roxmltree, with limits, and with errors that point into the file.

use std::borrow::Cow;

use roxmltree::{Document, Node, ParsingOptions};

use crate::text::Source;
use crate::{Error, Result, limits};

#[derive(Clone, Copy)]
pub(super) struct Xml<'a> {
    pub source: Source<'a>,
    /// What we wrote for ourselves ahead of the root; see [`super::write`].
    settings: &'a str,
}

pub(super) fn parse<T>(source: Source, read: impl FnOnce(Xml, Node) -> Result<T>) -> Result<T> {
    let text = tidied(source)?;
    let source = Source { text: &text, ..source };
    let options = ParsingOptions { nodes_limit: limits::XML_NODES, ..ParsingOptions::default() };
    // The parser recurses on nested elements.
    let document =
        stacker::maybe_grow(if text.len() < 4_000 { 1 << 20 } else { 16 << 20 }, 32 << 20, || {
            Document::parse_with_options(&text, options)
        });
    let document = document.map_err(|error| {
        let line = text.split('\n').nth(error.pos().row as usize - 1).unwrap_or(&text);
        let at = source.span(line).start
            + line.chars().take(error.pos().col as usize - 1).map(char::len_utf8).sum::<usize>();
        match error {
            roxmltree::Error::NodesLimitReached => source.refuse(
                format!("the file passes the limit of {} XML nodes", limits::XML_NODES),
                "use the mc or the Mata format",
            ),
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                let end = text.trim_end().len();
                source.error(
                    end..end,
                    "the XML stops before its elements are closed",
                    "the file is cut short; save or send it again",
                )
            }
            _ => source.error(
                at..at + 1,
                format!("this is not well-formed XML: {error}"),
                "save the file again from JFLAP",
            ),
        }
    })?;
    let mut instructions = document.root().children().filter_map(|node| node.pi());
    let settings = instructions
        .find(|instruction| instruction.target == "matrix-code")
        .and_then(|ours| ours.value);
    read(Xml { source, settings: settings.unwrap_or_default() }, document.root_element())
}

/// Checks the nesting, and mends what pasting does: space before the declaration, and typographic
/// quotes and spaces within tags. The text between tags is never touched.
fn tidied(source: Source<'_>) -> Result<Cow<'_, str>> {
    let (text, mut mended, mut copied) = (source.text, String::new(), 0);
    let (mut at, mut depth) = (0, 0usize);
    let mut replace = |span: std::ops::Range<usize>, with: &str| {
        mended.extend([&text[copied..span.start], with]);
        copied = span.end;
    };
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start..];
        if let Some((_, closer)) = [("<!--", "-->"), ("<![CDATA[", "]]>")]
            .into_iter()
            .find(|(opener, _)| rest.starts_with(opener))
        {
            at = rest.find(closer).map_or(text.len(), |end| start + end);
            continue;
        }
        let is_late_declaration = rest.starts_with("<?xml ") && start > 0 && at == 0;
        let (mut quote, mut values) = (None, 0);
        at = text.len();
        for (offset, c) in rest.char_indices() {
            let (span, plain) =
                (start + offset..start + offset + c.len_utf8(), crate::text::plain_form(c));
            let is_delimiter = match quote {
                None => "\"'".contains(plain),
                Some(opener) => {
                    c == opener || !opener.is_ascii() && plain == crate::text::plain_form(opener)
                }
            };
            if plain != c && (is_delimiter || quote.is_none()) && !is_late_declaration {
                replace(span.clone(), &plain.to_string());
            }
            if is_delimiter {
                (quote, values) = (quote.xor(Some(c)), values + 1);
            } else if c == '>' && quote.is_none() {
                at = span.end;
                break;
            }
        }
        match &text[start + 1..at] {
            _ if is_late_declaration => replace(start..at, ""),
            tag if tag.starts_with('/') => depth = depth.saturating_sub(1),
            tag if tag.starts_with(['?', '!']) || tag.ends_with("/>") => {}
            _ => depth += 1,
        }
        if depth > limits::NESTING || values > limits::NESTING {
            return Err(source.too_deep(start..at));
        }
    }
    Ok(if copied == 0 { text.into() } else { (mended + &text[copied..]).into() })
}

pub(super) fn child<'a, 'x>(node: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// The element's own text, untrimmed: a space is a symbol.
pub(super) fn text(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

impl Xml<'_> {
    pub fn error(&self, node: Node, message: impl Into<String>, help: &str) -> Error {
        self.source.error(node.range(), message, help)
    }

    pub fn required<'a, 'x>(&self, node: Node<'a, 'x>, name: &str) -> Result<Node<'a, 'x>> {
        child(node, name).ok_or_else(|| {
            self.error(node, format!("<{name}> is missing here"), "save the file again from JFLAP")
        })
    }

    /// The numbers of our own setting `key`.
    pub fn setting(&self, key: &str) -> Option<Vec<i32>> {
        let value = self
            .settings
            .split_whitespace()
            .find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='))?;
        value.split_terminator(',').map(|number| number.parse().ok()).collect()
    }

    pub fn chars(&self, key: &str) -> Option<Vec<char>> {
        self.setting(key)?.into_iter().map(|code| char::from_u32(code.try_into().ok()?)).collect()
    }
}
