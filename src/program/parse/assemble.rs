//! Sorts the items of a `code` file, and puts the program together.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::declarations::{Declared, identifier, scalar_type};
use super::{ExprContext, Lazy, ProgramParser, Scope};
use crate::algebra::Regex;
use crate::machine::Builder;
use crate::program::Program;
use crate::program::expr::{Expr, Op};
use crate::program::model::{Alternative, Branch, Claims, Step};
use crate::text::Cursor;
use crate::{Diagnostic, Machine, Result, StateId};

const ITEM_HELP: &str = "a line is a cell `A -> B: …`, a condition `A: …`, or begins with int, bool, ghost, rel, def, \
                         lemma, assume, always or decreases";

/// The items that wait for the second pass.
struct Items<'a> {
    builder: Builder<Regex<Alternative>>,
    declared: Vec<Declared<'a>>,
    cells: Vec<(String, String, Cursor<'a>)>,
    always: Vec<Cursor<'a>>,
    measures: Vec<Cursor<'a>>,
    assumptions: Vec<Cursor<'a>>,
    lemmas: Vec<Cursor<'a>>,
    /// Where each relation, definition and condition was first given.
    given: FxHashMap<(bool, String), usize>,
    has_start: bool,
}

/// `header` stands after the word `code`. The warnings come with the program.
pub(crate) fn read<'a>(
    mut header: Cursor<'a>,
    rest: impl Iterator<Item = Cursor<'a>>,
) -> Result<(Program, Vec<Diagnostic>)> {
    let source = header.source;
    let mut parser = ProgramParser {
        source,
        variables: Vec::new(),
        declarations: Vec::new(),
        globals: IndexMap::new(),
        ghosts: BTreeSet::new(),
        relations: IndexMap::new(),
        definitions: IndexMap::new(),
        conditions: IndexMap::new(),
        scope: Scope::new(ExprContext::Cell),
        depth: 0,
        expanded: 0,
    };
    let start = header.next_at();
    let name = header.state()?;
    let declared = parser.parameters(&mut header, Some)?;
    header.finish("locals are declared on the lines below")?;
    let (cells, always, measures, assumptions, given) = Default::default();
    let mut items = Items {
        builder: Machine::builder(&name),
        declared,
        cells,
        always,
        measures,
        assumptions,
        lemmas: Vec::new(),
        given,
        has_start: false,
    };
    for item in rest {
        parser.sort(item, &mut items)?;
    }
    let program = parser.assemble(items, start..header.at)?;
    let warnings = program.unset_reads().into_iter().map(|(slot, cell)| {
        let message =
            format!("on some path, `{}` is read before it is set", program.variables[slot].name);
        source
            .mark(program.declarations[slot].clone(), message)
            .advise(format!("it is read in {cell}; that is a fault"))
    });
    let warnings = warnings.take(20).collect();
    Ok((program, warnings))
}

impl<'a> ProgramParser<'a> {
    fn sort(&mut self, mut item: Cursor<'a>, items: &mut Items<'a>) -> Result<()> {
        if let Some((from, to)) = item.cell_ends()? {
            items.builder.intern(&from);
            items.builder.intern(&to);
            items.cells.push((from, to, item));
            return Ok(());
        }
        let (start, mut after) = (item.next_at(), item);
        let (keyword, state) = (item.peek_word().to_ascii_lowercase(), after.state()?);
        let mut claim_name = |is_state: bool, name: &str, span: std::ops::Range<usize>| {
            items
                .given
                .insert((is_state, name.into()), span.start)
                .map_or(Ok(()), |first| Err(self.twice(span, first)))
        };
        match keyword.as_str() {
            "always" => {
                items.always.push(after.expect(":", "write `always: CONDITION`").map(|()| after)?)
            }
            "decreases" => items.measures.push(after),
            _ if after.peek() == Some(':') => {
                claim_name(true, &state, start..after.at)?;
                after.take(1);
                items.builder.add_note(&state, self.text(after.span_of_rest()));
                self.conditions.insert(state, Lazy::Unread(after));
            }
            "int" | "bool" => items.declared.extend(self.locals(item)?),
            "ghost" => {
                let ghosts = self.locals(after)?;
                self.ghosts.extend(ghosts.iter().map(|ghost| ghost.slot));
                items.declared.extend(ghosts);
            }
            "lemma" => items.lemmas.push(after),
            "assume" => items.assumptions.push(after),
            "rel" => {
                let name = identifier(&mut after)?;
                claim_name(false, name, self.source.span(name))?;
                self.relations.insert(name, Lazy::Unread(after));
            }
            "def" => {
                let mut ahead = after;
                let name = scalar_type(&mut ahead).and_then(|_| identifier(&mut ahead))?;
                claim_name(false, name, self.source.span(name))?;
                self.definitions.insert(name, Lazy::Unread(after));
            }
            "start" if !std::mem::replace(&mut items.has_start, true) => {
                items.builder.add_starts([after.state()?]);
                after.finish("a program has one start state")?;
            }
            "start" => {
                return Err(after.error_from(
                    start,
                    "`start` is given twice",
                    "a program has one start state",
                ));
            }
            "final" => items.builder.add_finals(after.states()?),
            _ => return Err(after.expected("`->` or `:`", ITEM_HELP)),
        }
        Ok(())
    }

