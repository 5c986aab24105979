//! Other tools' files, as people save them, and back out again.

use itertools::Itertools;
use matrix_code::formats::{self, Format, Loaded, Reader};
use matrix_code::{AnyMachine, Budget, Fsm, Turing};

use crate::random;
use crate::support::{Case, Folder, example, in_project, property, refusal, words};

fn text_of(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("tests/fixtures/{name}"))).unwrap()
}

fn load(name: &str) -> Loaded {
    Reader::new().text(name, &text_of(name)).unwrap()
}

fn assert_language(machine: AnyMachine, pattern: &str) {
    let fsm = Fsm::try_from(machine).unwrap();
    assert_eq!(
        fsm.refute_equal(&Fsm::from_regex(pattern).unwrap(), Budget::default()).unwrap(),
        None
    );
}

fn result(turing: &Turing, input: &str) -> String {
    let run = turing.run(input, Budget::default().with_steps(60));
    // Which branch a search was on when it stopped depends on the order of the rules.
    if !turing.is_deterministic() {
        return run.is_success().to_string();
    }
    format!(
        "{} {} {}",
        run.outcome.name(),
        run.steps,
        run.data.iter().join("|").replace(turing.blank(), "_")
    )
}

#[test]
fn automata_are_read_as_their_own_tools_read_them() {
    for (name, pattern) in [
        ("ends.jff", "[a-c]*0,1 *"),
        ("ends.jflap", "(ab)+"),
        ("ends-re.jff", "[ab]*&"),
        ("ends.mata", "[ab]*b"),
    ] {
        assert_language(load(name).machine, pattern);
    }
    assert!(load("ends.jff").warnings[0].help().unwrap().contains("--commas-as-lists"));
    assert_language(
        Reader::new().with_commas_as_lists(true).text("m", &text_of("ends.jff")).unwrap().machine,
        "[a-c]*[01] *",
    );
    assert_language(
        Reader::new().text("m", &text_of("ends.jff").replace("[a-c]", "[a-bx-z]")).unwrap().machine,
        "[ab]*0,1 *",
    );
}

#[test]
fn turing_machines_are_read_as_their_own_tools_read_them() {
    for (name, input, wanted) in [
        ("blocks.jff", "ab", "success 4 ab#"),
        ("flip.txt", "0*01 1", "success 4 010_1"),
        ("flip.txt", "1x", "failure 2 0x"),
        ("flip.yaml", "001", "success 4 110"),
        ("flip.yaml", "1y", "failure 2 0y"),
    ] {
        assert_eq!(result(&load(name).machine.try_into().unwrap(), input), wanted, "{name}");
    }
    assert_eq!(Turing::try_from(load("flip.txt").machine).unwrap().default_input(), Some("0*01 1"));
}

#[test]
fn what_cannot_run_is_refused_by_name() {
    let blocks = text_of("blocks.jff");
    for (text, name) in [
        ("<structure type=\"lsystem\"/>".into(), "an L-system"),
        (blocks.replace("!a", "a,b}"), "variable"),
        (blocks.replace("<initial/>", ""), "no initial state"),
        (blocks[..300].into(), "stops"),
        ("<a>".repeat(100_000), "nesting"),
        ("@AFA-bits\n".into(), "@AFA-bits"),
        ("@NFA-explicit\np a1|a2 q".into(), "m:2:3: expected one symbol"),
        (text_of("flip.yaml").replace("L: done", "L: gone"), "m:14:"),
        (text_of("flip.txt").replace("r *", "up *"), "m:4:7: `up` is not a move"),
    ] {
        assert!(refusal(&text).contains(name), "{}", refusal(&text));
    }
}

#[test]
fn a_probable_slip_gets_a_warning() {
    for (text, doubt) in [
        ("fsm x\nfinal\nS -> A: a", "no final state"),
        ("fsm x\nS -> H: a\nB -> H: b", "B cannot be reached"),
        ("tm x\nS a H a R\nH a S a R", "never taken"),
        ("code f(out int y)\nint k\nS -> H: y = k", "`k` is read before it is set"),
    ] {
        assert!(
            Reader::new()
                .text("m", text)
                .unwrap()
                .warnings
                .iter()
                .any(|warning| warning.message().contains(doubt)),
            "{text}"
        );
    }
}

#[test]
fn a_file_as_people_save_it_gives_the_clean_files_machine() {
    let folder = Folder::new();
    let own = ["decimal", "parens", "parens-matrix", "decnum"]
        .map(|name| folder.read(&format!("{name}.mc")));
    for text in ["ends.jff", "ends.jflap", "flip.txt", "flip.yaml", "ends.mata"]
        .map(text_of)
        .into_iter()
        .chain(own)
    {
        let table = |bytes: &[u8]| {
            let machine = Reader::new().file(folder.write("saved", bytes)).unwrap().machine;
            machine.table(Default::default()).unwrap().to_string().replace(['‘', '’'], "'")
        };
        let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(order).collect_vec()
        };
        let curly = text
            .split('\'')
            .interleave(["‘", "’"].into_iter().cycle().take(text.matches('\'').count()))
            .join("");
        for variant in [
            format!("\u{feff}{text}").into_bytes(),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.trim_end().into(),
            text.replace('\n', "\n    ").into_bytes(),
            format!("\n  {}", text.replace('\n', "\n  ")).into_bytes(),
            text.replace(" -> ", "\u{a0}→\u{a0}").replace(" id=\"3\"", "\u{a0}id=“3”").into_bytes(),
            curly.into_bytes(),
            text.replace("\nstart", "\nSTART")
                .replace(";R", ";r")
                .replace("fsm ", "FSM ")
                .replace(" r ", " R ")
                .into_bytes(),
        ] {
            assert_eq!(
                table(&variant),
                table(text.as_bytes()),
                "{}",
                String::from_utf8_lossy(&variant)
            );
        }
    }
    let list = folder.write("words", "\u{feff}1\r\n\r\n 2\u{a0}\r\n");
    assert_eq!(formats::read_inputs(&list, &example("decimal")).unwrap(), ["1", "", "2"]);
    assert_eq!(formats::read_inputs(&list, &example("list")).unwrap(), ["1", "", " 2 "]);
    assert!("blank: ' ' # space\nstart state: a\ntable:\n  a:".parse::<Turing>().is_ok());
}

