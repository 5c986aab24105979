//! The one door to the outside world: files, other programs, the clock and threads.
//!
//! Everything else is pure. In a browser there is no file and no other program, which is reported
//! as an error, and work that would be shared among threads is done in turn.

mod clock;
mod decode;
mod dialogue;
pub(crate) mod files;
pub(crate) mod process;
mod save;
pub(crate) mod threads;

pub(crate) use clock::{Deadline, Stopwatch};
pub(crate) use decode::decode;
pub(crate) use dialogue::Dialogue;
pub use save::OutputFile;
