//! A second reading of an expression that is known to be right, which simplifies nothing.

use super::ExpressionParser;
use super::tokens::Lexeme;
use crate::Result;
use crate::fsm::written::{Postfix, PostfixNode};
use crate::signs::Sign;
use crate::stack::deep;

impl ExpressionParser<'_> {
    /// Reads the source's whole text.
    pub fn read_written(mut self) -> Result<Postfix> {
        self.read(self.source.text)?;
        self.at = 0;
        let mut reading = PostfixReader { parser: self, nodes: Postfix::default() };
        reading.sum()?;
        Ok(reading.nodes)
    }
}

struct PostfixReader<'a> {
    parser: ExpressionParser<'a>,
    nodes: Postfix,
}

impl PostfixReader<'_> {
    fn sum(&mut self) -> Result<()> {
        self.intersection()?;
        while self.parser.is_at_union() {
            self.parser.at += 1;
            self.intersection()?;
            self.nodes.push(PostfixNode::Sum)?;
        }
        Ok(())
    }

    fn intersection(&mut self) -> Result<()> {
        self.product()?;
        while self.parser.eat(Lexeme::Sign(Sign::Intersection)) {
            self.product()?;
            self.nodes.push(PostfixNode::And)?;
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.factor()?;
        while !matches!(
            self.parser.peek(),
            None | Some(Lexeme::Close | Lexeme::CloseSet | Lexeme::Sign(Sign::Intersection))
        ) && !self.parser.is_at_union()
        {
            self.parser.eat(Lexeme::Sign(Sign::Dot));
            self.factor()?;
            self.nodes.push(PostfixNode::Product)?;
        }
        Ok(())
    }

    fn factor(&mut self) -> Result<()> {
        let first = self.nodes.0.len();
        if self.parser.eat(Lexeme::Sign(Sign::Not)) {
            let sign =
                &self.parser.source.text[self.parser.tokens[self.parser.at - 1].span.clone()];
            let is_bar = ["\\overline", "\\bar"].contains(&sign);
            deep(|| if is_bar { self.operand() } else { self.factor() })?;
            self.nodes.push(PostfixNode::Not)?;
        } else {
            self.operand()?;
        }
        let Self { parser, nodes } = self;
        loop {
            let has_caret = parser.eat(Lexeme::Caret);
            let is_braced =
                has_caret && (parser.eat(Lexeme::OpenSet) || parser.eat(Lexeme::Plain('{')));
            if parser.eat(Lexeme::Sign(Sign::Star)) {
                nodes.push(PostfixNode::Star)?;
            } else if parser.eat(if has_caret {
                Lexeme::Sign(Sign::Union)
            } else {
                Lexeme::Raised('+')
            }) {
                nodes.push(PostfixNode::Plus)?;
            } else if is_braced && parser.eat(Lexeme::Plain('<')) {
                match parser.exponent(Lexeme::Plain)? {
                    0 => {
                        nodes.0.truncate(first);
                        nodes.push(PostfixNode::Zero)?;
                    }
                    bound => nodes.repeat(first, 0, Some(bound - 1))?,
                }
            } else if has_caret || matches!(parser.peek(), Some(Lexeme::Raised(_))) {
                let copies =
                    parser.exponent(if has_caret { Lexeme::Plain } else { Lexeme::Raised })?;
                nodes.repeat(first, copies, Some(copies))?;
            } else {
                return Ok(());
            }
            parser.at += usize::from(is_braced);
        }
    }

    fn operand(&mut self) -> Result<()> {
        let node = match self.parser.peek() {
            Some(Lexeme::Open | Lexeme::OpenSet) => return self.bracketed(),
            Some(Lexeme::Plain(c) | Lexeme::Escaped(c)) => PostfixNode::Class(c.into()),
            Some(Lexeme::Sign(Sign::EmptyWord)) => PostfixNode::One,
            Some(Lexeme::Sign(Sign::EmptySet)) => PostfixNode::Zero,
            Some(Lexeme::Sign(Sign::AnySymbol)) => PostfixNode::Any,
            _ => return Err(self.parser.error("no construction has a rule for this", "remove it")),
        };
        self.parser.at += 1;
        self.nodes.push(node)
    }

    fn bracketed(&mut self) -> Result<()> {
        let is_set = self.parser.peek() == Some(Lexeme::OpenSet);
        self.parser.at += 1;
        if is_set && self.parser.eat(Lexeme::CloseSet) {
            return self.nodes.push(PostfixNode::Zero);
        }
        let outer = std::mem::replace(&mut self.parser.in_set, is_set);
        deep(|| self.sum())?;
        self.parser.in_set = outer;
        self.parser.at += 1;
        Ok(())
    }
}
