//! A diagram for LaTeX, as a person would write it with TikZ's `automata` library.

use std::fmt::Write;

use itertools::Itertools;

use super::Diagram;
use super::diagram::{DrawnArc, State};
use super::escape::{engine_note, latex, latex_math};
use super::layout::{FONT_SIZE, Layout, Point, Route, Shape};
use crate::Result;

/// In points: the text of an article, less a little for rounding.
pub(super) const TEXT_WIDTH: f64 = 335.0;
pub(super) const POINTS_IN_A_CM: f64 = 28.45;
/// Each size of type, with its points.
const FONTS: [(&str, f64); 4] =
    [("normalsize", 10.0), ("small", 9.0), ("footnotesize", 8.0), ("scriptsize", 7.0)];
/// The layout leaves room for the widest of fonts, and TeX's need only this share of it.
const TIGHTEST: f64 = 0.91;

/// A library that an earlier figure loaded within its group counts as loaded, but its keys are gone.
const LOAD_LIBRARY: &str = r"% Needs \usepackage{tikz}. Leave out the next two lines if the preamble has \usetikzlibrary{automata}.
\pgfkeysifdefined{/tikz/initial text/.@cmd}{}{%
  \global\expandafter\let\csname tikz@library@automata@loaded\endcsname\relax\usetikzlibrary{automata}}%
";

const OWN_PAGE: &str = r"\hoffset=-0.9in \voffset=-0.9in
\ifdefined\pdfpagewidth\else \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
\pdfpagewidth=\dimexpr\wd0+0.2in\relax \pdfpageheight=\dimexpr\ht0+\dp0+0.2in\relax
\shipout\box0
\end{document}
";

impl Diagram {
    /// A `tikzpicture` that fits the width of the text, to `\input` in a document that has
    /// `\usepackage{tikz}`. With `standalone`, it is a whole document of its own.
    ///
    /// # Errors
    ///
    /// If the machine is too large to draw.
    pub fn to_tikz(&self, standalone: bool) -> Result<String> {
        let layout = self.lay_out()?;
        let picture =
            Figure::new(self, &layout, if standalone { 40.0 * TEXT_WIDTH } else { TEXT_WIDTH })
                .text();
        Ok(match standalone {
            false => format!("{}{LOAD_LIBRARY}{picture}%\n", engine_note(&picture)),
            true => on_own_page(&picture),
        })
    }
}

/// A whole document, whose page is as large as the picture.
pub(super) fn on_own_page(picture: &str) -> String {
    format!(
        "{}\\documentclass{{article}}\n\\usepackage{{tikz}}\n\\usetikzlibrary{{automata}}\n\
         \\begin{{document}}\n\\setbox0\\hbox{{%\n{picture}}}\n{OWN_PAGE}",
        engine_note(picture)
    )
}

struct Figure<'a> {
    diagram: &'a Diagram,
    layout: &'a Layout,
    font: &'static str,
    /// Centimetres in a pixel.
    scale: f64,
    /// What the whole is shrunk by, type and all, if nothing else makes it fit.
    shrinking: Option<f64>,
    /// The name of each state's node.
    nodes: Vec<String>,
}

impl<'a> Figure<'a> {
    fn new(diagram: &'a Diagram, layout: &'a Layout, room: f64) -> Self {
        let ((left, top), (right, bottom)) = diagram.bounds(layout);
        // The bounds have a margin, which TeX does not need.
        let fitting = (room / (right - left - 12.0)).min(1.6 * room / (bottom - top));
        let fits = |&(_, points): &(&str, f64)| 0.97 * points / FONT_SIZE <= fitting;
        let (font, points) = FONTS.into_iter().find(fits).unwrap_or(FONTS[3]);
        let scale = fitting.clamp(TIGHTEST * points / FONT_SIZE, points / FONT_SIZE);
        let shrinking = (fitting < scale).then_some(fitting / scale);
        let is_plain = |state: &State| {
            state.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
                && !state.name.is_empty()
        };
        let are_plain = diagram.states.iter().all(is_plain)
            && diagram.states.iter().map(|state| &state.name).all_unique();
        let node = |(at, state): (usize, &State)| {
            if are_plain { state.name.clone() } else { format!("s{at}") }
        };
        let nodes = diagram.states.iter().enumerate().map(node).collect();
        Self { diagram, layout, font, scale: scale / POINTS_IN_A_CM, shrinking, nodes }
    }

