//! What was written against the release keeps working: its programs, its files and its JSON.
//! `tests/released/README.md` says how the data was made.

#[path = "../released/examples.rs"]
mod examples;
#[path = "../released/user.rs"]
mod user;

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, in_project};

/// Stands in a recorded reply for any text.
const PROSE: &str = "…";

/// The first place where `today` fails to give what was `released`.
fn difference(key: &str, released: &Value, today: &Value) -> Option<String> {
    let is_kept = match (released, today) {
        (Value::Number(_), Value::Number(_)) if key == "seconds" => true,
        (Value::Array(_), Value::Array(all)) if key == "warnings" => {
            all.iter().all(Value::is_string)
        }
        (Value::String(text), Value::String(_)) if text == PROSE => true,
        (Value::Object(old), Value::Object(new)) => {
            if !new.keys().filter(|key| old.contains_key(*key)).eq(old.keys()) {
                return Some(format!(
                    "keys are missing or out of order: {released} is now {today}"
                ));
            }
            return old.iter().find_map(|(key, value)| difference(key, value, &new[key]));
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            return old.iter().zip(new).find_map(|(old, new)| difference(key, old, new));
        }
        _ => released == today,
    };
    if is_kept { None } else { Some(format!("{key}: {released} is now {today}")) }
}

fn copy_into(folder: &Folder, prefix: &str, source: &Path) {
    for entry in source.read_dir().unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            copy_into(folder, &format!("{name}/"), &entry.path());
        } else {
            folder.write(&name, std::fs::read(entry.path()).unwrap());
        }
    }
}

fn objects<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Value> {
    lines.map(|line| serde_json::from_str(line).unwrap_or_else(|_| line.into())).collect()
}

/// Makes each call of a transcript again, and fails with all those whose reply has changed.
fn replay(transcript: &str) {
    let folder = Folder::new();
    for source in ["examples/machines", "files", "written"] {
        copy_into(&folder, "", &in_project("tests/released").join(source));
    }
    let entries: Vec<&str> = transcript.split("\n$ ").skip(1).collect();
    assert!(!entries.is_empty());
    let mut breaks = Vec::new();
    for entry in entries {
        let call = entry.lines().next().unwrap();
        let status = entry.lines().find_map(|line| line.strip_prefix("exit ")).expect(call);
        let mut released = objects(entry.lines().filter(|line| line.starts_with('{')));
        let reply = folder.run(&format!("--json {call}"));
        let mut today = objects(reply.out.lines());
        if call == "example" {
            // More machines may be bundled, anywhere in the list.
            today.retain(|new| released.iter().any(|old| old["name"] == new["name"]));
            released.sort_by_key(|example| example["name"].to_string());
            today.sort_by_key(|example| example["name"].to_string());
        }
        let released = json!({"exit": status, "lines": released});
        let today = json!({"exit": reply.status.to_string(), "lines": today});
        if let Some(difference) = difference("", &released, &today) {
            breaks.push(format!("$ {call}\n{difference}\n{}", reply.err));
        }
    }
    assert!(breaks.is_empty(), "{}", breaks.join("\n"));
}

#[test]
fn stored_files_keep_their_meaning() {
    replay(include_str!("../released/meanings.txt"));
}

#[test]
fn json_replies_keep_their_keys_and_values() {
    replay(include_str!("../released/replies.txt"));
}

#[test]
#[ignore = "needs z3"]
fn proofs_keep_their_keys_and_values() {
    replay(include_str!("../released/proofs.txt"));
}

#[test]
fn a_reply_may_gain_keys_and_reword_prose_but_no_more() {
    let released = json!({"a": [{"b": 1, "c": null}], "message": PROSE});
    let is_kept = |today| difference("", &released, &today).is_none();
    assert!(is_kept(json!({"new": 0, "a": [{"b": 1, "new": 0, "c": null}], "message": "any"})));
    assert!(!is_kept(json!({"a": [{"b": 2, "c": null}], "message": "another value"})));
    assert!(!is_kept(json!({"a": [{"b": 1}], "message": "a lost key"})));
    assert!(!is_kept(json!({"a": [{"c": null, "b": 1}], "message": "another order"})));
    assert!(!is_kept(json!({"a": [], "message": "a lost item"})));
    assert!(!is_kept(json!({"a": [{"b": 1, "c": null}], "message": null})));
}
