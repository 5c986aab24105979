//! From typed rules to a grammar: which words are variables, and which hold several symbols.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::NOT_CONTEXT_FREE;
use super::declarations::start;
use super::doubts::{self, Notation, Report};
use super::lines::{Listing, TypedRule};
use super::names::{Names, Piece, is_run_together, is_short, letter, letters, looks_like_a_word};
use super::tokens::{Shape, Token};
use crate::grammar::{GrammarBuilder, Symbol};
use crate::signs::Sign;
use crate::text::is_name_char;
use crate::{Grammar, Result};

/// Terminals that stay whole where other letters are run together, as in `E+T | id`.
const KEYWORDS: &str = "id num int if then else while do begin end true false not and or";

pub(super) fn is_empty_word(word: &str) -> bool {
    Sign::spelt(word) == Some(Sign::EmptyWord)
        || ["epsilon", "eps", "lambda"].iter().any(|name| name.eq_ignore_ascii_case(word))
}

fn name_of<'a>(token: &'a Token) -> &'a str {
    match &token.shape {
        Shape::Angled(name) => name,
        _ => token.text,
    }
}

struct Reading<'r, 'a> {
    builder: GrammarBuilder,
    names: Names,
    notation: Notation,
    /// Whether `ab` is two terminals.
    has_single_letters: bool,
    /// The words that stand alone somewhere in a body.
    words: FxHashSet<&'a str>,
    declared_terminals: FxHashSet<&'r str>,
    report: &'r mut Report<'a>,
}

pub(super) fn grammar<'a>(listing: &Listing<'a>, report: &mut Report<'a>) -> Result<Grammar> {
    let words = listing.rules.iter().flat_map(|rule| &rule.body).filter_map(Token::as_word);
    let mut reading = Reading {
        builder: GrammarBuilder::new(&listing.name),
        names: Names::default(),
        notation: Notation::of(listing),
        has_single_letters: false,
        words: words.collect(),
        declared_terminals: FxHashSet::default(),
        report,
    };
    if let Some(start) = start(listing, reading.report)? {
        reading.variable(start);
    }
    let heads = listing.rules.iter().map(|rule| reading.variable(&rule.head)).collect_vec();
    listing.declarations.sets.iter().for_each(|set| reading.declare(set));
    let is_joined = reading.words.iter().any(|word| is_run_together(&reading.pieces(word)));
    reading.has_single_letters = is_joined
        || !listing.has_header
            && !reading.notation.is_spaced
            && listing.rules.iter().all(|rule| is_short(rule.head.text));
    for (rule, &head) in listing.rules.iter().zip(&heads) {
        reading.check_head(&rule.head, head == heads[0], is_joined)?;
    }
    for (rule, head) in listing.rules.iter().zip(heads) {
        doubts::check_rule(rule, reading.notation, reading.report)?;
        reading.add(head, rule)?;
    }
    Ok(reading.builder.build())
}

impl<'r, 'a> Reading<'r, 'a> {
    fn variable(&mut self, token: &Token) -> usize {
        let name = name_of(token);
        if token.text.starts_with("<\"") {
            return self.builder.variable(name);
        }
        self.names.get(name).unwrap_or_else(|| {
            let variable = self.builder.variable(name);
            self.names.insert(name, variable);
            variable
        })
    }

