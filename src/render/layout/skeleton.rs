//! A machine as bare points and lines, and how far an arrangement of them is from a textbook's.
//!
//! A position is in cells here: neighbours are about 1 apart.

use std::collections::VecDeque;

use itertools::Itertools;

use super::geometry::{Point, Rect, cross, distance, gap_squared};
use crate::render::Diagram;

const CROSSING: f64 = 7.0;
/// A line that must bend round a state; less, where that makes an arch over a row of states.
const BLOCKED: f64 = 2.5;
const ARCHED: f64 = 1.0;
/// How near to a line, in cells, a state blocks it.
const CLEARANCE: f64 = 0.42;

/// The arcs between two states, in either direction.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The end that is nearer to the start comes first.
    pub ends: [usize; 2],
    /// Whether the second end is further from the start, and so belongs further right.
    leads_on: bool,
}

pub(super) struct Skeleton {
    pub links: Vec<Link>,
    /// For each state, its links.
    pub incident: Vec<Vec<usize>>,
    /// For each state, those that it has an arc to.
    pub successors: Vec<Vec<usize>>,
    /// For each state, the arcs on a shortest path to it.
    pub depths: Vec<usize>,
    pub starts: Vec<usize>,
    finals: Vec<usize>,
    /// The cells that fit across a page.
    pub columns: f64,
}

impl Skeleton {
    pub fn of(diagram: &Diagram, columns: f64) -> Self {
        let count = diagram.states.len();
        let mut successors = vec![Vec::new(); count];
        let arcs = diagram.arcs.iter().filter(|arc| arc.from != arc.to);
        arcs.clone().for_each(|arc| successors[arc.from].push(arc.to));
        let starts = diagram.states.iter().positions(|state| state.is_initial).collect_vec();
        let depths = depths(&successors, &starts);
        let ends = arcs.map(|arc| {
            let mut ends = [arc.from, arc.to];
            ends.sort_by_key(|&state| (depths[state], state));
            ends
        });
        let links = ends
            .unique()
            .map(|ends| Link { ends, leads_on: depths[ends[0]] < depths[ends[1]] })
            .collect_vec();
        let mut incident = vec![Vec::new(); count];
        for (number, link) in links.iter().enumerate() {
            link.ends.iter().for_each(|&end| incident[end].push(number));
        }
        let finals = diagram.states.iter().positions(|state| state.is_final).collect();
        Self { links, incident, successors, depths, starts, finals, columns }
    }

    pub fn len(&self) -> usize {
        self.depths.len()
    }

    pub fn neighbours(&self, state: usize) -> impl ExactSizeIterator<Item = usize> {
        self.incident[state]
            .iter()
            .map(move |&link| self.links[link].ends[0] + self.links[link].ends[1] - state)
    }

    /// The whole cost of an arrangement.
    pub fn cost(&self, at: &[Point]) -> f64 {
        let mut cost = self.cost_of_shape(at) + self.overflow(&Rect::holding(at.iter().copied()));
        for (number, link) in self.links.iter().enumerate() {
            cost += (0..self.len()).map(|state| link.blocking(state, at)).sum::<f64>();
            cost += self.links[..number].iter().filter(|other| link.crosses(other, at)).count()
                as f64
                * CROSSING;
        }
        cost
    }

    /// The cost that neither bending arcs nor the true size of the labels can change.
    pub fn cost_of_shape(&self, at: &[Point]) -> f64 {
        let links: f64 = self.links.iter().map(|link| link.cost(at)).sum();
        let corners: f64 = (0..self.len()).map(|state| self.corner(state, at)).sum();
        let outline = self.cost_of_outline(at) - self.overflow(&Rect::holding(at.iter().copied()));
        links + corners + outline - self.symmetry(at) * (0.6 + 0.25 * self.len() as f64)
    }

    fn overflow(&self, bounds: &Rect) -> f64 {
        3.0 * (bounds.size().0 + 1.0 - self.columns).max(0.0)
    }

    /// A path through a state with just two neighbours should go straight on.
    fn corner(&self, state: usize, at: &[Point]) -> f64 {
        let Some([a, b]) = self.neighbours(state).collect_array() else { return 0.0 };
        let (a, here, b) = (at[a], at[state], at[b]);
        let turn = (here.0 - a.0) * (b.1 - here.1) - (here.1 - a.1) * (b.0 - here.0);
        if turn.abs() < 0.01 { 0.0 } else { 0.3 }
    }

