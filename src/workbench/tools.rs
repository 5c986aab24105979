//! The commands that the page offers for a machine, and their replies.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use super::sheet::Sheet;
use crate::commands::{Part, Reply, Request};
use crate::host::files::sealed;
use crate::{AnyMachine, Result};

/// A command as a form. The page fills in its keys, and needs to know nothing else about it.
#[derive(Clone, Serialize)]
pub(super) struct Tool {
    group: &'static str,
    title: &'static str,
    command: &'static str,
    /// The key that takes the open machine.
    subject: &'static str,
    fields: Vec<Field>,
    has_steps: bool,
    /// Whether the result is the text of a machine.
    makes_machine: bool,
}

#[derive(Clone, Serialize)]
struct Field {
    key: &'static str,
    title: &'static str,
    /// `machine`, `input`, `text`, `list`, `number`, `flag` or `choice`.
    sort: &'static str,
    /// The choices, or else an example, with spaces between them.
    values: &'static str,
}

impl Tool {
    fn asking(title: &'static str, command: &'static str) -> Self {
        Self {
            group: "Ask",
            title,
            command,
            subject: "machine",
            fields: Vec::new(),
            has_steps: true,
            makes_machine: false,
        }
    }

    fn making(title: &'static str, command: &'static str) -> Self {
        Self { group: "Construct", makes_machine: true, ..Self::asking(title, command) }
    }

    fn with(
        mut self,
        key: &'static str,
        title: &'static str,
        sort: &'static str,
        values: &'static str,
    ) -> Self {
        self.fields.push(Field { key, title, sort, values });
        self
    }

    fn with_another(self) -> Self {
        Self { subject: "left", ..self }.with(
            "right",
            "Expression or open machine",
            "machine",
            "(a+b)*abb",
        )
    }

    fn without_steps(self) -> Self {
        Self { has_steps: false, ..self }
    }
}

pub(super) fn for_machine(machine: &AnyMachine, is_expression: bool) -> Vec<Tool> {
    let mut tools = Vec::new();
    let is_grammar = machine.as_grammar().is_some();
    if machine.as_fsm().is_some() {
        tools.extend(on_languages(is_grammar));
        tools.extend(on_automata());
    }
    if machine.is_context_free() {
        tools.extend(on_languages(is_grammar));
        tools.push(Tool::asking("Is it ambiguous?", "ambiguous").without_steps());
        let parse = Tool::asking("Parse a word", "parse").with("word", "Word", "input", "");
        tools.push(parse.with("method", "Method", "choice", "earley cyk ll1 slr lalr lr1"));
    }
    if let Some(transducer) = machine.as_transducer() {
        tools.extend(on_outputs(transducer.is_moore()));
    }
    if is_expression {
        let methods = "thompson glushkov antimirov brzozowski";
        let automaton = Tool::making("Automaton, by a textbook's method", "automaton");
        tools.push(Tool {
            subject: "expression",
            ..automaton.with("method", "Method", "choice", methods)
        });
    }
    if machine.as_fsm().is_some() || machine.as_turing().is_some() || machine.as_program().is_some()
    {
        let translate = Tool::asking("Translate to a program", "translate").without_steps();
        tools.push(translate.with("to", "Language", "choice", "c cpp java rust"));
    }
    if machine.is_context_free() {
        let forms = "chomsky greibach trim no-epsilon no-unit no-left-recursion left-factored";
        tools.push(Tool::making("Normal form", "normalize").with("form", "Form", "choice", forms));
        tools.push(Tool::making("Difference with…", "difference").with_another());
    }
    if machine.as_weighted().is_some() {
        let equal = Tool { subject: "left", ..Tool::asking("Is it equal to…", "equal") };
        tools.push(equal.with("right", "Open machine", "machine", "").without_steps());
        let total = Tool::asking("Total weight", "show").without_steps();
        tools.push(total.with("summary", "", "flag", "on"));
    }
    if !is_grammar {
        let show = |title| Tool::asking(title, "show").without_steps();
        tools.push(show("Power of the matrix").with("power", "Exponent", "number", "2"));
        tools.push(show("Closure of the matrix").with("star", "", "flag", "on"));
    }
    tools
}

