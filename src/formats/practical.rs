//! Practical regular expressions, through regex-syntax. The whole word must match.

use regex_syntax::ast::{self, AssertionKind, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::Translator;

use super::reader::Context;
use crate::stack::deep;
use crate::text::Source;
use crate::{Fsm, Result, limits};

const HELP: &str = "`re:` is the syntax of Rust's regex crate; for textbook syntax use `book:`";

fn bytes(span: &ast::Span) -> std::ops::Range<usize> {
    span.start.offset..span.end.offset
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<Fsm> {
    source.at_most(limits::PATTERN_BYTES, "a pattern")?;
    // The parser counts a level for each operator, and we count only brackets.
    let mut parser =
        ast::parse::ParserBuilder::new().nest_limit(4 * limits::NESTING as u32 + 4).build();
    let ast = parser.parse(source.text).map_err(|error| match error.kind() {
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
    check(source, &ast, (true, true), 0)?;
    let translated = Translator::new().translate(source.text, &ast);
    let hir = translated
        .map_err(|error| source.error(bytes(error.span()), error.kind().to_string(), HELP))?;
    if let Some((at, meaning)) = textbook_habit(source.text) {
        let advice = "if this is textbook syntax, write `book:` in the place of `re:`";
        context.warn(|| source.mark(at..at + 1, meaning).advise(advice));
    }
    Fsm::from_hir(&hir)
}

/// Refuses deep nesting, and every assertion but an anchor at its own end of the word. `at_ends`
/// says whether nothing can come before this part, and whether nothing can come after it.
fn check(source: Source, ast: &Ast, at_ends: (bool, bool), depth: usize) -> Result<()> {
    let inner = |ast, at_ends, depth| deep(|| check(source, ast, at_ends, depth));
    match ast {
        Ast::Assertion(assertion) => {
            let (name, allowed) = match assertion.kind {
                AssertionKind::StartLine | AssertionKind::StartText => ("inner anchor", at_ends.0),
                AssertionKind::EndLine | AssertionKind::EndText => ("inner anchor", at_ends.1),
                _ => ("word boundary", false),
            };
            let span = bytes(&assertion.span);
            let message =
                format!("the {name} `{}` has no meaning here", &source.text[span.clone()]);
            let help = "the whole word must match, so only `^` at the start and `$` at the end are allowed";
            if allowed { Ok(()) } else { Err(source.error(span, message, help)) }
        }
        Ast::Group(group) if depth == limits::NESTING => Err(source.too_deep(bytes(&group.span))),
        Ast::Group(group) => inner(&group.ast, at_ends, depth + 1),
        Ast::Alternation(choice) => {
            choice.asts.iter().try_for_each(|ast| inner(ast, at_ends, depth))
        }
        Ast::Repetition(repeat) => {
            let once = matches!(
                repeat.op.kind,
                RepetitionKind::ZeroOrOne
                    | RepetitionKind::Range(
                        RepetitionRange::Exactly(..2) | RepetitionRange::Bounded(_, ..2)
                    )
            );
            inner(&repeat.ast, (at_ends.0 && once, at_ends.1 && once), depth)
        }
        Ast::Concat(sequence) => {
            let reads = |ast: &Ast| !matches!(ast, Ast::Assertion(_) | Ast::Flags(_));
            let first = sequence.asts.iter().position(reads).unwrap_or(usize::MAX);
            let last = sequence.asts.iter().rposition(reads).unwrap_or(0);
            let mut parts = sequence.asts.iter().enumerate();
            parts.try_for_each(|(at, ast)| {
                inner(ast, (at_ends.0 && at <= first, at_ends.1 && at >= last), depth)
            })
        }
        _ => Ok(()),
    }
}

/// A place where a pattern with none of the practical syntax's own signs looks like a textbook's.
fn textbook_habit(pattern: &str) -> Option<(usize, &'static str)> {
    if pattern.contains(['|', '[', '?', '{', '\\', '.']) {
        return None;
    }
    if let Some(at) = pattern.find(['ε', 'λ', '∅', '∪']) {
        return Some((at, "this is an ordinary letter here"));
    }
    let is_between =
        |(at, _): (usize, _)| pattern[at + 1..].trim_start().starts_with(|c| !")+*$".contains(c));
    let at = pattern.find('+').filter(|_| pattern.match_indices('+').all(is_between))?;
    Some((at, "`+` means \"one or more\" here, not union"))
}
