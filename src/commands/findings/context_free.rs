//! Answers to the questions about grammars that cannot always be decided.

use itertools::Itertools;
use serde::Serialize;

use crate::Grammar;
use crate::commands::status::Status;
use crate::fsm::{Side, Witness};
use crate::grammar::{Agreement, Ambiguity, LanguageProof, ParseTree, UnambiguityProof};
use crate::machine::Contrast;
use crate::text::{count, visible};

const ADVICE: &str = "this was a test, not a proof; a higher --max-states goes further";

/// A derivation is printed on one line if it has no more steps than this.
const MOST_FORMS: usize = 20;
const MOST_NODES: usize = 1_000;

fn tested(checked_up_to: usize, drawn: usize) -> String {
    let all = format!("among the words of up to {}", count(checked_up_to, "symbol"));
    match drawn {
        0 => all,
        _ => format!("{all}, nor among {} drawn from the rules", count(drawn, "longer word")),
    }
}

fn perhaps_not_shortest(checked_up_to: usize) -> String {
    format!(
        "; there may be a shorter such word, but none of up to {}",
        count(checked_up_to, "symbol")
    )
}

/// Whether an equality or an inclusion holds, where one side is context-free or the weights are
/// tropical.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AgreementReport {
    /// The answer, or `None` if a test found no difference.
    pub holds: Option<bool>,
    /// A word that shows it false: a shortest one, unless `checked_up_to` is given.
    pub witness: Option<String>,
    /// The side that has that word.
    pub accepted_by: Option<Side>,
    /// Why it holds.
    pub proofs: Vec<LanguageProof>,
    /// If the search gave up, the length up to which there is no witness.
    pub checked_up_to: Option<usize>,
    /// If it is undecided, the longer words that were tried.
    pub drawn: Option<usize>,
    /// How long the comparison alone took.
    pub seconds: f64,
    #[serde(skip)]
    verdict: &'static str,
    #[serde(skip)]
    reason: String,
}

impl AgreementReport {
    pub(in crate::commands) fn new(
        agreement: Agreement,
        seconds: f64,
        [yes, no]: [&'static str; 2],
        explain: impl FnOnce(&Witness) -> String,
    ) -> Self {
        let open = Self {
            holds: None,
            witness: None,
            accepted_by: None,
            proofs: Vec::new(),
            checked_up_to: None,
            drawn: None,
            seconds,
            verdict: "undecided",
            reason: String::new(),
        };
        let (witness, checked_up_to) = match agreement {
            Agreement::Proved(proofs) => {
                let reason = proofs.iter().join(", and the other way round ");
                return Self { holds: Some(true), proofs, verdict: yes, reason, ..open };
            }
            Agreement::Undecided { checked_up_to, drawn } => {
                let reason = format!(
                    "there is no counterexample {}; {ADVICE}",
                    tested(checked_up_to, drawn)
                );
                let (checked_up_to, drawn) = (Some(checked_up_to), Some(drawn));
                return Self { checked_up_to, drawn, reason, ..open };
            }
            Agreement::Refuted(witness) => (witness, None),
            Agreement::RefutedByLongWord { witness, checked_up_to } => {
                (witness, Some(checked_up_to))
            }
        };
        Self {
            holds: Some(false),
            verdict: no,
            reason: explain(&witness)
                + &checked_up_to.map(perhaps_not_shortest).unwrap_or_default(),
            accepted_by: Some(witness.accepted_by),
            witness: Some(witness.word),
            checked_up_to,
            ..open
        }
    }

    /// A search among machines that give values, which found no difference up to that length.
    pub(in crate::commands) fn of_search(
        contrast: &Contrast,
        checked_up_to: usize,
        seconds: f64,
    ) -> Self {
        let found = format!("no {} differs {}", contrast.noun, tested(checked_up_to, 0));
        let agreement = Agreement::Undecided { checked_up_to, drawn: 0 };
        Self {
            reason: format!("{}, so {ADVICE}", contrast.remarked(found)),
            ..Self::new(agreement, seconds, ["", ""], |_| String::new())
        }
    }

    pub(in crate::commands) fn status(&self) -> Status {
        self.holds.map_or(Status::Undecided, Status::of)
    }

    pub(super) fn text(&self, colour: bool) -> String {
        format!("{}: {}\n", self.status().paint(self.verdict, colour), self.reason)
    }
}

/// Whether some word has two trees.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct AmbiguityReport {
    /// The answer, or `None` if a test found no such word.
    pub ambiguous: Option<bool>,
    /// A word with two trees: a shortest one, unless `checked_up_to` is given.
    pub witness: Option<String>,
    /// Two of its trees, each as the rules of its leftmost derivation.
    pub trees: Vec<Vec<String>>,
    /// Why there is no such word.
    pub proof: Option<UnambiguityProof>,
    /// If the search gave up, the length up to which each word has one tree.
    pub checked_up_to: Option<usize>,
    /// If it is undecided, the longer words that were tried.
    pub drawn: Option<usize>,
    #[serde(skip)]
    reason: String,
}

impl AmbiguityReport {
    pub(in crate::commands) fn new(grammar: &Grammar, ambiguity: Ambiguity) -> Self {
        match ambiguity {
            Ambiguity::Ambiguous { word, trees, checked_up_to } => {
                let shown =
                    if word.is_empty() { "the empty word".into() } else { format!("{word:?}") };
                let doubt = checked_up_to.map(perhaps_not_shortest).unwrap_or_default();
                let pictures = trees.iter().map(|tree| tree_text(grammar, tree)).join("\n\n");
                let rules = |tree: &ParseTree| {
                    tree.rules().map(|rule| grammar.rule_text(&grammar.rules()[rule])).collect()
                };
                Self {
                    ambiguous: Some(true),
                    reason: format!("{shown} has two trees{doubt}\n\n{pictures}"),
                    witness: Some(word),
                    trees: trees.iter().map(rules).collect(),
                    checked_up_to,
                    ..Self::default()
                }
            }
            Ambiguity::Unambiguous(proof) => Self {
                ambiguous: Some(false),
                proof: Some(proof),
                reason: proof.to_string(),
                ..Self::default()
            },
            Ambiguity::Undecided { checked_up_to, drawn } => Self {
                checked_up_to: Some(checked_up_to),
                drawn: Some(drawn),
                reason: format!("none has two trees {}; {ADVICE}", tested(checked_up_to, drawn)),
                ..Self::default()
            },
        }
    }

    pub(in crate::commands) fn status(&self) -> Status {
        self.ambiguous.map_or(Status::Undecided, Status::of)
    }

    pub(super) fn text(&self, colour: bool) -> String {
        let verdict = match self.ambiguous {
            Some(true) => "ambiguous",
            Some(false) => "unambiguous",
            None => "undecided",
        };
        format!("{}: {}\n", self.status().paint(verdict, colour), self.reason)
    }
}

/// The leftmost derivation and the tree, as far as they are small enough to read.
fn tree_text(grammar: &Grammar, tree: &ParseTree) -> String {
    if tree.nodes().len() > MOST_NODES {
        return format!("a tree of {} nodes, whose rules --json has", tree.nodes().len());
    }
    let picture = tree.outline(grammar).to_string();
    if tree.rules().count() > MOST_FORMS {
        return picture.trim_end().into();
    }
    let mut forms = tree.derivation(grammar).map(|form| visible(&grammar.form_text(&form)));
    format!("{}\n{}", forms.join(" ⇒ "), picture.trim_end())
}
