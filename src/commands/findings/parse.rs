//! A parsed word, and one that is pumped by its tree.

use itertools::Itertools;
use serde::Serialize;

use crate::commands::status::Status;
use crate::grammar::{Parse, ParseTree, Rejection, TreePumping, TreeSplit};
use crate::machine::{ECHOED, Keys, Outline};
use crate::render::Markup;
use crate::text::{count, quote, visible};
use crate::working::Working;
use crate::{Grammar, Outcome, limits};

/// What a grammar makes of one word.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ParseReport {
    /// Success or failure.
    pub outcome: Outcome,
    /// The word, unless it is very long.
    pub input: Option<String>,
    /// The sentential forms of a leftmost derivation, unless there is none or it is too long.
    pub derivation: Option<Vec<Vec<String>>>,
    /// The tree of that derivation.
    pub tree: Option<Outline>,
    /// The number of trees, or `infinite`, unless the budget ran out.
    pub trees: Option<String>,
    /// Where a rejected word goes wrong.
    pub rejection: Option<Rejection>,
    /// The states of the method's automaton, if it has one.
    pub states: Option<usize>,
    /// The conflicts in the table of an LL(1) or an LR method.
    pub conflicts: Option<usize>,
    /// The working, if it was asked for.
    pub steps: Option<String>,
    /// What is left out, and why.
    #[serde(skip)]
    pub(in crate::commands) omissions: Vec<String>,
    #[serde(skip)]
    quoted_word: String,
    #[serde(skip)]
    markup: Markup,
}

impl ParseReport {
    pub(in crate::commands) fn new(grammar: &Grammar, word: &str, parse: &Parse) -> Self {
        let mut omissions = Vec::new();
        let trees = parse.count().map_err(|why| format!("the trees are not counted: {why}"));
        let trees = trees.map_err(|omission| omissions.push(omission)).ok();
        let tree = parse.tree().map_err(|why| format!("the tree is too large to build: {why}"));
        let tree = tree.map_err(|omission| omissions.push(omission)).ok().flatten();
        let derivation = tree.as_ref().and_then(|tree| forms(grammar, tree));
        if tree.is_some() && derivation.is_none() {
            omissions.push(format!(
                "the derivation is left out, since it has more than {} symbols; --json has the tree",
                limits::DERIVED_SYMBOLS
            ));
        }
        Self {
            outcome: Self::outcome_of(parse.rejection().is_none()),
            input: (word.len() <= ECHOED).then(|| word.into()),
            derivation,
            tree: tree.map(|tree| tree.outline(grammar)),
            trees: trees.map(|trees| trees.to_string()),
            rejection: parse.rejection().cloned(),
            states: None,
            conflicts: None,
            steps: None,
            omissions,
            quoted_word: quote(word),
            markup: Markup::Text,
        }
    }

    pub(in crate::commands) fn outcome_of(is_accepted: bool) -> Outcome {
        if is_accepted { Outcome::Success } else { Outcome::Failure }
    }

    /// In any markup but plain text, the working stands alone, so it takes in the derivation.
    pub(in crate::commands) fn add_working(&mut self, mut working: Working, markup: Markup) {
        if markup != Markup::Text && self.derivation.is_some() {
            working.say(format!("The word is accepted{}. A leftmost derivation:", self.tally()));
            working.display(self.derivation_lines());
        }
        (self.steps, self.markup) = (Some(working.render(markup)), markup);
    }

    fn tally(&self) -> String {
        match self.trees.as_deref() {
            None => String::new(),
            Some("infinite") => ", with infinitely many parse trees".into(),
            Some(trees) => format!(", with {}", count(trees, "parse tree")),
        }
    }

    fn derivation_lines(&self) -> Vec<String> {
        let text = |form: &Vec<String>| match form.is_empty() {
            true => "ε".into(),
            false => visible(&form.join(" ")),
        };
        let mut forms = self.derivation.iter().flatten().map(text);
        let start = forms.next().unwrap_or_default();
        let mut lines = forms.map(|form| format!("⇒ {form}")).collect_vec();
        lines.iter_mut().take(1).for_each(|first| *first = format!("{start} {first}"));
        lines
    }

    pub(super) fn text(&self, colour: bool) -> String {
        let mut text = match &self.steps {
            Some(steps) if self.markup != Markup::Text => return steps.clone(),
            Some(steps) => format!("{steps}\n"),
            None => String::new(),
        };
        let verdict = Status::from(self.outcome).paint(self.outcome.verdict(true), colour);
        text += &match &self.rejection {
            Some(rejection) => format!("{}: {verdict}: {rejection}\n", self.quoted_word),
            None => format!("{}: {verdict}{}\n", self.quoted_word, self.tally()),
        };
        if let (Some(forms), Some(tree)) = (&self.derivation, &self.tree) {
            let margin = " ".repeat(unicode_width::UnicodeWidthStr::width(&*forms[0][0]) + 1);
            text +=
                &format!("\n{}\n\n{tree}", self.derivation_lines().join(&format!("\n{margin}")));
        }
        text
    }
}

/// `None` if they, or the margins of the printed tree, are too long to print.
fn forms(grammar: &Grammar, tree: &ParseTree) -> Option<Vec<Vec<String>>> {
    let margins: usize = tree.nodes().iter().map(|node| node.depth).sum();
    limits::DERIVED_SYMBOLS.checked_sub(margins / 4)?;
    let mut room = limits::DERIVED_SYMBOLS;
    let texts = tree.derivation(grammar).map(|form| {
        room = room.checked_sub(form.len())?;
        Some(form.into_iter().map(|symbol| grammar.text_of(symbol).into()).collect())
    });
    texts.collect()
}

/// A word of a context-free language, split as the pumping lemma does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TreePumpReport {
    /// `pumped`, `rejected` or `short`.
    pub outcome: &'static str,
    /// The pumping length, if it fits in 64 bits.
    pub length: Option<u64>,
    /// `u`, `v`, `x`, `y`, `z` and the `variable` that is repeated.
    #[serde(flatten)]
    pub keys: Keys,
    /// The working, if it was asked for.
    pub steps: Option<String>,
    #[serde(skip)]
    summary: String,
}

impl TreePumpReport {
    pub(in crate::commands) fn new(word: &str, of: &TreePumping, steps: Option<String>) -> Self {
        let (names, split) = (["u", "v", "x", "y", "z"], of.split.as_ref());
        let keys = names.iter().enumerate().fold(Keys::default(), |keys, (at, name)| {
            keys.with(name, split.map(|split| &split.parts[at]))
        });
        let keys = keys.with("variable", split.map(|split| &split.variable));
        let (outcome, summary) = match split {
            Some(TreeSplit { parts, variable }) => {
                let named = names.iter().zip(parts);
                let parts =
                    named.map(|(name, part)| format!("{name} = {}", quote(part))).join(", ");
                let (variable, length) = (visible(variable), of.length_text());
                let why = format!("{variable} derives both v {variable} y and x");
                ("pumped", format!("{parts}\n{why}. The pumping length is {length}.\n"))
            }
            None => (
                if of.tree.is_some() { "short" } else { "rejected" },
                format!("{} {}.\n", quote(word), of.obstacle()),
            ),
        };
        Self { outcome, length: of.length(), keys, steps, summary }
    }

    pub(super) fn text(&self) -> String {
        self.steps.as_ref().unwrap_or(&self.summary).clone()
    }
}
