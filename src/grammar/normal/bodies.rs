//! New variables that stand for a terminal, or for a part of a long body.

use rustc_hash::FxHashMap;

use crate::grammar::draft::GrammarDraft;
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// Bodies up to this length are split into a chain, as the books do. Longer ones are halved, so
/// that removing unit rules from the parts does not square their number.
const LONGEST_CHAIN: usize = 8;

#[rustfmt::skip]
const SIGN_NAMES: [(&str, &str); 12] = [
    ("+", "plus"), ("-", "minus"), ("*", "times"), ("/", "slash"), ("(", "open"), (")", "close"),
    ("[", "left"), ("]", "right"), (",", "comma"), (".", "dot"), ("=", "equals"), ("#", "hash"),
];

struct Splitter<'a> {
    draft: GrammarDraft<'a>,
    pairs: FxHashMap<[Symbol; 2], usize>,
}

impl Splitter<'_> {
    fn halves(&mut self, body: &[Symbol]) -> Result<[Symbol; 2]> {
        let (left, right) =
            body.split_at(if body.len() > LONGEST_CHAIN { body.len() / 2 } else { 1 });
        Ok([self.symbol_for(left)?, self.symbol_for(right)?])
    }

    fn symbol_for(&mut self, part: &[Symbol]) -> Result<Symbol> {
        if let [only] = *part {
            return Ok(only);
        }
        let pair = self.halves(part)?;
        if let Some(&known) = self.pairs.get(&pair) {
            return Ok(Symbol::Variable(known));
        }
        let variable = self.draft.fresh(&format!("X{}", self.pairs.len() + 1));
        self.pairs.insert(pair, variable);
        self.draft.add(variable, pair.into())?;
        Ok(Symbol::Variable(variable))
    }
}

impl Grammar {
    /// With each body of more than two symbols that `is_long` split into pairs, if there is one.
    pub(in crate::grammar) fn with_bodies_split(
        &self,
        is_long: impl Fn(&[Symbol]) -> bool,
        budget: Budget,
    ) -> Result<Option<Self>> {
        let is_split = |body: &[Symbol]| body.len() > 2 && is_long(body);
        if !self.rules.iter().any(|rule| is_split(&rule.body)) {
            return Ok(None);
        }
        let mut splitter =
            Splitter { draft: GrammarDraft::new(self, budget), pairs: Default::default() };
        for rule in &self.rules {
            let body = match is_split(&rule.body) {
                true => splitter.halves(&rule.body)?.into(),
                false => rule.body.clone(),
            };
            splitter.draft.add(rule.head, body)?;
        }
        Ok(Some(splitter.draft.finish()))
    }

    /// With a variable for each terminal that is not alone in its body, after the first `kept`.
    pub(super) fn with_terminals_named(&self, kept: usize, budget: Budget) -> Result<Option<Self>> {
        let mut draft = GrammarDraft::new(self, budget);
        let mut named = FxHashMap::default();
        for rule in &self.rules {
            let mut body = rule.body.clone();
            for symbol in body.iter_mut().skip(kept.max(usize::from(rule.body.len() == 1))) {
                if symbol.variable().is_some() {
                    continue;
                }
                if !named.contains_key(symbol) {
                    let variable = draft.fresh(&format!("U_{}", self.name_part(*symbol)));
                    draft.add(variable, vec![*symbol])?;
                    named.insert(*symbol, variable);
                }
                *symbol = Symbol::Variable(named[&*symbol]);
            }
            draft.add(rule.head, body)?;
        }
        Ok((!named.is_empty()).then(|| draft.finish()))
    }

    /// A symbol as it can stand inside the name of a variable, such as `a` or `plus`.
    pub(super) fn name_part(&self, symbol: Symbol) -> String {
        let text = self.text_of(symbol);
        match (symbol, SIGN_NAMES.iter().find(|(sign, _)| *sign == text)) {
            (_, Some(&(_, name))) => name.into(),
            (Symbol::Terminal(number), _) if !text.chars().all(char::is_alphanumeric) => {
                format!("t{}", number + 1)
            }
            _ => text.into(),
        }
    }
}
