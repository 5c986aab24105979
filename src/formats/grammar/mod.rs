//! Grammars as text.

use itertools::Itertools;

use crate::grammar::{GrammarBuilder, Symbol};
use crate::text::{Cursor, spell_name};
use crate::{Grammar, Result};

/// The rules that follow `grammar NAME`.
pub(super) fn read<'a>(name: &str, items: impl Iterator<Item = Cursor<'a>>) -> Result<Grammar> {
    let mut builder = GrammarBuilder::new(name);
    let mut rules = Vec::new();
    for item in items {
        let Some((head, bodies)) = item.rest().split_once("->") else {
            return Err(item.expected("a rule", "write one as `S -> a S b | ε`"));
        };
        rules.push((head.trim(), builder.variable(head.trim()), bodies));
    }
    for &(_, head, bodies) in &rules {
        for body in bodies.split('|') {
            let symbols =
                body.split_whitespace().filter(|&word| word != "ε").map(|word| {
                    match rules.iter().find(|rule| rule.0 == word) {
                        Some(rule) => Symbol::Variable(rule.1),
                        None => builder.terminal(word),
                    }
                });
            let body = symbols.collect();
            builder.add(head, body);
        }
    }
    Ok(builder.build())
}

pub(super) fn write(grammar: &Grammar) -> String {
    let mut text = format!("grammar {}\n\n", spell_name(grammar.name()));
    for (head, name) in grammar.variables().iter().enumerate() {
        let mut bodies = grammar.rules_of(head).iter().map(|rule| grammar.form_text(&rule.body));
        match bodies.join(" | ") {
            bodies if bodies.is_empty() => text += &format!("{name} -> {name}\n"),
            bodies => text += &format!("{name} -> {bodies}\n"),
        }
    }
    text
}
