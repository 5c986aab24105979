//! Finds the rules among the lines of a text.

use super::NOT_CONTEXT_FREE;
use super::declarations::Declarations;
use super::doubts::Report;
use super::names::looks_like_a_word;
use super::tokens::{ARROWS, Shape, Token, tokens};
use crate::Result;
use crate::signs::is_space;
use crate::text::{Cursor, Source, is_name_char, unnumbered};

const RULE_HELP: &str = "write one as `S -> a S b | ε`";

pub(super) struct TypedRule<'a> {
    pub head: Token<'a>,
    /// All alternatives, with the bars between them.
    pub body: Vec<Token<'a>>,
}

impl<'a> TypedRule<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Token<'a>]> {
        self.body.split(|token| token.shape == Shape::Bar)
    }
}

pub(super) struct Listing<'a> {
    pub name: String,
    /// Without `grammar NAME`, more is forgiven and more is doubted.
    pub has_header: bool,
    pub rules: Vec<TypedRule<'a>>,
    pub declarations: Declarations<'a>,
}

pub(super) fn has_arrow(line: &str) -> bool {
    ARROWS.iter().any(|arrow| line.contains(arrow))
}

/// The lines that are not empty, a comment or a code fence.
pub(super) fn content(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| {
        let line = line.trim_matches(is_space);
        let is_block = |(open, close)| line.starts_with(open) && line.ends_with(close);
        !line.is_empty()
            && !["//", "#", "%", "```"].iter().any(|sign| line.starts_with(sign))
            && ![("/*", "*/"), ("(*", "*)")].into_iter().any(is_block)
    })
}

/// The name in `grammar NAME`.
fn header_name(source: Source, line: &str) -> Option<String> {
    let mut cursor = Cursor::new(source, source.span(line));
    cursor.eat_keyword("grammar").then_some(())?;
    let name = cursor.string().ok()?.or_else(|| {
        let rest = cursor.rest();
        let end = rest.find(|c| !is_name_char(c) && c != '-' && c != '.').unwrap_or(rest.len());
        (end > 0).then(|| cursor.take(end).into())
    })?;
    cursor.peek().is_none().then_some(name)
}

pub(in crate::formats) fn has_header(source: Source) -> bool {
    content(source.text).next().is_some_and(|line| header_name(source, line).is_some())
}

pub(super) fn is_caption(line: &str) -> bool {
    line.trim_end().ends_with(':') && line.split_whitespace().take(3).all(|word| !has_arrow(word))
}

/// The line without the `3.`, `(3)`, `•` or `P:` before its rule.
pub(super) fn unlabelled(line: &str) -> &str {
    let line = unnumbered(line.trim_start_matches(is_space));
    let Some((label, rest)) = line.split_once(is_space) else { return line };
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let is_label = ["-", "*"].contains(&label)
        || label.strip_prefix('(').and_then(|label| label.strip_suffix(')')).is_some_and(is_number)
        || label.strip_suffix(':').is_some_and(|label| label.chars().all(is_name_char));
    if is_label && !ARROWS.iter().any(|arrow| rest.trim_start().starts_with(arrow)) {
        rest
    } else {
        line
    }
}

fn is_prose(token: &Token) -> bool {
    token.shape == Shape::Bar || token.as_word().is_some_and(looks_like_a_word)
}

/// Takes one of `signs` off the end of the last word.
fn strip_end(tokens: &mut Vec<Token>, signs: &[char]) -> bool {
    let rest = tokens.last().and_then(|last| last.as_word()?.strip_suffix(signs));
    if let Some(rest) = rest {
        tokens.pop();
        tokens.extend((!rest.is_empty()).then(|| Token::word(rest)));
    }
    rest.is_some()
}

impl<'a> Listing<'a> {
    pub fn read(report: &mut Report<'a>) -> Result<Self> {
        let source = report.source;
        let mut lines = content(source.text).peekable();
        let name = lines.peek().and_then(|line| header_name(source, line));
        let header = lines.next_if(|_| name.is_some());
        let mut listing = Self {
            name: name.unwrap_or_else(|| "G".into()),
            // `Grammar 2` is as likely a title.
            has_header: header.is_some_and(|line| line.trim_start().starts_with('g')),
            rules: Vec::new(),
            declarations: Declarations::default(),
        };
        let (mut margin, mut in_braces) = (0, false);
        for whole in lines {
            let indentation = whole.chars().take_while(|&c| is_space(c)).count();
            let mut line = whole.trim_matches(is_space);
            if let Some(rules) = listing.declarations.open_set_of_rules(line) {
                (line, in_braces) = (rules, true);
            } else if listing.declarations.read(source, line)? {
                continue;
            }
            if in_braces && let Some(rules) = listing.declarations.close_set_of_rules(line) {
                listing.add_line(rules, true, report)?;
                listing.drop_separators();
                in_braces = false;
            } else if listing.rules.is_empty() && (!has_arrow(line) || is_caption(line)) {
                listing.check_title(line, report)?;
            } else {
                margin = if has_arrow(line) { indentation } else { margin };
                listing.add_line(line, in_braces || indentation > margin, report)?;
            }
        }
        if listing.rules.is_empty() {
            return Err(source.refuse("this grammar has no rules", RULE_HELP));
        }
        listing.drop_terminators(report);
        Ok(listing)
    }

