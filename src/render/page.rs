//! One HTML file that steps through a run. The crate computes the run, and the script only shows it.

use itertools::Itertools;
use serde_json::json;

use super::escape::xml;
use super::{Diagram, Markup, View, Walk};
use crate::error::clipped;
use crate::text::visible;
use crate::{AnyMachine, Result};

/// The parts that this page has in common with the workbench.
pub(crate) const PLAYER_SCRIPT: [&str; 2] =
    [include_str!("../../web/page/dom.js"), include_str!("../../web/page/player.js")];
pub(crate) const PLAYER_STYLE: &str =
    concat!(include_str!("../../web/page/theme.css"), include_str!("../../web/page/player.css"));

/// Modules as one script, so that a page is one file and building it needs no bundler.
pub(crate) fn script_of<'a>(modules: impl Iterator<Item = &'a str>) -> String {
    let lines = modules.flat_map(str::lines).filter(|line| !line.starts_with("import "));
    lines.map(|line| line.strip_prefix("export ").unwrap_or(line)).join("\n")
}

impl AnyMachine {
    /// A page with the diagram and the matrix side by side, which steps through `walk`, a
    /// [run](Self::walk) of this machine. It needs no network and no other file.
    ///
    /// # Errors
    ///
    /// If the machine is too large to draw.
    pub fn page(&self, walk: &Walk) -> Result<String> {
        self.page_with(&self.diagram()?, walk)
    }

    pub(crate) fn page_with(&self, diagram: &Diagram, walk: &Walk) -> Result<String> {
        let svg = walk.svg.clone().map_or_else(|| diagram.to_svg(), Ok)?;
        // The steps of a derivation do not pass through the matrix, so a tree stands alone.
        let table = walk.svg.is_none().then(|| self.table(View::Matrix)).transpose()?;
        let places = |headings: &[String]| {
            let place = |name: &String| {
                headings.iter().position(|heading| clipped(&visible(heading), 200) == *name)
            };
            diagram.states.iter().map(|state| place(&state.name)).collect_vec()
        };
        let (columns, rows) =
            table.as_ref().map(|of| (places(&of.columns), places(&of.rows))).unwrap_or_default();
        let run = json!({"columns": columns, "rows": rows, "walk": walk});
        let table = table.map(|table| table.render(Markup::Html)).unwrap_or_default();
        // No `<` is left in the data, so nothing in it can close its element.
        let run = run.to_string().replace('<', "\\u003c").replace('/', "\\/");
        let title = xml(&format!("{} on “{}”", diagram.name, clipped(&visible(&walk.input), 80)))
            .replace('/', "&#47;");
        let style = PLAYER_STYLE.to_owned() + include_str!("../../web/page/replay.css");
        let script =
            script_of(PLAYER_SCRIPT.into_iter().chain([include_str!("../../web/page/replay.js")]));
        let parts = [&title, &style, &title, &svg, &table, &run, &script];
        Ok(include_str!("../../web/page/replay.html")
            .split("{}")
            .interleave(parts.map(String::as_str))
            .collect())
    }
}