#[test]
fn an_automaton_reads_back_from_every_format() {
    property(200, |Case(mut rng)| {
        let odd = Fsm::from_regex(r"[\[,<& ]a,b\n[Ā-ʯ]").unwrap();
        let fsm = if rng.u8(..20) == 0 {
            random::fsm(&mut rng).union(&odd, Budget::default()).unwrap()
        } else {
            random::fsm(&mut rng)
        };
        let fsm = fsm.widen(&'z'.into()).unwrap();
        for format in [Format::Jflap, Format::Mata] {
            let again: Fsm =
                formats::write(&fsm.clone().into(), format).unwrap().text.parse().unwrap();
            assert_eq!(
                (fsm.refute_equal(&again, Budget::default()).unwrap(), again.alphabet()),
                (None, fsm.alphabet())
            );
        }
    });
}

#[test]
fn a_turing_machine_reads_back_from_every_format() {
    fn check(turing: &Turing, inputs: &[String]) {
        for format in [Format::Jflap, Format::Mc] {
            let text = formats::write(&turing.clone().into(), format).unwrap().text;
            let again: Turing = text.parse().unwrap();
            let ends = |input: &&String| {
                turing.is_deterministic()
                    || turing.run(input, Budget::default().with_steps(20)).outcome.name() != "limit"
            };
            inputs.iter().filter(ends).for_each(|input| {
                assert_eq!(result(&again, input), result(turing, input), "{input:?}\n{text}")
            });
        }
    }
    property(150, |Case(mut rng)| check(&random::turing(&mut rng), &words("abc_", 2)));
    for name in ["blocks.jff", "flip.txt", "flip.yaml"] {
        check(&load(name).machine.try_into().unwrap(), &words("01xa *", 3));
    }
    check(&"tm x\nS [^ab] S same R\nS _ H _ d".parse().unwrap(), &words("abc", 2));
}

#[test]
fn jflap_itself_would_run_what_we_write_and_no_states_overlap() {
    let text = formats::write(&example("parens"), Format::Jflap).unwrap().text;
    let as_jflap_sees_it: Turing =
        text.lines().filter(|line| !line.starts_with("<?matrix")).join("\n").parse().unwrap();
    assert_eq!(result(&as_jflap_sees_it, "A())A"), "success 9 0XXXA");
    let places = text.split("<x>").skip(1).map(|rest| rest.split("</y>").next().unwrap());
    assert!(places.clone().count() == 5 && places.into_iter().all_unique());
}

#[test]
fn a_class_is_graded_whatever_is_in_it() {
    let folder = Folder::new();
    let thirds = folder.read("thirds.mc");
    folder.write("class/a.txt", "re:(0|1(01*0)*1)*");
    folder.write("class/b.mc", thirds.replace("r2 -> r2: 1", "r2 -> r0: 1"));
    folder.write("class/c/deep.mc", thirds.replace("r2 -> r2: 1", "r2 -> r0: 1"));
    folder.write("class/d.mc", "fsm cheat\nlet it = import \"../thirds.mc\"\nS -> H: it");
    folder.write("class/e.jff", b"\x89PNG\0");
    let verdicts = |line| {
        folder
            .run(line)
            .out
            .lines()
            .map(|line| line.split('"').nth(7).unwrap().to_owned())
            .join(" ")
    };
    assert_eq!(
        verdicts("grade --json thirds.mc class"),
        "correct wrong wrong unreadable unreadable"
    );
    assert!(verdicts("grade --json --deterministic thirds.mc class").starts_with("wrong"));
    assert!(
        folder
            .run("grade thirds.mc class")
            .out
            .contains("wrong (2): it accepts \"101\", which should be rejected")
    );

    folder.write("=x.mc", "fsm x\nS -> H: a | \"@1\"");
    assert_eq!(folder.run("grade re:a =x.mc -o grades.csv").status, 1);
    assert!(folder.read("grades.csv").contains("\"'=x.mc\",\"wrong\",\"'@1\""));

    let flip = text_of("flip.txt");
    folder.write("flip.txt", &flip);
    folder.write("tm/1", text_of("flip.yaml"));
    folder.write("tm/2", flip.replace("0 1 0 r *", "0 1 1 r *"));
    folder.write("tm/3", flip.replace("back * * * halt", "back * * * back"));
    folder.write("inputs", "01\n1\n");
    assert_eq!(verdicts("grade --json flip.txt tm --inputs inputs"), "correct wrong undecided");
    assert!(folder.run("grade flip.txt tm/1").out.contains("this was a test"));
}
