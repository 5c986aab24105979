//! The operations under which the context-free languages are closed.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Grammar, GrammarBuilder, Symbol};
use crate::algebra::{CharSet, Words};
use crate::fsm::Substitution;
use crate::fsm::substitution::Image;
use crate::{Budget, Error, Fsm, NormalForm, Result};

/// What [`Grammar::apply`] makes of a grammar.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum GrammarOperation<'a> {
    /// The same language, as [`Grammar::normalize`] gives it.
    Normalize(NormalForm),
    /// Its words and those of another.
    Union(&'a Grammar),
    /// One of its words, and then a word of another.
    Concat(&'a Grammar),
    /// Any number of its words, one after another.
    Star,
    /// Its words read backwards. A terminal of several characters is turned round too.
    Reverse,
    /// Its words with each character replaced. One that is not named stays as it is.
    Image(&'a Substitution),
    /// The words, over the named characters alone, that have an image among its words.
    InverseImage(&'a Substitution),
    /// Those of its words that an automaton accepts, as [`Grammar::intersect`] gives them.
    Intersect(&'a Fsm),
    /// Those of its words that an automaton rejects.
    Difference(&'a Fsm),
}

impl Grammar {
    /// The grammar that `operation` makes of this one.
    ///
    /// ```
    /// use matrix_code::{Budget, Grammar, grammar::GrammarOperation};
    ///
    /// let nested: Grammar = "grammar nested\nS -> a S b | ε".parse()?;
    /// let twice = nested.apply(GrammarOperation::Concat(&nested), Budget::default())?;
    /// assert_eq!(twice.variables(), ["S", "S1", "S2"]);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For a form that only an automaton has, and when the budget runs out.
    pub fn apply(&self, operation: GrammarOperation, budget: Budget) -> Result<Self> {
        let result = match operation {
            GrammarOperation::Normalize(form) => self.normalize(form, budget)?,
            GrammarOperation::Union(other) => self.joined(other, |a, b| vec![vec![a], vec![b]]),
            GrammarOperation::Concat(other) => self.joined(other, |a, b| vec![vec![a, b]]),
            GrammarOperation::Star => self.starred(),
            GrammarOperation::Reverse => self.reversed(),
            GrammarOperation::Image(substitution) => self.image(substitution, budget)?,
            GrammarOperation::InverseImage(images) => self.inverse_image(images, budget)?,
            GrammarOperation::Intersect(fsm) => self.intersect(fsm, budget)?,
            GrammarOperation::Difference(fsm) => {
                self.intersect(&self.words_outside(fsm, budget)?, budget)?
            }
        };
        budget.check_size(result.symbol_count(), 0)?;
        Ok(result)
    }

    /// A DFA for the words, over the characters of both, that `fsm` rejects.
    pub(crate) fn words_outside(&self, fsm: &Fsm, budget: Budget) -> Result<Fsm> {
        let wider = fsm.plainest().nfa.refined(&[self.characters()])?.into_owned();
        Fsm::from_nfa(fsm.name(), wider).complement(budget)
    }

    pub(super) fn characters(&self) -> CharSet {
        self.terminals.iter().flat_map(|word| word.chars()).collect()
    }

    /// Both, under a new start with these bodies. A name that is wanted twice is numbered.
    fn joined(&self, other: &Self, bodies: fn(Symbol, Symbol) -> Vec<Vec<Symbol>>) -> Self {
        let mut builder = GrammarBuilder::new(&self.name);
        self.terminals.iter().chain(&other.terminals).for_each(|word| _ = builder.terminal(word));
        let start = builder.fresh_variable("S");
        let [first, second] = [(self, other, 1), (other, self, 2)].map(|(own, rival, number)| {
            let taken: FxHashSet<&String> = rival.variables.iter().collect();
            builder.include(own, |name| match name == "S" || taken.contains(name) {
                true => format!("{name}{number}"),
                false => name.clone(),
            })
        });
        bodies(first, second).into_iter().for_each(|body| builder.add(start, body));
        builder.build()
    }

    fn starred(&self) -> Self {
        let mut builder = GrammarBuilder::new(&self.name);
        let is_used = |name: &str| self.variables.iter().chain(&self.terminals).any(|n| n == name);
        let start = builder.variable(&crate::machine::unused_name("S0", 0, is_used));
        let once = builder.include(self, String::clone);
        builder.add(start, vec![once, Symbol::Variable(start)]);
        builder.add(start, Vec::new());
        builder.build()
    }

    fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.terminals.iter_mut().for_each(|word| *word = word.chars().rev().collect());
        reversed.rules.iter_mut().for_each(|rule| rule.body.reverse());
        reversed
    }

    fn image(&self, substitution: &Substitution, budget: Budget) -> Result<Self> {
        let mut builder = GrammarBuilder::with_variables_of(self);
        let mut images = BTreeMap::new();
        let characters = self.characters();
        for (&c, image) in substitution.0.iter().filter(|(c, _)| characters.contains(**c)) {
            let symbols = match image {
                Image::Word(word) => builder.letters(word),
                Image::Language(fsm) => {
                    let part =
                        if c.is_alphanumeric() { c.into() } else { images.len().to_string() };
                    vec![builder.include(&fsm.to_grammar(budget)?, |q| format!("H{part}_{q}"))]
                }
            };
            images.insert(c, symbols);
        }
        for rule in &self.rules {
            let mut body = Vec::new();
            for &symbol in &rule.body {
                let text = self.text_of(symbol);
                if symbol.variable().is_some() {
                    body.push(symbol);
                } else if !text.chars().any(|c| images.contains_key(&c)) {
                    body.push(builder.terminal(text));
                } else {
                    for c in text.chars() {
                        let image = images.get(&c).cloned();
                        body.extend(image.unwrap_or_else(|| builder.letters(&c.to_string())));
                        budget.check_size(body.len(), 0)?;
                    }
                }
            }
            builder.add(rule.head, body);
            builder.check_size(budget)?;
        }
        Ok(builder.build())
    }

    /// Scatters a mark for each named character through the words, keeps those in which each mark
    /// is followed by an image of its character, and then erases all but the marks.
    fn inverse_image(&self, substitution: &Substitution, budget: Budget) -> Result<Self> {
        let characters = self.characters();
        let used = characters.union(&substitution.image_symbols());
        let free = CharSet::from('\u{e000}'..=char::MAX).difference(&used);
        if free.len() < substitution.0.len() {
            return Err(Error::TooLarge("the images use too many characters".into()));
        }
        let marks: Vec<char> = free.chars().take(substitution.0.len()).collect();
        let mut blocks = Fsm::builder("blocks").start("q").finals(["q"]);
        let mut erasure =
            characters.chars().fold(Substitution::default(), |h, c| h.with_word(c, ""));
        for ((&c, image), &mark) in substitution.0.iter().zip(&marks) {
            erasure = erasure.with_word(mark, &c.to_string());
            blocks = match image {
                Image::Word(word) => blocks.cell("q", "q", Words::from(&*format!("{mark}{word}"))),
                Image::Language(fsm) => {
                    let marked = format!("q{}", c.escape_default());
                    blocks.cell("q", &marked, mark).substitute(&marked, "q", fsm)
                }
            };
        }
        let blocks = blocks.build()?;
        self.scattered_with(&marks).intersect(&blocks, budget)?.image(&erasure, budget)
    }

    /// With any number of marks before each character, and at the end.
    fn scattered_with(&self, marks: &[char]) -> Self {
        let spelt = self.spelt_out();
        let mut builder = GrammarBuilder::with_symbols_of(&spelt);
        let any = builder.fresh_variable("M");
        for mark in marks {
            let mark = builder.terminal(&mark.to_string());
            builder.add(any, vec![mark, Symbol::Variable(any)]);
        }
        builder.add(any, Vec::new());
        // The start's rules move to a new variable, so that the start can add the last marks.
        let inner = builder.fresh_variable(&spelt.variables[Self::START]);
        let moved = |variable| if variable == Self::START { inner } else { variable };
        builder.add(Self::START, vec![Symbol::Variable(inner), Symbol::Variable(any)]);
        for rule in &spelt.rules {
            let marked = rule.body.iter().flat_map(|&symbol| match symbol {
                Symbol::Variable(variable) => vec![Symbol::Variable(moved(variable))],
                Symbol::Terminal(_) => vec![Symbol::Variable(any), symbol],
            });
            builder.add(moved(rule.head), marked.collect());
        }
        builder.build()
    }
}

impl GrammarBuilder {
    /// Copies in a grammar, with new variables that are named as like `wanted` says as can be. Gives
    /// its start.
    fn include(&mut self, grammar: &Grammar, wanted: impl Fn(&String) -> String) -> Symbol {
        let terminals: Vec<Symbol> = grammar.terminals.iter().map(|w| self.terminal(w)).collect();
        let variables: Vec<usize> =
            grammar.variables.iter().map(|name| self.fresh_variable(&wanted(name))).collect();
        for rule in &grammar.rules {
            let body = rule.body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(terminal) => terminals[terminal],
                Symbol::Variable(variable) => Symbol::Variable(variables[variable]),
            });
            self.add_even_if_known(variables[rule.head], body.collect());
        }
        Symbol::Variable(variables[Grammar::START])
    }
}
