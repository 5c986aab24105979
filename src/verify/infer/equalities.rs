//! Polynomial equalities that fit a table of values, by the method of Buchberger and Möller.
//!
//! Monomials are taken by degree. One whose column depends on the earlier columns gives an
//! equality, and its multiples are skipped. The arithmetic is modulo a prime.

use itertools::Itertools;

use crate::program::expr::{Expr, Op};

const PRIME: i64 = (1 << 31) - 1;
const DEGREE: usize = 6;
const MONOMIALS: usize = 130;
/// A larger coefficient is taken for an accident of the table.
const COEFFICIENT: i64 = 5_000;

/// The numbers of its factors, in order.
type Monomial = Vec<usize>;

/// A column with 1 at `pivot`, followed by its coefficient for each monomial.
struct Reduced {
    pivot: usize,
    entries: Vec<i64>,
}

/// Equalities among `numbers` that hold in each of `rows`.
pub(super) fn fitted(numbers: &[Expr], rows: &[Vec<i64>]) -> Vec<Expr> {
    let mut basis: Vec<Reduced> = Vec::new();
    let (mut free, mut leading) = (Vec::<Monomial>::new(), Vec::<Monomial>::new());
    let mut found = Vec::new();
    let monomials =
        (0..=DEGREE).flat_map(|degree| (0..numbers.len()).combinations_with_replacement(degree));
    for monomial in monomials.take(20 * MONOMIALS) {
        if free.len() >= MONOMIALS.min(rows.len()) {
            break;
        } else if leading.iter().any(|lead| divides(lead, &monomial)) {
            continue;
        }
        let value = |row: &Vec<i64>| {
            monomial.iter().fold(1, |product, &at| product * row[at].rem_euclid(PRIME) % PRIME)
        };
        let mut entries = rows.iter().map(value).collect_vec();
        entries.resize(rows.len() + free.len(), 0);
        entries.push(1);
        for earlier in &basis {
            let factor = PRIME - entries[earlier.pivot];
            for (entry, other) in entries.iter_mut().zip(&earlier.entries) {
                *entry = (*entry + factor * other) % PRIME;
            }
        }
        if let Some(pivot) = entries[..rows.len()].iter().position(|&entry| entry != 0) {
            let scale = inverse(entries[pivot]);
            entries.iter_mut().for_each(|entry| *entry = *entry * scale % PRIME);
            basis.push(Reduced { pivot, entries });
            free.push(monomial);
        } else {
            let terms = free.iter().chain([&monomial]);
            found
                .extend(whole(&entries[rows.len()..]).map(|whole| equation(numbers, terms, whole)));
            leading.push(monomial);
        }
    }
    found
}

fn divides(small: &Monomial, large: &Monomial) -> bool {
    let mut rest = large.iter();
    small.iter().all(|factor| rest.any(|other| other == factor))
}

fn inverse(value: i64) -> i64 {
    (0..31).rev().fold(1, |power, bit| {
        let square = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { square * value % PRIME } else { square }
    })
}

/// The least multiple of `residues` in which all are small integers.
fn whole(residues: &[i64]) -> Option<Vec<i64>> {
    (1..=720).find_map(|scale| {
        let signed =
            residues.iter().map(|residue| (residue * scale + PRIME / 2) % PRIME - PRIME / 2);
        signed.map(|value| (value.abs() <= COEFFICIENT).then_some(value)).collect()
    })
}

/// With no minus signs, and the shorter side on the left.
fn equation<'a>(
    numbers: &[Expr],
    monomials: impl Iterator<Item = &'a Monomial>,
    coefficients: Vec<i64>,
) -> Expr {
    let terms = monomials.zip(coefficients).collect_vec();
    let side = |sign: i64| {
        let own = terms.iter().rev().filter(|term| term.1.signum() == sign);
        let products = own.map(|(monomial, coefficient)| {
            let scale = (coefficient.abs() != 1).then(|| Expr::int(coefficient.abs()));
            let factors = scale.into_iter().chain(monomial.iter().map(|&at| numbers[at].clone()));
            factors.reduce(|a, b| Expr::binary(Op::Mul, a, b)).unwrap_or(Expr::int(1))
        });
        products.reduce(|a, b| Expr::binary(Op::Add, a, b)).unwrap_or(Expr::int(0))
    };
    let mut sides = [side(1), side(-1)];
    sides.sort_by_key(|side| (side.constant().is_some(), side.size));
    let [left, right] = sides;
    Expr::binary(Op::Eq, left, right)
}
