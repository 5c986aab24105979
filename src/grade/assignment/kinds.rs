//! The kinds of answer that a question can require.

use serde::Deserialize;

use crate::AnyMachine;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(super) enum RequiredKind {
    Dfa,
    Nfa,
    Expression,
    Grammar,
    Pda,
    Dpda,
    Tm,
    Dtm,
    Mealy,
    Moore,
    Weighted,
}

use RequiredKind::*;

/// Each kind, with its noun and its names.
const KINDS: [(RequiredKind, &str, &[&str]); 11] = [
    (Dfa, "a DFA", &["dfa"]),
    (Nfa, "a finite automaton", &["nfa", "fsm"]),
    (Expression, "an expression", &["expression", "regex"]),
    (Grammar, "a grammar", &["grammar", "cfg"]),
    (Pda, "a pushdown automaton", &["pda"]),
    (Dpda, "a deterministic pushdown automaton", &["dpda"]),
    (Tm, "a Turing machine", &["tm", "turing"]),
    (Dtm, "a deterministic Turing machine", &["dtm"]),
    (Mealy, "a Mealy machine", &["mealy"]),
    (Moore, "a Moore machine", &["moore"]),
    (Weighted, "a weighted automaton", &["weighted"]),
];

impl TryFrom<String> for RequiredKind {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let found = KINDS.iter().find(|kind| kind.2.contains(&name.to_lowercase().as_str()));
        let known = || KINDS.map(|kind| format!("`{}`", kind.2[0])).join(", ");
        found
            .map(|kind| kind.0)
            .ok_or_else(|| format!("unknown kind `{name}`, expected {}", known()))
    }
}

impl RequiredKind {
    pub fn noun(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn is_deterministic(self) -> bool {
        matches!(self, Dfa | Dpda | Dtm)
    }

    /// Whether the machine is of this kind, be it deterministic or not.
    pub fn admits(self, machine: &AnyMachine, is_expression: bool) -> bool {
        match self {
            Dfa | Nfa => machine.as_fsm().is_some() && !is_expression,
            Expression => is_expression,
            Grammar => machine.as_grammar().is_some(),
            Pda | Dpda => machine.is_context_free() && machine.as_grammar().is_none(),
            Tm | Dtm => machine.as_turing().is_some(),
            Mealy | Moore => {
                machine.as_transducer().is_some_and(|m| m.is_moore() == (self == Moore))
            }
            Weighted => machine.as_weighted().is_some(),
        }
    }

    /// Whether an answer of this kind can be compared with `reference`.
    pub fn suits(self, reference: &AnyMachine) -> bool {
        match self {
            Tm | Dtm | Weighted => self.admits(reference, false),
            Mealy | Moore => reference.as_transducer().is_some(),
            _ => crate::grade::has_grammar(reference),
        }
    }
}
