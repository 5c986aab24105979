//! Given where the states are: how each arc bends, on which side each loop, note and start arrow
//! stands, and where each label goes.
//!
//! Each of those is an *item* with a few shapes to choose from, the usual one first. The items take
//! turns to pick the shape that is least in the way of the others, until none changes.

use itertools::Itertools;

use super::geometry::{Point, Polyline, Rect, distance, heading, on_curve, towards};
use super::{Layout, Route, START_ARROW, Shape, text_size};
use crate::render::Diagram;

const OVERLAP: f64 = 40.0;
const CROSSING: f64 = 9.0;
/// Two things that nearly touch.
const CRAMPED: f64 = 1.5;

/// Degrees to the left, with their costs: for an arc alone, and for one of an opposite pair.
const BENDS: [(i16, f64); 13] = [
    (0, 0.0),
    (20, 1.0),
    (-20, 1.0),
    (30, 1.1),
    (-30, 1.1),
    (45, 1.5),
    (-45, 1.5),
    (60, 2.2),
    (-60, 2.2),
    (80, 3.2),
    (-80, 3.2),
    (100, 4.5),
    (-100, 4.5),
];
const PAIRED_BENDS: [(i16, f64); 13] = [
    (20, 0.0),
    (12, 0.3),
    (30, 0.4),
    (0, 1.0),
    (45, 1.2),
    (-20, 1.6),
    (-30, 1.6),
    (60, 2.0),
    (-45, 2.0),
    (-60, 2.6),
    (80, 3.2),
    (-80, 3.6),
    (100, 4.5),
];
/// How far along its arc a label may stand, with the cost.
const PLACES: [(f64, f64); 7] =
    [(0.5, 0.0), (0.4, 0.5), (0.6, 0.5), (0.3, 0.8), (0.7, 0.8), (0.2, 1.4), (0.8, 1.4)];
/// Directions from a state, with their costs.
const LOOP_SIDES: [(i16, f64); 8] =
    [(90, 0.0), (270, 0.1), (0, 0.5), (180, 0.6), (45, 0.9), (135, 0.9), (315, 1.0), (225, 1.0)];
const NOTE_SIDES: [(i16, f64); 8] =
    [(270, 0.0), (90, 0.1), (0, 0.4), (180, 0.5), (315, 0.8), (225, 0.8), (45, 0.9), (135, 0.9)];
const START_SIDES: [(i16, f64); 4] = [(180, 0.0), (90, 2.0), (270, 2.5), (0, 3.5)];

#[derive(Clone, Copy)]
enum Item {
    Start(usize),
    Arc(usize),
    Note(usize),
}

/// The shape that an item has taken.
#[derive(Clone)]
struct Mark {
    curve: [Point; 4],
    line: Option<Polyline>,
    label: Option<Rect>,
    shape: Shape,
    /// The cost of that shape where nothing is in its way.
    oddness: f64,
}

pub(super) struct Routed {
    pub layout: Layout,
    pub cost: f64,
    pub has_overlap: bool,
}

struct Router<'a> {
    diagram: &'a Diagram,
    centres: &'a [Point],
    radii: Vec<f64>,
    /// The centre of the whole, which arcs and labels turn away from.
    middle: Point,
    /// How much the author's positions have been spread.
    scale: f64,
    remarks: Vec<Rect>,
    items: Vec<Item>,
    marks: Vec<Option<Mark>>,
}

pub(super) fn route(diagram: &Diagram, centres: &[Point], scale: f64) -> Routed {
    let states = || diagram.states.iter();
    let length =
        |&arc: &usize| distance(centres[diagram.arcs[arc].from], centres[diagram.arcs[arc].to]);
    // Short arcs have the least choice, and loops the most.
    let (loops, mut arcs): (Vec<_>, Vec<_>) =
        (0..diagram.arcs.len()).partition(|&arc| diagram.arcs[arc].from == diagram.arcs[arc].to);
    arcs.sort_by(|a, b| length(a).total_cmp(&length(b)));
    let items = (states().positions(|state| state.is_initial).map(Item::Start))
        .chain(arcs.into_iter().chain(loops).map(Item::Arc))
        .chain(states().positions(|state| !state.note.is_empty()).map(Item::Note))
        .collect_vec();
    let remark = |(at, lines): &(Point, Vec<String>)| {
        Rect::around((at.0 * scale, at.1 * scale), text_size(lines))
    };
    let mut router = Router {
        diagram,
        centres,
        radii: diagram.radii(),
        middle: Rect::holding(centres.iter().copied()).centre(),
        scale,
        remarks: diagram.remarks.iter().map(remark).collect(),
        marks: vec![None; items.len()],
        items,
    };
    router.settle();
    router.finish()
}

