//! No question reads a file other than the opened one's imports, and none writes one.

use serde_json::{Value, json};

use super::ask_about;
use crate::support::Folder;

/// What a leak would show.
const PRIVATE: &str = "fsm private\nS -> hidden_state: \"hidden_word\"\nhidden_state -> H: nil\n";

fn importing(path: &str) -> String {
    format!("fsm m\nlet inner = import {path:?}\nS -> H: inner\n")
}

#[test]
fn only_the_opened_file_imports_and_only_from_its_folder() {
    let folder = Folder::new();
    let (file, outside) = (folder.write("work/m.mc", ""), folder.write("private.mc", PRIVATE));
    folder.write("work/near.mc", PRIVATE);
    let answers = |file, path: &str, is_file| {
        let sheet = json!({"name": outside, "text": importing(path), "is_file": is_file});
        let request = json!({"command": "words", "machine": "m"});
        [
            json!({"ask": "view", "sheet": sheet}),
            json!({"ask": "edit", "sheet": sheet, "edits": []}),
            json!({"ask": "walk", "sheet": sheet, "input": "", "max_steps": 9}),
            json!({"ask": "judge", "sheet": sheet, "inputs": [""], "max_steps": 9}),
            json!({"ask": "command", "request": request, "sheets": {"m": sheet}}),
        ]
        .map(|question| ask_about(file, question).to_string())
    };
    let allowed = answers(Some(&*file), "near.mc", true);
    assert!(allowed.iter().all(|answer| !answer.contains("cannot import")), "{allowed:?}");
    assert!(allowed[4].contains("hidden_word"));

    let mut refused = vec![
        (Some(&*file), "near.mc", false),
        (Some(&*file), "private.mc", false),
        (None, "private.mc", true),
        (Some(&*file), "../private.mc", true),
        (Some(&*file), outside.to_str().unwrap(), true),
    ];
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, folder.path("work/link.mc")).unwrap();
    refused.push((Some(&*file), "link.mc", true));
    for answer in refused.into_iter().flat_map(|(file, path, is_file)| answers(file, path, is_file))
    {
        assert!(answer.contains("cannot import") && !answer.contains("hidden"), "{answer}");
    }
}

#[test]
fn no_operand_or_input_names_a_file() {
    let folder = Folder::new();
    let (file, private) = (folder.write("m.mc", ""), folder.write("private.mc", PRIVATE));
    let numbers = format!("a=@{}", folder.write("numbers.txt", "4711 4712").display());
    let program = json!({"text": "code m(int a[], out int r)\nS -> H: r = a[0]\n"});
    let sheets = json!({"m": {"text": "re:a", "is_file": true}, "program": program});
    let command = |request: Value| {
        ask_about(Some(&file), json!({"ask": "command", "request": request, "sheets": sheets}))
    };
    for request in [
        json!({"command": "show", "machine": private}),
        json!({"command": "show", "machine": "-"}),
        json!({"command": "equal", "left": "m", "right": private}),
        json!({"command": "automaton", "expression": private}),
        json!({"command": "map", "machine": "m", "images": [format!("a={}", private.display())]}),
        json!({"command": "run", "machine": "m", "list": private}),
        json!({"command": "run", "machine": "program", "inputs": [numbers]}),
        json!({"command": "grade", "reference": "m", "files": [private, folder.path("")]}),
        json!({"command": "verify", "machine": "program", "smt": folder.path("made")}),
        json!({"command": "minimize", "machine": "m", "output": folder.path("made")}),
    ] {
        let answer = command(request.clone());
        assert!(answer["parts"].is_array(), "{request}: {answer}");
        assert!(
            ["hidden", "4711 ", "= 4711"].iter().all(|leak| !answer.to_string().contains(leak)),
            "{answer}"
        );
    }
    assert!(!folder.path("made").exists());

    let walk = json!({"ask": "walk", "sheet": program, "input": numbers, "max_steps": 9});
    let judge = json!({"ask": "judge", "sheet": program, "inputs": [numbers], "max_steps": 9});
    for answer in [walk, judge].map(|question| ask_about(Some(&file), question).to_string()) {
        assert!(answer.contains("uses no file that it was not given"), "{answer}");
    }
    assert!(folder.run("show private.mc").out.contains("hidden"));
}
