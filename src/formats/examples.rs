//! The machines that come with the crate.

macro_rules! bundled {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../examples/machines/", $name, ".mc")))),*]
    };
}

const EXAMPLES: &[(&str, &str)] = bundled!(
    "decimal" "thirds" "list" "parens" "parens-matrix" "decnum" "countdown" "gcd" "search" "subset"
    "primes0" "primes1" "primes2" "primes3" "merge0" "merge1" "merge2" "emerge"
    "selection" "insertion" "distinct" "find" "ranks" "counter" "nested" "balanced" "sums"
    "edges" "remainder"
    "ruin" "roads" "tilings"
);

/// The name and the `.mc` text of each bundled machine. Each text opens with a comment on what it
/// is. `list` imports `decimal.mc`, so it needs that file beside it.
pub fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXAMPLES.iter().copied()
}