    fn text(&self) -> String {
        let mut tex = String::new();
        if self.shrinking.is_some() {
            tex += "% This machine fits the text only with labels below \\scriptsize; `scale` does that.\n";
        }
        _ = writeln!(tex, "\\begin{{tikzpicture}}[{}]", self.options());
        if self.diagram.arcs.iter().flat_map(|arc| &arc.label).any(|line| line.contains('→')) {
            tex += "  \\thickmuskip=2mu % less space round the arrows\n";
        }
        for (at, state) in self.diagram.states.iter().enumerate() {
            _ = writeln!(tex, "  {}", self.state(at, state));
        }
        let notes = self.diagram.states.iter().map(|state| &state.note).zip(&self.layout.notes);
        let remarks = self.diagram.remarks.iter().map(|(_, lines)| lines).zip(&self.layout.remarks);
        for (lines, &centre) in notes.chain(remarks).filter(|(lines, _)| !lines.is_empty()) {
            let text = lines.iter().map(|line| self.prose(line)).join("\\\\");
            _ = writeln!(tex, "  \\node[black!65] at {} {{{text}}};", self.point(centre, 0.01));
        }
        let arcs = self.diagram.arcs.iter().zip(&self.layout.arcs);
        let (free, edges): (Vec<_>, Vec<_>) =
            arcs.partition(|(_, route)| route.shape == Shape::Free);
        if !edges.is_empty() {
            let edges = edges.iter().map(|(arc, route)| self.edge(arc, route)).join("\n    ");
            _ = writeln!(tex, "  \\path[->]\n    {edges};");
        }
        for (arc, route) in free {
            _ = writeln!(tex, "  {}", self.free_arc(arc, route));
        }
        tex + "\\end{tikzpicture}"
    }

    fn options(&self) -> String {
        let mut first = format!(">=stealth, auto, font=\\{}", self.font);
        if let Some((x, y)) = self.layout.grid {
            _ = write!(first, ", x={}, y={}", self.length(x), self.length(y));
        }
        if let Some(by) = self.shrinking {
            _ = write!(first, ", scale={}, transform shape", rounded(by - 0.005, 0.01));
        }
        let diameter = self.length(2.0 * self.usual_radius());
        let mut lines = vec![
            first,
            format!(
                "initial text=, initial distance={}, align=center, inner sep=1.5pt",
                self.length(24.0)
            ),
            format!("every state/.style={{minimum size={diameter}, inner sep=0pt}}"),
            format!("every loop/.append style={{distance={}}}", self.length(33.0)),
        ];
        if self.diagram.states.iter().any(|state| state.is_lit) {
            lines.push("lit/.style={red!75!black, very thick}".into());
        }
        lines.join(",\n    ")
    }

    fn usual_radius(&self) -> f64 {
        self.layout.radii.iter().copied().reduce(f64::min).unwrap_or_default()
    }

    fn state(&self, at: usize, state: &State) -> String {
        let mut options = vec!["state".to_owned()];
        if state.is_initial {
            options.push(match self.layout.start_sides[at] {
                180 => "initial".into(),
                degrees => format!("initial {}", side(degrees)),
            });
        }
        if state.is_final {
            options.push("accepting".into());
        }
        if state.is_lit {
            options.push("lit".into());
        }
        if self.layout.radii[at] > self.usual_radius() {
            options.push(format!("minimum size={}", self.length(2.0 * self.layout.radii[at])));
        }
        let stretch = |(plain, subscript): &(String, String)| match subscript.len() {
            0 => latex_math(plain),
            1 => format!("{}_{subscript}", latex_math(plain)),
            _ => format!("{}_{{{}}}", latex_math(plain), latex_math(subscript)),
        };
        let name: String = state.shown.iter().map(stretch).collect();
        let centre = self.point(self.layout.centres[at], 0.05);
        format!(
            "\\node[{}] ({}) at {centre} {{{}}};",
            options.join(", "),
            self.nodes[at],
            math(&name)
        )
    }

