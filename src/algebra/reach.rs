//! Boolean matrices on packed rows.
//!
//! The closure finds the strongly connected components, and gives each the union of what its
//! successors reach. A component's states share one row, so the cost follows the cells, not n³.

use std::sync::Arc;

use super::row::MatrixRow;
use super::{Matrix, bits};

/// A union of rows that is being gathered. It stays a list for as long as it is sparse.
struct Union {
    bits: Vec<u32>,
    /// The members, until there are too many to list.
    listed: Option<Vec<usize>>,
}

impl Union {
    fn new(size: usize) -> Self {
        Self { bits: bits::of(size, []), listed: Some(Vec::new()) }
    }

    fn insert(&mut self, state: usize) {
        if !bits::contains(&self.bits, state) {
            bits::insert(&mut self.bits, state);
            self.listed.iter_mut().for_each(|listed| listed.push(state));
        }
    }

    fn include(&mut self, row: &MatrixRow<bool>) {
        match row {
            MatrixRow::Packed(more, _) => {
                bits::include(&mut self.bits, more);
                self.listed = None;
            }
            MatrixRow::Listed(cells) => cells.iter().for_each(|&(to, _)| self.insert(to as usize)),
        }
    }

    /// The row, leaving the union empty.
    fn take(&mut self) -> MatrixRow<bool> {
        match self.listed.replace(Vec::new()).filter(|listed| 2 * listed.len() <= self.bits.len()) {
            Some(mut listed) => {
                listed.sort_unstable();
                listed.iter().for_each(|state| self.bits[state / 32] = 0);
                MatrixRow::from_sorted(listed.into_iter().map(|state| (state, true)))
            }
            None => {
                let packed = Arc::from(&self.bits[..]);
                self.bits.fill(0);
                MatrixRow::Packed(packed, true)
            }
        }
    }
}

pub(super) fn product(left: &Matrix<bool>, right: &Matrix<bool>) -> Matrix<bool> {
    let mut union = Union::new(left.size());
    let mut gather = |rows: &mut dyn Iterator<Item = &MatrixRow<bool>>| {
        rows.for_each(|row| union.include(row));
        union.take()
    };
    // Each of these is read many times, so the dense ones are packed first.
    let packed: Vec<_> = right.rows.iter().map(|row| gather(&mut std::iter::once(row))).collect();
    Matrix {
        rows: left
            .rows
            .iter()
            .map(|row| gather(&mut row.iter().map(|(via, _)| &packed[via])))
            .collect(),
    }
}

/// Tarjan's algorithm on a stack of its own, which closes each component after all that it reaches.
pub(super) fn closure(matrix: &Matrix<bool>) -> Matrix<bool> {
    const UNSEEN: usize = 0;
    const CLOSED: usize = usize::MAX;
    let (mut closure, mut union) = (Matrix::zero(matrix.size()), Union::new(matrix.size()));
    // For an open state, the lowest place on `open`, counted from 1, that it is known to reach.
    let (mut low, mut open, mut path) = (vec![UNSEEN; matrix.size()], Vec::new(), Vec::new());
    for root in 0..matrix.size() {
        let mut next = Some(root).filter(|&root| low[root] == UNSEEN);
        loop {
            if let Some(state) = next {
                open.push(state);
                low[state] = open.len();
                path.push((state, open.len(), matrix.cells_from(state)));
            }
            let Some((state, place, cells)) = path.last_mut() else { break };
            let (state, place, mut lowest) = (*state, *place, low[*state]);
            next = cells.map(|(to, _)| to).find(|&to| {
                lowest = if low[to] == UNSEEN { lowest } else { lowest.min(low[to]) };
                low[to] == UNSEEN
            });
            low[state] = lowest;
            if next.is_some() {
                continue;
            }
            path.pop();
            if lowest < place {
                path.last()
                    .into_iter()
                    .for_each(|&(parent, ..)| low[parent] = low[parent].min(lowest));
                continue;
            }
            let component = open.split_off(place - 1);
            component.iter().for_each(|&member| union.insert(member));
            for &member in component.iter().filter(|_| component.len() < matrix.size()) {
                matrix.cells_from(member).for_each(|(to, _)| {
                    if !bits::contains(&union.bits, to) {
                        union.include(&closure.rows[to]);
                    }
                });
            }
            let row = union.take();
            component
                .into_iter()
                .for_each(|member| (closure.rows[member], low[member]) = (row.clone(), CLOSED));
        }
    }
    closure
}
