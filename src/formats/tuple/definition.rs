//! Splits a formal definition into its parts: a title, the tuple, named sets, and δ.

use indexmap::IndexMap;

use super::meaning::plain_name;
use super::pushdown::{self, StackEquation};
use super::terms::{self, DELTAS, TermShape, Transition, TupleTerm, is_at_line_end};
use crate::error::clipped;
use crate::text::{Cursor, Source, unnumbered};
use crate::{Error, Result};

const HELP: &str = "a definition has lines such as `Q = {p, q}`, `Σ = {0, 1}`, `start = p`, \
                    `F = {q}` and `δ(p, 0) = q`; a comment begins with `#`";
/// What may stand between δ and its equations.
const DELTA_WORDS: [&str; 8] =
    ["is", "given", "defined", "described", "by", "as", "follows", "below"];
const FILLERS: [&str; 9] = ["let", "where", "with", "and", "the", "dfa", "nfa", "tm", "set"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Component {
    States,
    Alphabet,
    TapeAlphabet,
    Delta,
    Start,
    Finals,
    Rejects,
    Blank,
    Tapes,
    Head,
    Input,
    Aliases,
    Marker,
}

/// The usual names. Those of one letter keep their case, and the others may have any.
const NAMES: [(Component, &str); 12] = [
    (Component::States, "Q K states"),
    (Component::Alphabet, "Σ ∑ 𝚺 𝛴 sigma alphabet"),
    (Component::TapeAlphabet, "Γ gamma tape"),
    (Component::Start, "start initial q0 s0 s S I qstart"),
    (Component::Finals, "F final finals accept accepting qaccept qacc"),
    (Component::Rejects, "reject rejecting qreject qrej"),
    (Component::Blank, "B blank bottom Z0 z0 Z z"),
    (Component::Tapes, "tapes"),
    (Component::Head, "head"),
    (Component::Input, "input"),
    (Component::Aliases, "alias"),
    (Component::Marker, "marker"),
];

pub(super) fn part_named(name: &str) -> Option<Component> {
    let name = plain_name(name).replace('_', "");
    let name = if name.chars().count() > 1 { name.to_lowercase() } else { name };
    let entry = NAMES.iter().find(|(_, names)| names.split(' ').any(|known| known == name));
    entry.map(|&(part, _)| part)
}

pub(super) struct FormalDefinition<'a> {
    pub source: Source<'a>,
    pub title: Option<&'a str>,
    /// The `M` of `M = (…)`.
    pub name: Option<String>,
    pub parts: IndexMap<Component, TupleTerm>,
    pub transitions: Vec<Transition>,
    /// The equations of a pushdown automaton, whose bottom symbol stands in the blank's place.
    pub stack_equations: Vec<StackEquation>,
    pub by_empty_stack: Option<bool>,
}

/// The equations as they were written, before the tuple says which is which.
#[derive(Default)]
struct Equations {
    tuple: Option<TupleTerm>,
    /// By name: the name as it stands, and its value.
    named: IndexMap<String, (TupleTerm, TupleTerm)>,
}

fn is_delta(term: &TupleTerm) -> bool {
    term.bare().is_some_and(|name| DELTAS.contains(&name))
}

fn is_machine(term: &TupleTerm) -> bool {
    matches!(&term.shape, TermShape::Tuple(parts) if parts.len() >= 5 && parts.iter().any(is_delta))
}

fn rest_of_line<'a>(cursor: &Cursor<'a>) -> &'a str {
    cursor.rest().lines().next().unwrap_or_default()
}

/// Whether a line only leads up to the next, or gives the type of δ.
fn is_prose(line: &str, is_first: bool) -> bool {
    let words = line.trim_start_matches('\\').split(|c: char| !c.is_alphanumeric());
    let first = words.into_iter().next().unwrap_or_default();
    let is_type = DELTAS.contains(&first) && (line.contains('×') || line.contains("\\times"));
    // `Q` may begin a sentence, but `start p` needs no sign.
    let is_named = part_named(first).is_some() && (first.len() > 3 || line.contains('='))
        || line
            .split_once('=')
            .is_some_and(|(name, _)| !name.trim_matches(['$', '&', ' ']).contains(' '));
    let leads_on = line.trim_end().ends_with(':') && !is_named;
    let has_sign = ["= {", "={", "= \\{", "->", "→"].iter().any(|sign| line.contains(sign));
    let is_formula = has_sign || is_named || DELTAS.contains(&first) && line.contains('=');
    let has_tuple = line.contains('=') && line.contains('(') && line.contains(',');
    is_type || !has_tuple && (is_first && !is_formula || leads_on && !line.contains('='))
}

