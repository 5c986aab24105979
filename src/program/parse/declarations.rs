//! Parameters and local variables.

use super::{ExprContext, ProgramParser};
use crate::Result;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::{Role, Step};
use crate::text::Cursor;

const HELP: &str = "a declaration is written `int x`, `bool b`, `int a[]` or `out int p[N]`";
const RESERVED: [&str; 8] =
    ["int", "bool", "true", "false", "forall", "exists", "decreases", "inout"];

/// A declared name, with the texts that are read once all names are known.
pub(super) struct Declared<'a> {
    pub name: &'a str,
    pub slot: Slot,
    size: Option<Cursor<'a>>,
    initial: Option<Cursor<'a>>,
}

pub(super) fn scalar_type(item: &mut Cursor) -> Result<Type> {
    match () {
        () if item.eat_keyword("int") => Ok(Type::Int),
        () if item.eat_keyword("bool") => Ok(Type::Bool),
        () => Err(item.expected("`int` or `bool`", HELP)),
    }
}

pub(super) fn identifier<'a>(item: &mut Cursor<'a>) -> Result<&'a str> {
    let word = item.peek_word();
    match word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !RESERVED.contains(&word) {
        true => Ok(item.word()),
        false => Err(item.expected(
            "a name",
            "a name begins with a letter, and is not one of the language's own words",
        )),
    }
}

/// Moves to the first of `enders` outside all brackets, or to the end.
fn skip_expression(item: &mut Cursor, enders: &str) {
    let mut open = 0;
    while let Some(c) = item.peek().filter(|&c| open > 0 || !enders.contains(c)) {
        open += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        if super::primary::character(&mut { *item }).is_ok_and(|found| found.is_some()) {
            _ = super::primary::character(item);
        } else {
            item.next_char();
        }
    }
}

