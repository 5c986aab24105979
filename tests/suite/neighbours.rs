//! Other tools' files mean here what they mean there, or we say that they do not.

use itertools::Itertools;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::{AnyMachine, Budget, Fsm, Turing};

use crate::random;
use crate::support::{Case, operand, property, refusal, words};

fn warnings(text: &str) -> String {
    Reader::new().text("m", text).unwrap().warnings.iter().map(|w| w.message()).join("\n")
}

fn accepted(text: &str, alphabet: &str) -> String {
    let fsm: Fsm = text.parse().unwrap();
    words(alphabet, 2).iter().filter(|word| fsm.accepts(word)).map(|w| format!("<{w}>")).join("")
}

/// The outcome, the last state, the steps and the tape.
fn ending(text: &str, input: &str) -> String {
    let turing: Turing = text.parse().unwrap();
    let run = turing.run(input, Budget::default().with_steps(1_000));
    let state = turing.machine().state_name(run.state);
    format!("{} {state} {} {}", run.outcome.name(), run.steps, run.data[0])
}

fn mata(body: &str) -> String {
    format!("@NFA-explicit # kind\n{body}\n")
}

fn table(rules: &str) -> String {
    format!("blank: ' '\nstart state: a\ntable:\n{rules}\n  done:\n")
}

#[test]
fn mata_comments_and_formulas_are_not_states() {
    for (keys, language) in [
        ("%Initial q0 # q1\n%Final q2# q0", "<ab>"),
        ("%Initial (q0|q1)\n%Final q2", "<b><ab>"),
        ("%Initial q0\n%Final ( q0 |q1)|\"q2\"", "<><a><ab>"),
        ("%Initial q0\n%Final (!q0&! \"q1\")", "<ab>"),
        ("%Initial q0\n%Final \\true", "<><a><ab>"),
        ("%Initial q0\n%Final # q0", ""),
        ("%Initial q0\n%Final q2\n%Epsilon 97|x", "<b>"),
    ] {
        let text = mata(&format!("{keys}\nq0 97 q1 # it's \"first\nq1 98 q2#last"));
        assert_eq!(accepted(&text, "ab"), language, "{keys}");
    }
    let signs = mata("%Initial \"p|#\"\n%Final q\n\"p|#\" # q # one\nq | q");
    assert_eq!(accepted(&signs, "#|"), "<#><#|>");
    for line in [
        "%Initial q0&q1",
        "%Initial !q0",
        "%Final (q0",
        "%Final !q0|!q1",
        "%Final !(q0&q1)",
        "q0 a q1|q2",
    ] {
        assert!(refusal(&mata(line)).contains("formula"), "{line}");
    }
}

#[test]
fn mata_numbers_stay_code_points_and_say_so_where_they_look_like_digits() {
    let bits = "%Initial q0\n%Final q2\nq0 0 q1\nq1 1 q2";
    assert_eq!(accepted(&mata(bits), "01\0\x01"), "<\0\x01>");
    assert!(warnings(&mata(bits)).contains("control character"));
    let chars = mata(&format!("%Alphabet-chars\n{bits}"));
    assert_eq!((accepted(&chars, "01\0\x01"), warnings(&chars)), ("<01>".into(), "".into()));
    assert_eq!(warnings(&mata("%Initial q\n%Final q\nq 10 q\nq 97 q")), "");
    assert!(warnings(&mata("%Initial q\n%Final q\nq a q\nq 97 q")).contains("both read as 'a'"));
    let twins = mata("%Initial q1\n%Final n1\nq1 97 n1");
    assert_eq!(accepted(&twins, "a"), "<a>");
    assert!(warnings(&twins).contains("one to Mata"));
}

#[test]
fn the_states_that_we_write_stay_apart_in_mata() {
    let written = |cells: &str| {
        let fsm: Fsm = format!("fsm x\n{cells}").parse().unwrap();
        formats::write(&fsm.into(), Format::Mata).unwrap().text
    };
    let text = written("start q1\nq1 -> n1: a\nn1 -> 1: b\n1 -> \"{a,b}\": c\n\"{a,b}\" -> H: d");
    assert!(text.ends_with("qq1 97 qn1\nqn1 98 q1\nq1 99 q{a,b}\nq{a,b} 100 qH\n"), "{text}");
    assert!(text.parse::<Fsm>().unwrap().accepts("abcd"));
    let text = written("S -> \"a|b\": a\n\"a|b\" -> H: b");
    assert!(text.ends_with("q0 97 q1\nq1 98 q2\n"), "{text}");
    property(100, |Case(mut rng)| {
        let text = formats::write(&random::fsm(&mut rng).into(), Format::Mata).unwrap().text;
        let mut transitions = text.lines().filter(|line| !line.starts_with(['@', '%']));
        assert!(transitions.all(|line| line.starts_with('q')));
    });
}

#[test]
fn of_two_initial_states_the_highest_id_counts() {
    let states = r#"<state id="10" name="p"><initial/><final/></state><state id="9" name="q"><initial/></state>"#;
    let file =
        |kind| format!("<structure><type>{kind}</type><automaton>{states}</automaton></structure>");
    assert_eq!(accepted(&file("fa"), "a"), "<>");
    assert_eq!(ending(&file("turing"), "a"), "success p 0 a");
    for kind in ["fa", "turing"] {
        assert!(warnings(&file(kind)).contains("q and p are both initial, and only p counts"));
    }
}

