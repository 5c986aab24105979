//! Text, formulas and tables for pdflatex with no package.

mod math;
pub(crate) mod read;
mod signs;
pub(super) mod text;

pub(crate) use math::latex_math;
pub(crate) use text::{engine_note, latex};
