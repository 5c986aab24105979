//! Requests and replies as values, with no disk.

use matrix_code::commands::{Reply, Request, Status};
use matrix_code::grade::{Grader, Settings, Verdict};
use matrix_code::{AnyMachine, Fsm};
use serde_json::{Value, json};

fn reply(request: Value) -> Reply {
    let request: Request = serde_json::from_value(request).unwrap();
    let copy = serde_json::from_value(serde_json::to_value(&request).unwrap()).unwrap();
    Reply::to(&copy)
}

#[test]
fn a_request_in_json_is_answered_from_the_texts_that_it_brings() {
    let texts = json!({"gcd": matrix_code::formats::examples().find(|e| e.0 == "gcd").unwrap().1});
    let request = json!({"command": "run", "machine": "gcd", "inputs": ["a=12 b=18"], "json": true, "texts": texts});
    let answered = serde_json::to_value(reply(request)).unwrap();
    assert_eq!(answered["status"], "yes");
    assert_eq!(answered["parts"][0]["finding"]["data"]["g"], 6);

    let drawn = reply(
        json!({"command": "minimize", "machine": "book:a*", "output": "a.dot", "max_states": 9}),
    );
    assert!(drawn.to_string().starts_with("digraph"));
}

#[test]
fn an_error_is_the_last_part_and_keeps_its_place() {
    let answered = reply(
        json!({"command": "equal", "left": "book:a U b", "right": "m", "texts": {"m": "fsm m\nS -> H"}}),
    );
    assert_eq!(answered.status, Status::Wrong);
    let parts = serde_json::to_value(answered.parts).unwrap();
    assert_eq!(parts[0]["message"]["level"], "warning");
    assert_eq!(parts[1]["message"]["diagnostic"]["line"], 2);

    let blown =
        reply(json!({"command": "determinize", "machine": "re:[ab]*a[ab]{9}", "max_states": 9}));
    assert!(blown.status == Status::Undecided && blown.to_string().contains("--max-states"));
}

#[allow(dead_code)]
#[path = "../../examples/two_way.rs"]
mod two_way;

#[test]
fn a_kind_from_outside_gets_traces_tables_pictures_and_grades() {
    let machine = AnyMachine::other(two_way::second_last());
    let text = |request: Value| {
        let request: Request = serde_json::from_value(request).unwrap();
        Reply::to(&request.with_machine("it", machine.clone())).to_string()
    };
    let trace = text(json!({"command": "run", "machine": "it", "inputs": ["bb"], "trace": true}));
    assert!(trace.contains("⊢bb[⊣]") && trace.ends_with("no cell reads b\n"), "{trace}");
    assert!(text(json!({"command": "show", "machine": "it", "star": true})).contains("⊢ab/R*"));
    let page = text(json!({"command": "draw", "machine": "it", "inputs": ["ab"], "to": "html"}));
    assert!(page.contains("<svg") && page.contains(r#""cells":["⊢","a","b","⊣"]"#));
    let verdict = |pattern| {
        let reference = Fsm::from_regex(pattern).unwrap().into();
        Grader::new(reference, Settings::default()).unwrap().judge(&machine).verdict
    };
    assert_eq!(["[ab]*a[ab]", "[ab]{0,20}a[ab]"].map(verdict), [Verdict::Correct, Verdict::Wrong]);
}

#[test]
fn a_terminal_gets_the_two_ends_of_a_long_trace() {
    let trace = |on_terminal| {
        let word = "a".repeat(600);
        let texts = json!({"m": "tm m\nS a S b R\nS _ H _ L"});
        reply(json!({"command": "run", "machine": "m", "inputs": [word], "trace": true, "texts": texts, "on_terminal": on_terminal})).to_string()
    };
    let (short, whole) = (trace(true), trace(false));
    assert!(whole.lines().count() > 600 && short.lines().count() < 50);
    assert!(short.contains("[a]aaa") && short.contains("bbb[b]") && short.contains("-o FILE"));
}
