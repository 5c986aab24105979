//! The workbench's engine and its server. The page itself is tested in `web/tests`.

mod edits;
mod model;
mod outputs;
mod sealing;
mod server;

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

fn ask_about(file: Option<&Path>, question: Value) -> Value {
    serde_json::from_str(&matrix_code::workbench::answer(&question.to_string(), file)).unwrap()
}

fn ask(question: Value) -> Value {
    ask_about(None, question)
}

/// The text after an edit or a list of them, or else why it was refused.
fn try_edit(text: &str, edits: Value) -> Result<String, String> {
    let edits = if edits.is_array() { edits } else { json!([edits]) };
    let answer = ask(json!({"ask": "edit", "sheet": {"name": "m", "text": text}, "edits": edits}));
    answer["text"].as_str().map(String::from).ok_or_else(|| answer["error"].to_string())
}

/// The blank machine of the menu that begins with `keyword`.
fn blank(keyword: &str) -> String {
    let menu = ask(json!({"ask": "menu"}));
    let texts = menu["blanks"].as_array().unwrap().iter().map(|blank| blank["text"].as_str());
    texts.flatten().filter(|text| text.starts_with(keyword)).collect_vec()[0].into()
}

#[test]
fn a_grammar_and_a_pushdown_automaton_are_offered_each_other() {
    for (from, to) in [("grammar", "pda"), ("pda", "grammar")] {
        let sheet = json!({"name": "m", "text": blank(from)});
        let view = ask(json!({"ask": "view", "sheet": sheet}));
        let tools = view["tools"].as_array().unwrap();
        let tool = tools.iter().find(|tool| tool["command"] == "convert").unwrap();
        assert!(tool["fields"][0]["values"].as_str().unwrap().contains(to));
        let request = json!({"command": "convert", "machine": "m", "to": to});
        let reply = ask(json!({"ask": "command", "request": request, "sheets": {"m": sheet}}));
        let made = reply["parts"].as_array().unwrap().last().unwrap();
        assert!(made["text"].as_str().unwrap().starts_with(to), "{reply}");
    }
}
