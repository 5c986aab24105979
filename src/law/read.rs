//! Reads a law, its tests and its hypotheses.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use itertools::Itertools;

use super::Law;
use super::guarded::{Algebra, LawExpression};
use crate::algebra::{CharSet, Regex};
use crate::formats::textbook::{Dialect, ExpressionParser, Variables};
use crate::fsm::Side;
use crate::fsm::terms::Term;
use crate::text::Source;
use crate::{Diagnostic, Error, Result, limits};

/// An equation or an inequation, as it was typed.
struct Claim<'a> {
    source: Source<'a>,
    sides: [LawExpression; 2],
    order: Ordering,
}

#[derive(Default)]
struct LawReader {
    variables: Variables,
    warnings: Vec<Diagnostic>,
}

impl Law {
    /// A law of Kleene algebra with tests. `tests` lists the letters that are tests, as `p,q`
    /// does; `¬p` and `~p` negate one. Each of `given` is a hypothesis: `E = 0`, such as the triple
    /// `pE¬q = 0`, or two products that differ only in the tests at their ends, such as `pE <= Eq`.
    ///
    /// ```
    /// use matrix_code::{Budget, Law};
    ///
    /// // Hoare's rule for `while p do E`, with the invariant q.
    /// let rule = Law::with_tests("q(pE)*¬p¬q = 0", "p,q", &["qpE¬q = 0"])?;
    /// assert_eq!(rule.refute(Budget::default())?, None);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// On a syntax error, if anything but a test is negated, or if a hypothesis has another form.
    pub fn with_tests(law: &str, tests: &str, given: &[impl AsRef<str>]) -> Result<Self> {
        let mut reading = LawReader::default();
        let law = reading.claim(Source { name: "law", text: law })?;
        let given =
            given.iter().map(|text| reading.claim(Source { name: "--given", text: text.as_ref() }));
        let given: Vec<_> = given.try_collect()?;
        let tests = reading.tests(tests)?;
        let sides = given.iter().chain([&law]).flat_map(|claim| &claim.sides);
        let algebra =
            Algebra::new(&tests, &CharSet::union_of(&sides.map(Regex::mentioned).collect_vec()));
        if algebra.tests.len() > limits::TESTS {
            return Err(Error::TooLarge(format!(
                "a law passes the limit of {} tests",
                limits::TESTS
            )));
        }
        given.iter().chain([&law]).try_for_each(|claim| claim.check_negations(&algebra))?;
        let ruled_out: Vec<_> =
            given.iter().map(|claim| claim.violation(&algebra)).try_collect()?;
        let LawReader { variables, warnings } = reading;
        let asked = match law.order {
            Less => vec![Side::Left],
            Greater => vec![Side::Right],
            Equal => vec![Side::Left, Side::Right],
        };
        Ok(Self {
            sides: law.sides,
            asked,
            ruled_out: Regex::sum(ruled_out),
            algebra,
            variables,
            warnings,
        })
    }
}

impl LawReader {
    fn expression(&mut self, source: Source, part: &str) -> Result<LawExpression> {
        let mut parser = ExpressionParser::new(source, Dialect::Law);
        parser.variables = std::mem::take(&mut self.variables);
        let expression = parser.read(part)?;
        self.variables = parser.variables;
        self.warnings.extend(parser.warnings);
        Ok(expression)
    }

    fn tests(&mut self, list: &str) -> Result<CharSet> {
        if list.trim().is_empty() {
            return Ok(CharSet::default());
        }
        let text = &list.replace(',', " ");
        Ok(self.expression(Source { name: "--tests", text }, text)?.mentioned())
    }

    fn claim<'a>(&mut self, source: Source<'a>) -> Result<Claim<'a>> {
        let text = source.text;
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
        let sides = [self.expression(source, left)?, self.expression(source, right)?];
        self.warnings.extend(doubt_digits(source, [left, right], !self.variables.is_empty()));
        Ok(Claim { source, sides, order })
    }
}

impl Claim<'_> {
    /// What ¬ and ∩ make of letters says nothing about what they make of any languages.
    fn check_negations(&self, algebra: &Algebra) -> Result<()> {
        let is_on_variable =
            |term: &Term| term.operands().iter().any(|inner| !algebra.is_test(inner));
        if !self.sides.iter().any(|side| side.has_term(is_on_variable)) {
            return Ok(());
        }
        let help =
            "name the tests, as in --tests p,q; or compare languages, with `equal book:… book:…`";
        Err(self.source.error(
            0..self.source.text.len(),
            "in a law, ¬ and ∩ apply only to tests",
            help,
        ))
    }

    /// The strings that the claim rules out, as a hypothesis.
    fn violation(&self, algebra: &Algebra) -> Result<LawExpression> {
        let [left, right] = &self.sides;
        let violation = match self.order {
            Less => algebra.violation(left, right),
            Greater => algebra.violation(right, left),
            Equal => algebra
                .violation(left, right)
                .zip(algebra.violation(right, left))
                .map(|(a, b)| a + b),
        };
        violation.ok_or_else(|| {
            let message = "a law cannot be decided under a hypothesis of this form";
            let help = "write `E = 0`, or sides that differ only in the tests at their ends: \
                        the triple {p}E{q} is `pE¬q = 0`, `pE = pEq` or `pE <= Eq`";
            self.source.error(0..self.source.text.len(), message, help)
        })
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
