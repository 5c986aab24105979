//! AT&T text, on its own and through the programs that share it.

use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::algebra::{Weight, Weighting};
use matrix_code::formats::{self, Format, Reader};
use matrix_code::{AnyMachine, Budget, Fsm, Transducer, Weighted};

use crate::random::{self, pick};
use crate::support::{Case, Folder, Reply, in_project, operand, property, refusal, words};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("tests/fixtures/{name}"))).unwrap()
}

fn att(machine: &(impl Clone + Into<AnyMachine>)) -> String {
    formats::write(&machine.clone().into(), Format::Att).unwrap().text
}

fn warnings(text: &str) -> String {
    Reader::new().text("m", text).unwrap().warnings.iter().map(|w| w.message()).join("\n")
}

fn assert_language(text: &str, wanted: &Fsm) {
    let fsm: Fsm = text.parse().expect(text);
    assert_eq!(fsm.refute_equal(wanted, Budget::default()).unwrap(), None, "{text}");
}

/// The weight of each short word. Where all weights are 0, the text is an automaton.
fn costs(machine: AnyMachine) -> Vec<Weight> {
    let cost = |word: &String| match &machine {
        AnyMachine::Weighted(weighted) => weighted.weight(word, Budget::default()).unwrap(),
        AnyMachine::Fsm(fsm) if fsm.accepts(word) => 0.into(),
        _ => Weight::INFINITY,
    };
    words("ab", 3).iter().map(cost).collect()
}

fn assert_costs(text: &str, wanted: &Weighted) {
    let read = Reader::new().text("m", text).expect(text).machine;
    assert_eq!(costs(read), costs(wanted.clone().into()), "{text}");
}

fn output(machine: &Transducer, word: &str) -> Option<String> {
    let run = machine.run(word, Budget::default());
    run.is_success().then(|| run.data.output().into())
}

fn assert_outputs(text: &str, wanted: &Transducer) {
    let read: Transducer = text.parse().expect(text);
    for word in words("ab", 4) {
        assert_eq!(output(&read, &word), output(wanted, &word), "{word} in {text}");
    }
}

fn tropical(rng: &mut Rng) -> Weighted {
    let state = |rng: &mut Rng| pick(rng, &["p", "q", "r s"]);
    let weight = |rng: &mut Rng| pick(rng, &["0", "1", "2.5", "0.1"]).parse::<Weight>().unwrap();
    let mut builder = Weighted::builder("m", Weighting::Tropical).start(state(rng));
    for _ in 0..rng.usize(..7) {
        builder =
            builder.arc(state(rng), state(rng), pick(rng, &["a", "b", "", "ab"]), weight(rng));
    }
    builder.start(state(rng)).final_weight(state(rng), weight(rng)).build().unwrap()
}

