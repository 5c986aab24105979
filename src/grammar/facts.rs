//! What `show` says about a grammar.

use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::json;

use super::{Grammar, ParseTable, ParserClass, Production, Symbol, TableAction};
use crate::machine::{Facts, Paragraph};
use crate::text::count;
use crate::{Budget, Error, limits};

/// Each with its key in JSON.
const CLASSES: [(ParserClass, &str); 4] = [
    (ParserClass::Ll1, "ll1"),
    (ParserClass::Slr, "slr"),
    (ParserClass::Lalr, "lalr"),
    (ParserClass::Lr1, "lr1"),
];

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
    let (is_empty, is_finite) = (grammar.is_empty(), grammar.is_finite());
    let forms = forms(grammar);
    let sets = grammar.first_and_follow(budget).ok();
    let standings = standings(grammar, budget);

    let mut sentences = vec![format!(
        "This is a context-free grammar with {}, {} and {}. Its language is {}.",
        count(grammar.variables.len(), "variable"),
        count(grammar.terminals.len(), "terminal"),
        count(grammar.rules.len(), "rule"),
        if is_empty {
            "empty"
        } else if is_finite {
            "finite"
        } else {
            "infinite"
        },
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
        None => sentences.push("FIRST and FOLLOW are too large to be shown.".into()),
    }
    let end = grammar.end_marker();
    if end != "$" {
        sheet.push(Paragraph::Sentences(vec![format!("{end} marks the end of the input.")]));
    }
    sheet.extend(class_paragraphs(&standings));
    sentences.push(class_summary(&standings));

    let rule = |rule: &Production| {
        let body = rule.body.iter().map(|&symbol| grammar.text_of(symbol)).collect_vec();
        json!({"head": grammar.variables[rule.head], "body": body})
    };
    let mut facts = Facts { sheet, ..Facts::new(sentences.join("\n")) }
        .with("start", &grammar.variables[Grammar::START])
        .with("variables", &grammar.variables)
        .with("terminals", &grammar.terminals)
        .with("rules", grammar.rules.iter().map(rule).collect_vec())
        .with("empty", is_empty)
        .with("finite", is_finite)
        .with("nullable", nullable)
        .with("useless", useless)
        .with("useless_terminals", unused)
        .with("first", sets.as_ref().map(|s| named(grammar, "", |v| s.first(v))))
        .with("follow", sets.as_ref().map(|s| named(grammar, &end, |v| s.follow(v))))
        .with("end_marker", &end);
    for (key, _, holds) in forms {
        facts = facts.with(key, holds);
    }
    let classes = || CLASSES.iter().map(|class| class.1).zip(&standings);
    for (key, standing) in classes() {
        facts = facts.with(key, standing.holds());
    }
    let conflicts: IndexMap<_, _> = classes().map(|(key, s)| (key, s.conflicts())).collect();
    let counts: IndexMap<_, _> = classes().map(|(key, s)| (key, s.conflict_count())).collect();
    facts.with("conflicts", conflicts).with("conflict_counts", counts)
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

/// How a grammar stands to a class of parsers.
enum Standing<'g> {
    Inside,
    Outside(Box<ParseTable<'g>>),
    /// Its LR(1) table is too large, but has a conflict that the LALR(1) table shows.
    OutsideAsLalr,
    Unknown(Error),
}

/// In the order of `CLASSES`. No table is built whose class holds a class that the grammar is in.
fn standings(grammar: &Grammar, budget: Budget) -> [Standing<'_>; 4] {
    let build = |class| match grammar.parse_table(class, budget) {
        Ok(table) if table.has_conflicts() => Standing::Outside(Box::new(table)),
        Ok(_) => Standing::Inside,
        Err(error) => Standing::Unknown(error),
    };
    let (ll1, slr) = (build(ParserClass::Ll1), build(ParserClass::Slr));
    let lalr = if slr.holds() == Some(true) { Standing::Inside } else { build(ParserClass::Lalr) };
    let lr1 = match (&ll1, &lalr) {
        (Standing::Inside, _) | (_, Standing::Inside) => Standing::Inside,
        (_, Standing::Outside(table)) => match build(ParserClass::Lr1) {
            Standing::Unknown(_) if table.settles_lr1().is_some() => Standing::OutsideAsLalr,
            standing => standing,
        },
        _ => build(ParserClass::Lr1),
    };
    [ll1, slr, lalr, lr1]
}

impl Standing<'_> {
    fn holds(&self) -> Option<bool> {
        match self {
            Self::Inside => Some(true),
            Self::Outside(_) | Self::OutsideAsLalr => Some(false),
            Self::Unknown(_) => None,
        }
    }

    fn conflict_count(&self) -> Option<usize> {
        match self {
            Self::Inside => Some(0),
            Self::Outside(table) => Some(table.conflict_count()),
            Self::OutsideAsLalr | Self::Unknown(_) => None,
        }
    }

    fn conflicts(&self) -> Option<Vec<serde_json::Value>> {
        let Self::Outside(table) = self else { return self.conflict_count().map(|_| Vec::new()) };
        let grammar = table.grammar;
        let conflicts = table.conflicts().take(limits::CONFLICTS_IN_JSON).map(|conflict| {
            let (key, row) = match table.states() {
                Some(_) => ("state", json!(conflict.row)),
                None => ("variable", json!(grammar.variables[conflict.row])),
            };
            let next = conflict.lookahead.map(|terminal| grammar.terminals[terminal].clone());
            let rules = conflict.actions.iter().filter_map(|action| match action {
                TableAction::Reduce(rule) | TableAction::Expand(rule) => Some(rule),
                _ => None,
            });
            json!({
                key: row,
                "lookahead": next.unwrap_or_else(|| grammar.end_marker()),
                "kind": table.kind_of(&conflict),
                "rules": rules.collect_vec(),
                "text": table.explain(&conflict),
            })
        });
        Some(conflicts.collect())
    }
}

fn class_paragraphs(standings: &[Standing]) -> Vec<Paragraph> {
    let (mut paragraphs, mut sentences, mut previous) = (Vec::new(), Vec::new(), None);
    for ((class, _), standing) in CLASSES.iter().zip(standings) {
        sentences.push(match standing {
            Standing::Inside => format!("It is {class}."),
            Standing::Unknown(error) => format!("Whether it is {class} is not known: {error}."),
            Standing::OutsideAsLalr => format!(
                "It is not {class}: its table is too large to build here, but splitting states mends only reduce/reduce conflicts."
            ),
            Standing::Outside(table) => {
                let (number, lines) = (table.conflict_count(), table.conflict_lines());
                let conflicts = count(number, "conflict");
                if number <= limits::CONFLICTS_IN_TEXT && previous.as_ref() == Some(&lines) {
                    format!("It is not {class}: its table has the same {conflicts}.")
                } else {
                    sentences.push(format!("It is not {class}: its table has {conflicts}."));
                    paragraphs.push(Paragraph::Sentences(std::mem::take(&mut sentences)));
                    paragraphs.push(Paragraph::Formulas(lines.clone()));
                    previous = Some(lines);
                    continue;
                }
            }
        });
    }
    paragraphs.extend((!sentences.is_empty()).then_some(Paragraph::Sentences(sentences)));
    paragraphs
}

fn class_summary(standings: &[Standing]) -> String {
    let answer = |((class, _), standing): (&(ParserClass, _), &Standing)| match standing.holds() {
        Some(true) => format!("{class}: yes."),
        Some(false) => format!("{class}: no."),
        None => format!("{class}: not known."),
    };
    CLASSES.iter().zip(standings).map(answer).join(" ")
}
