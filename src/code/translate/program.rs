//! Translates a code matrix. Each alternative becomes one test on the data before it, followed by
//! its statements, so nothing ever has to be undone.

use indexmap::IndexSet;
use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::skeleton::{Branch, Case, Skeleton};
use crate::code::expr::{Expr, Kind, Op, Slot, Type};
use crate::code::guards::{enabling, folded};
use crate::code::logic::is_possible;
use crate::code::model::{self, Role, Step};
use crate::code::print::Printer;
use crate::code::{Data, Program};
use crate::formats::Written;
use crate::{Error, Result, StateId, limits};

/// An alternative that can be taken.
struct Choice<'a> {
    branch: &'a model::Branch,
    test: Expr,
    /// Whether it applies whenever no earlier one does.
    is_last_resort: bool,
    statements: Vec<Step>,
}

pub(super) struct Translator<'a> {
    pub program: &'a Program,
    pub language: Language,
    pub skeleton: Skeleton,
    pub names: Vec<String>,
    lengths: Vec<String>,
}

pub(super) fn scalar_type(language: Language, ty: Type) -> &'static str {
    language.pick(if ty == Type::Bool {
        ["bool", "bool", "boolean", "bool"]
    } else {
        ["int64_t", "int64_t", "long", "i64"]
    })
}

impl Program {
    /// A function that returns whether it reached H. With `inputs`, there is also a `main` that
    /// runs it on them and prints the results.
    ///
    /// It takes the first alternative whose guards hold and never backtracks. Wherever that could
    /// change the answer, a warning names the cells.
    ///
    /// # Errors
    ///
    /// If moving a guard ahead of the statements before it would make it too large.
    pub fn translate(&self, language: Language, inputs: Option<&Data>) -> Result<Written> {
        let (mut states, mut columns) = (IndexSet::from([self.start()]), Vec::new());
        while let Some(&state) = states.get_index(columns.len()) {
            let choices = self.choices(state)?;
            states.extend(choices.iter().map(|choice| choice.branch.to));
            columns.push(choices);
        }
        let always = Some(&self.claims.always_text)
            .filter(|text| !text.is_empty())
            .map(|text| format!(" Always: {text}"));
        let about =
            format!("Returns whether the computation succeeds.{}", always.unwrap_or_default());
        let mut skeleton = Skeleton::new(language, self.machine.name(), &about);
        let is_real =
            |variable: &model::Variable| variable.is_declared() || variable.role == Role::Temporary;
        let mut names = vec![String::new(); self.variables.len()];
        for (slot, variable) in self
            .variables
            .iter()
            .enumerate()
            .filter(|(_, v)| is_real(v))
            .sorted_by_key(|(_, v)| !v.is_declared())
        {
            names[slot] = skeleton.names.claim(&variable.name);
        }
        let lengths = self.variables.iter().zip(&names).map(|(variable, name)| match language {
            _ if variable.ty != Type::Array || !variable.is_declared() => String::new(),
            _ => skeleton.names.claim(&format!("{name}_len")),
        });
        let mut translator =
            Translator { program: self, language, lengths: lengths.collect(), skeleton, names };
        translator.declare(&columns);
        translator.skeleton.cases = states
            .iter()
            .zip(&columns)
            .map(|(&state, choices)| translator.case(state, choices, &states))
            .collect();
        translator.skeleton.main = inputs.map(|data| translator.main(data)).unwrap_or_default();
        Ok(Written {
            text: translator.skeleton.write(),
            warnings: self.overlaps(&states, &columns),
        })
    }

