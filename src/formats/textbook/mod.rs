//! Regular expressions as courses, JFLAP and the paper write them: `+` is union.

mod doubts;
mod tokens;
mod variables;
mod written;

pub(crate) use variables::Variables;

use tokens::{Lexeme, Token};

use crate::algebra::{KleeneAlgebra, Regex, Semiring};
use crate::fsm::terms::Term;
use crate::signs::{SUBSCRIPTS, Sign, plain_digit};
use crate::stack::deep;
use crate::text::Source;
use crate::{Diagnostic, Error, Result, limits};

type BookExpression = Regex<Term>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// `book:` operands.
    Book,
    /// Spaces, `^` and `\` are letters.
    Jflap,
    /// Letters are variables, and `0` and `1` are constants.
    Law,
}

/// Reads expressions from one text, and collects what they have in common.
pub(crate) struct ExpressionParser<'a> {
    source: Source<'a>,
    dialect: Dialect,
    tokens: Vec<Token>,
    /// The next token.
    at: usize,
    /// Where the expression's text ends.
    end: usize,
    /// Whether the innermost open bracket is a brace, within which a comma is union.
    in_set: bool,
    bar_is_union: bool,
    pub variables: Variables,
    pub warnings: Vec<Diagnostic>,
}

/// Reads `part`, a slice of the source's text, and drops the warnings.
pub(crate) fn read(source: Source, part: &str, dialect: Dialect) -> Result<BookExpression> {
    ExpressionParser::new(source, dialect).read(part)
}

impl<'a> ExpressionParser<'a> {
    pub fn new(source: Source<'a>, dialect: Dialect) -> Self {
        let (variables, warnings) = Default::default();
        Self {
            source,
            dialect,
            tokens: vec![],
            at: 0,
            end: 0,
            in_set: false,
            bar_is_union: false,
            variables,
            warnings,
        }
    }

    pub fn with_bar_as_union(self, bar_is_union: bool) -> Self {
        Self { bar_is_union, ..self }
    }

    /// Reads `part`, a slice of the source's text.
    pub fn read(&mut self, part: &str) -> Result<BookExpression> {
        self.source.at_most(limits::TEXTBOOK_BYTES, "an expression")?;
        self.tokens = tokens::split(self.source, part, self.dialect)?;
        (self.at, self.end) = (0, self.source.span(part).end);
        let expression = self.sum(0)?;
        if self.peek().is_some() {
            let help = "remove it, or add the one that opens";
            return Err(self.error("this bracket closes nothing", help));
        }
        Ok(expression)
    }

    fn peek(&self) -> Option<Lexeme> {
        self.tokens.get(self.at).map(|token| token.kind)
    }

    fn eat(&mut self, kind: Lexeme) -> bool {
        let is_next = self.peek() == Some(kind);
        self.at += usize::from(is_next);
        is_next
    }

    /// Whether no space comes before token `at`.
    fn touches(&self, at: usize) -> bool {
        at > 0 && self.tokens.get(at).is_some_and(|t| t.span.start == self.tokens[at - 1].span.end)
    }

    fn error(&self, message: &str, help: &str) -> Error {
        let span = self.tokens.get(self.at).map_or(self.end..self.end, |token| token.span.clone());
        self.source.error(span, message, help)
    }

    /// An error at the tokens from `first` up to the next one.
    fn error_from(&self, first: usize, message: &str, help: &str) -> Error {
        let span = self.tokens[first].span.start..self.tokens[self.at - 1].span.end;
        self.source.error(span, message, help)
    }

    fn is_at_union(&self) -> bool {
        self.peek() == Some(Lexeme::Sign(Sign::Union))
            || self.in_set && self.peek() == Some(Lexeme::Plain(','))
            || self.bar_is_union && self.peek() == Some(Lexeme::Plain('|'))
    }

    fn sum(&mut self, depth: usize) -> Result<BookExpression> {
        let mut terms = vec![self.intersection(depth)?];
        while self.is_at_union() {
            self.at += 1;
            terms.push(self.intersection(depth)?);
        }
        Ok(Regex::sum(terms))
    }

