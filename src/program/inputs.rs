//! From the inputs to the data state at S.

use itertools::Itertools;

use super::expr::Type;
use super::model::Role;
use super::{Data, Program, Value};
use crate::error::{clipped, nearest};
use crate::host::files::read_text;
use crate::text::{Cursor, Source};
use crate::{Error, Result, limits};

impl Program {
    /// The data state for a run, given each parameter that is not `out`.
    ///
    /// # Errors
    ///
    /// If an input is missing, unknown or of the wrong type, or if the arrays would be too large.
    pub fn inputs<'a>(&self, given: impl IntoIterator<Item = (&'a str, Value)>) -> Result<Data> {
        let mut data = Data::new(self.variables.clone());
        let mut missing =
            self.variables.iter().positions(|variable| variable.is_input()).collect_vec();
        for (name, value) in given {
            let slot = self.input_named(name)?;
            let Some(at) = missing.iter().position(|&wanted| wanted == slot) else {
                return Err(self.bad_input(slot, format!("the input `{name}` is given twice")));
            };
            missing.remove(at);
            match (self.variables[slot].ty, &value) {
                (Type::Int, Value::Int(_)) | (Type::Bool, Value::Bool(_)) => {}
                (Type::Array, Value::Array(elements)) => {
                    check_room(&data, name, elements.len() as i64)?
                }
                _ => {
                    return Err(
                        self.bad_input(slot, format!("the input `{name}` cannot be {value:.5}"))
                    );
                }
            }
            data.set(slot, &value);
        }
        if let Some(&first) = missing.first() {
            let names =
                missing.iter().map(|&slot| format!("`{}`", self.variables[slot].name)).join(", ");
            return Err(self.bad_input(first, format!("no value is given for {names}")));
        }
        for slot in (0..self.variables.len()).filter(|slot| !self.ghosts.contains(slot)) {
            self.lay_out(slot, &mut data)?;
        }
        // No input is refused for a ghost's sake: an array that cannot be made stays empty.
        self.ghosts.iter().for_each(|&slot| _ = self.lay_out(slot, &mut data));
        Ok(data)
    }

    /// As [`inputs`](Self::inputs), from text such as `N=10`, `a=[1,2]`, `text="-12"` or `a=@FILE`.
    ///
    /// # Errors
    ///
    /// Also if a value cannot be read.
    pub fn parse_inputs(&self, arguments: &[impl AsRef<str>]) -> Result<Data> {
        let given = arguments.iter().map(|argument| {
            let text = argument.as_ref();
            let source = Source { name: &clipped(text, 40), text };
            let Some((name, value)) = text.split_once('=') else {
                return Err(source.error(
                    0..text.len(),
                    "an input is written NAME=VALUE",
                    &self.input_help(),
                ));
            };
            let ty = self.variables[self.input_named(name.trim())?].ty;
            let value = match value.strip_prefix('@') {
                Some(path) => {
                    let text = read_text(path)?;
                    parse_value(
                        Cursor::new(Source { name: path, text: &text }, 0..text.len()),
                        ty,
                        true,
                    )?
                }
                None => parse_value(Cursor::new(source, source.span(value)), ty, false)?,
            };
            Ok((name.trim(), value))
        });
        self.inputs(given.collect::<Result<Vec<_>>>()?)
    }

    /// Some value for each input, as [`parse_inputs`](Self::parse_inputs) reads them.
    pub(crate) fn sample_inputs(&self) -> String {
        let inputs = self.variables.iter().filter(|variable| variable.is_input());
        let mut numbers = [6, 4, 9, 3].into_iter().cycle();
        let mut sample = |ty| match ty {
            Type::Int => numbers.next().unwrap_or_default().to_string(),
            Type::Bool => "true".into(),
            Type::Array => "[1,2,4,5,7,9]".into(),
        };
        inputs.map(|input| format!("{}={}", input.name, sample(input.ty))).join(" ")
    }

    fn input_named(&self, name: &str) -> Result<usize> {
        let inputs = || self.variables.iter().filter(|v| v.is_input()).map(|v| v.name.as_str());
        self.variables.iter().position(|v| v.is_input() && v.name == name).ok_or_else(|| {
            let guess = nearest(name, inputs())
                .map(|known| format!("did you mean `{known}`? "))
                .unwrap_or_default();
            let message =
                format!("`{}` is not an input of {}", clipped(name, 40), self.machine.name());
            self.source().error(self.header.clone(), message, &(guess + &self.input_help()))
        })
    }

    fn input_help(&self) -> String {
        let sample = |ty| match ty {
            Type::Int => "3",
            Type::Bool => "true",
            Type::Array => "[1,2]",
        };
        match self
            .variables
            .iter()
            .filter(|v| v.is_input())
            .map(|v| format!("'{}={}'", v.name, sample(v.ty)))
            .join(" ")
        {
            none if none.is_empty() => "this program takes no inputs".into(),
            all => format!("give the inputs as in {all}"),
        }
    }

    fn bad_input(&self, slot: usize, message: String) -> Error {
        self.source().error(self.declarations[slot].clone(), message, &self.input_help())
    }

    fn lay_out(&self, slot: usize, data: &mut Data) -> Result<()> {
        let variable = &self.variables[slot];
        if let Role::Old(original) = variable.role {
            data.set(slot, &data.value(original));
        }
        let Some(size) = &variable.size else { return Ok(()) };
        let name = &variable.name;
        let refuse = |why: String| self.bad_input(slot, format!("the length of `{name}` {why}"));
        let length = data
            .evaluate(size)
            .map_err(|fault| refuse(format!("has no value: {}", fault.describe(self))))?;
        if length < 0 {
            return Err(refuse(format!("would be {length}")));
        } else if !variable.is_input() {
            check_room(data, name, length)?;
            data.allocate(slot, length as usize);
        } else if data.arrays[slot].len() as i64 != length {
            return Err(refuse(format!("must be {length}, but is {}", data.arrays[slot].len())));
        }
        Ok(())
    }
}

