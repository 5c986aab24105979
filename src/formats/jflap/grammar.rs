//! JFLAP's grammars. To version 7 each character is a symbol, and a capital is a variable.

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::xml::{self, Xml};
use crate::formats::context::Context;
use crate::formats::grammar::NOT_CONTEXT_FREE;
use crate::grammar::{GrammarBuilder, Symbol};
use crate::signs::looks_empty;
use crate::{Error, Grammar, Result};

pub(super) fn read(xml: Xml, root: Node, context: &mut Context) -> Result<Grammar> {
    let side = |rule: Node, name| xml::child(rule, name).map(xml::text).unwrap_or_default();
    let rules = root.children().filter(|node| node.has_tag_name("production"));
    let rules = rules.map(|node| (node, side(node, "left"), side(node, "right")));
    let rules = rules.filter(|(_, left, _)| !left.is_empty()).collect_vec();
    if rules.is_empty() {
        return Err(xml.error(root, "this grammar has no rules", "add one in JFLAP"));
    }
    let mut builder = GrammarBuilder::new("G");
    for (node, left, _) in &rules {
        if !left.chars().exactly_one().is_ok_and(char::is_uppercase) {
            return Err(not_context_free(xml, *node, left));
        }
        builder.variable(left);
    }
    let mut seen: FxHashSet<char> = rules.iter().flat_map(|(_, left, _)| left.chars()).collect();
    for (node, left, right) in &rules {
        let mut body = Vec::new();
        for c in right.chars() {
            body.push(match c.is_uppercase() {
                true => Symbol::Variable(builder.variable(&c.to_string())),
                false => builder.terminal(&c.to_string()),
            });
            if let Some((message, advice)) = seen.insert(c).then(|| doubt(c)).flatten() {
                context.warn(|| xml.source.mark(node.range(), message).advise(advice));
            }
        }
        let head = builder.variable(left);
        builder.add(head, body);
    }
    Ok(builder.build())
}

fn not_context_free(xml: Xml, rule: Node, left: &str) -> Error {
    let message = format!("{NOT_CONTEXT_FREE}: the left side `{left}` is not one variable");
    xml.error(rule, message, "unrestricted and context-sensitive grammars are not read")
}

/// What JFLAP makes of a character that is no head, where its author may have meant otherwise.
fn doubt(c: char) -> Option<(String, &'static str)> {
    let (meaning, advice) = match c {
        _ if c.is_uppercase() => {
            ("a variable with no rule, so it derives nothing", "give it a rule")
        }
        _ if looks_empty(c) => ("a terminal", "for the empty word, leave the right side empty"),
        '|' => ("a terminal", "give each alternative a row of its own"),
        ' ' => ("a terminal", "remove the space if it is a slip"),
        _ => return None,
    };
    Some((format!("to JFLAP, `{c}` is {meaning}"), advice))
}

/// Version 8 lists its symbols, which may be longer, and joins them without separators.
pub(super) fn read_version_8(xml: Xml, root: Node) -> Result<Grammar> {
    const HELP: &str = "save the file again from JFLAP";
    let part = |kind: &str| {
        let found = root.descendants().find(|node| node.attribute("type") == Some(kind));
        found.ok_or_else(|| xml.error(root, format!("the grammar has no `{kind}`"), HELP))
    };
    let mut builder = GrammarBuilder::new("G");
    let start = xml::text(xml.required(part("start_var")?, "value")?);
    if start.is_empty() {
        return Err(xml.error(root, "the grammar has no start variable", "choose one in JFLAP"));
    }
    let mut symbols = vec![(start.clone(), Symbol::Variable(builder.variable(&start)))];
    for kind in ["variable_alph", "terminal_alph"] {
        let listed = part(kind)?.children().filter(|node| node.has_tag_name("symbol"));
        for name in listed.map(xml::text).filter(|name| !name.is_empty()) {
            let symbol = match kind {
                "variable_alph" => Symbol::Variable(builder.variable(&name)),
                _ => builder.terminal(&name),
            };
            symbols.push((name, symbol));
        }
    }
    symbols.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
    let split = |rule: Node, text: &str| {
        let (mut form, mut rest) = (Vec::new(), text);
        while !rest.is_empty() {
            match symbols.iter().find(|(name, _)| rest.starts_with(name)) {
                Some((name, symbol)) => {
                    form.push(*symbol);
                    rest = &rest[name.len()..];
                }
                None if let Some(after) = rest.strip_prefix([' ', 'λ', 'ε']) => rest = after,
                None => {
                    let message = format!("`{rest}` begins with no symbol of the grammar");
                    return Err(xml.error(rule, message, HELP));
                }
            }
        }
        Ok(form)
    };
    for rule in part("production_set")?.children().filter(|node| node.has_tag_name("production")) {
        let side = |name| xml::child(rule, name).map(xml::text).unwrap_or_default();
        match split(rule, &side("lhs"))?[..] {
            [Symbol::Variable(head)] => builder.add(head, split(rule, &side("rhs"))?),
            _ => return Err(not_context_free(xml, rule, &side("lhs"))),
        }
    }
    Ok(builder.build())
}
