//! Reads an assignment file.

use std::ops::Range;
use std::path::Path;

use itertools::Itertools;
use serde::Deserialize;
use toml::Spanned;

use super::kinds::RequiredKind;
use super::matching::{FileRule, Spelling};
use super::results::{QuestionHeading, rounded};
use super::{Assignment, Question};
use crate::algebra::CharSet;
use crate::error::nearest;
use crate::formats::read_inputs;
use crate::grade::{Grader, Settings};
use crate::host::files::{self, Entry};
use crate::{AnyMachine, Diagnostic, Error, Result};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AssignmentTable {
    title: Option<String>,
    partial_credit: Option<bool>,
    show_repair: Option<bool>,
    #[serde(default)]
    question: Vec<QuestionTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "the keys of a question")]
struct QuestionTable {
    name: Spanned<String>,
    reference: Spanned<String>,
    points: Spanned<f64>,
    kind: Option<Spanned<RequiredKind>>,
    max_states: Option<Spanned<usize>>,
    file: Option<Spanned<String>>,
    inputs: Option<Spanned<TestInputs>>,
    alphabet: Option<String>,
    tapes: Option<bool>,
    max_steps: Option<u64>,
    partial_credit: Option<bool>,
    show_repair: Option<bool>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a list of words in quotes, or the name of a file")]
enum TestInputs {
    Words(Vec<String>),
    File(String),
}

/// An assignment file while it is read.
pub(super) struct AssignmentText<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub settings: &'a Settings,
}

const MOST_POINTS: f64 = 1e6;

