//! Feeds each parser mutated files, and uses whatever it accepts. Nothing may panic or hang.
//!
//! `FUZZ_SECONDS=300 cargo test --profile fuzz fuzz` gives each parser a long run.

use std::time::{Duration, Instant};

use fastrand::Rng;
use matrix_code::code::{Language, Solver, Verifier};
use matrix_code::formats::{self, Format, Reader};
use matrix_code::fsm::AutomatonMethod::{Antimirov, Brzozowski, Glushkov, Thompson};
use matrix_code::grade::Settings;
use matrix_code::grade::assignment::{Assignment, Class};
use matrix_code::kind::Kind;
use matrix_code::render::{Markup, View};
use matrix_code::working::Working;
use matrix_code::{AnyMachine, Budget, Error, Law, Program};

use crate::assignments::zipped;
use crate::random::pick;
use crate::support::{example, in_project};

const TOKENS: &str = "\n|\n  |\"|'|\\|[|]|(|)|{|}|<|>|</|/>|&#|->|→|:|;|,|*|+|-|^|!|~|#|%|@|=|?|é|𝔸|ε|□|\u{a0}|“|\u{301}|\t|//|0|1|-1|\
    99999999999999999999|9223372036854775807|4294967295|\\u{d800}|++|&&|==>|forall 0 <= i < 3:|old(|len(|other|same|nil|start |final |tapes 2|head |\
    &a |*a|- |[^|{3}|<initial/>| tape=\"2\"";

fn mutated(rng: &mut Rng, seeds: &[String]) -> String {
    let mut text = pick(rng, seeds);
    for _ in 0..rng.usize(1..4) {
        let span = |rng: &mut Rng, text: &str| {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            start..text.floor_char_boundary(start + pick(rng, &[0, 0, 1, 1, 2, 5, 12, 60]))
        };
        let donor = pick(rng, seeds);
        let (place, words) = (
            span(rng, &text),
            donor.split_inclusive(|c: char| !c.is_alphanumeric()).collect::<Vec<_>>(),
        );
        let new = match rng.u8(..6) {
            0 => String::new(),
            1 => donor[span(rng, &donor)].repeat(pick(rng, &[1, 1, 2, 40])),
            2 => pick(rng, &words).into(),
            3 => pick(rng, &donor.split_inclusive('\n').collect::<Vec<_>>()).into(),
            _ => pick(rng, &TOKENS.split('|').chain(["|"]).collect::<Vec<_>>()).into(),
        };
        text.replace_range(place, &new);
    }
    text
}

