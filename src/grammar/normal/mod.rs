//! Normal forms, each reached by the stages that the textbooks take.

mod bodies;
mod corners;
mod factoring;
mod recursion;
mod simplify;

use std::borrow::Cow;

use super::{Grammar, Symbol};
use crate::{Budget, Error, NormalForm, Result};

/// Bodies with more nullable variables than this are split before those are left out in every way.
const MOST_NULLABLE: usize = 6;

/// One rewriting of a whole grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pass {
    DropBarren,
    DropUnreachable,
    NewStart,
    SplitNullable,
    DropEmpty,
    DropUnits,
    NameTerminals,
    SplitLong,
    /// Of the variable of this name.
    SubstituteEarlier(String),
    /// Of the variable of this name, and whether the new variable has an empty rule.
    TurnRecursion(String, bool),
    MergeTwins,
    LeftCorners,
    SubstituteLeading,
    Factor,
}

/// The stages that changed something, each with the grammar that it left.
pub(crate) type History = Vec<(Pass, Grammar)>;

/// A grammar on its way to a form.
#[derive(Clone)]
struct Rewriting<'a> {
    grammar: Cow<'a, Grammar>,
    history: Option<History>,
    budget: Budget,
}

impl Grammar {
    /// A grammar of that form for the same language.
    ///
    /// Where a form has no empty rules and the language has the empty word, the start keeps one, and
    /// stands in no body. Left recursion is removed by substitution, as in the textbooks, while that
    /// stays small, and otherwise by left corners. So no result is of more than polynomial size.
    ///
    /// ```
    /// use matrix_code::{Budget, Grammar, NormalForm};
    ///
    /// let sums: Grammar = "grammar sums\nE -> E + id | id".parse()?;
    /// let turned = sums.normalize(NormalForm::NoLeftRecursion, Budget::default())?;
    /// assert_eq!(turned.variables(), ["E", "E'"]);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For [`NormalForm::Complete`], and when the budget runs out. Each symbol of each rule counts as
    /// a state.
    pub fn normalize(&self, form: NormalForm, budget: Budget) -> Result<Self> {
        let mut rewriting = Rewriting { grammar: Cow::Borrowed(self), history: None, budget };
        rewriting.reach(form)?;
        Ok(rewriting.grammar.into_owned())
    }

    /// How [`normalize`](Self::normalize) gets there.
    pub(crate) fn history(&self, form: NormalForm, budget: Budget) -> Result<History> {
        let history = Some(Vec::new());
        let mut rewriting = Rewriting { grammar: Cow::Borrowed(self), history, budget };
        rewriting.reach(form)?;
        Ok(rewriting.history.unwrap_or_default())
    }

    /// The symbols of all its rules, heads included.
    pub(crate) fn symbol_count(&self) -> usize {
        self.rules.iter().map(|rule| 1 + rule.body.len()).sum()
    }
}