impl Router<'_> {
    fn settle(&mut self) {
        for _ in 0..4 {
            let mut has_changed = false;
            for number in 0..self.items.len() {
                let old = self.marks[number].take();
                let new = self.best_mark(self.items[number]);
                has_changed |= old.is_none_or(|old| old.shape != new.shape);
                self.marks[number] = Some(new);
            }
            if !has_changed {
                break;
            }
        }
    }

    fn best_mark(&self, item: Item) -> Mark {
        let mut best: Option<(f64, Mark)> = None;
        let is_better =
            |cost: f64, best: &Option<(f64, Mark)>| best.as_ref().is_none_or(|best| cost < best.0);
        for (degrees, oddness) in self.choices(item) {
            if !is_better(oddness, &best) {
                continue;
            }
            let bare = self.unlabelled(item, degrees, oddness);
            let line_cost =
                bare.line.as_ref().map_or(0.0, |line| self.cost_of_line(item, &bare.curve, line));
            for mark in self.labelled(item, &bare) {
                if !is_better(mark.oddness + line_cost, &best) {
                    break;
                }
                let cost = mark.oddness + line_cost + self.cost_of_label(&mark);
                if is_better(cost, &best) {
                    best = Some((cost, mark));
                }
            }
        }
        best.expect("every item has a shape").1
    }

    /// The directions or the bends that an item may take, with their costs.
    fn choices(&self, item: Item) -> Vec<(i16, f64)> {
        let arc = match item {
            Item::Start(_) => return START_SIDES.into(),
            Item::Note(state) => return self.outwards(state, NOTE_SIDES),
            Item::Arc(arc) => &self.diagram.arcs[arc],
        };
        let (from, to) = (self.centres[arc.from], self.centres[arc.to]);
        if arc.from == arc.to {
            return self.outwards(arc.from, LOOP_SIDES);
        }
        if let Some((x, y)) = arc.control {
            // The author's curve is a parabola, which rises half as far as its control point.
            let control = (x * self.scale, y * self.scale);
            let rise = distance(from, control)
                * (heading(from, control) - heading(from, to)).to_radians().sin()
                / 2.0;
            let degrees =
                (rise / (0.3 * distance(from, to) + 8.0)).clamp(-1.0, 1.0).asin().to_degrees();
            return vec![((degrees / 5.0).round() as i16 * 5, 0.0)];
        }
        let is_opposite = |item: &Item| matches!(*item, Item::Arc(other) if (self.diagram.arcs[other].to, self.diagram.arcs[other].from) == (arc.from, arc.to));
        let Some(opposite) = self.items.iter().position(is_opposite) else {
            let is_inwards = |degrees: i16| (degrees > 0) != self.is_left_outwards(from, to);
            return BENDS
                .map(|(degrees, cost)| {
                    (degrees, cost + if degrees != 0 && is_inwards(degrees) { 0.1 } else { 0.0 })
                })
                .into();
        };
        let is_unlike = |bend| matches!(self.marks[opposite], Some(Mark { shape: Shape::Bent { degrees, .. }, .. }) if degrees != bend);
        PAIRED_BENDS
            .map(|(degrees, cost)| (degrees, cost + if is_unlike(degrees) { 0.35 } else { 0.0 }))
            .into()
    }

    /// `sides`, with those that face the middle of the picture a little dearer.
    fn outwards(&self, state: usize, sides: [(i16, f64); 8]) -> Vec<(i16, f64)> {
        let centre = self.centres[state];
        let faces_middle = |degrees: i16| {
            distance(towards(centre, degrees.into(), 10.0), self.middle)
                < distance(centre, self.middle) - 2.0
        };
        sides
            .map(|(degrees, cost)| (degrees, cost + if faces_middle(degrees) { 0.7 } else { 0.0 }))
            .into()
    }

    /// Where neither side is further out, the upper one counts as that.
    fn is_left_outwards(&self, from: Point, to: Point) -> bool {
        let (halfway, direction) =
            (((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0), heading(from, to));
        let [left, right] = [90.0, -90.0].map(|turn| towards(halfway, direction + turn, 10.0));
        let further = distance(left, self.middle) - distance(right, self.middle);
        if further.abs() > 1.0 {
            further > 0.0
        } else {
            left.1 + 0.01 * left.0 < right.1 + 0.01 * right.0
        }
    }

    /// The curves are those that TikZ draws for `bend left` and for a loop.
    fn unlabelled(&self, item: Item, degrees: i16, oddness: f64) -> Mark {
        let (rim, angle) = (
            |state: usize, angle, beyond: f64| {
                towards(self.centres[state], angle, self.radii[state] + beyond)
            },
            f64::from(degrees),
        );
        let (curve, segments, shape) = match item {
            Item::Start(state) => (
                [3.0, 2.0, 1.0, 0.0].map(|thirds| rim(state, angle, START_ARROW * thirds / 3.0)),
                1,
                Shape::Beside { degrees },
            ),
            Item::Note(state) => ([rim(state, angle, 0.0); 4], 0, Shape::Beside { degrees }),
            Item::Arc(arc) => match (self.diagram.arcs[arc].from, self.diagram.arcs[arc].to) {
                (from, to) if from == to => {
                    let ends = [(20.0, 0.0), (22.0, 34.0), (-22.0, 34.0), (-20.0, 0.0)];
                    (
                        ends.map(|(turn, beyond)| rim(from, angle + turn, beyond)),
                        6,
                        Shape::Beside { degrees },
                    )
                }
                (from, to) => {
                    let direct = heading(self.centres[from], self.centres[to]);
                    let (out, back) = (direct + angle, direct + 180.0 - angle);
                    let handle = 0.3915 * distance(rim(from, out, 0.0), rim(to, back, 0.0));
                    let curve = [
                        rim(from, out, 0.0),
                        rim(from, out, handle),
                        rim(to, back, handle),
                        rim(to, back, 0.0),
                    ];
                    (
                        curve,
                        if degrees == 0 { 1 } else { 8 },
                        Shape::Bent { degrees, label_at: 0.5, is_label_left: true },
                    )
                }
            },
        };
        let line = (segments > 0).then(|| Polyline::new(&curve, segments));
        Mark { curve, line, label: None, shape, oddness }
    }

    /// `bare` with its label in each place that it can have, the cheapest first.
    fn labelled(&self, item: Item, bare: &Mark) -> impl Iterator<Item = Mark> {
        let lines: &[String] = match item {
            Item::Start(_) => &[],
            Item::Arc(arc) => &self.diagram.arcs[arc].label,
            Item::Note(state) => &self.diagram.states[state].note,
        };
        let (size, curve) = (text_size(lines), bare.curve);
        let mut places = vec![(0.5, true, 0.0)];
        if let Shape::Bent { degrees, .. } = bare.shape {
            let is_left =
                if degrees == 0 { self.is_left_outwards(curve[0], curve[3]) } else { degrees > 0 };
            let other_side = if degrees == 0 { 0.15 } else { 2.0 };
            places = PLACES
                .iter()
                .flat_map(|&(t, cost)| [(t, is_left, cost), (t, !is_left, cost + other_side)])
                .collect();
            places.sort_by(|a, b| a.2.total_cmp(&b.2));
        }
        places.into_iter().map(move |(t, is_label_left, cost)| {
            let (shape, direction) = match bare.shape {
                Shape::Bent { degrees, .. } => {
                    let along = heading(on_curve(&curve, t - 0.01), on_curve(&curve, t + 0.01));
                    (
                        Shape::Bent { degrees, label_at: t, is_label_left },
                        along + if is_label_left { 90.0 } else { -90.0 },
                    )
                }
                Shape::Beside { degrees } => (bare.shape, degrees.into()),
                Shape::Free => (bare.shape, 90.0),
            };
            let label = (!lines.is_empty())
                .then(|| Rect::beside(on_curve(&curve, t), direction, 2.5, size));
            Mark { label, shape, oddness: bare.oddness + cost, ..bare.clone() }
        })
    }

    fn cost_of_line(&self, item: Item, curve: &[Point; 4], line: &Polyline) -> f64 {
        let own = match item {
            Item::Start(state) | Item::Note(state) => [state; 2],
            Item::Arc(arc) => [self.diagram.arcs[arc].from, self.diagram.arcs[arc].to],
        };
        let mut cost = 0.0;
        for (state, (&centre, radius)) in self.centres.iter().zip(&self.radii).enumerate() {
            if !own.contains(&state) && line.comes_within(radius + 11.0, centre) {
                cost += if line.comes_within(radius + 4.0, centre) { OVERLAP } else { CRAMPED };
            }
        }
        cost += OVERLAP * self.labels().filter(|label| line.meets(label)).count() as f64;
        for other in self.marks.iter().flatten() {
            let Some(theirs) = other.line.as_ref().filter(|theirs| line.is_near(theirs, 8.0))
            else {
                continue;
            };
            cost += CROSSING * line.crossings(theirs) as f64;
            let runs_along = |curve, line: &Polyline| {
                [0.3, 0.5, 0.7]
                    .iter()
                    .filter(|&&t| line.comes_within(5.0, on_curve(curve, t)))
                    .count()
                    > 1
            };
            if runs_along(curve, theirs) || runs_along(&other.curve, line) {
                cost += OVERLAP;
            }
            for (ours, theirs) in itertools::iproduct!(line.ends(), theirs.ends()) {
                cost += 2.0 * CRAMPED * (1.0 - distance(ours, theirs) / 7.0).max(0.0);
            }
        }
        cost
    }

    fn cost_of_label(&self, mark: &Mark) -> f64 {
        let Some(label) = mark.label else { return 0.0 };
        let (roomy, mut cost) = (label.grown(5.0), 0.0);
        let mut weigh = |meets: &dyn Fn(&Rect) -> bool| {
            if meets(&roomy) {
                cost += if meets(&label) { OVERLAP } else { CRAMPED };
            }
        };
        self.labels().for_each(|other| weigh(&|rect| rect.meets(other)));
        self.marks
            .iter()
            .flatten()
            .flat_map(|other| &other.line)
            .for_each(|line| weigh(&|rect| line.meets(rect)));
        let touches_state = self
            .centres
            .iter()
            .zip(&self.radii)
            .any(|(&centre, radius)| label.meets_circle(centre, radius + 1.0));
        let touches_own_line = mark.line.as_ref().is_some_and(|line| line.meets(&label));
        cost + if touches_state || touches_own_line { OVERLAP } else { 0.0 }
    }

    fn labels(&self) -> impl Iterator<Item = &Rect> {
        self.marks.iter().flatten().flat_map(|mark| &mark.label).chain(&self.remarks)
    }

    fn finish(mut self) -> Routed {
        let mut layout = Layout::new(self.diagram, self.centres.into(), Vec::new());
        layout.remarks = self.remarks.iter().map(Rect::centre).collect();
        let (mut cost, mut has_overlap, mut arcs) = (0.0, false, Vec::new());
        // Each is taken away before it is weighed against the rest, so that a clash counts once.
        while let Some(mark) = self.marks.pop().flatten() {
            let item = self.items[self.marks.len()];
            let mut own = self.cost_of_label(&mark);
            has_overlap |= own >= OVERLAP;
            if let Some(line) = &mark.line {
                let crossings = self
                    .marks
                    .iter()
                    .flatten()
                    .flat_map(|other| &other.line)
                    .map(|other| line.crossings(other));
                let (crossings, all) =
                    (crossings.sum::<usize>(), self.cost_of_line(item, &mark.curve, line));
                has_overlap |= all - CROSSING * crossings as f64 >= OVERLAP;
                own += all;
            }
            cost += mark.oddness + own;
            let label = mark.label.map_or(mark.curve[0], |label| label.centre());
            match (item, mark.shape) {
                (Item::Start(state), Shape::Beside { degrees }) => {
                    layout.start_sides[state] = degrees
                }
                (Item::Note(state), _) => layout.notes[state] = label,
                (Item::Arc(arc), shape) => {
                    arcs.push((arc, Route { curve: mark.curve.into(), label, shape }))
                }
                _ => {}
            }
        }
        layout.arcs = arcs.into_iter().sorted_by_key(|arc| arc.0).map(|arc| arc.1).collect();
        Routed { layout, cost, has_overlap }
    }
}
