//! The text that every translation shares: the loop, the switch, and the file around them.

use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::names::Identifiers;
use crate::text::wrap;

pub(super) struct Skeleton {
    pub language: Language,
    pub names: Identifiers,
    pub function: String,
    pub about: String,
    pub parameters: Vec<String>,
    /// Before the function, at the top of its body, of each turn, and before it returns.
    pub support: String,
    pub prologue: Vec<String>,
    pub each_turn: Vec<String>,
    pub epilogue: Vec<String>,
    /// The start comes first.
    pub cases: Vec<Case>,
    /// The body of `main`, if there is one.
    pub main: Vec<String>,
    /// Rust's lints that this code cannot help.
    pub allowed: Vec<&'static str>,
}

pub(super) struct Case {
    pub name: String,
    pub comment: String,
    /// Tried in order. If none applies, the function returns false.
    pub branches: Vec<CaseBranch>,
}

pub(super) struct CaseBranch {
    pub test: Option<String>,
    pub comment: Option<String>,
    pub statements: Vec<String>,
    /// The number of the next case, or `None` to return true.
    pub next: Option<usize>,
}

impl CaseBranch {
    pub fn new(test: Option<String>, next: Option<usize>) -> Self {
        Self { test, comment: None, statements: Vec::new(), next }
    }
}

fn indented(lines: impl IntoIterator<Item = String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| if line.is_empty() { line } else { format!("    {line}") })
}

fn block(opening: String, body: impl IntoIterator<Item = String>) -> Vec<String> {
    [format!("{opening} {{")].into_iter().chain(indented(body)).chain(["}".into()]).collect()
}

/// The user's text as comments. A backslash could join lines in C or begin an escape in Java, and
/// `??/` is a backslash too.
fn comment(text: &str) -> Vec<String> {
    let safe = text.chars().map(|c| match c {
        ' '..='~' if c != '\\' => c.to_string(),
        _ => format!("U+{:04X}", c as u32),
    });
    wrap(&safe.collect::<String>().replace("??", "? ?").replace("??", "? ?"), 80)
        .iter()
        .map(|line| format!("// {line}"))
        .collect()
}

impl Skeleton {
    pub fn new(language: Language, name: &str, about: &str) -> Self {
        let mut names = Identifiers::new(language);
        let (parameters, support, prologue, each_turn, epilogue, cases, main, allowed) =
            Default::default();
        let function = names.function(name);
        Self {
            language,
            names,
            function,
            about: about.into(),
            parameters,
            support,
            prologue,
            each_turn,
            epilogue,
            cases,
            main,
            allowed,
        }
    }

    pub fn write(mut self) -> String {
        let language = self.language;
        let state = self.names.claim("state");
        // Only in C do the states share their names with the variables.
        let mut own_names = Identifiers::new(language);
        let names = if language == C { &mut self.names } else { &mut own_names };
        let labels = self.cases.iter().map(|case| names.claim(&case.name)).collect_vec();
        let qualifier = match language {
            C => "",
            Cpp | Rust => "State::",
            Java => "State.",
        };
        let value = |case: usize| format!("{qualifier}{}", labels[case]);
        let moves =
            self.cases.iter().flat_map(|case| &case.branches).any(|branch| branch.next.is_some());
        let list = wrap(&labels.join(", "), 80).join("\n        ");
        let mut body = match language {
            C => vec![format!("enum {{ {list} }} {state} = {};", value(0))],
            Cpp => vec![
                format!("enum class State {{ {list} }};"),
                format!("State {state} = {};", value(0)),
            ],
            Java => {
                vec![format!("enum State {{ {list} }}"), format!("State {state} = {};", value(0))]
            }
            Rust => vec![
                format!("enum State {{ {list} }}"),
                format!("let {}{state} = {};", if moves { "mut " } else { "" }, value(0)),
            ],
        };
        body.append(&mut self.prologue);
        let cases = self.cases.iter().enumerate().flat_map(|(number, case)| {
            let (mut lines, falls_through) =
                self.column(case, &|next| format!("{state} = {};", value(next)));
            lines.splice(..0, comment(&case.comment));
            if let C | Cpp = language {
                if falls_through {
                    lines.push("break;".into());
                }
                return [format!("case {}:", value(number))]
                    .into_iter()
                    .chain(indented(lines))
                    .collect();
            }
            block(
                if language == Java {
                    format!("case {} ->", labels[number])
                } else {
                    format!("{} =>", value(number))
                },
                lines,
            )
        });
        let switch = block(
            if language == Rust { format!("match {state}") } else { format!("switch ({state})") },
            cases.collect_vec(),
        );
        let forever = match language {
            C | Cpp => "for (;;)",
            Java => "while (true)",
            Rust => "loop",
        };
        body.extend(block(forever.into(), self.each_turn.iter().cloned().chain(switch)));
        if labels.iter().any(|label| {
            label.contains('_') || label.starts_with(|c: char| !c.is_ascii_uppercase())
        }) {
            self.allowed.push("non_camel_case_types");
        }
        // rustc warns of a comparison with either end of the range.
        if body.iter().any(|line| line.contains("922337203685477580")) {
            self.allowed.push("unused_comparisons");
        }
        self.file(body)
    }

