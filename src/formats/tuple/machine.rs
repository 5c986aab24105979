//! From the parts of a definition to a machine, holding each part to the sets that are declared.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::definition::{Component, FormalDefinition};
use super::meaning::plain_name;
use super::terms::{TermShape, TupleTerm};
use crate::algebra::{CharSet, Regex, Words};
use crate::error::{clipped, nearest};
use crate::formats::context::Context;
use crate::formats::{blanks, determinism, halting};
use crate::{Diagnostic, Fsm, Result, Turing, limits};

/// The states that have been named, in order.
pub(super) struct NamedStates<'a> {
    definition: &'a FormalDefinition<'a>,
    pub names: IndexSet<String>,
    /// Whether each state is a set, as after the subset construction.
    are_sets: bool,
}

impl<'a> NamedStates<'a> {
    pub fn new(definition: &'a FormalDefinition<'a>) -> Self {
        let declared = definition.parts.get(&Component::States).map_or(&[][..], TupleTerm::members);
        let sources = definition.transitions.iter().map(|transition| &transition.arguments[0]);
        let are_sets = sources.chain(declared).any(|term| matches!(term.shape, TermShape::Set(_)));
        let names = declared.iter().map(|term| term.state(plain_name)).collect();
        Self { definition, names, are_sets }
    }

    pub fn name(&mut self, term: &TupleTerm) -> Result<String> {
        let (name, source) = (term.state(plain_name), self.definition.source);
        let shown = || clipped(&name, 40);
        if self.are_sets && !term.is_empty_set() && !matches!(term.shape, TermShape::Set(_)) {
            let message = format!("`{}` is no set, but other states are", shown());
            let help = "if a set is one state, write every state as a set; \
                        if it stands for each of its members, give each its own line";
            return Err(source.error(term.span.clone(), message, help));
        }
        if !self.names.contains(&name) && self.definition.parts.contains_key(&Component::States) {
            let help = match nearest(&name, self.names.iter().map(String::as_str)) {
                Some(known) => format!("did you mean `{known}`? Or add it to Q"),
                None => "add it to Q".into(),
            };
            let message = format!("the state `{}` is not in Q", shown());
            return Err(source.error(term.span.clone(), message, &help));
        }
        self.names.insert(name.clone());
        Ok(name)
    }

    pub fn list(&mut self, part: Component) -> Result<Option<Vec<String>>> {
        let Some(term) = self.definition.parts.get(&part) else { return Ok(None) };
        let is_one = self.are_sets && part == Component::Start;
        let terms = if is_one { std::slice::from_ref(term) } else { term.members() };
        terms.iter().map(|term| self.name(term)).try_collect().map(Some)
    }

    pub fn starts(&mut self, context: &mut Context) -> Result<Vec<String>> {
        match self.list(Component::Start)? {
            Some(starts) => Ok(starts),
            None if self.names.contains("q0") => {
                let message = "no start state is given, so q0 is taken";
                let file = self.definition.source.name;
                context.warn(|| Diagnostic::new(file, message).advise("add `start = q0`"));
                Ok(vec!["q0".into()])
            }
            None => Err(self.definition.missing("the start state", "start = p")),
        }
    }
}

impl FormalDefinition<'_> {
    pub fn machine_name(&self) -> &str {
        let is_kind = |word: &str| ["fsm", "dfa", "nfa", "pda", "tm"].contains(&word);
        let title = self.title.map(|title| match title.split_once(' ') {
            Some((kind, name)) if is_kind(kind) => name,
            _ => title,
        });
        self.name.as_deref().or(title).unwrap_or("machine")
    }

    pub fn symbols(&self, part: Component) -> Result<Option<CharSet>> {
        let Some(term) = self.parts.get(&part) else { return Ok(None) };
        Ok(Some(CharSet::union_of(term.words(self.source)?.patterns().flatten())))
    }

    fn symbol(&self, part: Component) -> Result<Option<char>> {
        self.parts.get(&part).map(|term| term.symbol(self.source)).transpose()
    }

    fn number(&self, part: Component, range: RangeInclusive<i64>) -> Result<Option<i64>> {
        let Some(term) = self.parts.get(&part) else { return Ok(None) };
        let number = term.state(str::to_owned).parse().ok().filter(|number| range.contains(number));
        let help = format!("the limits are {} and {}", range.start(), range.end());
        let error = || self.source.error(term.span.clone(), "expected a whole number", &help);
        number.ok_or_else(error).map(Some)
    }
}

