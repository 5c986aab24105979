//! The page that goes back to a student. It has no script, and needs no other file.

use itertools::Itertools;

use super::{Answer, Gradebook, QuestionHeading, Student};
use crate::error::clipped;
use crate::grade::{Grade, Verdict, shown};
use crate::machine::{Snapshot, Trial};
use crate::text::{count, visible, xml};
use crate::{AnyMachine, Budget, StateId};

/// The configurations of a run that are listed, before its last.
const ROWS: usize = 40;
const RULES: usize = 100;
const STEPS: u64 = 100_000;

/// A user's text as HTML, on one line.
pub(super) fn text(raw: &str) -> String {
    xml(&visible(&clipped(raw, 2_000)))
}

/// One of our own phrases as a sentence of HTML.
pub(super) fn sentence(phrase: &str) -> String {
    let mut chars = phrase.chars();
    let first = chars.next().map(|first| first.to_ascii_uppercase());
    let stop = if phrase.ends_with('.') { "" } else { "." };
    text(&first.into_iter().chain(chars).collect::<String>()) + stop
}

pub(super) fn document(title: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n{body}</body>\n</html>\n",
        text(title),
        include_str!("pages.css")
    )
}

/// The headings, the cells and the items below are HTML already.
pub(super) fn table(headings: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let headings = headings.iter().map(|it| format!("<th scope=\"col\">{it}</th>")).join("");
    let row = |cells: Vec<String>| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"));
    let rows = rows.into_iter().map(row).join("");
    format!("<div class=\"wide\"><table>\n<tr>{headings}</tr>\n{rows}</table></div>\n")
}

pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let items = items.into_iter().map(|item| format!("<li>{item}</li>\n")).join("");
    if items.is_empty() { items } else { format!("<ul>\n{items}</ul>\n") }
}

pub(super) fn painted(verdict: &str, html: &str) -> String {
    format!("<span class=\"{verdict}\">{html}</span>")
}

impl Gradebook {
    /// The feedback for one student, as HTML: their marks, their own machines and the runs that go
    /// wrong. It shows no reference, no other student, and no repair that the question withholds.
    pub fn student_page(&self, student: &Student) -> String {
        let answers = || self.questions.iter().zip(&student.answers).enumerate();
        let mut body = format!(
            "<h1>{}</h1>\n<p>{}: <strong>{} of {}</strong></p>\n",
            text(&self.title),
            text(&student.name),
            student.total(),
            count(self.out_of(), "point")
        );
        let rows = answers().map(|(number, (question, answer))| {
            vec![
                format!("<a href=\"#question-{number}\">{}</a>", text(&question.name)),
                painted(answer.verdict(), answer.verdict()),
                format!("{} of {}", answer.points, question.points),
            ]
        });
        body += &table(&["Question", "Verdict", "Points"].map(String::from), rows);
        body += &list(student.notes.iter().map(|note| text(note)));
        body.extend(
            answers().map(|(number, (question, answer))| section(number, question, answer)),
        );
        document(&format!("{}: {}", self.title, student.name), &body)
    }
}

fn section(number: usize, question: &QuestionHeading, answer: &Answer) -> String {
    let mut html = format!(
        "<h2 id=\"question-{number}\">{}: {}, {} of {}</h2>\n",
        text(&question.name),
        painted(answer.verdict(), answer.verdict()),
        answer.points,
        count(question.points, "point")
    );
    if let Some(file) = &answer.file {
        html += &format!("<p class=\"aside\">Your file: {}</p>\n", text(file));
    }
    let Some(grade) = &answer.grade else {
        return html + &format!("<p>{}</p>\n", sentence(&answer.reason));
    };
    html.extend(grade.expression.as_ref().map(|it| preformatted(it.to_string().lines())));
    html += &match grade.verdict {
        Verdict::Unreadable => preformatted(grade.message.lines()),
        _ => format!("<p>{}</p>\n", sentence(&grade.message)),
    };
    let repair = grade.repair_text().filter(|_| question.show_repair);
    let repair = repair.map(|repair| format!("to mend it: {repair}"));
    let is_explained = grade.verdict == Verdict::Correct && answer.points == question.points;
    let reason = (!is_explained).then(|| format!("the mark: {}", answer.reason));
    let warnings = grade.warnings.iter().take(5).map(|warning| format!("warning: {warning}"));
    let remarks = grade.hints().into_iter().chain(repair).chain(reason).chain(warnings);
    html += &list(remarks.map(|remark| sentence(&remark)));
    if let Some(machine) = &answer.machine {
        // Each picture numbers its parts from 0, and an id must be unique in a page.
        html += &picture(machine, grade).replace(" id=\"", &format!(" id=\"q{number}-"));
        html.extend(grade.witness.as_ref().and_then(|word| run(machine, word)));
    }
    html
}