    /// The lines of one case, and whether control can reach their end.
    fn column(&self, case: &Case, go_to: &dyn Fn(usize) -> String) -> (Vec<String>, bool) {
        let leave = |success: bool| {
            self.epilogue.iter().cloned().chain([format!("return {success};")]).collect_vec()
        };
        let mut lines = Vec::new();
        let failure = case
            .branches
            .last()
            .is_none_or(|last| last.test.is_some())
            .then(|| (None, leave(false)));
        let bodies = case.branches.iter().map(|branch| {
            let next = branch.next.map_or_else(|| leave(true), |next| vec![go_to(next)]);
            (
                branch.test.as_ref(),
                [
                    branch.comment.as_deref().map(comment).unwrap_or_default(),
                    branch.statements.clone(),
                    next,
                ]
                .concat(),
            )
        });
        for (test, body) in bodies.chain(failure) {
            let test = test.map(|test| {
                if self.language == Rust { format!("if {test}") } else { format!("if ({test})") }
            });
            match (lines.pop(), test) {
                (None, None) => lines = body,
                (None, Some(test)) => lines = block(test, body),
                (Some(_), None) => lines.extend(block("} else".into(), body)),
                (Some(_), Some(test)) => lines.extend(block(format!("}} else {test}"), body)),
            }
        }
        (lines, case.branches.iter().any(|branch| branch.next.is_some()))
    }

    fn file(mut self, body: Vec<String>) -> String {
        let (language, function, parameters) =
            (self.language, &self.function, self.parameters.join(", "));
        let has_main = !self.main.is_empty();
        let mut items = self
            .support
            .lines()
            .map(String::from)
            .chain((!self.support.is_empty()).then(String::new))
            .collect_vec();
        items.extend(comment(&self.about));
        if function.contains(|c: char| c.is_ascii_uppercase())
            && !self.allowed.contains(&"non_snake_case")
        {
            self.allowed.push("non_snake_case");
        }
        if language == Rust && !self.allowed.is_empty() {
            items.push(format!("#[allow({})]", self.allowed.join(", ")));
        }
        let signature = match language {
            C if parameters.is_empty() => format!("bool {function}(void)"),
            C | Cpp => format!("bool {function}({parameters})"),
            Java => format!("static boolean {function}({parameters})"),
            Rust => format!("pub fn {function}({parameters}) -> bool"),
        };
        items.extend(block(signature, body));
        if has_main {
            items.push(String::new());
            if language == Rust && self.allowed.contains(&"non_snake_case") {
                items.push("#[allow(non_snake_case)]".into());
            }
            let signature = match language {
                C => "int main(void)",
                Cpp => "int main()",
                Java => "public static void main(String[] args)",
                Rust => "fn main()",
            };
            items.extend(block(signature.into(), self.main));
        }
        let uses = |word: &str| items.iter().any(|line| line.contains(word));
        let headers: &[(&str, &str)] = match language {
            C => &[
                ("PRId64", "inttypes.h"),
                ("", "stdbool.h"),
                ("size_t", "stddef.h"),
                ("", "stdint.h"),
                ("printf(", "stdio.h"),
                ("calloc(", "stdlib.h"),
                ("memcpy(", "string.h"),
            ],
            Cpp => &[
                ("PRId64", "cinttypes"),
                ("", "cstdint"),
                ("printf(", "cstdio"),
                ("std::deque", "deque"),
                ("string_view", "string_view"),
                ("std::vector", "vector"),
            ],
            Java | Rust => &[],
        };
        let mut lines = headers
            .iter()
            .filter(|(word, _)| uses(word))
            .map(|(_, header)| format!("#include <{header}>"))
            .collect_vec();
        if !lines.is_empty() {
            lines.push(String::new());
        }
        if language == Java {
            let class = self.names.claim(&(function[..1].to_ascii_uppercase() + &function[1..]));
            items = block(format!("class {class}"), items);
        }
        lines.into_iter().chain(items).map(|line| line + "\n").collect()
    }
}
