//! The expression behind a machine that was read, as its author wrote it.

use regex_syntax::ast::{self, Ast, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::HirKind;
use regex_syntax::hir::translate::Translator;

use super::context::ExpressionText;
use super::practical;
use super::textbook::{Dialect, ExpressionParser};
use crate::algebra::CharSet;
use crate::fsm::from_expression::chars_of;
use crate::fsm::written::{Postfix, PostfixNode};
use crate::fsm::{Syntax, WrittenExpression};
use crate::stack::deep;
use crate::text::Source;
use crate::{Error, Result};

impl ExpressionText {
    /// `symbols` are those for which Σ stands.
    pub fn read(&self, symbols: CharSet) -> Result<WrittenExpression> {
        let (Self::Practical(text) | Self::Book { text, .. } | Self::Jflap(text)) = self;
        let source = Source { name: "expression", text };
        let (nodes, syntax) = match self {
            Self::Practical(_) => (read_pattern(source)?, Syntax::Practical),
            Self::Book { has_bars, .. } => (
                ExpressionParser::new(source, Dialect::Book)
                    .with_bar_as_union(*has_bars)
                    .read_written()?,
                Syntax::Textbook,
            ),
            Self::Jflap(_) => {
                (ExpressionParser::new(source, Dialect::Jflap).read_written()?, Syntax::Textbook)
            }
        };
        Ok(WrittenExpression { nodes: nodes.0, symbols, syntax })
    }
}

fn read_pattern(source: Source) -> Result<Postfix> {
    let (ast, survey) = practical::parse(source)?;
    if survey.inner_anchors {
        return Err(Error::Invalid(
            "the textbooks' constructions have no rule for an anchor (^ or $) inside a pattern"
                .into(),
        ));
    }
    let mut reading = Reading { source, nodes: Postfix::default(), flags: Vec::new() };
    reading.part(&ast)?;
    Ok(reading.nodes)
}

struct Reading<'a> {
    source: Source<'a>,
    nodes: Postfix,
    /// Each `(?i)` and the like that is in force.
    flags: Vec<Ast>,
}

impl Reading<'_> {
    fn part(&mut self, ast: &Ast) -> Result<()> {
        deep(|| match ast {
            Ast::Empty(_) | Ast::Assertion(_) | Ast::Flags(_) => {
                self.sequence(std::slice::from_ref(ast))
            }
            Ast::Concat(sequence) => self.sequence(&sequence.asts),
            Ast::Alternation(choice) => choice.asts.iter().enumerate().try_for_each(|(at, ast)| {
                self.part(ast)?;
                if at > 0 { self.nodes.push(PostfixNode::Sum) } else { Ok(()) }
            }),
            Ast::Group(group) => {
                let outer = self.flags.len();
                if let GroupKind::NonCapturing(flags) = &group.kind {
                    let flags = ast::SetFlags { span: group.span, flags: flags.clone() };
                    self.flags.push(Ast::flags(flags));
                }
                self.part(&group.ast)?;
                self.flags.truncate(outer);
                Ok(())
            }
            Ast::Repetition(repeat) => {
                let first = self.nodes.0.len();
                self.part(&repeat.ast)?;
                let (least, most) = match repeat.op.kind {
                    RepetitionKind::ZeroOrMore => return self.nodes.push(PostfixNode::Star),
                    RepetitionKind::OneOrMore => return self.nodes.push(PostfixNode::Plus),
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::Range(RepetitionRange::Exactly(n)) => (n, Some(n)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(n)) => (n, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(m, n)) => (m, Some(n)),
                };
                self.nodes.repeat(first, least.into(), most.map(u64::from))
            }
            _ => self.symbol(ast),
        })
    }

    fn sequence(&mut self, parts: &[Ast]) -> Result<()> {
        let mut is_empty = true;
        for part in parts {
            match part {
                Ast::Flags(_) => self.flags.push(part.clone()),
                Ast::Empty(_) | Ast::Assertion(_) => {}
                _ => {
                    self.part(part)?;
                    if !std::mem::take(&mut is_empty) {
                        self.nodes.push(PostfixNode::Product)?;
                    }
                }
            }
        }
        if is_empty { self.nodes.push(PostfixNode::One) } else { Ok(()) }
    }

    /// A letter or a class, under the flags in force.
    fn symbol(&mut self, ast: &Ast) -> Result<()> {
        let asts = self.flags.iter().chain([ast]).cloned().collect();
        let flagged = Ast::concat(ast::Concat { span: *ast.span(), asts });
        let hir = Translator::new().translate(self.source.text, &flagged);
        let class = match hir.map_err(|error| Error::Invalid(error.to_string()))?.kind() {
            HirKind::Class(class) => chars_of(class),
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().collect(),
            _ => CharSet::default(),
        };
        self.nodes.push(if class.is_empty() {
            PostfixNode::Zero
        } else {
            PostfixNode::Class(class)
        })
    }
}
