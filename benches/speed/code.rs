//! Code matrices: the interpreter beside CPython, translations beside structured C, and proofs.

use std::process::Command;

use criterion::Criterion;
use matrix_code::code::{Language, Value};
use matrix_code::{Budget, Program};

use crate::external::{in_c, self_timed};

pub fn all(c: &mut Criterion) {
    let primes: Program = include_str!("../../examples/machines/primes3.mc").parse().unwrap();
    let merge: Program = include_str!("../../examples/machines/merge2.mc").parse().unwrap();
    let mut group = crate::group(c, "interpret-primes");
    // The second takes about ten times the transitions of the first.
    for n in [10_000, 50_000] {
        let run = || primes.run(primes.inputs([("N", Value::Int(n))]).unwrap(), Budget::default());
        group.bench_function(format!("matrix-code-{n}"), |b| b.iter(run));
    }
    group.bench_function("cpython-10000", |b| {
        self_timed(b, Command::new("python3").args(["-c", include_str!("baselines/primes.py")]))
    });
    group.finish();

    let translated = [&primes, &merge]
        .map(|program| program.translate(Language::C, None).unwrap().text)
        .concat();
    let driver = include_str!("baselines/programs.c");
    for (name, flag, expected) in [("primes", "-DPRIMES", 1_299_709), ("merge", "-DMERGE", 1)] {
        let mut group = crate::group(c, &format!("translated-{name}"));
        group.bench_function("matrix-code", |b| {
            in_c(b, &format!("{translated}{driver}"), &["-O2", "-DTRANSLATED", flag], expected)
        });
        group.bench_function("structured", |b| in_c(b, driver, &["-O2", flag], expected));
    }

    let mut group = crate::group(c, "verify");
    for name in ["primes3", "merge2", "emerge", "search", "gcd"] {
        group.bench_function(name, |b| {
            b.iter(|| {
                assert_eq!(
                    crate::runs::command(&["verify", "--total", &format!("{name}.mc")]),
                    Some(0)
                )
            })
        });
    }
}
