//! The reason why no budget would end a run.

use std::fmt;

use serde::ser::SerializeMap;

/// A proof that a Turing machine never halts: a stretch of its run that must come again and again,
/// in place or further along the tape each time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub(crate) since: u64,
    pub(crate) period: u32,
    pub(crate) shift: i32,
    pub(crate) tape: Option<u8>,
}

impl Repeat {
    /// The steps before the stretch. The repetition may have begun earlier.
    pub fn since(&self) -> u64 {
        self.since
    }

    /// The steps in the stretch.
    pub fn period(&self) -> u64 {
        self.period.into()
    }

    /// The squares by which a head moves to the right in each period; 0 if every head comes back.
    pub fn shift(&self) -> i64 {
        self.shift.into()
    }

    /// The first tape whose head drifts, counted from 0; or 0 if none does.
    pub fn tape(&self) -> usize {
        self.tape.unwrap_or(0).into()
    }
}

impl fmt::Display for Repeat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from step {} on, it repeats ", self.since)?;
        match self.period {
            1 => write!(f, "one move for ever")?,
            period => write!(f, "the same {period} moves for ever")?,
        }
        if self.shift == 0 {
            return write!(f, ", and is back in the same configuration each time");
        }
        let squares = self.shift.unsigned_abs();
        let plural = if squares == 1 { "" } else { "s" };
        let side = if self.shift > 0 { "right" } else { "left" };
        write!(f, ", {squares} square{plural} further {side} each time, into the blanks")?;
        self.tape.map_or(Ok(()), |tape| write!(f, " of tape {}", tape + 1))
    }
}

impl serde::Serialize for Repeat {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("reason", if self.shift == 0 { "cycle" } else { "drift" })?;
        map.serialize_entry("since", &self.since)?;
        map.serialize_entry("period", &self.period)?;
        map.serialize_entry("shift", &self.shift)?;
        map.serialize_entry("tape", &self.tape())?;
        map.end()
    }
}