fn mealy(rng: &mut Rng, outputs: &[&'static str]) -> Transducer {
    let mut moves = vec![("p", "a", "x", "q")];
    for (from, read) in [("p", "ba"), ("p", "bb"), ("q", "a"), ("q", "b"), ("r", "ab")] {
        moves.push((from, read, pick(rng, outputs), pick(rng, &["p", "q", "r"])));
    }
    Transducer::mealy("m", pick(rng, &["p", "q"]), moves)
}

#[test]
fn each_programs_spelling_is_read() {
    for (text, pattern) in [
        ("0\t1\t@0@\t@0@\n0\t0\ta\ta\n1\t2\tb\tb\n2\n", "a*b"),
        ("0 1 <eps>\r\n0 0 a\r\n\r\n1 2 b\r\n2\r\n3 Infinity\r\n", "a*b"),
        ("0\t1\t \t \n1\t2\t\t\t\t\n2\n", " \t"),
        ("0\t1\t@_SPACE_@\t@_SPACE_@\t0.000000\n1\t0.000000\n", " "),
        ("0 1 r r 0\n1 2 l l 0\n2\n", "rl"),
        ("0 1 97 97\n1 2 0 0\n2\n", "a"),
        ("0 1 0 0\n1 1 1 1\n1\n", "01*"),
        ("7 0 +N +N\n0\n", "\\+N"),
        ("0\t0.000000\n", ""),
        (&fixture("ends.att"), "[^b]*b"),
    ] {
        assert_language(text, &Fsm::from_regex(pattern).unwrap());
    }
    let weighted: Weighted = fixture("costs.att").parse().unwrap();
    assert_eq!(weighted.weight("ab", Budget::default()).unwrap().to_string(), "8/5");
    assert!("0 1 a 2.0\n1\n".parse::<Weighted>().is_ok());
    assert_eq!(output(&fixture("spaced.att").parse().unwrap(), "aba").unwrap(), "xy x");
}

#[test]
fn guesses_are_told_and_faults_are_named() {
    for (text, doubt) in [
        ("0 1 97 97\n1", "code point"),
        ("0 1 0 0\n1", "a digit"),
        ("0 1 eps eps\n1", "its letters"),
        ("0 1 ε ε\n1", "an ordinary symbol"),
        ("0 0 a 3\n0", "read as outputs"),
        ("# costs\n0 1 a 3\n1", "read as weights"),
        ("1 0 a a\n0", "the start is 1"),
    ] {
        assert!(warnings(text).contains(doubt), "{text}: {}", warnings(text));
    }
    for (text, fault) in [
        ("0 1 a a 1\n1 2 b\n2", "m:2:1: expected 4 fields"),
        ("0 1 a a\n1 2 b\n2", "m:2:1: expected 4 fields"),
        ("0 1 a a x\n1", "m:1:9: this weight is not a number"),
        ("0 1 a a\n1 q b b\n1", "m:2:3: this is not a state's number"),
        ("0 1 a a\n1\n--\n0 1 b b\n1", "m:3:1: a second machine"),
        ("0 1 a b\n1", "start state is not final"),
        ("0 1 a b\n1 1 a b\n1 0 b b\n0", "m:2:1: this transducer is no Mealy machine"),
        ("0 0 a b 2\n0", "has weights"),
        ("0 1 @P.a.b@ @P.a.b@\n1", "flag diacritics"),
        ("0 0 @_UNKNOWN_SYMBOL_@ a\n0", "any other symbol"),
    ] {
        assert!(refusal(text).contains(fault), "{}", refusal(text));
    }
    let written = |machine| formats::write(&machine, Format::Att).unwrap_err().to_string();
    assert!(written(operand("re:.")).contains("'\\n'"));
    let counted = Weighted::builder("m", Weighting::Count).build().unwrap();
    assert!(written(counted.into()).contains("tropical"));
}

#[test]
fn what_is_written_reads_back() {
    for pattern in ["", "[^a]b", "(?s).a", "[0-9]+", "ε @\t:", "[a&&b]"] {
        let fsm = Fsm::from_regex(pattern).unwrap();
        assert_language(&att(&fsm), &fsm);
    }
    property(200, |Case(mut rng)| {
        let (fsm, weighted) = (random::fsm(&mut rng), tropical(&mut rng));
        let mealy = mealy(&mut rng, &["", "x", "10", "a b", "@0@", "<eps>"]);
        assert_language(&att(&fsm), &fsm);
        assert_eq!(att(&fsm).parse::<Fsm>().unwrap().alphabet(), fsm.alphabet());
        assert_costs(&att(&weighted), &weighted);
        assert_outputs(&att(&mealy), &mealy);
    });
}

/// What a shell's command prints, with `text` in the file `in.att`.
fn through(command: &str, text: &str) -> String {
    let folder = Folder::new();
    folder.write("in.att", text);
    folder.write("symbols", "@0@ 0\na 1\nb 2\nc 3\nx 4\ny 5\n");
    let mut shell = Command::new("bash");
    let reply =
        Reply::of(shell.args(["-o", "pipefail", "-c", command]).current_dir(folder.path("")));
    assert_eq!(reply.status, 0, "{command}: {}{text}", reply.err);
    reply.out
}

#[test]
#[ignore = "needs OpenFst's commands"]
fn openfst_reads_ours_and_we_read_its() {
    property(15, |Case(mut rng)| {
        let (fsm, weighted) = (random::fsm(&mut rng), tropical(&mut rng));
        let mealy = mealy(&mut rng, &["", "x", "xy"]);
        let tables = "--isymbols=symbols --osymbols=symbols";
        let both = |flag| format!("fstcompile {tables} in.att | fstprint {tables} {flag}");
        assert_language(&through(&both(""), &att(&fsm)), &fsm);
        assert_language(&through(&both("--acceptor"), &att(&fsm)), &fsm);
        assert_costs(&through(&both(""), &att(&weighted)), &weighted);
        assert_outputs(&through(&both(""), &att(&mealy)), &mealy);
    });
}

#[test]
#[ignore = "needs foma"]
fn foma_reads_ours_and_we_read_its() {
    fn after(commands: &str, text: &str) -> String {
        through(&format!("foma -q {commands} -e 'write att out' -s >&2 && cat out"), text)
    }
    let made = after("-e 'regex [a | \" \" | %0]* ? b;'", "");
    assert_language(&made, &operand("re:(?s)[a 0]*.b"));
    let open: Fsm = operand("re:[^a]b");
    let tried = through("foma -q -e 'read att in.att' -e 'down ab' -e 'down zb' -s", &att(&open));
    assert!(tried.ends_with("???\nzb\n"), "{tried}");
    property(15, |Case(mut rng)| {
        let (fsm, mealy) = (random::fsm(&mut rng), mealy(&mut rng, &["", "x", "xy"]));
        assert_language(&after("-e 'read att in.att'", &att(&fsm)), &fsm);
        assert_outputs(&after("-e 'read att in.att'", &att(&mealy)), &mealy);
        let applied = through("foma -q -e 'read att in.att' -e 'down abab' -s", &att(&mealy));
        assert_eq!(applied.lines().last().unwrap(), output(&mealy, "abab").unwrap_or("???".into()));
    });
}

#[test]
#[ignore = "needs HFST's commands"]
fn hfst_reads_ours_and_we_read_its() {
    let made = through("hfst-regexp2fst in.att | hfst-fst2txt", "[a | % ]* b\n");
    assert_language(&made, &operand("re:[a ]*b"));
    property(15, |Case(mut rng)| {
        let (fsm, weighted) = (random::fsm(&mut rng), tropical(&mut rng));
        let mealy = mealy(&mut rng, &["", "x", "x y"]);
        let both = "hfst-txt2fst in.att | hfst-fst2txt";
        assert_language(&through(both, &att(&fsm)), &fsm);
        assert_costs(&through(both, &att(&weighted)), &weighted);
        assert_outputs(&through(both, &att(&mealy)), &mealy);
    });
}

#[test]
fn the_workbench_converts_it() {
    for name in ["ends.att", "costs.att", "spaced.att"] {
        let question = serde_json::json!({
            "ask": "command",
            "request": {"command": "convert", "to": "att", "machine": name},
            "sheets": {name: {"name": name, "text": fixture(name)}},
        });
        let answer = matrix_code::workbench::answer(&question.to_string(), None);
        let wanted = att(&Reader::new().text(name, &fixture(name)).unwrap().machine);
        assert!(answer.contains(&serde_json::json!(wanted).to_string()), "{answer}");
    }
}
