//! Names, tuples and sets as mathematics writes them, in plain text or TeX, and the equations
//! `δ(arguments) = results` made of them. Nothing here knows what kind of machine it reads.

use std::ops::Range;

use crate::Result;
use crate::signs::{Sign, greek_letter};
use crate::text::{Cursor, is_name_char, primes};

pub(super) const HELP: &str =
    "a transition is written `δ(p, a) = q`, `δ(p, a) = {q, r}` or `δ(p, a) = (q, b, R)`";
pub(super) const DELTAS: [&str; 7] = ["δ", "𝛿", "Δ", "∂", "delta", "Delta", "d"];
const DEEPEST: usize = 16;
/// Each left side gets a copy of the result.
const MOST_SIDES: usize = 64;
const TEX_SPACING: [&str; 13] =
    ["$", "&", "~", "\\\\", "\\,", "\\;", "\\:", "\\!", "\\ ", "\\[", "\\]", "\\(", "\\)"];
const TEX_LAYOUT: [&str; 7] = ["quad", "qquad", "left", "right", "item", "noindent", "newline"];
const TEX_FONTS: [&str; 8] =
    ["text", "textrm", "texttt", "textit", "mathrm", "mathtt", "mathit", "mathsf"];

#[derive(Clone, Debug)]
pub(in crate::formats) struct TupleTerm {
    pub shape: TermShape,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::formats) enum TermShape {
    /// A name, a sign, or text in square brackets. TeX's commands are replaced by their characters.
    Bare(String),
    /// Text that means only itself.
    Quoted(String),
    Tuple(Vec<TupleTerm>),
    Set(Vec<TupleTerm>),
}

/// `δ(arguments) = result`.
pub(in crate::formats) struct Transition {
    pub arguments: Vec<TupleTerm>,
    pub result: TupleTerm,
    pub span: Range<usize>,
}

impl TupleTerm {
    pub fn bare(&self) -> Option<&str> {
        if let TermShape::Bare(text) = &self.shape { Some(text) } else { None }
    }

    pub fn is_empty_set(&self) -> bool {
        match &self.shape {
            TermShape::Set(members) => members.is_empty(),
            TermShape::Bare(text) => Sign::spelt(text) == Some(Sign::EmptySet),
            _ => false,
        }
    }

    /// The members of a set. Anything else stands for the set of itself.
    pub fn members(&self) -> &[TupleTerm] {
        match &self.shape {
            TermShape::Set(members) => members,
            _ if self.is_empty_set() => &[],
            _ => std::slice::from_ref(self),
        }
    }
}

impl Transition {
    /// Each outcome. Books also write φ or a dash for none.
    pub fn results(&self) -> &[TupleTerm] {
        match self.result.bare() {
            Some("φ" | "ϕ" | "Φ" | "ø" | "-" | "–" | "—" | "undefined") => &[],
            _ => self.result.members(),
        }
    }
}

/// The name of the TeX command that `text` begins with.
fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
    Some(name).filter(|name| !name.is_empty())
}

/// Passes over whatever only tells TeX how to set a formula.
pub(in crate::formats) fn skip_markup(cursor: &mut Cursor) {
    loop {
        let rest = cursor.rest();
        match command(rest) {
            Some("begin" | "end") => {
                _ = cursor.take(rest.find('}').map_or(rest.len(), |at| at + 1))
            }
            Some(name) if TEX_LAYOUT.contains(&name) => _ = cursor.take(name.len() + 1),
            _ if TEX_SPACING.iter().any(|spacing| cursor.eat(spacing)) => {}
            _ => return,
        }
    }
}

pub(super) fn is_at_line_end(cursor: &Cursor) -> bool {
    cursor.peek().is_none() || cursor.source.text[cursor.at..cursor.next_at()].contains('\n')
}

pub(in crate::formats) fn eat_equals(cursor: &mut Cursor) -> bool {
    skip_markup(cursor);
    [":=", "=", "＝", "↦", "\\mapsto", "\\to", "\\rightarrow"].iter().any(|sign| cursor.eat(sign))
        || cursor.eat_arrow()
}

