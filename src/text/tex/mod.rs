//! Text and formulas for pdflatex with no package, and the way back from them.

mod math;
pub(crate) mod read;
mod signs;
mod write;

pub(crate) use math::latex_math;
pub(crate) use write::{Piece, engine_note, latex, pieces, prose};
