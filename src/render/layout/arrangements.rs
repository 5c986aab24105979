//! Ways to arrange the states, in cells: a line, a ring, and loose grids found by annealing.

use std::f64::consts::PI;

use fastrand::Rng;
use itertools::Itertools;

use super::geometry::{Point, towards};
use super::skeleton::Skeleton;

/// Grids that are annealed, and the moves that each gets for each state.
const GRIDS: u64 = 5;
const MOVES: usize = 400;

/// The places round a state, on a lattice of half cells.
const AROUND: [Point; 16] = [
    (1.0, 0.0),
    (-1.0, 0.0),
    (0.0, 1.0),
    (0.0, -1.0),
    (1.0, 1.0),
    (1.0, -1.0),
    (-1.0, 1.0),
    (-1.0, -1.0),
    (1.0, 0.5),
    (1.0, -0.5),
    (-1.0, 0.5),
    (-1.0, -0.5),
    (0.5, 1.0),
    (0.5, -1.0),
    (-0.5, 1.0),
    (-0.5, -1.0),
];

pub(super) struct Arrangement {
    pub at: Vec<Point>,
    /// A ring must be stretched alike both ways.
    pub is_ring: bool,
}

impl Skeleton {
    /// The same for the same machine, the most promising first.
    pub fn arrangements(&self) -> Vec<Arrangement> {
        let all = (0..self.len()).collect_vec();
        let grids = (0..GRIDS).map(|seed| self.annealed(self.layered(1.0), &all, seed));
        let rows = (self.len() as f64 / self.columns).ceil() as usize;
        let regular = [
            self.snake(1),
            self.snake(rows),
            self.layered(1.0),
            self.layered(1.5),
            self.layered(2.0),
        ];
        let plain = regular.into_iter().chain(grids).map(|at| Arrangement { at, is_ring: false });
        let rings = self.ring().map(|at| Arrangement { at, is_ring: true });
        let mut scored = plain
            .chain(rings)
            .map(|found| (self.cost(&found.at) - self.bonus(&found), found))
            .collect_vec();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-9);
        scored.into_iter().map(|(_, found)| found).collect()
    }

    /// A ring has slanting arcs throughout, and is none the worse for it.
    pub fn bonus(&self, arrangement: &Arrangement) -> f64 {
        if arrangement.is_ring { 0.45 * self.len() as f64 } else { 0.0 }
    }

    /// The states that have a position stay there, and the others go round them.
    pub fn completed(&self, given: &[Option<Point>]) -> Vec<Point> {
        let free = given.iter().positions(Option::is_none).collect_vec();
        let (right, top) = given
            .iter()
            .flatten()
            .fold((f64::MIN, f64::MAX), |(x, y), at| (x.max(at.0), y.min(at.1)));
        let mut spare = (0..).map(|n| (right + 1.0 + f64::from(n / 4), top + f64::from(n % 4)));
        let at =
            given.iter().map(|given| given.or_else(|| spare.next()).unwrap_or_default()).collect();
        if free.is_empty() { at } else { self.annealed(at, &free, 0) }
    }

    /// A column for each distance from the start, with its states `apart` and in the order of
    /// those that lead to them.
    fn layered(&self, apart: f64) -> Vec<Point> {
        let mut at = vec![(0.0, 0.0); self.len()];
        for depth in self.depths.iter().copied().sorted().dedup() {
            let height = |&state: &usize| {
                let earlier = self.neighbours(state).filter(|&other| self.depths[other] < depth);
                earlier.map(|other| at[other].1).sum::<f64>()
            };
            let column = self.depths.iter().positions(|&own| own == depth);
            let column = column.sorted_by(|a, b| height(a).total_cmp(&height(b))).collect_vec();
            for (row, &state) in column.iter().enumerate() {
                at[state] = (depth as f64, apart * (row as f64 - (column.len() - 1) as f64 / 2.0));
            }
        }
        at
    }

    /// The states in order of their distance from the start, along rows that turn at each end.
    fn snake(&self, rows: usize) -> Vec<Point> {
        let (mut at, length) = (vec![(0.0, 0.0); self.len()], self.len().div_ceil(rows));
        for (place, state) in (0..self.len()).sorted_by_key(|&state| self.depths[state]).enumerate()
        {
            let (row, along) = (place / length, place % length);
            at[state] = (if row % 2 == 0 { along } else { length - 1 - along } as f64, row as f64);
        }
        at
    }

    /// A cycle through all the states, clockwise from the left; or through all but the start, which
    /// stands before it; or through all but a hub.
    fn ring(&self) -> Option<Vec<Point>> {
        let start = *self.starts.first()?;
        let hub = (0..self.len()).max_by_key(|&state| self.incident[state].len())?;
        let (cycle, left_out) =
            [None, Some(start), Some(hub)].into_iter().find_map(|left_out| {
                let first =
                    if left_out == Some(start) { *self.successors[start].first()? } else { start };
                Some((self.cycle(first, left_out)?, left_out))
            })?;
        let is_hub = left_out.is_some_and(|state| self.incident[state].len() > 2);
        let radius = (0.55 / (PI / cycle.len() as f64).sin()).max(if is_hub { 1.15 } else { 0.0 });
        let mut at = vec![if is_hub { (0.0, 0.0) } else { (-radius - 1.0, 0.0) }; self.len()];
        for (place, &state) in cycle.iter().enumerate() {
            at[state] =
                towards((0.0, 0.0), 180.0 - 360.0 * place as f64 / cycle.len() as f64, radius);
        }
        Some(at)
    }

    /// A cycle of five states or more through all but `left_out`, if a short search finds one.
    fn cycle(&self, first: usize, left_out: Option<usize>) -> Option<Vec<usize>> {
        let length = self.len() - usize::from(left_out.is_some());
        let (mut path, mut tried) = (vec![first], vec![0]);
        for _ in (0..2_000).take_while(|_| length >= 5) {
            let last = path.len().checked_sub(1)?;
            let next = self.successors[path[last]].get(tried[last]).copied();
            tried[last] += 1;
            match next {
                None => _ = (path.pop(), tried.pop()),
                Some(next) if next == first && path.len() == length => return Some(path),
                Some(next) if path.contains(&next) || Some(next) == left_out => {}
                Some(next) => _ = (path.push(next), tried.push(0)),
            }
        }
        None
    }

    /// Moves the `free` states about at random, ever less ready to make things worse.
    fn annealed(&self, mut at: Vec<Point>, free: &[usize], seed: u64) -> Vec<Point> {
        let mut rng = Rng::with_seed(seed);
        let moves = (MOVES * free.len()).min(20_000);
        // The first keeps close to the layers that it starts from.
        let (mut heat, coldest) = (if seed == 0 { 0.5 } else { 2.2_f64 }, 0.08);
        let cooling = (coldest / heat).powf(1.0 / moves as f64);
        let mut outline = self.cost_of_outline(&at);
        let mut known = vec![None; at.len()];
        for _ in 0..moves {
            heat *= cooling;
            let state = free[rng.usize(..free.len())];
            let (from, mut to) = (at[state], self.proposal(state, &at, &mut rng));
            let other = match (0..at.len())
                .filter(|&other| other != state && crowd(at[other], to))
                .at_most_one()
            {
                Ok(Some(other)) if free.contains(&other) => Some(other),
                Ok(None) => None,
                _ => continue,
            };
            let moved = || [state].into_iter().chain(other);
            let mut around = |state: usize| {
                *known[state].get_or_insert_with(|| self.cost_around(state, &at, f64::MAX))
            };
            let before = moved().map(&mut around).sum::<f64>() + outline;
            if let Some(other) = other {
                to = std::mem::replace(&mut at[other], from);
            }
            at[state] = to;
            let (new_outline, allowed) =
                (self.cost_of_outline(&at), before - heat * rng.f64().ln());
            let add = |cost: f64, state| cost + self.cost_around(state, &at, allowed - cost);
            if moved().fold(new_outline, add) <= allowed {
                outline = new_outline;
                known.fill(None);
            } else {
                at[state] = from;
                other.into_iter().for_each(|other| at[other] = to);
            }
        }
        self.polished(at, free)
    }

    /// A place beside one of the state's neighbours, or half a cell from where it is.
    fn proposal(&self, state: usize, at: &[Point], rng: &mut Rng) -> Point {
        let (dx, dy) = AROUND[rng.usize(..AROUND.len())];
        let anchor = match rng.u8(..8) {
            0 | 1 => return (at[state].0 + dx.trunc() / 2.0, at[state].1 + dy.trunc() / 2.0),
            2 => None,
            _ => rng.choice(self.neighbours(state)),
        };
        let (x, y) = at[anchor.unwrap_or_else(|| rng.usize(..at.len()))];
        (x + dx, y + dy)
    }

    /// Takes each small move that helps, now with symmetry counted too. Whole rows and columns move
    /// as well, which closes gaps.
    fn polished(&self, mut at: Vec<Point>, free: &[usize]) -> Vec<Point> {
        if self.len() > 30 {
            return at;
        }
        let mut cost = self.cost(&at);
        for (&state, &(dx, dy)) in itertools::iproduct!(free, &AROUND[..4]) {
            let (x, y) = at[state];
            let is_ahead = |other: usize| (at[other].0 - x) * dx + (at[other].1 - y) * dy <= 0.0;
            let groups =
                [vec![state], free.iter().copied().filter(|&other| is_ahead(other)).collect()];
            for group in groups {
                let mut moved = at.clone();
                group.iter().for_each(|&s| moved[s] = (at[s].0 + dx / 2.0, at[s].1 + dy / 2.0));
                let is_crowded = |&s: &usize| {
                    (0..at.len()).any(|other| other != s && crowd(moved[s], moved[other]))
                };
                if !group.iter().any(is_crowded) && self.cost(&moved) < cost - 1e-9 {
                    (cost, at) = (self.cost(&moved), moved);
                    break;
                }
            }
        }
        at
    }
}

#[inline]
fn crowd(a: Point, b: Point) -> bool {
    (a.0 - b.0).abs() < 0.99 && (a.1 - b.1).abs() < 0.99
}
