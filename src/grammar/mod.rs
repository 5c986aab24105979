//! Context-free grammars.
//!
//! A grammar is the system of equations of an automaton, X = δX + e, without the limit to linear
//! terms. Its least solution over one semiring or another ([`Grammar::solve`]) gives the nullable
//! variables, FIRST, the shortest words and the number of trees.
//!
//! ```
//! use matrix_code::{Budget, Grammar, algebra::MinPlus};
//!
//! let sums: Grammar = "grammar sums\nE -> E + T | T\nT -> ( E ) | id".parse()?;
//! let lengths = sums.solve(|word| MinPlus::new(word.len() as u64), Budget::default())?;
//! assert_eq!(lengths[0], MinPlus::new(2));
//! # Ok::<(), matrix_code::Error>(())
//! ```

mod ambiguity;
mod builder;
mod compare;
mod draft;
mod facts;
mod finite;
mod intersection;
mod kind;
pub(crate) mod normal;
mod operations;
mod parse;
mod regular;
mod solve;
mod tables;
mod useful;
mod words;

pub use ambiguity::{Ambiguity, UnambiguityProof};
pub(crate) use builder::GrammarBuilder;
pub(crate) use compare::Comparand;
pub use compare::{Agreement, LanguageProof};
pub use operations::GrammarOperation;
pub use parse::{
    Parse, ParseTree, Parser, Rejection, TreeCount, TreeNode, TreePumping, TreeSplit, Triangle,
};
pub use tables::{Conflict, FirstFollow, ParseTable, ParserClass, TableAction};
pub(crate) use tables::{ParserMove, TableParser};

/// A context-free grammar. Its language is a set of strings: a terminal such as `id` is a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    name: String,
    /// The first is the start. There is always one, even if it has no rule.
    variables: Vec<String>,
    /// None is empty.
    terminals: Vec<String>,
    /// In the order of their heads.
    rules: Vec<Production>,
    /// Where each variable's rules begin, and then where the last one's end.
    first_rules: Vec<usize>,
}

/// A rule of a grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Production {
    /// An index of [`Grammar::variables`].
    pub head: usize,
    /// What the head may become.
    pub body: Vec<Symbol>,
}

/// A symbol in the body of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// An index of [`Grammar::terminals`].
    Terminal(usize),
    /// An index of [`Grammar::variables`].
    Variable(usize),
}

impl Symbol {
    pub(crate) fn variable(self) -> Option<usize> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Terminal(_) => None,
        }
    }
}

impl Production {
    /// The variables of the body, from left to right.
    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        self.body.iter().filter_map(|symbol| symbol.variable())
    }
}

impl Grammar {
    /// The index of the start variable.
    pub(crate) const START: usize = 0;

    /// The grammar's own name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the variables. The first is the start.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The terminals, each a word that is not empty.
    pub fn terminals(&self) -> &[String] {
        &self.terminals
    }

    /// The rules, in the order of their heads.
    pub fn rules(&self) -> &[Production] {
        &self.rules
    }

    /// The name of a variable, or the word of a terminal.
    pub fn text_of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal],
            Symbol::Variable(variable) => &self.variables[variable],
        }
    }

    /// The indices of the rules that have this head.
    pub(crate) fn rule_range(&self, head: usize) -> std::ops::Range<usize> {
        self.first_rules[head]..self.first_rules[head + 1]
    }

    pub(crate) fn rules_of(&self, head: usize) -> &[Production] {
        &self.rules[self.rule_range(head)]
    }

    /// A body or a sentential form as a book sets it, for reading and not for reading back.
    pub(crate) fn form_text(&self, form: &[Symbol]) -> String {
        let text = |&symbol: &Symbol| {
            let text = self.text_of(symbol);
            let misleads = ["ε", "|"].contains(&text) || text.contains(char::is_whitespace);
            if misleads && symbol.variable().is_none() {
                format!("\"{text}\"")
            } else {
                text.into()
            }
        };
        let texts: Vec<String> = form.iter().map(text).collect();
        if form.is_empty() { "ε".into() } else { texts.join(" ") }
    }

    /// Such as `S → a S b`.
    pub(crate) fn rule_text(&self, rule: &Production) -> String {
        format!("{} → {}", self.variables[rule.head], self.form_text(&rule.body))
    }

    /// The word that a typed input stands for: its spaces are dropped, unless a terminal has one.
    pub(crate) fn word_of(&self, input: &str) -> String {
        let has_spaces = self.terminals.iter().any(|word| word.contains(char::is_whitespace));
        input.chars().filter(|c| has_spaces || !c.is_whitespace()).collect()
    }

    /// The same rules and trees, with each terminal spelt out as single characters.
    pub(crate) fn spelt_out(&self) -> Self {
        let mut builder = GrammarBuilder::with_variables_of(self);
        for rule in &self.rules {
            let mut body = Vec::new();
            for &symbol in &rule.body {
                match symbol {
                    Symbol::Variable(_) => body.push(symbol),
                    Symbol::Terminal(_) => body.extend(builder.letters(self.text_of(symbol))),
                }
            }
            // Two bodies with one spelling still make two trees, so neither is dropped.
            builder.add_even_if_known(rule.head, body);
        }
        builder.build()
    }
}
