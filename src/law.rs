//! Decides laws of regular algebra.
//!
//! A law holds in every Kleene algebra exactly when it holds for languages with each variable read
//! as a letter of its own. So a law is a comparison of two automata.

use std::str::FromStr;

use crate::formats::textbook::{self, Dialect};
use crate::fsm::Witness;
use crate::text::Source;
use crate::{Budget, Error, Fsm, Result};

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
    left: Fsm,
    right: Fsm,
    order: std::cmp::Ordering,
}

impl Law {
    /// A shortest product of variables that is below one side only, or `None` if the law holds.
    ///
    /// # Errors
    ///
    /// When the budget's states run out.
    pub fn refute(&self, budget: Budget) -> Result<Option<Witness>> {
        use std::cmp::Ordering;
        Ok(match self.order {
            Ordering::Equal => self.left.refute_equal(&self.right, budget)?,
            Ordering::Less => self.left.refute_included(&self.right, budget)?,
            Ordering::Greater => {
                let witness = self.right.refute_included(&self.left, budget)?;
                witness.map(|witness| Witness { accepted_by: crate::fsm::Side::Right, ..witness })
            }
        })
    }
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        let source = Source { name: "law", text };
        let signs = [
            ("<=", Less),
            ("≤", Less),
            (">=", Greater),
            ("≥", Greater),
            ("==", Equal),
            ("=", Equal),
        ];
        let split =
            signs.into_iter().find_map(|(sign, order)| Some((text.split_once(sign)?, order)));
        let Some(((left, right), order)) = split else {
            return Err(source.error(
                text.len()..text.len(),
                "expected `=` or `<=`",
                "a law is written `E = F` or `E <= F`",
            ));
        };
        let side = |part| Fsm::from_expression(&textbook::read(source, part, Dialect::Law)?);
        Ok(Self { left: side(left)?, right: side(right)?, order })
    }
}