impl AssignmentText<'_> {
    pub fn read(&self) -> Result<Assignment> {
        let table: AssignmentTable = toml::from_str(self.text).map_err(|e| self.explain(&e))?;
        if table.question.is_empty() {
            let problem = Diagnostic::new(&files::name(self.path), "there is no [[question]]");
            return Err(problem.advise("`matrix-code example assignment` prints a model").into());
        }
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let mut assignment = Assignment {
            title: table.title.clone().filter(|title| !title.is_empty()).unwrap_or(stem.into()),
            questions: Vec::new(),
            rules: Vec::new(),
            warnings: Vec::new(),
        };
        for (at, question) in table.question.iter().enumerate() {
            self.check(question, &table.question[..at])?;
            assignment.rules.push(match &question.file {
                Some(pattern) => FileRule::Pattern(pattern.get_ref().clone()),
                None => FileRule::Name(Spelling::of(question.name.get_ref())),
            });
            assignment.questions.push(self.question(question, &table, &mut assignment.warnings)?);
        }
        Ok(assignment)
    }

    fn at(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&files::name(self.path), message).at(self.text, span)
    }

    /// The parser's complaint in a teacher's words.
    fn explain(&self, error: &toml::de::Error) -> Diagnostic {
        let (span, said) = (error.span().unwrap_or(0..0), error.message());
        let quoted = said.split('`').skip(1).step_by(2).collect_vec();
        if let (Some(what), [typed, known @ ..]) = (said.strip_prefix("unknown "), &quoted[..]) {
            let what = if what.starts_with("kind") { "kind" } else { "key" };
            let likely = nearest(typed, known.iter().copied()).or_else(|| {
                known.iter().copied().find(|key| typed.len() > 2 && key.contains(typed))
            });
            let guess = likely.map(|word| format!("; did you mean `{word}`?")).unwrap_or_default();
            return self
                .at(span, format!("there is no {what} `{typed}` here{guess}"))
                .advise(format!("the {what}s are {}", known.join(", ")));
        }
        let plain = [
            ("missing field", "this question has no"),
            ("f64", "a number"),
            ("usize", "a whole number"),
            ("u64", "a whole number"),
            ("a boolean", "true or false"),
            ("a string", "text in quotes"),
            ("invalid type: string", "this is the text"),
            ("map, expected a sequence", "write [[question]], with two pairs of brackets"),
        ];
        let message = plain.iter().fold(said.to_owned(), |text, (from, to)| text.replace(from, to));
        let start = self.text.floor_char_boundary(span.start);
        let line = self.text[..start].rfind('\n').map_or(0, |end| end + 1);
        let line = self.text[line..].lines().next().unwrap_or_default();
        let problem = self.at(span, message);
        if line.contains(['“', '”', '‘', '’']) {
            problem.advise("use straight quotes, as in \"q1\"")
        } else if line.contains('\u{a0}') {
            problem.advise("this line has a no-break space; type a plain one")
        } else if line.starts_with("```") {
            problem.advise("remove the lines of backticks")
        } else if line.contains('\\') {
            problem.advise("text with a backslash goes in single quotes, as in 're:\\d+'")
        } else {
            problem
        }
    }

    fn check(&self, question: &QuestionTable, earlier: &[QuestionTable]) -> Result<(), Diagnostic> {
        let spelling = |question: &QuestionTable| Spelling::of(question.name.get_ref()).text;
        let name = spelling(question);
        if name.is_empty() {
            return Err(self.at(question.name.span(), "a name needs a letter or a digit"));
        }
        if super::sheet::COLUMNS.contains(&name.as_str()) {
            return Err(self.at(question.name.span(), "the sheet has its own column of this name"));
        }
        if let Some(twin) = earlier.iter().find(|other| spelling(other) == name) {
            let message = format!("there is already a question `{}`", twin.name.get_ref());
            let advice = "names must differ in more than letter case and punctuation";
            return Err(self.at(question.name.span(), message).advise(advice));
        }
        if !(0.0..=MOST_POINTS).contains(question.points.get_ref()) {
            return Err(self.at(question.points.span(), "points go from 0 to a million"));
        }
        if let Some(pattern) = &question.file {
            if pattern.get_ref().is_empty() || pattern.get_ref().contains(['/', '\\']) {
                let message = "a pattern is the name of a file, without folders, as in \"*dfa*\"";
                return Err(self.at(pattern.span(), message));
            } else if earlier.iter().any(|other| other.file == question.file) {
                return Err(self.at(pattern.span(), "another question has the same pattern"));
            }
        }
        let kind = question.kind.as_ref().map(|kind| *kind.get_ref());
        match (&question.max_states, kind) {
            (Some(limit), _) if *limit.get_ref() == 0 => {
                Err(self.at(limit.span(), "a machine has at least one state"))
            }
            (Some(limit), Some(kind @ (RequiredKind::Expression | RequiredKind::Grammar))) => {
                Err(self.at(limit.span(), format!("{} has no states to count", kind.noun())))
            }
            _ => Ok(()),
        }
    }

    fn question(
        &self,
        table: &QuestionTable,
        all: &AssignmentTable,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Question> {
        let alphabet = table.alphabet.as_deref().map(CharSet::from_list);
        let alphabet =
            alphabet.or_else(|| Some(self.settings.alphabet.as_ref()?.chars().collect()));
        let mut reference = self.reference(&table.reference, warnings)?;
        let in_reference = |error| self.blame(table.reference.span(), error);
        if let Some(symbols) = &alphabet {
            reference = reference.widen(symbols).map_err(in_reference)?;
        } else if reference.is_open() && reference.as_kind().symbols().len() < 2 {
            let doubt = self.at(table.reference.span(), "Σ stands for the symbols of each answer");
            warnings.push(doubt.advise("name its own, as in alphabet = \"01\"").into_warning());
        }
        if let Some(kind) = table.kind.as_ref().filter(|kind| !kind.get_ref().suits(&reference)) {
            let (wanted, given) = (kind.get_ref().noun(), reference.kind());
            let message = format!("{wanted} cannot be compared with the reference, {given}");
            return Err(self.at(kind.span(), message).into());
        }
        let kind = table.kind.as_ref().map(|kind| *kind.get_ref());
        if let (Some(limit), Some(RequiredKind::Dfa)) = (&table.max_states, kind)
            && let Some(Ok(minimal)) =
                reference.as_fsm().map(|it| it.minimize(self.settings.budget))
            && minimal.state_count() > *limit.get_ref()
        {
            let message = format!("a DFA for the reference needs {} states", minimal.state_count());
            warnings.push(self.at(limit.span(), message).into_warning());
        }
        let inputs = table.inputs.as_ref().map(|inputs| match inputs.get_ref() {
            TestInputs::Words(words) => {
                Ok(words.iter().map(|w| reference.input(w).into()).collect())
            }
            TestInputs::File(file) => read_inputs(self.folder().join(file), &reference)
                .map_err(|error| self.blame(inputs.span(), error)),
        });
        let budget = self.settings.budget;
        let settings = Settings {
            deterministic: kind.is_some_and(RequiredKind::is_deterministic),
            inputs: inputs.transpose()?,
            alphabet: alphabet.map(|symbols| symbols.chars().collect()),
            tapes: table.tapes.unwrap_or_default(),
            budget: budget.with_steps(table.max_steps.unwrap_or(budget.steps())),
            ..self.settings.clone()
        };
        Ok(Question {
            heading: QuestionHeading {
                name: table.name.get_ref().clone(),
                points: rounded(table.points.get_ref().abs()),
                show_repair: table.show_repair.or(all.show_repair).unwrap_or(false),
            },
            grader: Grader::new(reference, settings).map_err(in_reference)?,
            kind,
            max_states: table.max_states.as_ref().map(|limit| *limit.get_ref()),
            partial_credit: table.partial_credit.or(all.partial_credit).unwrap_or(true),
        })
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    fn reference(
        &self,
        given: &Spanned<String>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<AnyMachine> {
        let (operand, reader) = (given.get_ref(), self.settings.reader);
        let file = self.folder().join(operand);
        let loaded = if matches!(operand.split_once(':'), Some(("re" | "book" | "bb", _))) {
            reader.operand(operand)
        } else if files::entry(&file) == Entry::File {
            reader.file(file)
        } else {
            let advice = "a reference is a file, whose path starts at the assignment's folder, \
                          or an expression after `re:` or `book:`";
            let problem = self.at(given.span(), format!("there is no file `{operand}`"));
            return Err(problem.advise(advice).into());
        };
        let loaded = loaded.map_err(|error| self.blame(given.span(), error))?;
        warnings.extend(loaded.warnings);
        Ok(loaded.machine)
    }

    /// An error of something that the assignment names at `span`.
    fn blame(&self, span: Range<usize>, error: Error) -> Error {
        let problem = self.at(span, error.to_string());
        match &error {
            Error::Input(inner) if let Some(help) = inner.help() => problem.advise(help).into(),
            _ => problem.into(),
        }
    }
}
