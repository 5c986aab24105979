//! A file that holds one expression, and does not say in which syntax.

use super::context::{Context, ExpressionText};
use super::practical;
use super::textbook::{Dialect, ExpressionParser};
use crate::signs::Sign;
use crate::text::Source;
use crate::{Budget, Diagnostic, Fsm, Result};

/// The expression, if the text is one line that could be nothing else. `R = ` may stand before it.
pub(super) fn expression(text: &str) -> Option<&str> {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let line = lines.next().filter(|_| lines.next().is_none())?;
    let line = match line.split_once('=') {
        Some((name, rest)) if name.trim().chars().all(char::is_alphanumeric) => rest.trim(),
        _ => line,
    };
    let is_other_line = ["->", "→", "=", "::", "\\begin{"].iter().any(|sign| line.contains(sign));
    let has_operator = line.contains(|c| "()[|?^⁺¬∩\\".contains(c) || Sign::of(c).is_some());
    // Words with no operator between them are prose.
    let is_one_word = !line.is_empty() && line.chars().all(char::is_alphanumeric);
    (!is_other_line && (has_operator || is_one_word)).then_some(line)
}

/// Takes the textbook's syntax, unless only a pattern can be meant.
pub(super) fn read(source: Source, expression: &str, context: &mut Context) -> Result<Fsm> {
    let span = source.span(expression);
    let (textbook, doubts) = as_textbook(source, expression);
    let has_textbook_sign = expression.contains(|c: char| !c.is_ascii() && Sign::of(c).is_some());
    let has_pattern_sign =
        expression.contains(['|', '[', '?', '{', '\\']) || expression.contains(".*");
    let earlier = context.warnings.len();
    let pattern = practical::read(Source { text: expression, ..source }, context).ok();
    let pattern = pattern.filter(|_| !has_textbook_sign);
    let textbook = match (textbook, &pattern) {
        (Ok(textbook), _) if doubts.is_empty() || !has_pattern_sign => textbook,
        (_, Some(pattern)) => return Ok(pattern.clone()),
        (textbook, None) => textbook?,
    };
    context.warnings.truncate(earlier);
    context.warnings.extend(doubts);
    context.expression =
        Some(ExpressionText::Book { text: expression.into(), has_bars: has_bars(expression) });
    let budget = Budget::default().with_states(10_000);
    if pattern.is_some_and(|pattern| !matches!(pattern.refute_equal(&textbook, budget), Ok(None))) {
        context.warn(|| {
            let message = "this is read as a textbook's expression, in which `+` is union and a space means nothing";
            let advice = "put `book:` before it to say so, or `re:` if `+` means \"one or more\" and a space is a letter";
            source.mark(span, message).advise(advice)
        });
    }
    Ok(textbook)
}

/// Some books write `|` for union, which cannot be mistaken where there is no `+`.
fn has_bars(expression: &str) -> bool {
    !expression.replace("^+", "").contains('+')
}

fn as_textbook(source: Source, expression: &str) -> (Result<Fsm>, Vec<Diagnostic>) {
    let mut parser =
        ExpressionParser::new(source, Dialect::Book).with_bar_as_union(has_bars(expression));
    let fsm = parser.read(expression).and_then(|terms| Fsm::from_terms(&terms));
    (fsm, parser.warnings)
}