impl<'a> FormalDefinition<'a> {
    pub fn read(source: Source<'a>) -> Result<Self> {
        let mut definition = Self {
            source,
            title: None,
            name: None,
            parts: IndexMap::new(),
            transitions: vec![],
            stack_equations: vec![],
            by_empty_stack: None,
        };
        let mut equations = Equations::default();
        let mut cursor = Cursor::new(source, 0..source.text.len());
        let mut is_first = true;
        loop {
            let begins_line = cursor.at == 0 || is_at_line_end(&cursor);
            terms::skip_punctuation(&mut cursor);
            if cursor.peek().is_none() {
                break;
            }
            // A long line of equations is not searched again after each of them.
            let is_short = begins_line || cursor.rest().bytes().take(120).any(|byte| byte == b'\n');
            if source.text[..cursor.next_at()].trim_end_matches([' ', '\t']).ends_with('\n')
                || is_first
            {
                let line = rest_of_line(&cursor);
                cursor.take(line.len() - unnumbered(line).len());
            }
            if terms::begins_transition(cursor) {
                definition.transition(&mut cursor)?;
                is_first = false;
            } else if let Ok(way @ Some(_)) = pushdown::way_of_accepting(&mut cursor) {
                definition.by_empty_stack = way;
            } else if matches!(cursor.peek(), Some('#' | '%')) {
                cursor.take(rest_of_line(&cursor).len());
            } else if is_short && is_prose(rest_of_line(&cursor), is_first && begins_line) {
                let line = cursor.take(rest_of_line(&cursor).len());
                if is_first {
                    definition.title.get_or_insert(line.trim());
                }
            } else if !["•", "- ", "* "].iter().any(|bullet| cursor.eat(bullet)) {
                definition.equation(&mut cursor, &mut equations)?;
                is_first = false;
            }
        }
        definition.assign(equations)?;
        Ok(definition)
    }

    fn transition(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (mut ahead, is_pushdown) = (*cursor, !self.stack_equations.is_empty());
        match pushdown::equation(&mut ahead) {
            Ok(equation) if is_pushdown || !equation.moves.is_empty() => {
                self.stack_equations.push(equation);
                *cursor = ahead;
            }
            Err(error) if is_pushdown => return Err(error),
            _ => self.transitions.extend(terms::equation(cursor)?),
        }
        Ok(())
    }

    fn equation(&mut self, cursor: &mut Cursor, equations: &mut Equations) -> Result<()> {
        let before = *cursor;
        let key = terms::term(cursor, 0)?;
        if is_machine(&key) {
            return self.set_tuple(key, equations);
        }
        if is_delta(&key) && DELTA_WORDS.contains(&cursor.peek_word()) {
            while DELTA_WORDS.iter().any(|word| cursor.eat_keyword(word)) {}
            cursor.eat(":");
            let line = rest_of_line(cursor);
            if !is_at_line_end(cursor) && !line.contains(['=', '(']) {
                cursor.take(line.len());
            }
            return Ok(());
        }
        if let Some(role) = eat_role(cursor) {
            return self.define(role.into(), key.clone(), key, equations);
        }
        let word = key.bare().unwrap_or_default();
        let is_word = word.len() > 3 && word.is_ascii() && part_named(word).is_some();
        if is_word && !is_at_line_end(cursor) {
            // `start state = p`, `input alphabet = {…}`
            let mut ahead = *cursor;
            let noun = ahead.word().to_lowercase();
            let is_noun = ["state", "states", "symbol", "alphabet"].contains(&noun.as_str());
            if is_noun && (matches!(ahead.peek(), Some('=' | ':')) || ahead.peek_word() == "is") {
                *cursor = ahead;
                if noun == "alphabet" && part_named(word) == Some(Component::Input) {
                    cursor.at = ahead.at - noun.len();
                    return Ok(());
                }
            }
        }
        let has_sign =
            terms::eat_equals(cursor) || (is_word && (cursor.eat(":") || cursor.eat_keyword("is")));
        if !has_sign && FILLERS.contains(&word.to_lowercase().as_str()) {
            cursor.at = key.span.end;
            return Ok(());
        }
        if !has_sign && !is_word {
            return Err(before.expected("an equation", HELP));
        }
        let value = values(cursor, is_word)?;
        if is_machine(&value) {
            self.name = Some(key.state(str::to_owned));
            return self.set_tuple(value, equations);
        }
        // `F = {q} is the set of final states` says it twice.
        if cursor.rest().starts_with("is the ") {
            cursor.take(cursor.rest().find([',', '.', ';', '\n']).unwrap_or(cursor.rest().len()));
        }
        self.define(key.state(plain_name), key, value, equations)
    }

    fn define(
        &self,
        name: String,
        key: TupleTerm,
        value: TupleTerm,
        equations: &mut Equations,
    ) -> Result<()> {
        let span = key.span.clone();
        match equations.named.insert(name, (key, value)) {
            Some(_) => Err(self.source.error(span, "this is given twice", "keep one")),
            None => Ok(()),
        }
    }

    fn set_tuple(&self, tuple: TupleTerm, equations: &mut Equations) -> Result<()> {
        let span = tuple.span.clone();
        match equations.tuple.replace(tuple) {
            Some(_) => Err(self.source.error(span, "this is a second machine", "a file holds one")),
            None => Ok(()),
        }
    }

