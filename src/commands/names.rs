//! The names by which a request, a flag or a file's extension picks one of several choices.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::NormalForm;
use crate::formats::Format;
use crate::fsm::{AutomatonMethod, ExpressionMethod, Syntax};
use crate::render::{LayoutStyle, Markup};
use crate::translate::Language;
use crate::verify::Solver;

/// A kind of picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Picture {
    /// Graphviz's language.
    Dot,
    /// SVG.
    Svg,
    /// PNG.
    Png,
    /// PDF.
    Pdf,
    /// TikZ, for LaTeX.
    Tikz,
    /// A page that steps through a run.
    Html,
}

/// An algorithm that parses a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseMethod {
    /// Earley's, for any grammar.
    #[default]
    Earley,
    /// Cocke, Younger and Kasami's, on the Chomsky normal form.
    Cyk,
    /// Top down, with an LL(1) table.
    Ll1,
    /// Bottom up, with an SLR(1) table.
    Slr,
    /// Bottom up, with an LALR(1) table.
    Lalr,
    /// Bottom up, with a canonical LR(1) table.
    Lr1,
}

/// A way to write a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableForm {
    /// For a terminal.
    #[default]
    Text,
    /// A pipe table.
    Markdown,
    /// To paste into a document.
    Latex,
    /// To paste into a page.
    Html,
    /// For a spreadsheet.
    Csv,
}

/// A way to write the marks of an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarksForm {
    /// A sheet with a row for each student.
    Csv,
    /// The `results.json` of Gradescope's autograder, for one student.
    Gradescope,
}

pub(super) trait Named: Copy + PartialEq + 'static {
    /// Each choice, with its name and then its other names.
    const NAMES: &[(Self, &[&str])];

    /// In any letter case.
    fn named(name: &str) -> Option<Self> {
        let has_name = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        Self::NAMES.iter().find(|(_, names)| has_name(names)).map(|&(choice, _)| choice)
    }

    fn names(self) -> &'static [&'static str] {
        let entry = Self::NAMES.iter().find(|&&(choice, _)| choice == self);
        entry.map_or(&[""], |&(_, names)| names)
    }
}

/// Gives a type its names, in serde and on the command line alike.
macro_rules! named {
    ($type:ident { $($variant:ident: $($name:literal)+),+ }) => {
        impl Named for $type {
            const NAMES: &[(Self, &[&str])] = &[$((Self::$variant, &[$($name),+])),+];
        }

        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(Named::names(*self)[0])
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let name = String::deserialize(deserializer)?;
                let known = &[$($($name),+),+];
                <Self as Named>::named(&name).ok_or_else(|| de::Error::unknown_variant(&name, known))
            }
        }

        #[cfg(feature = "cli")]
        impl clap::ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),+]
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                let (name, others) = Named::names(*self).split_first()?;
                Some(clap::builder::PossibleValue::new(name).aliases(others))
            }
        }
    };
}

named!(MarksForm { Csv: "csv", Gradescope: "gradescope" });
named!(AutomatonMethod { Thompson: "thompson", Glushkov: "glushkov" "positions", Antimirov: "antimirov", Brzozowski: "brzozowski" "derivatives" });
named!(ExpressionMethod { Elimination: "elimination" "gnfa", Arden: "arden", Kleene: "kleene", Blocks: "blocks" "conway" });
named!(Format {
    Mc: "mc",
    Quintuples: "quintuples",
    Jflap: "jff",
    Mata: "mata",
    Att: "att",
    Grammar: "grammar",
    Mealy: "mealy",
    Moore: "moore",
    Pda: "pda"
});
named!(Language { C: "c", Cpp: "cpp" "c++" "cc" "cxx", Java: "java", Rust: "rust" "rs" });
named!(LayoutStyle { Auto: "auto", Exact: "exact", Tidy: "tidy", Graphviz: "graphviz" "layers" });
named!(Markup { Text: "text" "txt", Markdown: "markdown" "md", Latex: "latex" "tex", Html: "html" "htm" });
named!(NormalForm { NoEpsilon: "no-epsilon" "no-lambda", Trim: "trim", Complete: "complete", NoUnit: "no-unit", Chomsky: "chomsky" "cnf", Greibach: "greibach" "gnf", NoLeftRecursion: "no-left-recursion", LeftFactored: "left-factored" });
named!(ParseMethod { Earley: "earley", Cyk: "cyk" "cky", Ll1: "ll1" "ll" "ll(1)", Slr: "slr" "slr1" "slr(1)", Lalr: "lalr" "lalr1" "lalr(1)", Lr1: "lr1" "lr" "lr(1)" "clr" });
named!(Picture { Dot: "dot" "gv", Svg: "svg", Png: "png", Pdf: "pdf", Tikz: "tikz" "tex", Html: "html" "htm" });
named!(Solver { Auto: "auto", Z3: "z3", Cvc5: "cvc5", None: "none" });
named!(TableForm { Text: "text" "txt", Markdown: "markdown" "md", Latex: "latex" "tex", Html: "html" "htm", Csv: "csv" });
named!(Syntax { Practical: "re", Textbook: "book" });
