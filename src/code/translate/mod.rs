//! The paper's translation: a loop around a switch on the control state, a case for each column.

mod choices;
mod declarations;
mod fsm;
mod harness;
mod names;
mod program;
mod skeleton;
mod turing;

/// A language that a machine can be translated to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C11.
    C,
    /// C++17.
    Cpp,
    /// Java 17.
    Java,
    /// Rust, edition 2021 or later.
    Rust,
}

impl Language {
    /// The one of four choices that is for this language.
    fn pick<T>(self, [c, cpp, java, rust]: [T; 4]) -> T {
        match self {
            Self::C => c,
            Self::Cpp => cpp,
            Self::Java => java,
            Self::Rust => rust,
        }
    }
}
