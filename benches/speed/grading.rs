//! Grading a class of 100 Turing machines, as a whole command.

use criterion::Criterion;

use crate::runs::command;

const REFERENCES: [(&str, &str); 3] = [
    ("abc", include_str!("../../tests/suite/textbook/abc.mc")),
    ("squares", include_str!("../../tests/suite/textbook/squares.mc")),
    ("products", include_str!("../../tests/suite/textbook/products.mc")),
];

pub fn all(c: &mut Criterion) {
    let mut group = crate::group(c, "grade-100-turing");
    for (name, reference) in REFERENCES {
        // A right answer costs the most, because it takes the whole test.
        let class = tempfile::tempdir().unwrap();
        for student in 0..100 {
            let text = reference.replace("yes", &format!("yes{student}"));
            std::fs::write(class.path().join(format!("{student}.mc")), text).unwrap();
        }
        let (first, class) = (class.path().join("0.mc"), class.path().to_str().unwrap());
        group.bench_function(name, |b| {
            b.iter(|| assert_eq!(command(&["grade", first.to_str().unwrap(), class]), Some(0)))
        });
    }
}
