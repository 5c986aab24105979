//! Writes a grammar so that it reads back as the same one, with as few quotes as that allows.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::symbols::is_empty_word;
use super::tokens::{Shape, tokens};
use crate::Grammar;
use crate::algebra::words::quoted;
use crate::grammar::{Production, Symbol};
use crate::signs::looks_empty;
use crate::text::{Source, is_name_char, spell_name};

/// Longer rules get a line for each alternative.
const WIDTH: usize = 100;

/// What is quoted besides the symbols that could never stand bare.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Quoting {
    Nothing,
    Terminals,
    Everything,
}

pub(in crate::formats) fn write(grammar: &Grammar) -> String {
    // What a bare word means depends on the whole text, so the reader is the judge.
    let reads_back = |text: &String| {
        super::with_warnings(Source { name: "", text })
            .is_ok_and(|(read, warnings)| warnings.is_empty() && has_same_rules(grammar, &read))
    };
    let texts = [Quoting::Nothing, Quoting::Terminals].into_iter().map(|how| text(grammar, how));
    texts.into_iter().find(reads_back).unwrap_or_else(|| text(grammar, Quoting::Everything))
}

/// Terminals may be numbered differently.
fn has_same_rules(left: &Grammar, right: &Grammar) -> bool {
    fn spelt<'a>(grammar: &'a Grammar, rule: &Production) -> (usize, Vec<(bool, &'a str)>) {
        let symbol = |&symbol: &Symbol| (symbol.variable().is_some(), grammar.text_of(symbol));
        (rule.head, rule.body.iter().map(symbol).collect())
    }
    let rules = |grammar| Grammar::rules(grammar).iter().unique().map(move |r| spelt(grammar, r));
    left.variables() == right.variables() && rules(left).eq(rules(right))
}

fn text(grammar: &Grammar, quoting: Quoting) -> String {
    let names: FxHashSet<&str> = grammar.variables().iter().map(String::as_str).collect();
    let variable = |name: &String| match quoting < Quoting::Everything && is_bare_variable(name) {
        true => name.clone(),
        false => format!("<{}>", quoted(name)),
    };
    let terminal = |word: &String| {
        let is_bare = quoting < Quoting::Terminals && !names.contains(&**word);
        if is_bare && is_bare_terminal(word) { word.clone() } else { quoted(word) }
    };
    let variables = grammar.variables().iter().map(variable).collect_vec();
    let terminals = grammar.terminals().iter().map(terminal).collect_vec();
    let body = |rule: &Production| {
        let mut symbols = rule.body.iter().map(|&symbol| match symbol {
            Symbol::Variable(variable) => &variables[variable],
            Symbol::Terminal(terminal) => &terminals[terminal],
        });
        if rule.body.is_empty() { "ε".into() } else { symbols.join(" ") }
    };
    let mut text = format!("grammar {}\n\n{}", spell_name(grammar.name()), alphabet(grammar));
    for (head, name) in variables.iter().enumerate() {
        let bodies = grammar.rules_of(head).iter().map(body).collect_vec();
        let line = if bodies.is_empty() { "∅".into() } else { bodies.join(" | ") };
        let margin = name.chars().count();
        text += &match margin + " -> ".len() + line.chars().count() > WIDTH && bodies.len() > 1 {
            true => {
                let bar = format!("\n{}| ", " ".repeat(margin.min(20) + 2));
                format!("{name} -> {}\n", bodies.join(&bar))
            }
            false => format!("{name} -> {line}\n"),
        };
    }
    text
}

/// A line for the terminals, if the rules do not show them all.
fn alphabet(grammar: &Grammar) -> String {
    let symbols = grammar.rules().iter().flat_map(|rule| &rule.body);
    let used = symbols.filter(|symbol| symbol.variable().is_none()).unique().count();
    match used < grammar.terminals().len() {
        true => format!("Σ = {{{}}}\n", grammar.terminals().iter().map(|t| quoted(t)).join(", ")),
        false => String::new(),
    }
}

fn is_visible(text: &str) -> bool {
    quoted(text).len() == text.len() + 2
}

fn is_bare_variable(name: &str) -> bool {
    let is_one_token = tokens(Source { name: "", text: name }, name).is_ok_and(|tokens| {
        tokens.iter().exactly_one().is_ok_and(|token| match &token.shape {
            Shape::Angled(read) => read == name,
            _ => token.as_word() == Some(name),
        })
    });
    is_one_token
        && is_visible(name)
        && name.starts_with(|c| is_name_char(c) && !looks_empty(c) || "[<({".contains(c))
        && !is_empty_word(name)
}

fn is_bare_terminal(word: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() && !c.is_uppercase() && !looks_empty(c);
    let is_sign = |c: char| c.is_ascii_punctuation() && !"|\"'\\".contains(c);
    let is_operator = [":=", "==", "<=", ">=", "!=", "&&", "++"].contains(&word);
    word.chars().all(is_letter) && !is_empty_word(word)
        || is_operator
        || word.chars().exactly_one().is_ok_and(is_sign)
}