    fn choices(&self, state: StateId) -> Result<Vec<Choice<'_>>> {
        let mut choices: Vec<Choice> = Vec::new();
        for branch in self.columns[state.index()].iter().filter(|_| !self.is_final[state.index()]) {
            let test = enabling(&branch.line.steps).ok_or_else(|| {
                let cell = crate::error::clipped(&self.cell_name(state, branch), 80);
                Error::TooLarge(format!("the guards of `{cell}` pass the limit of {} operations once they stand before its statements; split the cell", limits::GUARD_SIZE))
            })?;
            if test.constant() == Some(0) {
                continue;
            }
            let none_applies = choices
                .iter()
                .rev()
                .take(32)
                .map(|choice| &choice.test)
                .chain([&test])
                .map(Expr::negated)
                .collect_vec();
            let is_last_resort = !is_possible(&none_applies);
            choices.push(Choice {
                branch,
                test,
                is_last_resort,
                statements: self.statements(&branch.line.steps),
            });
            if is_last_resort {
                break;
            }
        }
        Ok(choices)
    }

    /// The assignments, without those to temporaries that only the guards read.
    fn statements(&self, steps: &[Step]) -> Vec<Step> {
        let (mut kept, mut needed) = (Vec::new(), rustc_hash::FxHashSet::default());
        for step in steps.iter().rev().map(|step| step.map(&mut folded)) {
            let Step::Assign { target, value, when } = &step else { continue };
            let is_needed = target.slot().is_some_and(|slot| {
                self.variables[slot].role != Role::Temporary || needed.remove(&slot)
            });
            if is_needed && target != value {
                needed.extend(reads(target, value, when).filter_map(Expr::slot));
                kept.push(step);
            }
        }
        kept.reverse();
        kept
    }

    /// A warning for each column where a choice that leads to failure would be taken back.
    fn overlaps(&self, states: &IndexSet<StateId>, columns: &[Vec<Choice>]) -> Vec<String> {
        let graph = petgraph::graphmap::DiGraphMap::<StateId, ()>::from_edges(
            states.iter().zip(columns).flat_map(|(&from, choices)| {
                choices.iter().map(move |choice| (choice.branch.to, from))
            }),
        );
        let is_incomplete = |&(state, choices): &(&StateId, &Vec<Choice>)| {
            !self.is_final[state.index()] && choices.last().is_none_or(|last| !last.is_last_resort)
        };
        let mut backwards = petgraph::visit::Dfs::empty(&graph);
        backwards
            .stack
            .extend(states.iter().zip(columns).filter(is_incomplete).map(|(&state, _)| state));
        let may_fail: rustc_hash::FxHashSet<_> =
            std::iter::from_fn(|| backwards.next(&graph)).collect();
        let overlap = |(&from, choices): (&StateId, &Vec<Choice>)| {
            let column = &self.columns[from.index()];
            let tests = column
                .iter()
                .map(|branch| enabling(&branch.line.steps).unwrap_or(Expr::bool(true)))
                .collect_vec();
            choices.iter().filter(|choice| may_fail.contains(&choice.branch.to)).find_map(|choice| {
                let mut later = column.iter().zip(&tests).filter(|(branch, _)| branch.line.number > choice.branch.line.number);
                // A very long column is not compared pair by pair.
                let (rival, _) = later.find(|(_, test)| column.len() > 500 || is_possible(&[choice.test.clone(), (*test).clone()]))?;
                Some(format!(
                    "the cells `{}` and `{}` may overlap. The translation takes the first and does not backtrack, so it may fail where `run` succeeds",
                    self.cell_name(from, choice.branch),
                    self.cell_name(from, rival)
                ))
            })
        };
        states.iter().zip(columns).filter_map(overlap).collect()
    }
}

/// The nodes that an assignment evaluates.
fn reads<'a>(
    target: &'a Expr,
    value: &'a Expr,
    when: &'a Option<Expr>,
) -> impl Iterator<Item = &'a Expr> {
    target.kind.parts().into_iter().chain([value]).chain(when).flat_map(Expr::nodes)
}

/// What the function does with one variable.
#[derive(Clone, Copy, Default)]
struct Use {
    is_read: bool,
    is_written: bool,
    is_measured: bool,
    /// Read for something other than its own next value.
    matters: bool,
}