    /// A set that holds a head is one of variables. Some books put the terminals in that one too.
    fn declare(&mut self, set: &'r [Token<'a>]) {
        let is_head = |token: &Token| self.names.get(name_of(token)).is_some();
        let has_variables = set.iter().any(is_head);
        for token in set {
            match &token.shape {
                Shape::Quoted(word) if !word.is_empty() => _ = self.builder.terminal(word),
                Shape::Angled(_) => _ = self.variable(token),
                Shape::Word if !has_variables => _ = self.declared_terminals.insert(token.text),
                Shape::Word if token.text.starts_with(char::is_uppercase) => {
                    self.variable(token);
                }
                _ => {}
            }
        }
    }

    /// `aB` and `CB` are left sides of two symbols, but `NP` beside `N` and `P` may be a name.
    fn check_head(&self, head: &Token, is_first: bool, is_joined: bool) -> Result<()> {
        let Some(word) = head.as_word().filter(|word| !is_short(word)) else { return Ok(()) };
        let is_variable = |letter: &str| self.names.get(letter).is_some();
        let is_known = |letter: &str| is_variable(letter) || self.words.contains(letter);
        let may_be_several = word.chars().all(char::is_alphanumeric)
            && word.contains(char::is_uppercase)
            && !looks_like_a_word(word);
        let is_several = if self.notation.is_spaced || self.notation.has_header && !is_joined {
            !is_first && !self.words.contains(word) && letters(word).all(is_known)
        } else {
            word.chars().count() <= 3 && !word.starts_with(char::is_uppercase)
                || letters(word).all(is_variable)
                || is_joined && !is_first && !word.contains(char::is_lowercase)
                || is_joined && word.chars().count() <= 3 && letters(word).any(is_variable)
        };
        if !(may_be_several && is_several) {
            return Ok(());
        }
        let symbols = letters(word).join(" ");
        let message = format!("{NOT_CONTEXT_FREE}: the left side `{symbols}` is several symbols");
        let help = format!("if `{word}` is one variable, write it <{word}> wherever it stands");
        Err(self.report.error(word, message, &help))
    }

    /// The likelier reading of a word.
    fn pieces(&self, word: &'a str) -> Vec<Piece<'a>> {
        let whole = Piece { text: word, variable: self.names.get(word) };
        if whole.variable.is_some() || self.declared_terminals.contains(word) || is_empty_word(word)
        {
            return vec![whole];
        }
        let pieces = self.names.pieces(word, self.notation.is_spaced);
        let is_foreign = |piece: &Piece| {
            piece.variable.is_none()
                && (piece.text.contains(char::is_uppercase) || looks_like_a_word(word))
        };
        let is_one_word = self.notation.is_spaced
            && word.chars().all(|c| c.is_alphabetic() || c == '_')
            && pieces.iter().any(is_foreign);
        if is_one_word { vec![whole] } else { pieces }
    }

    fn add(&mut self, head: usize, rule: &TypedRule<'a>) -> Result<()> {
        let alternatives = rule.alternatives().collect_vec();
        for (index, &alternative) in alternatives.iter().enumerate() {
            let only = alternative.iter().exactly_one().ok().and_then(Token::as_word);
            match only.filter(|word| self.names.get(word).is_none()) {
                Some(word) if Sign::spelt(word) == Some(Sign::EmptySet) => {}
                Some(word) if doubts::is_ellipsis(word) => {
                    for c in doubts::omitted(&alternatives, index, self.report)? {
                        let body = self.builder.letters(&c.to_string());
                        self.builder.add(head, body);
                    }
                }
                Some(word) if doubts::stands_for_empty(word, self.notation, self.report) => {
                    self.builder.add(head, Vec::new());
                }
                _ => {
                    let mut body = Vec::new();
                    for token in alternative {
                        self.push_token(token, alternative.len() == 1, &mut body);
                    }
                    self.builder.add(head, body);
                }
            }
        }
        Ok(())
    }

    fn push_token(&mut self, token: &Token<'a>, is_alone: bool, body: &mut Vec<Symbol>) {
        match &token.shape {
            Shape::Quoted(word) if word.is_empty() => {}
            Shape::Quoted(word) => body.push(self.builder.terminal(word)),
            Shape::Angled(name) if self.notation.is_bnf || token.text.starts_with("<\"") => {
                let is_known = self.names.get(name).is_some() || token.text.starts_with("<\"");
                if !is_known && ["<empty>", "<epsilon>", "<ε>"].contains(&name.as_str()) {
                    return;
                }
                if !is_known {
                    let message = format!("{name} has no rule, so it derives nothing");
                    self.report.warn(token.text, message, "give it a rule, or check its spelling");
                }
                body.push(Symbol::Variable(self.variable(token)));
            }
            _ => {
                token.text.split_whitespace().for_each(|word| self.push_word(word, is_alone, body))
            }
        }
    }

    fn push_word(&mut self, word: &'a str, is_alone: bool, body: &mut Vec<Symbol>) {
        let pieces = self.pieces(word);
        self.doubt_reading(word, &pieces);
        for Piece { text, variable } in pieces {
            body.extend(variable.map(Symbol::Variable));
            for terminal in variable.map_or_else(|| self.terminals(text), |_| Vec::new()) {
                if is_empty_word(terminal) {
                    if !is_alone || terminal != word {
                        let message = format!("`{terminal}` is read as the empty word");
                        self.report.warn(terminal, message, "put it in quotes if it is a terminal");
                    }
                    continue;
                }
                let is_capital = terminal.starts_with(char::is_uppercase) && is_short(terminal);
                if is_capital && !self.declared_terminals.contains(terminal) {
                    let message = format!("`{terminal}` has no rule, so it is a terminal");
                    let help = format!("give it a rule, or write \"{terminal}\" to say so");
                    self.report.warn(terminal, message, &help);
                }
                body.push(self.builder.terminal(terminal));
            }
        }
    }

    /// Warns where a word could as well be cut another way.
    fn doubt_reading(&mut self, word: &str, pieces: &[Piece]) {
        let spaced = |pieces: &[Piece]| pieces.iter().map(|piece| piece.text).join(" ");
        let is_known = |piece: &Piece| {
            piece.variable.is_some() || letters(piece.text).all(|c| self.words.contains(c))
        };
        let (taken, other) = match pieces {
            [Piece { variable: None, .. }] if word.contains(char::is_uppercase) => {
                let cut = self.names.pieces(word, true);
                if cut.len() == 1 || self.declared_terminals.contains(word) {
                    return;
                }
                ("one terminal".into(), format!("`{}`", spaced(&cut)))
            }
            [_] => return,
            _ if self.notation.is_spaced && is_run_together(pieces) => {
                if pieces.iter().all(is_known) {
                    return;
                }
                (format!("`{}`", spaced(pieces)), "one terminal".into())
            }
            _ => {
                let has_stem = |name: &&str| {
                    name.ends_with(|c: char| c.is_ascii_digit())
                        && letter(name) != *name
                        && self.names.get(letter(name)).is_some()
                };
                let mut variables = pieces.iter().filter(|piece| piece.variable.is_some());
                let has_digits =
                    |c: char| word.starts_with(c) || self.words.contains(&*c.to_string());
                match variables.find(|piece| has_stem(&piece.text)) {
                    Some(piece) if ('0'..='9').any(has_digits) => (
                        format!("`{}`", spaced(pieces)),
                        format!("with `{}`", letters(piece.text).join(" ")),
                    ),
                    _ => return,
                }
            }
        };
        let message = format!("`{word}` is read as {taken}, but it could be read {}", {
            if other.starts_with("with") { other } else { format!("as {other}") }
        });
        self.report.warn(word, message, "put spaces between symbols, and a terminal in quotes");
    }

    /// Cuts text that holds no variable.
    fn terminals(&self, text: &'a str) -> Vec<&'a str> {
        let is_word = |run: &str| {
            self.declared_terminals.contains(run)
                || is_empty_word(run)
                || !self.has_single_letters
                || KEYWORDS.split(' ').contains(&run)
                || self.notation.is_spaced && looks_like_a_word(run)
        };
        if self.declared_terminals.contains(text) || is_empty_word(text) {
            return vec![text];
        }
        // Letters run on, and so do the signs of an operator such as `:=`.
        let class = |letter: &str| match letter.chars().next() {
            _ if is_empty_word(letter) => None,
            Some(c) if is_name_char(c) => Some(true),
            Some(c) if "()[]{},;".contains(c) => None,
            _ => Some(false),
        };
        let (mut terminals, mut at) = (Vec::new(), 0);
        let all = letters(text).collect_vec();
        for run in all.chunk_by(|left, right| class(left).is_some() && class(left) == class(right))
        {
            let whole = &text[at..at + run.iter().map(|letter| letter.len()).sum::<usize>()];
            at += whole.len();
            if is_word(whole) { terminals.push(whole) } else { terminals.extend(run) }
        }
        terminals
    }
}
