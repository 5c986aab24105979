//! Graphviz's `dot`, as a program that is found at run time.

use std::fmt::Write;
use std::time::Duration;

use serde_json::Value;

use super::{Layout, Point, Route, Shape, text_size};
use crate::host::process;
use crate::render::Diagram;
use crate::{Error, Result};

/// What `dot` makes of `text` in `format`.
pub fn run(text: &str, format: &str, options: &[&str]) -> Result<Vec<u8>> {
    let install = || {
        Error::Invalid(format!(
            "{format} needs Graphviz, and `dot` is not on PATH; install it, as with `apt install graphviz`, or draw to svg"
        ))
    };
    let dot = process::find("dot").ok_or_else(install)?;
    let format = format!("-T{format}");
    let arguments = [&[format.as_str()], options].concat();
    process::output(&dot, &arguments, text.as_bytes(), Duration::from_secs(20), 256 << 20)
        .map_err(Error::io("Graphviz's dot"))
}

/// `None` if `dot` is missing or fails.
pub(super) fn lay_out(diagram: &Diagram) -> Option<Layout> {
    let drawn: Value = serde_json::from_slice(&run(&outline(diagram), "json0", &[]).ok()?).ok()?;
    let point = |text: &str| -> Option<Point> {
        let (x, y) = text.split_once(',')?;
        Some((x.parse().ok()?, -y.parse::<f64>().ok()?))
    };
    let by_id = |list: &str| {
        drawn[list]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|item| Some((item["id"].as_str()?, item)))
            .collect()
    };
    let (nodes, edges): (rustc_hash::FxHashMap<_, _>, rustc_hash::FxHashMap<_, _>) =
        (by_id("objects"), by_id("edges"));
    let centres: Vec<_> = (0..diagram.states.len())
        .map(|at| point(nodes.get(&*format!("s{at}"))?["pos"].as_str()?))
        .collect::<Option<_>>()?;
    let route = |at| {
        let edge = edges.get(&*format!("a{at}"))?;
        let curve: Vec<_> =
            edge["pos"].as_str()?.split_whitespace().map(point).collect::<Option<_>>()?;
        Some(Route {
            shape: Shape::Free,
            label: point(edge["lp"].as_str()?)?,
            curve: Some(curve).filter(|curve| curve.len() % 3 == 1 && curve.len() > 1)?,
        })
    };
    Some(Layout::new(diagram, centres, (0..diagram.arcs.len()).map(route).collect::<Option<_>>()?))
}

/// The diagram with empty boxes in the place of its text.
fn outline(diagram: &Diagram) -> String {
    let label = |lines: &[String]| {
        let (width, height) = text_size(lines);
        format!(
            r#"label=<<table border="0" fixedsize="true" width="{:.0}" height="{:.0}"><tr><td></td></tr></table>>"#,
            width.max(8.0),
            height.max(8.0)
        )
    };
    let mut text = String::from(
        "digraph { rankdir=LR; nodesep=0.35; ranksep=0.45; node [shape=circle fixedsize=true label=\"\"]; edge [dir=none];\n",
    );
    for (at, _) in diagram.states.iter().enumerate().filter(|(_, state)| state.is_initial) {
        _ = writeln!(text, "i{at} [width=0.01]; i{at} -> s{at} [weight=100];");
    }
    for (at, radius) in diagram.radii().iter().enumerate() {
        _ = writeln!(text, "s{at} [id=s{at} width={:.3}];", radius / 36.0);
    }
    for (at, arc) in diagram.arcs.iter().enumerate() {
        _ = writeln!(text, "s{} -> s{} [id=a{at} {}];", arc.from, arc.to, label(&arc.label));
    }
    text + "}\n"
}
