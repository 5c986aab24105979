//! Whole assignments: the file, the downloads of the platforms, and the results.

use std::io::{Cursor, Write};

use itertools::Itertools;
use matrix_code::grade::Settings;
use matrix_code::grade::assignment::{Assignment, Class, Gradebook};
use zip::write::SimpleFileOptions;

use crate::support::Folder;

const RIGHT: &str = "book:a*b";
const WRONG: &str = "book:a*";

pub fn zipped<N: AsRef<str>, C: AsRef<[u8]>>(entries: impl IntoIterator<Item = (N, C)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        let is_large = content.as_ref().len() > 100;
        let method = [zip::CompressionMethod::Stored, zip::CompressionMethod::Deflated];
        let options =
            SimpleFileOptions::default().compression_method(method[usize::from(is_large)]);
        zip.start_file(name.as_ref(), options).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    for at in bytes.windows(old.len()).positions(|window| window == old).collect_vec() {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

fn questions(names: &[&str]) -> String {
    let question =
        |name| format!("[[question]]\nname = {name:?}\nreference = {RIGHT:?}\npoints = 2\n");
    names.iter().map(question).join("")
}

fn marked(assignment: &str, zip: &[u8]) -> Gradebook {
    let folder = Folder::new();
    let assignment = Assignment::parse(assignment, folder.path("a.toml"), &Settings::default());
    let assignment = assignment.unwrap();
    let class = Class::read(&assignment, &[folder.write("class.zip", zip)], &[]).unwrap();
    assignment.mark(&class, || ())
}

/// Each student, with the first letter of each verdict.
fn verdicts(marks: &Gradebook) -> String {
    let rows = marks.students.iter().map(|student| {
        let letters = student.answers.iter().map(|answer| &answer.verdict()[..1]).join("");
        format!("{}:{letters}", student.name)
    });
    rows.collect_vec().join(" ")
}

fn of_names(names: &[&str]) -> Gradebook {
    marked(&questions(&["q1", "q10"]), &zipped(names.iter().map(|name| (name, RIGHT))))
}

#[test]
fn students_are_found_in_every_layout() {
    let layouts: &[(&[&str], &str)] = &[
        (&["w/ann/q1.mc", "w/bo/deep/Q10.MC", "w/.DS_Store", "__MACOSX/w/._q1"], "ann:cm bo:mc"),
        (&["ann\\q1.mc", "../../bo/q1.mc", "/cy/q1.mc"], "ann:cm bo:cm cy:cm"),
        (&["leeann_LATE_123_4567_q1.mc", "team_1_124_4568_1_q10.mc"], "leeann:cm team_1:mc"),
        (
            &["lee_11_21_q1.mc", "lee_12_22_q10.mc", "bo_13_text.html"],
            "bo:mm lee (11):cm lee (12):mc",
        ),
        (&["anon_x7K_45_q1.mc", "LATE_anon_12345_46_q1.mc"], "anon_12345:cm anon_x7K:cm"),
        (&["Zoe\u{308} Li_7_assignsubmission_file_/q1.mc"], "Zoë Li:cm"),
        (
            &["A_B 2_7_assignsubmission_file/q1.mc", "C_8_assignsubmission_file_q10.mc"],
            "A_B 2:cm C:mc",
        ),
        (
            &[
                "Quiz_q1_a_lee_attempt_2026-01-31-23-59-00_q10.mc",
                "Quiz_q1_bo_Versuch_2026-01-31-23-59-00_q1.mc",
                "Quiz_q1_cy_attempt_2026-01-31-23-59-00.txt",
            ],
            "a_lee:mc bo:cm cy:mm",
        ),
        (&["q1/q10.mc", "aq1/aq1_q10.mc", "aq1/aq1.pdf"], "aq1:mc q1:mc"),
        (&["ann_q1.mc", "bo_li_q1.mc", "ann_q10.mc"], "ann:cc bo_li:cm"),
        (&["ann_q1.mc", "Ann_Q10.mc", "bo_q1.mc", "q10.mc"], "ann:cc bo:cm"),
        (&["hw3_q1.mc", "q10.mc"], "class:cc"),
        (&["ann/q1/dfa.jff", "ann/q10/dfa.jff"], "ann:cc"),
        (&["ann/hw_2026_101_q1.mc", "bo/hw_2026_101_q1.mc", "cy/"], "ann:cm bo:cm cy:mm"),
    ];
    for (names, expected) in layouts {
        assert_eq!(verdicts(&of_names(names)), *expected, "{names:?}");
    }
    let marks = of_names(&["ann_LATE_123_456_q1.mc", "readme.txt"]);
    assert_eq!((marks.students[0].id.as_deref(), marks.students[0].late), (Some("123"), true));
    assert_eq!(marks.notes, ["readme.txt belongs to no student"]);
    for names in [["ann_q1", "bo_q10"], ["q1_ann", "q1_bo"], ["q1/ann", "q1/bo"]] {
        assert!(of_names(&names).notes[0].contains("taken as one student's"), "{names:?}");
    }
    assert!(of_names(&["hw_q1", "HW_q10", "hw_q10-2"]).notes.is_empty());
}

#[test]
fn a_file_fits_the_question_that_it_names() {
    let names = ["q1", "q10", "q11", "q1b", "q2", "q2-1", "Even Zéros"];
    let fits = [
        ("Q1.JFF", "q1"),
        ("hw3q01.mc.txt", "q1"),
        ("Question 1", "q1"),
        ("q1-1.mc", "q1"),
        ("q1-2.mc", "q1"),
        ("q1 (10).mc", "q1"),
        ("q10-1.mc", "q10"),
        ("q_1_b.mc", "q1b"),
        ("q2-1.mc", "q2-1"),
        ("myEvenZeros.mc", "Even Zéros"),
        ("q12.mc", ""),
    ];
    for (file, expected) in fits {
        let marks = marked(&questions(&names), &zipped([(format!("ann/{file}"), RIGHT)]));
        let at = marks.students[0].answers.iter().position(|answer| answer.file.is_some());
        assert_eq!(at.map_or("", |at| names[at]), expected, "{file}");
        assert_eq!(marks.students[0].notes.len(), usize::from(at.is_none()), "{file}");
    }
    let marks = marked(&questions(&["1", "2"]), &zipped([("a/2_v1.txt", RIGHT)]));
    assert_eq!(verdicts(&marks), "a:mc");
    let by_pattern = questions(&["q1"]) + "file = '*DFA?.jff'";
    let marks = marked(&by_pattern, &zipped([("a/my dfa1-1.JFF", RIGHT), ("b/q1.jff", RIGHT)]));
    assert_eq!(verdicts(&marks), "a:c b:m");
}

#[test]
fn the_latest_upload_is_marked_and_the_other_reported() {
    let attempt = |day: u8, rest: &str| format!("W_c_d_attempt_2026-01-0{day}-10-00-00{rest}");
    let entries = [
        ("a/q1.mc".into(), RIGHT),
        ("a/q1-1.mc".into(), WRONG),
        ("b/q1.jpg".into(), "\0\0\0"),
        ("b/q1.txt".into(), RIGHT),
        (attempt(1, "_q1-1.mc"), WRONG),
        (attempt(2, "_q1.mc"), RIGHT),
        (attempt(2, ".txt"), "Name: C D (c_d)\n\nComments:\nSorry!\n\nFiles:\n"),
    ];
    let marks = marked(&questions(&["q1"]), &zipped(entries));
    assert_eq!(verdicts(&marks), "a:w b:c c_d:c");
    assert_eq!(marks.students[0].notes, ["q1.mc also fits q1; q1-1.mc is marked"]);
    assert_eq!(
        marks.students[1].notes,
        ["q1.jpg also fits q1 but cannot be read; q1.txt is marked"]
    );
    assert!(marks.students[2].notes[0].ends_with("has a message, which is not marked"));
    let twice = replaced(zipped([("a/q1.mc", RIGHT), ("a/q2.mc", WRONG)]), b"q2.mc", b"q1.mc");
    let marks = marked(&questions(&["q1"]), &twice);
    assert!(verdicts(&marks) == "a:w" && marks.notes[0].contains("several entries of one name"));
}

#[test]
fn a_bad_entry_costs_one_answer() {
    let own = zipped([("hw/q1.mc", RIGHT)]);
    let deep =
        (0..6).fold(own.clone(), |inner, _| zipped((0..4).map(|n| (format!("{n}.zip"), &inner))));
    let zip = zipped([
        ("a.zip", own.clone()),
        ("b/work.ZIP", zipped([("more.zip", &own)])),
        ("c/q1.mc", vec![b' '; (16 << 20) + 1]),
        ("d/q1.mc", "book:(a)*b".into()),
        ("e/work.zip", own[..40].into()),
        ("f/deep.zip", deep),
        ("g#/q1.mc", RIGHT.into()),
    ]);
    let zip = replaced(replaced(zip, b"(a)*b", b"a*(b)"), b"g#/q1", b"g\x82/q1");
    let marks = marked(&questions(&["q1"]), &zip);
    assert_eq!(verdicts(&marks), "a:c b:c c:u d:u e:m f:m gé:c");
    let message = |at: usize| &marks.students[at].answers[0].grade.as_ref().unwrap().message;
    assert!(message(2).contains("16 MiB") && message(3).contains("damaged"));
    assert!(marks.students[4].notes[0].starts_with("work.zip is not opened"));
    assert!(marks.students[5].notes[0].contains("nest past the limit"));

    let mut locked = zipped([("a/q1.mc", RIGHT), ("b/q1.mc", RIGHT)]);
    let listing = locked.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    locked[listing + 8] |= 1;
    let marks = marked(&questions(&["q1"]), &locked);
    assert_eq!(verdicts(&marks), "a:u b:c");
    assert!(marks.to_csv().contains("password"));
}

#[test]
fn an_answer_cannot_reach_the_reference() {
    let folder = Folder::new();
    let reference = folder.write("right.mc", RIGHT);
    folder.write("a.toml", questions(&["q1"]).replace(RIGHT, "right.mc"));
    let imports = ["right.mc", "../../right.mc", reference.to_str().unwrap()];
    for (student, path) in imports.iter().enumerate() {
        let text = format!("fsm m\nlet it = import {path:?}\nS -> H: it\n");
        folder.write(&format!("class/{student}/q1.mc"), text);
    }
    let reply = folder.run("grade a.toml class");
    assert_eq!(reply.out.matches("cannot import").count(), 3, "{}", reply.out);
    #[cfg(unix)]
    {
        std::fs::remove_file(folder.path("class/0/q1.mc")).unwrap();
        std::os::unix::fs::symlink(reference, folder.path("class/0/q1.mc")).unwrap();
        assert!(folder.run("grade a.toml class").out.contains("0, q1: it is a link"));
    }
}

#[test]
fn several_downloads_make_one_class() {
    let folder = Folder::new();
    folder.write("a.toml", questions(&["q1", "q2"]));
    let own = zipped([("hw/q1.mc", RIGHT)]);
    folder.write("canvas.zip", zipped([("ann_1_2_hw.zip", &own), ("bo_3_4_hw.zip", &own)]));
    folder.write("lab.zip", zipped([("l_1_2_cy.zip", &own), ("l_1_2_di.zip", &own)]));
    folder.write("ed.zip", &own);
    folder.write("fixed/bo/q2.txt", RIGHT);
    folder.write("fay/q2.txt", RIGHT);
    let sheet = folder.run("grade a.toml canvas.zip lab.zip ed.zip fixed fay/q2.txt --to csv").out;
    let rows = sheet.lines().skip(1).map(|row| row.replace('"', "").split(',').take(5).join(","));
    let expected = "ann,1,,2,0 bo,3,,2,2 ed,,,2,0 fay,,,0,2 l_1_2_cy,,,2,0 l_1_2_di,,,2,0";
    assert_eq!(rows.collect_vec().join(" "), expected);
    folder.write("late/ann/my_q1.txt", WRONG);
    let reply = folder.run("grade a.toml canvas.zip late --to csv");
    assert!(reply.err.contains("in an earlier download, also fits q1; my_q1.txt is marked"));
}

#[test]
fn the_kind_and_the_size_count() {
    let dfa = "fsm m\nstart p\nfinal q\np -> p: a\np -> q: b\n";
    let large = format!("{dfa}q -> r: a\n");
    let zip = zipped([("a/q1", dfa), ("b/q1", RIGHT), ("c/q1", &large), ("d/q1", "S -> aS | b")]);
    let points = |keys: &str| {
        let marks = marked(&(questions(&["q1"]) + keys), &zip);
        marks.students.iter().map(|student| student.total()).collect_vec()
    };
    assert_eq!(points(""), [2.0; 4]);
    assert_eq!(points("kind = 'DFA'"), [2.0, 0.0, 2.0, 0.0]);
    assert_eq!(points("kind = 'expression'"), [0.0, 2.0, 0.0, 0.0]);
    assert_eq!(points("kind = 'grammar'"), [0.0, 0.0, 0.0, 2.0]);
    assert_eq!(points("max_states = 2"), [2.0, 0.0, 1.0, 0.0]);
    assert_eq!(points("max_states = 2\npartial_credit = false"), [2.0, 0.0, 0.0, 0.0]);
    let too_few = questions(&["q1"]) + "kind = 'dfa'\nmax_states = 1";
    let assignment = Assignment::parse(&too_few, "a.toml", &Settings::default()).unwrap();
    assert!(assignment.warnings()[0].to_string().contains("needs 2 states"));
}

#[test]
fn names_stay_text_and_pages_stay_apart() {
    let long = "é".repeat(300);
    let names = ["=1+1", "Ann", "ann", "ann-2", "a:b", "a?b", "CON", "index", &long];
    let marks =
        marked(&questions(&["q1"]), &zipped(names.map(|name| (format!("{name}/q1"), RIGHT))));
    let pages = marks.students.iter().map(|student| student.page.trim_end_matches(".html"));
    let expected =
        ["_1_1", "Ann", "_CON", "a_b", "a_b-2", "ann-2", "ann-2-2", "index-2", &long[..120]];
    assert_eq!(pages.collect_vec(), expected);
    assert!(marks.to_csv().contains("\n\"'=1+1\",\"\",\"\",\"2\",\"2\","));
    let folder = Folder::new();
    marks.write_feedback(folder.path("pages")).unwrap();
    assert_eq!(folder.path("pages").read_dir().unwrap().count(), names.len() + 1);
}

#[test]
fn a_mistake_in_the_file_is_placed() {
    let good = questions(&["q1"]);
    let mistakes = [
        (
            good.replace("points", "poinst"),
            "4:1: there is no key `poinst` here; did you mean `points`?",
        ),
        (good.replace("question", "questions"), "did you mean `question`?"),
        (good.replace("[[question]]", "[question]"), "two pairs of brackets"),
        (good.replace("points = 2", ""), "1:1: this question has no `points`"),
        (good.replace('2', "-2"), "4:10: points go from 0"),
        (good.replace('2', "nan"), "4:10: points go from 0"),
        (good.replace(RIGHT, "a*b"), "3:13: there is no file `a*b`"),
        (good.replace(RIGHT, "book:(a"), "3:13: book:(a"),
        (good.clone() + "kind = 'grammer'", "did you mean `grammar`?"),
        (good.clone() + "kind = 'tm'", "5:8: a Turing machine cannot be compared"),
        (questions(&["q1", "Q-01"]), "6:8: there is already a question `q1`"),
        (questions(&["Total"]), "its own column"),
        (String::new(), "there is no [[question]]"),
    ];
    for (text, expected) in mistakes {
        let said =
            Assignment::parse(&text, "a.toml", &Settings::default()).unwrap_err().to_string();
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn gradescope_gets_a_result_for_any_submission() {
    let folder = Folder::new();
    folder.run("example assignment -o a.toml");
    folder.write("submission/old/q2.txt", WRONG);
    folder.write("submission/new/q2-1.txt", RIGHT);
    let reply = folder.run("grade a.toml submission --to gradescope");
    let results: serde_json::Value = serde_json::from_str(&reply.out).unwrap();
    assert_eq!((reply.status, results["score"].as_f64()), (0, Some(4.0)));
    let tests = results["tests"].as_array().unwrap().iter();
    assert_eq!(tests.map(|test| &test["status"]).collect_vec(), ["failed", "passed", "failed"]);
    folder.write("class.zip", zipped([("a/q2", RIGHT), ("b/q2", RIGHT)]));
    assert!(folder.run("grade a.toml class.zip --to gradescope").err.contains("one student"));
}