    fn intersection(&mut self, depth: usize) -> Result<BookExpression> {
        let mut parts = vec![self.product(depth)?];
        while self.eat(Lexeme::Sign(Sign::Intersection)) {
            parts.push(self.product(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Regex::atom(Term::All(parts)) })
    }

    fn product(&mut self, depth: usize) -> Result<BookExpression> {
        let mut factors = vec![self.factor(depth)?];
        while !matches!(
            self.peek(),
            None | Some(Lexeme::Close | Lexeme::CloseSet | Lexeme::Sign(Sign::Intersection))
        ) && !self.is_at_union()
        {
            self.eat(Lexeme::Sign(Sign::Dot));
            factors.push(self.factor(depth)?);
        }
        Ok(Regex::product(factors))
    }

    fn factor(&mut self, depth: usize) -> Result<BookExpression> {
        if self.peek() == Some(Lexeme::Sign(Sign::Not)) {
            return self.negation(depth);
        }
        let operand = self.operand(depth)?;
        self.repeats(operand)
    }

    /// ¬ takes the factor after it with its stars, but a bar over a group ends with the group.
    fn negation(&mut self, depth: usize) -> Result<BookExpression> {
        let span = self.tokens[self.at].span.clone();
        if depth == limits::NESTING {
            return Err(self.source.too_deep(span));
        }
        self.at += 1;
        if ["\\overline", "\\bar"].contains(&&self.source.text[span]) {
            let group = deep(|| self.operand(depth + 1))?;
            return self.repeats(Regex::atom(Term::Not(group)));
        }
        self.doubt_negation();
        Ok(Regex::atom(Term::Not(deep(|| self.factor(depth + 1))?)))
    }

    /// `expression`, with the stars and the powers that follow it.
    fn repeats(&mut self, mut expression: BookExpression) -> Result<BookExpression> {
        loop {
            expression = if self.eat(Lexeme::Sign(Sign::Star)) {
                expression.star()
            } else if self.dialect == Dialect::Law && self.eat(Lexeme::Plain('?')) {
                expression + Regex::one()
            } else if self.eat(Lexeme::Raised('+')) {
                expression.times(&expression.star())
            } else if let Some(Lexeme::Raised(_)) = self.peek() {
                expression.power(self.exponent(Lexeme::Raised)?)
            } else if self.eat(Lexeme::Caret) {
                self.after_caret(&expression)?
            } else {
                return Ok(expression);
            };
        }
    }

    fn after_caret(&mut self, base: &BookExpression) -> Result<BookExpression> {
        let braced = self.eat(Lexeme::OpenSet) || self.eat(Lexeme::Plain('{'));
        let power = if self.eat(Lexeme::Sign(Sign::Star)) {
            base.star()
        } else if self.eat(Lexeme::Sign(Sign::Union)) {
            base.times(&base.star())
        } else if braced && self.eat(Lexeme::Plain('<')) {
            match self.exponent(Lexeme::Plain)? {
                0 => Regex::zero(),
                n => base.plus(&Regex::one()).power(n - 1),
            }
        } else {
            base.power(self.exponent(Lexeme::Plain)?)
        };
        if braced && !self.eat(Lexeme::CloseSet) {
            return Err(self.error("expected `}`", EXPONENT_HELP));
        }
        Ok(power)
    }

    fn exponent(&mut self, digit: fn(char) -> Lexeme) -> Result<u64> {
        let first = self.at;
        self.digits(digit).parse::<u32>().map(u64::from).map_err(|_| {
            self.at = first;
            self.error("expected an exponent below 2^32", EXPONENT_HELP)
        })
    }

    /// Digits with no space between them, each a token that `digit` makes.
    fn digits(&mut self, digit: fn(char) -> Lexeme) -> String {
        let mut digits = String::new();
        while (digits.is_empty() || self.touches(self.at))
            && let Some(next) = ('0'..='9').find(|&c| self.peek() == Some(digit(c)))
        {
            digits.push(next);
            self.at += 1;
        }
        digits
    }

    fn operand(&mut self, depth: usize) -> Result<BookExpression> {
        let is_law = self.dialect == Dialect::Law;
        let help = match is_law {
            true => "a law has letters as variables, 0, 1, `+`, `·`, `*`, `^3` and brackets",
            false => "`+` is union and `!` is the empty word; in `book:`, `\\+` is a letter",
        };
        let Some(kind) = self.peek() else {
            return Err(self.error("expected an expression, but the text ends", help));
        };
        let constant = match kind {
            Lexeme::Open | Lexeme::OpenSet => return self.bracketed(depth),
            Lexeme::Plain('0'..='9') if is_law => return self.multiple(),
            Lexeme::Plain(c) | Lexeme::Escaped(c) if is_law && c.is_alphabetic() => {
                return self.variable(c);
            }
            Lexeme::Plain(c) | Lexeme::Escaped(c) if !is_law && !self.is_at_union() => {
                self.doubt_letter();
                Regex::atom(Term::Letter(c))
            }
            Lexeme::Sign(Sign::EmptyWord) => Regex::one(),
            Lexeme::Sign(Sign::EmptySet) => Regex::zero(),
            Lexeme::Sign(Sign::AnySymbol) => Regex::atom(Term::Any),
            _ => {
                let found = &self.source.text[self.tokens[self.at].span.clone()];
                return Err(self.error(&format!("expected an expression, found `{found}`"), help));
            }
        };
        self.at += 1;
        Ok(constant)
    }

    fn bracketed(&mut self, depth: usize) -> Result<BookExpression> {
        let (first, is_set) = (self.at, self.peek() == Some(Lexeme::OpenSet));
        if depth == limits::NESTING {
            return Err(self.source.too_deep(self.tokens[first].span.clone()));
        }
        if is_set {
            self.doubt_set();
        }
        self.at += 1;
        if is_set && self.eat(Lexeme::CloseSet) {
            return Ok(Regex::zero());
        }
        let outer = std::mem::replace(&mut self.in_set, is_set);
        let inner = deep(|| self.sum(depth + 1))?;
        self.in_set = outer;
        if self.eat(if is_set { Lexeme::CloseSet } else { Lexeme::Close }) {
            return Ok(inner);
        }
        self.at = first;
        Err(self.error("this bracket is never closed", if is_set { "add `}`" } else { "add `)`" }))
    }

    /// A letter of a law, with its subscript and its primes.
    fn variable(&mut self, letter: char) -> Result<BookExpression> {
        let first = self.at;
        self.doubt_letter();
        self.at += 1;
        let mut name = String::from(letter);
        if self.eat(Lexeme::Plain('_')) {
            name += &self.subscript(first)?;
        }
        while let Some(Lexeme::Plain(c)) = self.peek()
            && ("'′’".contains(c) || plain_digit(c, SUBSCRIPTS).is_some())
        {
            name.push(if SUBSCRIPTS.contains(c) { c } else { '\'' });
            self.at += 1;
        }
        let letter = self.variables.letter_for(name);
        let too_many = || self.error_from(first, "there are too many variables", "use fewer");
        Ok(Regex::atom(Term::Letter(letter.ok_or_else(too_many)?)))
    }

    /// What follows `_`: a number in lowered digits, or else as it is in TeX.
    fn subscript(&mut self, first: usize) -> Result<String> {
        let braced = self.eat(Lexeme::OpenSet);
        let mut text = self.digits(Lexeme::Plain);
        while let Some(Lexeme::Plain(c)) = self.peek()
            && c.is_alphanumeric()
            && (braced || text.is_empty())
        {
            text.push(c);
            self.at += 1;
        }
        if text.is_empty() || braced && !self.eat(Lexeme::CloseSet) {
            let help = "a subscript is written `x_0`, `x_{10}`, `x_i` or `x₀`";
            return Err(self.error_from(first, "this subscript is not whole", help));
        }
        let lowered = |c: char| SUBSCRIPTS.chars().nth(c.to_digit(10)? as usize);
        let number: Option<String> = text.chars().map(lowered).collect();
        Ok(number.unwrap_or_else(|| format!("_{{{text}}}")))
    }

    /// Digits in a law: the constants 0 and 1 side by side, or the 3 of 3E, which is E + E + E.
    fn multiple(&mut self) -> Result<BookExpression> {
        let first = self.at;
        let digits = self.digits(Lexeme::Plain);
        let has_operand = match self.peek() {
            Some(Lexeme::Plain(c)) => c.is_alphabetic(),
            next => next.is_some_and(Lexeme::starts_operand),
        };
        let help = "a multiple is 3E, a power is E^3, a subscript is x_3, \
                    and a product of constants is 1·0";
        let are_constants = digits.bytes().all(|digit| digit <= b'1');
        match (are_constants, has_operand) {
            (true, true) if digits.contains('0') && digits.starts_with('1') => Err(
                self.error_from(first, "this could be a multiple or a product of constants", help)
            ),
            (true, _) => {
                // One at a time, so that a star applies to the last alone.
                self.at = first + 1;
                Ok(if digits.starts_with('0') { Regex::zero() } else { Regex::one() })
            }
            (false, true) if !digits.starts_with('0') => Ok(Regex::one()),
            (false, _) => {
                Err(self.error_from(first, "this number is not a multiple of anything", help))
            }
        }
    }
}

const EXPONENT_HELP: &str = "an exponent is a number, as in `a^3` or `a^{12}`, or `*` or `+`";
