//! A translated function's parameters and locals: only those that it uses, so that no compiler warns.

use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::choices::{Choice, reads};
use super::program::{Translator, scalar_type};
use crate::program::expr::{Expr, ExprKind, Slot, Type};
use crate::program::guards::folded;
use crate::program::model::{Role, Step};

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
    fn uses(&self, columns: &[Vec<Choice>], initial: &[Step]) -> Vec<Use> {
        let mut uses = vec![Use::default(); self.names.len()];
        let note = |uses: &mut Vec<Use>, node: &Expr, target: Option<Slot>| match (
            node.slot(),
            &node.kind,
        ) {
            (Some(slot), ExprKind::Len(_)) => uses[slot].is_measured = true,
            (Some(slot), _) => {
                uses[slot].is_read = true;
                uses[slot].matters |= target != Some(slot);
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
                if let Some(slot) = target.slot() {
                    uses[slot].is_written = true;
                }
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

    pub(super) fn declare(&mut self, columns: &[Vec<Choice>]) {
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
                let value = match (&variable.size, language) {
                    (Some(size), _) if !has_length => self.text(&folded(size)),
                    // An array of C cannot be measured: its length is declared, or is a parameter.
                    (_, C) => String::new(),
                    (_, Cpp) => format!("{name}.size()"),
                    (_, Java) => format!("{name}.length"),
                    (_, Rust) => format!("{name}.len() as i64"),
                };
                self.skeleton.prologue.push(declaration(
                    language,
                    &self.lengths[slot],
                    Type::Int,
                    false,
                    &value,
                ));
            }
            if language == C && has_length && !used.is_measured {
                unused.push(self.lengths[slot].clone());
            }
            let is_touched = used.is_read || used.is_written;
            if !variable.is_parameter() && is_touched {
                self.local(slot, used);
            }
            let is_used = if variable.is_parameter() {
                is_touched || language != C && has_length && used.is_measured
            } else {
                !is_touched || used.matters
            };
            if !is_used {
                unused.push(name);
            }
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
            (false, C) if is_result => format!("{ty} *{name}"),
            (false, Cpp) if is_result => format!("{ty} &{name}"),
            (false, Java) if is_result => format!("{ty}[] {name}"),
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