fn check_room(data: &Data, name: &str, length: i64) -> Result<()> {
    let held = data.values.len() - data.variables.len();
    if length as u64 + held as u64 <= limits::ARRAY_ELEMENTS as u64 {
        return Ok(());
    }
    let most = limits::ARRAY_ELEMENTS;
    Err(Error::TooLarge(format!(
        "the array `{name}` would have {length} elements; the limit for all arrays together is {most}"
    )))
}

fn parse_value(mut text: Cursor, ty: Type, is_file: bool) -> Result<Value> {
    let help = "an int is -12, a bool is true or false, and an array is [1, 2] or \"text\"";
    let value = match ty {
        Type::Int => Value::Int(integer(&mut text, help)?),
        Type::Bool if text.eat_keyword("true") => Value::Bool(true),
        Type::Bool if text.eat_keyword("false") => Value::Bool(false),
        Type::Bool => return Err(text.expected("true or false", help)),
        Type::Array => match text.string()? {
            Some(string) => string.as_str().into(),
            None => {
                // A file may hold the bare numbers, as a spreadsheet's column does.
                let closer = [("[", "]"), ("{", "}")]
                    .into_iter()
                    .find(|(opener, _)| text.eat(opener))
                    .map(|pair| pair.1);
                if closer.is_none() && !is_file {
                    return Err(text.expected(
                        "an array",
                        "write '[1, 2]' or '\"text\"', in single quotes for the shell",
                    ));
                }
                let mut elements = Vec::new();
                while !closer.map_or(text.peek().is_none(), |closer| text.eat(closer)) {
                    elements.push(Some(integer(&mut text, help)?));
                    _ = text.eat(",") || text.eat(";");
                    if elements.len() > limits::ARRAY_ELEMENTS {
                        return Err(text.expected(
                            "the end",
                            &format!("the limit is {} elements", limits::ARRAY_ELEMENTS),
                        ));
                    }
                }
                Value::Array(elements)
            }
        },
    };
    text.finish(help)?;
    Ok(value)
}

fn integer(text: &mut Cursor, help: &str) -> Result<i64> {
    let before = *text;
    let sign = if text.eat("-") || text.eat("−") { -1 } else { 1 };
    _ = sign == 1 && text.eat("+");
    let value = text.word().parse::<i128>().ok().and_then(|value| i64::try_from(sign * value).ok());
    value.ok_or_else(|| before.expected("a whole number of 64 bits", help))
}
