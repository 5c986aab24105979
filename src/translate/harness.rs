//! The `main` that runs a translated function on given inputs.

use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::program::{Translator, scalar_type};
use crate::program::expr::{Expr, Type};
use crate::program::model::Role;
use crate::program::{Data, Value};

/// Ends `main` with status 1 unless `success`.
pub(super) fn exit_unless(language: Language, success: &str) -> String {
    match language {
        C | Cpp => format!("if (!{success}) return 1;"),
        Java => format!("if (!{success}) System.exit(1);"),
        Rust => format!("if !{success} {{ std::process::exit(1); }}"),
    }
}

/// Java's stream of these numbers. A long literal array would pass its limit on a method's size.
pub(super) fn java_numbers(numbers: impl Iterator<Item = i64>) -> String {
    let parts = numbers
        .chunks(2_000)
        .into_iter()
        .map(|mut chunk| format!("\"{}\"", chunk.join(" ")))
        .join(", ");
    format!(
        "java.util.Arrays.stream(String.join(\" \", {parts}).split(\" \")).mapToLong(Long::parseLong)"
    )
}

/// A word as the arguments of a function that takes code points.
pub(super) fn word_arguments(language: Language, word: &str) -> String {
    let codes = || word.chars().map(|c| c as u32);
    let is_plain = word.len() < 4_000
        && word.chars().all(|c| (c == ' ' || c.is_ascii_graphic()) && !"\"\\?".contains(c));
    match language {
        C if is_plain => format!("U\"{word}\", {}", word.len()),
        C => format!("(const uint_least32_t[]){{{}}}, {}", codes().join(", "), codes().count()),
        Cpp if is_plain => format!("U\"{word}\""),
        Cpp => format!(
            "{{U\"{}\", {}}}",
            codes().map(|code| format!("\\x{code:x}")).join(""),
            codes().count()
        ),
        Java | Rust if is_plain => format!("\"{word}\""),
        Java => format!(
            "new String({}.mapToInt(c -> (int) c).toArray(), 0, {})",
            java_numbers(codes().map(i64::from)),
            codes().count()
        ),
        Rust => format!("\"{}\"", word.escape_default()),
    }
}

impl Translator<'_> {
    pub(super) fn main(&mut self, data: &Data) -> Vec<String> {
        let (mut lines, mut arguments, mut prints) = (Vec::new(), Vec::new(), Vec::new());
        let index = self.skeleton.names.claim("i");
        for (slot, variable) in
            self.program.variables.iter().enumerate().filter(|(_, v)| v.is_parameter())
        {
            let (name, is_result) = (&self.names[slot], variable.role != Role::In);
            let (declaration, argument) = match data.value(slot) {
                Value::Array(elements) => self.array(slot, &elements),
                _ => {
                    let value = data.at(slot).unwrap_or(0);
                    self.scalar(
                        slot,
                        if variable.ty == Type::Bool {
                            Expr::bool(value != 0)
                        } else {
                            Expr::int(value)
                        },
                    )
                }
            };
            lines.extend(declaration);
            arguments.push(argument);
            if is_result {
                prints.extend(print(
                    self.language,
                    (&variable.name, name),
                    variable.ty,
                    (&index, data.arrays[slot].len()),
                ));
            }
        }
        lines.push(exit_unless(
            self.language,
            &format!("{}({})", self.skeleton.function, arguments.join(", ")),
        ));
        [lines, prints].concat()
    }

    fn scalar(&self, slot: usize, value: Expr) -> (Option<String>, String) {
        let (name, ty, value) =
            (&self.names[slot], scalar_type(self.language, value.ty), self.text(&value));
        if self.program.variables[slot].role == Role::In {
            return (None, value);
        }
        let (declaration, argument) = match self.language {
            C => (format!("{ty} {name} = {value};"), format!("&{name}")),
            Cpp => (format!("{ty} {name} = {value};"), name.clone()),
            Java => (format!("{ty}[] {name} = {{{value}}};"), name.clone()),
            Rust => (format!("let mut {name}: {ty} = {value};"), format!("&mut {name}")),
        };
        (Some(declaration), argument)
    }

    fn array(&self, slot: usize, elements: &[Option<i64>]) -> (Option<String>, String) {
        let (name, length, variable) =
            (&self.names[slot], elements.len(), &self.program.variables[slot]);
        let given = || elements.iter().flatten().copied();
        let list = given().map(|element| self.text(&Expr::int(element))).join(", ");
        let (mutable, borrow) =
            if variable.role == Role::In { ("", "&") } else { ("mut ", "&mut ") };
        let declaration = match (self.language, list.is_empty()) {
            (C, true) => format!("static int64_t {name}[{}];", length.max(1)),
            (C, false) => format!("static int64_t {name}[] = {{{list}}};"),
            (Cpp, true) => format!("std::vector<int64_t> {name}({length});"),
            (Cpp, false) => format!("std::vector<int64_t> {name} = {{{list}}};"),
            (Java, true) => format!("long[] {name} = new long[{length}];"),
            (Java, false) if length > 100 => {
                format!("long[] {name} = {}.toArray();", java_numbers(given()))
            }
            (Java, false) => format!("long[] {name} = {{{list}}};"),
            (Rust, true) => format!("let {mutable}{name} = vec![0_i64; {length}];"),
            (Rust, false) => format!("let {mutable}{name}: Vec<i64> = vec![{list}];"),
        };
        let argument = match self.language {
            C if variable.size.is_none() => format!("{name}, {length}"),
            Rust => format!("{borrow}{name}"),
            _ => name.clone(),
        };
        (Some(declaration), argument)
    }
}

/// Prints `label = value`. A label is an identifier of ours, so it needs no escapes.
fn print(
    language: Language,
    (label, name): (&str, &str),
    ty: Type,
    (index, length): (&str, usize),
) -> Vec<String> {
    let java_label =
        || {
            label
                .encode_utf16()
                .map(|unit| {
                    if unit < 128 {
                        char::from(unit as u8).into()
                    } else {
                        format!("\\u{unit:04x}")
                    }
                })
                .join("")
        };
    match (language, ty) {
        (C | Cpp, Type::Array) => vec![
            format!("printf(\"{label} = [\");"),
            format!(
                "for (int {index} = 0; {index} < {length}; {index}++) printf(\"%s%\" PRId64, {index} ? \", \" : \"\", {name}[{index}]);"
            ),
            "printf(\"]\\n\");".into(),
        ],
        (C | Cpp, Type::Int) => vec![format!("printf(\"{label} = %\" PRId64 \"\\n\", {name});")],
        (C | Cpp, Type::Bool) => {
            vec![format!("printf(\"{label} = %s\\n\", {name} ? \"true\" : \"false\");")]
        }
        (Java, Type::Array) => vec![format!(
            "System.out.println(\"{} = \" + java.util.Arrays.toString({name}));",
            java_label()
        )],
        (Java, _) => vec![format!("System.out.println(\"{} = \" + {name}[0]);", java_label())],
        (Rust, _) => vec![format!("println!(\"{label} = {{{name}:?}}\");")],
    }
}