impl<'a> ProgramParser<'a> {
    /// `(int a, out int b[])`. `role` says what each becomes, given how it is marked.
    pub(super) fn parameters(
        &mut self,
        item: &mut Cursor<'a>,
        role: fn(Role) -> Option<Role>,
    ) -> Result<Vec<Declared<'a>>> {
        item.expect("(", "a list of parameters follows the name, even if it is empty")?;
        let mut parameters: Vec<Declared> = Vec::new();
        let mut seen = rustc_hash::FxHashMap::default();
        while !item.eat(")") {
            if !parameters.is_empty() && !item.eat(",") {
                return Err(item.expected("`,` or `)`", HELP));
            }
            let before = *item;
            let marked = [("out", Role::Out), ("inout", Role::InOut)]
                .into_iter()
                .find(|(word, _)| item.eat_keyword(word));
            let role = role(marked.map_or(Role::In, |pair| pair.1));
            let role = role.ok_or_else(|| {
                before.expected("`int` or `bool`", "a definition only reads its parameters")
            })?;
            let ty = scalar_type(item)?;
            let parameter = self.declarator(item, ty, role)?;
            let span = self.source.span(parameter.name);
            if let Some(first) = seen.insert(parameter.name, span.start) {
                return Err(self.twice(span, first));
            }
            parameters.push(parameter);
        }
        Ok(parameters)
    }

    /// The parameters of a relation or a definition, which it alone can see.
    pub(super) fn local_parameters(
        &mut self,
        item: &mut Cursor<'a>,
        role: fn(Role) -> Option<Role>,
    ) -> Result<Vec<Slot>> {
        let parameters = self.parameters(item, role)?;
        if let Some(size) = parameters.iter().find_map(|parameter| parameter.size) {
            return Err(
                size.expected("`]`", "such an array has the length of the one that is passed")
            );
        }
        self.scope
            .locals
            .extend(parameters.iter().map(|parameter| (parameter.name, parameter.slot)));
        Ok(parameters.iter().map(|parameter| parameter.slot).collect())
    }

    /// `int i = 0, a[n]`.
    pub(super) fn locals(&mut self, mut item: Cursor<'a>) -> Result<Vec<Declared<'a>>> {
        let (ty, mut locals) = (scalar_type(&mut item)?, Vec::new());
        while locals.is_empty() || item.eat(",") {
            let mut local = self.declarator(&mut item, ty, Role::Local)?;
            if item.eat("=") {
                local.initial = Some(item);
                skip_expression(&mut item, ",;");
            }
            locals.push(local);
        }
        item.eat(";");
        item.finish(HELP)?;
        Ok(locals)
    }

    fn declarator(
        &mut self,
        item: &mut Cursor<'a>,
        mut ty: Type,
        role: Role,
    ) -> Result<Declared<'a>> {
        let (name, mut size) = (identifier(item)?, None);
        if item.eat("[") {
            if ty == Type::Bool {
                return Err(item.error_from(
                    self.source.span(name).start,
                    "only an int can be an array",
                    "use 0 and 1",
                ));
            }
            (ty, size) = (Type::Array, Some(*item).filter(|inside| inside.peek() != Some(']')));
            skip_expression(item, "]");
            item.expect("]", HELP)?;
        }
        Ok(Declared {
            name,
            slot: self.add_variable(name, ty, role, self.source.span(name)),
            size,
            initial: None,
        })
    }

    pub(super) fn publish(&mut self, declared: &Declared<'a>) -> Result<()> {
        match self.globals.insert(declared.name, declared.slot) {
            Some(first) => {
                Err(self.twice(self.source.span(declared.name), self.declarations[first].start))
            }
            None => Ok(()),
        }
    }

    /// That each array has its declared length, which was computed from the inputs at the start.
    pub(super) fn layout(&mut self) -> Expr {
        let sized =
            self.variables.iter().enumerate().filter_map(|(slot, v)| Some((slot, v.size.clone()?)));
        let facts = sized.collect::<Vec<_>>().into_iter().map(|(array, size)| {
            let size = size.rewrite(&mut |node| match node.slot() {
                Some(slot) if self.variables[slot].role == Role::InOut => match &node.kind {
                    ExprKind::Var(_) => Expr::var(self.old_value(slot), node.ty),
                    ExprKind::Index(_, index) => Expr::index(self.old_value(slot), index.clone()),
                    _ => node,
                },
                _ => node,
            });
            Expr::binary(Op::Eq, Expr::new(ExprKind::Len(array), Type::Int), size)
        });
        Expr::joined(Op::And, facts)
    }

    /// Reads a variable's length, and gives the step that sets its initial value.
    pub(super) fn complete(&mut self, declared: &Declared<'a>) -> Result<Option<Step>> {
        let (slot, span) = (declared.slot, self.source.span(declared.name));
        let (ty, is_input) = (self.variables[slot].ty, self.variables[slot].is_input());
        if let Some(mut text) = declared.size {
            let size =
                self.scoped(ExprContext::Size, |parser| parser.typed(&mut text, Type::Int))?;
            text.expect("]", HELP)?;
            // An array that is laid out earlier has a length, though nothing else of it is known.
            let is_known = |node: &&Expr| {
                node.slot().is_none_or(|used| {
                    self.variables[used].is_input()
                        || used < slot && matches!(node.kind, ExprKind::Len(_))
                })
            };
            if let Some(used) =
                size.nodes().find(|node| !is_known(node)).and_then(|node| node.slot())
            {
                let message = format!(
                    "the length of `{}` uses `{}`, which is not an input",
                    declared.name, self.variables[used].name
                );
                return Err(self.source.error(
                    span,
                    message,
                    "a length must be known before the run",
                ));
            }
            let is_ghost = self.ghosts.contains(&slot);
            let ghost = size.nodes().filter_map(Expr::slot).find(|used| self.ghosts.contains(used));
            if let Some(ghost) = ghost.filter(|_| !is_ghost) {
                return Err(self.steering(ghost, "the length of a real array", span));
            }
            // A negative length would rule out inputs, which no ghost may do.
            self.variables[slot].size = Some(match size.kind {
                ExprKind::Len(_) | ExprKind::Int(0..) => size,
                _ if is_ghost => {
                    let is_negative = Expr::binary(Op::Lt, size.clone(), Expr::int(0));
                    Expr::choice(is_negative, Expr::int(0), size)
                }
                _ => size,
            });
        } else if ty == Type::Array && !is_input {
            return Err(self.source.error(
                span,
                "this array needs a length",
                "only an input brings its own; write `int a[N]`",
            ));
        }
        let Some(mut text) = declared.initial else { return Ok(None) };
        if ty == Type::Array {
            return Err(self.source.error(
                span,
                "an array has no initial value",
                "set its elements in a cell",
            ));
        }
        let value = self.scoped(ExprContext::Initial, |parser| parser.typed(&mut text, ty))?;
        if !text.eat(",") && !text.eat(";") {
            text.finish(HELP)?;
        }
        let step = Step::assign(self.read_variable(slot), value);
        self.check_ghosts(std::slice::from_ref(&step), span)?;
        Ok(Some(step))
    }
}
