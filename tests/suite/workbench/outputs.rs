//! Mealy and Moore machines in the workbench.

use serde_json::json;

use super::{ask, blank, try_edit};

#[test]
fn a_moore_machine_is_drawn_up_stepped_and_converted() {
    let edits = json!([
        {"edit": "add", "state": "q1"},
        {"edit": "cell", "from": "q0", "to": "q1", "typed": "a, b"},
        {"edit": "note", "state": "q1", "typed": "x"},
        {"edit": "rename", "state": "q1", "name": "seen"},
        {"edit": "cell", "from": "seen", "to": "seen", "typed": "a"},
        {"edit": "place", "positions": {"q0": [60, 60], "seen": [200, 60]}},
    ]);
    let text = try_edit(&blank("moore"), edits).unwrap();
    let sheet = json!({"name": "m", "text": text});
    let view = ask(json!({"ask": "view", "sheet": sheet}));
    assert_eq!((&view["note"], &view["states"][1]["note"]), (&json!("output"), &json!("x")));
    assert!(view["svg"].as_str().unwrap().contains("seen/x"));
    let walk = ask(json!({"ask": "walk", "sheet": sheet, "input": "ba", "max_steps": 9}));
    assert!(walk.to_string().contains("output") && walk["error"].is_null(), "{walk}");
    let tools = view["tools"].as_array().unwrap();
    let tool = tools.iter().find(|tool| tool["command"] == "convert").unwrap();
    let to = &tool["fields"][0]["values"];
    let request = json!({"command": "convert", "machine": "m", "to": to, "steps": true});
    let reply = ask(json!({"ask": "command", "request": request, "sheets": {"m": sheet}}));
    assert!(reply.to_string().contains("q0 -> seen: a / x | b / x"), "{reply}");
    let refused = try_edit(&text, json!({"edit": "final", "state": "seen", "is_on": true}));
    assert!(refused.unwrap_err().contains("no final states"));
}

#[test]
fn a_mealy_machine_is_edited_and_judged() {
    let cell = |typed| json!({"edit": "cell", "from": "q0", "to": "q0", "typed": typed});
    assert!(try_edit(&blank("mealy"), cell("a")).unwrap_err().contains("an output"));
    let sheet = json!({"text": try_edit(&blank("mealy"), cell("a/x, b/ε")).unwrap()});
    let judged = ask(json!({"ask": "judge", "sheet": sheet, "inputs": ["aba"], "max_steps": 9}));
    assert!(judged["verdicts"][0]["text"].as_str().unwrap().contains("output: \"xx\""));
}