    fn edge(&self, arc: &DrawnArc, route: &Route) -> String {
        let (mut edge, mut label) = (Vec::new(), Vec::new());
        match route.shape {
            Shape::Bent { degrees, label_at, is_label_left } => {
                let way = if degrees > 0 { "left" } else { "right" };
                match degrees.abs() {
                    0 => {}
                    30 => edge.push(format!("bend {way}")),
                    degrees => edge.push(format!("bend {way}={degrees}")),
                }
                if !is_label_left {
                    label.push("swap".into());
                }
                if label_at != 0.5 {
                    label.push(format!("pos={label_at}"));
                }
            }
            Shape::Beside { degrees } if degrees % 90 == 0 => {
                edge.push(format!("loop {}", side(degrees)))
            }
            Shape::Beside { degrees } => {
                edge.push(format!("out={}, in={}, loop", degrees + 15, degrees - 15));
                label.push(side(degrees).into());
            }
            Shape::Free => {}
        }
        if arc.is_lit {
            edge.push("lit".into());
        }
        let bracketed = |options: Vec<String>| {
            if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) }
        };
        let (from, to) = (&self.nodes[arc.from], &self.nodes[arc.to]);
        format!(
            "({from}) edge{} node{} {{{}}} ({to})",
            bracketed(edge),
            bracketed(label),
            self.label(arc)
        )
    }

    /// An arc of a layered layout, which winds between the states.
    fn free_arc(&self, arc: &DrawnArc, route: &Route) -> String {
        let at = |point| self.point(point, 0.01);
        let curve = |points: &[Point]| {
            format!(" .. controls {} and {} .. {}", at(points[0]), at(points[1]), at(points[2]))
        };
        let curves: String = route.curve[1..].chunks(3).map(curve).collect();
        let lit = if arc.is_lit { ", lit" } else { "" };
        format!(
            "\\draw[->{lit}] {}{curves}\n    node at {} {{{}}};",
            at(route.curve[0]),
            at(route.label),
            self.label(arc)
        )
    }

    fn label(&self, arc: &DrawnArc) -> String {
        let line = |line: &String| {
            if self.diagram.is_code { self.prose(line) } else { math(&latex_math(line)) }
        };
        arc.label.iter().map(line).join("\\\\")
    }

    fn prose(&self, text: &str) -> String {
        format!("\\text{}{{{}}}", if self.diagram.is_code { "tt" } else { "it" }, latex(text))
    }

    /// From the first state, in cells of the grid or else in centimetres.
    fn point(&self, (x, y): Point, step: f64) -> String {
        let origin = self.layout.centres.first().copied().unwrap_or_default();
        let unit = self.layout.grid.unwrap_or((1.0 / self.scale, 1.0 / self.scale));
        format!(
            "({},{})",
            rounded((x - origin.0) / unit.0, step),
            rounded((origin.1 - y) / unit.1, step)
        )
    }

    fn length(&self, pixels: f64) -> String {
        format!("{}mm", rounded(10.0 * pixels * self.scale - 0.05, 0.1))
    }
}

fn math(formula: &str) -> String {
    if formula.is_empty() { String::new() } else { format!("${formula}$") }
}

/// The nearest multiple of `step`, with no needless digit.
fn rounded(value: f64, step: f64) -> f64 {
    ((value / step).round() * step * 100.0).round() / 100.0 + 0.0
}

fn side(degrees: i16) -> &'static str {
    let sides = [
        "right",
        "above right",
        "above",
        "above left",
        "left",
        "below left",
        "below",
        "below right",
    ];
    sides[usize::from(degrees.rem_euclid(360).unsigned_abs() / 45)]
}
