//! Equality and inclusion of languages, with a shortest witness.

use super::Fsm;
use super::inclusion::least_witness;
use crate::{Budget, Result};

/// One of two machines that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Side {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// A shortest word that only one of two machines accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: String,
    /// The machine that accepts it.
    pub accepted_by: Side,
}

impl Fsm {
    /// A shortest word that just one of the two accepts, or `None` if their languages are equal.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm};
    ///
    /// let (all, even) = (Fsm::from_regex("a*")?, Fsm::from_regex("(aa)*")?);
    /// assert_eq!(all.refute_equal(&even, Budget::default())?.unwrap().word, "a");
    /// assert_eq!(even.refute_included(&all, Budget::default())?, None);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the search needs more subsets than the budget has states.
    pub fn refute_equal(&self, other: &Self, budget: Budget) -> Result<Option<Witness>> {
        compare(self, other, &[Side::Left, Side::Right], budget)
    }

    /// A shortest word that this machine accepts and `larger` does not, if there is one.
    ///
    /// # Errors
    ///
    /// As for [`refute_equal`](Self::refute_equal).
    pub fn refute_included(&self, larger: &Self, budget: Budget) -> Result<Option<Witness>> {
        compare(self, larger, &[Side::Left], budget)
    }
}

fn compare(left: &Fsm, right: &Fsm, sides: &[Side], budget: Budget) -> Result<Option<Witness>> {
    let pair = left.aligned(right)?;
    let found = least_witness([&pair[0], &pair[1]], sides, budget)?;
    Ok(found.map(|(letters, accepted_by)| {
        let word = letters.iter().map(|&letter| pair[0].alphabet.example(letter)).collect();
        Witness { word, accepted_by }
    }))
}
