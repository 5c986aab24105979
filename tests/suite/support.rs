//! Seeded properties, the example machines, and the binary.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::AnyMachine;
use matrix_code::formats::Reader;
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// The random source of one case. A failure prints its seed.
#[derive(Clone, Debug)]
pub struct Case(pub Rng);

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        // Quickcheck favours 0 and the maximum, which would repeat cases.
        let seed = (0..4).fold(0u64, |seed, _| seed.rotate_left(17) ^ u64::arbitrary(source));
        Self(Rng::with_seed(seed))
    }
}

/// `PROPERTY_SCALE=100 cargo test` tries a hundred times as many cases.
pub fn scaled(cases: u64) -> u64 {
    cases * std::env::var("PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

pub fn property(cases: u64, holds: fn(Case)) {
    let cases = scaled(cases);
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(8, 2012))
        .tests(cases)
        .max_tests(cases)
        .quickcheck(holds);
}

/// Every word over `alphabet` up to that length, shortest first.
pub fn words(alphabet: &str, longest: usize) -> Vec<String> {
    let of_length = |n| std::iter::repeat_n(alphabet.chars(), n).multi_cartesian_product();
    (0..=longest).flat_map(of_length).map(String::from_iter).collect()
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn example<M: TryFrom<AnyMachine, Error: std::fmt::Debug>>(name: &str) -> M {
    operand(in_project(&format!("examples/machines/{name}.mc")).to_str().unwrap())
}

pub fn operand<M: TryFrom<AnyMachine, Error: std::fmt::Debug>>(text: &str) -> M {
    Reader::new().operand(text).unwrap().machine.try_into().unwrap()
}

/// The message with which `text` is refused.
pub fn refusal(text: &str) -> String {
    Reader::new().text("m", text).map(|_| text).unwrap_err().to_string()
}

pub struct Reply {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Reply {
    pub fn of(command: &mut Command) -> Self {
        let output = command.stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (out, err) = (text(&output.stdout), text(&output.stderr));
        Self { status: output.status.code().expect(&err), out, err }
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(self.out.lines().next().expect(&self.err)).unwrap()
    }
}

/// A scratch folder that holds the example machines.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for entry in in_project("examples/machines").read_dir().unwrap().flatten() {
            std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        Self(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A command line of our binary, as a shell would split it.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matrix-code"));
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, line: &str) -> Reply {
        Reply::of(&mut self.command(line))
    }
}