    /// The part of the cost, symmetry aside, that moving `state` can change. Counting stops once
    /// it passes `enough`, as it soon does for most moves.
    pub fn cost_around(&self, state: usize, at: &[Point], enough: f64) -> f64 {
        let own = || self.incident[state].iter().map(|&link| &self.links[link]);
        let mut cost: f64 = own().map(|link| link.cost(at)).sum();
        for link in own() {
            if cost > enough {
                return cost;
            }
            cost +=
                self.links.iter().filter(|other| link.crosses(other, at)).count() as f64 * CROSSING;
            cost += (0..self.len()).map(|other| link.blocking(other, at)).sum::<f64>();
        }
        cost +=
            self.neighbours(state).chain([state]).map(|near| self.corner(near, at)).sum::<f64>();
        cost + self.links.iter().map(|link| link.blocking(state, at)).sum::<f64>()
    }

    /// Low and no wider than a page, with the start on the left and the final states on the right.
    pub fn cost_of_outline(&self, at: &[Point]) -> f64 {
        let bounds = Rect::holding(at.iter().copied());
        let (width, height) = bounds.size();
        let mut cost = 0.1 * width + 0.4 * height + self.overflow(&bounds);
        for &start in &self.starts {
            let (x, y) = at[start];
            cost += if x > bounds.low.0 { 1.5 + 1.5 * (x - bounds.low.0) } else { 0.0 };
            cost += 0.1 * (y - bounds.centre().1).max(0.0) + 0.02 * (y - bounds.low.1);
        }
        let behind: f64 = self.finals.iter().map(|&state| bounds.high.0 - at[state].0).sum();
        cost + 0.15 * behind / self.finals.len().max(1) as f64
    }

    /// 1 if a mirror, level or upright, takes the picture to itself, and near 0 if it is far from that.
    fn symmetry(&self, at: &[Point]) -> f64 {
        let (x, y) = Rect::holding(at.iter().copied()).centre();
        let score = |mirror: &dyn Fn(Point) -> Point| {
            let image = |&point| at.iter().position(|&other| distance(mirror(point), other) < 0.01);
            let images = at.iter().map(image).collect_vec();
            let is_kept = |link: &&Link| match link.ends.map(|end| images[end]) {
                [Some(a), Some(b)] => self.neighbours(a).contains(&b),
                _ => false,
            };
            let kept = images.iter().flatten().count() + self.links.iter().filter(is_kept).count();
            (kept as f64 / (at.len() + self.links.len()) as f64).powi(3)
        };
        score(&|point| (point.0, 2.0 * y - point.1))
            .max(0.8 * score(&|point| (2.0 * x - point.0, point.1)))
    }
}

impl Link {
    #[inline]
    fn segment(&self, at: &[Point]) -> [Point; 2] {
        [at[self.ends[0]], at[self.ends[1]]]
    }

    #[inline]
    fn cost(&self, at: &[Point]) -> f64 {
        let [a, b] = self.segment(at);
        let (across, down, length) = (b.0 - a.0, b.1 - a.1, distance(a, b));
        let slant = match (across.abs() < 0.01, down.abs() < 0.01) {
            (_, true) => 0.0,
            (true, _) => 0.15,
            _ => 0.2,
        };
        let backwards = match (self.leads_on, across) {
            (true, ..-0.01) => 0.45,
            (true, ..0.01) => 0.2,
            _ => 0.0,
        };
        length + 0.1 * (length - 1.0).powi(2) + slant + backwards
    }

    #[inline]
    fn blocking(&self, state: usize, at: &[Point]) -> f64 {
        let ([a, b], point) = (self.segment(at), at[state]);
        let is_beyond =
            |a: f64, b: f64, c: f64| c < a.min(b) - CLEARANCE || c > a.max(b) + CLEARANCE;
        if is_beyond(a.0, b.0, point.0)
            || is_beyond(a.1, b.1, point.1)
            || self.ends.contains(&state)
        {
            return 0.0;
        }
        match gap_squared(point, [a, b]) < CLEARANCE * CLEARANCE {
            false => 0.0,
            true if a.1 == b.1 => ARCHED,
            true => BLOCKED,
        }
    }

    #[inline]
    fn crosses(&self, other: &Self, at: &[Point]) -> bool {
        let shares_end = self.ends.contains(&other.ends[0]) || self.ends.contains(&other.ends[1]);
        !shares_end && cross(self.segment(at), other.segment(at))
    }
}

/// A state that no start reaches counts as a start of its own, one step in.
fn depths(successors: &[Vec<usize>], starts: &[usize]) -> Vec<usize> {
    let mut depths = vec![usize::MAX; successors.len()];
    let mut waiting: VecDeque<_> = starts.iter().map(|&start| (start, 0)).collect();
    for lost in 0..=successors.len() {
        while let Some((state, depth)) = waiting.pop_front() {
            if depths.get(state) == Some(&usize::MAX) {
                depths[state] = depth;
                waiting.extend(successors[state].iter().map(|&next| (next, depth + 1)));
            }
        }
        waiting.push_back((lost, 1));
    }
    depths
}