fn exercise(read: matrix_code::Result<AnyMachine>, rng: &mut Rng) {
    let budget = Budget::default().with_steps(300).with_states(300).with_trace(5);
    let machine = match read {
        Ok(machine) if machine.state_count() <= 60 => machine,
        Err(Error::Input(diagnostic)) => {
            return assert!(diagnostic.render(false).starts_with("error"));
        }
        _ => return,
    };
    _ = machine
        .table(pick(rng, &[View::Matrix, View::Power(2)]))
        .map(|table| table.render(Markup::Text));
    _ = machine.diagram().map(|diagram| diagram.to_dot());
    let written = formats::write(&machine, Format::Mc).unwrap().text;
    assert_eq!(
        Reader::new().text("written", &written).expect(&written).machine.state_count(),
        machine.state_count()
    );
    for format in [Format::Jflap, Format::Tuple, Format::Att] {
        if let Ok(written) = formats::write(&machine, format) {
            Reader::new().text("written", &written.text).expect(&written.text);
        }
    }
    let language = pick(rng, &[Language::C, Language::Cpp, Language::Java, Language::Rust]);
    match machine {
        AnyMachine::Fsm(fsm) => {
            _ = (
                fsm.run("ab1", budget),
                fsm.words(3, budget),
                fsm.translate(language, &["a"], budget),
            )
        }
        AnyMachine::Pda(pda) => _ = (pda.run("aabb", budget), pda.to_grammar(budget)),
        AnyMachine::Weighted(weighted) => {
            let budget = budget.with_steps(30_000);
            let other = example("tilings");
            _ = (
                weighted.trial("aab", budget),
                weighted.total(budget),
                weighted.equal(&other, budget),
            )
        }
        AnyMachine::Transducer(machine) => {
            _ = (machine.run("01t", budget), machine.minimize(), machine.compose(&machine, budget));
            _ = machine.to_moore(budget).map(|moore| moore.refute_equal(&machine, budget));
        }
        AnyMachine::Turing(turing) => {
            _ = (turing.run("A(01", budget), turing.translate(language, &["a"]))
        }
        AnyMachine::Code(program) => {
            let inputs: [&[&str]; 5] = [
                &["N=4"],
                &["x=2"],
                &["a=[1,3]", "key=3"],
                &["text=\"-1\""],
                &["left=[1]", "right=[0,2]"],
            ];
            let data = inputs.iter().find_map(|inputs| program.parse_inputs(inputs).ok());
            _ = program.translate(language, data.as_ref());
            if rng.u16(..400) == 0 {
                Verifier::new().with_solver(Solver::None).verify(&program).unwrap();
            }
            data.into_iter().for_each(|data| _ = program.clone().with_checks().run(data, budget));
        }
        _ => {}
    }
}