fn preformatted(lines: impl Iterator<Item = impl AsRef<str>>) -> String {
    format!("<pre>{}</pre>\n", lines.map(|line| text(line.as_ref())).join("\n"))
}

fn budget() -> Budget {
    Budget::default().with_steps(STEPS).with_states(STEPS as usize)
}

fn figure(svg: &str, caption: &str) -> String {
    format!("<figure>\n{svg}<figcaption>{}</figcaption>\n</figure>\n", sentence(caption))
}

fn picture(machine: &AnyMachine, grade: &Grade) -> String {
    let word = grade.witness.as_deref();
    if let Some(grammar) = machine.as_grammar() {
        let rules = grammar.rules().iter().take(RULES).map(|rule| grammar.rule_text(rule));
        let more = (grammar.rules().len() > RULES).then(|| "…".into());
        let tree = word.and_then(|word| {
            let svg = machine.tree(&[word], budget()).ok()??.to_svg().ok()?;
            Some(figure(&svg, &format!("how your grammar derives {}", shown(word))))
        });
        return preformatted(rules.chain(more)) + &tree.unwrap_or_default();
    }
    let whose =
        if grade.is_expression { "an automaton for your expression" } else { "your machine" };
    let walk = word.and_then(|word| Some((word, machine.walk(&[word], budget()).ok()?)));
    let drawn = machine.diagram().and_then(|diagram| match &walk {
        Some((word, walk)) => {
            let caption = format!("{whose}, with its run on {} in colour", shown(word));
            Ok(figure(&diagram.highlight(walk).to_svg()?, &caption))
        }
        None => Ok(figure(&diagram.to_svg()?, whose)),
    });
    drawn.unwrap_or_else(|_| "<p class=\"aside\">Your machine is too large to draw.</p>\n".into())
}

/// The run on `word`, step by step, and how it ends.
fn run(machine: &AnyMachine, word: &str) -> Option<String> {
    let kind = machine.as_kind();
    let Trial { run, cause, is_derivation, .. } =
        kind.trial(word, budget().with_trace(ROWS)).ok()?;
    let skipped = usize::from(is_derivation);
    let row = |state: StateId, data: &dyn Snapshot| {
        let cells = data.row().into_iter().map(|(_, cell)| cell);
        let cells = [kind.state_name(state)].into_iter().chain(cells);
        cells.skip(skipped).map(|cell| text(&cell)).collect_vec()
    };
    let mut rows = run.trace.iter().map(|at| row(at.state, &*at.data)).collect_vec();
    if run.steps >= ROWS as u64 {
        rows.extend([vec!["⋮".into()], row(run.state, &*run.data)]);
    }
    let headings = run.data.row().into_iter().map(|(heading, _)| text(&heading));
    let headings = ["state".into()].into_iter().chain(headings).skip(skipped).collect_vec();
    let has_steps = !rows.is_empty() && (run.is_success() || !is_derivation);
    let steps = if has_steps { table(&headings, rows) } else { String::new() };
    let verdict = run.outcome.verdict(true);
    let end =
        cause.map_or(verdict.into(), |cause| format!("{verdict}: {}", cause.replace('\n', "; ")));
    let end = (!machine.gives_values() || !run.is_success()).then_some(end);
    let results = run.data.results(run.outcome).into_iter();
    Some(format!(
        "<h3>The run on {}</h3>\n<div class=\"run\">{steps}</div>\n<p>{}</p>\n",
        text(&shown(word)),
        end.into_iter().chain(results).map(|line| sentence(line.trim())).join(" ")
    ))
}
