//! Baselines in other languages. Each prints the seconds that its work took, without its set-up.

use std::process::Command;
use std::time::Duration;

use criterion::Bencher;

pub fn self_timed(bencher: &mut Bencher, command: &mut Command) {
    bencher.iter_custom(|runs| {
        let seconds = |_| {
            String::from_utf8(command.output().unwrap().stdout)
                .unwrap()
                .trim()
                .parse::<f64>()
                .unwrap()
        };
        Duration::from_secs_f64((0..runs).map(seconds).sum())
    });
}

/// `source` defines `prepare`, and `work`, whose result must be `expected`.
pub fn in_c(bencher: &mut Bencher, source: &str, flags: &[&str], expected: usize) {
    let folder = tempfile::tempdir().unwrap();
    let (file, program) = (folder.path().join("baseline.c"), folder.path().join("baseline"));
    std::fs::write(&file, format!("{source}\n{}", include_str!("baselines/timer.c"))).unwrap();
    assert!(
        Command::new("cc")
            .args(["-Wall", "-Wextra", "-Werror"])
            .args(flags)
            .arg(file)
            .arg("-o")
            .arg(&program)
            .status()
            .unwrap()
            .success()
    );
    self_timed(bencher, Command::new(program).arg(expected.to_string()));
}