fn fuzz(seeds: &[String], target: impl Fn(&str, &mut Rng)) {
    let seconds = std::env::var("FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let (began, mut failures) = (Instant::now(), Vec::new());
    for seed in
        (0..).take_while(|&seed| seconds.map_or(seed < 300, |seconds| began.elapsed() < seconds))
    {
        let mut rng = Rng::with_seed(seed);
        let text = mutated(&mut rng, seeds);
        if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| target(&text, &mut rng)))
            .is_err()
        {
            failures.push(text);
        }
        assert!(failures.len() < 3, "{failures:#?}");
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

fn files(paths: &[&str]) {
    let path = |name: &&str| {
        in_project(&format!(
            "{}/{name}",
            if name.ends_with(".mc") { "examples/machines" } else { "tests/fixtures" }
        ))
    };
    let seeds: Vec<_> =
        paths.iter().map(|name| std::fs::read_to_string(path(name)).unwrap()).collect();
    fuzz(&seeds, |text, rng| {
        exercise(Reader::new().text("m", text).map(|loaded| loaded.machine), rng)
    });
}

fn operands(prefix: &str, seeds: &[&str]) {
    let seeds: Vec<_> = seeds.iter().map(|&seed| seed.into()).collect();
    fuzz(&seeds, |text, rng| {
        exercise(
            Reader::new().operand(&format!("{prefix}:{text}")).map(|loaded| loaded.machine),
            rng,
        )
    });
}

#[test]
fn fsm_files() {
    files(&["decimal.mc", "thirds.mc", "list.mc"]);
}

#[test]
fn pda_files() {
    files(&["counter.mc", "mirror.tuple", "counter.jff", "counter.jflap"]);
}

#[test]
fn mealy_and_moore_files() {
    files(&["edges.mc", "remainder.mc", "lamp.jff", "toggle.jflap"]);
}

#[test]
fn tables_with_outputs() {
    use crate::outputs::{MEALY_TABLES, MOORE_TABLES};
    let seeds = Vec::from_iter(MEALY_TABLES.iter().chain(MOORE_TABLES).map(|&text| text.into()));
    fuzz(&seeds, |text, rng| {
        exercise(Reader::new().text("m", text).map(|loaded| loaded.machine), rng)
    });
}

#[test]
fn tm_files() {
    files(&["parens.mc", "parens-matrix.mc"]);
}

#[test]
fn book_spellings_in_mc_files() {
    files(&["ends.nfa", "flip.tm"]);
}

#[test]
fn placed_files() {
    files(&["placed.fsm", "placed.jff", "placed.jflap"]);
}

#[test]
fn tuple_files() {
    files(&["ends.tuple", "flip.tuple"]);
}

#[test]
fn dot_files() {
    files(&["ends.dot"]);
}

#[test]
fn code_files() {
    files(&["primes3.mc", "merge2.mc", "decnum.mc", "countdown.mc", "search.mc"]);
}

#[test]
fn jflap_files() {
    files(&["ends.jff", "ends.jflap", "ends-re.jff", "blocks.jff"]);
}

#[test]
fn jflap_turing_files() {
    files(&["swap.jff", "copy.jflap", "blocks.jflap"]);
}

#[test]
fn grammar_files() {
    let typed = crate::grammar_files::NESTED.iter().map(|&text| text.into());
    let bundled = formats::examples().filter(|(_, text)| text.contains("\ngrammar "));
    let seeds: Vec<String> = typed.chain(bundled.map(|(_, text)| text.into())).collect();
    fuzz(&seeds, |text, rng| {
        exercise(Reader::new().text("m", text).map(|loaded| loaded.machine), rng)
    });
}

#[test]
fn jflap_grammars() {
    files(&["nested.jff", "sums.jflap"]);
}

#[test]
fn morphett_files() {
    files(&["flip.txt"]);
}

#[test]
fn yaml_files() {
    files(&["flip.yaml"]);
}

#[test]
fn att_files() {
    files(&["ends.att", "costs.att", "spaced.att"]);
}

#[test]
fn mata_files() {
    files(&["ends.mata"]);
}

#[test]
fn transition_tables() {
    use crate::tables::{DETERMINISTIC, NONDETERMINISTIC, TURING};
    let seeds = [DETERMINISTIC, NONDETERMINISTIC, TURING].concat();
    let mut seeds: Vec<_> = seeds.into_iter().map(String::from).collect();
    let table = example::<AnyMachine>("decimal").transition_table().unwrap();
    seeds.push(
        "M = (Q, Σ, δ, p, {q}), where\n1. Q = {p, q},\n  a\np q\nq p .\n2. p is the start state"
            .into(),
    );
    seeds.extend([table.render(Markup::Html), table.render(Markup::Latex), table.to_csv()]);
    fuzz(&seeds, |text, rng| {
        let read = Reader::new().text("m", text).map(|loaded| loaded.machine);
        if let Ok(Ok(table)) = read.as_ref().map(AnyMachine::transition_table) {
            let written = table.render(pick(rng, &[Markup::Text, Markup::Markdown, Markup::Latex]));
            let back = Reader::new().text("written", &written).expect(&written).machine;
            assert_eq!(back.state_count(), table.rows.len());
        }
        exercise(read, rng)
    });
}

#[test]
fn busy_beavers() {
    operands("bb", &["1RB1LB_1LA1RZ", "1RB2LB---_2LA2RB1LB"]);
}

#[test]
fn practical_patterns() {
    operands("re", &["^[+-]?[0-9]+(?i:e|f{2,3})*$", "(a|b*)+c"]);
}

#[test]
fn textbook_expressions_and_laws() {
    fuzz(
        &["(0+1)*1^3 ∪ ε∅\\+a^{2}".into(), "(E+F)* = (E*F)*·E^{<3} + 3E?".into()],
        |text, rng| {
            exercise(
                Reader::new().operand(&format!("book:{text}")).map(|loaded| loaded.machine),
                rng,
            );
            _ = text.parse::<Law>().map(|law| law.refute(Budget::default().with_states(300)));
        },
    );
}

#[test]
fn bare_expressions() {
    let seeds = ["R = (0+1)*01\n", "// ends\n(a|b)*abb", "[01]{2,3}.*1?", "Σ*aΣ* ∩ ¬(Σ*b^2)"];
    fuzz(&seeds.map(String::from), |text, rng| {
        let read = Reader::new().text("m", text);
        if let Ok(Ok(written)) = read.as_ref().map(|loaded| loaded.expression()) {
            let method = pick(rng, &[Thompson, Glushkov, Antimirov, Brzozowski]);
            _ = Working::automaton(&written, method, Budget::default().with_states(300));
        }
        exercise(read.map(|loaded| loaded.machine), rng)
    });
}

/// The lines are the tests, the law and its hypotheses.
#[test]
fn laws_with_tests() {
    let seeds = [
        "p,q\nq(pE)*¬p¬q = 0\nqpE¬q = 0",
        "p q r\n(pE)*~p <= pE(pE)*¬(p+q) + \\neg r\npE = Ep\nqF <= Fr\np <= q",
        "b_1,b₂\nb_1E' + ¬b₂ = (b_1 + F)^2",
    ];
    fuzz(&seeds.map(String::from), |text, _| {
        let lines: Vec<String> = text.lines().map(String::from).collect();
        if let [tests, law, given @ ..] = &lines[..]
            && let Ok(law) = Law::with_tests(law, tests, given)
        {
            _ = law.refute(Budget::default().with_states(300));
            _ = law.working().map(|working| working.render(Markup::Latex));
        }
    });
}

#[test]
fn program_inputs() {
    let search: Program = example("search");
    fuzz(&["a=[1, -2,3]\nkey=-3".into(), "a=\"x\\n\"\nkey=+0".into()], |text, _| {
        // `@` would name a file of this machine.
        _ = search
            .parse_inputs(&text.replace('@', "").lines().collect::<Vec<_>>())
            .map(|data| search.run(data, Budget::default()));
    });
}

#[test]
fn weighted_automata() {
    files(&["ruin.mc", "roads.mc", "tilings.mc", "refunds.weighted"]);
}

#[test]
fn assignment_files() {
    let other = "[[question]]\nname = 'é 1'\nreference = 're:a+'\npoints = 1.5\nfile = '*a?'\n";
    fuzz(&[Assignment::EXAMPLE.into(), other.into()], |text, _| {
        if let Err(error) = Assignment::parse(text, "nowhere/a.toml", &Settings::default()) {
            let Error::Input(diagnostic) = error else { panic!("{error} has no place") };
            assert!(diagnostic.render(false).starts_with("error"));
        }
    });
}

/// The lines are the names in a zip file, of which some bytes are then damaged.
#[test]
fn downloads_of_a_class() {
    let assignment =
        Assignment::parse(Assignment::EXAMPLE, "a.toml", &Settings::default()).unwrap();
    let seeds = [
        "w/ann/q1.mc\nw/bo/é q2 (1).txt\nw/cy.zip\nann_q1\nbo_q1",
        "ann_LATE_123_456_q1-1.mc\nbo_124_text.html\nanon_x_1_q2\nÉ_7_assignsubmission_file_/q2.zip",
        "W_ann_attempt_2026-01-31-23-59-00_q1.mc\nW_ann_attempt_2026-01-31-23-59-00.txt",
    ];
    let (folder, own) = (crate::support::Folder::new(), zipped([("q2.txt", "book:a*b")]));
    fuzz(&seeds.map(String::from), |text, rng| {
        let names: std::collections::BTreeSet<_> = text.lines().collect();
        let content = |name: &str| if name.ends_with("zip") { &own[..] } else { b"book:a*b" };
        let mut zip = zipped(names.iter().map(|name| (name, content(name))));
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..zip.len());
            zip[at] = rng.u8(..);
        }
        if let Ok(class) = Class::read(&assignment, &[folder.write("class.zip", zip)], &[]) {
            let marks = assignment.mark(&class, || ());
            assert!(marks.students.iter().all(|student| !student.page.contains(['/', '\\'])));
            assert!(marks.to_csv().lines().count() > marks.students.len());
        }
    });
}
