//! The min-plus closure of a dense matrix: Floyd–Warshall on the narrowest integers that hold
//! every distance, with the widest vector instructions that the processor has, on all cores.

use std::ops::Add;
use std::sync::Mutex;

use super::row::MatrixRow;
use super::{Matrix, MinPlus};
use crate::host::threads;

/// Pivots taken together, so that a row stays in the first cache while they all pass over it.
const BLOCK: usize = 32;
/// The size from which threads pay, and the largest that is laid out densely.
const THREADED: usize = 384;
const LARGEST: usize = 16_384;

pub(super) fn closure(matrix: &Matrix<MinPlus>) -> Matrix<MinPlus> {
    let (size, cells) = (matrix.size(), matrix.cells().count());
    let longest =
        matrix.cells().map(|cell| cell.2.0).max().unwrap_or(0).saturating_mul(size as u64);
    match longest {
        _ if !(8..=LARGEST).contains(&size) || cells < size => matrix.closure_by_elimination(),
        ..0x7fff_ffff => floyd_warshall(matrix, u32::MAX / 2),
        0x7fff_ffff..0x7fff_ffff_ffff_ffff => floyd_warshall(matrix, u64::MAX / 2),
        _ => matrix.closure_by_elimination(),
    }
}

trait Lane: Copy + Ord + Add<Output = Self> + Default + Send + Sync + TryFrom<u64> + Into<u64> {}
impl Lane for u32 {}
impl Lane for u64 {}

/// `none` is above every distance, and twice it does not overflow.
fn floyd_warshall<L: Lane>(matrix: &Matrix<MinPlus>, none: L) -> Matrix<MinPlus> {
    let size = matrix.size();
    let mut grid = vec![none; size * size];
    matrix
        .cells()
        .for_each(|(from, to, cell)| grid[from * size + to] = L::try_from(cell.0).unwrap_or(none));
    grid.iter_mut().step_by(size + 1).for_each(|diagonal| *diagonal = L::default());
    for first in (0..size).step_by(BLOCK) {
        let block = first * size..(first + BLOCK).min(size) * size;
        for pivot in first..block.end / size {
            let row = grid[pivot * size..][..size].to_vec();
            relax(&mut grid[block.clone()], &row, pivot, size, none);
        }
        let pivots = grid[block].to_vec();
        let shares: Vec<_> = grid
            .chunks_mut(if size < THREADED { size * size } else { 64 * size })
            .map(Mutex::new)
            .collect();
        threads::map(&shares, |share| {
            relax(&mut share.lock().expect("each share has one user"), &pivots, first, size, none)
        });
    }
    let row = |row: &[L]| {
        MatrixRow::from_sorted(
            row.iter()
                .enumerate()
                .filter(|(_, d)| **d < none)
                .map(|(to, &d)| (to, MinPlus(d.into()))),
        )
    };
    Matrix { rows: grid.chunks(size).map(row).collect() }
}

/// Shortens each of `rows` by way of each of `pivots`, the rows of the states from `first` on.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq",
    "x86_64+avx2",
    "x86_64+sse4.1",
    "aarch64+neon"
))]
fn relax<L: Lane>(rows: &mut [L], pivots: &[L], first: usize, size: usize, none: L) {
    for row in rows.chunks_exact_mut(size) {
        for (offset, pivot) in pivots.chunks_exact(size).enumerate() {
            let to_pivot = row[first + offset];
            if to_pivot < none {
                for (direct, &onward) in row.iter_mut().zip(pivot) {
                    *direct = (*direct).min(to_pivot + onward);
                }
            }
        }
    }
}