    fn assemble(mut self, mut items: Items<'a>, header: std::ops::Range<usize>) -> Result<Program> {
        items.declared.iter().try_for_each(|declared| self.publish(declared))?;
        let initial: Vec<_> = items
            .declared
            .iter()
            .map(|declared| self.complete(declared))
            .flatten_ok()
            .try_collect()?;
        let mut nowhere = Cursor::new(self.source, 0..0);
        for name in self.relations.keys().copied().collect_vec() {
            self.relation(name, &mut nowhere)?;
        }
        for name in self.definitions.keys().copied().collect_vec() {
            self.signature(name, &mut nowhere)?;
        }
        let mut erased = (!self.ghosts.is_empty()).then(|| items.builder.clone());
        for (number, (from, to, text)) in items.cells.iter_mut().enumerate() {
            let start = text.next_at();
            let line = self.scoped(ExprContext::Cell, |parser| parser.line(text, number))?;
            if let Some(erased) = &mut erased {
                self.check_ghosts(&line.steps, start..text.at)?;
                let line = Arc::new(self.erased_line(&line));
                erased.add_cell(from, to, Regex::atom(Alternative(line)));
            }
            items.builder.add_cell(from, to, Regex::atom(Alternative(Arc::new(line))));
        }
        let machine = items.builder.clone().build();
        let claims = self.claims(&machine, &items)?;
        let erased = erased.map(|builder| (builder.build(), self.erased_steps(&initial)));
        let mut program = Program {
            columns: columns(&machine),
            is_final: machine.states().map(|state| machine.is_final(state)).collect(),
            machine,
            variables: self.variables.into(),
            initial,
            relations: self.relations.keys().map(|&name| name.into()).collect(),
            claims,
            is_checked: false,
            file: Arc::new((self.source.name.into(), self.source.text.into())),
            header,
            declarations: self.declarations,
            ghosts: self.ghosts,
            erased: None,
        };
        program.erased = erased.map(|(machine, initial)| {
            Arc::new(Program { columns: columns(&machine), machine, initial, ..program.clone() })
        });
        Ok(program)
    }

    fn claims(
        &mut self,
        machine: &Machine<Regex<Alternative>>,
        items: &Items<'a>,
    ) -> Result<Claims> {
        let names: IndexMap<_, _> =
            machine.states().map(|state| (machine.state_name(state), state)).collect();
        names.keys().for_each(|&name| {
            _ = self.conditions.entry(name.into()).or_insert(Lazy::Read(Expr::bool(true)))
        });
        let conditions = names.keys().map(|name| self.condition_of(name, 0..0)).try_collect()?;
        let always: Vec<_> = items
            .always
            .iter()
            .map(|&item| self.scoped(ExprContext::Condition, |parser| parser.claim(item)))
            .try_collect()?;
        let (mut measures, mut default) = (vec![None; names.len()], None);
        for mut item in items.measures.iter().copied() {
            let help = "a measure is written `decreases A, B: e1, e2`, or `decreases: e` for all other states";
            let mut states = Vec::new();
            while !item.eat(":") {
                let start = item.next_at();
                let state = names.get(item.state()?.as_str()).copied();
                states.push(
                    state.ok_or_else(|| item.error_from(start, "there is no such state", help))?,
                );
                item.eat(",");
            }
            let start = item.next_at();
            let measure =
                self.scoped(ExprContext::Condition, |parser| parser.measure(&mut item))?;
            item.finish(help)?;
            let is_repeat = states.is_empty() && default.replace(measure.clone()).is_some();
            if is_repeat
                || states
                    .iter()
                    .any(|state| measures[state.index()].replace(measure.clone()).is_some())
            {
                return Err(item.error_from(
                    start,
                    "this is a second measure for the same state",
                    help,
                ));
            }
        }
        let layout = self.layout();
        let definitions = self
            .definitions
            .values()
            .filter_map(|lazy| if let Lazy::Read(read) = lazy { Some(read.clone()) } else { None });
        Ok(Claims {
            conditions,
            layout,
            always: Expr::joined(Op::And, always),
            always_text: items.always.iter().map(|item| self.text(item.span_of_rest())).join("; "),
            measures: measures
                .into_iter()
                .map(|measure| measure.or_else(|| default.clone()))
                .collect(),
            definitions: definitions.collect(),
            lemmas: items.lemmas.iter().map(|&item| self.lemma(item)).try_collect()?,
            assumptions: items
                .assumptions
                .iter()
                .map(|&item| self.assumption(item))
                .try_collect()?,
        })
    }
}

fn columns(machine: &Machine<Regex<Alternative>>) -> Vec<Vec<Branch>> {
    machine.states().map(|state| column(machine, state)).collect()
}

/// The alternatives that leave `from`, in file order, with what their first tests say of each other.
fn column(machine: &Machine<Regex<Alternative>>, from: StateId) -> Vec<Branch> {
    const MOST_COMPARED: usize = 64;
    let lines = machine
        .column(from)
        .flat_map(|(to, cell)| cell.atoms().map(move |alternative| (to, &alternative.0)));
    let lines = lines.sorted_by_key(|(_, line)| line.number).collect_vec();
    let mut tested = rustc_hash::FxHashSet::default();
    let branches = lines.iter().enumerate().map(|(at, &(to, line))| {
        let is_repeat = line.head.as_ref().is_some_and(|(test, _)| !tested.insert(test));
        let is_ruled_out = |&later: &usize| {
            line.head
                .as_ref()
                .zip(lines[later].1.head.as_ref())
                .is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1)
        };
        let rivals = (lines.len() <= MOST_COMPARED)
            .then(|| (at + 1..lines.len()).filter(|later| !is_ruled_out(later)).collect());
        let begins_with_guard = |at: usize| matches!(lines[at].1.steps[0], Step::Guard(_));
        Branch {
            is_else: at > 0
                && is_ruled_out(&(at - 1))
                && begins_with_guard(at)
                && begins_with_guard(at - 1),
            to,
            line: line.clone(),
            repeated: if is_repeat { line.written[0].1 } else { 0 },
            rivals,
        }
    });
    branches.collect()
}
