//! Reads and checks a `code` file.
//!
//! The first pass finds what each item declares. The second reads each item's body, and reads a
//! relation, a definition or a condition when it is first named, so their order does not matter.

mod assemble;
mod claims;
mod declarations;
mod expression;
mod ghosts;
mod primary;
mod ranges;
mod simultaneous;
mod steps;

use std::collections::BTreeSet;
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;

use super::expr::{Expr, Slot, Type};
use super::model::{Definition, Role, Variable};
use crate::error::nearest;
use crate::text::{Cursor, Source};
use crate::{Error, Result, limits};

pub(crate) use assemble::read;

/// An item that is read when it is first needed.
#[derive(Clone)]
enum Lazy<'a, T> {
    Unread(Cursor<'a>),
    Reading,
    Read(T),
}

/// Where an expression stands, which decides what it may use.
#[derive(Clone, Copy, PartialEq)]
enum ExprContext {
    Cell,
    /// An array's length: inputs only.
    Size,
    Initial,
    Condition,
    /// A definition or an assumption: its own parameters only.
    Pure,
}

/// The context of the expression that is being read.
struct Scope<'a> {
    place: ExprContext,
    /// Names that hide the program's variables, innermost last.
    locals: Vec<(&'a str, Slot)>,
    /// The definition that is being read, with its type and its parameters.
    own: Option<(usize, Type, Vec<Slot>)>,
    /// What the current step has met: its increments and its variables.
    increments: Vec<steps::Increment>,
    mentioned: Vec<Slot>,
    /// Whether this is the body of a sum, which may have taken in more than was meant.
    is_summand: bool,
}

impl Scope<'_> {
    fn new(place: ExprContext) -> Self {
        Self {
            place,
            locals: Vec::new(),
            own: None,
            increments: Vec::new(),
            mentioned: Vec::new(),
            is_summand: false,
        }
    }
}

struct ProgramParser<'a> {
    source: Source<'a>,
    variables: Vec<Variable>,
    declarations: Vec<Range<usize>>,
    globals: IndexMap<&'a str, Slot>,
    ghosts: BTreeSet<Slot>,
    relations: IndexMap<&'a str, Lazy<'a, steps::NamedRelation>>,
    definitions: IndexMap<&'a str, Lazy<'a, Definition>>,
    conditions: IndexMap<String, Lazy<'a, Expr>>,
    scope: Scope<'a>,
    depth: usize,
    /// Nodes that writing out relations and conditions has made.
    expanded: usize,
}

impl<'a> ProgramParser<'a> {
    fn add_variable(&mut self, name: &str, ty: Type, role: Role, span: Range<usize>) -> Slot {
        self.variables.push(Variable { name: name.into(), ty, role, size: None });
        self.declarations.push(span);
        self.variables.len() - 1
    }

    fn variable(&self, name: &str) -> Option<Slot> {
        let local = self.scope.locals.iter().rfind(|local| local.0 == name).map(|local| local.1);
        local.or_else(|| {
            self.globals.get(name).copied().filter(|_| self.scope.place != ExprContext::Pure)
        })
    }

    fn read_variable(&self, slot: Slot) -> Expr {
        Expr::var(slot, self.variables[slot].ty)
    }

    /// Does `work` in a scope of its own.
    fn scoped<T>(
        &mut self,
        place: ExprContext,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.scope, Scope::new(place));
        let result = work(self);
        self.scope = outer;
        result
    }

    /// Does `work` one level deeper.
    fn nested<T>(
        &mut self,
        item: &mut Cursor<'a>,
        work: impl FnOnce(&mut Self, &mut Cursor<'a>) -> Result<T>,
    ) -> Result<T> {
        if self.depth >= limits::NESTING {
            return Err(self.source.too_deep(item.at.saturating_sub(1)..item.at));
        }
        self.depth += 1;
        let result = crate::stack::deep(|| work(self, item));
        self.depth -= 1;
        result
    }

    /// Counts nodes that the file does not spell out, of which a few lines can make billions.
    fn expand(&mut self, nodes: usize, span: Range<usize>) -> Result<()> {
        self.expanded = self.expanded.saturating_add(nodes);
        if self.expanded <= limits::PROGRAM_SIZE {
            return Ok(());
        }
        let message = format!(
            "written out, the program passes the limit of {} operations",
            limits::PROGRAM_SIZE
        );
        Err(self.source.error(
            span,
            message,
            "let its relations and conditions name one another less often",
        ))
    }

    fn unknown(&self, name: &str) -> Error {
        let span = self.source.span(name);
        if self.scope.place == ExprContext::Pure && self.globals.contains_key(name) {
            return self.source.error(
                span,
                format!("`{name}` is not a parameter here"),
                "a definition, a lemma or an assumption sees only its own parameters",
            );
        }
        let known = self
            .globals
            .keys()
            .chain(self.relations.keys())
            .chain(self.definitions.keys())
            .copied();
        let help = match nearest(name, known.chain(self.scope.locals.iter().map(|local| local.0))) {
            Some(known) => format!("did you mean `{known}`?"),
            None => "declare a variable with `int` or `bool`, a relation with `rel` and a function with `def`".into(),
        };
        self.source.error(span, format!("unknown name `{name}`"), &help)
    }

    fn twice(&self, span: Range<usize>, first: usize) -> Error {
        let line = self.source.text[..first].matches('\n').count() + 1;
        let message =
            format!("`{}` is already given on line {line}", &self.source.text[span.clone()]);
        self.source.error(span, message, "keep one, or give the other another name")
    }

    /// The text of `span` on one line, without its comments.
    fn text(&self, span: Range<usize>) -> String {
        let lines = self.source.text[span].lines();
        lines.flat_map(|line| line.split("//").next().unwrap_or(line).split_whitespace()).join(" ")
    }
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Int => "an int",
        Type::Bool => "a bool",
        Type::Array => "an array",
    }
}
