//! A diagram for LaTeX, with TikZ's `automata` library.

use std::fmt::Write;

use itertools::Itertools;

use super::Diagram;
use super::escape::latex;
use super::layout::Point;
use crate::Result;

impl Diagram {
    /// A `tikzpicture`, to `\input` in a document that has `\usepackage{tikz}`. With `standalone`,
    /// it is a whole document of its own.
    ///
    /// # Errors
    ///
    /// If the machine is too large to draw.
    pub fn to_tikz(&self, standalone: bool) -> Result<String> {
        let layout = self.lay_out()?;
        let ((left, top), (right, bottom)) = self.bounds(&layout);
        // A pixel is a quarter of a millimetre at 10 points, and TeX cannot count past 5.7 metres.
        let unit = (1.0 / 40.0_f64).min(400.0 / (right - left).max(bottom - top));
        let at = |(x, y): Point| format!("({:.2},{:.2})", (x - left) * unit, (bottom - y) * unit);
        let lines = |lines: &[String]| {
            lines.iter().map(|line| format!("\\texttt{{{}}}", latex(line))).join("\\\\")
        };
        let lit = |is_lit| if is_lit { ", lit" } else { "" };
        let mut tex = String::from(
            "\\begin{tikzpicture}[>=stealth, initial text=, every state/.style={inner sep=1pt},\n    \
             words/.style={align=center, inner sep=1pt}, lit/.style={red!75!black, very thick}]\n",
        );
        for (index, state) in self.states.iter().enumerate() {
            let flags = [(state.is_initial, ", initial"), (state.is_final, ", accepting")]
                .iter()
                .filter(|flag| flag.0)
                .map(|flag| flag.1)
                .join("");
            let (size, centre) = (2.0 * self.radius(index) * unit, at(layout.centres[index]));
            _ = writeln!(
                tex,
                "  \\node[state{flags}{}, minimum size={size:.2}cm] (s{index}) at {centre} {{{}}};",
                lit(state.is_lit),
                latex(&state.name)
            );
            if !state.note.is_empty() {
                _ = writeln!(
                    tex,
                    "  \\node[words, black!65] at {} {{{}}};",
                    at(self.note_centre(&layout, index)),
                    lines(&state.note)
                );
            }
        }
        for (arc, route) in self.arcs.iter().zip(&layout.arcs) {
            let curves = route.curve[1..].chunks(3).map(|points| {
                format!(" .. controls {} and {} .. {}", at(points[0]), at(points[1]), at(points[2]))
            });
            _ = writeln!(
                tex,
                "  \\draw[->{}] {}{}",
                lit(arc.is_lit),
                at(route.curve[0]),
                { curves }.join("")
            );
            _ = writeln!(tex, "    node[words] at {} {{{}}};", at(route.label), lines(&arc.label));
        }
        tex += "\\end{tikzpicture}";
        Ok(match standalone {
            false => {
                format!("% Needs \\usepackage{{tikz}}.\n\\usetikzlibrary{{automata}}%\n{tex}\n")
            }
            true => format!(
                "\\documentclass{{article}}\n\\usepackage{{tikz}}\n\\usetikzlibrary{{automata}}\n\\begin{{document}}\n\\setbox0\\hbox{{%\n{tex}}}\n\
                 \\hoffset=-0.9in \\voffset=-0.9in \\pdfpagewidth=\\dimexpr\\wd0+0.2in\\relax \\pdfpageheight=\\dimexpr\\ht0+\\dp0+0.2in\\relax\n\
                 \\shipout\\box0\n\\end{{document}}\n"
            ),
        })
    }
}
