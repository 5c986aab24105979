//! A tree as a picture. Each leaf has a column of its own, so the word reads from left to right.

use std::fmt::Write;

use itertools::Itertools;

use super::dot::{quoted, through_graphviz};
use super::escape::{engine_note, latex, latex_math};
use super::layout::{FONT_SIZE, Point, text_size};
use super::subscripts::{Stretch, in_unicode, subscripted};
use super::svg::{name, sheet};
use super::tikz::{POINTS_IN_A_CM, TEXT_WIDTH, on_own_page};
use crate::error::clipped;
use crate::machine::Outline;
use crate::text::visible;
use crate::{Result, limits};

/// In pixels: between neighbours, round the picture, and from a label's centre to its lines.
const GAP: f64 = 18.0;
const MARGIN: f64 = 18.0;
const CLEARANCE: f64 = 11.0;

struct TreeLayout {
    labels: Vec<Vec<Stretch>>,
    children: Vec<Vec<usize>>,
    centres: Vec<Point>,
    size: Point,
}

impl Outline {
    /// The tree as SVG. The element `step-N` holds what the Nth step of the derivation adds.
    ///
    /// # Errors
    ///
    /// If it is too large to draw.
    pub fn to_svg(&self) -> Result<String> {
        let layout = self.lay_out()?;
        let text = |at: usize| in_unicode(&layout.labels[at]);
        let label = |at: usize| match layout.children[at].is_empty() {
            true => format!(r#"<g font-weight="bold">{}</g>"#, layout.label(at)),
            false => format!(r#"<g font-style="italic">{}</g>"#, layout.label(at)),
        };
        let branches = layout.branches().map(|(parent, children)| {
            format!("{} has {}.", text(parent), children.iter().map(|&at| text(at)).join(", "))
        });
        let description = format!("A parse tree. {}", branches.format(" "));
        let mut svg = sheet(&visible(&self.name), &description, (0.0, 0.0), layout.size);
        let group =
            |step| format!(r#"<g class="arc" id="step-{step}" color="black" stroke-width="1.2">"#);
        _ = writeln!(svg, "{}{}</g>", group(0), label(0));
        for (step, (parent, children)) in (1..).zip(layout.branches()) {
            svg += &group(step);
            for &child in children {
                let [(x1, y1), (x2, y2)] = layout.line(parent, child);
                let ends = format!(r#"x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}""#);
                _ = write!(svg, r#"<line {ends} stroke="currentColor"/>{}"#, label(child));
            }
            svg += "</g>\n";
        }
        Ok(svg + "</svg>\n")
    }

    /// The tree as DOT.
    ///
    /// # Errors
    ///
    /// If it is too large to draw.
    pub fn to_dot(&self) -> Result<String> {
        self.dot(false)
    }

    /// The tree as PNG.
    ///
    /// # Errors
    ///
    /// If Graphviz is not installed, or the tree is too large to draw.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        through_graphviz(&self.dot(true)?, "png")
    }

    /// The tree as PDF.
    ///
    /// # Errors
    ///
    /// As for [`to_png`](Self::to_png).
    pub fn to_pdf(&self) -> Result<Vec<u8>> {
        through_graphviz(&self.dot(true)?, "pdf")
    }

    /// A `tikzpicture` that fits the text of a page. With `standalone`, it is a whole document.
    ///
    /// # Errors
    ///
    /// If it is too large to draw.
    pub fn to_tikz(&self, standalone: bool) -> Result<String> {
        const POINTS_IN_A_PIXEL: f64 = 10.0 / FONT_SIZE;
        let layout = self.lay_out()?;
        let room = if standalone { 20.0 * TEXT_WIDTH } else { TEXT_WIDTH } / POINTS_IN_A_PIXEL;
        let scale = (room / layout.size.0).min(1.6 * room / layout.size.1).min(1.0);
        let mut tex = format!(
            "\\begin{{tikzpicture}}[x={scale:.4}cm, y=-{scale:.4}cm,\n    \
             every node/.style={{scale={scale:.4}, inner sep=2pt, text height=1.6ex, text depth=0.4ex}}]\n"
        );
        for (at, &(x, y)) in layout.centres.iter().enumerate() {
            let [x, y] = [x, y].map(|pixels| pixels * POINTS_IN_A_PIXEL / POINTS_IN_A_CM);
            _ = writeln!(tex, "  \\node (n{at}) at ({x:.2},{y:.2}) {{{}}};", layout.tex_label(at));
        }
        for (parent, children) in layout.branches() {
            let lines =
                children.iter().map(|child| format!("(n{parent}.south) -- (n{child}.north)"));
            _ = writeln!(tex, "  \\draw {};", lines.format(" "));
        }
        tex += "\\end{tikzpicture}";
        Ok(match standalone {
            true => on_own_page(&tex),
            false => format!("{}% Needs \\usepackage{{tikz}}.\n{tex}%\n", engine_note(&tex)),
        })
    }

    fn dot(&self, is_placed: bool) -> Result<String> {
        let layout = self.lay_out()?;
        let mut dot = format!(
            "digraph {} {{\n  graph [ordering=out, splines=line, ranksep=0.35]\n  \
             node [shape=plain, height=0.3, fontname=\"Helvetica-Oblique\"]\n  \
             edge [dir=none, tailport=s, headport=n]\n",
            quoted(&visible(&self.name))
        );
        for (at, &(x, y)) in layout.centres.iter().enumerate() {
            _ = write!(dot, "  n{at} [label={}", quoted(&in_unicode(&layout.labels[at])));
            if layout.children[at].is_empty() {
                dot += ", fontname=\"Helvetica-Bold\"";
            }
            if is_placed {
                _ = write!(dot, ", pos=\"{x:.1},{:.1}\"", -y);
            }
            dot += "]\n";
        }
        for (parent, children) in layout.branches() {
            for &child in children {
                let [from, to] =
                    layout.line(parent, child).map(|(x, y)| format!("{x:.1},{:.1}", -y));
                let place = format!(" [pos=\"{from} {from} {to} {to}\"]");
                _ = writeln!(dot, "  n{parent} -> n{child}{}", if is_placed { &place } else { "" });
            }
        }
        Ok(dot + "}\n")
    }

    fn lay_out(&self) -> Result<TreeLayout> {
        let count = self.nodes.len();
        if count > limits::DRAWN_NODES {
            return Err(Self::too_large());
        }
        let (children, labels) = (self.children(), self.labels());
        // From the leaves up: how far each subtree reaches to each side of its root, and how far
        // each child stands from its parent.
        let (mut reaches, mut offsets) = (vec![(0.0, 0.0); count], vec![0.0; count]);
        for at in (0..count).rev() {
            let (own, mut width) = (&children[at], 0.0);
            for &child in own {
                let (left, right) = reaches[child];
                offsets[child] = width + left;
                width += left + right;
            }
            // Over the middle child, or between the middle two.
            let middle = own.get(own.len().saturating_sub(1) / 2).zip(own.get(own.len() / 2));
            let centre = middle.map_or(0.0, |(&a, &b)| f64::midpoint(offsets[a], offsets[b]));
            own.iter().for_each(|&child| offsets[child] -= centre);
            let half = (text_size(&[in_unicode(&labels[at])]).0 + GAP) / 2.0;
            reaches[at] = (half.max(centre), half.max(width - centre));
        }
        // Levels part further where their lines would otherwise lie almost flat.
        let mut drops = vec![46.0_f64; count];
        for (node, offset) in self.nodes.iter().zip(&offsets) {
            drops[node.depth] = drops[node.depth].max(24.0 + offset.abs() / 5.0).min(120.0);
        }
        let mut centres = vec![(reaches[0].0 + MARGIN / 2.0, MARGIN); count];
        for (at, own) in children.iter().enumerate() {
            for &child in own {
                let (x, y) = centres[at];
                centres[child] = (x + offsets[child], y + drops[self.nodes[child].depth]);
            }
        }
        let lowest = centres.iter().map(|centre| centre.1).fold(0.0, f64::max);
        let size = (reaches[0].0 + reaches[0].1 + MARGIN, lowest + MARGIN);
        Ok(TreeLayout { labels, children, centres, size })
    }

    /// Variables get subscripts, and terminals stay as they are typed.
    fn labels(&self) -> Vec<Vec<Stretch>> {
        let shown = |text: &str| clipped(&visible(text).replace(' ', "␣"), 40);
        let texts = self.nodes.iter().map(|node| shown(&node.symbol)).collect_vec();
        let names = texts.iter().unique().cloned().collect_vec();
        let set = subscripted(&names);
        let label = |(text, children): (String, Vec<usize>)| {
            let at = names.iter().position(|name| *name == text).filter(|_| !children.is_empty());
            at.map_or_else(|| vec![(text, String::new())], |at| set[at].clone())
        };
        texts.into_iter().zip(self.children()).map(label).collect()
    }
}

impl TreeLayout {
    /// Each node that has children, in the order of the leftmost derivation.
    fn branches(&self) -> impl Iterator<Item = (usize, &Vec<usize>)> {
        self.children.iter().enumerate().filter(|(_, children)| !children.is_empty())
    }

    fn line(&self, parent: usize, child: usize) -> [Point; 2] {
        let ((x1, y1), (x2, y2)) = (self.centres[parent], self.centres[child]);
        [(x1, y1 + CLEARANCE), (x2, y2 - CLEARANCE)]
    }

    fn label(&self, at: usize) -> String {
        name(&self.labels[at], self.centres[at])
    }

    fn tex_label(&self, at: usize) -> String {
        let stretch = |(plain, subscript): &Stretch| match subscript.is_empty() {
            true => latex_math(plain),
            false => format!("{}_{{{}}}", latex_math(plain), latex_math(subscript)),
        };
        match self.children[at].is_empty() {
            true => format!("\\texttt{{{}}}", latex(&in_unicode(&self.labels[at]))),
            false => format!("${}$", self.labels[at].iter().map(stretch).join("")),
        }
    }
}
