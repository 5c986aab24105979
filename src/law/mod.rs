//! Decides laws of regular algebra, with or without tests.
//!
//! A law holds in every Kleene algebra exactly when it holds for languages with each variable read
//! as a letter of its own. So a law with no tests is a comparison of two automata.

mod guarded;
mod read;
mod steps;

use std::str::FromStr;

use guarded::{Algebra, LawExpression, Search, Valuation};

use crate::algebra::{CharSet, Semiring};
use crate::formats::textbook::Variables;
use crate::fsm::{Side, Witness};
use crate::{Budget, Diagnostic, Error, Exhausted, Fsm, Result};

/// An equation `E = F`, or an inequation `E <= F` or `E >= F`, in the paper's syntax.
///
/// ```
/// use matrix_code::{Budget, Law};
///
/// let misprint: Law = "(E+F)* = (E*F)E*".parse()?;
/// assert_eq!(misprint.refute(Budget::default())?.unwrap().word, "");
/// let law: Law = "(E+F)* = (E*F)*E*".parse()?;
/// assert_eq!(law.refute(Budget::default())?, None);
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Law {
    sides: [LawExpression; 2],
    /// The sides that are claimed to lie within the other.
    asked: Vec<Side>,
    /// What the hypotheses say is 0.
    ruled_out: LawExpression,
    algebra: Algebra,
    variables: Variables,
    warnings: Vec<Diagnostic>,
}

impl Law {
    /// A shortest product of variables that is below one side only, or `None` if the law holds.
    /// With tests it is a guarded string, such as `p¬q E pq`.
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn refute(&self, budget: Budget) -> Result<Option<Witness>> {
        let symbols = self.algebra.variables.iter().copied().collect();
        let is_plain = self.algebra.tests.is_empty() && self.ruled_out.is_zero();
        if is_plain
            && let [Some(left), Some(right)] = self.sides.each_ref().map(|side| side.over(&symbols))
        {
            return self.refute_by_automata(
                &Fsm::from_expression(&left)?,
                &Fsm::from_expression(&right)?,
                budget,
            );
        }
        let search = self.search(budget)?;
        Ok(search.difference.map(|(node, last, accepted_by)| {
            let mut parts = Vec::new();
            for (valuation, variable) in search.path_to(node) {
                parts.extend([self.atom(valuation), self.name(variable)]);
            }
            parts.push(self.atom(last));
            Witness {
                word: parts.join(if self.algebra.tests.is_empty() { "" } else { " " }),
                accepted_by,
            }
        }))
    }

    fn refute_by_automata(
        &self,
        left: &Fsm,
        right: &Fsm,
        budget: Budget,
    ) -> Result<Option<Witness>> {
        let witness = match self.asked[..] {
            [Side::Left] => left.refute_included(right, budget)?,
            [Side::Right] => {
                let witness = right.refute_included(left, budget)?;
                witness.map(|witness| Witness { accepted_by: Side::Right, ..witness })
            }
            _ => left.refute_equal(right, budget)?,
        };
        Ok(witness.map(|witness| Witness { word: self.variables.spell(&witness.word), ..witness }))
    }

    /// Places where the law probably does not mean what it says.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The law with Σ standing for `symbols` too. Otherwise Σ is the sum of its variables.
    #[must_use]
    pub fn widen(mut self, symbols: &CharSet) -> Self {
        let Algebra { tests, variables } = &mut self.algebra;
        let known: CharSet = tests.iter().chain(&*variables).copied().collect();
        variables.extend(symbols.difference(&known).chars());
        self
    }

    fn search(&self, budget: Budget) -> Result<Search, Exhausted> {
        self.algebra.compare(&self.sides, &self.ruled_out, &self.asked, budget)
    }

    fn name(&self, letter: char) -> String {
        self.variables.spell(&letter.to_string())
    }

    /// A valuation as the product of each test or its negation.
    fn atom(&self, valuation: Valuation) -> String {
        let literal = |(number, &test)| match self.algebra.holds(number, valuation) {
            true => self.name(test),
            false => format!("¬{}", self.name(test)),
        };
        self.algebra.tests.iter().enumerate().map(literal).collect()
    }
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::with_tests(text, "", &[""; 0])
    }
}