    /// A first rule with a broken arrow must not pass for a title.
    fn check_title(&self, line: &str, report: &Report) -> Result<()> {
        let mut chars = line.chars().filter(|&c| !is_space(c));
        let is_rule = line.trim_end_matches('|').contains('|') && !line.contains('{')
            || chars.next().is_some_and(|c| c.is_uppercase() && c != 'L')
                && chars.next().is_some_and(|c| "=->–—".contains(c));
        match !line.is_empty() && (is_rule || self.has_header) {
            true => Err(report.error(line, "this is no rule, for it has no arrow", RULE_HELP)),
            false => Ok(()),
        }
    }

    fn add_line(
        &mut self,
        line: &'a str,
        may_continue: bool,
        report: &mut Report<'a>,
    ) -> Result<()> {
        let text = if has_arrow(line) { unlabelled(line) } else { line };
        let tokens = tokens(report.source, text)?;
        let mut parts = tokens.split(|token| token.shape == Shape::Arrow).map(<[Token]>::to_vec);
        let mut head = parts.next().unwrap_or_default();
        let mut bodies = parts.peekable();
        if bodies.peek().is_none() {
            return self.continue_rule(line, head, may_continue, report);
        }
        while let Some(mut body) = bodies.next() {
            let next_head = match bodies.peek() {
                None => Vec::new(),
                Some(_) => split_off_head(&mut body).ok_or_else(|| {
                    let help = r#"give each rule a line of its own; as a terminal, write "->""#;
                    report.error(line, "this rule has a second arrow", help)
                })?,
            };
            let head = match (&std::mem::replace(&mut head, next_head)[..], self.rules.last()) {
                ([], Some(above)) => above.head.clone(),
                ([], None) => return Err(report.error(line, "this rule has no head", RULE_HELP)),
                ([only], _) if matches!(only.shape, Shape::Word | Shape::Angled(_)) => only.clone(),
                (words, _) if words.iter().any(is_prose) => {
                    let help = "give a title a line of its own, with no arrow or after `//`; \
                                a name with spaces goes in angle brackets, as in <noun phrase>";
                    return Err(report.error(line, "expected one variable before the arrow", help));
                }
                _ => {
                    let message = format!("{NOT_CONTEXT_FREE}: a left side must be one variable");
                    let help = "a name with spaces goes in angle brackets, as in <noun phrase>";
                    return Err(report.error(line, message, help));
                }
            };
            self.rules.push(TypedRule { head, body });
        }
        Ok(())
    }

    fn continue_rule(
        &mut self,
        line: &str,
        tokens: Vec<Token<'a>>,
        may_continue: bool,
        report: &mut Report,
    ) -> Result<()> {
        let Some(rule) = self.rules.last_mut().filter(|_| !tokens.is_empty()) else {
            return Ok(());
        };
        let is_bar = |token: &Token| token.shape == Shape::Bar;
        if !is_bar(&tokens[0]) && !rule.body.last().is_none_or(is_bar) && line != ";" {
            if !may_continue {
                let help = "a further alternative begins with `|`, and a comment with `//`";
                return Err(report.error(line, "this is no rule, for it has no arrow", help));
            }
            if !self.has_header {
                let message = "this line is read as more of the alternative above it";
                report.warn(line, message, "if it is an alternative of its own, begin it with `|`");
            }
        }
        rule.body.extend(tokens);
        Ok(())
    }

    /// The commas between the members of a set of rules.
    fn drop_separators(&mut self) {
        self.rules.iter_mut().for_each(|rule| _ = strip_end(&mut rule.body, &[',', ';']));
    }

    /// The punctuation of a list, if every rule has it. The last of several need not.
    fn drop_terminators(&mut self, report: &mut Report) {
        const SIGNS: [char; 3] = [',', ';', '.'];
        let sign_of = |rule: &TypedRule<'a>| {
            let word = rule.body.last()?.as_word().filter(|word| word.ends_with(SIGNS))?;
            // In `P -> , | .` it is all that its alternative has.
            let is_alone = word.len() == 1 && rule.alternatives().last()?.len() == 1;
            (!is_alone && !word.ends_with("..")).then(|| &word[word.len() - 1..])
        };
        let signs: Vec<_> = self.rules.iter().map(sign_of).collect();
        let (false, Some(first)) = (self.has_header, signs[0]) else { return };
        let needed = if first == "," { (signs.len() - 1).max(1) } else { signs.len() };
        if signs[..needed].iter().all(Option::is_some) {
            for (rule, _) in self.rules.iter_mut().zip(signs).filter(|(_, sign)| sign.is_some()) {
                strip_end(&mut rule.body, &SIGNS);
            }
            let message = format!("`{first}` is read as the end of the rule, not as a terminal");
            report.warn(first, message, "put it in quotes if it is a terminal");
        }
    }
}

/// Cuts `aA, A` into a body and the head of the next rule on the line.
fn split_off_head<'a>(body: &mut Vec<Token<'a>>) -> Option<Vec<Token<'a>>> {
    let mut head = body.pop()?;
    if let Some(word) = head.as_word().filter(|word| !word.ends_with(']'))
        && let Some(at) = word.rfind([',', ';'])
    {
        body.push(Token::word(&word[..=at]));
        head = Token::word(&word[at + 1..]);
    }
    (!head.text.is_empty() && strip_end(body, &[',', ';'])).then(|| vec![head])
}
