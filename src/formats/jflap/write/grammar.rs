//! A grammar for JFLAP 7, to which a variable is one capital letter and all else is a terminal.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{refuse, text};
use crate::formats::Written;
use crate::grammar::Symbol;
use crate::text::first_few;
use crate::{Grammar, Result};

pub fn grammar(grammar: &Grammar) -> Result<Written> {
    let symbols = grammar.rules().iter().flat_map(|rule| &rule.body);
    let mut words = symbols.filter(|symbol| symbol.variable().is_none());
    if let Some(&word) = words.find(|&&word| grammar.text_of(word).contains(char::is_uppercase)) {
        let word = grammar.text_of(word);
        return Err(refuse(&format!("it takes a capital in the terminal `{word}` for a variable")));
    }
    let letters = letters(grammar.variables())?;
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    xml += "<structure>\n\t<type>grammar</type>\n";
    let mut add = |left: char, right: &str| {
        xml += &format!("\t<production><left>{left}</left><right>{right}</right></production>\n");
    };
    // The first rule names the start, so one that has none gets a rule that derives nothing.
    if grammar.rules_of(Grammar::START).is_empty() {
        add(letters[Grammar::START], &letters[Grammar::START].to_string());
    }
    for rule in grammar.rules() {
        let spelt = rule.body.iter().map(|&symbol| match symbol {
            Symbol::Variable(variable) => letters[variable].to_string(),
            Symbol::Terminal(_) => grammar.text_of(symbol).into(),
        });
        add(letters[rule.head], &text(&spelt.collect::<String>())?);
    }
    let pairs = grammar.variables().iter().zip(letters);
    let renamed = pairs.filter(|(name, letter)| **name != letter.to_string());
    let renamed = renamed.map(|(name, letter)| format!("{name} is {letter}"));
    let warning = first_few(renamed)
        .map(|renamed| format!("a variable is one capital letter to JFLAP, so {renamed}"));
    Ok(Written { text: xml + "</structure>\n", warnings: warning.into_iter().collect() })
}

/// A capital for each variable: itself, its initial, or else the first that is free in any script.
fn letters(names: &[String]) -> Result<Vec<char>> {
    let is_capital = |c: &char| c.is_uppercase() && c.len_utf16() == 1;
    let own = |name: &String| name.chars().exactly_one().ok().filter(is_capital);
    let mut taken: FxHashSet<char> = names.iter().filter_map(own).collect();
    // Those that cannot be mistaken for a Latin letter come first.
    let familiar = ('A'..='Z').chain("ΓΔΘΞΠΦΨΩБДЖИЦЧШЩЭЮЯ".chars());
    let mut spare = familiar.chain(('À'..='\u{1fff}').filter(is_capital));
    let mut letter = |name: &String| {
        own(name).or_else(|| {
            let initial = name.chars().find(char::is_ascii_alphabetic);
            let mut free = initial.map(|c| c.to_ascii_uppercase()).into_iter().chain(&mut spare);
            free.find(|&c| taken.insert(c))
        })
    };
    let letters: Option<Vec<char>> = names.iter().map(&mut letter).collect();
    letters.ok_or_else(|| {
        refuse(&format!("there are not enough capital letters for {} variables", names.len()))
    })
}
