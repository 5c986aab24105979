//! Words in a file's own terms, and two machines in the same terms.

use std::borrow::Cow;

use itertools::Itertools;

use super::Fsm;
use super::alphabet::Alphabet;
use super::legend::Legend;
use super::nfa::{Nfa, split_arcs};
use crate::text::quote;
use crate::{Error, Result};

/// A Mata file's symbols may be names, large numbers or values of Boolean variables. Each then has
/// a character that stands for it, and words are strings of those. Operations on two machines
/// match symbols by what they stand for.
///
/// ```
/// use matrix_code::{Budget, Fsm};
///
/// let left: Fsm = "@NFA-bits\n%Initial q0\n%Final q1\nq0 a2 q1".parse()?;
/// let right: Fsm = "@NFA-bits\n%Initial q0\n%Final q1\nq0 (a1 & a2) q1".parse()?;
/// let [left, right] = left.in_common_terms(&right)?;
/// let witness = left.refute_included(&right, Budget::default())?.unwrap();
/// assert_eq!(left.spell(&witness.word), "(!a1 & a2)");
/// assert!(right.accepts(&right.read_word("(a1 & a2)")?));
/// # Ok::<(), matrix_code::Error>(())
/// ```
impl Fsm {
    /// A word as the machine's file would have it. Symbols that are not characters get spaces
    /// between them.
    pub fn spell(&self, word: &str) -> String {
        match self.legend() {
            Legend::Characters => word.into(),
            legend => word.chars().map(|c| legend.spell(c)).join(" "),
        }
    }

    /// The word that is [spelt](Self::spell) so.
    ///
    /// # Errors
    ///
    /// If a name is unknown, or a symbol does not give each variable one value.
    pub fn read_word(&self, spelt: &str) -> Result<String> {
        let legend = self.legend();
        if *legend == Legend::Characters {
            return Ok(spelt.into());
        }
        let unknown = |symbol| {
            let example = self.alphabet().first().map(|c| format!(", such as {}", legend.spell(c)));
            Error::Invalid(format!(
                "{} is not a symbol of this machine; put spaces between symbols{}",
                quote(symbol),
                example.unwrap_or_default()
            ))
        };
        let symbols = split(spelt).into_iter();
        let word: Result<String> =
            symbols.map(|symbol| legend.read(symbol).ok_or_else(|| unknown(symbol))).collect();
        // Where names are only spellings, a word may also be given as its characters.
        word.or_else(|error| if legend.is_needed() { Err(error) } else { Ok(spelt.into()) })
    }

    /// The two machines with the names or the variables of both, so that either can
    /// [`spell`](Self::spell) a word that tells them apart.
    ///
    /// # Errors
    ///
    /// If one has variables and the other names, or together they have too many.
    pub fn in_common_terms(&self, other: &Self) -> Result<[Self; 2]> {
        let [left, right] = self.nfa.in_common_terms(&other.nfa)?;
        Ok([(self, left), (other, right)].map(|(fsm, nfa)| match fsm.legend().is_needed() {
            true => Self::from_nfa(&fsm.name, nfa.into_owned()).placed_as(fsm),
            false => fsm.clone().with_legend(nfa.alphabet.legend.clone()),
        }))
    }

    pub(crate) fn legend(&self) -> &Legend {
        &self.nfa.alphabet.legend
    }

    pub(crate) fn with_legend(mut self, legend: Legend) -> Self {
        self.nfa.alphabet.legend = legend;
        self
    }
}

impl Nfa {
    pub(super) fn in_common_terms<'a>(&'a self, other: &'a Self) -> Result<[Cow<'a, Self>; 2]> {
        let sides = [self, other].map(|nfa| (&nfa.alphabet.legend, nfa.alphabet.classes()));
        if sides[0].0 == sides[1].0 {
            return Ok([self, other].map(Cow::Borrowed));
        }
        let joint = Legend::joint(sides)?;
        Ok([self.in_terms_of(&joint)?, other.in_terms_of(&joint)?].map(Cow::Owned))
    }

    fn in_terms_of(&self, joint: &Legend) -> Result<Self> {
        let mut nfa = match self.alphabet.legend.translate(self.alphabet.classes(), joint) {
            None => self.clone(),
            Some(classes) => {
                let (alphabet, letters) = Alphabet::refine(&classes.iter().collect_vec())?;
                let arcs = split_arcs(self.all_arcs(), &letters)?;
                let nfa = Self::new(alphabet, self.starts.clone(), self.finals.clone(), arcs);
                Self { names: self.names.clone(), ..nfa }
            }
        };
        nfa.alphabet.legend = joint.over(nfa.alphabet.classes());
        Ok(nfa)
    }
}

/// At spaces outside quotes and brackets, and after each closing bracket.
fn split(text: &str) -> Vec<&str> {
    let (mut symbols, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let mut is_escaped = false;
        let closes_quote = |c: char| {
            let closes = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        };
        let end = match rest.as_bytes()[0] {
            b'(' => rest.find(')').map(|at| at + 1),
            b'"' => rest[1..].find(closes_quote).map(|at| at + 2),
            _ => rest.find(char::is_whitespace),
        };
        let (symbol, after) = rest.split_at(end.unwrap_or(rest.len()));
        symbols.push(symbol);
        rest = after.trim_start();
    }
    symbols
}
