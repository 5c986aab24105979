//! The layout for machines of class size: a few arrangements of the states are each spread until
//! nothing overlaps, and the tidiest wins.

use itertools::Itertools;

use super::arrangements::Arrangement;
use super::geometry::{Point, distance};
use super::routing::{Routed, route};
use super::skeleton::Skeleton;
use super::{Layout, LayoutStyle, PAGE_WIDTH, text_size};
use crate::render::Diagram;

/// The least distance between neighbours, beyond their two radii.
const GAP: Point = (48.0, 42.0);
/// Arrangements that are routed.
const TRIED: usize = 4;
/// How often one is spread further, and by how much.
const SPREADINGS: usize = 9;
const SPREAD: f64 = 1.15;

pub(super) fn lay_out(diagram: &Diagram) -> Layout {
    let radii = diagram.radii();
    let diameter = 2.0 * radii.iter().sum::<f64>() / radii.len().max(1) as f64;
    let links = diagram.arcs.iter().filter(|arc| arc.from != arc.to);
    let usual_label =
        links.clone().map(|arc| text_size(&arc.label).0).sum::<f64>() / links.count().max(1) as f64;
    let usual_cell = diameter + GAP.0.max(usual_label + 24.0);
    let skeleton = Skeleton::of(diagram, (PAGE_WIDTH / usual_cell).floor().max(2.0));
    if diagram.states.iter().any(|state| state.position.is_some()) {
        return as_placed(diagram, &skeleton, usual_cell);
    }
    let mut best: Option<(f64, Layout)> = None;
    for arrangement in skeleton.arrangements().iter().take(TRIED) {
        let shape = skeleton.cost_of_shape(&arrangement.at) - skeleton.bonus(arrangement);
        if best.as_ref().is_some_and(|best| best.0 <= shape) {
            continue;
        }
        let (cost, layout) = spread(diagram, arrangement, least_cell(diagram, &radii, arrangement));
        if best.as_ref().is_none_or(|best| shape + cost < best.0) {
            best = Some((shape + cost, layout));
        }
    }
    best.expect("there is always an arrangement").1
}

/// The cell in which the states keep apart, and each level or upright arc has room for its label.
fn least_cell(
    diagram: &Diagram,
    radii: &[f64],
    Arrangement { at, is_ring }: &Arrangement,
) -> Point {
    let mut cell = (0.0_f64, 0.0_f64);
    let mut make_room = |a: usize, b: usize, (width, height): Point| {
        let (across, down) = ((at[a].0 - at[b].0).abs(), (at[a].1 - at[b].1).abs());
        if across >= down {
            cell.0 = cell.0.max((radii[a] + radii[b] + width) / across);
        }
        if down >= across {
            cell.1 = cell.1.max((radii[a] + radii[b] + height) / down);
        }
    };
    (0..at.len()).array_combinations().for_each(|[a, b]| make_room(a, b, GAP));
    for arc in diagram.arcs.iter().filter(|arc| arc.from != arc.to) {
        let (width, height) = text_size(&arc.label);
        let is_level = (at[arc.from].1 - at[arc.to].1).abs() < 0.01;
        make_room(arc.from, arc.to, (if is_level { width + 14.0 } else { 0.0 }, height + 14.0));
    }
    let (width, height) = (cell.0.max(36.0 + GAP.0), cell.1.max(36.0 + GAP.1));
    if *is_ring { (width.max(height), width.max(height)) } else { (width, height.max(0.6 * width)) }
}

/// Widens or heightens the cell, whichever helps more, for as long as that is worth its room.
fn spread(diagram: &Diagram, arrangement: &Arrangement, least: Point) -> (f64, Layout) {
    let routed = |cell: Point| {
        let centres = arrangement
            .at
            .iter()
            .map(|at| ((at.0 * cell.0).round(), (at.1 * cell.1).round()))
            .collect_vec();
        let mut routed = route(diagram, &centres, 1.0);
        routed.layout.grid = (!arrangement.is_ring).then_some(cell);
        let ((left, _), (right, _)) = diagram.bounds(&routed.layout);
        routed.cost += 4.0 * (cell.0 / least.0 + cell.1 / least.1 - 2.0)
            + 0.06 * (right - left - PAGE_WIDTH).max(0.0);
        (cell, routed)
    };
    let (mut cell, mut best): (Point, Routed) = routed(least);
    for turn in 0..SPREADINGS {
        if !best.has_overlap && (turn > 0 || best.cost < 3.0) {
            break;
        }
        let both = (cell.0 * SPREAD, cell.1 * SPREAD);
        let cells =
            if arrangement.is_ring { vec![both] } else { vec![(cell.0, both.1), (both.0, cell.1)] };
        let tried = cells.into_iter().map(routed).min_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        match tried.filter(|tried| tried.1.cost < best.cost) {
            Some(better) => (cell, best) = better,
            None => cell = both,
        }
    }
    (best.cost, best.layout)
}

/// The author's own arrangement, shrunk evenly to fit a page, or spread if the labels need that.
fn as_placed(diagram: &Diagram, skeleton: &Skeleton, cell: f64) -> Layout {
    let given = diagram
        .states
        .iter()
        .map(|state| state.position.map(|(x, y)| (x / cell, y / cell)))
        .collect_vec();
    let completed = skeleton.completed(&given).into_iter().zip(&diagram.states);
    let at = completed
        .map(|((x, y), state)| state.position.unwrap_or(((x * cell).round(), (y * cell).round())))
        .collect_vec();
    let routed = |scale: f64| {
        route(diagram, &at.iter().map(|at| (at.0 * scale, at.1 * scale)).collect_vec(), scale)
    };
    if diagram.style == LayoutStyle::Exact {
        return routed(1.0).layout;
    }
    let radii = diagram.radii();
    let needed = |[a, b]: [usize; 2]| (radii[a] + radii[b] + 12.0) / distance(at[a], at[b]);
    let least = (0..at.len()).array_combinations().map(needed).fold(0.0, f64::max).min(4.0);
    let (left, right) = at.iter().map(|at| at.0).minmax().into_option().unwrap_or_default();
    // Loops, labels and the start arrow stand out at the sides.
    let fitting = (PAGE_WIDTH - 140.0) / (right - left);
    let first = fitting.min(1.0).max(least).max(0.3);
    let mut best = routed(first);
    for turn in (1..7).take_while(|_| diagram.arcs.len() <= 60) {
        if best.has_overlap {
            let wider = routed(first * SPREAD.powi(turn));
            if wider.cost + 10.0 < best.cost {
                best = wider;
            }
        }
    }
    best.layout
}
