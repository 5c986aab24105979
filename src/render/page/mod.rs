//! One HTML file that steps through a run. The crate computes the run, and the script only shows it.

use itertools::Itertools;
use serde_json::json;

use super::escape::xml;
use super::{Diagram, Markup, View, Walk};
use crate::error::clipped;
use crate::text::visible;
use crate::{AnyMachine, Result};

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
        let (svg, table) = (diagram.to_svg()?, self.table(View::Matrix)?);
        let names = diagram.states.iter().map(|state| &state.name).collect_vec();
        let places = |headings: &[String]| {
            names
                .iter()
                .map(|&name| {
                    headings.iter().position(|heading| clipped(&visible(heading), 200) == *name)
                })
                .collect_vec()
        };
        let run = json!({
            "names": names, "columns": places(&table.columns), "rows": places(&table.rows),
            "walk": walk,
        });
        // No `<` is left in the data, so nothing in it can close its element.
        let run = run.to_string().replace('<', "\\u003c").replace('/', "\\/");
        let title = xml(&format!("{} on “{}”", diagram.name, clipped(&visible(&walk.input), 80)))
            .replace('/', "&#47;");
        let parts = [
            &title,
            include_str!("page.css"),
            &title,
            &svg,
            &table.render(Markup::Html),
            &run,
            include_str!("page.js"),
        ];
        Ok(include_str!("page.html").split("{}").interleave(parts).collect())
    }
}
