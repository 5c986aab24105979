//! The lines of a formal definition: `G = (V, Σ, R, S)`, its sets, and the start.

use itertools::Itertools;

use super::doubts::Report;
use super::lines::{Listing, has_arrow};
use super::tokens::{Shape, Token, tokens};
use crate::Result;
use crate::text::{Source, is_name_char};

#[derive(Default)]
pub(super) struct Declarations<'a> {
    /// Sets of variables or of terminals. Books differ in their names, so their members tell.
    pub sets: Vec<Vec<Token<'a>>>,
    /// The start is the one of these that has a rule.
    starts: Vec<&'a str>,
    /// `S = E`: what a member of the tuple stands for.
    aliases: Vec<(&'a str, &'a str)>,
    /// The line that names the start in words.
    start_line: Option<&'a str>,
    /// Whether the rules stand within the tuple.
    in_tuple: bool,
}

/// The two sides of `NAME = VALUE` or `NAME: VALUE`.
fn definition(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once(['=', ':'])?;
    let is_name = name.chars().all(|c| is_name_char(c) || " -∑".contains(c));
    (is_name && !name.trim().is_empty()).then(|| (name.trim(), value.trim()))
}

impl<'a> Declarations<'a> {
    /// What follows `R = {`, if rules do.
    pub fn open_set_of_rules(&mut self, line: &'a str) -> Option<&'a str> {
        let (_, value) = definition(line)?;
        let opens = value.match_indices('{').map(|(at, _)| at);
        let open = opens.take_while(|&at| !has_arrow(&value[..at])).take(3).last()?;
        let (before, rules) = (&value[..open], value[open + 1..].trim_start());
        let is_set = before.is_empty() || before.starts_with('(');
        (is_set && (rules.is_empty() || has_arrow(rules))).then(|| {
            self.in_tuple = !before.is_empty();
            rules
        })
    }

    /// What stands before the brace that closes the rules.
    pub fn close_set_of_rules(&mut self, line: &'a str) -> Option<&'a str> {
        let (rules, after) = line.rsplit_once('}')?;
        let after = after.trim_matches([' ', ',', '.', ';']);
        let is_matched = rules.matches('{').count() > rules.matches('}').count();
        match after.strip_suffix(')') {
            _ if is_matched => return None,
            Some(start) if self.in_tuple => self.starts.push(start.trim()),
            _ if after.is_empty() => {}
            _ => return None,
        }
        Some(rules)
    }

    /// Whether the line declares something.
    pub fn read(&mut self, source: Source<'a>, line: &'a str) -> Result<bool> {
        let is_set = definition(line).is_some_and(|(_, value)| value.starts_with('{'));
        if has_arrow(line) && !is_set || line.starts_with('|') {
            return Ok(false);
        }
        let words = || line.split([' ', '\t', '\u{a0}', ':', '=', ',', '.']);
        let is_start = |word: &str| ["start", "axiom"].contains(&&*word.to_lowercase());
        if words().any(is_start) && !line.contains(['(', '{', '|']) {
            let is_filler = |word: &str| word.is_empty() || is_start(word);
            self.starts = words().filter(|word| !is_filler(word)).collect();
            self.start_line = Some(line);
            return Ok(true);
        }
        let Some((name, value)) = definition(line) else { return Ok(false) };
        let value = value.trim_end_matches([',', '.', ';']);
        if value.starts_with('(') && value.matches(',').count() >= 3 {
            let tuple = value[1..].rsplit_once(')').map_or(&value[1..], |(tuple, _)| tuple);
            let outside_sets = tuple.split('}').filter_map(|part| part.split('{').next());
            let members = outside_sets.flat_map(|part| part.split(',')).map(str::trim);
            let members: Vec<_> = members.filter(|member| !member.is_empty()).collect();
            // The start and the rules come last, in either order.
            let last_two = members.iter().rev().take(2).copied();
            let is_rules = |member: &&str| ["P", "R"].contains(member);
            let start = last_two.clone().find(|member| !is_rules(member));
            self.starts.extend(start.or(last_two.into_iter().next()));
        } else if !is_set {
            let is_alias = self.starts.contains(&name) && !value.contains(['|', ' ']);
            self.aliases.extend(is_alias.then_some((name, value)));
            return Ok(is_alias);
        }
        if name == "L" || name.ends_with(" L") {
            return Ok(true);
        }
        self.read_sets(source, value)?;
        Ok(true)
    }

    fn read_sets(&mut self, source: Source<'a>, text: &'a str) -> Result<()> {
        let mut open: Option<Vec<Token>> = None;
        for token in tokens(source, text)? {
            let Some(word) = token.as_word() else {
                let is_member = !matches!(token.shape, Shape::Bar | Shape::Arrow);
                open.iter_mut().for_each(|set| set.extend(is_member.then(|| token.clone())));
                continue;
            };
            for part in word.split_inclusive(['{', '}', ',']) {
                let member = part.trim_end_matches(['{', '}', ',']);
                if let Some(set) = open.as_mut().filter(|_| !member.is_empty()) {
                    set.push(Token::word(member));
                }
                match part.chars().next_back() {
                    Some('{') => open = Some(Vec::new()),
                    Some('}') => self.sets.extend(open.take()),
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// The head that a declaration makes the start.
pub(super) fn start<'l, 'a>(
    listing: &'l Listing<'a>,
    report: &mut Report,
) -> Result<Option<&'l Token<'a>>> {
    let declared = &listing.declarations;
    let head = |name: &str| listing.rules.iter().map(|rule| &rule.head).find(|h| h.text == name);
    let meant = |name: &'a str| declared.aliases.iter().find(|a| a.0 == name).map_or(name, |a| a.1);
    let named = declared.starts.iter().take(20).filter_map(|name| head(meant(name)));
    let named = named.unique_by(|head| head.text).collect_vec();
    let first = listing.rules[0].head.text;
    match (&named[..], declared.start_line.or(declared.starts.first().copied())) {
        ([start], _) => return Ok(Some(start)),
        ([], Some(line)) if declared.starts.len() == 1 => {
            let message = format!("the start `{}` has no rule", meant(declared.starts[0]));
            return Err(report.error(line, message, "give it one, or name another"));
        }
        (_, Some(line)) => {
            let message = format!("this names no one variable, so the start is `{first}`");
            report.warn(line, message, "write `start NAME`, or put the start's rule first");
        }
        _ if let Some(usual) = head("S")
            && !listing.has_header
            && !first.starts_with('S') =>
        {
            let message = format!("the start is `{first}`, whose rule is first, and not `S`");
            report.warn(usual.text, message, "add the line `start S` if that is meant");
        }
        _ => {}
    }
    Ok(None)
}
