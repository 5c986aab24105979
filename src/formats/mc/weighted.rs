//! Reads the items of a `weighted` file.

use std::ops::Range;

use indexmap::IndexMap;

use crate::algebra::{Weight, Weighting};
use crate::error::{clipped, nearest};
use crate::text::{Cursor, spell_name};
use crate::weighted::WeightedBuilder;
use crate::{Result, Weighted, limits};

const HEADER_HELP: &str = "write `weighted NAME over count`, `over probability` or `over tropical`";
const ARC_HELP: &str = "an arc has a word and a weight, as in `p -> q: a / 2 | b / 3`; one that reads nothing is `ε / 2`";
const WEIGHT_HELP: &str = "a weight is written as 3, 0.25, 1/4 or ∞, and arcs are separated by `|`";

struct WeightedFile {
    builder: WeightedBuilder,
    weighting: Weighting,
    /// Letters and digits, with classes written out.
    size: usize,
    final_weights: IndexMap<String, Range<usize>>,
}

pub(super) fn read<'a>(
    mut header: Cursor<'a>,
    items: impl Iterator<Item = Cursor<'a>>,
) -> Result<Weighted> {
    let source = header.source;
    source.at_most(limits::TURING_BYTES, "a weighted automaton")?;
    let mut nameless = header;
    if nameless.eat_keyword("over") && !nameless.eat_keyword("over") {
        return Err(header.expected("the machine's name", HEADER_HELP));
    }
    let name = super::leading_name(&mut header)?;
    let weighting = weighting(header)?;
    let builder = Weighted::builder(&name, weighting);
    let mut file = WeightedFile { builder, weighting, size: 0, final_weights: IndexMap::new() };
    for item in items {
        file.item(item)?;
    }
    let automaton =
        file.builder.build().map_err(|error| source.refuse(error.to_string(), ARC_HELP))?;
    let machine = automaton.machine();
    for state in machine.written_states().filter(|&state| !machine.is_final(state)) {
        if let Some(span) = file.final_weights.get(machine.state_name(state)) {
            let name = spell_name(machine.state_name(state));
            let message = format!("{name} has a final weight, but is not final");
            return Err(source.error(
                span.clone(),
                message,
                "make it final, or take the weight out",
            ));
        }
    }
    Ok(automaton)
}

fn weighting(mut header: Cursor) -> Result<Weighting> {
    if !header.eat_keyword("over") {
        return Err(header.expected("`over` and a semiring", HEADER_HELP));
    }
    let Some(weighting) = Weighting::ALL.into_iter().find(|it| header.eat_keyword(it.name()))
    else {
        let meant = nearest(header.peek_word(), Weighting::ALL.map(Weighting::name).into_iter());
        let help = meant.map_or(HEADER_HELP.into(), |name| format!("did you mean `{name}`?"));
        return Err(header.expected("count, probability or tropical", &help));
    };
    header.finish(HEADER_HELP)?;
    Ok(weighting)
}

impl WeightedFile {
    fn item(&mut self, mut item: Cursor) -> Result<()> {
        let start = item.next_at();
        if let Some((from, targets)) = item.cell_targets()? {
            return self.cell(&from, &targets, item);
        }
        if super::state_list(&mut item, &mut self.builder.states)? {
            return Ok(());
        }
        let help = "a line is an arc, `p -> q: a / WEIGHT`, or a final weight, `q: WEIGHT`, or begins \
                    with start or final";
        let state = item.state()?;
        if !item.eat(":") {
            return Err(item.expected("`->` or `:`", help));
        }
        let weight = self.weight(&mut item)?;
        item.finish(help)?;
        self.spend(weight.bits() as usize / 64, item)?;
        self.builder.set_final_weight(&state, weight);
        match self.final_weights.insert(state, start..item.at) {
            Some(_) => {
                Err(item.error_from(start, "this state has a final weight already", "keep one"))
            }
            None => Ok(()),
        }
    }

    fn cell(&mut self, from: &str, targets: &[String], mut item: Cursor) -> Result<()> {
        loop {
            let mut words = self.words(&mut item)?;
            while item.eat(",") {
                words.extend(self.words(&mut item)?);
            }
            item.expect("/", ARC_HELP)?;
            let weight = self.weight(&mut item)?;
            for to in targets {
                for word in &words {
                    self.spend(1 + word.len() + weight.bits() as usize / 64, item)?;
                    self.builder.add_arc(from, to, word, weight.clone());
                }
            }
            if !item.eat("|") && !item.eat(",") {
                return item.finish(WEIGHT_HELP);
            }
        }
    }

    /// One word, or each symbol of a class.
    fn words(&mut self, item: &mut Cursor) -> Result<Vec<String>> {
        if let Some(word) = item.string()? {
            return Ok(vec![word]);
        }
        if item.eat_keyword("nil") {
            return Ok(vec![String::new()]);
        }
        let (start, mut ahead) = (item.next_at(), *item);
        let letters = ahead.word();
        if letters.chars().nth(1).is_some() && ahead.peek() == Some('/') {
            let letters = clipped(letters, 40);
            let help =
                format!("write \"{letters}\" in quotes for that word, and ε for the empty one");
            return Err(ahead.error_from(start, "this is more than one symbol", &help));
        }
        match item.peek() {
            None | Some('|' | ',' | '/') => Err(item.expected("a word", ARC_HELP)),
            Some('[') => {
                let class = item.class()?;
                self.spend(4 * class.len(), *item)?;
                Ok(class.chars().map(String::from).collect())
            }
            Some(symbol) => {
                item.next_char();
                Ok(vec![if matches!(symbol, 'ε' | 'λ') { String::new() } else { symbol.into() }])
            }
        }
    }

    fn weight(&self, item: &mut Cursor) -> Result<Weight> {
        let (start, rest) = (item.next_at(), item.rest());
        let typed = rest[..rest.find(['|', ',', '\n']).unwrap_or(rest.len())].split("//").next();
        let Some(typed) = typed.map(str::trim_end).filter(|typed| !typed.is_empty()) else {
            return Err(item.expected("a weight", WEIGHT_HELP));
        };
        let weight = item.take(typed.len()).parse::<Weight>();
        let weight =
            weight.map_err(|error| item.error_from(start, error.to_string(), WEIGHT_HELP))?;
        let (message, help) = match self.weighting {
            weighting if weighting.contains(&weight) => return Ok(weight),
            _ if weight < 0.into() => ("this weight is negative", "only tropical weights may be"),
            _ => ("a count is a whole number", "for fractions, write `over probability`"),
        };
        Err(item.error_from(start, message, help))
    }

    fn spend(&mut self, size: usize, item: Cursor) -> Result<()> {
        self.size += size;
        match self.size > limits::WRITTEN_LETTERS {
            true => Err(item.source.too_many_letters(item.at..item.at)),
            false => Ok(()),
        }
    }
}