pub(super) fn fsm(definition: &FormalDefinition, context: &mut Context) -> Result<Fsm> {
    let (source, mut states) = (definition.source, NamedStates::new(definition));
    let alphabet = definition.symbols(Component::Alphabet)?;
    let outside = alphabet.as_ref().map(CharSet::complement).unwrap_or_default();
    let (mut cells, mut places, mut given) = (Vec::new(), Vec::new(), FxHashMap::default());
    let mut letters = 0;
    for transition in &definition.transitions {
        let (from, input) = transition.state_and_input(source)?;
        let words = match &alphabet {
            Some(all) if input.is_sigma() && !all.contains('Σ') => Words::from(all.clone()),
            None if input.is_sigma() => return Err(definition.missing("Σ", "Σ = {0, 1}")),
            _ => input.words(source)?,
        };
        if let Some(c) =
            words.patterns().flatten().find_map(|set| set.intersection(&outside).first())
        {
            let message = format!("the symbol {c:?} is not in Σ");
            return Err(source.error(
                input.span.clone(),
                message,
                "add it to Σ; the empty word is ε",
            ));
        }
        let from = states.name(from)?;
        let result = transition.result.state(plain_name);
        let earlier = given.insert((from.clone(), input.state(str::to_owned)), result.clone());
        if earlier.is_some_and(|earlier| earlier != result) && input.bare().is_some() {
            context.warn(|| {
                let message = "δ already has another value here, and both are taken";
                let advice = "write one set if a choice is meant, or else correct one of the two";
                source.mark(transition.span.clone(), message).advise(advice)
            });
        }
        let one = std::slice::from_ref(&transition.result);
        for to in if states.are_sets { one } else { transition.results() } {
            letters += 1 + words.patterns().flatten().map(|set| set.ranges().len()).sum::<usize>();
            if letters > limits::WRITTEN_LETTERS {
                return Err(source.too_many_letters(transition.span.clone()));
            }
            cells.push((from.clone(), states.name(to)?, words.clone()));
            places.push(transition.span.clone());
        }
    }
    let of_tapes = [
        Component::TapeAlphabet,
        Component::Blank,
        Component::Tapes,
        Component::Head,
        Component::Input,
        Component::Aliases,
        Component::Marker,
        Component::Rejects,
    ];
    if let Some(term) = of_tapes.iter().find_map(|part| definition.parts.get(part)) {
        let message = "this belongs to a Turing machine, but δ is a finite automaton's";
        return Err(source.error(
            term.span.clone(),
            message,
            "remove it, or give δ symbols to write and moves",
        ));
    }
    let mut builder = Fsm::builder(definition.machine_name());
    builder.add_starts(states.starts(context)?);
    let finals = states.list(Component::Finals)?;
    builder.add_finals(finals.ok_or_else(|| definition.missing("the final states", "F = {q}"))?);
    states.names.iter().for_each(|name| _ = builder.intern(name));
    cells.into_iter().for_each(|(from, to, words)| builder.add_cell(&from, &to, words));
    let machine = match definition.title.is_some_and(|title| title.starts_with("dfa ")) {
        true => determinism::finish(builder, source, |cell| places[cell].clone())?,
        false => builder.finish(),
    };
    Fsm::with_declared_alphabet(machine, &alphabet.unwrap_or_default())
}

pub(super) fn turing(definition: &FormalDefinition, context: &mut Context) -> Result<Turing> {
    let (source, mut states) = (definition.source, NamedStates::new(definition));
    let (inputs, tape) =
        (definition.symbols(Component::Alphabet)?, definition.symbols(Component::TapeAlphabet)?);
    let blank = definition.symbol(Component::Blank)?;
    let mut builder = Turing::builder(definition.machine_name());
    let widths = definition.transitions.first().map(|first| first.arguments.len() - 1);
    let tapes = definition.number(Component::Tapes, 1..=limits::TAPES as i64)?;
    let tapes = tapes.map(|count| count as usize).or(widths).unwrap_or(1);
    let mut rules = Vec::new();
    for transition in &definition.transitions {
        let (from, span) = (states.name(&transition.arguments[0])?, &transition.span);
        for (to, rule) in transition.rules(source)? {
            if rule.0.len() != tapes {
                let message = format!(
                    "this rule is for {} tape(s), but the machine has {tapes}",
                    rule.0.len()
                );
                return Err(source.error(span.clone(), message, "read one symbol from each tape"));
            }
            let is_stray =
                |&c: &char| Some(c) != blank && tape.as_ref().is_some_and(|all| !all.contains(c));
            if let Some(c) = rule.mentioned().find(is_stray) {
                let message = format!("the symbol {c:?} is not in Γ");
                return Err(source.error(span.clone(), message, "add it to Γ"));
            }
            rules.push((from.clone(), states.name(to)?, rule, span));
        }
    }
    builder.cells.add_starts(states.starts(context)?);
    let rejects: IndexSet<_> = states.list(Component::Rejects)?.into_iter().flatten().collect();
    let finals = match states.list(Component::Finals)? {
        Some(finals) => finals,
        None => states.names.iter().filter(|name| halting::says_yes(name)).cloned().collect(),
    };
    if let Some(both) = finals.iter().find(|&name| rejects.contains(name)) {
        let message = format!("the state `{}` both accepts and rejects", clipped(both, 40));
        return Err(source.error(
            definition.parts[&Component::Rejects].span.clone(),
            message,
            "keep one",
        ));
    }
    builder.cells.add_finals(finals);
    states.names.iter().for_each(|name| _ = builder.cells.intern(name));
    for (from, to, rule, span) in rules {
        if rejects.contains(&from) {
            let message = "a rejecting state halts, so this rule is left out";
            context.warn(|| source.mark(span.clone(), message).advise("remove it"));
        } else {
            builder.cells.add_cell(&from, &to, Regex::atom(rule));
        }
    }
    builder.setup.blank = match blank {
        Some(blank) => blank,
        None => {
            let symbols = tape.unwrap_or_else(|| blanks::mentioned(&builder));
            blanks::among(&symbols, inputs.as_ref(), source, "add `blank = …`", context)?
        }
    };
    let setup = &mut builder.setup;
    setup.tapes = tapes;
    setup.head =
        definition.number(Component::Head, i32::MIN.into()..=i32::MAX.into())?.unwrap_or(0);
    setup.marker = definition.symbol(Component::Marker)?;
    setup.input = definition.parts.get(&Component::Input).map(|term| term.state(str::to_owned));
    let aliases = definition.parts.get(&Component::Aliases).map_or(&[][..], TupleTerm::members);
    setup.aliases = aliases.iter().map(|term| term.symbol(source)).try_collect()?;
    builder.build()
}
