//! The closure of a matrix.

use criterion::Criterion;
use matrix_code::algebra::{Matrix, MinPlus};

pub fn all(c: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let cells =
        (0..1024).map(|_| (rng.usize(..256), rng.usize(..256), MinPlus::new(rng.u64(1..100))));
    let matrix = Matrix::from_cells(256, cells);
    c.bench_function("closure/min-plus", |b| b.iter(|| matrix.closure()));
}
