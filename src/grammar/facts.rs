//! What `show` says about a grammar.

use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::json;

use super::tables::Standings;
use super::{Grammar, Production, Symbol};
use crate::machine::{Facts, Paragraph};
use crate::text::count;
use crate::{Budget, limits};

pub(super) fn of(grammar: &Grammar) -> Facts {
    let budget =
        Budget::default().with_steps(limits::CLASS_STEPS).with_states(limits::CLASS_STATES);
    let marked = |marks: Vec<bool>, wanted: bool| {
        let names = grammar.variables.iter().zip(marks);
        names.filter(|(_, mark)| *mark == wanted).map(|(name, _)| name.as_str()).collect_vec()
    };
    let (useless, nullable) = (marked(grammar.useful(), false), marked(grammar.nullable(), true));
    let trimmed = grammar.trim();
    let used: rustc_hash::FxHashSet<&String> = trimmed.terminals.iter().collect();
    let unused = grammar.terminals.iter().filter(|terminal| !used.contains(terminal));
    let unused = unused.map(String::as_str).collect_vec();
    let language = match grammar.is_finite() {
        true if grammar.is_empty() => "empty",
        true => "finite",
        false => "infinite",
    };
    let forms = forms(grammar);
    let sets = grammar.first_and_follow(budget).ok();
    let standings = Standings::of(grammar, budget);

    let mut sentences = vec![format!(
        "This is a context-free grammar with {}, {} and {}. Its language is {language}.",
        count(grammar.variables.len(), "variable"),
        count(grammar.terminals.len(), "terminal"),
        count(grammar.rules.len(), "rule"),
    )];
    let held = forms.iter().filter(|form| form.2).map(|form| form.1).join(" and ");
    sentences.extend((!held.is_empty()).then(|| format!("It is {held}.")));
    let list = |names: &[&str]| if names.is_empty() { "none".into() } else { names.join(", ") };
    sentences.push(format!("Nullable variables: {}.", list(&nullable)));
    sentences.push(format!("Useless symbols: {}.", list(&[&useless[..], &unused].concat())));
    if trimmed.rules.len() < grammar.rules.len() {
        sentences
            .push("Rules with a useless symbol are left out of FOLLOW and the parsers.".into());
    }

    let mut sheet = vec![Paragraph::Formulas(rule_lines(grammar))];
    sheet.push(Paragraph::Sentences(sentences.clone()));
    match &sets {
        Some(sets) => {
            let (headings, rows) = grammar.sets_listing(sets);
            sheet.push(Paragraph::Listing(headings, rows));
        }
        None => sheet.push(Paragraph::Sentences(vec!["FIRST and FOLLOW are too large.".into()])),
    }
    let end = grammar.end_marker();
    if end != "$" {
        sheet.push(Paragraph::Sentences(vec![format!("{end} marks the end of the input.")]));
    }
    sheet.extend(standings.paragraphs());
    sentences.push(standings.summary());

    let rule = |rule: &Production| {
        let body = rule.body.iter().map(|&symbol| grammar.text_of(symbol)).collect_vec();
        json!({"head": grammar.variables[rule.head], "body": body})
    };
    let mut facts = Facts { sheet, ..Facts::new(sentences.join("\n")) }
        .with("start", &grammar.variables[Grammar::START])
        .with("variables", &grammar.variables)
        .with("terminals", &grammar.terminals)
        .with("rules", grammar.rules.iter().map(rule).collect_vec())
        .with("language", language)
        .with("nullable", nullable)
        .with("useless", useless)
        .with("useless_terminals", unused)
        .with("first", sets.as_ref().map(|s| named(grammar, "", |v| s.first(v))))
        .with("follow", sets.as_ref().map(|s| named(grammar, &end, |v| s.follow(v))))
        .with("end_marker", &end);
    for (key, _, holds) in forms {
        facts = facts.with(key, holds);
    }
    standings.add_keys(facts)
}

/// A set of terminals for each variable, in which `None` is called `none`.
fn named<'a, I: Iterator<Item = Option<usize>>>(
    grammar: &'a Grammar,
    none: &'a str,
    set_of: impl Fn(usize) -> I,
) -> IndexMap<&'a String, Vec<&'a str>> {
    let name = |member: Option<usize>| member.map_or(none, |terminal| &grammar.terminals[terminal]);
    grammar.variables.iter().zip(0..).map(|(v, at)| (v, set_of(at).map(name).collect())).collect()
}

/// A line for each variable.
fn rule_lines(grammar: &Grammar) -> Vec<String> {
    let line = |(head, name): (usize, &String)| {
        let mut bodies = grammar.rules_of(head).iter().map(|rule| grammar.form_text(&rule.body));
        match grammar.rules_of(head) {
            [] => format!("{name} has no rule"),
            _ => format!("{name} → {}", bodies.join(" | ")),
        }
    };
    grammar.variables.iter().enumerate().map(line).collect()
}

/// Each form's key in JSON, its name, and whether the grammar has it.
fn forms(grammar: &Grammar) -> [(&'static str, &'static str, bool); 4] {
    use Symbol::{Terminal, Variable};
    let all = |holds: &dyn Fn(&[Symbol]) -> bool| grammar.rules.iter().all(|r| holds(&r.body));
    let no_variable = |part: &[Symbol]| part.iter().all(|symbol| symbol.variable().is_none());
    let right = all(&|body| no_variable(&body[..body.len().saturating_sub(1)]));
    let left = all(&|body| no_variable(&body[body.len().min(1)..]));
    // A normal form may have S → ε, if S stands in no body.
    let start_recurs = !all(&|body| !body.contains(&Variable(Grammar::START)));
    let vanishing = grammar.rules.iter().filter(|rule| rule.body.is_empty());
    let is_proper = vanishing.into_iter().all(|rule| rule.head == Grammar::START && !start_recurs);
    let chomsky = all(&|body| matches!(body, [] | [Terminal(_)] | [Variable(_), Variable(_)]));
    let greibach =
        all(&|body| body.iter().enumerate().all(|(at, s)| (at == 0) == no_variable(&[*s])));
    [
        ("right_linear", "right-linear", right),
        ("left_linear", "left-linear", left),
        ("chomsky", "in Chomsky normal form", is_proper && chomsky),
        ("greibach", "in Greibach normal form", is_proper && greibach),
    ]
}