impl Rewriting<'_> {
    fn reach(&mut self, form: NormalForm) -> Result<()> {
        match form {
            NormalForm::Trim => self.trim(),
            NormalForm::NoEpsilon => self.drop_empty_rules(),
            NormalForm::NoUnit => self.apply(Pass::DropUnits, Grammar::without_units),
            NormalForm::Chomsky => self.chomsky(),
            NormalForm::Greibach => self.greibach(),
            NormalForm::NoLeftRecursion => self.drop_left_recursion(),
            NormalForm::LeftFactored => self.apply(Pass::Factor, Grammar::left_factored),
            NormalForm::Complete => Err(Error::Invalid(
                "only an automaton can be complete; the forms of a grammar are trim, no-epsilon, \
                 no-unit, chomsky, greibach, no-left-recursion and left-factored"
                    .into(),
            )),
        }
    }

    /// `rewrite` gives nothing when there is nothing to do.
    fn apply(
        &mut self,
        stage: Pass,
        rewrite: impl FnOnce(&Grammar, Budget) -> Result<Option<Grammar>>,
    ) -> Result<()> {
        if let Some(next) = rewrite(&self.grammar, self.budget)? {
            if let Some(history) = &mut self.history {
                history.push((stage, next.clone()));
            }
            self.grammar = Cow::Owned(next);
        }
        Ok(())
    }

    fn trim(&mut self) -> Result<()> {
        self.apply(Pass::DropBarren, |old, budget| old.keeping(&old.generating(), budget))?;
        self.drop_unreachable()
    }

    fn drop_unreachable(&mut self) -> Result<()> {
        self.apply(Pass::DropUnreachable, |old, budget| {
            old.keeping(&old.reachable(|_| true), budget)
        })
    }

    fn drop_empty_rules(&mut self) -> Result<()> {
        if self.grammar.rules.iter().all(|rule| !rule.body.is_empty()) {
            return Ok(());
        }
        let nullable = self.grammar.nullable();
        let is_long = |body: &[Symbol]| {
            let variables = body.iter().filter_map(|symbol| symbol.variable());
            variables.filter(|&variable| nullable[variable]).count() > MOST_NULLABLE
        };
        self.apply(Pass::SplitNullable, |old, budget| old.with_bodies_split(is_long, budget))?;
        if nullable[Grammar::START] {
            self.apply(Pass::NewStart, Grammar::with_unused_start)?;
        }
        self.apply(Pass::DropEmpty, Grammar::without_empty_rules)
    }

    /// Leaves no empty rule, unit rule or useless symbol.
    fn simplify(&mut self) -> Result<()> {
        self.drop_empty_rules()?;
        self.apply(Pass::DropUnits, Grammar::reached_without_units)?;
        self.trim()
    }

    fn chomsky(&mut self) -> Result<()> {
        self.apply(Pass::NewStart, Grammar::with_unused_start)?;
        self.simplify()?;
        self.apply(Pass::NameTerminals, |old, budget| old.with_terminals_named(0, budget))?;
        self.apply(Pass::SplitLong, |old, budget| old.with_bodies_split(|_| true, budget))
    }

    fn greibach(&mut self) -> Result<()> {
        self.simplify()?;
        let by_substitution = |attempt: &mut Self| {
            attempt.substitute_and_turn(false)?;
            attempt.apply(Pass::SubstituteLeading, Grammar::with_leading_terminals)?;
            Ok(true)
        };
        if !self.try_while_small(by_substitution)? {
            self.apply(Pass::MergeTwins, Grammar::with_twins_merged)?;
            self.apply(Pass::LeftCorners, |old, budget| {
                old.by_left_corners(&vec![0; old.variables.len()], budget).map(Some)
            })?;
            self.simplify()?;
            self.apply(Pass::MergeTwins, Grammar::with_twins_merged)?;
            self.apply(Pass::SubstituteLeading, Grammar::with_leading_terminals)?;
        }
        self.drop_unreachable()?;
        self.apply(Pass::NameTerminals, |old, budget| old.with_terminals_named(1, budget))
    }

    fn drop_left_recursion(&mut self) -> Result<()> {
        let by_substitution = |attempt: &mut Self| {
            attempt.substitute_and_turn(true)?;
            Ok(!attempt.grammar.is_left_recursive())
        };
        // Empty rules and cycles may defeat substitution, but they are removed only if they do.
        if self.try_while_small(by_substitution)? {
            return Ok(());
        }
        self.drop_empty_rules()?;
        if self.try_while_small(by_substitution)? {
            return Ok(());
        }
        self.simplify()?;
        if self.try_while_small(by_substitution)? {
            return Ok(());
        }
        self.apply(Pass::MergeTwins, Grammar::with_twins_merged)?;
        self.apply(Pass::LeftCorners, |old, budget| {
            old.by_left_corners(&old.left_groups().of_variable, budget).map(Some)
        })
    }

    /// Substitution can grow exponentially. Its work is kept only if it stays small and succeeds.
    fn try_while_small(&mut self, method: impl Fn(&mut Self) -> Result<bool>) -> Result<bool> {
        let small = self.budget.states.min(1_000 + 8 * self.grammar.symbol_count());
        let mut attempt = Self { budget: self.budget.with_states(small), ..self.clone() };
        match method(&mut attempt) {
            Ok(true) => *self = Self { budget: self.budget, ..attempt },
            Ok(false) | Err(Error::Exhausted(_)) => return Ok(false),
            Err(error) => return Err(error),
        }
        Ok(true)
    }
}
