//! Decides laws of regular algebra.
//!
//! A law holds in every Kleene algebra exactly when it holds for languages with each variable read
//! as a letter of its own. So a law is a comparison of two automata.

use std::str::FromStr;

use itertools::Itertools;

use crate::algebra::CharSet;
use crate::formats::textbook::{Dialect, Parser, Variables};
use crate::fsm::Witness;
use crate::text::Source;
use crate::{Budget, Diagnostic, Error, Fsm, Result};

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
    variables: Variables,
    warnings: Vec<Diagnostic>,
}

impl Law {
    /// A shortest product of variables that is below one side only, or `None` if the law holds.
    ///
    /// # Errors
    ///
    /// When the budget's states run out.
    pub fn refute(&self, budget: Budget) -> Result<Option<Witness>> {
        use std::cmp::Ordering;
        let witness = match self.order {
            Ordering::Equal => self.left.refute_equal(&self.right, budget)?,
            Ordering::Less => self.left.refute_included(&self.right, budget)?,
            Ordering::Greater => {
                let witness = self.right.refute_included(&self.left, budget)?;
                witness.map(|witness| Witness { accepted_by: crate::fsm::Side::Right, ..witness })
            }
        };
        Ok(witness.map(|witness| Witness { word: self.variables.spell(&witness.word), ..witness }))
    }

    /// Places where the law probably does not mean what it says.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The law with Σ standing for `symbols` too. Otherwise Σ is the sum of its variables.
    ///
    /// # Errors
    ///
    /// If a side would pass the limit on arcs.
    pub fn widen(self, symbols: &CharSet) -> Result<Self> {
        let symbols = CharSet::union_of([symbols, &self.left.alphabet(), &self.right.alphabet()]);
        Ok(Self { left: self.left.widen(&symbols)?, right: self.right.widen(&symbols)?, ..self })
    }
}

/// Warns if the constants 0 and 1 look meant as subscripts, or as the symbols of binary words.
fn doubt_digits(source: Source, sides: [&str; 2], has_variables: bool) -> Option<Diagnostic> {
    let subscripts = sides.map(|side| {
        let pairs = side.char_indices().tuple_windows();
        let subscripted = pairs.filter(|&((at, letter), (_, digit))| {
            let in_tex_name = || side[..at].trim_end_matches(char::is_alphabetic).ends_with('\\');
            digit.is_ascii_digit() && letter.is_alphabetic() && !in_tex_name()
        });
        subscripted.map(|((at, _), (end, _))| &side[at..=end]).take(100).collect_vec()
    });
    let is_meant = subscripts.iter().any(Vec::is_empty)
        && subscripts.concat().iter().all_equal()
        && subscripts.concat().iter().all(|pair| pair.ends_with(['0', '1']));
    if let Some(pair) = subscripts.concat().first().filter(|_| !is_meant) {
        let (letter, digit) = pair.split_at(pair.len() - 1);
        let message = format!("`{pair}` is the variable {letter} times the number {digit}");
        let advice = format!(
            "write `{letter}_{digit}` for a subscript, or `{letter}·{digit}` for the product"
        );
        return Some(source.mark(source.span(pair), message).advise(advice).into_warning());
    }
    let compact: String = source.text.split_whitespace().collect();
    let is_binary = ["(0+1)", "(0∪1)", "{0,1}"].iter().any(|bit| compact.contains(bit))
        || !has_variables && source.text.matches(['0', '1']).count() > 2;
    let at = source.text.find(['0', '1']).filter(|_| is_binary)?;
    let message = "in a law, 0 is the empty set and 1 is the empty word";
    let advice = "for symbols, use letters here, or compare two expressions: `equal book:… book:…`";
    Some(source.mark(at..at + 1, message).advise(advice).into_warning())
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        let source = Source { name: "law", text };
        let signs = [
            ("<=", Less),
            ("≤", Less),
            ("⊆", Less),
            ("\\leq", Less),
            ("\\le ", Less),
            ("\\subseteq", Less),
            (">=", Greater),
            ("≥", Greater),
            ("⊇", Greater),
            ("\\geq", Greater),
            ("\\ge ", Greater),
            ("\\supseteq", Greater),
            ("≡", Equal),
            ("\\equiv", Equal),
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
        let mut parser = Parser::new(source, Dialect::Law);
        let sides = [left, right];
        let (left, right) = (parser.read(left)?, parser.read(right)?);
        let (left, right) = (Fsm::from_terms(&left)?, Fsm::from_terms(&right)?);
        let Parser { variables, mut warnings, .. } = parser;
        warnings.extend(doubt_digits(source, sides, !variables.is_empty()));
        Ok(Self { left, right, order, variables, warnings })
    }
}