#[test]
fn writing_says_where_jflap_would_differ() {
    let said = |rules: &str| {
        let turing: Turing = format!("tm m\n{rules}").parse().unwrap();
        formats::write(&turing.into(), Format::Jflap).unwrap().warnings.join("\n")
    };
    for (rules, warning) in [
        ("S a A a R\nS a H a R", "S has a choice"),
        ("S [^b] A same R\nS a H a R", "S has a choice"),
        ("S \"}\" H a R", "`}`"),
        ("S [^}] H same R", "`}`"),
        ("S [!a] H same R", "`!`"),
        ("S 😀 H a R", "two characters"),
        ("blank 0\nS 0 H 1 R", "'0' is the blank"),
        ("input \"a_a\"\nS a H a R", "'_' is the blank"),
    ] {
        assert!(said(rules).contains(warning), "{rules}: {}", said(rules));
    }
    assert_eq!(said("S a S b R\nS other H same d"), "");
    let wide: AnyMachine = operand::<Fsm>("re:a[^x]").into();
    let error = formats::write(&wide, Format::Jflap).unwrap_err().to_string();
    assert!(error.contains("the class [^x] is too wide"), "{error}");
}

#[test]
fn what_turingmachine_io_runs_is_run_alike() {
    for (rules, input, wanted) in [
        ("  a:\n    [0,1,1,' ']: R\n    ' ': {L: done}# end", "01", "success done 3 01"),
        ("  a:\n    x: R\n    [x,y]: {write: '#',# why\n R: done}", "x", "success done 1 #"),
        ("  a:\n    0: {write: 1,\nR: done\n    }\n    1:\tR", "10", "success done 2 11"),
        (
            "  a: &s\n    [0,1]: R\n    ' ': {L: b}\n  b:\n    ' ': {R: done}\n    <<: *s",
            "01",
            "success done 5 01",
        ),
        ("  a:\n    <<: [{x: {R: done}}, {x: L, y: R}]", "yx", "success done 2 yx"),
        ("  a:\n    x: &w {write: z, R}\n    y: {<<: *w, R: done}", "xy", "success done 2 zz"),
        (
            "  a: # it's\n    '’': {write: \"’\", R}\n    ”: {write: '“', R: done}",
            "’”",
            "success done 2 ’“",
        ),
        ("  a:\n    [’, ':']: {R: done}", "’", "success done 1 ’"),
        ("  a:\n    ‘x’: {write: '#’, R: “done”}", "x", "success done 1 #"),
    ] {
        let text = table(rules);
        let exported = format!("name: it’s\nsource code: |\n  {}", text.replace('\n', "\n  "));
        assert_eq!([ending(&text, input), ending(&exported, input)], [wanted; 2], "{text}");
    }
    let digit = table("  a:\n    [0,1]: R\n    1: {R: done}");
    assert_eq!(ending(&digit, "1"), "failure a 1 1");
    assert!(warnings(&digit).contains("a list overrides a lone digit"));
    assert!(warnings(&format!("input: 011\n{digit}")).contains("octal"));
    assert!(warnings(&format!("{digit}blank: x")).contains("given twice"));
    assert!(refusal(&table("  a:\n    x: R\n    x: L")).contains("m:6:5: the state a has two"));
    assert!(refusal(&table("  a:\n    <<: R")).contains("only a map"));
}

#[test]
fn a_halting_state_that_says_no_does_not_accept() {
    let yaml = |name| table(&format!("  a:\n    x: {{R: {name}}}\n    y: {{R: done}}\n  {name}:"));
    for name in ["no", "qrej", "q_No", "REJECTED", "qFail", "not_equal", "notAccepted", "error2"] {
        assert!(ending(&yaml(name), "x").starts_with("failure"), "{name}");
        assert!(ending(&format!("0 x x r halt-{name}"), "x").starts_with("failure"), "{name}");
    }
    for name in ["yes", "qacc", "now", "normal", "qn", "odd"] {
        assert!(ending(&yaml(name), "x").starts_with("success"), "{name}");
    }
    assert!(ending(&yaml("qr").replace("done", "qa"), "x").starts_with("failure"));
    assert_eq!(warnings(&yaml("no")), "");
    assert!(warnings(&yaml("no_carry")).contains("counts as rejecting"));
    assert!(warnings(&yaml("odd")).contains("any of odd, done counts as accepting"));
}

#[test]
fn morphett_files_say_what_is_dropped_or_guessed() {
    for (text, wanted, warning) in [
        ("0 a a r halt\n0 a b r halt", "success halt 1 b", "a second rule for `a`"),
        ("q0 a b r q0\nq0 _ _ * halt", "success halt 2 b", "starts in q0"),
        ("* _ _ * halt\nq0 a b r q0", "success halt 2 b", "starts in q0"),
        ("0 a b r halter\nhalter _ c r 0", "success halter 1 b", "never taken"),
        ("0 a a r accept\n0 b b r halt", "failure accept 1 a", "not final"),
    ] {
        assert_eq!(ending(text, "a"), wanted);
        assert!(warnings(text).contains(warning), "{text}");
    }
    for text in ["* a b r go\ngo _ _ * halt", "go _ _ * halt\n0 a b r go"] {
        assert_eq!((ending(text, "a"), warnings(text)), ("success halt 2 b".into(), "".into()));
    }
}

#[test]
fn a_busy_beaver_halts_on_an_undefined_rule_and_that_is_a_step() {
    assert_eq!(ending("1RB1LB_1LA---", ""), "success halt 6 1111");
    assert_eq!(ending("1RB1LB_1LA0LC_---1LD_1RD0RA", ""), "success halt 107 10111111111111");
    assert_eq!(ending("------", ""), "success halt 1 1");
    assert_eq!(warnings("1RB1LB_1LA1RH"), "");
    assert!(warnings("1RB1LB_1LA0LC").contains("C has no rules"));
}
