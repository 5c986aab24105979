//! A diagram as SVG. Its colours are attributes, which a page's style sheet can override.

use std::fmt::Write;

use itertools::Itertools;

use super::Diagram;
use super::diagram::{LIT, State};
use super::escape::xml;
use super::layout::{FONT_SIZE, LINE_HEIGHT, Point, Route, SUBSCRIPT, text_size};
use super::subscripts::Stretch;
use crate::Result;
use crate::text::count;

const ARROWHEAD: f64 = 9.0;

impl Diagram {
    /// The diagram as SVG. It brings its own white paper, so it reads on any background.
    ///
    /// # Errors
    ///
    /// If the machine is too large to draw.
    pub fn to_svg(&self) -> Result<String> {
        let layout = self.lay_out()?;
        let (top_left, bottom_right) = self.bounds(&layout);
        let mut svg = sheet(&self.name, &self.description(), top_left, bottom_right);
        for (arc, route) in self.arcs.iter().zip(&layout.arcs) {
            _ = writeln!(
                svg,
                "{}{}</g>",
                group("arc", &format!("arc-{}-{}", arc.from, arc.to), arc.is_lit),
                arrow(route)
            );
        }
        for (at, (state, &(x, y))) in self.states.iter().zip(&layout.centres).enumerate() {
            let radius = layout.radii[at];
            svg += &group("state", &format!("state-{at}"), state.is_lit);
            for radius in [radius].into_iter().chain(state.is_final.then_some(radius - 4.0)) {
                _ = write!(
                    svg,
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="white" stroke="currentColor"/>"#
                );
            }
            if state.is_initial {
                svg.push_str(&arrow(&layout.start_arrow(at)));
            }
            _ = writeln!(svg, "{}</g>", name(&state.shown, (x, y)));
            if !state.note.is_empty() {
                _ = writeln!(
                    svg,
                    r##"<g class="note" color="#555">{}</g>"##,
                    backed(&state.note, layout.notes[at])
                );
            }
        }
        for ((_, lines), &centre) in self.remarks.iter().zip(&layout.remarks) {
            _ = writeln!(svg, r##"<g class="note" color="#555">{}</g>"##, text(lines, centre));
        }
        // Labels come last, so that no arc is drawn over one.
        for (arc, route) in self.arcs.iter().zip(&layout.arcs) {
            _ = writeln!(
                svg,
                "{}{}</g>",
                group("arc", &format!("label-{}-{}", arc.from, arc.to), arc.is_lit),
                backed(&arc.label, route.label)
            );
        }
        Ok(svg + "</svg>\n")
    }

    /// The machine in sentences, for a screen reader.
    fn description(&self) -> String {
        let names = |is_wanted: fn(&State) -> bool| {
            let names = self.states.iter().filter(|state| is_wanted(state));
            Some(names.map(|state| &state.name).join(", ")).filter(|names| !names.is_empty())
        };
        let mut sentences = vec![
            format!("A diagram of {}.", count(self.states.len(), "state")),
            format!("Start: {}.", names(|state| state.is_initial).unwrap_or("none".into())),
            format!("Final: {}.", names(|state| state.is_final).unwrap_or("none".into())),
        ];
        for state in self.states.iter().filter(|state| !state.note.is_empty()) {
            sentences.push(format!("At {}: {}.", state.name, state.note.join(" ")));
        }
        for arc in &self.arcs {
            let (from, to) = (&self.states[arc.from].caption, &self.states[arc.to].caption);
            sentences.push(format!("From {from} to {to} on {}.", arc.label.join(" ")));
        }
        sentences.join(" ")
    }
}

/// The opening of a picture, and its paper.
pub(super) fn sheet(
    title: &str,
    description: &str,
    (left, top): Point,
    (right, bottom): Point,
) -> String {
    let (width, height) = (right - left, bottom - top);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" \
         role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n<title>{}</title>\n<desc>{}</desc>\n\
         <rect class=\"paper\" x=\"{left:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"6\" fill=\"white\"/>\n",
        xml(title),
        xml(description)
    )
}

fn group(class: &str, id: &str, is_lit: bool) -> String {
    let (colour, width) = if is_lit { (LIT, 2.4) } else { ("black", 1.2) };
    format!(r#"<g class="{class}" id="{id}" color="{colour}" stroke-width="{width}">"#)
}

fn arrow(route: &Route) -> String {
    // The line stops inside the head, so that a thick one does not blunt it.
    let (tip, (curve, angle)) =
        (route.curve[route.curve.len() - 1], route.shortened(ARROWHEAD / 2.0));
    let back = |turn: f64, length: f64| {
        (tip.0 + length * (angle + turn).cos(), tip.1 + length * (angle + turn).sin())
    };
    let list = |points: &[Point]| points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ");
    let head = list(&[tip, back(0.38, ARROWHEAD), back(-0.38, ARROWHEAD)]);
    format!(
        r#"<path d="M{} C{}" fill="none" stroke="currentColor"/><polygon points="{head}" fill="currentColor"/>"#,
        list(&curve[..1]),
        list(&curve[1..])
    )
}

pub(super) fn name(stretches: &[Stretch], (x, y): Point) -> String {
    const DROP: f64 = 3.0;
    let size = FONT_SIZE * SUBSCRIPT;
    let mut text = String::new();
    for (at, (plain, subscript)) in stretches.iter().enumerate() {
        match at {
            0 => text += &xml(plain),
            _ => _ = write!(text, r#"<tspan dy="-{DROP}">{}</tspan>"#, xml(plain)),
        }
        if !subscript.is_empty() {
            _ = write!(text, r#"<tspan dy="{DROP}" font-size="{size}">{}</tspan>"#, xml(subscript));
        }
    }
    let is_lowered = stretches.iter().any(|(_, subscript)| !subscript.is_empty());
    let baseline = y + FONT_SIZE * if is_lowered { 0.22 } else { 0.35 };
    format!(r#"<text x="{x:.1}" y="{baseline:.1}" fill="currentColor">{text}</text>"#)
}

fn text(lines: &[String], (x, y): Point) -> String {
    let first = y - (lines.len() as f64 - 1.0) * LINE_HEIGHT / 2.0 + FONT_SIZE * 0.35;
    let line = |(at, line): (usize, &String)| {
        format!(
            r#"<text x="{x:.1}" y="{:.1}" fill="currentColor">{}</text>"#,
            first + at as f64 * LINE_HEIGHT,
            xml(line)
        )
    };
    lines.iter().enumerate().map(line).join("")
}

fn backed(lines: &[String], (x, y): Point) -> String {
    let (width, height) = text_size(lines);
    let (width, height) = (width * 0.75, (height - 7.0).max(0.0));
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    format!(
        r#"<rect class="paper" x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" fill="white" opacity="0.8"/>{}"#,
        text(lines, (x, y))
    )
}
