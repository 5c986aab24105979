//! Translates a code matrix: its names, its statements and a case for each column.

use indexmap::IndexSet;
use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::choices::Choice;
use super::skeleton::{Case, CaseBranch, Skeleton};
use crate::formats::Written;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::{self, Role, Step};
use crate::program::print::ExprPrinter;
use crate::program::{Data, Program};
use crate::{Result, StateId};

pub(super) struct Translator<'a> {
    pub program: &'a Program,
    pub language: Language,
    pub skeleton: Skeleton,
    pub names: Vec<String>,
    pub lengths: Vec<String>,
}

pub(super) fn scalar_type(language: Language, ty: Type) -> &'static str {
    match (ty, language) {
        (Type::Bool, C | Cpp | Rust) => "bool",
        (Type::Bool, Java) => "boolean",
        (_, C | Cpp) => "int64_t",
        (_, Java) => "long",
        (_, Rust) => "i64",
    }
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
        self.without_ghosts().translate_steps(language, inputs)
    }

    fn translate_steps(&self, language: Language, inputs: Option<&Data>) -> Result<Written> {
        let mut states = IndexSet::from([self.start()]);
        let (mut columns, mut tests) = (Vec::new(), Vec::new());
        while let Some(&state) = states.get_index(columns.len()) {
            let column_tests = self.enabling_tests(state);
            let choices = self.choices(state, &column_tests)?;
            states.extend(choices.iter().map(|choice| choice.branch.to));
            columns.push(choices);
            tests.push(column_tests);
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
        let mut warnings = self.overlaps(&states, &columns, &tests);
        warnings.extend(states.iter().flat_map(|&state| self.hidden_faults(state)));
        Ok(Written { text: translator.skeleton.write(), warnings })
    }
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
        ExprPrinter {
            language: Some(self.language),
            name: &name,
            length: &|slot| self.lengths[slot].clone(),
            callee: &|_| String::new(),
        }
        .print(expr)
    }

    pub(super) fn statement(&self, step: &Step) -> Option<String> {
        let Step::Assign { target, value, when } = step else { return None };
        let place = self.text(target);
        let assignment = match &value.kind {
            ExprKind::Binary(op @ (Op::Add | Op::Sub), a, b)
                if a == target
                    && b.constant() == Some(1)
                    && self.language != Rust
                    && !place.starts_with('*') =>
            {
                format!("{place}{};", op.symbol().repeat(2))
            }
            ExprKind::Binary(op, a, b) if a == target && op.is_arithmetic() => {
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
        let branches = choices.iter().map(|choice| CaseBranch {
            test: (!choice.is_last_resort).then(|| self.text(&choice.test)),
            // A named relation is written out, so its name is kept beside it.
            comment: choice
                .branch
                .line
                .steps
                .iter()
                .any(|step| matches!(step, Step::Count(_) | Step::Unless(_)))
                .then(|| choice.branch.line.written.iter().map(|(text, _)| text).join("; ")),
            statements: choice.statements.iter().filter_map(|step| self.statement(step)).collect(),
            next: states.get_index_of(&choice.branch.to),
        });
        let success = self.program.is_final[state.index()].then(|| CaseBranch::new(None, None));
        let machine = &self.program.machine;
        Case {
            name: machine.state_name(state).into(),
            comment: machine.note(state).unwrap_or_default().into(),
            branches: branches.chain(success).collect(),
        }
    }
}
