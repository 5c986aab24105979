//! Practical regular expressions, through regex-syntax. The whole word must match.

use std::ops::Range;

use itertools::Itertools;
use regex_syntax::ast::{self, AssertionKind, Ast, LiteralKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::Translator;

use super::context::{Context, ExpressionText};
use super::negation;
use crate::algebra::CharSet;
use crate::signs::looks_empty;
use crate::stack::deep;
use crate::text::Source;
use crate::{Fsm, Result, limits};

const HELP: &str = "`re:` is the syntax of Rust's regex crate; for textbook syntax use `book:`";

fn bytes(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// The pattern as it is spelt.
pub(super) fn parse(source: Source) -> Result<(Ast, Survey)> {
    source.at_most(limits::PATTERN_BYTES, "a pattern")?;
    // The parser counts a level for each operator, and we count only brackets.
    let mut parser =
        ast::parse::ParserBuilder::new().nest_limit(4 * limits::NESTING as u32 + 4).build();
    let mut ast = parser.parse(source.text).map_err(|error| match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => source.too_deep(bytes(error.span())),
        ast::ErrorKind::UnsupportedBackreference => source.error(
            bytes(error.span()),
            "a back-reference has no meaning here",
            "backreferences are not regular; write the text out",
        ),
        ast::ErrorKind::UnsupportedLookAround => source.error(
            bytes(error.span()),
            "look-around (look-ahead or look-behind) has no meaning here",
            "use `intersect` or `difference`",
        ),
        kind => source.error(bytes(error.span()), kind.to_string(), HELP),
    })?;
    let mut survey = Survey { source, inner_anchors: false, negates: false, empty_signs: vec![] };
    survey.visit(&mut ast, (true, true), 0)?;
    Ok((ast, survey))
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<Fsm> {
    let (ast, survey) = parse(source)?;
    let translated = Translator::new().translate(source.text, &ast);
    let hir = translated
        .map_err(|error| source.error(bytes(error.span()), error.kind().to_string(), HELP))?;
    for (c, span) in survey.empty_signs.into_iter().unique_by(|sign| sign.0) {
        let advice = format!(
            "the empty word is `()` and no word is `[^\\s\\S]`, or else put `book:` in the place of \
             `re:`; write `[{c}]` for the letter"
        );
        context
            .warn(|| source.mark(span, format!("`{c}` is an ordinary letter here")).advise(advice));
    }
    if let Some((at, meaning)) = textbook_habit(source.text) {
        let advice = "if this is textbook syntax, write `book:` in the place of `re:`";
        context.warn(|| source.mark(at..at + 1, meaning).advise(advice));
    }
    context.expression = Some(ExpressionText::Practical(source.text.into()));
    let fsm = Fsm::from_hir(&hir, survey.inner_anchors)?;
    if survey.negates { fsm.widen(&CharSet::all()) } else { Ok(fsm) }
}

/// What the pattern's spelling tells, and its meaning no longer does.
pub(super) struct Survey<'a> {
    source: Source<'a>,
    /// Whether an anchor stands anywhere but at its own end of the word.
    pub inner_anchors: bool,
    /// Whether a class is negated, which mentions every symbol.
    negates: bool,
    /// Letters such as ε.
    empty_signs: Vec<(char, Range<usize>)>,
}

impl Survey<'_> {
    /// Also refuses deep nesting and word boundaries. `at_ends` says whether nothing can come
    /// before this part, and whether nothing can come after it.
    fn visit(&mut self, ast: &mut Ast, at_ends: (bool, bool), depth: usize) -> Result<()> {
        deep(|| match ast {
            Ast::Assertion(assertion) => self.assertion(assertion, at_ends),
            Ast::Literal(literal)
                if literal.kind == LiteralKind::Verbatim && looks_empty(literal.c) =>
            {
                self.empty_signs.push((literal.c, bytes(&literal.span)));
                Ok(())
            }
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_) => {
                self.negates |= negation::is_negated(ast);
                negation::mend(ast);
                Ok(())
            }
            Ast::Group(group) if depth == limits::NESTING => {
                Err(self.source.too_deep(bytes(&group.span)))
            }
            Ast::Group(group) => self.visit(&mut group.ast, at_ends, depth + 1),
            Ast::Alternation(choice) => {
                choice.asts.iter_mut().try_for_each(|ast| self.visit(ast, at_ends, depth))
            }
            Ast::Repetition(repeat) => {
                let once = matches!(
                    repeat.op.kind,
                    RepetitionKind::ZeroOrOne
                        | RepetitionKind::Range(
                            RepetitionRange::Exactly(..2) | RepetitionRange::Bounded(_, ..2)
                        )
                );
                self.visit(&mut repeat.ast, (at_ends.0 && once, at_ends.1 && once), depth)
            }
            Ast::Concat(sequence) => {
                let reads = |ast: &Ast| !matches!(ast, Ast::Assertion(_) | Ast::Flags(_));
                let first = sequence.asts.iter().position(reads).unwrap_or(usize::MAX);
                let last = sequence.asts.iter().rposition(reads).unwrap_or(0);
                sequence.asts.iter_mut().enumerate().try_for_each(|(at, ast)| {
                    self.visit(ast, (at_ends.0 && at <= first, at_ends.1 && at >= last), depth)
                })
            }
            _ => Ok(()),
        })
    }

    fn assertion(&mut self, assertion: &ast::Assertion, at_ends: (bool, bool)) -> Result<()> {
        let span = bytes(&assertion.span);
        self.inner_anchors |= match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText => !at_ends.0,
            AssertionKind::EndLine | AssertionKind::EndText => !at_ends.1,
            _ => {
                let boundary = &self.source.text[span.clone()];
                let message = format!("the word boundary `{boundary}` has no meaning here");
                let help = "write out the characters on each side of it";
                return Err(self.source.error(span, message, help));
            }
        };
        Ok(())
    }
}

/// A place where a pattern with none of the practical syntax's own signs looks like a textbook's.
fn textbook_habit(pattern: &str) -> Option<(usize, &'static str)> {
    let is_power = |(at, _): (usize, _)| {
        at > 0 && !pattern[..at].ends_with(['[', '\\', '(', '|']) && !pattern.contains('[')
    };
    if let Some((at, _)) = pattern.match_indices('^').find(|&found| is_power(found)) {
        return Some((at, "`^` is the start of the word here, not a power"));
    }
    if pattern.contains(['|', '[', '?', '{', '\\', '.']) {
        return None;
    }
    if let Some(at) = pattern.find(['Σ', '∪', '∘', '⁺', '∗']) {
        return Some((at, "this is an ordinary letter here"));
    }
    let is_between =
        |(at, _): (usize, _)| pattern[at + 1..].trim_start().starts_with(|c| !")+*$".contains(c));
    let at = pattern.find('+').filter(|_| pattern.match_indices('+').all(is_between))?;
    Some((at, "`+` means \"one or more\" here, not union"))
}