fn on_languages(is_grammar: bool) -> Vec<Tool> {
    vec![
        Tool::asking("Is it equal to…", "equal").with_another(),
        Tool::asking("Is it included in…", "included").with_another(),
        Tool::asking("List its words", "words")
            .without_steps()
            .with("limit", "How many", "number", "20"),
        Tool::asking("Count its words", "words").without_steps().with(
            "count",
            "Of length",
            "number",
            "10",
        ),
        Tool::asking("Pump a word", "pump").with("word", "Word", "input", ""),
        Tool::making("Grammar or pushdown automaton", "convert").without_steps().with(
            "to",
            "Convert to",
            "choice",
            if is_grammar { "pda grammar" } else { "grammar pda" },
        ),
        Tool::making("Union with…", "union").with_another(),
        Tool::making("Intersection with…", "intersect").with_another(),
        Tool::making("Concatenation with…", "concat").with_another(),
        Tool::making("Star", "star"),
        Tool::making("Reverse", "reverse"),
        Tool::making("Homomorphism", "map").with("images", "Images", "list", "a=01 b=ε").with(
            "inverse",
            "Inverse image",
            "flag",
            "",
        ),
    ]
}

fn on_outputs(is_moore: bool) -> [Tool; 4] {
    let with_another =
        |tool| Tool { subject: "left", ..tool }.with("right", "Open machine", "machine", "");
    let (title, kind) =
        if is_moore { ("Mealy machine", "mealy") } else { ("Moore machine", "moore") };
    [
        with_another(Tool::asking("Is it equal to…", "equal")),
        Tool::making("Minimize", "minimize"),
        Tool::making(title, "convert").with("to", "Kind", "choice", kind),
        with_another(Tool::making("Composition with…", "compose")),
    ]
}

fn on_automata() -> Vec<Tool> {
    let complete = |tool: Tool| tool.with("complete", "Keep the dead state", "flag", "");
    let regex = Tool::asking("Regular expression", "regex")
        .with("method", "Method", "choice", "elimination arden kleene blocks")
        .with("syntax", "Syntax", "choice", "book re")
        .with("order", "Order of states (optional)", "text", "q2,q0");
    let law = Tool::asking("Decide a law", "law")
        .with("law", "Law", "text", "(E+F)* = (E*F)*E*")
        .with("tests", "Tests (optional)", "text", "p,q");
    vec![
        complete(Tool::making("Determinize", "determinize")),
        complete(Tool::making("Minimize", "minimize")),
        Tool::making("Complement", "complement").with(
            "alphabet",
            "More symbols (optional)",
            "text",
            "abc",
        ),
        Tool::making("Difference with…", "difference").with_another(),
        Tool::making("Quotient by…", "quotient").with_another().with(
            "from_left",
            "From the left",
            "flag",
            "",
        ),
        Tool::making("Shuffle with…", "shuffle").with_another(),
        Tool::making("Normal form", "normalize").with(
            "form",
            "Form",
            "choice",
            "no-epsilon trim complete",
        ),
        regex,
        Tool::asking("Myhill–Nerode classes", "classes")
            .with("syntax", "Syntax", "choice", "book re"),
        Tool::asking("Syntactic monoid", "monoid"),
        law,
    ]
}

/// The reply, with the text of each part beside its keys.
pub(super) fn apply(
    mut request: Request,
    sheets: &BTreeMap<String, Sheet>,
    file: Option<&Path>,
) -> Result<Value> {
    for (operand, sheet) in sheets {
        request.options.texts.insert(operand.clone(), sheet.text.clone());
        // Only this one may import files, so it is read before the door is shut.
        if sheet.is_file {
            request = request.with_machine(operand, sheet.read(file)?.machine);
        }
    }
    let reply = sealed(|| Reply::to(&request));
    let part = |part: &Part| match part {
        Part::Finding(finding) | Part::Aside(finding) => {
            json!({"sort": "finding", "text": part.text(false), "keys": finding})
        }
        Part::Document(document) => json!({"sort": "document", "text": document.text}),
        _ => json!({"sort": "message", "text": part.text(false)}),
    };
    Ok(json!({"status": reply.status, "parts": Vec::from_iter(reply.parts.iter().map(part))}))
}
