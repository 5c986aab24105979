//! Splits a textbook's expression into tokens, whichever way its signs are spelt.

use std::ops::Range;

use super::Dialect;
use crate::Result;
use crate::signs::{SUPERSCRIPTS, Sign, greek_letter, is_space, plain_digit};
use crate::text::Source;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Lexeme {
    /// A character that may mean more by its place, as a digit of an exponent does.
    Plain(char),
    /// A character that is a letter wherever it stands.
    Escaped(char),
    Sign(Sign),
    /// A raised digit or `+`.
    Raised(char),
    Caret,
    Open,
    Close,
    OpenSet,
    CloseSet,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Lexeme,
    pub span: Range<usize>,
}

impl Lexeme {
    pub fn starts_operand(self) -> bool {
        matches!(self, Self::Open | Self::OpenSet | Self::Sign(Sign::Not)) || self.is_constant()
    }

    pub fn ends_operand(self) -> bool {
        let closes = matches!(self, Self::Close | Self::CloseSet);
        closes || matches!(self, Self::Raised(_) | Self::Sign(Sign::Star)) || self.is_constant()
    }

    fn is_constant(self) -> bool {
        matches!(self, Self::Plain(_) | Self::Escaped(_))
            || matches!(self, Self::Sign(Sign::EmptyWord | Sign::EmptySet | Sign::AnySymbol))
    }
}

/// Commands of TeX that only choose a size, a font or a space.
const DECORATIONS: [&str; 14] = [
    "left", "right", "big", "Big", "bigl", "bigr", "quad", "text", "texttt", "textbf", "mathtt",
    "mathbf", "mathrm", "mathsf",
];

/// The run of ASCII letters with which `text` begins.
pub(super) fn leading_name(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

fn is_tex_name(name: &str) -> bool {
    Sign::named(name).is_some() || greek_letter(name).is_some() || DECORATIONS.contains(&name)
}

/// The tokens of `part`, a slice of the source's text.
pub(super) fn split(source: Source, part: &str, dialect: Dialect) -> Result<Vec<Token>> {
    if dialect == Dialect::Jflap {
        let start = source.span(part).start;
        let token = |(at, c): (usize, char)| Token {
            kind: in_jflap(c),
            span: start + at..start + at + c.len_utf8(),
        };
        return Ok(part.char_indices().map(token).collect());
    }
    let style = BraceHints::of(part);
    let formula = part.trim().strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    let mut rest = formula.filter(|_| style.is_tex).unwrap_or(part);
    let mut tokens = Vec::new();
    while let Some(c) = rest.chars().next() {
        let (kind, length) = match rest.strip_prefix('\\') {
            Some("") => {
                let help = "the backslash itself is written `\\\\`";
                return Err(source.error(
                    source.span(rest),
                    "nothing follows this backslash",
                    help,
                ));
            }
            Some(after) => style.command(after),
            None => (plain(c, dialect), c.len_utf8()),
        };
        if let Some(kind) = kind {
            tokens.push(Token { kind, span: source.span(&rest[..length]) });
        }
        rest = &rest[length..];
    }
    unpaired_braces_as_letters(&mut tokens);
    Ok(tokens)
}

fn in_jflap(c: char) -> Lexeme {
    match c {
        '(' => Lexeme::Open,
        ')' => Lexeme::Close,
        '+' => Lexeme::Sign(Sign::Union),
        '*' => Lexeme::Sign(Sign::Star),
        'ε' | 'λ' | '!' => Lexeme::Sign(Sign::EmptyWord),
        _ => Lexeme::Escaped(c),
    }
}

/// None for a space.
fn plain(c: char, dialect: Dialect) -> Option<Lexeme> {
    Some(match c {
        _ if is_space(c) => return None,
        '(' => Lexeme::Open,
        ')' => Lexeme::Close,
        '{' => Lexeme::OpenSet,
        '}' => Lexeme::CloseSet,
        '^' => Lexeme::Caret,
        '⁺' => Lexeme::Raised('+'),
        '~' if dialect == Dialect::Law => Lexeme::Sign(Sign::Not),
        '!' if dialect == Dialect::Book => Lexeme::Sign(Sign::EmptyWord),
        _ => match (Sign::of(c), plain_digit(c, SUPERSCRIPTS)) {
            (Some(sign), _) => Lexeme::Sign(sign),
            (_, Some(digit)) => Lexeme::Raised(digit),
            _ => Lexeme::Plain(c),
        },
    })
}

/// `\{` is a letter, unless the rest of the text shows that it opens a set as in TeX.
struct BraceHints {
    is_tex: bool,
    has_comma: bool,
}

impl BraceHints {
    fn of(text: &str) -> Self {
        let mut style = Self { is_tex: false, has_comma: false };
        let mut chars = text.chars();
        while let Some(c) = chars.next() {
            style.has_comma |= c == ',';
            style.is_tex |= c == '^';
            if c == '\\' {
                style.is_tex |= is_tex_name(leading_name(chars.as_str()));
                chars.next();
            }
        }
        style
    }

    /// What a backslash and the start of `after` stand for, and the length of both.
    fn command(&self, after: &str) -> (Option<Lexeme>, usize) {
        let name = leading_name(after);
        if is_tex_name(name) {
            let letter = || greek_letter(name).map(Lexeme::Plain);
            return (Sign::named(name).map(Lexeme::Sign).or_else(letter), 1 + name.len());
        }
        let c = after.chars().next().unwrap_or('\\');
        let kind = match c {
            '{' if self.is_tex || self.has_comma => Some(Lexeme::OpenSet),
            '}' if self.is_tex || self.has_comma => Some(Lexeme::CloseSet),
            _ => Some(Lexeme::Escaped(c)),
        };
        (kind, 1 + c.len_utf8())
    }
}

fn unpaired_braces_as_letters(tokens: &mut [Token]) {
    let mut open = Vec::new();
    for (at, token) in tokens.iter_mut().enumerate() {
        match token.kind {
            Lexeme::OpenSet => open.push(at),
            Lexeme::CloseSet if open.pop().is_none() => token.kind = Lexeme::Plain('}'),
            _ => {}
        }
    }
    for at in open {
        tokens[at].kind = Lexeme::Plain('{');
    }
}
