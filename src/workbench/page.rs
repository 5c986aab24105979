//! The workbench's page, put together from `web/page`.

use crate::render::{PLAYER_SCRIPT, PLAYER_STYLE, script_of};

macro_rules! sources {
    ($($name:literal)*) => {
        [$(include_str!(concat!("../../web/page/", $name))),*]
    };
}

/// The page, as HTML with its script and its style inside.
///
/// It asks the server that it came from, unless `web/build` has appended an engine to it.
pub fn page() -> String {
    // Each module comes after those that it imports.
    let modules = sources!(
        "engine.js" "prompt.js" "sheets.js" "viewport.js" "gestures.js" "changes.js" "drawing.js"
        "actions.js" "diagram.js" "grids.js" "editor.js" "proof.js" "run.js" "tests.js" "results.js" "tools.js"
        "exports.js" "files.js" "frame.js" "main.js"
    );
    let style = PLAYER_STYLE.to_owned() + &sources!("frame.css" "views.css").concat();
    include_str!("../../web/page/workbench.html")
        .replacen("/* script */", &script_of(PLAYER_SCRIPT.into_iter().chain(modules)), 1)
        .replacen("/* style */", &style, 1)
}
