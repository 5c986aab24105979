//! Runs the release's examples inside the suite, which spares linking six more programs.
//! They get a `std` with no arguments, whose output is kept for the test to read.
#![allow(deprecated, clippy::all)]

use std::cell::RefCell;

thread_local!(static OUTPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

mod captured {
    pub use std::{error, fmt, path};

    pub mod env {
        pub fn args() -> impl Iterator<Item = String> {
            std::iter::once("example".into())
        }
        pub fn args_os() -> impl Iterator<Item = std::ffi::OsString> {
            args().map(Into::into)
        }
    }

    pub mod io {
        pub use std::io::{Result, Write};

        pub struct Stdout;

        pub fn stdout() -> Stdout {
            Stdout
        }

        impl Write for Stdout {
            fn write(&mut self, bytes: &[u8]) -> Result<usize> {
                super::super::OUTPUT.with_borrow_mut(|output| output.write(bytes))
            }
            fn flush(&mut self) -> Result<()> {
                Ok(())
            }
        }
    }

    pub mod fs {
        use super::io::{Result, Write, stdout};

        /// Prints the file's name, and then its content.
        pub fn write(path: std::path::PathBuf, text: String) -> Result<()> {
            writeln!(stdout(), "{}: {text}", path.file_name().unwrap().display())
        }
    }
}

macro_rules! println {
    ($($argument:tt)*) => {
        ::std::io::Write::write_all(
            &mut super::captured::io::stdout(),
            (format!($($argument)*) + "\n").as_bytes(),
        )
        .unwrap()
    };
}

macro_rules! env {
    ("CARGO_MANIFEST_DIR") => {
        concat!(::std::env!("CARGO_MANIFEST_DIR"), "/tests/released")
    };
}

/// Compares without the tables' rules and padding, which are free to change.
fn assert_printed(parts: &[&str]) {
    let output = String::from_utf8(OUTPUT.take()).unwrap();
    let words: Vec<&str> = output.split_whitespace().filter(|w| !["│", "║"].contains(w)).collect();
    let words = words.join(" ");
    for part in parts {
        assert!(words.contains(part), "no {part:?} in:\n{output}");
    }
}

mod decnum {
    use super::captured as std;
    include!("examples/decnum.rs");

    #[test]
    fn runs() {
        main().unwrap();
        super::assert_printed(&["(S,ε) (A,-) (B,-1) (B,-12) (B,-123) (H,-123) value: -123"]);
    }
}

mod graphs {
    use super::captured as std;
    include!("examples/graphs.rs");

    #[test]
    fn runs() {
        main().unwrap();
        super::assert_printed(&["decimal.dot: digraph", "merge2.svg: <", "</svg>"]);
    }
}

mod merge {
    include!("examples/merge.rs");

    #[test]
    fn runs() {
        main().unwrap();
        super::assert_printed(&["eMerge 1756 2691 871 1819 mMerge 872 1820 871 1819"]);
    }
}

mod parens {
    use super::captured as std;
    include!("examples/parens.rs");

    #[test]
    fn runs() {
        main().unwrap();
        super::assert_printed(&[
            "becomes A(0XXXXXXXXA in 52 steps: success",
            "becomes 1XXXXXXXXXXXXA in 86 steps: success",
        ]);
    }
}

mod paths {
    include!("examples/paths.rs");

    #[test]
    fn runs() {
        main();
        super::assert_printed(&["From S to H: 6 km", "length 1: 0", "length 4: 2"]);
    }
}

mod primes {
    use super::captured as std;
    include!("examples/primes.rs");

    #[test]
    fn runs() {
        main().unwrap();
        super::assert_printed(&["S ? ? ? [?, ?, ?] A 2 ? ? [2, 3, ?]", "H 3 5 1 [2, 3, 5]"]);
    }
}
