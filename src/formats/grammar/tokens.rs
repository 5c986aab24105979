//! One line of a grammar, as words, quoted terminals, names in angle brackets, bars and arrows.

use crate::Result;
use crate::signs::is_space;
use crate::text::{Cursor, Source, is_name_char, plain_form, primes};

/// Where one begins as another does, the longer stands first.
pub(super) const ARROWS: [&str; 16] = [
    "-->", "->", "→", "⟶", "::=", "∷=", "⩴", "⇒", "⟹", "==>", "=>", "–>", "—>", "−>", "➔",
    "\u{f0e0}",
];
const PLAIN_ARROWS: usize = 3;
const BARS: &str = "|∣│｜¦";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    /// Text without spaces, which may hold several symbols.
    Word,
    Quoted(String),
    /// `<a b>`, whose name has the brackets, or `<"a b">`, whose name is what is quoted.
    Angled(String),
    Bar,
    Arrow,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub shape: Shape,
    /// A slice of the source.
    pub text: &'a str,
}

impl<'a> Token<'a> {
    pub fn word(text: &'a str) -> Self {
        Self { shape: Shape::Word, text }
    }

    pub fn as_word(&self) -> Option<&'a str> {
        (self.shape == Shape::Word).then_some(self.text)
    }
}

/// The first arrow of a line is the only kind that it has: after `->`, `=>` is a terminal.
pub(super) fn tokens<'a>(source: Source<'a>, line: &'a str) -> Result<Vec<Token<'a>>> {
    let (mut tokens, mut arrows) = (Vec::<Token>::new(), &ARROWS[..]);
    let (mut at, mut word_start) = (0, None);
    while let Some(c) = line[at..].chars().next() {
        let rest = &line[at..];
        let before = line[..at].chars().next_back().filter(|_| word_start.is_some());
        if before.is_none() && rest.starts_with("//") {
            break;
        }
        let may_be_prime = before.is_some_and(|c| !"([{,".contains(c));
        let found = if let Some(index) = arrows.iter().position(|arrow| rest.starts_with(arrow)) {
            arrows = &arrows[index..=index];
            Some((Shape::Arrow, arrows[0].len()))
        } else if BARS.contains(c) {
            // A line that begins with a bar goes on with a rule, in which `=>` is a terminal.
            arrows = &arrows[..arrows.len().min(PLAIN_ARROWS)];
            Some((Shape::Bar, c.len_utf8()))
        } else if plain_form(c) == '"' {
            let (text, length) = string(source, rest)?;
            Some((Shape::Quoted(text), length))
        } else if plain_form(c) == '\'' && !may_be_prime {
            single_quoted(rest)
        } else {
            angled(source, rest)
        };
        if found.is_some() || is_space(c) {
            tokens.extend(word_start.take().map(|start| Token::word(&line[start..at])));
        } else {
            word_start.get_or_insert(at);
        }
        at += found.map_or(c.len_utf8(), |(shape, length)| {
            tokens.push(Token { shape, text: &rest[..length] });
            length
        });
    }
    tokens.extend(word_start.map(|start| Token::word(&line[start..at])));
    Ok(tokens)
}

/// What the double quotes that begin `text` hold, and their length.
fn string(source: Source, text: &str) -> Result<(String, usize)> {
    let span = source.span(text);
    let mut cursor = Cursor::new(source, span.clone());
    Ok((cursor.string()?.unwrap_or_default(), cursor.at - span.start))
}

/// The longest text that is taken to be in single quotes or angle brackets.
const LONGEST: usize = 200;

/// In `' S '` the quotes are terminals.
fn single_quoted(text: &str) -> Option<(Shape, usize)> {
    let mut chars = text.char_indices().take(LONGEST).skip(1);
    let mut inner = String::new();
    loop {
        match chars.next()? {
            (at, c) if plain_form(c) == '\'' => {
                let is_tight = inner.trim() == inner || inner.trim().is_empty();
                return is_tight.then(|| (Shape::Quoted(inner), at + c.len_utf8()));
            }
            (_, '\\') => inner.push(match chars.next()?.1 {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                other => other,
            }),
            (_, c) => inner.push(c),
        }
    }
}

fn angled(source: Source, text: &str) -> Option<(Shape, usize)> {
    let inner = text.strip_prefix(['<', '⟨', '〈'])?;
    if inner.starts_with('"') {
        let (name, length) = string(source, inner).ok()?;
        let after = inner[length..].strip_prefix('>')?;
        return Some((Shape::Angled(name), text.len() - after.len()));
    }
    let is_in_name = |c: char| is_name_char(c) || is_space(c) || "-./,".contains(c);
    let mut chars = inner.char_indices().take(LONGEST);
    let (end, closer) = chars.find(|&(_, c)| !is_in_name(c) && primes(c).is_empty())?;
    let name = &inner[..end];
    let is_name = ">⟩〉".contains(closer) && name.starts_with(is_name_char) && name.trim() == name;
    is_name.then(|| {
        let name = itertools::join(name.split_whitespace(), " ");
        (Shape::Angled(format!("<{name}>")), text.len() - inner.len() + end + closer.len_utf8())
    })
}
