//! Earley's sets, the CYK table, and the pumping of a parse tree.

use indexmap::IndexMap;
use itertools::Itertools;

use super::Working;
use super::summaries::spelt;
use crate::grammar::{Symbol, TreeSplit, Triangle};
use crate::text::count;
use crate::{Budget, Error, Grammar, Result, limits};

/// A rule, the number of its symbols before the dot, and the character at which it began.
type EarleyItem = (usize, usize, usize);
/// Each item, with the step that first made it.
type EarleySet = IndexMap<EarleyItem, &'static str>;

impl Working {
    /// Earley's sets as the textbooks fill them, with none of the parser's short cuts.
    pub fn earley(grammar: &Grammar, input: &str) -> Result<Self> {
        let word = grammar.word_of(input);
        let sets = earley_sets(grammar, &word)?;
        let number = |byte: usize| word[..byte].chars().count();
        let mut working = Self::default();
        working.say(
            "Set i has each rule that may be under way after i characters, with a dot after what \
             has been read, and the set in which it began. Predict adds the rules of a variable \
             that follows a dot. Scan moves a dot over the next terminal. Complete moves a dot over \
             a variable, one of whose rules has ended.",
        );
        let mut rows = Vec::new();
        for (byte, set) in sets.iter().enumerate() {
            for (at, (&(rule, dot, origin), &step)) in set.iter().enumerate() {
                let rule = &grammar.rules()[rule];
                let mut body =
                    rule.body.iter().map(|&symbol| grammar.text_of(symbol)).collect_vec();
                body.insert(dot, "•");
                let item = format!("{} → {}", grammar.variables()[rule.head], body.join(" "));
                let place = (at == 0).then(|| [number(byte).to_string(), spelt(&word[..byte])]);
                let rest = [item, number(origin).to_string(), step.into()];
                rows.push(place.unwrap_or_default().into_iter().chain(rest).collect());
            }
        }
        working.list(["set", "read", "item", "from", "by"].map(String::from), rows);
        let is_whole = |&(rule, dot, origin): &EarleyItem| {
            origin == 0
                && grammar.rule_range(Grammar::START).contains(&rule)
                && dot == grammar.rules()[rule].body.len()
        };
        let is_accepted = sets[word.len()].keys().any(is_whole);
        working.say(format!(
            "{} rule of {} from set 0 has ended in set {}, so the word is {}.",
            if is_accepted { "A" } else { "No" },
            grammar.variables()[Grammar::START],
            number(word.len()),
            verdict(is_accepted)
        ));
        Ok(working)
    }

    /// The grammar in Chomsky normal form, and the table with the word along its foot.
    pub fn cyk(triangle: &Triangle) -> Result<Self> {
        let (grammar, pieces) = (triangle.grammar(), triangle.pieces());
        let (most, length) = (limits::WORKING_STATES, pieces.len());
        if length > most || grammar.rules().len() > limits::WORKING_ITEMS {
            return Err(Error::TooLarge(format!(
                "the CYK table is shown for up to {most} terminals, and {} rules in Chomsky form",
                limits::WORKING_ITEMS
            )));
        }
        let mut working = Self::default();
        working.say(match triangle.is_converted() {
            true => "CYK needs Chomsky normal form, so first convert the grammar:",
            false => "The grammar is in Chomsky normal form:",
        });
        let names = grammar.variables();
        working.display(grammar.rules().chunk_by(|one, next| one.head == next.head).map(|rules| {
            let bodies = rules.iter().map(|rule| grammar.form_text(&rule.body)).join(" | ");
            format!("{} → {bodies}", names[rules[0].head])
        }));
        let (start, is_accepted) = (&names[Grammar::START], triangle.is_accepted());
        let (has, verdict) = (if is_accepted { "has" } else { "lacks" }, verdict(is_accepted));
        if length == 0 {
            working.say(format!(
                "The empty word needs no table. The grammar {has} {start} → ε, so it is {verdict}."
            ));
            return Ok(working);
        }
        working.say(
            "A cell holds the variables that derive the stretch of its row's length that starts in \
             its column. Fill the rows from the foot up: a rule X → Y Z puts X in a cell if the \
             stretch splits into one that has Y and one that has Z.",
        );
        let cell = |from, to| match triangle.cell(from, to).map(|at| &names[at]).join(",") {
            none if none.is_empty() => "∅".into(),
            some => format!("{{{some}}}"),
        };
        let row = |span: usize| {
            let cells = (0..=length - span).map(|from| cell(from, from + span));
            [span.to_string()].into_iter().chain(cells).collect()
        };
        let foot = ["word".into()].into_iter().chain(pieces.iter().map(|piece| spelt(piece)));
        working.list(
            ["length".into()].into_iter().chain((1..=length).map(|column| column.to_string())),
            (1..=length).rev().map(row).chain([foot.collect()]),
        );
        working.say(format!("The top cell {has} {start}, so the word is {verdict}."));
        Ok(working)
    }

