//! The closure of a matrix, beside Warshall in C and petgraph's Floyd–Warshall.

use criterion::Criterion;
use matrix_code::algebra::{Matrix, MinPlus};
use petgraph::graph::DiGraph;

use crate::external::in_c;

/// The same cells as `baselines/warshall.c` draws.
fn cells(size: usize, count: usize) -> impl Iterator<Item = (usize, usize)> {
    let seeds = std::iter::successors(Some(1u64), |seed| {
        Some(seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407))
    });
    seeds
        .skip(1)
        .take(count)
        .map(move |seed| ((seed >> 44) as usize % size, (seed >> 24 & 0xfffff) as usize % size))
}

pub fn all(c: &mut Criterion) {
    for (size, kind) in itertools::iproduct!([410, 4096], ["sparse", "dense"]) {
        let count = if kind == "sparse" { 2 * size } else { size * size / 4 };
        let matrix =
            Matrix::from_cells(size, cells(size, count).map(|(from, to)| (from, to, true)));
        let mut group = crate::group(c, &format!("boolean-{kind}-{size}"));
        group.bench_function("matrix-code", |b| b.iter(|| matrix.closure()));
        let flags = ["-O3", "-march=native", &format!("-DN={size}"), &format!("-DCELLS={count}")];
        group.bench_function("c", |b| {
            in_c(
                b,
                include_str!("baselines/warshall.c"),
                &flags,
                matrix.closure().cells_from(0).count(),
            )
        });
    }
    for size in [102, 1024] {
        let arcs = || cells(size, 8 * size).zip((1..100).cycle());
        let matrix = Matrix::from_cells(
            size,
            arcs().map(|((from, to), length)| (from, to, MinPlus::new(length.into()))),
        );
        let graph = DiGraph::<(), u32>::from_edges(
            arcs().map(|((from, to), length)| (from as u32, to as u32, length)),
        );
        let mut group = crate::group(c, &format!("min-plus-{size}"));
        group.bench_function("matrix-code", |b| b.iter(|| matrix.closure()));
        group.bench_function("petgraph", |b| {
            b.iter(|| petgraph::algo::floyd_warshall(&graph, |arc| *arc.weight()))
        });
    }
}
