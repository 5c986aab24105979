//! From the parts of a definition to a pushdown automaton.

use super::definition::{Component, FormalDefinition};
use super::machine::NamedStates;
use super::meaning::plain_name;
use super::pushdown::StackAlphabet;
use crate::algebra::Regex;
use crate::formats::context::Context;
use crate::{Diagnostic, Machine, Pda, Result, limits};

pub(super) fn read(definition: &FormalDefinition, context: &mut Context) -> Result<Pda> {
    let (source, mut states) = (definition.source, NamedStates::new(definition));
    if let Some(other) = definition.transitions.iter().find(|other| !other.results().is_empty()) {
        let message = "this is no move of a pushdown automaton, as the others are";
        return Err(source.error(other.span.clone(), message, "write `δ(p, a, X) = {(q, YX)}`"));
    }
    let bottom = definition.parts.get(&Component::Blank).map(|term| term.state(plain_name));
    let gamma = definition.parts.get(&Component::TapeAlphabet);
    let mut alphabet = StackAlphabet::default();
    let declared = gamma.into_iter().flat_map(|set| set.members());
    let declared = declared.map(|term| term.state(plain_name)).chain(bottom.clone());
    declared.for_each(|name| alphabet.declare(name));
    let equations = &definition.stack_equations;
    alphabet.infer(equations.iter().flat_map(|equation| &equation.moves).map(|(_, step)| step));
    let sigma = definition.symbols(Component::Alphabet)?;
    let (mut cells, mut letters) = (Vec::new(), 0);
    for equation in equations {
        for (to, typed) in &equation.moves {
            letters += typed.size();
            if letters > limits::WRITTEN_LETTERS {
                return Err(source.too_many_letters(typed.span.clone()));
            }
            let is_stray = |&c: &char| sigma.as_ref().is_some_and(|all| !all.contains(c));
            if let Some(c) = typed.read.chars().find(is_stray) {
                let (message, help) =
                    (format!("the symbol {c:?} is not in Σ"), "add it to Σ; the empty word is ε");
                return Err(source.error(typed.span.clone(), message, help));
            }
            let step = alphabet.resolve(typed, source, context);
            cells.push((states.name(&equation.from)?, states.name(to)?, Regex::atom(step)));
        }
    }
    let mut builder = Machine::builder(definition.machine_name());
    builder.add_starts(states.starts(context)?);
    let finals = states.list(Component::Finals)?.unwrap_or_default();
    let by_empty_stack = definition.by_empty_stack.unwrap_or_else(|| {
        if finals.is_empty() {
            let message = "there is no final state, so it accepts by empty stack";
            let advice = "add the line `accept by empty stack`, or `F = {q}`";
            context.warn(|| Diagnostic::new(source.name, message).advise(advice));
        }
        finals.is_empty()
    });
    builder.add_finals(finals);
    states.names.iter().for_each(|name| _ = builder.intern(name));
    cells.into_iter().for_each(|(from, to, cell)| builder.add_cell(&from, &to, cell));
    let pda = Pda::new(builder.build(), bottom.map(Into::into));
    Ok(if by_empty_stack { pda.with_empty_stack() } else { pda })
}