/// Passes over the name of δ, if its arguments follow.
pub(in crate::formats) fn eat_delta(cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    skip_markup(&mut ahead);
    ahead.eat("\\");
    if !DELTAS.iter().any(|name| ahead.eat(name)) {
        return false;
    }
    skip_markup(&mut ahead);
    let is_applied = ahead.peek() == Some('(');
    if is_applied {
        *cursor = ahead;
    }
    is_applied
}

pub(in crate::formats) fn begins_transition(mut cursor: Cursor) -> bool {
    eat_delta(&mut cursor)
}

/// One equation, which may have several left sides: `δ(p, 0) = δ(p, 1) = q`.
pub(super) fn equation(cursor: &mut Cursor) -> Result<Vec<Transition>> {
    let (start, mut sides) = (cursor.next_at(), Vec::new());
    while (sides.is_empty() || !is_at_line_end(cursor)) && eat_delta(cursor) {
        cursor.take(1);
        sides.push(list(cursor, &[")"], 1)?);
        if !eat_equals(cursor) {
            return Err(cursor.expected("`=`", HELP));
        }
    }
    if sides.is_empty() {
        return Err(cursor.expected("a transition", HELP));
    }
    if sides.len() > MOST_SIDES {
        let message = format!("this equation passes the limit of {MOST_SIDES} left sides");
        return Err(cursor.error_from(start, message, "split it"));
    }
    let result = value(cursor)?;
    let span = start..cursor.at;
    let transition =
        |arguments| Transition { arguments, result: result.clone(), span: span.clone() };
    Ok(sides.into_iter().map(transition).collect())
}

/// Passes over the punctuation between two equations.
pub(in crate::formats) fn skip_punctuation(cursor: &mut Cursor) {
    skip_markup(cursor);
    while [",", ";", "."].iter().any(|mark| cursor.eat(mark)) {
        skip_markup(cursor);
    }
}

/// The equations that fill an item of an `.mc` file.
pub(in crate::formats) fn transitions(mut item: Cursor) -> Result<Vec<Transition>> {
    let mut all = Vec::new();
    while item.peek().is_some() {
        all.extend(equation(&mut item)?);
        skip_punctuation(&mut item);
    }
    Ok(all)
}

/// The right side of an equation. Only a bracket may begin on a later line, so that a side that was
/// left out does not swallow the next equation.
pub(super) fn value(cursor: &mut Cursor) -> Result<TupleTerm> {
    let before = cursor.at;
    skip_markup(cursor);
    let is_later = cursor.source.text[before..cursor.next_at()].contains('\n');
    if is_later && !["{", "\\{", "("].iter().any(|bracket| cursor.rest().starts_with(bracket)) {
        let help = "write ∅ for the empty set";
        return Err(cursor.source.error(
            before..before,
            "expected a value, but the line ends",
            help,
        ));
    }
    term(cursor, 0)
}

/// Whether a bracket or other mark stands alone in a list, and so is a symbol: `δ(p, () = q`.
fn is_lone_mark(rest: &str) -> bool {
    let mut chars = rest.chars();
    let Some(mark) = chars.next() else { return false };
    let after = chars.as_str().trim_start_matches(' ');
    let ends = [",", ")", "}", "\\}"].iter().any(|end| after.starts_with(end));
    ends && "()[]{}$&~".contains(mark) && !(mark == '{' && after.starts_with('}'))
}

pub(in crate::formats) fn term(cursor: &mut Cursor, depth: usize) -> Result<TupleTerm> {
    let is_mark = depth > 0 && is_lone_mark(cursor.rest());
    if !is_mark {
        skip_markup(cursor);
    }
    let start = cursor.next_at();
    let shape = if is_mark {
        TermShape::Bare(cursor.take(1).into())
    } else if depth > DEEPEST {
        let message = format!("the nesting is deeper than the limit of {DEEPEST}");
        return Err(cursor.source.error(start..start, message, "give the state a plain name"));
    } else if let Some(text) = cursor.string()? {
        TermShape::Quoted(text)
    } else if cursor.eat("{") || cursor.eat("\\{") {
        TermShape::Set(list(cursor, &["}", "\\}"], depth + 1)?)
    } else if cursor.eat("(") || cursor.eat("⟨") {
        TermShape::Tuple(list(cursor, &[")", "⟩"], depth + 1)?)
    } else {
        TermShape::Bare(bare(cursor)?)
    };
    Ok(TupleTerm { shape, span: start..cursor.at })
}