impl Translator<'_> {
    pub(super) fn text(&self, expr: &Expr) -> String {
        let name = |slot: Slot| {
            let (name, variable) = (&self.names[slot], &self.program.variables[slot]);
            match self.language {
                _ if variable.ty == Type::Array
                    || !matches!(variable.role, Role::Out | Role::InOut) =>
                {
                    name.clone()
                }
                C | Rust => format!("*{name}"),
                Java => format!("{name}[0]"),
                Cpp => name.clone(),
            }
        };
        Printer {
            language: Some(self.language),
            name: &name,
            length: &|slot| self.lengths[slot].clone(),
            callee: &|_| String::new(),
        }
        .print(expr)
    }

    fn statement(&self, step: &Step) -> Option<String> {
        let Step::Assign { target, value, when } = step else { return None };
        let place = self.text(target);
        let assignment = match &value.kind {
            Kind::Binary(op @ (Op::Add | Op::Sub), a, b)
                if a == target
                    && b.constant() == Some(1)
                    && self.language != Rust
                    && !place.starts_with('*') =>
            {
                format!("{place}{};", op.symbol().repeat(2))
            }
            Kind::Binary(op, a, b) if a == target && op.is_arithmetic() => {
                format!("{place} {}= {};", op.symbol(), self.text(b))
            }
            _ => format!("{place} = {};", self.text(value)),
        };
        Some(match when.as_ref().map(|test| self.text(test)) {
            Some(test) if self.language == Rust => format!("if {test} {{ {assignment} }}"),
            Some(test) => format!("if ({test}) {assignment}"),
            None => assignment,
        })
    }

    fn case(&self, state: StateId, choices: &[Choice], states: &IndexSet<StateId>) -> Case {
        let branches = choices.iter().map(|choice| Branch {
            test: (!choice.is_last_resort).then(|| self.text(&choice.test)),
            // A named relation is written out, so its name is kept beside it.
            comment: choice
                .branch
                .line
                .steps
                .iter()
                .any(|step| matches!(step, Step::Count(_) | Step::Unless(_)))
                .then(|| choice.branch.line.text.clone()),
            statements: choice.statements.iter().filter_map(|step| self.statement(step)).collect(),
            next: states.get_index_of(&choice.branch.to),
        });
        let success = self.program.is_final[state.index()].then(|| Branch::new(None, None));
        let machine = &self.program.machine;
        Case {
            name: machine.state_name(state).into(),
            comment: machine.note(state).unwrap_or_default().into(),
            branches: branches.chain(success).collect(),
        }
    }

    fn uses(&self, columns: &[Vec<Choice>], initial: &[Step]) -> Vec<Use> {
        let mut uses = vec![Use::default(); self.names.len()];
        let note = |uses: &mut Vec<Use>, node: &Expr, target: Option<Slot>| match (
            node.slot(),
            &node.kind,
        ) {
            (Some(slot), Kind::Len(_)) => uses[slot].is_measured = true,
            (Some(slot), _) => {
                (uses[slot].is_read, uses[slot].matters) =
                    (true, uses[slot].matters || target != Some(slot))
            }
            (None, _) => {}
        };
        for test in columns
            .iter()
            .flatten()
            .filter(|choice| !choice.is_last_resort)
            .map(|choice| &choice.test)
        {
            test.nodes().for_each(|node| note(&mut uses, node, None));
        }
        for step in columns.iter().flatten().flat_map(|choice| &choice.statements).chain(initial) {
            if let Step::Assign { target, value, when } = step {
                reads(target, value, when).for_each(|node| note(&mut uses, node, target.slot()));
                target.slot().into_iter().for_each(|slot| uses[slot].is_written = true);
            }
        }
        for (slot, variable) in self.program.variables.iter().enumerate().rev() {
            let is_allocated =
                variable.role == Role::Local && (uses[slot].is_read || uses[slot].is_written);
            if let Some(size) = variable
                .size
                .as_ref()
                .filter(|_| is_allocated || uses[slot].is_measured && self.is_computed(slot))
            {
                uses[slot].is_measured = true;
                folded(size).nodes().for_each(|node| note(&mut uses, node, None));
            }
        }
        uses
    }

    /// Whether an array's length comes from its declaration, and not from the array.
    fn is_computed(&self, slot: Slot) -> bool {
        let variable = &self.program.variables[slot];
        variable.role == Role::Local || self.language == C && variable.size.is_some()
    }

    fn declare(&mut self, columns: &[Vec<Choice>]) {
        let (language, variables) = (self.language, &self.program.variables);
        let initial = self.program.statements(&self.program.initial);
        let uses = self.uses(columns, &initial);
        let mut unused = Vec::new();
        for (slot, variable) in
            variables.iter().enumerate().sorted_by_key(|(_, variable)| variable.size.is_some())
        {
            let (used, name) = (uses[slot], self.names[slot].clone());
            let has_length =
                variable.ty == Type::Array && variable.is_parameter() && !self.is_computed(slot);
            if used.is_measured && !(language == C && has_length) {
                let measured = language.pick([
                    String::new(),
                    format!("{name}.size()"),
                    format!("{name}.length"),
                    format!("{name}.len() as i64"),
                ]);
                let value = variable
                    .size
                    .as_ref()
                    .filter(|_| !has_length)
                    .map_or(measured, |size| self.text(&folded(size)));
                self.skeleton.prologue.push(declaration(
                    language,
                    &self.lengths[slot],
                    Type::Int,
                    false,
                    &value,
                ));
            }
            unused.extend(
                (language == C && has_length && !used.is_measured)
                    .then(|| self.lengths[slot].clone()),
            );
            let is_touched = used.is_read || used.is_written;
            if !variable.is_parameter() && is_touched {
                self.local(slot, used);
            }
            let is_used = if variable.is_parameter() {
                is_touched || language != C && has_length && used.is_measured
            } else {
                !is_touched || used.matters
            };
            unused.extend((!is_used).then_some(name));
        }
        self.skeleton.parameters = variables
            .iter()
            .positions(|variable| variable.is_parameter())
            .map(|slot| self.parameter(slot))
            .collect();
        let statements = initial.iter().filter_map(|step| self.statement(step)).collect_vec();
        for statement in statements {
            // `x = 0` after `int64_t x = 0` is dropped; any other value stands as a statement.
            if !statement.ends_with(" = 0;") && !statement.ends_with(" = false;") {
                self.skeleton.prologue.push(statement);
            }
        }
        let silence = |name: &String| {
            if language == Rust { format!("let _ = &{name};") } else { format!("(void){name};") }
        };
        self.skeleton.prologue.extend(unused.iter().filter(|_| language != Java).map(silence));
        if self.names.iter().any(|name| name.contains(|c: char| c.is_ascii_uppercase())) {
            self.skeleton.allowed.push("non_snake_case");
        }
        if variables
            .iter()
            .zip(&uses)
            .any(|(variable, used)| !variable.is_parameter() && used.is_written)
        {
            self.skeleton.allowed.push("unused_assignments");
        }
    }

    fn parameter(&self, slot: Slot) -> String {
        let (name, variable) = (&self.names[slot], &self.program.variables[slot]);
        let (ty, is_result) = (scalar_type(self.language, variable.ty), variable.role != Role::In);
        let constant = if is_result { "" } else { "const " };
        match (variable.ty == Type::Array, self.language) {
            (true, C) if variable.size.is_none() => {
                format!("{constant}int64_t {name}[], int64_t {}", self.lengths[slot])
            }
            (true, C) => format!("{constant}int64_t {name}[]"),
            (true, Cpp) => format!("{constant}std::vector<int64_t> &{name}"),
            (true, Java) => format!("long[] {name}"),
            (true, Rust) => format!("{name}: &{}[i64]", if is_result { "mut " } else { "" }),
            (false, Rust) => format!("{name}: {}{ty}", if is_result { "&mut " } else { "" }),
            (false, _) if is_result => {
                format!("{ty}{}{name}", self.language.pick([" *", " &", "[] ", ""]))
            }
            (false, _) => format!("{ty} {name}"),
        }
    }

    fn local(&mut self, slot: Slot, used: Use) {
        let (name, length, ty) =
            (&self.names[slot], &self.lengths[slot], self.program.variables[slot].ty);
        let lines = match (ty, self.language) {
            (Type::Array, C) => {
                self.skeleton.epilogue.push(format!("free({name});"));
                vec![
                    format!("int64_t *{name} = calloc((size_t){length} + 1, sizeof *{name});"),
                    format!("if (!{name}) abort();"),
                ]
            }
            (Type::Array, Cpp) => vec![format!("std::vector<int64_t> {name}({length});")],
            (Type::Array, Java) => {
                vec![format!("long[] {name} = new long[Math.toIntExact({length})];")]
            }
            (Type::Array, Rust) => {
                vec![format!("let {name}: &mut [i64] = &mut vec![0; {length} as usize];")]
            }
            _ => vec![declaration(
                self.language,
                name,
                ty,
                used.is_written,
                if ty == Type::Bool { "false" } else { "0" },
            )],
        };
        self.skeleton.prologue.extend(lines);
    }
}

fn declaration(language: Language, name: &str, ty: Type, is_mutable: bool, value: &str) -> String {
    let ty = scalar_type(language, ty);
    match (language, is_mutable) {
        (Rust, true) => format!("let mut {name}: {ty} = {value};"),
        (Rust, false) => format!("let {name}: {ty} = {value};"),
        (_, true) => format!("{ty} {name} = {value};"),
        (Java, false) => format!("final {ty} {name} = {value};"),
        (_, false) => format!("const {ty} {name} = {value};"),
    }
}
