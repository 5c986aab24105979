//! The trait that makes a machine one of the kinds, and what its methods give.
//!
//! A kind says what its cells look like and how it runs. `examples/two_way.rs` defines one.

pub use crate::machine::{
    Cell, Doubt, Facts, Keys, Kind, Outline, Snapshot, Strip, Trial, Trials, View,
};