/// Terms with commas between them, up to one of `closers`.
fn list(cursor: &mut Cursor, closers: &[&str], depth: usize) -> Result<Vec<TupleTerm>> {
    let close = |cursor: &mut Cursor| closers.iter().any(|closer| cursor.eat(closer));
    let mut terms = Vec::new();
    loop {
        // A set may be empty or end in a comma, but the first brace of `{a, }}` is a symbol.
        let is_symbol = !terms.is_empty() && cursor.rest().starts_with("}}");
        if closers[0] == "}" && !is_symbol && close(cursor) {
            return Ok(terms);
        }
        terms.push(term(cursor, depth)?);
        skip_markup(cursor);
        if close(cursor) {
            return Ok(terms);
        }
        if !cursor.eat(",") {
            let help = "a name with spaces or marks in it needs double quotes";
            return Err(cursor.expected(&format!("`,` or `{}`", closers[0]), help));
        }
    }
}

fn bare(cursor: &mut Cursor) -> Result<String> {
    let (start, rest) = (cursor.next_at(), cursor.rest());
    if ["…", "...", "\\dots", "\\ldots", "\\cdots"].iter().any(|dots| rest.starts_with(dots)) {
        return Err(
            cursor.expected("a name or a symbol", "dots are not filled in; list every member")
        );
    }
    if rest.starts_with('[') {
        cursor.class()?;
        while cursor.touches('[') {
            cursor.class()?;
        }
        return Ok(cursor.source.text[start..cursor.at].into());
    }
    let (name, length) = name(rest);
    if length > 0 {
        cursor.take(length);
        return Ok(name);
    }
    match (command(rest), cursor.peek()) {
        (Some(unknown), _) => {
            cursor.take(unknown.len() + 1);
            let help = "type the character itself";
            Err(cursor.error_from(start, "this TeX command is not known", help))
        }
        (_, None | Some(',')) => {
            Err(cursor.expected("a name or a symbol", r#"a comma as a symbol is written ",""#))
        }
        (_, Some(mark)) => Ok(cursor.take(mark.len_utf8()).into()),
    }
}

/// The name that `text` begins with, and how many bytes spell it.
fn name(text: &str) -> (String, usize) {
    let (mut name, mut rest, mut groups) = (String::new(), text, 0);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match (c, command(rest)) {
            (_, Some(font))
                if TEX_FONTS.contains(&font) && rest[font.len() + 1..].starts_with('{') =>
            {
                groups += 1;
                length = font.len() + 2;
            }
            (_, Some(word)) => {
                let Some(sign) = tex_character(word) else { break };
                name.push(sign);
                length = word.len() + 1;
            }
            ('\\', _) if rest[1..].starts_with(['#', '$', '_', '&', '%']) => {
                name += &rest[1..2];
                length = 2;
            }
            ('{', _) if name.len() > 1 && name.ends_with('_') => groups += 1,
            ('}', _) if groups > 0 => groups -= 1,
            _ if is_name_char(c) => name.push(c),
            _ if !name.is_empty() && !primes(c).is_empty() => name += primes(c),
            _ if groups > 0 && !"\n{".contains(c) => name.push(c),
            _ => break,
        }
        rest = &rest[length..];
    }
    (name, text.len() - rest.len())
}

fn tex_character(command: &str) -> Option<char> {
    match (command, Sign::named(command)) {
        (_, Some(Sign::EmptyWord)) => Some('ε'),
        (_, Some(Sign::EmptySet)) => Some('∅'),
        (_, Some(Sign::AnySymbol)) => Some('Σ'),
        ("Gamma", _) => Some('Γ'),
        ("Delta", _) => Some('Δ'),
        ("sqcup" | "blank", _) => Some('⊔'),
        ("Box" | "square", _) => Some('□'),
        ("textvisiblespace", _) => Some('␣'),
        ("leftarrow", _) => Some('←'),
        ("rightarrow", _) => Some('→'),
        _ => greek_letter(command),
    }
}
