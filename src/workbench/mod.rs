//! The workbench: its page, and the engine that answers the page's questions.
//!
//! The page holds text and nothing else. Whether the engine is native or WebAssembly, each question
//! brings that text along, so a crash loses nothing. The questions are private to the page; a front
//! only passes them on.

mod editing;
mod page;
mod running;
mod sheet;
mod tools;
mod view;

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

pub use page::page;

use crate::commands::{Message, Request};
use crate::formats::examples;
use crate::machine::Point;
use crate::{Error, Result};
use editing::Edit;
use sheet::Sheet;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Question {
    /// The examples, and the blank machines.
    Menu,
    /// The text of a file, in whichever encoding it was saved.
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
    View {
        sheet: Sheet,
        /// Where the states stay while the user types.
        #[serde(default)]
        held: BTreeMap<String, Point>,
    },
    Edit {
        sheet: Sheet,
        edits: Vec<Edit>,
    },
    Walk {
        sheet: Sheet,
        input: String,
        max_steps: u64,
    },
    Judge {
        sheet: Sheet,
        inputs: Vec<String>,
        max_steps: u64,
    },
    /// Any command, with the sheets that its operands name.
    Command {
        request: Box<Request>,
        sheets: BTreeMap<String, Sheet>,
    },
}

/// Answers one question of the [`page`], both in JSON. A failure is an answer with the key `error`.
///
/// `file` is the one that the workbench was started on, whose text may import others from its
/// folder. No other file is read, and none is written.
///
/// ```
/// let answer = matrix_code::workbench::answer(r#"{"ask": "view", "sheet": {"text": "re:a*"}}"#, None);
/// assert!(answer.contains("<svg"));
/// ```
pub fn answer(question: &str, file: Option<&Path>) -> String {
    let question =
        serde_json::from_str(question).map_err(|error| Error::Invalid(error.to_string()));
    let answered = question.and_then(|question| reply(question, file));
    answered.unwrap_or_else(|error| json!({"error": Message::from(&error)})).to_string()
}

fn reply(question: Question, file: Option<&Path>) -> Result<Value> {
    match question {
        Question::Menu => {
            let example = |(name, text): (&str, &str)| {
                let about = text.lines().next().unwrap_or_default().trim_start_matches("// ");
                json!({"name": name, "about": about, "text": text, "input": sheet::sample_input(name)})
            };
            let whole = examples().filter(|(_, text)| !text.contains("import \""));
            Ok(json!({"examples": Vec::from_iter(whole.map(example)), "blanks": sheet::BLANKS}))
        }
        Question::Decode { name, bytes } => {
            Ok(json!({"text": crate::host::decode(&name, bytes)?.0}))
        }
        Question::View { sheet, held } => view::of(&sheet, &held, file),
        Question::Edit { sheet, edits } => editing::apply(&sheet, &edits, file),
        Question::Walk { sheet, input, max_steps } => {
            running::walk(sheet.read(file)?.machine, &input, max_steps)
        }
        Question::Judge { sheet, inputs, max_steps } => {
            Ok(running::judge(&sheet.read(file)?.machine, &inputs, max_steps))
        }
        Question::Command { request, sheets } => tools::apply(*request, &sheets, file),
    }
}
