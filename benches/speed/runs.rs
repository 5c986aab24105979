//! Running machines.

use criterion::Criterion;
use matrix_code::formats::Reader;
use matrix_code::{Budget, Turing};

pub fn all(c: &mut Criterion) {
    let beaver = Reader::new().operand("bb:1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA").unwrap().machine;
    let beaver = Turing::try_from(beaver).unwrap();
    c.bench_function("busy-beaver/matrix-code", |b| b.iter(|| beaver.run("", Budget::default())));
}