    /// The pumping length, the variable that stands above itself, the split, and some pumped words.
    pub fn pump_tree(grammar: &Grammar, input: &str, budget: Budget) -> Result<Self> {
        let (pumping, word) = (grammar.pump(input, budget)?, spelt(&grammar.word_of(input)));
        let mut working = Self::default();
        working.say(format!(
            "The grammar has {}, and no body has more than {} variables and letters. So p = {} is a \
             pumping length: in the tree of a word that long, some variable stands above itself.",
            count(pumping.variables, "useful variable"),
            pumping.width,
            pumping.length_text()
        ));
        let Some(TreeSplit { parts: [u, v, x, y, z], variable }) = &pumping.split else {
            working.say(format!("The word {word} {}.", pumping.obstacle()));
            return Ok(working);
        };
        let around = |left: &str, right: &str| {
            let side = |part: &str| (!part.is_empty()).then(|| spelt(part));
            [side(left), Some(variable.clone()), side(right)].into_iter().flatten().join(" ")
        };
        working.say(format!("In a tree of {word}, {variable} stands above itself:"));
        working.display([
            format!("{} ⇒* {}", grammar.variables()[Grammar::START], around(u, z)),
            format!("{variable} ⇒* {}", around(v, y)),
            format!("{variable} ⇒* {}", spelt(x)),
        ]);
        working.say(format!(
            "Let x be what the lower {variable} derives, v and y what the upper one adds on each \
             side, and u and z the rest."
        ));
        let named = "uvxyz".chars().zip([u, v, x, y, z]);
        working.display([named.map(|(name, part)| format!("{name} = {}", spelt(part))).join(", ")]);
        let added = v.chars().count() + y.chars().count();
        working.say(format!(
            "Then |vy| = {added} > 0 and |vxy| = {} ≤ p. The second derivation can be left out or \
             repeated any number of times, so the language has all of",
            added + x.chars().count()
        ));
        let pumped = |times| {
            let word = spelt(&format!("{u}{}{x}{}{z}", v.repeat(times), y.repeat(times)));
            format!("u{}x{}z = {word}", "v".repeat(times), "y".repeat(times))
        };
        working.display((0..4).map(pumped).chain(["…".into()]));
        Ok(working)
    }
}

fn verdict(is_accepted: bool) -> &'static str {
    if is_accepted { "accepted" } else { "rejected" }
}

/// A set for each byte of the word, and one for its end.
fn earley_sets(grammar: &Grammar, word: &str) -> Result<Vec<EarleySet>> {
    let most = limits::WORKING_ITEMS;
    let too_large = || Error::TooLarge(format!("Earley's sets are shown for up to {most} items"));
    if word.len() > most {
        return Err(too_large());
    }
    let ahead = |&(rule, dot, _): &EarleyItem| grammar.rules()[rule].body.get(dot).copied();
    let moved = |&(rule, dot, origin): &EarleyItem| (rule, dot + 1, origin);
    let (mut sets, mut items) = (vec![EarleySet::new(); word.len() + 1], 0);
    sets[0].extend(grammar.rule_range(Grammar::START).map(|rule| ((rule, 0, 0), "start")));
    for at in 0..sets.len() {
        let mut done = 0;
        while let Some((&item, _)) = sets[at].get_index(done) {
            (done, items) = (done + 1, items + 1);
            if items > most {
                return Err(too_large());
            }
            let head_of = |item: &EarleyItem| Symbol::Variable(grammar.rules()[item.0].head);
            let mut made = Vec::new();
            match ahead(&item) {
                Some(symbol @ Symbol::Variable(variable)) => {
                    let rules = grammar.rule_range(variable);
                    made.extend(rules.map(|rule| (at, (rule, 0, at), "predict")));
                    // The variable may have ended here already, on the empty word.
                    let mut ended = sets[at].keys().filter(|other| ahead(other).is_none());
                    if ended.any(|other| other.2 == at && head_of(other) == symbol) {
                        made.push((at, moved(&item), "complete"));
                    }
                }
                Some(terminal) if word[at..].starts_with(grammar.text_of(terminal)) => {
                    made.push((at + grammar.text_of(terminal).len(), moved(&item), "scan"));
                }
                Some(_) => {}
                None => {
                    let waits = |other: &&EarleyItem| ahead(other) == Some(head_of(&item));
                    let waiting = sets[item.2].keys().filter(waits);
                    made.extend(waiting.map(|other| (at, moved(other), "complete")));
                }
            }
            for (set, item, step) in made {
                sets[set].entry(item).or_insert(step);
            }
        }
    }
    Ok(sets)
}
