//! Random code matrices. Every step spends `fuel`, so they end; values stay small, so none faults.

use fastrand::Rng;
use itertools::Itertools;

use crate::random::pick;

fn number(rng: &mut Rng, depth: u8) -> String {
    let index = |rng: &mut Rng| format!("({} % 3 + 3) % 3", number(rng, depth.saturating_sub(1)));
    match rng.u8(..if depth == 0 { 5 } else { 11 }) {
        0 => rng.i8(-3..4).to_string(),
        1..5 => pick(rng, &["x", "y", "n", "z", "len(a)"]).into(),
        5 => format!("{}[{}]", pick(rng, &["a", "w"]), index(rng)),
        6 => format!(
            "({} ? {} : {})",
            test(rng, depth - 1),
            number(rng, depth - 1),
            number(rng, depth - 1)
        ),
        7 => format!(
            "({} {} {})",
            number(rng, depth - 1),
            pick(rng, &["/", "%"]),
            pick(rng, &["2", "-3"])
        ),
        8 => format!("-({})", number(rng, depth - 1)),
        _ => format!(
            "({} {} {})",
            number(rng, depth - 1),
            pick(rng, &["+", "-", "*"]),
            number(rng, depth - 1)
        ),
    }
}

fn test(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 4 } else { 8 }) {
        0 => "b".into(),
        1..4 => format!(
            "{} {} {}",
            number(rng, depth),
            pick(rng, &["<", "<=", "==", "!=", ">", ">="]),
            number(rng, depth)
        ),
        4 => format!("!({})", test(rng, depth - 1)),
        5 => format!("{} < {} <= {}", number(rng, 0), number(rng, 1), number(rng, 0)),
        _ => format!(
            "(({}) {} ({}))",
            test(rng, depth - 1),
            pick(rng, &["&&", "||", "=="]),
            test(rng, depth - 1)
        ),
    }
}

fn step(rng: &mut Rng) -> String {
    match rng.u8(..13) {
        12 => pick(
            rng,
            &[
                "x, y = y, x",
                "x, a[(x % 3 + 3) % 3] = z, x",
                "a[0], a[(y % 3 + 3) % 3], b = a[1], a[0], !b",
            ],
        )
        .into(),
        0..3 => test(rng, 1),
        3..6 => format!(
            "{} = {} % 7",
            pick(rng, &["x", "y", "z", "a[0]", "w[1]", "a[(x % 3 + 3) % 3]"]),
            number(rng, 2)
        ),
        6 => format!("b = {}", test(rng, 1)),
        7 => pick(
            rng,
            &["x++", "--y", "z += 2", "y = x++", "b || z-- > 0", "a[1]++ < 2", "y = b ? ++x : z--"],
        )
        .into(),
        8 | 9 => format!(
            "{}take({}, {})",
            pick(rng, &["", "!"]),
            number(rng, 1),
            pick(rng, &["x", "z", "a[2]"])
        ),
        _ => format!("{}swap()", pick(rng, &["", "", "!"])),
    }
}

pub fn program(rng: &mut Rng) -> String {
    let mut text = "code random(int n, inout int x, inout int a[], inout int y)
int z = n - 1, fuel = 8, w[3], t
bool b = n > 0
rel take(int k, out int into) = x--; k % 2 == 0; into = k % 5
rel swap() = t = x; x = y; y = t; !take(y, z)
S -> A: w[0] = 0; w[1] = 1; w[2] = n
"
    .to_owned();
    for from in ["A", "B"] {
        for _ in 0..rng.usize(1..4) {
            let steps = (0..rng.usize(1..4)).map(|_| step(rng)).join("; ");
            text += &format!(
                "{from} -> {}: fuel-- > 0; {steps}\n",
                pick(rng, &["A", "B", "A", "B", "H"])
            );
        }
        if rng.u8(..4) > 0 {
            text += &format!("{from} -> H: true\n");
        }
    }
    text
}

pub fn inputs(rng: &mut Rng) -> Vec<String> {
    let mut small = || rng.i8(-3..4);
    vec![
        format!("n={}", small()),
        format!("x={}", small()),
        format!("y={}", small()),
        format!("a=[{},{},{}]", small(), small(), small()),
    ]
}

/// An expression over `c`, `n` and literals at the edges of 32 and 64 bits. Each part
/// `has_value`, since a compiler refuses an overflow that it can see even in a branch not taken.
pub fn edge(rng: &mut Rng, depth: u8, has_value: &dyn Fn(&str) -> bool) -> String {
    let leaves = [
        "1",
        "-1",
        "46341",
        "'z'",
        "n",
        "2147483647",
        "-2147483647",
        "-2147483648",
        "2147483648",
        "4294967296",
        "9223372036854775807",
        "-9223372036854775808",
    ];
    let (choice, op) = (rng.u8(..6), pick(rng, &["+", "-", "*", "/", "%"]));
    let leaf = pick(rng, &leaves).to_owned();
    let mut part = || edge(rng, depth - 1, has_value);
    let expr = match choice {
        _ if depth == 0 || choice == 0 => return leaf,
        1 => format!("-({})", part()),
        2 | 3 => format!("(c ? {} : {})", part(), part()),
        _ => format!("({} {op} {})", part(), part()),
    };
    if has_value(&expr) { expr } else { leaf }
}
