//! Whether a submission is the reference but for its names and one or two rules.
//!
//! One slip can ruin every run of a grammar or a Turing machine, so words alone would undervalue it.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::AnyMachine;
use crate::grammar::Symbol;

const MOST_EDITS: usize = 2;
const MOST_NAMES: usize = 64;
const MOST_RULES: usize = 1_000;
/// Rules looked up in one search.
const MOST_WORK: usize = 50_000;

/// A state or a variable, whose name is free, or anything else in a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum RulePart {
    Name(usize),
    Text(String),
}

type RuleParts = Vec<RulePart>;

/// A machine of any kind as a set of rules.
struct Rulebook {
    names: usize,
    rules: Vec<RuleParts>,
    /// Which names are starts and which are final. These are rules too, but no work.
    marks: Vec<RuleParts>,
}

impl Rulebook {
    fn of(machine: &AnyMachine) -> Option<Self> {
        use RulePart::{Name, Text};
        let mark = |text: &str, name| vec![Text(text.into()), Name(name)];
        let mut book = Self { names: 0, rules: Vec::new(), marks: Vec::new() };
        if let Some(grammar) = machine.as_grammar() {
            book.names = grammar.variables().len();
            book.marks.push(mark("start", crate::Grammar::START));
            let part = |&symbol: &Symbol| {
                symbol.variable().map_or_else(|| Text(grammar.text_of(symbol).into()), Name)
            };
            for rule in grammar.rules() {
                book.rules.push(
                    [Name(rule.head)].into_iter().chain(rule.body.iter().map(part)).collect(),
                );
            }
        } else if machine.state_count() <= MOST_NAMES {
            let labels = machine.as_kind().labels();
            book.names = labels.written_states().len();
            for state in labels.written_states() {
                let name = state.index();
                book.marks.extend(labels.is_initial(state).then(|| mark("start", name)));
                let weight = machine.as_weighted().and_then(|it| it.final_weight(state));
                let is_final = labels.is_final(state) && machine.as_transducer().is_none();
                let end = weight.map(|weight| weight.to_string()).or(is_final.then(String::new));
                book.marks.extend(end.map(|weight| mark(&format!("final {weight}"), name)));
                let moore = machine.as_transducer().filter(|it| it.is_moore());
                book.marks.extend(moore.map(|it| mark(&format!("/{}", it.output_of(state)), name)));
            }
            let arc = |from: crate::StateId, text: &str, to: crate::StateId| {
                vec![Name(from.index()), Text(text.into()), Name(to.index())]
            };
            if let Some(transducer) = machine.as_transducer() {
                for (from, step, to) in transducer.moves() {
                    let write = if transducer.is_moore() { "" } else { &step.write };
                    book.rules.push(arc(from, &format!("{:?}/{write:?}", step.read), to));
                }
            } else {
                for (from, to, label) in labels.written_cells() {
                    let rules = label.lines().flat_map(|line| line.split(" | "));
                    book.rules.extend(rules.map(|rule| arc(from, rule, to)));
                }
            }
        }
        let is_small = (1..=MOST_NAMES).contains(&book.names) && book.rules.len() <= MOST_RULES;
        is_small.then_some(book)
    }

    fn all(&self) -> impl Iterator<Item = &RuleParts> {
        self.rules.iter().chain(&self.marks).unique()
    }
}

/// How close a submission is to the reference.
pub(super) struct Likeness {
    /// The rules to add, remove or change.
    pub edits: usize,
    /// The share of the reference's text that those edits leave alone.
    pub kept: f64,
    /// The rules of the reference.
    pub rules: usize,
}

/// `None` if no renaming was found that brings the two within two edits.
pub(super) fn likeness(reference: &AnyMachine, submission: &AnyMachine) -> Option<Likeness> {
    if reference.kind() != submission.kind() {
        return None;
    }
    let (theirs, ours) = (Rulebook::of(reference)?, Rulebook::of(submission)?);
    let mut rules_by_last_name = vec![Vec::new(); ours.names];
    for rule in ours.all() {
        let name = |part: &RulePart| if let RulePart::Name(name) = part { *name } else { 0 };
        rules_by_last_name[rule.iter().map(name).max()?].push(rule);
    }
    let mut search = NameSearch {
        wanted: theirs.all().collect(),
        names: theirs.names,
        rules_by_last_name,
        renaming: Vec::new(),
        work: 0,
    };
    let (edits, cost) =
        (1..=MOST_EDITS).find_map(|edits| Some((edits, search.extend(0, edits)?)))?;
    let size: usize = theirs.rules.iter().map(Vec::len).sum();
    // With no cost, the fault lies in something that the rules do not show.
    let kept = (cost > 0).then(|| 1.0 - cost as f64 / size.max(1) as f64)?;
    Some(Likeness { edits, kept, rules: theirs.rules.len() })
}

struct NameSearch<'a> {
    wanted: FxHashSet<&'a RuleParts>,
    /// How many names the reference has. Higher numbers are names that it lacks.
    names: usize,
    rules_by_last_name: Vec<Vec<&'a RuleParts>>,
    /// The reference's name for each of the submission's first names.
    renaming: Vec<usize>,
    work: usize,
}

impl NameSearch<'_> {
    fn renamed(&self, rule: &RuleParts) -> RuleParts {
        let part = |part: &RulePart| match part {
            RulePart::Name(name) => RulePart::Name(self.renaming[*name]),
            text => text.clone(),
        };
        rule.iter().map(part).collect()
    }

    /// The parts to change, if the renaming can be completed with at most `edits` rules amiss.
    fn extend(&mut self, strange: usize, edits: usize) -> Option<usize> {
        let next = self.renaming.len();
        if next == self.rules_by_last_name.len() {
            return self.cost(edits);
        }
        let free = (0..self.names).chain([self.names + next]);
        for name in free.filter(|name| !self.renaming.contains(name)).collect_vec() {
            self.work += 1 + self.rules_by_last_name[next].len();
            if self.work > MOST_WORK {
                return None;
            }
            self.renaming.push(name);
            let settled = self.rules_by_last_name[next].iter();
            let strange =
                strange + settled.filter(|it| !self.wanted.contains(&self.renamed(it))).count();
            let found = if strange <= edits { self.extend(strange, edits) } else { None };
            self.renaming.pop();
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn cost(&mut self, edits: usize) -> Option<usize> {
        let ours = self.rules_by_last_name.iter().flatten().map(|rule| self.renamed(rule));
        let ours: FxHashSet<_> = ours.collect();
        self.work += ours.len() + self.wanted.len();
        let nothing = Vec::new();
        let extra = ours.iter().filter(|rule| !self.wanted.contains(rule));
        let missing = self.wanted.iter().copied().filter(|rule| !ours.contains(*rule));
        let extra = extra.pad_using(edits, |_| &nothing).collect_vec();
        let missing = missing.pad_using(edits, |_| &nothing).collect_vec();
        if missing.len() > edits || extra.iter().chain(&missing).any(|rule| rule.len() > MOST_RULES)
        {
            return None;
        }
        let paired = |order: Vec<&RuleParts>| {
            order.iter().zip(&missing).map(|(a, b)| strsim::generic_levenshtein(*a, *b)).sum()
        };
        extra.into_iter().permutations(edits).map(paired).min()
    }
}