    /// Gives each equation its part, by its place in the tuple or else by its name.
    fn assign(&mut self, Equations { tuple, mut named }: Equations) -> Result<()> {
        let mut unresolved = Vec::new();
        if let Some(TupleTerm { shape: TermShape::Tuple(members), span }) = tuple {
            let defined = |term: &TupleTerm| Some(&named.get(&plain_name(term.bare()?))?.1);
            let last = &members[members.len() - 1];
            let ends_in_set = last.bare() == Some("F")
                || matches!(defined(last).unwrap_or(last).shape, TermShape::Set(_));
            let Some(order) = order(&members, ends_in_set, !self.stack_equations.is_empty()) else {
                let help = "an automaton is (Q, Σ, δ, q0, F), a pushdown automaton \
                            (Q, Σ, Γ, δ, q0, Z, F), and a Turing machine \
                            (Q, Σ, Γ, δ, q0, B, F) or (Q, Σ, Γ, δ, q0, qaccept, qreject)";
                return Err(self.source.error(span, "this kind of tuple is not known", help));
            };
            for (&part, member) in order.iter().zip(members) {
                match member.bare().map(|name| named.shift_remove(&plain_name(name))) {
                    Some(Some((_, value))) => _ = self.parts.insert(part, value),
                    Some(None) if !member.is_empty_set() => unresolved.push((part, member)),
                    _ => _ = self.parts.insert(part, member),
                }
            }
        }
        for (name, (key, value)) in named {
            let Some(part) = part_named(&name) else {
                let message = format!("`{}` is no part of the machine", clipped(&name, 40));
                return Err(self.source.error(key.span, message, HELP));
            };
            if self.parts.insert(part, value).is_some() {
                let message = "this part of the machine is already given";
                return Err(self.source.error(key.span, message, "keep one"));
            }
        }
        for (part, member) in unresolved {
            let is_set = matches!(member.bare(), Some("F" | "A")) && part == Component::Finals;
            if matches!(
                part,
                Component::Start | Component::Finals | Component::Rejects | Component::Blank
            ) && !is_set
            {
                self.parts.entry(part).or_insert(member);
            }
        }
        Ok(())
    }

    pub fn missing(&self, what: &str, line: &str) -> Error {
        let message = format!("the definition does not give {what}");
        self.source.refuse(message, &format!("add a line such as `{line}`"))
    }
}

/// The `start` of `is the start state`.
fn eat_role<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let ["is", "the", role, "state" | "symbol"] = [(); 4].map(|()| ahead.word()) else {
        return None;
    };
    part_named(role)?;
    *cursor = ahead;
    Some(role)
}

/// One term or, after a word such as `final`, a list of them up to the end of the line.
fn values(cursor: &mut Cursor, is_list: bool) -> Result<TupleTerm> {
    let mut all = vec![terms::value(cursor)?];
    while is_list && !is_at_line_end(cursor) {
        let mut ahead = *cursor;
        ahead.eat(",");
        let word = ahead.peek_word();
        if is_at_line_end(&ahead) || word.is_empty() || terms::begins_transition(ahead) {
            break;
        }
        let next = terms::term(&mut ahead, 0)?;
        let is_key = word.len() > 3 && part_named(word).is_some() && !is_at_line_end(&ahead);
        if is_key || FILLERS.contains(&word) || terms::eat_equals(&mut { ahead }) {
            break;
        }
        all.push(next);
        *cursor = ahead;
    }
    let span = all[0].span.start..cursor.at;
    Ok(if all.len() == 1 { all.remove(0) } else { TupleTerm { shape: TermShape::Set(all), span } })
}

/// What each member of a machine's tuple is. Books differ, and the place of δ tells them apart.
fn order(
    members: &[TupleTerm],
    ends_in_set: bool,
    has_stack: bool,
) -> Option<&'static [Component]> {
    use Component::*;
    Some(match (members.len(), members.iter().position(is_delta)?) {
        (5, 2) => &[States, Alphabet, Delta, Start, Finals],
        (5, 4) => &[States, Alphabet, Start, Finals, Delta],
        (6, 3) if has_stack && ends_in_set => {
            &[States, Alphabet, TapeAlphabet, Delta, Start, Finals]
        }
        (6, 3) if has_stack => &[States, Alphabet, TapeAlphabet, Delta, Start, Blank],
        (7, 6) if has_stack => &[States, Alphabet, TapeAlphabet, Start, Blank, Finals, Delta],
        (7, 3) if ends_in_set => &[States, Alphabet, TapeAlphabet, Delta, Start, Blank, Finals],
        (7, 3) => &[States, Alphabet, TapeAlphabet, Delta, Start, Finals, Rejects],
        (7, 4) => &[States, TapeAlphabet, Blank, Alphabet, Delta, Start, Finals],
        _ => return None,
    })
}
