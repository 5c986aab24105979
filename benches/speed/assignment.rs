//! Marking a Canvas download with six questions, as a whole command.

use std::io::Write;
use std::path::Path;

use criterion::{BenchmarkId, Criterion};

use crate::runs::command;

const ENDS: &str = "fsm ends\nstart u\nfinal w\n\
    u -> v: 0\nu -> u: 1\nv -> v: 0\nv -> w: 1\nw -> v: 0\nw -> u: 1\n";
const THIRD: &str = "fsm third\nstart p\nfinal s\n\
    p -> p: 0 | 1\np -> q: 1\nq -> r: 0 | 1\nr -> s: 0 | 1\n";
const EVEN: &str = "tm even\nS a O a R\nO a S a R\nS _ H _ d\n";
const COUNTER: &str = include_str!("../../examples/machines/counter.mc");

/// The kind, the reference, a right answer, and the change that makes a slip of that.
const QUESTIONS: [(&str, &str, &str, [&str; 2]); 6] = [
    ("dfa", "book:(0+1)*01", ENDS, ["w -> v", "w -> u"]),
    ("nfa", "book:(0+1)*1(0+1)(0+1)", THIRD, ["q: 1", "q: 0"]),
    ("expression", "book:a*b", "b+aa*b\n", ["b+", "bb+"]),
    ("grammar", "S -> a S b | ε", "S -> a T | ε\nT -> S b\n", ["ε", "a b"]),
    ("pda", "S -> a S b | ε", COUNTER, ["Z -> Z", "ε -> ε"]),
    ("tm", EVEN, EVEN, ["S _", "O _"]),
];

/// A third of the answers have a slip, and no two files are the same.
fn write_class(folder: &Path, students: usize) {
    let mut assignment = String::new();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(folder.join("class.zip")).unwrap());
    for (question, (kind, reference, right, [from, to])) in QUESTIONS.into_iter().enumerate() {
        std::fs::write(folder.join(kind), reference).unwrap();
        assignment += &format!(
            "[[question]]\nname = 'q{question}'\nreference = '{kind}'\nkind = '{kind}'\npoints = 5\n"
        );
        for student in 0..students {
            let has_slip = (student + question) % 3 == 0;
            let text = if has_slip { right.replace(from, to) } else { right.into() };
            let name = format!("s{student}_{student}_{student}{question}_q{question}.txt");
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            write!(zip, "// by {student}\n{text}").unwrap();
        }
    }
    zip.finish().unwrap();
    std::fs::write(folder.join("week.toml"), assignment).unwrap();
}

pub fn all(c: &mut Criterion) {
    let mut group = crate::group(c, "assignment");
    for students in [500, 5_000] {
        let folder = tempfile::tempdir().unwrap();
        write_class(folder.path(), students);
        let [week, class, sheet] = ["week.toml", "class.zip", "marks.csv"]
            .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
        group.bench_function(BenchmarkId::from_parameter(students), |b| {
            b.iter(|| assert_eq!(command(&["grade", &week, &class, "-o", &sheet]), Some(1)))
        });
    }
}
