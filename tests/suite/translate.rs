//! Translations, compiled with every warning as an error, against the interpreter.

use std::process::Command;

use itertools::Itertools;
use matrix_code::code::Language;
use matrix_code::{Budget, Fsm, Program, Turing};

use crate::support::{Case, Folder, Reply, example, property};
use crate::{random, random_code};

const ALL: [Language; 4] = [Language::C, Language::Cpp, Language::Java, Language::Rust];

/// The exit status and the output.
fn compile_and_run(language: Language, source: &str) -> (i32, String) {
    let folder = Folder::new();
    let (file, compiler) = match language {
        Language::C => ("made.c", "cc -std=c11 -O2 -Wall -Wextra -Wpedantic -Werror"),
        Language::Cpp => ("made.cpp", "c++ -std=c++17 -O2 -Wall -Wextra -Werror"),
        Language::Java => ("made.java", ""),
        _ => ("made.rs", "rustc --edition=2021 -Dwarnings"),
    };
    let file = folder.write(file, source);
    let reply = match compiler.split_once(' ') {
        Some((program, flags)) => {
            let compiled = Reply::of(
                Command::new(program)
                    .args(flags.split(' '))
                    .arg(file)
                    .arg("-o")
                    .arg(folder.path("made")),
            );
            assert_eq!(compiled.status, 0, "{}\n{source}", compiled.err);
            Reply::of(&mut Command::new(folder.path("made")))
        }
        None => Reply::of(Command::new("java").arg(file)),
    };
    assert!(reply.err.is_empty(), "{:.2000}\n{source}", reply.err);
    (reply.status, reply.out)
}

fn agrees(program: &Program, inputs: &[impl AsRef<str>], language: Language) {
    let data = program.parse_inputs(inputs).unwrap();
    let written = program.translate(language, Some(&data)).unwrap();
    let run = program.run(data, Budget::default()).run;
    let printed = program
        .results()
        .map(|name| format!("{name} = {}\n", run.data.get(name).unwrap()))
        .join("");
    let wanted = if run.is_success() { (0, printed) } else { (1, String::new()) };
    let got = compile_and_run(language, &written.text);
    assert!(
        got == wanted
            || got.0 == 1 && written.warnings.iter().any(|warning| warning.contains("overlap")),
        "{got:?} {wanted:?}\n{}",
        written.text
    );
}

fn random_program_agrees(mut rng: fastrand::Rng, language: Language) {
    agrees(
        &random_code::program(&mut rng).parse().unwrap(),
        &random_code::inputs(&mut rng),
        language,
    );
}

#[test]
#[ignore = "needs cc"]
fn random_programs_agree_in_c() {
    property(100, |Case(rng)| random_program_agrees(rng, Language::C));
}

#[test]
#[ignore = "needs c++, java and rustc"]
fn random_programs_agree_in_the_other_languages() {
    property(10, |Case(rng)| {
        ALL[1..].iter().for_each(|&language| random_program_agrees(rng.clone(), language))
    });
}

#[test]
#[ignore = "needs cc, c++, java and rustc"]
fn literals_at_the_edges_of_32_and_64_bits_agree_in_each_target() {
    property(3, |Case(mut rng)| {
        let text =
            |cell: &str| format!("code edges(bool c, int n, out int r[150])\nS -> H: {cell}");
        let inputs = |c: bool| [format!("c={c}"), "n=-2147483649".into()];
        let has_value = |expr: &str| {
            let program: Program = text(&format!("r[0] = {expr}")).parse().unwrap();
            let run = |c| program.run(program.parse_inputs(&inputs(c)).unwrap(), Budget::default());
            run(true).run.is_success() && run(false).run.is_success()
        };
        let inputs = inputs(rng.bool());
        let random = std::iter::repeat_with(|| random_code::edge(&mut rng, 3, &has_value));
        let exprs = ["-(c ? -2147483648 : -2147483648)".into()].into_iter().chain(random);
        let cell =
            exprs.take(150).enumerate().map(|(at, expr)| format!("r[{at}] = {expr}")).join("; ");
        for language in ALL {
            agrees(&text(&cell).parse().unwrap(), &inputs, language);
        }
    });
}

#[test]
#[ignore = "needs cc, c++, java and rustc"]
fn names_numbers_and_comments_survive_each_target() {
    let program: Program = r#"code pow(int new, bool type, int unused[], out int state, out bool é, out int int64_t[len(unused)])
        int N = 100000, EOF, main, spare[2], idle[new]
        "a??/": N > 0 && '\\' > 0 // \u000a
        S -> "a??/": EOF = (type ? 100000 : 1) * 100000; main = EOF; spare[0] = 1
        "a??/" -> N: state = EOF + new + N * N + len(idle); é = !type == (N == N); int64_t[0] = -9223372036854775808
        N -> H: true"#
        .parse()
        .unwrap();
    for language in ALL {
        agrees(&program, &["new=3", "type=true", "unused=[5]"], language);
        agrees(&example("primes0"), &["N=3"], language);
    }
}

#[test]
#[ignore = "needs cc, c++, java and rustc"]
fn automata_and_turing_machines_agree_in_each_target() {
    let turing: Turing = "tm main\ntapes 2\nblank □\nhead -1\nS □,□ A □,□ R,L\nA [^□],other A é,x R,L\nA other,other H same,' d,d".parse().unwrap();
    let words = Fsm::from_regex(r#"\w+[^a]"?"#).unwrap();
    for language in ALL {
        assert_eq!(
            compile_and_run(language, &turing.translate(language, &["a\"𝔸"]).unwrap().text),
            (0, "ééé\n'xxx\n".into())
        );
        for (fsm, word) in
            [(&words, "é𝔸\n\""), (&words, "aa"), (&Fsm::from_textbook("∅").unwrap(), "")]
        {
            let status = compile_and_run(
                language,
                &fsm.translate(language, &[word], Budget::default()).unwrap().text,
            )
            .0;
            assert_eq!(status == 0, fsm.accepts(word));
        }
    }
    property(40, |Case(mut rng)| {
        let turing = random::turing(&mut rng);
        let run = turing.run("abca", Budget::default().with_steps(1_000));
        if let (Ok(written), "success" | "failure") =
            (turing.translate(Language::C, &["abca"]), run.outcome.name())
        {
            let tapes = run.data.iter().map(|tape| format!("{tape}\n")).join("");
            assert_eq!(
                compile_and_run(Language::C, &written.text),
                (i32::from(!run.is_success()), tapes)
            );
        }
    });
}

#[test]
fn only_an_overlap_that_could_matter_gets_a_warning() {
    let warnings = |name| example::<Program>(name).translate(Language::C, None).unwrap().warnings;
    assert!(
        ["primes3", "merge2", "emerge", "decnum", "countdown", "search", "gcd"]
            .iter()
            .all(|name| warnings(name).is_empty())
    );
    assert!(
        warnings("subset")[0].contains("chosen[i] = 1")
            && warnings("subset")[0].contains("chosen[i++] = 0")
    );
    let late: Program =
        "code f(int x, out int q)\nS -> H: q = 1 / x; x != 0\nS -> H: x == 0".parse().unwrap();
    assert!(late.translate(Language::C, None).unwrap().warnings[0].contains("skips `q = 1 / x`"));
    let guess: Turing = "tm guess\nS a H a R\nS a H b R".parse().unwrap();
    assert!(guess.translate(Language::C, &[""]).unwrap_err().to_string().contains("overlap"));
}
