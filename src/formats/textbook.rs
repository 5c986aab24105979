//! Regular expressions as courses, JFLAP and the paper write them: `+` is union.

use crate::algebra::{CharSet, KleeneAlgebra, Regex, Semiring};
use crate::stack::deep;
use crate::text::Source;
use crate::{Result, limits};

type Expression = Regex<CharSet>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// `book:` operands.
    Book,
    /// Spaces, `^` and `\` are letters.
    Jflap,
    /// Letters are variables, and `0` and `1` are constants.
    Law,
}

/// Reads `part`, a slice of the source's text.
pub(crate) fn read(source: Source, part: &str, dialect: Dialect) -> Result<Expression> {
    source.at_most(limits::TEXTBOOK_BYTES, "an expression")?;
    let span = source.span(part);
    let mut parser = Parser { source, at: span.start, end: span.end, dialect };
    let expression = parser.sum(0)?;
    match parser.peek() {
        None => Ok(expression),
        Some(_) => {
            Err(parser.error("this bracket closes nothing", "remove it, or add the one that opens"))
        }
    }
}

struct Parser<'a> {
    source: Source<'a>,
    at: usize,
    end: usize,
    dialect: Dialect,
}

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.source.text[self.at..self.end]
    }

    fn peek(&mut self) -> Option<char> {
        if self.dialect != Dialect::Jflap {
            self.at = self.end - self.rest().trim_start().len();
        }
        self.rest().chars().next()
    }

    /// Takes one of the signs that every dialect has, or that all but JFLAP's have.
    fn eat(&mut self, everywhere: &str, beyond_jflap: &str) -> bool {
        let extended = self.dialect != Dialect::Jflap;
        let sign =
            self.peek().filter(|&c| everywhere.contains(c) || extended && beyond_jflap.contains(c));
        sign.inspect(|c| self.at += c.len_utf8()).is_some()
    }

    fn error(&self, message: &str, help: &str) -> crate::Error {
        self.source.error(self.at..self.at + 1, message, help)
    }

    fn sum(&mut self, depth: usize) -> Result<Expression> {
        let mut terms = vec![self.product(depth)?];
        while self.eat("+", "∪") {
            terms.push(self.product(depth)?);
        }
        Ok(Regex::sum(terms))
    }

    fn product(&mut self, depth: usize) -> Result<Expression> {
        let mut factors = vec![self.factor(depth)?];
        while self.peek().is_some_and(|c| c != ')') && !self.is_union() {
            self.eat("", "·⋅");
            factors.push(self.factor(depth)?);
        }
        Ok(Regex::product(factors))
    }

    fn is_union(&mut self) -> bool {
        self.peek() == Some('+') || self.peek() == Some('∪') && self.dialect != Dialect::Jflap
    }

    fn factor(&mut self, depth: usize) -> Result<Expression> {
        let mut expression = self.operand(depth)?;
        loop {
            if self.eat("*", "∗") {
                expression = expression.star();
            } else if self.dialect == Dialect::Law && self.eat("?", "") {
                expression = expression + Regex::one();
            } else if self.eat("", "^") {
                expression = self.exponent(&expression)?;
            } else {
                return Ok(expression);
            }
        }
    }

    fn exponent(&mut self, base: &Expression) -> Result<Expression> {
        let help = "an exponent is a number, as in `a^3` or `a^{12}`, or `*` or `+`";
        let braced = self.eat("{", "");
        let power = if self.eat("*", "") {
            base.star()
        } else if self.eat("+", "") {
            base.times(&base.star())
        } else {
            let is_below = braced && self.eat("<", "");
            let start = self.at;
            let n = self.digits().parse::<u32>().map_err(|_| {
                self.source.error(
                    start..self.at.max(start + 1),
                    "expected an exponent below 2^32",
                    help,
                )
            })?;
            match (is_below, u64::from(n)) {
                (true, 0) => Regex::zero(),
                (true, n) => base.plus(&Regex::one()).power(n - 1),
                (false, n) => base.power(n),
            }
        };
        if braced && !self.eat("}", "") { Err(self.error("expected `}`", help)) } else { Ok(power) }
    }

    fn digits(&mut self) -> &str {
        self.peek();
        let start = self.at;
        self.at += self.rest().bytes().take_while(u8::is_ascii_digit).count();
        &self.source.text[start..self.at]
    }

    /// Digits in a law: the constants 0 and 1 side by side, or the 3 of 3E, which is E + E + E.
    fn multiple(&mut self) -> Result<Expression> {
        let (start, digits) = (self.at, self.digits().to_owned());
        let (span, has_operand) =
            (start..self.at, self.peek().is_some_and(|c| c == '(' || c.is_alphabetic()));
        let (are_constants, has_zero) =
            (digits.bytes().all(|digit| digit <= b'1'), digits.contains('0'));
        let refuse = |message| {
            Err(self.source.error(
                span.clone(),
                message,
                "a multiple is 3E, a power is E^3, and a product of constants is 1·0",
            ))
        };
        match (are_constants, has_operand) {
            (true, true) if has_zero && digits.starts_with('1') => {
                refuse("this could be a multiple or a product of constants")
            }
            (true, _) => {
                // One at a time, so that a star applies to the last alone.
                self.at = start + 1;
                Ok(if digits.starts_with('0') { Regex::zero() } else { Regex::one() })
            }
            (false, true) if !digits.starts_with('0') => Ok(Regex::one()),
            (false, _) => refuse("this number is not a multiple of anything"),
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Expression> {
        let is_law = self.dialect == Dialect::Law;
        let help = match is_law {
            true => "a law has letters as variables, 0, 1, `+`, `·`, `*`, `^3` and brackets",
            false => "`+` is union and `!` is the empty word; in `book:`, `\\+` is a letter",
        };
        let Some(c) = self.peek() else {
            return Err(self.source.error(
                self.end..self.end,
                "expected an expression, but the text ends",
                help,
            ));
        };
        let start = self.at;
        if self.eat("(", "") {
            if depth == limits::NESTING {
                return Err(self.source.too_deep(start..self.at));
            }
            let inner = deep(|| self.sum(depth + 1))?;
            let closed = self.eat(")", "");
            return closed.then_some(inner).ok_or_else(|| {
                self.source.error(start..start + 1, "this bracket is never closed", "add `)`")
            });
        }
        if is_law && c.is_ascii_digit() {
            return self.multiple();
        }
        if self.eat(if is_law { "ελ" } else { "ελ!" }, "") {
            return Ok(Regex::one());
        } else if self.eat("", "∅") {
            return Ok(Regex::zero());
        }
        let is_operator =
            "+*)".contains(c) || self.dialect != Dialect::Jflap && "∪^·⋅∗".contains(c);
        if is_operator || is_law && !c.is_alphabetic() {
            return Err(self.error(&format!("expected an expression, found `{c}`"), help));
        }
        self.eat("", "\\");
        let letter = self.rest().chars().next();
        let letter = letter.ok_or_else(|| {
            self.source.error(start..self.at, "nothing follows this backslash", help)
        })?;
        self.at += letter.len_utf8();
        Ok(Regex::atom(letter.into()))
    }
}
