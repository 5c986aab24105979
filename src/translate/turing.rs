//! Translates a deterministic Turing machine, with a small tape type in front of it.

use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::fsm::{membership, symbol};
use super::harness::{exit_unless, word_arguments};
use super::skeleton::{Case, CaseBranch, Skeleton};
use crate::formats::Written;
use crate::turing::{Read, Rule, Write};
use crate::{Error, Result, Turing};

/// The source of the tape type, in which `BLANK` stands for the blank symbol.
fn tape_source(language: Language) -> &'static str {
    match language {
        C => include_str!("tape/c.txt"),
        Cpp => include_str!("tape/cpp.txt"),
        Java => include_str!("tape/java.txt"),
        Rust => include_str!("tape/rust.txt"),
    }
}

impl Turing {
    /// A function that runs the machine on its tapes, and says whether it reached a final state.
    /// With `inputs`, there is also a `main` that runs it on each and prints the tapes.
    ///
    /// # Errors
    ///
    /// If the machine is not deterministic, because the function could not search.
    pub fn translate(&self, language: Language, inputs: &[impl AsRef<str>]) -> Result<Written> {
        let machine = self.machine();
        if let Some((state, [a, b])) = self.choice() {
            let state = machine.state_name(state);
            return Err(Error::Invalid(format!(
                "in state {state} the rules `{a}` and `{b}` overlap, and only a deterministic machine can be translated; use `run`"
            )));
        }
        let mut skeleton = Skeleton::new(
            language,
            machine.name(),
            "Returns whether the machine reaches a final state.",
        );
        for helper in ["tape_new", "tape_read", "tape_write", "tape_print"] {
            skeleton.names.claim(helper);
        }
        let mut numbered = |stem: &str| match self.tape_count() {
            1 => vec![skeleton.names.claim(stem)],
            count => {
                (1..=count).map(|tape| skeleton.names.claim(&format!("{stem}{tape}"))).collect()
            }
        };
        let (tapes, scanned) = (numbered("tape"), numbered("c"));
        skeleton.support = tape_source(language).replace("BLANK", &symbol(language, self.blank()));
        let mut states = indexmap::IndexSet::from([self.start()]);
        while let Some(&state) = states.get_index(skeleton.cases.len()) {
            let mut branches =
                Vec::from_iter(machine.is_final(state).then(|| CaseBranch::new(None, None)));
            for (to, rule) in
                self.rules(state).iter().sorted_by_key(|(_, rule)| rule.others().count_ones())
            {
                if branches.last().is_none_or(|last| last.test.is_some()) {
                    let next = Some(states.insert_full(*to).0);
                    branches.push(CaseBranch {
                        statements: writes(language, rule, &tapes, &scanned),
                        ..CaseBranch::new(test(language, rule, &scanned), next)
                    });
                }
            }
            skeleton.cases.push(Case {
                name: machine.state_name(state).into(),
                comment: String::new(),
                branches,
            });
        }
        for (tape, c) in tapes.iter().zip(&scanned) {
            let (parameter, read) = match language {
                C => (format!("Tape *{tape}"), format!("const long {c} = tape_read({tape});")),
                Cpp => (format!("Tape &{tape}"), format!("const long {c} = {tape}.read();")),
                Java => (format!("Tape {tape}"), format!("final int {c} = {tape}.read();")),
                Rust => (format!("{tape}: &mut Tape"), format!("let {c} = {tape}.read();")),
            };
            skeleton.parameters.push(parameter);
            skeleton.each_turn.push(read);
            let mut lines = skeleton
                .cases
                .iter()
                .flat_map(|case| &case.branches)
                .flat_map(|branch| branch.test.iter().chain(&branch.statements));
            if language != Java
                && !lines
                    .any(|line| line.contains(&format!("{c} ")) || line.contains(&format!("{c},")))
            {
                skeleton.each_turn.push(if language == Rust {
                    format!("let _ = {c};")
                } else {
                    format!("(void){c};")
                });
            }
        }
        let success = skeleton.names.claim("success");
        skeleton.main = inputs
            .iter()
            .flat_map(|input| self.run_on(input.as_ref(), &skeleton, &tapes, &success))
            .collect();
        Ok(skeleton.write().into())
    }

    fn run_on(
        &self,
        input: &str,
        skeleton: &Skeleton,
        names: &[String],
        success: &str,
    ) -> Vec<String> {
        let language = skeleton.language;
        let mut lines = Vec::new();
        for (name, tape) in names.iter().zip(self.tapes(input)) {
            let extent = tape.extent();
            let (text, head) =
                (word_arguments(language, &tape.to_string()), tape.head() - extent.start);
            lines.push(match language {
                C => format!("Tape {name} = tape_new({text}, {head});"),
                Cpp => format!("Tape {name}({text}, {head});"),
                Java => format!("Tape {name} = new Tape({text}, {head});"),
                Rust => format!("let mut {name} = Tape::new({text}, {head});"),
            });
        }
        let reference = match language {
            C => "&",
            Cpp | Java => "",
            Rust => "&mut ",
        };
        let arguments = names.iter().map(|name| format!("{reference}{name}")).join(", ");
        let declarator = match language {
            C | Cpp => "bool",
            Java => "boolean",
            Rust => "let",
        };
        lines.push(format!("{declarator} {success} = {}({arguments});", skeleton.function));
        lines.extend(names.iter().map(|name| {
            if language == C {
                format!("tape_print(&{name}); free({name}.squares);")
            } else {
                format!("{name}.print();")
            }
        }));
        lines.push(exit_unless(language, success));
        ["{".into()]
            .into_iter()
            .chain(lines.iter().map(|line| format!("    {line}")))
            .chain(["}".into()])
            .collect()
    }
}

fn test(language: Language, rule: &Rule, scanned: &[String]) -> Option<String> {
    let tests = rule.actions().iter().zip(scanned).filter_map(|(action, c)| match &action.read {
        Read::Symbol(symbol) => Some(membership(language, c, &(*symbol).into())),
        Read::Except(symbols) if !symbols.is_empty() => {
            Some(format!("!({})", membership(language, c, symbols)))
        }
        _ => None,
    });
    tests.reduce(|a, b| format!("{a} && {b}"))
}

fn writes(language: Language, rule: &Rule, tapes: &[String], scanned: &[String]) -> Vec<String> {
    let write = |(action, tape, c): (&crate::turing::Action, &String, &String)| {
        let written = if let Write::Symbol(written) = action.write {
            symbol(language, written)
        } else {
            c.clone()
        };
        let motion = action.motion.offset();
        if language == C {
            format!("tape_write({tape}, {written}, {motion});")
        } else {
            format!("{tape}.write({written}, {motion});")
        }
    };
    itertools::izip!(rule.actions(), tapes, scanned).map(write).collect()
}
