//! A second reading of an expression that is known to be right, which simplifies nothing.

use super::Parser;
use super::tokens::Kind;
use crate::Result;
use crate::fsm::written::{Node, Postfix};
use crate::signs::Sign;
use crate::stack::deep;

impl Parser<'_> {
    /// Reads the source's whole text.
    pub fn read_written(mut self) -> Result<Postfix> {
        self.read(self.source.text)?;
        self.at = 0;
        let mut reading = Reading { parser: self, nodes: Postfix::default() };
        reading.sum()?;
        Ok(reading.nodes)
    }
}

struct Reading<'a> {
    parser: Parser<'a>,
    nodes: Postfix,
}

impl Reading<'_> {
    fn sum(&mut self) -> Result<()> {
        self.intersection()?;
        while self.parser.is_at_union() {
            self.parser.at += 1;
            self.intersection()?;
            self.nodes.push(Node::Sum)?;
        }
        Ok(())
    }

    fn intersection(&mut self) -> Result<()> {
        self.product()?;
        while self.parser.eat(Kind::Sign(Sign::Intersection)) {
            self.product()?;
            self.nodes.push(Node::And)?;
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.factor()?;
        while !matches!(
            self.parser.peek(),
            None | Some(Kind::Close | Kind::CloseSet | Kind::Sign(Sign::Intersection))
        ) && !self.parser.is_at_union()
        {
            self.parser.eat(Kind::Sign(Sign::Dot));
            self.factor()?;
            self.nodes.push(Node::Product)?;
        }
        Ok(())
    }

    fn factor(&mut self) -> Result<()> {
        let first = self.nodes.0.len();
        if self.parser.eat(Kind::Sign(Sign::Not)) {
            let sign =
                &self.parser.source.text[self.parser.tokens[self.parser.at - 1].span.clone()];
            let is_bar = ["\\overline", "\\bar"].contains(&sign);
            deep(|| if is_bar { self.operand() } else { self.factor() })?;
            self.nodes.push(Node::Not)?;
        } else {
            self.operand()?;
        }
        let Self { parser, nodes } = self;
        loop {
            let has_caret = parser.eat(Kind::Caret);
            let is_braced =
                has_caret && (parser.eat(Kind::OpenSet) || parser.eat(Kind::Plain('{')));
            if parser.eat(Kind::Sign(Sign::Star)) {
                nodes.push(Node::Star)?;
            } else if parser.eat(if has_caret {
                Kind::Sign(Sign::Union)
            } else {
                Kind::Raised('+')
            }) {
                nodes.push(Node::Plus)?;
            } else if is_braced && parser.eat(Kind::Plain('<')) {
                match parser.exponent(Kind::Plain)? {
                    0 => {
                        nodes.0.truncate(first);
                        nodes.push(Node::Zero)?;
                    }
                    bound => nodes.repeat(first, 0, Some(bound - 1))?,
                }
            } else if has_caret || matches!(parser.peek(), Some(Kind::Raised(_))) {
                let copies = parser.exponent(if has_caret { Kind::Plain } else { Kind::Raised })?;
                nodes.repeat(first, copies, Some(copies))?;
            } else {
                return Ok(());
            }
            parser.at += usize::from(is_braced);
        }
    }

    fn operand(&mut self) -> Result<()> {
        let node = match self.parser.peek() {
            Some(Kind::Open | Kind::OpenSet) => return self.bracketed(),
            Some(Kind::Plain(c) | Kind::Escaped(c)) => Node::Class(c.into()),
            Some(Kind::Sign(Sign::EmptyWord)) => Node::One,
            Some(Kind::Sign(Sign::EmptySet)) => Node::Zero,
            Some(Kind::Sign(Sign::AnySymbol)) => Node::Any,
            _ => return Err(self.parser.error("no construction has a rule for this", "remove it")),
        };
        self.parser.at += 1;
        self.nodes.push(node)
    }

    fn bracketed(&mut self) -> Result<()> {
        let is_set = self.parser.peek() == Some(Kind::OpenSet);
        self.parser.at += 1;
        if is_set && self.parser.eat(Kind::CloseSet) {
            return self.nodes.push(Node::Zero);
        }
        let outer = std::mem::replace(&mut self.parser.in_set, is_set);
        deep(|| self.sum())?;
        self.parser.in_set = outer;
        self.parser.at += 1;
        Ok(())
    }
}
