//! A position for every state, since JFLAP wants one.

use itertools::Itertools;

use super::File;
use crate::machine::{Placement, Point};

const COLUMN_WIDTH: usize = 150;
const ROW_HEIGHT: usize = 130;

impl File {
    /// The states that have no position go below everything that has one.
    pub(super) fn positions(&self, placement: &Placement) -> Vec<Point> {
        let given = self.names.iter().map(|name| placement.positions.get(name)).collect_vec();
        let unplaced = given.iter().positions(Option::is_none).collect_vec();
        let mut positions = given.iter().map(|at| at.copied().unwrap_or_default()).collect_vec();
        let left = placement.positions.values().map(|at| at.0).reduce(f64::min).unwrap_or(80.0);
        let notes = placement.notes.iter().map(|(at, _)| at);
        let taken = placement.positions.values().chain(placement.bends.values()).chain(notes);
        let top = taken.map(|at| at.1 + ROW_HEIGHT as f64).reduce(f64::max).unwrap_or(90.0);
        let shifted = |(x, y): (usize, usize)| (left.round() + x as f64, top.round() + y as f64);
        let mut points = self.columns(&unplaced).into_iter().map(shifted).collect_vec();
        if !points.iter().all(|&(x, y)| Placement::is_coordinate(x.max(y))) {
            points = square(unplaced.len()).map(shifted).collect();
        }
        unplaced.into_iter().zip(points).for_each(|(state, point)| positions[state] = point);
        positions
    }

    /// A column for each distance from the start, and a last one for what it does not reach.
    fn columns(&self, states: &[usize]) -> Vec<(usize, usize)> {
        let graph = petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges(
            self.transitions.iter().map(|&(from, to, _)| (from, to)),
        );
        let distances = petgraph::algo::dijkstra(&graph, self.start, None, |_| 1usize);
        let distance = |state: &usize| distances.get(state).copied().unwrap_or(usize::MAX);
        let columns = states.iter().map(distance).sorted_unstable().dedup().collect_vec();
        let mut filled = vec![0; columns.len()];
        let place = |state| {
            let column = columns.partition_point(|&nearer| nearer < distance(state));
            filled[column] += 1;
            // Staggered, so that a long arc does not run through the states between its ends.
            (COLUMN_WIDTH * column, ROW_HEIGHT * (filled[column] - 1) + 45 * (column % 2))
        };
        states.iter().map(place).collect()
    }
}

/// For so many states that their columns would pass the limit on coordinates.
fn square(count: usize) -> impl Iterator<Item = (usize, usize)> {
    let side = count.isqrt() + 1;
    (0..count).map(move |state| (COLUMN_WIDTH * (state % side), ROW_HEIGHT * (state / side)))
}
